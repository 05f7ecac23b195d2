"""Marching at a trial value, and closing in on the value that meets the outlet pressure."""

from math import nan
from typing import NamedTuple

from hemflow import _roots as roots
from hemflow._case.records import Conditions, Line
from hemflow._fluids.lookup import pressure_range
from hemflow._march.march import march, open_end_after
from hemflow._march.records import NO_RESTART, Ending, Restart, Status, Trace, Trial
from hemflow._search.records import NO_ENDING, Aim, Found, Unknown

# The share of the drop to which the outlet pressure is met.
MEETS = 2e-7
# A flow at its limit is reported this share inside it, so that it passes on either driver.
_INSIDE = 3e-7
# A march that stalls is slow, so a scan gives up after this many.
MOST_STALLS = 8


class Shot(NamedTuple):
    """One march of a search."""

    value: float
    miss: float  # positive if the flow passes with pressure to spare; continuous where it chokes
    ending: Ending
    rough: bool  # such a march can step over a kink, or over a short length in which it would choke


NO_SHOT = Shot(nan, nan, NO_ENDING, False)


def aim_for(given: Conditions, load: float, unknown: Unknown) -> Aim:
    trial = Trial(
        given.mass_flux,
        given.inlet_pressure,
        load,
        given.inlet,
        False,
        False,
        NO_RESTART,
        NO_RESTART,
    )
    return Aim(trial, unknown, given.outlet_pressure)


def trial_at(aim: Aim, value: float) -> Trial:
    if aim.unknown == Unknown.MASS_FLUX:
        return aim.trial._replace(mass_flux=value)
    if aim.unknown == Unknown.INLET_PRESSURE:
        return aim.trial._replace(inlet_pressure=value)
    if aim.unknown == Unknown.FIRST_RESTART:
        return aim.trial._replace(first_restart=Restart(aim.trial.first_restart.part, value))
    return aim.trial._replace(second_restart=Restart(aim.trial.second_restart.part, value))


def share_reached(line: Line, ending: Ending) -> float:
    """How far a march has got: of the way to the outlet, or if it chokes, to the next open end."""
    end = line.end
    if ending.status == Status.CHOKED:
        # A flow that chokes on its way into a part has not been near an open end.
        end = open_end_after(line, ending.z + 1e-12 * (line.end - line.start))
    return (ending.z - line.start) / (end - line.start)


def reaches_outlet(line: Line, ending: Ending) -> bool:
    """Whether the last pressure can guide a search. So it can for a vapor that overheats."""
    if ending.status == Status.OUT_OF_RANGE:
        low = pressure_range(line.medium.fluid)[0]
        return ending.z > line.start and ending.pressure > 1.001 * low
    return ending.status == Status.OK


def recovers_too_much(line: Line, ending: Ending) -> bool:
    """Whether a widening takes the pressure past the fluid's range, as only a large flow can."""
    top = 0.999 * pressure_range(line.medium.fluid)[1]
    return ending.pressure > top > ending.feed.pressure - ending.gravity_fall


def drop_scale(ending: Ending) -> float:
    """The size of a march's drop, which does not vanish where its parts cancel."""
    return max(abs(ending.feed.pressure - ending.pressure), ending.friction_fall)


def shoot(line: Line, trace: Trace, aim: Aim, value: float, rough: bool) -> Shot:
    trial = trial_at(aim, value)
    ending = march(line, trace, trial._replace(rough=rough))
    scale = trial.inlet_pressure if aim.unknown == Unknown.MASS_FLUX else aim.outlet_pressure
    spare = (ending.pressure - aim.outlet_pressure) / scale
    if ending.status == Status.OK:
        return Shot(value, min(spare, max(ending.closeness, 0.0)), ending, rough)
    too_large = aim.unknown == Unknown.MASS_FLUX and recovers_too_much(line, ending)
    if reaches_outlet(line, ending) and not too_large:
        return Shot(value, spare, ending, rough)
    short = max(1 - share_reached(line, ending), 1e-15)
    return Shot(value, min(spare, 0.0) - short, ending, rough)


def exact(line: Line, trace: Trace, aim: Aim, shot: Shot) -> Shot:
    return shoot(line, trace, aim, shot.value, False) if shot.rough else shot


def meets(line: Line, aim: Aim, ending: Ending, tolerance: float) -> bool:
    """Whether a march ends at the outlet pressure, to a share of its drop."""
    allowed = tolerance * drop_scale(ending) + 1e-14 * ending.feed.pressure
    return reaches_outlet(line, ending) and abs(ending.pressure - aim.outlet_pressure) <= allowed


def surely_overheats(line: Line, aim: Aim, ending: Ending) -> bool:
    """Whether a vapor leaves its range so early that a more exact pressure would not save it."""
    early = ending.status == Status.OUT_OF_RANGE and share_reached(line, ending) < 0.95
    return early and ending.quality > 1 and meets(line, aim, ending, 1e-2)


def as_shot(aim: Aim, shot: Shot) -> Found:
    """The last march, taken as the answer."""
    trial, ending = trial_at(aim, shot.value), shot.ending
    return Found(ending.status, aim, shot.value, trial, ending, True, nan, False, False)


def no_flow(aim: Aim, status: Status) -> Found:
    return Found(status, aim, nan, aim.trial, NO_ENDING, True, nan, False, False)


def turning_point(line: Line, trace: Trace, aim: Aim, low: Shot, turn: Shot, high: Shot) -> Shot:
    """Follow a turn of the miss towards zero, until it changes sign or is seen not to."""
    sign = 1.0 if turn.miss < 0 else -1.0
    summit = roots.Summit(low.value, turn.value, high.value, sign * turn.miss)
    for _ in range(16):
        shot = shoot(line, trace, aim, roots.next_try(summit), False)
        if sign * shot.miss > 0:
            return shot
        summit = roots.tried(summit, shot.value, sign * shot.miss)
    return turn


def _safely_inside(line: Line, trace: Trace, aim: Aim, passing: Shot, failing: Shot) -> Shot:
    """A march that passes, far enough from the limit that rounding cannot make it fail."""
    away = _INSIDE if passing.value > failing.value else -_INSIDE
    inside = shoot(line, trace, aim, passing.value * (1 + away), False)
    if inside.ending.status == Status.OK:
        return inside
    return shoot(line, trace, aim, passing.value, False)


def _at_choke(line: Line, trace: Trace, aim: Aim, passing: Shot, failing: Shot) -> Found:
    """The flow that just passes. If it chokes at an open end, the march that is sonic there."""
    found = as_shot(aim, _safely_inside(line, trace, aim, passing, failing))
    found = found._replace(status=Status.CHOKED_EXIT, z_choke=failing.ending.z)
    sonic = trial_at(aim, failing.value)._replace(grazes=True)
    ending = march(line, trace, sonic)
    if ending.status == Status.OK:
        return found._replace(
            trial=sonic, ending=ending, z_choke=open_end_after(line, failing.ending.z)
        )
    return found._replace(traced=False)


def close_in(line: Line, trace: Trace, aim: Aim, newer: Shot, older: Shot) -> Found:
    """Narrow two exact shots of opposite sign onto the outlet pressure, a choke, or a jump."""
    bracket = roots.bracket_of(newer.value, newer.miss, older.value, older.miss)
    passing, failing = (older, newer) if newer.miss < 0 else (newer, older)
    finest, choked = 1e-11, NO_SHOT
    if aim.unknown != Unknown.MASS_FLUX:  # a drop may be a tiny share of the pressure
        finest = max(min(finest, 1e-5 * drop_scale(passing.ending) / passing.value), 1e-15)
    for _ in range(roots.MOST_ROUNDS):
        width, chokes = roots.width(bracket) / bracket.a, failing.ending.status == Status.CHOKED
        choked = failing if chokes else choked
        if width <= finest or (chokes and width < 3e-7 and failing.miss > -1e-7):
            break
        # Once one end is on a choke, a short stride finds a point on its other side.
        arrived = chokes and width >= 3e-7 and min(abs(bracket.fa), abs(bracket.fb)) < 1e-7
        value = roots.next_point(bracket, (4e-7 if arrived else finest) * bracket.a)
        shot = shoot(line, trace, aim, value, False)
        if meets(line, aim, shot.ending, MEETS):
            return as_shot(aim, shot)
        bracket = roots.narrowed(bracket, value, shot.miss)
        passing, failing = (passing, shot) if shot.miss < 0 else (shot, failing)

    if failing.ending.status == Status.NO_SOLUTION and abs(choked.value / failing.value - 1) < 1e-6:
        failing = choked  # the steps have stalled on the very edge of that choke
    failure = failing.ending.status
    if passing.ending.status != Status.OK:
        return as_shot(aim, passing)._replace(traced=False)
    same_inlet = (passing.ending.feed.quality >= 1) == (failing.ending.feed.quality >= 1)
    # Right at a choke, the steps can also stall.
    stalls = failure == Status.NO_SOLUTION and failing.ending.z > line.start
    if same_inlet and (failure == Status.CHOKED or (stalls and passing.ending.closeness < 1e-3)):
        return _at_choke(line, trace, aim, passing, failing)
    if failure == Status.OUT_OF_RANGE and aim.outlet_pressure == 0:
        inside = _safely_inside(line, trace, aim, passing, failing)
        return as_shot(aim, inside)._replace(range_limited=True)
    if failure == Status.OUT_OF_RANGE:
        return as_shot(aim, failing)._replace(traced=False)
    # The march's own error makes small jumps: at a kink of a closure, along a switch, or next to a
    # choke. The answer within one is as good as the march is. A larger jump is the model's.
    if meets(line, aim, passing.ending, 2e-3):
        return as_shot(aim, passing)._replace(traced=False)
    return no_flow(aim, Status.NO_SOLUTION)
