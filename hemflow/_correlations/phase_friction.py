"""The friction of liquid or vapor flowing alone. Only liquid is taken as developing."""

from math import inf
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
