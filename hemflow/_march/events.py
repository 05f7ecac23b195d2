"""What ends a segment.

Every event is a number that is positive while the segment holds. A switch of closure fires only
once its threshold is passed by the segment's slack, so the state then says by itself which closures
follow.
"""

from math import inf
from typing import NamedTuple

from hemflow import _roots as roots
from hemflow._case.records import Line, Medium
from hemflow._correlations.single_phase import BLASIUS_END
from hemflow._correlations.state import Band
from hemflow._fluids.lookup import pressure_range, quality_range
from hemflow._march.path import flow_at, state_at
from hemflow._march.records import Segment, State, Trace, Traced
from hemflow._physics.friction import laminar_end
from hemflow._physics.lag import SPENT, generation_quality
from hemflow._physics.mixture import bulk_at
from hemflow._physics.records import Bulk, Lagging, Local, Phases, Place
from hemflow._physics.sliding import sliding_margin
from hemflow._physics.wall import onset_excess

# 1 − M² at which the flow counts as sonic.
SONIC = 1e-9
FIRST_SLACK = 1e-11
# An event that is nearer to zero than this has been met.
MET = 0.25 * FIRST_SLACK
# A Reynolds number can change many times as fast as the quality, so it gets more slack.
_BAND_SLACK = 10.0


class Events(NamedTuple):
    """The first three end a reach or the march. The rest are switches, all treated alike."""

    end: float
    choke: float
    range: float
    quality: float
    liquid_band: float
    vapor_band: float
    onset: float
    developed: float
    enhanced: float


def _inside_band(reynolds: float, band: Band, first_end: float) -> float:
    if band == Band.LAMINAR:
        return 1 - reynolds / first_end
    if band == Band.TRANSITIONAL:
        return min(reynolds / first_end - 1, 1 - reynolds / BLASIUS_END)
    return reynolds / BLASIUS_END - 1


def _inside_range(medium: Medium, here: Local, phases: Phases, pressure: float) -> float:
    low, high = pressure_range(medium.fluid)
    inside = min(pressure / low - 1, 1 - pressure / high)
    if phases != Phases.MIXTURE:
        coldest, hottest = quality_range(medium.fluid, here.bulk.sat)
        inside = min(inside, min(here.bulk.quality - coldest, hottest - here.bulk.quality))
    return inside + 1e-9


def _vapor_left(medium: Medium, here: Local) -> float:
    """Positive while a mixture that lags has vapor, or its wall is making some."""
    bulk = here.bulk
    start = generation_quality(medium, here.place, bulk.sat, here.wall_flux)
    return max(bulk.true_quality, bulk.quality - start)


def lag_has_ended(medium: Medium, here: Local, kind: Lagging) -> bool:
    """Whether a mixture that has lagged so far is now in equilibrium, or is all liquid again."""
    bulk = here.bulk
    spent = bulk.lagging < SPENT or bulk.quality >= 1 or _vapor_left(medium, here) < 0
    return spent or (kind == Lagging.SUBCOOLED and bulk.lag_gap <= 0)


def _inside_qualities(medium: Medium, segment: Segment, here: Local) -> float:
    """Within the phases of the segment, and between the jumps of its boiling correlation."""
    x, first = here.bulk.quality, segment.start.quality
    if segment.laws.phases == Phases.LIQUID:
        return generation_quality(medium, here.place, here.bulk.sat, here.wall_flux) - x
    if segment.laws.phases == Phases.VAPOR:
        return x - 1
    if segment.laws.sliding:
        return sliding_margin(here)
    lag = segment.past.lag.kind
    inside = min(x if lag == Lagging.NONE else _vapor_left(medium, here), 1 - x)
    if lag == Lagging.SUBCOOLED:
        inside = min(inside, max(here.bulk.lag_gap, SPENT - here.bulk.lagging))
    for edge in (medium.closures.low_break, medium.closures.high_break):
        inside = min(inside, x - edge if edge <= first else edge - x)
    return inside


def stops_at_onset(medium: Medium, phases: Phases) -> bool:
    """Whether the onset of boiling changes the flow or makes the wall jump."""
    chosen = medium.closures
    return phases == Phases.LIQUID and (chosen.subcooled_ratio or not chosen.seamless_boiling)


def is_past_onset(
    medium: Medium, place: Place, bulk: Bulk, phases: Phases, band: Band, wall_flux: float
) -> bool:
    """What `Laws.boiling` is at a place."""
    return stops_at_onset(medium, phases) and onset_excess(medium, place, bulk, band, wall_flux) > 0


def saturated_onset_excess(medium: Medium, here: Local) -> float:
    """Positive if this flux boils saturated liquid, once past the cold start of its heat."""
    if not here.wall_flux > 0:
        return -1.0
    place = here.place._replace(from_heat=inf)
    saturated = bulk_at(medium, place, Phases.LIQUID, here.bulk.sat.pressure, 0.0)
    return onset_excess(medium, place, saturated, Band.UNSET, here.wall_flux)


def past_entrance(here: Local) -> float:
    """Positive where the flow has developed."""
    entrance = here.friction.entrance_length
    return here.place.from_entrance / entrance - 1 if entrance > 0 else 1.0


def events(line: Line, segment: Segment, state: State, here: Local) -> Events:
    medium, laws, slack, friction = line.medium, segment.laws, segment.slack, here.friction
    first_end, developed = laminar_end(medium, laws.phases), past_entrance(here)
    onset = 1.0
    if stops_at_onset(medium, laws.phases):
        excess = onset_excess(medium, here.place, here.bulk, laws.liquid_band, here.wall_flux)
        onset = excess if laws.boiling else -excess
    elif segment.past.lag.kind == Lagging.SUPERHEATED:  # a wall that boils ends the delay
        excess = saturated_onset_excess(medium, here)
        onset = excess if laws.boiling else -excess
    return Events(
        1 - state.stretched,
        here.rates.subsonic - SONIC,
        _inside_range(medium, here, laws.phases, segment.inlet_pressure - state.fall),
        slack + _inside_qualities(medium, segment, here),
        _BAND_SLACK * slack + _inside_band(friction.liquid_reynolds, laws.liquid_band, first_end),
        _BAND_SLACK * slack + _inside_band(friction.vapor_reynolds, laws.vapor_band, first_end),
        slack + onset,
        slack + (developed if laws.developed else -developed),
        slack + (friction.boiling_ratio - 1 if laws.enhanced else 1 - friction.boiling_ratio),
    )


def least_of_passed(values: Events, later: Events, threshold: float) -> float:
    """The least of those events that are, later, at or below a threshold; infinite if none is."""
    least = inf
    for index in range(len(values)):
        if later[index] <= threshold:
            least = min(least, values[index])
    return least


def any_passed(values: Events) -> bool:
    """Whether a step that ends at these values is the last of its segment."""
    return least_of_passed(values, values, 0.0) <= 0


def _events_at(line: Line, trace: Trace, traced: Traced, t: float) -> Events:
    state = state_at(trace, traced, t)
    return events(line, traced.segment, state, flow_at(line, traced.segment, state))


def _end_of_reach(trace: Trace, traced: Traced, before: float, after: float) -> float:
    """Where ζ reaches 1, which takes no physics to find."""
    start = 1 - state_at(trace, traced, before).stretched
    if start <= 0:
        return before
    bracket = roots.bracket_of(after, 1 - state_at(trace, traced, after).stretched, before, start)
    for _ in range(roots.MOST_ROUNDS):
        t = roots.next_point(bracket, 2e-15 * after)
        value = 1 - state_at(trace, traced, t).stretched
        if abs(value) < 1e-13:
            return t
        bracket = roots.narrowed(bracket, t, value)
    return roots.sides(bracket)[1]


def _first_passed(line: Line, trace: Trace, traced: Traced, after: float, later: Events) -> float:
    """Where, in the last step, the first is met of the events that have been passed at `after`."""
    before = trace.steps[traced.last_step].t
    start = least_of_passed(_events_at(line, trace, traced, before), later, -MET)
    if start <= 0:
        return before
    bracket = roots.bracket_of(after, least_of_passed(later, later, -MET), before, start)
    for _ in range(roots.MOST_ROUNDS):
        tolerance = 2e-15 * max(bracket.a, bracket.b)
        if roots.width(bracket) <= tolerance:
            break
        t = roots.next_point(bracket, tolerance)
        value = least_of_passed(_events_at(line, trace, traced, t), later, -MET)
        if abs(value) < MET:
            return t
        bracket = roots.narrowed(bracket, t, value)
    return roots.sides(bracket)[1]


def first_event(line: Line, trace: Trace, traced: Traced) -> tuple[float, Events]:
    """The t of the earliest event within a segment's last step, and all the events there.

    z turns back at a choke, so one step can pass the outlet and return unseen. Hence every event is
    looked at again wherever one is found.
    """
    t, before = traced.last_t, trace.steps[traced.last_step].t
    rounds = 0
    while True:
        if state_at(trace, traced, t).stretched > 1 + MET:
            t = _end_of_reach(trace, traced, before, t)
        values = _events_at(line, trace, traced, t)
        rounds += 1
        if rounds > 12 or least_of_passed(values, values, -MET) > 0:
            return t, values
        earlier = _first_passed(line, trace, traced, t, values)
        if earlier == t:
            return t, values
        t = earlier
