"""A plate at one power: its steady state, checked by exact marches, and its results."""

from collections.abc import Callable
from dataclasses import replace
from math import isnan, nan
from typing import NamedTuple

import numpy as np

from hemflow._case.records import LIMITS, Bounds, Limit, Problem, Question
from hemflow._march.outcome import Outcome
from hemflow._march.records import Status
from hemflow._plate.alone import channels_problem, whole_plate
from hemflow._plate.bank import Pass
from hemflow._plate.conduction import SolidState
from hemflow._plate.coupling import Coupling, Split, copied
from hemflow._plate.junction import Junction, Peak, base_temperature
from hemflow._plate.settling import settle, settle_nearby
from hemflow._plate.splits import Verdict, disturbed, judge
from hemflow._search.conclusion import is_steady
from hemflow._search.limits import check_bounds

# Solves a problem at a number of points, and gives their outcomes as a structured array.
Marches = Callable[[Problem, int], np.ndarray]

# The share by which the drop of an exact march may differ from the common one. Past that, the
# grid's drops are corrected by the differences, and the plate is settled again.
_AGREES = 6e-3
_MOST_CORRECTIONS = 5
FACTORED = ("margin_dryout", "margin_chf", "margin_premature_chf")


class Steady(NamedTuple):
    """A plate through all of whose channels the flow is steady."""

    verdict: Verdict
    solid: SolidState
    junction: Junction
    peaks: list[Peak]  # one for each die
    channels: np.ndarray  # the outcome of each


class Operation(NamedTuple):
    """What a plate does at one power."""

    out: Outcome
    junction_temperature: float = nan
    margin_junction_temperature: float = nan
    steady: Steady | None = None
    split: Split | None = None  # from which to start at a power nearby
    # The plate has no steady state at the safety factor's load, so its own flows were used there.
    scaled_margins: bool = False

    def margins(self) -> dict[Limit, float]:
        own = {Limit(i): getattr(self.out, f"margin_{name}") for i, name in enumerate(LIMITS)}
        return own | {Limit.JUNCTION_TEMPERATURE: self.margin_junction_temperature}


def _named(operation: Operation) -> Operation:
    """With `limit` naming the broken limit of the lowest margin."""
    broken = {limit: it for limit, it in operation.margins().items() if it < 0}
    limit = min(broken, key=broken.__getitem__, default=Limit.NONE)
    operation.out.limit = Limit.CHOKING if operation.out.status == Status.CHOKED else limit
    return operation


class Plate:
    """A plate under a chip, which can be solved at any multiple of the chip's power."""

    def __init__(self, coupling: Coupling, marches: Marches, junction_limit: float) -> None:
        self.coupling, self._marches, self._junction_limit = coupling, marches, junction_limit
        self.problem = coupling.problem
        self._load = coupling.solid.stack.power / self.problem.line.channel.heated_area

    def at(self, power_scale: float, start: Split | None = None) -> Operation:
        """The plate at a power, with no safety factor. `start` is its state at another."""
        split = start and settle(self.coupling, self._rescaled(start, power_scale))
        if split is None:
            even = self.evenly_heated(power_scale)
            if not is_steady(even["status"]):
                return self._without_flow(power_scale, Status(int(even["status"])))
            split = self._from_even_flows(power_scale, even)
        verdict = split and judge(self.coupling, split)
        for _ in range(_MOST_CORRECTIONS + 1):
            if verdict is None:
                break
            split, bank = verdict.split, verdict.split.bank
            channels = self._marches(channels_problem(self.coupling, split), bank.channels)
            if (channels["status"] != Status.OK).any():
                return self._cut_short(split, channels)
            errors = channels["pressure_drop"] - (bank.inlet_pressure - bank.outlet_pressure)
            scale = np.maximum(np.abs(channels["pressure_drop"]), channels["dp_friction"])
            if np.abs(errors / scale).max() < _AGREES:
                return self._results(verdict, channels)
            split = settle(
                self.coupling, split._replace(offsets=split.offsets + errors), insist=True
            )
            verdict = split and verdict._replace(split=split)
        return self._without_flow(power_scale, Status.UNSETTLED)

    def with_safety_factor(
        self, operation: Operation, loaded: Operation | None = None
    ) -> Operation:
        """With the margins to dryout and CHF of the plate at the factor times its power."""
        factor, split, steady = self.problem.bounds.safety_factor, operation.split, operation.steady
        if factor == 1 or not (steady and split and split.power_scale > 0):
            return operation
        loaded = loaded or self.at(factor * split.power_scale, split)
        if loaded.steady:
            margins, channels = loaded.out, loaded.steady.channels
        else:
            problem = channels_problem(self.coupling, split, factor)
            channels = self._marches(problem, split.bank.channels)
            margins = whole_plate(channels)
            margins.margin_dryout = float(np.fmin(margins.margin_dryout, loaded.out.margin_dryout))
        out = replace(operation.out, **{name: getattr(margins, name) for name in FACTORED})
        each = steady.channels.copy()
        each[list(FACTORED)] = channels[list(FACTORED)]
        steady = steady._replace(channels=each)
        return _named(operation._replace(out=out, steady=steady, scaled_margins=not loaded.steady))

    def _from_even_flows(self, power_scale: float, even: np.void) -> Split | None:
        """An even start would stay even, however unstable, so it is the last to be tried."""
        coupling, flows = self.coupling, np.full(int(even["number_of_channels"]), even["mass_flux"])
        ends = float(even["inlet_pressure"]), float(even["outlet_pressure"])
        start = coupling.start(power_scale, disturbed(flows, 0.02), *ends)
        found = settle(coupling, start, insist=True)
        return found or settle_nearby(coupling, coupling.start(power_scale, flows, *ends))

    def _rescaled(self, split: Split, power_scale: float) -> Split:
        bank = copied(split.bank)
        if split.power_scale > 0:
            bank.flux[:] *= power_scale / split.power_scale
            self.coupling.passes(bank, Pass.WALL)
        return split._replace(bank=bank, power_scale=power_scale, offsets=0 * split.offsets)

    def evenly_heated(self, power_scale: float) -> np.void:
        """One channel under even heat, or under less if that gives no flow to start from."""
        for share in (1.0, 0.3, 0.0):
            conditions = self.problem.conditions._replace(load=share * power_scale * self._load)
            problem = Problem(self.problem.line, conditions, Bounds(nan, nan, 1.0), Question())
            if is_steady((even := self._marches(problem, 1)[0])["status"]):
                break
        return even

    def _state_load(self, power_scale: float, out: Outcome) -> None:
        out.power = power_scale * self.coupling.solid.stack.power
        out.wall_flux = power_scale * self._load
        out.base_flux = out.wall_flux * self.problem.line.channel.base_ratio

    def _without_flow(self, power_scale: float, status: Status) -> Operation:
        """Only what the case itself gives."""
        channel, given = self.problem.line.channel, self.problem.conditions
        out = Outcome(status=status, limit=Limit.NONE, stable=0.0, flow_count=0.0)
        out.number_of_channels, out.hydraulic_diameter = channel.ducts, channel.hydraulic_diameter
        self._state_load(power_scale, out)
        out.inlet_pressure, out.outlet_pressure = given.inlet_pressure, given.outlet_pressure
        out.mass_flux, out.mass_flow = given.mass_flux, given.mass_flux * channel.flow_area
        out.volume_flow = given.inlet.liquid_velocity * channel.flow_area
        return _named(Operation(out))

    def _cut_short(self, split: Split, channels: np.ndarray) -> Operation:
        """Some channel chokes, or leaves the fluid's range. A limit that is broken stays so."""
        found = whole_plate(channels)
        status = Status.UNSETTLED if found.status == Status.NO_SOLUTION else found.status
        out = self._without_flow(split.power_scale, Status(int(status))).out
        if status != Status.UNSETTLED:
            out.z_choke, out.last_z, out.last_quality = (
                found.z_choke,
                found.last_z,
                found.last_quality,
            )
            for name in ("margin_dryout", "margin_choking"):
                setattr(out, name, getattr(found, name) if getattr(found, name) < 0 else nan)
        return _named(Operation(out))

    def _results(self, verdict: Verdict, channels: np.ndarray) -> Operation:
        coupling, split, solid = self.coupling, verdict.split, self.coupling.solid
        bank, heated, out = split.bank, coupling.heated, whole_plate(channels)
        floor, wall = bank.floor[heated], copied(bank)
        coupling.passes(wall, Pass.WALL)
        bank = bank._replace(margin_dryout=wall.margin_dryout, dry=wall.dry)
        state = solid.solve(floor, split.power_scale, coupling.fins(bank), split.solid, 1e-3)
        junction = Junction(solid, state)
        peaks = junction.peaks()
        channels["margin_dryout"] = bank.margin_dryout[heated].min(axis=1)
        hottest = max(peaks).temperature

        self._state_load(split.power_scale, out)
        out.inlet_pressure, out.outlet_pressure = bank.inlet_pressure, bank.outlet_pressure
        out.pressure_drop = out.inlet_pressure - out.outlet_pressure
        out.exit_pressure = out.outlet_pressure + out.dp_outlet
        others = out.dp_inlet + out.dp_friction + out.dp_gravity + out.dp_outlet
        out.dp_acceleration = out.pressure_drop - others
        out.pumping_power = out.pressure_drop * out.volume_flow
        out.max_wall_temperature, out.exit_wall_temperature = floor.max(), floor[:, -1].max()
        out.max_base_temperature = base_temperature(solid, state, solid.x, solid.y).max()
        rise = hottest - coupling.feed(bank.inlet_pressure).temperature
        out.thermal_resistance = rise / out.power if out.power > 0 else nan
        out.margin_dryout = channels["margin_dryout"].min()
        dry = bank.dry.any(axis=0)
        out.z_dryout = bank.edges[dry.argmax()] if dry.any() else nan
        if isnan(out.z_dryout) and out.margin_dryout < 0:  # only at the very end of a cell
            out.z_dryout = bank.edges[(bank.margin_dryout < 0).any(axis=0).argmax() + 1]
        out.stable, out.flow_count = float(verdict.stable), 1.0 + len(verdict.others)
        check_bounds(self.problem.bounds, out)
        verdict = verdict._replace(split=split._replace(bank=bank))
        steady = Steady(verdict, state, junction, peaks, channels)
        return _named(Operation(out, hottest, 1 - hottest / self._junction_limit, steady, split))
