"""Where subcooled boiling starts, and its heat transfer coefficient in W/m²K."""

from math import inf, sqrt
from typing import NamedTuple

from hemflow._correlations.boiling import cooper_1984
from hemflow._correlations.catalog import Family
from hemflow._correlations.fins import Fins, floor_excess, htc_for_excess
from hemflow._correlations.state import FlowState, density_ratio, weber
from hemflow._correlations.subcooled import HFE_RIG, LOWEST_FITTED_JAKOB

ONSET = Family("onset", "wall superheat at which boiling starts")
SUBCOOLED_HTC = Family("subcooled_htc", "heat transfer coefficient of subcooled boiling")


@ONSET.add("sato-matsumura-1963", "Sato and Matsumura (1963), as in Kim and Mudawar (2012), eq 17")
def sato_matsumura_1963(s: FlowState) -> float:
    """√[8 σ Tsat q/(kf hfg ρg)], in K."""
    vapor = s.liquid_conductivity * s.latent_heat * s.vapor_density
    return sqrt(8 * s.surface_tension * s.saturation_temperature * s.wall_flux / vapor)


@ONSET.add("none", "no correlation", pins=None)
def none(s: FlowState) -> float:
    """Boiling starts only at saturation."""
    return inf


class SubcooledWall(NamedTuple):
    """What a closure of subcooled boiling is given, beside the saturated state."""

    liquid_htc: float  # of the liquid alone, at this place
    saturated_htc: float  # of boiling at a quality of 0, at this flux
    subcooling: float  # in K, at this place
    jakob: float  # cp ΔTsub/hfg at the inlet
    base_ratio: float  # base flux over wall flux
    fins: Fins
    scale: float  # the case's factor on every coefficient, which the first two already hold


# Cooper's flux goes as the superheat to the power 1/0.33, so its square as this one.
_NUCLEATE_POWER = 2 / 0.33


@SUBCOOLED_HTC.add(
    "liu-winterton-1991",
    "Liu and Winterton (1991), Int. J. Heat Mass Transfer 34, 2759, with hemflow's join at x = 0",
    needs_molar_mass=True,
    traits={"seamless_boiling": True},
)
def liu_winterton_1991(s: FlowState, wall: SubcooledWall) -> float:
    """q² = [hliquid (Tw − Tf)]² + [hCooper (Tw − Tsat)]², with hCooper taken at that superheat.

    Where the saturated correlation gives more than this does at x = 0, the nucleate term is raised
    by one factor at every subcooling, so that the two meet. The wall then has no jump, is never
    hotter than under liquid alone, and warms as the flux rises.
    """
    q, liquid = s.wall_flux, wall.liquid_htc
    if q <= liquid * wall.subcooling:
        return liquid
    # The superheat is u q/h, where h is the coefficient of the nucleate term by itself.
    nucleate = wall.scale * cooper_1984(s)
    if wall.saturated_htc > max(liquid, nucleate):
        share = 1 - (liquid / wall.saturated_htc) ** 2
        nucleate = max(nucleate, wall.saturated_htc * share ** (1 / _NUCLEATE_POWER))
    slope, start = liquid / nucleate, liquid * wall.subcooling / q
    # Newton's method falls steadily to the root from the lower of the two that each term has alone.
    u = min(1.0, (1 - start) / slope)
    for _ in range(40):
        convected, boiled = start + slope * u, u ** (_NUCLEATE_POWER - 1)
        step = (convected * convected + boiled * u - 1) / (
            2 * convected * slope + _NUCLEATE_POWER * boiled
        )
        u -= step
        if step <= 1e-7 * u:
            break
    return q / (wall.subcooling + u * q / nucleate)


_LEE_MUDAWAR = "Lee and Mudawar (2008), as in Kim and Mudawar (2012), eq 35"


def lee_mudawar_ratio(s: FlowState, jakob: float, base_flux: float) -> float:
    """Nu over that of the liquid alone: 90 Bo*^0.9 Ja*^−0.98 We*^0.15 β^0.42.

    Bo* is on the base flux, and We* on ρf − ρg. Boiling cannot cool less, so it is at least 1.
    """
    bo = base_flux / (s.mass_flux * s.latent_heat)
    we = weber(s, s.hydraulic_diameter) / (1 - density_ratio(s))
    return max(90.0 * bo**0.9 * jakob**-0.98 * we**0.15 * s.aspect_ratio**0.42, 1.0)


@SUBCOOLED_HTC.add(
    "lee-mudawar-2008",
    _LEE_MUDAWAR,
    fitted=HFE_RIG,
    traits={"least_jakob": 0.0, "unbounded_flux": True},
)
def lee_mudawar_2008(s: FlowState, wall: SubcooledWall) -> float:
    """As published. It has no bound as the inlet's subcooling vanishes."""
    return wall.liquid_htc * lee_mudawar_ratio(s, wall.jakob, s.wall_flux * wall.base_ratio)


@SUBCOOLED_HTC.add(
    "lee-mudawar-2008-bounded", f"{_LEE_MUDAWAR}, with hemflow's bounds", fitted=HFE_RIG
)
def lee_mudawar_2008_bounded(s: FlowState, wall: SubcooledWall) -> float:
    """With Ja* held within its fitted range, and the wall within physical bounds.

    A boiling wall is no colder than at the onset, and no hotter than in saturated liquid.
    """
    q, jakob = s.wall_flux, max(wall.jakob, LOWEST_FITTED_JAKOB)
    htc = wall.liquid_htc * lee_mudawar_ratio(s, jakob, q * wall.base_ratio)
    excess = floor_excess(wall.fins, htc, q)
    least = wall.subcooling + sato_matsumura_1963(s)
    most = wall.subcooling + floor_excess(wall.fins, wall.saturated_htc, q)
    bounded = min(max(excess, least), most)
    return htc if bounded == excess else htc_for_excess(wall.fins, bounded, q)
