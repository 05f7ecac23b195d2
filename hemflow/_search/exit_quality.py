"""The flow, or the inlet state, that gives a stated exit quality at the case's own load.

Every study then goes on as if that flow or state had been given.
"""

from math import exp, isnan, log, nan

from hemflow import _roots as roots
from hemflow._case.records import Conditions, Inlet, Problem
from hemflow._fluids.lookup import saturation
from hemflow._march.inlet import feed_of
from hemflow._march.records import Status
from hemflow._search.conclusion import is_steady, traced
from hemflow._search.operation import settle
from hemflow._search.records import NO_GUESS, Unknown, Workspace
from hemflow._search.shooting import aim_for, trial_at

_TOLERANCE = 1e-8
# With no heat to go by, mass fluxes from 1 kg/m²s up are tried in these strides of the logarithm.
_STRIDE, _STRIDES = 0.4, 32


def _flow_is_sought(given: Conditions) -> bool:
    return isnan(given.mass_flux) and isnan(given.inlet.liquid_velocity)


def _with_value(given: Conditions, value: float) -> Conditions:
    """The conditions with the logarithm of the mass flux, or the inlet's quality, filled in."""
    if _flow_is_sought(given):
        return given._replace(mass_flux=exp(value), exit_quality=nan)
    inlet = Inlet(nan, nan, value, given.inlet.liquid_velocity)
    return given._replace(inlet=inlet, exit_quality=nan)


def _excess(
    problem: Problem, work: Workspace, value: float, if_stopped: float
) -> tuple[float, bool]:
    """The exit quality less the stated one, and whether the flow is steady.

    A flow that stops short of that quality counts as `if_stopped`.
    """
    given, line = problem.conditions, problem.line
    trying = problem._replace(conditions=_with_value(given, value))
    found = traced(line, work.trace, settle(trying, work, given.load, NO_GUESS)[0].found)
    if is_steady(found.status):
        return work.trace.ports[line.channel.last_part].exit_quality - given.exit_quality, True
    excess = found.ending.quality - given.exit_quality
    telling = excess > 0 or (found.status == Status.OUT_OF_RANGE and found.ending.quality < 0)
    return excess if telling else if_stopped, False


def _from_heat_balance(problem: Problem) -> float:
    """A first value, with properties at the one pressure given; NaN if the heat cannot give one."""
    given, channel, fluid = problem.conditions, problem.line.channel, problem.line.medium.fluid
    pressure = given.outlet_pressure if isnan(given.inlet_pressure) else given.inlet_pressure
    heat = given.load * channel.heated_area / channel.flow_area
    heat /= saturation(fluid, pressure).latent_heat
    known = given if _flow_is_sought(given) else _with_value(given, 0.0)
    feed = feed_of(fluid, trial_at(aim_for(known, 0.0, Unknown.INLET_PRESSURE), pressure))
    if not _flow_is_sought(given):
        return given.exit_quality - heat / feed.mass_flux
    # A temperature that is vapor at the outlet pressure may be liquid at the inlet's.
    liquid = (
        feed.quality > 1 and isnan(given.inlet_pressure) and heat > 0 and given.exit_quality < 1
    )
    rise = given.exit_quality - (0.0 if liquid else feed.quality)
    return log(heat / rise) if heat * rise > 0 else nan


def _closed_in(
    problem: Problem, work: Workspace, bracket: roots.Bracket, if_stopped: float
) -> float:
    for _ in range(roots.MOST_ROUNDS):
        value = roots.next_point(bracket, 1e-12)
        excess, steady = _excess(problem, work, value, if_stopped)
        narrow = roots.width(bracket) < 1e-10
        if narrow or (steady and abs(excess) < _TOLERANCE):
            return value if steady and abs(excess) < 1e-5 else nan
        bracket = roots.narrowed(bracket, value, excess)
    return nan


def _walked_to(
    problem: Problem, work: Workspace, value: float, rising: float, growth: float
) -> float:
    """Walk from a value until the excess changes sign. `rising` is the sign of its slope."""
    if_stopped = rising  # a flow chokes if it is too large, or has too much vapor
    excess, steady = _excess(problem, work, value, if_stopped)
    stride = _STRIDE if growth == 1 else min(2 * abs(excess), 0.1) + 1e-6
    for _ in range(_STRIDES):
        if steady and abs(excess) < _TOLERANCE:
            return value
        onward = value + (stride if growth == 1 or excess * rising < 0 else -stride)
        there, steady = _excess(problem, work, onward, if_stopped)
        if (there < 0) != (excess < 0):
            bracket = roots.bracket_of(onward, there, value, excess)
            found = _closed_in(problem, work, bracket, if_stopped)
            if not isnan(found) or growth != 1:
                return found
        value, excess, stride = onward, there, min(growth * stride, _STRIDE)
    return nan


def conditions_for_exit_quality(problem: Problem, work: Workspace) -> Conditions:
    """The case's conditions with no exit quality left in them; as they were if nothing gives it."""
    given, value = problem.conditions, _from_heat_balance(problem)
    if not isnan(value):
        heated_flow = _flow_is_sought(given) and given.load > 0
        value = _walked_to(problem, work, value, -1.0 if heated_flow else 1.0, 2.0)
    if isnan(value) and _flow_is_sought(given):
        value = _walked_to(problem, work, 0.0, 1.0, 1.0)
    return given if isnan(value) else _with_value(given, value)
