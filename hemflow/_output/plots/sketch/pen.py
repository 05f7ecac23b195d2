"""The colours and marks that all the views of a sketch share."""

from collections.abc import Iterable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from hemflow._output.plots import canvas

Point = tuple[float, float]
SOLID: dict[str, Any] = {"facecolor": "#E4CDB4", "edgecolor": "#333333", "linewidth": 0.8}
FLUID: dict[str, Any] = SOLID | {"facecolor": "#CFE6F7"}
INERT: dict[str, Any] = SOLID | {"facecolor": "#EEEEEE"}
HOT: dict[str, Any] = SOLID | {"facecolor": "#F3B48C"}
# Where a label stands from its point: its offset in points, and its alignments.
_SIDES = {
    "above": ((0, 4), "center", "bottom"),
    "below": ((0, -4), "center", "top"),
    "left": ((-4, 0), "right", "center"),
    "right": ((4, 0), "left", "center"),
    "on": ((0, 0), "center", "center"),
}


def box(axes: Axes, corner: Point, width: float, height: float, style: dict[str, Any]) -> None:
    axes.add_patch(Rectangle(corner, width, height, **style))


def write(axes: Axes, words: str, at: Point, side: str, colour: str = "black") -> None:
    offset, ha, va = _SIDES[side]
    style: dict[str, Any] = {"ha": ha, "va": va, "fontsize": "small", "color": colour}
    axes.annotate(words, at, offset, textcoords="offset points", annotation_clip=False, **style)


def arrow(axes: Axes, start: Point, end: Point, colour: str, ends: str = "-|>") -> None:
    style = {"arrowstyle": ends, "color": colour, "shrinkA": 0, "shrinkB": 0, "linewidth": 0.9}
    axes.annotate("", end, start, arrowprops=style, annotation_clip=False)


def dimension(axes: Axes, start: Point, end: Point, words: str, side: str) -> None:
    arrow(axes, start, end, canvas.GREY, "|-|,widthA=0.25,widthB=0.25")
    write(axes, words, ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), side)


def heat_arrows(axes: Axes, places: Iterable[float], far: float, near: float, sign: float) -> None:
    """Towards a wall that is heated, and away from one that is cooled."""
    for x in places if sign else ():
        start, end = ((x, far), (x, near))[:: 1 if sign > 0 else -1]
        arrow(axes, start, end, canvas.RED if sign > 0 else canvas.BLUE)


def frame(axes: Axes, x: Point, y: Point, title: str, *, to_scale: bool = True) -> None:
    axes.set(xlim=x, ylim=y, aspect="equal" if to_scale else "auto", anchor="N")
    axes.set_title(title, size="medium")
