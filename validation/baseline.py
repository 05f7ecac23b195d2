"""The scripts that hemflow is timed against, as an engineer would write them.

`pressure_drop` solves the same balances as `kim-mudawar-2017` in a round tube, and `plate_drop` a
plainer form of `separated` for examples/cold-plate.toml. Each gives the pressure drop alone. They
share no code with hemflow, so they are a check on it too.
"""

from collections.abc import Callable
from math import exp, sqrt

import CoolProp.CoolProp as cp
from scipy.integrate import solve_ivp
from scipy.optimize import newton

FLUID, DIAMETER, LENGTH, WALL_FLUX, PRESSURE, QUALITY = "R134a", 0.4e-3, 0.01, 3e5, 3e5, 0.05

# Density, enthalpy, their slopes along saturation and viscosity, of the liquid and then of the
# vapor; and the surface tension.
Properties = Callable[[float], list[float]]

_OUTPUTS = ("D", "H", "d(Dmass)/d(P)|sigma", "d(Hmass)/d(P)|sigma", "V")
_STATE = cp.AbstractState("HEOS", FLUID)


def by_props_si(p: float) -> list[float]:
    phases = [cp.PropsSI(name, "P", p, "Q", x, FLUID) for x in (0, 1) for name in _OUTPUTS]
    return [*phases, cp.PropsSI("I", "P", p, "Q", 0, FLUID)]


def by_abstract_state(p: float, s: cp.AbstractState = _STATE) -> list[float]:
    values = []
    for x in (0, 1):
        s.update(cp.PQ_INPUTS, p, x)
        values += [
            s.rhomass(),
            s.hmass(),
            s.first_saturation_deriv(cp.iDmass, cp.iP),
            s.first_saturation_deriv(cp.iHmass, cp.iP),
            s.viscosity(),
        ]
    # CoolProp has no surface tension for the plate's coolant, so it is a constant, for 40 °C.
    return [*values, s.surface_tension() if s is _STATE else 0.0125]


def _fanning(re: float, laminar: float) -> float:
    return laminar / re if re < 2000 else 0.079 * re**-0.25 if re < 20_000 else 0.046 * re**-0.2


def _friction(
    g: float, x: float, properties: list[float], d: float, laminar: float, flux: float
) -> float:
    """Kim and Mudawar's gradient. `laminar` is f Re, and `flux` is on the whole perimeter."""
    rf, hf, _, _, mf, rg, hg, _, _, mg, sigma = properties
    re, re_f, re_g = g * d / mf, g * (1 - x) * d / mf, g * x * d / mg
    su, we, bo = rg * sigma * d / mg**2, g * g * d / (rf * sigma), flux / (g * (hg - hf))
    if re_f >= 2000:
        a, b, c, e = (0.39, 0.03, 0.10, 0.35) if re_g >= 2000 else (8.7e-4, 0.17, 0.5, 0.14)
        boiling = 60 * we**0.32 * bo**0.78
    else:
        a, b, c, e = (0.0015, 0.59, 0.19, 0.36) if re_g >= 2000 else (3.5e-5, 0.44, 0.5, 0.48)
        boiling = 530 * we**0.52 * bo**1.09
    chisholm = a * re**b * su**c * (rf / rg) ** e * (1 + boiling)
    liquid = 2 * _fanning(re_f, laminar) * (g * (1 - x)) ** 2 / (rf * d)
    martinelli = sqrt(liquid / (2 * _fanning(re_g, laminar) * (g * x) ** 2 / (rg * d)))
    return liquid * (1 + chisholm / martinelli + 1 / martinelli**2)


def _carried(g: float, x: complex, rf: complex, rg: complex) -> tuple[complex, complex]:
    """The momentum flux and the kinetic energy, with Zivi's void fraction."""
    void = 1 / (1 + (1 - x) / x * (rg / rf) ** (2 / 3))
    ug, uf = g * x / (rg * void), g * (1 - x) / (rf * (1 - void))
    return g * (x * ug + (1 - x) * uf), (x * ug**2 + (1 - x) * uf**2) / 2


def pressure_drop(g: float, source: Properties, rtol: float = 1e-7) -> float:
    def slopes(z: float, y: list[float]) -> tuple[float, float]:
        p, x = float(y[0]), float(y[1])
        properties = source(p)
        rf, hf, drf, dhf, _, rg, hg, drg, dhg, _, _ = properties
        # A complex step gives derivatives with no noise for the error control to chase.
        m_x, k_x = _carried(g, x + 1e-20j, rf, rg)
        m_p, k_p = _carried(g, x, rf + 1e-20j * drf, rg + 1e-20j * drg)
        a, b = 1 + 1e20 * m_p.imag, 1e20 * m_x.imag
        c, d = (1 - x) * dhf + x * dhg + 1e20 * k_p.imag, hg - hf + 1e20 * k_x.imag
        force = -_friction(g, x, properties, DIAMETER, 16, WALL_FLUX)
        heat = 4 * WALL_FLUX / (g * DIAMETER)
        return (force * d - b * heat) / (a * d - b * c), (a * heat - c * force) / (a * d - b * c)

    solution = solve_ivp(slopes, (0, LENGTH), [PRESSURE, QUALITY], rtol=rtol, atol=1e-2 * rtol)
    return float(PRESSURE - solution.y[0, -1])


def plate_drop(properties: Properties, liquid: cp.AbstractState, power: float = 1000.0) -> float:
    """The cold plate's drop, from its outlet pressure, with Levy's subcooled void.

    It leaves out the kinetic energy and the liquid's entrance length. `liquid` is the coolant.
    """
    width, height, length, count, outlet = 0.4e-3, 3e-3, 0.035, 57, 2.2e5
    d, aspect, ratio = 2 * width * height / (width + height), width / height, count * width / 0.04
    series = (1, -1.3553, 1.9467, -1.7012, 0.9564, -0.2537)
    laminar = 24 * sum(factor * aspect**n for n, factor in enumerate(series))
    liquid.update(cp.PT_INPUTS, outlet, 309.15)
    density, enthalpy, flow = liquid.rhomass(), liquid.hmass(), 0.8 / 60e3 * liquid.rhomass()
    g, heat = flow / (count * width * height), power / (count * length)
    subcooling = 0.0022 * heat / (width + 2 * height) * d / liquid.conductivity()
    lead = liquid.cpmass() * subcooling  # Saha and Zuber's, as an enthalpy
    start = min(-lead, -1.0)

    def flow_at(z: float, impulse: float) -> tuple[float, float, float]:
        """The pressure, momentum flux and friction where their sum P + G² vm is known."""
        p = impulse
        for _ in range(3):
            values = properties(p)
            rf, hf, _, _, _, rg, hg, *_ = values
            first = max(start, enthalpy - hf) if enthalpy < hf else -1.0
            above = enthalpy + power / flow * z / length - hf
            x = max((above - first * exp(above / first - 1)) / (hg - hf), 1e-12)
            momentum = _carried(g, x, rf, rg)[0].real
            p = impulse - momentum
        return p, momentum, _friction(g, x, values, d, laminar, heat / (2 * (width + height)))

    def miss(inlet: float) -> float:
        contraction = 1 - (1 - ratio) / (2.08 * (1 - ratio) + 0.5371)
        entry = inlet - (1 - ratio**2 + (1 / contraction - 1) ** 2) * g * g / (2 * density)
        impulse = solve_ivp(
            lambda z, y: [-flow_at(z, y[0])[2]], (0, length), [entry + g * g / density], rtol=1e-7
        ).y[0, -1]
        p, momentum, _ = flow_at(length, impulse)
        return p + ratio * (1 - ratio) * momentum - outlet

    return float(newton(miss, outlet, x1=1.02 * outlet, tol=0.01)) - outlet
