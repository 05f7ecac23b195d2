"""The parts of a table: title, header, units, data, and rows that are none of these."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from hemflow._errors import InputError, shown
from hemflow._reading.cells import MAX_ROWS, Row, as_text, is_missing, is_numeric, too_many_rows
from hemflow._reading.headers import Column, Known, find_header, parse_header, unbracketed
from hemflow._reading.heading import MAX_EXTRA_ROWS, Heading, read_heading
from hemflow._reading.units import is_everyday_unit

_COMMENT = re.compile(r"#(?!N/?A|NV|[A-Z/0]+[!?])|//|[%!] ")
_NOTE = re.compile(r"(?:notes?|sources?|remarks?|comments?|(?:export|generat|creat)ed)\b", re.I)
_RULE = re.compile(r"(?=.*?[-=_*]{4})[-=_:+|*, ]+|:?---:?(?:, :?---:?)*")
_SUMMARY = re.compile(
    r"(?:(?:grand |sub-?)?totals?|sum|summe|gesamt|mean|average|avg|mittelwert|moyenne|median"
    r"|std|st(?:andard|d)?\.? ?dev(?:iation)?)(?:[ .:(].*)?",
    re.IGNORECASE,
)
_EXTREME = re.compile(r"(?:min|max)(?:imum)?[.:]?|count:?", re.IGNORECASE)


class Skipped(NamedTuple):
    """A row beneath the header that was not taken as data."""

    row: int
    reason: str
    text: str

    def __str__(self) -> str:
        return f"row {self.row} ({self.reason}): {shown(self.text)}"


class Layout(NamedTuple):
    """A table taken apart."""

    title: list[str]
    columns: list[Column]
    data: list[Row]
    skipped: list[Skipped]


def _wordy(row: Row) -> bool:
    return not any(map(is_numeric, row.cells)) and not all(map(is_missing, row.cells))


def _holds_unit(text: str) -> bool:
    """Whether a cell is a unit, or ends with one in brackets."""
    bracketed = re.findall(r"[\[(](.+)[\])]$", text[-60:])
    return any(map(is_everyday_unit, [text, *bracketed]))


def _continues_header(row: Row, body: Sequence[Row]) -> bool:
    """Whether a row just beneath the header holds units, or the rest of its names.

    When in doubt it does: a word taken for a unit is refused later, but a unit taken for a note
    would leave its numbers read as SI.
    """
    texts = [unbracketed(as_text(cell)).lstrip("# ") for cell in row.cells]
    words = [text for text in texts if not is_missing(text) and not re.match("1(?:/|$)", text)]
    if any(map(is_numeric, words)):
        return False
    if any(map(_holds_unit, words)):
        return True
    if not words and row.text.startswith(("[", "(")):
        return True
    if _COMMENT.match(row.text) or (len(words) == 1 and re.search("[ :]", words[0])):
        return False
    worded = set(words)
    return any(
        text in worded and is_numeric(cell)
        for below in body[:10]
        for text, cell in zip(texts, below.cells, strict=False)
    )


def _entries(row: Row) -> list[str]:
    """A row in the form in which a repeat of it is recognised."""
    return [as_text(cell).lstrip("# ") for cell in row.filled]


def _sort_rows(
    body: list[Row], heading: list[Row], source: str, known: Known
) -> tuple[list[Row], list[Skipped]]:
    """Part the data from comments, notes, totals and repeats of the header and its units."""
    data, skipped = [], []
    repeats = [_entries(row) for row in heading]
    starts = {entries[0] for entries in repeats}
    several = len(heading[0].filled) > 1
    # Runs may be labelled #1, #2 and so on.
    labelled = all(re.match(r"#\s?\d", as_text(row.filled[0])) for row in body if not _wordy(row))
    last = next((row.number for row in reversed(body) if not _wordy(row)), 0)
    apart, previous = False, max(row.number for row in heading)
    for row in body:
        apart, previous = apart or row.number > previous + 1, row.number
        first = row.cells[0] if row.cells[0] != "" else row.filled[0]
        reason = ""
        if not isinstance(first, str) or first[0].isdigit():
            pass
        elif first.lstrip("# ") in starts and _entries(row) in repeats:
            reason = "a repeat of the header"
        elif _COMMENT.match(first) and not (labelled and not _wordy(row)):
            reason = "a comment"
        elif _SUMMARY.fullmatch(first) or (apart and _EXTREME.fullmatch(first)):
            reason, apart = "a summary", True
        elif _RULE.fullmatch(first) and _RULE.fullmatch(row.text):
            reason = "a ruled line"
        elif several and is_missing(first) and all(map(is_missing, row.cells)):
            reason = "no values"
        elif _NOTE.match(first) and (":" in first or len(row.filled) == 1):
            reason = "a note"
        elif _wordy(row):
            _refuse_new_heading(row, heading[0], source, known, followed=row.number < last)
            if row.number > last > 0 or (several and len(row.filled) == 1):
                reason = "a note"
        if reason:
            skipped.append(Skipped(row.number, reason, row.text))
        else:
            data.append(row)
            apart = False
    return data, skipped


def _refuse_new_heading(row: Row, header: Row, source: str, known: Known, followed: bool) -> None:
    words = [str(cell) for cell in row.filled]
    names = sum(known(parse_header(word, 0, known).name) for word in words)
    units = any(map(_holds_unit, words))
    if followed and (units or (len(words) > 1 and 2 * names >= len(words))):
        raise InputError(
            f"{source}, row {row.number}: {shown(row.text)} changes the header or the units of "
            f"row {header.number}. Keep one table, with one set of units, in each file or sheet."
        )


def _check_widths(data: list[Row], header: Row, delimiter: str, source: str) -> None:
    """Refuse a row of text whose cells may have slipped into the wrong columns."""
    width = len(header.cells)
    uneven = [row for row in data if len(row.cells) != width]
    # A spare comma pushes a number into a last column that is otherwise empty or words.
    regular = [row.cells[-1] for row in data[:1000] if len(row.cells) == width]
    spills = header.cells[-1] == "" or (bool(regular) and not any(map(is_numeric, regular)))
    for row in uneven:
        extra = [str(cell) for cell in row.cells[width:] if cell != ""]
        if len(row.cells) < width:
            # Programs drop empty cells at the end of a row, but spaces hide them anywhere.
            slipped, fix = delimiter.startswith(" "), "Write n/a where there is no value."
        else:
            slipped = bool(extra) and not _COMMENT.match(extra[0])
            slipped |= delimiter == "," and spills and is_numeric(row.cells[width - 1])
            fix = "Give every column a header, and put quotes round a cell that holds a delimiter."
            fix += " With decimal commas, part the cells by semicolons." * (delimiter == ",")
        if slipped:
            raise InputError(
                f"{source}, row {row.number}: {shown(row.text)} has {len(row.cells)} cells, but "
                f"the header in row {header.number} has {width}. {fix}"
            )


def _filled_positions(header: Row, data: list[Row]) -> list[bool]:
    """For each position in a row, whether the header or any row of data has something there."""
    width = max(len(row.cells) for row in (header, *data))
    empty = set(range(width))
    for row in (header, *data):
        empty -= {index for index, cell in enumerate(row.cells) if cell != ""}
        if not empty:
            break
    return [index not in empty for index in range(width)]


def _take_rest_of_header(header: Row, body: list[Row]) -> list[Row]:
    """Remove from the top of the body the rows that belong to the header, and return them."""
    taken: list[Row] = []
    position = 0
    while position < len(body) and len(taken) < MAX_EXTRA_ROWS:
        row = body[position]
        if _RULE.fullmatch(row.text) or _entries(row) in map(_entries, (header, *taken)):
            position += 1
        elif _continues_header(row, body[position + 1 : position + 11]):
            taken.append(body.pop(position))
        elif _COMMENT.match(row.text) or all(map(is_missing, row.cells)):
            position += 1
        else:
            break
    return taken


def take_apart(rows: list[Row], source: str, known: Known, delimiter: str | None) -> Layout:
    """Find the parts of a table among its rows. A workbook has no delimiter."""
    found = find_header(rows, known)
    if found is None:
        fault = "has no header" if rows else "is empty"
        raise InputError(f"{source} {fault}. A table needs a row of column names above its data.")
    above, header, body = rows[: found.position], rows[found.position], rows[found.position + 1 :]
    for row in above:
        if len(row.filled) > 1 and all(map(is_numeric, row.filled)):
            raise InputError(
                f"{source}, row {row.number}: {shown(row.text)} looks like data, but the header "
                f"is in row {header.number}. Keep one table, with its header on top."
            )
    below = _take_rest_of_header(header, body)
    data, skipped = _sort_rows(body, [header, *below, *above[-MAX_EXTRA_ROWS:]], source, known)
    if not data:
        raise InputError(f"{source} has no rows of data beneath its header in row {header.number}.")
    if len(data) > MAX_ROWS:
        raise too_many_rows(source)
    # Programs drop the empty cells that end a row, as beside the last of several merged cells.
    widest = max((header, *below), key=lambda row: len(row.cells))
    if delimiter is not None:
        _check_widths(data, widest, delimiter, source)
    heading = Heading(above, header, below, spaced=(delimiter or "").startswith(" "))
    columns = read_heading(heading, _filled_positions(widest, data), known)
    return Layout([row.text for row in above], columns, data, skipped)
