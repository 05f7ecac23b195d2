"""What a blend's table is built from: its equation of state, and its components' transport.

CoolProp's own transport for mixtures is NaN or negative at ordinary states. Instead each component
is taken at the blend's reduced temperature T/Tc, and their values are mixed. At the blend's own
temperature a component could be frozen or supercritical, and have no liquid to speak of.
"""

import functools
import math
from collections.abc import Callable

import CoolProp
import numpy as np
from scipy.interpolate import PchipInterpolator

from hemflow._fluids.blend_equation import BlendEquation
from hemflow._fluids.blends import composition_name
from hemflow._fluids.named_source import EquationSource, NamedSource
from hemflow._fluids.properties import OVERRIDES
from hemflow._fluids.tabulate import LIQUID, VAPOR, Array

Curve = Callable[[float], float]

# A property that a component lacks is this fluid's, scaled by corresponding states: by these powers
# of the ratios of molar mass, critical pressure and critical temperature.
_DONOR = "R134a"
_POWERS = {
    "viscosity": (1 / 2, 2 / 3, -1 / 6),
    "conductivity": (-1 / 2, 2 / 3, -1 / 6),
    "tension": (0, 2 / 3, 1 / 3),
}

# Liquids whose hydrogen bonds put a mixture far from any mean of its components.
_ASSOCIATING = {"Water", "HeavyWater", "Ammonia", "Methanol", "Ethanol", "PropyleneGlycol"}

_SAMPLES = 40


class Component:
    """One fluid's transport and surface tension, as smooth curves that never run out.

    `curves` are of reduced temperature, and hold a vapor's value as a dilute gas. What a dense
    vapor has beyond that is in `excess`, of reduced density, and is taken from saturated vapor.
    """

    def __init__(self, name: str) -> None:
        source = NamedSource(name)
        equation = source.equation
        critical = equation.critical_temperature
        self.constants = np.array([source.molar_mass, source.pole, critical])
        self.borrowed = source.missing
        self.curves: dict[str, Curve] = {}
        self.excess: dict[str, Curve] = {}

        ends = [source.saturated(p, LIQUID).temperature for p in source.pressure_range]
        cold = np.linspace(ends[0], ends[1], _SAMPLES)
        pressures = [equation.saturate_at_temperature(t) for t in cold]
        liquid, vapor = ([source.saturated(p, side) for p in pressures] for side in (LIQUID, VAPOR))
        densities = np.array([1 / point.volume for point in vapor]) / equation.critical_density
        hot = np.append(cold, np.linspace(1.02, 2.0, _SAMPLES // 2) * critical)
        dilute = [source.dilute_gas(t) for t in hot]

        for key in OVERRIDES:
            phase, _, kind = key.partition("_")
            if key in source.missing:
                self._borrow(key, _POWERS[kind])
            elif phase == "surface":
                tensions = np.array([source.surface_tension(t) for t in cold])
                self.curves[key] = _power_law(lambda r: 1 - r, cold / critical, tensions)
            elif phase == "liquid":
                values = np.array([getattr(point, kind) for point in liquid])
                # Far below its freezing point a viscosity follows Andrade's line in 1/T.
                along = (lambda r: np.exp(1 / r)) if kind == "viscosity" else np.exp
                self.curves[key] = _power_law(along, cold / critical, values)
            else:
                thin = np.array([getattr(point, kind) for point in dilute])
                self.curves[key] = _power_law(lambda r: r, hot / critical, thin)
                excess = np.array([getattr(point, kind) for point in vapor]) - thin[:_SAMPLES]
                self.excess[key] = _cubic_through_zero(densities, excess)

    def value(self, key: str, temperature: float, density: float) -> float:
        """A property at a reduced temperature and density."""
        return self.curves[key](temperature) + (
            self.excess[key](density) if key in self.excess else 0
        )

    def _borrow(self, key: str, powers: tuple[float, float, float]) -> None:
        donor = _component(_DONOR)
        scale = float(np.prod((self.constants / donor.constants) ** powers))
        self.curves[key] = lambda temperature: scale * donor.curves[key](temperature)
        if key in donor.excess:
            self.excess[key] = lambda density: scale * donor.excess[key](density)


_component = functools.cache(Component)


class BlendSource(EquationSource):
    """A `tabulate.Source` for a blend that is worked out from its components."""

    def __init__(self, name: str) -> None:
        equation = BlendEquation(name)
        super().__init__(equation)
        self.pressure_range = equation.lowest_pressure, equation.highest_pressure
        self._fractions = equation.mass_fractions
        self._components = [_component(it) for it in self._fractions]
        by_mass = np.array(list(self._fractions.values()))
        molar_masses = np.array([it.constants[0] for it in self._components])
        by_mole = by_mass / molar_masses * self.molar_mass
        in_gas = by_mole * np.sqrt(molar_masses)  # Herning and Zipperer's weights
        self._weights = {
            "liquid_viscosity": by_mole,
            "vapor_viscosity": in_gas / in_gas.sum(),
            "liquid_conductivity": by_mass,
            "vapor_conductivity": in_gas / in_gas.sum(),
            "surface_tension": by_mole,
        }

    @property
    def notes(self) -> tuple[str, ...]:
        """Where the properties come from."""
        notes = [
            f"A blend of {composition_name(self._fractions, digits=4)} % by mass. Thermodynamic "
            f"properties are from the mixture model of CoolProp {CoolProp.__version__}; between "
            "bubble and dew point they are taken as linear in enthalpy.",
            "Viscosities, conductivities and surface tension are estimates, mixed from the "
            "components' values at the same reduced temperature.",
        ]
        notes += [
            f"For {name}, CoolProp has no {', '.join(component.borrowed).replace('_', ' ')}: "
            f"{_DONOR}'s values are scaled to it."
            for name, component in zip(self._fractions, self._components, strict=True)
            if component.borrowed
        ]
        if bonded := _ASSOCIATING & set(self._fractions):
            notes.append(
                f"With {' and '.join(sorted(bonded))}, liquid viscosity and surface tension can be "
                "wrong by a factor of 2 or more. Give measured values as constants."
            )
        return tuple(notes)

    def surface_tension(self, temperature: float) -> float:
        return self._mixed("surface_tension", temperature, 0.0)

    def _transport(self, name: str, model: Callable[[], float], side: int) -> float:
        return self._mixed(name, self.equation.temperature, self.equation.density)

    def _mixed(self, key: str, temperature: float, density: float) -> float:
        """The weighted mean over the components, which for a liquid's transport is geometric."""
        equation, weights = self.equation, self._weights[key]
        reduced = temperature / equation.critical_temperature, density / equation.critical_density
        values = [component.value(key, *reduced) for component in self._components]
        if key.startswith("liquid"):
            return math.exp(weights @ np.log(values))
        return float(weights @ values)


def _power_law(along: Callable, temperatures: Array, values: Array) -> Curve:
    """A curve through the positive values, continued past them as a power of `along(T)`."""
    known = values > 0
    x, y = np.log(along(temperatures[known])), np.log(values[known])
    order = x.argsort()
    x, y = x[order], y[order]
    inside = PchipInterpolator(x, y)
    # Slopes over several points, which a kink at the very end cannot upset.
    first, last = (y[4] - y[0]) / (x[4] - x[0]), (y[-1] - y[-5]) / (x[-1] - x[-5])

    def curve(temperature: float) -> float:
        at = math.log(along(temperature))
        held = min(max(at, x[0]), x[-1])
        return math.exp(inside(held) + (first if at < held else last) * (at - held))

    return curve


def _cubic_through_zero(densities: Array, excess: Array) -> Curve:
    """A least-squares fit, which also smooths the states where CoolProp's model is erratic."""
    known = np.isfinite(excess)
    a, b, c = np.linalg.lstsq(densities[known, None] ** [1, 2, 3], excess[known])[0].tolist()
    return lambda density: density * (a + density * (b + density * c))
