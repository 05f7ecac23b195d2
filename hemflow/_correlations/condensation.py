"""The local heat transfer coefficient of condensation inside a channel, in W/m²K.

None depends on the heat flux or the wall's temperature.
"""

from math import hypot, sqrt

from hemflow._correlations import friction
from hemflow._correlations.catalog import Family
from hemflow._correlations.groups import (
    inverse_martinelli,
    suratman,
    turbulent_liquid_htc,
    wet_quality,
)
from hemflow._correlations.state import (
    FlowState,
    density_ratio,
    liquid_only_reynolds,
    liquid_prandtl,
    vapor_reynolds,
)

CONDENSATION = Family("condensation", "heat transfer coefficient of condensation")


@CONDENSATION.add("shah-1979", "Shah (1979), Int. J. Heat Mass Transfer 22, 547")
def shah_1979(s: FlowState) -> float:
    """hlo [(1 − x)^0.8 + 3.8 x^0.76 (1 − x)^0.04/PR^0.38].

    hlo is Dittus and Boelter's coefficient for the whole flow as liquid. The formula is 0 at x = 1,
    where condensation could then never start, so x is held a millionth short of that.

    >>> round(shah_1979(FlowState()))  # as in `ht`
    6023
    """
    x = wet_quality(s)
    factor = (1 - x) ** 0.8 + 3.8 * x**0.76 * (1 - x) ** 0.04 / s.reduced_pressure**0.38
    return factor * turbulent_liquid_htc(s, 0.0)


@CONDENSATION.add(
    "cavallini-smith-zecchin-1974",
    "Cavallini, Smith and Zecchin (1974), 6th Int. Heat Transfer Conference, Tokyo, 309",
)
def cavallini_smith_zecchin_1974(s: FlowState) -> float:
    """Nu = 0.05 Re^0.8 Prf^0.33, with the equivalent Re = Relo [1 − x + x √(ρf/ρg)].

    >>> round(cavallini_smith_zecchin_1974(FlowState()))  # as in `ht`
    6760
    """
    reynolds = liquid_only_reynolds(s) * (1 - s.quality + s.quality / sqrt(density_ratio(s)))
    nusselt = 0.05 * reynolds**0.8 * liquid_prandtl(s) ** 0.33
    return nusselt * s.liquid_conductivity / s.hydraulic_diameter


def _is_annular(s: FlowState, liquid_reynolds: float, xtt: float) -> bool:
    """Whether the modified Weber number We* is above 7 Xtt^0.2."""
    if liquid_reynolds <= 1250:
        inertia = 2.45 * vapor_reynolds(s) ** 0.64
    else:
        properties = (s.vapor_viscosity / s.liquid_viscosity) ** 2 / density_ratio(s)
        inertia = 0.85 * vapor_reynolds(s) ** 0.79 * xtt**0.157 * properties**0.084
    return inertia / (suratman(s) ** 0.3 * (1 + 1.09 * xtt**0.039) ** 0.4) > 7 * xtt**0.2


@CONDENSATION.add(
    "kim-mudawar-2013",
    "Kim and Mudawar (2013), Int. J. Heat Mass Transfer 56, 238",
    needs_surface_tension=True,
)
def kim_mudawar_2013(s: FlowState) -> float:
    """The universal correlation for mini- and micro-channels that are cooled all round.

        annular flow           Nu = 0.048 Ref^0.69 Prf^0.34 φg/Xtt
        slug or bubbly flow    that, in quadrature with 3.2e-7 Ref^−0.38 Su^1.39

    φg² is the frictional gradient of `friction.kim_mudawar_2012` over that of the vapor by itself,
    and Su = ρg σ D/μg². The flow is annular if We* > 7 Xtt^0.2, where We* is

        2.45 Reg^0.64/W                                       up to Ref = 1250
        0.85 Reg^0.79 Xtt^0.157 [(μg/μf)² ρf/ρg]^0.084/W      beyond

    with W = Su^0.3 (1 + 1.09 Xtt^0.039)^0.4. h jumps at that boundary, and wherever the friction
    does. It grows without bound as (1 − x)^−0.21, so x is held a millionth short of 1.

    >>> round(kim_mudawar_2013(FlowState()))  # with φg and Xtt from `fluids`
    4857
    """
    x = wet_quality(s)
    reynolds = (1 - x) * liquid_only_reynolds(s)
    nusselt = 3.2e-7 * reynolds**-0.38 * suratman(s) ** 1.39
    if x > 1e-30:  # the annular term vanishes with the vapor
        xtt = 1 / inverse_martinelli(s, x)
        multiplier = sqrt(friction.kim_mudawar_2012(s)[0] / friction.phase_gradients(s)[1])
        annular = 0.048 * reynolds**0.69 * liquid_prandtl(s) ** 0.34 * multiplier / xtt
        nusselt = annular if _is_annular(s, reynolds, xtt) else hypot(annular, nusselt)
    return nusselt * s.liquid_conductivity / s.hydraulic_diameter
