"""The search for the lowest load at which each limit is met.

A margin need not fall steadily with the load: the drop can rise, fall and rise again as boiling
starts. So the load climbs from nothing in strides that shorten as any margin gets small, and each
dip of a margin between strides is looked into.
"""

from math import exp, inf, isnan, nan

from hemflow._case.records import Limit, Problem
from hemflow._clamp import clamped
from hemflow._fluids.lookup import saturation
from hemflow._march.outcome import Outcome
from hemflow._search.conclusion import is_steady, report_operation
from hemflow._search.limits import margins
from hemflow._search.operation import operate
from hemflow._search.records import NO_GUESS, Answer, Loads, Workspace
from hemflow._search.rungs import (
    BOILING,
    FACTORED,
    STEADY,
    WET_EXIT,
    Rung,
    heeded,
    in_dip,
    last_before,
    mark_of,
    try_load,
)

_LIMITS = tuple(Limit)
_TOLERANCE = 1e-6
# Strides in the logarithm of the load.
_SHORTEST_STRIDE, _LONGEST_STRIDE = 0.02, 1.0
# Loads as shares of the one that evaporates the whole flow. Dryout needs some heat, however little.
_LEAST_LOAD, _FIRST_LOAD, _MOST_LOAD = 1e-9, 0.05, 100.0
# The wall and the drop can peak where boiling starts, at a far smaller load than any other limit's.
# So can a liquid that flashes unheated lose its steady flow, if the outlet pressure is held.
_FIRST_SMALL_LOAD = 1e-4


def _first_limit(problem: Problem, work: Workspace) -> int:
    """Of the limits that the search is to heed, the one met at the lowest load so far."""
    first = int(Limit.NONE)
    for which in range(BOILING):
        met = heeded(problem, which) and not isnan(work.loads[which])
        if met and (first == Limit.NONE or work.loads[which] < work.loads[first]):
            first = which
    return first


def _meet_limits(
    problem: Problem, work: Workspace, lowest: Rung, below: Rung, above: Rung, out: Outcome
) -> bool:
    """Note the limits that are met on the last stride. Gives whether any is yet to be met."""
    pending = False
    for which in range(STEADY):
        sought = problem.question.every_limit or heeded(problem, which)
        if not sought or not isnan(work.loads[which]) or isnan(above.marks[which]):
            continue
        safe, broken = below, above
        mark, neighbours = below.marks[which], min(lowest.marks[which], above.marks[which])
        dips = mark < neighbours and lowest.load < below.load and below.clearance < 0.3
        if dips and which != BOILING:
            safe, broken = lowest, in_dip(problem, work, which, lowest, below, above, out)
        if mark_of(broken, which) < 0 <= safe.marks[which]:
            work.loads[which] = _load_at_limit(problem, work, which, safe, broken, out)
        else:
            pending = True
    return pending


def _load_at_limit(
    problem: Problem, work: Workspace, which: int, safe: Rung, broken: Rung, out: Outcome
) -> float:
    """The load at which a limit is met. A CHF that full evaporation comes before is infinite."""
    is_chf = which == Limit.CHF or which == Limit.PREMATURE_CHF
    if is_chf and broken.margins[which] >= 0 and heeded(problem, Limit.DRYOUT):
        return inf  # and dryout comes no later than full evaporation, so that need not be found
    last = last_before(problem, work, which, safe, broken, _TOLERANCE, out)
    if not (is_chf and last.marks[which] == last.wet < 1e-3):
        return last.load
    if heeded(problem, which):
        work.loads[STEADY] = last.load
    return inf


def _passed_turn(below: Rung, above: Rung, seen: int) -> int:
    """`FACTORED` or `WET_EXIT` if a stride has passed that for the first time, or else 0.

    `seen` has a bit for each that has been looked into.
    """
    if above.is_scaled and not below.is_scaled and seen >> FACTORED & 1 == 0:
        return FACTORED
    dries = above.liquid_left < 0 < below.liquid_left and seen >> WET_EXIT & 1 == 0
    return WET_EXIT if dries and min(below.margins.choking, above.margins.choking) < 0.6 else 0


def _only_overheats(rung: Rung) -> bool:
    """Whether a flow is dry at its exit, and too far from a choke to reach one in a stride."""
    return rung.liquid_left < 0 and rung.clearance >= _LONGEST_STRIDE


def _climb(problem: Problem, work: Workspace, unheated: Rung, out: Outcome) -> tuple[float, Limit]:
    """Raise the load from nothing, and fill `work.loads`.

    `out` holds the unheated flow. Gives the highest load found steady, and what ends the steady
    flow there, if anything does.
    """
    full = _evaporating_load(problem, out)
    by_temperature = not isnan(problem.conditions.inlet.temperature)
    flashes = by_temperature and out.inlet_quality < 1 and out.exit_quality > -1e-3
    load = _LEAST_LOAD * full
    lowest = below = try_load(problem, work, load, unheated.guess._replace(load=load), out)
    if below.ending != Limit.NONE:
        return 0.0, below.ending
    for which in range(STEADY):
        if below.marks[which] < 0 or (which == BOILING and below.marks[which] == 0):
            work.loads[which] = 0.0

    bounded = not isnan(below.marks.wall_temperature) or not isnan(below.marks.pressure_drop)
    may_end = flashes and not isnan(problem.conditions.outlet_pressure)
    first = full * (_FIRST_SMALL_LOAD if bounded or may_end else _FIRST_LOAD)
    seen = 0
    while below.load < _MOST_LOAD * full:
        limited = _first_limit(problem, work) != Limit.NONE
        stride = clamped(below.clearance, _SHORTEST_STRIDE, _LONGEST_STRIDE)
        stride = max(stride, 0.4) if limited else stride
        load = max(below.load * exp(stride), first * stride**3)
        if below.load < full < load:
            load = 1.02 * full
        above = try_load(problem, work, load, below.guess, out)
        ending = above.ending
        if ending == Limit.OUT_OF_RANGE and limited and not bounded and _only_overheats(below):
            return below.load, ending
        if ending != Limit.NONE:
            # Where a vapor overheats matters little, once a limit has been met before it.
            tolerance = 0.3 if limited and ending != Limit.CHOKING else _TOLERANCE
            above = last_before(problem, work, STEADY, below, above, tolerance, out)
        turn = 0 if limited else _passed_turn(below, above, seen)
        while turn:
            above = last_before(problem, work, turn, below, above, 1e-4, out)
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
    for which in range(BOILING):
        if heeded(problem, which) and values[which] < 0:
            return True
    sonic = heeded(problem, Limit.CHOKING) and out.margin_choking == 0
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
    for which in range(STEADY + 1):
        loads[which] = nan  # the last is the load of full evaporation, if a heeded CHF lies beyond
    unheated = try_load(problem, work, 0.0, NO_GUESS, out)
    load, limit = 0.0, unheated.ending
    if limit == Limit.NONE:
        load, limit = _climb(problem, work, unheated, out)
    if limit == Limit.CHOKING and isnan(loads[Limit.CHOKING]):
        loads[Limit.CHOKING] = load
    for which in range(STEADY):
        loads[which] = nan if loads[which] == inf else loads[which]

    first = _first_limit(problem, work)
    if first != Limit.NONE:
        load, limit = loads[first], _LIMITS[first]
    if loads[STEADY] < load * (1 - 10 * _TOLERANCE):
        load, limit = loads[STEADY], Limit.DRYOUT
    answer = _confirmed(asked, work, load, out)
    if first == limit:
        loads[first] = answer.found.aim.trial.load
    met = Loads(loads[0], loads[1], loads[2], loads[3], loads[4], loads[5], loads[BOILING])
    return answer._replace(limit=limit, loads=met)
