"""A table from a CSV, text or xlsx file, with its columns as numbers in SI."""

import math
import os
import re
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hemflow._errors import InputError, shown
from hemflow._reading.cells import Cell, Formatted, Unusable, as_text, is_missing, is_numeric
from hemflow._reading.column_units import column_unit, states_unit
from hemflow._reading.delimited import read_delimited
from hemflow._reading.headers import Column, Known, normalise
from hemflow._reading.layout import Layout, Skipped, take_apart
from hemflow._reading.numerals import split_number, two_meanings
from hemflow._reading.text import decode, read_bytes
from hemflow._reading.units import has_dimension, is_everyday_unit, unit_converter
from hemflow._reading.workbook import DATE, read_workbook

__all__ = ["Column", "Sheet", "Skipped", "normalise", "read_table"]

_MAX_BYTES = 500_000_000
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_PLAIN = {m: re.compile(rf"[-+]?[0-9]+(?:[{m}][0-9]+)?(?:[eE][-+]?[0-9]+)?") for m in ".,"}
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_DATE = re.compile(
    r"\d{1,4}([-./])\d\d?\1\d{1,4}(?:[ T].*)?|\d\d?:\d\d.*"
    r"|(?:\d\d?[-./ ]+)?"
    r"(?:jan|feb|m[aä]r|mrz|apr|ma[yi]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[-./ \d]*",
    re.IGNORECASE,
)


def _proves(cell: str, mark: str) -> bool:
    """Whether a cell is a number that can be read only with this decimal mark."""
    if _EITHER.fullmatch(cell):
        return False
    readings, rest = split_number(cell)
    return set(readings) == {mark} and (not rest or is_everyday_unit(rest))


def _marks_in(cells: Iterable[Cell]) -> set[str]:
    texts = [cell for cell in cells if isinstance(cell, str)]
    return {
        mark
        for mark, other in (".,", ",.")
        if any(_proves(text, mark) for text in texts if mark in text or text.count(other) > 1)
    }


def _as_meant(
    cell: Formatted, kind: str, header: tuple[float, float] | None, where: str
) -> tuple[float, str]:
    """A formatted number and its unit, unless what it shows and its header tell two stories."""
    if not cell.unit:
        # A format scales a number down to show it in a larger unit, which may be the header's.
        if header is None or header[0] <= 1:
            return cell.stored, ""
    else:
        scale, offset = unit_converter(cell.unit, kind, where)
        if header in (None, (scale, offset)) or kind == "number":
            return cell.number, cell.unit
        if header and math.isclose(
            scale * cell.number + offset, header[0] * cell.stored + header[1]
        ):
            return cell.stored, ""
    raise InputError(
        f"{where}: the cell holds {cell.stored:g}, but its format shows {cell.number:g} "
        f"{cell.unit or 'under that header'}. Clear the format, and give the unit in the header."
    )


class Sheet:
    """A table's columns and rows.

    `rows` holds the file's own number for each row of data, `title` the lines above the header,
    and `skipped` every other row that is not empty. `source` names the file in messages. `notes`
    grows as columns are read, with each unit that a column took from the group that it is in.
    """

    def __init__(
        self, layout: Layout, source: str, known: Known, decimal: str | None, usual: str | None
    ) -> None:
        self.source = source
        self.title = layout.title
        self.columns = layout.columns
        self.rows = [row.number for row in layout.data]
        self.skipped = layout.skipped
        self.notes: list[str] = []
        self._layout = layout
        self._known = [column for column in self.columns if known(column.name)]
        self._decimal = decimal
        self._usual = usual  # the mark that this format implies when no cell proves one
        self._marks: dict[int, set[str]] = {}

    @property
    def seen(self) -> str:
        """A sentence that lists the columns, for a message about one that is missing."""
        headers = [shown(column.header or column.name) for column in self.columns]
        more = f" and {len(headers) - 40} more" if len(headers) > 40 else ""
        return f"Its columns are {', '.join(headers[:40])}{more}."

    def kind_of(self, column: Column, kinds: Iterable[str]) -> str | None:
        """The first of these kinds of quantity for which the header or the cells give a unit."""
        in_cells = (
            cell.unit if isinstance(cell, Formatted) else split_number(as_text(cell))[1]
            for cell in self._cells(column)[:20]
            if is_numeric(cell)
        )
        unit = next(filter(None, in_cells), None)
        return next(
            (it for it in kinds if states_unit(column, it) or (unit and has_dimension(unit, it))),
            None,
        )

    def texts(self, column: Column | str) -> list[str]:
        """A column's cells as text; "" where one is empty."""
        return [as_text(cell) for cell in self._cells(self._find(column))]

    def numbers(self, column: Column | str, kind: str) -> NDArray[np.float64]:
        """A column's cells in SI; NaN where one is empty or says n/a."""
        column = self._find(column)
        conversion = self._conversion(column, kind)
        scale, offset = conversion or (1.0, 0.0)
        mark = self._decimal or self._decimal_mark(column)
        plain = _PLAIN[mark].fullmatch if mark else str.isdecimal
        values, with_unit = [], {}
        for position, cell in enumerate(cells := self._cells(column)):
            if isinstance(cell, str) and plain(cell):
                cell = float(cell.replace(",", "."))
            elif not isinstance(cell, float):
                where = self._place(position, column, cell)
                if isinstance(cell, Formatted):
                    cell, unit = _as_meant(cell, kind, conversion, where)
                else:
                    cell, unit = self._read(cell, mark, where)
                if unit:
                    own_scale, own_offset = unit_converter(unit, kind, where)
                    with_unit[position] = own_scale * cell + own_offset
            values.append(cell)
        with np.errstate(over="ignore"):
            numbers = scale * np.array(values, dtype=float) + offset
        bare = ~np.isnan(numbers)
        bare[list(with_unit)] = False
        numbers[list(with_unit)] = list(with_unit.values())
        doubtful = bare & (bool(with_unit) and not conversion and kind != "number")
        for bad, fault in (
            (np.isinf(numbers), "that is not a finite number."),
            (doubtful, "other cells have a unit, but not this. Add one here or in the header."),
        ):
            if bad.any():
                position = int(bad.argmax())
                raise InputError(f"{self._place(position, column, cells[position])}: {fault}")
        return numbers

    def clash(self, first: Column, second: Column, name: str) -> InputError:
        """The refusal of two columns that give the same thing."""
        return InputError(
            f"{self.source} has two columns for {name}: columns {first.index + 1} "
            f"({shown(first.header)}) and {second.index + 1} ({shown(second.header)}) are both "
            f'{name}. Remove one, or map it to "" with the columns option to leave it out.'
        )

    def _find(self, column: Column | str) -> Column:
        if isinstance(column, Column):
            return column
        found = [each for each in self.columns if each.header == column]
        found = found or [each for each in self.columns if each.name == normalise(column)]
        if len(found) > 1:
            raise self.clash(found[0], found[1], normalise(column))
        if not found:
            raise InputError(f"{self.source} has no column {shown(column)}. {self.seen}")
        return found[0]

    def _cells(self, column: Column) -> list[Cell]:
        index = column.index
        return [cells[index] if index < len(cells) else "" for _, cells in self._layout.data]

    def _place(self, position: int, column: Column, cell: Cell) -> str:
        place = f"{self.source}, row {self.rows[position]}, column {shown(column.header)}"
        return f"{place} = {shown(as_text(cell))}"

    def _conversion(self, column: Column, kind: str) -> tuple[float, float] | None:
        """The scale and offset of the column's unit, if it states one."""
        where = f"{self.source}, column {shown(column.header)}"
        unit, shared = column_unit(column, kind, where)
        if shared:
            self.notes.append(
                f"Column {shown(column.header)} takes {unit} from the heading over it."
            )
        return None if unit is None else unit_converter(unit, kind, where)

    def _decimal_mark(self, column: Column) -> str | None:
        """The mark that the column proves; or else the known columns do; or else all of them."""
        for witnesses in ([column], self._known, self.columns):
            for each in witnesses:
                if each.index not in self._marks:
                    self._marks[each.index] = _marks_in(self._cells(each))
            if marks := {mark for each in witnesses for mark in self._marks[each.index]}:
                # A stray "1,5" among the notes must not turn a plain file's 1.500 into 1500.
                weak = witnesses is self.columns and self._usual and marks != {self._usual}
                return marks.pop() if len(marks) == 1 and not weak else None
        # The format can vouch for "1.500", but never for "1,500".
        commas = any(isinstance(cell, str) and "," in cell for cell in self._cells(column))
        return None if commas else self._usual

    def _read(self, cell: Cell, mark: str | None, where: str) -> tuple[float, str]:
        """The number in a cell that is not a plain one, and the unit that it carries, if any."""
        if isinstance(cell, Unusable):
            raise InputError(f"{where}: {cell.fault}")
        text = re.sub(r"""^'(.*?)'?$|^="(.*)"$""", r"\1\2", str(cell))  # marked as text
        if is_missing(text):
            return math.nan, ""
        if _DATE.fullmatch(text):
            raise InputError(f"{where}: {DATE}")
        readings, unit = split_number(text)
        if not readings or unit[:1].isdigit() or unit[:1] in tuple(".,-"):
            raise InputError(f"{where}: that is not a number. Correct it, or leave the cell empty.")
        if mark in readings:
            return readings[mark], unit
        if self._decimal:
            raise InputError(f"{where}: that is not a number when `decimal` is {self._decimal!r}.")
        if doubt := two_meanings(readings):
            raise InputError(
                f"{where}: {doubt} "
                'Set the `decimal` option to "." or ",", whichever marks the decimals.'
            )
        return readings.popitem()[1], unit


def read_table(
    path: str | os.PathLike[str],
    known: Known,
    *,
    sheet: str | None = None,
    decimal: str | None = None,
) -> Sheet:
    """Read a table. `known` says whether a column's name means anything to the caller.

    `sheet` names a workbook's sheet and `decimal` is "." or ",". Each is needed only where the
    file leaves it in doubt.
    """
    if decimal not in (None, ".", ","):
        raise InputError(f'decimal = {shown(decimal)}: expected "." or ",".')
    data = read_bytes(path, "table", _MAX_BYTES)
    source = os.fspath(path)
    markup = Path(path).suffix.lower() == ".xls" and data.lstrip().startswith(b"<")
    if data.startswith(_OLD_EXCEL) or markup:
        raise InputError(
            f"{source} is an old .xls workbook, or has a password. Save it as plain .xlsx or CSV."
        )
    delimiter = None
    if data.startswith(b"PK\x03\x04"):
        rows, name = read_workbook(data, source, known, sheet)
        source += f", sheet {name!r}"
    elif sheet is not None:
        raise InputError(f"{source} is text, and has no sheets. Drop the `sheet` option.")
    else:
        rows, delimiter = read_delimited(decode(data, f"The table {source}"), source, known)
    # Only spreadsheets write 1.500 for 1500, and where they do they save with tabs or semicolons.
    usual = None if delimiter in (None, ";", "\t") else "."
    return Sheet(take_apart(rows, source, known, delimiter), source, known, decimal, usual)
