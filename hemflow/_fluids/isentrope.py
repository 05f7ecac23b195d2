"""Expansion at constant entropy from a stagnation state, straight from the equation of state."""

from typing import NamedTuple

from scipy.integrate import quad

from hemflow._errors import InputError
from hemflow._fluids.blend_equation import BlendEquation, equation_of
from hemflow._fluids.lookup import AT_SATURATION
from hemflow._fluids.tabulate import LIQUID, VAPOR


class Side(NamedTuple):
    """A saturated liquid or vapor."""

    temperature: float
    volume: float
    enthalpy: float
    entropy: float
    heat_capacity: float
    isentropic_exponent: float


class Mixture(NamedTuple):
    """An equilibrium state. A single phase has the same volume for liquid and vapor."""

    enthalpy: float
    quality: float
    liquid_volume: float
    vapor_volume: float


class Isentrope:
    """`pressure`, `enthalpy`, `entropy`, `volume` and `quality` are those at stagnation.

    `quality` is 0 for any liquid, and None for a superheated or supercritical gas.
    """

    def __init__(
        self, name: str, pressure: float, temperature: float | None, quality: float | None
    ) -> None:
        equation = self._equation = equation_of(name)
        self.name, self.pressure = name, pressure
        self.lowest_pressure = equation.lowest_pressure
        self.lowest_temperature = equation.lowest_temperature
        self.highest_saturation_pressure = equation.critical_pressure * (1 - 1e-5)
        self._start: tuple[float, float] | None = None
        self._check(temperature, quality)

        if temperature is not None:
            quality = self._quality_at(temperature)
            if quality is None or quality < 0:
                side = VAPOR if quality is None else LIQUID
                equation.move_to_temperature(pressure, temperature, side)
                self._start = equation.density, temperature
                self.enthalpy, self.entropy = equation.enthalpy()[0], equation.entropy()[0]
                self.volume = 1 / equation.density
                self.quality = None if quality is None else 0.0
                return
        assert quality is not None
        f, g = self.saturated(pressure)
        self.enthalpy = f.enthalpy + quality * (g.enthalpy - f.enthalpy)
        self.entropy = f.entropy + quality * (g.entropy - f.entropy)
        self.volume = f.volume + quality * (g.volume - f.volume)
        self.quality = quality

    def at(self, pressure: float) -> Mixture | None:
        """The state at a lower pressure, or None where it is colder than the equation allows."""
        equation, start = self._equation, self._start
        if self.has_dome(pressure):
            f, g = self.saturated(pressure)
            x = (self.entropy - f.entropy) / (g.entropy - f.entropy)
            if 0 <= x <= 1:
                return Mixture(f.enthalpy + x * (g.enthalpy - f.enthalpy), x, f.volume, g.volume)
            side = f if x < 0 else g
            start = start or (1 / side.volume, side.temperature)
        elif pressure < self.lowest_pressure and (
            self.entropy < self.saturated(self.lowest_pressure)[VAPOR].entropy
        ):
            return None
        if start is None:
            equation.saturate(self.pressure, VAPOR)
        else:
            equation.move(*start)
        equation.move_to(pressure, equation.entropy, self.entropy)
        if equation.temperature < self.lowest_temperature:
            return None
        return Mixture(equation.enthalpy()[0], 0.0, 1 / equation.density, 1 / equation.density)

    def work(self, pressure: float, state: Mixture) -> float:
        """The kinetic energy gained on the way to the state that `at` gave for a pressure."""
        if not self._equation.is_blend:
            return max(self.enthalpy - state.enthalpy, 0.0)

        # A blend's states are interpolated between its bubble and dew lines, which breaks dh = v dP
        # by as much as the small difference h0 - h. The integral of v dP does not suffer from that.
        def volume(p: float) -> float:
            _, x, vf, vg = self.at(p) or state
            return vf + x * (vg - vf)

        return quad(volume, pressure, self.pressure, epsrel=1e-5, full_output=True)[0]

    def saturated(self, pressure: float) -> tuple[Side, Side]:
        return self._side(pressure, LIQUID), self._side(pressure, VAPOR)

    def liquid_entropy_slope(self, pressure: float) -> float:
        """dsf/dP along saturation, by a difference: for blends CoolProp's own slope is off."""
        below, above = (self._side(pressure * (1 + step), LIQUID) for step in (-5e-6, 5e-6))
        return (above.entropy - below.entropy) / (1e-5 * pressure)

    def _side(self, pressure: float, side: int) -> Side:
        equation = self._equation
        equation.saturate(pressure, side)
        heat_capacity, _, compliance = equation.responses()
        volume = 1 / equation.density
        return Side(
            equation.temperature,
            volume,
            equation.enthalpy()[0],
            equation.entropy()[0],
            heat_capacity,
            volume / (pressure * compliance),
        )

    def has_dome(self, pressure: float) -> bool:
        return self.lowest_pressure <= pressure < self.highest_saturation_pressure

    def _quality_at(self, temperature: float) -> float | None:
        """-1 for a liquid that is not saturated, None for a gas."""
        if not self.has_dome(self.pressure):
            dense = self.pressure > self.lowest_pressure
            return -1.0 if dense and temperature < self._equation.critical_temperature else None
        bubble, dew = (side.temperature for side in self.saturated(self.pressure))
        if abs(temperature / bubble - 1) <= AT_SATURATION:
            return 0.0
        if temperature < bubble:
            return -1.0
        return None if temperature > dew else (temperature - bubble) / (dew - bubble)

    def _check(self, temperature: float | None, quality: float | None) -> None:
        equation = self._equation
        # A blend's single phases are found from its saturation lines, and end where they do.
        lowest = equation.lowest_pressure if isinstance(equation, BlendEquation) else 1.0
        if not lowest <= self.pressure <= equation.highest_pressure:
            raise InputError(
                f"pressure = {self.pressure:.6g} Pa is outside the range of {self.name}'s equation "
                f"of state. Give {lowest:.6g} to {equation.highest_pressure:.6g} Pa; a bare number "
                "is in Pa."
            )
        low, high = equation.lowest_temperature, equation.highest_temperature
        if temperature is not None and not low <= temperature <= high:
            raise InputError(
                f"temperature = {temperature:.6g} K is outside the range of {self.name}'s equation "
                f"of state. Give {low:.6g} to {high:.6g} K; a bare number is in kelvin."
            )
        if quality is not None and not 0 <= quality <= 1:
            raise InputError(
                f"quality = {quality:.6g}: expected 0 to 1. For a single phase, give temperature."
            )
        if quality is not None and not self.has_dome(self.pressure):
            raise InputError(
                f"pressure = {self.pressure:.6g} Pa: {self.name} has a quality only from "
                f"{self.lowest_pressure:.6g} Pa to its critical pressure, "
                f"{equation.critical_pressure:.6g} Pa. Give temperature instead."
            )
