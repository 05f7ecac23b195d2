"""Saturated boiling in tubes of conventional size, in W/m²K.

Each correlation joins turbulent convection, enhanced by the vapor, to pool boiling, suppressed by
the flow. hf is Dittus and Boelter's coefficient for the liquid by itself, and hlo that for the
whole flow as liquid. Both are taken as turbulent at any Reynolds number, as in the papers.
"""

from math import atan, exp, expm1, log, sqrt

from hemflow._correlations.boiling import BOILING, cooper_1984
from hemflow._correlations.groups import (
    froude,
    inverse_martinelli,
    turbulent_liquid_htc,
    wet_quality,
)
from hemflow._correlations.state import (
    FlowState,
    boiling_number,
    density_ratio,
    liquid_only_reynolds,
    liquid_prandtl,
)

# Newton's method doubles its digits, so after a relative step this small it has about 14.
_LAST_STEP = 1e-7
_MOST_STEPS = 30


def _forster_zuber_1955(s: FlowState) -> float:
    """The coefficient of pool boiling, over ΔT^0.24 ΔPsat^0.75."""
    liquid = s.liquid_conductivity**0.79 * s.liquid_heat_capacity**0.45 * s.liquid_density**0.49
    vapor = (s.latent_heat * s.vapor_density) ** 0.24
    return 0.00122 * liquid / (sqrt(s.surface_tension) * s.liquid_viscosity**0.29 * vapor)


def _chen_at_flux(s: FlowState, convective: float, nucleate: float) -> float:
    """Solve h = convective + nucleate ΔT^0.24 ΔPsat^0.75 with q = h ΔT.

    Newton's method works on the logarithms of q and ΔT, which lie close to a straight line.
    """
    q, t_sat = s.wall_flux, s.saturation_temperature
    if q < 1e-30:
        return convective
    b = s.latent_heat * s.vapor_density / (s.pressure * (1 - density_ratio(s)))
    # Start from the lower of the superheats that each term would need by itself.
    superheat = min(q / convective, sqrt(q / (nucleate * (b * s.pressure / t_sat) ** 0.75)))
    for _ in range(_MOST_STEPS):
        share = superheat / (t_sat + superheat)
        rise = expm1(b * share)  # ΔPsat/P
        pool = nucleate * superheat**0.24 * (s.pressure * rise) ** 0.75
        pool_slope = 0.24 + 0.75 * b * share * (1 - share) * (1 + 1 / rise)
        htc = convective + pool
        step = log(htc * superheat / q) / (1 + pool_slope * pool / htc)
        # At hundreds of kelvins the line bends, and whole steps would leap to and fro.
        superheat *= exp(-min(max(step, -1.0), 1.0))
        if abs(step) < _LAST_STEP:
            break
    return q / superheat


@BOILING.add(
    "chen-1966",
    "Chen (1966), Ind. Eng. Chem. Process Des. Dev. 5, 322, with the fits of Edelstein, Pérez and "
    "Chen (1984)",
)
def chen_1966(s: FlowState) -> float:
    """F hf + S hFZ, at the wall superheat ΔT that carries the flux.

        F = (1 + Xtt^−0.5)^1.78        S = 0.9622 − 0.5822 atan(Ref F^1.25/61800)
        hFZ = 0.00122 kf^0.79 cpf^0.45 ρf^0.49 ΔT^0.24 ΔPsat^0.75/(σ^0.5 μf^0.29 hfg^0.24 ρg^0.24)

    ΔPsat is how far the saturation pressure at the wall is above P. It comes from Clapeyron's
    relation, with B = hfg/(P vfg) held at its local value: ln(1 + ΔPsat/P) = B (1 − Tsat/Twall).
    Against CoolProp at 20 K of superheat, that is within 1.5 % in ΔPsat and 0.5 % in h for water,
    R134a, R245fa and nitrogen.

    >>> round(chen_1966(FlowState()))  # `Chen_Edelstein` in `ht`, with the same ΔPsat
    11846
    """
    x = wet_quality(s)
    enhancement = (1 + sqrt(inverse_martinelli(s, x))) ** 1.78
    reynolds = (1 - x) * liquid_only_reynolds(s) * enhancement**1.25
    suppression = 0.9622 - 0.5822 * atan(reynolds / 6.18e4)
    convective = enhancement * turbulent_liquid_htc(s, x)
    return _chen_at_flux(s, convective, suppression * _forster_zuber_1955(s))


@BOILING.add(
    "gungor-winterton-1986",
    "Gungor and Winterton (1986), Int. J. Heat Mass Transfer 29, 351",
    needs_molar_mass=True,
    fitted={"diameter": (3e-3, 32e-3)},
)
def gungor_winterton_1986(s: FlowState) -> float:
    """E hf + S hCooper.

        E = 1 + 24000 Bo^1.16 + 1.37 Xtt^−0.86        S = 1/(1 + 1.15e-6 E² Ref^1.17)

    Slow flow in a level tube stratifies. Below Frlo = 0.05, E is then multiplied by
    Frlo^(0.1 − 2 Frlo) and S by √Frlo, so h jumps there. The paper has only level and vertical
    tubes; here a channel counts as level if it is inclined by less than 45°.

    >>> round(gungor_winterton_1986(FlowState()))  # from its parts in `ht` and `fluids`
    20864
    """
    x = wet_quality(s)
    enhancement = 1 + 24_000 * boiling_number(s) ** 1.16 + 1.37 * inverse_martinelli(s, x) ** 0.86
    suppression = 1 / (1 + 1.15e-6 * enhancement**2 * ((1 - x) * liquid_only_reynolds(s)) ** 1.17)
    fr = froude(s, 1 / s.liquid_density)
    if fr < 0.05 and abs(s.inclination) < 45:
        enhancement *= fr ** (0.1 - 2 * fr)
        suppression *= sqrt(fr)
    return enhancement * turbulent_liquid_htc(s, x) + suppression * cooper_1984(s)


@BOILING.add(
    "liu-winterton-1991",
    "Liu and Winterton (1991), Int. J. Heat Mass Transfer 34, 2759",
    needs_molar_mass=True,
)
def liu_winterton_1991(s: FlowState) -> float:
    """h² = (F hlo)² + (S hCooper)², with hCooper at the wall superheat that carries the flux.

        F = [1 + x Prf (ρf/ρg − 1)]^0.35        S = 1/(1 + 0.055 F^0.1 Relo^0.16)

    The paper's correction for slow flow in a level tube is not applied.

    >>> round(liu_winterton_1991(FlowState()))  # as in `ht`
    11269
    """
    enhancement = (1 + s.quality * liquid_prandtl(s) * (1 / density_ratio(s) - 1)) ** 0.35
    suppression = 1 / (1 + 0.055 * enhancement**0.1 * liquid_only_reynolds(s) ** 0.16)
    convective = (enhancement * turbulent_liquid_htc(s, 0.0)) ** 2
    # The sums are in squares of h. At the superheat q/h, Cooper gives hq (hq/h)^n, where hq is
    # what he gives at the flux q.
    at_flux, n = cooper_1984(s) ** 2, 0.67 / 0.33
    # Newton's method rises steadily to the root from the larger of the two terms by itself.
    total = max(convective, suppression**0.66 * at_flux)
    for _ in range(_MOST_STEPS):
        nucleate = suppression**2 * at_flux * (at_flux / total) ** n
        step = (convective + nucleate - total) / (total + n * nucleate)
        total *= 1 + step
        if step < _LAST_STEP:
            break
    return sqrt(total)
