"""Everything about the flow at one place, put together."""

from hemflow._case.records import Medium
from hemflow._physics import closures
from hemflow._physics.balance import flashing_margin, heating, mach, solve_balances
from hemflow._physics.friction import wall_friction
from hemflow._physics.mixture import bulk_at, void_fraction
from hemflow._physics.records import Bulk, Laws, Local, Past, Phases, Place


def _density_in_place(medium: Medium, place: Place, bulk: Bulk, phases: Phases) -> float:
    if phases != Phases.MIXTURE:
        return 1 / bulk.phase.volume
    alpha = void_fraction(medium, place, bulk.sat, bulk.quality)
    return alpha * bulk.sat.vapor_density + (1 - alpha) * bulk.sat.liquid_density


def local_flow(
    medium: Medium,
    place: Place,
    laws: Laws,
    past: Past,
    wall_flux: float,
    pressure: float,
    quality: float,
) -> Local:
    """Evaluate the balances at a pressure and a quality, under the laws that are held."""
    bulk = bulk_at(medium, place, laws.phases, pressure, quality)
    friction = wall_friction(medium, place, bulk, laws, past, wall_flux)
    weight = 0.0
    if place.gravity != 0:
        weight = place.gravity * _density_in_place(medium, place, bulk, laws.phases)
    force, source = friction.gradient + weight, heating(place, wall_flux) - place.gravity
    rates = solve_balances(
        medium, bulk.sat, bulk.carried, laws.phases, place.mass_flux, quality, force, source
    )
    return Local(place, bulk, wall_flux, friction, weight, rates)


def choking_margin(medium: Medium, here: Local, phases: Phases) -> float:
    """The least of 1 − M, the margin of a liquid to flashing, and that to frozen choking."""
    margin, sat = 1 - mach(here.rates.subsonic), here.bulk.sat
    if phases == Phases.LIQUID:
        return min(margin, flashing_margin(medium, here.place, here.bulk))
    if phases == Phases.VAPOR:
        return margin
    frozen = closures.frozen_flow(
        medium.closures.frozen_flow, here.place.mass_flux, here.bulk.quality, sat.dvf_dp, sat.dvg_dp
    )
    return min(margin, 1 - frozen)
