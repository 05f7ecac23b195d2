"""Draw docs/figures/geometry.png, the sketch that names a case's sizes.

python tools/draw_geometry.py
"""

from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

METAL, FLUID, LID, HEAT, INK = "#e3b58d", "#cfe6f7", "#e4e4e4", "#c0392b", "#222222"
Point = tuple[float, float]


def box(ax: Axes, x: float, y: float, width: float, height: float, colour: str) -> None:
    ax.add_patch(Rectangle((x, y), width, height, facecolor=colour, edgecolor=INK, linewidth=0.8))


def words(ax: Axes, x: float, y: float, text: str, align: str = "center", color: str = INK) -> None:
    ax.text(x, y, text, ha=align, va="center", color=color)


def arrow(ax: Axes, start: Point, end: Point, style: str = "<->", color: str = INK) -> None:
    look = {"arrowstyle": style, "color": color, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", end, start, arrowprops=look)


def span(ax: Axes, left: float, right: float, y: float, key: str, offset: float = 0.3) -> None:
    arrow(ax, (left, y), (right, y))
    words(ax, (left + right) / 2, y + offset, key)


def heating(ax: Axes, left: int, right: int, y: float) -> None:
    for x in range(left, right + 1):
        arrow(ax, (x, y - 0.6), (x, y), "-|>", HEAT)


def across(ax: Axes) -> None:
    box(ax, 3, 0, 12, 3, METAL)
    box(ax, 3, 3, 12, 0.45, LID)
    words(ax, 9, 3.22, "lid: insulating, unless channel.heated_sides = 4")
    for x in (3.75, 6.75, 9.75, 12.75):
        box(ax, x, 1, 1.5, 2, FLUID)
    span(ax, 3.75, 5.25, 3.7, "channel.width")
    span(ax, 11.25, 12.75, 3.7, "channel.wall")
    for bottom, top, key in ((1, 3, "channel.height"), (0, 1, "base.thickness")):
        arrow(ax, (2.7, bottom), (2.7, top))
        words(ax, 2.5, (bottom + top) / 2, key, "right")
    for y, name in ((1, "wall_temperature"), (0, "base_temperature")):
        ax.plot([13.5, 15.4], [y, y], color=HEAT, marker="o", markevery=[0], linewidth=0.8)
        words(ax, 15.5, y, name, "left", HEAT)
    words(ax, 15.5, 2.2, "channel.count = 4", "left")
    heating(ax, 4, 14, -0.05)
    words(ax, 9, -0.95, "heat.power, or heat.base_flux", color=HEAT)
    span(ax, 3, 15, -1.4, "base.width", -0.3)
    ax.set(title="Across the flow", ylim=(-2, 4.4))


def along(ax: Axes) -> None:
    box(ax, 3.2, 0, 11.6, 1, METAL)
    box(ax, 3.2, 2, 11.6, 0.3, LID)
    box(ax, 4.6, 1, 8.8, 1, FLUID)
    for x, pipe, side in ((3.2, 0.6, "upstream"), (13.4, 14.8, "downstream")):
        box(ax, x, 0.6, 1.4, 1.4, FLUID)
        words(ax, x + 0.7, 1.3, "plenum")
        box(ax, pipe, 1.15, 2.6, 0.5, FLUID)
        words(ax, pipe + 1.3, 1.4, f"[[{side}]]")
    arrow(ax, (8, 1.5), (10, 1.5), "-|>")
    span(ax, 4.6, 6.5, 2.6, "inlet_length")
    span(ax, 6.5, 11.5, 2.6, "channel.length (heated)")
    span(ax, 11.5, 13.4, 2.6, "outlet_length")
    heating(ax, 7, 11, -0.05)
    for x, y, name, align in (
        (0.6, 1.4, "inlet_pressure\nand inlet state", "left"),
        (4.6, 1.5, "z = 0", "center"),
        (13.4, 1.5, "exit_pressure\nexit_quality", "center"),
        (17.4, 1.4, "outlet_pressure", "right"),
    ):
        ax.plot([x, x], [y, -0.4], color=INK, marker="o", markevery=[0], linewidth=0.8)
        ax.text(x, -0.5, name, ha=align, va="top", color=INK)
    ax.set(title="Along the flow (the plenums and the parts are optional)", ylim=(-1.4, 3.3))


if __name__ == "__main__":
    figure, axes = plt.subplots(2, figsize=(10, 6.8), height_ratios=(6.4, 4.7), layout="tight")
    for draw, panel in zip((across, along), axes, strict=True):
        draw(panel)
        panel.set(xlim=(0, 18.2), aspect="equal")
        panel.axis("off")
    figure.savefig(Path(__file__).parents[1] / "docs/figures/geometry.png", dpi=110)
