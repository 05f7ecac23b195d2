"""The walls between channels as straight fins (Kim and Mudawar 2012, eqs 43 to 45)."""

from math import sqrt, tanh
from typing import NamedTuple


class Fins(NamedTuple):
    """The part of the heated perimeter that is fed through fins."""

    share: float
    factor: float  # (m H)²/h; 0 for perfect fins


def finned_htc(fins: Fins, htc: float) -> tuple[float, float]:
    """The coefficient of a wall all at the floor's temperature, and its slope in `htc`."""
    m = sqrt(htc * fins.factor)
    if m == 0:
        return htc, 1.0
    t = tanh(m)
    floor = 1 - fins.share
    return htc * (floor + fins.share * t / m), floor + fins.share * 0.5 * (t / m + 1 - t * t)


def floor_excess(fins: Fins, htc: float, wall_flux: float) -> float:
    """How far the channel's floor is above the fluid, in K."""
    return 0.0 if wall_flux == 0 else wall_flux / finned_htc(fins, htc)[0]


def htc_for_excess(fins: Fins, excess: float, wall_flux: float) -> float:
    """The inverse of `floor_excess`, by Newton's method from below."""
    wanted = wall_flux / excess
    htc = wanted
    for _ in range(40):
        finned, slope = finned_htc(fins, htc)
        htc += (wanted - finned) / slope
        if wanted - finned < 1e-8 * wanted:
            break
    return htc
