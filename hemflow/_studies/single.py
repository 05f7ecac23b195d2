"""One study of one case. Its searches run on either driver, and `solve_ivp` draws its profile."""

from math import isnan

import xarray as xr

from hemflow._case import Case
from hemflow._case.case import details, has_parts, require_flow
from hemflow._case.hints import doubtful_sizes
from hemflow._case.problem import problem_of
from hemflow._case.records import Problem, Question, Study
from hemflow._case.structure import DRIVES, EXIT_QUALITY, FLOWS, has_any
from hemflow._compiled.driver import run_compiled
from hemflow._errors import InputError
from hemflow._fluids.lookup import liquid, saturation, vapor
from hemflow._march.burnout import channel_inlet
from hemflow._march.inlet import feed_of
from hemflow._march.outcome import Outcome
from hemflow._march.records import Feed
from hemflow._physics.mixture import quality_of
from hemflow._results.dataset import profile_dataset
from hemflow._results.provenance import add_notes
from hemflow._search.conclusion import conclude, is_steady, traced
from hemflow._search.records import Answer, Found, Unknown, Workspace, python_workspace
from hemflow._search.shooting import aim_for, trial_at
from hemflow._search.study import search
from hemflow._studies.drivers import chosen_kernel, marches_for
from hemflow._studies.needs import check_suits


def _in_python(problem: Problem, work: Workspace) -> tuple[Answer, list[Found]]:
    answer = search(problem, work, Outcome())
    found = answer.found
    if found.trial.inlet_pressure != found.ending.feed.pressure:  # the last step took no march
        answer = answer._replace(found=found._replace(traced=False))
    return answer, [work.flows[index] for index in range(answer.flows)]


def searched(
    case: Case, problem: Problem, work: Workspace | None = None
) -> tuple[Answer, list[Found]]:
    """What a problem's searches find, and every flow between its pressures if it has two."""
    marches = marches_for(case, problem.question.study)
    both = not isnan(problem.conditions.inlet_pressure + problem.conditions.outlet_pressure)
    kernel = chosen_kernel("auto", marches, [case]) if marches > 1 or both else None
    if kernel is None:
        return _in_python(problem, work or python_workspace())
    _, answer, flows = run_compiled(kernel, problem, 1)
    return answer._replace(found=answer.found._replace(traced=False)), flows


def drawn(
    case: Case, problem: Problem, answer: Answer, work: Workspace | None = None
) -> xr.Dataset:
    """The result of an answer, with no warning issued."""
    trace, out = (work or python_workspace()).trace, Outcome()
    found = traced(problem.line, trace, answer.found)
    conclude(problem, trace, answer._replace(found=found), out)
    result = profile_dataset(case, problem, trace, found.ending.segments, out)
    lines = [*doubtful_sizes(details(case).values), *result.attrs["range_warnings"].splitlines()]
    result.attrs["range_warnings"] = "\n".join(lines)
    return add_notes(result, _exit_quality_notes(case, problem.question.study, found.ending.feed))


def _no_such_quality(case: Case) -> str:
    sought = "inlet state" if has_any(details(case).values, FLOWS) else "flow"
    return (
        f"No {sought} gives {EXIT_QUALITY} = {case.flow.exit_quality:g} at this load. The flow may "
        "choke first, or the heat may be too little or too much to lead from the inlet to that."
    )


def _exit_quality_notes(case: Case, study: Study, feed: Feed) -> list[str]:
    """What an exit quality was taken to stand for."""
    if case.flow.exit_quality is None:
        return []
    if isnan(feed.mass_flux + feed.quality):
        return [_no_such_quality(case)]
    if has_any(details(case).values, FLOWS):
        found = f"an inlet quality of {feed.quality:.4g}"
    elif study == Study.CRITICAL_FLOW:
        return []
    else:
        found = f"a mass flux of {feed.mass_flux:.4g} kg/m²s"
    held = "" if study == Study.SOLVE else ", which this study holds"
    return [f"At the case's own load, {EXIT_QUALITY} takes {found}{held}."]


def without_exit_quality(case: Case) -> Case:
    """The case with the flow, or the inlet state, that its exit quality stands for."""
    if case.flow.exit_quality is None:
        return case
    found = searched(case, problem_of(case))[0].found
    if not is_steady(found.status):
        raise InputError(f"{_no_such_quality(case)} Give a flow and an inlet state in its place.")
    feed = found.ending.feed
    if not has_any(details(case).values, FLOWS):
        return case.replace({"flow.mass_flux": feed.mass_flux})
    if 0 <= feed.quality <= 1:
        return case.replace({"flow.inlet_quality": feed.quality})
    return case.replace({"flow.inlet_temperature": feed.temperature})


def channel_alone(case: Case) -> tuple[Case, list[str]]:
    """The channel of a line by itself, under the conditions that the line gives it; and a note."""
    if not has_parts(case):
        return case, []
    problem, work = problem_of(case), python_workspace()
    found = traced(problem.line, work.trace, searched(case, problem, work)[0].found)
    if not is_steady(found.status):
        raise InputError("No steady flow passes this line. Solve the case to see why.")
    line, ports, feed = problem.line, work.trace.ports, found.ending.feed
    enthalpy = channel_inlet(line, work.trace, found.ending)[0]
    first = line.channel.first_part
    pressure = ports[first - 1].exit_pressure if case.plenums else ports[first].entry_pressure
    sat = saturation(line.medium.fluid, pressure)
    x = quality_of(sat, enthalpy)
    flow = {"mass_flux": feed.mass_flux, "inlet_pressure": pressure, "inlet_quality": x}
    if not 0 <= x <= 1:
        phase = (liquid if x < 0 else vapor)(line.medium.fluid, sat, x)
        flow = {
            "mass_flux": feed.mass_flux,
            "inlet_pressure": pressure,
            "inlet_temperature": phase.temperature,
        }
    note = (
        "This is of the channel alone, at the flow and the inlet state that the whole line gives "
        "it."
    )
    return case.replace({"upstream": None, "downstream": None, "flow": flow}), [note]


def own_load(case: Case) -> float:
    """The channel's mean wall flux. One that follows from a temperature takes a solve to know."""
    if not has_any(details(case).values, DRIVES):
        return float(details(case).layout["wall_flux"])
    return float(profile_for(case, Question())["wall_flux"].fillna(0.0))


def profile_for(case: Case, question: Question) -> xr.Dataset:
    """Ask a question of a case, with no warning issued."""
    check_suits(case, question.study)
    if case.chip:
        from hemflow._studies.plate import plate_result  # which a channel need not wait for

        return plate_result(case, question)
    problem, work = problem_of(case, question), python_workspace()
    answer = searched(case, problem, work)[0]
    found = traced(problem.line, work.trace, answer.found)
    if found.status == answer.found.status:
        return drawn(case, problem, answer._replace(found=found), work)
    # So near a limit that the drivers' rounding differs, the search is made again in Python.
    return drawn(case, problem, _in_python(problem, work)[0], work)


def own_feed(case: Case) -> Feed:
    """The flow at the case's inlet, taken at the outlet pressure if only that is given.

    A temperature that would be vapor there may yet be liquid at the inlet, so that case is solved.
    """
    require_flow(case)
    case = without_exit_quality(case)
    problem = problem_of(case)
    given, fluid = problem.conditions, problem.line.medium.fluid
    aim = aim_for(given, given.load, Unknown.INLET_PRESSURE)
    if not isnan(given.inlet_pressure):
        return feed_of(fluid, aim.trial)
    feed = feed_of(fluid, trial_at(aim, given.outlet_pressure))
    if feed.quality <= 0 or isnan(given.inlet.temperature):
        return feed
    found = searched(case, problem)[0].found
    return feed if isnan(found.value) else found.ending.feed
