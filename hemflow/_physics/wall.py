"""Heat transfer from liquid to vapor, and the wall temperature that follows from it."""

from hemflow._case.records import Medium
from hemflow._correlations.dryout import DryingWall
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
from hemflow._fluids.lookup import Phase
from hemflow._physics import closures
from hemflow._physics.records import Bulk, Laws, Phases, Place, Wall


def phase_numbers(place: Place, phase: Phase) -> tuple[float, float]:
    """The Reynolds and Prandtl numbers of liquid or vapor alone."""
    reynolds = place.mass_flux * place.duct.diameter / phase.viscosity
    return reynolds, phase.viscosity * phase.heat_capacity / phase.conductivity


def _liquid_htc(medium: Medium, place: Place, phase: Phase, band: Band) -> float:
    chosen = medium.closures
    reynolds, prandtl = phase_numbers(place, phase)
    if band == Band.UNSET:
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
    return min(max(closures.dryout(medium.closures.dryout, s), 0.0), 1.0)


def onset_excess(medium: Medium, place: Place, bulk: Bulk, band: Band, wall_flux: float) -> float:
    """The rise of a wall that liquid alone cools, over the rise at which it boils, less 1."""
    if not wall_flux > 0:
        return -1.0
    s = closures.flow_state(medium, place, bulk.sat, 0.0, wall_flux)
    rise = floor_excess(place.duct.fins, _liquid_htc(medium, place, bulk.phase, band), wall_flux)
    subcooling = bulk.sat.temperature - bulk.phase.temperature
    return rise / max(subcooling + closures.onset(medium.closures.onset, s), 1e-9) - 1


def wall_at(
    medium: Medium, place: Place, bulk: Bulk, laws: Laws, jakob: float, wall_flux: float
) -> Wall:
    """The wall under a given flux."""
    chosen, duct, phase = medium.closures, place.duct, bulk.phase
    s = closures.flow_state(medium, place, bulk.sat, bulk.quality, wall_flux)
    floored = False
    if laws.phases == Phases.VAPOR:
        reynolds, prandtl = phase_numbers(place, phase)
        htc = _vapor_htc(medium, place, reynolds, prandtl, phase.conductivity)
    elif laws.phases == Phases.LIQUID:
        htc = _liquid_htc(medium, place, phase, laws.liquid_band)
        if laws.boiling:
            subcooling = max(bulk.sat.temperature - phase.temperature, 0.0)
            saturated = _boiling_htc(medium, place, s)[0]
            wall = SubcooledWall(htc, saturated, subcooling, jakob, duct.base_ratio, duct.fins)
            htc = closures.subcooled_htc(chosen.subcooled_htc, s, wall)
    else:
        htc, floored = _boiling_htc(medium, place, s)
        start = dryout_quality(medium, s)
        if wall_flux > 0 and s.quality > start:
            vapor = _saturated_vapor_htc(medium, place, s, vapor_only_reynolds(s))
            htc = closures.dry_wall(
                chosen.dry_wall, DryingWall(s.quality, start, 2.0, htc, vapor, vapor)
            )
    excess = floor_excess(duct.fins, htc, wall_flux) + wall_flux * duct.wall_resistance
    return Wall(htc, phase.temperature + excess, phase.temperature, floored)
