"""Calls to the closures that a case chooses, and the states that they are given.

Each call is named for its family. Compiled, it becomes a branch over that family's members.
"""

from hemflow._case.records import Closure, Medium
from hemflow._clamp import clamped
from hemflow._correlations.dryout import DryingWall
from hemflow._correlations.phase_friction import PhaseFriction
from hemflow._correlations.state import UNSET, Band, FlowState, PhaseState
from hemflow._correlations.subcooled_heat import SubcooledWall
from hemflow._fluids.lookup import Saturation, critical_pressure, molar_mass
from hemflow._physics.records import Place


def friction(choice: Closure, state: FlowState) -> tuple[float, float, float]:
    return choice(state)


def void(choice: Closure, state: FlowState) -> float:
    return choice(state)


def boiling(choice: Closure, state: FlowState) -> float:
    return choice(state)


def subcooled(choice: Closure, state: FlowState, jakob: float, progress: float) -> float:
    return choice(state, jakob, progress)


def chf(choice: Closure, state: FlowState) -> float:
    return choice(state)


def single_phase_friction(choice: Closure, state: PhaseState) -> PhaseFriction:
    return choice(state)


def single_phase_htc(choice: Closure, state: PhaseState) -> float:
    return choice(state)


def subcooled_htc(choice: Closure, state: FlowState, wall: SubcooledWall) -> float:
    return choice(state, wall)


def dry_wall(choice: Closure, wall: DryingWall) -> float:
    return choice(wall)


def condensation(choice: Closure, state: FlowState) -> float:
    return choice(state)


def flashing(choice: Closure, diameter: float, undershoot: float) -> float:
    return choice(diameter, undershoot)


def entrance(choice: Closure, area_ratio: float, aspect_ratio: float, quality: float) -> float:
    return choice(area_ratio, aspect_ratio, quality)


def exit(choice: Closure, area_ratio: float, volume: float, momentum_volume: float) -> float:
    return choice(area_ratio, volume, momentum_volume)


def onset(choice: Closure, state: FlowState) -> float:
    return choice(state)


def dryout(choice: Closure, state: FlowState) -> float:
    return choice(state)


def premature_chf(choice: Closure, state: FlowState) -> float:
    return choice(state)


def frozen_flow(choice: Closure, mass_flux: float, x: float, dvf_dp: float, dvg_dp: float) -> float:
    return choice(mass_flux, x, dvf_dp, dvg_dp)


def mach(choice: Closure, latent_heat: float, energy_slope: float, slips: bool) -> float:
    return choice(latent_heat, energy_slope, slips)


def banded_state(
    medium: Medium,
    place: Place,
    sat: Saturation,
    quality: float,
    wall_flux: float,
    liquid_band: Band,
    vapor_band: Band,
) -> FlowState:
    """What a two-phase closure is given, held in the bands of a segment."""
    duct, chosen = place.duct, medium.closures
    heating_flux = 0.0 if wall_flux < 0 else wall_flux
    return FlowState(
        place.mass_flux,
        quality,
        heating_flux,
        sat.pressure,
        sat.pressure / critical_pressure(medium.fluid),
        sat.liquid_density,
        sat.vapor_density,
        sat.liquid_viscosity,
        sat.vapor_viscosity,
        sat.liquid_conductivity,
        sat.vapor_conductivity,
        sat.liquid_heat_capacity,
        sat.vapor_heat_capacity,
        sat.latent_heat,
        sat.surface_tension,
        molar_mass(medium.fluid),
        duct.diameter,
        duct.length,
        duct.heated_fraction,
        duct.aspect_ratio,
        duct.laminar_friction,
        duct.laminar_nusselt,
        chosen.is_water,
        chosen.constant_friction,
        duct.rows_per_length,
        duct.transverse_ratio,
        duct.longitudinal_ratio,
        liquid_band,
        vapor_band,
        sat.temperature,
        place.inclination,
        duct.roughness / duct.diameter,
        chosen.seamless_friction,
    )


def flow_state(
    medium: Medium, place: Place, sat: Saturation, quality: float, wall_flux: float
) -> FlowState:
    """What a two-phase closure is given, with the quality held within the dome."""
    within = clamped(quality, 0.0, 1.0)
    return banded_state(medium, place, sat, within, wall_flux, UNSET, UNSET)


def phase_state(
    place: Place,
    reynolds: float,
    prandtl: float,
    distance: float,
    band: Band,
    developed: bool,
    is_vapor: bool,
) -> PhaseState:
    """What a single-phase closure is given. At the entrance itself it would be infinite."""
    duct = place.duct
    return PhaseState(
        reynolds,
        prandtl,
        clamped(distance / duct.diameter, 1e-60, 1e30),
        band,
        developed,
        is_vapor,
        duct.is_round,
        duct.aspect_ratio,
        duct.laminar_friction,
        duct.laminar_nusselt,
        duct.roughness / duct.diameter,
        duct.rows_per_length * duct.diameter,
        duct.transverse_ratio,
        duct.longitudinal_ratio,
    )
