"""The cells of a table, before anything is known of their columns."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from hemflow._errors import InputError

MAX_ROWS = 1_000_000
MAX_COLUMNS = 2_000
HEAD_ROWS = 300  # how far down a header is looked for

_NUMBER_START = re.compile(r"""['="\u200b-\u200f]*[-+−–‐‑－]?[.,]?[\d¼-¾⅛-⅞]""")
_MISSING = re.compile(
    r"|#?n[/.]?a\.?|nan|null|none|#nv|undefined|infinite|-{1,3}|[–—−]", re.IGNORECASE
)


class Formatted(NamedTuple):
    """A workbook's number as a format displays it, with a unit or scaled, and as it is stored."""

    number: float
    unit: str
    stored: float

    def __str__(self) -> str:
        return f"{self.number:.15g} {self.unit}" if self.unit else f"{self.stored:.15g}"


class Unusable(NamedTuple):
    """A workbook's cell that must not pass for a number, such as a date."""

    text: str
    fault: str

    def __str__(self) -> str:
        return self.text


Cell = str | float | Formatted | Unusable


class Row(NamedTuple):
    """The cells of a row that is not empty, and its number in the file."""

    number: int
    cells: tuple[Cell, ...]

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    @property
    def text(self) -> str:
        return ", ".join(map(as_text, self.filled))


def as_text(cell: Cell) -> str:
    """A cell as a spreadsheet shows it: 7, not 7.0."""
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)


def is_missing(cell: Cell) -> bool:
    """Whether a cell is empty, or says that it has no value."""
    return isinstance(cell, str) and bool(_MISSING.fullmatch(cell))


def is_numeric(cell: Cell) -> bool:
    """Whether a cell is a number, or starts with one."""
    return not isinstance(cell, str) or bool(_NUMBER_START.match(cell))


def too_many_rows(source: str) -> InputError:
    """The refusal of a table that is too long."""
    return InputError(f"{source} has more than the limit of 1 million rows. Split it into parts.")


def collect(rows: Iterable[Row], source: str) -> list[Row]:
    """All the rows, giving up as soon as they are surely too many."""
    kept = []
    for row in rows:
        if len(row.cells) > MAX_COLUMNS:
            if any(cell != "" for cell in row.cells[MAX_COLUMNS:]):
                raise InputError(
                    f"{source}, row {row.number} has more than the limit of {MAX_COLUMNS:,} "
                    "columns. Keep the columns that are needed, with one row for each point."
                )
            row = Row(row.number, row.cells[:MAX_COLUMNS])
        kept.append(row)
        if len(kept) > MAX_ROWS + HEAD_ROWS:
            raise too_many_rows(source)
    return kept
