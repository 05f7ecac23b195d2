"""The pressure along one channel under given fluxes.

Enthalpy is marched forward, with properties at the pressures of the last pass. The new pressures
are then summed backward from the common outlet, so that a poor guess at a flow cannot choke.
"""

from math import isnan, nan
from typing import NamedTuple

from hemflow._case.records import Heat, Joint, Line, Medium
from hemflow._correlations.state import Band
from hemflow._fluids.lookup import saturation
from hemflow._march.events import is_past_onset, lag_has_ended, past_entrance
from hemflow._march.inlet import at_inlet
from hemflow._march.joints import enter
from hemflow._march.records import Feed, Station, Status, Trace, Trial
from hemflow._physics import closures
from hemflow._physics.balance import heating
from hemflow._physics.friction import unheated_drop
from hemflow._physics.lag import generation_quality, lag_of, relaxation_rate
from hemflow._physics.local import fluid_at, local_flow
from hemflow._physics.mixture import bulk_at, phases_at, quality_of, total_enthalpy
from hemflow._physics.records import NO_LAG, Bulk, Lagging, Laws, Local, Past, Phases, Place
from hemflow._plate.bank import Bank, place_in

# An entrance that chokes is given this many times the fall that it reached, to turn flow away.
_CHOKED_FALL = 1.5


class _Point(NamedTuple):
    """The flow at the last place that a pass has reached."""

    z: float
    quality: float
    past_generation: float  # the quality less that from which a hot wall makes vapor
    relaxed: float
    past: Past
    here: Local


def _laws(phases: Phases, boiling: bool) -> Laws:
    return Laws(phases, boiling, Band.UNSET, Band.UNSET, True, boiling, False)


def _flow(medium: Medium, place: Place, bulk: Bulk, laws: Laws, past: Past, flux: float) -> Local:
    """The balances, under the laws that the flow itself calls for."""
    heat = Heat(flux, nan, nan)
    here = local_flow(medium, place, bulk, laws, past, heat)
    developed = past_entrance(here) >= 0
    if not developed:
        laws = laws._replace(developed=False)
        here = local_flow(medium, place, bulk, laws, past, heat)
    if laws.enhanced and here.friction.boiling_ratio < 1:
        return local_flow(medium, place, bulk, laws._replace(enhanced=False), past, heat)
    return here


def _next_point(
    medium: Medium, last: _Point, place: Place, z: float, pressure: float, x: float, flux: float
) -> _Point:
    """Go on to a place where the equilibrium quality is x, as `_march.segments` would."""
    past, relaxed = last.past, last.relaxed + last.here.relaxation_rate * (z - last.z)
    beyond = x - generation_quality(medium, place, last.here.bulk.sat, flux)
    if past.lag.kind == Lagging.NONE and beyond > 0 and last.quality < 0:
        # Vapor starts between the two places, so that the drop has no jump from cell to cell.
        share = beyond / (beyond - min(last.past_generation, 0.0))
        first = x - share * (x - last.quality)
        if first < 0 and medium.closures.subcooled_void:
            liquid = bulk_at(medium, place, Phases.LIQUID, pressure, first)
            lag = lag_of(liquid, Lagging.SUBCOOLED)
            rate = relaxation_rate(medium, place, liquid, _laws(Phases.MIXTURE, False), lag)
            past, relaxed = past._replace(lag=lag), rate * share * (z - last.z)
    if past.lag.kind != Lagging.NONE:
        bulk = fluid_at(medium, place, Phases.MIXTURE, past.lag, pressure, x, relaxed)
        here = _flow(medium, place, bulk, _laws(Phases.MIXTURE, False), past, flux)
        if not lag_has_ended(medium, here, past.lag.kind):
            return _Point(z, x, beyond, relaxed, past, here)
        past = past._replace(lag=NO_LAG)

    phases = phases_at(x)
    bulk = bulk_at(medium, place, phases, pressure, x)
    boiling = is_past_onset(medium, place, bulk, phases, Band.UNSET, flux)
    if not boiling:
        past = past._replace(onset_quality=nan)
    elif isnan(past.onset_quality):
        drop = unheated_drop(medium, place, past)[0]
        past = past._replace(onset_quality=min(x, -1e-9), onset_drop=drop)
    here = _flow(medium, place, bulk, _laws(phases, boiling), past, flux)
    return _Point(z, x, beyond, 0.0, past, here)


def _entered(line: Line, trace: Trace, trial: Trial, feed: Feed) -> Station:
    """The flow just inside the channel, by the march's own joints."""
    start = at_inlet(line, feed)
    station = start
    for index in range(line.channel.first_part + 1):
        station = enter(line, trace, trial, feed, station, index)
    if station.status == Status.OK:
        return station
    fall = _CHOKED_FALL * max(station.state.fall, 0.1 * feed.pressure)
    return start._replace(state=start.state._replace(fall=fall))


def _exit_fall(line: Line, end: Local) -> float:
    plenum, g = line.parts[line.part_count - 1], end.place.mass_flux
    if plenum.joint != Joint.EXIT:
        return 0.0
    ratio, bulk = min(line.channel.duct.area / plenum.duct.area, 1.0), end.bulk
    choice = line.medium.closures.exit
    return g * g * closures.exit(choice, ratio, bulk.phase.volume, bulk.carried.volume)


def drop_pass(line: Line, trace: Trace, trial: Trial, feed: Feed, bank: Bank, channel: int) -> None:
    """Find a channel's drop, and the pressure and the quality in each of its cells."""
    medium, g, first = line.medium, feed.mass_flux, channel * bank.cells
    station = _entered(line, trace, trial, feed)
    state, past, place = station.state, station.past, place_in(line, bank, 0, g)
    pressure, x = feed.pressure - state.fall, state.quality
    entry = fluid_at(medium, place, phases_at(x), past.lag, pressure, x, state.relaxed)
    enthalpy = bank.enthalpy[channel] = total_enthalpy(entry, g)
    bank.entered_liquid[channel] = past.entered_liquid
    past = past._replace(lag=NO_LAG)
    unheated = bulk_at(medium, place, phases_at(x), pressure, x)
    here = _flow(medium, place, unheated, _laws(phases_at(x), False), past, 0.0)
    beyond = x - generation_quality(medium, place, entry.sat, bank.flux[first])
    point = _Point(0.0, x, beyond, 0.0, past, here)

    friction = weight = pressure_before = 0.0
    for number in range(bank.cells):
        at, place = first + number, place_in(line, bank, number, g)
        length, flux = bank.edges[number + 1] - bank.edges[number], bank.flux[at]
        z, gain = bank.edges[number] + 0.5 * length, heating(place, flux) * length
        pressure_before, pressure = pressure, bank.pressure[at]
        static = enthalpy + 0.5 * gain - bank.kinetic_energy[at] - place.gravity * z
        x = quality_of(saturation(medium.fluid, pressure), static)
        point = _next_point(medium, point, place, z, pressure, x, flux)
        here, enthalpy = point.here, enthalpy + gain
        lost = friction + weight + 0.5 * length * (here.friction.gradient + here.gravity)
        bank.pressure[at] = -lost - g * g * here.bulk.carried.volume
        bank.quality[at] = x
        bank.kinetic_energy[at] = min(
            g * g * here.bulk.carried.kinetic, 0.1 * here.bulk.sat.latent_heat
        )
        friction += here.friction.gradient * length
        weight += here.gravity * length

    last, end = first + bank.cells - 1, bank.edges[bank.cells]
    pressure += 0.5 * (pressure - pressure_before)
    static = enthalpy - bank.kinetic_energy[last] - place.gravity * end
    x = quality_of(saturation(medium.fluid, pressure), static)
    here = _next_point(medium, point, place, end, pressure, x, bank.flux[last]).here
    behind = friction + weight + g * g * here.bulk.carried.volume + _exit_fall(line, here)
    for at in range(first, last + 1):
        bank.pressure[at] += bank.outlet_pressure + behind
    drop = bank.drop[channel] = state.fall + behind - g * g * entry.carried.volume
    reversible = drop - state.fall - friction - weight
    bank.stiffness[channel] = 2 * abs(state.fall) + friction + max(reversible, 0.0) + abs(weight)
