"""A chip on its plate: from above, and as the stack that its heat passes through."""

from typing import Any

from matplotlib.axes import Axes

from hemflow._case.case import Case, details
from hemflow._output.geometry import size
from hemflow._output.plots import canvas
from hemflow._output.plots.sketch import pen

_SPOT = pen.HOT | {"facecolor": canvas.RED, "linewidth": 0}
_MOST_NAMED = 16


def _plan(axes: Axes, x: float, y: float, sized: Any, style: dict[str, Any]) -> None:
    pen.box(axes, (x - sized.width / 2, y - sized.length / 2), sized.width, sized.length, style)


def chip_from_above(axes: Axes, case: Case) -> None:
    layout = details(case).layout
    stack = layout["stack"]
    _plan(axes, 0, 0, stack.base, pen.SOLID)
    for layer in reversed(stack.layers):
        _plan(axes, 0, 0, layer, pen.INERT)
    for die, given in zip(stack.dies, case.to_dict()["chip"]["dies"], strict=True):
        slab = die.slab
        _plan(axes, slab.x, slab.y, slab, pen.HOT)
        for spot in given.get("spots", ()):
            sized = slab._replace(width=spot["width"], length=spot["length"])
            _plan(axes, slab.x + spot.get("x", 0), slab.y + spot.get("y", 0), sized, _SPOT)
        if len(stack.dies) <= _MOST_NAMED:
            words = f"{die.name}\n{layout['power_scale'] * die.power:.4g} W"
            foot = slab.y - 0.46 * slab.length
            axes.text(slab.x, foot, words, ha="center", va="bottom", size="x-small")
    x, y = (
        max(getattr(it, side) for it in (stack.base, *stack.layers)) / 2
        for side in ("width", "length")
    )
    gap, right, top = 0.08 * max(x, y), stack.base.width / 2, stack.base.length / 2
    pen.dimension(axes, (-right, -y - gap), (right, -y - gap), f"x: {size(2 * right)}", "below")
    pen.dimension(axes, (-x - gap, -top), (-x - gap, top), f"y:\n{size(2 * top)}", "left")
    pen.arrow(axes, (x + gap, -top / 2), (x + gap, top / 2), canvas.BLUE)
    pen.write(axes, "flow", (x + gap, 0), "right")
    title = "The chip from above" + ", with its spots in red" * (
        len(axes.patches) > 1 + len(stack.layers) + len(stack.dies)
    )
    pen.frame(axes, (-x - 4 * gap, x + 4 * gap), (-y - 3 * gap, y + gap), title)


def chip_stack(axes: Axes, case: Case) -> None:
    """Each solid is drawn equally thick, and as wide as it is."""
    stack = details(case).layout["stack"]
    slabs = [stack.base, *reversed(stack.layers)]
    names = ["base", *(f"layer {number}" for number in range(len(stack.layers), 0, -1))]
    half = max(it.width for it in slabs) / 2
    pen.box(axes, (-stack.base.width / 2, -1), stack.base.width, 1, pen.FLUID)
    pen.write(axes, "channels", (half, -0.5), "right")
    for level, (name, slab) in enumerate(zip(names, slabs, strict=True)):
        pen.box(axes, (-slab.width / 2, level), slab.width, 1, pen.INERT if level else pen.SOLID)
        thick = f", {size(slab.thickness)}" if slab.thickness else ""
        pen.write(axes, name + thick, (half, level + 0.5), "right")
    level, dies = len(slabs), [die.slab for die in stack.dies]
    for die in dies:
        pen.box(axes, (die.x - die.width / 2, level), die.width, 0.6, pen.HOT)
    pen.heat_arrows(axes, {die.x for die in dies}, level + 1.4, level + 0.6, 1)
    thickest = max(die.thickness for die in dies)
    most = "up to " * (len({die.thickness for die in dies}) > 1)
    words = f"dies, {most}{size(thickest)}" if thickest else "heaters"
    pen.write(axes, words, (half, level + 0.3), "right")
    x, y = (-1.05 * half, 2.1 * half), (-2.5, level + 2.5)
    pen.frame(axes, x, y, "The stack (thickness not to scale)", to_scale=False)
