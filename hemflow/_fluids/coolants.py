"""Figures for the coolants that CoolProp lacks or leaves incomplete. T is in K, the rest in SI."""

import math
from collections.abc import Callable
from typing import NamedTuple


class Fit(NamedTuple):
    """A property as a function of temperature alone, and the range that it was fitted over."""

    formula: Callable[[float], float]
    span: tuple[float, float] | None = None
    estimate: bool = False


class Scaling(NamedTuple):
    """Corresponding states: another fluid's equation of state, stretched to fit this one."""

    donor: str
    molar_mass: float
    critical_pressure: float  # the published one, not that of the stretched equation
    temperature: float  # T over the donor's
    density: float  # molar density over the donor's
    enthalpy: tuple[float, float]  # a and b of the a T + b T² that is added to h


class Coolant(NamedTuple):
    """What hemflow adds to CoolProp for one fluid."""

    fits: dict[str, Fit]
    notes: tuple[str, ...]
    scaling: Scaling | None = None


def _polynomial(span: tuple[float, float], a: float, b: float, c: float = 0.0) -> Fit:
    """a + b T + c T², continued outside its span as a power of T, which cannot turn negative."""

    def formula(temperature: float) -> float:
        t = min(max(temperature, span[0]), span[1])
        value = a + t * (b + t * c)
        return value * (temperature / t) ** (t * (b + 2 * c * t) / value)

    return Fit(formula, span)


def _viscosity(span: tuple[float, float], a: float, b: float, c: float, d: float) -> Fit:
    """ln μ = a + b/T + c T + d T², continued outside its span as Andrade's line in 1/T."""

    def formula(temperature: float) -> float:
        t = min(max(temperature, span[0]), span[1])
        slope = b - t * t * (c + 2 * d * t)
        return math.exp(a + b / t + t * (c + d * t) + slope * (1 / temperature - 1 / t))

    return Fit(formula, span)


def _tension(scale: float, critical_temperature: float, exponent: float) -> Fit:
    return Fit(lambda t: scale * max(1 - t / critical_temperature, 0.0) ** exponent)


def _transport(
    span: tuple[float, float],
    liquid_viscosity: tuple[float, float, float, float],
    liquid_conductivity: tuple[float, ...],
    vapor_viscosity: tuple[float, ...],
    vapor_conductivity: tuple[float, ...],
) -> dict[str, Fit]:
    return {
        "liquid_viscosity": _viscosity(span, *liquid_viscosity),
        "vapor_viscosity": _polynomial(span, *vapor_viscosity),
        "liquid_conductivity": _polynomial(span, *liquid_conductivity),
        "vapor_conductivity": _polynomial(span, *vapor_conductivity),
    }


_THERMO = "the correlations carried by the thermo package (MIT licence)"
_TRANSPORT_NOTE = (
    f"Viscosities and conductivities are fits to {_THERMO}, and depend on temperature alone."
)
_TENSION_NOTE = f"Surface tension is a fit to {_THERMO}."

COOLANTS = {
    "R113": Coolant(
        _transport(
            (260.0, 400.0),
            (-20.9888, 2104.12, 0.0330972, -3.67858e-5),
            (0.14962, -3.0427e-4, 1.5025e-7),
            (2.559e-7, 3.3644e-8),
            (-5.2209e-3, 3.8924e-5, 2.159e-8),
        ),
        (_TRANSPORT_NOTE,),
    ),
    "FC-72": Coolant(
        _transport(
            (260.0, 390.0),
            (-27.789, 2870.88, 0.0555899, -6.44567e-5),
            (0.090672, -1.168e-4),
            (1.7503e-6, 3.0298e-8),
            (-5.675e-3, 5.8281e-5, -5.3196e-9),
        )
        | {"surface_tension": _tension(0.042705, 451.65, 1.2532)._replace(span=(260.0, 390.0))},
        (
            "FC-72 is a mixture, for which its main part, n-perfluorohexane, stands here.",
            _TRANSPORT_NOTE,
            "Liquid conductivity and surface tension are the University of Pisa's correlations for "
            "FC-72 itself; pure perfluorohexane conducts 20 % better.",
        ),
    ),
    "R1336mzz(Z)": Coolant(
        _transport(
            (260.0, 390.0),
            (-20.4881, 1773.1, 0.036169, -4.68243e-5),
            (0.1469, -2.9154e-4, 1.3762e-7),
            (-3.3501e-7, 3.532e-8),
            (-6.4581e-3, 4.7557e-5, 4.1889e-8),
        )
        | {"surface_tension": _tension(0.06, 444.5, 1.22)._replace(span=(260.0, 390.0))},
        (_TRANSPORT_NOTE, _TENSION_NOTE),
    ),
    "R1224yd(Z)": Coolant(
        _transport(
            (265.0, 375.0),
            (-22.4551, 1938.01, 0.0424053, -5.42467e-5),
            (0.19237, -4.51e-4, 2.2722e-7),
            (-4.7403e-7, 3.7541e-8),
            (-7.4759e-3, 6.2284e-5, -5.3522e-9),
        )
        | {"surface_tension": Fit(_tension(0.06195, 428.69, 1.277).formula, (265.0, 375.0), True)},
        (_TRANSPORT_NOTE, "Surface tension is an estimate, from the curve of R1233zd(E)."),
    ),
    "Novec649": Coolant({"surface_tension": _tension(0.043655, 441.81, 1.2556)}, (_TENSION_NOTE,)),
    "R1233zd(E)": Coolant({"surface_tension": _tension(0.06195, 439.6, 1.277)}, (_TENSION_NOTE,)),
    "HFE-7100": Coolant(
        {
            "liquid_viscosity": Fit(
                lambda t: math.exp(-10.4305 + 684.75 / (t - 63.99)), (234.15, 337.15)
            ),
            "vapor_viscosity": Fit(lambda t: 1.236e-5 * (t / 350) ** 1.06, estimate=True),
            "liquid_conductivity": Fit(lambda t: 0.073714 - 1.9548e-4 * (t - 273.15)),
            "vapor_conductivity": Fit(lambda t: 0.0163 * (t / 350) ** 1.66, estimate=True),
            "surface_tension": Fit(lambda t: 0.0136 * ((470.89 - t) / 172.74) ** 1.22, None, True),
        },
        (
            "Thermodynamic properties are estimates: the equation of state of R1336mzz(Z), scaled "
            "to 3M's boiling point, density and liquid heat capacity. Superheated vapor has no "
            "check.",
            "Liquid viscosity and conductivity are fits to 3M's data.",
            "Surface tension is an estimate from 3M's value at 25 °C.",
            "Vapor viscosity and conductivity are estimates.",
        ),
        Scaling("R1336mzz(Z)", 0.25006, 2.23e6, 1.05937, 0.69071, (194.7, 0.3524)),
    ),
}

# The fluids that hemflow lists under another name than CoolProp does.
COOLPROP_NAMES = {"FC-72": "n-Perfluorohexane", "R1224yd(Z)": "R1224YDZ"}
LISTED_NAMES = {theirs: ours for ours, theirs in COOLPROP_NAMES.items()}
