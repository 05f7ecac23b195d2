"""The state in which the flow enters the line."""

from math import inf, isnan, nan

from hemflow._case.records import Line, Part, Role
from hemflow._correlations.state import Band
from hemflow._correlations.subcooled import LOWEST_FITTED_JAKOB
from hemflow._fluids.lookup import Table, liquid, quality_at, saturation, vapor
from hemflow._march.records import Feed, State, Station, Status, Trial
from hemflow._physics.lag import liquid_share
from hemflow._physics.mixture import phases_at
from hemflow._physics.records import NO_LAG, Laws, Past


def feed_of(fluid: Table, trial: Trial) -> Feed:
    inlet, sat = trial.inlet, saturation(fluid, trial.inlet_pressure)
    x = inlet.quality
    if not isnan(inlet.temperature):
        x = quality_at(fluid, sat, inlet.temperature)
    elif inlet.subcooling == 0:
        x = 0.0
    elif not isnan(inlet.subcooling):
        x = quality_at(fluid, sat, sat.temperature - inlet.subcooling)
    phase = liquid(fluid, sat, min(x, 0.0))
    temperature = phase.temperature + max(x, 0.0) * (sat.dew_temperature - sat.temperature)
    if x > 1:
        temperature = vapor(fluid, sat, x).temperature
    return Feed(
        inlet.liquid_velocity / phase.volume if isnan(trial.mass_flux) else trial.mass_flux,
        trial.inlet_pressure,
        x,
        sat.liquid_enthalpy + x * sat.latent_heat,
        temperature,
        1 / phase.volume,
        phase.viscosity,
        sat.liquid_heat_capacity * (sat.temperature - phase.temperature) / sat.latent_heat,
    )


def flux_in(line: Line, feed: Feed, part: Part) -> float:
    """The mass flux at the start of a part."""
    return feed.mass_flux * (line.channel.flow_area / (part.ducts * part.duct.area))


def at_inlet(line: Line, feed: Feed) -> Station:
    """Where a march starts. In a vessel or a plenum, the inlet's enthalpy is that of rest."""
    # An inlet with no subcooling has no Ja*, yet a rising pressure can subcool the flow later.
    jakob = max(feed.jakob, 1e-9) if feed.quality < 0 else LOWEST_FITTED_JAKOB
    at_rest = line.from_rest or line.parts[0].role == Role.PLENUM
    return Station(
        Status.OK,
        line.start,
        State(0.0, 0.0, feed.quality, 0.0, 0.0, 0.0),
        0.0 if at_rest else flux_in(line, feed, line.parts[0]),
        Laws(phases_at(feed.quality), False, Band.UNSET, Band.UNSET, True, False, False),
        Past(feed.density, feed.viscosity, jakob, nan, nan, NO_LAG, liquid_share(feed.quality)),
        line.start,
        inf,
        1.0,
        0,
        0,
    )
