"""Results over a grid: lines, maps, envelopes, and the loads at the limits."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hemflow._errors import InputError
from hemflow._output.display import label, scaled, text, unit_of, words
from hemflow._output.plots import canvas
from hemflow._output.plots.plate import plate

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


def sweep(result: xr.Dataset, ax: Any = None, *, variable: str | None = None) -> Figure:
    """One result of a sweep: as lines, or as a map if it has two long dimensions of numbers."""
    canvas.require(result, ("status",), "sweep")
    along, dims = _along(result), varied(result)
    usual = "mass_flux" if canvas.has_two_pressures(result) else "pressure_drop"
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
                scaled(cut[shown.name]),
                marks,
                color=canvas.colour(index),
                label=name or None,
            )
        axes.set_ylabel(label(shown))
        canvas.legend(axes, title=_others_title(result, along))
    axes.set(xlabel=label(result[along]), title=canvas.title(result))
    fit_scale(axes, "x", result[along].values)
    return canvas.figure_of(axes)


def _by_limit(axes: Axes, x: np.ndarray, y: np.ndarray, limits: np.ndarray, dash: str) -> None:
    """A line whose colour changes halfway between points that different limits govern."""
    xs, ys = (np.interp(np.arange(2 * len(x) - 1) / 2, np.arange(len(x)), it) for it in (x, y))
    for limit in dict.fromkeys(limits[np.isfinite(y)]):
        own = np.repeat(limits == limit, 2)[:-1]
        own[1::2] |= own[2::2]
        axes.plot(xs, np.where(own, ys, np.nan), linestyle=dash, color=canvas.LIMIT_COLOURS[limit])


def envelope(result: xr.Dataset, ax: Any = None) -> Figure:
    """The highest heat flux or the thickest wall, coloured by the limit that governs it.

    Below it are the pressure drop and the wall temperature there. It takes a sweep of
    `max_heat_flux`, or the result of `thickest_wall`.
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
        canvas.legend(
            item, title=_others_title(result, along), title_fontsize="small", handlelength=3
        )
    axes[0].set_title(canvas.title(result))
    axes[-1].set_xlabel(label(result[along]))
    fit_scale(axes[0], "x", result[along].values)
    return canvas.figure_of(axes[0])


def limits(result: xr.Dataset, ax: Any = None) -> Figure:
    """The load at which each limit is met, from `max_heat_flux`."""
    if canvas.is_plate(result):  # only its first limit is sought, so there is nothing to rank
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
    axes.bar_label(bars, fmt="%.4g", padding=3)
    entry = (
        f"highest safe load ({words(result.limit.item())})" if result.safe else "no load is safe"
    )
    axes.axvline(float(scaled(result.base_flux)), color="black", linestyle="--", label=entry)
    axes.set(xlabel=label(result.base_flux), title=canvas.title(result))
    axes.margins(x=0.12)
    canvas.legend(axes, loc="upper right")
    return canvas.figure_of(axes)
