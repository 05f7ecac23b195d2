"""The units that engineers read, for tables and plots."""

from math import isnan
from typing import Any, NamedTuple

import numpy as np
import xarray as xr


class Unit(NamedTuple):
    """A value in SI is shown as `factor` times itself plus `offset`."""

    symbol: str
    factor: float = 1.0
    offset: float = 0.0


_BY_SI_UNIT = {
    "1": Unit(""),
    "m": Unit("mm", 1e3),
    "Pa": Unit("kPa", 1e-3),
    "K": Unit("°C", 1.0, -273.15),
    "kg/s": Unit("g/s", 1e3),
    "m^3/s": Unit("mL/min", 6e7),
    "kg/(m^2 s)": Unit("kg/m²s"),
    "W/m^2": Unit("W/cm²", 1e-4),
    "W/(m^2 K)": Unit("kW/m²K", 1e-3),
    "Pa/m": Unit("kPa/m", 1e-3),
    "degree": Unit("°"),
}
_MICRONS = ("channel_width", "channel_wall", "channel_height", "channel_diameter", "wall")


def unit_of(variable: xr.DataArray) -> Unit:
    name, si = str(variable.name), variable.attrs.get("units", "1")
    if si == "Pa" and name.endswith("pressure"):
        return Unit("bar", 1e-5)
    if name.endswith("subcooling"):
        return Unit("K")
    if name in _MICRONS and not (variable > 2e-3).any():
        return Unit("µm", 1e6)
    if name == "pumping_power" and not (variable > 1).any():
        return Unit("mW", 1e3)
    return _BY_SI_UNIT.get(si, Unit(si))


def scaled(variable: xr.DataArray, unit: Unit | None = None) -> np.ndarray:
    if variable.dtype.kind not in "fi":
        return variable.values
    unit = unit or unit_of(variable)
    return variable.values * unit.factor + unit.offset


def label(variable: xr.DataArray, words: str | None = None) -> str:
    words = words or variable.attrs.get("long_name", str(variable.name))
    symbol = unit_of(variable).symbol
    capital = words[0].upper() + words[1:] if len(words) > 1 else words
    return capital + (f" ({symbol})" if symbol else "")


def figure_text(value: Any) -> str:
    """Four significant figures, and a dash for what has no value."""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    if isnan(value):
        return "–"
    return f"{value:.0f}" if 1e4 <= abs(value) < 1e7 else f"{value + 0.0:.4g}"


def text(variable: xr.DataArray) -> str:
    """One value with its unit."""
    figure = figure_text(scaled(variable)[()])
    return figure if figure == "–" else f"{figure} {unit_of(variable).symbol}".strip()


def percent(fraction: float) -> str:
    return "–" if isnan(fraction) else f"{100 * fraction + 0.0:.1f} %"


def words(name: str) -> str:
    """The name of a limit, a status or a reason, as prose has it."""
    return name.replace("chf", "CHF").replace("_", " ")


def in_reading_units(variable: xr.DataArray) -> tuple[str, np.ndarray]:
    """A result's label and values, with a margin in per cent."""
    if str(variable.name).startswith("margin_"):
        return f"{label(variable)} (%)", 100 * variable.values
    return label(variable), scaled(variable)


def stated_point(result: xr.Dataset) -> str:
    """The arguments of `evaluate` that have one value."""
    single = (result[name] for name in result.coords if not result[name].ndim)
    return ", ".join(f"{it.attrs['long_name']} {text(it)}" for it in single if it.attrs)


def ranged_results(result: xr.Dataset) -> list[str]:
    """The results of `spread` that have a range."""
    ranges = (str(name) for name in result if str(name).startswith("range_"))
    return [it.removeprefix("range_") for it in ranges if not np.isnan(result[it].values).all()]
