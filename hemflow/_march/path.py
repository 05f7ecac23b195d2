"""The flow anywhere along a segment.

Both slopes of the balances are infinite where the flow chokes. So the march goes in a coordinate t
with dζ/dt = 1 − M², in which choking is an ordinary zero crossing. z in turn follows ζ as the
segment's `Stretch` says.
"""

from math import inf, isnan, sqrt

from hemflow._case.records import Duct, Line, Part
from hemflow._clamp import clamped
from hemflow._correlations.fins import Fins
from hemflow._march.records import Segment, State, Stretch, Trace, Traced
from hemflow._physics.local import fluid_at, local_flow, local_state
from hemflow._physics.records import Local, Place
from hemflow._physics.sliding import slid

# A singular point itself is evaluated this far into the stretched coordinate.
_FIRST = 1e-8


def _raised(w: float, power: float) -> float:
    if power == 2:
        return w * w
    return w**power if w > 0 else 0.0


def distance(stretch: Stretch, stretched: float) -> tuple[float, float]:
    """The distance into a segment at ζ, and its slope in ζ."""
    span, power, offset = stretch
    if power == 1:
        return span * stretched, span
    w = clamped(offset + (1 - offset) * stretched, _FIRST, 10.0)
    start, now = _raised(offset, power), _raised(w, power)
    scale = span / (1 - start)
    return scale * (now - start), scale * power * now / w * (1 - offset)


def _between(first: float, last: float, share: float) -> float:
    """A trial step may look past the end of a taper, where a size must still be positive."""
    return max(first + share * (last - first), 0.5 * min(first, last))


def _tapered(part: Part, share: float) -> Duct:
    a, b = part.duct, part.last_duct
    width, height = _between(a.width, b.width, share), _between(a.height, b.height, share)
    return a._replace(
        width=width,
        height=height,
        area=a.area * width * height / (a.width * a.height),
        diameter=2 * width * height / (width + height),
        aspect_ratio=width / height,
        heated_perimeter=_between(a.heated_perimeter, b.heated_perimeter, share),
        heated_fraction=_between(a.heated_fraction, b.heated_fraction, share),
        laminar_friction=_between(a.laminar_friction, b.laminar_friction, share),
        laminar_nusselt=_between(a.laminar_nusselt, b.laminar_nusselt, share),
        base_ratio=_between(a.base_ratio, b.base_ratio, share),
        wall_resistance=_between(a.wall_resistance, b.wall_resistance, share),
        fins=Fins(
            _between(a.fins.share, b.fins.share, share),
            _between(a.fins.factor, b.fins.factor, share),
        ),
    )


def place_at(line: Line, segment: Segment, along: float) -> Place:
    """The place at a distance into a segment."""
    part, passage, entering = (
        line.parts[segment.reach.part],
        segment.reach.passage,
        segment.mass_flux,
    )
    if not isnan(passage.first_square):
        first, last = passage.first_square, passage.last_square
        flux = sqrt(max(first + (segment.z + along) * (last - first), 1e-20 * last))
        loss = 0.5 * passage.loss * last
        return Place(
            part.duct, flux, 0.0, part.inclination, inf, inf, last - first, entering, True, loss
        )

    duct, flux, growth = part.duct, entering, 0.0
    widening, deepening = part.last_duct.width - duct.width, part.last_duct.height - duct.height
    if widening != 0 or deepening != 0:
        duct = _tapered(part, (segment.z + along - part.start) / part.length)
        flux = entering * part.duct.area / duct.area
        growth = -2 * flux * flux * (widening / duct.width + deepening / duct.height) / part.length
    from_entrance = segment.z - segment.flow_start + along
    from_heat = segment.z - segment.heat_start + along if segment.z >= segment.heat_start else inf
    return Place(
        duct,
        flux,
        part.gravity,
        part.inclination,
        from_entrance,
        from_heat,
        growth,
        entering,
        False,
        0.0,
    )


def _local(line: Line, segment: Segment, state: State, with_gradients: bool) -> Local:
    medium, laws, past, heat = line.medium, segment.laws, segment.past, segment.reach.heat
    place = place_at(line, segment, distance(segment.stretch, state.stretched)[0])
    perimeter = line.parts[segment.reach.part].mean_perimeter
    if perimeter > 0 and not place.in_joint:
        heat = heat._replace(wall_flux=heat.wall_flux * perimeter / place.duct.heated_perimeter)
    pressure = segment.inlet_pressure - state.fall
    bulk = fluid_at(medium, place, laws.phases, past.lag, pressure, state.quality, state.relaxed)
    if not (with_gradients or laws.sliding):
        return local_state(medium, place, bulk, laws, past, heat)
    here = local_flow(medium, place, bulk, laws, past, heat)
    return slid(medium, here, past, heat) if laws.sliding else here


def flow_at(line: Line, segment: Segment, state: State) -> Local:
    """The flow in a state of a segment, and how it changes there."""
    return _local(line, segment, state, True)


def glance_at(line: Line, segment: Segment, state: State) -> Local:
    """As `flow_at`, for a caller that needs no gradient."""
    return _local(line, segment, state, False)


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
        here.relaxation_rate * dz,
    )


def moved(state: State, weight: float, change: State) -> State:
    """state + weight × change."""
    return State(
        state[0] + weight * change[0],
        state[1] + weight * change[1],
        state[2] + weight * change[2],
        state[3] + weight * change[3],
        state[4] + weight * change[4],
        state[5] + weight * change[5],
    )


def state_at(trace: Trace, traced: Traced, t: float) -> State:
    if t <= 0:
        return traced.segment.start
    index = traced.last_step
    while trace.steps[index].t > t:
        index -= 1
    start, size, first, rise, bend, twist, ripple = trace.steps[index]
    s = (t - start) / size
    r = 1 - s
    # Written out, since in Python a `State` for each term would cost more than the sums do.
    return State(
        first[0] + s * (rise[0] + r * (bend[0] + s * (twist[0] + r * ripple[0]))),
        first[1] + s * (rise[1] + r * (bend[1] + s * (twist[1] + r * ripple[1]))),
        first[2] + s * (rise[2] + r * (bend[2] + s * (twist[2] + r * ripple[2]))),
        first[3] + s * (rise[3] + r * (bend[3] + s * (twist[3] + r * ripple[3]))),
        first[4] + s * (rise[4] + r * (bend[4] + s * (twist[4] + r * ripple[4]))),
        first[5] + s * (rise[5] + r * (bend[5] + s * (twist[5] + r * ripple[5]))),
    )


def along_of(traced: Traced, t: float, state: State) -> float:
    """The distance into a segment at t, where the state is known."""
    if t <= 0 or t >= traced.last_t:
        return 0.0 if t <= 0 else traced.length
    return min(distance(traced.segment.stretch, state.stretched)[0], traced.length)


def along_at(trace: Trace, traced: Traced, t: float) -> float:
    """The distance into a segment at t."""
    return along_of(traced, t, state_at(trace, traced, t))
