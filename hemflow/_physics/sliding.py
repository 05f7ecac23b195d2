"""A flow that stays on the edge of the dome, since each side drives it towards the other.

That happens where friction, or the flux of a driven wall, jumps at x = 0 or 1. In a downward flow,
say, a liquid's friction may lower the pressure until it flashes, while a mixture's is too small to
keep its weight from condensing it again. The flow then follows the one blend of the two sides that
holds its quality still (Filippov's sliding motion).
"""

from hemflow._case.records import Heat, Medium
from hemflow._correlations.state import Band
from hemflow._physics.balance import heating, solve_balances
from hemflow._physics.local import local_flow
from hemflow._physics.mixture import bulk_at
from hemflow._physics.records import Laws, Local, Past, Phases, Rates


def _outside(medium: Medium, inside: Local, past: Past, heat: Heat) -> Local:
    """The liquid or the vapor alone, in the same state."""
    place, x = inside.place, inside.bulk.quality
    phases = Phases.LIQUID if x < 0.5 else Phases.VAPOR
    bulk = bulk_at(medium, place, phases, inside.bulk.sat.pressure, x)
    laws = Laws(phases, False, Band.UNSET, Band.UNSET, True, False, False)
    here = local_flow(medium, place, bulk, laws, past, heat)
    if place.from_entrance < here.friction.entrance_length:
        return local_flow(medium, place, bulk, laws._replace(developed=False), past, heat)
    return here


def slid(medium: Medium, inside: Local, past: Past, heat: Heat) -> Local:
    """The flow that slides, from that of the mixture. The balances are linear in what jumps."""
    outside, place, bulk = _outside(medium, inside, past, heat), inside.place, inside.bulk
    more_friction = outside.friction.gradient - inside.friction.gradient
    more_flux = outside.wall_flux - inside.wall_flux
    own = inside.rates
    more = solve_balances(
        medium,
        bulk.sat,
        bulk.carried,
        Phases.MIXTURE,
        place.mass_flux,
        bulk.quality,
        more_friction,
        heating(place, more_flux),
    )
    share = -own.quality / more.quality if more.quality != 0 else -1.0
    gradient = inside.friction.gradient + share * more_friction
    return inside._replace(
        wall_flux=inside.wall_flux + share * more_flux,
        friction=inside.friction._replace(gradient=gradient),
        rates=Rates(own.subsonic, own.fall + share * more.fall, 0.0),
        outside_share=share,
    )


def sliding_margin(here: Local) -> float:
    """Positive while it takes some of each side to hold the quality still."""
    return min(here.outside_share, 1 - here.outside_share)
