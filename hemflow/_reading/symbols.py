"""What one word of a unit can mean.

The words of heat-transfer practice are listed here, and Pint is asked about any other. The list
settles what Pint reads otherwise (C is not a coulomb, nor mil an angle, nor mK a millikelvin in
W/mK), and spares most runs the second that Pint takes to start. The tests check it against Pint.
"""

import functools
import math
import threading
from collections.abc import Iterator
from typing import Any, NamedTuple

_BASES = ("[length]", "[mass]", "[time]", "[temperature]", "[substance]", "[angle]")


class Unit(NamedTuple):
    """A size in SI, the power of each base dimension, and the zero of a temperature scale."""

    scale: float = 1.0
    powers: tuple[int, ...] = (0,) * len(_BASES)
    offset: float = 0.0

    def times(self, other: "Unit", power: int = 1) -> "Unit":
        """The product with `other` raised to `power`, in which a degree is only a difference."""
        powers = tuple(a + power * b for a, b in zip(self.powers, other.powers, strict=True))
        return Unit(self.scale * other.scale**power, powers)


def _powers(length: int = 0, mass: int = 0, time: int = 0, temperature: int = 0) -> tuple[int, ...]:
    return (length, mass, time, temperature, 0, 0)


_PREFIXES = {"n": 1e-9, "u": 1e-6, "m": 1e-3, "c": 1e-2, "d": 0.1, "h": 1e2, "k": 1e3, "M": 1e6}
GRAVITY = 9.80665
_INCH, _POUND = 0.0254, 0.45359237
_WATER_COLUMN, _BTU = 1000 * GRAVITY, 1055.056  # Pa per metre, and J
_GALLON = 231 * _INCH**3
_TEMPERATURE = _powers(temperature=1)

# For each dimension, the size of each group of spellings. Prefixes stand before a colon.
_SIZES: dict[tuple[int, ...], dict[str, float]] = {
    _powers(): {"% percent pct": 0.01, "dimensionless fraction": 1},
    _powers(1): {
        "numcdk:m meter meters metre metres": 1,
        "micron microns": 1e-6,
        "in inch inches": _INCH,
        "mil mils thou": _INCH / 1000,
        "ft foot feet": 12 * _INCH,
    },
    _powers(mass=1): {"umkM:g": 1e-3, "lb lbm lbs": _POUND},
    _powers(time=1): {"s sec second": 1, "min minute": 60, "h hr hour": 3600},
    _powers(3): {"numcd:L numcd:l liter litre": 1e-3, "cc": 1e-6, "gal": _GALLON},
    _powers(3, 0, -1): {
        "m:lpm": 1e-3 / 60,
        "lps": 1e-3,
        "lph": 1e-3 / 3600,
        "ccm": 1e-6 / 60,
        "gpm": _GALLON / 60,
        "gph": _GALLON / 3600,
        "cfm": (12 * _INCH) ** 3 / 60,
    },
    _powers(1, 1, -2): {"umk:N": 1, "dyn dyne": 1e-5, "kgf": GRAVITY, "lbf": _POUND * GRAVITY},
    _powers(-1, 1, -2): {
        "umhkM:Pa": 1,
        "m:bar": 1e5,
        "atm": 101325,
        "m:Torr": 101325 / 760,
        "mmHg": 13.5951 * GRAVITY,
        "inHg": 13595.1 * GRAVITY * _INCH,
        "mc:mH2O": _WATER_COLUMN,
        "inH2O": _WATER_COLUMN * _INCH,
        "ftH2O": _WATER_COLUMN * 12 * _INCH,
        "psi": _POUND * GRAVITY / _INCH**2,
    },
    _powers(-1, 1, -1): {"mc:P poise": 0.1, "cps": 1e-3},
    _powers(2, 1, -2): {"mkM:J": 1, "k:Btu": _BTU, "MMBtu": 1e6 * _BTU},
    _powers(2, 1, -3): {
        "umkM:W": 1,
        "Btuh": _BTU / 3600,
        "MBH": 1000 * _BTU / 3600,
        "TR": 12000 * _BTU / 3600,  # a ton of refrigeration
    },
    _TEMPERATURE: {"K °K degK kelvin delta_degC": 1, "R °R degR rankine delta_degF": 5 / 9},
    (0, 0, 0, 0, 1, 0): {"k:mol mole": 1},
    (0, 0, 0, 0, 0, 1): {"° deg degree degrees": 1, "m:rad radian radians": 180 / math.pi},
}


def _listed() -> Iterator[tuple[str, Unit]]:
    for powers, sizes in _SIZES.items():
        for spellings, size in sizes.items():
            for spelling in spellings.split():
                prefixes, _, word = spelling.rpartition(":")
                yield word, Unit(size, powers)
                yield from ((p + word, Unit(size * _PREFIXES[p], powers)) for p in prefixes)
    for word in ("C", "°C", "degC", "oC", "celsius"):
        yield word, Unit(1.0, _TEMPERATURE, 273.15)
    for word in ("F", "°F", "degF", "oF", "fahrenheit"):
        yield word, Unit(5 / 9, _TEMPERATURE, 459.67 * 5 / 9)


LISTED = dict(_listed())
_ANY_CASE = {
    folded: [word for word in LISTED if word.lower() == folded]
    for folded in {word.lower() for word in LISTED}
}


def _spelt(word: str, any_case: bool) -> set[Unit]:
    if not any_case:
        return {LISTED[word]} if word in LISTED else set()
    names = _ANY_CASE.get(word.lower(), [])
    if word[0] in "mM" and word not in (word.lower(), word.upper()):
        # Someone who typed both cases chose between milli and mega.
        chosen = [name for name in names if name[0] == word[0] or name[1:] not in LISTED]
        if names and not chosen:  # "Mbar" is megabar by the book, yet surely meant as mbar
            return {LISTED[names[0]], LISTED[names[0][1:]].times(Unit(_PREFIXES[word[0]]))}
        names = chosen
    return {LISTED[name] for name in names}


def _splits(word: str, parts: int, any_case: bool) -> Iterator[tuple[Unit, ...]]:
    if parts == 1:
        yield from ((unit,) for unit in _spelt(word, any_case))
        return
    for cut in range(1, len(word)):
        for first in _spelt(word[:cut], any_case):
            for rest in _splits(word[cut:], parts - 1, any_case):
                # Or else a mistyped "mmm" would pass for an area.
                if all(first.powers != unit.powers for unit in rest):
                    yield (first, *rest)


def listed_meanings(word: str, any_case: bool) -> list[tuple[Unit, ...]]:
    """Each way to read a word as the fewest listed symbols, run together as in "kgK"."""
    for parts in (1, 2, 3):
        if found := list(_splits(word, parts, any_case)):
            return found
    return []


_PINT_LOCK = threading.Lock()


@functools.cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def pint_meanings(word: str) -> list[tuple[Unit, ...]]:
    """What Pint knows by this one name, if it has a size and dimensions that we use."""
    with _PINT_LOCK:
        registry = _registry()
        try:
            name = registry.get_name(word)  # a plain look-up, which evaluates nothing
            zero, one = (registry.Quantity(x, name).to_base_units() for x in (0.0, 1.0))
        except (AttributeError, TypeError, ValueError):  # the bases of Pint's own errors
            return []
        dimensions = dict(one.dimensionality)
    if not dimensions or any(base not in _BASES or p % 1 for base, p in dimensions.items()):
        return []
    powers = tuple(int(dimensions.get(base, 0)) for base in _BASES)
    return [(Unit(one.magnitude - zero.magnitude, powers, zero.magnitude),)]
