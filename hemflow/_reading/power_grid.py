"""A die's power on a grid, which maps, floorplans and hot spots all become."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class PowerGrid(NamedTuple):
    """Watts in the cells of a grid, [x, y]. The edges are in m from the centre of the die."""

    x_edges: NDArray[np.float64]
    y_edges: NDArray[np.float64]
    watts: NDArray[np.float64]

    @classmethod
    def even(
        cls,
        watts: float | NDArray[np.float64],
        width: float,
        length: float,
        x: float = 0,
        y: float = 0,
    ) -> "PowerGrid":
        """Equal cells, or just one, on a rectangle with its centre at x and y."""
        cells = np.atleast_2d(np.asarray(watts, dtype=float))
        across, along = (np.linspace(-0.5, 0.5, count + 1) for count in cells.shape)
        return cls(x + width * across, y + length * along, cells)

    @property
    def power(self) -> float:
        return float(self.watts.sum())
