"""Every steady flow between two pressures.

The drop is not monotonic in the flow, and a channel may choke at a low flow yet pass a higher one.
So the search scans down from a flow that is far too large. Its strides shorten as the drop comes
near the one that is asked for, and wherever the laws of friction change.
"""

from math import exp, log, nan, sqrt

from hemflow import _roots as roots
from hemflow._case.records import Line
from hemflow._fluids.lookup import saturation
from hemflow._march.records import Ending, Status, Trace
from hemflow._search.records import MOST_FLOWS, NO_ENDING, Aim, Workspace
from hemflow._search.shooting import Shot, close_in, reaches_outlet, share_reached, shoot

# Strides in the logarithm of the flow, and the steepest that a smooth drop is taken to be in it.
_SHORTEST_STRIDE, _LONGEST_STRIDE, _STEEPEST = 0.015, 0.7, 3.0
# From this near the answer, a rough march might have the wrong sign.
_NEAR = 0.02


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
    if ending.status == Status.OK and spare >= 0:
        return min(distance, 3 * sqrt(max(ending.closeness, 0.0)))
    return distance


def _scan_shot(line: Line, trace: Trace, aim: Aim, value: float) -> Shot:
    shot = shoot(line, trace, aim, value, True)
    return shoot(line, trace, aim, value, False) if _distance(line, aim, shot) < _NEAR else shot


def _same_laws(first: Ending, second: Ending) -> bool:
    a, b = first.last_laws, second.last_laws
    bands = a.liquid_band == b.liquid_band and a.vapor_band == b.vapor_band
    return bands and a.phases == b.phases and first.segments == second.segments


def _next_below(line: Line, trace: Trace, aim: Aim, above: Shot) -> Shot:
    """The scan's next shot. A change of laws can be a jump, so a stride over one is shortened."""
    distance = _distance(line, aim, above)
    stride = min(max(distance / _STEEPEST, _SHORTEST_STRIDE), _LONGEST_STRIDE)
    while True:
        shot = _scan_shot(line, trace, aim, above.value * exp(-stride))
        nearest = min(distance, _distance(line, aim, shot))
        jumps = nearest < 1 and not _same_laws(shot.ending, above.ending)
        crosses = (shot.miss < 0) != (above.miss < 0) and stride > 0.1
        if stride <= _SHORTEST_STRIDE or not (jumps or crosses):
            return shot
        stride = max(0.4 * stride, _SHORTEST_STRIDE)


def _turning_point(line: Line, trace: Trace, aim: Aim, low: Shot, turn: Shot, high: Shot) -> Shot:
    """Follow a turn of the miss towards zero, until it changes sign or is seen not to."""
    sign = 1.0 if turn.miss < 0 else -1.0
    summit = roots.Summit(low.value, turn.value, high.value, sign * turn.miss)
    for _ in range(16):
        shot = shoot(line, trace, aim, roots.next_try(summit), False)
        if sign * shot.miss > 0:
            return shot
        summit = roots.tried(summit, shot.value, sign * shot.miss)
    return turn


def _store(line: Line, work: Workspace, aim: Aim, count: int, lower: Shot, upper: Shot) -> int:
    """Add the flow between two shots. It is stable if a lower flow leaves pressure to spare."""
    found = close_in(line, work.trace, aim, lower, upper)
    if found.status == Status.NO_SOLUTION or count == MOST_FLOWS:
        return count
    work.flows[count] = found._replace(stable=lower.miss >= 0, traced=False)
    return count + 1


def _far_too_large(line: Line, trace: Trace, aim: Aim) -> Shot:
    inlet_pressure = aim.trial.inlet_pressure
    density = saturation(line.medium.fluid, inlet_pressure).liquid_density
    drop = abs(inlet_pressure - aim.outlet_pressure)
    for index in range(line.part_count):
        drop += density * abs(line.parts[index].gravity) * line.parts[index].length
    shot = Shot(0.0, nan, NO_ENDING)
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
    if ending.status == Status.OUT_OF_RANGE and reaches_outlet(line, ending):
        # Its vapor overheats, and that of every lower flow does so sooner.
        return shot.miss >= 0 or ending.z - ending.heat_start < 0.02 * line.channel.heated_length
    if aim.trial.load != 0 or ending.status != Status.OK:
        return False
    flowing = abs(ending.feed.pressure - ending.pressure - ending.gravity_fall)
    return max(flowing, ending.friction_fall) < 0.1 * abs(ending.pressure - aim.outlet_pressure)


def find_flows(line: Line, work: Workspace, aim: Aim) -> int:
    """Store the flows, largest first, and give their number. For the critical flow, one will do."""
    trace, count = work.trace, 0
    above, top = _far_too_large(line, trace, aim), Shot(nan, nan, NO_ENDING)
    least = 1e-12 * above.value
    while above.value > least:
        shot = _next_below(line, trace, aim, above)
        one_side = (top.miss < 0) == (above.miss < 0) and top.value > 0
        turns = one_side and abs(above.miss) < min(abs(top.miss), abs(shot.miss))
        if (shot.miss < 0) != (above.miss < 0):
            count = _store(line, work, aim, count, shot, above)
        elif turns and _distance(line, aim, above) < 0.15:
            turn = _turning_point(line, trace, aim, shot, above, top)
            if (turn.miss < 0) != (shot.miss < 0):
                count = _store(line, work, aim, count, turn, top)
                count = _store(line, work, aim, count, shot, turn)
        if (count > 0 and aim.outlet_pressure == 0) or _nothing_below(line, aim, shot):
            break
        top, above = above, shot
    return count
