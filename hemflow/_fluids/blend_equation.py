"""A blend's equation of state: CoolProp's mixture model, at a fixed composition."""

import functools
import itertools

import CoolProp.CoolProp as cp

from hemflow._errors import InputError
from hemflow._fluids.blends import BLENDS, is_mixture, stated_fractions
from hemflow._fluids.coolants import COOLPROP_NAMES, LISTED_NAMES
from hemflow._fluids.envelope import LOWEST_PRESSURE, Line, critical_point
from hemflow._fluids.equation import Equation
from hemflow._fluids.tabulate import HIGHEST_REDUCED_PRESSURE, LIQUID, VAPOR

# The ratio of one step to the last along a saturation line: for a table, and for a listing.
_FINE_STEP, _COARSE_STEP = 1.04, 1.4


class BlendEquation(Equation):
    """Saturated liquid is the blend at its bubble point, and saturated vapor at its dew point."""

    is_blend = True

    def __init__(self, name: str) -> None:
        self.mass_fractions = mass_fractions(name)
        state = self.state = _mixture(name)
        self.molar_mass = state.molar_mass()
        self.gas_constant = state.gas_constant() / self.molar_mass
        self._lines = bubble, dew = _lines(name, _FINE_STEP, whole=True)
        self.critical_pressure, self.critical_temperature, density = critical_point(bubble, dew)
        self.published_critical_pressure = self.critical_pressure
        self.critical_density = density * self.molar_mass
        self.highest_temperature = max(state.Tmax(), self.critical_temperature + 100)

        starts, ends = zip(bubble.pressure_range, dew.pressure_range, strict=True)
        self.highest_pressure = min(HIGHEST_REDUCED_PRESSURE * self.critical_pressure, *ends)
        self.lowest_pressure = max(LOWEST_PRESSURE, *(1.01 * start for start in starts))
        # For a mixture, CoolProp's Tmin is the mean of its components' triple points.
        if bubble.at_pressure(self.lowest_pressure)[0] < state.Tmin():
            self.lowest_pressure = bubble.at_temperature(state.Tmin())[0]
        self.lowest_temperature = bubble.at_pressure(self.lowest_pressure)[0]

    def saturate(self, pressure: float, side: int) -> None:
        temperature, density = self._lines[side].at_pressure(pressure)
        self.move(density * self.molar_mass, temperature)

    def _density_bracket(
        self, pressure: float, temperature: float, side: int
    ) -> tuple[float, float]:
        if side == LIQUID:
            density = self._lines[LIQUID].at_temperature(temperature)[1] * self.molar_mass
            return density, density
        self.saturate(pressure, VAPOR)
        return 0.01 * pressure / (self.gas_constant * temperature), self.density


def equation_of(name: str) -> Equation:
    """The equation of state of any fluid that has a name."""
    return BlendEquation(name) if is_mixture(name) else Equation(name)


def mass_fractions(name: str) -> dict[str, float]:
    """A blend's components, by their listed names."""
    if stated := BLENDS.get(name) or stated_fractions(name):
        return stated
    try:
        state = cp.AbstractState("HEOS", f"{name}.mix")
    except ValueError:
        raise _unmixable(name, "two of its components") from None
    names = [LISTED_NAMES.get(fluid, fluid) for fluid in state.fluid_names()]
    return dict(zip(names, state.get_mass_fractions(), strict=True))


def boiling_and_critical(name: str, pressure: float) -> tuple[float | None, float]:
    """The bubble point at a pressure (None if too cold), and the critical pressure, quickly."""
    bubble, dew = _lines(name, _COARSE_STEP, whole=False)
    state = _mixture(name)
    state.update(cp.PQ_INPUTS, pressure, LIQUID)
    return state.T() if state.T() >= state.Tmin() else None, critical_point(bubble, dew)[0]


@functools.lru_cache(maxsize=16)
def _lines(name: str, ratio: float, whole: bool) -> tuple[Line, Line]:
    state = _mixture(name)
    try:
        return Line(state, LIQUID, ratio, whole), Line(state, VAPOR, ratio, whole)
    except ArithmeticError as error:
        raise unflashable(name, error) from None


def unflashable(name: str, cause: Exception) -> InputError:
    return InputError(
        f"CoolProp's model of {name} gives no usable boiling range: {cause}. Its liquids may not "
        "mix, or their boiling points may be too far apart. Give its saturation table with "
        "fluid.table instead."
    )


def _mixture(name: str) -> cp.AbstractState:
    fractions = mass_fractions(name)
    for pair in itertools.combinations(fractions, 2):
        try:
            _state(*pair)
        except ValueError:
            raise _unmixable(name, " with ".join(pair)) from None
    state = _state(*fractions)
    state.set_mass_fractions(list(fractions.values()))
    return state


def _state(*components: str) -> cp.AbstractState:
    return cp.AbstractState("HEOS", "&".join(COOLPROP_NAMES.get(it, it) for it in components))


def _unmixable(name: str, pair: str) -> InputError:
    return InputError(
        f"CoolProp cannot work out the blend {name}: it has no mixing parameters for {pair}. "
        "Give the blend's saturation table with fluid.table instead."
    )
