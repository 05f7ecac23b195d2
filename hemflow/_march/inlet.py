"""The state in which the flow enters the line."""

from math import isnan

from hemflow._fluids.lookup import Table, liquid, quality_at, saturation, vapor
from hemflow._march.records import Feed, Trial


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
