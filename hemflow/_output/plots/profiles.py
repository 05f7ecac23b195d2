"""Axial profiles."""

import json
from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hemflow._errors import InputError
from hemflow._output.display import label, scaled, text, unit_of, words
from hemflow._output.plots import canvas
from hemflow._output.plots.plate import plate

_PANELS = {
    "pressure": (None, {"pressure": ""}),
    "quality": (
        "quality, void",
        {"quality": "equilibrium quality", "void_fraction": "void fraction"},
    ),
    "velocity": (None, {"velocity": ""}),
    "mach": (None, {"mach": ""}),
    "temperature": (
        "temperature",
        {
            "wall_temperature": "wall",
            "fluid_temperature": "fluid",
            "saturation_temperature": "saturation",
        },
    ),
    "htc": ("h", {"htc": ""}),
}
_OVERLAID = ("pressure", "quality", "void_fraction", "mach", "wall_temperature", "htc")
_REGIME_COLOURS = {
    "liquid": "#DCEBF7",
    "subcooled": "#DDF2E6",
    "saturated": "#FFF6DC",
    "vapor": "#FBE1DA",
}


def _shade_regimes(axes: Sequence[Axes], result: xr.Dataset) -> None:
    z, start = scaled(result.z), 0
    for regime, run in groupby(result.regime.values):
        stop = start + len(list(run))
        for index, item in enumerate(axes if regime else ()):
            name = regime if index == 0 else None
            span = z[start], z[min(stop, len(z) - 1)]
            item.axvspan(*span, color=_REGIME_COLOURS[regime], linewidth=0, zorder=0, label=name)
        start = stop


def _mark_places(axes: Sequence[Axes], result: xr.Dataset) -> None:
    for name, word, colour in (
        ("z_dryout", "dryout", canvas.GREY),
        ("z_choke", "choke", canvas.RED),
    ):
        for index, item in enumerate(axes if result[name].notnull() else ()):
            entry = f"{word} at {text(result[name])}" if index == 0 else None
            item.axvline(
                float(scaled(result[name])),
                color=colour,
                linestyle="--",
                linewidth=1.1,
                label=entry,
            )


def _parts(result: xr.Dataset) -> dict[str, list[float]]:
    """Where each part of a line starts and ends. A stack of profiles has only its case to tell."""
    if "parts" in result.attrs:
        return json.loads(result.attrs["parts"])
    case = json.loads(result.attrs.get("case", "{}"))
    before, after = case.get("upstream", []), case.get("downstream", [])
    if not before + after:
        return {}
    parts = [*before, case["channel"] | {"name": "channel"}, *after]
    lengths = [
        (it.get("length") or it["contour"][-1][0])
        + it.get("inlet_length", 0)
        + it.get("outlet_length", 0)
        for it in parts
    ]
    ends = np.cumsum([0, *lengths]) - sum(lengths[: len(before)])
    return {it["name"]: ends[index : index + 2].tolist() for index, it in enumerate(parts)}


def _mark_parts(axes: Sequence[Axes], result: xr.Dataset, named: int) -> None:
    """A line at each joint, and the parts' names above the first `named` axes."""
    parts = _parts(result)
    if not parts:
        return
    spans = np.array(list(parts.values())) * unit_of(result.z).factor
    for item in axes:
        for joint in spans[1:, 0]:
            item.axvline(joint, color="black", linewidth=0.7, alpha=0.6)
    middles = spans.mean(axis=1)
    crowded = np.diff(middles).min() < 0.2 * np.ptp(spans)
    for item in axes[:named]:
        top = item.secondary_xaxis("top")
        top.set_xticks(middles, list(parts), fontsize="small", rotation=60 if crowded else 0)
        top.tick_params(length=2)


def _curves_of(result: xr.Dataset, panel: str) -> tuple[str | None, dict[str, str]]:
    """A panel's heading, and its variables with their entries in the legend."""
    heading, curves = _PANELS.get(panel, (None, {panel: ""}))
    if panel == "quality" and "true_quality" in result:
        lag = np.abs(result.true_quality.values - result.quality.values.clip(0, 1))
        if (lag > 1e-4).any():
            return heading, curves | {"true_quality": "true quality"}
    return heading, curves


def _finish(axes: Sequence[Axes], result: xr.Dataset, own: bool, heading: str) -> Figure:
    figure = canvas.figure_of(axes[0])
    _mark_parts(axes, result, 2 if own else len(axes))
    for item in axes[-2:] if own and len(axes) > 1 else axes:
        item.set_xlabel(label(result.z))
        item.xaxis.set_tick_params(labelbottom=True)
    if own:
        figure.suptitle(heading)
        figure.legend(
            *axes[0].get_legend_handles_labels(),
            loc="outside lower center",
            ncols=4 if "z" in result.regime.dims[:1] else 3,
            frameon=False,
        )
    else:
        canvas.legend(axes[0])
    return figure


def profile(result: xr.Dataset, ax: Any = None, *, panels: Sequence[str] | None = None) -> Figure:
    """One profile, with its regimes shaded, and a line's parts and any dryout or choke marked.

    `panels` are among "pressure", "quality", "velocity", "mach", "temperature" and "htc", or any
    variable along z. `ax` is one of Matplotlib's axes for each.
    """
    if canvas.is_plate(result) and panels is None:
        return plate(result, ax)
    canvas.require(result, ("z", "regime"), "solve, critical_flow or max_heat_flux")
    if result.regime.ndim > 1:
        return compare(result, ax, panels=panels)
    heated = bool((abs(result.local_wall_flux) > 0).any())
    names = (
        [panels] if isinstance(panels, str) else list(panels or list(_PANELS)[: 6 if heated else 4])
    )
    axes = canvas.axes_for(ax, len(names), min(len(names), 2), sharex=True)
    _shade_regimes(axes, result)
    _mark_places(axes, result)
    for item, name in zip(axes, names, strict=False):
        heading, curves = _curves_of(result, name)
        lines = [
            item.plot(
                scaled(result.z),
                scaled(canvas.variable(result, curve)),
                canvas.DASHES[index] if result.z.size > 1 else "o",
                color=(canvas.BLUE, canvas.RED, canvas.GREY)[index],
            )[0]
            for index, curve in enumerate(curves)
        ]
        item.set_ylabel(label(result[next(iter(curves))], heading))
        item.margins(x=0.01)
        if len(lines) > 1:
            item.add_artist(item.legend(lines, curves.values(), fontsize="small", framealpha=0.85))
    return _finish(
        axes, result, ax is None, f"{canvas.title(result)}: {words(result.status.item())}"
    )


def compare(result: xr.Dataset, ax: Any = None, *, panels: Sequence[str] | None = None) -> Figure:
    """The profiles of several models, or of several operating points, overlaid. A cross is a choke.

    `panels` are variables along z, and `ax` is one of Matplotlib's axes for each.
    """
    canvas.require(result, ("z", "regime"), "compare or operating_points")
    if result.regime.ndim != 2:
        raise InputError("This plot takes the result of compare or operating_points.")
    dim = result.regime.dims[0]
    names = [panels] if isinstance(panels, str) else list(panels or _OVERLAID)
    axes = canvas.axes_for(ax, len(names), min(len(names), 2), sharex=True)
    for item, name in zip(axes, names, strict=False):
        whole = canvas.variable(result, name)
        item.set_ylabel(label(whole, "h" if name == "htc" else None))
        for index, values in enumerate(scaled(whole, unit_of(whole))):
            one = result.isel({dim: index})
            entry = str(one[dim].item()) if dim == "model" else text(one.mass_flux)
            entry += "" if one.status == "ok" else f" ({words(one.status.item())})"
            style: dict[str, Any] = {
                "color": canvas.colour(index),
                "linestyle": canvas.DASHES[index % 4],
            }
            item.plot(scaled(result.z), values, label=entry, **style)
            known = np.flatnonzero(np.isfinite(values))
            if one.z_choke.notnull() and known.size:
                item.plot(scaled(result.z)[known[-1]], values[known[-1]], "x", color=style["color"])
    return _finish(axes, result, ax is None, canvas.title(result))
