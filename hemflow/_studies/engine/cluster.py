"""Runs chunks on a Dask cluster, whose workers must all have this very edition of hemflow."""

import sys
from collections.abc import Iterable
from concurrent.futures import CancelledError
from math import inf
from time import monotonic, sleep
from typing import Any

from hemflow._case import Case
from hemflow._errors import InputError, shown
from hemflow._source import edition
from hemflow._studies.engine.chunk import Answers, run_chunk
from hemflow._studies.engine.workers import Finished, Task, pipeline

# Seconds between looks at the running chunks, and between looks at the list of workers.
_CHUNK_POLL, _WORKER_POLL = 0.02, 2.0


def _require_edition(ours: str, theirs: object) -> None:
    if theirs != ours:
        raise InputError(
            f"A worker runs another version of hemflow or CoolProp: it has {theirs}, and this "
            f"process has {ours}. Install the same versions on all, and restart the workers."
        )


def _same(case: Case) -> Case:
    return case


def _run_on_worker(case: Case, clients_edition: str, *chunk: Any) -> Answers:
    # A worker may join and take a chunk before the client has looked at it.
    _require_edition(clients_edition, edition())
    return run_chunk(case, *chunk)


class _Cluster:
    """Sends chunks to a client's workers, and keeps watch on which workers there are."""

    def __init__(self, client: Any) -> None:
        self.client = client
        self.sent_cases: dict[int, Any] = {}
        self.threads_by_worker: dict[str, int] | None = None
        self.last_look = -inf

    def look_at_workers(self) -> None:
        """Check those that have joined since the last look, and say so if none are left."""

        # A nested function is sent whole, so it runs even where hemflow is old or missing.
        def workers_edition() -> str:
            try:
                from hemflow._source import edition

                return edition()
            except ImportError:
                return "an older hemflow or none"

        before, now = self.threads_by_worker, self.client.nthreads()
        if joined := [worker for worker in now if worker not in (before or ())]:
            replies = self.client.run(workers_edition, workers=joined, on_error="ignore")
            for theirs in replies.values():
                _require_edition(edition(), theirs)
        if not now and before != {}:
            print(
                "hemflow: the Dask cluster has no workers, so the sweep is waiting. Start a "
                "worker, or stop with Ctrl-C.",
                file=sys.stderr,
            )
        self.threads_by_worker, self.last_look = now, monotonic()

    def room(self) -> int:
        return max(4 * sum((self.threads_by_worker or {}).values()), 16)

    def submit(self, task: Task) -> Any:
        # As a task, the case is sent once, and Dask restores it if its worker dies.
        if id(task.case) not in self.sent_cases:
            self.sent_cases[id(task.case)] = self.client.submit(_same, task.case, pure=False)
        case, chunk = self.sent_cases[id(task.case)], (task.numbers, len(task.places), task.order)
        return self.client.submit(_run_on_worker, case, edition(), *chunk, pure=False)

    def some_done(self, futures: list[Any]) -> list[Any]:
        # `distributed.wait` would not do: it works only with the default client.
        done = [future for future in futures if future.done()]
        failed = any(future.status == "error" for future in done)
        if failed or monotonic() - self.last_look > _WORKER_POLL:
            self.look_at_workers()
        if not done:
            sleep(_CHUNK_POLL)
        return done


def run_on_cluster(tasks: Iterable[Task], client: Any) -> Finished:
    """Dask runs a chunk again if its worker dies. With no workers, this waits for one."""
    if not all(hasattr(client, name) for name in ("submit", "nthreads")):
        raise InputError(f"client = {shown(client)}: expected a dask.distributed.Client.")
    if client.asynchronous or client.status != "running":
        raise InputError("The Dask client is closed or asynchronous. Give an open, blocking one.")
    from distributed import KilledWorker

    cluster = _Cluster(client)
    try:
        cluster.look_at_workers()
        yield from pipeline(tasks, cluster.room, cluster.submit, cluster.some_done)
    except (OSError, CancelledError, KilledWorker) as error:
        raise InputError(
            f"The Dask cluster failed during the sweep ({type(error).__name__}). See its logs, "
            "and run the sweep again."
        ) from error
