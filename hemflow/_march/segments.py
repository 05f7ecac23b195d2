"""The start of a segment: which laws hold along it, and how its distance is stretched."""

from math import inf, isnan, sqrt

from hemflow._case.records import Line
from hemflow._correlations.single_phase import band_of
from hemflow._correlations.state import Band
from hemflow._march.events import (
    is_past_onset,
    lag_has_ended,
    past_entrance,
    saturated_onset_excess,
)
from hemflow._march.path import flow_at, place_at
from hemflow._march.records import Reach, Segment, Station, Stretch
from hemflow._physics.balance import heating
from hemflow._physics.friction import laminar_end, unheated_drop
from hemflow._physics.lag import generation_quality, lag_of, liquid_memory
from hemflow._physics.local import fluid_at
from hemflow._physics.mixture import phases_at
from hemflow._physics.records import NO_LAG, Lag, Lagging, Laws, Local, Phases
from hemflow._physics.sliding import sliding_margin

# z goes as this power of ζ from an entrance. A laminar drop, which grows as z^0.43, then goes as
# ζ².
ENTRANCE_POWER = 2 / 0.43
# The share of a segment's span within which an entrance behind it is still felt as singular.
_NEAR_ENTRANCE = 0.1
# A quality this near to 0 or 1 is on the edge of the dome.
_ON_THE_DOME = 1e-8


def _stretch_for(line: Line, segment: Segment) -> Stretch:
    medium, span, start, past = line.medium, segment.stretch.span, segment.start, segment.past
    place, chosen = place_at(line, segment, 0.0), medium.closures
    if place.in_joint or segment.laws.phases == Phases.VAPOR:
        return Stretch(span, 1.0, 0.0)
    behind = min(place.from_heat, place.from_entrance if chosen.friction_develops else inf)
    if segment.laws.phases == Phases.MIXTURE:
        pressure = segment.inlet_pressure - start.fall
        bulk = fluid_at(
            medium, place, Phases.MIXTURE, past.lag, pressure, start.quality, start.relaxed
        )
        x, joined = max(bulk.true_quality, 0.0), chosen.subcooled_void or chosen.seamless_boiling
        if not (behind == 0 and joined and liquid_memory(past, x) > 0):
            # Separated friction grows as the root of the quality, so z goes as the square from 0.
            rise = heating(place, segment.reach.heat.wall_flux) * span / bulk.sat.latent_heat
            if x < 1e-8 or x < rise:
                return Stretch(span, 2.0, 0.0 if x < 1e-8 else sqrt(x / (x + rise)))
            return Stretch(span, 1.0, 0.0)
    if behind < _NEAR_ENTRANCE * span:
        return Stretch(span, ENTRANCE_POWER, (behind / (behind + span)) ** (1 / ENTRANCE_POWER))
    return Stretch(span, 1.0, 0.0)


def _held(line: Line, draft: Segment, phases: Phases, was_boiling: bool) -> tuple[Segment, Local]:
    """Fix the laws of a segment in liquid, mixture or vapor, and evaluate its start."""
    medium = line.medium
    # With its bands unset, a closure takes those of its Reynolds numbers, which are then held.
    segment = draft._replace(laws=Laws(phases, False, Band.UNSET, Band.UNSET, True, False, False))
    segment = segment._replace(stretch=_stretch_for(line, segment))
    here = flow_at(line, segment, segment.start)
    first_end = laminar_end(medium, phases)
    liquid_band = band_of(here.friction.liquid_reynolds, first_end)
    vapor_band = band_of(here.friction.vapor_reynolds, first_end)
    developed = past_entrance(here) >= 0
    boiling = is_past_onset(medium, here.place, here.bulk, phases, liquid_band, here.wall_flux)
    laws = Laws(phases, boiling, liquid_band, vapor_band, developed, False, False)
    segment = segment._replace(laws=laws)

    if boiling and medium.closures.subcooled_ratio:
        if not was_boiling:
            quality = min(segment.start.quality, -1e-9)
            drop = unheated_drop(medium, here.place, segment.past)[0]
            past = segment.past._replace(onset_quality=quality, onset_drop=drop)
            segment = segment._replace(past=past)
        enhanced = flow_at(line, segment, segment.start).friction.boiling_ratio > 1
        segment = segment._replace(laws=laws._replace(enhanced=enhanced))
    elif developed:
        return segment, here
    return segment, flow_at(line, segment, segment.start)


def _with_lag(draft: Segment, lag: Lag) -> Segment:
    return draft._replace(
        past=draft.past._replace(lag=lag), start=draft.start._replace(relaxed=0.0)
    )


def _still_lagging(line: Line, draft: Segment) -> tuple[Segment, Local, bool]:
    """The segment of a mixture that has lagged so far, and whether it still does."""
    segment, here = _held(line, draft, Phases.MIXTURE, False)
    ended = lag_has_ended(line.medium, here, draft.past.lag.kind)
    if draft.past.lag.kind == Lagging.SUBCOOLED:
        return segment, here, not ended
    laws = segment.laws._replace(boiling=saturated_onset_excess(line.medium, here) > 0)
    return segment._replace(laws=laws), here, not ended


def _flashing(line: Line, draft: Segment, liquid: Local) -> tuple[Segment, Local]:
    """The segment of a liquid that has just reached saturation."""
    if line.medium.closures.delays_flashing and not saturated_onset_excess(line.medium, liquid) > 0:
        draft = _with_lag(draft, lag_of(liquid.bulk, Lagging.SUPERHEATED))
    return _held(line, draft, Phases.MIXTURE, False)


def _may_slide(line: Line, draft: Segment) -> bool:
    """Whether a flow is on the dome's edge, and would cross it in equilibrium."""
    x, reach, chosen = draft.start.quality, draft.reach, line.medium.closures
    if not isnan(reach.passage.first_square):  # a joint's loss has no jump
        return False
    lags = chosen.subcooled_void and not reach.heat.wall_flux <= 0
    return abs(x - 1) < _ON_THE_DOME or (abs(x) < _ON_THE_DOME and not lags)


def _sliding(line: Line, draft: Segment) -> tuple[Segment, Local, bool]:
    """The segment of a flow that slides along the dome's edge, and whether this one does."""
    edge = 0.0 if draft.start.quality < 0.5 else 1.0
    draft = draft._replace(start=draft.start._replace(quality=edge))
    segment, here = _held(line, draft, Phases.MIXTURE, False)
    if not (here.rates.subsonic > 0 and here.rates.quality * (edge - 0.5) > 0):
        return segment, here, False
    segment = segment._replace(laws=segment.laws._replace(sliding=True))
    here = flow_at(line, segment, segment.start)
    return segment, here, sliding_margin(here) > 0


def begin_segment(
    line: Line, inlet_pressure: float, station: Station, reach: Reach, slack: float
) -> tuple[Segment, Local]:
    """The segment that starts at a station, and the flow there."""
    draft = Segment(
        reach,
        station.z,
        station.state._replace(stretched=0.0),
        Stretch(reach.end - station.z, 1.0, 0.0),
        station.laws,
        station.past,
        station.flow_start,
        station.heat_start,
        inlet_pressure,
        station.mass_flux,
        slack,
    )
    x, was = station.state.quality, station.laws
    if station.past.lag.kind != Lagging.NONE:
        segment, here, lags = _still_lagging(line, draft)
        if lags:
            return segment, flow_at(line, segment, segment.start) if segment.laws.boiling else here
        draft = _with_lag(draft, NO_LAG)
    if _may_slide(line, draft):
        segment, here, slides = _sliding(line, draft)
        if slides:
            return segment, here
    if was.phases == Phases.LIQUID and 0 < x < 1 and line.medium.closures.delays_flashing:
        return _flashing(line, draft, _held(line, draft, Phases.LIQUID, False)[1])

    segment, here = _held(line, draft, phases_at(x), was.boiling and was.phases == Phases.LIQUID)
    if generation_quality(line.medium, here.place, here.bulk.sat, here.wall_flux) <= x < 0:
        return _held(
            line, _with_lag(draft, lag_of(here.bulk, Lagging.SUBCOOLED)), Phases.MIXTURE, False
        )
    # Exactly on the dome, the direction of travel decides.
    if x == 0 and here.rates.quality >= 0:
        return _flashing(line, draft, here)
    if x == 1 and here.rates.quality < 0:
        return _held(line, draft, Phases.MIXTURE, False)
    return segment, here
