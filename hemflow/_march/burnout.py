"""Where along the channel its critical heat flux is met."""

from math import inf, log

from hemflow import _roots as roots
from hemflow._case.records import Line, Role
from hemflow._correlations.state import Band, FlowState, heated_diameter
from hemflow._fluids.lookup import saturation
from hemflow._march.path import glance_at
from hemflow._march.records import Ending, Trace
from hemflow._physics import closures
from hemflow._physics.mixture import quality_of, total_enthalpy
from hemflow._physics.records import plain_place


def channel_inlet(line: Line, trace: Trace, ending: Ending) -> tuple[float, float]:
    """The enthalpy and the quality with which the flow comes to the channel."""
    for index in range(ending.segments if line.parts[0].role == Role.PIPE else 0):
        segment = trace.segments[index].segment
        if segment.reach.part >= line.channel.first_part:
            here = glance_at(line, segment, segment.start)
            return total_enthalpy(here.bulk, 0.0), here.bulk.quality
    return ending.feed.enthalpy, ending.feed.quality


def burnout_state(line: Line, mass_flux: float, enthalpy: float, pressure: float) -> FlowState:
    """What a CHF closure is given: the inlet's enthalpy as a quality, at the outlet's pressure."""
    sat, channel = saturation(line.medium.fluid, pressure), line.channel
    place = plain_place(channel.duct, mass_flux, line.parts[channel.first_part].inclination)
    quality = quality_of(sat, enthalpy)
    return closures.banded_state(line.medium, place, sat, quality, 0.0, Band.UNSET, Band.UNSET)


def _spare(line: Line, state: FlowState, length: float) -> float:
    """Positive if a channel of this length stands the state's flux."""
    critical = closures.chf(line.medium.closures.chf, state._replace(length=length))
    return log(max(critical / state.wall_flux, 1e-3))


def burnout_quality(line: Line, state: FlowState, wall_flux: float) -> float:
    """The quality at the end of the longest channel that would stand this flux all along it.

    That is infinite if the whole channel would.
    """
    state, length = state._replace(wall_flux=wall_flux), state.length
    spare = _spare(line, state, length)
    if not spare < 0:
        return inf
    bracket = roots.bracket_of(length, spare, length, spare)
    while bracket.fa < 0:
        if length < 1e-4 * state.length:
            return state.quality
        length *= 0.5
        bracket = roots.bracket_of(length, _spare(line, state, length), bracket.a, bracket.fa)
    while roots.width(bracket) > 1e-8 * state.length:
        length = roots.next_point(bracket, 1e-8 * state.length)
        bracket = roots.narrowed(bracket, length, _spare(line, state, length))
    heat = 4 * wall_flux * length / heated_diameter(state)
    return state.quality + heat / (state.mass_flux * state.latent_heat)


def mark_burnout(line: Line, trace: Trace, segments: int, state: FlowState) -> None:
    """Give each segment of the channel the quality from which its own flux dries the wall."""
    chosen = line.medium.closures
    flux, quality = 0.0, inf
    for index in range(segments if chosen.follows_burnout and chosen.has_chf else 0):
        traced = trace.segments[index]
        reach = traced.segment.reach
        if line.parts[reach.part].role == Role.HEATED and reach.heat.wall_flux > 0:
            if reach.heat.wall_flux != flux:
                flux = reach.heat.wall_flux
                quality = burnout_quality(line, state, flux)
            trace.segments[index] = traced._replace(burnout_quality=quality)
