"""One phase flowing across staggered round pins, as Krishnamurthy and Peles (2008) describe it.

The mass flux is on the smallest area, and Reynolds numbers are on the pin's diameter.
"""

from hemflow._correlations.state import FlowState

PIN_LAMINAR_END = 100.0
# The pins of that paper, and the highest Reynolds number of its liquid.
LIQUID_RIG = {"diameter": (100e-6, 100e-6), "phase_reynolds": (0, 300)}


def kosar_peles_2006(reynolds: float) -> float:
    """The loss coefficient of one row, in velocity heads."""
    return 63.246 * reynolds**-0.7797


def pin_gradient(s: FlowState, flux: float, density: float, viscosity: float) -> float:
    """Eqs 14 and 15, spread evenly along the channel, in Pa/m."""
    if flux <= 0:
        return 0.0
    loss = kosar_peles_2006(flux * s.hydraulic_diameter / viscosity)
    return loss * s.rows_per_length * flux * flux / (2 * density)


def kosar_peles_nusselt(reynolds: float, prandtl: float) -> float:
    """Eq 21, for Re < 100, without its correction for the Prandtl number at the wall."""
    return 0.0423 * reynolds**0.99 * prandtl**0.21


def short_2002(
    reynolds: float, prandtl: float, transverse: float, longitudinal: float, aspect_ratio: float
) -> float:
    """Nu for Re > 100, from the two pitches and the height, each over the pin's diameter.

    `aspect_ratio` is the inverse of the last. Eq 28 lacks the Prandtl number of eq 43.
    """
    shape = transverse**0.16 * longitudinal**0.2 * aspect_ratio**0.11
    return 0.76 * shape * reynolds**0.33 * prandtl**0.333
