"""Messages for the natural slips in making or changing a case. Each gives the line to write."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

from hemflow._errors import shown


def not_by_name(given: object) -> str:
    """For an argument of `Case` that has no name."""
    if isinstance(given, Mapping):
        return (
            "Case takes its sections by name. To give it a dict of them, write hf.Case(**sections)."
        )
    is_file = isinstance(given, os.PathLike) or (isinstance(given, str) and "." in given)
    path = shown(str(given)) if is_file else "path"
    return (
        "Case takes its sections by name, as in hf.Case(fluid=..., channel=...). To read a case "
        f"file, write hf.load_case({path})."
    )


def dotted_key(name: str, known: Iterable[str], given: Iterable[str]) -> str:
    """The key that a bare name most likely means: first, one that the case has already."""
    keys = [*given, *known]
    if any(key.startswith(f"{name}.") for key in keys):  # a whole section
        return name
    for key in keys:
        if name in (key.rpartition(".")[2], key.replace(".", "_"), key.replace(".", "__")):
            return key
    return name


def _replacing(changes: Mapping[str, Any]) -> str:
    pairs = ", ".join(f'"{key}": {shown(value)}' for key, value in changes.items())
    return f"case.replace({{{pairs}}})"


def frozen(what: str, key: str, value: Any) -> str:
    return (
        f"{what} is frozen, and cannot be changed. Make a changed copy: "
        f"case = {_replacing({key: value})}."
    )


def not_a_dict_of_changes(
    meant: Mapping[str, Any], known: Iterable[str], given: Iterable[str]
) -> str:
    changes = {dotted_key(name, known, given): value for name, value in meant.items()}
    example = _replacing(changes or {"flow.mass_flux": 300})
    return f"replace takes one dict, whose keys name their section. Write {example}."
