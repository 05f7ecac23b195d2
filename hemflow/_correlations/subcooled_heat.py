"""Where subcooled boiling starts, and its heat transfer coefficient in W/m²K."""

from math import inf, sqrt
from typing import NamedTuple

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


_LEE_MUDAWAR = "Lee and Mudawar (2008), as in Kim and Mudawar (2012), eq 35"


def lee_mudawar_ratio(s: FlowState, jakob: float, base_flux: float) -> float:
    """Nu over that of the liquid alone: 90 Bo*^0.9 Ja*^−0.98 We*^0.15 β^0.42.

    Bo* is on the base flux, and We* on ρf − ρg. Boiling cannot cool less, so it is at least 1.
    """
    bo = base_flux / (s.mass_flux * s.latent_heat)
    we = weber(s, s.hydraulic_diameter) / (1 - density_ratio(s))
    return max(90.0 * bo**0.9 * jakob**-0.98 * we**0.15 * s.aspect_ratio**0.42, 1.0)


@SUBCOOLED_HTC.add("lee-mudawar-2008", _LEE_MUDAWAR, fitted=HFE_RIG, traits={"least_jakob": 0.0})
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
