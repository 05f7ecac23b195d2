"""From the flow that a search has found to its scalar results."""

from math import isnan, nan

from hemflow._case.records import Line, Problem, Role, Study
from hemflow._correlations.choking import shear_ratio
from hemflow._fluids.lookup import saturation
from hemflow._march.burnout import burnout_state, channel_inlet, mark_burnout
from hemflow._march.joints import restrictor_chokes
from hemflow._march.march import march
from hemflow._march.outcome import Outcome, clear
from hemflow._march.records import Ending, Status, Trace
from hemflow._march.survey import survey
from hemflow._march.tally import Loading
from hemflow._search.limits import check_bounds, check_burnout, name_broken_limit
from hemflow._search.records import Answer, Found, Unknown
from hemflow._search.shooting import share_reached


def is_steady(status: float) -> bool:
    """Whether a flow of this status gets from inlet to outlet."""
    return status == Status.OK or status == Status.CHOKED_EXIT


def traced(line: Line, trace: Trace, found: Found) -> Found:
    """The same flow, with its march in the trace."""
    if found.traced or isnan(found.value):
        return found
    ending = march(line, trace, found.trial)
    status = found.status if ending.status == found.ending.status else ending.status
    return found._replace(status=status, ending=ending, traced=True)


def _burnout_pressure(line: Line, trace: Trace, found: Found) -> float:
    """The pressure behind the channel, at which the correlations of CHF take their properties."""
    if is_steady(found.status) and _has_downstream(line):
        return trace.ports[line.channel.last_part].exit_pressure
    given = is_steady(found.status) and found.aim.outlet_pressure > 0
    return found.aim.outlet_pressure if given else found.ending.pressure


def _has_downstream(line: Line) -> bool:
    return line.parts[line.part_count - 1].role == Role.PIPE


def _report_ends(line: Line, trace: Trace, found: Found, out: Outcome) -> None:
    """The pressures of a flow that reaches the outlet."""
    ending, target, channel = found.ending, found.aim.outlet_pressure, line.channel
    out.exit_pressure = trace.ports[channel.last_part].exit_pressure
    out.outlet_pressure = ending.pressure
    if found.status == Status.CHOKED_EXIT:
        out.z_choke, out.margin_choking = found.z_choke, min(out.margin_choking, 0.0)
        if found.trial.grazes and found.z_choke >= line.end:
            out.exit_mach, out.margin_choking = out.exit_mach if _has_downstream(line) else 1.0, 0.0
        if target > 0:
            out.margin_choking -= max(1 - target / ending.pressure, 0.0)
            out.outlet_pressure = target
    elif target > 0:
        # What little the search has missed by goes into the acceleration.
        out.outlet_pressure, out.exit_pressure = (
            target,
            target + (out.exit_pressure - ending.pressure),
        )

    out.pressure_drop = out.inlet_pressure - out.outlet_pressure
    ahead = (
        trace.ports[channel.first_part - 1].exit_pressure
        if line.parts[0].role == Role.PIPE
        else ending.feed.pressure
    )
    out.dp_inlet = ahead - trace.ports[channel.first_part].entry_pressure
    out.dp_outlet = out.exit_pressure - out.outlet_pressure
    if _has_downstream(line):
        # Into the plenum, if there is one, and whatever a choke at the line's end leaves unused.
        behind = channel.last_part + (line.parts[channel.last_part + 1].role == Role.PLENUM)
        out.dp_outlet = (
            trace.ports[channel.last_part].exit_pressure - trace.ports[behind].exit_pressure
        )
        out.dp_outlet += (
            ending.pressure - out.outlet_pressure if found.status == Status.CHOKED_EXIT else 0.0
        )
    out.dp_friction, out.dp_gravity = ending.friction_fall, ending.gravity_fall
    others = out.dp_inlet + out.dp_friction + out.dp_gravity + out.dp_outlet
    out.dp_acceleration = out.pressure_drop - others
    out.pumping_power = out.pressure_drop * out.volume_flow
    if out.power > 0:
        out.thermal_resistance = (out.max_base_temperature - ending.feed.temperature) / out.power
    out.shear_ratio = shear_ratio(out.exit_mass_flux, out.exit_volume, channel.erosion_velocity)


def _report_cut_short(line: Line, ending: Ending, load_factor: float, out: Outcome) -> None:
    """A figure for part of the channel is not kept, but a limit broken in that part stays so."""
    out.max_wall_temperature = out.exit_wall_temperature = out.mean_htc = nan
    out.exit_quality = out.exit_mach = out.margin_choking = out.max_base_temperature = nan
    out.probe_friction_gradient = out.probe_htc = out.probe_wall_temperature = nan
    if out.status == Status.OUT_OF_RANGE and out.margin_dryout < 0:
        # Where a vapor leaves its range is arbitrary, so the margin is that of the whole load.
        latent_heat = saturation(line.medium.fluid, ending.feed.pressure).latent_heat
        quality = ending.feed.quality + load_factor * out.power / (out.mass_flow * latent_heat)
        if quality > 1:
            out.margin_dryout = 1 - quality
    if out.driven_heat != 0:
        out.power = out.wall_flux = out.base_flux = nan
    if out.margin_dryout >= 0:
        out.margin_dryout = nan
    if out.margin_wall_temperature >= 0:
        out.margin_wall_temperature = nan
    if out.status == Status.CHOKED:
        out.z_choke, out.margin_choking = ending.z, min(share_reached(line, ending) - 1, -1e-15)


def _report_given(line: Line, found: Found, out: Outcome) -> None:
    """What is known whether or not there is a flow."""
    trial, channel = found.aim.trial, line.channel
    out.status, out.inlet_pressure = float(found.status), trial.inlet_pressure
    out.wall_flux, out.base_flux = trial.load, trial.load * channel.base_ratio
    out.power = trial.load * channel.heated_area
    out.number_of_channels, out.hydraulic_diameter = channel.ducts, channel.hydraulic_diameter
    if found.aim.unknown != Unknown.MASS_FLUX:
        out.mass_flux, out.mass_flow = trial.mass_flux, trial.mass_flux * channel.flow_area
        out.volume_flow = trial.inlet.liquid_velocity * channel.flow_area


def report_flow(
    problem: Problem, trace: Trace, found: Found, load_factor: float, out: Outcome
) -> None:
    """Fill in the results of one flow, with dryout and CHF scaled to a factor times its load."""
    line = problem.line
    found = traced(line, trace, found)
    clear(out)
    _report_given(line, found, out)
    if not isnan(found.value):
        ending, feed = found.ending, found.ending.feed
        enthalpy, quality = channel_inlet(line, trace, ending)
        burnout = burnout_state(
            line, feed.mass_flux, enthalpy, _burnout_pressure(line, trace, found)
        )
        if quality < 1:  # vapor has no critical heat flux, and is past dryout
            mark_burnout(line, trace, ending.segments, burnout)
        seeks_wall = not (problem.question.margins_only and isnan(problem.bounds.wall_temperature))
        loading = Loading(load_factor, quality, seeks_wall)
        survey(line, trace, ending, loading, problem.question.probe, out)
        out.inlet_quality, out.jakob, out.marched_mass_flux = (
            feed.quality,
            feed.jakob,
            feed.mass_flux,
        )
        out.last_z, out.last_quality = ending.z, ending.quality
        out.range_limited = 1.0 * found.range_limited
        flow_sought = found.aim.unknown == Unknown.MASS_FLUX
        out.mass_flux = found.value if flow_sought else feed.mass_flux
        out.mass_flow = out.mass_flux * line.channel.flow_area
        out.volume_flow = out.mass_flow / feed.density
        if is_steady(out.status):
            out.inlet_pressure = feed.pressure if flow_sought else found.value
            if out.driven_heat != 0:
                out.power = out.driven_heat * out.mass_flow
                out.wall_flux = out.power / line.channel.heated_area
                out.base_flux = out.wall_flux * line.channel.base_ratio
            _report_ends(line, trace, found, out)
            out.restrictor_chokes = 1.0 * restrictor_chokes(line, trace, found.trial, ending)
            if quality < 1:
                check_burnout(line, burnout, load_factor, out)
            check_bounds(problem.bounds, out)
        else:
            check_bounds(problem.bounds, out)
            _report_cut_short(line, ending, load_factor, out)
            if flow_sought:  # and one that does not get through is no answer
                out.mass_flux = out.mass_flow = out.volume_flow = nan
    name_broken_limit(out)


def report_operation(problem: Problem, trace: Trace, answer: Answer, out: Outcome) -> None:
    """The results at one load. With no steady flow at the factored load, its own are scaled."""
    report_flow(problem, trace, answer.found, problem.bounds.safety_factor, out)
    steady = is_steady(out.status)
    if steady and not isnan(answer.factored.dryout):
        out.margin_dryout, out.margin_chf, out.margin_premature_chf, _ = answer.factored
        name_broken_limit(out)
    if answer.flows >= 0:
        out.flow_count, out.stable = (
            float(answer.steady_flows),
            1.0 * (answer.found.stable and steady),
        )


def conclude(problem: Problem, trace: Trace, answer: Answer, out: Outcome) -> None:
    """Fill in every result of a study."""
    report_operation(problem, trace, answer, out)
    if problem.question.study == Study.CRITICAL_FLOW:
        out.flow_margin = 1 - answer.own_mass_flux / out.mass_flux
    elif problem.question.study == Study.MAX_HEAT_FLUX:
        loads, ratio = answer.loads, problem.line.channel.base_ratio
        out.limit, out.safe = float(answer.limit), 1.0 * (out.wall_flux > 0)
        out.base_flux_dryout = ratio * loads.dryout
        out.base_flux_chf = ratio * loads.chf
        out.base_flux_premature_chf = ratio * loads.premature_chf
        out.base_flux_choking = ratio * loads.choking
        out.base_flux_wall_temperature = ratio * loads.wall_temperature
        out.base_flux_pressure_drop = ratio * loads.pressure_drop
        out.base_flux_boiling = ratio * loads.boiling
