"""Runs chunks on this machine, and gives back each task with its answers as it finishes."""

from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from hemflow._case import Case
from hemflow._cores import cores
from hemflow._studies.engine.chunk import Answers, Order, run_chunk


class Task(NamedTuple):
    name: str
    places: np.ndarray
    case: Case
    numbers: dict[str, np.ndarray]
    order: Order


Finished = Generator[tuple[Task, Answers], None, None]


def pipeline(
    tasks: Iterable[Task],
    room: Callable[[], int],
    submit: Callable[[Task], Any],
    some_done: Callable[[list[Any]], Iterable[Any]],
) -> Finished:
    """Keep `room()` tasks in flight, so that memory does not grow with the sweep."""
    waiting, running = iter(tasks), dict[Any, Task]()
    try:
        while True:
            for task in islice(waiting, max(room() - len(running), 0)):
                running[submit(task)] = task
            if not running:
                return
            for future in some_done(list(running)):
                yield running.pop(future), future.result()
    finally:
        for future in running:
            future.cancel()


def run_here(tasks: Iterable[Task]) -> Finished:
    """Compiled chunks run on a thread for each core. Python's hold its lock, so run in turn."""
    stop, in_python = np.zeros(1, np.int64), list[Task]()

    def compiled_ones() -> Iterator[Task]:
        for task in tasks:
            if task.order.compiled:
                yield task
            else:
                in_python.append(task)

    with ThreadPoolExecutor(cores()) as pool:
        try:
            yield from pipeline(
                compiled_ones(),
                lambda: 2 * cores(),
                lambda it: pool.submit(
                    run_chunk, it.case, it.numbers, len(it.places), it.order, stop
                ),
                lambda futures: wait(futures, 0.2, FIRST_COMPLETED).done,
            )
        finally:
            stop[0] = 1
    for task in in_python:
        yield task, run_chunk(task.case, task.numbers, len(task.places), task.order)
