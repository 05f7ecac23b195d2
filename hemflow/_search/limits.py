"""The margins of a solved flow to the limits that apply to it. Each is positive when safe."""

from math import nan

from hemflow._case.records import Bounds, Limit, Line
from hemflow._correlations import burnout
from hemflow._correlations.state import FlowState, density_ratio
from hemflow._march.outcome import Outcome
from hemflow._march.records import Status
from hemflow._physics import closures
from hemflow._search.records import Loads


def margins(out: Outcome) -> Loads:
    """The margin to each limit, and last that to boiling at the exit."""
    return Loads(
        out.margin_dryout,
        out.margin_chf,
        out.margin_premature_chf,
        out.margin_choking,
        out.margin_wall_temperature,
        out.margin_pressure_drop,
        -out.exit_quality,
    )


def _margin(flux: float, critical: float) -> float:
    """1 − q/qc. A correlation can give no positive qc for an inlet that is nearly dry."""
    return 1 - flux / max(critical, 1e-3 * flux)


def check_burnout(line: Line, state: FlowState, load_factor: float, out: Outcome) -> None:
    """The margins to CHF at a factor times the load. `state` is from `burnout_state`.

    Both kinds were measured under uniform heat. Burnout is local, so it is held against the peak
    flux, which is on the safe side. Premature CHF is of the whole channel, and takes the mean.
    """
    channel, chosen, flux = line.channel, line.medium.closures, load_factor * out.wall_flux
    out.chf_pressure, state = state.pressure, state._replace(wall_flux=max(flux, 0.0))
    backflow = channel.ducts >= chosen.backflow_from
    if not flux > 0:
        out.margin_chf = 1.0 if chosen.has_chf else nan
        out.margin_premature_chf = 1.0 if backflow else nan
        return
    if chosen.has_chf:
        peak = (
            flux * channel.peak_ratio if out.driven_heat == 0 else load_factor * out.peak_wall_flux
        )
        out.margin_chf = _margin(peak, closures.chf(chosen.chf, state))
        out.chf_inlet_quality, out.chf_density_ratio = state.quality, density_ratio(state)
        out.chf_subcooled = burnout.hall_mudawar_share(state)
    if backflow:
        premature = closures.premature_chf(chosen.premature_chf, state)
        # No vapor can flow back before there is any.
        before_onset = 1 - (1 - out.margin_onset) * flux / out.wall_flux
        out.margin_premature_chf = max(_margin(flux, premature), before_onset)


def check_bounds(bounds: Bounds, out: Outcome) -> None:
    """The margins to the user's own bounds; NaN without them."""
    out.margin_wall_temperature = 1 - out.max_wall_temperature / bounds.wall_temperature
    out.margin_pressure_drop = 1 - out.pressure_drop / bounds.pressure_drop


def name_broken_limit(out: Outcome) -> None:
    """Of the limits that are broken, name the one with the lowest margin."""
    limit, lowest, values = int(Limit.NONE), 0.0, margins(out)
    for which in range(Limit.NONE):
        if values[which] < lowest:
            limit, lowest = which, values[which]
    if out.status == Status.CHOKED or (limit == Limit.NONE and out.margin_choking <= 0):
        limit = Limit.CHOKING
    out.limit = float(limit)
