"""Heat transfer from liquid to vapor, and the wall temperature that follows from it."""

from math import isnan, nan

from hemflow import _roots as roots
from hemflow._case.records import Heat, Medium
from hemflow._clamp import clamped
from hemflow._correlations.dryout import DRYING_SPAN, DryingWall, mist_htc
from hemflow._correlations.fins import floor_excess
from hemflow._correlations.single_phase import LAMINAR_END, band_of
from hemflow._correlations.state import (
    Band,
    FlowState,
    vapor_only_reynolds,
    vapor_prandtl,
    vapor_reynolds,
)
from hemflow._correlations.subcooled_heat import SubcooledWall
from hemflow._fluids.lookup import Phase, liquid
from hemflow._physics import closures
from hemflow._physics.lag import liquid_memory
from hemflow._physics.records import Bulk, Laws, Past, Phases, Place, Wall

# A share of the heated length, and the kelvins from its wall within which a fluid has settled.
_SETTLING_LENGTH, _SETTLED = 1 / 200, 1e-3
# In W/m². Even at an entrance, where the flux is infinite, no march meets as much.
_UNBOUNDED = 1e60


def phase_numbers(place: Place, phase: Phase) -> tuple[float, float]:
    """The Reynolds and Prandtl numbers of liquid or vapor alone."""
    reynolds = place.mass_flux * place.duct.diameter / phase.viscosity
    return reynolds, phase.viscosity * phase.heat_capacity / phase.conductivity


def _liquid_htc(medium: Medium, place: Place, phase: Phase, band: Band) -> float:
    chosen = medium.closures
    reynolds, prandtl = phase_numbers(place, phase)
    if band == Band.UNSET or chosen.seamless_htc:
        band = band_of(reynolds, chosen.liquid_laminar_end)
    state = closures.phase_state(place, reynolds, prandtl, place.from_heat, band, False, False)
    nusselt = closures.single_phase_htc(chosen.single_phase_htc, state)
    return chosen.htc_scale * nusselt * phase.conductivity / place.duct.diameter


def _vapor_htc(
    medium: Medium, place: Place, reynolds: float, prandtl: float, conductivity: float
) -> float:
    chosen, band = medium.closures, band_of(reynolds, LAMINAR_END)
    state = closures.phase_state(place, reynolds, prandtl, place.from_heat, band, True, True)
    nusselt = closures.single_phase_htc(chosen.single_phase_htc, state)
    return chosen.htc_scale * nusselt * conductivity / place.duct.diameter


def _saturated_vapor_htc(medium: Medium, place: Place, s: FlowState, reynolds: float) -> float:
    return _vapor_htc(medium, place, reynolds, vapor_prandtl(s), s.vapor_conductivity)


def _boiling_htc(medium: Medium, place: Place, s: FlowState) -> tuple[float, bool]:
    """Several correlations fall to 0 or below near x = 1; the vapor alone is their floor."""
    htc = medium.closures.htc_scale * closures.boiling(medium.closures.boiling, s)
    floor = _saturated_vapor_htc(medium, place, s, vapor_reynolds(s))
    return max(htc, floor), htc < floor


def dryout_quality(medium: Medium, s: FlowState) -> float:
    """The quality at which the wall starts to dry, held within the dome."""
    return clamped(closures.dryout(medium.closures.dryout, s), 0.0, 1.0)


def onset_excess(medium: Medium, place: Place, bulk: Bulk, band: Band, wall_flux: float) -> float:
    """The rise of a wall that liquid alone cools, over the rise at which it boils, less 1."""
    if not wall_flux > 0:
        return -1.0
    s = closures.flow_state(medium, place, bulk.sat, 0.0, wall_flux)
    rise = floor_excess(place.duct.fins, _liquid_htc(medium, place, bulk.phase, band), wall_flux)
    subcooling = bulk.sat.temperature - bulk.phase.temperature
    return rise / max(subcooling + closures.onset(medium.closures.onset, s), 1e-9) - 1


def _subcooled_htc(
    medium: Medium, place: Place, s: FlowState, alone: float, subcooling: float, jakob: float
) -> float:
    """Of liquid under a wall that may boil. `alone` is the coefficient of the liquid alone."""
    chosen, duct = medium.closures, place.duct
    if chosen.seamless_boiling and s.wall_flux <= alone * subcooling:
        return alone  # the wall is below saturation
    saturated = _boiling_htc(medium, place, s)[0]
    wall = SubcooledWall(
        alone, saturated, subcooling, jakob, duct.base_ratio, duct.fins, chosen.htc_scale
    )
    return closures.subcooled_htc(chosen.subcooled_htc, s, wall)


def _saturated_htc(medium: Medium, place: Place, s: FlowState, past: Past) -> tuple[float, bool]:
    """Of saturated boiling. Close to x = 0 it is at least what subcooled boiling comes to there."""
    chosen, duct = medium.closures, place.duct
    htc, floored = _boiling_htc(medium, place, s)
    share = liquid_memory(past, s.quality) if chosen.seamless_boiling else 0.0
    if share > 0:
        saturated = Phase(
            nan, nan, nan, nan, s.liquid_heat_capacity, s.liquid_viscosity, s.liquid_conductivity
        )
        alone = _liquid_htc(medium, place, saturated, Band.UNSET)
        wall = SubcooledWall(
            alone, 0.0, 0.0, past.jakob, duct.base_ratio, duct.fins, chosen.htc_scale
        )
        htc += share * max(closures.subcooled_htc(chosen.subcooled_htc, s, wall) - htc, 0.0)
    return htc, floored


def _condensing_htc(medium: Medium, place: Place, s: FlowState) -> float:
    """The correlations are for turbulent films, so laminar liquid and the vapor are their floor.

    Towards x = 1 one falls to nothing and another has no bound, so the last 1 % is held.
    """
    chosen, s = medium.closures, s._replace(quality=min(s.quality, 0.99))
    laminar = chosen.htc_scale * s.laminar_nusselt * s.liquid_conductivity / s.hydraulic_diameter
    floor = max(laminar, _saturated_vapor_htc(medium, place, s, vapor_reynolds(s)))
    return max(chosen.htc_scale * closures.condensation(chosen.condensation, s), floor)


def _of_vapor(medium: Medium, place: Place, bulk: Bulk, s: FlowState, wall_flux: float) -> float:
    """Superheated vapor condenses on a wall that is below its dew point, which then takes more."""
    reynolds, prandtl = phase_numbers(place, bulk.phase)
    htc = _vapor_htc(medium, place, reynolds, prandtl, bulk.phase.conductivity)
    superheat = max(bulk.phase.temperature - bulk.sat.dew_temperature, 0.0)
    latent_flux = -wall_flux - htc * superheat
    if wall_flux >= 0 or not latent_flux > 0:
        return htc
    return -wall_flux / (superheat + latent_flux / _condensing_htc(medium, place, s))


def _drying(
    medium: Medium, place: Place, s: FlowState, quality: float, htc: float, burnout_quality: float
) -> float:
    """What is left of a wet wall's coefficient past dryout."""
    start = dryout_quality(medium, s) if quality > 0 else 1.0
    if quality <= min(start, burnout_quality, 1 - DRYING_SPAN):
        return htc
    vapor = _saturated_vapor_htc(medium, place, s, vapor_only_reynolds(s))
    mist = medium.closures.htc_scale * mist_htc(s)
    wall = DryingWall(quality, start, burnout_quality, htc, vapor, mist)
    return closures.dry_wall(medium.closures.dry_wall, wall)


def wall_at(
    medium: Medium,
    place: Place,
    bulk: Bulk,
    laws: Laws,
    past: Past,
    wall_flux: float,
    burnout_quality: float,
) -> Wall:
    """The wall under a given flux. It is dry past `burnout_quality`, which may be infinite."""
    duct, phase, x, floored = place.duct, bulk.phase, bulk.quality, False
    s = closures.flow_state(medium, place, bulk.sat, x, wall_flux)
    if laws.phases == Phases.VAPOR:
        htc = _of_vapor(medium, place, bulk, s, wall_flux)
    elif laws.phases == Phases.LIQUID or x < min(bulk.true_quality, 0.0):
        has_vapor = laws.phases == Phases.MIXTURE
        phase = liquid(medium.fluid, bulk.sat, x) if has_vapor else phase
        htc = _liquid_htc(medium, place, phase, Band.UNSET if has_vapor else laws.liquid_band)
        if wall_flux > 0 and (laws.boiling or has_vapor or medium.closures.seamless_boiling):
            subcooling = max(bulk.sat.temperature - phase.temperature, 0.0)
            htc = _subcooled_htc(medium, place, s, htc, subcooling, past.jakob)
    elif wall_flux < 0:
        htc = _condensing_htc(medium, place, s)
    else:
        htc, floored = _saturated_htc(medium, place, s, past)
    if medium.closures.wall_dries and wall_flux > 0 and laws.phases != Phases.VAPOR:
        htc = _drying(medium, place, s, x, htc, burnout_quality)
    excess = floor_excess(duct.fins, htc, wall_flux) + wall_flux * duct.wall_resistance
    return Wall(htc, phase.temperature + excess, phase.temperature, floored)


def _most_flux(place: Place, bulk: Bulk, phases: Phases, drive: float) -> float:
    """A bound on the flux that matters only once the fluid has all but reached its wall.

    A slow flow can get there within a millionth of the length, and steps would have to stay that
    short to the end. So it is given `_SETTLING_LENGTH` for the last few thousandths of a kelvin.
    """
    sat, duct, heat_capacity = bulk.sat, place.duct, bulk.phase.heat_capacity
    if phases == Phases.MIXTURE:
        heat_capacity = sat.latent_heat / max(sat.dew_temperature - sat.temperature, 1e-9)
    capacity = place.mass_flux * duct.area * heat_capacity / duct.heated_perimeter
    return capacity / (_SETTLING_LENGTH * duct.length) * abs(drive) * (1 + (drive / _SETTLED) ** 2)


def flux_from(
    medium: Medium,
    place: Place,
    bulk: Bulk,
    laws: Laws,
    past: Past,
    heat: Heat,
    burnout_quality: float,
) -> float:
    """The flux through a wall that is driven by a temperature. It may be zero or negative.

    `heat.wall_flux` is a first guess, or NaN. The wall warms as the flux rises, so one flux fits.
    The answer is NaN if a correlation lets the wall get no hotter, however large the flux.
    """
    resistance = heat.outer_resistance * place.duct.heated_perimeter
    unheated = wall_at(medium, place, bulk, laws, past, 0.0, burnout_quality)
    drive = heat.outer_temperature - unheated.temperature
    if not abs(drive) > 1e-12:
        return 0.0
    flux = heat.wall_flux if heat.wall_flux * drive > 0 else drive / (resistance + 1 / unheated.htc)
    # The miss is the share of the drive that a flux leaves unused.
    bracket = roots.bracket_of(0.0, 1.0, nan, nan)
    for _ in range(roots.MOST_ROUNDS):
        wall = wall_at(medium, place, bulk, laws, past, flux, burnout_quality)
        miss = (heat.outer_temperature - wall.temperature - flux * resistance) / drive
        if not abs(miss) > 1e-11 + 1e-13 / abs(drive):
            break
        if isnan(bracket.b) and miss > 0:
            if abs(flux) > _UNBOUNDED:
                return nan
            # Boiling's flux rises as the cube of the superheat, at the most.
            bracket = roots.bracket_of(flux, miss, nan, nan)
            flux *= min(max(1 - miss, 1e-3) ** -3.1, 1000.0)
            continue
        if isnan(bracket.b):
            bracket = roots.bracket_of(flux, miss, bracket.a, bracket.fa)
        else:
            bracket = roots.narrowed(bracket, flux, miss)
        if roots.width(bracket) <= 1e-12 * abs(flux):
            break
        flux = roots.next_point(bracket, 1e-12 * abs(flux))
    most = _most_flux(place, bulk, laws.phases, drive)
    return clamped(flux, -most, most)
