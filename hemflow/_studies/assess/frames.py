"""A pandas DataFrame as a table, read by the same rules as a file."""

from numbers import Real
from typing import Any

import pandas as pd

from hemflow._reading.cells import Cell, Row
from hemflow._reading.headers import Known
from hemflow._reading.layout import take_apart
from hemflow._reading.tables import Sheet

_SOURCE = "the DataFrame"


def _cell(value: Any) -> Cell:
    if pd.isna(value) is True:
        return ""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    return float(value) if is_number else str(value).strip()


def read_frame(frame: pd.DataFrame, known: Known, decimal: str | None) -> Sheet:
    """Rows are numbered by their position, from 0. An index with a name counts as a column."""
    named = [name for name in frame.index.names if name and name not in frame.columns]
    frame = frame.reset_index(named) if named else frame
    levels = frame.columns.nlevels
    heading = [map(str, frame.columns.get_level_values(level)) for level in range(levels)]
    lines = enumerate([*heading, *frame.itertuples(index=False, name=None)], -levels)
    rows = [Row(number, tuple(map(_cell, cells))) for number, cells in lines]
    layout = take_apart([row for row in rows if row.filled], _SOURCE, known, None)
    return Sheet(layout, _SOURCE, known, decimal, None)
