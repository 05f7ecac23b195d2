"""Which row of a table is its header, and the name and unit in each of its cells."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from hemflow._reading.cells import HEAD_ROWS, Row, is_numeric
from hemflow._reading.numerals import tidy
from hemflow._reading.units import is_everyday_unit, is_familiar_unit

Known = Callable[[str], bool]

# After a name these are as likely to mean inlet, fluid, critical, reduced or atmospheric.
DOUBTFUL_SUFFIXES = ("in", "f", "c", "r", "R", "atm")

_WIDEST_SAMPLE = 200  # cells of a row, which are plenty to tell a header by
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_SQUARE = re.compile(r"\[([^\[\]]*)\]")
_ROUND = re.compile(r"\(((?:[^()]|\([^()]*\))*)\)")


class Standing(Enum):
    """How far a text in a header of several rows can be trusted to be a column's unit."""

    STATED = auto()  # it is the unit, and is refused if it is a wrong one
    ABOVE = auto()  # the same, unless the column states another
    POSSIBLE = auto()  # it is the unit if it has the right dimension
    SHARED = auto()  # the same, for a column with none of its own: it is the unit of a group
    DOUBTFUL = auto()  # it may or may not be meant for this column, so the user must say


class UnitClue(NamedTuple):
    text: str
    standing: Standing


@dataclass(frozen=True)
class Column:
    """A column: its header as written, that header in lower snake case, and its unit, if any."""

    header: str
    name: str
    unit: str | None
    index: int = 0  # its position in the row, from 0
    clues: tuple[UnitClue, ...] = ()  # which of them counts depends on the kind of quantity


def normalise(text: str) -> str:
    """Words in lower snake case, keeping the dot of a name such as "channel.width"."""
    return re.sub(r"_*\._*", ".", re.sub(r"(?:[^\w.]|_)+", "_", tidy(text).lower())).strip("_.")


def _name(text: str, known: Known) -> str:
    plain, humped = normalise(text), normalise(re.sub("(?<=[a-z])(?=[A-Z])", " ", text))
    return humped if humped != plain and not known(plain) and known(humped) else plain


def suffixes(header: str) -> Iterator[tuple[str, str]]:
    """Each way to cut a header such as "G_kg_m2s" or "p / bar" into a name and a unit."""
    for gap in re.finditer(r"\s+in\s+|[\s_,/:]+|(?=[%°])", header[:100]):
        if gap.start():
            rest = header[gap.end() :].replace("_per_", "/")
            yield header[: gap.start()], re.sub("(?<!deg)_", "/", rest)


def parse_header(header: str, index: int, known: Known) -> Column:
    """The column that a header cell describes."""
    text = " ".join(header[:300].split()).translate(_WIDE_BRACKETS)
    brackets = list(_SQUARE.finditer(text)) or list(_ROUND.finditer(text))
    if brackets:
        last = brackets[-1]
        name = _name(f"{text[: last.start()]} {text[last.end() :]}", known)
        # The brackets of "Density (l, kg/m3)" hold the rest of the name as well as the unit.
        qualifier, *rest = re.split("[,;]", last[1], maxsplit=1)
        if rest and not is_everyday_unit(last[1]):
            qualified = f"{name}_{normalise(qualifier)}"
            if known(qualified) or not known(name):
                return Column(header, qualified, rest[0].strip() or None, index)
        # The brackets of "Pressure (inlet)" may be part of the name.
        if known(name) or not known(_name(text, known)) or is_everyday_unit(last[1]):
            return Column(header, name, last[1].strip() or None, index)
    name = _name(text, known)
    # "L/mm" is a length in millimetres, but "L/min" is only a unit.
    if not known(name) and not (re.match(r"\w+/", text) and is_familiar_unit(text)):
        for stem, unit in suffixes(text):
            subscript = unit in DOUBTFUL_SUFFIXES or re.fullmatch("[a-ln-z]", unit)
            if not subscript and known(_name(stem, known)) and is_everyday_unit(unit):
                return Column(header, _name(stem, known), unit, index)
    return Column(header, name, None, index)


def unbracketed(text: str) -> str:
    """A cell of a units row without the brackets around it."""
    match = _SQUARE.fullmatch(text) or _ROUND.fullmatch(text)
    return match[1].strip() if match else text


class Header(NamedTuple):
    """Where a header is among the rows, and how many of its names the caller knows."""

    position: int
    known: int


def find_header(rows: Sequence[Row], known: Known) -> Header | None:
    """The row with the most known names; failing any, the widest row of words."""
    best, best_rank, data_since = None, (0, 0, 0), False
    for position, row in enumerate(rows[:HEAD_ROWS]):
        filled = row.filled[:_WIDEST_SAMPLE]
        words = [str(cell) for cell in filled if not is_numeric(cell)]
        numbers = len(filled) - len(words)
        if len(words) <= numbers:
            data_since = True
            continue
        columns = [parse_header(word, 0, known) for word in words]
        hits = sum(bool(column.name) and known(column.name) for column in columns)
        rank = (hits, -numbers, len(words))
        # A title may repeat a column's name, so with no data between them the later row wins.
        echo = hits > 0 and rank == best_rank and not data_since
        echo = echo and not any(is_everyday_unit(unbracketed(word)) for word in words)
        if best is None or rank > best_rank or echo:
            best, best_rank, data_since = Header(position, hits), rank, False
    return best
