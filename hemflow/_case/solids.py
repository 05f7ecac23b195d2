"""The plain records of a chip on a plate, in SI, as the conduction solver takes them.

`x` runs across the channels and `y` along the flow, both from the base's centre. "Down" is the way
that the heat goes: from the dies, through the layers and the base, to the channels' floor.
"""

from typing import NamedTuple

from hemflow._reading.power_grid import PowerGrid


class Slab(NamedTuple):
    """A rectangular solid. With no thickness it is a bare heater, and has no conductivity."""

    width: float
    length: float
    thickness: float
    conductivity: float
    contact_resistance: float = 0.0  # m²K/W, to what lies below
    x: float = 0.0  # its centre
    y: float = 0.0


class HeatedDie(NamedTuple):
    """A die and the heat on its top face. The grids add up, and are placed from its centre."""

    name: str
    slab: Slab
    heat: tuple[PowerGrid, ...]

    @property
    def power(self) -> float:
        return sum(grid.power for grid in self.heat)


class Stack(NamedTuple):
    """Everything above the channels' floor. The layers are in order from the dies down."""

    dies: tuple[HeatedDie, ...]
    layers: tuple[Slab, ...]
    base: Slab

    @property
    def power(self) -> float:
        return sum(die.power for die in self.dies)
