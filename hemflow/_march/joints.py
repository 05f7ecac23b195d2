"""The passage from one part of the line into the next."""

from math import inf, isnan

from hemflow._case.records import Joint, Line, Part
from hemflow._fluids.lookup import pressure_range
from hemflow._march.records import Feed, Station, Status, Trial
from hemflow._physics import closures
from hemflow._physics.mixture import bulk_at, phases_at, quality_for
from hemflow._physics.records import Bulk, Place


def _mouth(part: Part, mass_flux: float) -> Place:
    return Place(part.duct, mass_flux, 0.0, part.inclination, 0.0, inf)


def _bulk_of(line: Line, trial: Trial, station: Station, place: Place) -> Bulk:
    x, pressure = station.state.quality, trial.inlet_pressure - station.state.fall
    return bulk_at(line.medium, place, phases_at(x), pressure, x)


def _into_channels(line: Line, trial: Trial, feed: Feed, station: Station, part: Part) -> Station:
    """From a plenum, which is a stagnation state, with the volume that the fluid has there."""
    g, ratio, loss = feed.mass_flux, line.channel.area_ratio, part.loss
    if isnan(loss):
        entrance = line.medium.closures.entrance
        loss = closures.entrance(entrance, ratio, part.duct.aspect_ratio, station.state.quality)
    place = _mouth(part, g)
    volume = _bulk_of(line, trial, station, place).phase.volume
    fall = station.state.fall + (1 - ratio * ratio + loss) * 0.5 * g * g * volume
    if trial.inlet_pressure - fall < pressure_range(line.medium.fluid)[0]:
        return station._replace(status=Status.CHOKED)
    quality = quality_for(line.medium, place, trial.inlet_pressure - fall, feed.enthalpy)
    return station._replace(state=station.state._replace(fall=fall, quality=quality))


def _out_of_channels(line: Line, trial: Trial, station: Station, before: Part) -> Station:
    g, choice = station.mass_flux, line.medium.closures.exit
    bulk = _bulk_of(line, trial, station, _mouth(before, g))
    fall = (
        g
        * g
        * closures.exit(choice, line.channel.area_ratio, bulk.phase.volume, bulk.carried.volume)
    )
    return station._replace(state=station.state._replace(fall=station.state.fall + fall))


def enter(line: Line, trial: Trial, feed: Feed, station: Station, index: int) -> Station:
    """The flow just inside a part, from that at the end of the one before."""
    part = line.parts[index]
    if part.joint == Joint.ENTRANCE:
        return _into_channels(line, trial, feed, station, part)
    if part.joint == Joint.EXIT:
        return _out_of_channels(line, trial, station, line.parts[index - 1])
    return station
