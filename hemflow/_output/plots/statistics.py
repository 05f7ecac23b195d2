"""Uncertainty, and predictions against measurements."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hemflow._errors import InputError, nearest
from hemflow._output.display import label, percent, scaled, unit_of
from hemflow._output.margins import in_reading_units
from hemflow._output.plots import canvas

_MARKERS = "os^Dv<>"


def uncertainty(result: xr.Dataset, ax: Any = None, *, variable: str = "pressure_drop") -> Figure:
    """The spread of one result, and the share of it that each input explains.

    Parameters
    ----------
    result : xarray.Dataset
        From `uncertainty`.
    ax : Axes or list of Axes, optional
        For the histogram and the shares. Fewer take the first panels.
    variable : str
        The result to draw.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import hemflow as hf
    >>> from scipy.stats import norm
    >>> case = hf.load_case("examples/water-rig.toml")
    >>> figure = hf.plot.uncertainty(hf.uncertainty(case, {"heat.power": norm(200, 9)}, 32))
    """
    canvas.require(result, ("sensitivity",), "uncertainty")
    if variable not in result.result.values:
        raise InputError(
            f"{variable!r} has no percentiles. {nearest(variable, result.result.values)}"
        )
    axes = canvas.axes_for(ax, 2, 2)
    heading, values = in_reading_units(result, variable)
    axes[0].set(xlabel=heading, ylabel="Samples")
    known = values[np.isfinite(values)]
    varies = known.size and np.ptp(known) > 1e-9 * np.abs(known).max()
    axes[0].hist(
        known,
        bins=30 if varies else [known.mean() - 1, known.mean() + 1] if known.size else 1,
        color=canvas.SKY,
    )
    steady = values[np.isfinite(values + result.pressure_drop.values)]
    levels = np.percentile(steady, (5, 50, 95)) if steady.size else np.full(3, np.nan)
    for level, dash, entry in zip(
        levels, (":", "-", ":"), ("5 and 95 %", "median", None), strict=True
    ):
        axes[0].axvline(level, color="black", linestyle=dash, label=entry)
    axes[0].set_title(f"Chance of breaking a limit: {percent(float(result.chance_any))}")
    canvas.legend(axes[0])
    for item in axes[1:]:
        shares = result.sensitivity.sel(result=variable).fillna(0)
        shares = shares.sortby(shares)
        item.barh(shares.input.values, 100 * shares.values, color=canvas.BLUE, height=0.6)
        item.set(xlabel="Share of the variance (%)", title="What it comes from")
        item.set_ylim(-0.8, shares.size - 0.2)
    return canvas.figure_of(axes[0])


def _parity_panel(axes: Axes, result: xr.Dataset, name: str) -> None:
    data = result[f"measured_{name}"]
    measured, predicted = scaled(data), scaled(result[f"predicted_{name}"], unit_of(data))
    both = np.concatenate([measured, predicted.ravel()])
    low, high = np.nanmin(both), np.nanmax(both)
    # The band is of a temperature's rise, which these axes do not show.
    relative = name != "wall_temperature"
    wide = relative and 0 < 8 * low < high
    if wide:
        ends = np.array([low / 1.3, high * 1.3])
    else:
        ends = np.array([low, high]) + np.array([-1, 1]) * 0.08 * max(high - low, 0.1 * abs(high))
    axes.plot(ends, ends, color="black", linewidth=0.9)
    for which in "xy" if wide else "":
        canvas.logarithmic(axes, which)
    if relative:
        axes.fill_between(
            ends, 0.7 * ends, 1.3 * ends, color="black", alpha=0.07, linewidth=0, label="±30 %"
        )
    size = 5 if len(measured) < 300 else 2
    best_first = np.argsort(result[f"mae_{name}"].values, kind="stable")
    for index in best_first:
        model, values = result.model.values[index], predicted[index]
        failed = np.isnan(values) & np.isfinite(measured)
        entry = f"{model}: {percent(float(result[f'mae_{name}'][index]))}"
        entry += f", {failed.sum()} with none (×)" if failed.any() else ""
        style: dict[str, Any] = {"color": canvas.colour(index), "linestyle": "", "alpha": 0.75}
        marker = _MARKERS[(index + index // len(_MARKERS)) % len(_MARKERS)]
        axes.plot(
            measured,
            values,
            marker=marker,
            markersize=size,
            markeredgewidth=0,
            label=entry,
            **style,
        )
        rug = np.full(failed.sum(), 0.015 + 0.02 * index)
        axes.plot(measured[failed], rug, marker="x", transform=axes.get_xaxis_transform(), **style)
    axes.set(xlim=ends, ylim=ends, xlabel=label(data), ylabel=label(data, "predicted"))
    canvas.legend(axes, title="mean absolute error", markerscale=5 / size)


def parity(result: xr.Dataset, ax: Any = None) -> Figure:
    """Predicted against measured, from `assess`. Crosses at the foot have no prediction.

    Parameters
    ----------
    result : xarray.Dataset
        From `assess`.
    ax : Axes or list of Axes, optional
        For each quantity that was measured. Fewer take the first panels.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import hemflow as hf
    >>> import pandas as pd
    >>> case = hf.load_case("examples/water-rig.toml")
    >>> data = pd.DataFrame({"power [W]": [150, 250], "pressure_drop [kPa]": [1.5, 3.5]})
    >>> figure = hf.plot.parity(hf.assess(data, case, ["separated"]))
    """
    canvas.require(result, ("mae",), "assess")
    names = [
        str(name).removeprefix("measured_")
        for name in result
        if str(name).startswith("measured_") and result[name].notnull().any()
    ]
    axes = canvas.axes_for(ax, len(names), height=5.2)
    for item, name in zip(axes, names, strict=False):
        _parity_panel(item, result, name)
    return canvas.figure_of(axes[0])
