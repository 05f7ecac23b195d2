"""What a data sheet leaves out, estimated by corresponding states.

Fluids with the same ratio of vapor to liquid density have about the same reduced pressure,
compressibility factor and compressibility of the liquid. R134a is the pattern.
"""

import functools

import numpy as np

from hemflow._fluids.lookup import Saturation
from hemflow._fluids.named import get_fluid
from hemflow._fluids.sheet_checks import Rows
from hemflow._fluids.tabulate import Array

# Under this ratio of vapor to liquid density, a vapor is close to an ideal gas.
THIN = 0.03

_PATTERN = "R134a"


@functools.cache
def _pattern() -> Saturation:
    """The pattern's saturated states over its whole range, with an array in each field."""
    fluid = get_fluid(_PATTERN)
    states = [fluid._saturation(p) for p in np.geomspace(*fluid.pressure_range, 400)]
    return Saturation(*np.array(states).T)


def _like_pattern(density_ratio: Array, values: Array | float) -> Array:
    """The pattern's values where it has these ratios of vapor to liquid density."""
    ratios = _pattern().vapor_density / _pattern().liquid_density
    return np.interp(np.log(density_ratio), np.log(ratios), np.asarray(values))


def isobaric_expansion_factor(density_ratio: Array) -> Array:
    """A liquid's expansion at constant pressure, over its expansion along saturation.

    A sheet shows only the second, which the rising pressure holds back. They are the same far
    from the critical point, and differ more than twofold near it.
    """
    sat = _pattern()
    vf = 1 / sat.liquid_density
    dt_dp = sat.temperature * (1 / sat.vapor_density - vf) / sat.latent_heat
    # From dh = cp dT + v (1 - βT) dP. For a thin vapor that last term is lost in rounding.
    isobaric = 1 - (sat.dhf_dp - sat.liquid_heat_capacity * dt_dp) / vf
    factors = isobaric / (sat.temperature * sat.dvf_dp / (vf * dt_dp))
    thin = sat.vapor_density * vf < THIN / 10
    return _like_pattern(density_ratio, np.where(thin, 1.0, factors))


def constants_of(rows: Rows, notes: list[str]) -> tuple[float, float]:
    """The critical pressure and molar mass: given and checked, or else estimated and noted."""
    fluid, sat, ratio = get_fluid(_PATTERN), _pattern(), rows.density_ratio
    p, t = rows["dew_pressure"], rows["dew_temperature"]
    pressures = fluid.critical_pressure * p / ratio
    pressures /= _like_pattern(ratio, sat.pressure * sat.liquid_density / sat.vapor_density)
    masses = fluid.molar_mass * rows["vapor_density"] * t / p
    masses /= _like_pattern(ratio, sat.vapor_density * sat.temperature / sat.pressure)
    estimates = {"critical_pressure": float(pressures[-1]), "molar_mass": float(masses[0])}
    for (key, estimate), unit in zip(estimates.items(), ("Pa", "kg/mol"), strict=True):
        if key not in rows.constants:
            notes.append(
                f"The {key.replace('_', ' ')}, {estimate:.3g} {unit}, is an estimate from the "
                f"sheet's densities; a column or title line {key} replaces it."
            )
        elif not 0.5 < rows.constants[key] / estimate < 2:
            raise rows.fault(
                f"{key} is given as {rows.constants[key]:.4g} {unit}, but the densities imply "
                f"about {estimate:.2g} {unit}. Check its value and unit."
            )
    # The Clapeyron relation is blind to a constant added to every pressure. The gas law is not.
    # The thinnest rows will do if there are several, and they owe least to the pattern.
    thin = ratio < (THIN / 3 if np.sum(ratio < THIN / 3) >= 3 else THIN)
    if thin.any():
        rows.agree(
            np.where(thin, masses / rows.constants.get("molar_mass", masses[thin][-1]), 1.0),
            "the vapor is {} times as dense as the gas law implies",
            "Look for gauge pressures (they must be absolute), and check vapor_density and "
            "any molar_mass.",
        )
    critical, mass = (estimates | rows.constants).values()
    if critical <= p[-1]:
        raise rows.fault("the pressure is above critical_pressure. Check both.", len(p) - 1)
    return critical, mass
