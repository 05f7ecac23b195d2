"""Results over a grid: lines, maps, envelopes, and the loads at the limits."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hemflow._errors import InputError
from hemflow._output.display import (
    has,
    has_two_pressures,
    is_plate,
    label,
    scaled,
    text,
    unit_of,
    words,
)
from hemflow._output.plots import canvas
from hemflow._output.plots.plate import plate
from hemflow._output.verdict import headline, tally

_MOST_LINES = 8
_FOUND = {"max_heat_flux": "base_flux", "critical_flow": "mass_flux", "thickest_wall": "wall"}


def varied(result: xr.Dataset) -> list[str]:
    """The dimensions that have more than one value."""
    return [str(dim) for dim in result.status.dims if result.sizes[dim] > 1]


def _along(result: xr.Dataset) -> str:
    """The dimension to draw along: the longest of numbers."""
    if not result.status.dims:
        raise InputError("This plot takes the result of a sweep.")
    return str(
        max(result.status.dims, key=lambda dim: (result[dim].dtype.kind == "f", result.sizes[dim]))
    )


def _curves(result: xr.Dataset, along: str) -> Iterator[tuple[str, xr.Dataset]]:
    """A named cut for each value of the other dimensions, or for an even choice of them."""
    others = [str(dim) for dim in result.status.dims if dim != along]
    picks = list(product(*(range(result.sizes[dim]) for dim in others)))
    for index in np.unique(np.linspace(0, len(picks) - 1, _MOST_LINES).round().astype(int)):
        cut = result.isel(dict(zip(others, picks[index], strict=True)))
        yield ", ".join(text(cut[dim]) for dim in others if result.sizes[dim] > 1), cut


def _others_title(result: xr.Dataset, along: str) -> str:
    return ", ".join(result[dim].attrs["long_name"] for dim in varied(result) if dim != along)


def fit_scale(axes: Axes, which: str, values: np.ndarray) -> None:
    """Use a logarithmic axis for values that are spaced that way."""
    if (
        values.dtype.kind == "f"
        and values.size > 2
        and (values > 0).all()
        and values.max() > 8 * values.min()
    ):
        ratios = values[1:] / values[:-1]
        if np.allclose(ratios, ratios[0]):
            canvas.logarithmic(axes, which)


def _cross_out(axes: Axes, cut: xr.Dataset, along: str, values: np.ndarray) -> None:
    """Mark the points of a line that are past a limit, or as many as can be told apart."""
    past = np.flatnonzero((cut.limit.values != "none") & (cut.status.values == "ok"))
    past = past[:: 1 + values.size // 60]
    if past.size:
        axes.plot(scaled(cut[along])[past], values[past], "kx", markersize=5, label="past a limit")


def sweep(result: xr.Dataset, ax: Any = None, *, variable: str | None = None) -> Figure:
    """One result of a sweep: as lines, or as a map if it has two long dimensions of numbers.

    Parameters
    ----------
    result : xarray.Dataset
        From `sweep`. On a line, a cross marks a point that is past a limit.
    ax : Axes, optional
        Your own axes to draw on.
    variable : str, optional
        The result to draw; by default what the study finds, or else the pressure drop.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/water-rig.toml")
    >>> result = hf.sweep(case, {"heat.power": [100, 200, 300]})
    >>> figure = hf.plot.sweep(result, variable="max_wall_temperature")
    """
    canvas.require(result, ("status",), "sweep")
    along, dims = _along(result), varied(result)
    usual = "mass_flux" if has_two_pressures(result) else "pressure_drop"
    usual = "max_junction_temperature" if "max_junction_temperature" in result else usual
    shown = canvas.variable(result, variable or _FOUND.get(result.attrs.get("study", ""), usual))
    axes = canvas.axes_for(ax, 1)[0]
    if len(dims) == 2 and all(
        result.sizes[dim] > _MOST_LINES and result[dim].dtype.kind == "f" for dim in dims
    ):
        along = dims[0]
        mesh = axes.pcolormesh(
            scaled(result[along]),
            scaled(result[dims[1]]),
            scaled(shown.squeeze()).T,
            rasterized=True,
        )
        canvas.figure_of(axes).colorbar(mesh, ax=axes, label=label(shown))
        axes.set_ylabel(label(result[dims[1]]))
        fit_scale(axes, "y", result[dims[1]].values)
    else:
        for index, (name, cut) in enumerate(_curves(result, along)):
            marks = (
                "o"
                if result[along].dtype.kind != "f"
                else ".-"
                if result.sizes[along] < 30
                else "-"
            )
            axes.plot(
                scaled(cut[along]),
                scaled(cut[shown.name], unit_of(shown)),
                marks,
                color=canvas.colour(index),
                label=name or None,
            )
        for _, cut in _curves(result, along) if result.attrs.get("study") == "solve" else ():
            _cross_out(axes, cut, along, scaled(cut[shown.name], unit_of(shown)))
        axes.set_ylabel(label(shown))
        canvas.legend(axes, title=_others_title(result, along))
    axes.set_xlabel(label(result[along]))
    fit_scale(axes, "x", result[along].values)
    if result[along].dtype.kind != "f" and result.sizes[along] > 3:
        plt.setp(axes.get_xticklabels(), rotation=30, ha="right")
    if not has(result, str(shown.name)):
        canvas.leave_empty([axes], "No point has a value")
    canvas.heading(axes, canvas.title(result), tally(result))
    return canvas.figure_of(axes)


def _by_limit(axes: Axes, x: np.ndarray, y: np.ndarray, limits: np.ndarray, dash: str) -> None:
    """A line whose colour changes halfway between points that different limits govern."""
    xs, ys = (np.interp(np.arange(2 * len(x) - 1) / 2, np.arange(len(x)), it) for it in (x, y))
    for limit in dict.fromkeys(limits[np.isfinite(y)]):
        own = np.repeat(limits == limit, 2)[:-1]
        own[1::2] |= own[2::2]
        axes.plot(xs, np.where(own, ys, np.nan), linestyle=dash, color=canvas.LIMIT_COLOURS[limit])
        # A point with no neighbour makes no line.
        known = np.r_[False, np.isfinite(y), False]
        alone = (limits == limit) & known[1:-1] & ~known[:-2] & ~known[2:]
        axes.plot(x[alone], y[alone], "o", color=canvas.LIMIT_COLOURS[limit])


def envelope(result: xr.Dataset, ax: Any = None) -> Figure:
    """The highest heat flux or the thickest wall, coloured by the limit that governs it.

    Below it are the pressure drop and the wall temperature there.

    Parameters
    ----------
    result : xarray.Dataset
        From a sweep of `max_heat_flux`, or from `thickest_wall`.
    ax : Axes or list of Axes, optional
        For the load or the wall, the drop, and the temperature. Fewer take the first panels.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/envelope.toml")
    >>> result = hf.sweep(case, {"flow.mass_flux": [300, 400]}, "max_heat_flux")
    >>> figure = hf.plot.envelope(result)
    """
    if not isinstance(result, xr.Dataset) or not {"safe", "wall"} & set(result):
        raise InputError(
            "This plot takes a sweep of max_heat_flux, or the result of thickest_wall."
        )
    along = _along(result)
    if result[along].dtype.kind != "f":
        return sweep(result, ax)
    top = ("wall", "thickest wall") if "wall" in result else ("base_flux", "highest base flux")
    panels = (top, ("pressure_drop", None), ("max_wall_temperature", "peak wall"))
    axes = canvas.axes_for(ax, 3, sharex=True)
    dashes: Sequence[Any] = (
        *canvas.DASHES,
        (0, (6, 1.5, 1, 1.5, 1, 1.5)),
        (0, (9, 3)),
        (0, (2, 3)),
        (0, (1, 4)),
    )
    for item, (name, heading) in zip(axes, panels, strict=False):
        for dash, (entry, cut) in zip(dashes, _curves(result.sortby(along), along), strict=False):
            values = scaled(
                cut[name].where(cut.safe) if "safe" in cut else cut[name], unit_of(result[name])
            )
            _by_limit(item, scaled(cut[along]), values, cut.limit.values, dash)
            if entry and item is axes[min(1, len(axes) - 1)]:
                item.plot([], [], linestyle=dash, color=canvas.GREY, label=entry)
        item.set_ylabel(label(result[name], heading))
    drawn = result.safe if "safe" in result else result.wall.notnull()
    for limit in np.unique(result.limit.values[drawn.values]):
        axes[0].plot([], [], color=canvas.LIMIT_COLOURS[limit], label=words(limit))
    axes[0].set_ylim(bottom=0)
    canvas.legend(axes[0])
    for item in axes[1:2]:
        canvas.legend(item, title=_others_title(result, along), handlelength=3)
    axes[-1].set_xlabel(label(result[along]))
    fit_scale(axes[0], "x", result[along].values)
    if not drawn.any():
        canvas.leave_empty(axes, "No point is safe")
    canvas.heading(axes[0], canvas.title(result), tally(result))
    return canvas.figure_of(axes[0])


def limits(result: xr.Dataset, ax: Any = None) -> Figure:
    """The load at which each limit is met, from `max_heat_flux`.

    Parameters
    ----------
    result : xarray.Dataset
        From `max_heat_flux`. A plate is drawn by `plate`.
    ax : Axes, optional
        Your own axes to draw on.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/envelope.toml")
    >>> figure = hf.plot.limits(hf.max_heat_flux(case))
    """
    if is_plate(result):  # only its first limit is sought, so there is nothing to rank
        return plate(result, ax)
    canvas.require(result, ("z", "safe"), "max_heat_flux")
    axes = canvas.axes_for(ax, 1)[0]
    names = [
        str(name).removeprefix("base_flux_")
        for name in result
        if str(name).startswith("base_flux_")
    ]
    met = {
        name: result[f"base_flux_{name}"] for name in names if result[f"base_flux_{name}"].notnull()
    }
    order = sorted(met, key=lambda name: -float(met[name]))
    bars = axes.barh(
        ["boiling at the exit" if name == "boiling" else words(name) for name in order],
        [float(scaled(met[name])) for name in order],
        color=[canvas.LIMIT_COLOURS.get(name, canvas.SKY) for name in order],
        height=0.6,
    )
    axes.bar_label(bars, fmt="%.4g", padding=3, bbox={"color": "white", "pad": 0.5})
    entry = "highest safe load" if result.safe else "no load is safe"
    axes.axvline(float(scaled(result.base_flux)), color="black", linestyle="--", label=entry)
    axes.set_xlabel(label(result.base_flux))
    axes.margins(x=0.12)
    axes.set_xlim(left=0)
    canvas.legend(axes)
    canvas.heading(axes, canvas.title(result), headline(result))
    return canvas.figure_of(axes)
