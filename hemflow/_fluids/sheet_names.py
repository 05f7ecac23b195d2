"""The columns that a data sheet may have, and the names that people give them."""

import functools
import re
from collections.abc import Collection
from typing import NamedTuple

from hemflow._reading.tables import normalise


class Heading(NamedTuple):
    """A column's kind of quantity, the SI values that a coolant can have, and its other names.

    Commas part the other names. The words of a name may come in any order.
    """

    kind: str
    plausible: tuple[float, float]
    other_names: str = ""


_ANY = (-1e8, 1e8)
HEADINGS = {
    "temperature": Heading("temperature", (2.0, 1000.0), "tsat, ts, liquid temperature"),
    "pressure": Heading("pressure", (1.0, 3e7), "psat, ps, liquid pressure"),
    "dew_temperature": Heading("temperature", (2.0, 1000.0)),
    "dew_pressure": Heading("pressure", (1.0, 3e7)),
    "liquid_density": Heading("density", (30.0, 4000.0)),
    "vapor_density": Heading("density", (1e-6, 2000.0)),
    "liquid_volume": Heading("specific_volume", (2.5e-4, 0.03)),
    "vapor_volume": Heading("specific_volume", (5e-4, 1e6)),
    "latent_heat": Heading("specific_energy", (5e3, 5e6), "latent, latent enthalpy, latentheat"),
    "liquid_enthalpy": Heading("specific_energy", _ANY),
    "vapor_enthalpy": Heading("specific_energy", _ANY),
    "liquid_heat_capacity": Heading("heat_capacity", (200.0, 3e4)),
    "vapor_heat_capacity": Heading("heat_capacity", (100.0, 3e4)),
    "liquid_viscosity": Heading("viscosity", (1e-6, 0.05)),
    "vapor_viscosity": Heading("viscosity", (4e-7, 1e-4)),
    "liquid_conductivity": Heading("conductivity", (5e-3, 1.0)),
    "vapor_conductivity": Heading("conductivity", (1e-3, 0.3)),
    "surface_tension": Heading("surface_tension", (2e-5, 0.15), "sigma, liquid surface tension"),
    "critical_pressure": Heading("pressure", (1e5, 3e7), "pc, pcrit"),
    "molar_mass": Heading(
        "molar_mass", (1e-3, 2.0), "molecular weight, molecularweight, molecular mass, molar weight"
    ),
}
CONSTANTS = ("critical_pressure", "molar_mass")

# The columns that every row must fill, each with those that can stand in for it.
REQUIRED = {
    "temperature": (),
    "pressure": (),
    "liquid_density": ("liquid_volume",),
    "vapor_density": ("vapor_volume",),
    "latent_heat": ("liquid_enthalpy", "vapor_enthalpy"),
    "liquid_heat_capacity": ("liquid_enthalpy",),
}

_GREEK = str.maketrans({"ρ": "rho", "μ": "mu", "µ": "mu", "η": "eta", "λ": "lambda", "σ": "sigma"})
_FILLERS = "saturation saturated sat of thermal therm dynamic specific spec absolute point phase"
# A name is made of a property and a phase, each as a word or a symbol: "rho liquid", "Density, v".
_PROPERTIES = {
    "temperature": "t temp",
    "pressure": "p pres press",
    "density": "rho dens",
    "volume": "v vol",
    "enthalpy": "h",
    "heat capacity": "cp",
    "viscosity": "mu eta visc",
    "conductivity": "k lambda cond",
    "surface": "surf",
    "critical": "crit",
}
_PHASES = {
    "liquid": "l f liq bubble bub",
    "vapor": "v g vap vapour gas steam dew",
    "latent": "fg lv lg evap evaporation vaporization vaporisation",
}
_BY_PROPERTY, _BY_PHASE = (
    {symbol: word for word, symbols in table.items() for symbol in (word, *symbols.split())}
    for table in (_PROPERTIES, _PHASES)
)
_A_PROPERTY, _A_PHASE = "|".join(_BY_PROPERTY), "|".join(_BY_PHASE)
_RUN_TOGETHER = re.compile(f"({_A_PROPERTY})({_A_PHASE})|(liquid|vapor)({_A_PROPERTY})")


def words_of(name: str) -> list[str]:
    """A name in whole words: "rho_f" and "rhof" are both density and liquid."""
    text = normalise(name).translate(_GREEK).replace(".", "_")
    text = re.sub(r"spec(?:ific)?_+heat(?!_capacity)|(?<![^_])c_p(?![^_])", "cp", text)
    text = re.sub(r"^(?:heat_of_|[δd]h_?)v(?:ap)?$", "latent", text)
    tokens: list[str] = []
    for token in text.split("_"):
        if token and token not in _FILLERS.split():
            joined = token not in _BY_PROPERTY and _RUN_TOGETHER.fullmatch(token)
            tokens += filter(None, joined.groups()) if joined else [token]
    # "T F" is in Fahrenheit, and "p g" is a gauge pressure.
    if {"f", "g"} & {*tokens} and {"temperature", "pressure"} & {*map(_BY_PROPERTY.get, tokens)}:
        return tokens
    # Only v is in both lists. It is a volume where it comes first and a phase follows.
    volume = len(tokens) == 2 and tokens[0] == "v" and tokens[1] in _BY_PHASE
    words = [_BY_PHASE.get(token) or _BY_PROPERTY.get(token, token) for token in tokens]
    return " ".join(["volume", words[1]] if volume else words).split()


_BY_WORDS = {
    frozenset(words_of(spelling)): name
    for name, heading in HEADINGS.items()
    for spelling in filter(None, (name, *heading.other_names.split(",")))
}


@functools.lru_cache(maxsize=4096)
def meaning(name: str) -> str | None:
    """Our name for a column, if it has one."""
    return _BY_WORDS.get(frozenset(words_of(name)))


def lacking(names: Collection[str]) -> str | None:
    """What to say if these columns are too few to make a fluid."""
    for name, others in REQUIRED.items():
        if name not in names and not (others and set(others) <= set(names)):
            instead = f", or {' and '.join(others)}" if others else ""
            return f"it lacks {name}. Add a column headed {name}{instead}."
    return None
