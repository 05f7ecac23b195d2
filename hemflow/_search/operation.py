"""The steady flow of a case at one heat load, under its boundary conditions."""

from math import isnan, nan

from hemflow._case.records import Limit, Problem
from hemflow._march.inlet import feed_of
from hemflow._march.outcome import Outcome
from hemflow._march.records import Status
from hemflow._search.behind_choke import continued
from hemflow._search.conclusion import is_steady, report_flow
from hemflow._search.flows import find_flows, largest_flow
from hemflow._search.pressure import find_inlet_pressure
from hemflow._search.records import (
    NO_GUESS,
    NO_LOADS,
    NO_MARGINS,
    Answer,
    Found,
    Guess,
    Margins,
    Unknown,
    Workspace,
)
from hemflow._search.shooting import aim_for, as_shot, no_flow, shoot


def answer_of(found: Found) -> Answer:
    return Answer(found, NO_MARGINS, -1, 0, nan, Limit.NONE, NO_LOADS)


def _between_pressures(problem: Problem, work: Workspace, load: float) -> Answer:
    """The largest stable flow; or, if asked, the largest that boils at the exit."""
    aim = aim_for(problem.conditions, load, Unknown.MASS_FLUX)
    count = find_flows(problem.line, work, aim)
    best, best_rank, steady_flows = no_flow(aim, Status.NO_SOLUTION), -1, 0
    for index in range(count):
        found = continued(problem.line, work.trace, work.flows[index])._replace(traced=False)
        work.flows[index] = found
        steady, quality = is_steady(found.status), found.ending.quality
        rank = 2 * int(steady) + int(found.stable)
        if problem.question.prefer_boiling and steady and quality > 0:
            rank = 5 if quality <= 1 else 4
        if rank > best_rank:
            best, best_rank = found, rank
        steady_flows += int(steady)
    return answer_of(best)._replace(flows=count, steady_flows=steady_flows)


def settle(problem: Problem, work: Workspace, load: float, guess: Guess) -> tuple[Answer, Guess]:
    """The flow at a mean wall flux, and a guess for the search at the next load."""
    line, given = problem.line, problem.conditions
    if not isnan(given.inlet_pressure + given.outlet_pressure):
        return _between_pressures(problem, work, load), guess
    aim = aim_for(given, load, Unknown.INLET_PRESSURE)
    if isnan(given.outlet_pressure):
        shot = shoot(line, work.trace, aim, given.inlet_pressure, False)
        return answer_of(as_shot(aim, shot)), guess
    found, guess = find_inlet_pressure(line, work.trace, aim, guess)
    return answer_of(continued(line, work.trace, found)), guess


def operate(
    problem: Problem, work: Workspace, load: float, guess: Guess, out: Outcome
) -> tuple[Answer, Guess]:
    """As `settle`, with the margins that a safety factor asks for. `out` is written over.

    Those are the margins at that many times the load, so the case is solved there too.
    """
    factor, factored, dried = problem.bounds.safety_factor, NO_MARGINS, nan
    if factor != 1 and load > 0:
        answer, guess = settle(problem, work, factor * load, guess)
        if is_steady(answer.found.status):
            report_flow(problem, work.trace, answer.found, 1.0, out)
            factored = Margins(out.margin_dryout, out.margin_chf, out.margin_premature_chf, True)
        elif answer.flows > 0 and answer.found.status == Status.OUT_OF_RANGE:
            dried = 1 - answer.found.ending.quality
        elif answer.found.status == Status.CHOKED:
            report_flow(problem, work.trace, answer.found, 1.0, out)
            dried = out.margin_dryout
    answer, guess = settle(problem, work, load, guess)
    if dried < 0:
        # That load dries the wall before its flow ends, which scaling this one might not show.
        report_flow(problem, work.trace, answer.found, factor, out)
        dryout = min(dried, out.margin_dryout)
        factored = Margins(dryout, out.margin_chf, out.margin_premature_chf, False)
    return answer._replace(factored=factored), guess


def critical_flow(problem: Problem, work: Workspace) -> Answer:
    """The largest flow that passes from the case's inlet pressure, found first if not given."""
    given = problem.conditions
    aim = aim_for(given, given.load, Unknown.MASS_FLUX)
    pressure, own = given.inlet_pressure, nan
    if isnan(given.outlet_pressure):
        own = feed_of(problem.line.medium.fluid, aim.trial).mass_flux
    else:
        found = settle(problem, work, given.load, NO_GUESS)[0].found
        steady = is_steady(found.status)
        if isnan(pressure) and not steady:
            return answer_of(found)
        own = found.ending.feed.mass_flux if steady else nan
        pressure = found.value if isnan(pressure) else pressure
    aim = aim._replace(trial=aim.trial._replace(inlet_pressure=pressure), outlet_pressure=0.0)
    return answer_of(largest_flow(problem.line, work, aim))._replace(own_mass_flux=own)
