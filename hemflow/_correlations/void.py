"""The void fraction of saturated flow."""

from math import log, sqrt

from hemflow._correlations.catalog import Family
from hemflow._correlations.friction import PIN_RIG
from hemflow._correlations.pins import kosar_peles_2006
from hemflow._correlations.state import (
    GRAVITY,
    FlowState,
    density_ratio,
    liquid_reynolds,
    mixture_volume,
)

VOID = Family("void", "void fraction")

_ZIVI_EXPONENT = 1 / 3
_FAUSKE_EXPONENT = 1 / 2


def _with_slip(s: FlowState, slip: float) -> float:
    return s.quality / (s.quality + (1 - s.quality) * density_ratio(s) * slip)


@VOID.add(
    "homogeneous", "Bowers and Mudawar (1994), eq 17", pins=None, traits={"slip_exponent": 0.0}
)
def homogeneous(s: FlowState) -> float:
    """No slip: α = 1/[1 + (ρg/ρf) (1 − x)/x].

    >>> round(homogeneous(FlowState()), 4)  # as in `fluids`
    0.9379
    """
    return _with_slip(s, 1.0)


@VOID.add(
    "zivi-1964",
    "Zivi (1964), J. Heat Transfer 86, 247",
    pins=None,
    traits={"slip_exponent": _ZIVI_EXPONENT},
)
def zivi_1964(s: FlowState) -> float:
    """The slip ratio (ρf/ρg)^(1/3), which carries the least kinetic energy.

    >>> round(zivi_1964(FlowState()), 4)  # as in `fluids`
    0.8217
    """
    return _with_slip(s, density_ratio(s) ** -_ZIVI_EXPONENT)


@VOID.add(
    "fauske-1961",
    "Fauske (1961), Proc. Heat Transfer and Fluid Mechanics Institute, 79",
    pins=None,
    traits={"slip_exponent": _FAUSKE_EXPONENT},
)
def fauske_1961(s: FlowState) -> float:
    """The slip ratio (ρf/ρg)^(1/2), which carries the least momentum.

    >>> round(fauske_1961(FlowState()), 4)  # as in `fluids`
    0.7179
    """
    return _with_slip(s, density_ratio(s) ** -_FAUSKE_EXPONENT)


@VOID.add(
    "smith-1969",
    "Smith (1969), Proc. Inst. Mech. Eng. 184, 647",
    pins=None,
    fitted={"diameter": (6e-3, 38e-3)},
)
def smith_1969(s: FlowState) -> float:
    """Equal velocity heads in the film and in a core that carries e = 40 % of the liquid.

    The slip ratio is e + (1 − e) √{[x ρf/ρg + e (1 − x)]/[x + e (1 − x)]}.

    >>> round(smith_1969(FlowState()), 4)  # as in `fluids`
    0.8345
    """
    x, e = s.quality, 0.4
    drops = e * (1 - x)
    return _with_slip(s, e + (1 - e) * sqrt((x / density_ratio(s) + drops) / (x + drops)))


@VOID.add(
    "rouhani-axelsson-1970",
    "Rouhani and Axelsson (1970), Int. J. Heat Mass Transfer 13, 383, as in Woldesemayat and "
    "Ghajar (2007)",
    needs_surface_tension=True,
)
def rouhani_axelsson_1970(s: FlowState) -> float:
    """Drift flux: α = (x/ρg)/(C0 v + V/G), where v is the specific volume with no slip.

        C0 = 1 + 0.2 (1 − x)        V = 1.18 (1 − x) [g σ (ρf − ρg)/ρf²]^0.25

    Steiner's variant, which often goes by the same name, has 0.12 in place of 0.2.

    >>> round(rouhani_axelsson_1970(FlowState()), 4)  # as `Rouhani_1` in `fluids`
    0.8116
    """
    x = s.quality
    buoyancy = GRAVITY * s.surface_tension * (s.liquid_density - s.vapor_density)
    drift = 1.18 * (1 - x) * sqrt(sqrt(buoyancy) / s.liquid_density)
    return x / s.vapor_density / ((1 + 0.2 * (1 - x)) * mixture_volume(s) + drift / s.mass_flux)


@VOID.add(
    "krishnamurthy-peles-2008", "Krishnamurthy and Peles (2008), eq 18", pins=True, fitted=PIN_RIG
)
def krishnamurthy_peles_2008(s: FlowState) -> float:
    """α/αh = 1 + 0.04503 f^0.34 ln x, held within [0.1, 1]."""
    if not 0 < s.quality < 1:
        return s.quality
    share = 1 + 0.04503 * kosar_peles_2006(liquid_reynolds(s)) ** 0.34 * log(s.quality)
    return homogeneous(s) * max(share, 0.1)
