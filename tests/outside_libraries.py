"""Calls to `ht` and `fluids` at a `FlowState`, and a spread of states to make them at."""

import inspect
from math import pi

from CoolProp.CoolProp import PropsSI

from hemflow._correlations.state import FlowState


def outside(function, s, **more):
    """Call a function of `ht` or `fluids` with whichever of the state's values it takes."""
    known = {
        "m": s.mass_flux * pi * s.hydraulic_diameter**2 / 4,
        "x": s.quality,
        "D": s.hydraulic_diameter,
        "rhol": s.liquid_density,
        "rhog": s.vapor_density,
        "mul": s.liquid_viscosity,
        "mug": s.vapor_viscosity,
        "kl": s.liquid_conductivity,
        "kg": s.vapor_conductivity,
        "Cpl": s.liquid_heat_capacity,
        "Cpg": s.vapor_heat_capacity,
        "Hvap": s.latent_heat,
        "sigma": s.surface_tension,
        "MW": 1e3 * s.molar_mass,
        "P": s.pressure,
        "Psat": s.pressure,
        "Pc": s.pressure / s.reduced_pressure,
        "q": s.wall_flux,
    }
    taken = inspect.signature(function).parameters
    return function(**{name: known[name] for name in taken if name in known}, **more)


def saturated(fluid, pressure, **flow):
    """A state with CoolProp's properties."""

    def of(key, quality=0):
        return PropsSI(key, "P", pressure, "Q", quality, fluid)

    keys = {"density": "D", "viscosity": "V", "conductivity": "L", "heat_capacity": "C"}
    phases = {
        f"{phase}_{name}": of(key, quality)
        for quality, phase in enumerate(("liquid", "vapor"))
        for name, key in keys.items()
    }
    return FlowState(
        pressure=pressure,
        reduced_pressure=pressure / of("Pcrit"),
        saturation_temperature=of("T"),
        latent_heat=of("H", 1) - of("H"),
        surface_tension=of("I"),
        molar_mass=of("M"),
        **phases,
        **flow,
    )


WATER = saturated("Water", 1e5)
STATES = {
    "R134a": FlowState(),
    "R134a, laminar": FlowState(mass_flux=20.0, wall_flux=5e3),
    "R134a, fast and nearly dry": FlowState(mass_flux=6000.0, quality=0.95),
    "water, nearly liquid": WATER._replace(quality=0.002, wall_flux=2e6),
    "water, wide tube": WATER._replace(hydraulic_diameter=0.02, wall_flux=1e4),
}
