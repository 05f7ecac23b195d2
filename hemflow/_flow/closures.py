"""Calls to the closures that a case chooses, and the state that they are given.

Compiled, each call here becomes a branch over the members of its family.
"""

from math import asin, degrees

from hemflow._correlations.state import GRAVITY, FlowState
from hemflow._flow.records import Closure, Problem
from hemflow._fluids.lookup import Saturation, Table, critical_pressure, molar_mass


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


def flow_state(
    p: Problem,
    fluid: Table,
    sat: Saturation,
    mass_flux: float,
    quality: float,
    wall_flux: float,
    first_band: int,
    second_band: int,
) -> FlowState:
    return FlowState(
        mass_flux,
        quality,
        wall_flux,
        sat.pressure,
        sat.pressure / critical_pressure(fluid),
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
        molar_mass(fluid),
        p.diameter,
        p.length,
        p.heated_fraction,
        p.aspect_ratio,
        p.laminar_friction,
        p.laminar_nusselt,
        p.is_water,
        p.constant_friction,
        p.rows_per_length,
        p.transverse_ratio,
        p.longitudinal_ratio,
        first_band,
        second_band,
        sat.temperature,
        degrees(asin(p.gravity / GRAVITY)),
    )
