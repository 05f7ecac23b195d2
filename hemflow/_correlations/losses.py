"""Pressure changes between a plenum and the channels.

`area_ratio` is that of the channels to the plenum. An entrance closure gives a loss coefficient on
the velocity head G² v/2, and an exit closure the fall of pressure over G².
"""

from hemflow._correlations.catalog import Family
from hemflow._correlations.single_phase import incremental_drop

ENTRANCE = Family("entrance", "loss from the inlet plenum into the channels")
EXIT = Family("exit", "change of pressure from the channels into the outlet plenum")

_GEIGER = "Geiger (1964), as in Kim and Mudawar (2012), eqs 7 and 9"
_BOWERS_MUDAWAR = "Bowers and Mudawar (1994), eqs 13 and 14"


def sharp_entrance(area_ratio: float) -> float:
    """(1/Cc − 1)², with Geiger's Cc. The 2012 paper drops the square.

    >>> sharp_entrance(1.0)
    0.0
    """
    cc = 1 - (1 - area_ratio) / (2.08 * (1 - area_ratio) + 0.5371)
    return (1 / cc - 1) ** 2


@ENTRANCE.add("geiger-1964", _GEIGER, pins=None)
def geiger_1964(area_ratio: float, aspect_ratio: float, quality: float) -> float:
    """A sharp entrance. Two-phase flow forms no vena contracta there, and so has no loss."""
    return 0.0 if 0 < quality < 1 else sharp_entrance(area_ratio)


@ENTRANCE.add(
    "geiger-compressible",
    f"{_GEIGER}, marched as a contraction",
    pins=None,
    traits={"compressible_entrance": True},
)
def geiger_compressible(area_ratio: float, aspect_ratio: float, quality: float) -> float:
    """The same loss, in an entrance where the fluid expands and flashes, and can choke."""
    return geiger_1964(area_ratio, aspect_ratio, quality)


@ENTRANCE.add("unit-loss", _BOWERS_MUDAWAR, pins=None)
def unit_loss(area_ratio: float, aspect_ratio: float, quality: float) -> float:
    """One velocity head."""
    return 1.0


@ENTRANCE.add("qu-mudawar-2005", "Qu and Mudawar (2005), Table 1")
def qu_mudawar_2005(area_ratio: float, aspect_ratio: float, quality: float) -> float:
    """K∞ of the duct."""
    return incremental_drop(aspect_ratio)


def borda_carnot(area_ratio: float, volume: float) -> float:
    """The fall over G² at a sudden widening: σ (σ − 1) v.

    Pressure is recovered, so it is negative.
    """
    return area_ratio * (area_ratio - 1) * volume


@EXIT.add("momentum", "the balances themselves", pins=None)
def momentum(area_ratio: float, volume: float, momentum_volume: float) -> float:
    """Borda and Carnot's, on the momentum that the flow really has."""
    return borda_carnot(area_ratio, momentum_volume)


@EXIT.add("homogeneous", "Collier and Thome, as in Kim and Mudawar (2012), eq 29", pins=None)
def homogeneous(area_ratio: float, volume: float, momentum_volume: float) -> float:
    """Borda and Carnot's, on the volume with no slip. With slip it recovers too much."""
    return borda_carnot(area_ratio, volume)


@EXIT.add("no-recovery", _BOWERS_MUDAWAR, pins=None)
def no_recovery(area_ratio: float, volume: float, momentum_volume: float) -> float:
    """A loss of one velocity head: σ² v/2."""
    return 0.5 * area_ratio * area_ratio * volume
