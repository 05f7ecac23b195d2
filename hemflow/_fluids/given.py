"""A fluid from any of the forms in which a user may give one."""

import dataclasses
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from hemflow._errors import InputError, nearest, shown
from hemflow._fluids.datasheet import datasheet_fluid
from hemflow._fluids.named import blend_fluid, get_fluid
from hemflow._fluids.properties import Fluid, in_si

# The kind of each constant that may replace a property, and the most that any coolant has, in SI.
CONSTANTS = {
    "liquid_viscosity": ("viscosity", 10.0),
    "vapor_viscosity": ("viscosity", 0.01),
    "liquid_conductivity": ("conductivity", 2.0),
    "vapor_conductivity": ("conductivity", 2.0),
    "surface_tension": ("surface_tension", 1.0),
}
_SOURCES = ("name", "components", "table")
_KEYS = (*_SOURCES, "columns", *CONSTANTS)


def fluid(name: str | Fluid | Mapping[str, Any]) -> Fluid:
    """A fluid's properties, from whatever a case's `fluid` takes.

    Parameters
    ----------
    name
        Any usual spelling of a name, such as "r-134a", "LN2" or "R454B"; a fluid that this function
        gave; or the keys of a case's fluid section. Those are one of `name`, `components` (mass
        fractions by name) and `table` (a data sheet's path, with `columns` to say which column is
        which), and any constants that replace a property, such as `liquid_viscosity`.

    Returns
    -------
    Fluid
        Its `saturation` gives the properties, and its `notes` say where they come from.

    Examples
    --------
    >>> import hemflow as hf
    >>> round(hf.fluid("water").saturation("1 atm").temperature, 2)
    373.12
    >>> hf.fluid({"components": {"R32": 0.689, "R1234yf": 0.311}})
    <Fluid R32/R1234yf (68.9/31.1)>
    """
    if isinstance(name, Fluid):
        return name
    if hasattr(name, "_given"):  # the fluid section of a case
        return _from_keys(name._given())
    return _from_keys(name) if isinstance(name, Mapping) else get_fluid(name)


def _from_keys(section: Mapping[str, Any]) -> Fluid:
    for key in section:
        if key not in _KEYS:
            raise InputError(f"fluid.{key} is not a key. {nearest(key, _KEYS)}")
    keys = {key: value for key, value in section.items() if value is not None}
    sources = [f"fluid.{key}" for key in _SOURCES if key in keys]
    if len(sources) != 1:
        raise InputError(
            "A fluid needs exactly one of fluid.name, fluid.components and fluid.table; it has "
            f"{' and '.join(sources) or 'none'}."
        )
    if "columns" in keys and "table" not in keys:
        raise InputError("fluid.columns names a data sheet's columns. Add fluid.table, or drop it.")
    constants = {key: _constant(key, keys[key]) for key in CONSTANTS if key in keys}
    if "table" in keys:
        found = _from_sheet(keys["table"], keys.get("columns"))
    else:
        found = get_fluid(keys["name"]) if "name" in keys else blend_fluid(keys["components"])
    return found._with(**constants)


def _from_sheet(table: object, columns: Any) -> Fluid:
    if not isinstance(table, str | os.PathLike):
        raise InputError(f"fluid.table = {shown(table)}: expected the path of a CSV or xlsx file.")
    path = str(Path(table).expanduser().absolute())
    origin = {"table": path} if columns is None else {"table": path, "columns": columns}
    return dataclasses.replace(datasheet_fluid(path, columns), _origin=origin)


def _constant(key: str, value: object) -> float:
    kind, most = CONSTANTS[key]
    number = in_si(value, kind, f"fluid.{key}")
    if not 0 < number <= most:
        raise InputError(
            f"fluid.{key} = {shown(value)}: expected more than 0 and at most {most:g}. No coolant "
            "has more; a bare number is in SI, so give the unit."
        )
    return number
