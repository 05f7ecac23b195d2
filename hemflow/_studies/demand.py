"""The demand curve: pressure drop against flow, and the inlet loss that makes it rise."""

from collections.abc import Iterable
from math import isnan, nan
from typing import Any

import numpy as np
import xarray as xr

from hemflow._case import Case
from hemflow._case.case import checked, details, has_two_pressures, refuse_chip
from hemflow._case.grid import read_grid
from hemflow._case.problem import problem_of
from hemflow._case.records import Question
from hemflow._errors import InputError
from hemflow._results.provenance import add_notes, warned
from hemflow._results.variables import attributes
from hemflow._studies.engine import Results, Rows, Settings, run_points
from hemflow._studies.single import own_feed, own_load, without_exit_quality
from hemflow._studies.sweep import coordinate, sweep_dataset

STATIC_ONLY = "This is static (Ledinegg) stability only; oscillations are not predicted."
_CURVE_POINTS = 120
# The share of the flow that is just evaporated at which a search over flows starts.
_OVERHEATED = 0.9
# A fall of less than this share of the drop is within the solver's tolerance.
_NOISE = 1e-6
# Flows within this factor of the case's own count as nearby.
_NEARBY = 2.0


def held_pressure(case: Case) -> Case:
    """The case with a flow and one pressure. Of two pressures, the outlet's is the one held."""
    if not has_two_pressures(case):
        return without_exit_quality(case)
    low = details(case).fluid.pressure_range[0]
    held = "outlet_pressure" if details(case).layout["outlet_pressure"] >= low else "inlet_pressure"
    return case.replace({"flow.mass_flux": 500.0, f"flow.{held}": details(case).layout[held]})


def inlet_of(case: Case) -> tuple[float, float, float, float]:
    """At the inlet: G, the liquid's density, x, and the G that is just evaporated."""
    channel, feed = problem_of(case).line.channel, own_feed(case)
    heat = max(own_load(case), 0.0) * channel.heated_area / channel.flow_area
    rise = details(case).fluid._saturation(feed.pressure).latent_heat * max(1 - feed.quality, 0.05)
    return feed.mass_flux, feed.density, feed.quality, heat / rise


def flow_span(case: Case) -> tuple[float, float]:
    """Mass fluxes from an exit that is just dry to one that is well short of boiling."""
    own, _, quality, evaporated = inlet_of(case)
    if evaporated == 0:
        return own / 20, own * 5
    # The exit of a subcooled inlet stops boiling at (1 − x)/−x times the evaporated flow.
    unboiled = min((1 - quality) / -quality, 100.0) if quality < 0 else 20.0
    return _OVERHEATED * evaporated, 2 * unboiled * evaporated


def spanning(case: Case, fluxes: Iterable[float]) -> np.ndarray:
    """The mass fluxes of a whole demand curve, which reaches past these too."""
    low, high = flow_span(held_pressure(case))
    low *= 1.02 / _OVERHEATED
    for flux in fluxes:
        low, high = np.fmin(low, flux / 1.2), np.fmax(high, flux * 1.2)
    return np.geomspace(low, high, _CURVE_POINTS)


def at_flows(case: Case, fluxes: np.ndarray, settings: Settings, **more: np.ndarray) -> Results:
    return run_points(case, Rows({"flow.mass_flux": fluxes, **more}), Question(), settings)


def _shortfall(values: dict[str, np.ndarray]) -> np.ndarray:
    """Between neighbouring flows, the further loss coefficient that would just level the curve."""
    drop = values["pressure_drop"]
    volume = values["volume_flow"] / values["mass_flow"]
    heads = np.diff(values["mass_flux"] ** 2) / 2 * volume[1:]
    return (-np.diff(drop) - _NOISE * np.abs(drop[1:])) / heads


def _least_inlet_loss(case: Case, fluxes: np.ndarray, settings: Settings) -> float:
    """The loss moves the pressures and so the curve, hence it is found by secants."""
    if len(fluxes) < 3:
        return nan
    fluxes = fluxes[np.linspace(0, len(fluxes) - 1, min(len(fluxes), 60)).round().astype(int)]
    if case.plenums is None:
        case = case.replace({"plenums.area_ratio": 1.0})
    loss, before, lack_before = 0.0, nan, nan
    for _ in range(15):
        trial = case.replace({"plenums.inlet_loss": loss})
        lack = _shortfall(at_flows(trial, fluxes, settings).values)
        if np.isnan(lack).all():
            break
        worst = int(np.nanargmax(lack))
        close = np.linspace(fluxes[max(worst - 1, 0)], fluxes[min(worst + 2, len(fluxes) - 1)], 25)
        more = np.nanmax([lack[worst], *_shortfall(at_flows(trial, close, settings).values)])
        # With two-phase flow at the inlet a loss acts on the mixture's volume, not the liquid's.
        more *= _liquid_share(case)
        if abs(more) <= 1e-3 * loss or (loss == 0 and more <= 0):
            return float(loss + max(more, 0.0))
        gain = (loss - before) / (lack_before - more)
        before, lack_before = loss, more
        loss = max(loss + more * (gain if 0.2 < gain < 10 else 1.0), loss / 2)
    return nan


def _liquid_share(case: Case) -> float:
    """The liquid's specific volume over the inlet's."""
    layout, quality = details(case).layout, case.flow.inlet_quality or 0.0
    sat = details(case).fluid._saturation(
        float(np.fmax(layout["outlet_pressure"], layout["inlet_pressure"]))
    )
    return 1 / (1 + quality * (sat.liquid_density / sat.vapor_density - 1))


def _own_flux(case: Case, settings: Settings) -> float:
    """The mass flux that the case gives, or that its two pressures drive. NaN if there is none."""
    if not has_two_pressures(case):
        return inlet_of(case)[0]
    return float(run_points(case, Rows({}, 1), Question(), settings).values["mass_flux"][0])


def _advice(case: Case, nearby_loss: float, whole_loss: float) -> list[str]:
    """Notes on what the two inlet losses of a demand curve mean for this case."""
    notes = [STATIC_ONLY]
    if isnan(whole_loss):
        notes.append("No inlet loss was found that makes the whole curve rise.")
    elif whole_loss > 1.05 * nearby_loss:
        notes.append(
            "least_inlet_loss levels the whole curve, and is set by flows far from the case's own. "
            "For those from half to twice its own, see nearby_inlet_loss."
        )
    if np.fmax(nearby_loss, whole_loss) > 0 and case.plenums is None:
        notes.append("The case has no plenums, so the inlet loss goes with plenums.area_ratio = 1.")
    return notes


def demand_curve(case: Case, mass_flux: Any = None, *, driver: str = "auto") -> xr.Dataset:
    """The pressure drop against the flow at the case's heat load, and the restrictor it needs.

    Parameters
    ----------
    case : Case
        Its outlet pressure is held, or its inlet pressure if only that is given.
    mass_flux : list or dict, optional
        A list or a range, as in a sweep. By default the curve runs from a nearly dry exit to one
        that does not boil.
    driver : {"auto", "compiled", "python"}
        As in `sweep`.

    Returns
    -------
    xarray.Dataset
        The scalar results along `flow_mass_flux`. `falling` marks where the drop falls as the flow
        rises, and `nearby` the flows from half to twice `own_mass_flux`, the case's own.
        `nearby_inlet_loss` is the least `plenums.inlet_loss` with which the nearby part rises, or
        NaN if the curve has no such part. `least_inlet_loss` is the same for the whole curve.

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/water-rig.toml")
    >>> curve = hf.demand_curve(case, [200, 250, 300, 350])
    >>> bool(curve.nearby_inlet_loss > 0)
    True
    """
    refuse_chip(case, "demand_curve")
    held = held_pressure(checked(case))
    own = _own_flux(case, Settings(driver))
    if mass_flux is None:
        fluxes = spanning(case, [own])
    else:
        fluxes = np.unique(read_grid({"flow.mass_flux": mass_flux})["flow.mass_flux"])
        if len(fluxes) < 3 or not (fluxes > 0).all():
            raise InputError("A demand curve needs three or more mass fluxes, all positive.")
    results = at_flows(held, fluxes, Settings(driver, rounds=4))
    result = sweep_dataset(case, "demand_curve", results, ["flow_mass_flux"], ())
    result.coords["flow_mass_flux"] = coordinate("flow.mass_flux", fluxes)

    falls = _shortfall(results.values) > 0
    falling = np.r_[falls, False] | np.r_[False, falls]
    nearby = (own / _NEARBY <= fluxes) & (fluxes <= own * _NEARBY)
    whole_loss = nearby_loss = _least_inlet_loss(held, fluxes, Settings(driver))
    if not nearby.all():
        nearby_loss = _least_inlet_loss(held, fluxes[nearby], Settings(driver))
    for name, marks, meaning in (
        ("falling", falling, "whether the pressure drop falls as the flow rises"),
        ("nearby", nearby, "whether the flow is from half to twice the case's own"),
    ):
        result[name] = "flow_mass_flux", marks, attributes("number", meaning)
    for name, value, kind, meaning in (
        ("own_mass_flux", own, "mass_flux", "the case's own mass flux"),
        ("nearby_inlet_loss", nearby_loss, "number", "least inlet loss for the nearby flows"),
        ("least_inlet_loss", whole_loss, "number", "least stabilising inlet loss"),
    ):
        result[name] = (), value, attributes(kind, meaning)
    return warned(add_notes(result, _advice(case, nearby_loss, whole_loss)))
