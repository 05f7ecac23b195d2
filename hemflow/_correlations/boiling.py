"""The heat transfer coefficient of saturated boiling, in W/m²K.

More members of the family are in `boiling_tubes` and `boiling_small_channels`.
"""

from math import exp, hypot, log10, sqrt

from hemflow._correlations.catalog import Family
from hemflow._correlations.friction import (
    KAWAHARA_C,
    PIN_RIG,
    chisholm_1967,
    phase_gradients,
    pin_gradients,
)
from hemflow._correlations.groups import (
    capillary_length,
    inverse_martinelli,
    turbulent_liquid_htc,
    wet_quality,
)
from hemflow._correlations.pins import short_2002
from hemflow._correlations.single_phase import developed_nusselt, through_transition
from hemflow._correlations.state import (
    FlowState,
    boiling_number,
    density_ratio,
    liquid_only_reynolds,
    liquid_prandtl,
    liquid_reynolds,
    vapor_only_reynolds,
    vapor_prandtl,
    vapor_reynolds,
    weber,
)

BOILING = Family("boiling", "heat transfer coefficient of saturated boiling")


def _laminar_liquid(s: FlowState) -> float:
    return s.laminar_nusselt * s.liquid_conductivity / s.hydraulic_diameter


def _convective_factor(s: FlowState, x: float) -> float:
    """The convective term of `kim_mudawar_2013`, as a factor on the liquid's coefficient."""
    bo, we = boiling_number(s) * s.heated_fraction, weber(s, s.hydraulic_diameter)
    film = 3.5 * inverse_martinelli(s, x) ** 0.94 * sqrt(sqrt(density_ratio(s)))
    return 5.2 * bo**0.08 * we**-0.54 + film


@BOILING.add(
    "kim-mudawar-2013",
    "Kim and Mudawar (2013), as in their 2017 paper, eqs 23 to 26",
    fitted={
        "diameter": (0.19e-3, 6.5e-3),
        "mass_flux": (19, 1608),
        "reynolds": (57, 49_820),
        "reduced_pressure": (0.005, 0.69),
    },
)
def kim_mudawar_2013(s: FlowState) -> float:
    """The universal correlation before dryout: nucleate and convective boiling in quadrature.

    Each is a factor on the liquid's 0.023 Ref^0.8 Pr^0.4 kf/D:

        nucleate      2345 (Bo PH/PF)^0.70 PR^0.38 (1 − x)^−0.51
        convective    5.2 (Bo PH/PF)^0.08 Wefo^−0.54 + 3.5 Xtt^−0.94 (ρg/ρf)^0.25
    """
    x = s.quality
    if x >= 1:
        return 0.0
    bo = boiling_number(s) * s.heated_fraction
    nucleate = 2345 * bo**0.70 * s.reduced_pressure**0.38 * (1 - x) ** -0.51
    return hypot(nucleate, _convective_factor(s, x)) * turbulent_liquid_htc(s, x)


_BUBBLY_END, _SLUG_END = 0.05, 0.55
# Eq 38a has no bound as the quality vanishes, so X stops at about a quality of 1e-6.
_LARGEST_MARTINELLI = 1e3


@BOILING.add(
    "lee-mudawar-2005",
    "Lee and Mudawar (2005), as in Kim and Mudawar (2012), eq 38",
    fitted={"diameter": (349e-6, 349e-6), "mass_flux": (127, 654)},
    traits={"low_break": _BUBBLY_END, "high_break": _SLUG_END},
)
def lee_mudawar_2005(s: FlowState) -> float:
    """Three ranges of quality, with jumps of up to tenfold between them.

        x < 0.05    3.856 X^0.267 hf
        x < 0.55    436.48 Bo^0.522 Wefo^0.351 X^0.665 hf
        beyond      max(108.6 X^1.665, 1) hg

    hf is that of laminar liquid, and hg that of the vapor alone, laminar or turbulent.
    """
    liquid, vapor = phase_gradients(s)
    martinelli = sqrt(liquid / max(vapor, liquid / _LARGEST_MARTINELLI**2))
    if s.quality < _BUBBLY_END:
        return 3.856 * martinelli**0.267 * _laminar_liquid(s)
    if s.quality < _SLUG_END:
        groups = boiling_number(s) ** 0.522 * weber(s, s.hydraulic_diameter) ** 0.351
        return 436.48 * groups * martinelli**0.665 * _laminar_liquid(s)
    nusselt = developed_nusselt(vapor_reynolds(s), vapor_prandtl(s), s.laminar_nusselt)
    return max(108.6 * martinelli**1.665, 1) * nusselt * s.vapor_conductivity / s.hydraulic_diameter


@BOILING.add(
    "warrier-2002",
    "Warrier, Dhir and Momoda (2002), as in Qu and Mudawar (2005), Table 1",
    traits={"unbounded_flux": True},
    fitted={
        "diameter": (0.75e-3, 0.75e-3),
        "boiling_number": (2.7e-4, 8.9e-4),
        "quality": (0.03, 0.55),
    },
)
def warrier_2002(s: FlowState) -> float:
    """1 + 6 Bo^(1/16) − 5.3 (1 − 855 Bo) x^0.65, as a factor on laminar liquid.

    It turns negative before x = 1 when Bo < 1.77e-4.
    """
    bo = boiling_number(s)
    return (1 + 6 * bo ** (1 / 16) - 5.3 * (1 - 855 * bo) * s.quality**0.65) * _laminar_liquid(s)


@BOILING.add(
    "cooper-1984", "Cooper (1984), Inst. Chem. Eng. Symp. Ser. 86, 785", needs_molar_mass=True
)
def cooper_1984(s: FlowState) -> float:
    """Nucleate pool boiling on a surface of 1 µm roughness.

    55 PR^0.12 (−log10 PR)^−0.55 M^−0.5 q^0.67, with M in g/mol.

    >>> round(cooper_1984(FlowState()))  # as in `ht`
    11451
    """
    p, grams = s.reduced_pressure, 1e3 * s.molar_mass
    return 55 * p**0.12 * (-log10(p)) ** -0.55 / sqrt(grams) * s.wall_flux**0.67


@BOILING.add(
    "cooper-kim-mudawar",
    "hemflow's own combination of Cooper (1984) with the convective term of Kim and Mudawar (2013)",
    needs_molar_mass=True,
)
def cooper_kim_mudawar(s: FlowState) -> float:
    """`kim_mudawar_2013` with Cooper's pool boiling in place of its nucleate term.

    h² = hCooper² + hconvective², and never less than the whole flow would have as liquid. It has no
    constant of its own, and no paper has assessed it.

    >>> round(cooper_kim_mudawar(FlowState()))  # from its parts in `ht` and `fluids`
    12189
    """
    x = wet_quality(s)
    pool, convective = cooper_1984(s), _convective_factor(s, x) * turbulent_liquid_htc(s, x)
    liquid = through_transition(liquid_only_reynolds(s), liquid_prandtl(s), s.laminar_nusselt, 1.0)
    return max(
        sqrt(pool * pool + convective * convective),
        liquid * s.liquid_conductivity / s.hydraulic_diameter,
    )


def _hausen_1943(s: FlowState, peclet: float, conductivity: float) -> float:
    graetz = peclet * s.hydraulic_diameter / s.length
    nusselt = 3.66 + 0.0668 * graetz / (1 + 0.04 * graetz ** (2 / 3))
    return nusselt * conductivity / s.hydraulic_diameter


@BOILING.add(
    "bertsch-2009",
    "Bertsch, Groll and Garimella (2009), Int. J. Heat Mass Transfer 52, 2110",
    needs_molar_mass=True,
    fitted={
        "diameter": (0.16e-3, 2.92e-3),
        "mass_flux": (20, 3000),
        "wall_flux": (0.4e4, 115e4),
    },
)
def bertsch_2009(s: FlowState) -> float:
    """Cooper's pool boiling, plus laminar convection that confinement damps.

    (1 − x) hCooper + [(1 − x) hlo + x hgo] [1 + 80 (x² − x⁶) exp(−0.6 Co)], where hlo and hgo are
    Hausen's means over the heated length, and Co is the capillary length over the diameter.

    >>> round(bertsch_2009(FlowState(quality=0.0)))  # the sum of Cooper and Hausen in `ht`
    12011
    """
    x = s.quality
    liquid = _hausen_1943(s, liquid_only_reynolds(s) * liquid_prandtl(s), s.liquid_conductivity)
    vapor = _hausen_1943(s, vapor_only_reynolds(s) * vapor_prandtl(s), s.vapor_conductivity)
    enhancement = 1 + 80 * (x * x - x**6) * exp(-0.6 * capillary_length(s) / s.hydraulic_diameter)
    return (1 - x) * cooper_1984(s) + ((1 - x) * liquid + x * vapor) * enhancement


@BOILING.add(
    "lazarek-black-1982",
    "Lazarek and Black (1982), Int. J. Heat Mass Transfer 25, 945",
    fitted={
        "diameter": (3.1e-3, 3.1e-3),
        "mass_flux": (125, 750),
        "reynolds": (860, 5500),
        "wall_flux": (1.4e4, 38e4),
        "quality": (0, 0.6),
    },
)
def lazarek_black_1982(s: FlowState) -> float:
    """Nu = 30 Relo^0.857 Bo^0.714.

    >>> round(lazarek_black_1982(FlowState()))  # as in `ht`
    16189
    """
    nusselt = 30 * liquid_only_reynolds(s) ** 0.857 * boiling_number(s) ** 0.714
    return nusselt * s.liquid_conductivity / s.hydraulic_diameter


def _across_pins(s: FlowState, c: float) -> float:
    """Eq 43 of Krishnamurthy and Peles (2008), without ζ."""
    liquid, vapor = pin_gradients(s)
    if liquid == 0:
        return 0.0
    multiplier = chisholm_1967(liquid, vapor, c) / liquid
    alone = short_2002(
        liquid_reynolds(s),
        liquid_prandtl(s),
        s.transverse_ratio,
        s.longitudinal_ratio,
        s.aspect_ratio,
    )
    nusselt = multiplier**0.2475 * alone
    return nusselt * s.liquid_conductivity / s.hydraulic_diameter


@BOILING.add(
    "krishnamurthy-peles-2008",
    "Krishnamurthy and Peles (2008), eqs 43 and 45",
    pins=True,
    fitted=PIN_RIG,
)
def krishnamurthy_peles_2008(s: FlowState) -> float:
    """1.4 (φ²)^0.2475 times `short_2002` of the liquid, with Kawahara's φ² = 1 + 0.24/X + 1/X²."""
    return 1.4 * _across_pins(s, KAWAHARA_C)


@BOILING.add(
    "krishnamurthy-peles-2007",
    "Krishnamurthy and Peles (2008), eqs 43 and 44, with the multiplier of their 2007 paper",
    pins=True,
    fitted=PIN_RIG,
)
def krishnamurthy_peles_2007(s: FlowState) -> float:
    """(φ²)^0.2475 times `short_2002` of the liquid, with φ² = 1 + 0.0358 Ref/X + 1/X²."""
    return _across_pins(s, 0.0358 * liquid_reynolds(s))
