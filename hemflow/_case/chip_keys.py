"""A chip's keys by their dotted names, such as `chip.dies.gpu.power`, for changes and sweeps."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from hemflow._case.chip import FILE_KEYS, Chip, Die, Part, label
from hemflow._case.keys import Number
from hemflow._errors import InputError, nearest


def _labelled(tables: Any) -> dict[str, dict[str, Any]]:
    return {label(table, position): table for position, table in enumerate(tables or ())}


def _find(table: dict[str, Any], key: str) -> tuple[type[Part], dict[str, Any], str]:
    """The kind of table that a dotted key is in, that table within the chip's, and its own name."""
    kind: type[Part] = Chip
    place, *words = key.split(".")
    while place.startswith("chip") and len(words) > 2 and words[0] in kind._lists:
        name, which, *words = words
        tables = _labelled(table.get(name))
        if which not in tables:
            advice = nearest(which, tables) if tables else "The list is empty."
            raise InputError(f"{key} is not a key: {place}.{name} has no {which!r}. {advice}")
        kind, table, place = kind._lists[name], tables[which], f"{place}.{name}.{which}"
    if len(words) != 1 or place.partition(".")[0] != "chip":
        raise InputError(
            f"{key} is not a key. A chip's keys are like chip.dies.NAME.power, "
            "chip.dies.NAME.spots.1.x and chip.layers.1.thickness."
        )
    kind._check_name(words[0], place)
    return kind, table, words[0]


def chip_number(chip: Chip, key: str) -> Number | None:
    """How a dotted key of this chip is read, or None if it is not numeric, as in `KEYS`."""
    kind, _, name = _find(chip._given(), key)
    return kind._number(name)


def chip_values(chip: Chip) -> dict[str, Any]:
    """Every key that was given, by its dotted name, in SI."""

    def flatten(table: Mapping[str, Any], place: str) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for name, value in table.items():
            if isinstance(value, list):
                for which, inner in _labelled(value).items():
                    values |= flatten(inner, f"{place}.{name}.{which}")
            else:
                values[f"{place}.{name}"] = value
        return values

    return flatten(chip._given(), "chip")


def changed_chip(chip: Chip, changes: Mapping[str, Any]) -> Chip:
    """A copy with dotted keys changed. A key displaces its alternatives, and None removes it."""
    whole = chip._given()
    for name in Chip._lists:
        if f"chip.{name}" in changes:  # first, since other keys may change the new list
            whole = Chip(**whole | {name: changes[f"chip.{name}"]})._given()
    # Every key is found before any is changed, since a die may be renamed.
    found = [(*_find(whole, key), value) for key, value in changes.items()]
    for kind, table, name, value in found:
        for pair in kind._alternatives:
            if name in pair and value is not None:
                table.pop(pair[1 - pair.index(name)], None)
        if kind is Die and name in FILE_KEYS and "map" not in table | {name: value}:
            table |= {"map_unit": None, "map_sheet": None}
    for kind, table, name, value in found:
        if kind is not Chip:
            table[name] = value
    return Chip(**whole)


def take_paths_from(folder: Path, chip: Any) -> None:
    """Take the paths in a case file's unread `chip` table from that file's folder."""
    dies = chip.get("dies") if isinstance(chip, dict) else None
    for die in dies if isinstance(dies, list) else ():
        for name in FILE_KEYS:
            if isinstance(die, dict) and isinstance(die.get(name), str) and die[name][:1] != "~":
                die[name] = str(folder / die[name])
