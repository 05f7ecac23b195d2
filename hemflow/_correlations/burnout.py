"""The critical heat flux (CHF): of a stable channel, and the premature one of parallel channels.

A CHF closure gives the wall flux in W/m². Its state is saturation at the outlet pressure, and its
`quality` is the inlet enthalpy as a quality at that pressure. A channel that is not round takes
the diameter of its heated perimeter, which keeps each correlation's energy balance.
"""

from math import inf, nan

from hemflow._clamp import clamped
from hemflow._correlations.catalog import Family
from hemflow._correlations.state import (
    FlowState,
    density_ratio,
    heated_diameter,
    weber,
)

CHF = Family("chf", "critical heat flux of a stable channel")
PREMATURE_CHF = Family("premature_chf", "premature critical heat flux of parallel channels")

_UNIFORM = {"peak_ratio": (1.0, 1.0)}
_HALL_MUDAWAR = "Hall and Mudawar (2000), Int. J. Heat Mass Transfer 43, 2605"


def _flux(s: FlowState, boiling: float) -> float:
    return boiling * s.mass_flux * s.latent_heat


def _katto_ohno_regimes(
    s: FlowState,
) -> tuple[float, float, float, float, float, float, float, float]:
    """Bo0 in each of five regimes, and K in each of three."""
    r, w, n = density_ratio(s), 1 / weber(s, s.length), s.length / heated_diameter(s)
    first = clamped(0.25 + 0.0009 * (n - 50), 0.25, 0.34) * w**0.043
    second, fourth, long = r**0.133 * w ** (1 / 3), r**0.6 * w**0.173, 1 + 0.0031 * n
    third = w**0.433 * n**0.27 / long
    return (
        first / n,
        0.10 * second / long,
        0.098 * r**0.133 * third,
        0.0384 * fourth / (1 + 0.28 * w**0.233 * n),
        0.234 * r**0.513 * third,
        1.043 / (4 * first),
        5 / 6 * (0.0124 + 1 / n) / second,
        1.12 * (1.52 * w**0.233 + 1 / n) / fourth,
    )


@CHF.add(
    "katto-ohno-1984",
    "Katto and Ohno (1984), Int. J. Heat Mass Transfer 27, 1641",
    fitted={
        "diameter": (1e-3, 38e-3),
        "length_ratio": (5, 880),
        "density_ratio": (0.0003, 0.41),
        "inlet_quality": (-inf, 0.0),
        **_UNIFORM,
    },
)
def katto_ohno_1984(s: FlowState) -> float:
    """Bo = Bo0 (1 − K xi), with Bo0 and K each chosen from several regimes.

    They are functions of r = ρg/ρf, w = σ ρf/(G² L) and n = L/D.
    """
    b1, b2, b3, b4, b5, k1, k2, k3 = _katto_ohno_regimes(s)
    if density_ratio(s) < 0.15:
        saturated, k = b1 if b1 < b2 else min(b2, b3), max(k1, k2)
    else:
        saturated, k = b1 if b1 < b5 else max(b5, b4), k1 if k1 > k2 else min(k2, k3)
    return _flux(s, saturated * (1 - k * s.quality))


@CHF.add(
    "hall-mudawar-2000",
    _HALL_MUDAWAR,
    fitted={
        "diameter": (0.25e-3, 15e-3),
        "length_ratio": (2, 200),
        "mass_flux": (300, 30_000),
        "pressure": (1e5, 200e5),
        "inlet_quality": (-2.0, 0.0),
        **_UNIFORM,
    },
)
def hall_mudawar_2000(s: FlowState) -> float:
    """For water that is still subcooled at the exit, from its inlet state.

    Bo = 0.0722 WeD^−0.312 (ρf/ρg)^−0.644 [1 − 0.9 (ρf/ρg)^0.724 xo], with the exit quality xo
    replaced by xi + 4 Bo L/D.
    """
    r, d = density_ratio(s), heated_diameter(s)
    w = weber(s, d) ** -0.312
    inlet = 1 - 0.9 * r**-0.724 * s.quality
    return _flux(s, 0.0722 * w * r**0.644 * inlet / (1 + 0.25992 * w * r**-0.08 * s.length / d))


def burns_out_subcooled(s: FlowState) -> bool:
    """Whether this is water whose exit is still subcooled at Hall and Mudawar's own CHF."""
    if not s.is_water or s.quality >= 0:
        return False
    rise = 4 * s.length / heated_diameter(s) * hall_mudawar_2000(s) / _flux(s, 1.0)
    return s.quality + rise < 0


@CHF.add(
    "hall-or-katto",
    "hall-mudawar-2000 for water with a subcooled exit, else katto-ohno-1984",
)
def hall_or_katto(s: FlowState) -> float:
    """One or the other. At low pressure it can jump eightfold from the second to the first."""
    return hall_mudawar_2000(s) if burns_out_subcooled(s) else katto_ohno_1984(s)


def _across(ratio: float, below: float, above: float) -> float:
    """One value or the other as a ratio is below or above 1, blended within 5 % of that."""
    return below + clamped((ratio - 0.95) / 0.1, 0.0, 1.0) * (above - below)


def _seamless_katto_ohno(s: FlowState) -> float:
    """`katto_ohno_1984`, but blended close to each place where its rules jump."""
    b1, b2, b3, b4, b5, k1, k2, k3 = _katto_ohno_regimes(s)
    light = _across(b1 / b2, min(b1, b2), min(b1, b2, b3)) * (1 - max(k1, k2) * s.quality)
    saturated = _across(b1 / b5, min(b1, b5), max(min(b1, b5), b4))
    k = _across(k2 / k1, max(k1, k2), min(max(k1, k2), k3))
    return _flux(s, _across(density_ratio(s) / 0.15, light, saturated * (1 - k * s.quality)))


# The exit quality at which Katto and Ohno's correlation has taken over. It is hemflow's own choice,
# made with the US NRC's measurements in view.
_HAND_OVER = 0.3


def _share_beside(s: FlowState, katto_ohno: float) -> float:
    if not s.is_water or s.quality >= 0:
        return 0.0
    rise = 4 * s.length / heated_diameter(s) * katto_ohno / _flux(s, 1.0)
    exit_quality = s.quality + rise
    # Hall and Mudawar's falls to nothing as the inlet reaches saturation, and so must its share.
    return min(max(1 - exit_quality / _HAND_OVER, 0.0), 1.0, (-2 * s.quality / rise))


def hall_mudawar_share(s: FlowState) -> float:
    """How much of `standard` is Hall and Mudawar's, from 0 to 1."""
    return _share_beside(s, _seamless_katto_ohno(s)) if s.is_water else 0.0


@CHF.add("standard", "hemflow's own hand-over from hall-mudawar-2000 to katto-ohno-1984")
def standard(s: FlowState) -> float:
    """Katto and Ohno's; for water with a subcooled or barely saturated exit, Hall and Mudawar's.

    The one gives way to the other geometrically, as the exit quality at Katto and Ohno's CHF goes
    from 0 to 0.3. Hall and Mudawar's share is at most twice that of the length that is subcooled.
    """
    katto_ohno = _seamless_katto_ohno(s)
    share = _share_beside(s, katto_ohno)
    return katto_ohno * (hall_mudawar_2000(s) / katto_ohno) ** share if share > 0 else katto_ohno


@CHF.add(
    "wojtan-2006",
    "Wojtan, Revellin and Thome (2006), Exp. Therm. Fluid Sci. 30, 765",
    fitted={
        "diameter": (0.5e-3, 0.8e-3),
        "length_ratio": (25, 141),
        "mass_flux": (400, 1600),
        **_UNIFORM,
    },
)
def wojtan_2006(s: FlowState) -> float:
    """Bo = 0.437 (ρg/ρf)^0.073 WeL^−0.24 (L/D)^−0.72.

    For refrigerants near saturation; it takes no account of the inlet state.
    """
    n = s.length / heated_diameter(s)
    return _flux(s, 0.437 * density_ratio(s) ** 0.073 * weber(s, s.length) ** -0.24 * n**-0.72)


@CHF.add(
    "bowers-mudawar-1994",
    "Bowers and Mudawar (1994), Int. J. Heat Mass Transfer 37, 321",
    fitted={"diameter": (0.51e-3, 2.54e-3), "length_ratio": (3.94, 19.6), **_UNIFORM},
)
def bowers_mudawar_1994(s: FlowState) -> float:
    """Bo = 0.16 WeL^−0.19 (L/D)^−0.54.

    For R113 in heat sinks; it takes no account of the inlet state.
    """
    return _flux(s, 0.16 * weber(s, s.length) ** -0.19 * (s.length / heated_diameter(s)) ** -0.54)


@CHF.add("none", "no correlation", pins=None, traits={"has_chf": False})
def none(s: FlowState) -> float:
    """Burnout is not checked."""
    return nan


def qu_mudawar_flux(s: FlowState, diameter: float) -> float:
    """Premature CHF of parallel channels in which vapor flows back to the inlet plenum.

    Bo = 33.43 (ρg/ρf)^1.11 WeL^−0.21 (L/D)^−0.36, fitted to water and R113 near 1 bar.
    """
    groups = density_ratio(s) ** 1.11 * weber(s, s.length) ** -0.21
    return _flux(s, 33.43 * groups * (s.length / diameter) ** -0.36)


_QU_MUDAWAR = "Qu and Mudawar (2004), as in Kim and Mudawar (2017), eq 29"
_HEAT_SINKS = {"diameter": (0.341e-3, 2.54e-3), "outlet_pressure": (1e5, 1.4e5), **_UNIFORM}


@PREMATURE_CHF.add("qu-mudawar-2004", _QU_MUDAWAR, fitted=_HEAT_SINKS)
def qu_mudawar_2004(s: FlowState) -> float:
    """On the diameter of the heated perimeter, as its authors have it."""
    return qu_mudawar_flux(s, heated_diameter(s))


@PREMATURE_CHF.add(
    "qu-mudawar-2004-parallel", _QU_MUDAWAR, fitted=_HEAT_SINKS, traits={"backflow_from": 2.0}
)
def qu_mudawar_2004_parallel(s: FlowState) -> float:
    """Only if there is more than one channel."""
    return qu_mudawar_2004(s)


@PREMATURE_CHF.add("qu-mudawar-2004-hydraulic", _QU_MUDAWAR, fitted=_HEAT_SINKS)
def qu_mudawar_2004_hydraulic(s: FlowState) -> float:
    """On the hydraulic diameter, as Kim and Mudawar (2017) have it."""
    return qu_mudawar_flux(s, s.hydraulic_diameter)


@PREMATURE_CHF.add("none", "no correlation", pins=None, traits={"backflow_from": inf})
def no_backflow(s: FlowState) -> float:
    """Backflow is not checked."""
    return nan
