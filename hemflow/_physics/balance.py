"""The balances of momentum and energy, solved for dP/dz and dx/dz.

dP/dz + G d(G vm)/dz = −F − ρ g sin θ
d/dz [h + kinetic energy] = q′/(G A) − g sin θ
"""

from math import sqrt

from hemflow._case.records import Medium
from hemflow._fluids.lookup import Saturation
from hemflow._physics import closures
from hemflow._physics.mixture import carried_by_mixture
from hemflow._physics.records import Bulk, Carried, Phases, Place, Rates


def heating(place: Place, wall_flux: float) -> float:
    """q′/(G A): the enthalpy that the wall adds in each metre."""
    return wall_flux * place.duct.heated_perimeter / (place.mass_flux * place.duct.area)


def solve_balances(
    medium: Medium,
    sat: Saturation,
    carried: Carried,
    phases: Phases,
    mass_flux: float,
    x: float,
    force: float,
    source: float,
) -> Rates:
    """Solve a P′ + b x′ = −force and c P′ + d x′ = source by Cramer's rule."""
    g2, hfg = mass_flux * mass_flux, sat.latent_heat
    enthalpy_p = sat.dhf_dp + x * sat.dhfg_dp
    a, b = 1 + g2 * carried.volume_p, g2 * carried.volume_x
    c, d = enthalpy_p + g2 * carried.kinetic_p, hfg + g2 * carried.kinetic_x
    scale = 1 / hfg
    if phases == Phases.MIXTURE and d > 0:
        chosen = medium.closures
        scale = 1 / closures.mach(chosen.mach, hfg, d, chosen.slip_exponent != 0)
    # The determinant a d − b c is a parabola in G². Its last term is 0 without slip, and at a low
    # pressure the rounding of that term would swamp the others.
    linear = hfg * carried.volume_p + carried.kinetic_x - carried.volume_x * enthalpy_p
    square = carried.volume_p * carried.kinetic_x - carried.volume_x * carried.kinetic_p
    if abs(square) < 1e-12 * abs(carried.volume_p * carried.kinetic_x):
        square = 0.0
    subsonic = (hfg + g2 * (linear + g2 * square)) * scale

    # With slip it is positive again past its second root. Only flow below the first root is
    # subsonic, so the parabola is held at its lowest value.
    if square > 0 and 2 * g2 * square > -linear:
        lowest = (hfg - min(linear, 0.0) ** 2 / (4 * square)) * scale
        if lowest < subsonic:
            # The gradients stay as they are, but for the last hair, in which they reach a choke.
            scale *= min(max(lowest, 1e-4) / subsonic, 1.0) if subsonic > 0 else 1.0
            subsonic = lowest
    return Rates(subsonic, (d * force + b * source) * scale, (a * source + c * force) * scale)


def mach(subsonic: float) -> float:
    """M, from 1 − M²."""
    return sqrt(max(1 - subsonic, 0.0))


def flashing_margin(medium: Medium, place: Place, bulk: Bulk) -> float:
    """How far a liquid is from choking where it flashes.

    The speed of sound drops abruptly at saturation. A liquid that is faster than that lower speed
    is only as safe as its pressure is above its vapor pressure.
    """
    sat = bulk.sat
    carried = carried_by_mixture(medium, place, sat, 0.0)
    flashed = solve_balances(medium, sat, carried, Phases.MIXTURE, place.mass_flux, 0.0, 0.0, 0.0)
    above_vapor_pressure = -bulk.quality * sat.latent_heat / (sat.dhf_dp * sat.pressure)
    return max(1 - mach(flashed.subsonic), above_vapor_pressure)
