"""That the code solves its equations: closed forms and conservation, with CoolProp's properties."""

from collections.abc import Iterator
from math import log, sqrt
from typing import Any

import numpy as np
import xarray as xr
from common import Check, Findings, main
from CoolProp.CoolProp import PropsSI
from fluids.friction import Churchill_1977

import hemflow as hf

GRAVITY = 9.80665
CONSTANT_F = {"name": "homogeneous", "friction": 0.004}


def tube(fluid: Any, model: Any, diameter: float, length: float, **flow: float) -> hf.Case:
    channel = {"shape": "circular", "diameter": diameter, "length": length}
    return hf.Case(fluid=fluid, model=model, channel=channel, flow=flow)


def saturated(name: str, fluid: str, pressure: Any, quality: float) -> Any:
    return PropsSI(name, "P", pressure, "Q", quality, fluid)


def liquid_checks() -> Iterator[Check]:
    g, d, length = 200.0, 1e-3, 0.5
    case = tube(
        "Water", "homogeneous", d, length, mass_flux=g, inlet_pressure=3e5, inlet_temperature=300
    )
    density, viscosity = (PropsSI(name, "P", 3e5, "T", 300, "Water") for name in "DV")
    poiseuille = 32 * viscosity * length * g / (density * d * d)
    yield Check("Poiseuille: drop, Pa", poiseuille, float(hf.solve(case).pressure_drop), 1e-4)
    upward = hf.solve(case.replace({"channel.inclination": 90}))
    yield Check(
        "liquid column: drop, Pa", density * GRAVITY * length, float(upward.dp_gravity), 1e-4
    )


def constant_property_checks() -> Iterator[Check]:
    """A drop of 1e-4 of the pressure leaves the properties as they are."""
    g, d, length, pressure, q = 100.0, 2e-3, 0.2, 50e5, 2e5
    case = tube(
        "Water", CONSTANT_F, d, length, mass_flux=g, inlet_pressure=pressure, inlet_quality=0.1
    )
    result = hf.solve(case.replace({"heat.wall_flux": q}))
    vf, vg = (1 / saturated("D", "Water", pressure, x) for x in (0, 1))
    hf_, hg = (saturated("H", "Water", pressure, x) for x in (0, 1))
    rise = 4 * q * length / (g * d * (hg - hf_))
    friction = 2 * 0.004 * g * g * length / d * (vf + (0.1 + rise / 2) * (vg - vf))
    acceleration = g * g * (vg - vf) * rise
    yield Check("constant properties: friction, Pa", friction, float(result.dp_friction), 3e-4)
    yield Check(
        "constant properties: acceleration, Pa", acceleration, float(result.dp_acceleration), 3e-4
    )


def fanno_checks() -> Iterator[Check]:
    """Argon near its Boyle point is all but ideal. A constant viscosity fixes its f."""
    gamma, mach, pressure, temperature, d, viscosity = 5 / 3, 0.4, 2.2e5, 480.0, 0.02, 3e-5
    gas = 8.314462618 / 0.039948
    g = pressure * mach * sqrt(gamma / (gas * temperature))
    fluid = {"name": "Argon", "vapor_viscosity": viscosity}
    case = tube(
        fluid,
        "homogeneous",
        d,
        8.0,
        mass_flux=g,
        inlet_pressure=pressure,
        inlet_temperature=temperature,
    )
    result = hf.solve(case)
    f = Churchill_1977(g * d / viscosity, 0) / 4
    cooling = (gamma + 1) / (2 + (gamma - 1) * mach**2)
    fanno = (1 - mach**2) / (gamma * mach**2) + (gamma + 1) / (2 * gamma) * log(mach**2 * cooling)
    yield Check("Fanno: length to the choke, m", fanno * d / (4 * f), float(result.z_choke), 1e-3)
    sonic = pressure * mach / sqrt(cooling)
    yield Check("Fanno: sonic pressure, Pa", sonic, float(result.pressure[-1]), 1e-3)


def sound_checks() -> Iterator[Check]:
    for fluid, pressure, x in (("Water", 2e5, 0.05), ("Nitrogen", 3.7e5, 0.2), ("CO2", 65e5, 0.4)):
        case = tube(
            fluid, CONSTANT_F, 1e-3, 0.01, mass_flux=500, inlet_pressure=pressure, inlet_quality=x
        )
        inlet = hf.solve(case).isel(z=0)
        entropy, step = saturated("S", fluid, pressure, x), 1e-4 * pressure
        low, high = (PropsSI("D", "P", pressure + it, "S", entropy, fluid) for it in (-step, step))
        mach = 500 / saturated("D", fluid, pressure, x) / sqrt(2 * step / (high - low))
        yield Check(f"Mach number: two-phase {fluid}", mach, float(inlet.mach), 1e-4)
    for phase, temperature in (("liquid", 280.0), ("vapor", 330.0)):
        case = tube(
            "R134a",
            CONSTANT_F,
            1e-3,
            0.01,
            mass_flux=500,
            inlet_pressure=7e5,
            inlet_temperature=temperature,
        )
        density, sound = (PropsSI(name, "P", 7e5, "T", temperature, "R134a") for name in "DA")
        yield Check(
            f"Mach number: R134a {phase}",
            500 / density / sound,
            float(hf.solve(case).mach[0]),
            1e-4,
        )


def total_enthalpy(result: xr.Dataset, fluid: str, sine: float) -> np.ndarray:
    """Enthalpy, the kinetic energy of each phase, and height."""
    pressure, x, void = (result[name].values for name in ("pressure", "quality", "void_fraction"))
    liquid, vapor = (saturated("H", fluid, pressure, end) for end in (0, 1))
    kinetic = result.velocity.values**2 / 2
    both = (void > 1e-9) & (void < 1 - 1e-9)
    share, area, flux = result.true_quality.values[both], void[both], float(result.mass_flux)
    ug = flux * share / (saturated("D", fluid, pressure[both], 1) * area)
    uf = flux * (1 - share) / (saturated("D", fluid, pressure[both], 0) * (1 - area))
    kinetic[both] = (share * ug**2 + (1 - share) * uf**2) / 2
    return liquid + x * (vapor - liquid) + kinetic + GRAVITY * sine * result.z.values


def conservation_checks() -> Iterator[Check]:
    """From liquid to vapor in upward flow, at the point that is farthest off."""
    g, d, length, q = 700.0, 1e-3, 0.3, 1.35e5
    for name, model in (
        ("no slip", "homogeneous"),
        ("Zivi's slip", "separated"),
        ("Smith's slip", {"name": "separated", "void": "smith"}),
    ):
        case = tube("R134a", model, d, length, mass_flux=g, inlet_pressure=7e5, inlet_subcooling=15)
        result = hf.solve(case.replace({"heat.wall_flux": q, "channel.inclination": 90}))
        total = total_enthalpy(result, "R134a", 1.0)
        expected = total[0] + 4 * q * result.z.values / (g * d)
        worst = np.abs(total / expected - 1).argmax()
        yield Check(f"total enthalpy, {name}: J/kg", expected[worst], total[worst], 1e-6)
        momentum = g * float(result.velocity[-1] - result.velocity[0])
        yield Check(
            f"momentum, {name}: acceleration, Pa", momentum, float(result.dp_acceleration), 1e-4
        )


def findings() -> Findings:
    groups = (
        liquid_checks,
        constant_property_checks,
        fanno_checks,
        sound_checks,
        conservation_checks,
    )
    return Findings(
        "Closed forms and conservation",
        "The expected values take their properties straight from CoolProp. A Mach number is held "
        "against the velocity over the isentropic speed of sound, and the conservation checks run "
        "from liquid to vapor in upward flow.",
        [check for group in groups for check in group()],
    )


if __name__ == "__main__":
    main(findings)
