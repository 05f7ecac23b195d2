"""The fluid at one place: the momentum and energy that it carries, and how those change."""

from math import isnan, nan

from hemflow._case.records import Medium
from hemflow._clamp import clamped
from hemflow._fluids.lookup import Phase, Saturation, liquid, saturation, vapor
from hemflow._physics import closures
from hemflow._physics.records import Bulk, Carried, Phases, Place


def phases_at(quality: float) -> Phases:
    """What fluid in equilibrium is at this quality."""
    if quality <= 0:
        return Phases.LIQUID
    return Phases.VAPOR if quality >= 1 else Phases.MIXTURE


def quality_of(sat: Saturation, enthalpy: float) -> float:
    """The quality in equilibrium: below 0 in liquid, and above 1 in vapor."""
    return (enthalpy - sat.liquid_enthalpy) / sat.latent_heat


def void_fraction(medium: Medium, place: Place, sat: Saturation, quality: float) -> float:
    if quality <= 0 or quality >= 1:
        return 0.0 if quality <= 0 else 1.0
    state = closures.flow_state(medium, place, sat, quality, 0.0)
    if place.slip_flux != place.mass_flux:
        state = state._replace(mass_flux=place.slip_flux)
    return closures.void(medium.closures.void, state)


def _with_slip(sat: Saturation, x: float, exponent: float) -> Carried:
    """For a slip ratio S = (vg/vf)^exponent. The liquid moves at G u, and the vapor at G u S."""
    vf, vg = 1 / sat.liquid_density, 1 / sat.vapor_density
    s = (vg / vf) ** exponent
    s_p = s * exponent * (sat.dvg_dp / vg - sat.dvf_dp / vf)
    u = x * vg / s + (1 - x) * vf
    u_p = x * (sat.dvg_dp - vg * s_p / s) / s + (1 - x) * sat.dvf_dp
    u_x = vg / s - vf
    m, e = 1 + x * (s - 1), 1 + x * (s * s - 1)
    return Carried(
        u * m,
        u_p * m + u * x * s_p,
        u_x * m + u * (s - 1),
        0.5 * u * u * e,
        u * u_p * e + u * u * x * s * s_p,
        u * u_x * e + 0.5 * u * u * (s * s - 1),
    )


def _from_void(medium: Medium, place: Place, sat: Saturation, x: float) -> tuple[float, float]:
    """The momentum volume and the kinetic energy over G²."""
    alpha = void_fraction(medium, place, sat, x)
    ug, uf = x / (sat.vapor_density * alpha), (1 - x) / (sat.liquid_density * (1 - alpha))
    return x * ug + (1 - x) * uf, 0.5 * (x * ug * ug + (1 - x) * uf * uf)


def _by_differences(medium: Medium, place: Place, sat: Saturation, x: float) -> Carried:
    """For any void fraction. Near x = 1 the liquid's share of the area has few digits left."""
    near = clamped(x, 1e-9, 1 - 1e-5)
    dx, dp = max(1e-4 * min(near, 1 - near), 5e-10), 1e-5 * sat.pressure
    drier = _from_void(medium, place, sat, near + dx)
    wetter = _from_void(medium, place, sat, near - dx)
    above = _from_void(medium, place, saturation(medium.fluid, sat.pressure + dp), near)
    below = _from_void(medium, place, saturation(medium.fluid, sat.pressure - dp), near)
    v_x, k_x = (drier[0] - wetter[0]) / (2 * dx), (drier[1] - wetter[1]) / (2 * dx)
    return Carried(
        0.5 * (above[0] + below[0]) + v_x * (x - near),
        (above[0] - below[0]) / (2 * dp),
        v_x,
        0.5 * (above[1] + below[1]) + k_x * (x - near),
        (above[1] - below[1]) / (2 * dp),
        k_x,
    )


def carried_by_mixture(medium: Medium, place: Place, sat: Saturation, x: float) -> Carried:
    """What saturated liquid and vapor carry together."""
    if isnan(medium.closures.slip_exponent):
        return _by_differences(medium, place, sat, x)
    return _with_slip(sat, x, medium.closures.slip_exponent)


def bulk_at(medium: Medium, place: Place, phases: Phases, pressure: float, x: float) -> Bulk:
    """The fluid in equilibrium at a pressure and a quality."""
    sat = saturation(medium.fluid, pressure)
    if phases == Phases.MIXTURE:
        temperature = sat.temperature + x * (sat.dew_temperature - sat.temperature)
        volume = x / sat.vapor_density + (1 - x) / sat.liquid_density
        mixed = Phase(temperature, volume, nan, nan, nan, nan, nan)
        return Bulk(sat, mixed, x, carried_by_mixture(medium, place, sat, x), x, 0.0, 0.0, 0.0, 0.0)

    phase = vapor(medium.fluid, sat, x) if phases == Phases.VAPOR else liquid(medium.fluid, sat, x)
    v = phase.volume
    v_p = phase.dv_dp + phase.dv_dh * (sat.dhf_dp + x * sat.dhfg_dp)
    v_x = phase.dv_dh * sat.latent_heat
    carried = Carried(v, v_p, v_x, 0.5 * v * v, v * v_p, v * v_x)
    return Bulk(sat, phase, x, carried, x, 0.0, 0.0, 0.0, 0.0)


def total_enthalpy(bulk: Bulk, mass_flux: float) -> float:
    """The enthalpy and the kinetic energy together, in J/kg."""
    enthalpy = bulk.sat.liquid_enthalpy + bulk.quality * bulk.sat.latent_heat
    return enthalpy + mass_flux * mass_flux * bulk.carried.kinetic


def quality_for(medium: Medium, place: Place, pressure: float, total: float) -> float:
    """The quality at which the flow through a place has this total enthalpy, by Newton's method."""
    sat, g = saturation(medium.fluid, pressure), place.mass_flux
    x = quality_of(sat, total)
    for _ in range(60):
        bulk = bulk_at(medium, place, phases_at(x), pressure, x)
        slope = sat.latent_heat + g * g * bulk.carried.kinetic_x
        step = (total_enthalpy(bulk, g) - total) / slope
        x -= step
        if abs(step) < 1e-13:
            break
    return x
