"""Whether a plate's split of the flow is stable, and whether it has others.

Both can go wrong only where a channel's drop falls as its flow rises, so that is looked for first.
"""

from typing import NamedTuple

import numpy as np

from hemflow._plate.bank import Pass
from hemflow._plate.cosines import Array
from hemflow._plate.coupling import Coupling, Split, copied
from hemflow._plate.settling import settle

_SEED = 15
# The channels, by rank of heat, whose curves of drop against flow are drawn; and their points.
_CURVES, _POINTS = 5, 24
# A curve's falling part counts if it comes within this share of the common drop.
_NEAR_DROP = 0.15
_DISTURBANCE, _TEST_STEPS = 0.01, 30
# Splits are the same if no flow differs by more than this share.
_SAME = 0.05


class Verdict(NamedTuple):
    """The split to show, and what was learnt of it."""

    split: Split
    stable: bool
    others: list[Split]  # the other steady ones that were found


def disturbed(flows: Array, share: float) -> Array:
    """Flows that are uneven by about a share, in the same way every time."""
    return flows * np.exp(share * np.random.default_rng(_SEED).uniform(-1, 1, len(flows)))


def has_falling_drop(coupling: Coupling, split: Split) -> bool:
    """Whether, near the common drop, more flow would take less drop through some channel."""
    bank = split.bank
    ranks = np.linspace(0, bank.channels - 1, min(_CURVES, bank.channels)).round().astype(int)
    chosen = np.argsort(bank.flux.sum(axis=1))[ranks]
    flows = np.geomspace(bank.mass_flux.min() / 8, 4 * bank.mass_flux.max(), _POINTS)
    trials = copied(bank, np.repeat(chosen, _POINTS))
    trials.mass_flux[:], trials.kinetic_energy[:] = np.tile(flows, len(chosen)), 0.0
    coupling.passes(trials, Pass.DROP)
    drops = trials.drop.reshape(-1, _POINTS)
    own, room = bank.drop[chosen, None], _NEAR_DROP * bank.stiffness[chosen, None]
    before, after = drops[:, :-1], drops[:, 1:]
    return bool(((after < before) & (after < own + room) & (before > own - room)).any())


def _with_flows(coupling: Coupling, split: Split, flows: Array) -> Split:
    return split._replace(bank=coupling.with_flows(split.bank, flows))


def _escape(coupling: Coupling, split: Split) -> Split | None:
    """Where a small disturbance has got to, if it grows; None if it dies away."""
    flows = split.bank.mass_flux
    state, sizes = _with_flows(coupling, split, disturbed(flows, _DISTURBANCE)), list[float]()
    for _ in range(_TEST_STEPS):
        state, misfit = coupling.step(state, np.full(len(flows), 0.7), 1.0)
        sizes.append(float(np.linalg.norm(np.log(state.bank.mass_flux / flows))))
        if misfit is None or sizes[-1] > 10 * sizes[0]:
            return state
        if sizes[-1] < 0.05 * sizes[0]:
            return None
    return state if sizes[-1] > max(0.3 * sizes[0], 1.5 * min(sizes)) else None


def _other_starts(coupling: Coupling, split: Split) -> list[Split]:
    """The hotter channels starved; and, if the flow is free, all of them."""
    bank = split.bank
    heat = disturbed(bank.flux.sum(axis=1), 0.01)
    patterns = [np.where(heat > np.median(heat), 0.3, 1.0)]
    patterns.append(np.where(heat >= np.quantile(heat, 0.85), 0.15, 1.0))
    if not coupling.flow_is_given:
        patterns.append(np.full(bank.channels, 0.2))
    return [_with_flows(coupling, split, bank.mass_flux * it) for it in patterns]


def _differ(first: Split, second: Split) -> bool:
    return bool(np.abs(np.log(first.bank.mass_flux / second.bank.mass_flux)).max() > _SAME)


def judge(coupling: Coupling, split: Split) -> Verdict:
    """Test a settled split, and look for others. The hottest stable one is the one to show."""
    lone = split.bank.channels == 1 and coupling.flow_is_given
    if lone or not has_falling_drop(coupling, split):
        return Verdict(split, True, [])
    escaped = _escape(coupling, split)
    found = [(split, escaped is None)]
    for start in [*([escaped] if escaped else []), *_other_starts(coupling, split)]:
        other = settle(coupling, start, mixing=start is not escaped)
        if other and all(_differ(other, known) for known, _ in found):
            found.append((other, _escape(coupling, other) is None))
    shown, stable = max(found, key=lambda it: (it[1], it[0].bank.floor.max()))
    return Verdict(shown, stable, [it for it, _ in found if it is not shown])
