"""Temperatures on the heated faces and on the base, once the floor's temperature is settled."""

from math import ceil
from typing import NamedTuple

import numpy as np

from hemflow._case.solids import HeatedDie
from hemflow._plate.blocks import heat_cosines
from hemflow._plate.conduction import Conduction, SolidState
from hemflow._plate.cosines import Array, Axis, Face, response

# The cosines of a die's map follow its narrowest rectangle of power, within bounds.
_TERMS_PER_RECTANGLE = 32
_FEWEST_TERMS, _MOST_TERMS = 128, 1024
# The rise at a spot is good to 1 % at 1/160 of its die, and to 5 % at 1/400.
_FINEST_RESOLVED = 160


class Peak(NamedTuple):
    """The hottest place on a die: in K, and in m from the base's centre."""

    temperature: float
    x: float
    y: float
    die: str


def _fineness(die: HeatedDie) -> tuple[float, float]:
    """How many of its narrowest rectangles of power would span a die, across and along."""
    return (
        die.slab.width / min(np.diff(grid.x_edges).min() for grid in die.heat),
        die.slab.length / min(np.diff(grid.y_edges).min() for grid in die.heat),
    )


def _terms(coarse: Axis, fineness: float) -> int:
    wanted = ceil(min(_TERMS_PER_RECTANGLE * fineness, _MOST_TERMS))
    return max(wanted, _FEWEST_TERMS, coarse.terms)


def _densities(edges: Array, places: Array) -> Array:
    """1 / a cell's size at the places within it, and 0 elsewhere: [place, cell]."""
    return ((edges[:-1] <= places[:, None]) & (places[:, None] < edges[1:])) / np.diff(edges)


class _HeatedFace:
    """One die's top face, with the short waves that the coupling to the channels leaves out."""

    def __init__(self, solid: Conduction, state: SolidState, index: int) -> None:
        stack, coarse = solid.stack, solid.blocks[index].face
        self.die: HeatedDie = stack.dies[index]
        slab = self.die.slab
        self.face = Face.of(slab, *map(_terms, coarse, _fineness(self.die)))
        heat = state.power_scale * heat_cosines(self.die, self.face)
        # Short waves fade too soon to feel the edges of what lies below, or the channels.
        waves = self.face.wave_numbers
        table = np.geomspace(np.pi / max(slab.width, slab.length), waves[-1, -1], 2000)
        resistance = response([slab, *stack.layers, stack.base], table).resistance
        self.series = heat * np.interp(waves, table, resistance)
        self.series[: coarse.x.terms, : coarse.y.terms] = state.top_temperatures[index]
        # Across a bare heater's contact the rise has steps, at which a series would ring.
        contact = 0.0 if slab.thickness else slab.contact_resistance
        self.series -= contact * heat
        self._rise_per_flux = contact * state.power_scale

    def at(self, x: Array, y: Array) -> Array:
        temperature = self.face.values(self.series, x, y)
        if self._rise_per_flux:
            slab, inside = self.die.slab, 1 - 1e-8  # so that the die's own edge counts as heated
            for grid in self.die.heat:
                across = _densities(grid.x_edges, inside * (x - slab.x))
                along = _densities(grid.y_edges, inside * (y - slab.y))
                temperature += self._rise_per_flux * across @ grid.watts @ along.T
        return temperature

    def peak(self) -> Peak:
        """Look over the whole face, and then twice more closely around its hottest place."""
        x, y = (
            np.linspace(it.start, it.start + it.size, it.terms // 4 * 2 + 1) for it in self.face
        )
        for _ in range(3):
            temperature = self.at(x, y)
            i, j = divmod(int(temperature.argmax()), len(y))
            peak = Peak(float(temperature[i, j]), float(x[i]), float(y[j]), self.die.name)
            x, y = (
                np.linspace(places[max(k - 1, 0)], places[min(k + 1, len(places) - 1)], 9)
                for places, k in ((x, i), (y, j))
            )
        return peak


class Junction:
    """The temperature of the dies' heated faces, in one state of a solid."""

    def __init__(self, solid: Conduction, state: SolidState) -> None:
        self._faces = [_HeatedFace(solid, state, i) for i in range(len(solid.stack.dies))]

    def temperature(self, x: Array, y: Array) -> Array:
        """The map in K, [x, y], at places in m from the base's centre. It is NaN off the dies."""
        temperature = np.full((len(x), len(y)), np.nan)
        for heated in self._faces:
            across, along = (
                np.abs(places - axis.centre) <= axis.size / 2 * (1 + 1e-9)
                for places, axis in zip((x, y), heated.face, strict=True)
            )
            temperature[np.ix_(across, along)] = heated.at(x[across], y[along])
        return temperature

    @property
    def unresolved(self) -> list[str]:
        """The dies with rectangles of power so fine that the peak on one may be over 1 % out."""
        return [it.die.name for it in self._faces if max(_fineness(it.die)) > _FINEST_RESOLVED]

    def peaks(self) -> list[Peak]:
        """Each die's hottest place, whatever grid the map is drawn on. `max` gives the chip's."""
        return [heated.peak() for heated in self._faces]


def base_temperature(solid: Conduction, state: SolidState, x: Array, y: Array) -> Array:
    """The temperature in K, [x, y], of the base's heated face: the one towards the chip.

    It has no short waves, so directly under a bare heater's small spot `Junction` is more exact.
    """
    return solid.blocks[-1].face.values(state.top_temperatures[-1], x, y)
