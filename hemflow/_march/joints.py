"""The passage from one part of the line into the next.

A narrowing, or a loss, is marched like any reach, so that the fluid can flash and choke in it. A
sudden widening is a jump that keeps the flow's momentum.
"""

from math import inf, isnan, sqrt

from hemflow._case.records import NO_HEAT, Joint, Line, Role
from hemflow._correlations.losses import borda_carnot
from hemflow._fluids.lookup import pressure_range
from hemflow._march.inlet import at_inlet, flux_in
from hemflow._march.reach import cross
from hemflow._march.records import Ending, Feed, Passage, Reach, Station, Status, Trace, Trial
from hemflow._physics import closures
from hemflow._physics.lag import liquid_share
from hemflow._physics.local import fluid_at
from hemflow._physics.mixture import phases_at, quality_for, total_enthalpy
from hemflow._physics.records import NO_LAG, Bulk, Place, plain_place

# Mass fluxes within this share of each other are the same.
_SAME = 1e-9
# From this loss on, an entrance is taken for a restrictor.
_RESTRICTOR = 2.0


def _place(line: Line, index: int, mass_flux: float, slip_flux: float) -> Place:
    """A place in a part. A plenum has no walls, so the channel's stand in for them."""
    part = line.parts[index]
    place = plain_place(
        line.channel.duct if part.role == Role.PLENUM else part.duct, mass_flux, part.inclination
    )
    return place._replace(slip_flux=slip_flux)


def _fluid(line: Line, trial: Trial, station: Station, place: Place) -> Bulk:
    state, lag = station.state, station.past.lag
    pressure, x = trial.inlet_pressure - state.fall, state.quality
    return fluid_at(line.medium, place, phases_at(x), lag, pressure, x, state.relaxed)


def _fallen(line: Line, trial: Trial, station: Station, fall: float) -> Station:
    """The flow at a lower pressure. It chokes if there is not that much pressure to lose."""
    if trial.inlet_pressure - fall < pressure_range(line.medium.fluid)[0]:
        return station._replace(status=Status.CHOKED)
    return station._replace(state=station.state._replace(fall=fall))


def _jumped(
    line: Line, trial: Trial, station: Station, place: Place, fall: float, total: float
) -> Station:
    """The flow after a jump of pressure, in equilibrium, with its total enthalpy as it was."""
    station = _fallen(line, trial, station, fall)
    if station.status == Status.CHOKED:
        return station
    x = quality_for(line.medium, place, trial.inlet_pressure - fall, total)
    # A liquid that stays one, or has only just reached saturation, may still be slow to flash.
    laws = station.laws if x < 1e-6 else station.laws._replace(phases=phases_at(x))
    state = station.state._replace(quality=x, relaxed=0.0)
    return station._replace(state=state, laws=laws, past=station.past._replace(lag=NO_LAG))


def _marched(
    line: Line, trace: Trace, trial: Trial, station: Station, index: int, passage: Passage
) -> Station:
    """Cross a joint. It has no length, so it leaves no segments behind."""
    reach = Reach(index, 1.0, NO_HEAT, False, False, passage)
    after = cross(line, trace, trial, station._replace(z=0.0), reach)
    return after._replace(z=station.z, segments=station.segments, steps=station.steps)


def _into_channels(
    line: Line,
    trace: Trace,
    trial: Trial,
    station: Station,
    index: int,
    leaving: Place,
    total: float,
) -> Station:
    """From a plenum, with the model's loss or the case's own."""
    part, chosen, g = line.parts[index], line.medium.closures, station.mass_flux
    approach = 0.0 if line.from_rest and index == 1 else leaving.mass_flux
    loss = part.loss
    if isnan(loss):
        ratio = min(leaving.mass_flux / g, 1.0)
        loss = closures.entrance(
            chosen.entrance, ratio, part.duct.aspect_ratio, station.state.quality
        )
    if not chosen.compressible_entrance:
        volume = _fluid(line, trial, station, leaving).phase.volume
        fall = station.state.fall + 0.5 * ((1 + loss) * g * g - approach * approach) * volume
        return _jumped(line, trial, station, _place(line, index, g, g), fall, total)
    if index == 1 and approach > 0:
        station = _jumped(line, trial, station, _place(line, index, approach, g), 0.0, total)
    after = _marched(line, trace, trial, station, index, Passage(approach * approach, g * g, loss))
    return after._replace(state=after.state._replace(friction_fall=station.state.friction_fall))


def _through_fitting(
    line: Line,
    trace: Trace,
    trial: Trial,
    station: Station,
    index: int,
    leaving: Place,
    total: float,
) -> Station:
    """A change of area, and then the part's own loss."""
    part, before, g = line.parts[index], leaving.mass_flux, station.mass_flux
    loss = 0.0 if isnan(part.loss) else part.loss
    if g < before * (1 - _SAME):
        bulk = _fluid(line, trial, station, leaving)
        per_square = borda_carnot(g / before, bulk.carried.volume)
        if part.joint == Joint.EXIT:
            per_square = closures.exit(
                line.medium.closures.exit, g / before, bulk.phase.volume, bulk.carried.volume
            )
        fall = station.state.fall + before * before * per_square
        if index == line.part_count - 1 and part.role == Role.PLENUM:
            return _fallen(line, trial, station, fall)
        place = _place(line, index, g, g if g > 0 else before)
        station, before = _jumped(line, trial, station, place, fall, total), g
    elif part.joint == Joint.EXIT:
        # A plenum no wider than the channels takes only what the model's own exit loses.
        bulk = _fluid(line, trial, station, leaving)
        per_square = closures.exit(
            line.medium.closures.exit, 1.0, bulk.phase.volume, bulk.carried.volume
        )
        return _fallen(line, trial, station, station.state.fall + g * g * per_square)
    if station.status != Status.OK or not (loss > 0 or g > before * (1 + _SAME)):
        return station
    return _marched(line, trace, trial, station, index, Passage(before * before, g * g, loss))


def _leaving(line: Line, feed: Feed, station: Station, index: int) -> Place:
    """The place at the end of the part before this one."""
    g = flux_in(line, feed, line.parts[index])
    if index == 0:
        return _place(line, 0, station.mass_flux, g if g > 0 else feed.mass_flux)
    before = line.parts[index - 1]
    entering = flux_in(line, feed, before)
    flux = feed.mass_flux * (line.channel.flow_area / (before.ducts * before.last_duct.area))
    return _place(line, index - 1, flux, entering if before.role != Role.PLENUM else g)


def enter(
    line: Line, trace: Trace, trial: Trial, feed: Feed, station: Station, index: int
) -> Station:
    """The flow just inside a part, from that at the end of the one before."""
    part = line.parts[index]
    g, station = flux_in(line, feed, part), station._replace(z=part.start)
    if part.joint == Joint.NONE:
        return station._replace(mass_flux=g)
    leaving = _leaving(line, feed, station, index)
    station = station._replace(mass_flux=g)
    total = feed.enthalpy
    last_plenum = index == line.part_count - 1 and part.role == Role.PLENUM
    if not (last_plenum or (index == 1 and part.joint == Joint.ENTRANCE)):
        total = total_enthalpy(_fluid(line, trial, station, leaving), leaving.mass_flux)

    restart = trial.first_restart if trial.first_restart.part == index else trial.second_restart
    if restart.part == index:
        place = _place(line, index, g, g if g > 0 else leaving.mass_flux)
        fall = trial.inlet_pressure - restart.pressure
        station = _jumped(line, trial, station, place, fall, total)._replace(closeness=1.0)
    elif part.joint == Joint.ENTRANCE:
        station = _into_channels(line, trace, trial, station, index, leaving, total)
    else:
        station = _through_fitting(line, trace, trial, station, index, leaving, total)
        same_flux = abs(g - leaving.mass_flux) <= _SAME * g and not part.loss > 0
        before = line.parts[max(index - 1, 0)]
        same_size = (
            abs(part.duct.diameter - before.last_duct.diameter) <= _SAME * part.duct.diameter
        )
        if same_flux and same_size and before.role != Role.PLENUM:
            return station  # the same duct goes on, and so do its boundary layers
    x = (
        _fluid(line, trial, station, _place(line, index, g, leaving.slip_flux)).true_quality
        if station.past.lag.kind
        else station.state.quality
    )
    past = station.past._replace(entered_liquid=liquid_share(x))
    laws = station.laws._replace(boiling=False)
    return station._replace(flow_start=station.z, heat_start=inf, past=past, laws=laws)


def restrictor_chokes(line: Line, trace: Trace, trial: Trial, ending: Ending) -> bool:
    """Whether the flow would choke in the jet of an orifice that has the entrance's loss.

    A jet that loses K velocity heads as it spreads again is 1 + √K times as fast as the channel.
    """
    index = line.channel.first_part
    part, feed = line.parts[index], ending.feed
    if not (part.joint == Joint.ENTRANCE and part.loss >= _RESTRICTOR):
        return False
    plenum, g = trace.ports[index - 1], flux_in(line, feed, part)
    station = at_inlet(line, feed)
    station = station._replace(
        state=station.state._replace(
            fall=feed.pressure - plenum.exit_pressure, quality=plenum.exit_quality
        ),
        laws=station.laws._replace(phases=phases_at(plenum.exit_quality)),
        mass_flux=g,
        segments=ending.segments,
        steps=trace.segments[ending.segments - 1].last_step + 1,
    )
    jet = g * (1 + sqrt(part.loss))
    return (
        _marched(line, trace, trial, station, index, Passage(0.0, jet * jet, 0.0)).status
        != Status.OK
    )
