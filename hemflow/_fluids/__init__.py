"""Fluids: a name or a data sheet in, immutable property tables out.

CoolProp and SciPy are needed only to build a table, never to load one from the cache. CoolProp runs
in a process of its own: reach it through `cache.cached` or `isolation.isolated`.
"""

from hemflow._fluids.datasheet import datasheet_fluid, datasheet_from_columns
from hemflow._fluids.named import catalogue, get_fluid
from hemflow._fluids.properties import OVERRIDES, Fluid

__all__ = [
    "OVERRIDES",
    "Fluid",
    "catalogue",
    "datasheet_fluid",
    "datasheet_from_columns",
    "fluid",
    "get_fluid",
]


def fluid(name: str) -> Fluid:
    """A fluid by any usual spelling of its name: `fluid("r-134a").saturation("3 bar")`."""
    return get_fluid(name)
