"""The summary of models that have been scored against measurements."""

import numpy as np
import xarray as xr

from hemflow._output.display import figure_text, label, percent, scaled, unit_of
from hemflow._output.summaries.rows import MOST_ROWS
from hemflow._output.tables import Blocks, Paragraph, Table

_MOST_MODELS = 8


def assess(result: xr.Dataset) -> Blocks:
    yield Paragraph(f"{result.sizes['row']:,} rows of {result.attrs['data']}.", "bold")
    measured = [
        str(name).removeprefix("measured_") for name in result if str(name).startswith("measured_")
    ]
    for name in measured:
        # Best first. A mean over fewer rows does not count against one over them all.
        ranked = result.isel(model=np.lexsort([result[f"{it}_{name}"] for it in ("mae", "failed")]))
        scores = [
            ranked[f"{score}_{name}"].values for score in ("mae", "bias", "within_30", "failed")
        ]
        rows = [
            [model, *map(percent, values[:3]), str(values[3])]
            for model, *values in zip(ranked.model.values, *scores, strict=True)
        ]
        yield Table([name, "mean abs. error", "bias", "within ±30 %", "no prediction"], rows)
        if result.sizes["row"] <= MOST_ROWS and result.sizes["model"] <= _MOST_MODELS:
            data, predicted = result[f"measured_{name}"], result[f"predicted_{name}"]
            columns = [result.row.values, scaled(data), *scaled(predicted, unit_of(data))]
            header = ["row", label(data, "measured"), *result.model.values]
            cells = zip(*(map(figure_text, column) for column in columns), strict=True)
            yield Table(header, list(cells), left=0)
    for option in {"friction_scale", "htc_scale"} & set(result):
        fits = zip(
            result.model.values,
            result[option].values,
            result.fitted_mae.values,
            result.held_out_mae.values,
            strict=True,
        )
        rows = [
            [model, figure_text(scale), percent(own), percent(held)]
            for model, scale, own, held in sorted(fits, key=lambda it: (np.isnan(it[3]), it[3]))
        ]
        yield Table(["fit", option, "error after", "on rows left out"], rows)
