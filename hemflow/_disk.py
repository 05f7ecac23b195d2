"""Where caches live, and how a file is replaced without ever being half written."""

import os
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    """The folder for property tables and compiled code. It may not exist, or be writable."""
    return Path(os.environ.get("HEMFLOW_CACHE") or platformdirs.user_cache_dir("hemflow"))


def _scratch_beside(path: Path) -> Path:
    return path.with_name(f".{os.urandom(16).hex()}{path.suffix}")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path with the same suffix, which replaces `path` if the block succeeds."""
    path = path.resolve()
    scratch = _scratch_beside(path)
    try:
        yield scratch
        if path.is_file():
            shutil.copymode(path, scratch)
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def try_writing(path: Path) -> None:
    """Raise the `OSError` that `replacing(path)` would meet, and leave `path` as it is.

    Permissions alone do not tell of a full disk, a name that is too long or a broken link, so this
    writes a small file beside the path.
    """
    with suppress(FileNotFoundError):
        if not stat.S_ISREG(path.stat().st_mode):
            raise OSError("it is a folder or a device, not a file")
        if not os.access(path, os.W_OK):
            raise OSError("it is read-only")
    scratch = _scratch_beside(path.resolve())
    try:
        scratch.write_bytes(b"\n")
    finally:
        with suppress(OSError):
            scratch.unlink()
