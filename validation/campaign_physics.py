"""The speed of sound and the energy of a flow, worked out apart from the solver's balances."""

from math import inf, sqrt

import numpy as np
from CoolProp import CoolProp

from hemflow._case.problem import problem_of
from hemflow._fluids import lookup
from hemflow._fluids.coolants import COOLPROP_NAMES
from hemflow._physics.mixture import void_fraction
from hemflow._physics.records import plain_place


def coolprop_state(fluid):
    """CoolProp's equation of state, or None unless it has one for this as a pure fluid."""
    try:
        state = CoolProp.AbstractState("HEOS", COOLPROP_NAMES.get(fluid, fluid))
        return state if state.fluid_param_string("pure") == "true" else None
    except ValueError:
        return None


def saturated_by(state, pressure):
    """The densities of liquid and vapor, and then their enthalpies."""
    state.update(CoolProp.PQ_INPUTS, pressure, 0)
    phases = state.saturated_liquid_keyed_output, state.saturated_vapor_keyed_output
    return [phase(key) for key in (CoolProp.iDmass, CoolProp.iHmass) for phase in phases]


def _mixed(saturated, x, void):
    """The enthalpy, the momentum flux over G², and the kinetic energy over G²."""
    liquid_density, vapor_density, liquid_enthalpy, vapor_enthalpy = saturated
    vapor, liquid = x / (void * vapor_density), (1 - x) / ((1 - void) * liquid_density)
    enthalpy = x * vapor_enthalpy + (1 - x) * liquid_enthalpy
    return enthalpy, x * vapor + (1 - x) * liquid, (x * vapor**2 + (1 - x) * liquid**2) / 2


def least_critical_flux(line, mass_flux, pressure, x, state=None):
    """The least mass flux at which a small wave stands still in a mixture, with the model's slip.

    Such a wave changes neither P + G² v nor h + G² k. The properties are from CoolProp's `state`
    if there is one, and else from the tables; none of the tables' derivatives is used.
    """
    part = line.parts[line.channel.last_part]
    place = plain_place(part.duct, mass_flux, part.inclination)

    def at(pressure, x):
        sat = lookup.saturation(line.medium.fluid, pressure)
        enthalpies = sat.liquid_enthalpy, sat.liquid_enthalpy + sat.latent_heat
        tabulated = sat.liquid_density, sat.vapor_density, *enthalpies
        saturated = saturated_by(state, pressure) if state else tabulated
        return _mixed(saturated, x, void_fraction(line.medium, place, sat, x))

    dp, dx = 1e-5 * pressure, 1e-4 * min(x, 1 - x)
    h_p, v_p, k_p = np.subtract(at(pressure + dp, x), at(pressure - dp, x)) / (2 * dp)
    h_x, v_x, k_x = np.subtract(at(pressure, x + dx), at(pressure, x - dx)) / (2 * dx)
    # The greatest root of h_x y² + b y + c, where y = 1/G².
    b, c = k_x + v_p * h_x - v_x * h_p, v_p * k_x - v_x * k_p
    discriminant = b * b - 4 * h_x * c
    root = (sqrt(discriminant) - b) / (2 * h_x) if discriminant >= 0 else 0.0
    return 1 / sqrt(root) if root > 0 else inf


def is_mixture(x):
    """Whether both phases are there in amounts that differences can resolve."""
    return (x > 1e-8) & (x < 1 - 1e-4)


def _single_phase(state, point):
    state.specify_phase(CoolProp.iphase_liquid if point["quality"] < 0.5 else CoolProp.iphase_gas)
    try:
        state.update(CoolProp.PT_INPUTS, point["pressure"], point["fluid_temperature"])
        return state.hmass(), state.rhomass(), state.speed_sound()
    finally:
        state.unspecify_phase()


def points_of(profile):
    names = (
        "z",
        "pressure",
        "quality",
        "true_quality",
        "void_fraction",
        "fluid_temperature",
        "velocity",
    )
    columns = [profile[name].values.tolist() for name in names]
    return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]


def highest_mach(case, profile, state):
    """The mass flux over the critical one, at its highest where the fluid is in equilibrium."""
    line, highest = problem_of(case).line, 0.0
    for point in points_of(profile):
        pressure, x = point["pressure"], point["quality"]
        if is_mixture(x) and abs(point["true_quality"] - x) < 1e-9:
            sat = lookup.saturation(line.medium.fluid, pressure)
            densities = sat.liquid_density, sat.vapor_density, 0, 0
            flux = point["velocity"] / _mixed(densities, x, point["void_fraction"])[1]
            highest = max(highest, flux / least_critical_flux(line, flux, pressure, x, state))
        elif state and not 0 <= x <= 1 and point["true_quality"] in (0, 1):
            highest = max(highest, point["velocity"] / _single_phase(state, point)[2])
    return highest


def energy_error(case, profile, state):
    """What the line's energy balance misses by, over the latent heat and the heat added."""
    totals = []
    first, *_, last = points_of(profile)
    for point in (first, last):
        saturated, x, void = (
            saturated_by(state, point["pressure"]),
            point["quality"],
            point["void_fraction"],
        )
        enthalpy, kinetic = x * saturated[3] + (1 - x) * saturated[2], 0.5 * point["velocity"] ** 2
        if 0 < void < 1:
            _, momentum, energy = _mixed(saturated, point["true_quality"], void)
            kinetic = energy * (point["velocity"] / momentum) ** 2
        if not 0 <= x <= 1:
            enthalpy = _single_phase(state, point)[0]
        totals.append(enthalpy + kinetic)
    channel = case.channel
    length = channel.length + (channel.inlet_length or 0) + (channel.outlet_length or 0)
    added = profile.power.item() / profile.mass_flow.item()
    missed = (
        totals[1]
        - totals[0]
        + 9.80665 * length * np.sin(np.radians(channel.inclination or 0))
        - added
    )
    return abs(missed) / (saturated[3] - saturated[2] + abs(added))
