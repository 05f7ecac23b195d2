"""Margins as an engineer reads them: in quality, in kelvin, or in per cent; and which is least."""

import numpy as np
import xarray as xr

from hemflow._output.display import case_of, figure_text, has, is_heated, label, scaled, values_of

_TEMPERATURES = ("wall_temperature", "junction_temperature")
# The limits that are asked for at the safety factor times the load.
FACTORED = ("dryout", "chf", "premature_chf")


def margin_names(result: xr.Dataset) -> list[str]:
    names = map(str, result)
    return [it for it in names if it.startswith("margin_") and not it.endswith("_percentiles")]


def safety_factor(result: xr.Dataset) -> float:
    return case_of(result).get("limits", {}).get("safety_factor", 1.0)


def temperature_bound(result: xr.Dataset, limit: str) -> np.ndarray:
    """In kelvin. It is taken from the margin where it can be, since a sweep may vary it."""
    bound = values_of(result, f"max_{limit}") / (1 - values_of(result, f"margin_{limit}"))
    return np.where(np.isnan(bound), case_of(result).get("limits", {}).get(limit, np.nan), bound)


def read_margin(result: xr.Dataset, limit: str) -> tuple[np.ndarray, str]:
    """A margin's values, and their unit."""
    margin = values_of(result, f"margin_{limit}")
    if limit == "dryout":
        return margin, "in quality"
    if limit in _TEMPERATURES:
        return margin * temperature_bound(result, limit), "K"
    return 100 * margin, "%"


def margin_figure(value: float, unit: str) -> str:
    if np.isnan(value):
        return figure_text(value)
    return f"{value + 0.0:.{3 if unit == 'in quality' else 1}f}"


def in_reading_units(result: xr.Dataset, name: str) -> tuple[str, np.ndarray]:
    """The label and the values of any result, a margin included."""
    if not name.startswith("margin_"):
        return label(result[name]), scaled(result[name])
    values, unit = read_margin(result, name.removeprefix("margin_"))
    return f"{label(result[name])} ({unit})", values


def _rise(result: xr.Dataset, limit: str) -> np.ndarray:
    """How far the quality, or a temperature, has come from the inlet towards its limit."""
    if limit == "dryout":
        return safety_factor(result) * (
            values_of(result, "exit_quality") - values_of(result, "inlet_quality")
        )
    if "thermal_resistance" not in result:  # of an earlier release
        return np.array(np.nan)
    solid = "junction" if "max_junction_temperature" in result else "base"
    hottest = values_of(result, f"max_{solid}_temperature")
    inlet = hottest - values_of(result, "thermal_resistance") * values_of(result, "power")
    return values_of(result, f"max_{limit}") - inlet


def headroom(result: xr.Dataset, limit: str) -> np.ndarray:
    """The share of the way from the inlet's state to a limit that is left; negative past it.

    The Dataset's margins cannot be ranked as they are: 2 % of an absolute temperature is 7 K.
    """
    margin = values_of(result, f"margin_{limit}")
    if limit not in ("dryout", *_TEMPERATURES):
        return margin
    left, rise = read_margin(result, limit)[0], _rise(result, limit)
    with np.errstate(divide="ignore", invalid="ignore"):
        share = left / (left + rise)
    return np.where((rise > 0) & (left + rise > 0), share, margin)


def ranked_limits(result: xr.Dataset) -> list[str]:
    """The limits that apply to one result, from the one that is furthest broken or nearest."""
    limits = [it.removeprefix("margin_") for it in margin_names(result) if has(result, it)]
    if not is_heated(result, inwards=True):  # a wall that is nowhere heated cannot burn out
        limits = [it for it in limits if it not in FACTORED or headroom(result, it) < 0]
    return sorted(limits, key=lambda limit: float(headroom(result, limit)))
