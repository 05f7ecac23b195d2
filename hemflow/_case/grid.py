"""The axes of a sweep, from lists of values or from ranges."""

import re
from collections.abc import Iterable, Iterator, Mapping
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hemflow._case.chip_keys import chip_number, is_of_chip
from hemflow._case.keys import KEYS, Number, unknown_key
from hemflow._case.parts import SIDES, number_of_part_key
from hemflow._case.sections import CONSTANT_FRICTION, SECTIONS, choose, names_something
from hemflow._errors import InputError, nearest, shown
from hemflow._memory import require_memory
from hemflow._reading.units import array_to_si, to_si

MOST_POINTS = 100_000_000
_BARE = re.compile(r"[-+.,\d\seE]+")
_RANGE_KEYS = ("start", "stop", "count", "spacing")

# Numbers in SI, or a list of the choices for a key that takes names.
Axis = NDArray[np.float64] | list[Any]


def number_of(key: str) -> Number | None:
    """How a key's numbers are read, if it takes numbers."""
    if str(key).partition(".")[0] in SIDES:
        return number_of_part_key(key)
    if is_of_chip(key):
        return chip_number(key)
    if key not in KEYS and key not in ("fluid", "model"):
        raise InputError(unknown_key(str(key)))
    return CONSTANT_FRICTION if key == "model.friction" else KEYS.get(key)


def flattened(grid: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    """TOML reads an unquoted flow.mass_flux as a table within a table."""
    for key, value in grid.items():
        if key in SECTIONS and isinstance(value, Mapping):
            yield from ((f"{key}.{name}", inner) for name, inner in value.items())
        elif is_of_chip(key) and isinstance(value, Mapping) and not value.keys() & _RANGE_KEYS:
            yield from flattened({f"{key}.{name}": inner for name, inner in value.items()})
        elif key in SIDES and isinstance(value, Mapping):
            for name, table in value.items():
                inner = table if isinstance(table, Mapping) else {"": table}
                yield from ((f"{key}.{name}.{own}", axis) for own, axis in inner.items())
        else:
            yield key, value


def _size(key: str, values: Any) -> int:
    if not isinstance(values, Mapping):
        return (
            len(values)
            if hasattr(values, "__len__") and getattr(values, "shape", None) != ()
            else 1
        )
    for name in values:
        if name not in _RANGE_KEYS:
            raise InputError(
                f"The range of {key} has no key {name!r}. {nearest(name, _RANGE_KEYS)}"
            )
    if not all(name in values for name in _RANGE_KEYS[:3]):
        raise InputError(f"The range of {key} needs start, stop and count.")
    return int(
        Number("number", 2, above=False, whole=True).read(values["count"], f"count of {key}")
    )


def _range(key: str, number: Number, spec: Mapping[str, Any]) -> NDArray[np.float64]:
    start, stop = (to_si(spec[end], number.kind, f"{end} of {key}") for end in ("start", "stop"))
    ends = spec["start"], spec["stop"]
    if start * stop and sum(isinstance(end, str) and not _BARE.fullmatch(end) for end in ends) == 1:
        raise InputError(f"The range of {key} has a unit at one end only. Give it at both.")
    if choose(f"spacing of {key}", spec.get("spacing", "linear"), ("linear", "log")) == "linear":
        return np.linspace(start, stop, _size(key, spec))
    if min(start, stop) <= 0:
        raise InputError(f"The range of {key} has log spacing, so it must start and stop above 0.")
    return np.geomspace(start, stop, _size(key, spec))


def read_axis(key: str, values: Any) -> Axis:
    number = number_of(key)
    if isinstance(values, Mapping) and number:
        return _range(key, number, values)
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        form = " or a range {start, stop, count}" if number else ""
        raise InputError(f"{key} = {shown(values)}: expected a list of values{form}.")
    if isinstance(values, Iterator):
        values = list(values)
    if number is None or (key == "model.friction" and any(map(names_something, values))):
        axis: Axis = [str(item) if isinstance(item, str) else item for item in values]
    elif isinstance(values, list | tuple) and all(type(item) in (int, float) for item in values):
        axis = array_to_si(np.array(values, float), number.kind, key)
    else:
        axis = array_to_si(values, number.kind, key)
    if len(axis) == 0:
        raise InputError(f"{key} has no values. Give at least one.")
    return axis


def read_grid(grid: Mapping[str, Any]) -> dict[str, Axis]:
    if not isinstance(grid, Mapping) or not grid:
        raise InputError(
            f"The grid {shown(grid)} names no keys. Give one such as "
            '{"flow.mass_flux": [300, 500]}, '
            "or a [sweep] section in the case file."
        )
    axes = dict(flattened(grid))
    points = prod(_size(key, values) for key, values in axes.items())
    if points > MOST_POINTS:
        raise InputError(
            f"The grid has {points:,} points, over the limit of 100 million. Take fewer values."
        )
    require_memory(points, 8)
    return {key: read_axis(key, values) for key, values in axes.items()}
