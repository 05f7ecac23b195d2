"""Reading a data sheet's columns from a file."""

import difflib
import os
import re
from collections.abc import Mapping

from hemflow._errors import InputError, shown
from hemflow._fluids.sheet_names import CONSTANTS, HEADINGS, lacking, meaning, words_of
from hemflow._reading.renames import Renames
from hemflow._reading.tables import Column, Sheet, read_table
from hemflow._reading.units import to_si

_TITLE = re.compile(
    r"(critical[ _]pressure|molar[ _]mass|molecular[ _](?:weight|mass))"
    r"\s*(?:[\[(]([^\])]*)[\])])?[\s:=,;]*(\d[\d.,]*\d(?:e[-+]?\d+)?|\d)?[\s,;]*([a-z/]*)",
    re.IGNORECASE,
)
# For each kind per unit mass: the same per mole, and the power of the molar mass that converts it.
_MOLAR = {
    "density": ("molar_density", 1),
    "specific_volume": ("molar_volume", -1),
    "specific_energy": ("molar_energy", -1),
    "heat_capacity": ("molar_heat_capacity", -1),
}
_PRIMES = re.compile(r"""\w+ ?(?:(?P<vapor>''|′′|["″])|['′])""")


def _name_of(column: Column, source: str) -> str | None:
    """Our name for a column. One that is all but ours is a slip, which must not pass unused."""
    name = meaning(column.name)
    if name is None and (primes := _PRIMES.match(column.header)):  # h' and h'', as in Europe
        name = meaning(f"{column.name}_{'vapor' if primes['vapor'] else 'liquid'}")
    spelt = "_".join(words_of(column.name))
    if name is None and (close := difflib.get_close_matches(spelt, HEADINGS, n=1, cutoff=0.92)):
        raise InputError(
            f"{source}: column {shown(column.header)} is not known. Did you mean {close[0]!r}?"
        )
    return name


def _by_name(sheet: Sheet, renames: Renames) -> dict[str, Column]:
    mapped, others = renames.apply(sheet)
    named = [(it.name, it) for it in mapped] + [(_name_of(it, sheet.source), it) for it in others]
    found: dict[str, Column] = {}
    for name, column in named:
        if name and found.setdefault(name, column) is not column:
            raise sheet.clash(found[name], column, name)
    # With no liquid's beside it, the "vapor pressure" is simply the saturation pressure.
    for name in ("temperature", "pressure"):
        if name not in found and f"dew_{name}" in found:
            found[name] = found.pop(f"dew_{name}")
    if fault := lacking(found):
        raise InputError(
            f"{sheet.source}: {fault} {sheet.seen} The columns option maps your names to ours."
        )
    return found


def _constants(sheet: Sheet, found: Mapping[str, Column]) -> dict[str, list[float]]:
    """The critical pressure and the molar mass, from their columns or from the title."""
    constants = {
        name: sheet.numbers(found[name], HEADINGS[name].kind).tolist()
        for name in CONSTANTS
        if name in found
    }
    for line in sheet.title:
        for label, bracketed, number, unit in _TITLE.findall(line):
            name = CONSTANTS[0] if label.lower().startswith("critical") else CONSTANTS[1]
            if not number:
                continue
            if name in constants:
                raise InputError(f"{sheet.source} gives {name} twice. Keep one.")
            value = to_si(
                f"{number} {bracketed or unit}", HEADINGS[name].kind, f"{sheet.source}: {name}"
            )
            constants[name] = [value] * len(sheet.rows)
    return constants


def _per_mass(sheet: Sheet, column: Column, kind: str, molar_mass: float | None) -> list[float]:
    """A column in SI, per unit mass even if it is given per mole."""
    molar_kind, power = _MOLAR.get(kind, (None, 0))
    if molar_kind is None or sheet.kind_of(column, (kind, molar_kind)) != molar_kind:
        return sheet.numbers(column, kind).tolist()
    if molar_mass is None:
        raise InputError(
            f"{sheet.source}: column {shown(column.header)} is per mole. Add a first line such as "
            '"molar mass: 102.03 g/mol", with your fluid\'s, or export the table in units of mass.'
        )
    factor = molar_mass if power > 0 else 1 / molar_mass
    return [number * factor for number in sheet.numbers(column, molar_kind).tolist()]


def read_columns(
    path: str | os.PathLike[str], columns: Mapping[str, str] | None = None
) -> tuple[dict[str, list[float]], list[int], list[str]]:
    """A file's columns in SI, the file's own number for each row, and notes on what is unused."""
    renames = Renames(columns, HEADINGS)
    sheet = read_table(path, lambda name: meaning(name) is not None or renames.mentions(name))
    found = _by_name(sheet, renames)
    constants = _constants(sheet, found)
    molar_mass = next((mass for mass in constants.get("molar_mass", ()) if mass > 0), None)
    values = {
        name: _per_mass(sheet, column, HEADINGS[name].kind, molar_mass)
        for name, column in found.items()
        if name not in CONSTANTS
    }
    used = {column.index for column in found.values()}
    unused = [shown(column.header) for column in sheet.columns if column.index not in used]
    notes = [f"Columns of the data sheet that are not used: {', '.join(unused)}."] * bool(unused)
    notes += [f"Not used from the data sheet: {skipped}." for skipped in sheet.skipped]
    return values | constants, list(sheet.rows), notes + sheet.notes
