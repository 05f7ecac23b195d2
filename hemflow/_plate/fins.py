"""Conduction along the flow in the fins, which can hold as much metal as the base."""

import numpy as np

from hemflow._plate.cosines import Array


def fin_conductance(
    conductivity: float, height: float, solid_share: float, fin_parameter: Array | float
) -> Array:
    """The fins' conductance along the flow, in W/K: conductivity times an equivalent thickness.

    `solid_share` is the wall over the pitch. `fin_parameter` is mH, as in the fin efficiency
    tanh(mH)/mH, and may differ from cell to cell. The weight is the mean square of the fin's
    temperature profile, since a well-cooled fin follows the floor only near its root.
    """
    mh = np.maximum(fin_parameter, 1e-12)
    tanh = np.tanh(mh)
    return conductivity * height * solid_share * (tanh / mh + 1 - tanh**2) / 2


def fin_loss(floor_temperature: Array, conductance: Array | float, cell_length: float) -> Array:
    """The heat that the fins carry away from each cell to its neighbours, in W/m² of floor.

    The ends are adiabatic, so it sums to zero along each channel.
    """
    cells = np.broadcast_to(conductance, floor_temperature.shape)
    upstream = (cells[:, 1:] + cells[:, :-1]) * np.diff(floor_temperature) / (2 * cell_length**2)
    loss = np.zeros_like(floor_temperature)
    loss[:, 1:] += upstream
    loss[:, :-1] -= upstream
    return loss
