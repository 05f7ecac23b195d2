"""Rows from text whose cells are parted by commas, semicolons, tabs, bars or spaces."""

import contextlib
import csv
import io
import itertools
import re
from collections.abc import Iterator

from hemflow._errors import InputError
from hemflow._reading.cells import HEAD_ROWS, Row, collect, is_numeric
from hemflow._reading.headers import Known, find_header
from hemflow._reading.units import is_everyday_unit

# In order of preference: a single column may hold decimal commas, so the comma is not first.
_DELIMITERS = ("\t", ";", ",", "|", "  ", " ")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*(?=\n)', re.IGNORECASE)
_SPACED = {
    "  ": re.compile(r"\S+(?: \S+)*"),
    " ": re.compile(r'"[^"]*"|[\[(][^\])]{0,60}[\])]+|[^\s\[(]+(?: ?[\[(][^\])]{0,60}[\])]+)?'),
}


def _spaced_rows(text: str, delimiter: str) -> Iterator[Row]:
    for number, line in enumerate(io.StringIO(text), 1):
        # The mark of a comment, or of a header as NumPy writes it, is not a cell of its own.
        line = re.sub(r"^\s*#\s+", "#", line)
        cells = _SPACED[delimiter].findall(line)
        if line.lstrip().startswith(("[", "(")):  # a units row, whose brackets stand alone
            cells = re.findall(r"[\[(][^\])]{0,60}[\])]+|\S+", line)
        row = Row(number, tuple(cell.strip('"') for cell in cells))
        if row.filled:
            yield row


def _swallows_rows(cell: str, delimiter: str) -> bool:
    """Whether a cell of several lines is really a stray quote and the data beneath it."""
    lines = (line.split(delimiter) for line in cell.split("\n")[1:])
    return any(2 * sum(map(is_numeric, parts)) >= max(len(parts), 3) for parts in lines) or any(
        re.fullmatch(r"[-+\d.,]+", line) for line in cell.split("\n")[1:]
    )


def _with_brackets_whole(cells: tuple[str, ...]) -> tuple[str, ...]:
    """A header's cells, with "Density (l" and "kg/m3)" joined where their comma had no quotes."""
    if any(map(is_numeric, cells)):
        return cells
    joined: list[str] = []
    for cell in cells:
        if joined and re.search(r"\(\w+$", joined[-1][-20:]) and cell.count(")") > cell.count("("):
            joined[-1] += f", {cell}"
        else:
            joined.append(cell)
    return tuple(joined)


def _rows(text: str, delimiter: str, source: str) -> Iterator[Row]:
    if delimiter in _SPACED:
        yield from _spaced_rows(text, delimiter)
        return
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for record in reader:
            if reader.line_num > number and any(_swallows_rows(c, delimiter) for c in record):
                raise csv.Error
            cells = tuple(map(str.strip, record))
            if number <= HEAD_ROWS and delimiter == ",":
                cells = _with_brackets_whole(cells)
            if any(cells):
                yield Row(number, cells)
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f'{source}, row {number}: a cell runs on and on. Close or remove its quote (").'
        ) from None


def _fitness(text: str, delimiter: str, known: Known) -> tuple[int, bool, bool]:
    """How well a delimiter finds known names, and cuts the rows beneath them to match."""
    rows: list[Row] = []
    with contextlib.suppress(InputError):  # reported if this delimiter is chosen
        rows.extend(itertools.islice(_rows(text, delimiter, ""), HEAD_ROWS))
    header = find_header(rows, known)
    if header is None:
        return -1, False, False
    width = len(rows[header.position].cells)
    body = rows[header.position + 1 :]
    even = 2 * sum(len(row.cells) == width for row in body) > len(body)
    if delimiter in _SPACED and not even:
        return -1, False, False
    # "Pressure, bar" above "1,5" is one column.
    last = str(rows[header.position].cells[-1])
    cut_unit = width == 2 and header.known == 1 and len(last) > 1 and is_everyday_unit(last)
    return header.known, even, width > 1 and not cut_unit


def read_delimited(text: str, source: str, known: Known) -> tuple[list[Row], str]:
    """The rows that are not empty, and the delimiter; "" if there is only one column."""
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]
        if delimiter == '"':
            raise InputError(f"{source}, row 1: a quote cannot part cells. Use sep=; or sep=,")
    else:
        head = text[:200_000]
        delimiter = max(_DELIMITERS, key=lambda candidate: _fitness(head, candidate, known))
    rows = collect(_rows(text, delimiter, source), source)
    return rows, delimiter if any(len(row.cells) > 1 for row in rows) else ""
