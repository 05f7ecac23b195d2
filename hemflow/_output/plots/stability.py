"""Demand curves, operating points and splits of flow."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from hemflow._output.display import label, scaled, words
from hemflow._output.margins import headroom, margin_names
from hemflow._output.plots import canvas
from hemflow._output.plots.sweeps import fit_scale
from hemflow._output.summaries.several import stable_count

_MOST_NAMED = 6


def stability(curve: xr.Dataset, points: xr.Dataset | None = None, ax: Any = None) -> Figure:
    """A `demand_curve` with its falling branch, and any `operating_points` on it.

    Parameters
    ----------
    curve : xarray.Dataset
        From `demand_curve`.
    points : xarray.Dataset, optional
        From `operating_points`.
    ax : Axes, optional
        Your own axes to draw on.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/water-rig.toml")
    >>> figure = hf.plot.stability(hf.demand_curve(case), hf.operating_points(case))
    """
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
    axes.set(xlabel=label(curve.flow_mass_flux), ylabel=label(curve.pressure_drop))
    canvas.legend(axes)
    verdict = "The demand curve " + (
        "has a falling branch" if curve.falling.any() else "never falls"
    )
    if not known.size:
        verdict = "No steady flow"
    elif points is not None:
        verdict += f"; {stable_count(points, 'operating point')}"
    canvas.heading(axes, canvas.title(curve), verdict)
    return canvas.figure_of(axes)


def flow_split(result: xr.Dataset, ax: Any = None) -> Figure:
    """Each group's mass flux, and its least margin, in each way that the flow can divide.

    Parameters
    ----------
    result : xarray.Dataset
        From `flow_split`.
    ax : Axes or list of Axes, optional
        For the mass fluxes and the margins. Fewer take the first panels.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/water-rig.toml")
    >>> figure = hf.plot.flow_split(hf.flow_split(case, [[7, 2], [14, 1]]))
    """
    canvas.require(result, ("split", "group"), "flow_split")
    if "split" not in result.dims:
        result = result.expand_dims("split")
    axes = canvas.axes_for(ax, 2, sharex=True)
    names = margin_names(result)
    least = 100 * np.fmin.reduce([headroom(result, it.removeprefix("margin_")) for it in names])
    count, groups = result.sizes["split"], np.arange(result.sizes["group"])
    for item, values in zip(axes, (scaled(result.mass_flux), least), strict=False):
        for index, row in enumerate(values):
            stable = bool(result.stable[index])
            entry = f"split {result.split.values[index]}, {'stable' if stable else 'unstable'}"
            place = groups + 0.8 * ((index + 0.5) / count - 0.5)
            item.bar(
                place,
                row,
                0.8 / count,
                color=canvas.colour(index),
                hatch=None if stable else "///",
                edgecolor="white",
                label=entry,
            )
            if item is not axes[0]:
                for x, limit in zip(place, result.limit.values[index], strict=True):
                    # A broken limit's bar hangs below zero, which leaves room above for its name.
                    name = "" if limit == "none" else f" {words(limit)}"
                    item.text(x, 0, name, size="x-small", rotation=90, ha="center", va="bottom")
        item.set_ylabel(label(result.mass_flux) if item is axes[0] else "Least margin (%)")
    counts = result["count"].values
    if len(groups) <= _MOST_NAMED:
        names = [f"group {i}\n{n} channels" for i, n in zip(groups, counts, strict=True)]
        axes[-1].set_xticks(groups, names)
    else:
        axes[-1].set_xlabel("Group")
    canvas.legend(axes[0])
    verdict = f"The flow can divide in {stable_count(result, 'way')}"
    canvas.heading(axes[0], canvas.title(result), verdict)
    return canvas.figure_of(axes[0])
