"""The `hemflow` command. Nothing slow is imported until a command needs it."""

import atexit
import gc
import io
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from hemflow._errors import InputError, RangeWarning

BAD_INPUT, INTERRUPTED = 2, 130


@contextmanager
def _collecting_rarely() -> Iterator[None]:
    """Spare the garbage collector from searching the libraries' objects, which all live on.

    It would do so many times as they are imported, and again at exit.
    """
    usual = gc.get_threshold()
    gc.set_threshold(2_000_000)
    atexit.register(gc.freeze)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


@contextmanager
def _one_thread_for_matrices() -> Iterator[None]:
    """NumPy and SciPy would each start a thread on every core, and no study has a use for them."""
    name = "OPENBLAS_NUM_THREADS"
    is_ours = name not in os.environ
    os.environ.setdefault(name, "1")
    try:
        yield
    finally:
        if is_ours:
            del os.environ[name]


def _run(arguments: Sequence[str] | None) -> int:
    from cyclopts import CycloptsError

    from hemflow._cli.commands import app

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RangeWarning)  # the summary lists them
        try:
            app(arguments, exit_on_error=False, result_action="return_none")
        except CycloptsError:
            return BAD_INPUT
    print(end="", flush=True)  # so that a failure to print is met here, and not at exit
    return 0


def _stop(message: str, code: int = BAD_INPUT) -> int:
    print(f"hemflow: {message}".rstrip(), file=sys.stderr)
    return code


def _drop_unprinted_output() -> None:
    """Otherwise Python tries to print it again at exit, and complains."""
    try:
        print(end="", flush=True)
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def main(arguments: Sequence[str] | None = None) -> int:
    """Gives the exit code: 0 for any answer, 2 for bad input or output, and 130 after Ctrl-C."""
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe may have no µ or ², which is no reason to lose the answer.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        with _collecting_rarely(), _one_thread_for_matrices():
            return _run(arguments)
    except InputError as error:
        return _stop(str(error))
    except KeyboardInterrupt as advice:
        return _stop(f"interrupted. {advice}", INTERRUPTED)
    except MemoryError:
        return _stop("memory ran out. Take fewer points, or allow more memory.")
    except BrokenPipeError:  # the reader, such as `head`, has all that it wants
        _drop_unprinted_output()
        return 0
    except OSError as error:
        _drop_unprinted_output()
        return _stop(
            f"{error.filename or 'reading or printing'} failed: {error.strerror or error}."
        )
