"""What follows from a chip's keys: its files read, its parts placed, and whether they fit."""

import functools
import os
from collections.abc import Callable
from itertools import combinations, pairwise
from math import isclose, nan
from typing import Any

from hemflow._case.chip import Chip, Die, Layer, label
from hemflow._case.cross_section import in_mm
from hemflow._case.materials import MATERIALS
from hemflow._case.solids import HeatedDie, Slab, Stack
from hemflow._errors import InputError
from hemflow._reading.power_grid import PowerGrid

_ROUNDING = 1e-9  # m
_FLOORPLAN_ROUNDING = 2e-3  # of a die's stated size
# The most that a seat may exceed its die in size. Conduction is good to about 1 % up to this.
_LARGEST_SEAT = 64


@functools.lru_cache(maxsize=32)
def _remembered(read: Callable[..., Any], arguments: tuple[Any, ...], stamps: object) -> Any:
    return read(*arguments)


def _read_once(read: Callable[..., Any], paths: tuple[str, ...], *options: Any) -> Any:
    """Read files again only if they have changed, since a study lays a chip out many times."""
    try:
        stamps = tuple((it.st_ino, it.st_size, it.st_ctime_ns) for it in map(os.stat, paths))
    except (OSError, ValueError):
        return read(*paths, *options)  # which says what is wrong
    return _remembered(read, (*paths, *options), stamps)


def _slab(part: Die | Layer, width: float, length: float) -> Slab:
    conductivity = MATERIALS[part.material].conductivity if part.material else part.conductivity
    return Slab(
        width, length, part.thickness or 0.0, conductivity or nan, part.contact_resistance or 0.0
    )


def _pattern(die: Die, place: str) -> tuple[float, float, tuple[PowerGrid, ...]]:
    """A die's width and length, and its heat before any scaling and without its spots."""
    # The readers are slow to import, and most cases have no chip.
    from hemflow._reading.floorplans import read_floorplan
    from hemflow._reading.power_maps import read_power_map

    if die.floorplan and die.power_trace:
        plan = _read_once(read_floorplan, (die.floorplan, die.power_trace))
        width, length = die.width or plan.width, die.length or plan.length
        for name, stated, found in (("width", width, plan.width), ("length", length, plan.length)):
            if not isclose(stated, found, rel_tol=_FLOORPLAN_ROUNDING):
                raise InputError(
                    f"{place}.{name} is {in_mm(stated)}, but its floorplan's is {in_mm(found)}. "
                    f"Drop {name}, since the floorplan gives it."
                )
        across, along = width / plan.width, length / plan.length
        heat = (PowerGrid(it.x_edges * across, it.y_edges * along, it.watts) for it in plan.heat)
        return width, length, tuple(heat)
    assert die.width and die.length
    watts = die.power or 0.0
    if die.map:
        values, kind = _read_once(read_power_map, (die.map,), die.map_unit, die.map_sheet)
        if kind is None and die.power is None:
            raise InputError(
                f"The power map {die.map} does not state its unit, so it could be watts in each "
                f'cell or a heat flux. Add {place}.map_unit, such as "W" or "W/cm2", or write the '
                f"unit above the grid; or add {place}.power, and the map is scaled to that total."
            )
        watts = values * (die.width * die.length / values.size if kind == "heat_flux" else 1.0)
    return die.width, die.length, (PowerGrid.even(watts, die.width, die.length),)


def _require_within(inner: Slab, name: str, outer: Slab, outer_name: str) -> None:
    for direction, size, reach, room in (
        ("across the channels", "width", abs(inner.x) + inner.width / 2, outer.width / 2),
        ("along the flow", "length", abs(inner.y) + inner.length / 2, outer.length / 2),
    ):
        if reach > room + _ROUNDING:
            raise InputError(
                f"{name} overhangs {outer_name} by {in_mm(reach - room)} {direction}: it reaches "
                f"{in_mm(reach)} from the centre of a {size} of {in_mm(2 * room)}. Move or "
                "shrink it, or enlarge what it lies on. Its x and y place its centre, and not its "
                "corner."
            )


def _heated_die(die: Die, name: str) -> HeatedDie:
    place = f"chip.dies.{name}"
    width, length, heat = _pattern(die, place)
    total = sum(grid.power for grid in heat)
    if die.power and total == 0:
        raise InputError(
            f"The powers in the file of {place} add up to 0, so they cannot be scaled to its "
            "power. Check the file."
        )
    if die.power is not None and total:
        heat = tuple(grid._replace(watts=grid.watts / total * die.power) for grid in heat)
    slab = _slab(die, width, length)._replace(x=die.x or 0.0, y=die.y or 0.0)
    for number, spot in enumerate(die.spots or (), 1):
        area = Slab(spot.width, spot.length, 0.0, nan, x=spot.x or 0.0, y=spot.y or 0.0)
        _require_within(area, f"{place}.spots.{number}", slab, "its die")
        heat += (PowerGrid.even(spot.power, area.width, area.length, area.x, area.y),)
    return HeatedDie(name, slab, heat)


def _require_apart(first: HeatedDie, second: HeatedDie) -> None:
    a, b = first.slab, second.slab
    across = min((a.width + b.width) / 2 - abs(a.x - b.x), a.width, b.width)
    along = min((a.length + b.length) / 2 - abs(a.y - b.y), a.length, b.length)
    if min(across, along) > _ROUNDING:
        raise InputError(
            f"chip.dies.{first.name} and chip.dies.{second.name} overlap by {in_mm(across)} across "
            f"the channels and {in_mm(along)} along the flow. Dies lie side by side: move one with "
            "its x or y, or make it one of the other's spots."
        )


def _require_resolved(die: HeatedDie, seat: Slab, seat_name: str) -> None:
    if max(seat.width / die.slab.width, seat.length / die.slab.length) > _LARGEST_SEAT:
        raise InputError(
            f"chip.dies.{die.name} is {in_mm(die.slab.width)} by {in_mm(die.slab.length)}, under "
            f"1/{_LARGEST_SEAT} of {seat_name}, which is too small to resolve. Check its units, "
            "or model only the part of the plate around it."
        )


def lay_out_chip(chip: Chip, base: Slab) -> Stack:
    """The checked records of a chip on a base, which is `base.width` by `channel.length`."""
    if not (base.thickness > 0 and base.conductivity > 0):
        raise InputError(
            "A chip's heat spreads through the base, so it needs base.thickness above 0, and "
            "base.material or base.conductivity. Add what is lacking."
        )
    dies = tuple(_heated_die(die, label({"name": die.name}, i)) for i, die in enumerate(chip.dies))
    layers = tuple(_slab(layer, layer.width, layer.length) for layer in chip.layers or ())
    below = [(layer, f"chip.layers.{number}") for number, layer in enumerate(layers, 1)]
    below.append((base, "the base (base.width by channel.length)"))
    for die in dies:
        _require_within(die.slab, f"chip.dies.{die.name}", *below[0])
        _require_resolved(die, *below[0])
    for upper, lower in pairwise(below):
        _require_within(*upper, *lower)
    for pair in combinations(dies, 2):
        _require_apart(*pair)
    return Stack(dies, layers, base)
