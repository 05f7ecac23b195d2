"""The columns of a table whose header may take several rows.

One row holds most of the names. The rows around it may add to a name ("Liquid" over "Density") or
give its unit, and a cell may stand for the empty cells to its right, as a merged cell does.
"""

import itertools
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from hemflow._reading.cells import Row, as_text, is_missing, is_numeric
from hemflow._reading.headers import (
    DOUBTFUL_SUFFIXES,
    Column,
    Known,
    Standing,
    UnitClue,
    parse_header,
    suffixes,
    unbracketed,
)
from hemflow._reading.units import is_everyday_unit

MAX_EXTRA_ROWS = 4  # on either side of the row of names
_MOST_ROWS_ABOVE = 30  # that are searched for a unit which would otherwise be lost

_ROW_LABEL = re.compile(r"units?:?", re.IGNORECASE)
_GAUGE = re.compile(r"\bgau?ge\b", re.IGNORECASE)
_LONGEST_LABEL = 4  # words; more than this is a sentence of a title


class Heading(NamedTuple):
    """The row of names, and the rows around it. Spaces as delimiters leave no empty cells."""

    above: Sequence[Row]
    names: Row
    below: Sequence[Row]
    spaced: bool


class _Piece(NamedTuple):
    """What one row of the heading has over one column."""

    level: int  # 0 in the row of names, negative above it and positive below
    text: str
    parsed: Column
    own: bool  # if not, it is the nearest cell to the left
    title: bool  # it may belong to the whole table, and not to a column

    @property
    def near(self) -> bool:
        """Whether it is close enough to the names to be part of the header."""
        return self.level >= -MAX_EXTRA_ROWS


def _texts(row: Row, level: int) -> list[str]:
    texts = [as_text(cell).lstrip("# ") if level else as_text(cell) for cell in row.cells]
    if level >= 0:
        return ["-" if level and _ROW_LABEL.fullmatch(text) else text for text in texts]
    filled = [text for text in texts if text]
    # A line such as "diameter [mm], 1.5" states one value, and says nothing of the columns.
    if len(filled) > 1 and _is_value(filled[1]):
        return []
    return ["-" if _is_value(text) else text for text in texts]


def _is_value(text: str) -> bool:
    return is_numeric(text) and not is_everyday_unit(text)


def _row_pieces(
    heading: Heading, row: Row, level: int, width: int, known: Known
) -> list[_Piece | None]:
    texts = _texts(row, level)
    adrift = level < 0 and heading.spaced and len(texts) != len(heading.names.cells)
    if adrift:
        texts = [" ".join(texts)]
    title = level < 0 and width > 1 and not any(texts[1:])
    pieces: list[_Piece | None] = []
    left = None
    for index, text in enumerate((texts + [""] * width)[:width]):
        if not text:
            pieces.append(left and left._replace(own=False))
            continue
        blank = level < 0 and is_missing(text)
        parsed = parse_header(text, index, known)
        left = None if blank else _Piece(level, text, parsed, not adrift, title)
        pieces.append(left)
    return pieces


def _naming_pieces(stack: list[_Piece], known: Known) -> tuple[list[_Piece], str]:
    """The most pieces whose words, read down or up, make a known name; and that name."""
    worded = [piece for piece in stack if piece.parsed.name and piece.near]
    main = next((piece for piece in worded if piece.level == 0 and piece.own), None)
    if main and not known(main.parsed.name) and is_everyday_unit(unbracketed(main.text)):
        main = None
    # The row of names is tried first, so that it wins a tie.
    worded.sort(key=lambda piece: piece is not main)
    for count in range(min(len(worded), 4), 0, -1):
        for chosen in itertools.combinations(worded, count):
            # A group's label says what its columns are about, but does not name one by itself.
            anchored = any(piece.own and (piece.level >= 0 or not main) for piece in chosen)
            if not anchored:
                continue
            pieces = sorted(chosen, key=lambda piece: piece.level)
            for order in (pieces, pieces[::-1]):
                if known(name := "_".join(piece.parsed.name for piece in order)):
                    return pieces, name
    return ([main], main.parsed.name) if main else ([], "")


def _unit_in_label(piece: _Piece) -> str | None:
    """The unit of "Heating [kW/m2]", "Heating in kW/m2" or "kW/m2"; not of "Tests at 5 bar"."""
    bracketed = re.findall(r"\(([^()]*)\)", piece.text[:300])
    if piece.parsed.unit:
        units = filter(is_everyday_unit, [piece.parsed.unit, *bracketed])
        return piece.parsed.unit if "[" in piece.text else next(units, piece.parsed.unit)
    if is_everyday_unit(piece.text):
        return piece.text
    for stem, unit in suffixes(piece.text):
        word = len(unit) == 1 or unit in DOUBTFUL_SUFFIXES
        if not word and not stem[-1].isdigit() and is_everyday_unit(unit):
            return unit
    return None


def _clues(stack: list[_Piece], naming: list[_Piece], known: Known) -> Iterator[UnitClue]:
    """Everything over a column that is, or may be, its unit. The lowest row comes first."""
    for piece in reversed(stack):
        unit = piece.parsed.unit
        if piece.own and (piece.level >= 0 or piece in naming):
            if unit:
                yield UnitClue(unit, Standing.STATED)
            elif piece not in naming:
                # A word taken for a unit is refused later, but a unit taken for a word would
                # leave its numbers read as SI.
                text = unbracketed(piece.text)
                harmless = is_missing(text) or known(piece.parsed.name) or piece.level == 0
                standing = Standing.POSSIBLE if harmless else Standing.STATED
                yield UnitClue(_unit_in_label(piece) or text, standing)
        elif unit := _unit_in_label(piece):
            label = unit != unbracketed(piece.text)
            sentence = label and len(piece.text.replace(unit, "").split()) > _LONGEST_LABEL
            if sentence or not piece.near:
                standing = Standing.DOUBTFUL
            elif piece.own and not piece.title:
                sure = f"[{unit}]" in piece.text or (len(unit) > 1 and is_everyday_unit(unit))
                standing = Standing.ABOVE if sure else Standing.POSSIBLE
            elif piece.own or (label and (piece.parsed.unit or not piece.title)):
                standing = Standing.SHARED
            else:
                standing = Standing.DOUBTFUL
            yield UnitClue(f"{unit} gauge" if _GAUGE.search(piece.text) else unit, standing)


def read_heading(heading: Heading, used: Sequence[bool], known: Known) -> list[Column]:
    """A column for each position that has a header, or that `used` says holds data."""
    above = heading.above[-_MOST_ROWS_ABOVE:]
    rows = [
        _row_pieces(heading, row, level, len(used), known)
        for level, row in enumerate([*above, heading.names, *heading.below], -len(above))
    ]
    columns, in_full = [], []
    for index, holds_data in enumerate(used):
        stack = [piece for pieces in rows if (piece := pieces[index])]
        main = next((piece for piece in stack if piece.level == 0 and piece.own), None)
        if not (main or holds_data):
            continue
        naming, name = _naming_pieces(stack, known)
        header = " ".join(piece.text for piece in naming or ([main] if main else []))
        name = name or (main.parsed.name if main else "") or f"column_{index + 1}"
        clues = tuple(dict.fromkeys(_clues(stack, naming, known)))
        unit = next((clue.text for clue in clues if clue.standing is Standing.STATED), None)
        columns.append(Column(header, name, unit, index, clues))
        in_full.append(" ".join(it.text for it in stack if it.own and not it.title and it.near))
    # Columns that the row of names does not tell apart are known by all that stands over them.
    counts = Counter(column.header for column in columns)
    return [
        column if column.header and counts[column.header] == 1 else replace(column, header=full)
        for column, full in zip(columns, in_full, strict=True)
    ]
