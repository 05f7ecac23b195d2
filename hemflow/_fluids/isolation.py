"""CoolProp in a process of its own, where no setting of the user's can reach it.

CoolProp's reference states, fluids, mixing rules and configuration are global to a process, and
most cannot be read back or undone. So whatever needs CoolProp is sent to a helper process, which
starts at the first such call and ends with this one.
"""

import atexit
import contextlib
import os
import pickle
import subprocess
import sys
import threading
import traceback
import warnings
from collections.abc import Callable
from typing import Any, TypeVar

from hemflow._errors import InputError

Result = TypeVar("Result")

# Ctrl-C is for the main process to answer. It then stops the helper.
_PROGRAM = (
    "import sys; sys.path[:] = sys.argv[1:]; "
    "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN); "
    f"from {__name__} import serve; serve()"
)
_READY = b"hemflow is ready\n"


class _Helper:
    """The helper process, which answers one call at a time."""

    def __init__(self) -> None:
        self.forget()

    def forget(self) -> None:
        """Begin with no process. After a fork, the one that was running belongs to the parent."""
        self._lock = threading.Lock()
        self._process: Any = None
        self.cannot_start = False

    def call(self, function: Callable[..., Result], arguments: tuple[Any, ...]) -> Result:
        request = pickle.dumps((function, arguments))
        with self._lock:
            try:
                reply = self._exchange(request)
            except (EOFError, OSError, pickle.UnpicklingError):
                reply = self._exchange(request)  # once more, in case it was killed while idle
        if reply is None:
            warnings.warn(
                f"hemflow could not start Python ({sys.executable!r}) to run CoolProp by itself. "
                "It uses this process's CoolProp, with any settings that you gave it, and keeps no "
                "tables on disk. Set sys.executable to a Python that has hemflow.",
                RuntimeWarning,
                stacklevel=1,
            )
            return function(*arguments)
        result, error = reply
        if error is not None:
            raise error
        return result

    def stop(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            with contextlib.suppress(OSError), process:
                process.kill()

    def _exchange(self, request: bytes) -> tuple[Any, Exception | None] | None:
        """A call's result and error, or None if there can be no helper."""
        try:
            if self._process is None and (self.cannot_start or not self._start()):
                self.cannot_start = True
                self.stop()
                return None
            self._process.stdin.write(request)
            self._process.stdin.flush()
            return pickle.load(self._process.stdout)
        except BaseException:
            self.stop()  # or its late reply would be taken for that of the next call
            raise

    def _start(self) -> bool:
        # In a frozen application, sys.executable is the application itself.
        if not sys.executable or getattr(sys, "frozen", False):
            return False
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-c", _PROGRAM, *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                # CoolProp takes configuration from the environment too.
                env={k: v for k, v in os.environ.items() if not k.upper().startswith("COOLPROP")},
            )
        except OSError:
            return False
        return any(line.endswith(_READY) for line in self._process.stdout)


_helper = _Helper()
atexit.register(_helper.stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_helper.forget)


def isolated(function: Callable[..., Result], *arguments: Any) -> Result:
    """Call a module's function in the helper process, and return or raise what it does."""
    return _helper.call(function, arguments)


def isolation_holds() -> bool:
    """False once a call has had to be made in this process, for want of a helper."""
    return not _helper.cannot_start


def serve() -> None:
    """The helper's whole life: answer calls until the main process closes the pipe."""
    requests, replies = os.fdopen(0, "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what CoolProp prints must not get among the replies
    replies.write(_READY)
    replies.flush()
    while requests.peek(1):
        reply: tuple[Any, Exception | None]
        try:
            function, arguments = pickle.load(requests)
            reply = function(*arguments), None
        except Exception as error:
            if not isinstance(error, InputError):
                error.add_note(f"In the process that runs CoolProp:\n{traceback.format_exc()}")
            reply = None, error
        replies.write(pickle.dumps(reply))
        replies.flush()
