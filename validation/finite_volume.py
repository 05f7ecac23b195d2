"""Conduction through a stack by finite volumes, as a check on the series that hemflow uses.

It shares nothing with that solver but the records. Every edge in the stack must lie on its grid of
square columns. Run this file to compare the two on several dies.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import cg

from hemflow._case.solids import HeatedDie, Slab, Stack
from hemflow._plate.conduction import Conduction
from hemflow._plate.junction import Junction
from hemflow._reading.power_grid import PowerGrid

MM = 1e-3


def _shares(edges, centres, step):
    """The share of each cell between `edges` that falls in each column."""
    low = np.maximum(edges[:-1], centres[:, None] - step / 2)
    high = np.minimum(edges[1:], centres[:, None] + step / 2)
    return np.maximum(high - low, 0) / np.diff(edges)


def solve_by_volumes(stack, htc, cooled_width, step, slices):
    """The columns' x and y, and the junction's and the floor's rise over the coolant, [x, y].

    `htc` acts on the middle `cooled_width` of the floor, and each slab is cut into `slices`.
    """
    base, area = stack.base, step**2
    x, y = (np.arange(step / 2, size, step) - size / 2 for size in (base.width, base.length))
    links, count = [], 0

    def link(first, second, conductance):
        both = (first >= 0) & (second >= 0)
        links.append((first[both], second[both], np.full(both.sum(), conductance)))

    def covers(slab):
        return np.outer(abs(x - slab.x) < slab.width / 2, abs(y - slab.y) < slab.length / 2)

    def half_slice(slab):
        return slab.thickness / slices / slab.conductivity / 2

    def add(slab, under=None, under_slab=None):
        """Number a slab's volumes, [slice from the top, x, y], and join it to the one under it."""
        nonlocal count
        nodes, inside = np.full((slices, len(x), len(y)), -1), covers(slab)
        nodes[:, inside] = count + np.arange(slices * inside.sum()).reshape(slices, -1)
        count += slices * inside.sum()
        sideways = slab.conductivity * slab.thickness / slices
        link(nodes[:, 1:], nodes[:, :-1], sideways)
        link(nodes[:, :, 1:], nodes[:, :, :-1], sideways)
        link(nodes[1:], nodes[:-1], area / (2 * half_slice(slab)))
        if under is not None:
            resistance = half_slice(slab) + slab.contact_resistance + half_slice(under_slab)
            link(nodes[-1], under[0], area / resistance)
        return nodes

    seat, seat_slab = add(base), base
    floor = seat[-1]
    for layer in reversed(stack.layers):
        seat, seat_slab = add(layer, seat, seat_slab), layer
    faces = []
    for _, slab, heat in stack.dies:
        watts = sum(
            _shares(slab.x + it.x_edges, x, step)
            @ it.watts
            @ _shares(slab.y + it.y_edges, y, step).T
            for it in heat
        )
        if slab.thickness:
            nodes, resistance = add(slab, seat, seat_slab)[0], half_slice(slab)
        else:
            nodes, resistance = seat[0], slab.contact_resistance + half_slice(seat_slab)
        inside = covers(slab)
        faces.append((inside, nodes[inside], watts[inside], resistance))

    first, second, conductance = map(np.concatenate, zip(*links, strict=True))
    between = sparse.coo_array((conductance, (first, second)), shape=(count, count)).tocsr()
    between = between + between.T
    cooling = (abs(x) < cooled_width / 2)[:, None] / (1 / htc + half_slice(base))
    diagonal, load = between.sum(axis=1), np.zeros(count)
    diagonal[floor] += area * cooling
    for _, nodes, watts, _ in faces:
        load[nodes] += watts
    matrix = sparse.diags_array(diagonal) - between
    rise, failed = cg(matrix, load, rtol=1e-8, M=sparse.diags_array(1 / diagonal))
    assert not failed

    junction = np.full(floor.shape, np.nan)
    for inside, nodes, watts, resistance in faces:
        junction[inside] = rise[nodes] + watts / area * resistance
    return x, y, junction, rise[floor] * (1 - cooling * half_slice(base))


def cool_evenly(solid, htc, power_scale=1.0):
    """hemflow's floor and state behind a fixed coefficient, as rises over the coolant."""
    floor, state = np.zeros((len(solid.x), len(solid.y))), None
    for _ in range(100):
        state = solid.solve(floor, power_scale, start=state, tolerance=0.01)
        step = solid.correction(state.flux - htc * floor, htc + 0 * floor)
        if abs(step).max() < 1e-7:
            return floor, state
        floor = floor + step
    raise AssertionError("The floor's temperature did not settle.")


def several_dies(lid):
    """Two touching dies, one with a spot and one with a map, a bare heater and an idle die."""

    def die(name, width, length, x, y, thickness, watts, *spots):
        slab = Slab(width * MM, length * MM, thickness * MM, 120.0, 5e-6, x * MM, y * MM)
        return HeatedDie(name, slab, (PowerGrid.even(watts, slab.width, slab.length), *spots))

    dies = (
        die("spotted", 8, 10, -5, 1, 0.5, 120, PowerGrid.even(20, 2 * MM, 2 * MM, MM, -2 * MM)),
        die("mapped", 6, 8, 2, 2, 0.7, np.array([[10.0, 30.0], [20.0, 5.0]])),
        die("bare", 4, 4, 7, -5, 0, 30),
        die("idle", 4, 3, 0, -5.5, 0.5, 0),
    )
    layers = (Slab(20 * MM, 16 * MM, 1 * MM, 391.0, 1e-5),) if lid else ()
    return Stack(dies, layers, Slab(24 * MM, 20 * MM, 1.5 * MM, 391.0))


def differences(stack, cooled_width, step, slices, htc=5e4):
    """The largest differences, over the peak rise: at the floor, the junction and a die's peak."""
    x, y, junction, floor = solve_by_volumes(stack, htc, cooled_width, step, slices)
    cooled = abs(x) < cooled_width / 2
    solid = Conduction(stack, cooled.sum(), step, len(y))
    our_floor, state = cool_evenly(solid, htc)
    ours = Junction(solid, state).temperature(x, y)
    assert np.array_equal(np.isnan(ours), np.isnan(junction))
    peak = np.nanmax(junction)
    return (
        abs(our_floor - floor[cooled]).max() / floor.max(),
        np.nanmax(abs(ours - junction)) / peak,
        abs(np.nanmax(ours) / peak - 1),
    )


if __name__ == "__main__":
    for lid, width in ((True, 24), (False, 24), (True, 16), (False, 16)):
        for step, slices in ((0.5, 4), (0.25, 8), (0.125, 12)):
            found = differences(several_dies(lid), width * MM, step * MM, slices)
            print(
                f"{'lid' if lid else 'no lid'}, {width} mm cooled, columns of {step} mm: "
                "floor {:.2%}, junction {:.2%}, peak {:.2%}".format(*found)
            )
