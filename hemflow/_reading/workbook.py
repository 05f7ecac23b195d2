"""Rows from an Excel workbook."""

import datetime
import functools
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from hemflow._errors import InputError, nearest, shown
from hemflow._reading.cells import HEAD_ROWS, Cell, Row, Unusable, collect, too_many_rows
from hemflow._reading.headers import Known, find_header
from hemflow._reading.number_formats import displayed

_MAX_UNPACKED_BYTES = 2_000_000_000
_MAX_PACKING = 200  # real workbooks unpack to about ten times their size
_SMALL_BYTES = 5_000_000
_MAX_CELLS = 50_000_000  # counting the empty ones to the left of each row's last
_EXCEL_ROWS, _EXCEL_CELL_LENGTH = 1_048_576, 32_767
_STYLES = "xl/styles.xml"
# Excel allows 255 characters, of up to six bytes each. openpyxl's time grows as the square of that.
_ENDLESS_FORMAT = re.compile(rb"""formatCode\s*=\s*(?:"[^"]{1600}|'[^']{1600})""")
DATE = "that is a date or a time, perhaps a number that a spreadsheet took for one. Type it again."
_NO_RESULT = (
    "this formula has no saved result. Open the workbook in a spreadsheet program, let it "
    "recalculate, and save it."
)


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Unusable(str(value), DATE)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)[:_EXCEL_CELL_LENGTH].strip()
    return displayed(float(value), cell.number_format or "")


class _Workbook:
    """A workbook's formulas and, read only once a formula is met, their saved results."""

    def __init__(self, data: bytes, source: str) -> None:
        import openpyxl

        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(part.file_size for part in archive.infolist())
            if unpacked > min(_MAX_UNPACKED_BYTES, _SMALL_BYTES + _MAX_PACKING * len(data)):
                raise InputError(
                    f"{source} unpacks to more than the limit of 2 GB, or of {_MAX_PACKING} times "
                    "its size. Save the table as CSV."
                )
            if _STYLES in archive.namelist() and _ENDLESS_FORMAT.search(archive.read(_STYLES)):
                raise InputError(
                    f"{source} has a number format longer than Excel allows. Save the table as CSV."
                )
            # A program that cannot calculate saves 0 for each result, and asks Excel to redo them.
            self._stale = bool(re.search(rb'CalcOnLoad="[1t]', archive.read("xl/workbook.xml")))
        self._open = lambda results: openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=results, keep_links=False
        )
        self._source = source
        self._cells_read = 0
        self._formulas = self._open(False)
        self.states = {sheet.title: sheet.sheet_state for sheet in self._formulas.worksheets}

    @functools.cached_property
    def _results(self) -> Any:
        return self._open(True)

    def _result(self, formula: Any, result: Any) -> Cell:
        unsaved = result.value is None and result.data_type != "str"
        if unsaved or (self._stale and result.value == 0):
            return Unusable(str(getattr(formula.value, "text", formula.value)), _NO_RESULT)
        return _cell(result)

    def rows(self, name: str) -> Iterator[Row]:
        """The rows of one sheet that are not empty."""
        results = None
        for number, row in enumerate(_every_row(self._formulas[name]), 1):
            self._count(number, len(row))
            filled = [index for index, cell in enumerate(row) if cell.value is not None]
            if results is None and any(row[index].data_type == "f" for index in filled):
                results = itertools.islice(_every_row(self._results[name]), number - 1, None)
            saved = next(results) if results else row
            cells: list[Cell] = [""] * (filled[-1] + 1 if filled else 0)
            for index in filled:
                cell = row[index]
                formula = cell.data_type == "f"
                cells[index] = self._result(cell, saved[index]) if formula else _cell(cell)
            if any(cells[index] != "" for index in filled):
                yield Row(number, tuple(cells))

    def _count(self, number: int, width: int) -> None:
        """A few bytes can place a cell very far down or across, so the way there is counted."""
        self._cells_read += width
        if number > _EXCEL_ROWS:
            raise too_many_rows(self._source)
        if self._cells_read > _MAX_CELLS:
            raise InputError(
                f"{self._source} spans more than the limit of 50 million cells. Delete its empty "
                "columns, or save the table as CSV."
            )


def _every_row(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs record too small a size, which would hide rows
    return iter(sheet.rows)


def _choose(book: _Workbook, source: str, known: Known, sheet: str | None) -> str:
    if sheet is not None:
        for name in book.states:
            if name.strip().casefold() == str(sheet).strip().casefold():
                return name
        raise InputError(f"{source} has no sheet {shown(sheet)}. {nearest(sheet, book.states)}")
    hits = {}
    for name, state in book.states.items():
        head = list(itertools.islice(book.rows(name), HEAD_ROWS))
        header = find_header(head, known)
        if state == "visible" and header and header.position + 1 < len(head):
            hits[name] = header.known
    # A sheet of notes may well hold one known word.
    enough = min(2, max(hits.values(), default=0))
    tables = [name for name in hits if hits[name] >= enough] or list(book.states)
    if len(tables) > 1:
        raise InputError(
            f"{source} has several sheets that could be the table: {', '.join(map(repr, tables))}. "
            "Name one with the `sheet` option."
        )
    return tables[0]


def read_workbook(
    data: bytes, source: str, known: Known, sheet: str | None
) -> tuple[list[Row], str]:
    """The rows of the sheet that is named, or else of the only one with a table; and its name."""
    try:
        with warnings.catch_warnings():
            # It warns of styles and extensions that it would lose on saving, which we never do.
            warnings.filterwarnings("ignore", module="openpyxl")
            book = _Workbook(data, source)
            name = _choose(book, source, known, sheet)
            return collect(book.rows(name), source), name
    except (InputError, ImportError, MemoryError):
        raise
    except Exception as error:  # a damaged file can fail anywhere in zip, XML or openpyxl
        raise InputError(
            f"{source} is not an .xlsx workbook, or is damaged. Save it again as .xlsx or CSV."
        ) from error
