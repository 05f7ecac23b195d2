"""Summaries of the studies that solve many points: sweeps, design maps and samples."""

from collections.abc import Iterable, Sequence

import numpy as np
import xarray as xr

from hemflow._output.display import (
    figure_text,
    has,
    has_two_pressures,
    label,
    percent,
    scaled,
    text,
    words,
)
from hemflow._output.margins import in_reading_units, margin_names
from hemflow._output.summaries.rows import MOST_ROWS, rows, worth_showing
from hemflow._output.tables import Blocks, Paragraph, Table
from hemflow._output.verdict import counted, outcomes, tally

_STATE = ("exit_quality", "exit_mach", "max_wall_temperature", "max_junction_temperature")
# What each study that searches has found.
_FOUND = {
    "max_heat_flux": ["base_flux"],
    "critical_flow": ["mass_flux"],
    "thickest_wall": ["wall", "count"],
}


def points_table(result: xr.Dataset, names: Sequence[str]) -> Table:
    """A row for each point of a grid, with its coordinates and these results."""
    columns = xr.broadcast(*(result[name] for name in (*result.status.dims, *names)))
    cells = [map(figure_text, scaled(column).ravel()) for column in columns]
    header = [label(column).replace(" (", "\n(") for column in columns]
    if "status" in names:
        at = header.index("Status")
        header[at], cells[at] = "Verdict", map(str, outcomes(result).ravel())
    return Table(header, list(zip(*cells, strict=True)), left=0)


def sweep(result: xr.Dataset) -> Blocks:
    yield Paragraph(f"{tally(result)}.", "bold")
    found = _FOUND.get(result.attrs["study"], [])
    flow = ["mass_flux"] if has_two_pressures(result) else []
    names = worth_showing(result, [*found, "pressure_drop", *_STATE, *flow])
    if result.status.size > MOST_ROWS:
        ranges = [
            [
                label(result[name]),
                *(figure_text(end(scaled(result[name]))) for end in (np.nanmin, np.nanmax)),
            ]
            for name in names
        ]
        yield Table(["", "least", "most"], ranges)
        return
    yield points_table(result, ["limit" if found else "status", *names])


def _design(result: xr.Dataset, marked: xr.DataArray, more: Iterable[str] = ()) -> Table:
    place = np.unravel_index(marked.values.argmax(), marked.shape)
    design = result.isel(dict(zip(marked.dims, place, strict=True)))
    names = (*map(str, marked.dims), *more, "volume_flow", "pressure_drop", "pumping_power")
    return Table(None, list(rows(design, (*names, *_STATE, "stable", *margin_names(result)))))


def design_map(result: xr.Dataset) -> Blocks:
    feasible = result.feasible.values
    yield Paragraph(f"{feasible.sum():,} of {feasible.size:,} designs are feasible.", "bold")
    stops = counted(result.reason.values[~feasible])
    if not feasible.any():
        yield Paragraph(f"There is no best design. What stops them: {stops}.")
        if feasible.size <= MOST_ROWS:
            yield points_table(result, ["reason"])
    elif not feasible.all():
        yield Paragraph(f"The others: {stops}.")
    if result.best.any():
        yield Paragraph(
            f"{int(result.on_front.sum())} are on the front between wall temperature and "
            "pumping power."
        )
        yield Paragraph(f"The best for {words(result.attrs['aim'])}:")
        yield _design(result, result.best)
    elif result.nearest.any():
        yield Paragraph()
        yield Paragraph("The nearest to feasible:")
        yield _design(result, result.nearest, ["reason"])
    if has(result, "min_volume_flow"):
        yield Paragraph()
        yield Paragraph(
            f"{'The best design is' if result.best.any() else 'That design would be'} feasible "
            f"from {text(result.min_volume_flow)} to {text(result.max_volume_flow)}."
        )


def uncertainty(result: xr.Dataset) -> Blocks:
    chance = percent(float(result.chance_any))
    yield Paragraph(f"Chance of breaking a limit: {chance}.", "bold")
    yield Paragraph(f"{tally(result)}.")
    cells = []
    for name in worth_showing(result, result.result.values):
        title, values = in_reading_units(result, name)
        steady = values[np.isfinite(values + result.pressure_drop.values)]
        shares = result.sensitivity.sel(result=name).values
        if steady.size:
            cause = result.input.values[np.nanargmax(shares)] if (shares > 0).any() else "–"
            cells.append([title, *map(figure_text, np.percentile(steady, (5, 50, 95))), cause])
    yield Table(["", "5 %", "median", "95 %", "mostly from"], cells)
