"""The local state that a closure is given, and its dimensionless groups."""

from enum import IntEnum
from math import nan
from typing import NamedTuple

GRAVITY = 9.80665


class Band(IntEnum):
    """Which law a Reynolds number falls under, where the laws jump from one to the next.

    The march holds a band until an event ends it, so that no step straddles a jump.
    """

    UNSET = -1  # the Reynolds number decides
    LAMINAR = 0
    TRANSITIONAL = 1
    TURBULENT = 2


# For what runs at every point, since Python 3.11 is slow to look up a member of an enumeration.
UNSET, LAMINAR, TRANSITIONAL, TURBULENT = Band


class FlowState(NamedTuple):
    """The flow at one place, in SI, with the properties of saturation at the local pressure.

    The defaults are R134a at 7 bar in a 1 mm tube, which the worked examples use.
    """

    mass_flux: float = 500.0
    quality: float = 0.3
    wall_flux: float = 1e5
    pressure: float = 7e5
    reduced_pressure: float = 0.1724
    liquid_density: float = 1200.2
    vapor_density: float = 34.05
    liquid_viscosity: float = 1.908e-4
    vapor_viscosity: float = 1.176e-5
    liquid_conductivity: float = 0.0804
    vapor_conductivity: float = 0.0140
    liquid_heat_capacity: float = 1431.8
    vapor_heat_capacity: float = 1042.9
    latent_heat: float = 176_200.0
    surface_tension: float = 7.81e-3
    molar_mass: float = 0.10203
    hydraulic_diameter: float = 1e-3  # among pin fins, the pin's diameter
    length: float = 0.1  # heated
    heated_fraction: float = 1.0  # heated over wetted perimeter
    aspect_ratio: float = 1.0  # width over height; of a pin, diameter over height
    laminar_friction: float = 16.0  # f Re, fully developed
    laminar_nusselt: float = 48 / 11  # fully developed
    # The rest serve the built-in closures alone, and may change.
    is_water: bool = False
    constant_friction: float = nan
    rows_per_length: float = nan
    transverse_ratio: float = nan  # pitch over pin diameter
    longitudinal_ratio: float = nan
    liquid_band: Band = Band.UNSET  # of the liquid, or of the mixture taken as one fluid
    vapor_band: Band = Band.UNSET
    saturation_temperature: float = 299.86
    inclination: float = 0.0  # degrees from level
    relative_roughness: float = 0.0
    seamless_friction: bool = False  # a mixture taken as one fluid follows Churchill's law


class PhaseState(NamedTuple):
    """Liquid or vapor flowing alone, as a single-phase closure is given it."""

    reynolds: float = 1000.0
    prandtl: float = 3.4
    length: float = 50.0  # in diameters from the entrance; for heat, from where the heat starts
    band: Band = Band.LAMINAR
    developed: bool = False  # past the entrance length that the friction closure gave
    is_vapor: bool = False
    is_round: bool = True
    aspect_ratio: float = 1.0
    laminar_friction: float = 16.0
    laminar_nusselt: float = 48 / 11
    relative_roughness: float = 0.0
    rows_per_diameter: float = nan  # of pins
    transverse_ratio: float = nan
    longitudinal_ratio: float = nan


def liquid_only_reynolds(s: FlowState) -> float:
    return s.mass_flux * s.hydraulic_diameter / s.liquid_viscosity


def vapor_only_reynolds(s: FlowState) -> float:
    return s.mass_flux * s.hydraulic_diameter / s.vapor_viscosity


def liquid_reynolds(s: FlowState) -> float:
    return (1 - s.quality) * liquid_only_reynolds(s)


def vapor_reynolds(s: FlowState) -> float:
    return s.quality * vapor_only_reynolds(s)


def liquid_prandtl(s: FlowState) -> float:
    return s.liquid_viscosity * s.liquid_heat_capacity / s.liquid_conductivity


def vapor_prandtl(s: FlowState) -> float:
    return s.vapor_viscosity * s.vapor_heat_capacity / s.vapor_conductivity


def weber(s: FlowState, size: float) -> float:
    """The liquid-only Weber number on a diameter or a length."""
    return s.mass_flux * s.mass_flux * size / (s.liquid_density * s.surface_tension)


def boiling_number(s: FlowState) -> float:
    return s.wall_flux / (s.mass_flux * s.latent_heat)


def density_ratio(s: FlowState) -> float:
    """ρg/ρf."""
    return s.vapor_density / s.liquid_density


def heated_diameter(s: FlowState) -> float:
    """Four times the flow area over the heated perimeter."""
    return s.hydraulic_diameter / s.heated_fraction


def mixture_volume(s: FlowState) -> float:
    """The specific volume with no slip."""
    return s.quality / s.vapor_density + (1 - s.quality) / s.liquid_density
