"""The search for the lowest load at which each limit is met.

A margin need not fall steadily with the load: the drop can rise, fall and rise again as boiling
starts. So the load climbs from nothing in strides that shorten as any margin gets small, and each
dip of a margin between strides is looked into.
"""

from math import exp, inf, isnan, log, nan
from typing import NamedTuple

from hemflow import _roots as roots
from hemflow._case.records import Limit, Problem
from hemflow._clamp import clamped
from hemflow._fluids.lookup import saturation
from hemflow._march.outcome import Outcome
from hemflow._march.records import Status
from hemflow._search.conclusion import is_steady, report_operation
from hemflow._search.limits import margins
from hemflow._search.operation import operate
from hemflow._search.records import NO_GUESS, NO_LOADS, Answer, Guess, Loads, Workspace

# Beside the limits, the search follows boiling at the exit, and the end of steady flow.
_BOILING = int(Limit.NONE)
_STEADY = _BOILING + 1
# It also stops just short of two places where a margin can be lowest, and then recover: where the
# exit dries, and where the flow at the factored load ends.
_WET_EXIT, _FACTORED = _STEADY + 1, _STEADY + 2
_LIMITS = tuple(Limit)
_TOLERANCE = 1e-6
# Strides in the logarithm of the load.
_SHORTEST_STRIDE, _LONGEST_STRIDE = 0.02, 1.0
# Loads as shares of the one that evaporates the whole flow. Dryout needs some heat, however little.
_LEAST_LOAD, _FIRST_LOAD, _MOST_LOAD = 1e-9, 0.05, 100.0
# The wall and the drop can peak where boiling starts, at a far smaller load than any other limit's.
_FIRST_BOUNDED_LOAD = 1e-4


class _Rung(NamedTuple):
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


def _heeded(problem: Problem, which: int) -> bool:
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
    if _heeded(problem, Limit.PRESSURE_DROP) and out.margin_pressure_drop >= 0:
        changing = max(abs(out.pressure_drop), out.dp_friction)
        spare = problem.bounds.pressure_drop - out.pressure_drop
        clearance = min(clearance, log(1 + spare / max(changing, 1e-300)))
    if _heeded(problem, Limit.WALL_TEMPERATURE) and out.margin_wall_temperature >= 0:
        rise = max(out.max_wall_temperature - out.low_temperature, 1e-9)
        spare = problem.bounds.wall_temperature - out.max_wall_temperature
        clearance = min(clearance, log(1 + spare / rise))
    # Between two pressures the flow can leap to another branch, and back.
    return clearance if isnan(out.flow_count) else min(clearance, 0.4)


def _try_load(problem: Problem, work: Workspace, load: float, guess: Guess, out: Outcome) -> _Rung:
    answer, guess = operate(problem, work, load, guess, out)
    report_operation(problem, work.trace, answer, out)
    ending, marks = _what_ended(out), margins(out)
    if ending != Limit.NONE:
        steadiness = out.margin_choking if ending == Limit.CHOKING else -1.0
        return _Rung(load, ending, NO_LOADS, NO_LOADS, steadiness, 0.0, nan, nan, True, guess)

    # No load is a critical heat flux once it evaporates the whole flow, so that is met in its
    # place.
    gained = problem.bounds.safety_factor * (out.exit_quality - out.inlet_quality)
    wet = max(1 - out.inlet_quality - gained, out.margin_dryout)  # never before dryout
    marks = marks._replace(
        chf=wet if wet < marks.chf else marks.chf,
        premature_chf=wet if wet < marks.premature_chf else marks.premature_chf,
    )
    forward = isnan(problem.conditions.outlet_pressure)
    steadiness = max(answer.found.ending.closeness, 0.0) if forward else 1.0
    clearance = _clearance(problem, out)
    scaled = problem.bounds.safety_factor != 1 and not answer.factored.is_solved
    return _Rung(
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


def _mark(rung: _Rung, which: int) -> float:
    """The figure whose zero is sought; negative where there is no steady flow."""
    if which == _STEADY or rung.ending != Limit.NONE:
        return rung.steadiness
    if which == _FACTORED:
        return -1.0 if rung.is_scaled else 1.0
    return rung.liquid_left if which == _WET_EXIT else rung.marks[which]


def _last_before(
    problem: Problem,
    work: Workspace,
    which: int,
    below: _Rung,
    above: _Rung,
    tolerance: float,
    out: Outcome,
) -> _Rung:
    """The highest load between two at which a mark is still positive."""
    bracket = roots.bracket_of(above.load, _mark(above, which), below.load, _mark(below, which))
    guess = above.guess
    for _ in range(roots.MOST_ROUNDS):
        allowed = tolerance * above.load
        if roots.width(bracket) <= allowed:
            break
        rung = _try_load(problem, work, roots.next_point(bracket, allowed), guess, out)
        bracket, guess = roots.narrowed(bracket, rung.load, _mark(rung, which)), rung.guess
        below, above = (below, rung) if _mark(rung, which) < 0 else (rung, above)
    return below


def _in_dip(
    problem: Problem, work: Workspace, which: int, low: _Rung, dip: _Rung, high: _Rung, out: Outcome
) -> _Rung:
    """A load within a dip of a mark at which it is negative, or else the dip as it was."""
    summit = roots.Summit(low.load, dip.load, high.load, -dip.marks[which])
    for _ in range(14):
        rung = _try_load(problem, work, roots.next_try(summit), dip.guess, out)
        if _mark(rung, which) < 0:
            return rung
        summit = roots.tried(summit, rung.load, -_mark(rung, which))
    return dip


def _first_limit(problem: Problem, work: Workspace) -> int:
    """Of the limits that the search is to heed, the one met at the lowest load so far."""
    first = int(Limit.NONE)
    for which in range(_BOILING):
        met = _heeded(problem, which) and not isnan(work.loads[which])
        if met and (first == Limit.NONE or work.loads[which] < work.loads[first]):
            first = which
    return first


def _meet_limits(
    problem: Problem, work: Workspace, lowest: _Rung, below: _Rung, above: _Rung, out: Outcome
) -> bool:
    """Note the limits that are met on the last stride. Gives whether any is yet to be met."""
    pending = False
    for which in range(_STEADY):
        sought = problem.question.every_limit or _heeded(problem, which)
        if not sought or not isnan(work.loads[which]) or isnan(above.marks[which]):
            continue
        safe, broken = below, above
        mark, neighbours = below.marks[which], min(lowest.marks[which], above.marks[which])
        dips = mark < neighbours and lowest.load < below.load and below.clearance < 0.3
        if dips and which != _BOILING:
            safe, broken = lowest, _in_dip(problem, work, which, lowest, below, above, out)
        if _mark(broken, which) < 0 <= safe.marks[which]:
            work.loads[which] = _load_at_limit(problem, work, which, safe, broken, out)
        else:
            pending = True
    return pending


def _load_at_limit(
    problem: Problem, work: Workspace, which: int, safe: _Rung, broken: _Rung, out: Outcome
) -> float:
    """The load at which a limit is met. A CHF that full evaporation comes before is infinite."""
    is_chf = which == Limit.CHF or which == Limit.PREMATURE_CHF
    if is_chf and broken.margins[which] >= 0 and _heeded(problem, Limit.DRYOUT):
        return inf  # and dryout comes no later than full evaporation, so that need not be found
    last = _last_before(problem, work, which, safe, broken, _TOLERANCE, out)
    if not (is_chf and last.marks[which] == last.wet < 1e-3):
        return last.load
    if _heeded(problem, which):
        work.loads[_STEADY] = last.load
    return inf


def _passed_turn(below: _Rung, above: _Rung, seen: int) -> int:
    """`_FACTORED` or `_WET_EXIT` if a stride has passed that for the first time, or else 0.

    `seen` has a bit for each that has been looked into.
    """
    if above.is_scaled and not below.is_scaled and seen >> _FACTORED & 1 == 0:
        return _FACTORED
    dries = above.liquid_left < 0 < below.liquid_left and seen >> _WET_EXIT & 1 == 0
    return _WET_EXIT if dries and min(below.margins.choking, above.margins.choking) < 0.6 else 0


def _climb(problem: Problem, work: Workspace, unheated: _Rung, out: Outcome) -> tuple[float, Limit]:
    """Raise the load from nothing, and fill `work.loads`.

    `out` holds the unheated flow. Gives the highest load found steady, and what ends the steady
    flow there, if anything does.
    """
    full = _evaporating_load(problem, out)
    load = _LEAST_LOAD * full
    lowest = below = _try_load(problem, work, load, unheated.guess._replace(load=load), out)
    if below.ending != Limit.NONE:
        return 0.0, below.ending
    for which in range(_STEADY):
        if below.marks[which] < 0 or (which == _BOILING and below.marks[which] == 0):
            work.loads[which] = 0.0

    bounded = not isnan(below.marks.wall_temperature) or not isnan(below.marks.pressure_drop)
    first = full * (_FIRST_BOUNDED_LOAD if bounded else _FIRST_LOAD)
    seen = 0
    while below.load < _MOST_LOAD * full:
        limited = _first_limit(problem, work) != Limit.NONE
        stride = clamped(below.clearance, _SHORTEST_STRIDE, _LONGEST_STRIDE)
        stride = max(stride, 0.4) if limited else stride
        load = max(below.load * exp(stride), first * stride**3)
        if below.load < full < load:
            load = 1.02 * full
        above = _try_load(problem, work, load, below.guess, out)
        ending = above.ending
        if ending != Limit.NONE:
            # Where a vapor overheats matters little, once a limit has been met before it.
            tolerance = 0.3 if limited and ending != Limit.CHOKING else _TOLERANCE
            above = _last_before(problem, work, _STEADY, below, above, tolerance, out)
        turn = 0 if limited else _passed_turn(below, above, seen)
        while turn:
            above = _last_before(problem, work, turn, below, above, 1e-4, out)
            ending, seen = Limit.NONE, seen | 1 << turn
            turn = _passed_turn(below, above, seen)
        pending = _meet_limits(problem, work, lowest, below, above, out)
        if ending == Limit.CHOKING and isnan(work.loads[Limit.CHOKING]):
            work.loads[Limit.CHOKING] = above.load
        if ending != Limit.NONE or not pending:
            return above.load, ending
        lowest, below = below, above
    return below.load, Limit.NONE


def _evaporating_load(problem: Problem, out: Outcome) -> float:
    latent_heat = saturation(problem.line.medium.fluid, out.inlet_pressure).latent_heat
    rise = max(1 - out.inlet_quality, 0.1) * latent_heat
    return rise * out.mass_flow / problem.line.channel.heated_area


def _breaks_a_limit(problem: Problem, out: Outcome) -> bool:
    values = margins(out)
    for which in range(_BOILING):
        if _heeded(problem, which) and values[which] < 0:
            return True
    sonic = _heeded(problem, Limit.CHOKING) and out.margin_choking == 0
    return sonic or not is_steady(out.status)


def _confirmed(problem: Problem, work: Workspace, load: float, out: Outcome) -> Answer:
    """The flow at a load, solved afresh as a user would, and lowered until it breaks no limit."""
    back, safe, broken, least = _TOLERANCE, 0.0, load, _LEAST_LOAD * load
    while True:
        load = 0.5 * (safe + broken) if safe > 0 else broken * (1 - back) * (broken > least)
        near = safe > 0 and broken - safe < 1e-3 * broken
        answer = operate(problem, work, safe if near else load, NO_GUESS, out)[0]
        report_operation(problem, work.trace, answer, out)
        if near or load == 0:
            return answer
        if _breaks_a_limit(problem, out):
            broken, back = load, min(4 * back, 0.5)
        elif broken - load < 1e-3 * broken:
            return answer
        else:
            safe = load


def max_heat_flux(problem: Problem, work: Workspace, out: Outcome) -> Answer:
    """The flow at the highest safe load, or unheated if no load is safe."""
    asked, problem = (
        problem,
        problem._replace(question=problem.question._replace(margins_only=True)),
    )
    loads = work.loads
    for which in range(_STEADY + 1):
        loads[which] = nan  # the last is the load of full evaporation, if a heeded CHF lies beyond
    unheated = _try_load(problem, work, 0.0, NO_GUESS, out)
    load, limit = 0.0, unheated.ending
    if limit == Limit.NONE:
        load, limit = _climb(problem, work, unheated, out)
    if limit == Limit.CHOKING and isnan(loads[Limit.CHOKING]):
        loads[Limit.CHOKING] = load
    for which in range(_STEADY):
        loads[which] = nan if loads[which] == inf else loads[which]

    first = _first_limit(problem, work)
    if first != Limit.NONE:
        load, limit = loads[first], _LIMITS[first]
    if loads[_STEADY] < load * (1 - 10 * _TOLERANCE):
        load, limit = loads[_STEADY], Limit.DRYOUT
    answer = _confirmed(asked, work, load, out)
    if first == limit:
        loads[first] = answer.found.aim.trial.load
    met = Loads(loads[0], loads[1], loads[2], loads[3], loads[4], loads[5], loads[_BOILING])
    return answer._replace(limit=limit, loads=met)
