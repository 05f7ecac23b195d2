"""The start of a segment: which laws hold along it, and how its distance is stretched."""

from math import sqrt

from hemflow._case.records import Line
from hemflow._correlations.single_phase import band_of
from hemflow._correlations.state import Band
from hemflow._fluids.lookup import saturation
from hemflow._march.events import past_entrance
from hemflow._march.path import flow_at, place_at
from hemflow._march.records import Reach, Segment, Station, Stretch
from hemflow._physics.balance import heating
from hemflow._physics.friction import laminar_end, unheated_drop
from hemflow._physics.mixture import phases_at
from hemflow._physics.records import Laws, Local, Phases
from hemflow._physics.wall import onset_excess

# z goes as this power of ζ from an entrance, where the drop may grow as slowly as z^0.43.
ENTRANCE_POWER = 5.0
# The share of a segment's span within which an entrance behind it is still felt as singular.
_NEAR_ENTRANCE = 0.1


def _stretch_for(line: Line, segment: Segment) -> Stretch:
    span, phases, x = segment.stretch.span, segment.laws.phases, segment.start.quality
    if phases == Phases.LIQUID:
        heated = segment.z >= segment.heat_start
        behind = segment.z - segment.heat_start if heated else segment.z
        singular = heated or line.medium.closures.friction_develops
        if singular and behind < _NEAR_ENTRANCE * span:
            return Stretch(span, ENTRANCE_POWER, (behind / (behind + span)) ** (1 / ENTRANCE_POWER))
    elif phases == Phases.MIXTURE:
        # Separated friction grows as the root of the quality, so z goes as the square from x = 0.
        sat = saturation(line.medium.fluid, segment.inlet_pressure - segment.start.fall)
        gain = heating(place_at(line, segment, 0.0), segment.reach.wall_flux) * span
        rise = gain / sat.latent_heat
        if x < 1e-8 or x < rise:
            return Stretch(span, 2.0, 0.0 if x < 1e-8 else sqrt(x / (x + rise)))
    return Stretch(span, 1.0, 0.0)


def _held(line: Line, draft: Segment, phases: Phases, was_boiling: bool) -> tuple[Segment, Local]:
    """Fix the laws of a segment in liquid, mixture or vapor, and evaluate its start."""
    medium = line.medium
    # With its bands unset, a closure takes those of its Reynolds numbers, which are then held.
    segment = draft._replace(laws=Laws(phases, False, Band.UNSET, Band.UNSET, True, False))
    segment = segment._replace(stretch=_stretch_for(line, segment))
    here = flow_at(line, segment, segment.start)
    first_end = laminar_end(medium, phases)
    liquid_band = band_of(here.friction.liquid_reynolds, first_end)
    vapor_band = band_of(here.friction.vapor_reynolds, first_end)
    developed = past_entrance(here) >= 0
    boiling = phases == Phases.LIQUID and (
        onset_excess(medium, here.place, here.bulk, liquid_band, here.wall_flux) > 0
    )
    laws = Laws(phases, boiling, liquid_band, vapor_band, developed, False)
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
        station.heat_start,
        inlet_pressure,
        station.mass_flux,
        slack,
    )
    x = station.state.quality
    segment, here = _held(line, draft, phases_at(x), station.laws.boiling)
    # Exactly on the dome, the direction of travel decides.
    if (x == 0 and here.rates.quality >= 0) or (x == 1 and here.rates.quality < 0):
        return _held(line, draft, Phases.MIXTURE, False)
    return segment, here
