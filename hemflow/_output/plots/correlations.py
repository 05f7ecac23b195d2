"""Correlations side by side: at a point, and swapped into a case."""

from textwrap import fill
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hemflow._errors import InputError
from hemflow._output.display import (
    label,
    ranged_results,
    scaled,
    stated_point,
    words,
)
from hemflow._output.margins import headroom, in_reading_units
from hemflow._output.plots import canvas
from hemflow._output.summaries.correlations import robustness
from hemflow._output.summaries.rows import worth_showing
from hemflow._output.verdict import outcomes

_OUTSIDE = "outside a fitted range"


def _curves(axes: Axes, found: xr.DataArray, outside: np.ndarray, along: str) -> None:
    order = np.argsort(found[along].values)
    x, values = scaled(found[along])[order], scaled(found)[:, order]
    for index, (name, y) in enumerate(zip(found.correlation.values, values, strict=True)):
        style: dict[str, Any] = {
            "color": canvas.colour(index),
            "linestyle": canvas.DASHES[index // len(canvas.COLOURS) % len(canvas.DASHES)],
            "marker": "." if len(x) < 12 else "",
        }
        axes.plot(x, y, linewidth=1.0, alpha=0.5, **style)
        axes.plot(x, np.where(outside[index, order], np.nan, y), linewidth=2, label=name, **style)
    if outside.any():
        axes.plot([], [], color=canvas.GREY, linewidth=1.0, alpha=0.5, label=f"thin: {_OUTSIDE}")
    axes.set(xlabel=label(found[along]), ylabel=label(found))
    if 0 < 50 * x[0] < x[-1] and along != "quality":
        canvas.logarithmic(axes, "x")
    peaks = np.fmax.reduce(values, axis=1)
    if np.nanmax(peaks) > 30 * np.nanmin(peaks) > 0:
        canvas.logarithmic(axes, "y")
        axes.set_ylim(bottom=0.8 * np.percentile(values[values > 0], 2))


def _bars(axes: Axes, found: xr.DataArray, outside: np.ndarray) -> None:
    order = np.argsort(found.values)
    colours = np.where(outside[order], canvas.SKY, canvas.BLUE)
    axes.barh(found.correlation.values[order], scaled(found)[order], color=colours, height=0.6)
    axes.set_xlabel(label(found) + f"\npale: {_OUTSIDE}" * bool(outside.any()))


def evaluate(result: xr.Dataset, ax: Any = None) -> Figure:
    """Each correlation against the argument that is a list, or as bars at a single point.

    A line is thin where its correlation is outside its fitted range. With two lists, the longer is
    along the axis, and each value of the other has a panel.

    Parameters
    ----------
    result : xarray.Dataset
        From `evaluate`.
    ax : Axes or list of Axes, optional
        For each value of the shorter list. Fewer take the first panels.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import hemflow as hf
    >>> state = {"diameter": "1 mm", "mass_flux": 400, "pressure": "7 bar"}
    >>> result = hf.evaluate("friction_gradient", "R134a", quality=[0.1, 0.5, 0.9], **state)
    >>> figure = hf.plot.evaluate(result)
    """
    canvas.require(result, ("correlation", "extrapolated"), "evaluate")
    name = result.attrs.get("quantity")
    canvas.require(result, (str(name),), "evaluate")
    result = result if "correlation" in result.dims else result.expand_dims("correlation")
    lists = [str(dim) for dim in result[name].dims if dim != "correlation"]
    result = result.squeeze([dim for dim in lists if result.sizes[dim] == 1])
    lists = sorted((dim for dim in lists if dim in result.dims), key=lambda it: -result.sizes[it])
    if len(lists) > 2 or (len(lists) == 2 and result.sizes[lists[1]] > 12):
        raise InputError(
            f"{' and '.join(lists)} are too many lists to draw. Draw one list, or one beside "
            "another of up to 12 values; result.isel(...) picks from the rest."
        )
    panels = [result.isel({dim: i}) for dim in lists[1:] for i in range(result.sizes[dim])]
    panels = panels or [result]
    axes = canvas.axes_for(ax, len(panels), min(len(panels), 2), height=4.2)
    for item, panel in zip(axes, panels, strict=False):
        if lists:
            _curves(item, panel[name], panel.extrapolated.values, lists[0])
        else:
            _bars(item, panel[name], panel.extrapolated.values)
        item.set_title(fill(f"{result.attrs['fluid']}: {stated_point(panel)}", 46), size="medium")
    figure = canvas.figure_of(axes[0])
    if lists and ax is None:
        figure.set_figwidth(figure.get_figwidth() + 2.6)
        figure.legend(
            *axes[0].get_legend_handles_labels(),
            loc="outside right center",
            fontsize="small",
            frameon=False,
            handlelength=3,
        )
    else:
        canvas.legend(axes[0])
    return figure


def _moves(ends: np.ndarray) -> bool:
    return bool(ends[1] - ends[0] > 1e-3 * abs(ends[1]))


def _spread_panel(axes: Axes, result: xr.Dataset, name: str, said: np.ndarray) -> None:
    title, values = in_reading_units(result, name)
    values = np.where(result.steady.values, values, np.nan)
    colours = np.array([canvas.RED if it.startswith("past") else canvas.BLUE for it in said])
    faces = np.where(result.extrapolated.values, "white", colours)
    axes.axvspan(np.nanmin(values), np.nanmax(values), color=canvas.SKY, alpha=0.15, linewidth=0)
    axes.axvline(values[0], color=canvas.GREY, linewidth=0.9)
    axes.scatter(values, np.arange(len(values)), 22, faces, edgecolors=list(colours), zorder=3)
    if name.startswith("margin_") and np.nanmin(headroom(result, name[len("margin_") :])) < 0.25:
        axes.axvline(0, color=canvas.RED, linestyle="--", linewidth=0.9)
    for row in np.flatnonzero(result.family.values[1:] != result.family.values[:-1]):
        axes.axhline(row + 0.5, color=canvas.GREY, linewidth=0.5)
    axes.set(xlabel=fill(title, 22), ylim=(len(values) - 0.4, -0.6))
    axes.locator_params(axis="x", nbins=4)
    axes.tick_params(labelsize="small")


def spread(result: xr.Dataset, ax: Any = None) -> Figure:
    """A row for each variant of `spread`, and a panel for each result that the variants move.

    A point is red if its variant breaks a limit, and hollow if it is outside a fitted range.

    Parameters
    ----------
    result : xarray.Dataset
        From `spread`.
    ax : Axes or list of Axes, optional
        For each result that the variants move. Fewer take the first panels.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/water-rig.toml")
    >>> figure = hf.plot.spread(hf.spread(case))
    """
    canvas.require(result, ("variant", "breaks_limit"), "spread")
    names = worth_showing(result, ranged_results(result))
    moved = [it for it in names if _moves(result[f"range_{it}"].values)]
    names, count = moved or names[:1], max(len(moved), 1)
    axes = canvas.axes_for(ax, count, count, sharey=True)
    said = outcomes(result)
    for item, name in zip(axes, names, strict=False):
        _spread_panel(item, result, name, said)
    if not names:
        axes[0].set(xticks=[], ylim=(result.variant.size - 0.4, -0.6))
        axes[0].set_xlabel("No variant has a steady flow")
    columns = (result[it].values for it in ("variant", "steady", "status"))
    ticks = [
        name if steady else f"{name} ({words(status)})"
        for name, steady, status in zip(*columns, strict=True)
    ]
    axes[0].set_yticks(range(len(ticks)), ticks)
    figure = canvas.figure_of(axes[0])
    if ax is None:
        figure.set_size_inches(max(3 + 1.9 * count, 6.4), 2.1 + 0.18 * len(ticks))
        canvas.heading(
            axes[0],
            f"{canvas.title(result)}: one correlation changed at a time",
            f"Verdict: {robustness(result)}",
        )
        figure.supxlabel(
            f"Grey line: the case's own. Red: breaks a limit. Hollow: {_OUTSIDE}.", size="small"
        )
    return figure
