"""The blocks of a summary, as text: tables that are never cut short, and prose that wraps."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import rich.table
from rich.console import Console
from rich.text import Text

PROSE_WIDTH = 100


class Paragraph(NamedTuple):
    """With no text, it is a blank line."""

    text: str = ""
    style: str = ""
    indent: str = ""


class Table(NamedTuple):
    """The first `left` columns are set to the left, and the rest to the right."""

    header: Sequence[str] | None
    rows: Sequence[Sequence[str]]
    left: int = 1


class Figures(NamedTuple):
    """Rows of a name, a value, and a unit or remark. These line up from one block to the next."""

    title: str
    rows: Sequence[Sequence[str]]


class Bullets(NamedTuple):
    title: str
    lines: Sequence[str]


Block = Paragraph | Table | Figures | Bullets
Blocks = Iterator[Block]


def _table_text(table: Table) -> str:
    drawn = rich.table.Table(box=None, show_header=table.header is not None, padding=(0, 0, 0, 2))
    for index, title in enumerate(table.header or [""] * len(table.rows[0])):
        side: rich.console.JustifyMethod = "left" if index < table.left else "right"
        drawn.add_column(Text(title), justify=side, no_wrap=True)
    for row in table.rows:
        drawn.add_row(*map(Text, row))
    console = Console(width=10_000, color_system=None, force_jupyter=False)
    with console.capture() as captured:
        console.print(drawn)
    # The padding of the last column would wrap in a narrow terminal.
    return "\n".join(line.rstrip() for line in captured.get().splitlines())


def styled_text(blocks: Iterable[Block], width: int = PROSE_WIDTH) -> Iterator[tuple[str, str]]:
    """The text of the blocks, piece by piece, each with its style in a terminal."""
    for block in blocks:
        match block:
            case Paragraph(text, style, indent):
                wrapped = textwrap.fill(
                    text,
                    width,
                    initial_indent=indent,
                    subsequent_indent=" " * len(indent),
                    break_long_words=False,
                    break_on_hyphens=False,
                )
                yield wrapped, style
            case Table(_, rows) if rows:
                yield f"\n{_table_text(block)}", ""
            case Figures(title, rows) if rows:
                yield f"\n{title}", "bold"
                for name, value, unit in rows:
                    yield f"  {name:<46}{value:>10}  {unit}".rstrip(), ""
            case Bullets(title, lines) if lines:
                yield f"\n{title}", "bold"
                yield from styled_text((Paragraph(it, indent="  - ") for it in lines), width)


def show(*blocks: Block) -> None:
    """Print. Rich's markup is not read, since the text may be the user's."""
    console = Console(highlight=False)
    width = min(console.width, PROSE_WIDTH) if console.is_terminal else PROSE_WIDTH
    if pieces := [Text(text, style) for text, style in styled_text(blocks, width)]:
        console.print(Text("\n").join(pieces), soft_wrap=True)


def say(text: str = "", style: str = "", indent: str = "") -> None:
    show(Paragraph(text, style, indent))
