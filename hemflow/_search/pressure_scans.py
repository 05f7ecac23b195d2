"""Scans of the inlet pressure, for an answer that the secants of `pressure` cannot reach."""

from math import exp, log

from hemflow._case.records import Line
from hemflow._fluids.lookup import pressure_range, saturation
from hemflow._march.records import Status, Trace
from hemflow._search.conclusion import is_steady
from hemflow._search.records import Aim, Found
from hemflow._search.shooting import (
    MOST_STALLS,
    NO_SHOT,
    Shot,
    close_in,
    drop_scale,
    exact,
    no_flow,
    shoot,
    turning_point,
)

_DIP_POINTS = 16
# The strides of a wide scan, in the logarithm of the pressure: a share of the distance from the
# outlet's, and the shortest.
_STRIDE_SHARE, _SHORTEST_STRIDE = 0.3, 2e-3


def in_a_dip(line: Line, trace: Trace, aim: Aim, saturated: Shot) -> Found:
    """A liquid inlet that meets the outlet, though saturated liquid leaves pressure to spare.

    A higher pressure holds back the vapor, so a rising flow gets heavier and can arrive lower. In
    some models, too, liquid has more friction than the first of the mixture.
    """
    fluid, rise = line.medium.fluid, 0.0
    for index in range(line.part_count):
        rise += max(line.parts[index].gravity, 0.0) * line.parts[index].length
    weight = rise * saturation(fluid, saturated.value).liquid_density
    highest = pressure_range(fluid)[1]
    subcooled = shoot(line, trace, aim, min(1.1 * saturated.value, 0.999 * highest), True)
    drop = max(drop_scale(saturated.ending), drop_scale(subcooled.ending))
    # The papers' ratios of subcooled boiling peak at a little subcooling, far above either drop.
    most_drop = drop * (20 if line.medium.closures.subcooled_ratio else 2)
    span = min(aim.outlet_pressure + 1.1 * weight + most_drop, highest) - saturated.value
    if not span > 0:
        return no_flow(aim, Status.NO_SOLUTION)
    above = below = lowest = last = NO_SHOT  # the lowest miss so far, and the shots beside it
    for point in range(_DIP_POINTS + 1):
        shot = saturated
        if point < _DIP_POINTS:
            value = saturated.value + span * (1 - point / _DIP_POINTS) ** 2
            shot = shoot(line, trace, aim, value, False)
        if shot.miss < 0 <= last.miss:
            return close_in(line, trace, aim, shot, last)
        if not shot.miss >= lowest.miss:
            above, lowest, below = last, shot, shot
        elif last.value == lowest.value:
            below = shot
        last = shot
    if above.miss >= 0:  # the dip may be narrower than those strides
        lowest = turning_point(line, trace, aim, below, lowest, above)
        if lowest.miss < 0:
            return close_in(line, trace, aim, lowest, above)
    return no_flow(aim, Status.NO_SOLUTION)


def anywhere_in_range(line: Line, trace: Trace, aim: Aim) -> Found:
    """The steady flow from the highest inlet pressure that meets the outlet, by a wide scan.

    Secants can be misled by a march that stops early, as when a liquid is cooled out of its range.
    """
    low, high = pressure_range(line.medium.fluid)
    value, above, stalls = 0.999 * high, NO_SHOT, 0
    while value > low and stalls < MOST_STALLS:
        shot = shoot(line, trace, aim, value, True)
        if shot.miss * above.miss < 0:
            shot, above = exact(line, trace, aim, shot), exact(line, trace, aim, above)
        if shot.miss * above.miss < 0:
            found = close_in(line, trace, aim, shot, above)
            if is_steady(found.status):
                return found
        stalls += int(shot.ending.status == Status.NO_SOLUTION)
        stride = max(_STRIDE_SHARE * abs(log(value / aim.outlet_pressure)), _SHORTEST_STRIDE)
        value, above = value * exp(-stride), shot
    return no_flow(aim, Status.NO_SOLUTION)
