"""Hands problems to the compiled solver, and reads back what it finds."""

from typing import Any, NamedTuple

import numpy as np

from hemflow._case.records import HeatStep, Part, Problem
from hemflow._compiled.layouts import dtype_of, element_of, fields_of, pack, unpack
from hemflow._compiled.store import Kernel
from hemflow._correlations import FAMILIES
from hemflow._march.outcome import Outcome
from hemflow._march.records import Trace
from hemflow._plate.bank import Bank, Pass
from hemflow._search.records import MOST_FLOWS, Answer, Found, Workspace

# Room for segments and steps: for any line, and for each part and each step of its heat profile.
_ROOM, _ROOM_FOR_EACH = 30_000, 40
_PLACES = {
    key: {member.function: place for place, member in enumerate(family.members.values())}
    for key, family in FAMILIES.items()
}


class Solved(NamedTuple):
    """An outcome for each point, and what the searches found at the last."""

    outcomes: np.ndarray
    answer: Answer
    flows: list[Found]


def _packed(problem: Problem, count: int, buffers: list[np.ndarray]) -> np.ndarray:
    """A problem for each point. They hold the addresses of arrays, which `buffers` keeps alive."""
    line = problem.line
    parts = np.empty((count, line.part_count), dtype_of(Part))
    for index, part in enumerate(line.parts):
        pack(part, parts[:, index])
    # The channels of a plate each have their own heat steps. Other points share one set.
    own_steps = np.ndim(line.heat_steps[0].weight) > 0
    steps = np.empty((count if own_steps else 1, line.step_count), dtype_of(HeatStep))
    if own_steps:
        for index, step in enumerate(line.heat_steps):
            pack(step, steps[:, index])
    else:
        steps[0] = list(line.heat_steps)
    table = np.frombuffer(line.medium.fluid.data)  # type: ignore[call-overload]
    buffers += [parts, steps, table]

    chosen = line.medium.closures
    places: Any = {key: _PLACES[key][getattr(chosen, key)] for key in FAMILIES}
    medium = line.medium._replace(
        fluid=line.medium.fluid._replace(data=table.ctypes.data), closures=chosen._replace(**places)
    )
    rows: Any = parts.ctypes.data + parts.strides[0] * np.arange(count)
    step_rows: Any = steps.ctypes.data + own_steps * steps.strides[0] * np.arange(count)
    addressed = line._replace(medium=medium, parts=rows, heat_steps=step_rows)
    problems = np.empty(count, dtype_of(Problem))
    pack(problem._replace(line=addressed), problems)
    return problems


def _room_in(kind: Any, size: int) -> dict[str, np.ndarray]:
    """An array for each mapping of a record. Memory that is never written to costs nothing."""
    held = {name: element_of(field) for name, field in fields_of(kind).items()}
    return {name: np.empty(size, dtype_of(it)) for name, it in held.items() if it}


def _workspace(
    problem: Problem, buffers: list[np.ndarray]
) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """A workspace, and the arrays in which its searches write."""
    room = _ROOM + _ROOM_FOR_EACH * (problem.line.part_count + problem.line.step_count)
    traced, searched = _room_in(Trace, room), _room_in(Workspace, MOST_FLOWS)
    workspace = np.empty(1, dtype_of(Workspace))
    workspace["trace"]["room"] = room
    for record, arrays in ((workspace["trace"], traced), (workspace, searched)):
        for name, array in arrays.items():
            record[name] = array.ctypes.data
    buffers += [*traced.values(), *searched.values()]
    return workspace, searched


def run_compiled(kernel: Kernel, problem: Problem, count: int, stop: Any = None) -> Solved:
    """Answer a problem whose numbers may be arrays of `count` points.

    Another thread may set `stop[0]`, an int64, to abandon them.
    """
    buffers: list[np.ndarray] = []
    problems = _packed(problem, count, buffers)
    workspace, searched = _workspace(problem, buffers)
    outcomes, last = np.empty(count, dtype_of(Outcome)), np.zeros(1, dtype_of(Answer))
    stop = np.zeros(1, np.int64) if stop is None else stop
    kernel.run_batch(count, *(it.ctypes.data for it in (problems, workspace, outcomes, last, stop)))
    answer = unpack(Answer, last[0].item())
    flows = [unpack(Found, row.item()) for row in searched["flows"][: max(answer.flows, 0)]]
    return Solved(outcomes, answer, flows)


class CompiledPasses:
    """Runs the passes of one plate, whose problem is packed only once."""

    def __init__(self, kernel: Kernel, problem: Problem) -> None:
        self._kernel, self._buffers = kernel, list[np.ndarray]()
        self._problem = _packed(problem, 1, self._buffers)
        self._workspace = _workspace(problem, self._buffers)[0]

    def __call__(self, bank: Bank, which: Pass) -> None:
        row = tuple(it.ctypes.data if isinstance(it, np.ndarray) else it for it in bank)
        banks = np.array([row], dtype_of(Bank))
        records = self._problem, self._workspace, banks
        self._kernel.run_bank(which, *(it.ctypes.data for it in records))
