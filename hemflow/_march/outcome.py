"""The scalar results of one study. The survey fills some, and `_search.conclusion` the rest."""

from dataclasses import dataclass
from math import nan


@dataclass(slots=True)
class Outcome:
    """Every scalar result. The Dataset's variables of the same names say what they mean."""

    status: float = nan
    limit: float = nan
    mass_flux: float = nan
    mass_flow: float = nan
    volume_flow: float = nan
    power: float = nan
    wall_flux: float = nan
    base_flux: float = nan
    inlet_pressure: float = nan
    outlet_pressure: float = nan
    exit_pressure: float = nan
    pressure_drop: float = nan
    dp_inlet: float = nan
    dp_friction: float = nan
    dp_acceleration: float = nan
    dp_gravity: float = nan
    dp_outlet: float = nan
    pumping_power: float = nan
    inlet_quality: float = nan
    exit_quality: float = nan
    exit_mach: float = nan
    max_wall_temperature: float = nan
    exit_wall_temperature: float = nan
    mean_htc: float = nan
    number_of_channels: float = nan
    hydraulic_diameter: float = nan
    max_base_temperature: float = nan
    thermal_resistance: float = nan
    shear_ratio: float = nan
    z_onb: float = nan
    z_saturation: float = nan
    z_dryout: float = nan
    z_vapor: float = nan
    z_choke: float = nan
    margin_dryout: float = nan
    margin_chf: float = nan
    margin_premature_chf: float = nan
    margin_choking: float = nan
    margin_wall_temperature: float = nan
    margin_pressure_drop: float = nan

    # With both pressures given.
    flow_count: float = nan
    stable: float = nan
    # Of `critical_flow`.
    flow_margin: float = nan
    range_limited: float = nan  # larger flows leave the fluid's range before they choke
    # Of `max_heat_flux`.
    safe: float = nan
    base_flux_dryout: float = nan
    base_flux_chf: float = nan
    base_flux_premature_chf: float = nan
    base_flux_choking: float = nan
    base_flux_wall_temperature: float = nan
    base_flux_pressure_drop: float = nan
    base_flux_boiling: float = nan
    # At `Question.probe`.
    probe_friction_gradient: float = nan
    probe_htc: float = nan
    probe_wall_temperature: float = nan
    probe_fluid_temperature: float = nan

    # What the notes need. The first two are of the last point reached.
    last_z: float = nan
    last_quality: float = nan
    marched_mass_flux: float = nan
    inlet_velocity: float = nan
    inlet_velocity_head: float = nan
    margin_onset: float = nan  # how far the wall is from making any vapor
    hottest_segment: float = nan  # where the peak wall temperature is
    hottest_t: float = nan
    exit_volume: float = nan
    exit_mass_flux: float = nan
    driven_heat: float = nan  # in J/kg, from a wall that is driven by a temperature
    peak_wall_flux: float = nan
    restrictor_chokes: float = nan

    # What the correlations were used over. Each of the first few is 1 if it happened anywhere.
    saw_liquid: float = nan
    saw_subcooled: float = nan
    saw_saturated: float = nan
    saw_vapor: float = nan
    saw_mixture: float = nan
    saw_condensing: float = nan
    saw_turbulent_liquid: float = nan
    saw_floored_htc: float = nan
    high_phase_reynolds: float = nan
    low_prandtl: float = nan
    high_prandtl: float = nan
    jakob: float = nan
    low_pressure: float = nan
    high_pressure: float = nan
    low_temperature: float = nan
    high_temperature: float = nan
    low_reynolds: float = nan
    high_reynolds: float = nan
    low_boiling_number: float = nan
    high_boiling_number: float = nan
    high_quality: float = nan
    chf_inlet_quality: float = nan
    chf_density_ratio: float = nan
    chf_subcooled: float = nan  # the share of Hall and Mudawar's correlation in it
    chf_pressure: float = nan


def clear(out: Outcome) -> None:
    """Set every result to NaN."""
    for name in Outcome.__slots__:
        setattr(out, name, nan)
