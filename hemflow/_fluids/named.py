"""The fluids that are known by name."""

import functools
from typing import Any, NamedTuple

from hemflow._fluids.cache import cached
from hemflow._fluids.coolants import COOLANTS
from hemflow._fluids.names import canonical, listed
from hemflow._fluids.properties import Fluid

_ATMOSPHERE = 101325.0


class Listing(NamedTuple):
    """A row of the catalogue, in SI. `boiling_point` is None with no liquid at 1 atm."""

    name: str
    boiling_point: float | None
    critical_pressure: float
    missing: tuple[str, ...]
    estimates: tuple[str, ...]


def get_fluid(name: str) -> Fluid:
    """The fluid of this name. Case, spaces, hyphens and brackets do not matter."""
    return _load(canonical(name))


def catalogue() -> list[Listing]:
    """Every named fluid, in alphabetical order."""
    rows, _ = cached("catalogue", _build_catalogue)
    return [
        Listing(name, boiling, critical, tuple(missing), tuple(estimates))
        for name, boiling, critical, missing, estimates in rows
    ]


@functools.cache
def _load(name: str) -> Fluid:
    facts, numbers = cached(f"fluid-{name}", _build, name)
    fits = COOLANTS[name].fits if name in COOLANTS else {}
    return Fluid(
        name,
        tuple(facts["notes"]),
        numbers,
        tuple(facts["temperature_range"]),
        {key: fit.span for key, fit in fits.items() if fit.span},
    )


def _build(name: str) -> tuple[dict[str, Any], bytes]:
    from hemflow._fluids.named_source import NamedSource
    from hemflow._fluids.tabulate import tabulate

    source = NamedSource(name)
    numbers = tabulate(source).tobytes()
    return {"notes": source.notes, "temperature_range": source.temperature_range}, numbers


def _build_catalogue() -> tuple[list[Listing], bytes]:
    from hemflow._fluids.named_source import NamedSource
    from hemflow._fluids.tabulate import LIQUID

    rows = []
    for name in listed():
        source = NamedSource(name)
        low, high = source.pressure_range
        boils = low <= _ATMOSPHERE <= high
        boiling = source.saturated(_ATMOSPHERE, LIQUID).temperature if boils else None
        rows.append(
            Listing(name, boiling, source.critical_pressure, source.missing, source.estimates)
        )
    return rows, b""
