"""How much memory is left, so that a study too large for it is refused before it starts."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

from hemflow._errors import InputError

# Below this many bytes, the check would cost more than it could save.
_SMALL = 50e6
# Bytes for what is loaded or started later: the compiled solver, threads, and their chunks.
_WORKING_ROOM = 500e6
_OWN_CGROUPS, _CGROUP_ROOT = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")
# By controller (version 2 names none): the file with the limit, and the statistic of what is held.
_CGROUP_FILES = {"": ("memory.max", "anon"), "memory": ("memory.limit_in_bytes", "total_rss")}


def _cgroup_rooms() -> Iterator[int]:
    """The bytes left in each Linux control group that holds this process, and in those above it."""
    try:
        memberships = [line.split(":", 2) for line in _OWN_CGROUPS.read_text().splitlines()]
    except OSError:
        return
    for _, controller, name in memberships:
        if controller not in _CGROUP_FILES:
            continue
        limit_file, held = _CGROUP_FILES[controller]
        group = PurePosixPath(name.lstrip("/"))
        for level in (group, *group.parents):
            folder = _CGROUP_ROOT / controller / level
            try:
                room = int((folder / limit_file).read_text())
            except (OSError, ValueError):  # not visible from here, or "max"
                continue
            with suppress(OSError, KeyError, ValueError):
                lines = (folder / "memory.stat").read_text().splitlines()
                room -= int(dict(map(str.split, lines))[held])
            yield room


def _rooms() -> Iterator[tuple[int, str]]:
    """The bytes left under each limit on this process, with the words that name the limit."""
    import psutil

    yield psutil.virtual_memory().available, "on this machine"
    for room in _cgroup_rooms():
        yield room, "under the memory limit of this container or job"
    if sys.platform == "linux":
        import resource

        used = psutil.Process().memory_info()
        for kind, taken, flag in (
            (resource.RLIMIT_AS, used.vms, "-v"),
            (resource.RLIMIT_DATA, used.data, "-d"),
        ):
            limit = resource.getrlimit(kind)[0]
            if limit != resource.RLIM_INFINITY:
                yield limit - taken, f"under this process's limit (ulimit {flag})"


def require_memory(count: float, bytes_each: float, things: str = "points") -> None:
    """Refuse `count` things of `bytes_each`, unless they fit in the memory that is left."""
    needed = float(count) * bytes_each
    if needed < _SMALL:
        return
    room, where = min(_rooms())
    if needed + _WORKING_ROOM > room:
        fitting = max(room - _WORKING_ROOM, _SMALL) / bytes_each
        raise InputError(
            f"{count:,.0f} {things} need about {(needed + _WORKING_ROOM) / 1e9:,.1f} GB of memory, "
            f"and {max(room, 0) / 1e9:,.1f} GB is free {where}. Take fewer than about "
            f"{float(f'{fitting:.2g}'):,.0f} at a time, or allow more memory."
        )
