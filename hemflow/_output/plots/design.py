"""Design maps and their trade-offs."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator

from hemflow._errors import InputError
from hemflow._output.display import has_two_pressures, label, scaled, words
from hemflow._output.plots import canvas
from hemflow._output.plots.sweeps import fit_scale, varied

_STAR: dict[str, Any] = {
    "marker": "*",
    "markersize": 14,
    "color": canvas.RED,
    "markeredgecolor": "black",
    "linestyle": "",
    "clip_on": False,
    "zorder": 5,
}
_NONE_FEASIBLE = "No design is feasible"


def _reason_label(reason: np.ndarray, name: str) -> str:
    return f"{words(name)} ({(reason == name).sum():,})"


def _temperature(result: xr.Dataset) -> str:
    """The temperature to draw: the junction's, if that is what the best design keeps lowest."""
    aim = result.attrs.get("aim")
    return f"max_{aim if aim == 'junction_temperature' else 'wall_temperature'}"


def _heading(result: xr.Dataset) -> str:
    count = int(result.feasible.sum())
    verdict = f"{count:,} of {result.feasible.size:,} designs are feasible" if count else None
    return f"{canvas.title(result)}\n{verdict or _NONE_FEASIBLE}"


def _shade_reasons(axes: Axes, x: np.ndarray, y: np.ndarray, reason: np.ndarray) -> None:
    colours = np.zeros((*reason.shape, 4))
    for name in np.unique(reason[reason != "none"]):
        colours[reason == name] = to_rgba(canvas.LIMIT_COLOURS[name], 0.35)
        axes.fill(
            [],
            [],
            color=canvas.LIMIT_COLOURS[name],
            alpha=0.35,
            linewidth=0,
            label=_reason_label(reason, name),
        )
    axes.pcolormesh(x, y, colours, rasterized=True)


def _contours(axes: Axes, x: np.ndarray, y: np.ndarray, values: np.ndarray, wide: bool) -> None:
    known = values[np.isfinite(values)]
    if known.size < 4 or np.ptp(known) == 0:
        return
    low, high = known.min(), known.max()
    locator = LogLocator(subs=(1, 2, 3, 5)) if wide and 0 < 8 * low < high else MaxNLocator(8)
    levels = [level for level in locator.tick_values(low, high) if low < level < high]
    if levels:
        lines = axes.contour(x, y, values, levels, colors="black", linewidths=0.8)
        axes.clabel(lines, fontsize="small", fmt="%g")


def design_map(result: xr.Dataset, ax: Any = None) -> Figure:
    """The feasible region in white, and around it the limit that bounds each edge.

    One panel has contours of the pressure drop, or of the flow if the drop is fixed, and the other
    of the peak wall temperature. If no design is feasible, the contours cover all of them.

    Parameters
    ----------
    result : xarray.Dataset
        From `design_map`, over two keys that take numbers.
    ax : Axes or list of Axes, optional
        For the two maps. Fewer take the first panels.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/cold-plate.toml")
    >>> grid = {"channel.width": [2e-4, 4e-4, 6e-4], "channel.wall": [2e-4, 4e-4]}
    >>> figure = hf.plot.design_map(hf.design_map(case, grid))
    """
    canvas.require(result, ("feasible",), "design_map")
    dims = varied(result)
    if len(dims) != 2 or any(result[dim].dtype.kind != "f" for dim in dims):
        raise InputError(
            f"A map needs two dimensions of numbers, and this has {', '.join(dims) or 'none'}. "
            "Select one value of each other dimension, or plot the trade-off."
        )
    result = result.squeeze().sortby(dims).transpose(*reversed(dims))
    x, y = (scaled(result[dim]) for dim in dims)
    axes = canvas.axes_for(ax, 2, 2, height=4.0, sharey=True)
    names = (
        "volume_flow" if has_two_pressures(result) else "pressure_drop",
        _temperature(result),
    )
    for item, name in zip(axes, names, strict=False):
        _shade_reasons(item, x, y, result.reason.values)
        values = scaled(result[name])
        if result.feasible.any():
            values = np.where(result.feasible, values, np.nan)
        elif np.isnan(values).all():
            canvas.say_in_middle(item, "No design has a steady flow")
        _contours(item, x, y, values, name == names[0])
        for row, column in np.argwhere(result.best.values):
            item.plot(x[column], y[row], label=f"best {words(result.attrs['aim'])}", **_STAR)
        item.set(xlabel=label(result[dims[0]]), title=label(result[name]))
        fit_scale(item, "x", result[dims[0]].values)
        fit_scale(item, "y", result[dims[1]].values)
    axes[0].set_ylabel(label(result[dims[1]]))
    figure = canvas.figure_of(axes[0])
    if ax is None:
        figure.suptitle(_heading(result))
        canvas.legend_below(axes[0])
    else:
        canvas.legend(axes[0], title=None if result.feasible.any() else _NONE_FEASIBLE)
    return figure


def _mark_reasons(axes: Axes, power: np.ndarray, wall: np.ndarray, reason: np.ndarray) -> None:
    """Each design in the colour of what stops it. One with no steady flow is only counted."""
    for name in np.unique(reason):
        where, entry = reason == name, _reason_label(reason, name)
        axes.plot(power[where], wall[where], "x", color=canvas.LIMIT_COLOURS[name], label=entry)
    if np.isnan(power + wall).all():
        canvas.leave_empty([axes], "No design has a steady flow")


def trade_off(result: xr.Dataset, ax: Any = None) -> Figure:
    """Wall temperature against pumping power for a map's feasible designs, with their front.

    If no design is feasible, all are drawn, each in the colour of what stops it.

    Parameters
    ----------
    result : xarray.Dataset
        From `design_map`, over any keys.
    ax : Axes, optional
        Your own axes to draw on.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/cold-plate.toml")
    >>> grid = {"channel.width": [2e-4, 4e-4, 6e-4], "channel.wall": [2e-4, 4e-4]}
    >>> figure = hf.plot.trade_off(hf.design_map(case, grid))
    """
    canvas.require(result, ("feasible",), "design_map")
    axes = canvas.axes_for(ax, 1)[0]
    power, wall = scaled(result.pumping_power), scaled(result.max_wall_temperature)
    feasible, front, best = (result[name].values for name in ("feasible", "on_front", "best"))
    if feasible.any():
        axes.plot(power[feasible], wall[feasible], ".", color="#BBBBBB", label="feasible")
    else:
        _mark_reasons(axes, power, wall, result.reason.values)
    if best.any():
        order = np.argsort(power[front])
        axes.plot(power[front][order], wall[front][order], ".-", color=canvas.BLUE, label="front")
        axes.plot(power[best], wall[best], label=f"best {words(result.attrs['aim'])}", **_STAR)
    drawn = power[feasible if feasible.any() else np.isfinite(power + wall)]
    if drawn.size and 0 < 10 * drawn.min() < drawn.max():
        canvas.logarithmic(axes, "x")
    axes.set(
        xlabel=label(result.pumping_power),
        ylabel=label(result.max_wall_temperature),
        title=_heading(result),
    )
    canvas.legend(axes)
    return canvas.figure_of(axes)
