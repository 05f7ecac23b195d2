"""One march from inlet to outlet."""

from math import inf, nan

from hemflow._case.records import Line, Role
from hemflow._correlations.state import Band
from hemflow._correlations.subcooled import LOWEST_FITTED_JAKOB
from hemflow._march.events import FIRST_SLACK, events
from hemflow._march.inlet import feed_of
from hemflow._march.joints import enter
from hemflow._march.reach import cross
from hemflow._march.records import (
    Ending,
    Feed,
    Port,
    Reach,
    State,
    Station,
    Status,
    Trace,
    Traced,
    Trial,
)
from hemflow._march.segments import begin_segment
from hemflow._physics.mixture import phases_at
from hemflow._physics.records import Laws, Past


def _at_inlet(line: Line, feed: Feed) -> Station:
    # An inlet with no subcooling has no Ja*, yet a rising pressure can subcool the flow later.
    jakob = max(feed.jakob, 1e-9) if feed.quality < 0 else LOWEST_FITTED_JAKOB
    return Station(
        Status.OK,
        line.start,
        State(0.0, 0.0, feed.quality, 0.0, 0.0),
        feed.mass_flux,
        Laws(phases_at(feed.quality), False, Band.UNSET, Band.UNSET, True, False),
        Past(feed.density, feed.viscosity, jakob, nan, nan),
        inf,
        1.0,
        0,
        0,
    )


def _stopped_at_inlet(line: Line, trace: Trace, feed: Feed, status: Status) -> Station:
    """For a flow that never gets into the line, the inlet's is the only true state to show."""
    station, index = _at_inlet(line, feed), 0
    while line.parts[index].length == 0:
        index += 1
    reach = Reach(index, line.start + line.parts[index].length, 0.0, False)
    segment, here = begin_segment(line, feed.pressure, station, reach, FIRST_SLACK)
    trace.segments[0] = Traced(segment, -1, 0.0, 0.0, False)
    if events(line, segment, segment.start, here).range <= 0:
        status = Status.OUT_OF_RANGE
    return station._replace(status=status, segments=1)


def _through(line: Line, trace: Trace, trial: Trial, station: Station, index: int) -> Station:
    """March along a part. A step could pass over a hot spot, so each heat step is a reach."""
    part, channel = line.parts[index], line.channel
    end = part.start + part.length
    open_end = end >= line.end
    if part.role != Role.HEATED:
        return cross(line, trace, trial, station, Reach(index, end, 0.0, open_end))
    for number in range(line.step_count):
        step, last = line.heat_steps[number], number == line.step_count - 1
        step_end = (
            end if last else min(channel.heated_start + step.end * channel.heated_length, end)
        )
        if station.status == Status.OK and step_end > station.z:
            if step.weight > 0:
                station = station._replace(heat_start=min(station.heat_start, station.z))
            reach = Reach(index, step_end, step.weight * trial.load, open_end and step_end == end)
            station = cross(line, trace, trial, station, reach)
    return station


def march(line: Line, trace: Trace, trial: Trial) -> Ending:
    """March from the inlet as far as the flow gets, and leave the solution in the trace."""
    feed = feed_of(line.medium.fluid, trial)
    station = _at_inlet(line, feed)
    for index in range(line.part_count):
        station = enter(line, trial, feed, station, index)
        entry_pressure = feed.pressure - station.state.fall
        if station.status == Status.OK and line.parts[index].length > 0:
            station = _through(line, trace, trial, station, index)
        trace.ports[index] = Port(
            entry_pressure, feed.pressure - station.state.fall, station.state.quality
        )
        if station.status != Status.OK:
            break
    never_in = station.segments == 0 or line.parts[0].role == Role.PLENUM
    if station.status != Status.OK and station.z == line.start and never_in:
        station = _stopped_at_inlet(line, trace, feed, station.status)

    state = station.state
    return Ending(
        station.status,
        feed,
        station.z,
        feed.pressure - state.fall,
        state.quality,
        state.friction_fall,
        state.gravity_fall,
        station.closeness if station.status == Status.OK else 0.0,
        station.heat_start,
        station.laws,
        station.segments,
    )
