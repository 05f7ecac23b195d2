"""Crossing one reach, a segment at a time."""

from math import inf, isnan

from hemflow._case.records import Line
from hemflow._march.events import FIRST_SLACK, MET, SONIC, events, first_event
from hemflow._march.path import distance, glance_at, state_at
from hemflow._march.records import Reach, Segment, Station, Status, Trace, Traced, Trial
from hemflow._march.segments import begin_segment
from hemflow._march.stepper_ivp import advance
from hemflow._march.stepping import control_of
from hemflow._physics.balance import flashing_margin, mach
from hemflow._physics.records import Local, Phases

# Each side of a switch can drive the flow to the other. The slack is then set so that the two take
# short turns, which blends them as sliding along it would. This many segments make a round of
# turns, which is to cover about this share of a part.
_TURNS, _ROUND = 4, 4e-3
_MOST_SWITCHES = 5000
# A choke within this share of its part's length from an open end is at that end.
_GRAZING = 1e-5


def _closeness(line: Line, here: Local, phases: Phases) -> float:
    """A number that falls to 0, about linearly in the flow, as this place comes to choke."""
    subsonic = here.rates.subsonic
    if phases == Phases.LIQUID and not line.medium.closures.delays_flashing:
        return min(1 - mach(subsonic), flashing_margin(line.medium, here.place, here.bulk))
    return subsonic * subsonic


def _integrated(
    line: Line, trace: Trace, segment: Segment, start: Local, first_step: int, rough: bool
) -> tuple[Traced, Status]:
    """A segment up to its first event, and what that event means for the march."""
    nowhere = Traced(segment, first_step - 1, 0.0, 0.0, False, inf)
    values = events(line, segment, segment.start, start)
    if values.range <= 0 or values.choke <= 0:
        return nowhere, Status.OUT_OF_RANGE if values.range <= 0 else Status.CHOKED

    control = control_of(line, segment, start.rates.subsonic, rough)
    last_step, t = advance(line, trace, segment, start, control, first_step)
    if t == 0:
        return nowhere, Status.NO_SOLUTION
    traced = Traced(segment, last_step, t, segment.stretch.span, False, inf)
    t, values = first_event(line, trace, traced)
    if values.end <= MET:
        return traced._replace(last_t=t), Status.OK
    along = distance(segment.stretch, state_at(trace, traced, t).stretched)[0] if t > 0 else 0.0
    # A void closure's slopes are taken by differences, whose noise is above MET.
    chokes = values.choke <= SONIC
    stops = chokes or values.range <= MET
    traced = Traced(segment, last_step, t, min(along, segment.stretch.span), not stops, inf)
    if stops:
        return traced, Status.CHOKED if chokes else Status.OUT_OF_RANGE
    return traced, Status.OK


def _next_slack(slack: float, covered: float, behind: float, ahead: float) -> float:
    """After a round of turns.

    Lengths are shares of the part; `behind` and `ahead` are in the reach.

    Rounds are shorter at an entrance, where gradients are steep, and towards the end, where the
    state that the last turn leaves is the answer.
    """
    if covered < 1e-7:
        return min(4 * slack, 0.01)
    wanted = min(_ROUND, min(0.2 * behind, 0.5 * ahead + 1e-4))
    if covered < wanted:
        return min(2 * slack, 0.01)
    return max(0.5 * slack, FIRST_SLACK) if covered > 3 * wanted else slack


def cross(line: Line, trace: Trace, trial: Trial, station: Station, reach: Reach) -> Station:
    """March to the end of a reach, or as far as the flow gets."""
    slack, in_joint = FIRST_SLACK, not isnan(reach.passage.first_square)
    length = 1.0 if in_joint else line.parts[reach.part].duct.length
    first_z = round_z = station.z
    for count in range(min(_MOST_SWITCHES, trace.room - station.segments)):
        segment, start = begin_segment(line, trial.inlet_pressure, station, reach, slack)
        traced, status = _integrated(line, trace, segment, start, station.steps, trial.rough)
        left = segment.stretch.span - traced.length
        grazing = reach.open_end and left < _GRAZING * length
        if status == Status.CHOKED and trial.grazes and grazing:
            status, left = Status.OK, 0.0
        trace.segments[station.segments] = traced

        state, closeness = state_at(trace, traced, traced.last_t), station.closeness
        # A switch may come sooner than the last digit of z can show, and must still be passed.
        length_shown = max(traced.length, 1e-15 * abs(segment.z) * traced.ends_at_switch)
        z = reach.end if left <= 0 else min(segment.z + length_shown, reach.end)
        if z >= reach.end and reach.ends_part:
            here = glance_at(line, segment, state)
            closeness = min(closeness, _closeness(line, here, segment.laws.phases))
        station = Station(
            status,
            z,
            state,
            station.mass_flux,
            segment.laws,
            segment.past,
            station.flow_start,
            station.heat_start,
            closeness,
            station.segments + 1,
            traced.last_step + 1,
        )
        if status != Status.OK or z >= reach.end:
            return station
        if count % _TURNS == _TURNS - 1:
            behind, ahead = (z - first_z) / length, (reach.end - z) / length
            slack, round_z = _next_slack(slack, (z - round_z) / length, behind, ahead), z
    return station._replace(status=Status.NO_SOLUTION)
