"""Plans the chunks, chooses the driver, and gathers the answers."""

import os
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from hemflow._case import Case
from hemflow._case.case import check_keys, details, drafted, has_own_function, has_two_pressures
from hemflow._case.chip_keys import files_digest
from hemflow._case.grid import number_of
from hemflow._case.records import Question, Study
from hemflow._errors import InputError
from hemflow._march.records import Status
from hemflow._memory import require_memory
from hemflow._results.provenance import as_json
from hemflow._results.ranges import sentences
from hemflow._results.variables import decoded, scalar_names
from hemflow._source import edition
from hemflow._studies.drivers import chosen_kernel, marches_for, would_compile
from hemflow._studies.engine.checkpoint import Checkpoint
from hemflow._studies.engine.chunk import Answers, Order, invalid_block
from hemflow._studies.engine.cluster import run_on_cluster
from hemflow._studies.engine.points import Group, Points
from hemflow._studies.engine.progress import progress_of
from hemflow._studies.engine.workers import Task, run_here
from hemflow._studies.needs import check_suits

_MARCHES_IN_A_CHUNK = 16_384
# Bytes for a point's status and limit as text, and for all the results of a typical point.
_TEXT_BYTES, POINT_BYTES = 140, 450


@dataclass(frozen=True)
class Settings:
    """How a set of points is run, which changes none of its results."""

    driver: str = "auto"
    client: Any = None
    checkpoint: str | os.PathLike[str] | None = None
    progress: bool = True
    # How many sets of this size the caller will run, which counts towards compiling.
    rounds: int = 1


class Results(NamedTuple):
    """Arrays in the shape of the points, by name."""

    values: dict[str, np.ndarray]
    notes: list[str]
    warnings: list[str]


def _templates(
    case: Case, points: Points, study: Study
) -> tuple[list[tuple[Group, Case | None]], list[str]]:
    """Each group's case, or None if its keys clash; and why they clash."""
    numbers = {
        key: number.example for key in points.numeric if key != "z" and (number := number_of(key))
    }
    found: list[tuple[Group, Case | None]] = []
    errors = []
    for group in points.groups():
        template = drafted(case, {**group.choices, **numbers})
        try:
            check_keys(template, heated=study == Study.MAX_HEAT_FLUX)
            check_suits(template, study)
            found.append((group, template))
        except InputError as error:
            found.append((group, None))
            errors.append(error)
    if len(errors) == len(found):
        raise errors[0]
    return found, [f"Some points are invalid. {error}" for error in errors]


def why_invalid(case: Case, points: Points, place: int) -> str:
    changes = {key: value for key, value in points.at(place).items() if key != "z"}
    if empty := [key for key, value in changes.items() if value != value]:
        return f"{', '.join(empty)} is empty."
    try:
        case.replace(
            {key: float(it) if key in points.numeric else it for key, it in changes.items()}
        )
    except InputError as error:
        return str(error)
    if case.chip:
        return "The plate cannot be solved there; hf.solve of that point says why."
    return "The fluid lacks a property that this study needs."


def _checkpoint(
    settings: Settings, cases: list[Case], points: Points, order: Order
) -> Checkpoint | None:
    if settings.checkpoint is None:
        return None
    if any(map(has_own_function, cases)):
        raise InputError(
            "A checkpoint cannot tell whether your own closure has changed since it was written. "
            "Run this sweep without one."
        )
    facts = (
        [(details(case).values, details(case).fluid._digest) for case in cases],
        *(files_digest(case.chip) for case in cases if case.chip),
        order.question,
        order.names,
    )
    return Checkpoint(settings.checkpoint, as_json([facts, points.digest(), edition()]))


def run_points(
    case: Case,
    points: Points,
    question: Question,
    settings: Settings = Settings(),
    names: Sequence[str] | None = None,
) -> Results:
    """Ask one question at every point. `names` are fields of `Outcome`; by default the study's."""
    groups, notes = _templates(case, points, question.study)
    cases = [template for _, template in groups if template]
    names = (
        *(names or scalar_names(question.study, has_two_pressures(cases[0]), bool(case.chip))),
        "extrapolated",
    )
    require_memory(points.size, 8 * len(names) + _TEXT_BYTES)
    marches, client = marches_for(cases[0], question.study), settings.client
    work = marches * points.size * settings.rounds
    if client is not None:  # each worker compiles for itself
        compiled = would_compile(settings.driver, work)
    else:  # on this thread, where Ctrl-C can reach the compiler
        compiled = chosen_kernel(settings.driver, work, cases) is not None
    order = Order(question, names, compiled)
    # The size depends on neither the driver nor the machine, so any of them can resume a sweep.
    size = max(min(_MARCHES_IN_A_CHUNK // marches, points.size // 32), 256 // marches, 1)
    checkpoint = _checkpoint(settings, cases, points, order)
    table, left = np.empty((len(names), points.size)), set[tuple[str, str]]()

    def gather(places: np.ndarray, answers: Answers) -> None:
        in_a_run = places[-1] - places[0] == len(places) - 1
        table[:, slice(places[0], places[-1] + 1) if in_a_run else places] = answers.block
        left.update(answers.excursions)
        advance(len(places))

    def tasks() -> Iterator[Task]:
        for number, (group, template) in enumerate(groups):
            for start in range(0, group.size, size):
                places, numbers = group.take(np.arange(start, min(start + size, group.size)))
                name = f"{number}-{start}"
                if template is None:
                    gather(places, Answers(invalid_block(names, len(places)), []))
                elif checkpoint and (saved := checkpoint.load(name)):
                    gather(places, saved)
                else:
                    compiled = order.compiled and not has_own_function(template)
                    yield Task(name, places, template, numbers, order._replace(compiled=compiled))

    with progress_of(points.size, settings.progress) as advance:
        finished = run_here(tasks()) if client is None else run_on_cluster(tasks(), client)
        with closing(finished):
            for task, answers in finished:
                if checkpoint:
                    checkpoint.save(task.name, answers)
                gather(task.places, answers)
    values = {
        name: decoded(name, row).reshape(points.shape)
        for name, row in zip(names, table, strict=True)
    }
    invalid = np.flatnonzero(table[names.index("status")] == Status.INVALID)
    if invalid.size and not notes:
        notes = [f"Some points are invalid. {why_invalid(case, points, int(invalid[0]))}"]
    return Results(values, notes, sentences(sorted(left)))
