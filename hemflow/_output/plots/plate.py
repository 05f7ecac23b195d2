"""A plate under a chip: its junctions, its floor and its channels, side by side."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from hemflow._errors import InputError
from hemflow._output.display import label, scaled, text
from hemflow._output.plots import canvas
from hemflow._output.verdict import headline

_ACROSS, _ALONG = "Across the channels, x (mm)", "Along the flow, y (mm)"
_HATCH = "////"


def _edges(centres: np.ndarray, lone_size: float = 1.0) -> np.ndarray:
    size = centres[1] - centres[0] if len(centres) > 1 else lone_size
    return np.r_[centres - size / 2, centres[-1] + size / 2]


def _map(axes: Axes, result: xr.Dataset, x: Any, y: Any, values: Any, colours: str) -> None:
    """Temperatures seen from the chip's side, with the flow going up the page."""
    mesh = axes.pcolormesh(x, y, values, cmap=colours, rasterized=True)
    across, along = _edges(scaled(result.x)), _edges(scaled(result.y))
    axes.set(xlim=across[[0, -1]], ylim=along[[0, -1]], xlabel=_ACROSS, ylabel=_ALONG)
    axes.set_aspect("equal")
    axes.grid(visible=False)
    bar = axes.inset_axes((1.03, 0, 0.045, 1))
    axes.figure.colorbar(mesh, cax=bar).ax.set_title("°C", fontsize="medium")


def _outline_dies(axes: Axes, result: xr.Dataset, *, named: bool) -> None:
    sizes = (scaled(result[f"die_{name}"]) for name in ("x", "y", "width", "length"))
    peaks = scaled(result.die_junction_temperature)
    for name, peak, x, y, width, length in zip(result.die.values, peaks, *sizes, strict=True):
        corner = x - width / 2, y - length / 2
        dashes = "-" if named else ":"
        axes.add_patch(Rectangle(corner, width, length, fill=False, linewidth=0.9, ls=dashes))
        if named:
            box = {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 1.2}
            caption = f"{'die ' * name.isdigit()}{name}\n{peak:.0f} °C"
            axes.annotate(
                caption, (x, corner[1]), (0, 3), textcoords="offset points",
                ha="center", va="bottom", fontsize="x-small", bbox=box,
            )  # fmt: skip


def _junctions(axes: Axes, result: xr.Dataset) -> None:
    x, y = scaled(result.x), scaled(result.y)
    axes.set_facecolor("#EEEEEE")
    _map(axes, result, _edges(x), _edges(y), scaled(result.junction_temperature), "inferno")
    _outline_dies(axes, result, named=True)
    axes.set_title(f"Junction: up to {text(result.max_junction_temperature)}")


def _floor(axes: Axes, result: xr.Dataset) -> None:
    z, width = scaled(result.z), float(np.ptp(_edges(scaled(result.x))))
    x, y = _edges(scaled(result.channel_x), width), _edges(z - z.mean())
    _map(axes, result, x, y, scaled(result.wall_temperature).T, "YlOrRd")
    _outline_dies(axes, result, named=False)
    dry = result.dry.values.T
    if dry.any():
        # Each cell is drawn as four points, so that the outline keeps to the cells' edges.
        inner = (np.c_[it[:-1] + 1e-4, it[1:] - 1e-4].ravel() for it in (x, y))
        patch = (*inner, dry.repeat(2, axis=0).repeat(2, axis=1) * 1.0)
        axes.contourf(*patch, levels=[0.5, 1.5], colors="none", hatches=[_HATCH])
        if not dry.all():
            axes.contour(*patch, levels=[0.5], colors="black", linewidths=1.0)
    wet = "" if result.z_dryout.notnull() else ", all wet"
    wet = f", {dry.mean():.0%} dry (hatched)" if dry.any() else wet
    axes.set_title(f"Floor: up to {text(result.max_wall_temperature)}{wet}")


def _flows(axes: Axes, result: xr.Dataset) -> None:
    x, flux = scaled(result.channel_x), result.channel_mass_flux
    axes.bar(x, flux, np.diff(_edges(x))[0], color=canvas.BLUE)
    mean = f"mean, {text(result.mass_flux)}"
    axes.axhline(float(result.mass_flux), color=canvas.GREY, linestyle="--", label=mean)
    axes.set_ylabel(label(flux, "each channel's\nmass flux"))
    canvas.legend_above(axes, *axes.get_legend_handles_labels())


def _qualities(axes: Axes, result: xr.Dataset) -> None:
    x, quality = scaled(result.channel_x), result.channel_exit_quality.values
    drying = result.channel_margin_dryout.values < 0
    for shown, colour, name in (
        (~drying, canvas.GREEN, None),
        (drying, canvas.RED, "past the limit of dryout"),
    ):
        if shown.any():
            axes.bar(x[shown], quality[shown], np.diff(_edges(x))[0], color=colour, label=name)
    axes.set(xlabel=_ACROSS, ylabel="Exit quality")
    if drying.any():
        canvas.legend_above(axes, *axes.get_legend_handles_labels())


def _heading(result: xr.Dataset) -> tuple[str, str]:
    facts = f"{text(result.power)}, {text(result.volume_flow)}, {text(result.pressure_drop)}"
    if result.stable and result.flow_count > 1:
        facts += "; the split of the flow is not unique"
    return f"{canvas.title(result)}: {facts}", headline(result)


def plate(result: xr.Dataset, ax: Any = None) -> Figure:
    """A plate under a chip: the junctions, the floor with any dry patch, and each channel.

    Parameters
    ----------
    result : xarray.Dataset
        From `solve`, `max_heat_flux` or `find`, of a case with a chip.
    ax : list of Axes, optional
        For the junctions, the floor, the flows and the exit qualities. Fewer take the first panels.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import hemflow as hf
    >>> figure = hf.plot.plate(hf.solve(hf.load_case("examples/processor.toml")))
    """
    canvas.require(result, ["junction_temperature"], "solve, for a case with a chip")
    if not np.isfinite(result.max_junction_temperature.item()):
        raise InputError(
            f"This plate has no steady state to draw: its status is {result.status.item()}. Its "
            "notes say why."
        )
    if ax is None:
        figure = canvas.new_figure(13.3, 4.7)
        panels = figure.subplot_mosaic("ABC;ABD", width_ratios=(1, 1, 0.9))
        panels["C"].sharex(panels["D"])
        canvas.heading(panels["A"], *_heading(result))
        ax = [panels[name] for name in "ABCD"]
    axes = canvas.axes_for(ax, 4)
    for draw, item in zip((_junctions, _floor, _flows, _qualities), axes, strict=False):
        draw(item, result)
    return canvas.figure_of(axes[0])
