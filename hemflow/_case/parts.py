"""The parts of a line before and after the channel: their keys, and how those are named.

A part's key is `upstream.NAME.length`. To lay a part out, its values go under the keys that the
channel and its heat have, so that one piece of code serves both.
"""

import re
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from pydantic import field_validator, model_validator

from hemflow._case import sections as kinds
from hemflow._case.keys import Number, Section
from hemflow._case.structure import check_duct
from hemflow._errors import InputError, nearest, shown

SIDES = ("upstream", "downstream")
MOST_PARTS = 100
_NAME = re.compile(r"\w[\w -]{0,39}")


class Part(Section):
    """A pipe, capillary or restrictor before or after the channel.

    A case takes each as a dict, in its list `upstream` or `downstream`.

    Parameters
    ----------
    name : str
        The part's keys are then `upstream.NAME.length` and so on.
    shape : {"circular", "rectangular"}, optional
        By default rectangular if it has a `width`.
    length, inlet_length, outlet_length, diameter, width, height, roughness : quantity
        As in `Channel`.
    exit_diameter, exit_width, exit_height, contour, count, inclination, heated_sides : optional
        As in `Channel`.
    loss : float, optional
        The loss on the way in, in velocity heads of this part. A sharp entrance is about 0.5.
    power, per_length, wall_flux, wall_temperature, ambient_temperature, conductance : quantity
        As in `Heat`. With none, the part is adiabatic.

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/cold-plate.toml")
    >>> hose = {"name": "hose", "diameter": "8 mm", "length": "2 m"}
    >>> case.replace({"downstream": [hose]}).downstream[0].length
    2.0
    """

    _title: ClassVar[str] = "part"
    _stands_once: ClassVar[bool] = False
    name: str
    shape: str
    length: kinds.Size = None
    count: kinds.Count = None
    inlet_length: kinds.Extent = None
    outlet_length: kinds.Extent = None
    inclination: kinds.Inclination = None
    diameter: kinds.Size = None
    width: kinds.Size = None
    height: kinds.Size = None
    heated_sides: kinds.HeatedSides = None
    roughness: kinds.Extent = None
    exit_diameter: kinds.Size = None
    exit_width: kinds.Size = None
    exit_height: kinds.Size = None
    contour: kinds.Contour = None
    loss: kinds.Loss = None
    power: kinds.Power = None
    per_length: kinds.PowerPerLength = None
    wall_flux: kinds.HeatFlux = None
    wall_temperature: kinds.Temperature = None
    ambient_temperature: kinds.Temperature = None
    conductance: kinds.Conductance = None

    @model_validator(mode="before")
    @classmethod
    def _shape_from_sizes(cls, keys: dict[str, Any]) -> dict[str, Any]:
        return {"shape": "rectangular" if "width" in keys else "circular", **keys}

    @field_validator("shape", mode="before")
    @classmethod
    def _plain(cls, shape: Any) -> str:
        return kinds.choose("part.shape", shape, ("circular", "rectangular"))

    @field_validator("contour", mode="before")
    @classmethod
    def _points(cls, contour: Any) -> Any:
        return kinds.read_contour(contour, "part.contour")


def as_channel_key(key: str) -> str:
    """A part's own key, as the channel or its heat would have it."""
    return f"{'heat' if key in kinds.Heat.model_fields else 'channel'}.{key}"


def name_and_key(key: str) -> tuple[str, str]:
    """The part and its own key, from `upstream.NAME.length` or `upstream.NAME.heat.power`."""
    name, _, own = key.partition(".")[2].partition(".")
    return name, own.removeprefix("heat.")


def number_of_part_key(key: str) -> Number | None:
    """How the numbers of a key such as `upstream.NAME.length` are read, if it takes numbers."""
    own = name_and_key(key)[1]
    if own not in Part.model_fields:
        form = f"A part's key is {key.partition('.')[0]}.NAME.length, say."
        raise InputError(f"{key} is not a key. {nearest(own, Part.model_fields) if own else form}")
    return Part._number(own)


def tables_of(given: Any, side: str) -> list[dict[str, Any]]:
    """Parts as tables of their keys, however they were given. A table of heat keys is taken in."""
    if given is None:
        return []
    if not isinstance(given, list | tuple) or not all(
        isinstance(it, Mapping | Part) for it in given
    ):
        raise InputError(
            f"{side} = {shown(given)}: expected a list of parts. In a case file, head each with "
            f"[[{side}]], in double brackets."
        )
    if len(given) > MOST_PARTS:
        raise InputError(
            f"{side} has {len(given):,} parts, over the limit of {MOST_PARTS}. Merge some."
        )
    tables = [
        it._given() if isinstance(it, Part) else {str(k): v for k, v in it.items()} for it in given
    ]
    for table in tables:
        if isinstance(table.get("heat"), Mapping) and not table["heat"].keys() & table.keys():
            table |= table.pop("heat")
    return tables


def read_parts(given: Any, side: str) -> tuple[Part, ...]:
    parts: list[Part] = []
    for table in tables_of(given, side):
        name = table.get("name")
        if not (isinstance(name, str) and _NAME.fullmatch(name)) or name == "channel":
            raise InputError(
                f"{side} part {len(parts) + 1} has the name {shown(name)}. Give each part a name "
                "of up "
                'to 40 letters, digits, spaces and hyphens, such as name = "capillary", but not '
                '"channel".'
            )
        try:
            parts.append(Part(**table))
        except InputError as error:
            raise InputError(re.sub(r"\bpart\.(?=\w)", f"{side}.{name}.", str(error))) from None
    return tuple(parts)


def dotted(parts: Sequence[Part], side: str) -> dict[str, Any]:
    """The parts' values by their dotted keys, and under `side` their names in the order of flow."""
    keys = {f"{side}.{part.name}.{key}": it for part in parts for key, it in part._given().items()}
    return {side: tuple(part.name for part in parts), **keys} if parts else {}


def table_of(values: Mapping[str, Any], side: str, name: str) -> dict[str, Any]:
    """The values of one part, by its own keys."""
    own = (key for key in values if key.startswith(f"{side}.{name}."))
    return {name_and_key(key)[1]: values[key] for key in own}


def values_of_part(values: Mapping[str, Any], side: str, name: str) -> dict[str, Any]:
    """The values of one part, under the keys of the channel and its heat."""
    return {as_channel_key(key): it for key, it in table_of(values, side, name).items()}


def check_parts(values: Mapping[str, Any]) -> None:
    """Refuse parts that share a name, and keys of a part that clash."""
    names = [re.sub(r"\W", "_", name) for side in SIDES for name in values.get(side, ())]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(f"Two parts are named {repeated[0]!r}. Give each a name of its own.")
    for side in SIDES:
        for name in values.get(side, ()):
            try:
                check_duct(values_of_part(values, side, name))
            except InputError as error:
                own = re.sub(r"\b(channel|heat)\.(?=\w)", f"{side}.{name}.", str(error))
                raise InputError(own) from None
