"""The frictional pressure gradient of saturated flow.

Each closure returns the gradient in Pa/m, then the Reynolds numbers of liquid and of vapor whose
bands it reads from the state (0 for one that it does not use). The march watches those numbers, and
stops at each jump.
"""

from math import exp, inf, sqrt

from hemflow._correlations.catalog import Family
from hemflow._correlations.groups import confinement, froude, suratman
from hemflow._correlations.pins import pin_gradient
from hemflow._correlations.single_phase import LAMINAR_END, churchill_1977, developed_gradient
from hemflow._correlations.state import (
    LAMINAR,
    UNSET,
    Band,
    FlowState,
    boiling_number,
    density_ratio,
    liquid_only_reynolds,
    liquid_reynolds,
    mixture_volume,
    vapor_only_reynolds,
    vapor_reynolds,
    weber,
)

FRICTION = Family("friction", "frictional gradient of saturated flow")
Friction = tuple[float, float, float]


def _one_phase(s: FlowState, flux: float, density: float, viscosity: float, band: Band) -> float:
    """The published smooth law, raised by roughness as much as Churchill's law is."""
    d, f_re = s.hydraulic_diameter, s.laminar_friction
    smooth = developed_gradient(flux, density, viscosity, d, f_re, band)
    if s.relative_roughness == 0:
        return smooth
    re = flux * d / viscosity
    return smooth * churchill_1977(re, s.relative_roughness, f_re) / churchill_1977(re, 0.0, f_re)


def _alone(s: FlowState, liquid_share: float, vapor_share: float) -> tuple[float, float]:
    """The gradients of liquid and of vapor, each carrying its share of the flow by itself."""
    g = s.mass_flux
    return (
        _one_phase(s, g * liquid_share, s.liquid_density, s.liquid_viscosity, s.liquid_band),
        _one_phase(s, g * vapor_share, s.vapor_density, s.vapor_viscosity, s.vapor_band),
    )


def phase_gradients(s: FlowState) -> tuple[float, float]:
    """Ff and Fg, whose ratio is the square of the Martinelli parameter X."""
    return _alone(s, 1 - s.quality, s.quality)


def pin_gradients(s: FlowState) -> tuple[float, float]:
    """Ff and Fg across pin fins."""
    g, x = s.mass_flux, s.quality
    return (
        pin_gradient(s, g * (1 - x), s.liquid_density, s.liquid_viscosity),
        pin_gradient(s, g * x, s.vapor_density, s.vapor_viscosity),
    )


def chisholm_1967(liquid: float, vapor: float, c: float) -> float:
    """Ff (1 + C/X + 1/X²), multiplied out so that it holds at x = 0 and 1."""
    return liquid + c * sqrt(liquid * vapor) + vapor


def _separated(s: FlowState, c: float) -> Friction:
    liquid, vapor = phase_gradients(s)
    return chisholm_1967(liquid, vapor, c), liquid_reynolds(s), vapor_reynolds(s)


def _laminar(s: FlowState) -> tuple[bool, bool]:
    """Whether the liquid, and whether the vapor, is laminar."""
    if s.liquid_band == UNSET:
        return liquid_reynolds(s) < LAMINAR_END, vapor_reynolds(s) < LAMINAR_END
    return s.liquid_band == LAMINAR, s.vapor_band == LAMINAR


def _mixture(s: FlowState, viscosity: float) -> Friction:
    """The mixture as one fluid of this viscosity."""
    g, d = s.mass_flux, s.hydraulic_diameter
    density = 1 / mixture_volume(s)
    reynolds = g * d / viscosity
    if s.seamless_friction:
        f_re = churchill_1977(reynolds, s.relative_roughness, s.laminar_friction)
        return 2 * f_re / reynolds * g * g / (density * d), 0.0, 0.0
    return _one_phase(s, g, density, viscosity, s.liquid_band), reynolds, 0.0


def _volume_share(s: FlowState) -> float:
    """The vapor's share of the volume flow."""
    return s.quality / (s.vapor_density * mixture_volume(s))


@FRICTION.add("constant", "Bowers and Mudawar (1994), eq 6; give the Fanning factor as a number")
def constant(s: FlowState) -> Friction:
    """2 f G² v/D.

    >>> round(constant(FlowState(constant_friction=0.003))[0])
    14091
    """
    return (
        2 * s.constant_friction * s.mass_flux**2 * mixture_volume(s) / s.hydraulic_diameter,
        0.0,
        0.0,
    )


@FRICTION.add("mcadams-1942", "McAdams, Woods and Heroman (1942), Trans. ASME 64, 193")
def mcadams_1942(s: FlowState) -> Friction:
    """Homogeneous, with 1/μ = x/μg + (1 − x)/μf.

    >>> round(mcadams_1942(FlowState(mass_flux=20.0))[0], 1)  # Poiseuille, with μ from `fluids`
    206.0
    """
    x = s.quality
    return _mixture(s, 1 / (x / s.vapor_viscosity + (1 - x) / s.liquid_viscosity))


@FRICTION.add("cicchitti-1960", "Cicchitti et al. (1960), Energia Nucleare 7, 407")
def cicchitti_1960(s: FlowState) -> Friction:
    """Homogeneous, with μ = x μg + (1 − x) μf.

    >>> round(cicchitti_1960(FlowState(mass_flux=20.0))[0], 1)  # Poiseuille, with μ from `fluids`
    824.2
    """
    return _mixture(s, s.quality * s.vapor_viscosity + (1 - s.quality) * s.liquid_viscosity)


@FRICTION.add("dukler-1964", "Dukler, Wicks and Cleveland (1964), AIChE J. 10, 44")
def dukler_1964(s: FlowState) -> Friction:
    """Homogeneous, with μ = α μg + (1 − α) μf.

    >>> round(dukler_1964(FlowState(mass_flux=20.0))[0], 1)  # Poiseuille, with μ from `fluids`
    137.5
    """
    a = _volume_share(s)
    return _mixture(s, a * s.vapor_viscosity + (1 - a) * s.liquid_viscosity)


@FRICTION.add(
    "beattie-whalley-1982",
    "Beattie and Whalley (1982), Int. J. Multiphase Flow 8, 83",
    traits={"reynolds_dips": True},
)
def beattie_whalley_1982(s: FlowState) -> Friction:
    """Homogeneous, with μ = α μg + (1 − α)(1 + 2.5 α) μf.

    >>> round(beattie_whalley_1982(FlowState(mass_flux=20.0))[0], 1)  # with μ from `fluids`
    304.5
    """
    a = _volume_share(s)
    return _mixture(s, a * s.vapor_viscosity + (1 - a) * (1 + 2.5 * a) * s.liquid_viscosity)


def _non_boiling_c(s: FlowState, laminar: tuple[bool, bool]) -> float:
    re, r, su = liquid_only_reynolds(s), density_ratio(s), suratman(s)
    laminar_liquid, laminar_vapor = laminar
    if laminar_liquid and laminar_vapor:
        return 3.5e-5 * re**0.44 * sqrt(su) * r**-0.48
    if laminar_liquid:
        return 0.0015 * re**0.59 * su**0.19 * r**-0.36
    if laminar_vapor:
        return 8.7e-4 * re**0.17 * sqrt(su) * r**-0.14
    return 0.39 * re**0.03 * su**0.10 * r**-0.35


@FRICTION.add(
    "kim-mudawar-2013",
    "Kim and Mudawar (2013), as in their 2017 paper, eqs 9 to 19",
    needs_surface_tension=True,
    fitted={
        "diameter": (0.349e-3, 5.35e-3),
        "mass_flux": (33, 2738),
        "reynolds": (156, 28_010),
        "reduced_pressure": (0.005, 0.78),
    },
)
def kim_mudawar_2013(s: FlowState) -> Friction:
    """The universal correlation for boiling. With no heat it is `kim_mudawar_2012`.

    That one's C is multiplied by

        1 + 530 Wefo^0.52 (Bo PH/PF)^1.09    for laminar liquid
        1 + 60 Wefo^0.32 (Bo PH/PF)^0.78     for turbulent liquid

    >>> round(kim_mudawar_2013(FlowState(wall_flux=0.0))[0])  # as in `fluids`
    48357
    """
    if s.quality == 0:  # C then multiplies nothing, and its powers are slow
        return _separated(s, 0.0)
    we, bo = weber(s, s.hydraulic_diameter), boiling_number(s) * s.heated_fraction
    laminar = _laminar(s)
    boiling = 530 * we**0.52 * bo**1.09 if laminar[0] else 60 * we**0.32 * bo**0.78
    return _separated(s, _non_boiling_c(s, laminar) * (1 + boiling))


@FRICTION.add(
    "kim-mudawar-2012",
    "Kim and Mudawar (2012), Int. J. Heat Mass Transfer 55, 3246; eq 19 of their 2017 paper",
    needs_surface_tension=True,
    fitted={
        "diameter": (0.0695e-3, 6.22e-3),
        "mass_flux": (4, 8528),
        "reynolds": (0, 89_798),
        "reduced_pressure": (0.0052, 0.91),
    },
)
def kim_mudawar_2012(s: FlowState) -> Friction:
    """The universal correlation for adiabatic and condensing flow.

    Ff (1 + C/X + 1/X²), with Su = ρg σ D/μg², and C by the states of liquid and vapor:

        laminar, laminar        3.5e-5 Refo^0.44 Su^0.50 (ρf/ρg)^0.48
        laminar, turbulent      0.0015 Refo^0.59 Su^0.19 (ρf/ρg)^0.36
        turbulent, laminar      8.7e-4 Refo^0.17 Su^0.50 (ρf/ρg)^0.14
        turbulent, turbulent    0.39 Refo^0.03 Su^0.10 (ρf/ρg)^0.35

    >>> round(kim_mudawar_2012(FlowState())[0])  # as in `fluids`
    48357
    """
    return _separated(s, _non_boiling_c(s, _laminar(s)))


@FRICTION.add(
    "lee-mudawar-2005",
    "Lee and Mudawar (2005) and Lee and Lee (2001), as in Kim and Mudawar (2012), eq 22",
    needs_surface_tension=True,
    fitted={"diameter": (349e-6, 349e-6), "mass_flux": (127, 654)},
)
def lee_mudawar_2005(s: FlowState) -> Friction:
    """Ff (1 + C/X + 1/X²), with C by the states of liquid and vapor.

        laminar, laminar        2.16 Refo^0.047 Wefo^0.60
        laminar, turbulent      1.45 Refo^0.25 Wefo^0.23
        turbulent, laminar      3.627 Refo^0.174
        turbulent, turbulent    0.408 Refo^0.451

    Turbulent liquid follows Lee and Lee, whose 0.408 the 2012 paper misprints as 0.048.
    """
    re, we = liquid_only_reynolds(s), weber(s, s.hydraulic_diameter)
    laminar_liquid, laminar_vapor = _laminar(s)
    if laminar_liquid:
        c = 2.16 * re**0.047 * we**0.60 if laminar_vapor else 1.45 * re**0.25 * we**0.23
    else:
        c = 3.627 * re**0.174 if laminar_vapor else 0.408 * re**0.451
    return _separated(s, c)


def _mishima_hibiki_c(s: FlowState) -> float:
    return 21 * (1 - exp(-319 * s.hydraulic_diameter))


@FRICTION.add(
    "mishima-hibiki-1996",
    "Mishima and Hibiki (1996), Int. J. Multiphase Flow 22, 703",
    fitted={"diameter": (1e-3, 4e-3)},
)
def mishima_hibiki_1996(s: FlowState) -> Friction:
    """Ff (1 + C/X + 1/X²), with C = 21 [1 − exp(−319 D)] and D in metres.

    >>> round(mishima_hibiki_1996(FlowState(mass_flux=20.0))[0], 1)  # as in `fluids`
    531.7
    """
    return _separated(s, _mishima_hibiki_c(s))


@FRICTION.add(
    "zhang-hibiki-mishima-2010",
    "Zhang, Hibiki and Mishima (2010), Int. J. Heat Mass Transfer 53, 453",
    needs_surface_tension=True,
)
def zhang_hibiki_mishima_2010(s: FlowState) -> Friction:
    """Ff (1 + C/X + 1/X²), with C = 21 [1 − exp(−0.358/Co)].

    Co is the capillary length over the diameter. 0.358 is the paper's constant for boiling, and
    is kept where there is no heat, for which the paper has 0.142.

    >>> round(zhang_hibiki_mishima_2010(FlowState(mass_flux=20.0))[0], 1)  # as in `fluids`
    644.9
    """
    return _separated(s, 21 * (1 - exp(-0.358 / confinement(s))))


@FRICTION.add(
    "qu-mudawar-2003",
    "Qu and Mudawar (2003), as in their 2005 paper, Table 1",
    fitted={"diameter": (349e-6, 349e-6), "mass_flux": (135, 402)},
)
def qu_mudawar_2003(s: FlowState) -> Friction:
    """Ff (1 + C/X + 1/X²), with C = 21 [1 − exp(−319 D)] (0.00418 G + 0.0613).

    Both phases are taken as laminar, always.
    """
    g, x, d, f_re = s.mass_flux, s.quality, s.hydraulic_diameter, s.laminar_friction
    liquid = developed_gradient(g * (1 - x), s.liquid_density, s.liquid_viscosity, d, f_re, LAMINAR)
    vapor = developed_gradient(g * x, s.vapor_density, s.vapor_viscosity, d, f_re, LAMINAR)
    return chisholm_1967(liquid, vapor, _mishima_hibiki_c(s) * (0.00418 * g + 0.0613)), 0.0, 0.0


@FRICTION.add(
    "lockhart-martinelli-1949",
    "Lockhart and Martinelli (1949), Chem. Eng. Prog. 45, 39, with Chisholm's (1967) constants",
    fitted={"diameter": (1.49e-3, 25.8e-3)},
)
def lockhart_martinelli_1949(s: FlowState) -> Friction:
    """Ff (1 + C/X + 1/X²), with C = 5, 12, 10 or 20.

    Those are for no turbulent phase, turbulent vapor, turbulent liquid, and both turbulent.

    >>> round(lockhart_martinelli_1949(FlowState(mass_flux=20.0))[0], 1)  # as in `fluids`
    481.1
    """
    laminar_liquid, laminar_vapor = _laminar(s)
    if laminar_liquid:
        return _separated(s, 5.0 if laminar_vapor else 12.0)
    return _separated(s, 10.0 if laminar_vapor else 20.0)


def _whole_flow(s: FlowState, gradient: float) -> Friction:
    """The result of a closure built on Flo and Fgo, the whole flow as liquid and as vapor.

    Most turn negative where Fgo is below about half of Flo, as for an oil. They are held at 0.
    """
    return max(gradient, 0.0), liquid_only_reynolds(s), vapor_only_reynolds(s)


def _mixture_groups(s: FlowState) -> tuple[float, float]:
    """The Froude and Weber numbers of the homogeneous mixture."""
    v = mixture_volume(s)
    return froude(s, v), weber(s, s.hydraulic_diameter) * s.liquid_density * v


@FRICTION.add(
    "friedel-1979",
    "Friedel (1979), European Two-Phase Flow Group Meeting, Ispra, paper E2",
    needs_surface_tension=True,
    fitted={"diameter": (4e-3, inf)},
)
def friedel_1979(s: FlowState) -> Friction:
    """Flo [E + 3.24 F H/(Fr^0.0454 We^0.035)], with Fr and We of the homogeneous mixture.

        E = (1 − x)² + x² Fgo/Flo        F = x^0.78 (1 − x)^0.224
        H = (ρf/ρg)^0.91 (μg/μf)^0.19 (1 − μg/μf)^0.7

    >>> round(friedel_1979(FlowState(mass_flux=20.0))[0], 1)  # as in `fluids`
    1729.3
    """
    x = s.quality
    liquid, vapor = _alone(s, 1.0, 1.0)
    m = min(s.vapor_viscosity / s.liquid_viscosity, 1.0)
    e = (1 - x) ** 2 + x * x * vapor / liquid
    f = x**0.78 * (1 - x) ** 0.224
    h = density_ratio(s) ** -0.91 * m**0.19 * (1 - m) ** 0.7
    fr, we = _mixture_groups(s)
    return _whole_flow(s, liquid * (e + 3.24 * f * h / (fr**0.0454 * we**0.035)))


@FRICTION.add(
    "muller-steinhagen-heck-1986",
    "Müller-Steinhagen and Heck (1986), Chem. Eng. Process. 20, 297",
    fitted={"diameter": (4e-3, 392e-3)},
)
def muller_steinhagen_heck_1986(s: FlowState) -> Friction:
    """[Flo + 2 (Fgo − Flo) x] (1 − x)^(1/3) + Fgo x³.

    >>> round(muller_steinhagen_heck_1986(FlowState(mass_flux=20.0))[0], 1)  # as in `fluids`
    159.9
    """
    x = s.quality
    liquid, vapor = _alone(s, 1.0, 1.0)
    gradient = (liquid + 2 * (vapor - liquid) * x) * (1 - x) ** (1 / 3) + vapor * x**3
    return _whole_flow(s, gradient)


def _chisholm_form(s: FlowState, liquid: float, vapor: float, b: float) -> Friction:
    """From the gradient `liquid` at x = 0 to `vapor` at x = 1, with a hump that grows with B."""
    x = s.quality
    return _whole_flow(s, liquid + (vapor - liquid) * (b * (x * (1 - x)) ** 0.875 + x**1.75))


@FRICTION.add("chisholm-1973", "Chisholm (1973), Int. J. Heat Mass Transfer 16, 347")
def chisholm_1973(s: FlowState) -> Friction:
    """Flo {1 + (Γ² − 1) [B x^0.875 (1 − x)^0.875 + x^1.75]}, with Γ² = Fgo/Flo.

        Γ ≤ 9.5    B = 4.8 up to G = 500, 2400/G up to 1900, and 55/√G beyond
        Γ ≤ 28     B = 520/(Γ √G) up to G = 600, and 21/Γ beyond
        beyond     B = 15000/(Γ² √G)

    B jumps where Γ passes 9.5 or 28 as the pressure falls. The march does not stop at those two
    jumps, and crosses them by shortening its steps.

    >>> round(chisholm_1973(FlowState(mass_flux=20.0))[0], 1)  # as in `fluids`
    262.4
    """
    liquid, vapor = _alone(s, 1.0, 1.0)
    g, gamma = s.mass_flux, sqrt(vapor / liquid)
    if gamma <= 9.5:
        b = 2400 / max(g, 500.0) if g < 1900 else 55 / sqrt(g)
    elif gamma <= 28:
        b = (520 / sqrt(g) if g <= 600 else 21.0) / gamma
    else:
        b = 15_000 / (gamma * gamma * sqrt(g))
    return _chisholm_form(s, liquid, vapor, b)


@FRICTION.add(
    "tran-2000",
    "Tran, Chyu, Wambsganss and France (2000), Int. J. Multiphase Flow 26, 1739",
    needs_surface_tension=True,
    fitted={"diameter": (2.4e-3, 2.92e-3)},
)
def tran_2000(s: FlowState) -> Friction:
    """Flo {1 + (4.3 Γ² − 1) [Co x^0.875 (1 − x)^0.875 + x^1.75]}, with Γ² = Fgo/Flo.

    Co is the capillary length over the diameter. At x = 1 this is 4.3 times the vapor's own
    gradient, so friction drops by that factor where the last liquid evaporates.

    >>> round(tran_2000(FlowState(mass_flux=20.0))[0], 1)  # as in `fluids`
    384.0
    """
    liquid, vapor = _alone(s, 1.0, 1.0)
    return _chisholm_form(s, liquid, 4.3 * vapor, confinement(s))


_XU_FANG_LOWEST_QUALITY = 1e-4


@FRICTION.add(
    "xu-fang-2013",
    "Xu and Fang (2013), Nucl. Eng. Des. 263, 87; fitted to condensing flow",
    needs_surface_tension=True,
)
def xu_fang_2013(s: FlowState) -> Friction:
    """Fgo x³ + (1 − x^2.59)^0.632 [Flo + 2 x^1.17 (Fgo − Flo) + Flo K].

    K = 0.00775 x^−0.475 Fr^0.535 We^0.188, with Fr and We of the homogeneous mixture. The paper's
    K has no bound as x vanishes. Here it falls linearly from x = 1e-4 to nothing at x = 0.

    >>> round(xu_fang_2013(FlowState(mass_flux=20.0))[0], 1)  # as in `fluids`
    163.9
    """
    x = s.quality
    liquid, vapor = _alone(s, 1.0, 1.0)
    fr, we = _mixture_groups(s)
    k = 0.00775 * x * max(x, _XU_FANG_LOWEST_QUALITY) ** -1.475 * fr**0.535 * we**0.188
    wet = liquid * (1 + k) + 2 * x**1.17 * (vapor - liquid)
    return _whole_flow(s, vapor * x**3 + (1 - x**2.59) ** 0.632 * wet)


KAWAHARA_C = 0.24
PIN_RIG = {"diameter": (100e-6, 100e-6), "mass_flux": (346, 794)}


@FRICTION.add(
    "krishnamurthy-peles-2008",
    "Krishnamurthy and Peles (2008), eqs 12 to 16, with C from Kawahara et al. (2002)",
    pins=True,
    fitted=PIN_RIG,
)
def krishnamurthy_peles_2008(s: FlowState) -> Friction:
    """Ff (1 + 0.24/X + 1/X²) across pin fins.

    Each phase loses 63.246 Re^−0.7797 velocity heads a row, at its own Reynolds number.
    """
    liquid, vapor = pin_gradients(s)
    return chisholm_1967(liquid, vapor, KAWAHARA_C), 0.0, 0.0
