"""The `columns` option: from the user's names for a table's columns to ours."""

import difflib
import re
from collections.abc import Collection, Mapping
from dataclasses import replace

from hemflow._errors import InputError, shown
from hemflow._reading.tables import Column, Sheet, normalise


def _stem(header: str) -> str:
    """A header without the brackets that end it."""
    return re.split(r"[\[(]", header, maxsplit=1)[0].strip()


def _offer(name: str, choices: Collection[str]) -> str:
    """Only a slip of the keys is answered with a guess: entropy is not a misspelt enthalpy."""
    if close := difflib.get_close_matches(name[:100], choices, n=1, cutoff=0.9):
        return f"Did you mean {close[0]!r}?"
    full_names = (it for it in choices if "." in it or not _has_full_name(it, choices))
    return f'Choose from {", ".join(full_names)}; or "" to leave the column out.'


def _has_full_name(name: str, choices: Collection[str]) -> bool:
    """Whether a name is only another spelling of a dotted one."""
    return any(name in (it.replace(".", "_"), it.partition(".")[2]) for it in choices if "." in it)


class Renames:
    """A mapping such as {"dP": "pressure_drop [bar]", "column 3": ""}, checked against `choices`.

    A unit replaces any in the header, and an empty name leaves the column out.
    """

    def __init__(self, columns: Mapping[str, str] | None, choices: Collection[str]) -> None:
        if columns is not None and not isinstance(columns, Mapping):
            raise InputError(
                f"columns = {shown(columns)}: expected a mapping from the table's names to ours, "
                'as in {"YOURS": "ours [unit]"}.'
            )
        self._ours: dict[str, tuple[str, str]] = {}
        for theirs, ours in (columns or {}).items():
            words, _, unit = str(ours).partition("[")
            name = normalise(words)
            if words.strip() and name not in choices:
                raise InputError(
                    f"columns maps {shown(theirs)} to {shown(ours)}, which is not known. "
                    + _offer(name, choices)
                )
            self._ours[str(theirs).strip()] = name, unit.rstrip("] ")
        self._theirs = {normalise(text) for it in self._ours for text in (it, _stem(it))}

    def mentions(self, name: str) -> bool:
        """Whether this is one of the user's names, which helps to find the header."""
        return name in self._theirs

    def apply(self, sheet: Sheet) -> tuple[list[Column], list[Column]]:
        """The columns that are mapped, each under our name; and all the others."""
        mapped: dict[int, Column] = {}
        for theirs, (ours, unit) in self._ours.items():
            column = _find(sheet, theirs)
            if column.index in mapped:
                raise InputError(f"columns maps {shown(column.header)} twice. Keep one.")
            column = replace(column, unit=unit, clues=()) if unit else column
            mapped[column.index] = replace(column, name=ours)
        return list(mapped.values()), [it for it in sheet.columns if it.index not in mapped]


def _find(sheet: Sheet, theirs: str) -> Column:
    """The column with this header: exactly, or less its unit, or in any case, or by position."""
    name = normalise(theirs)
    found = (
        [it for it in sheet.columns if it.header.strip() == theirs]
        or [it for it in sheet.columns if _stem(it.header) == theirs]
        or [it for it in sheet.columns if name in (it.name, normalise(it.header))]
        or [it for it in sheet.columns if name == f"column_{it.index + 1}"]
    )
    if len(found) != 1:
        raise InputError(
            f"{sheet.source} has {len(found)} columns named {shown(theirs)}. {sheet.seen} "
            'Name one by its whole header, or by its position, as in "column 3".'
        )
    return found[0]
