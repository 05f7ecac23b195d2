"""The fluids that are known by name, and blends of them."""

import contextlib
import functools
import hashlib
from collections.abc import Mapping
from typing import Any, NamedTuple

from hemflow._errors import InputError
from hemflow._fluids.blends import is_mixture
from hemflow._fluids.cache import cached
from hemflow._fluids.coolants import COOLANTS
from hemflow._fluids.names import blend_name, canonical, listed, numbered_blends
from hemflow._fluids.properties import OVERRIDES, Fluid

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


def blend_fluid(components: Mapping[str, Any]) -> Fluid:
    """The blend of these mass fractions, such as {"R32": 0.689, "R1234yf": 0.311}.

    Its name spells out the fractions, and `get_fluid` takes that name too.
    """
    return _load(blend_name(components))


def catalogue() -> list[Listing]:
    """Every named fluid, in alphabetical order."""
    rows, _ = cached("catalogue", _build_catalogue)
    return [
        Listing(name, boiling, critical, tuple(missing), tuple(estimates))
        for name, boiling, critical, missing, estimates in rows
    ]


@functools.lru_cache(maxsize=256)
def _load(name: str) -> Fluid:
    # A composition is no name for a file.
    label = hashlib.sha256(name.encode()).hexdigest()[:32] if "/" in name else name
    facts, numbers = cached(f"fluid-{label}", _build_blend if is_mixture(name) else _build, name)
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


def _build_blend(name: str) -> tuple[dict[str, Any], bytes]:
    import numpy as np

    from hemflow._fluids.blend_equation import unflashable
    from hemflow._fluids.blend_source import BlendSource
    from hemflow._fluids.tabulate import tabulate

    try:
        with np.errstate(invalid="raise", divide="raise", over="raise"):
            source = BlendSource(name)
            numbers = tabulate(source).tobytes()
    except InputError:
        raise
    except (ValueError, ArithmeticError) as error:
        raise unflashable(name, error) from error
    return {"notes": source.notes, "temperature_range": source.temperature_range}, numbers


def _build_catalogue() -> tuple[list[Listing], bytes]:
    from hemflow._fluids.blend_equation import boiling_and_critical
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
    for name in numbered_blends():
        with contextlib.suppress(InputError):
            rows.append(Listing(name, *boiling_and_critical(name, _ATMOSPHERE), (), OVERRIDES))
    return sorted(rows, key=lambda row: row.name.lower()), b""
