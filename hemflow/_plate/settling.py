"""Steps of the coupling, repeated until the plate is steady."""

from math import inf
from typing import Any

import numpy as np

from hemflow._plate.bank import Bank
from hemflow._plate.cosines import Array
from hemflow._plate.coupling import Coupling, Misfit, Split

_MOST_STEPS, _MOST_INSISTENT_STEPS = 160, 200
# Misfits, by `Misfit.size`. Mixing starts below the first. A correlation that jumps can keep one
# cell flickering, so after many steps the second will do: 0.03 K, and 0.1 % in the drop.
_SMALL, _CLOSE = 500.0, 10.0
_PATIENT_STEPS = 40
_HELD_STEPS = 10  # in which the floor settles while the flows are held
# The steps that mixing remembers: as a rule, and when all else has failed.
_SHORT_MEMORY, _LONG_MEMORY = 6, 25
# The changes that count as much as 1 K on the whole floor: of ln G, and of pressure over the drop.
_FLOW_UNIT, _PRESSURE_UNIT = 0.03, 0.1


class _Mixer:
    """Anderson's mixing: the blend of the last few steps that has the least misfit."""

    def __init__(self, coupling: Coupling, bank: Bank, memory: int) -> None:
        self._memory = memory
        self._coupling, self._pressure_unit = coupling, _PRESSURE_UNIT * bank.stiffness.mean()
        self._banks: list[Bank] = []
        self._changes: list[Array] = []

    def _vector(self, bank: Bank) -> Array:
        weight = np.sqrt(bank.cells)
        return np.concatenate(
            [
                bank.floor.ravel(),
                bank.pressure.ravel() / self._pressure_unit,
                np.log(bank.mass_flux) * weight / _FLOW_UNIT,
            ]
        )

    def mixed(self, before: Bank, after: Bank) -> Bank:
        """The state to go on from, given a step from `before` to `after`."""
        change = self._vector(after) - self._vector(before)
        self._banks = [*self._banks[-self._memory :], after]
        self._changes = [*self._changes[-self._memory :], change]
        if len(self._banks) == 1:
            return after
        differences = np.array(self._changes[:-1]) - change
        products = differences @ differences.T
        weights = np.linalg.lstsq(products, -differences @ change, rcond=1e-10)[0]
        weights = np.r_[weights, 1 - weights.sum()]

        def blend(name: str) -> Any:
            return np.tensordot(weights, [getattr(bank, name) for bank in self._banks], 1)

        flows = blend("mass_flux")
        if not np.abs(flows / after.mass_flux - 1).max() < 0.2:
            return after
        names = ("floor", "flux", "pressure")
        bank = after._replace(
            inlet_pressure=float(blend("inlet_pressure")),
            outlet_pressure=float(blend("outlet_pressure")),
            **{name: blend(name) for name in names},
        )
        return self._coupling.with_flows(bank, flows)


def _swings(misfit: Misfit, last: Misfit) -> np.ndarray:
    """Which flows have overshot by nearly as much as they were out."""
    return (misfit.flows * last.flows < 0) & (np.abs(misfit.flows) > 0.6 * np.abs(last.flows))


def _insist(coupling: Coupling, split: Split) -> Split | None:
    """Mix short steps with a long memory, which can reach a state that plain steps circle."""
    flow_gain, least, best = np.full(split.bank.channels, 0.5), inf, split
    mixer = _Mixer(coupling, split.bank, _LONG_MEMORY)
    for _ in range(_MOST_INSISTENT_STEPS):
        after, misfit = coupling.step(split, flow_gain, 0.7)
        size = misfit.size() if misfit else inf
        if size < _CLOSE:
            return after
        if size < least:
            least, best = size, after
        if size < 20 * least:
            split = after._replace(bank=mixer.mixed(split.bank, after.bank))
        else:
            split, least, mixer = best, 2 * least, _Mixer(coupling, best.bank, _LONG_MEMORY)
    return None


def settle_nearby(coupling: Coupling, split: Split) -> Split | None:
    """A steady state near these flows, even one that plain steps would leave at once."""
    for _ in range(_HELD_STEPS):
        split = coupling.step(split, np.zeros(split.bank.channels), 1.0)[0]
    return _insist(coupling, split)


def settle(
    coupling: Coupling, split: Split, *, mixing: bool = True, insist: bool = False
) -> Split | None:
    """The steady state that a split leads to; None if it leads to none.

    Plain steps move each flow as its inertia would, and so end only at a stable split. Mixing is
    much faster, but can also end at an unstable one. To `insist` is to seek even that.
    """
    flow_gain, gain = np.ones(split.bank.channels), 1.0
    mixer: _Mixer | None = None
    last: Misfit | None = None
    least, plain_until, since_least = inf, 0, 0
    best = inf, split
    for number in range(_MOST_STEPS):
        after, misfit = coupling.step(split, flow_gain, gain)
        if misfit is None:
            return None
        size = misfit.size()
        if size < (1 if number < _PATIENT_STEPS else _CLOSE):
            return after
        best = (size, after) if size < best[0] else best
        least, since_least = (size, 0) if size < least else (least, since_least + 1)
        if mixer and (size > 4 * least or since_least > 5):
            mixer, least, since_least, plain_until = None, size, 0, number + 3 + number // 6
        elif not mixer and mixing and size < _SMALL and number >= plain_until:
            mixer, least, since_least = _Mixer(coupling, after.bank, _SHORT_MEMORY), size, 0
        if mixer:
            after = after._replace(bank=mixer.mixed(split.bank, after.bank))
        elif last:
            flow_gain = np.clip(flow_gain * np.where(_swings(misfit, last), 0.5, 1.2), 0.02, 1.5)
            if since_least > 10:  # it is going round in circles
                gain, least, since_least = max(0.7 * gain, 0.25), size, 0
        split, last = after, None if mixer else misfit
    return _insist(coupling, best[1]) if insist else None
