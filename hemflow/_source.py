"""Digests of hemflow's own files, which tell whether two copies of it run the same code."""

import hashlib
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent
_CODE_AND_DATA = ("**/*.py", "**/*.csv", "**/*.json", "**/*.toml")
# A wheel carries the examples here and a checkout does not, yet the two run the same code.
_EXAMPLES = "_cli/cases/"


def source_files(*patterns: str) -> list[str]:
    """The package's files that match any of the glob patterns, as sorted relative paths."""
    paths = {path for pattern in patterns for path in _PACKAGE.glob(pattern)}
    # Editors leave hidden lock files, such as ".#march.py", beside the ones that are open.
    names = (path.relative_to(_PACKAGE).as_posix() for path in paths if path.name[0] != ".")
    return sorted(name for name in names if not name.startswith(_EXAMPLES))


@cache
def source_digest(*patterns: str) -> str:
    """A digest of the names and contents of the files that match, such as "_fluids/*.py".

    It does not depend on where the package is installed, on dates, or on line endings. The files
    are read at the first call, so a later edit does not change the digest in this process.
    """
    digest = hashlib.sha256()
    for name in source_files(*patterns):
        content = (_PACKAGE / name).read_bytes().replace(b"\r\n", b"\n")
        digest.update(f"{name}\0{len(content)}\0".encode() + content)
    return digest.hexdigest()


@cache
def edition() -> str:
    """Names all of hemflow's code and CoolProp's version. Only equal editions may share a sweep."""
    from importlib.metadata import version

    return f"source {source_digest(*_CODE_AND_DATA)[:16]} with CoolProp {version('CoolProp')}"
