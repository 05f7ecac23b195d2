"""One march from inlet to outlet."""

from math import inf, isnan

from hemflow._case.records import NO_HEAT, Line, Role
from hemflow._march.events import FIRST_SLACK, events
from hemflow._march.inlet import at_inlet, feed_of, flux_in
from hemflow._march.joints import enter
from hemflow._march.reach import cross
from hemflow._march.records import (
    NO_PASSAGE,
    Ending,
    Feed,
    Port,
    Reach,
    Station,
    Status,
    Trace,
    Traced,
    Trial,
)
from hemflow._march.segments import begin_segment


def _stopped_at_inlet(line: Line, trace: Trace, feed: Feed, status: Status) -> Station:
    """For a flow that never gets into the line, the inlet's is the only true state to show."""
    index = 0
    while line.parts[index].length == 0:
        index += 1
    part = line.parts[index]
    station = at_inlet(line, feed)._replace(mass_flux=flux_in(line, feed, part))
    reach = Reach(index, line.start + part.length, NO_HEAT, False, False, NO_PASSAGE)
    segment, here = begin_segment(line, feed.pressure, station, reach, FIRST_SLACK)
    trace.segments[0] = Traced(segment, -1, 0.0, 0.0, False, inf)
    if events(line, segment, segment.start, here).range <= 0:
        status = Status.OUT_OF_RANGE
    return station._replace(status=status, segments=1)


def opens_after(line: Line, index: int) -> bool:
    """Whether the flow leaves a part into a wider space."""
    part = line.parts[index]
    if part.start + part.length >= line.end:
        return True
    after = line.parts[index + 1]
    return after.ducts * after.duct.area > 1.001 * part.ducts * part.last_duct.area


def open_end_after(line: Line, z: float) -> float:
    """The next place at which the flow leaves into a wider space. That is where it would choke."""
    for index in range(line.part_count):
        part = line.parts[index]
        if part.length > 0 and part.start + part.length >= z and opens_after(line, index):
            return part.start + part.length
    return line.end


def _under(line: Line, trace: Trace, trial: Trial, station: Station, reach: Reach) -> Station:
    if reach.heat.wall_flux != 0:  # as is NaN, which a driven wall has
        station = station._replace(heat_start=min(station.heat_start, station.z))
    return cross(line, trace, trial, station, reach)


def _through(line: Line, trace: Trace, trial: Trial, station: Station, index: int) -> Station:
    """March along a part. A step could pass over a hot spot, so each heat step is a reach."""
    part, channel = line.parts[index], line.channel
    end = part.start + part.length
    whole = Reach(index, end, part.heat, True, opens_after(line, index), NO_PASSAGE)
    if part.role != Role.HEATED or not isnan(part.heat.outer_temperature):
        return _under(line, trace, trial, station, whole)
    for number in range(line.step_count):
        step = line.heat_steps[number]
        reach = whole._replace(heat=part.heat._replace(wall_flux=step.weight * trial.load))
        step_end = channel.heated_start + step.end * channel.heated_length
        if number < line.step_count - 1 and step_end < end:
            reach = reach._replace(end=step_end, ends_part=False, open_end=False)
        if station.status == Status.OK and reach.end > station.z:
            station = _under(line, trace, trial, station, reach)
    return station


def _bands_met(trace: Trace, segments: int) -> int:
    total = 0
    for index in range(segments):
        laws = trace.segments[index].segment.laws
        total += laws.liquid_band + laws.vapor_band
    return total


def march(line: Line, trace: Trace, trial: Trial) -> Ending:
    """March from the inlet as far as the flow gets, and leave the solution in the trace."""
    feed = feed_of(line.medium.fluid, trial)
    station = at_inlet(line, feed)
    for index in range(line.part_count):
        station = enter(line, trace, trial, feed, station, index)
        entry_pressure = feed.pressure - station.state.fall
        if station.status == Status.OK and line.parts[index].length > 0:
            station = _through(line, trace, trial, station, index)
        trace.ports[index] = Port(
            entry_pressure, feed.pressure - station.state.fall, station.state.quality
        )
        if station.status != Status.OK:
            break
    never_in = station.segments == 0 or line.parts[0].role == Role.PLENUM or line.from_rest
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
        _bands_met(trace, station.segments),
        station.segments,
    )
