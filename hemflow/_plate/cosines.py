"""Fields on a rectangle as series of cosines, and what a slab does to each of them.

The cosines have no slope at the edges, which makes the sides adiabatic, and each has a square that
integrates to 1. Coefficients, like all fields here, are indexed [x, y].
"""

from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hemflow._case.solids import Slab

Array = NDArray[np.float64]


class Axis(NamedTuple):
    """The first `terms` cosines on an interval."""

    centre: float
    size: float
    terms: int

    @property
    def start(self) -> float:
        return self.centre - self.size / 2

    @property
    def wave_numbers(self) -> Array:
        return np.arange(self.terms, dtype=np.float64) * (np.pi / self.size)

    @property
    def cell_centres(self) -> Array:
        """The centres of as many equal cells as there are cosines."""
        return self.start + (np.arange(self.terms) + 0.5) * (self.size / self.terms)

    @property
    def _amplitudes(self) -> Array:
        return np.sqrt(np.where(np.arange(self.terms) == 0, 1.0, 2.0) / self.size)

    def at(self, places: Array) -> Array:
        """Each cosine's value at each place: [place, cosine]."""
        return self._amplitudes * np.cos(np.outer(places - self.start, self.wave_numbers))

    def means(self, edges: Array) -> Array:
        """Each cosine's mean between each pair of neighbouring edges: [cell, cosine]."""
        half_turns = np.outer(np.diff(edges) / 2, self.wave_numbers)
        return self.at((edges[:-1] + edges[1:]) / 2) * np.sinc(half_turns / np.pi)

    def overlaps(self, inner: "Axis") -> Array:
        """The integral of each cosine against each of an interval within: [own, inner]."""
        own, theirs = self.wave_numbers[:, None], inner.wave_numbers
        phase = own * (inner.centre - self.start)
        total = sum(
            np.cos(phase + wave * inner.size / 2) * np.sinc((own + wave) * inner.size / (2 * np.pi))
            for wave in (theirs, -theirs)
        )
        return total * np.outer(self._amplitudes, inner._amplitudes) * (inner.size / 2)


class Face(NamedTuple):
    """The cosines of a rectangle."""

    x: Axis
    y: Axis

    @classmethod
    def of(cls, slab: Slab, across: int, along: int) -> "Face":
        return cls(Axis(slab.x, slab.width, across), Axis(slab.y, slab.length, along))

    @property
    def shape(self) -> tuple[int, int]:
        return self.x.terms, self.y.terms

    @property
    def area(self) -> float:
        return self.x.size * self.y.size

    @property
    def wave_numbers(self) -> Array:
        return np.sqrt(self.x.wave_numbers[:, None] ** 2 + self.y.wave_numbers**2)

    def values(self, coefficients: Array, x: Array, y: Array) -> Array:
        """The sum of a series on the grid of these places."""
        return self.x.at(x) @ coefficients @ self.y.at(y).T


class Projection(NamedTuple):
    """A linear map between two fields that acts on x and on y separately, and its transpose."""

    x: Array
    y: Array

    @classmethod
    def between(cls, inner: Face, outer: Face) -> "Projection":
        """From a face's cosines to those of a face around it, where the field is zero outside."""
        return cls(outer.x.overlaps(inner.x), outer.y.overlaps(inner.y))

    def forward(self, field: Array) -> Array:
        return self.x @ field @ self.y.T

    def back(self, field: Array) -> Array:
        return self.x.T @ field @ self.y


class Response(NamedTuple):
    """How a solid answers each cosine, exactly in depth. With fluxes q counted downwards,

    T_top = resistance × q_top + transmission × T_bottom
    q_bottom = transmission × q_top − conductance × T_bottom
    """

    resistance: Array
    transmission: Array
    conductance: Array

    def on(self, lower: "Response") -> "Response":
        """The response of this solid lying on another."""
        share = 1 / (1 + self.conductance * lower.resistance)
        return Response(
            self.resistance + self.transmission**2 * lower.resistance * share,
            self.transmission * lower.transmission * share,
            lower.conductance + lower.transmission**2 * self.conductance * share,
        )


def _slab_response(slab: Slab, waves: Array) -> Response:
    ones = np.ones_like(waves)
    contact = Response(slab.contact_resistance * ones, ones, 0 * ones)
    if slab.thickness == 0:
        return contact
    # The bounds keep tanh(u)/u defined for the mean, and spare the processor subnormal numbers.
    u = np.maximum(waves * slab.thickness, 1e-30)
    tanh, k = np.tanh(u), slab.conductivity
    solid = Response(
        slab.thickness / k * tanh / u, 1 / np.cosh(np.minimum(u, 50.0)), k * waves * tanh
    )
    return solid.on(contact)


def response(slabs: Iterable[Slab], waves: Array) -> Response:
    """The response of slabs of one footprint, from the top down, at these wave numbers."""
    return reduce(Response.on, (_slab_response(slab, waves) for slab in slabs))
