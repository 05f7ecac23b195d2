"""The inlet pressure at which a flow leaves at its outlet pressure."""

from math import isnan

from hemflow import _roots as roots
from hemflow._case.records import Line
from hemflow._fluids.lookup import bubble_pressure, pressure_range
from hemflow._march.records import Status, Trace
from hemflow._search.conclusion import is_steady
from hemflow._search.pressure_scans import anywhere_in_range, in_a_dip
from hemflow._search.records import Aim, Found, Guess, Unknown
from hemflow._search.shooting import (
    MEETS,
    NO_SHOT,
    Shot,
    as_shot,
    close_in,
    drop_scale,
    exact,
    meets,
    no_flow,
    reaches_outlet,
    shoot,
    surely_overheats,
)

# A rough march can be a few per cent out, where it steps over a kink. One that misses by more than
# this share of its drop has the right sign, and gives a fair slope with an exact one.
_SURE = 0.1
# A last step is taken without a march if it is below the first share of the pressure, and changes
# the drop by less than the second share of it. The slope then leaves an error far below that.
_SMALL_STEP, _SMALL_CHANGE = 1e-5, 2e-5


def _needs_no_march(shot: Shot, step: float, slope: float) -> bool:
    """Whether a step of the inlet pressure would shift this march, and hardly change it."""
    ending, drop = shot.ending, drop_scale(shot.ending)
    if shot.rough or ending.status != Status.OK or ending.closeness < 0.1:
        return False
    change = abs(step) * max(abs(1 - slope), 0.005)
    return abs(step) < _SMALL_STEP * shot.value and change < _SMALL_CHANGE * drop


def find_between(
    line: Line, trace: Trace, aim: Aim, guess: Guess, low: float, high: float
) -> tuple[Found, Shot, float]:
    """Search by secants between two pressures. Also gives the last shot, and the slope there.

    The status is OUT_OF_RANGE, with no flow, if the answer lies beyond either of them.
    """
    target, slope, leap = aim.outlet_pressure, guess.slope, 0.25 * aim.outlet_pressure
    drop = guess.drop + guess.drop_per_load * (aim.trial.load - guess.load)
    value = min(max(target if isnan(drop) else target + drop, low), high)
    rough = isnan(drop) or abs(aim.trial.load - guess.load) > 0.05 * guess.load
    before = passing = failing = NO_SHOT
    comparable = True  # the last two shots differ by more than the error of either
    slope_known = not isnan(drop)
    for _ in range(roots.MOST_ROUNDS):
        shot = shoot(line, trace, aim, value, rough)
        ending, guides = shot.ending, reaches_outlet(line, shot.ending)
        if not rough and (meets(line, aim, ending, MEETS) or surely_overheats(line, aim, ending)):
            return as_shot(aim, shot), shot, slope
        off = abs(ending.pressure - target) / max(drop_scale(ending), 1e-300) if guides else 1.0
        if not rough or (off > _SURE and abs(shot.miss) > 0 and (guides or shot.miss < -0.05)):
            passing, failing = (passing, shot) if shot.miss < 0 else (shot, failing)

        smooth = guides and reaches_outlet(line, before.ending) and value != before.value
        if smooth and comparable:
            secant = (ending.pressure - before.ending.pressure) / (value - before.value)
            # A liquid that flashes near the outlet leaves at much the same pressure whatever it
            # came in at. On such a flat, or against the slope, the steps grow by a bounded factor.
            slope = max(secant, 0.4 * min(slope, 1.0))
            slope_known = slope == secant
        step = (target - ending.pressure) / slope if guides else leap
        if (
            slope_known
            and aim.unknown == Unknown.INLET_PRESSURE
            and _needs_no_march(shot, step, slope)
        ):
            return as_shot(aim, shot._replace(value=value + step)), shot, slope
        if not isnan(passing.value + failing.value):
            inside = (value + step - passing.value) * (value + step - failing.value) < 0
            if not (smooth and inside and abs(shot.miss) < 0.25 * abs(before.miss)):
                passing, failing = (
                    exact(line, trace, aim, passing),
                    exact(line, trace, aim, failing),
                )
                if failing.miss < 0 <= passing.miss:
                    return close_in(line, trace, aim, passing, failing), shot, min(slope, 2.0)
                # A rough march had the wrong sign, so the search goes on from there.
                value = passing.value if passing.miss < 0 else failing.value
                before, passing, failing, rough = NO_SHOT, NO_SHOT, NO_SHOT, False
                continue
        leap = leap if guides else 2.5 * leap
        after = min(max(value + step, max(0.25 * value, low)), high)
        if after == value and not rough:
            return no_flow(aim, Status.OUT_OF_RANGE), shot, 1.0
        comparable = not rough or off > _SURE
        before, value, rough = shot, after, rough and off > _SURE and after != value
    return no_flow(aim, Status.NO_SOLUTION), before, 1.0


def find_inlet_pressure(line: Line, trace: Trace, aim: Aim, guess: Guess) -> tuple[Found, Guess]:
    """The flow that meets the outlet, and a better guess for the next search.

    One inlet temperature is liquid at some pressures and vapor at others. Liquid is tried first.
    """
    low, high = pressure_range(line.medium.fluid)
    boiling = bubble_pressure(line.medium.fluid, aim.trial.inlet.temperature)
    either = low < boiling < high
    found, last, slope = find_between(line, trace, aim, guess, boiling if either else low, high)
    if either and isnan(found.value) and last.value == boiling and last.miss > 0:
        found = in_a_dip(line, trace, aim, last)
        if isnan(found.value):
            found, last, slope = find_between(line, trace, aim, guess, low, boiling)
    elif either and isnan(found.value) and last.value == high:  # liquid may be too heavy to rise
        vapor = find_between(line, trace, aim, guess, low, (1 - 1e-9) * boiling)[0]
        found = vapor if vapor.status == Status.OK else found
    if not is_steady(found.status) and not found.ending.quality > 1:  # as when a vapor overheats
        scanned = anywhere_in_range(line, trace, aim)
        found = scanned if is_steady(scanned.status) else found._replace(traced=False)

    load, drop = aim.trial.load, found.value - aim.outlet_pressure
    if found.status != Status.OK:
        return found, guess
    apart = abs(load - guess.load) > 1e-4 * abs(load)
    per_load = (drop - guess.drop) / (load - guess.load) if apart else guess.drop_per_load
    return found, Guess(load, drop, per_load, max(slope, 0.05))
