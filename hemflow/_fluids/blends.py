"""The names of blends: a refrigerant number, or a composition such as "R32/R1234yf (68.9/31.1)"."""

import re
from collections.abc import Mapping

# Mass fractions of the numbered blends that CoolProp lacks, though it has their components.
BLENDS = {
    "R513B": {"R1234yf": 0.585, "R134a": 0.415},
    "R515A": {"R1234ze(E)": 0.88, "R227EA": 0.12},
    "R515B": {"R1234ze(E)": 0.911, "R227EA": 0.089},
    "R516A": {"R1234yf": 0.775, "R152A": 0.14, "R134a": 0.085},
}

# The blends that CoolProp has as one fluid, with an equation and transport of their own.
PSEUDO_PURE = ("Air", "R404A", "R407C", "R410A", "R507A", "SES36")

# ASHRAE numbers zeotropes from 400, and azeotropes from 500.
BLEND_NUMBER = re.compile(r"R[45]\d\d[A-Z]?", re.IGNORECASE)

_PERCENT = r"\d+(?:\.\d+)?(?:e-\d+)?"
_COMPOSITION = re.compile(rf"(.+/.+)\(({_PERCENT}(?:/{_PERCENT})+)\)")


def is_mixture(name: str) -> bool:
    """Whether the fluid of a canonical name is worked out from its components."""
    return "/" in name or (BLEND_NUMBER.fullmatch(name) is not None and name not in PSEUDO_PURE)


def composition_name(fractions: Mapping[str, float], digits: int = 10) -> str:
    """Components and their percentages by mass, as the trade writes them."""
    percentages = "/".join(f"{100 * fraction:.{digits}g}" for fraction in fractions.values())
    return f"{'/'.join(fractions)} ({percentages})"


def stated_fractions(name: str) -> dict[str, float] | None:
    """The mass fractions in a name such as `composition_name` gives, or None for any other."""
    match = _COMPOSITION.fullmatch(name.strip()) if len(name) < 1000 else None
    if match is None:
        return None
    components, percentages = [it.strip() for it in match[1].split("/")], match[2].split("/")
    if not len(set(components)) == len(components) == len(percentages):
        return None
    return {it: float(share) / 100 for it, share in zip(components, percentages, strict=True)}
