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
    """The coolant: by name, as a blend, or from a data sheet.

    Give one of `name`, `components` and `table`. In a case, a name alone stands for this section.

    Parameters
    ----------
    name : str
        Such as "water" or "R134a". `hemflow fluids` lists them.
    components : dict
        The mass fraction of each fluid in a blend.
    table : path
        A data sheet of saturation properties, as CSV or xlsx.
    columns : dict, optional
        From the data sheet's own column names to hemflow's.
    liquid_viscosity, vapor_viscosity : quantity, optional
        Constants that replace the fluid's own, or supply those that it lacks.
    liquid_conductivity, vapor_conductivity, surface_tension : quantity, optional
        Likewise.

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/cold-plate.toml")
    >>> case.replace({"fluid.surface_tension": "12 mN/m"}).fluid.surface_tension
    0.012
    """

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
    """The physics of a case: a named model, and any of its correlations that you replace.

    A model is a table with one correlation, or closure, for each thing that the balance equations
    leave open. `hemflow models` lists the choices. In a case, a name alone stands for this section.

    Parameters
    ----------
    name : str
        "separated" for design, "homogeneous" for flow with no slip, or a paper's model.
    friction : str, float or callable, optional
        Two-phase friction. A number is a constant Fanning factor.
    void, boiling, subcooled, chf : str or callable, optional
        The void fraction, heat transfer in saturated boiling, the pressure drop of subcooled
        boiling, and the critical heat flux. A function takes the local state.
    single_phase_friction, single_phase_htc : str, optional
        Friction and heat transfer of liquid or vapor alone.
    subcooled_htc, dry_wall, condensation : str, optional
        Heat transfer in subcooled boiling, past dryout, and at a cooled wall.
    flashing : {"equilibrium", "delayed"}, optional
        Whether liquid boils as soon as it falls below its vapor pressure. "delayed" needs no slip.
    entrance, exit : str, optional
        The pressure change between each plenum and the channels.
    friction_scale, htc_scale : float, optional
        Factors on the wall friction and on the heat transfer coefficient, in every regime.

    Examples
    --------
    >>> import hemflow as hf
    >>> hf.Model(name="separated", void="smith").void
    'smith-1969'
    """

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
    """The shape, size and number of the parallel channels.

    Parameters
    ----------
    shape : {"circular", "rectangular", "pin-fin"}
        It decides which of the sizes below are needed.
    length : quantity
        The heated length.
    count : int, optional
        By default as many as fit, if `wall` and the base's width are given; otherwise 1.
    inlet_length, outlet_length : quantity, optional
        Unheated lengths before and after the heated one.
    inclination : float, optional
        In degrees, from -90 to 90, where 90 is upward flow. By default 0.
    wall : quantity, optional
        The thickness of the solid between two channels.
    diameter : quantity
        Of a circular channel.
    width, height : quantity
        Of a rectangular or pin-fin channel.
    heated_sides : {1, 3, 4}, optional
        Of a rectangle: the floor alone, the floor and both walls (the default), or the lid too.
    roughness : quantity, optional
        The height of the wall's roughness. By default the wall is smooth.
    exit_diameter, exit_width, exit_height : quantity, optional
        The size at the end of a straight taper.
    contour : list of pairs, optional
        Distances from 0 and diameters of a round duct, in place of `length` and `diameter`.
    pin_diameter, transverse_pitch, longitudinal_pitch : quantity
        Of staggered pins. The pitches are across and along the flow.
    rows : int
        The rows of pins on the heated length.
    pins_per_row : int, optional
        By default as many pitches as fit in the width.

    Examples
    --------
    >>> import hemflow as hf
    >>> hf.Channel(shape="circular", diameter="2 mm", length="10 cm").diameter
    0.002
    """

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
    """The solid that the channels are cut into.

    Parameters
    ----------
    width : quantity, optional
        Across the channels. By default their number times their pitch.
    thickness : quantity, optional
        From the channels' floor to the heat source. It needs a material or a conductivity.
    material : str, optional
        Such as "copper", "aluminium" or "silicon".
    conductivity : quantity, optional
        In place of a material. With neither, the walls are perfect fins.

    Examples
    --------
    >>> import hemflow as hf
    >>> hf.Base(width="40 mm", thickness="2 mm", material="copper").width
    0.04
    """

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
    """The headers that feed and drain the channels. With them, the case's pressures are theirs.

    Parameters
    ----------
    area_ratio : float
        The channels' flow area over the plenum's. 0 is a very large plenum.
    width, height : quantity
        The plenum's size, in place of `area_ratio`. The height is by default the channel's.
    inlet_loss : float, optional
        The entrance loss in velocity heads, for a restrictor or a rounded inlet. It replaces the
        model's own.

    Examples
    --------
    >>> import hemflow as hf
    >>> hf.Plenums(width="40 mm", inlet_loss=20).inlet_loss
    20.0
    """

    _title: ClassVar[str] = "plenums"
    area_ratio: Annotated[
        float | None,
        Number("number", 0, 1, above=False, why="It is the channels' over the plenum's."),
    ] = None
    width: Size = None
    height: Size = None
    inlet_loss: Loss = None


class Flow(Section):
    """What enters the channels, and what drives it.

    Give one inlet state, and two of: a flow, the inlet pressure, the outlet pressure and the
    pressure drop. At least one must be an absolute pressure.

    Parameters
    ----------
    mass_flow, volume_flow : quantity
        The flow through all channels. A volume flow is of liquid.
    mass_flux : quantity
        The flow over the channels' smallest flow area.
    inlet_pressure, outlet_pressure : quantity
        Absolute, at the ends of the whole line.
    inlet_saturation_temperature, outlet_saturation_temperature : quantity
        In place of a pressure, the temperature at which the fluid starts to boil there.
    pressure_drop : quantity
        The inlet pressure less the outlet pressure.
    inlet_temperature : quantity
        An inlet state: liquid below saturation, and vapor above it.
    inlet_subcooling : quantity
        An inlet state: how far the liquid is below saturation at the inlet pressure.
    inlet_quality : float
        An inlet state: the vapor's share of the mass flow, from 0 to 1.
    exit_quality : float
        In place of the flow; or, beside a flow, in place of the inlet state.
    inlet_at_rest : bool, optional
        Whether the line starts in a vessel, where the fluid stands still.

    Examples
    --------
    >>> import hemflow as hf
    >>> hf.Flow(mass_flux=300, outlet_pressure="2 bar", inlet_subcooling="5 K").outlet_pressure
    200000.0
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
    """The heat that enters the channels. A case with no such section is adiabatic.

    Give one load or one temperature. A load is a mean over the heated length, and is negative if
    heat leaves the fluid.

    Parameters
    ----------
    power : quantity
        The load on all channels together.
    per_length : quantity
        The load on each metre of one channel.
    base_flux, wall_flux : quantity
        The load on each square metre of the base, or of the channels' heated walls.
    wall_temperature : quantity
        In place of a load, the temperature at which the wall is held.
    ambient_temperature, conductance : quantity
        In place of a load, the surroundings, and the conductance to them from the wall, in W/m K.
    profile : list of pairs, optional
        Steps of an uneven load: where each starts, as a fraction of the length, and its weight.
        The weights are scaled to keep the mean.

    Examples
    --------
    >>> import hemflow as hf
    >>> hot_spot = [[0, 1], [0.4, 3], [0.6, 1]]
    >>> hf.Heat(power="1 kW", profile=hot_spot).power
    1000.0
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
    """Your own bounds on a design, beside dryout, critical heat flux and choking.

    Parameters
    ----------
    wall_temperature, pressure_drop : quantity, optional
        The highest that you accept.
    junction_temperature : quantity, optional
        Likewise, for the hottest point of a chip.
    safety_factor : float, optional
        1 or more. Dryout and critical heat flux are checked at this many times the load.

    Examples
    --------
    >>> import hemflow as hf
    >>> hf.Limits(pressure_drop="20 kPa", safety_factor=1.3).pressure_drop
    20000.0
    """

    _title: ClassVar[str] = "limits"
    wall_temperature: Temperature = None
    junction_temperature: Temperature = None
    pressure_drop: Annotated[float | None, Number("pressure_difference")] = None
    safety_factor: Annotated[float | None, Number("number", 1, above=False)] = None


SECTIONS: dict[str, type[Section]] = {
    kind._title: kind for kind in (FluidSection, Model, Channel, Base, Plenums, Flow, Heat, Limits)
}
