"""Steady conduction from the dies to the channels' floor, in three dimensions.

To the channels the solid is linear: given the floor's temperature T on a grid of [channel, cell],
it delivers the flux q = q0 − Y T, where q0 is in proportion to the chip's power. A step of a
coupled solution is

    state = solid.solve(T, fins=fins, start=state, tolerance=0.01)
    q, slope = ...  # what the channels take at T, and dq/dT
    T += solid.correction(state.flux - q, slope, fins=fins)

Fields are cosines in the plane and exact in depth. The unknown of each block is its `spread`: the
flux at its bottom, less what it would pass to an isothermal surface. A spread has no mean, so
energy is conserved however loosely the rest is solved. Conjugate gradients find the spreads that
make the temperature continuous between blocks, and equal to T on the floor.
"""

from collections.abc import Callable
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

import numpy as np

from hemflow._case.solids import Stack
from hemflow._errors import InputError
from hemflow._plate.blocks import cut_into_blocks, heat_cosines, reciprocal
from hemflow._plate.cosines import Array, Axis, Face, Projection, response
from hemflow._plate.fins import fin_loss

_MOST_ITERATIONS = 2000
_MOST_CORRECTION_ITERATIONS = 50


class SolidState(NamedTuple):
    """The solid at one floor temperature and one power."""

    flux: Array  # into the floor, [channel, cell], in W/m² of plan area (pitch × cell length)
    power_scale: float
    top_temperatures: list[Array]  # each block's, as cosines, in K
    spreads: Array  # the unknowns, from which another solution may start
    iterations: int


class _Sweep(NamedTuple):
    """What follows from a guess at the spreads, as cosines."""

    floor_flux: Array
    top_temperatures: list[Array]  # above `level`
    level: float
    misfits: Array  # the steps in temperature under the blocks, which the solution brings to zero


def _conjugate_gradients(
    apply: Callable[[Array], Array],
    precondition: Callable[[Array], Array],
    residual: Array,
    tolerance: float,
    most: int,
) -> tuple[Array, int]:
    """Solve apply(x) = residual, and count the iterations.

    SciPy's would measure the residual in the plain norm, which is dominated by the cosines that
    matter least. This one measures it through the preconditioner, which is close to the energy.
    """
    solution, direction = np.zeros_like(residual), precondition(residual)
    size = np.vdot(residual, direction)
    goal = tolerance**2 * size
    for iteration in range(most):
        if not size > goal:
            return solution, iteration
        image = apply(direction)
        step = size / np.vdot(direction, image)
        solution += step * direction
        residual = residual - step * image
        preconditioned = precondition(residual)
        size, previous = np.vdot(residual, preconditioned), size
        direction = preconditioned + size / previous * direction
    return solution, most


class Conduction:
    """A stack over a bank of channels, set up once for any floor temperature and any power.

    Parameters
    ----------
    stack : Stack
        A checked stack, whose base has a thickness.
    channels, pitch : int, float
        The bank is `channels` × `pitch` wide, and centred. Beside it the base is adiabatic. A bank
        that is wider than the base, by the halves of its outer walls, is narrowed to fit.
    cells : int
        The number of equal cells along the flow, from the inlet.
    resolution : float
        A factor on the number of cosines in the solid, to check convergence.

    Attributes
    ----------
    x, y : ndarray
        The centres of the channels and of the cells, in m from the base's centre.
    pitch, cell_length : float
        The sides of a cell, in m. Multiply a flux by this `pitch` for a channel's W/m.
    """

    def __init__(
        self, stack: Stack, channels: int, pitch: float, cells: int, resolution: float = 1.0
    ) -> None:
        self.stack = stack
        self.pitch = min(pitch, stack.base.width / channels)
        self.cell_length = stack.base.length / cells
        self._floor = floor = Face(
            Axis(0.0, channels * self.pitch, channels), Axis(0.0, stack.base.length, cells)
        )
        self.x, self.y = floor.x.cell_centres, floor.y.cell_centres
        self._cell_area = self.pitch * self.cell_length
        self._to_cells = Projection(floor.x.at(self.x), floor.y.at(self.y))

        self.blocks = cut_into_blocks(stack, floor, resolution)
        self._heat = [
            heat_cosines(die, block.face)
            for die, block in zip(stack.dies, self.blocks, strict=False)
        ]
        dies = len(stack.dies)
        self._lies_on = [max(i + 1, dies) for i in range(len(self.blocks) - 1)]
        estimates = [block.spreading_estimate for block in self.blocks]
        self._estimate = np.concatenate([it.ravel() for it in estimates])
        self._bounds = list(pairwise(np.cumsum([0, *(it.size for it in estimates)])))
        # The diagonal of Y in the floor's cosines, if the layers covered the whole floor.
        self._diagonal = response([*stack.layers, stack.base], floor.wave_numbers).conductance
        # Margins that are narrower than the base is thick hardly change Y.
        self._spans_base = stack.base.width - floor.x.size <= stack.base.thickness

    def solve(
        self,
        floor_temperature: Array,
        power_scale: float = 1.0,
        fins: Array | float = 0.0,
        start: SolidState | None = None,
        tolerance: float = 1e-8,
    ) -> SolidState:
        """The state of the solid, whose `flux` is q0 − Y T. With no power, that is −Y T.

        Parameters
        ----------
        floor_temperature : ndarray
            T in K, [channel, cell].
        power_scale : float
            A factor on all of the stack's power.
        fins : float or ndarray
            The fins' conductance along the flow, from `fin_conductance`.
        start : SolidState, optional
            An earlier state of this solid, from which to start.
        tolerance : float
            The share of the starting error that may remain. In an iteration that starts each
            solution from the last, 0.01 is enough, since the error falls with the steps.
        """
        mean = float(floor_temperature.mean())
        floor = self._to_cells.back(floor_temperature - mean) * self._cell_area
        spreads = np.zeros_like(self._estimate) if start is None else start.spreads
        change, iterations = _conjugate_gradients(
            lambda direction: self._sweep(direction, 0.0, 0.0).misfits,
            lambda misfits: self._estimate * misfits,
            -self._sweep(spreads, floor, power_scale).misfits,
            max(tolerance, 1e-13),
            _MOST_ITERATIONS,
        )
        if iterations == _MOST_ITERATIONS:
            raise InputError(
                "Conduction under the chip did not converge. Check the units of base.thickness and "
                "of the conductivities; a base that is only a foil cannot be solved."
            )
        spreads = spreads + change
        found = self._sweep(spreads, floor, power_scale)
        for block, temperature in zip(self.blocks, found.top_temperatures, strict=True):
            temperature[0, 0] += (mean + found.level) * sqrt(block.face.area)
        flux = self._to_cells.forward(found.floor_flux)
        flux -= fin_loss(floor_temperature, fins, self.cell_length)
        return SolidState(flux, power_scale, found.top_temperatures, spreads, iterations)

    def correction(
        self, residual: Array, slope: Array, fins: Array | float = 0.0, tolerance: float = 0.03
    ) -> Array:
        """The step δT, in K, that loosely solves (Y + slope) δT = residual.

        `residual` is the solid's flux less the channels', and `slope` is the channels' dq/dT in
        W/m²K of plan area, both [channel, cell]. No slope may be negative, and one must be
        positive. Y is estimated here, so this steers an iteration and `solve` judges its end.
        """
        if not (slope.min() >= 0 and slope.max() > 0):
            raise ValueError("The channels' flux must rise with the floor's temperature.")
        cells, area = self._to_cells, self._cell_area
        waves = 2 / self.cell_length * np.sin(self._floor.y.wave_numbers * self.cell_length / 2)
        inverse = area * reciprocal(self._diagonal + np.mean(fins) * waves**2 + slope.mean())

        def apply(step: Array) -> Array:
            return self._loose_product(step) + fin_loss(step, fins, self.cell_length) + slope * step

        step, _ = _conjugate_gradients(
            apply,
            lambda flux: cells.forward(inverse * cells.back(flux)),
            residual,
            tolerance,
            _MOST_CORRECTION_ITERATIONS,
        )
        # Y moves heat but takes none, so this shift makes the step's energy balance exact.
        return step + (residual - slope * step).sum() / slope.sum()

    def _sweep(self, spreads: Array, floor: Array | float, power_scale: float) -> _Sweep:
        """Pass the fluxes down through the blocks, and then the temperatures up."""
        *upper, base = self.blocks
        *own_spreads, floor_spread = (
            spreads[first:last].reshape(block.spreading_estimate.shape)
            for (first, last), block in zip(self._bounds, self.blocks, strict=True)
        )
        fluxes = [power_scale * heat for heat in self._heat]
        fluxes += [np.zeros(block.face.shape) for block in self.blocks[len(fluxes) :]]
        for i, block in enumerate(upper):
            bottom = block.transmission * fluxes[i] + own_spreads[i]
            fluxes[self._lies_on[i]] += block.seat.forward(bottom)

        passed = base.transmission * fluxes[-1]
        floor_flux = base.seat.back(passed) + floor_spread
        floor_flux[0, 0] = passed[0, 0] * sqrt(base.face.area / self._floor.area)
        underside = base.spreading_resistance * (passed - base.seat.forward(floor_flux))
        floor_misfit = floor - base.seat.back(underside)
        level, floor_misfit[0, 0] = floor_misfit[0, 0] / sqrt(self._floor.area), 0.0
        underside += base.seat.forward(floor_misfit)

        tops = [block.resistance * flux for block, flux in zip(self.blocks, fluxes, strict=True)]
        tops[-1] += base.transmission * underside
        misfits = [floor_misfit]
        for i, block in reversed(list(enumerate(upper))):
            underside = block.seat.back(tops[self._lies_on[i]])
            tops[i] += block.transmission * underside
            misfits.append(underside + block.spreading_resistance * own_spreads[i])
        return _Sweep(floor_flux, tops, level, np.concatenate([it.ravel() for it in misfits[::-1]]))

    def _loose_product(self, temperature: Array) -> Array:
        """About Y T, without the fins."""
        if not self._spans_base:
            return -self.solve(temperature, 0.0, tolerance=0.01).flux
        # One pass up and one down, in which each block spreads heat as its estimate says.
        *upper, base = self.blocks
        floor = self._to_cells.back(temperature - temperature.mean()) * self._cell_area
        tops, losses = {len(upper): base.transmission * base.seat.forward(floor)}, {}
        for i, block in reversed(list(enumerate(upper))):
            underside = block.seat.back(tops[self._lies_on[i]])
            tops[i] = block.transmission * underside
            losses[i] = block.spreading_estimate * underside
        drawn = [np.zeros(block.face.shape) for block in self.blocks]
        for i, block in enumerate(upper):
            drawn[self._lies_on[i]] += block.seat.forward(losses[i] + block.transmission * drawn[i])
        loss = base.spreading_estimate * floor + base.seat.back(base.transmission * drawn[-1])
        loss[0, 0] = 0.0
        return self._to_cells.forward(loss)
