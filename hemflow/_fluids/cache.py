"""Tables on disk, so that a later process need not wait for CoolProp.

A file is a SHA-256 checksum, a line of JSON, and float64 numbers. One that is damaged is built
again, and a folder that cannot be written is done without. Each edition, which is a version of
CoolProp and of this code, has a folder of its own, so several installs can share the cache.
"""

import contextlib
import functools
import hashlib
import importlib.util
import json
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from hemflow._disk import cache_folder, replacing

_CHECKSUM_SIZE = hashlib.sha256().digest_size

# A table that no install has used for this many seconds is deleted.
_LIFETIME = 90 * 24 * 3600

# What is kept of a fluid: facts as JSON holds them, and numbers.
Entry = tuple[Any, bytes]


def cached(label: str, build: Callable[..., Entry], *arguments: Any) -> Entry:
    """What `build(*arguments)` gives: from disk if it is there, or else from a clean CoolProp."""
    path = cache_folder() / "fluids" / _edition() / f"{label}.table"
    body = _read(path)
    if body is None:
        from hemflow._fluids.isolation import isolated, isolation_holds

        facts, numbers = isolated(build, *arguments)
        body = json.dumps(facts).encode() + b"\n" + numbers
        if isolation_holds():
            _write(path, body)
            _delete_unused(path.parents[1])
    line, _, numbers = body.partition(b"\n")
    return json.loads(line), numbers


@functools.cache
def coolprop_version() -> str:
    """The installed version, found if possible without importlib.metadata, which is slow."""
    spec = importlib.util.find_spec("CoolProp")
    if spec and spec.origin:
        records = list(Path(spec.origin).parents[1].glob("[Cc]ool[Pp]rop-*.dist-info"))
        if len(records) == 1:
            return records[0].stem.partition("-")[2]
    from importlib.metadata import version

    return version("CoolProp")


@functools.cache
def _edition(sources: Path = Path(__file__).parent) -> str:
    """Names everything that a table's content depends on. Line endings make no difference."""
    digest = hashlib.sha256(sys.byteorder.encode())
    for source in sorted(sources.glob("*.py")) or sorted(sources.glob("*.pyc")):
        digest.update(source.read_bytes().replace(b"\r\n", b"\n"))
    return f"coolprop-{coolprop_version()}-{digest.hexdigest()[:16]}"


def _read(path: Path) -> bytes | None:
    """The body of a sound file, which is then marked as used."""
    try:
        content = path.read_bytes()
    except OSError:
        return None
    body = content[_CHECKSUM_SIZE:]
    if content[:_CHECKSUM_SIZE] != _checksum(path, body):
        return None
    with contextlib.suppress(OSError):
        os.utime(path)
    return body


def _write(path: Path, body: bytes) -> None:
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as scratch:
            scratch.write_bytes(_checksum(path, body) + body)


def _checksum(path: Path, body: bytes) -> bytes:
    # With the label in it, one fluid's file under another's name counts as damaged.
    return hashlib.sha256(path.stem.encode() + body).digest()


def _delete_unused(folder: Path) -> None:
    """Delete the tables of any edition that have outlived `_LIFETIME`, and nothing else."""
    for path in list(folder.glob("coolprop-*/*.table")):
        with contextlib.suppress(OSError):
            # A user who may not write to a table leaves only its time of access.
            status = path.stat()
            if time.time() - max(status.st_mtime, status.st_atime) > _LIFETIME:
                path.unlink()
                path.parent.rmdir()  # which fails unless that was its last file
