"""The channels across the flow, to scale: cut in a base, as a lone tube, or as an array of pins."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from hemflow._case.case import Case, details
from hemflow._case.cross_section import is_lone_tube, pins_per_row
from hemflow._output.geometry import size
from hemflow._output.plots.sketch import pen
from hemflow._output.plots.sketch.along import heat_sign

_MOST_CHANNELS, _MOST_PINS = 9, 5


def _opening(axes: Axes, case: Case, left: float, sizes: pen.Point, rim: float = 0.0) -> None:
    """One channel; or with a rim, the tube around it."""
    (width, height), style = sizes, pen.SOLID if rim else pen.FLUID
    if case.channel.shape == "circular":
        axes.add_patch(Circle((left + width / 2, height / 2), width / 2 + rim, **style))
    else:
        pen.box(axes, (left - rim, -rim), width + 2 * rim, height + 2 * rim, style)


def _sizes(case: Case) -> pen.Point:
    """The width and the height: at the inlet, or at a contour's throat."""
    channel = case.channel
    bore = min(it for _, it in channel.contour) if channel.contour else channel.diameter
    return bore or channel.width or 0.0, bore or channel.height or 0.0


def _mark_opening(axes: Axes, case: Case, left: float, top: float, edge: float) -> None:
    """The first channel's width above `top`, and its height to the left of `edge`."""
    (width, height), is_round = _sizes(case), case.channel.shape == "circular"
    words = f"{'diameter' if is_round else 'width'} {size(width)}"
    pen.dimension(axes, (left, top), (left + width, top), words, "above")
    if not is_round:
        pen.dimension(axes, (edge, 0), (edge, height), f"height\n{size(height)}", "left")


def _tube(axes: Axes, case: Case, title: str) -> None:
    (width, height), wall = _sizes(case), case.channel.wall or 0.0
    gap = 0.12 * (max(width, height) + 2 * wall)
    if wall:
        _opening(axes, case, 0, (width, height), wall)
        pen.write(axes, f"wall\n{size(wall)}", (width + wall, height / 2), "right")
    _opening(axes, case, 0, (width, height))
    _mark_opening(axes, case, 0, height + wall + gap, -wall - gap)
    x, y = (-wall - 4 * gap, width + wall + 4 * gap), (-wall - 2 * gap, height + wall + 3 * gap)
    pen.frame(axes, x, y, title)


def _bank(axes: Axes, case: Case, count: int, title: str) -> None:
    (width, height), base = _sizes(case), case.base
    spacing = base.width / count - width if base and base.width else 0.0
    wall, thickness = case.channel.wall or spacing, (base and base.thickness) or 0.0
    drawn = min(wall, 4 * max(width, height)) or width / 2  # a size that is not given has no label
    floor, lid = thickness or 0.25 * height, 0.15 * height
    shown = min(count, max(2, min(round(1.3 * (height + floor) / (width + drawn)), _MOST_CHANNELS)))
    span = shown * (width + drawn) + drawn
    gap = 0.06 * max(span, height + floor)
    is_open = case.channel.shape == "rectangular" and case.channel.heated_sides != 4
    pen.box(axes, (0, -floor), span, floor + height + (0 if is_open else lid), pen.SOLID)
    if is_open:
        pen.box(axes, (0, height), span, lid, pen.INERT)
        pen.write(axes, "lid", (span, height + lid / 2), "right")
    for index in range(shown):
        _opening(axes, case, drawn + index * (width + drawn), (width, height))
    _mark_opening(axes, case, drawn, height + lid + gap, -gap)
    if wall == drawn:
        last = (span - wall, height / 2), (span, height / 2)
        pen.dimension(axes, *last, "", "on")
        pen.write(axes, f"wall\n{size(wall)}", last[1], "right")
    if thickness:
        pen.dimension(axes, (-gap, -floor), (-gap, 0), f"base\n{size(thickness)}", "left")
    sign = 1.0 if case.chip else heat_sign(case.to_dict().get("heat", {}))
    pen.heat_arrows(axes, np.linspace(0, span, 7)[1:-1], -floor - 2 * gap, -floor, sign)
    x, y = (-5 * gap, span + 4 * gap), (-floor - 2 * gap, height + lid + 3.5 * gap)
    pen.frame(axes, x, y, title + f": {shown} of {count} channels" * (shown < count))


def cross_section(axes: Axes, case: Case) -> None:
    values, count = details(case).values, int(details(case).layout["count"])
    where = " at the throat" if case.channel.contour else ""
    where += " at the inlet" * any(key.startswith("channel.exit_") for key in values)
    in_base = values.keys() & {"base.width", "base.thickness"}
    if is_lone_tube(values) or not (in_base or count > 1 or case.channel.wall):
        _tube(axes, case, f"Cross-section{where}" + f": one of {count}" * (count > 1))
    else:
        _bank(axes, case, count, f"Cross-section{where}")


def pins_from_above(axes: Axes, case: Case) -> None:
    values = details(case).values
    diameter, across, along = (
        values[f"channel.{it}"] for it in ("pin_diameter", "transverse_pitch", "longitudinal_pitch")
    )
    pins = min(int(pins_per_row(values)), _MOST_PINS)
    width, length, gap = pins * across, _MOST_PINS * along, 0.3 * across
    pen.box(axes, (0, 0), length, width, pen.FLUID)
    for row in range(_MOST_PINS):
        for pin in range(pins - row % 2):
            centre = (row + 0.5) * along, (pin + 0.5 + row % 2 / 2) * across
            axes.add_patch(Circle(centre, diameter / 2, **pen.SOLID))
    top = width + gap
    pen.dimension(axes, (along / 2, top), (1.5 * along, top), f"pitch {size(along)}", "above")
    pen.dimension(axes, (-gap, across / 2), (-gap, 1.5 * across), f"pitch\n{size(across)}", "left")
    pen.write(axes, f"pins of {size(diameter)}; flow to the right", (length / 2, 0), "below")
    x, y = (-5 * gap, length + gap), (-2 * gap, top + 2.5 * gap)
    pen.frame(axes, x, y, "Some of the pins, from above")
