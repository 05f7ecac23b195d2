"""The units that engineers read, for tables and plots."""

import json
from math import isnan
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

# From this length up, in metres, lengths are shown in metres.
_LONG = 1.0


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
    if si == "m" and (abs(variable.values) >= _LONG).any():
        return Unit("m")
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


def text(variable: xr.DataArray, unit: Unit | None = None) -> str:
    """One value with its unit."""
    unit = unit or unit_of(variable)
    figure = figure_text(scaled(variable, unit)[()])
    return figure if figure == "–" else f"{figure} {unit.symbol}".strip()


def percent(fraction: float) -> str:
    return "–" if isnan(fraction) else f"{100 * fraction + 0.0:.1f} %"


def words(name: str) -> str:
    """The name of a limit, a status or a reason, as prose has it."""
    return name.replace("chf", "CHF").replace("_", " ")


def values_of(result: xr.Dataset, name: str) -> np.ndarray:
    """As `result[name].values`, without the cost of making a DataArray."""
    return result.variables[name].values


def has(result: xr.Dataset, name: str) -> bool:
    """Whether a result has any value. Xarray's own `notnull` would import all of Dask."""
    if name not in result:
        return False
    values = values_of(result, name)
    return bool(values.size) and (values.dtype.kind != "f" or not np.isnan(values).all())


def is_heated(result: xr.Dataset, *, inwards: bool = False) -> bool:
    """Whether any heat passes a wall: either way, or into the fluid."""
    fluxes = (
        values_of(result, name) for name in ("wall_flux", "local_wall_flux") if name in result
    )
    return any(((values if inwards else abs(values)) > 0).any() for values in fluxes)


def case_of(result: xr.Dataset) -> dict[str, Any]:
    """The keys of the case that a result is of, in SI."""
    return json.loads(result.attrs.get("case", "{}"))


def is_plate(result: Any) -> bool:
    """Whether this is one solved plate under a chip, which has maps in place of a profile."""
    return isinstance(result, xr.Dataset) and "junction_temperature" in result


def has_two_pressures(result: xr.Dataset) -> bool:
    """Whether the flow was found from the pressures, and so is the result to show."""
    given = case_of(result).get("flow", {})
    flows = {"mass_flow", "volume_flow", "mass_flux"}
    swept = any(f"flow_{name}" in result.coords for name in flows)
    has_flow = swept or bool(flows & given.keys())
    return "stable" in result and not ("max_junction_temperature" in result and has_flow)


def parts_of(result: xr.Dataset) -> dict[str, list[float]]:
    """Where each part of a line starts and ends; empty for a channel alone."""
    return json.loads(result.attrs.get("parts", "{}"))


def place(result: xr.Dataset, name: str) -> str:
    """A place along the flow, in the unit that suits the whole length."""
    return text(result[name], unit_of(result.z) if "z" in result.dims else None)


def stated_point(result: xr.Dataset) -> str:
    """The arguments of `evaluate` that have one value."""
    single = (result[name] for name in result.coords if not result[name].ndim)
    return ", ".join(f"{it.attrs['long_name']} {text(it)}" for it in single if it.attrs)


def ranged_results(result: xr.Dataset) -> list[str]:
    """The results of `spread` that have a range."""
    ranges = (str(name) for name in result if str(name).startswith("range_"))
    return [it.removeprefix("range_") for it in ranges if not np.isnan(result[it].values).all()]
