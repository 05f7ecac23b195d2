"""The heat that one channel takes from its floor, cell by cell from the inlet."""

from math import inf, isnan, nan
from typing import NamedTuple

from hemflow._case.records import Line
from hemflow._correlations.fins import htc_for_excess
from hemflow._correlations.state import Band, FlowState
from hemflow._fluids.lookup import Phase, Saturation, liquid, saturation, vapor
from hemflow._march.burnout import burnout_quality, burnout_state
from hemflow._march.events import is_past_onset
from hemflow._march.inlet import at_inlet
from hemflow._march.records import Feed
from hemflow._physics import closures
from hemflow._physics.balance import heating
from hemflow._physics.mixture import phases_at, quality_of
from hemflow._physics.records import Bulk, Carried, Laws, Past, Phases, Place, Wall
from hemflow._physics.wall import dryout_quality, wall_at
from hemflow._plate.bank import Bank, place_in

# A wall within this many kelvin of the floor needs no fresh slope.
_NEAR = 2e-3
_MOST_ROUNDS = 40
_HAIR = 2e-6  # a share of a flux
_LEAST_SLOPE = 1.0  # W/m²K


class _Cell(NamedTuple):
    """All that a cell's wall depends on, but for its own flux."""

    place: Place
    sat: Saturation
    past: Past
    quality: float  # at its start
    quality_per_flux: float  # gained by its middle
    burnout: FlowState
    critical_flux: float  # below this, no part of the channel burns out


def _burnout_quality(line: Line, cell: _Cell, flux: float) -> float:
    return burnout_quality(line, cell.burnout, flux) if flux > cell.critical_flux else inf


def _wall(line: Line, cell: _Cell, flux: float) -> Wall:
    """The wall at a cell's middle. It does not depend on momentum, so that is not worked out."""
    medium, sat, x = line.medium, cell.sat, cell.quality + cell.quality_per_flux * flux
    phases = phases_at(x)
    if phases == Phases.MIXTURE:
        temperature = sat.temperature + x * (sat.dew_temperature - sat.temperature)
        phase = Phase(temperature, nan, nan, nan, nan, nan, nan)
    else:
        phase = vapor(medium.fluid, sat, x) if x > 0 else liquid(medium.fluid, sat, x)
    bulk = Bulk(sat, phase, x, Carried(nan, nan, nan, nan, nan, nan), x, 0.0, 0.0, 0.0, 0.0)
    boiling = is_past_onset(medium, cell.place, bulk, phases, Band.UNSET, flux)
    laws = Laws(phases, boiling, Band.UNSET, Band.UNSET, True, False, False)
    burnout = _burnout_quality(line, cell, flux)
    return wall_at(medium, cell.place, bulk, laws, cell.past, flux, burnout)


def _short_of_burnout(critical: float, flux: float, trial: float) -> float:
    """The wall may jump at the critical flux, so a step across it stops on each side of it."""
    if not (flux - critical) * (trial - critical) < 0:
        return trial
    side = _HAIR if flux > critical else -_HAIR
    return critical * (1 + side if abs(flux - critical) > 2 * _HAIR * critical else 1 - side)


def _match_floor(line: Line, cell: _Cell, bank: Bank, at: int) -> None:
    """Move a cell's flux by secants towards that which its floor drives. One is usually enough."""
    floor, flux, slope = bank.floor[at], bank.flux[at], bank.slope[at]
    wall = _wall(line, cell, flux)
    miss, low, high = floor - wall.temperature, -inf, inf
    enough = max(_NEAR, min(0.1 * abs(miss), 0.1))
    for _ in range(_MOST_ROUNDS):
        if not abs(miss) > enough:
            break
        low, high = (flux, high) if miss > 0 else (low, flux)
        excess = floor - wall.fluid_temperature
        if high - low < 4 * _HAIR * abs(flux) and flux * excess > 0:
            # The floor lies within a jump of the wall's temperature, which holds the flux still.
            bank.flux[at], bank.slope[at] = flux, _LEAST_SLOPE
            bank.htc[at] = htc_for_excess(cell.place.duct.fins, excess, flux)
            return
        trial = flux + slope * miss
        if flux > 0 and excess > 0:
            trial = max(trial, 0.2 * flux)
        if not low < trial < high:
            trial = 0.5 * (low + high) if high - low < inf else flux
        if trial == flux:
            break
        trial = _short_of_burnout(cell.critical_flux, flux, trial)
        wall = _wall(line, cell, trial)
        warming = (miss - (floor - wall.temperature)) / (trial - flux)
        slope = max(1 / warming, _LEAST_SLOPE) if warming > 0 else 2 * slope
        flux, miss = trial, floor - wall.temperature
    bank.flux[at] = min(max(flux + slope * miss, low), high)
    bank.slope[at], bank.htc[at] = slope, wall.htc


def _describe(line: Line, cell: _Cell, bank: Bank, at: int) -> None:
    """The wall under the cell's own flux, and how near it is to drying."""
    flux = bank.flux[at]
    wall = _wall(line, cell, flux)
    bank.floor[at], bank.htc[at] = wall.temperature, wall.htc
    bank.margin_dryout[at], bank.dry[at] = 1.0, 0.0
    if isnan(bank.slope[at]):
        step = 0.05 * abs(flux) + 1.0
        rise = _wall(line, cell, flux + step).temperature - wall.temperature
        bank.slope[at] = step / rise if rise > 0 else wall.htc
    if flux > 0:
        gain = cell.quality_per_flux * flux
        middle, end = cell.quality + gain, cell.quality + 2 * gain
        state = closures.flow_state(line.medium, cell.place, cell.sat, end, flux)
        drying = dryout_quality(line.medium, state)
        bank.margin_dryout[at] = drying - end
        # A flux that burnout holds still may lie a hair below the critical one.
        burnout = _burnout_quality(line, cell, 1.001 * flux)
        bank.dry[at] = 1.0 * (middle > min(drying, burnout))


def heat_pass(line: Line, feed: Feed, bank: Bank, channel: int, floor_is_given: bool) -> None:
    """Find each heated cell's flux from its floor's temperature, or else the reverse."""
    chosen, g = line.medium.closures, bank.mass_flux[channel]
    past = at_inlet(line, feed).past._replace(entered_liquid=bank.entered_liquid[channel])
    burnout, critical = burnout_state(line, g, feed.enthalpy, bank.outlet_pressure), inf
    if chosen.follows_burnout and chosen.has_chf and feed.quality < 1:
        critical = max(closures.chf(chosen.chf, burnout), 0.0)
    enthalpy = bank.enthalpy[channel]
    for number in range(bank.first_heated, bank.first_heated + bank.heated_cells):
        at, place = channel * bank.cells + number, place_in(line, bank, number, g)
        sat, start, end = (
            saturation(line.medium.fluid, bank.pressure[at]),
            bank.edges[number],
            bank.edges[number + 1],
        )
        per_flux = heating(place, 1.0) * (end - start)
        static = enthalpy - bank.kinetic_energy[at] - place.gravity * 0.5 * (start + end)
        quality = quality_of(sat, static)
        cell = _Cell(place, sat, past, quality, 0.5 * per_flux / sat.latent_heat, burnout, critical)
        if floor_is_given:
            _match_floor(line, cell, bank, at)
        else:
            _describe(line, cell, bank, at)
        enthalpy += per_flux * bank.flux[at]
