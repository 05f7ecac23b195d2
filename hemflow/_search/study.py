"""The one way into the solver, for either driver."""

from math import isnan

from hemflow._case.records import Problem, Study
from hemflow._march.outcome import Outcome
from hemflow._march.records import Status
from hemflow._search.conclusion import conclude
from hemflow._search.exit_quality import conditions_for_exit_quality
from hemflow._search.load import max_heat_flux
from hemflow._search.operation import answer_of, critical_flow, operate
from hemflow._search.records import NO_GUESS, Answer, Unknown, Workspace
from hemflow._search.shooting import aim_for, no_flow


def search(problem: Problem, work: Workspace, out: Outcome) -> Answer:
    """Run the searches that the problem's question needs. `out` is written over."""
    if not isnan(problem.conditions.exit_quality):
        conditions = conditions_for_exit_quality(problem, work)
        if not isnan(conditions.exit_quality):
            aim = aim_for(conditions, conditions.load, Unknown.INLET_PRESSURE)
            return answer_of(no_flow(aim, Status.NO_SOLUTION))
        problem = problem._replace(conditions=conditions)
    if problem.question.study == Study.MAX_HEAT_FLUX:
        return max_heat_flux(problem, work, out)
    if problem.question.study == Study.CRITICAL_FLOW:
        return critical_flow(problem, work)
    return operate(problem, work, problem.conditions.load, NO_GUESS, out)[0]


def run_study(problem: Problem, work: Workspace, out: Outcome) -> Answer:
    """Answer the problem's question, with the results in `out`."""
    answer = search(problem, work, out)
    conclude(problem, work.trace, answer, out)
    return answer
