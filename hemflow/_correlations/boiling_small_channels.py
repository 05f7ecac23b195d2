"""Saturated boiling in mini- and micro-channels, in W/m²K: fits across fluids, and a slug model."""

from math import hypot, sqrt

from hemflow._correlations.boiling import BOILING
from hemflow._correlations.groups import confinement
from hemflow._correlations.single_phase import gnielinski_1976
from hemflow._correlations.state import (
    FlowState,
    boiling_number,
    density_ratio,
    liquid_only_reynolds,
    liquid_prandtl,
    liquid_reynolds,
    mixture_volume,
    vapor_prandtl,
    vapor_reynolds,
    weber,
)


@BOILING.add(
    "kandlikar-balasubramanian-2004",
    "Kandlikar and Balasubramanian (2004), Heat Transfer Eng. 25, 86, with a fluid factor of 1",
    fitted={"quality": (0, 0.8)},
)
def kandlikar_balasubramanian_2004(s: FlowState) -> float:
    """The larger of two factors on hlo, the coefficient of the whole flow as liquid.

        nucleate      (0.6683 Cv^−0.2 + 1058 Bo^0.7 Ffl) (1 − x)^0.8
        convective    (1.136 Cv^−0.9 + 667.2 Bo^0.7 Ffl) (1 − x)^0.8

    Cv = [(1 − x)/x]^0.8 (ρg/ρf)^0.5 is the convection number. Below Relo = 100 only the nucleate
    factor counts, so h may jump there. hlo is laminar up to Relo = 1600, Gnielinski's at any Relo
    from 3000, and linear in Relo between them.

    The fluid factor Ffl is 1, the value for water, whatever the fluid. Kandlikar's values for
    refrigerants are mostly higher (1.63 for R134a), and would raise h by nearly as much.

    >>> round(kandlikar_balasubramanian_2004(FlowState(mass_flux=200.0)))  # with Nu = 48/11
    4820
    """
    x, re, r = s.quality, liquid_only_reynolds(s), density_ratio(s)
    # Cv is multiplied out, so that both factors hold at x = 0 and 1.
    bubbles = boiling_number(s) ** 0.7 * (1 - x) ** 0.8
    nucleate = 0.6683 * r**-0.1 * x**0.16 * (1 - x) ** 0.64 + 1058 * bubbles
    convective = 1.136 * r**-0.45 * x**0.72 * (1 - x) ** 0.08 + 667.2 * bubbles
    factor = nucleate if re < 100 else max(nucleate, convective)
    turbulent = gnielinski_1976(max(re, 3000.0), liquid_prandtl(s))
    share = min(max((re - 1600) / (3000 - 1600), 0.0), 1.0)
    nusselt = (1 - share) * s.laminar_nusselt + share * turbulent
    return factor * nusselt * s.liquid_conductivity / s.hydraulic_diameter


@BOILING.add(
    "sun-mishima-2009",
    "Sun and Mishima (2009), Int. J. Heat Mass Transfer 52, 5323",
    fitted={"diameter": (0.21e-3, 6.05e-3)},
)
def sun_mishima_2009(s: FlowState) -> float:
    """Nu = 6 Relo^1.05 Bo^0.54 Welo^−0.191 (ρg/ρf)^0.142, at any quality.

    >>> round(sun_mishima_2009(FlowState()))  # as in `ht`
    15501
    """
    d = s.hydraulic_diameter
    groups = liquid_only_reynolds(s) ** 1.05 * boiling_number(s) ** 0.54 * weber(s, d) ** -0.191
    return 6 * groups * density_ratio(s) ** 0.142 * s.liquid_conductivity / d


@BOILING.add(
    "li-wu-2010",
    "Li and Wu (2010), Int. J. Heat Mass Transfer 53, 1778",
    fitted={"diameter": (0.19e-3, 3.1e-3)},
)
def li_wu_2010(s: FlowState) -> float:
    """Nu = 334 Bo^0.3 (Bd Ref^0.36)^0.4, where Bd is the Bond number g (ρf − ρg) D²/σ.

    >>> round(li_wu_2010(FlowState()))  # as in `ht`
    12070
    """
    bond = 1 / confinement(s) ** 2
    nusselt = 334 * boiling_number(s) ** 0.3 * (bond * liquid_reynolds(s) ** 0.36) ** 0.4
    return nusselt * s.liquid_conductivity / s.hydraulic_diameter


_DRY_FILM = 0.3e-6  # the thickness at which the film breaks up, in m


def _slug_nusselt(share: float, pair_length: float, reynolds: float, prandtl: float) -> float:
    """What a slug of one phase adds to the mean Nu, if it lasts for this share of the period.

    `pair_length` is that of a liquid slug and a bubble together, over the diameter.
    """
    if share < 1e-30:
        return 0.0
    length = share * pair_length
    laminar = 0.91 * prandtl ** (1 / 3) * sqrt(reynolds / length)
    turbulent = gnielinski_1976(reynolds, prandtl) * (1 + length ** (-2 / 3))
    return share * sqrt(hypot(laminar * laminar, turbulent * turbulent))


@BOILING.add(
    "thome-2004",
    "Thome, Dupont and Jacobi (2004), Int. J. Heat Mass Transfer 47, 3375 and 3387",
    fitted={
        "diameter": (0.7e-3, 3.1e-3),
        "mass_flux": (50, 564),
        "wall_flux": (0.5e4, 17.8e4),
        "quality": (0.01, 0.99),
    },
)
def thome_2004(s: FlowState) -> float:
    """Three zones pass in turn: a liquid slug, a bubble over an evaporating film, and a dry wall.

    h is their mean over the period τ = (3328 PR^−0.5/q)^1.74 s. They move at the speed u of the
    homogeneous mixture. The film starts at δ0, and evaporates down to δend, at least 0.3 µm.

        δ0/D = 0.29 [3 √(νf/(u D))]^0.84 [(0.07 We^0.41)^−8 + 0.1^−8]^(−1/8)    We = ρf u² D/σ
        film     h = 2 kf/(δ0 + δend)
        slugs    Nu⁴ = [0.91 Pr^(1/3) √(Re D/L)]⁴ + [NuGnielinski (1 + (D/L)^(2/3))]⁴

    L is a slug's length, and Re that of its phase flowing by itself. Gnielinski's term is dropped
    below Re = 1000, where it would be negative, and so is a film that starts below 0.3 µm.
    `ht` differs in both, and takes δend as 0.3 µm even where the film does not get so thin.

    >>> round(thome_2004(FlowState()))  # as in `ht`
    15119
    """
    d, volume = s.hydraulic_diameter, mixture_volume(s)
    q = max(s.wall_flux, 1e-30)  # with no heat the period would be endless
    speed = s.mass_flux * volume
    period = (3328 / (q * sqrt(s.reduced_pressure))) ** 1.74
    we = s.liquid_density * speed * speed * d / s.surface_tension
    viscous = (3 * sqrt(s.liquid_viscosity / (s.liquid_density * speed * d))) ** 0.84
    start = 0.29 * d * viscous * ((0.07 * we**0.41) ** -8.0 + 1e8) ** -0.125
    thinning = q * period / (s.liquid_density * s.latent_heat)  # over a whole period

    # The shares of the period in which the wall is under a bubble, and under the bubble's film.
    bubble = s.quality / (s.vapor_density * volume)
    wet = min(max(start - _DRY_FILM, 0.0) / thinning, bubble)
    end = start - wet * thinning
    pair_length = speed * period / d
    liquid = _slug_nusselt(1 - bubble, pair_length, liquid_reynolds(s), liquid_prandtl(s))
    vapor = _slug_nusselt(bubble - wet, pair_length, vapor_reynolds(s), vapor_prandtl(s))
    slugs = (liquid * s.liquid_conductivity + vapor * s.vapor_conductivity) / d
    return slugs + wet * 2 * s.liquid_conductivity / (start + end)
