"""What is printed of correlations side by side: at a point, and swapped into a case."""

import numpy as np
import xarray as xr

from hemflow._output.display import (
    figure_text,
    in_reading_units,
    label,
    ranged_results,
    scaled,
    stated_point,
    words,
)
from hemflow._output.tables import say, show_list, show_table

_MOST_COLUMNS = 8


def show_evaluated(result: xr.Dataset) -> None:
    """A row for each correlation, and a column for each point if there are few."""
    found = result[result.attrs["quantity"]]
    say(f"{label(found)} at {stated_point(result) or 'each point'}.", "bold")
    names, dims = result.correlation.values, found.dims[1:]
    values = scaled(found).reshape(len(names), -1)
    outside = result.extrapolated.values.reshape(values.shape)
    if values.shape[1] > _MOST_COLUMNS:
        rows = [
            [name, *(figure_text(end.reduce(row)) for end in (np.fmin, np.fmax)), str(flags.sum())]
            for name, row, flags in zip(names, values, outside, strict=True)
        ]
        show_table([f"{values.shape[1]:,} points", "least", "most", "extrapolated"], rows)
        return
    places = np.meshgrid(*(scaled(result[dim]) for dim in dims), indexing="ij")
    titles = [
        "\n".join(figure_text(axis.flat[index]) + "  " for axis in places)
        for index in range(values.shape[1])
    ]
    rows = [
        [
            name,
            *(
                figure_text(it) + (" *" if flag else "  ")
                for it, flag in zip(row, flags, strict=True)
            ),
        ]
        for name, row, flags in zip(names, values, outside, strict=True)
    ]
    show_table(["\n".join(label(result[dim]) for dim in dims), *titles] if dims else None, rows)
    if outside.any():
        say("* outside its fitted range", indent="  ")


def _troubles(result: xr.Dataset) -> list[str]:
    """The variants that break each limit, and those with no steady flow, by status."""
    found: dict[str, list[str]] = {}
    columns = (result[it].values for it in ("variant", "steady", "status", "limit"))
    for name, steady, status, limit in zip(*columns, strict=True):
        if not steady or limit != "none":
            what = f"Limit of {words(limit)}" if steady else f"No steady flow ({words(status)})"
            found.setdefault(what, []).append(name)
    return [
        f"{what}: {'all' if len(names) == result.variant.size else ', '.join(names)}."
        for what, names in found.items()
    ]


def show_spread(result: xr.Dataset) -> None:
    """The range of each result, with the variants that give its ends."""
    breaking, unsteady = result.breaks_limit.values.sum(), (~result.steady.values).sum()
    say(
        f"Variants: {result.variant.size}, the case's own among them. Past a limit: "
        f"{breaking or 'none'}. With no steady flow: {unsteady or 'none'}.",
        "bold",
    )
    outside = set(result.variant.values[result.extrapolated.values])
    rows = []
    for name in ranged_results(result):
        title, values = in_reading_units(result[name])
        cells = [title, figure_text(values[0])]
        for giver in result[f"variant_of_{name}"].values:
            cells.append(figure_text(values[result.variant.values == giver][0]))
            cells.append(giver + " *" * (giver in outside))
        rows.append(cells)
    if rows:
        show_table(["", "own", "lowest", "from", "highest", "from"], rows, left=6)
    if any(cell.endswith("*") for row in rows for cell in row):
        say("* some correlation in it is outside its fitted range", indent="  ")
    show_list("Variants that fail", _troubles(result))
