"""What a data sheet's table is built from: its rows, and estimates away from saturation."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy.constants import gas_constant
from scipy.interpolate import CubicSpline, PchipInterpolator

from hemflow._fluids.properties import OVERRIDES
from hemflow._fluids.sheet_checks import NEAR_CRITICAL, Rows
from hemflow._fluids.sheet_estimates import THIN, constants_of, isobaric_expansion_factor
from hemflow._fluids.tabulate import HIGHEST_REDUCED_PRESSURE, LIQUID, MARGIN, VAPOR, Array, Point

_SUPERHEAT = 100.0

# A vapor's second virial coefficient falls off about as this power of temperature.
_VIRIAL_POWER = 3

# A bound on a vapor's cp/cv, which it reaches only within a few percent of the critical pressure.
_HIGHEST_GAMMA = 10.0

# The constant of Tait's law for the compression of a liquid, which is about the same for all.
_TAIT = 0.09


class SheetSource:
    """A `tabulate.Source` for checked rows. `fits` holds the span of each part-filled column.

    Every property is a function of the row's liquid temperature. A blend's vapor at some pressure
    comes from the row whose dew pressure that is, and not from the row of its liquid.
    """

    def __init__(self, rows: Rows) -> None:
        t, p, dew = rows["temperature"], rows["pressure"], rows["dew_pressure"]
        self.notes = [
            "Saturated properties are interpolated in a data sheet.",
            "Subcooled liquid is estimated from saturated liquid at the same temperature.",
            "Superheated vapor is estimated as a slightly imperfect gas that starts from the "
            "saturated one.",
        ]
        self.critical_pressure, self.molar_mass = constants_of(rows, self.notes)
        # The grid needs only a pole above the last row; an estimate must not cut rows off.
        self.pole = max(self.critical_pressure, p[-1] / HIGHEST_REDUCED_PRESSURE)
        self.pressure_range = float(p[0]), float(min(p[-1], dew[-1]))
        if self.pressure_range[1] <= p[0]:
            raise rows.fault("no pressure has both a bubble and a dew point. Add rows.")
        self.temperature_range = float(t[0]), float(rows["dew_temperature"][-1] + _SUPERHEAT)
        self._gas_constant = gas_constant / self.molar_mass

        self._inverse_temperature = CubicSpline(np.log(p), 1 / t)
        self._inverse_vapor_row = CubicSpline(np.log(dew), 1 / t)
        self._inverse_dew_point = CubicSpline(np.log(dew), 1 / rows["dew_temperature"])
        self._vf = _smooth(t, 1 / rows["liquid_density"])
        self._pvg = _smooth(t, dew / rows["vapor_density"])
        self._hfg = _smooth(t, rows["latent_heat"])
        self._psat = _smooth(t, p)
        dp_dt = -p / (t**2 * self._inverse_temperature(np.log(p), 1))
        along_saturation = self._liquid_expansion(t)
        isobaric = along_saturation * isobaric_expansion_factor(rows.density_ratio)
        # The liquid's ∂h/∂P and compressibility, both at constant temperature.
        self._dh_dp = PchipInterpolator(t, self._vf(t) * (1 - isobaric))
        self._compressibility = PchipInterpolator(t, (isobaric - along_saturation) / (t * dp_dt))
        self._cpf, self._hf = self._liquid_heat(rows, self._dh_dp(t) * dp_dt)
        every_t = rows.every_row["temperature"]
        self._optional = {
            key: _patchy(every_t, rows.every_row[key])
            for key in (*OVERRIDES, "vapor_heat_capacity")
            if key in rows.columns
        }
        self.fits = {}
        for key in self._optional:
            given = every_t[~np.isnan(rows.every_row[key])]
            if (given[0], given[-1]) != (t[0], t[-1]):
                self.fits[key] = float(given[0]), float(given[-1])
                self.notes.append(
                    f"Outside {given[0]:g} to {given[-1]:g} K, {key} is an extrapolation."
                )
        if "vapor_heat_capacity" not in self._optional:
            self._ideal_heat_capacity = self._estimate_ideal_heat_capacity(rows)

    def saturated(self, pressure: float, side: int) -> Point:
        return Point(*self._states(pressure, side, np.array([self._tsat(pressure, side)]))[0])

    def surface_tension(self, temperature: float) -> float:
        return float(self._property("surface_tension", np.array(temperature)))

    def farthest_enthalpy(self, pressure: float, side: int) -> float:
        return self._states(pressure, side, np.array([self._farthest(side)]))[0][0]

    def isobar(self, pressure: float, side: int, enthalpies: Sequence[float]) -> list[Point]:
        coldest, hottest = sorted((self._tsat(pressure, side), self._farthest(side)))
        t = np.linspace(coldest, hottest, 200)
        h = (self._liquid if side == LIQUID else self._gas)(pressure, t)[0]
        states = self._states(pressure, side, CubicSpline(h, t)(enthalpies))
        return [Point(*state) for state in states]

    def _farthest(self, side: int) -> float:
        return self.temperature_range[side] + (-MARGIN if side == LIQUID else MARGIN)

    def _tsat(self, pressure: float, side: int) -> float:
        inverse = self._inverse_temperature if side == LIQUID else self._inverse_dew_point
        return float(1 / inverse(math.log(pressure)))

    def _vapor_row(self, pressure: float) -> Array:
        """The liquid temperature of the row whose vapor is saturated at this pressure."""
        return 1 / self._inverse_vapor_row(math.log(pressure))

    def _property(self, key: str, t: Array) -> Array:
        return self._optional[key](t) if key in self._optional else np.full_like(t, math.nan)

    def _states(self, pressure: float, side: int, t: Array) -> list[list[float]]:
        """The fields of a `Point` at each temperature."""
        if side == LIQUID:
            h, v, cp = self._liquid(pressure, t)
            viscosity = self._property("liquid_viscosity", t)
            conductivity = self._property("liquid_conductivity", t)
            expansion = self._liquid_expansion(t)
            # A sheet has no speed of sound, and only the liquid's tiny Mach number needs it. Its
            # square is of the order of the energy that holds the liquid together.
            compliance = v**2 / (2 * self._hfg(t))
        else:
            h, v, cp, dv_dt = self._gas(pressure, t)
            tsat, row = self._tsat(pressure, VAPOR), self._vapor_row(pressure)
            viscosity = self._property("vapor_viscosity", row) * t / tsat
            conductivity = self._property("vapor_conductivity", row) * (t / tsat) ** 1.5
            expansion = t * dv_dt / v
            above, below = (self._gas(pressure * (1 + step), t) for step in (1e-5, -1e-5))
            dh_dp, dv_dp = ((above[i] - below[i]) / (2e-5 * pressure) for i in (0, 1))
            # Near the critical point an estimated cp is too low, and would leave none of this.
            compliance = np.maximum(-dv_dp - dv_dt * (v - dh_dp) / cp, -dv_dp / _HIGHEST_GAMMA)
        fields = [h, t, v, cp, viscosity, conductivity, expansion, compliance]
        return np.transpose(fields).tolist()

    def _liquid(self, pressure: float, t: Array) -> tuple[Array, Array, Array]:
        """h, v and cp of saturated liquid that is then compressed at constant temperature."""
        excess = self._psat(self._tsat(pressure, LIQUID)) - self._psat(t)
        # A liquid stiffens as it is compressed. This is Tait's law.
        stiffness = 1 + self._compressibility(t) * excess / _TAIT  # over that at saturation
        h = self._hf(t) + self._dh_dp(t) * excess / np.sqrt(stiffness)  # ∂h/∂P taken midway
        return h, self._vf(t) * (1 - _TAIT * np.log(stiffness)), self._cpf(t)

    def _liquid_expansion(self, t: Array) -> Array:
        return t * np.log(self._vf(t + 1e-3) / self._vf(t - 1e-3)) / 2e-3

    def _gas(self, pressure: float, t: Array) -> tuple[Array, Array, Array, Array]:
        """h, v, cp and ∂v/∂T of a gas with P v = R T + P B(T) that meets the saturated vapor."""
        n, r, tsat = _VIRIAL_POWER, self._gas_constant, self._tsat(pressure, VAPOR)
        row = self._vapor_row(pressure)
        saturated = self._pvg(row) - r * tsat
        pb = saturated * (tsat / t) ** n
        if "vapor_heat_capacity" in self._optional:
            ideal = self._optional["vapor_heat_capacity"](row) + n * (n + 1) * saturated / tsat
        else:
            ideal = self._ideal_heat_capacity
        return (
            self._hf(row) + self._hfg(row) + ideal * (t - tsat) + (n + 1) * (pb - saturated),
            (r * t + pb) / pressure,
            ideal - n * (n + 1) * pb / t,
            (r - n * pb / t) / pressure,
        )

    def _estimate_ideal_heat_capacity(self, rows: Rows) -> float:
        """The slope of the vapor's enthalpy, less its imperfection, over the thinnest rows."""
        thin = max(int(np.sum(rows.density_ratio < THIN)), 3)
        t, dew = rows["temperature"][:thin], rows["dew_temperature"][:thin]
        imperfection = (_VIRIAL_POWER + 1) * (self._pvg(t) - self._gas_constant * dew)
        slope = float(np.polyfit(dew, self._hf(t) + self._hfg(t) - imperfection, 1)[0])
        # No gas has less than a monatomic one's 2.5 R.
        if slope < 2 * self._gas_constant:
            raise rows.fault(
                "its enthalpies imply an impossible heat capacity for the vapor. Check "
                "latent_heat and liquid_heat_capacity, or add a column vapor_heat_capacity."
            )
        self.notes.append("The vapor's heat capacity is an estimate, from the sheet's enthalpies.")
        return slope

    def _liquid_heat(
        self, rows: Rows, work: Array
    ) -> tuple[Callable[[Any], Array], Callable[[Any], Array]]:
        """cp and h of saturated liquid, tied by dh/dT = cp + `work`, which is ∂h/∂P dP/dT."""
        t = rows["temperature"]
        given = rows.columns.get("liquid_enthalpy")
        cp = rows.columns.get("liquid_heat_capacity")
        if cp is None:
            cp = np.gradient(rows["liquid_enthalpy"], t, edge_order=2) - work
            self.notes.append("The liquid's heat capacity is from the slope of its enthalpy.")
        near_critical = rows.density_ratio > NEAR_CRITICAL
        # There the slope of h is a small difference of large terms, so a given h is trusted more.
        trusted = near_critical & (given is not None)
        slopes = cp + work
        if given is not None:
            slopes = np.where(trusted, np.gradient(given, t, edge_order=2), slopes)
        if not (np.minimum(cp, slopes) > 100).all():
            raise rows.fault(
                "the liquid's enthalpy hardly rises with temperature. Check the cells and units "
                "of its enthalpy, heat capacity and density.",
                np.minimum(cp, slopes).argmin(),
            )
        rise = CubicSpline(t, slopes).antiderivative()
        if given is None:
            return _smooth(t, cp), rise
        steps = np.where(trusted[1:], np.diff(given), np.diff(rise(t)))
        if "liquid_heat_capacity" in rows.columns:
            rows.agree(
                np.append(1.0, np.diff(given) / steps),
                "liquid_enthalpy rises {} times as fast as the heat capacity implies",
                "Check those cells and their columns' units.",
            )
        shortfall = CubicSpline(t, given[0] + np.append(0.0, np.cumsum(steps)) - rise(t))
        return _smooth(t, cp), lambda temperature: rise(temperature) + shortfall(temperature)


def _smooth(t: Array, values: Array) -> Callable[[Any], Array]:
    """For thermodynamic columns, whose slopes the flow equations use."""
    spline = CubicSpline(t, np.log(values))
    return lambda temperature: np.exp(spline(temperature))


def _patchy(t: Array, values: Array) -> Callable[[Any], Array]:
    """For optional columns: no overshoot between rows, and a straight logarithm beyond them."""
    t, y = t[~np.isnan(values)], np.log(values[~np.isnan(values)])
    if len(t) == 1:
        return lambda temperature: np.full(np.shape(temperature), math.exp(y[0]))
    spline, chords = PchipInterpolator(t, y), np.diff(y) / np.diff(t)

    def value(temperature: Any) -> Array:
        inside = np.clip(temperature, t[0], t[-1])
        beyond = temperature - inside
        return np.exp(spline(inside) + beyond * np.where(beyond < 0, chords[0], chords[-1]))

    return value
