"""The sections of a case, each of which checks its own keys one by one."""

import os
from collections.abc import Iterable, Mapping
from itertools import pairwise
from math import inf
from pathlib import Path
from typing import Annotated, Any, ClassVar

from pydantic import ValidationInfo, field_validator, model_validator

from hemflow._case.keys import Number, Section
from hemflow._case.materials import ALIASES, MATERIALS
from hemflow._correlations import CHOICES, OWN_FUNCTIONS
from hemflow._correlations.catalog import squashed
from hemflow._errors import InputError, nearest, shown
from hemflow._fluids import blend_fluid, get_fluid
from hemflow._models import MODELS
from hemflow._reading.units import to_si

MOST_HEAT_STEPS = 10_000
MOST_CONTOUR_POINTS = 1000
SHAPES = {
    "circular": ("diameter", "exit_diameter", "contour", "roughness"),
    "rectangular": ("width", "height", "heated_sides", "exit_width", "exit_height", "roughness"),
    "pin-fin": (
        "width",
        "height",
        "pin_diameter",
        "transverse_pitch",
        "longitudinal_pitch",
        "rows",
        "pins_per_row",
    ),
}
CONSTANT_FRICTION = Number("number", above=False, why="It is a Fanning friction factor.")

_NO_COOLANT = "No coolant has more; a bare number is in SI, so give the unit."
_SIDES = "Give 1 for the floor alone, 3 for the floor and the walls, or 4 for the lid too."
Size = Annotated[float | None, Number("length")]
Extent = Annotated[float | None, Number("length", above=False)]
Count = Annotated[int | None, Number("number", 1, above=False, whole=True)]
Pressure = Annotated[float | None, Number("pressure", why="Pressures are absolute.")]
Temperature = Annotated[float | None, Number("temperature", why="A bare number is in kelvin.")]
FluidConductivity = Annotated[float | None, Number("conductivity", high=2, why=_NO_COOLANT)]
HeatFlux = Annotated[float | None, Number("heat_flux", -inf)]
Power = Annotated[float | None, Number("power", -inf)]
PowerPerLength = Annotated[float | None, Number("power_per_length", -inf)]
Conductance = Annotated[float | None, Number("conductance_per_length")]
Loss = Annotated[float | None, Number("number", above=False)]
Inclination = Annotated[
    float | None, Number("angle", -90, 90, above=False, why="It is in degrees; 90 is upward.")
]
HeatedSides = Annotated[
    int | None, Number("number", 1, 4, above=False, whole=True, but=2, why=_SIDES)
]
Contour = tuple[tuple[float, float], ...] | None


def choose(key: str, value: object, names: Iterable[str], aliases: Mapping[str, str] = {}) -> str:
    """The one of `names` that a value spells, whatever its case and punctuation."""
    spellings = {squashed(name): name for name in names}
    name = {**aliases, **spellings}.get(squashed(value)) if isinstance(value, str) else None
    if name is None:
        raise InputError(
            f"{key} = {shown(value)} is not known. {nearest(value, spellings.values())}"
        )
    return name


class FluidSection(Section):
    """A fluid by `name`, by `components` or from a `table`, and constants that replace its own."""

    _title: ClassVar[str] = "fluid"
    name: str | None = None
    components: dict[str, float] | None = None
    table: str | None = None
    columns: dict[str, str] | None = None
    liquid_viscosity: Annotated[float | None, Number("viscosity", high=10, why=_NO_COOLANT)] = None
    vapor_viscosity: Annotated[float | None, Number("viscosity", high=0.01, why=_NO_COOLANT)] = None
    liquid_conductivity: FluidConductivity = None
    vapor_conductivity: FluidConductivity = None
    surface_tension: Annotated[float | None, Number("surface_tension", high=1, why=_NO_COOLANT)] = (
        None
    )

    @field_validator("name")
    @classmethod
    def _known(cls, name: str) -> str:
        return get_fluid(name).name

    @field_validator("components", mode="before")
    @classmethod
    def _fractions(cls, components: Any) -> dict[str, float]:
        blend_fluid(components)
        return {name: to_si(it, "number", "fluid.components") for name, it in components.items()}

    @field_validator("table", mode="before")
    @classmethod
    def _absolute(cls, path: Any) -> Any:
        return (
            str(Path(path).expanduser().absolute()) if isinstance(path, str | os.PathLike) else path
        )


class Model(Section):
    """A model by `name`, with any of its closures replaced by name or by a function."""

    _title: ClassVar[str] = "model"
    name: str
    friction: Any = None
    void: Any = None
    boiling: Any = None
    subcooled: Any = None
    chf: Any = None
    single_phase_friction: str | None = None
    single_phase_htc: str | None = None
    subcooled_htc: str | None = None
    dry_wall: str | None = None
    condensation: str | None = None
    flashing: str | None = None
    entrance: str | None = None
    exit: str | None = None
    friction_scale: Annotated[float | None, Number("number", above=False)] = None
    htc_scale: Annotated[float | None, Number("number")] = None

    @field_validator("name", mode="before")
    @classmethod
    def _known(cls, name: Any) -> str:
        return choose("model", name, MODELS)

    @field_validator(*CHOICES, mode="before")
    @classmethod
    def _closure(cls, value: Any, info: ValidationInfo) -> Any:
        family = CHOICES[str(info.field_name)]
        key = f"model.{family.key}"
        if callable(value) and family.key in OWN_FUNCTIONS:
            return value
        if family.key == "friction" and not names_something(value):
            return CONSTANT_FRICTION.read(value, key)
        found = family.find(value) if isinstance(value, str) else None
        if found and found.name == "constant":
            raise InputError(f"{key}: give the Fanning factor itself, as in friction = 0.003.")
        if found:
            return found.name
        # A paper's model lends its name to the closure that it uses.
        lent = MODELS[value].closures[family.key] if str(value) in MODELS else "none"
        if lent == "none" or value in ("homogeneous", "separated"):
            raise InputError(
                f"{key} = {shown(value)} is not known. {nearest(value, family.members)}"
            )
        return lent


def names_something(value: object) -> bool:
    """Whether a value of `model.friction` is a closure and not a number."""
    return callable(value) or (isinstance(value, str) and value.strip()[:1].isalpha())


def read_contour(contour: Any, key: str) -> list[tuple[float, float]]:
    """The points of a round duct, in metres."""
    form = 'Write points as [["0 mm", "8 mm"], ["20 mm", "2 mm"]]: a distance, and a diameter.'
    rows = contour.tolist() if hasattr(contour, "tolist") else contour
    is_list = isinstance(rows, list | tuple) and len(rows) >= 2
    if not (is_list and all(isinstance(row, list | tuple) and len(row) == 2 for row in rows)):
        raise InputError(f"{key} = {shown(contour)} is not a list of two or more points. {form}")
    if len(rows) > MOST_CONTOUR_POINTS:
        raise InputError(
            f"{key} has {len(rows):,} points, over the limit of {MOST_CONTOUR_POINTS:,}. Leave out "
            "those that lie on a straight line."
        )
    size = Number("length", why="It is a diameter.")
    points = [(to_si(z, "length", key), size.read(diameter, key)) for z, diameter in rows]
    if points[0][0] != 0 or any(a[0] >= b[0] for a, b in pairwise(points)):
        raise InputError(
            f"{key} = {shown(contour)}: the distances must rise from 0. For a sudden step in the "
            "diameter, use an upstream or a downstream part."
        )
    return points


class Channel(Section):
    """The channels' shape, size and number. `length` is the heated length."""

    _title: ClassVar[str] = "channel"
    shape: str
    length: Size = None
    count: Count = None
    inlet_length: Extent = None
    outlet_length: Extent = None
    inclination: Inclination = None
    wall: Size = None
    diameter: Size = None
    width: Size = None
    height: Size = None
    heated_sides: HeatedSides = None
    roughness: Extent = None
    exit_diameter: Size = None
    exit_width: Size = None
    exit_height: Size = None
    contour: Contour = None
    pin_diameter: Size = None
    transverse_pitch: Size = None
    longitudinal_pitch: Size = None
    rows: Count = None
    pins_per_row: Count = None

    @field_validator("shape", mode="before")
    @classmethod
    def _known(cls, shape: Any) -> str:
        return choose("channel.shape", shape, SHAPES)

    @field_validator("contour", mode="before")
    @classmethod
    def _points(cls, contour: Any) -> Any:
        return read_contour(contour, "channel.contour")

    @model_validator(mode="before")
    @classmethod
    def _round_if_contoured(cls, keys: dict[str, Any]) -> dict[str, Any]:
        return {"shape": "circular", **keys} if "contour" in keys else keys


class Base(Section):
    """The solid that the channels are cut into."""

    _title: ClassVar[str] = "base"
    width: Size = None
    thickness: Extent = None
    material: str | None = None
    conductivity: Annotated[float | None, Number("conductivity")] = None

    @field_validator("material", mode="before")
    @classmethod
    def _known(cls, material: Any) -> str:
        return choose("base.material", material, MATERIALS, ALIASES)


class Plenums(Section):
    """The plenums at both ends. With them, the case's pressures are theirs."""

    _title: ClassVar[str] = "plenums"
    area_ratio: Annotated[
        float | None,
        Number("number", 0, 1, above=False, why="It is the channels' over the plenum's."),
    ] = None
    width: Size = None
    height: Size = None
    inlet_loss: Loss = None


class Flow(Section):
    """The inlet state, and two of: a flow, the two pressures and their difference.

    A saturation temperature stands for its pressure. `exit_quality` stands for the flow or, beside
    a flow, for the inlet state.
    """

    _title: ClassVar[str] = "flow"
    mass_flow: Annotated[float | None, Number("mass_flow")] = None
    volume_flow: Annotated[float | None, Number("volume_flow")] = None
    mass_flux: Annotated[float | None, Number("mass_flux")] = None
    inlet_pressure: Pressure = None
    outlet_pressure: Pressure = None
    inlet_saturation_temperature: Temperature = None
    outlet_saturation_temperature: Temperature = None
    pressure_drop: Annotated[float | None, Number("pressure_difference", -inf)] = None
    inlet_temperature: Temperature = None
    inlet_subcooling: Annotated[float | None, Number("temperature_difference", above=False)] = None
    inlet_quality: Annotated[
        float | None,
        Number("number", 0, 1, above=False, why="For liquid or vapor, give inlet_temperature."),
    ] = None
    exit_quality: Annotated[
        float | None,
        Number("number", -2, 2, above=False, why='It is a fraction; write 0.8 or "80 %".'),
    ] = None
    inlet_at_rest: bool | None = None


class Heat(Section):
    """The heat load, as a mean over the heated length, and its `profile` along it.

    A load is negative if heat leaves the fluid. In its place the wall may be held at a temperature,
    or be joined to an ambient one through a conductance.
    """

    _title: ClassVar[str] = "heat"
    power: Power = None
    per_length: PowerPerLength = None
    base_flux: HeatFlux = None
    wall_flux: HeatFlux = None
    wall_temperature: Temperature = None
    ambient_temperature: Temperature = None
    conductance: Conductance = None
    profile: tuple[tuple[float, float], ...] | None = None

    @field_validator("profile", mode="before")
    @classmethod
    def _steps(cls, profile: Any) -> Any:
        form = "Write steps as [[0, 1], [0.4, 3], [0.6, 1]]: a start, as a fraction, and a weight."
        rows = profile.tolist() if hasattr(profile, "tolist") else profile
        if not isinstance(rows, list | tuple) or not rows:
            raise InputError(f"heat.profile = {shown(profile)} is not a list of steps. {form}")
        if len(rows) > MOST_HEAT_STEPS:
            raise InputError(
                f"heat.profile has {len(rows):,} steps, over the limit of {MOST_HEAT_STEPS:,}. "
                "Merge neighbouring steps."
            )
        for row in rows:
            if not isinstance(row, list | tuple) or len(row) != 2:
                raise InputError(f"heat.profile holds {shown(row)}, which is not a step. {form}")
        steps = [[to_si(item, "number", "heat.profile") for item in row] for row in rows]
        starts, weights = zip(*steps, strict=True)
        if starts[0] != 0 or any(a >= b for a, b in pairwise((*starts, 1.0))):
            raise InputError(
                f"heat.profile = {shown(profile)}: the starts must rise from 0 and stay "
                f"below 1. {form}"
            )
        if min(weights) < 0 or max(weights) == 0:
            raise InputError(
                f"heat.profile = {shown(profile)}: no weight may be negative, and one "
                "must be positive."
            )
        return steps


class Limits(Section):
    """The user's own upper bounds, and a factor of safety on the dryout and CHF loads."""

    _title: ClassVar[str] = "limits"
    wall_temperature: Temperature = None
    pressure_drop: Annotated[float | None, Number("pressure_difference")] = None
    safety_factor: Annotated[float | None, Number("number", 1, above=False)] = None


SECTIONS: dict[str, type[Section]] = {
    kind._title: kind for kind in (FluidSection, Model, Channel, Base, Plenums, Flow, Heat, Limits)
}
