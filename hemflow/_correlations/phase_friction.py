"""The friction of liquid or vapor flowing alone. Only liquid is taken as developing."""

from math import exp, inf
from typing import NamedTuple

from hemflow._correlations import pins
from hemflow._correlations import single_phase as laws
from hemflow._correlations.catalog import Family
from hemflow._correlations.state import Band, PhaseState

SINGLE_PHASE_FRICTION = Family("single_phase_friction", "friction of liquid or vapor alone")

# The relative step that turns a drop over a length into a gradient.
_STEP = 1e-5
# Above these, Blasius's law and the 0.046 Re^−0.2 that follows it are over 3 % below Colebrook's.
_BLASIUS_RANGE = {"phase_reynolds": (0, 2e5)}
_SMOOTH_RANGE = {"phase_reynolds": (0, 2e6)}


class PhaseFriction(NamedTuple):
    """Drops are in velocity heads, G² v/2, and lengths in diameters."""

    gradient: float
    entrance_length: float  # where the law changes to that of developed flow
    entrance_drop: float  # up to this place or to that length, whichever comes first


def _developed_gradient(s: PhaseState, band: Band) -> float:
    return 4 * laws.friction_times_reynolds(s.reynolds, s.laminar_friction, band) / s.reynolds


_CHURCHILL = "Churchill (1977), Chem. Eng. 84 (24), 91"
# What a turbulent entrance adds, in velocity heads (Kim and Mudawar 2012, eq 16).
_TURBULENT_ENTRANCE = 0.07


@SINGLE_PHASE_FRICTION.add(
    "churchill-1977", _CHURCHILL, traits={"seamless_friction": True, "friction_develops": False}
)
def churchill_1977(s: PhaseState) -> PhaseFriction:
    """Fully developed flow at any Reynolds number and roughness, with no jump."""
    f_re = laws.churchill_1977(s.reynolds, s.relative_roughness, s.laminar_friction)
    return PhaseFriction(4 * f_re / s.reynolds, 0.0, 0.0)


@SINGLE_PHASE_FRICTION.add(
    "churchill-developing",
    f"{_CHURCHILL}, to which hemflow adds the entrances of Copeland (1995) and Zhi-qing (1982)",
    traits={"seamless_friction": True},
)
def churchill_developing(s: PhaseState) -> PhaseFriction:
    """Churchill's law, and for liquid what an entrance adds to it.

    The laminar entrance counts by the laminar term's share in Churchill's sum, and the turbulent
    one by the rest. The second fades to a twentieth over Zhi-qing's entrance length.
    """
    developed = churchill_1977(s)
    if s.is_vapor:
        return developed
    re, laminar = s.reynolds, 4 * s.laminar_friction / s.reynolds
    share = (laminar / developed.gradient) ** 12
    gradient = share * (laws.copeland_gradient(s.length, re, s.laminar_friction) - laminar)
    drop = share * (laws.copeland_1995(s.length, re, s.laminar_friction) - laminar * s.length)
    if share < 1 - 1e-12:
        fading = laws.zhi_qing_entrance_length(re) / 3
        left = exp(-s.length / fading)
        gradient += (1 - share) * _TURBULENT_ENTRANCE * left / fading
        drop += (1 - share) * _TURBULENT_ENTRANCE * (1 - left)
    return PhaseFriction(developed.gradient + gradient, inf, developed.gradient * s.length + drop)


@SINGLE_PHASE_FRICTION.add(
    "fully-developed",
    "Kim and Mudawar (2017), eqs 13 and 15",
    fitted=_SMOOTH_RANGE,
    traits={"friction_develops": False},
)
def fully_developed(s: PhaseState) -> PhaseFriction:
    """Laminar up to Re = 2000, Blasius's law up to 20,000, and 0.046 Re^−0.2 beyond."""
    return PhaseFriction(_developed_gradient(s, s.band), 0.0, 0.0)


@SINGLE_PHASE_FRICTION.add(
    "flat-plate",
    "Bowers and Mudawar (1994), eq 10, after Blasius",
    fitted=_SMOOTH_RANGE,
    traits={"liquid_laminar_end": 2300.0},
)
def flat_plate(s: PhaseState) -> PhaseFriction:
    """A laminar entrance like a flat plate, and then `fully_developed`."""
    if s.is_vapor or s.band != Band.LAMINAR:
        return fully_developed(s)
    entrance = laws.langhaar_1942(s.reynolds)
    if s.developed:
        drop = laws.flat_plate(entrance, s.reynolds)
        return PhaseFriction(_developed_gradient(s, s.band), entrance, drop)
    drop = laws.flat_plate(s.length, s.reynolds)
    return PhaseFriction(0.5 * drop / s.length, entrance, drop)


def _shah_drop(s: PhaseState, length: float) -> float:
    return laws.shah_1978(length, s.reynolds, s.laminar_friction, s.aspect_ratio)


@SINGLE_PHASE_FRICTION.add(
    "shah-1978",
    "Shah and London (1978), as in Qu and Mudawar (2005), Table 1",
    fitted=_SMOOTH_RANGE,
)
def shah_1978(s: PhaseState) -> PhaseFriction:
    """The laminar entrance of a rectangular duct, and then `fully_developed`."""
    if s.is_vapor or s.band != Band.LAMINAR:
        return fully_developed(s)
    entrance = laws.shah_entrance_length(s.reynolds, s.aspect_ratio)
    if s.developed:
        return PhaseFriction(_developed_gradient(s, s.band), entrance, _shah_drop(s, entrance))
    ahead, behind = _shah_drop(s, s.length * (1 + _STEP)), _shah_drop(s, s.length * (1 - _STEP))
    return PhaseFriction((ahead - behind) / (2 * _STEP * s.length), entrance, (ahead + behind) / 2)


@SINGLE_PHASE_FRICTION.add(
    "copeland-zhi-qing",
    "Copeland (1995) and Zhi-qing (1982), as in Kim and Mudawar (2012), eqs 11 to 16",
    fitted=_BLASIUS_RANGE,
)
def copeland_zhi_qing(s: PhaseState) -> PhaseFriction:
    """Developing flow, laminar or turbulent. Past a turbulent entrance, Blasius's law at any Re."""
    re = s.reynolds
    if s.is_vapor:
        return fully_developed(s)
    if s.band == Band.LAMINAR:
        gradient = laws.copeland_gradient(s.length, re, s.laminar_friction)
        return PhaseFriction(gradient, inf, laws.copeland_1995(s.length, re, s.laminar_friction))
    entrance = laws.zhi_qing_entrance_length(re)
    if s.developed:
        gradient = _developed_gradient(s, Band.TRANSITIONAL)
        return PhaseFriction(gradient, entrance, laws.zhi_qing_1982(entrance, re))
    ahead = laws.zhi_qing_1982(s.length * (1 + _STEP), re)
    behind = laws.zhi_qing_1982(s.length * (1 - _STEP), re)
    return PhaseFriction((ahead - behind) / (2 * _STEP * s.length), entrance, (ahead + behind) / 2)


@SINGLE_PHASE_FRICTION.add(
    "kosar-peles-2006",
    "Koşar and Peles (2006), as in Krishnamurthy and Peles (2008), eq 16, over that rig's range",
    pins=True,
    fitted=pins.LIQUID_RIG,
    traits={"liquid_laminar_end": pins.PIN_LAMINAR_END, "friction_develops": False},
)
def kosar_peles_2006(s: PhaseState) -> PhaseFriction:
    """A loss for each row of pins, spread evenly along the channel."""
    return PhaseFriction(pins.kosar_peles_2006(s.reynolds) * s.rows_per_diameter, 0.0, 0.0)
