"""A chip's keys by their dotted names, such as `chip.dies.gpu.power`, for changes and sweeps."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from hemflow._case.chip import FILE_KEYS, Chip, Die, Part, label
from hemflow._case.keys import Number
from hemflow._errors import InputError, nearest, shown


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


def is_of_chip(key: object) -> bool:
    return str(key).partition(".")[0] == "chip"


def read_chip(table: Any) -> Chip | None:
    """A case's chip, however it was given."""
    if table is None or isinstance(table, Chip):
        return table
    if not isinstance(table, Mapping):
        raise InputError(f"chip = {shown(table)}: expected a table with a list of dies.")
    return Chip(**{str(key): value for key, value in table.items()})


def chip_number(key: str) -> Number | None:
    """How a chip's dotted key is read, or None if it is not numeric, as in `KEYS`."""
    words = key.split(".")
    # A chip that has just the tables which the key names.
    table: dict[str, Any] = {}
    for name, which in reversed(list(zip(words[1::2], words[2::2], strict=False))):
        table = {name: [table | {"name": which}]}
    kind, _, name = _find(table, key)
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
    for _, table, name, value in found:
        if name not in Chip._lists:
            table[name] = value
    return Chip(**whole)


def chip_after(chip: Chip | None, changes: Mapping[str, Any]) -> Chip | None:
    """A case's chip, if it has one, after changes to the whole of it or to its keys."""
    changes = dict(changes)
    chip = read_chip(changes.pop("chip", chip))
    if chip is None and "chip.dies" in changes:
        chip = Chip(dies=changes["chip.dies"])
    if chip is None and changes:
        raise InputError(f"{next(iter(changes))}: the case has no chip. Add [[chip.dies]] first.")
    return changed_chip(chip, changes) if chip and changes else chip


def files_of(chip: Chip | None) -> list[str]:
    """The paths of the files that a chip's power is read from."""
    dies = chip.dies if chip else ()
    return [path for die in dies for name in FILE_KEYS if (path := getattr(die, name))]


def files_digest(chip: Chip) -> str:
    """A digest of the contents of a chip's files."""
    digest = hashlib.sha256()
    for path in files_of(chip):
        try:
            digest.update(hashlib.sha256(Path(path).read_bytes()).digest())
        except OSError as error:
            raise InputError(
                f"The chip's file {path} cannot be read: {error.strerror}. On a cluster, every "
                "worker needs it at that path."
            ) from None
    return digest.hexdigest()


def take_paths_from(folder: Path, chip: Any) -> None:
    """Take the paths in a case file's unread `chip` table from that file's folder."""
    dies = chip.get("dies") if isinstance(chip, dict) else None
    for die in dies if isinstance(dies, list) else ():
        for name in FILE_KEYS:
            if isinstance(die, dict) and isinstance(die.get(name), str) and die[name][:1] != "~":
                die[name] = str(folder / die[name])
