"""Which keys must, and which may not, stand together, whatever their values."""

from collections.abc import Collection, Mapping
from typing import Any

from hemflow._case.sections import SHAPES
from hemflow._correlations.catalog import Correlation
from hemflow._errors import InputError
from hemflow._fluids import OVERRIDES, Fluid
from hemflow._models import MODELS

FLOWS = ("flow.mass_flow", "flow.volume_flow", "flow.mass_flux")
INLET_STATES = ("flow.inlet_temperature", "flow.inlet_subcooling", "flow.inlet_quality")
LOADS = ("heat.power", "heat.per_length", "heat.base_flux", "heat.wall_flux")
DRIVES = ("heat.wall_temperature", "heat.ambient_temperature")
INLET_PRESSURES = ("flow.inlet_pressure", "flow.inlet_saturation_temperature")
OUTLET_PRESSURES = ("flow.outlet_pressure", "flow.outlet_saturation_temperature")
PRESSURES = (*INLET_PRESSURES, *OUTLET_PRESSURES)
EXIT_QUALITY = "flow.exit_quality"
FLUIDS = ("fluid.name", "fluid.components", "fluid.table")
DROP = "flow.pressure_drop"
SHAPE_KEYS = {f"channel.{name}" for names in SHAPES.values() for name in names}
_OPTIONAL_SIZES = {
    f"channel.{name}"
    for name in (
        "heated_sides",
        "pins_per_row",
        "roughness",
        "contour",
        "exit_diameter",
        "exit_width",
        "exit_height",
    )
}
# What a contour stands in place of.
CONTOURED = ("channel.diameter", "channel.exit_diameter", "channel.length")

# Groups of keys that say the same thing in different ways.
ALTERNATIVES = (
    FLOWS,
    INLET_STATES,
    (*LOADS, *DRIVES),
    INLET_PRESSURES,
    OUTLET_PRESSURES,
    FLUIDS,
    ("base.material", "base.conductivity"),
    ("plenums.area_ratio", "plenums.width"),
    ("plenums.area_ratio", "plenums.height"),
)


def _need_one(keys: Collection[str], group: tuple[str, ...], what: str) -> None:
    if not any(key in keys for key in group):
        raise InputError(f"The case lacks {what}. Add one of {', '.join(group)}.")


def check_duct(values: Mapping[str, Any]) -> None:
    """The keys `channel.*` and `heat.*` of the channel, or of another part in their place."""
    shape = values["channel.shape"]
    own = [f"channel.{name}" for name in SHAPES[shape]]
    foreign = sorted(key for key in SHAPE_KEYS if key in values and key not in own)
    if foreign:
        raise InputError(
            f"A {shape} channel would ignore {' and '.join(foreign)}. Drop that, or change "
            f"channel.shape; this shape takes {', '.join(SHAPES[shape])}."
        )
    absent = [key for key in (*own, "channel.length") if key not in {*values, *_OPTIONAL_SIZES}]
    if "channel.contour" in values:
        absent = []
        if given := [key for key in CONTOURED if key in values]:
            raise InputError(
                f"channel.contour gives the length and every diameter. Drop {' and '.join(given)}."
            )
    if absent:
        raise InputError(f"A {shape} channel needs {' and '.join(absent)}. Add that.")
    if len(given := [key for key in (*LOADS, *DRIVES) if key in values]) > 1:
        raise InputError(f"{' and '.join(given)} are alternatives. Keep one and drop the rest.")
    if ("heat.ambient_temperature" in values) != ("heat.conductance" in values):
        raise InputError(
            "heat.ambient_temperature and heat.conductance (in W/m K, from the wall outwards) go "
            "together. Add the one that is missing."
        )
    if "heat.profile" in values and has_any(values, DRIVES):
        raise InputError(
            "heat.profile shapes a given load, so a temperature would ignore it. Drop it."
        )


def _check_model(values: Mapping[str, Any]) -> None:
    shape, model = values["channel.shape"], values["model.name"]
    if MODELS[model].for_pins and has_any(values, ("upstream", "downstream")):
        raise InputError(
            f"{model} has closures for pins alone, so it cannot take upstream or downstream parts. "
            "Solve those as a case of their own."
        )
    if (shape == "pin-fin") != MODELS[model].for_pins:
        fitting = [name for name, it in MODELS.items() if it.for_pins == (shape == "pin-fin")]
        raise InputError(
            f"model = {model!r} is not for channel.shape = {shape!r}. "
            f"Choose from: {', '.join(fitting)}."
        )


def has_any(keys: Collection[str], group: Collection[str]) -> bool:
    return any(key in keys for key in group)


def exchanges_heat(values: Mapping[str, Any]) -> bool:
    """Whether any part of the line is heated or cooled."""
    endings = tuple(key.removeprefix("heat") for key in (*LOADS, *DRIVES))
    return any(it for key, it in values.items() if key.endswith(endings) and key[:6] != "limits")


def gives_only_inlet(keys: Collection[str]) -> bool:
    """Whether nothing sets the flow, as is enough for the critical flow."""
    others = (*FLOWS, *OUTLET_PRESSURES, DROP, EXIT_QUALITY)
    return has_any(keys, INLET_PRESSURES) and not has_any(keys, others)


def _check_flow(keys: Collection[str]) -> None:
    flows: tuple[str, ...] = FLOWS
    if EXIT_QUALITY not in keys:
        _need_one(keys, INLET_STATES, "an inlet state")
    elif not has_any(keys, FLOWS):
        _need_one(keys, (*INLET_STATES, *FLOWS), f"an inlet state or a flow beside {EXIT_QUALITY}")
        flows = (EXIT_QUALITY,)
    elif has_any(keys, INLET_STATES):
        given = [key for key in (*FLOWS, *INLET_STATES) if key in keys]
        raise InputError(
            f"{EXIT_QUALITY} follows from {' and '.join(given)}. Drop one of the three."
        )
    if gives_only_inlet(keys):
        return
    given = [key for key in (*flows, *PRESSURES, DROP) if key in keys]
    choices = (
        "a flow (mass_flow, volume_flow, mass_flux or exit_quality), inlet_pressure, "
        "outlet_pressure (or their saturation temperatures) and pressure_drop"
    )
    if len(given) != 2:
        remedy = (
            "Drop one" if len(given) == 3 else "Drop two" if given[2:] else "Add what is lacking"
        )
        raise InputError(
            f"flow needs exactly two of {choices}; it has {', '.join(given) or 'none'}. {remedy}."
        )
    if not any(key in keys for key in PRESSURES):
        raise InputError(
            f"{' and '.join(given)} give no absolute pressure. Replace one of them with "
            "flow.inlet_pressure or flow.outlet_pressure."
        )


def check_structure(values: Mapping[str, Any], sections: Collection[str]) -> None:
    """`values` holds every key that is given, by its dotted name."""
    for group in ALTERNATIVES:
        given = [key for key in group if key in values]
        if len(given) > 1:
            raise InputError(f"{' and '.join(given)} are alternatives. Keep one and drop the rest.")
    _need_one(values, FLUIDS, "a fluid")
    if "fluid.columns" in values and "fluid.table" not in values:
        raise InputError("fluid.columns names a data sheet's columns. Add fluid.table, or drop it.")
    check_duct(values)
    _check_model(values)
    _check_flow(values)
    if "heat" in sections:
        _need_one(values, (*LOADS, *DRIVES), "a load in its heat section")
    if "plenums" in sections:
        what = "the plenums' size (area_ratio = 0 is a very large plenum)"
        _need_one(values, ("plenums.area_ratio", "plenums.width"), what)
    if values.get("base.thickness"):
        what = "a conductivity, without which base.thickness would be ignored"
        _need_one(values, ("base.material", "base.conductivity"), what)


def check_properties(
    values: Mapping[str, Any], fluid: Fluid, closures: Mapping[str, Correlation], heated: bool
) -> None:
    """Refuse a fluid that lacks something which this case needs."""
    needed = set(OVERRIDES) if heated else set()
    if closures["friction"].name != "constant" or not 0 < values.get("flow.inlet_quality", 0) < 1:
        needed |= {"liquid_viscosity", "vapor_viscosity"}
    if closures["friction"].needs_surface_tension or closures["void"].needs_surface_tension:
        needed.add("surface_tension")
    missing = fluid.missing
    lacking = [f"fluid.{name}" for name in missing if name in needed]
    lacking = [key for key in lacking if key not in values]
    if lacking:
        raise InputError(
            f"{fluid.name} lacks a property that {values['model.name']} needs here. "
            f"Supply a constant with {' and '.join(lacking)}."
        )
    for closure in closures.values() if heated and "molar_mass" in missing else ():
        if closure.needs_molar_mass:
            raise InputError(
                f"{closure.name} needs the molar mass of {fluid.name}. Add molar_mass to "
                "fluid.table."
            )
