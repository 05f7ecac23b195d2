"""The frictional gradient of liquid, of subcooled boiling, of a mixture and of vapor."""

from math import nan

from hemflow._case.records import Medium
from hemflow._clamp import clamped
from hemflow._correlations.phase_friction import PhaseFriction
from hemflow._correlations.single_phase import LAMINAR_END, band_of
from hemflow._correlations.state import Band
from hemflow._physics import closures
from hemflow._physics.balance import heating
from hemflow._physics.lag import lagging_liquid, liquid_memory
from hemflow._physics.records import Bulk, Laws, Past, Phases, Place, WallFriction

# The step in progress towards saturation that turns a ratio of drops into a gradient.
_STEP = 1e-5


def laminar_end(medium: Medium, phases: Phases) -> float:
    """The Reynolds number at which the first band ends."""
    return medium.closures.liquid_laminar_end if phases == Phases.LIQUID else LAMINAR_END


def _alone(
    medium: Medium, place: Place, phases: Phases, reynolds: float, band: Band, developed: bool
) -> PhaseFriction:
    if band == Band.UNSET:
        band = band_of(reynolds, laminar_end(medium, phases))
    state = closures.phase_state(
        place, reynolds, nan, place.from_entrance, band, developed, phases == Phases.VAPOR
    )
    return closures.single_phase_friction(medium.closures.single_phase_friction, state)


def unheated_drop(medium: Medium, place: Place, past: Past) -> tuple[float, float]:
    """The drop up to this place, and the gradient there, of liquid that stays as it came in."""
    g, diameter = place.mass_flux, place.duct.diameter
    reynolds, length = g * diameter / past.inlet_viscosity, place.from_entrance / diameter
    law = _alone(medium, place, Phases.LIQUID, reynolds, Band.UNSET, True)
    if length < law.entrance_length:
        law = _alone(medium, place, Phases.LIQUID, reynolds, Band.UNSET, False)
    heads = law.entrance_drop + law.gradient * max(length - law.entrance_length, 0.0)
    head = 0.5 * g * g / past.inlet_density
    return heads * head, law.gradient * head / diameter


def _subcooled_gradient(
    medium: Medium, place: Place, bulk: Bulk, past: Past, wall_flux: float
) -> float:
    """The slope along z of the closure's ratio times the unheated drop since the onset."""
    chosen = medium.closures
    state = closures.flow_state(medium, place, bulk.sat, bulk.quality, wall_flux)
    # A trial step may look past saturation, where the ratio should go on smoothly.
    progress = clamped(1 - bulk.quality / past.onset_quality, _STEP, 1.2)
    jakob = max(past.jakob, chosen.least_jakob)
    drop, gradient = unheated_drop(medium, place, past)
    ahead = closures.subcooled(chosen.subcooled, state, jakob, progress + _STEP)
    behind = closures.subcooled(chosen.subcooled, state, jakob, progress - _STEP)
    # As in the paper's eq 2, only the heat brings saturation nearer.
    # That stops as weight or a widening come to raise the pressure enough to undo the heat, since
    # the ratio would otherwise grow without end at one and the same progress.
    volume, heat = bulk.phase.volume, heating(place, wall_flux)
    undone = -bulk.sat.dhf_dp * (place.gravity / volume + 0.5 * place.flux_growth * volume)
    rise = min(heat, 2 * max(heat - undone, 0.0)) / state.latent_heat
    growth = (ahead - behind) / (2 * _STEP) * rise / -past.onset_quality
    return 0.5 * (ahead + behind) * gradient + growth * (drop - past.onset_drop)


def _gradient_alone(place: Place, law: PhaseFriction, volume: float) -> float:
    return law.gradient * 0.5 * place.mass_flux * place.mass_flux * volume / place.duct.diameter


def _of_mixture(
    medium: Medium, place: Place, bulk: Bulk, laws: Laws, past: Past, wall_flux: float
) -> WallFriction:
    chosen, sat, x = medium.closures, bulk.sat, clamped(bulk.true_quality, 0.0, 1.0)
    state = closures.banded_state(
        medium, place, sat, x, wall_flux, laws.liquid_band, laws.vapor_band
    )
    gradient, liquid_reynolds, vapor_reynolds = closures.friction(chosen.friction, state)
    share = liquid_memory(past, x) if chosen.subcooled_void else 0.0
    if share > 0:
        # The first bubbles do not undo the liquid's own friction, which is still developing.
        volume, viscosity = lagging_liquid(bulk, past.lag)
        reynolds = place.mass_flux * place.duct.diameter / viscosity
        law = _alone(medium, place, Phases.LIQUID, reynolds, Band.UNSET, True)
        if (
            not chosen.seamless_friction
            and place.from_entrance < law.entrance_length * place.duct.diameter
        ):
            law = _alone(medium, place, Phases.LIQUID, reynolds, Band.UNSET, False)
        no_vapor = closures.friction(chosen.friction, state._replace(quality=0.0))[0]
        gradient = max(gradient + share * (_gradient_alone(place, law, volume) - no_vapor), 0.0)
    return WallFriction(chosen.friction_scale * gradient, liquid_reynolds, vapor_reynolds, 0.0, 0.0)


def wall_friction(
    medium: Medium, place: Place, bulk: Bulk, laws: Laws, past: Past, wall_flux: float
) -> WallFriction:
    """The gradient in Pa/m, under the laws that are held."""
    if place.in_joint:
        return WallFriction(place.joint_loss * bulk.phase.volume, 0.0, 0.0, 0.0, 0.0)
    if laws.phases == Phases.MIXTURE:
        return _of_mixture(medium, place, bulk, laws, past, wall_flux)

    chosen, diameter = medium.closures, place.duct.diameter
    reynolds, is_vapor = (
        place.mass_flux * diameter / bulk.phase.viscosity,
        laws.phases == Phases.VAPOR,
    )
    band = laws.vapor_band if is_vapor else laws.liquid_band
    law = _alone(medium, place, laws.phases, reynolds, band, laws.developed)
    gradient = _gradient_alone(place, law, bulk.phase.volume)
    banded = 0.0 if chosen.seamless_friction and chosen.seamless_htc else reynolds
    if is_vapor:
        return WallFriction(chosen.friction_scale * gradient, 0.0, banded, 0.0, 0.0)

    ratio = 0.0
    if laws.boiling and chosen.subcooled_ratio:
        # The ratio starts from 0, so the liquid's own gradient holds until it is overtaken.
        boiling = _subcooled_gradient(medium, place, bulk, past, wall_flux)
        ratio = boiling / max(gradient, 1e-30)
        gradient = boiling if laws.enhanced else gradient
    entrance = 0.0 if chosen.seamless_friction else law.entrance_length * diameter
    return WallFriction(chosen.friction_scale * gradient, banded, 0.0, entrance, ratio)
