"""The named materials of a base."""

from math import nan
from typing import NamedTuple


class Material(NamedTuple):
    conductivity: float  # W/m K
    erosion_velocity: float = nan  # m/s, of water


# Conductivities at 300 K are Incropera and DeWitt's (Tables A.1 to A.3), and an element is the pure
# one. Copper is the oxygen-free grade of Kim and Mudawar (2017), and the last two are the makers'
# typical figures. The velocities are Ayub and Jones's, from Table 2 of Bowers and Mudawar (1994),
# who give nickel that of stainless steel.
MATERIALS = {
    "copper": Material(391.0, 1.8),
    "aluminium": Material(237.0, 1.8),
    "silicon": Material(148.0),
    "stainless steel": Material(14.9, 4.6),  # type 304
    "stainless steel 316": Material(13.4, 4.6),
    "carbon steel": Material(60.5),
    "nickel": Material(90.7, 4.6),
    "titanium": Material(21.9),
    "brass": Material(110.0),  # 70 % copper and 30 % zinc
    "silver": Material(429.0),
    "gold": Material(317.0),
    "tungsten": Material(174.0),
    "molybdenum": Material(138.0),
    "fused silica": Material(1.38),
    "pyrex": Material(1.4),
    "aluminium 6061": Material(167.0, 1.8),  # in temper T6
    "Ti-6Al-4V": Material(6.7),
}

# Other spellings, in lower case and without spaces or punctuation. A word that could mean materials
# of very different conductivity, such as "steel" or "bronze", is left out.
_SPELLINGS = {
    "copper": ("cu", "ofhc", "ofhccopper", "oxygenfreecopper", "c101", "c110"),
    "aluminium": ("al", "aluminum"),
    "silicon": ("si",),
    "stainless steel": (
        "stainless",
        "ss",
        "ss304",
        "304ss",
        "stainlesssteel304",
        "304stainlesssteel",
    ),
    "stainless steel 316": (
        "ss316",
        "316ss",
        "ss316l",
        "316l",
        "stainlesssteel316l",
        "316stainlesssteel",
    ),
    "carbon steel": ("mildsteel",),
    "nickel": ("ni",),
    "titanium": ("ti",),
    "brass": ("cartridgebrass", "c260"),
    "silver": ("ag",),
    "gold": ("au",),
    "tungsten": ("w",),
    "molybdenum": ("mo",),
    "fused silica": ("fusedquartz",),
    "aluminium 6061": ("aluminum6061", "al6061", "al6061t6", "6061", "6061t6"),
    "Ti-6Al-4V": ("ti64", "titaniumgrade5"),
}
ALIASES = {word: name for name, words in _SPELLINGS.items() for word in words}
