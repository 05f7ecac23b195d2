"""Fluids: a name, a composition or a data sheet in, immutable property tables out.

CoolProp and SciPy are needed only to build a table, never to load one from the cache. CoolProp runs
in a process of its own: reach it through `cache.cached` or `isolation.isolated`.
"""

from hemflow._fluids.datasheet import datasheet_fluid, datasheet_from_columns
from hemflow._fluids.given import fluid
from hemflow._fluids.named import blend_fluid, catalogue, get_fluid
from hemflow._fluids.properties import OVERRIDES, Fluid

__all__ = [
    "OVERRIDES",
    "Fluid",
    "blend_fluid",
    "catalogue",
    "datasheet_fluid",
    "datasheet_from_columns",
    "fluid",
    "get_fluid",
]
