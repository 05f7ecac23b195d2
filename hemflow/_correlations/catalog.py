"""How a correlation is named, and what is recorded beside it."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from math import inf
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Correlation:
    """A formula with its provenance."""

    name: str
    function: Callable[..., Any]
    source: str
    # Lowest and highest value in SI, by a name from `RANGED`. Empty where none is published.
    fitted: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    # Whether it is for pin fins; None if it suits any shape.
    pins: bool | None = False
    needs_surface_tension: bool = False
    needs_molar_mass: bool = False
    # What the solver must know of it, by the names of the fields of `_case.records.Closures`.
    traits: Mapping[str, Any] = field(default_factory=dict)


# What a fitted range may bound: its words, and the unit and factor that it is shown with.
RANGED = {
    "diameter": ("diameter", " mm", 1e3),
    "length_ratio": ("length/diameter", "", 1.0),
    "aspect_ratio": ("width/height", "", 1.0),
    "mass_flux": ("mass flux", " kg/m²s", 1.0),
    "wall_flux": ("wall flux", " W/cm²", 1e-4),
    "peak_ratio": ("peak/mean heat flux", "", 1.0),
    "pressure": ("pressure", " bar", 1e-5),
    "reduced_pressure": ("reduced pressure", "", 1.0),
    "density_ratio": ("vapor/liquid density", "", 1.0),
    "reynolds": ("liquid-only Reynolds number", "", 1.0),
    "phase_reynolds": ("Reynolds number", "", 1.0),
    "prandtl": ("Prandtl number", "", 1.0),
    "outlet_pressure": ("outlet pressure", " bar", 1e-5),
    "boiling_number": ("boiling number", "", 1.0),
    "quality": ("quality", "", 1.0),
    "inlet_quality": ("inlet quality", "", 1.0),
    "jakob": ("inlet Jakob number", "", 1.0),
}


def span_text(quantity: str, low: float, high: float) -> str:
    """A range of one of the `RANGED` quantities, in the unit that engineers read."""
    _, unit, factor = RANGED[quantity]
    if low == -inf or high == inf:
        return f"up to {high * factor:g}{unit}" if high < inf else f"from {low * factor:g}{unit}"
    ends = (float(f"{end * factor:.4g}") for end in (low, high))
    return " to ".join(dict.fromkeys(f"{end:g}" for end in ends)) + unit


def squashed(name: str) -> str:
    """A name without case, accents or punctuation, so that spellings of it compare equal."""
    plain = unicodedata.normalize("NFKD", name).lower().replace("mueller", "muller")
    return re.sub(r"[^a-z0-9]", "", plain)


@dataclass(frozen=True)
class Family:
    """The correlations that give one quantity. All take the same arguments.

    A member named "none" is for a model that leaves the quantity out.
    """

    key: str
    gives: str
    members: dict[str, Correlation] = field(default_factory=dict)

    def add(self, name: str, source: str, **facts: Any) -> Callable[[Function], Function]:
        """A decorator that names a function. `facts` are the other fields of `Correlation`."""

        def register(function: Function) -> Function:
            self.members[name] = Correlation(name, function, source, **facts)
            return function

        return register

    def find(self, name: str) -> Correlation | None:
        """The member of this name. Without its year, the first by those authors."""
        wanted = squashed(name)
        for member in self.members.values():
            full = squashed(member.name)
            if wanted in (full, re.sub(r"\d{4}$", "", full)):
                return member
        return None
