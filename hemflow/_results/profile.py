"""The axial profile, drawn from the trace of a march that has been surveyed."""

from math import ceil, inf, isnan, nan
from operator import itemgetter
from typing import Any

import numpy as np

from hemflow._case.records import Line, Role
from hemflow._clamp import clamped
from hemflow._correlations.fins import floor_excess
from hemflow._march.outcome import Outcome
from hemflow._march.patches import Patch, across_base, patch_from, sample, wall_of
from hemflow._march.path import along_at, along_of, flow_at, state_at
from hemflow._march.records import Regime, Status, Trace, Traced
from hemflow._march.survey import NODES, WEIGHTS
from hemflow._physics.balance import mach
from hemflow._physics.mixture import void_fraction
from hemflow._physics.records import Local, Phases
from hemflow._results.variables import ALONG_Z

# Cells over each part of the line, and the least in a patch that is more than a sliver.
_CELLS, _LEAST_CELLS = 40, 6
# Where something jumps, the profile has a point on each side, this share of the length apart.
_GAP = 1e-9
_REGIMES = np.array([regime.name.lower() for regime in Regime])

_Row = dict[str, Any]


def _reynolds_numbers(here: Local, phases: Phases, x: float) -> tuple[float, float]:
    """Of the liquid and of the vapor, each flowing alone."""
    flow, sat = here.place.mass_flux * here.place.duct.diameter, here.bulk.sat
    if phases == Phases.MIXTURE:
        return (1 - x) * flow / sat.liquid_viscosity, x * flow / sat.vapor_viscosity
    reynolds = flow / here.bulk.phase.viscosity
    return (0.0, reynolds) if phases == Phases.VAPOR else (reynolds, 0.0)


def _row(line: Line, trace: Trace, traced: Traced, patch: Patch, t: float) -> _Row:
    state = state_at(trace, traced, t)
    here = flow_at(line, traced.segment, state)
    wall = wall_of(line, traced, here)
    bulk, rates, phases = here.bulk, here.rates, traced.segment.laws.phases
    x = 0.0 if abs(bulk.quality) < 1e-9 else 1.0 if abs(bulk.quality - 1) < 1e-9 else bulk.quality
    if phases == Phases.MIXTURE:
        vapor_share = clamped(x + (bulk.true_quality - bulk.quality), 0.0, 1.0)
    else:
        vapor_share = 1.0 * (phases == Phases.VAPOR)
    liquid_reynolds, vapor_reynolds = _reynolds_numbers(here, phases, vapor_share)
    friction = here.friction.gradient
    # At a choke the gradient is infinite, and `_finish` gives its mean over the last cell.
    total = rates.fall / rates.subsonic if rates.subsonic > 1e-8 else nan
    return {
        "z": traced.segment.z + along_of(traced, t, state),
        "pressure": traced.segment.inlet_pressure - state.fall,
        "quality": x,
        "true_quality": vapor_share,
        "void_fraction": void_fraction(line.medium, here.place, bulk.sat, vapor_share),
        "velocity": here.place.mass_flux * bulk.carried.volume,
        "mach": mach(rates.subsonic),
        "fluid_temperature": wall.fluid_temperature,
        "saturation_temperature": bulk.sat.temperature,
        "wall_temperature": wall.temperature,
        "base_temperature": wall.temperature + across_base(line, here),
        "htc": wall.htc,
        "local_wall_flux": here.wall_flux,
        "friction_gradient": friction,
        "acceleration_gradient": total - friction - here.gravity,
        "gravity_gradient": here.gravity,
        "liquid_reynolds": liquid_reynolds,
        "vapor_reynolds": vapor_reynolds,
        "regime": patch.regime,
        "dry": patch.dry,
    }


def _times(line: Line, trace: Trace, traced: Traced, patch: Patch, hottest_t: float) -> list[float]:
    """Evenly in t, which crowds the points towards a choke; a little towards an entrance, too."""
    first, last = patch.first_t, patch.last_t
    if last == first:
        return [first]
    length = along_at(trace, traced, last) - along_at(trace, traced, first)
    part = line.parts[traced.segment.reach.part]
    share = length / max(part.duct.length, part.length)
    cells = max(
        ceil(_CELLS * share),
        _LEAST_CELLS if share > 0.002 and part.length > 0.05 * part.duct.length else 1,
    )
    power = min(1.5 / traced.segment.stretch.power, 1.0)
    low, high = first ** (1 / power), last ** (1 / power)
    times = [first, *((low + (high - low) * i / cells) ** power for i in range(1, cells)), last]
    return sorted({*times, hottest_t}) if first < hottest_t < last else times


def _average_entrance(line: Line, trace: Trace, traced: Traced, rows: list[_Row], t: float) -> None:
    """Replace what is infinite at an entrance by its mean over the first cell, up to `t`."""
    first, second, segment = rows[0], rows[1], traced.segment
    cell, htc, heat = second["z"] - segment.z, 0.0, 0.0
    for node, weight in zip(NODES.tolist(), WEIGHTS.tolist(), strict=True):
        here, wall, dz_dt = sample(line, trace, traced, node * t)
        htc += weight * t * wall.htc * dz_dt
        heat += weight * t * here.wall_flux * dz_dt
    duct, flux = here.place.duct, first["local_wall_flux"]
    first["htc"] = htc / cell
    if isnan(segment.reach.heat.outer_temperature):
        rise = floor_excess(duct.fins, first["htc"], flux) + flux * duct.wall_resistance
        first["base_temperature"] += first["fluid_temperature"] + rise - first["wall_temperature"]
        first["wall_temperature"] = first["fluid_temperature"] + rise
    else:  # a temperature drives the wall, and it is the flux that has no bound
        first["local_wall_flux"] = heat / cell
    if segment.z == segment.flow_start:
        friction = (state_at(trace, traced, t).friction_fall - segment.start.friction_fall) / cell
        total = (first["pressure"] - second["pressure"]) / cell
        first["friction_gradient"] = friction
        first["acceleration_gradient"] = total - friction - first["gravity_gradient"]


def _patches(line: Line, trace: Trace, index: int, hottest_t: float) -> list[list[_Row]]:
    """The rows of each patch of a segment."""
    traced, switches = trace.segments[index], trace.switches[index]
    segment, patches, t = traced.segment, [], 0.0
    while t < inf:
        patch = patch_from(traced, switches, t)
        times = _times(line, trace, traced, patch, hottest_t)
        rows = [_row(line, trace, traced, patch, t) for t in times]
        at_entrance = segment.stretch.power > 2 and segment.stretch.offset == 0 == patch.first_t
        if at_entrance and len(rows) > 1 and rows[1]["z"] > segment.z:
            _average_entrance(line, trace, traced, rows, times[1])
        patches.append(rows)
        t = patch.next_t
    if traced.length == segment.stretch.span:
        rows[-1]["z"] = segment.reach.end
    return patches


def _join(rows: list[_Row], new: list[_Row], gap: float, exact: bool) -> None:
    """Add a patch's rows, with z strictly rising.

    The first point of a regime or of the channel, and the last of all, are exact.
    """
    if rows and new[0]["z"] <= rows[-1]["z"] + 1e-3 * gap:
        if (
            new[0]["regime"] == rows[-1]["regime"]
            and not exact
            and new[-1]["z"] - new[0]["z"] > 2 * gap
        ):
            new[0]["z"] = rows[-1]["z"] + gap
        elif len(rows) > 1 and rows[-2]["z"] < new[0]["z"] - 2 * gap:
            rows[-1]["z"] = new[0]["z"] - gap
        else:
            rows.pop()
    for row in new:
        if row is new[-1] and len(rows) > 1 and row["z"] <= rows[-1]["z"]:
            rows.pop()
        if not rows or row["z"] > rows[-1]["z"]:
            rows.append(row)


def _finish(line: Line, out: Outcome, rows: list[_Row]) -> None:
    """Make the last point agree with the scalars, and keep the gradient at a choke finite."""
    last = rows[-1]
    if not isnan(out.exit_pressure):
        last["z"] = line.end
        if line.parts[-1].role != Role.PIPE:
            last["pressure"], last["mach"] = out.exit_pressure, out.exit_mach
        elif out.status == Status.OK:
            last["pressure"] = out.outlet_pressure
    for before, row in zip([last, *rows], rows, strict=False):
        if isnan(row["acceleration_gradient"]):
            cell = row["z"] - before["z"]
            total = (before["pressure"] - row["pressure"]) / cell if cell > 0 else nan
            others = row["friction_gradient"] + row["gravity_gradient"]
            row["acceleration_gradient"] = 0.0 if isnan(total) else total - others


def profile(line: Line, trace: Trace, segments: int, out: Outcome) -> dict[str, np.ndarray]:
    """The columns along z. With no flow to show, they hold one point, at the inlet, of NaN."""
    if segments == 0:
        blank = {name: np.array([nan]) for name in ALONG_Z}
        return blank | {"z": np.zeros(1), "regime": np.array([""]), "dry": np.array([False])}
    rows: list[_Row] = []
    for index in range(segments):
        hottest_t = out.hottest_t if index == out.hottest_segment else nan
        for patch_rows in _patches(line, trace, index, hottest_t):
            _join(rows, patch_rows, _GAP * (line.end - line.start), patch_rows[0]["z"] == 0)
    _finish(line, out, rows)
    table = np.array(list(map(itemgetter(*ALONG_Z), rows)), dtype=float)
    columns = dict(zip(ALONG_Z, table.T.copy(), strict=True))
    columns["regime"] = _REGIMES[columns["regime"].astype(int)]
    columns["dry"] = columns["dry"].astype(bool)
    return columns
