"""Every steady flow between two pressures.

The drop is not monotonic in the flow, and a channel may choke at a low flow yet pass a higher one.
So the search scans down from a flow that is far too large. Its strides shorten as the drop comes
near the one that is asked for, and wherever the laws of friction change.
"""

from math import exp, isnan, log, sqrt
from typing import NamedTuple

from hemflow._case.records import Line
from hemflow._clamp import clamped
from hemflow._fluids.lookup import saturation
from hemflow._march.records import Ending, Status, Trace
from hemflow._search.conclusion import is_steady
from hemflow._search.records import MOST_FLOWS, Aim, Found, Workspace
from hemflow._search.shooting import (
    MOST_STALLS,
    NO_SHOT,
    Shot,
    close_in,
    exact,
    no_flow,
    reaches_outlet,
    recovers_too_much,
    share_reached,
    shoot,
    turning_point,
)

# Strides in the logarithm of the flow, and the steepest that a smooth drop is taken to be in it.
_SHORTEST_STRIDE, _LONGEST_STRIDE, _STEEPEST = 0.015, 0.7, 3.0
_STRIDE_BY_CLIFFS, _STRIDE_OVER_JUMPS = 0.12, 0.001
# Above a critical flow, others are tried up to this many times it: strides are a share of the
# logarithm of that factor, or else the shortest.
_HIGHEST_FACTOR, _SHARE_ABOVE, _SHORTEST_ABOVE = 3.0, 0.08, 0.005
# The Reynolds numbers from which a stride could pass over the end of laminar flow.
_TRANSITION = (2000.0, 5000.0)
# From this near the answer, a rough march might have the wrong sign.
_NEAR = 0.05


class _Ahead(NamedTuple):
    """Shots from strides that were too long. The scan stops at each, and so forgets neither."""

    nearest: Shot
    crossing: Shot  # the nearest whose miss had the other sign


def _needs_recovery(aim: Aim, ending: Ending) -> bool:
    """Whether a flow that passes must gain pressure, as it can by condensing or in a widening.

    That gain grows with the flow, and may peak only just short of a choke.
    """
    weight_alone = ending.feed.pressure - ending.gravity_fall
    return ending.status == Status.OK and aim.outlet_pressure > weight_alone


def _distance(line: Line, aim: Aim, shot: Shot) -> float:
    """About the logarithm of the factor by which the drop must change for the miss to turn."""
    ending = shot.ending
    if not reaches_outlet(line, ending):
        return -log(max(share_reached(line, ending), 0.1))
    # Gravity changes with the flow far less than the rest does.
    spare, drop = ending.pressure - aim.outlet_pressure, ending.feed.pressure - ending.pressure
    flowing = max(abs(drop - ending.gravity_fall), ending.friction_fall)
    changing = flowing + 0.3 * abs(ending.gravity_fall) + 1e-300
    distance = log(1 + spare / changing) if spare >= 0 else -log(max(1 + spare / changing, 0.1))
    if (ending.status == Status.OK and spare >= 0) or _needs_recovery(aim, ending):
        return min(distance, 3 * sqrt(max(ending.closeness, 0.0)))
    return distance


def _scan_shot(line: Line, trace: Trace, aim: Aim, value: float) -> Shot:
    shot = shoot(line, trace, aim, value, True)
    return exact(line, trace, aim, shot) if _distance(line, aim, shot) < _NEAR else shot


def _same_laws(first: Ending, second: Ending) -> bool:
    a, b = first.last_laws, second.last_laws
    bands = a.liquid_band == b.liquid_band and a.vapor_band == b.vapor_band
    # Flows that stop at different places have passed different numbers of switches.
    alike = first.segments == second.segments and first.bands == second.bands
    switches = alike or first.z != second.z
    return bands and a.phases == b.phases and switches


def _has_cliffs(line: Line, ending: Ending) -> bool:
    """Whether friction could halve within a stride, with no change of law to show it.

    The papers' subcooled ratios can. So can a short duct, as its laminar entrance turns turbulent.
    """
    chosen, feed = line.medium.closures, ending.feed
    reynolds = feed.mass_flux * line.channel.duct.diameter / feed.viscosity
    in_transition = feed.quality < 0 and _TRANSITION[0] < reynolds < _TRANSITION[1]
    return chosen.subcooled_ratio or (chosen.seamless_friction and in_transition)


def _next_below(
    line: Line, trace: Trace, aim: Aim, above: Shot, ahead: _Ahead
) -> tuple[Shot, _Ahead]:
    """The scan's next shot. A change of laws can be a jump, so a stride over one is shortened."""
    distance = _distance(line, aim, above)
    stride = clamped(distance / _STEEPEST, _SHORTEST_STRIDE, _LONGEST_STRIDE)
    if distance < 1.2 and _has_cliffs(line, above.ending):
        stride = min(stride, _STRIDE_BY_CLIFFS)
    while True:
        shot = ahead.nearest if ahead.nearest.value < above.value else ahead.crossing
        if above.value * exp(-stride) <= shot.value < above.value:
            stride = log(above.value / shot.value)
        else:
            shot = _scan_shot(line, trace, aim, above.value * exp(-stride))
        nearest = min(distance, _distance(line, aim, shot))
        jumps = nearest < 1 and not _same_laws(shot.ending, above.ending)
        crosses = (shot.miss < 0) != (above.miss < 0)
        # Next to the answer, even a small jump can put a flow on each side of it.
        both_pass = above.ending.status == Status.OK and shot.ending.status == Status.OK
        closely = jumps and both_pass and nearest < _NEAR
        shortest = _STRIDE_OVER_JUMPS if closely else _SHORTEST_STRIDE
        jumps = jumps or (above.ending.status != Status.OK and _needs_recovery(aim, shot.ending))
        if stride <= 1.01 * shortest or not (jumps or (crosses and stride > 0.1)):
            return shot, ahead
        ahead = _Ahead(shot, shot if crosses else ahead.crossing)
        stride = max(0.4 * stride, shortest)


def _store(line: Line, work: Workspace, aim: Aim, count: int, lower: Shot, upper: Shot) -> int:
    """Add the flow between two shots. It is stable if a lower flow leaves pressure to spare."""
    lower, upper = exact(line, work.trace, aim, lower), exact(line, work.trace, aim, upper)
    for _ in range(8):  # if a rough march had the wrong sign, the flow is a little larger
        if (lower.miss < 0) == (upper.miss < 0):
            lower, upper = upper, shoot(line, work.trace, aim, 1.03 * upper.value, False)
    if (lower.miss < 0) == (upper.miss < 0):
        return count
    found = close_in(line, work.trace, aim, lower, upper)
    if found.status == Status.NO_SOLUTION or count == MOST_FLOWS:
        return count
    work.flows[count] = found._replace(stable=lower.miss >= 0, traced=False)
    return count + 1


def _far_too_large(line: Line, trace: Trace, aim: Aim) -> Shot:
    inlet_pressure = aim.trial.inlet_pressure
    density = saturation(line.medium.fluid, inlet_pressure).liquid_density
    # A widening gives pressure back, so even a flow that needs no drop at all may be this large.
    drop = max(inlet_pressure, aim.outlet_pressure)
    for index in range(line.part_count):
        drop += density * abs(line.parts[index].gravity) * line.parts[index].length
    shot = NO_SHOT._replace(value=0.0)
    value = 4 * sqrt(density * drop)
    while 0 < value < 1e9:
        shot = _scan_shot(line, trace, aim, value)
        if shot.miss < 0 and _distance(line, aim, shot) > 1:
            break
        value *= 2
    return shot


def _nothing_below(line: Line, aim: Aim, shot: Shot) -> bool:
    """Whether no lower flow can meet the pressures."""
    ending = shot.ending
    if recovers_too_much(line, ending):
        return False
    if ending.status == Status.OUT_OF_RANGE and reaches_outlet(line, ending):
        # It gets too hot or too cold, and every lower flow does so sooner.
        heated_for = (ending.z - ending.heat_start) / line.channel.heated_length
        return heated_for >= 0 and (shot.miss >= 0 or heated_for < 0.02)
    loaded, driven = aim.trial.load != 0, False
    for index in range(line.part_count):
        flux = line.parts[index].heat.wall_flux
        loaded, driven = loaded or abs(flux) > 0, driven or isnan(flux)
    if loaded or ending.status != Status.OK:
        return False
    flowing = abs(ending.feed.pressure - ending.pressure - ending.gravity_fall)
    # Where the slip follows the flow, so does the weight, long after friction has ceased to matter.
    drifts = ending.gravity_fall != 0 and isnan(line.medium.closures.slip_exponent)
    spare = abs(ending.pressure - aim.outlet_pressure)
    return (
        max(flowing, ending.friction_fall) < (1e-5 if drifts else 3e-3 if driven else 0.1) * spare
    )


def find_flows(line: Line, work: Workspace, aim: Aim) -> int:
    """Store the flows, largest first, and give their number. For the critical flow, one will do."""
    trace, count = work.trace, 0
    above, top, ahead = _far_too_large(line, trace, aim), NO_SHOT, _Ahead(NO_SHOT, NO_SHOT)
    least, passed, stalls = 1e-12 * above.value, False, 0
    while above.value > least and stalls < MOST_STALLS:
        shot, ahead = _next_below(line, trace, aim, above, ahead)
        # A flow that is far too large stalls at once, if at all, so that does not count.
        passed = passed or shot.ending.status == Status.OK
        stalls += int(passed and shot.ending.status == Status.NO_SOLUTION)
        if (shot.miss < 0) != (above.miss < 0):
            shot = exact(line, trace, aim, shot)
        one_side = (top.miss < 0) == (above.miss < 0) and top.value > 0
        turns = one_side and abs(above.miss) < min(abs(top.miss), abs(shot.miss))
        if (shot.miss < 0) != (above.miss < 0):
            count = _store(line, work, aim, count, shot, above)
        elif turns and _distance(line, aim, above) < 0.15:
            turn = turning_point(line, trace, aim, shot, above, top)
            if (turn.miss < 0) != (shot.miss < 0):
                count = _store(line, work, aim, count, turn, top)
                count = _store(line, work, aim, count, shot, turn)
        if (count > 0 and aim.outlet_pressure == 0) or _nothing_below(line, aim, shot):
            break
        top, above = above, shot
    return count


def largest_flow(line: Line, work: Workspace, aim: Aim) -> Found:
    """The critical flow.

    A larger flow than one that chokes can pass, where a law of friction jumps down. A march that
    chokes gives no warning of that, so those above the scan's answer are tried closely.
    """
    if find_flows(line, work, aim) == 0:
        return no_flow(aim, Status.NO_SOLUTION)
    found, last = work.flows[0], NO_SHOT
    value = found.value
    while value < _HIGHEST_FACTOR * found.value or last.miss >= 0:
        value *= exp(max(_SHARE_ABOVE * log(value / found.value), _SHORTEST_ABOVE))
        shot = _scan_shot(line, work.trace, aim, value)
        if shot.miss >= 0 or last.miss >= 0:
            shot = exact(line, work.trace, aim, shot)
        if shot.miss < 0 <= last.miss:
            larger = close_in(line, work.trace, aim, shot, last)
            if is_steady(larger.status):
                found, value, shot = larger._replace(traced=False), larger.value, NO_SHOT
        last = shot
    return found
