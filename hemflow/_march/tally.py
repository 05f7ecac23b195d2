"""What the survey notes down at each place that it looks at: extremes, margins and firsts."""

from math import inf, isnan
from typing import NamedTuple

from hemflow._case.records import Line, Role
from hemflow._correlations.state import Band, boiling_number, liquid_only_reynolds
from hemflow._march.outcome import Outcome
from hemflow._march.patches import (
    Patch,
    across_base,
    sample,
)
from hemflow._march.path import glance_at, state_at
from hemflow._march.records import Regime, Trace, Traced
from hemflow._physics.balance import mach
from hemflow._physics.closures import flow_state
from hemflow._physics.local import choking_margin
from hemflow._physics.records import Local, Phases, Wall
from hemflow._physics.wall import dryout_quality, onset_excess, phase_numbers


class Loading(NamedTuple):
    """The margin to dryout is asked for at `factor` times the load, from this inlet quality."""

    factor: float
    inlet_quality: float
    seeks_wall: bool  # the wall's peak and its mean coefficient are wanted too


def begin_tally(out: Outcome) -> None:
    """Set each figure to what it is before anything has been seen."""
    out.saw_liquid = out.saw_subcooled = out.saw_saturated = out.saw_vapor = 0.0
    out.saw_mixture = out.saw_condensing = out.driven_heat = out.peak_wall_flux = 0.0
    out.saw_turbulent_liquid = out.saw_floored_htc = out.mean_htc = 0.0
    out.margin_dryout = out.margin_choking = out.margin_onset = 1.0
    out.low_pressure = out.low_temperature = out.low_reynolds = inf
    out.low_boiling_number = out.low_prandtl = inf
    out.high_pressure = out.high_temperature = out.high_reynolds = out.high_quality = -inf
    out.high_boiling_number = out.high_phase_reynolds = out.high_prandtl = -inf
    out.max_wall_temperature = out.max_base_temperature = -inf


def note_point(
    line: Line, phases: Phases, dry: bool, here: Local, wall: Wall, loading: Loading, out: Outcome
) -> None:
    """Take one point into the margins, and into the ranges that the correlations are used over."""
    medium, bulk, x = line.medium, here.bulk, here.bulk.quality
    out.margin_choking = min(out.margin_choking, choking_margin(medium, here, phases))
    out.low_pressure = min(out.low_pressure, bulk.sat.pressure)
    out.high_pressure = max(out.high_pressure, bulk.sat.pressure)
    out.low_temperature = min(out.low_temperature, wall.fluid_temperature)
    out.high_temperature = max(out.high_temperature, wall.fluid_temperature)
    state = flow_state(medium, here.place, bulk.sat, x, here.wall_flux * loading.factor)
    out.peak_wall_flux = max(out.peak_wall_flux, here.wall_flux)
    if phases == Phases.MIXTURE:
        out.saw_mixture = 1.0
        out.saw_condensing = 1.0 if here.wall_flux < 0 else out.saw_condensing
        out.low_reynolds = min(out.low_reynolds, liquid_only_reynolds(state))
        out.high_reynolds = max(out.high_reynolds, liquid_only_reynolds(state))
    else:
        reynolds, prandtl = phase_numbers(here.place, bulk.phase)
        out.high_phase_reynolds = max(out.high_phase_reynolds, reynolds)
        if here.wall_flux != 0:
            out.low_prandtl = min(out.low_prandtl, prandtl)
            out.high_prandtl = max(out.high_prandtl, prandtl)
    if not here.wall_flux > 0:
        return
    loaded = x + (loading.factor - 1) * (x - loading.inlet_quality)
    out.margin_dryout = min(out.margin_dryout, dryout_quality(medium, state) - loaded)
    if phases == Phases.MIXTURE and x >= 0:
        boiling = boiling_number(state) / loading.factor
        out.low_boiling_number = min(out.low_boiling_number, boiling)
        out.high_boiling_number = max(out.high_boiling_number, boiling)
        out.high_quality = max(out.high_quality, x)
        if wall.floored and not dry:
            out.saw_floored_htc = 1.0


def note_start(patch: Patch, z: float, z_before: float, out: Outcome) -> None:
    """Record the regime of a patch, and where each first starts. Dryout is at the last wet z."""
    if patch.regime == Regime.LIQUID:
        out.saw_liquid = 1.0
    elif patch.regime == Regime.SUBCOOLED and out.saw_subcooled == 0:
        out.saw_subcooled, out.z_onb = 1.0, z
    elif patch.regime == Regime.SATURATED and out.saw_saturated == 0:
        out.saw_saturated, out.z_saturation = 1.0, z
    elif patch.regime == Regime.VAPOR and out.saw_vapor == 0:
        out.saw_vapor, out.z_vapor = 1.0, z
    if patch.dry and isnan(out.z_dryout):
        out.z_dryout = z_before


def note_wall(
    line: Line, trace: Trace, index: int, t: float, here: Local, wall: Wall, out: Outcome
) -> None:
    """The peaks are those of the channel, and of any other part that is heated."""
    part, temperature = line.parts[trace.segments[index].segment.reach.part], wall.temperature
    if part.role == Role.PIPE and not here.wall_flux > 0:
        return
    out.max_base_temperature = max(out.max_base_temperature, temperature + across_base(line, here))
    if temperature > out.max_wall_temperature:
        out.max_wall_temperature, out.hottest_segment, out.hottest_t = temperature, float(index), t


def note_liquid(line: Line, trace: Trace, traced: Traced, heated: bool, out: Outcome) -> None:
    """Of a segment of liquid: whether it is turbulent, and how near its wall comes to boiling."""
    segment = traced.segment
    band = segment.laws.liquid_band
    if band != Band.LAMINAR:
        out.saw_turbulent_liquid = 1.0
    if heated and not segment.reach.heat.wall_flux <= 0:
        here = glance_at(line, segment, state_at(trace, traced, traced.last_t))
        excess = onset_excess(line.medium, here.place, here.bulk, band, here.wall_flux)
        out.margin_onset = min(out.margin_onset, -excess)


def note_ends(line: Line, trace: Trace, last_heated: int, last: int, out: Outcome) -> None:
    """The values at the inlet, at the end of the heat, and in the channel's last plane."""
    first = trace.segments[0].segment
    speed = first.mass_flux * glance_at(line, first, first.start).bulk.carried.volume
    part, inlet = line.parts[first.reach.part], line.parts[0]
    ratio = 0.0 if line.from_rest else part.ducts * part.duct.area / (inlet.ducts * inlet.duct.area)
    out.inlet_velocity = ratio * speed
    out.inlet_velocity_head = 0.5 * ratio * ratio * first.mass_flux * speed
    if last_heated >= 0:
        traced = trace.segments[last_heated]
        out.exit_wall_temperature = sample(line, trace, traced, traced.last_t)[1].temperature
    traced = trace.segments[max(last, 0)]
    here = glance_at(line, traced.segment, state_at(trace, traced, traced.last_t))
    out.exit_quality, out.exit_mach = here.bulk.quality, mach(here.rates.subsonic)
    out.exit_volume, out.exit_mass_flux = here.bulk.phase.volume, here.place.mass_flux
