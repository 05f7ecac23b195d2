"""A case as the text of its file, which reads back as the same case."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import tomli_w

from hemflow._case.case import CASE_FORMAT, Case, details
from hemflow._case.chip import FILE_KEYS
from hemflow._case.keys import Section
from hemflow._errors import InputError, shown
from hemflow._fluids import Fluid
from hemflow._reading.units import SI_UNITS, to_si

_PATH_KEYS = ("table", *FILE_KEYS)
# Units in which a quantity is likely to have been given, each with its size and its zero in SI.
_UNITS: dict[str, tuple[tuple[str, float, float], ...]] = {
    "length": (("mm", 1e-3, 0), ("um", 1e-6, 0)),
    "pressure": (("bar", 1e5, 0),),
    "pressure_difference": (("kPa", 1e3, 0),),
    "temperature": (("degC", 1, 273.15),),
    "mass_flow": (("g/s", 1e-3, 0), ("kg/h", 1 / 3600, 0)),
    "volume_flow": (("L/min", 1e-3 / 60, 0), ("mL/min", 1e-6 / 60, 0)),
    "heat_flux": (("W/cm2", 1e4, 0),),
    "contact_resistance": (("mm2 K/W", 1e-6, 0),),
}


def _with_unit(value: float, kind: str) -> float | str:
    """The quantity in the fewest digits that read back as exactly this value."""
    if kind == "number":
        return value
    texts = [f"{(value - zero) / size:.12g} {unit}" for unit, size, zero in _UNITS.get(kind, ())]
    exact = [it for it in texts if to_si(it, kind, kind) == value]
    in_si = f"{value!r}".removesuffix(".0") + f" {SI_UNITS[kind]}"
    return min([*exact, in_si], key=lambda it: len(it.split()[0].lstrip("-")))


def _path(file: str, folder: Path) -> str:
    """From the case file's folder if it lies within that, so that the folder can be moved."""
    path = Path(file).expanduser().absolute()
    return (path.relative_to(folder) if path.is_relative_to(folder) else path).as_posix()


def _written(value: Any, key: str, folder: Path) -> Any:
    """A value, or a table or list of them, in the types that TOML has."""
    if isinstance(value, Fluid):
        value = value._keys
    if isinstance(value, Section):
        numbers = {name: value._number(name) for name in value._given()}
        value = {
            name: _with_unit(getattr(value, name), number.kind) if number else getattr(value, name)
            for name, number in numbers.items()
        }
    if isinstance(value, Mapping):
        given = {name: it for name, it in value.items() if it is not None}
        if key in ("fluid", "model") and list(given) == ["name"]:
            return given["name"]
        return {
            str(name): _path(it, folder)
            if name in _PATH_KEYS and not key.endswith("columns")
            else _written(it, f"{key}.{name}".lstrip("."), folder)
            for name, it in given.items()
        }
    if hasattr(value, "magnitude"):  # a Pint quantity, in a sweep
        if getattr(value.magnitude, "ndim", 0):
            return [_written(it, key, folder) for it in value]
        return f"{float(value.magnitude)!r} {value.units}"
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, str | int | float):
        return value
    if isinstance(value, Iterable):
        return [_written(it, key, folder) for it in value]
    raise InputError(
        f"{key} = {shown(value)} cannot be written in a case file, which holds only names and "
        "numbers. Replace it with one of those, and set it again after loading."
    )


def written_sections(case: Case, folder: Path) -> dict[str, Any]:
    """The sections as a file in this folder would have them: quantities with their units."""
    sections = {name: getattr(case, name) for name in case.to_dict() if name != "sweep"}
    return _written(sections | {"sweep": details(case).sweep}, "", folder.absolute())


def case_text(case: Case, folder: Path) -> str:
    return tomli_w.dumps({"format": CASE_FORMAT} | written_sections(case, folder))
