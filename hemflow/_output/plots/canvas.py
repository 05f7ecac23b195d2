"""What every figure shares: its axes, its colours, and the check of what it is given."""

from collections.abc import Iterable
from textwrap import fill
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import xarray as xr
from matplotlib.artist import Artist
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
    "wall_temperature": "#5D3A9B",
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
_OWN = "hemflow"
_LETTERS_PER_INCH = 10.5


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def new_figure(width: float, height: float) -> Figure:
    return plt.figure(figsize=(width, height), layout="constrained", gid=_OWN)


def is_own(axes: Axes) -> bool:
    """Whether we made the figure, and may so change its size and write around its axes."""
    return figure_of(axes).get_gid() == _OWN


def axes_for(
    ax: Any, count: int, columns: int = 1, height: float = 2.2, **sharing: Any
) -> list[Axes]:
    """The user's axes, or new ones. Given fewer than `count`, a plot draws its first panels."""
    if ax is None:
        rows = -(-count // columns)
        size = 6.4 if columns == 1 else 4.9 * columns, max(height * rows + 0.6, 4.2)
        grid = new_figure(*size).subplots(rows, columns, squeeze=False, **sharing)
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


def heading(axes: Axes, *lines: str) -> None:
    """A title over a figure of our own, wrapped to its width; or else over the user's axes."""
    figure = figure_of(axes)
    inches = figure.get_figwidth() * (1 if is_own(axes) else axes.get_position().width)
    wrapped = (fill(line, max(int(inches * _LETTERS_PER_INCH), 30)) for line in lines if line)
    if is_own(axes):
        figure.suptitle("\n".join(wrapped))
    else:
        axes.set_title("\n".join(wrapped), size="medium")


def _entries(axes: Axes) -> tuple[list[Any], list[str]]:
    """One for each label."""
    handles, labels = axes.get_legend_handles_labels()
    entries = dict(zip(labels, handles, strict=True))
    return list(entries.values()), list(entries)


def _inches(figure: Figure, artist: Artist) -> tuple[float, float]:
    box = artist.get_window_extent()
    return box.width / figure.dpi, box.height / figure.dpi


def legend(axes: Axes, **options: Any) -> None:
    """Beside the axes, where it covers nothing; but within the user's, which may have no room."""
    handles, labels = _entries(axes)
    if not handles:
        return
    options = {"fontsize": "small", "title_fontsize": "small"} | options
    if not is_own(axes):
        axes.legend(handles, labels, framealpha=0.85, **options)
        return
    figure = figure_of(axes)
    beside = [
        it.get_legend() for it in figure.axes if it.get_position().x0 == axes.get_position().x0
    ]
    taken = max((_inches(figure, it)[0] for it in beside if it), default=0.0)
    key = axes.legend(
        handles, labels, loc="upper left", bbox_to_anchor=(1, 1), frameon=False, **options
    )
    width, height = _inches(figure, key)
    figure.set_size_inches(
        figure.get_figwidth() + max(width - taken, 0), max(figure.get_figheight(), height + 1.3)
    )


def legend_above(axes: Axes, handles: Iterable[Any], labels: Iterable[str]) -> None:
    """One row over a panel, for a few short entries."""
    axes.legend(
        handles,
        labels,
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=4,
        fontsize="small",
        frameon=False,
        borderaxespad=0,
        columnspacing=1.2,
    )


def legend_below(axes: Axes) -> None:
    """The entries of these axes under a figure of our own, in as many columns as fit."""
    figure, (handles, labels) = figure_of(axes), _entries(axes)
    for columns in range(min(len(handles), 6), 0, -1):
        key = figure.legend(
            handles, labels, loc="outside lower center", ncols=columns, frameon=False
        )
        width, height = _inches(figure, key)
        if width < 0.98 * figure.get_figwidth() or columns == 1:
            figure.set_figheight(figure.get_figheight() + height)
            return
        key.remove()


def say_in_middle(axes: Axes, message: str) -> None:
    axes.text(0.5, 0.5, message, transform=axes.transAxes, ha="center", va="center")


def leave_empty(axes: Iterable[Axes], message: str) -> None:
    """For panels that have nothing to show, and so no scale."""
    for item in axes:
        say_in_middle(item, message)
        item.set(xticks=[], yticks=[])
