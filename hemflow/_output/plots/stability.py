"""Demand curves, operating points and splits of flow."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from hemflow._output.display import label, scaled, words
from hemflow._output.plots import canvas
from hemflow._output.plots.sweeps import fit_scale


def stability(curve: xr.Dataset, points: xr.Dataset | None = None, ax: Any = None) -> Figure:
    """A `demand_curve` with its falling branch, and any `operating_points` on it."""
    canvas.require(curve, ("falling",), "demand_curve, and after it that of operating_points")
    axes = canvas.axes_for(ax, 1)[0]
    flux, drop = scaled(curve.flow_mass_flux), scaled(curve.pressure_drop)
    axes.plot(flux, drop, color=canvas.BLUE, label="demand")
    if curve.falling.any():
        axes.plot(
            flux,
            np.where(curve.falling, drop, np.nan),
            color=canvas.RED,
            linewidth=2.5,
            label="falling branch",
        )
    if "nearby" in curve and curve.nearby.any():  # a result of an earlier release has none
        ends = flux[curve.nearby.values][[0, -1]]
        axes.axvspan(*ends, color=canvas.SKY, alpha=0.15, linewidth=0, label="near the case's flow")
    fit_scale(axes, "x", curve.flow_mass_flux.values)
    known = drop[np.isfinite(drop)]
    # On a linear scale, the drops at the highest flows would flatten the rest of such a curve.
    if known.size and 0 < 30 * known.min() < known.max():
        canvas.logarithmic(axes, "y")
        axes.set_ylim(known.min() / 2, known.max() * 1.5)
    if points is not None:
        canvas.require(points, ("point",), "demand_curve, and after it that of operating_points")
        if "pump_rise" in points:
            axes.plot(
                scaled(points.pump_mass_flux),
                scaled(points.pump_rise),
                "--",
                color=canvas.GREY,
                label="pump",
            )
        elif points.sizes["point"]:
            axes.axhline(
                scaled(points.pressure_drop)[0],
                linestyle="--",
                color=canvas.GREY,
                label="given drop",
            )
        for stable, name, face in ((True, "stable", "black"), (False, "unstable", "white")):
            chosen = points.isel(point=points.stable.values == stable)
            if chosen.sizes["point"]:
                place = scaled(chosen.mass_flux), scaled(chosen.pressure_drop)
                axes.plot(*place, "o", color="black", markerfacecolor=face, label=name)
    axes.set(
        xlabel=label(curve.flow_mass_flux),
        ylabel=label(curve.pressure_drop),
        title=canvas.title(curve),
    )
    canvas.legend(axes)
    return canvas.figure_of(axes)


def flow_split(result: xr.Dataset, ax: Any = None) -> Figure:
    """Each group's mass flux, and its least margin, in each way that the flow can divide."""
    canvas.require(result, ("split", "group"), "flow_split")
    if "split" not in result.dims:
        result = result.expand_dims("split")
    axes = canvas.axes_for(ax, 2, sharex=True)
    names = [str(name) for name in result if str(name).startswith("margin_")]
    least = 100 * np.fmin.reduce([result[name].values for name in names])
    count, groups = result.sizes["split"], np.arange(result.sizes["group"])
    for item, values in zip(axes, (scaled(result.mass_flux), least), strict=False):
        for index, row in enumerate(values):
            stable = bool(result.stable[index])
            entry = f"split {result.split.values[index]}, {'stable' if stable else 'unstable'}"
            place = groups + 0.8 * ((index + 0.5) / count - 0.5)
            bars = item.bar(
                place,
                row,
                0.8 / count,
                color=canvas.colour(index),
                hatch=None if stable else "///",
                edgecolor="white",
                label=entry,
            )
            if item is not axes[0]:
                broken = [words(it) if it != "none" else "" for it in result.limit.values[index]]
                item.bar_label(bars, broken, fontsize="x-small", label_type="center", rotation=90)
        item.set_ylabel(label(result.mass_flux) if item is axes[0] else "Least margin (%)")
    counts = result["count"].values
    axes[-1].set_xticks(
        groups, [f"group {i}\n{n} channels" for i, n in zip(groups, counts, strict=True)]
    )
    axes[0].set_title(canvas.title(result))
    canvas.legend(axes[0])
    return canvas.figure_of(axes[0])
