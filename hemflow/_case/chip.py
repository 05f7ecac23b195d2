"""The sections of a chip: its dies, their spots, and the layers between them and the base.

These tables come in lists, so a key says which one it means: `chip.dies.gpu.power`,
`chip.dies.gpu.spots.1.x`, `chip.layers.1.thickness`. A die goes by its name, and whatever has no
name by its place in the list, from 1.
"""

import os
import re
from collections.abc import Mapping
from math import inf
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self

from pydantic import ValidationInfo, field_validator

from hemflow._case.keys import Number, Section
from hemflow._case.materials import ALIASES, MATERIALS
from hemflow._case.sections import Extent, Size, choose
from hemflow._errors import InputError, nearest, shown

FILE_KEYS = ("map", "floorplan", "power_trace")
_MOST_IN_A_LIST = 1000

_POWER = Number("power", above=False, why="A chip gives off heat.")
_SPOT_SIZE = Number("length", 1e-7, why="A spot is an area, and not a point or a line.")
Length = Annotated[float, Number("length")]
Offset = Annotated[float | None, Number("length", -inf)]
Conductivity = Annotated[float | None, Number("conductivity")]
ContactResistance = Annotated[
    float | None,
    Number(
        "contact_resistance",
        high=0.1,
        above=False,
        why='A bare number is in m²K/W, so give the unit, as in "5 mm2 K/W".',
    ),
]


def label(table: Mapping[str, Any], position: int) -> str:
    """What a table in a list is called in a dotted key. `position` counts from 0."""
    name = table.get("name")
    return name if isinstance(name, str) and name else str(position + 1)


class Part(Section):
    """A table of the chip. Its keys stay out of `KEYS`, since their names depend on the chip."""

    _title: ClassVar[str] = "chip"
    _stands_once: ClassVar[bool] = False
    _lists: ClassVar[Mapping[str, type["Part"]]] = {}  # the keys that hold lists of tables
    _alternatives: ClassVar[tuple[tuple[str, str], ...]] = ()

    def __init__(self, /, **keys: Any) -> None:
        super().__init__(**self._read(keys, self._title))

    @field_validator("*", mode="before")
    @classmethod
    def _read_number(cls, value: Any, info: ValidationInfo) -> Any:
        return value  # `_read` has done so, under the key's whole name

    @classmethod
    def _check_name(cls, name: object, place: str) -> None:
        if name not in cls.model_fields:
            raise InputError(f"{place}.{name} is not a key. {nearest(name, cls.model_fields)}")

    @classmethod
    def _read(cls, table: Mapping[str, Any], place: str) -> dict[str, Any]:
        """The table's keys, checked and in SI. `place` starts their names in messages."""
        for name in table:
            cls._check_name(name, place)
        keys = {
            name: cls._read_key(name, value, f"{place}.{name}")
            for name, value in table.items()
            if value is not None
        }
        for name, field in cls.model_fields.items():
            if field.is_required() and name not in keys:
                raise InputError(f"{place}.{name} is missing. Add it.")
        for first, second in cls._alternatives:
            if first in keys and second in keys:
                raise InputError(
                    f"{place}.{first} and {place}.{second} are alternatives. Keep one of them."
                )
        cls._check_together(keys, place)
        return keys

    @classmethod
    def _read_key(cls, name: str, value: Any, key: str) -> Any:
        if number := cls._number(name):
            return number.read(value, key)
        if name in cls._lists:
            return cls._lists[name]._read_list(value, key)
        if name == "material":
            return choose(key, value, MATERIALS, ALIASES)
        if name in FILE_KEYS and isinstance(value, str | os.PathLike):
            return str(Path(os.path.expanduser(value)).absolute())  # noqa: PTH111
        if not isinstance(value, str):
            what = "the path of a file" if name in FILE_KEYS else "text, in quotes"
            raise InputError(f"{key} = {shown(value)}: expected {what}.")
        if name == "name" and not re.fullmatch(r"[\w-]+(?: [\w-]+)*", value):
            raise InputError(
                f"{key} = {shown(value)}: a name is part of keys such as chip.dies.gpu.power, so "
                "use only letters, digits, spaces, _ and -."
            )
        return value

    @classmethod
    def _read_list(cls, items: Any, place: str) -> tuple[Self, ...]:
        if not isinstance(items, list | tuple) or not all(
            isinstance(item, Mapping | cls) for item in items
        ):
            raise InputError(
                f"{place} = {shown(items)}: expected a list of tables. In a case file, head each "
                f"one with [[{cls._title}]], in double brackets."
            )
        if len(items) > _MOST_IN_A_LIST:
            raise InputError(f"{place} has over the limit of {_MOST_IN_A_LIST:,}. Use a power map.")
        parts: dict[str, Self] = {}
        for position, item in enumerate(items):
            table = item._given() if isinstance(item, Part) else item
            name = label(table, position)
            if name in parts:
                raise InputError(f"Two of {place} are named {name!r}. Give each its own name.")
            parts[name] = cls(**cls._read(table, f"{place}.{name}"))
        return tuple(parts.values())

    @classmethod
    def _check_together(cls, keys: Mapping[str, Any], place: str) -> None:
        """Refuse keys that lack a partner, or that would be ignored."""

    def _given(self) -> dict[str, Any]:
        """The keys that were given, in SI, as plain dicts and lists that JSON can hold."""
        return {
            name: [part._given() for part in value] if name in self._lists else value
            for name, value in super()._given().items()
        }


def _need_conductivity(keys: Mapping[str, Any], place: str) -> None:
    if "material" not in keys and "conductivity" not in keys:
        raise InputError(f"{place} has a thickness, so it needs a material or a conductivity.")


class Spot(Part):
    """A hot spot: a rectangle of further power on a die.

    Parameters
    ----------
    x, y : quantity, optional
        Its centre from the die's, across the channels and along the flow. Both are 0 by default.
    width, length : quantity
        Its size in those two directions.
    power : quantity
        It adds to the die's own.

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/cold-plate.toml")
    >>> die = {"name": "cpu", "width": "20 mm", "length": "20 mm", "power": "200 W"}
    >>> die["spots"] = [{"x": "3 mm", "width": "4 mm", "length": "4 mm", "power": "40 W"}]
    >>> case.replace({"chip": {"dies": [die]}, "heat": None}).chip.dies[0].spots[0].power
    40.0
    """

    _title: ClassVar[str] = "chip.dies.spots"
    x: Offset = None
    y: Offset = None
    width: Annotated[float, _SPOT_SIZE]
    length: Annotated[float, _SPOT_SIZE]
    power: Annotated[float, _POWER]


class Die(Part):
    """A die, heated on its top face.

    Parameters
    ----------
    name : str, optional
        Its keys are then `chip.dies.NAME.power` and so on.
    x, y : quantity, optional
        Its centre from the base's, across the channels and along the flow. Both are 0 by default.
    width, length : quantity
        Its size in those two directions. A floorplan gives them too.
    thickness : quantity, optional
        With none, the die is a bare heater.
    material : str, optional
        Such as "silicon". A thickness needs this or a conductivity.
    conductivity : quantity, optional
        In place of a material.
    contact_resistance : quantity, optional
        To what lies below, such as "5 mm2 K/W".
    power : quantity
        It is spread evenly, unless a map or a floorplan gives the pattern. It is then optional, and
        scales that pattern.
    map : path, optional
        A CSV or xlsx grid of power, with a row for each place along the flow, inlet first.
    map_unit, map_sheet : str, optional
        The grid's unit (a power in each cell, or a heat flux), and its worksheet.
    floorplan, power_trace : path, optional
        HotSpot's .flp and .ptrace files, in place of a map.
    spots : list of dict, optional
        Hot spots, each with the keys of `Spot`.

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/cold-plate.toml")
    >>> die = {"name": "cpu", "width": "20 mm", "length": "20 mm", "power": "200 W"}
    >>> die |= {"thickness": "0.5 mm", "material": "silicon"}
    >>> case.replace({"chip": {"dies": [die]}, "heat": None}).chip.dies[0].thickness
    0.0005
    """

    _title: ClassVar[str] = "chip.dies"
    _lists: ClassVar[Mapping[str, type[Part]]] = {"spots": Spot}
    _alternatives: ClassVar[tuple[tuple[str, str], ...]] = (
        ("material", "conductivity"),
        ("map", "floorplan"),
        ("map", "power_trace"),
    )
    name: str | None = None
    x: Offset = None
    y: Offset = None
    width: Size = None
    length: Size = None
    thickness: Extent = None
    material: str | None = None
    conductivity: Conductivity = None
    contact_resistance: ContactResistance = None
    power: Annotated[float | None, _POWER] = None
    map: str | None = None
    map_unit: str | None = None
    map_sheet: str | None = None
    floorplan: str | None = None
    power_trace: str | None = None
    spots: tuple[Spot, ...] | None = None

    @classmethod
    def _check_together(cls, keys: Mapping[str, Any], place: str) -> None:
        for name, partner in (
            ("material", "thickness"),
            ("conductivity", "thickness"),
            ("map_unit", "map"),
            ("map_sheet", "map"),
            ("floorplan", "power_trace"),
            ("power_trace", "floorplan"),
        ):
            if name in keys and partner not in keys:
                raise InputError(
                    f"{place}.{name} is of no use without {place}.{partner}. Add that, or drop it."
                )
        if keys.get("thickness"):
            _need_conductivity(keys, place)
        for name in ("width", "length"):
            if name not in keys and "floorplan" not in keys:
                raise InputError(f"{place}.{name} is missing. Add it.")
        if not keys.keys() & {"power", "map", "floorplan"} and not keys.get("spots"):
            raise InputError(
                f"{place} has no heat. Add power (0 for an idle die), map, spots, or floorplan "
                "and power_trace."
            )


class Layer(Part):
    """A lid or a heat spreader between the dies and the base, centred on the base.

    Parameters
    ----------
    width, length, thickness : quantity
        The width is across the channels, and the length along the flow.
    material : str
        Such as "copper".
    conductivity : quantity
        In place of a material.
    contact_resistance : quantity, optional
        To what lies below, such as "10 mm2 K/W".

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/cold-plate.toml")
    >>> die = {"name": "cpu", "width": "20 mm", "length": "20 mm", "power": "200 W"}
    >>> lid = {"width": "30 mm", "length": "30 mm", "thickness": "2 mm", "material": "copper"}
    >>> case.replace({"chip": {"dies": [die], "layers": [lid]}, "heat": None}).chip.layers[0].width
    0.03
    """

    _title: ClassVar[str] = "chip.layers"
    _alternatives: ClassVar[tuple[tuple[str, str], ...]] = (("material", "conductivity"),)
    width: Length
    length: Length
    thickness: Length
    material: str | None = None
    conductivity: Conductivity = None
    contact_resistance: ContactResistance = None

    @classmethod
    def _check_together(cls, keys: Mapping[str, Any], place: str) -> None:
        _need_conductivity(keys, place)


class Chip(Part):
    """The dies that heat a cold plate, and the layers between them and its base.

    With a chip, each channel gets its own heat and its own share of the flow.

    Parameters
    ----------
    dies : list of dict
        One or more, side by side, each with the keys of `Die`.
    layers : list of dict, optional
        From the dies down to the base, each with the keys of `Layer`.
    cells : int, optional
        The number of cells along each channel; 64 by default.

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/cold-plate.toml")
    >>> die = {"name": "cpu", "width": "20 mm", "length": "20 mm", "power": "200 W"}
    >>> case.replace({"chip": {"dies": [die]}, "heat": None}).chip.dies[0].power
    200.0
    """

    _lists: ClassVar[Mapping[str, type[Part]]] = {"dies": Die, "layers": Layer}
    dies: tuple[Die, ...]
    layers: tuple[Layer, ...] | None = None
    cells: Annotated[int | None, Number("number", 8, 2048, above=False, whole=True)] = None

    @classmethod
    def _check_together(cls, keys: Mapping[str, Any], place: str) -> None:
        if not keys["dies"]:
            raise InputError("chip.dies is empty. Add a die, or drop the chip.")
