"""The flow anywhere along a segment.

Both slopes of the balances are infinite where the flow chokes. So the march goes in a coordinate t
with dζ/dt = 1 − M², in which choking is an ordinary zero crossing. z in turn follows ζ as the
segment's `Stretch` says.
"""

from math import inf

from hemflow._case.records import Line
from hemflow._march.records import Segment, State, Stretch, Trace, Traced
from hemflow._physics.local import local_flow
from hemflow._physics.records import Local, Place

# A singular point itself is evaluated this far into the stretched coordinate.
_FIRST = 1e-8


def _raised(w: float, power: float) -> float:
    if power == 2:
        return w * w
    return w * w * w * w * w if power == 5 else w**power


def distance(stretch: Stretch, stretched: float) -> tuple[float, float]:
    """The distance into a segment at ζ, and its slope in ζ."""
    span, power, offset = stretch
    if power == 1:
        return span * stretched, span
    w = min(max(offset + (1 - offset) * stretched, _FIRST), 10.0)
    start, now = _raised(offset, power), _raised(w, power)
    scale = span / (1 - start)
    return scale * (now - start), scale * power * now / w * (1 - offset)


def place_at(line: Line, segment: Segment, along: float) -> Place:
    """The place at a distance into a segment."""
    part = line.parts[segment.reach.part]
    heated = segment.z >= segment.heat_start
    from_heat = segment.z - segment.heat_start + along if heated else inf
    return Place(
        part.duct, segment.mass_flux, part.gravity, part.inclination, segment.z + along, from_heat
    )


def flow_at(line: Line, segment: Segment, state: State) -> Local:
    place = place_at(line, segment, distance(segment.stretch, state.stretched)[0])
    pressure, wall_flux = segment.inlet_pressure - state.fall, segment.reach.wall_flux
    return local_flow(
        line.medium, place, segment.laws, segment.past, wall_flux, pressure, state.quality
    )


def slopes(stretch: Stretch, state: State, here: Local) -> State:
    """The derivative of the state in t."""
    rates, scale = here.rates, distance(stretch, state.stretched)[1]
    dz = scale * rates.subsonic
    return State(
        rates.subsonic,
        rates.fall * scale,
        rates.quality * scale,
        here.friction.gradient * dz,
        here.gravity * dz,
    )


def moved(state: State, weight: float, change: State) -> State:
    """state + weight × change."""
    return State(
        state[0] + weight * change[0],
        state[1] + weight * change[1],
        state[2] + weight * change[2],
        state[3] + weight * change[3],
        state[4] + weight * change[4],
    )


def state_at(trace: Trace, traced: Traced, t: float) -> State:
    if t <= 0:
        return traced.segment.start
    index = traced.last_step
    while trace.steps[index].t > t:
        index -= 1
    step = trace.steps[index]
    s = (t - step.t) / step.size
    inner = moved(step.bend, s, moved(step.twist, 1 - s, step.ripple))
    return moved(step.first, s, moved(step.rise, 1 - s, inner))


def along_at(trace: Trace, traced: Traced, t: float) -> float:
    """The distance into a segment at t."""
    if t <= 0 or t >= traced.last_t:
        return 0.0 if t <= 0 else traced.length
    along = distance(traced.segment.stretch, state_at(trace, traced, t).stretched)[0]
    return min(along, traced.length)
