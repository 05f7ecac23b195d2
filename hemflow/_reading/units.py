"""Quantities in, SI floats out. What is expected, its kind, decides how a unit is read."""

import functools
import math
import re
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hemflow._errors import InputError, shown
from hemflow._reading.numerals import split_number, tidy
from hemflow._reading.trade_units import rival_readings, with_forces
from hemflow._reading.unit_grammar import factors, readings

# Each kind's SI unit, and its name and an example for messages.
_KINDS = {
    "length": ("m", "a length", "0.5 mm"),
    "pressure": ("Pa", "a pressure", "1.5 bar"),
    "pressure_difference": ("Pa", "a pressure difference", "20 kPa"),
    "temperature": ("K", "a temperature", "25 degC"),
    "temperature_difference": ("K", "a temperature difference", "10 K"),
    "mass_flow": ("kg/s", "a mass flow", "2 g/s"),
    "volume_flow": ("m^3/s", "a volume flow", "64 mL/min"),
    "mass_flux": ("kg/(m^2 s)", "a mass flux", "500 kg/m2s"),
    "power": ("W", "a power", "200 W"),
    "power_per_length": ("W/m", "a power per length", "120 W/m"),
    "thermal_resistance": ("K/W", "a thermal resistance", "0.05 K/W"),
    "contact_resistance": ("m^2 K/W", "a contact resistance", "10 mm2 K/W"),
    "heat_flux": ("W/m^2", "a heat flux", "100 W/cm2"),
    "angle": ("degree", "an angle", "90 deg"),
    "conductivity": ("W/(m K)", "a thermal conductivity", "390 W/mK"),
    "conductance_per_length": ("W/(m K)", "a conductance per length", "0.3 W/m K"),
    "viscosity": ("Pa s", "a dynamic viscosity", "0.4 mPa s"),
    "surface_tension": ("N/m", "a surface tension", "12 mN/m"),
    "htc": ("W/(m^2 K)", "a heat transfer coefficient", "20 kW/m2K"),
    "pressure_gradient": ("Pa/m", "a pressure gradient", "5 kPa/m"),
    "density": ("kg/m^3", "a density", "1200 kg/m3"),
    "specific_volume": ("m^3/kg", "a specific volume", "0.05 m3/kg"),
    "specific_energy": ("J/kg", "an energy per unit mass", "190 kJ/kg"),
    "heat_capacity": ("J/(kg K)", "a specific heat capacity", "1.4 kJ/kgK"),
    "molar_mass": ("kg/mol", "a molar mass", "102 g/mol"),
    "molar_density": ("mol/m^3", "a molar density", "12 mol/L"),
    "molar_volume": ("m^3/mol", "a molar volume", "0.08 L/mol"),
    "molar_energy": ("J/mol", "an energy per mole", "19 kJ/mol"),
    "molar_heat_capacity": ("J/(mol K)", "a molar heat capacity", "140 J/mol K"),
    "velocity": ("m/s", "a velocity", "2 m/s"),
    "number": ("1", "a pure number", "0.05"),
}
SI_UNITS = {kind: unit for kind, (unit, _, _) in _KINDS.items()}

_NO_UNIT = ("", "-", "--", "—", "1")
_DATUM = re.compile(
    r"(?P<unit>.*?(?:bar|psi|pa|atm|torr|hg|/cm\^?2))[ _,.-]*[(\[]?"
    r"(?:(?P<gauge>g|ga|gauge|gage|ü|rel)|(?P<difference>d|diff)|a|abs|absolute)\.?[)\]]?",
    re.IGNORECASE,
)
_POWER_OF_TEN = re.compile(r"^[x×*]? ?10(?:\^|\*\*)[-+]?\d+ ?")
_NOT_A_QUANTITY = "a quantity is a number and a unit, with no arithmetic"


class _Refusal(Exception):
    """Why a value cannot be used; the caller adds which value it was."""


def _expected(kind: str) -> str:
    _, name, example = _KINDS[kind]
    return f'Expected {name}, such as "{example}".'


@functools.cache
def _dimensions(kind: str) -> tuple[int, ...]:
    words = factors("%" if kind == "number" else SI_UNITS[kind])
    return readings(words or []).pop().powers


def _without_datum(text: str, kind: str) -> str:
    """A pressure's unit without the mark, as in "psia", of what it is measured from."""
    match = _DATUM.fullmatch(text)
    if not match or kind not in ("pressure", "pressure_difference"):
        return text
    if match["gauge"] and kind == "pressure_difference":
        raise _Refusal(f"a difference is neither gauge nor absolute. Write {match['unit']!r}.")
    if kind == "pressure" and (match["gauge"] or match["difference"]):
        raise _Refusal(
            "pressures are absolute. To a gauge pressure add the atmosphere's (at sea level "
            f"1.013 bar, 101.3 kPa or 14.7 psi), and write the unit as {match['unit']!r}."
        )
    return match["unit"]


@functools.lru_cache(maxsize=1024)
def _conversion(text: str, kind: str) -> tuple[float, float]:
    text = tidy(text)
    if not text or (kind == "number" and text in _NO_UNIT):
        return 1.0, 0.0
    if text in _NO_UNIT:
        raise _Refusal(f"{text!r} marks a pure number. {_expected(kind)}")
    words = factors(with_forces(_without_datum(text, kind), kind)) if len(text) < 100 else None
    if words is None:
        raise _Refusal(f"{_NOT_A_QUANTITY}. {_expected(kind)}")
    for word, *_ in words:
        if rivals := rival_readings(word):
            raise _Refusal(f"{word!r} could be {rivals}.")
    if kind == "temperature" and "delta" in text:
        raise _Refusal(f"that is a temperature difference. {_expected(kind)}")
    found = readings(words, _dimensions(kind))
    if len(found) > 1:
        raise _Refusal(
            f"{text!r} can be read in more than one way. Mind the letter case (m is milli and M "
            "is mega, as in mPa and MPa, or mW and MW), and put spaces between symbols."
        )
    if not found:
        others = {unit.powers for unit in readings(words)}
        if not others:
            raise _Refusal(f"{text!r} is not a known unit. {_expected(kind)}")
        names = [name for other, (_, name, _) in _KINDS.items() if _dimensions(other) in others]
        fault = f"is the unit of {names[0]}" if names else "has the wrong dimension"
        raise _Refusal(f"{text!r} {fault}. {_expected(kind)}")
    unit = found.pop()
    return unit.scale, unit.offset if kind == "temperature" else 0.0


def unit_converter(unit_text: str | None, kind: str, key: str) -> tuple[float, float]:
    """The scale and offset that take a number in this unit to SI. No unit means SI."""
    try:
        return _conversion(unit_text or "", kind)
    except _Refusal as refusal:
        raise InputError(f"{key}, in {shown(unit_text)}: {refusal}") from None


@functools.lru_cache(maxsize=4096)
def _is_unit(text: str, kind: str | None, ask_pint: bool) -> bool:
    # The factor in "10^3 W/m2" is refused later, which it cannot be if this passes for words.
    text = _POWER_OF_TEN.sub("", tidy(text[:200]))
    datum = _DATUM.fullmatch(text[:100])
    words = factors(with_forces(datum["unit"] if datum else text, kind))
    if not words:
        return False
    # It is for the conversion to refuse these, which it cannot do if they pass for mere words.
    if len(words) > 1 and not kind and any(rival_readings(word) for word, *_ in words):
        return True
    return bool(readings(words, _dimensions(kind) if kind else None, ask_pint=ask_pint))


def is_everyday_unit(text: str, kind: str | None = None) -> bool:
    """Whether the text is a unit, of this kind if one is given, that needs no help from Pint."""
    return _is_unit(text, kind, False)


def is_familiar_unit(text: str) -> bool:
    """Whether the text is an everyday unit of one of our kinds, as "kg/m3" is and "L/mm" is not."""
    kinds = (kind for kind in _KINDS if kind != "number")
    return is_everyday_unit(text) and any(is_everyday_unit(text, kind) for kind in kinds)


def has_dimension(text: str, kind: str) -> bool:
    """Whether the text is any unit of this kind, even one that is then refused as ambiguous."""
    if is_everyday_unit(text, kind):
        return True
    # Pint is slow to start, so it is not asked about what is plainly a unit of something else.
    plain = is_everyday_unit(text) and not any(map(rival_readings, re.findall(r"\w+", text)))
    return not plain and _is_unit(text, kind, True)


@functools.lru_cache(maxsize=4096)
def _from_text(text: str, kind: str) -> float:
    numbers, unit = split_number(text)
    if not numbers:
        raise _Refusal(f"{_NOT_A_QUANTITY}. {_expected(kind)}")
    if "," in text and len(set(numbers.values())) > 1:
        small, large = sorted(numbers.values(), key=abs)
        raise _Refusal(f"that could be {small:g} or {large:g}. Write the one that you mean.")
    number = numbers.get(".", numbers.get(",", math.nan))
    if unit in _NO_UNIT[1:] and unit != "-":
        raise _Refusal(f"{_NOT_A_QUANTITY}. {_expected(kind)}")
    scale, offset = _conversion(unit, kind)
    if (scale, offset) == (1.0, 0.0):
        return number
    # Drop the conversion's rounding error, so that "510 um" is the same float as 510e-6.
    return float(f"{scale * number + offset:.15g}")


def _from_pint(quantity: Any, kind: str) -> Any:
    """The magnitude in SI, by the definitions of the quantity's own registry."""
    name = format(quantity.units, "D")
    # Pint holds angles to be pure numbers, which would turn a bare 90 into 90 radians.
    angular = "radian" in format(quantity.to_root_units().units, "D")
    if kind == "angle" and name == "dimensionless":
        return quantity.magnitude
    if angular == (kind == "angle") and not (kind == "temperature" and "delta" in name):
        if kind == "temperature_difference":
            quantity = quantity - type(quantity)(0, quantity.units)
        try:
            return quantity.m_as("dimensionless" if kind == "number" else SI_UNITS[kind])
        except TypeError:
            pass
    raise _Refusal(f"{name!r} has the wrong dimension. {_expected(kind)}")


def _magnitude(value: Any, kind: str) -> Any:
    """The numbers in SI of anything that carries a unit; other values as they are."""
    if hasattr(value, "attrs") and hasattr(value, "dims"):  # an xarray.DataArray
        unit, value = value.attrs.get("units"), value.data
        if unit and not hasattr(value, "m_as") and value.dtype.kind in "iuf":
            scale, offset = _conversion(str(unit), kind)
            return scale * value + offset
    if hasattr(value, "m_as"):
        return _from_pint(value, kind)
    if hasattr(value, "unit") and isinstance(value, np.ndarray):
        raise _Refusal(f"only Pint's quantities are understood. {_expected(kind)}")
    return value


def _scalar(value: Any, kind: str) -> float:
    if not isinstance(value, float | int | str):
        value = _magnitude(value, kind)
        if isinstance(value, np.ndarray) and value.ndim == 0 and not np.ma.is_masked(value):
            value = value[()]
    if isinstance(value, str):
        number = _from_text(str(value), kind)
    elif isinstance(value, Real | Decimal) and not isinstance(value, bool | np.timedelta64):
        try:
            number = float(value)
        except (OverflowError, ValueError):
            number = math.inf
    else:
        raise _Refusal(f"that is not a single number. {_expected(kind)}")
    if not math.isfinite(number):
        raise _Refusal(f"that is not a finite number. {_expected(kind)}")
    return number


def to_si(value: object, kind: str, key: str) -> float:
    """A number in SI, a string with a unit or a Pint quantity, as a finite float in SI.

    Angles are the exception: a bare number and the result are in degrees.
    """
    try:
        return _scalar(value, kind)
    except _Refusal as refusal:
        # Python declines to print a whole number of thousands of digits.
        huge = isinstance(value, int) and value.bit_length() > 1024
        raise InputError(f"{key} = {'...' if huge else shown(value)}: {refusal}") from None


def array_to_si(values: object, kind: str, key: str) -> NDArray[np.float64]:
    """Many quantities as a new 1-D array in SI. NaN passes through an array of numbers."""
    try:
        items = _magnitude(values, kind)
    except _Refusal as refusal:
        raise InputError(f"{key} = {shown(values)}: {refusal}") from None
    if isinstance(items, range) or hasattr(items, "__array__"):
        items = np.asanyarray(items)
    listlike = isinstance(items, Iterable) and not isinstance(items, str | bytes | Mapping | Set)
    if not listlike or getattr(items, "ndim", 1) != 1:
        raise InputError(f"{key} = {shown(values)}: expected a flat list of values.")
    if isinstance(items, np.ndarray) and items.dtype.kind in "iuf":
        numbers = np.asarray(np.ma.filled(items.astype(float), np.nan))
        if np.isinf(numbers).any():
            raise InputError(f"{key} holds an infinite value. {_expected(kind)}")
        return numbers
    return np.array([to_si(item, kind, key) for item in items], dtype=float)
