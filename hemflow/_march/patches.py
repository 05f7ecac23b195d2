"""A segment cut into patches, each with one regime and a wall that is either wet or dry.

The march does not stop for what leaves the flow as it is. Dryout is found here, and so are the
onset of boiling and saturation where the closures pass them smoothly.
"""

from enum import IntEnum
from math import inf, isnan
from typing import NamedTuple

from hemflow import _roots as roots
from hemflow._case.records import Line
from hemflow._march.events import stops_at_onset
from hemflow._march.path import distance, glance_at, state_at
from hemflow._march.records import Regime, Switch, Switches, Trace, Traced
from hemflow._physics.closures import flow_state
from hemflow._physics.records import Lagging, Local, Phases, Wall
from hemflow._physics.wall import dryout_quality, onset_excess, wall_at

# A segment that ends at a switch is looked at to this share of it, on its own side of the jump.
_BEFORE_SWITCH = 1 - 1e-6
# The share of a segment to which a switch within it is found: for a wall, and for margins alone.
SHARPLY, ROUGHLY = 1e-9, 0.1


class Patch(NamedTuple):
    """A part of a segment, from one value of t to another."""

    first_t: float
    last_t: float
    regime: Regime
    dry: bool
    next_t: float  # where the next patch starts; infinite if this is the last


class _Gauge(IntEnum):
    HOTTER_REGIME = 0
    DRY = 1


def _reading(line: Line, traced: Traced, here: Local, gauge: _Gauge) -> float:
    """A number that is 0 or more where a switch is on."""
    medium, laws, x = line.medium, traced.segment.laws, here.bulk.quality
    if gauge == _Gauge.DRY:
        if not here.wall_flux > 0 or laws.phases == Phases.VAPOR:
            return 1.0 if here.wall_flux > 0 else -1.0
        start = min(traced.burnout_quality, 2.0)
        if laws.phases == Phases.MIXTURE and medium.closures.dries_early:
            s = flow_state(medium, here.place, here.bulk.sat, x, here.wall_flux)
            start = min(start, dryout_quality(medium, s))
        return x - start
    if laws.phases != Phases.LIQUID:
        return x if traced.segment.past.lag.kind == Lagging.SUBCOOLED else 1.0
    if stops_at_onset(medium, laws.phases):
        return 1.0 if laws.boiling else -1.0
    return onset_excess(medium, here.place, here.bulk, laws.liquid_band, here.wall_flux)


def _last_t(traced: Traced) -> float:
    return traced.last_t * _BEFORE_SWITCH if traced.ends_at_switch else traced.last_t


def _switch(
    line: Line, trace: Trace, traced: Traced, first: Local, last: Local, gauge: _Gauge, share: float
) -> Switch:
    last_t = _last_t(traced)
    bracket = roots.bracket_of(
        0.0, _reading(line, traced, first, gauge), last_t, _reading(line, traced, last, gauge)
    )
    at_start = bracket.fa >= 0
    if at_start == (bracket.fb >= 0) or last_t == 0:
        return Switch(at_start, inf, inf)
    while roots.width(bracket) > share * last_t:
        t = roots.next_point(bracket, share * last_t)
        here = glance_at(line, traced.segment, state_at(trace, traced, t))
        bracket = roots.narrowed(bracket, t, _reading(line, traced, here, gauge))
    return Switch(at_start, min(bracket.a, bracket.b), max(bracket.a, bracket.b))


def switches_of(line: Line, trace: Trace, traced: Traced, share: float) -> Switches:
    segment = traced.segment
    first = glance_at(line, segment, segment.start)
    last = glance_at(line, segment, state_at(trace, traced, _last_t(traced)))
    return Switches(
        _switch(line, trace, traced, first, last, _Gauge.HOTTER_REGIME, share),
        _switch(line, trace, traced, first, last, _Gauge.DRY, share),
    )


def patch_from(traced: Traced, switches: Switches, first_t: float) -> Patch:
    """The patch that starts at a value of t."""
    hotter, dry = switches
    phases, last_t = traced.segment.laws.phases, _last_t(traced)
    is_hotter = hotter.at_start != (hotter.after <= first_t)
    regime = Regime.SATURATED if is_hotter else Regime.SUBCOOLED
    if phases != Phases.MIXTURE:
        regime = (
            Regime.VAPOR
            if phases == Phases.VAPOR
            else Regime.SUBCOOLED
            if is_hotter
            else Regime.LIQUID
        )
    end, next_t = last_t, inf
    for switch in (hotter, dry):
        if first_t < switch.after < next_t:
            end, next_t = max(switch.before, first_t), switch.after
    return Patch(first_t, end, regime, dry.at_start != (dry.after <= first_t), next_t)


def sample(line: Line, trace: Trace, traced: Traced, t: float) -> tuple[Local, Wall, float]:
    """The flow at t without its gradients, the wall, and dz/dt there."""
    state = state_at(trace, traced, t)
    here = glance_at(line, traced.segment, state)
    dz_dt = distance(traced.segment.stretch, state.stretched)[1] * here.rates.subsonic
    return here, wall_of(line, traced, here), dz_dt


def wall_of(line: Line, traced: Traced, here: Local) -> Wall:
    """The wall at a point of a segment."""
    segment = traced.segment
    wall = wall_at(
        line.medium,
        here.place,
        here.bulk,
        segment.laws,
        segment.past,
        here.wall_flux,
        traced.burnout_quality,
    )
    heat = segment.reach.heat
    if not isnan(heat.outer_temperature):  # which holds even where the flux has been bounded
        fall = here.wall_flux * heat.outer_resistance * here.place.duct.heated_perimeter
        wall = wall._replace(temperature=heat.outer_temperature - fall)
    return wall


def across_base(line: Line, here: Local) -> float:
    """How much hotter the underside of the base is than the channel's floor."""
    return here.wall_flux * here.place.duct.base_ratio * line.channel.base_resistance
