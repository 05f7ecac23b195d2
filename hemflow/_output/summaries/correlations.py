"""What is printed of correlations side by side: at a point, and swapped into a case."""

import numpy as np
import xarray as xr

from hemflow._output.display import (
    figure_text,
    label,
    ranged_results,
    scaled,
    stated_point,
    words,
)
from hemflow._output.margins import in_reading_units
from hemflow._output.summaries.rows import worth_showing
from hemflow._output.tables import Blocks, Bullets, Paragraph, Table
from hemflow._output.verdict import outcomes

_MOST_COLUMNS = 8


def evaluate(result: xr.Dataset) -> Blocks:
    """A row for each correlation, and a column for each point if there are few."""
    found = result[result.attrs["quantity"]]
    yield Paragraph(f"{label(found)} at {stated_point(result) or 'each point'}.", "bold")
    names, dims = result.correlation.values, found.dims[1:]
    values = scaled(found).reshape(len(names), -1)
    outside = result.extrapolated.values.reshape(values.shape)
    if values.shape[1] > _MOST_COLUMNS:
        rows = [
            [name, *(figure_text(end.reduce(row)) for end in (np.fmin, np.fmax)), str(flags.sum())]
            for name, row, flags in zip(names, values, outside, strict=True)
        ]
        yield Table([f"{values.shape[1]:,} points", "least", "most", "extrapolated"], rows)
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
    yield Table(["\n".join(label(result[dim]) for dim in dims), *titles] if dims else None, rows)
    if outside.any():
        yield Paragraph("* outside its fitted range", indent="  ")


def _troubles(result: xr.Dataset) -> list[str]:
    """The variants that break each limit, and those with no steady flow, by status."""
    found: dict[str, list[str]] = {}
    columns = (result[it].values for it in ("variant", "steady", "status"))
    for name, steady, status, said in zip(*columns, outcomes(result), strict=True):
        if not steady or said.startswith("past"):
            what = (
                f"Limit of {said.removeprefix('past ')}"
                if steady
                else f"No steady flow ({words(status)})"
            )
            found.setdefault(what, []).append(name)
    return [
        f"{what}: {'all' if len(names) == result.variant.size else ', '.join(names)}."
        for what, names in found.items()
    ]


def robustness(result: xr.Dataset) -> str:
    """Whether the case's own verdict holds under other correlations."""
    found = list(outcomes(result))
    own, same = found[0], found.count(found[0])
    share = f"all {same}" if same == len(found) else f"{same} of {len(found)}"
    if len(found) == 1:
        return f"{own}, and no other correlation bears on this flow"
    return f"{own} in {share} variants"


def spread(result: xr.Dataset) -> Blocks:
    """The range of each result, with the variants that give its ends."""
    yield Paragraph(f"Verdict: {robustness(result)}.", "bold")
    yield Paragraph("Each variant changes one correlation; the case's own is among them.")
    outside = set(result.variant.values[result.extrapolated.values])
    rows = []
    for name in worth_showing(result, ranged_results(result)):
        title, values = in_reading_units(result, name)
        cells = [title, figure_text(values[0])]
        for giver in result[f"variant_of_{name}"].values:
            cells.append(figure_text(values[result.variant.values == giver][0]))
            cells.append(giver + " *" * (giver in outside))
        rows.append(cells)
    if rows:
        yield Table(["", "own", "lowest", "from", "highest", "from"], rows, left=6)
    if any(cell.endswith("*") for row in rows for cell in row):
        yield Paragraph("* some correlation in it is outside its fitted range", indent="  ")
    yield Bullets("Variants that fail", _troubles(result))
