"""A die's power as a grid of cells, from a CSV, text or xlsx file."""

import math
import os
import re
import warnings
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hemflow._errors import InputError, shown
from hemflow._reading.cells import Cell, Formatted, Row, Unusable, as_text, collect, is_numeric
from hemflow._reading.delimited import _DECLARED, _rows
from hemflow._reading.numerals import split_number, two_meanings
from hemflow._reading.tables import _OLD_EXCEL, _PLAIN, _marks_in
from hemflow._reading.text import decode, read_bytes
from hemflow._reading.units import is_everyday_unit, unit_converter
from hemflow._reading.workbook import _Workbook, read_workbook

MAX_MAP_BYTES = 50_000_000
_MAX_CELLS = 1_100_000
_ABSURD = 1e15  # W, or W/m²
_NO_NUMBER = re.compile(r"(?:(?i:nan|-?inf|n/a)\s*)+|#[A-Z/0]+[!?]|#N/A|=.*")
_KINDS = ("power", "heat_flux")
_ONLY_POWERS = "A map holds only the cells' powers, with no labels or coordinates beside them."

Unit = tuple[str, float]  # a kind of quantity, and the factor to SI


class PowerMap(NamedTuple):
    """A file's cells, [x, y]. `kind` is "power" (W), "heat_flux" (W/m²), or None if unstated."""

    values: NDArray[np.float64]
    kind: str | None


def _unit(text: str, where: str) -> Unit | None:
    text = re.sub(r"(?i)\s*(?:/|\bper\b|\ba\b)\s*(?:cell|pixel|tile)$", "", text.strip(" .#"))
    kind = next((kind for kind in _KINDS if is_everyday_unit(text, kind)), None)
    return None if kind is None else (kind, unit_converter(text, kind, where)[0])


def _units_in_title(row: Row, where: str) -> set[Unit]:
    """The units in a line such as "W/cm2", "# unit: W" or "Power density [W/mm²]"."""
    units = set()
    for text in (str(cell)[:200] for cell in row.filled):
        # HotSpot's grids of temperature look just like maps of power.
        if re.match(r"(?i)[# ]*temp\w*\s*[\[(]", text):
            raise InputError(f"{where}: {shown(text)} is neither a power nor a heat flux.")
        parts = re.split(r"[\[\]():=,;]|\bin\b|\b[Uu]nits?\b", text)
        # The unit of "Total [W]: 400" or "TDP (W) = 400" is that number's, and not the map's.
        if not any(is_numeric(part.strip()) for part in parts[1:]):
            units |= {unit for part in parts if (unit := _unit(part, where))}
    return set() if any(map(is_numeric, row.filled[1:])) else units


def _is_title(row: Row) -> bool:
    """Whether a row above the grid is only words. A faulty row of powers must not pass for one."""
    first, *others = map(as_text, row.filled)
    numbers = sum(map(is_numeric, others))
    if _NO_NUMBER.fullmatch(first):
        return False
    if first.startswith("#"):
        return True
    if is_numeric(first):
        return bool(re.match(r"\d+ ?[x×] ?\d+ |\d+[A-Za-z]* [A-Za-z]{4}", first)) and not numbers
    return numbers == 0 or (numbers == 1 and first.endswith((":", "=", "]", ")")))


def _words(line: str) -> tuple[str, ...]:
    """The cells of a line that is parted by spaces. A title stays in one piece."""
    words = line.split()
    mostly_numbers = 2 * sum(map(is_numeric, words)) >= len(words)
    return tuple(words) if mostly_numbers and words[:1] != ["#"] else (line.strip(),)


def _text_rows(text: str, source: str) -> tuple[list[Row], str]:
    """The rows and their delimiter, which is told from the rows of numbers alone."""
    lines = text.split("\n")
    body = "\n".join([line for line in lines if is_numeric(line.lstrip(' \t",;|'))][:50])
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1].replace('"', ","), text[declared.end() :]
    elif re.search(r"\d +[-+.]?\d", body) and not re.search(r"[\t;|]|, |,\S*,|\.\d*,", body):
        delimiter = " "
        rows = (Row(number, _words(line)) for number, line in enumerate(lines, 1))
        return collect((row for row in rows if row.filled), source), delimiter
    else:
        delimiter = next((mark for mark in "\t;|" if mark in body), ",")
    return collect(_rows(text, delimiter, source), source), delimiter


def _sheet_names(data: bytes, source: str) -> list[str]:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")
        return list(_Workbook(data, source).states)


def _file_rows(path: str | os.PathLike[str], sheet: str | None) -> tuple[list[Row], str, str]:
    """The rows, the file's name in messages, and the delimiter ("" in a workbook)."""
    data, source = read_bytes(path, "power map", MAX_MAP_BYTES), f"The power map {path}"
    if data.startswith(_OLD_EXCEL):
        raise InputError(
            f"{source} is an old .xls workbook, or has a password. Save it as plain .xlsx or CSV."
        )
    if data.startswith(b"PK\x03\x04"):
        try:
            rows, name = read_workbook(data, source, lambda _: False, sheet)
        except InputError as error:
            raise InputError(str(error).replace("the `sheet` option", "map_sheet")) from None
        # No header marks a map, so nothing tells it from another sheet.
        if sheet is None and len(sheets := _sheet_names(data, source)) > 1:
            raise InputError(
                f"{source} has several sheets: {', '.join(map(repr, sheets))}. "
                "Name one with map_sheet."
            )
        return rows, f"{source}, sheet {name!r}", ""
    if sheet is not None:
        raise InputError(f"{source} is text, and has no sheets. Drop map_sheet.")
    rows, delimiter = _text_rows(decode(data, source), source)
    return rows, source, delimiter


def _number(cell: Cell, mark: str | None) -> tuple[float, str]:
    """A cell's number and its own unit, if it has one. A ValueError says what is wrong with it."""
    if isinstance(cell, Unusable):
        raise ValueError(cell.fault)
    if isinstance(cell, Formatted):
        return (cell.number, cell.unit) if cell.unit else (cell.stored, "")
    if isinstance(cell, float):
        return cell, ""
    if not cell:
        raise ValueError(f"the cell is empty. Write 0 where there is no power. {_ONLY_POWERS}")
    if mark and _PLAIN[mark].fullmatch(cell):
        return float(cell.replace(",", ".")), ""
    readings, unit = split_number(cell)
    if not readings or (unit and not _unit(unit, "its unit")):
        raise ValueError(f"that is neither a power nor a heat flux. {_ONLY_POWERS}")
    if mark in readings:
        return readings[mark], unit
    if doubt := two_meanings(readings):
        raise ValueError(f"{doubt} Save the map with commas between the cells, and decimal points.")
    return readings.popitem()[1], unit


def _read_cells(
    rows: list[Row], source: str, delimiter: str
) -> tuple[NDArray[np.float64], set[str]]:
    """The numbers, [row, column], and the units that they carry; "" stands for none."""
    filled = [[i for i, cell in enumerate(row.cells) if cell != ""] for row in rows]
    first, last = min(it[0] for it in filled), max(it[-1] for it in filled)
    if len(rows) * (last + 1 - first) > _MAX_CELLS:
        raise InputError(f"{source} has more than the limit of 1.1 million cells. Coarsen it.")
    marks = (
        _marks_in(cell for row in rows[:50] for cell in row.cells) if delimiter != "," else {"."}
    )
    # Only spreadsheets write 1.500 for 1500, and they do not part cells with spaces.
    mark = marks.pop() if len(marks) == 1 else "." if delimiter == " " and not marks else None
    values, units = np.empty((len(rows), last + 1 - first)), set()
    for i, row in enumerate(rows):
        if i and row.number != rows[i - 1].number + 1:
            raise InputError(
                f"{source} has a gap above row {row.number}. Keep one grid with no empty rows, "
                "and write 0 where there is no power."
            )
        for j in range(first, last + 1):
            cell = row.cells[j] if j < len(row.cells) else ""
            try:
                number, unit = _number(cell, mark)
                if not 0 <= number < math.inf:
                    raise ValueError("a cell's power must be finite, and 0 or more.")
            except ValueError as fault:
                place = f"{source}, row {row.number}, column {j + 1} = {shown(as_text(cell))}"
                raise InputError(f"{place}: {fault}") from None
            values[i, j - first] = number
            units.add(unit)
    return values, units


def _refuse_numbering(values: NDArray[np.float64], source: str) -> None:
    """Programs such as pandas number the columns and the rows, which would pass for powers."""
    for name, lines in (("row", values), ("column", values.T)):
        counts = len(lines[0]) > 2 and np.array_equal(lines[0], np.arange(len(lines[0])))
        if counts and len(lines) > 1 and not np.all(np.diff(lines[1], 2) == 0):
            raise InputError(
                f"{source}: its first {name} counts 0, 1, 2 and so on, as labels do. "
                f"{_ONLY_POWERS} From pandas, save it with header=False and index=False."
            )


def read_power_map(
    path: str | os.PathLike[str], unit: str | None = None, sheet: str | None = None
) -> PowerMap:
    """Read a grid with a row for each place along the flow, inlet first, and columns of rising x.

    Its unit is a power per cell or a heat flux. It may stand in a line above the grid, in every
    cell, or in `unit`, and all of these must agree. `sheet` names a workbook's sheet.
    """
    rows, source, delimiter = _file_rows(path, sheet)
    start = next((i for i, row in enumerate(rows) if not _is_title(row)), None)
    if start is None:
        raise InputError(f"{source} has no grid of numbers. {_ONLY_POWERS}")
    values, in_cells = _read_cells(rows[start:], source, delimiter)
    _refuse_numbering(values, source)
    for row in rows[:start]:
        if len(row.filled) == values.shape[1] > 1 and not str(row.filled[0]).startswith("#"):
            raise InputError(
                f"{source}, row {row.number} names its columns, as a list of points would. "
                f"{_ONLY_POWERS} Lay the powers out as on the die, or start a title with #."
            )

    units = {it for row in rows[:start] for it in _units_in_title(row, source)}
    if unit is not None and _unit(unit, "map_unit") is None:
        raise InputError(
            f'map_unit = {shown(unit)}: expected a power per cell, such as "W", or a heat flux, '
            'such as "W/cm2".'
        )
    if "" in in_cells and len(in_cells) > 1 and not units and unit is None:
        raise InputError(f"{source}: only some cells have a unit. State it once, above the grid.")
    for text in filter(None, (unit, *in_cells)):
        if (found := _unit(text, source)) is None:
            raise InputError(f"{source}: {shown(text)} is neither a power nor a heat flux.")
        units.add(found)
    if len(units) > 1:
        raise InputError(
            f"{source} is given more than one unit, among its title, its cells and map_unit. "
            "Keep one."
        )
    kind, scale = units.pop() if units else (None, 1.0)
    if values.max() > _ABSURD / scale:
        raise InputError(f"{source} holds {values.max():g}, which no chip gives. Check the file.")
    return PowerMap(scale * values.T, kind)
