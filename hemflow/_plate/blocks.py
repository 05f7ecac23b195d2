"""A stack cut into blocks, each with the cosines that it needs and its place on the next."""

from math import ceil
from typing import NamedTuple

import numpy as np

from hemflow._case.solids import HeatedDie, Slab, Stack
from hemflow._plate.cosines import Array, Face, Projection, response

# A die has cosines as short as this many make on the whole base, and a small one has some more.
_TERMS_ON_BASE = 64
_FEWEST_TERMS = 16
# What lies under a die has shorter ones, to follow the step in flux at the die's edge.
_REFINEMENT_BELOW = 1.5
_MOST_TERMS_BELOW = 384
# A cosine has died away where its wave number times the depth reaches this.
_FADED = 7.0


class Block(NamedTuple):
    """A die, a layer or the base, with its contact. The arrays hold a value for each cosine."""

    face: Face
    resistance: Array  # these two are those of a `Response`
    transmission: Array
    spreading_resistance: Array  # 1 / conductance; 0 where nothing can spread
    spreading_estimate: Array  # about the flux that a kelvin of misfit at its bottom calls for
    seat: Projection  # onto the face below; for the base, from the channels' floor onto it


def reciprocal(values: Array) -> Array:
    """1 / values, and 0 where a value is 0."""
    return np.divide(1.0, values, out=np.zeros_like(values), where=values != 0)


def heat_cosines(die: HeatedDie, face: Face) -> Array:
    """The flux on a die's top face. Each rectangle goes into the cosines in closed form."""
    across = [face.x.means(die.slab.x + grid.x_edges).T @ grid.watts for grid in die.heat]
    along = [face.y.means(die.slab.y + grid.y_edges) for grid in die.heat]
    return np.hstack(across) @ np.vstack(along)


def _size(slab: Slab) -> Array:
    return np.array([slab.width, slab.length])


def _face(slab: Slab, terms_per_metre: Array) -> Face:
    terms = terms_per_metre * _size(slab)
    return Face.of(slab, *(max(ceil(it - 1e-9), _FEWEST_TERMS) for it in terms))


def _upper_block(slab: Slab, face: Face, below: list[Slab], seat: Face, floor: Face) -> Block:
    own, under = response([slab], face.wave_numbers), response(below, face.wave_numbers)
    # A cosine that is too short for the floor's cells cannot leave through them.
    trapped = np.logical_or.outer(
        *(
            mine.wave_numbers > np.pi * (cells.terms - 0.5) / cells.size
            for mine, cells in zip(face, floor, strict=True)
        )
    )
    resistance = under.resistance + trapped * under.transmission**2 * reciprocal(under.conductance)
    return Block(
        face,
        own.resistance,
        own.transmission,
        reciprocal(own.conductance),
        own.conductance / (1 + own.conductance * resistance),
        Projection.between(face, seat),
    )


def _base_block(base: Slab, face: Face, floor: Face) -> Block:
    own, seat = response([base], face.wave_numbers), Projection.between(floor, face)
    spreading = reciprocal(own.conductance)
    estimate = reciprocal(Projection(seat.x**2, seat.y**2).back(spreading))
    estimate[0, 0] = 0.0
    return Block(face, own.resistance, own.transmission, spreading, estimate, seat)


def cut_into_blocks(stack: Stack, floor: Face, resolution: float) -> list[Block]:
    """The dies, then the layers, then the base. `resolution` multiplies the number of cosines."""
    die_densities = [
        resolution * np.maximum(_TERMS_ON_BASE / _size(stack.base), _FEWEST_TERMS / _size(die.slab))
        for die in stack.dies
    ]
    slabs, faces, depth = [*stack.layers, stack.base], list[Face](), 0.0
    for slab in slabs:
        density = _REFINEMENT_BELOW * np.max(die_densities, axis=0)
        density = np.minimum(density, resolution * _MOST_TERMS_BELOW / _size(slab))
        if depth:
            reaching = np.maximum(_FADED / (np.pi * depth), _TERMS_ON_BASE / _size(stack.base))
            density = np.minimum(density, resolution * reaching)
        if len(faces) == len(stack.layers):  # the base must also hold the floor's cosines
            needed = [max(axis.terms + 1, _FEWEST_TERMS) / axis.size for axis in floor]
            density = np.maximum(density, needed)
        faces.append(_face(slab, density))
        depth += slab.thickness
    dies = [
        _upper_block(die.slab, _face(die.slab, own), slabs, faces[0], floor)
        for die, own in zip(stack.dies, die_densities, strict=True)
    ]
    layers = [
        _upper_block(layer, faces[i], slabs[i + 1 :], faces[i + 1], floor)
        for i, layer in enumerate(stack.layers)
    ]
    return [*dies, *layers, _base_block(stack.base, faces[-1], floor)]
