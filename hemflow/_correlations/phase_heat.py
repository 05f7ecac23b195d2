"""The local Nusselt number of liquid or vapor flowing alone. Vapor is taken as developed."""

from hemflow._correlations import pins
from hemflow._correlations import single_phase as laws
from hemflow._correlations.catalog import Family
from hemflow._correlations.state import Band, PhaseState

SINGLE_PHASE_HTC = Family("single_phase_htc", "heat transfer of liquid or vapor alone")


@SINGLE_PHASE_HTC.add(
    "gnielinski-2013",
    "Gnielinski (2013), Int. J. Heat Mass Transfer 63, 134; Copeland's (1995) entrance for "
    "rectangles",
    fitted={"phase_reynolds": (0, 5e6), "prandtl": (0.5, 2000)},
    traits={"seamless_htc": True},
)
def gnielinski_2013(s: PhaseState) -> float:
    """Laminar, through the transition, to turbulent, with no jump.

    The turbulent entrance, 1 + (D/z)^(2/3)/3, is held at its value one diameter in.
    """
    if s.is_vapor:
        return laws.through_transition(s.reynolds, s.prandtl, s.laminar_nusselt, 1.0)
    reynolds, entrance = min(s.reynolds, laws.TRANSITION_START), 1.0
    if s.is_round:
        # A wall at one temperature has a lower Nu, by about the same factor at any length.
        laminar = (
            laws.round_tube_nusselt(s.length, reynolds, s.prandtl) * s.laminar_nusselt * 11 / 48
        )
    else:
        laminar = laws.copeland_nusselt(s.length, reynolds, s.prandtl, s.laminar_nusselt)
    if s.reynolds > reynolds:
        entrance += max(s.length, 1.0) ** (-2 / 3) / 3
    return laws.through_transition(s.reynolds, s.prandtl, laminar, entrance)


@SINGLE_PHASE_HTC.add(
    "copeland-al-arabi",
    "Copeland (1995), and Dittus and Boelter (1930) with Al-Arabi's (1982) entrance, as in Kim and "
    "Mudawar (2012), eqs 31 to 34, 39 and 40",
    fitted={"prandtl": (0.6, 160)},
)
def copeland_al_arabi(s: PhaseState) -> float:
    """Laminar up to Re = 2000, where it jumps to fully turbulent."""
    if s.is_vapor:
        return laws.developed_nusselt(s.reynolds, s.prandtl, s.laminar_nusselt)
    if s.band == Band.LAMINAR:
        return laws.copeland_nusselt(s.length, s.reynolds, s.prandtl, s.laminar_nusselt)
    # It grows as z^−0.9, so unheld its first microns would outweigh the rest of the channel.
    return laws.al_arabi_1982(max(s.length, 1.0), s.reynolds, s.prandtl)


@SINGLE_PHASE_HTC.add(
    "kosar-peles-short",
    "Koşar and Peles (2006) and Short, Raad and Price (2002), as in Krishnamurthy and Peles "
    "(2008), eqs 21 and 28, over that rig's range",
    pins=True,
    fitted=pins.LIQUID_RIG,
)
def kosar_peles_short(s: PhaseState) -> float:
    """Across pins: Koşar and Peles's for liquid below Re = 100, and else Short's."""
    if s.band == Band.LAMINAR and not s.is_vapor:
        return pins.kosar_peles_nusselt(s.reynolds, s.prandtl)
    return pins.short_2002(
        s.reynolds, s.prandtl, s.transverse_ratio, s.longitudinal_ratio, s.aspect_ratio
    )
