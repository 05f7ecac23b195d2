"""Everything about the flow at one place, put together."""

from math import inf, isnan, nan

from hemflow._case.records import Heat, Medium
from hemflow._physics import closures
from hemflow._physics.balance import flashing_margin, heating, mach, solve_balances
from hemflow._physics.friction import wall_friction
from hemflow._physics.lag import lagging_bulk, lagging_liquid, relaxation_rate
from hemflow._physics.mixture import bulk_at, void_fraction
from hemflow._physics.records import (
    Bulk,
    Lag,
    Lagging,
    Laws,
    Local,
    Past,
    Phases,
    Place,
    WallFriction,
)
from hemflow._physics.wall import flux_from

_NO_FRICTION = WallFriction(nan, nan, nan, nan, nan)


def fluid_at(
    medium: Medium,
    place: Place,
    phases: Phases,
    lag: Lag,
    pressure: float,
    x: float,
    relaxed: float,
) -> Bulk:
    """The fluid at a pressure and an equilibrium quality. `relaxed` counts only if some lags."""
    if lag.kind == Lagging.NONE:
        return bulk_at(medium, place, phases, pressure, x)
    return lagging_bulk(medium, place, lag, pressure, x, relaxed)


def _density_in_place(medium: Medium, place: Place, bulk: Bulk, phases: Phases, lag: Lag) -> float:
    if phases != Phases.MIXTURE:
        return 1 / bulk.phase.volume
    alpha = void_fraction(medium, place, bulk.sat, bulk.true_quality)
    return alpha * bulk.sat.vapor_density + (1 - alpha) / lagging_liquid(bulk, lag)[0]


def _wall_flux(
    medium: Medium, place: Place, bulk: Bulk, laws: Laws, past: Past, heat: Heat
) -> float:
    if isnan(heat.outer_temperature):
        return heat.wall_flux
    return flux_from(medium, place, bulk, laws, past, heat, inf)


def local_state(
    medium: Medium, place: Place, bulk: Bulk, laws: Laws, past: Past, heat: Heat
) -> Local:
    """As `local_flow`, but quicker, with NaN for the gradients. A wall or a margin needs none."""
    g, x = place.mass_flux, bulk.quality
    rates = solve_balances(medium, bulk.sat, bulk.carried, laws.phases, g, x, nan, nan)
    wall_flux = _wall_flux(medium, place, bulk, laws, past, heat)
    return Local(place, bulk, wall_flux, _NO_FRICTION, nan, nan, rates, 0.0)


def local_flow(
    medium: Medium, place: Place, bulk: Bulk, laws: Laws, past: Past, heat: Heat
) -> Local:
    """Evaluate the balances, under the laws that are held."""
    carried, g = bulk.carried, place.mass_flux
    wall_flux = _wall_flux(medium, place, bulk, laws, past, heat)
    friction = wall_friction(medium, place, bulk, laws, past, wall_flux)
    weight = 0.0
    if place.gravity != 0:
        weight = place.gravity * _density_in_place(medium, place, bulk, laws.phases, past.lag)
    # A changing area, and liquid that comes to equilibrium, each add a term to both balances.
    relaxing = relaxation_rate(medium, place, bulk, laws, past.lag)
    force = friction.gradient + weight + 0.5 * place.flux_growth * carried.volume
    force += g * g * bulk.volume_lag * relaxing
    source = heating(place, wall_flux) - place.gravity - place.flux_growth * carried.kinetic
    source -= g * g * bulk.kinetic_lag * relaxing
    rates = solve_balances(medium, bulk.sat, carried, laws.phases, g, bulk.quality, force, source)
    return Local(place, bulk, wall_flux, friction, weight, relaxing, rates, 0.0)


def choking_margin(medium: Medium, here: Local, phases: Phases) -> float:
    """The least of 1 − M, the margin of a liquid to flashing, and that to frozen choking."""
    margin, sat = 1 - mach(here.rates.subsonic), here.bulk.sat
    if phases == Phases.LIQUID and not medium.closures.delays_flashing:
        return min(margin, flashing_margin(medium, here.place, here.bulk))
    if phases != Phases.MIXTURE:
        return margin
    frozen = closures.frozen_flow(
        medium.closures.frozen_flow,
        here.place.mass_flux,
        here.bulk.true_quality,
        sat.dvf_dp,
        sat.dvg_dp,
    )
    return min(margin, 1 - frozen)
