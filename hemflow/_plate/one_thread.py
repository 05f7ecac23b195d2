"""Keeps NumPy's matrix products on one thread while plates are solved.

A plate's products are small. Spread over threads they take several times as long, and far longer
on a busy machine, while a sweep already has a plate on every core.
"""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any

_LOCK, _LIMIT = threading.Lock(), ExitStack()
_plates_in_progress = 0


@cache
def _controller() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


@contextmanager
def one_thread() -> Iterator[None]:
    """The limit is the whole process's, so the first plate sets it and the last one lifts it."""
    global _plates_in_progress
    with _LOCK:
        if not _plates_in_progress:
            _LIMIT.enter_context(_controller().limit(limits=1, user_api="blas"))
        _plates_in_progress += 1
    try:
        yield
    finally:
        with _LOCK:
            _plates_in_progress -= 1
            if not _plates_in_progress:
                _LIMIT.close()
