"""A blend's bubble and dew lines, and the critical point where they meet.

CoolProp's flashes of a mixture fail far short of its critical point, because the solution in which
both phases are the same draws them in. Here the lines are traced along the gap δ = ln(ρf/ρg)
between the molar densities. Fixing δ shuts that solution out, and δ = 0 is the critical point.
"""

import contextlib
from collections.abc import Iterable

import CoolProp.CoolProp as cp
import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.optimize import brentq, root

from hemflow._fluids.tabulate import LIQUID, Array

# A line runs no lower than this, in Pa. Colder blends may freeze, or split into two liquids.
LOWEST_PRESSURE = 100.0

# The smallest gap that is solved for. The rest of the way to the critical point is interpolated.
_SMALLEST_GAP = 0.15


class Line:
    """The bubble line (the blend is LIQUID) or the dew line (VAPOR) of a CoolProp mixture.

    Each step divides or multiplies the gap by `ratio`. Without `whole`, the line is traced only
    toward the critical point.
    """

    def __init__(self, state: cp.AbstractState, side: int, ratio: float, whole: bool) -> None:
        self._state, self._side = state, side
        self._fractions = np.array(state.get_mole_fractions())
        # By gap: ln T, ln ρf, and the log of each mole fraction in the phase that is just forming.
        self._solved: dict[float, Array] = {}
        self._log_pressures: dict[float, float] = {}
        try:
            start = self._seed()
            steps = int(np.log(start / _SMALLEST_GAP) / np.log(ratio))
            self._follow(start / ratio ** np.arange(1, steps + 1))
            if whole:
                self._follow(start * ratio ** np.arange(1, 100))
        finally:
            state.set_mole_fractions(self._fractions.tolist())
        self.gaps = np.array(sorted(self._solved))
        if len(self.gaps) < 6 or self.gaps[0] > 0.6:
            raise ArithmeticError("its saturation lines end far short of a critical point")
        # ln P, ln T and the log of the blend's own molar density.
        self.values = np.array(
            [(self._log_pressures[gap], *self._solved[gap][:2]) for gap in self.gaps]
        )
        self.values[:, 2] -= side * self.gaps
        self._spline = make_interp_spline(self.gaps, self.values, k=5)

    @property
    def pressure_range(self) -> tuple[float, float]:
        return float(np.exp(self.values[-1, 0])), float(np.exp(self.values[:, 0].max()))

    def at_pressure(self, pressure: float) -> tuple[float, float]:
        """The temperature and the molar density."""
        _, temperature, density = self._where(0, pressure)
        return temperature, density

    def at_temperature(self, temperature: float) -> tuple[float, float]:
        """The pressure and the molar density."""
        pressure, _, density = self._where(1, temperature)
        return pressure, density

    def _where(self, column: int, value: float) -> list[float]:
        # Near the critical point a line may turn back. Only the part below its peak is wanted.
        peak, target = self.gaps[self.values[:, column].argmax()], np.log(value)
        gap = brentq(
            lambda gap: self._spline(gap)[column] - target, peak, self.gaps[-1], xtol=1e-14
        )
        return np.exp(self._spline(gap)).tolist()

    def _seed(self) -> float:
        """Solve a first point from one of CoolProp's flashes, and give its gap."""
        state = self._state
        scale = min(
            state.get_fluid_constant(i, cp.iP_critical) for i in range(len(self._fractions))
        )
        for share in (0.1, 0.05, 0.2, 0.02, 0.3):
            with contextlib.suppress(ValueError):
                state.set_mole_fractions(self._fractions.tolist())
                state.unspecify_phase()
                state.update(cp.PQ_INPUTS, share * scale, self._side)
                liquid = state.saturated_liquid_keyed_output(cp.iDmolar)
                gap = float(np.log(liquid / state.saturated_vapor_keyed_output(cp.iDmolar)))
                forming = (state.mole_fractions_vapor, state.mole_fractions_liquid)[self._side]()
                if gap > 2 and self._solve(gap, np.log([state.T(), liquid, *forming])):
                    return gap
        raise ArithmeticError("no liquid and vapor are in equilibrium at a moderate pressure")

    def _follow(self, gaps: Iterable[float]) -> None:
        """Solve gaps in turn, each guessed from its neighbours, as far as the line goes."""
        for gap in gaps:
            near = sorted(sorted(self._solved, key=lambda known: abs(known - gap))[:3])
            guess = make_interp_spline(near, [self._solved[it] for it in near], k=len(near) - 1)
            if not self._solve(gap, guess(gap)):
                return
            if self._log_pressures[gap] < np.log(LOWEST_PRESSURE / 2):
                return

    def _solve(self, gap: float, guess: Array) -> bool:
        """Record the point at a gap, and say whether there is one near the guess."""
        try:
            with np.errstate(all="ignore"):
                found = root(self._imbalance, guess, (gap,), tol=1e-12, options={"factor": 0.1})
                balanced = np.abs(self._imbalance(found.x, gap)).max() < 1e-9
        except ValueError:
            return False
        if not (balanced and self._state.p() > 0 and abs(found.x[0] - guess[0]) < 0.2):
            return False
        self._solved[gap], self._log_pressures[gap] = found.x, float(np.log(self._state.p()))
        return True

    def _imbalance(self, unknowns: Array, gap: float) -> Array:
        """Zero where both phases have the same fugacities and pressure. Ends on the vapor."""
        temperature, liquid_density = np.exp(unknowns[:2])
        forming = np.exp(unknowns[2:])
        phases = [self._fractions, forming / forming.sum()]
        liquid, vapor = phases if self._side == LIQUID else phases[::-1]
        in_liquid = self._potentials(liquid, liquid_density, temperature)
        in_vapor = self._potentials(vapor, liquid_density / np.exp(gap), temperature)
        difference = in_liquid - in_vapor
        difference[0] /= liquid_density * self._state.gas_constant() * temperature
        return np.append(difference, forming.sum() - 1)

    def _potentials(self, fractions: Array, density: float, temperature: float) -> Array:
        """A phase's pressure, then the log of each component's fugacity."""
        state = self._state
        state.set_mole_fractions(fractions.tolist())
        state.specify_phase(cp.iphase_gas)
        state.update(cp.DmolarT_INPUTS, density, temperature)
        return np.array([state.p(), *np.log([state.fugacity(i) for i in range(len(fractions))])])


def critical_point(bubble: Line, dew: Line) -> tuple[float, float, float]:
    """Its pressure, temperature and molar density. The lines are one smooth curve through it."""
    gaps = np.concatenate([-dew.gaps[2::-1], bubble.gaps[:3]])
    values = np.concatenate([dew.values[2::-1], bubble.values[:3]])
    pressure, temperature, density = np.exp(make_interp_spline(gaps, values, k=3)(0.0)).tolist()
    return pressure, temperature, density
