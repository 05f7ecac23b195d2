"""What one load does to the flow, and the search between two loads for where a limit is met."""

from math import inf, isnan, log, nan
from typing import NamedTuple

from hemflow import _roots as roots
from hemflow._case.records import Limit, Problem
from hemflow._march.outcome import Outcome
from hemflow._march.records import Status
from hemflow._search.conclusion import is_steady, report_operation
from hemflow._search.limits import margins
from hemflow._search.operation import operate
from hemflow._search.records import NO_LOADS, Guess, Loads, Workspace

# Beside the limits, the search follows boiling at the exit, and the end of steady flow.
BOILING = int(Limit.NONE)
STEADY = BOILING + 1
# It also stops just short of two places where a margin can be lowest, and then recover: where the
# exit dries, and where the flow at the factored load ends.
WET_EXIT, FACTORED = STEADY + 1, STEADY + 2


class Rung(NamedTuple):
    """What one load does to the flow."""

    load: float
    ending: Limit  # what has ended the steady flow; NONE if nothing has
    marks: Loads  # figures that are positive until each limit is met
    margins: Loads  # as reported, where a mark of CHF also takes in full evaporation
    steadiness: float  # a mark for the end of steady flow
    clearance: float  # about the logarithm of the factor in load to the nearest limit that can dip
    wet: float  # the margin to full evaporation
    liquid_left: float  # 1 − x at the exit
    is_scaled: bool  # no steady flow exists at the factored load, so its margins are estimates
    guess: Guess


def heeded(problem: Problem, which: int) -> bool:
    """Whether a limit is one that bounds the load, and is not only reported."""
    return problem.question.searched_limits >> which & 1 == 1


def _what_ended(out: Outcome) -> Limit:
    if is_steady(out.status):
        return Limit.NONE
    if out.status == Status.CHOKED:
        return Limit.CHOKING
    # Between two pressures, a flow that overheats has first run away from its stable branch.
    overheats = out.status == Status.OUT_OF_RANGE and isnan(out.flow_count)
    return Limit.OUT_OF_RANGE if overheats else Limit.NO_SOLUTION


def _clearance(problem: Problem, out: Outcome) -> float:
    clearance = 1.5 * out.margin_choking if out.margin_choking > 0 else inf
    if isnan(problem.conditions.outlet_pressure) and out.pressure_drop > 0:
        # A long line chokes by running out of pressure, with little warning from its Mach number.
        clearance = min(clearance, -log(1 - (out.outlet_pressure / out.inlet_pressure) ** 2 + 1e-9))
    if heeded(problem, Limit.PRESSURE_DROP) and out.margin_pressure_drop >= 0:
        changing = max(abs(out.pressure_drop), out.dp_friction)
        spare = problem.bounds.pressure_drop - out.pressure_drop
        clearance = min(clearance, log(1 + spare / max(changing, 1e-300)))
    if heeded(problem, Limit.WALL_TEMPERATURE) and out.margin_wall_temperature >= 0:
        rise = max(out.max_wall_temperature - out.low_temperature, 1e-9)
        spare = problem.bounds.wall_temperature - out.max_wall_temperature
        clearance = min(clearance, log(1 + spare / rise))
    # Between two pressures the flow can leap to another branch, and back.
    return clearance if isnan(out.flow_count) else min(clearance, 0.4)


def try_load(problem: Problem, work: Workspace, load: float, guess: Guess, out: Outcome) -> Rung:
    """Solve the case at a load, and leave its results in `out`."""
    answer, guess = operate(problem, work, load, guess, out)
    report_operation(problem, work.trace, answer, out)
    ending, marks = _what_ended(out), margins(out)
    if ending != Limit.NONE:
        steadiness = out.margin_choking if ending == Limit.CHOKING else -1.0
        return Rung(load, ending, NO_LOADS, NO_LOADS, steadiness, 0.0, nan, nan, True, guess)

    # No load is a critical heat flux once it evaporates the whole flow, so that is met in its
    # place.
    gained = problem.bounds.safety_factor * (out.exit_quality - out.inlet_quality)
    wet = max(1 - out.inlet_quality - gained, out.margin_dryout)  # never before dryout
    marks = marks._replace(
        choking=marks.choking if marks.choking != 0 else -1e-6,  # choked within the line
        chf=wet if wet < marks.chf else marks.chf,
        premature_chf=wet if wet < marks.premature_chf else marks.premature_chf,
    )
    forward = isnan(problem.conditions.outlet_pressure)
    steadiness = max(answer.found.ending.closeness, 0.0) if forward else 1.0
    clearance = _clearance(problem, out)
    scaled = problem.bounds.safety_factor != 1 and not answer.factored.is_solved
    return Rung(
        load,
        ending,
        marks,
        margins(out),
        steadiness,
        clearance,
        wet,
        1 - out.exit_quality,
        scaled,
        guess,
    )


def mark_of(rung: Rung, which: int) -> float:
    """The figure whose zero is sought; negative where there is no steady flow."""
    if which == STEADY or rung.ending != Limit.NONE:
        return rung.steadiness
    if which == FACTORED:
        return -1.0 if rung.is_scaled else 1.0
    return rung.liquid_left if which == WET_EXIT else rung.marks[which]


def last_before(
    problem: Problem,
    work: Workspace,
    which: int,
    below: Rung,
    above: Rung,
    tolerance: float,
    out: Outcome,
) -> Rung:
    """The highest load between two at which a mark is still positive."""
    bracket = roots.bracket_of(above.load, mark_of(above, which), below.load, mark_of(below, which))
    guess = above.guess
    for _ in range(roots.MOST_ROUNDS):
        allowed = tolerance * above.load
        if roots.width(bracket) <= allowed:
            break
        rung = try_load(problem, work, roots.next_point(bracket, allowed), guess, out)
        bracket, guess = roots.narrowed(bracket, rung.load, mark_of(rung, which)), rung.guess
        below, above = (below, rung) if mark_of(rung, which) < 0 else (rung, above)
    return below


def in_dip(
    problem: Problem, work: Workspace, which: int, low: Rung, dip: Rung, high: Rung, out: Outcome
) -> Rung:
    """A load within a dip of a mark at which it is negative, or else the dip as it was."""
    summit = roots.Summit(low.load, dip.load, high.load, -dip.marks[which])
    for _ in range(14):
        rung = try_load(problem, work, roots.next_try(summit), dip.guess, out)
        if mark_of(rung, which) < 0:
            return rung
        summit = roots.tried(summit, rung.load, -mark_of(rung, which))
    return dip
