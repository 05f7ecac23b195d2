"""One chunk of points that differ only in numbers, on either driver."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from hemflow._case import Case
from hemflow._case.case import details, lay_out_with
from hemflow._case.checks import MarkingChecks
from hemflow._case.chip_keys import files_digest
from hemflow._case.grid import number_of
from hemflow._case.problem import at_points, problem_from
from hemflow._case.records import Limit, Question
from hemflow._compiled import store
from hemflow._compiled.driver import run_compiled
from hemflow._errors import InputError
from hemflow._march.records import Status
from hemflow._plate.one_thread import one_thread
from hemflow._results.plate import plate_excursions, plate_scalars
from hemflow._results.ranges import excursions
from hemflow._studies.in_python import run_in_python
from hemflow._studies.plate import operation_for, plate_of


class Order(NamedTuple):
    """What is to be done at every point."""

    question: Question
    names: tuple[str, ...]
    compiled: bool


class Answers(NamedTuple):
    """A row for each name and a column for each point; and the ranges that were left."""

    block: np.ndarray
    excursions: list[tuple[str, str]]


def invalid_block(names: tuple[str, ...], count: int) -> np.ndarray:
    fill = {"status": Status.INVALID, "limit": Limit.NONE}
    return np.repeat([[float(fill.get(name, np.nan))] for name in names], count, axis=1)


@one_thread()
def _run_plates(case: Case, numbers: Mapping[str, np.ndarray], count: int, order: Order) -> Answers:
    """Plates are laid out and solved one at a time."""
    assert case.chip
    # A worker that lacks a file must say so, and not call its points invalid.
    files_digest(case.chip)
    block, left = invalid_block(order.names, count), list[tuple[str, str]]()
    kernel = store.kernel() if order.compiled else None
    for index in range(count):
        try:
            point = case.replace({key: float(column[index]) for key, column in numbers.items()})
            plate = plate_of(point, kernel)
            operation = operation_for(point, plate, order.question)
        except InputError:
            continue
        found = plate_excursions(point, plate.problem, operation, with_values=False)
        scalars = plate_scalars(operation) | {"extrapolated": bool(found)}
        block[:, index] = [scalars[name] for name in order.names]
        left += [(item.subject, item.detail) for item in found]
    return Answers(block, left)


def run_chunk(
    case: Case, numbers: Mapping[str, np.ndarray], count: int, order: Order, stop: Any = None
) -> Answers:
    """Run `case` with `numbers` in place of its own. Setting `stop[0]` abandons the chunk."""
    if case.chip:
        return _run_plates(case, numbers, count, order)
    values, checks = {**details(case).values, **numbers}, MarkingChecks()
    with np.errstate(all="ignore"):
        for key, column in numbers.items():
            if key != "z" and (number := number_of(key)):
                checks.require(number.allows(column), str)
        problem = problem_from(case, values, lay_out_with(case, values, checks), order.question)
    valid = np.broadcast_to(checks.valid, count)
    block = invalid_block(order.names, count)
    if not valid.any():
        return Answers(block, [])
    where = slice(None) if valid.all() else valid
    problem, count = at_points(problem, where), int(valid.sum())
    kernel = store.kernel() if order.compiled else None
    outs: Any = (
        run_compiled(kernel, problem, count, stop).outcomes
        if kernel
        else run_in_python(problem, count)
    )

    with np.errstate(all="ignore"):
        found = list(excursions(case, problem, outs))
    extrapolated = np.zeros(len(outs), bool)
    for excursion in found:
        extrapolated |= excursion.where
    for row, name in zip(block, order.names, strict=True):
        row[where] = extrapolated if name == "extrapolated" else outs[name]
    return Answers(block, [(item.subject, item.detail) for item in found])
