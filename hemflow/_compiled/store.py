"""The compiled solver, kept in memory and on disk.

A file is named for the solver's source and for the kind of processor, so an edited correlation is
never left stale, and unlike machines can share a folder. It starts with a checksum, since running a
damaged copy could crash.
"""

import hashlib
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from hemflow._disk import cache_folder, replacing
from hemflow._source import source_digest


class Kernel(NamedTuple):
    """The functions of `batch`, as machine code."""

    run_batch: Callable[..., None]
    run_bank: Callable[..., None]


# Taken on import, so that it is of the code which this process runs, whatever is edited later.
SOURCE = source_digest(
    *(f"{room}/*.py" for room in ("_correlations", "_physics", "_march", "_search", "_compiled")),
    *("_plate/bank.py", "_plate/*_pass.py", "_plate/passes.py"),
    *("_case/records.py", "_fluids/lookup.py", "_clamp.py", "_roots.py"),
)[:20]
_CHECKSUM_SIZE = hashlib.sha256().digest_size
# Code that no install has used for this many seconds is deleted.
_LIFETIME = 30 * 24 * 3600
_LOCK = threading.Lock()
# Empty until it has been tried; then the kernel, or None if there can be none.
_tried: list[Kernel | None] = []


def _folder() -> Path:
    return cache_folder() / "solver"


def _path() -> Path:
    from hemflow._compiled.machine import description

    return _folder() / f"{SOURCE}-{hashlib.sha256(description().encode()).hexdigest()[:12]}.code"


def _checksum(code: bytes) -> bytes:
    return hashlib.sha256(_path().name.encode() + code).digest()


def _read() -> bytes | None:
    """The code on disk if it is sound, which is then marked as used."""
    try:
        # Only a folder that has code for this source is worth the import of LLVM.
        content = _path().read_bytes() if any(_folder().glob(f"{SOURCE}-*")) else b""
    except (OSError, ImportError):
        return None
    code = content[_CHECKSUM_SIZE:]
    if not code or content[:_CHECKSUM_SIZE] != _checksum(code):
        return None
    with suppress(OSError):
        os.utime(_path())
    return code


def _write(code: bytes) -> None:
    with suppress(OSError):
        _folder().mkdir(parents=True, exist_ok=True)
        with replacing(_path()) as scratch:
            scratch.write_bytes(_checksum(code) + code)
        for path in list(_folder().glob("*.code")):
            status = path.stat()
            if time.time() - max(status.st_mtime, status.st_atime) > _LIFETIME:
                path.unlink()


def _build() -> bytes:
    print(
        "hemflow: compiling the solver; this is done once, and takes about a minute.",
        file=sys.stderr,
    )
    settings = {name: it for name, it in os.environ.items() if not name.startswith("NUMBA_")}
    # This very copy of hemflow is compiled. Its functions are optimised only once they are linked.
    places = [str(Path(__file__).parents[2]), *filter(None, sys.path)]
    settings |= {"PYTHONPATH": os.pathsep.join(places), "NUMBA_OPT": "1"}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "solver.o")
        command = [sys.executable, "-m", "hemflow._compiled.link", str(path), SOURCE]
        done = subprocess.run(command, cwd=folder, env=settings, capture_output=True, check=False)
        if done.returncode:
            said = done.stderr.decode(errors="replace").strip().splitlines()
            raise RuntimeError(said[-1] if said else f"exit code {done.returncode}")
        return path.read_bytes()


def _is_disabled() -> bool:
    return os.environ.get("NUMBA_DISABLE_JIT", "0").strip() not in ("", "0")


def _obtained(code: bytes | None) -> Kernel | None:
    try:
        if _is_disabled():
            raise RuntimeError("NUMBA_DISABLE_JIT is set")
        from hemflow._compiled.machine import load

        if code is None:
            code = _build()
            _write(code)
        return Kernel(*load(code))
    except Exception as error:  # whatever has gone wrong, Python can still give the answer
        notice = f"the solver cannot be compiled ({error}), so this runs in Python, which is slower"
        print(f"hemflow: {notice}.", file=sys.stderr)
        return None


def kernel(*, may_compile: bool = True) -> Kernel | None:
    """The compiled solver. None if it is not at hand and may not, or cannot, be made."""
    with _LOCK:
        if not _tried:
            code = None if _is_disabled() else _read()
            if code is None and not may_compile:
                return None
            _tried.append(_obtained(code))
        return _tried[0]


def is_loaded() -> bool:
    return any(_tried)
