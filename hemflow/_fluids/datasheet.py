"""A user's own fluid, from the saturation table of a data sheet."""

import dataclasses
import functools
import json
import os
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from hemflow._fluids.properties import Fluid


def datasheet_fluid(
    path: str | os.PathLike[str], columns: Mapping[str, str] | None = None
) -> Fluid:
    """The fluid of a CSV or xlsx file, named after the file.

    `columns` maps the file's own names to ours, as in {"Dichte": "liquid_density [kg/m3]"}.
    """
    from hemflow._fluids.sheet_columns import read_columns

    values, rows, notes = read_columns(path, columns)
    fluid = _build(Path(path).stem, json.dumps(values), tuple(rows))
    return dataclasses.replace(fluid, notes=(*fluid.notes, *notes)) if notes else fluid


def datasheet_from_columns(name: str, columns: Mapping[str, Sequence[float | None]]) -> Fluid:
    """The fluid of columns in SI, such as `Fluid._sheet` holds. None or NaN is an empty cell."""
    return _build(name, json.dumps(dict(columns), default=lambda v: np.asarray(v).tolist()), ())


@functools.lru_cache(maxsize=16)
def _build(name: str, content: str, row_numbers: tuple[int, ...]) -> Fluid:
    from hemflow._fluids.sheet_checks import Rows
    from hemflow._fluids.sheet_source import SheetSource
    from hemflow._fluids.tabulate import tabulate

    columns = json.loads(content)
    rows = Rows(name, columns, row_numbers)
    source = SheetSource(rows)
    try:
        with np.errstate(invalid="raise", divide="raise", over="raise"):
            numbers = tabulate(source).tobytes()
    except (ValueError, ArithmeticError) as error:
        raise rows.fault(
            "no stable liquid and vapor pass through its rows. Space them more evenly, give more "
            "digits, or leave out those nearest the critical point."
        ) from error
    return Fluid(
        name,
        (*source.notes, *rows.notes),
        numbers,
        source.temperature_range,
        source.fits,
        {key: np.array(values, dtype=float, ndmin=1).tolist() for key, values in columns.items()},
    )
