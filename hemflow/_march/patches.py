"""A segment cut into patches, each with one regime and a wall that is either wet or dry.

Dryout changes the wall but not the flow, so the march does not stop for it; it is found here.
"""

from math import inf
from typing import NamedTuple

from hemflow import _roots as roots
from hemflow._case.records import Line
from hemflow._fluids.lookup import saturation
from hemflow._march.path import distance, flow_at, place_at, state_at
from hemflow._march.records import Regime, Trace, Traced
from hemflow._physics.closures import flow_state
from hemflow._physics.records import Local, Phases, Wall
from hemflow._physics.wall import dryout_quality, wall_at

# A segment that ends at a switch is looked at to this share of it, on its own side of the jump.
_BEFORE_SWITCH = 1 - 1e-6


class Switch(NamedTuple):
    """Something about the wall that changes at most once along a segment."""

    at_start: bool
    t: float  # where it changes; infinite if nowhere


class Patch(NamedTuple):
    """A part of a segment, from one value of t to another."""

    first_t: float
    last_t: float
    regime: Regime
    dry: bool
    is_last: bool


def _past_dryout(line: Line, trace: Trace, traced: Traced, t: float) -> float:
    segment, state = traced.segment, state_at(trace, traced, t)
    place = place_at(line, segment, distance(segment.stretch, state.stretched)[0])
    sat = saturation(line.medium.fluid, segment.inlet_pressure - state.fall)
    s = flow_state(line.medium, place, sat, state.quality, segment.reach.wall_flux)
    return state.quality - dryout_quality(line.medium, s)


def _last_t(traced: Traced) -> float:
    return traced.last_t * _BEFORE_SWITCH if traced.ends_at_switch else traced.last_t


def dryout_switch(line: Line, trace: Trace, traced: Traced) -> Switch:
    segment, last_t = traced.segment, _last_t(traced)
    heated = segment.reach.wall_flux > 0
    if not (heated and segment.laws.phases == Phases.MIXTURE and line.medium.closures.dries_early):
        return Switch(heated and segment.laws.phases == Phases.VAPOR, inf)
    first, last = _past_dryout(line, trace, traced, 0.0), _past_dryout(line, trace, traced, last_t)
    t = inf
    if (first >= 0) != (last >= 0):
        bracket = roots.bracket_of(0.0, first, last_t, last)
        while roots.width(bracket) > 1e-9 * last_t:
            t = roots.next_point(bracket, 1e-9 * last_t)
            bracket = roots.narrowed(bracket, t, _past_dryout(line, trace, traced, t))
    return Switch(first >= 0, t)


def patch_from(traced: Traced, dryout: Switch, first_t: float) -> Patch:
    """The patch that starts at a value of t."""
    laws, last_t = traced.segment.laws, _last_t(traced)
    regime = Regime.SUBCOOLED if laws.boiling else Regime.LIQUID
    if laws.phases != Phases.LIQUID:
        regime = Regime.VAPOR if laws.phases == Phases.VAPOR else Regime.SATURATED
    end = min(dryout.t, last_t) if dryout.t > first_t else last_t
    return Patch(first_t, end, regime, dryout.at_start != (dryout.t <= first_t), end == last_t)


def sample(line: Line, trace: Trace, traced: Traced, t: float) -> tuple[Local, Wall, float]:
    """The flow and the wall at t, and dz/dt there."""
    segment, state = traced.segment, state_at(trace, traced, t)
    here = flow_at(line, segment, state)
    wall = wall_at(
        line.medium, here.place, here.bulk, segment.laws, segment.past.jakob, here.wall_flux
    )
    return here, wall, distance(segment.stretch, state.stretched)[1] * here.rates.subsonic


def across_base(line: Line, here: Local) -> float:
    """How much hotter the underside of the base is than the channel's floor."""
    return here.wall_flux * here.place.duct.base_ratio * line.channel.base_resistance
