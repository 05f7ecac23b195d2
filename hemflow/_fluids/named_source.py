"""What a named fluid's table is built from: its equation of state, CoolProp's transport models,
and our fits where those are lacking."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

import CoolProp

from hemflow._fluids.coolants import COOLANTS, Coolant
from hemflow._fluids.equation import Equation
from hemflow._fluids.properties import OVERRIDES
from hemflow._fluids.tabulate import HIGHEST_REDUCED_PRESSURE, LIQUID, MARGIN, VAPOR, Point

_HIGHEST_TEMPERATURE = 1300.0

# In kg/m³: thin enough for every transport model to give its dilute-gas term alone.
_DILUTE = 1e-12


class EquationSource(ABC):
    """The part of a `tabulate.Source` that an equation of state supplies."""

    def __init__(self, equation: Equation) -> None:
        self.equation = equation
        self.molar_mass = equation.molar_mass
        self.critical_pressure = equation.published_critical_pressure
        self.pole = equation.critical_pressure
        self.temperature_range = (
            equation.lowest_temperature,
            min(equation.highest_temperature, _HIGHEST_TEMPERATURE),
        )

    def saturated(self, pressure: float, side: int) -> Point:
        self.equation.saturate(pressure, side)
        return self._point(side)

    def farthest_enthalpy(self, pressure: float, side: int) -> float:
        equation = self.equation
        equation.move_to_temperature(pressure, self.temperature_range[side], side)
        margin = MARGIN if side == VAPOR else -MARGIN
        return equation.enthalpy()[0] + margin * equation.responses()[0]

    def isobar(self, pressure: float, side: int, enthalpies: Sequence[float]) -> list[Point]:
        self.equation.saturate(pressure, side)
        points = []
        for enthalpy in enthalpies:
            self.equation.move_to(pressure, self.equation.enthalpy, enthalpy)
            points.append(self._point(side))
        return points

    def _point(self, side: int) -> Point:
        equation, prefix = self.equation, ("liquid", "vapor")[side]
        heat_capacity, expansion, compliance = equation.responses()
        return Point(
            equation.enthalpy()[0],
            equation.temperature,
            1 / equation.density,
            heat_capacity,
            self._transport(f"{prefix}_viscosity", equation.state.viscosity, side),
            self._transport(f"{prefix}_conductivity", equation.state.conductivity, side),
            expansion,
            compliance,
        )

    @abstractmethod
    def _transport(self, name: str, model: Callable[[], float], side: int) -> float:
        """The property of this name at the equation's state. `model` is CoolProp's for it."""


class NamedSource(EquationSource):
    """A `tabulate.Source` for a fluid that CoolProp or `coolants` has as a single one."""

    def __init__(self, name: str) -> None:
        super().__init__(Equation(name))
        self._coolant = COOLANTS.get(name, Coolant({}, ()))
        self._patched: set[str] = set()
        # Empty while the fluid is probed for what it has.
        self.missing: tuple[str, ...] = ()
        self.missing = self._find_missing()
        self.pressure_range = self._lowest_pressure(), self._highest_pressure()

    @property
    def estimates(self) -> tuple[str, ...]:
        """The properties that are estimates throughout."""
        scaled = ("equation_of_state",) if self._coolant.scaling else ()
        return (*scaled, *(name for name, fit in self._coolant.fits.items() if fit.estimate))

    @property
    def notes(self) -> tuple[str, ...]:
        """Where the properties come from. Complete only once the table has been built."""
        notes = list(self._coolant.notes)
        if not self._coolant.scaling:
            subject = "All other properties" if notes else "Properties"
            notes.append(f"{subject} are from CoolProp {CoolProp.__version__}.")
        notes += [
            f"CoolProp's {name.replace('_', ' ')} fails at some states, where it is estimated from "
            "the dilute gas and from nearby states."
            for name in sorted(self._patched)
        ]
        return tuple(notes)

    def dilute_gas(self, temperature: float) -> Point:
        """The vapor with next to no density."""
        self.equation.move(_DILUTE, temperature)
        return self._point(VAPOR)

    def surface_tension(self, temperature: float) -> float:
        if "surface_tension" in self._coolant.fits:
            return self._coolant.fits["surface_tension"].formula(temperature)
        self.equation.saturate_at_temperature(temperature)
        return _positive(self.equation.state.surface_tension)

    def _transport(self, name: str, model: Callable[[], float], side: int) -> float:
        if name in self._coolant.fits:
            return self._coolant.fits[name].formula(self.equation.temperature)
        if name in self.missing:
            return math.nan
        value = _positive(model)
        if math.isnan(value):
            self._patched.add(name)
            return self._patch(model) if side == VAPOR else value
        return value

    def _patch(self, model: Callable[[], float]) -> float:
        """A vapor's transport property at a state where CoolProp's corresponding states fail.

        The excess over the dilute gas depends mostly on density, so a warmer state supplies it.
        """
        equation = self.equation
        density, temperature = equation.density, equation.temperature

        def at(density: float, temperature: float) -> float:
            equation.move(density, temperature)
            return _positive(model)

        dilute, reduced = at(_DILUTE, temperature), density / equation.critical_density
        excess = 0.0 if reduced < 0.1 else math.nan
        for factor in (1.05, 1.2, 1.5) if reduced > 1e-3 else ():
            found = at(density, factor * temperature) - at(_DILUTE, factor * temperature)
            # Near its failures the model also gives wild values, which no real excess reaches.
            if abs(found) < min(4 * reduced, 0.5) * dilute:
                excess = found
                break
        equation.move(density, temperature)
        return dilute + excess

    def _find_missing(self) -> tuple[str, ...]:
        known = set()
        for reduced in (0.3, 0.5, 0.7):
            f, g = (self.saturated(reduced * self.pole, side) for side in (LIQUID, VAPOR))
            tension = self.surface_tension(f.temperature)
            values = (f.viscosity, g.viscosity, f.conductivity, g.conductivity, tension)
            known |= {name for name, value in zip(OVERRIDES, values, strict=True) if value > 0}
        self._patched.clear()
        return tuple(name for name in OVERRIDES if name not in known)

    def _lowest_pressure(self) -> float:
        """The triple point, or above it where a few vapors' transport fits run down to zero."""
        pressure = self.equation.lowest_pressure
        if {"vapor_viscosity", "vapor_conductivity"} & set(self.missing):
            return pressure
        lowest = pressure
        while pressure < 1e4:
            g = self.saturated(pressure, VAPOR)
            pressure *= 1.5
            # An ideal gas has a Prandtl number near 0.8.
            if not 0.4 < g.viscosity * self.equation.state.cp0mass() / g.conductivity < 2.0:
                lowest = pressure
        self._patched.clear()
        return lowest

    def _highest_pressure(self) -> float:
        """Lower than usual where the fit of surface tension reaches zero too soon."""
        pressure = HIGHEST_REDUCED_PRESSURE * self.pole
        while "surface_tension" not in self.missing and not (
            self.surface_tension(self.saturated(1.02 * pressure, LIQUID).temperature) > 0
        ):
            pressure *= 0.98
        return pressure


def _positive(model: Callable[[], float]) -> float:
    """What one of CoolProp's models gives, or NaN if that is an error or nonsense."""
    try:
        value = model()
    except ValueError:
        return math.nan
    return value if 0 < value < math.inf else math.nan
