"""Lines, changing areas and cooled walls, against closed forms and an independent solver.

python validation/lines.py
"""

from collections.abc import Iterator
from math import exp, pi, sqrt
from typing import Any

from common import Check, Findings, main
from CoolProp.CoolProp import PropsSI
from fluids.friction import Colebrook

import hemflow as hf

WATER = {"inlet_pressure": 20e5, "inlet_temperature": 300.0}
DENSITY, VISCOSITY, HEAT_CAPACITY = (PropsSI(it, "P", 20e5, "T", 300, "Water") for it in "DVC")
FRICTIONLESS = {"name": "homogeneous", "friction_scale": 0}


def tube(diameter: float, length: float, **more: Any) -> dict[str, Any]:
    """Sizes are in millimetres."""
    return {"shape": "circular", "diameter": 1e-3 * diameter, "length": 1e-3 * length, **more}


def contour(*points: tuple[float, float]) -> dict[str, Any]:
    return {"contour": [[1e-3 * z, 1e-3 * diameter] for z, diameter in points]}


NITROGEN_NOZZLE = contour((0, 22.522), (79.65, 3.555), (91, 3.555), (311, 32.626))
# The fluid, its state at rest, the duct, its entrance loss, and the critical flux in equilibrium
# and delayed. They are from a solver that shares no code with hemflow, on CoolProp 8.1.0.
REFERENCE = {
    "a short tube": ("Water", 120e5, 578.95, tube(20, 400), 0, 58_969, 62_790),
    "a restrictor": ("R134a", 10e5, 308.15, tube(1, 50), 0.5, 10_511, 12_711),
    "a capillary": ("R134a", 12e5, 313.15, tube(0.8, 3000), 0.5, 2772, 2776),
    "a rough capillary": ("R134a", 12e5, 313.15, tube(0.8, 3000, roughness=2e-6), 0.5, 2567, 2569),
    "a nozzle": ("Nitrogen", 20e5, 110.0, NITROGEN_NOZZLE, 0, 26_205, 32_387),
    "a long diffuser": (
        "Water",
        20e5,
        483.15,
        contour((0, 40), (50, 10), (550, 20)),
        0,
        12_559,
        28_214,
    ),
}


def reference_checks() -> Iterator[Check]:
    for name, (fluid, pressure, temperature, channel, loss, *fluxes) in REFERENCE.items():
        for flashing, expected in zip(("equilibrium", "delayed"), fluxes, strict=True):
            case = hf.Case(
                fluid=fluid,
                model={"name": "homogeneous", "flashing": flashing},
                channel=channel,
                plenums={"area_ratio": 0, "inlet_loss": loss} if loss else None,
                flow={
                    "inlet_pressure": pressure,
                    "inlet_temperature": temperature,
                    "inlet_at_rest": True,
                },
            )
            found = hf.critical_flow(case).mass_flux.item()
            yield Check(f"critical flux of {fluid} in {name}, {flashing}", expected, found, 0.015)


def liquid_checks() -> Iterator[Check]:
    flow, head = {"mass_flux": 10_000, **WATER}, 10_000**2 / (2 * DENSITY)
    taper = hf.Case(
        fluid="Water", model=FRICTIONLESS, channel=tube(4, 30, exit_diameter=2e-3), flow=flow
    )
    yield Check(
        "Bernoulli: drop in a taper, Pa", head * 15 / 16, hf.solve(taper).pressure_drop.item(), 1e-3
    )

    upstream, downstream = [tube(4, 30, name="wide", loss=3)], [tube(3, 30, name="after")]
    steps = taper.replace({"channel": tube(2, 30), "upstream": upstream, "downstream": downstream})
    heads = 3 / 16 + 15 / 16 + 2 * 4 / 9 * (4 / 9 - 1)
    found = hf.solve(steps).pressure_drop.item()
    yield Check("a fitting, a narrowing and Borda-Carnot: drop, Pa", heads * head, found, 1e-3)

    for roughness in (0.0, 2e-5):
        pipe = taper.replace(
            {"model": "homogeneous", "channel": tube(20, 2000, roughness=roughness)}
        )
        expected = Colebrook(200 / VISCOSITY, roughness / 0.02) * 100 * head
        what = f"Colebrook: drop at a roughness of {1e6 * roughness:g} µm, Pa"
        yield Check(what, expected, hf.solve(pipe).pressure_drop.item(), 0.015)


def gas_checks() -> Iterator[Check]:
    """Argon near its Boyle point is all but ideal."""
    gamma, gas, pressure, temperature = 5 / 3, 8.314462618 / 0.039948, 2e5, 480.0
    flow = {"inlet_pressure": pressure, "inlet_temperature": temperature, "inlet_at_rest": True}
    nozzle = contour((0, 10), (20, 3), (60, 6))
    result = hf.critical_flow(hf.Case(fluid="Argon", model=FRICTIONLESS, channel=nozzle, flow=flow))
    cooling = 2 / (gamma + 1)
    flux = pressure * sqrt(gamma / (gas * temperature)) * cooling ** ((gamma + 1) / (2 * gamma - 2))
    yield Check("ideal gas: critical flux of a nozzle, kg/m²s", flux, result.mass_flux.item(), 1e-3)
    throat = result.pressure.interp(z=0.02).item()
    yield Check(
        "ideal gas: pressure at its throat, Pa",
        pressure * cooling ** (gamma / (gamma - 1)),
        throat,
        3e-3,
    )


def cooling_checks() -> Iterator[Check]:
    """A huge coefficient inside leaves the outer conductance alone to set the rate."""
    flow, conductance = 1e-3, 2.0
    case = hf.Case(
        fluid="Water",
        model={"name": "homogeneous", "htc_scale": 1e4, "friction_scale": 0},
        channel=tube(4, 3000),
        flow={"mass_flow": flow, **WATER},
        heat={"ambient_temperature": 298.0, "conductance": conductance},
    )
    result, left = hf.solve(case), exp(-conductance * 3 / (flow * HEAT_CAPACITY))
    yield Check(
        "exponential cooling: excess at the exit, K",
        2 * left,
        result.fluid_temperature[-1].item() - 298,
        1e-3,
    )
    yield Check(
        "exponential cooling: heat, W",
        -2 * (1 - left) * flow * HEAT_CAPACITY,
        result.power.item(),
        1e-3,
    )

    # Far down a tube with a wall at one temperature, the excess falls with Nu = 3.657.
    held = case.replace(
        {"model": "homogeneous", "heat": {"wall_temperature": 299.8}, "flow.mass_flow": 2e-4}
    )
    excess = hf.solve(held).fluid_temperature.interp(z=[0.3, 0.45], method="cubic").values - 299.8
    rate = 3.657 * PropsSI("L", "P", 20e5, "T", 300, "Water") * pi / (2e-4 * HEAT_CAPACITY)
    yield Check(
        "Graetz: fall of the excess over 150 mm", exp(-0.15 * rate), excess[1] / excess[0], 0.03
    )


def cut_checks() -> Iterator[Check]:
    """Boiling from liquid to nearly dry, upward, in one piece and in three."""
    for model in ("separated", "homogeneous"):
        whole = hf.Case(
            fluid="R134a",
            model=model,
            channel=tube(1, 300, inclination=60),
            flow={"mass_flux": 500, "inlet_pressure": 7e5, "inlet_subcooling": 15},
            heat={"wall_flux": 5e4},
        )
        first, last = (tube(1, length, inclination=60, wall_flux=5e4) for length in (20, 100))
        parts = {"upstream": [first | {"name": "first"}], "downstream": [last | {"name": "last"}]}
        one, three = hf.solve(whole), hf.solve(whole.replace({"channel.length": 0.18, **parts}))
        for name, unit in (("pressure_drop", "Pa"), ("max_wall_temperature", "K")):
            what = f"`{model}` cut into three parts: {name.replace('_', ' ')}, {unit}"
            yield Check(what, one[name].item(), three[name].item(), 1e-5)


def findings() -> Findings:
    groups = liquid_checks, gas_checks, cooling_checks, cut_checks, reference_checks
    return Findings(
        "Lines, nozzles and cooled walls",
        "Closed forms, and then the critical flows of a second solver of the same equations.",
        checks=[check for group in groups for check in group()],
    )


if __name__ == "__main__":
    main(findings)
