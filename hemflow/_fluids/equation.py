"""A named fluid's equation of state: CoolProp's, stretched for a coolant that CoolProp lacks."""

import math
from collections.abc import Callable

import CoolProp.CoolProp as cp

from hemflow._fluids.coolants import COOLANTS, COOLPROP_NAMES, Scaling
from hemflow._fluids.tabulate import LIQUID

# A property, and its partial derivatives in density and in temperature.
Sloped = tuple[float, float, float]


class Equation:
    """One phase at a time, in SI per unit mass. It holds a state: keep it to one thread.

    States are set by density and temperature, where the equation is explicit. CoolProp's own
    flashes are ten times slower, less exact, and fail at scattered states.
    """

    # Temperature, pressure and density over those of `state`, and the a and b of an enthalpy
    # a T + b T² that is added. Only a stretched equation has other values than these.
    _t = _p = _rho = 1.0
    _added = (0.0, 0.0)

    def __init__(self, name: str) -> None:
        scaling = COOLANTS[name].scaling if name in COOLANTS else None
        donor = scaling.donor if scaling else name
        state = self.state = cp.AbstractState("HEOS", COOLPROP_NAMES.get(donor, donor))
        scaling = scaling or Scaling(name, state.molar_mass(), state.p_critical(), 1, 1, (0, 0))
        self._t = scaling.temperature
        self._p = scaling.temperature * scaling.density
        self._rho = scaling.density * scaling.molar_mass / state.molar_mass()
        self._added = scaling.enthalpy

        self.is_blend = state.fluid_param_string("pure") == "false"
        self.molar_mass = scaling.molar_mass
        self.gas_constant = state.gas_constant() / self.molar_mass
        self.published_critical_pressure = scaling.critical_pressure
        self.critical_pressure = self._p * state.p_critical()
        self.critical_temperature = self._t * state.T_critical()
        self.critical_density = self._rho * state.rhomass_critical()
        self.highest_pressure = self._p * state.pmax()
        self.lowest_temperature = self._t * max(state.Ttriple(), state.Tmin())
        # Many equations stop just above the critical point, and extrapolate well as a gas.
        self.highest_temperature = max(self._t * state.Tmax(), self.critical_temperature + 100)
        # No flow of interest runs under 1 Pa, and a few triple points lie ten decades lower.
        self.lowest_pressure = max(self.saturate_at_temperature(self.lowest_temperature), 1.0)

    @property
    def density(self) -> float:
        return self._rho * self.state.rhomass()

    @property
    def temperature(self) -> float:
        return self._t * self.state.T()

    def move(self, density: float, temperature: float) -> None:
        # With a phase imposed, CoolProp does not look for the dome. Which one makes no difference.
        self.state.specify_phase(cp.iphase_gas)
        self.state.update(cp.DmassT_INPUTS, density / self._rho, temperature / self._t)

    def saturate(self, pressure: float, side: int) -> None:
        """Move to the saturated liquid or vapor at a pressure."""
        self.state.unspecify_phase()
        self.state.update(cp.PQ_INPUTS, pressure / self._p, side)
        self.move(self.density, self.temperature)

    def saturate_at_temperature(self, temperature: float, side: int = LIQUID) -> float:
        """Move to a saturated side, for its density or surface tension, and give its pressure."""
        self.state.unspecify_phase()
        self.state.update(cp.QT_INPUTS, side, temperature / self._t)
        return self._p * self.state.p()

    def move_to_temperature(self, pressure: float, temperature: float, side: int) -> None:
        """Move to a pressure and temperature. Below the critical temperature, on the given side."""
        from scipy.optimize import brentq

        def excess(density: float) -> float:
            self.move(density, temperature)
            return self.pressure()[0] - pressure

        low, high = self._density_bracket(pressure, temperature, side)
        # Small steps, which stay on this side's branch of the isotherm.
        while excess(low) > 0:
            low *= 0.999
        while excess(high) < 0:
            high *= 1.01
        self.move(brentq(excess, low, high, xtol=1e-14 * low), temperature)

    def move_to(self, pressure: float, other: Callable[[], Sloped], target: float) -> None:
        """Move by Newton's method to a pressure and a value of `enthalpy` or `entropy`."""
        for _ in range(100):
            density, temperature = self.density, self.temperature
            (p, dp_drho, dp_dt), (y, dy_drho, dy_dt) = self.pressure(), other()
            determinant = dp_drho * dy_dt - dp_dt * dy_drho
            rho_step = ((p - pressure) * dy_dt - (y - target) * dp_dt) / determinant / density
            t_step = ((y - target) * dp_drho - (p - pressure) * dy_drho) / determinant / temperature
            size = max(abs(rho_step), abs(t_step))
            damping = 0.2 / max(size, 0.2)
            self.move(
                density * math.exp(-damping * rho_step), temperature * math.exp(-damping * t_step)
            )
            if size < 1e-7:  # the error that is left is about the square of this
                return
        raise ArithmeticError(f"no state found at {pressure:.6g} Pa")

    def pressure(self) -> Sloped:
        return self._scaled(cp.iP, self._p)

    def enthalpy(self) -> Sloped:
        h, dh_drho, dh_dt = self._scaled(cp.iHmass, self._p / self._rho)
        (a, b), t = self._added, self.temperature
        return h + t * (a + b * t), dh_drho, dh_dt + a + 2 * b * t

    def entropy(self) -> Sloped:
        s, ds_drho, ds_dt = self._scaled(cp.iSmass, self._p / (self._rho * self._t))
        (a, b), t = self._added, self.temperature
        return s + a * math.log(t) + 2 * b * t, ds_drho, ds_dt + a / t + 2 * b

    def responses(self) -> tuple[float, float, float]:
        """cp; (T/v) ∂v/∂T at constant pressure; and -∂v/∂P at constant entropy."""
        (_, dp_drho, dp_dt), (_, dh_drho, dh_dt) = self.pressure(), self.enthalpy()
        volume, temperature = 1 / self.density, self.temperature
        heat_capacity = dh_dt - dh_drho * dp_dt / dp_drho
        dv_dt = volume**2 * dp_dt / dp_drho
        compliance = volume**2 / dp_drho - temperature * dv_dt**2 / heat_capacity
        return heat_capacity, dv_dt * temperature / volume, compliance

    def _density_bracket(
        self, pressure: float, temperature: float, side: int
    ) -> tuple[float, float]:
        """A first guess at densities on both sides of a state, which avoids the other phase."""
        low = 0.01 * min(pressure / (self.gas_constant * temperature), self.critical_density)
        high = self.critical_density
        if temperature < self.critical_temperature:
            self.saturate_at_temperature(temperature, side)
            high = self.density
            if side == LIQUID:
                low = 0.9999 * high
        return low, high

    def _scaled(self, key: cp.parameters, scale: float) -> Sloped:
        slope = self.state.first_partial_deriv
        return (
            scale * self.state.keyed_output(key),
            scale / self._rho * slope(key, cp.iDmass, cp.iT),
            scale / self._t * slope(key, cp.iT, cp.iDmass),
        )
