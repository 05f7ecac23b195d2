"""Axial profiles."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hemflow._errors import InputError, nearest, shown
from hemflow._output.display import has, is_heated, is_plate, label, parts_of, place, scaled, text
from hemflow._output.plots import canvas
from hemflow._output.plots.plate import plate
from hemflow._output.summaries.several import agreement, stable_count
from hemflow._output.verdict import headline, outcomes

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
_OF_HEAT = ("temperature", "wall_temperature", "htc")
_AGAINST = {"distance": "z", "quality": "quality"}
_CURVE_COLOURS = (canvas.BLUE, canvas.RED, canvas.GREY)
# The width of a letter of a part's name, as a share of a panel's.
_LETTER_SHARE = 0.018
_REGIME_COLOURS = {
    "liquid": "#DCEBF7",
    "subcooled": "#DDF2E6",
    "saturated": "#FFF6DC",
    "vapor": "#FBE1DA",
}


class _Abscissa(NamedTuple):
    """What one profile is drawn against."""

    z: np.ndarray
    values: np.ndarray
    label: str

    def at(self, z: Any) -> Any:
        return np.interp(z, self.z, self.values)


def _abscissa(result: xr.Dataset, against: str) -> _Abscissa:
    if against not in _AGAINST:
        raise InputError(f"against = {shown(against)} is not known. {nearest(against, _AGAINST)}")
    variable = result[_AGAINST[against]]
    return _Abscissa(result.z.values, scaled(variable), label(variable))


def _shade_regimes(axes: Sequence[Axes], result: xr.Dataset, x: np.ndarray) -> None:
    start = 0
    for regime, run in groupby(result.regime.values):
        stop = start + len(list(run))
        for index, item in enumerate(axes if regime else ()):
            span = x[start : stop + 1].min(), x[start : stop + 1].max()
            name = regime if index == 0 else None
            item.axvspan(*span, color=_REGIME_COLOURS[regime], linewidth=0, zorder=0, label=name)
        start = stop


def _mark_places(axes: Sequence[Axes], result: xr.Dataset, x: _Abscissa) -> None:
    for name, word, colour in (
        ("z_dryout", "dryout", canvas.GREY),
        ("z_choke", "choke", canvas.RED),
    ):
        for index, item in enumerate(axes if has(result, name) else ()):
            entry = f"{word} at {place(result, name)}" if index == 0 else None
            where = x.at(float(result[name]))
            item.axvline(where, color=colour, linestyle="--", linewidth=1.1, label=entry)


def _mark_parts(axes: Sequence[Axes], result: xr.Dataset, x: _Abscissa) -> None:
    """A line at each joint that the flow reaches, and the parts' names above the first axes."""
    parts = {name: it for name, it in parts_of(result).items() if it[0] < x.z[-1]}
    if len(parts) < 2:
        return
    spans = x.at(np.array(list(parts.values())))
    for item in axes:
        for joint in spans[1:, 0]:
            item.axvline(joint, color="black", linewidth=0.7, alpha=0.6)
    # A name that would run into its neighbour goes a line higher.
    middles, names, free_from = spans.mean(axis=1), [], [-np.inf] * len(parts)
    for name, middle in zip(parts, middles, strict=True):
        half = _LETTER_SHARE * (len(name) + 2) / 2 * np.ptp(spans)
        level = next(i for i, free in enumerate(free_from) if middle - half >= free)
        free_from[level] = middle + half
        names.append(name + "\n" * level)
    for item in axes[:2] if canvas.is_own(axes[0]) else axes:
        if item.get_legend():  # which stands there already
            continue
        top = item.secondary_xaxis("top")
        top.set_xticks(middles, names, fontsize="small")
        top.tick_params(length=2)


def _curves_of(result: xr.Dataset, panel: str) -> tuple[str | None, dict[str, str]]:
    """A panel's heading, and its variables with their entries in the legend."""
    heading, curves = _PANELS.get(panel, (None, {panel: ""}))
    if panel == "quality" and "true_quality" in result:
        lag = np.abs(result.true_quality.values - result.quality.values.clip(0, 1))
        if (lag > 1e-4).any():
            return heading, curves | {"true_quality": "true quality"}
    return heading, curves


def _panel_names(
    result: xr.Dataset, panels: Sequence[str] | None, usual: Sequence[str], against: str
) -> list[str]:
    if panels:
        return [panels] if isinstance(panels, str) else list(panels)
    names = [it for it in usual if is_heated(result) or it not in _OF_HEAT]
    if against == "quality":
        return list(dict.fromkeys("void_fraction" if it == "quality" else it for it in names))
    return names


def _cut_spikes(axes: Axes, z: np.ndarray, htc: np.ndarray) -> None:
    """The coefficient is infinite at an entrance, and that must not flatten all the rest."""
    evenly = np.searchsorted(z, np.linspace(z[0], z[-1], 50)[1:-1])
    usual = np.fmax.reduce(htc[..., evenly], axis=None, initial=0.0)
    if 0 < 3 * usual < axes.get_ylim()[1]:
        axes.set_ylim(0, 2 * usual)


def _finish(axes: Sequence[Axes], result: xr.Dataset, x_label: str, verdict: str) -> Figure:
    own = canvas.is_own(axes[0])
    for item in axes[-2:] if own else axes:
        item.set_xlabel(x_label)
        item.xaxis.set_tick_params(labelbottom=True)
    if not has(result, "pressure"):
        canvas.leave_empty(axes, "No flow to draw")
    if own:
        canvas.heading(axes[0], canvas.title(result), verdict)
        canvas.legend_below(axes[0])
    elif not axes[0].get_legend():
        canvas.legend(axes[0])
    return canvas.figure_of(axes[0])


def profile(
    result: xr.Dataset,
    ax: Any = None,
    *,
    panels: Sequence[str] | None = None,
    against: str = "distance",
) -> Figure:
    """One profile, with its regimes shaded, and a line's parts and any dryout or choke marked.

    Parameters
    ----------
    result : xarray.Dataset
        From `solve`, `find`, `critical_flow` or `max_heat_flux`. A plate is drawn by `plate`.
    ax : Axes or list of Axes, optional
        One for each panel. Fewer take the first panels.
    panels : list of str, optional
        Among "pressure", "quality", "velocity", "mach", "temperature" and "htc", or any variable
        along z.
    against : {"distance", "quality"}
        What is on the horizontal axis.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import hemflow as hf
    >>> result = hf.solve(hf.load_case("examples/cold-plate.toml"))
    >>> figure = hf.plot.profile(result, panels=["temperature", "htc"], against="quality")
    """
    if is_plate(result):
        if panels or against != "distance":
            raise InputError(
                "A plate is drawn as maps, which take neither panels nor against. For one channel, "
                'try result.sel(channel=1).plot.scatter(x="quality", y="wall_temperature").'
            )
        return plate(result, ax)
    canvas.require(result, ("z", "regime"), "solve, critical_flow or max_heat_flux")
    if result.regime.ndim > 1:
        return compare(result, ax, panels=panels, against=against)
    x, names = _abscissa(result, against), _panel_names(result, panels, list(_PANELS), against)
    drawn = [_curves_of(result, name) for name in names]
    values = [[scaled(canvas.variable(result, it)) for it in curves] for _, curves in drawn]
    axes = canvas.axes_for(ax, len(names), min(len(names), 2), sharex=True)
    _shade_regimes(axes, result, x.values)
    _mark_places(axes, result, x)
    for item, (heading, curves), rows in zip(axes, drawn, values, strict=False):
        styles = canvas.DASHES if result.z.size > 1 else "ooo"
        lines = [
            item.plot(x.values, row, style, color=colour)[0]
            for row, style, colour in zip(rows, styles, _CURVE_COLOURS, strict=False)
        ]
        item.set_ylabel(label(result[next(iter(curves))], heading))
        item.margins(x=0.01)
        if "htc" in curves:
            _cut_spikes(item, x.z, rows[0])
        if len(lines) > 1:
            canvas.legend_above(item, lines, curves.values())
    _mark_parts(axes, result, x)
    return _finish(axes, result, x.label, headline(result))


def compare(
    result: xr.Dataset,
    ax: Any = None,
    *,
    panels: Sequence[str] | None = None,
    against: str = "distance",
) -> Figure:
    """The profiles of several models, or of several operating points, overlaid. A cross is a choke.

    Parameters
    ----------
    result : xarray.Dataset
        From `compare` or `operating_points`.
    ax : Axes or list of Axes, optional
        One for each panel. Fewer take the first panels.
    panels : list of str, optional
        Variables along z.
    against : {"distance", "quality"}
        What is on the horizontal axis.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import hemflow as hf
    >>> result = hf.compare(hf.load_case("examples/water-rig.toml"), ["homogeneous", "separated"])
    >>> figure = hf.plot.compare(result)
    """
    canvas.require(result, ("z", "regime"), "compare or operating_points")
    if result.regime.ndim != 2:
        raise InputError("This plot takes the result of compare or operating_points.")
    dim, x = result.regime.dims[0], _abscissa(result, against)
    wholes = [
        canvas.variable(result, it) for it in _panel_names(result, panels, _OVERLAID, against)
    ]
    axes = canvas.axes_for(ax, len(wholes), min(len(wholes), 2), sharex=True)
    names = result.model.values if dim == "model" else map(text, result.mass_flux)
    entries = [f"{name} ({said})" for name, said in zip(names, outcomes(result), strict=True)]
    places, chokes = np.broadcast_to(x.values, result.regime.shape), result.z_choke.values
    for item, whole in zip(axes, wholes, strict=False):
        item.set_ylabel(label(whole, "h" if whole.name == "htc" else None))
        for index, values in enumerate(scaled(whole)):
            colour, dash = canvas.colour(index), canvas.DASHES[index % 4]
            item.plot(places[index], values, dash, color=colour, label=entries[index])
            reached = np.flatnonzero(np.isfinite(values) & (x.z <= chokes[index]))[-1:]
            item.plot(places[index, reached], values[reached], "x", color=colour)
        if whole.name == "htc":
            _cut_spikes(item, x.z, scaled(whole))
    if against == "distance":
        _mark_parts(axes, result, x)
    verdict = agreement(result) if dim == "model" else stable_count(result, "operating point")
    return _finish(axes, result, x.label, verdict)
