"""All the channels of a plate on one fixed grid, as the compiled passes read and write them."""

from collections.abc import MutableMapping
from enum import IntEnum
from typing import TYPE_CHECKING, Any, NamedTuple

from hemflow._case.records import Line
from hemflow._physics.records import Place, plain_place

# NumPy's arrays, which a pass sees flattened: a cell is at channel × cells + its own number.
if TYPE_CHECKING:
    Field = Any
else:
    Field = MutableMapping[int, float]


class Pass(IntEnum):
    """What is worked out along every channel."""

    HEAT = 0  # each cell's flux, from the floor's temperature
    WALL = 1  # the floor's temperature and the margin to dryout, from the fluxes
    DROP = 2  # the pressures, from the fluxes


class Bank(NamedTuple):
    """The state of the channels. Unheated lengths have cells too, before and after the others."""

    channels: int
    cells: int
    first_heated: int
    heated_cells: int
    inlet_pressure: float
    outlet_pressure: float
    edges: Field  # the z of each cell's start, and of the last one's end

    # One value for each channel.
    mass_flux: Field
    enthalpy: Field  # just inside the entrance, with the kinetic energy
    entered_liquid: Field  # as in `Past`
    drop: Field  # from plenum to plenum
    stiffness: Field  # about the slope of the drop in ln G, were there no boiling to upset it

    # One value for each cell, at its middle.
    pressure: Field
    kinetic_energy: Field
    quality: Field
    floor: Field  # its temperature
    flux: Field  # on the heated perimeter
    slope: Field  # of that flux in the floor's temperature
    htc: Field
    margin_dryout: Field  # at the cell's end
    dry: Field  # 1 past dryout or burnout, and else 0


def place_in(line: Line, bank: Bank, cell: int, mass_flux: float) -> Place:
    """The place that stands for a cell."""
    part, start, end = line.parts[line.channel.first_part], bank.edges[cell], bank.edges[cell + 1]
    place = plain_place(line.channel.duct, mass_flux, part.inclination)
    place = place._replace(gravity=part.gravity, from_entrance=_mean_distance(start, end))
    if cell < bank.first_heated:
        return place
    heat_start = bank.edges[bank.first_heated]
    return place._replace(from_heat=_mean_distance(start - heat_start, end - heat_start))


def _mean_distance(start: float, end: float) -> float:
    """Where 1/√z has its mean over a cell. Friction and heat transfer start about like that."""
    return 0.25 * (start + end) + 0.5 * (start * end) ** 0.5
