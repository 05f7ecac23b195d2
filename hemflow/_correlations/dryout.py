"""Where the liquid film starts to dry, and how the wall is cooled from there on."""

from typing import NamedTuple

from hemflow._clamp import clamped
from hemflow._correlations.catalog import Family
from hemflow._correlations.single_phase import dittus_boelter_1930
from hemflow._correlations.state import (
    FlowState,
    boiling_number,
    density_ratio,
    mixture_volume,
    vapor_only_reynolds,
    vapor_prandtl,
    weber,
)

DRYOUT = Family("dryout", "quality at which the wall starts to dry")
DRY_WALL = Family("dry_wall", "heat transfer coefficient past dryout")

# The span of quality within which a wall goes from wet to dry.
DRYING_SPAN = 0.02


@DRYOUT.add(
    "kim-mudawar-2013",
    "Kim and Mudawar (2013), as in their 2017 paper, eq 27",
    traits={"dries_early": True},
    fitted={
        "diameter": (0.51e-3, 6.0e-3),
        "mass_flux": (29, 2303),
        "reynolds": (125, 53_770),
        "boiling_number": (0.31e-4, 44.3e-4),
        "reduced_pressure": (0.005, 0.78),
    },
)
def kim_mudawar_2013(s: FlowState) -> float:
    """The quality at which the film starts to dry, from the local state.

    1.4 Wefo^0.03 PR^0.08 − 15 (Bo PH/PF)^0.15 Ca^0.35 (ρg/ρf)^0.06, with Ca = μf G/(ρf σ).
    """
    capillary = s.liquid_viscosity * s.mass_flux / (s.liquid_density * s.surface_tension)
    bo = boiling_number(s) * s.heated_fraction
    unheated = 1.4 * weber(s, s.hydraulic_diameter) ** 0.03 * s.reduced_pressure**0.08
    return unheated - 15.0 * bo**0.15 * capillary**0.35 * density_ratio(s) ** 0.06


@DRYOUT.add("full-evaporation", "the heat balance", pins=None)
def full_evaporation(s: FlowState) -> float:
    """The wall stays wet until no liquid is left."""
    return 1.0


def mist_htc(s: FlowState) -> float:
    """Dougall and Rohsenow's dry wall, and never less than under laminar vapor.

    Nu = 0.023 {Rego [x + (1 − x) ρg/ρf]}^0.8 Prg^0.4
    """
    reynolds = vapor_only_reynolds(s) * s.vapor_density * mixture_volume(s)
    nusselt = max(dittus_boelter_1930(reynolds, vapor_prandtl(s)), s.laminar_nusselt)
    return nusselt * s.vapor_conductivity / s.hydraulic_diameter


class DryingWall(NamedTuple):
    """What a dry-wall closure chooses between."""

    quality: float
    dryout_quality: float  # from the model's dryout closure
    burnout_quality: float  # where the CHF closure is met; infinite if it is not
    wet_htc: float
    vapor_htc: float  # of the whole flow as vapor
    mist_htc: float  # of a dry wall beside drops


def _share(quality: float, start: float, end: float) -> float:
    return clamped((quality - start) / max(end - start, 1e-12), 0.0, 1.0)


def _falling_to(lower: float, htc: float, share: float) -> float:
    """Not as a difference, since a wet wall's h is all but infinite where the heat starts."""
    return (1 - share) * htc + share * min(lower, htc)


def _dried(wall: DryingWall, start: float) -> float:
    """h falls linearly from `start` to the vapor's at x = 1, and from burnout to the mist's."""
    share = _share(wall.quality, min(start, 1 - DRYING_SPAN), 1.0)
    htc = _falling_to(wall.vapor_htc, wall.wet_htc, share)
    if wall.quality <= wall.burnout_quality:
        return htc
    share = _share(wall.quality, wall.burnout_quality, wall.burnout_quality + DRYING_SPAN)
    return _falling_to(wall.mist_htc, htc, share)


_DOUGALL_ROHSENOW = "Dougall and Rohsenow (1963), MIT report 9079-26, with hemflow's own hand-overs"


@DRY_WALL.add(
    "dougall-rohsenow-1963", _DOUGALL_ROHSENOW, pins=None, traits={"follows_burnout": True}
)
def dougall_rohsenow_1963(wall: DryingWall) -> float:
    """The film thins from dryout on. Where CHF is met, the wall is dry within 0.02 in quality."""
    return _dried(wall, wall.dryout_quality)


@DRY_WALL.add("burnout-only", _DOUGALL_ROHSENOW, pins=None, traits={"follows_burnout": True})
def burnout_only(wall: DryingWall) -> float:
    """The boiling correlation as it stands, until CHF is met or the last 2 % evaporates."""
    return _dried(wall, 1.0)


@DRY_WALL.add("none", "no correlation", pins=None, traits={"wall_dries": False})
def none(wall: DryingWall) -> float:
    """The boiling correlation is used as it stands, though the wall may be dry."""
    return wall.wet_htc


@DRY_WALL.add("linear-resistance", "hemflow's own estimate", pins=None)
def linear_resistance(wall: DryingWall) -> float:
    """From dryout, 1/h goes linearly in quality to the vapor's at x = 1."""
    share = _share(wall.quality, wall.dryout_quality, 1.0)
    return 1 / ((1 - share) / wall.wet_htc + share / min(wall.vapor_htc, wall.wet_htc))
