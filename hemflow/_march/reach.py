"""Crossing one reach, a segment at a time."""

from math import inf, isnan

from hemflow._case.records import Line
from hemflow._march.events import FIRST_SLACK, MET, SONIC, events, first_event
from hemflow._march.path import distance, flow_at, state_at
from hemflow._march.records import Reach, Segment, Station, Status, Trace, Traced, Trial
from hemflow._march.segments import begin_segment
from hemflow._march.stepper_ivp import advance
from hemflow._march.stepping import control_of
from hemflow._physics.balance import flashing_margin, mach
from hemflow._physics.records import Local, Phases

# Each side of a switch can drive the flow to the other. The slack then grows until the two take
# turns no shorter than this share of a part, which blends them as sliding along it would.
_SHORTEST_TURN = 1e-3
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


def cross(line: Line, trace: Trace, trial: Trial, station: Station, reach: Reach) -> Station:
    """March to the end of a reach, or as far as the flow gets."""
    slack, in_joint = FIRST_SLACK, not isnan(reach.passage.first_square)
    shortest_turn = _SHORTEST_TURN * (1.0 if in_joint else line.parts[reach.part].duct.length)
    for _ in range(min(_MOST_SWITCHES, trace.room - station.segments)):
        segment, start = begin_segment(line, trial.inlet_pressure, station, reach, slack)
        traced, status = _integrated(line, trace, segment, start, station.steps, trial.rough)
        left = segment.stretch.span - traced.length
        grazing = reach.open_end and left < _GRAZING * line.parts[reach.part].duct.length
        if status == Status.CHOKED and trial.grazes and grazing:
            status, left = Status.OK, 0.0
        trace.segments[station.segments] = traced

        state, closeness = state_at(trace, traced, traced.last_t), station.closeness
        z = reach.end if left <= 0 else segment.z + traced.length
        if z >= reach.end and reach.ends_part:
            here = flow_at(line, segment, state)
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
        if traced.length < shortest_turn:
            slack = min(2 * slack, 0.01)
    return station._replace(status=Status.NO_SOLUTION)
