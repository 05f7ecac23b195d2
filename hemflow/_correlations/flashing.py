"""How fast a liquid that has fallen below its vapor pressure comes to equilibrium."""

from math import inf

from hemflow._correlations.catalog import Family

FLASHING = Family("flashing", "rate at which superheated liquid flashes")


@FLASHING.add("equilibrium", "the balances themselves", pins=None)
def equilibrium(diameter: float, undershoot: float) -> float:
    """At once."""
    return inf


@FLASHING.add(
    "delayed",
    "the delayed equilibrium model of Bartosiewicz, Seynhaeve and others (2013), fitted to water",
    traits={"delays_flashing": True},
)
def delayed(diameter: float, undershoot: float) -> float:
    """The share of the superheated liquid that comes to equilibrium in each metre.

    It is (0.008390 perimeter/A + 0.633691/m) u^0.228127, where the undershoot u is
    (Psat − P)/(Pc − Psat), and Psat is the liquid's own vapor pressure.
    """
    return (0.008390 * 4 / diameter + 0.633691) * max(undershoot, 0.0) ** 0.228127
