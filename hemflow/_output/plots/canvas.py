"""What every figure shares: its axes, its colours, and the check of what it is given."""

import json
from collections.abc import Iterable
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from hemflow._errors import InputError, nearest, shown

# Okabe and Ito's colours, which stay apart for colour-blind readers.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY, YELLOW = COLOURS = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#56B4E9",
    "#B8A800",
)
GREY = "#555555"
LIMIT_COLOURS = {
    "dryout": ORANGE,
    "chf": RED,
    "premature_chf": PURPLE,
    "choking": BLUE,
    "wall_temperature": YELLOW,
    "junction_temperature": "#8C510A",
    "pressure_drop": GREEN,
    "unsettled": "#333333",
    "no_boiling": SKY,
    "out_of_range": "#777777",
    "no_solution": "#AAAAAA",
    "invalid": "#DDDDDD",
    "none": "#222222",
}
DASHES = ("-", "--", "-.", ":")


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def axes_for(
    ax: Any, count: int, columns: int = 1, height: float = 2.2, **sharing: Any
) -> list[Axes]:
    """The user's axes, or new ones. Given fewer than `count`, a plot draws its first panels."""
    if ax is None:
        rows = -(-count // columns)
        size = 6.4 if columns == 1 else 4.9 * columns, max(height * rows + 0.6, 4.2)
        grid = plt.subplots(
            rows, columns, figsize=size, layout="constrained", squeeze=False, **sharing
        )[1]
        for spare in grid.ravel()[count:]:
            spare.remove()
        ax = grid.ravel()[:count]
    axes = list(np.ravel(ax))
    if not axes or not all(isinstance(item, Axes) for item in axes):
        raise InputError(f"ax = {shown(ax)}: expected Matplotlib axes, or a list of them.")
    for item in axes[:count]:
        item.grid(alpha=0.25, linewidth=0.6)
        item.set_axisbelow(True)
    return axes[:count]


def logarithmic(axes: Axes, which: str) -> None:
    """Make the x or the y axis logarithmic, with plain numbers on it."""
    axes.set(**{f"{which}scale": "log"})
    axis = getattr(axes, f"{which}axis")
    low, high = axis.get_data_interval()
    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 1e3 * low else (1,)))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(NullFormatter())


def figure_of(axes: Axes) -> Figure:
    figure: Any = axes.figure
    return figure.figure  # of a subfigure, the whole


def require(result: Any, names: Iterable[str], source: str) -> None:
    if not isinstance(result, xr.Dataset) or any(name not in result.variables for name in names):
        raise InputError(f"This plot takes the result of {source}.")


def is_plate(result: Any) -> bool:
    """Whether this is one solved plate under a chip, which has maps in place of a profile."""
    return isinstance(result, xr.Dataset) and "junction_temperature" in result


def has_two_pressures(result: xr.Dataset) -> bool:
    """Whether the flow was found from the pressures, and so is the result to show."""
    given = json.loads(result.attrs.get("case", "{}")).get("flow", {})
    flows = {"mass_flow", "volume_flow", "mass_flux"}
    swept = any(f"flow_{name}" in result.coords for name in flows)
    has_flow = swept or bool(flows & given.keys())
    return "stable" in result and not ("max_junction_temperature" in result and has_flow)


def variable(result: xr.Dataset, name: str) -> xr.DataArray:
    if name not in result.variables:
        raise InputError(f"The result has no {name!r}. {nearest(name, map(str, result.variables))}")
    return result[name]


def title(result: xr.Dataset) -> str:
    """The fluid and the model, unless they vary."""
    parts = (
        str(result[key].item()) if key in result.coords else result.attrs.get(key, "")
        for key in ("fluid", "model")
        if key not in result.coords or result[key].size == 1
    )
    return ", ".join(parts).replace("$", r"\$")


def legend(axes: Axes, **options: Any) -> None:
    """One entry for each label, if there are any."""
    handles, labels = axes.get_legend_handles_labels()
    entries = dict(zip(labels, handles, strict=True))
    if entries:
        axes.legend(entries.values(), entries, fontsize="small", framealpha=0.85, **options)
