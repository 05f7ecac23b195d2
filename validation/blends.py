"""How far hemflow's blends are from CoolProp's flashes, and its estimates from fitted transport.

python validation/blends.py [BLEND ...]
"""

import sys
import warnings

import CoolProp.CoolProp as cp
import numpy as np
from scipy.optimize import brentq

import hemflow as hf
from hemflow._fluids import OVERRIDES

BLENDS = ("R513A", "R454B", "R448A", "R455A", "R470A")

# The blends for which CoolProp has transport and surface tension of their own.
FITTED = {
    "R404A": {"R143a": 0.52, "R125": 0.44, "R134a": 0.04},
    "R407C": {"R134a": 0.52, "R125": 0.25, "R32": 0.23},
    "R410A": {"R32": 0.5, "R125": 0.5},
    "R507A": {"R125": 0.5, "R143a": 0.5},
}


def flash(name: str, pressure: float, key: cp.parameters, value: float) -> cp.AbstractState:
    """The boiling blend in true equilibrium, where each phase has its own composition."""
    state = cp.AbstractState("HEOS", f"{name}.mix")

    def miss(vapor_fraction: float) -> float:
        state.update(cp.PQ_INPUTS, pressure, vapor_fraction)
        return state.keyed_output(key) - value

    miss(brentq(miss, 0, 1, xtol=1e-12))
    return state


def state_at(name: str, pressure: float, quality: float) -> cp.AbstractState:
    """The same, at a quality that is the share of the enthalpy from bubble to dew point."""
    ends = [cp.PropsSI("H", "P", pressure, "Q", side, f"{name}.mix") for side in (0, 1)]
    return flash(name, pressure, cp.iHmass, ends[0] + quality * (ends[1] - ends[0]))


def sonic_flux(name: str, pressure: float, entropy: float) -> float:
    """ρ c, from the slope of an isentrope."""
    below, above = (
        1 / flash(name, pressure * (1 + step), cp.iSmass, entropy).rhomass()
        for step in (-1e-3, 1e-3)
    )
    return (2e-3 * pressure / (below - above)) ** 0.5


def glide_errors(name: str, pressure: float, quality: float) -> tuple[float, float]:
    """The error of the march's temperature in K, and the relative one of its Mach number."""
    case = hf.Case(
        fluid=name,
        model="homogeneous",
        channel={"shape": "circular", "diameter": 2e-3, "length": 0.01},
        flow={"mass_flux": 300, "inlet_pressure": pressure, "inlet_quality": quality},
    )
    inlet, true = hf.solve(case).isel(z=0), state_at(name, pressure, quality)
    mach = 300 / sonic_flux(name, pressure, true.smass())
    return float(inlet.fluid_temperature) - true.T(), float(inlet.mach) / mach - 1


def transport_errors(name: str, pressures: list[float]) -> dict[str, float]:
    """The largest relative gap of each estimate from CoolProp's fit for the blend itself."""
    ours = hf.fluid({"components": FITTED[name]}).saturation(pressures)
    outputs = zip(OVERRIDES, "VVLLI", (0, 1, 0, 1, 0), strict=True)
    return {
        key: np.abs(getattr(ours, key) / cp.PropsSI(out, "P", pressures, "Q", side, name) - 1).max()
        for key, out, side in outputs
    }


def main() -> None:
    warnings.simplefilter("ignore", hf.RangeWarning)
    print("At 2 and 8 bar and qualities of 0.02 to 0.9: glide at 8 bar, and largest errors")
    for name in sys.argv[1:] or BLENDS:
        errors = [glide_errors(name, p, x) for p in (2e5, 8e5) for x in (0.02, 0.1, 0.3, 0.6, 0.9)]
        temperature, mach = np.abs(errors).max(axis=0)
        state = hf.fluid(name).saturation(8e5)
        glide = state.dew_temperature - state.temperature
        print(f"{name}  {glide:5.1f} K   temperature {temperature:.2f} K   Mach {mach:.2%}")
    print("From 1 to 25 bar: largest gaps of the estimates")
    for name in FITTED:
        gaps = transport_errors(name, [1e5, 2e5, 4e5, 8e5, 16e5, 25e5])
        print(name, *(f" {key} {gap:.0%}" for key, gap in gaps.items()))


if __name__ == "__main__":
    main()
