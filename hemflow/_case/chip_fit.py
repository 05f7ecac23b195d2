"""Which cases can lie under a chip, and what a chip adds to their layout."""

from collections.abc import Mapping
from typing import Any

from hemflow._case.chip_layout import lay_out_chip
from hemflow._case.solids import Slab
from hemflow._errors import InputError

DEFAULT_CELLS = 64
# Channels times cells.
MOST_CELLS = 500_000
MOST_CHANNELS = 2000

_STRAIGHT = "Its channels must be straight."
_REFUSED = {
    "upstream": "Solve the rest of the line as a case of its own, with the plate's pressures.",
    "downstream": "Solve the rest of the line as a case of its own, with the plate's pressures.",
    "channel.exit_width": _STRAIGHT,
    "channel.exit_height": _STRAIGHT,
    "flow.exit_quality": "Give a flow and an inlet state; hf.find can then aim at exit_quality.",
    "flow.inlet_at_rest": "For an inlet at rest, give plenums.area_ratio = 0.",
}


def check_fits_chip(values: Mapping[str, Any]) -> None:
    """Refuse what a plate would have to ignore; and, with no chip, what needs one."""
    if "chip" not in values:
        if "limits.junction_temperature" in values:
            raise InputError(
                "limits.junction_temperature is a limit on a chip, and the case has none. Add "
                "[[chip.dies]], or give limits.wall_temperature in its place."
            )
        return
    if values["channel.shape"] != "rectangular":
        raise InputError(
            f"A chip needs rectangular channels, not channel.shape = {values['channel.shape']!r}. "
            "Change the shape, or drop the chip and give the heat in the heat section."
        )
    for key, value in values.items():
        advice = _REFUSED.get(key) if value else None
        if key.startswith("heat.") and key != "heat.power":
            advice = "The chip gives the heat. Drop that key; heat.power scales the whole chip."
        if advice:
            raise InputError(f"A plate under a chip cannot take {key}. {advice}")
    if "base.width" not in values:
        raise InputError("A chip lies on a base of base.width by channel.length. Add base.width.")
    if not values.keys() & {"channel.wall", "channel.count"}:
        raise InputError("A chip needs to know its channels. Add channel.wall or channel.count.")


def chip_layout(
    values: Mapping[str, Any], layout: Mapping[str, Any], conductivity: float
) -> dict[str, Any]:
    """The solid, the grid and the load of a plate. `layout` is that of its channels."""
    width, count = values["base.width"], int(layout["count"])
    base = Slab(width, values["channel.length"], values.get("base.thickness", 0.0), conductivity)
    stack, cells = lay_out_chip(values["chip"], base), values.get("chip.cells", DEFAULT_CELLS)
    power = values.get("heat.power", stack.power)
    if power < 0:
        raise InputError("heat.power scales the chip, which gives off heat. Give 0 or more.")
    if power > 0 == stack.power:
        raise InputError("The dies have no power for heat.power to scale. Give them their shares.")
    if count > MOST_CHANNELS or count * cells > MOST_CELLS:
        raise InputError(
            f"The plate has {count:,} channels of {cells:,} cells, and the limits are "
            f"{MOST_CHANNELS:,} channels and {MOST_CELLS:,} cells in all. Lower chip.cells, or "
            "model a part of the plate."
        )
    wall = values.get("channel.wall")
    return {
        "stack": stack,
        "cells": cells,
        "pitch": width / count if wall is None else values["channel.width"] + wall,
        "power_scale": power / stack.power if power else 0.0,
        "wall_flux": power / layout["channel"].heated_area,
    }
