"""Advice on keys and sizes that are likely to be mistakes."""

import re
from collections.abc import Mapping
from typing import Any

from hemflow._correlations.catalog import squashed

# Names that are not keys, and for which a key that is spelt alike would mean something else.
_HINTS = {
    "saturationtemperature tsat evaporatingtemperature evaporationtemperature boilingtemperature "
    "boilingpoint exitsaturationtemperature": (
        "Say at which end it holds: flow.inlet_saturation_temperature or "
        "flow.outlet_saturation_temperature, in place of that pressure."
    ),
    "quality x vaporquality vapourquality dryness drynessfraction outletquality": (
        "Say at which end it holds: flow.inlet_quality, or flow.exit_quality at the outlet."
    ),
    "pressure saturationpressure evaporatingpressure exitpressure backpressure": (
        "Say at which end it holds: flow.inlet_pressure or flow.outlet_pressure."
    ),
    "temperature": (
        "The fluid's own is flow.inlet_temperature. That at which it boils is "
        "flow.inlet_saturation_temperature or flow.outlet_saturation_temperature."
    ),
    "outlettemperature exittemperature outletsubcooling exitsubcooling superheat outletsuperheat "
    "exitsuperheat": (
        "The exit's state is given by flow.exit_quality, which is below 0 for liquid and above 1 "
        "for vapor. The temperature at which it boils is flow.outlet_saturation_temperature."
    ),
    "flux heatflux": "Say on which area: heat.base_flux, or heat.wall_flux on the heated walls.",
}
_ONLY_BOUNDS = "The limits are wall_temperature, pressure_drop and safety_factor."
# In metres. A size above these was more likely meant in millimetres.
_LARGEST_LIKELY = {
    "channel.diameter": 0.15,
    "channel.width": 0.25,
    "channel.height": 0.15,
    "channel.wall": 0.1,
    "channel.roughness": 0.005,
    "channel.exit_diameter": 0.15,
    "channel.length": 30.0,
    "channel.inlet_length": 30.0,
    "channel.outlet_length": 30.0,
    "channel.pin_diameter": 0.05,
    "base.thickness": 0.15,
    "base.width": 2.0,
    "plenums.width": 2.0,
    "plenums.height": 0.5,
}
_OF_A_PART = re.compile(r"^(up|down)stream\.[^.]+\.")


def hint_for(section: str, name: str) -> str | None:
    """What to write in place of a key that does not exist, if its spelling is no guide."""
    if section == "limits":
        return None if name not in ("exit_quality", "quality", "power", "length") else _ONLY_BOUNDS
    if name == "wall_temperature":
        return "heat.wall_temperature holds the wall at it, and limits.wall_temperature bounds it."
    if section not in ("", "flow", "fluid", "heat") or (section, name) == ("flow", "flux"):
        return None
    return next((hint for names, hint in _HINTS.items() if squashed(name) in names.split()), None)


def doubtful_sizes(values: Mapping[str, Any]) -> list[str]:
    """A warning for each size that looks as if its unit had been forgotten."""
    return [
        f"{key} = {values[key]:g} m is unusually large. A bare number is in metres; for "
        f'millimetres write "{values[key]:g} mm"'
        for key in values
        if (largest := _LARGEST_LIKELY.get(_OF_A_PART.sub("channel.", key)))
        and values[key] > largest
    ]
