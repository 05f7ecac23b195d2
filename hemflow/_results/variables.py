"""The name, unit and meaning of every variable that a result can hold."""

from typing import Any

import numpy as np

from hemflow._case.records import LIMITS, Limit, Study
from hemflow._march.records import Status
from hemflow._reading.units import SI_UNITS

_LIMIT_WORDS = {
    "dryout": "dryout",
    "chf": "critical heat flux",
    "premature_chf": "premature critical heat flux",
    "choking": "choking",
    "wall_temperature": "the bound on wall temperature",
    "pressure_drop": "the bound on pressure drop",
}

ALONG_Z = {
    "z": ("length", "distance from the inlet"),
    "pressure": ("pressure", "pressure"),
    "quality": ("number", "equilibrium quality"),
    "true_quality": ("number", "vapor's share of the mass flow"),
    "void_fraction": ("number", "void fraction"),
    "velocity": ("velocity", "velocity"),
    "mach": ("number", "Mach number"),
    "fluid_temperature": ("temperature", "fluid temperature"),
    "saturation_temperature": ("temperature", "saturation temperature"),
    "wall_temperature": ("temperature", "wall temperature"),
    "base_temperature": ("temperature", "temperature under the base"),
    "htc": ("htc", "heat transfer coefficient"),
    "local_wall_flux": ("heat_flux", "local heat flux on the heated perimeter"),
    "friction_gradient": ("pressure_gradient", "frictional pressure gradient"),
    "acceleration_gradient": ("pressure_gradient", "accelerational pressure gradient"),
    "gravity_gradient": ("pressure_gradient", "gravitational pressure gradient"),
    "liquid_reynolds": ("number", "Reynolds number of the liquid"),
    "vapor_reynolds": ("number", "Reynolds number of the vapor"),
    "regime": ("number", "regime"),
    "dry": ("number", "whether the heated wall is past dryout"),
}
_EVERY_STUDY = {
    "status": ("number", "status"),
    "limit": ("number", "limit"),
    "mass_flux": ("mass_flux", "mass flux"),
    "mass_flow": ("mass_flow", "mass flow"),
    "volume_flow": ("volume_flow", "volume flow"),
    "power": ("power", "heat load"),
    "wall_flux": ("heat_flux", "wall heat flux"),
    "base_flux": ("heat_flux", "base heat flux"),
    "inlet_pressure": ("pressure", "inlet pressure"),
    "outlet_pressure": ("pressure", "outlet pressure"),
    "exit_pressure": ("pressure", "pressure in the exit plane"),
    "pressure_drop": ("pressure_difference", "pressure drop"),
    "dp_inlet": ("pressure_difference", "pressure drop at the inlet"),
    "dp_friction": ("pressure_difference", "pressure drop by friction"),
    "dp_acceleration": ("pressure_difference", "pressure drop by acceleration"),
    "dp_gravity": ("pressure_difference", "pressure drop by gravity"),
    "dp_outlet": ("pressure_difference", "pressure drop at the outlet"),
    "pumping_power": ("power", "pumping power"),
    "inlet_quality": ("number", "inlet quality"),
    "exit_quality": ("number", "exit quality"),
    "exit_mach": ("number", "exit Mach number"),
    "max_wall_temperature": ("temperature", "peak wall temperature"),
    "exit_wall_temperature": ("temperature", "wall temperature at the heated end"),
    "max_base_temperature": ("temperature", "peak temperature under the base"),
    "thermal_resistance": ("thermal_resistance", "thermal resistance from hottest solid to inlet"),
    "number_of_channels": ("number", "number of channels"),
    "hydraulic_diameter": ("length", "hydraulic diameter"),
    "mean_htc": ("htc", "mean heat transfer coefficient"),
    "shear_ratio": ("number", "exit shear over the erosion limit"),
    "z_onb": ("length", "place where subcooled boiling starts"),
    "z_saturation": ("length", "place where saturated flow starts"),
    "z_dryout": ("length", "place where the wall starts to dry"),
    "z_vapor": ("length", "place where the flow is all vapor"),
    "z_choke": ("length", "place where the flow chokes"),
    **{f"margin_{name}": ("number", f"margin to {_LIMIT_WORDS[name]}") for name in LIMITS},
}
_TWO_PRESSURES = {
    "flow_count": ("number", "number of steady flows between the two pressures"),
    "stable": ("number", "statically stable"),
}
_CRITICAL_FLOW = {"flow_margin": ("number", "margin of the case's own flow to the critical flow")}
_MAX_HEAT_FLUX = {
    "safe": ("number", "whether any heat load is safe"),
    **{f"base_flux_{name}": ("heat_flux", f"base flux at {_LIMIT_WORDS[name]}") for name in LIMITS},
    "base_flux_boiling": ("heat_flux", "least base flux that boils at the exit"),
}
_CHIP = {
    "max_junction_temperature": ("temperature", "peak junction temperature"),
    "margin_junction_temperature": ("number", "margin to the bound on junction temperature"),
}
_CHIP_AT_LIMIT = {
    "base_flux_junction_temperature": ("heat_flux", "base flux at the junction's bound"),
}
_OTHERS = {"extrapolated": ("number", "whether a correlation is outside its fitted range")}

_LEADING = (
    "status",
    "limit",
    "pressure_drop",
    "max_junction_temperature",
    "max_wall_temperature",
    "exit_quality",
    "mass_flow",
)
FLAGS = ("stable", "safe", "extrapolated")
# The kind of quantity of each variable, as `SI_UNITS` names them, and its long name.
VARIABLES = ALONG_Z | _EVERY_STUDY | _TWO_PRESSURES | _CRITICAL_FLOW | _MAX_HEAT_FLUX | _OTHERS
VARIABLES |= _CHIP | _CHIP_AT_LIMIT


def attributes(kind: str, long_name: str) -> dict[str, str]:
    return {"units": SI_UNITS[kind], "long_name": long_name}


ATTRIBUTES = {name: attributes(*meaning) for name, meaning in VARIABLES.items()}


_NAMES = {
    "status": np.array([status.name.lower() for status in Status]),
    "limit": np.array([limit.name.lower() for limit in Limit]),
}


def decoded(name: str, values: Any) -> Any:
    """A result as the Dataset holds it: the solver's codes become names and flags."""
    if name in _NAMES:
        return _NAMES[name][np.asarray(values, dtype=np.int8)]
    return values == 1 if name in FLAGS else values


def leading_first(variables: dict[str, Any]) -> dict[str, Any]:
    """The variables in the order of a Dataset, whose display shows only the first and last few."""
    return {name: variables[name] for name in _LEADING if name in variables} | variables


def scalar_names(study: Study, two_pressures: bool, chip: bool = False) -> list[str]:
    """The scalars that a study reports, but for `extrapolated`."""
    if study == Study.CRITICAL_FLOW:
        return [*leading_first(_EVERY_STUDY), *_CRITICAL_FLOW]
    names = [
        *leading_first(_EVERY_STUDY | (_CHIP if chip else {})),
        *(_TWO_PRESSURES if two_pressures or chip else ()),
    ]
    if study != Study.MAX_HEAT_FLUX:
        return names
    return [*names, *_MAX_HEAT_FLUX, *(_CHIP_AT_LIMIT if chip else ())]
