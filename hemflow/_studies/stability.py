"""Every steady flow of a case, under a fixed pressure drop or a pump."""

from collections.abc import Callable
from math import isnan, nan
from typing import Any

import numpy as np
import xarray as xr

from hemflow._case import Case
from hemflow._case.case import checked, details, has_two_pressures
from hemflow._case.problem import problem_of
from hemflow._case.records import Question
from hemflow._errors import InputError, shown
from hemflow._reading.units import to_si
from hemflow._results.provenance import provenance, warned
from hemflow._results.variables import ATTRIBUTES, attributes, is_steady
from hemflow._search.records import NO_MARGINS
from hemflow._studies.compare import notes_of, stacked, warnings_of
from hemflow._studies.demand import at_flows, flow_span, held_pressure, inlet_of
from hemflow._studies.engine import Settings
from hemflow._studies.single import drawn, profile_for, searched

_Points = list[tuple[xr.Dataset, bool]]
_PUMP_FORM = 'Give rows of a volume flow and a pressure rise, as in [["0 L/min", "50 kPa"], ...].'


def _between_pressures(case: Case) -> _Points:
    problem = problem_of(case)
    if not has_two_pressures(case):
        own = profile_for(case, Question())
        if not is_steady(own["status"].item()):
            return []
        pressures = {name: own[name].item() for name in ("inlet_pressure", "outlet_pressure")}
        problem = problem._replace(conditions=problem.conditions._replace(**pressures))
    answer, flows = searched(case, problem)
    points = []
    for found in reversed(flows):
        point = drawn(case, problem, answer._replace(found=found, factored=NO_MARGINS, flows=-1))
        if is_steady(point["status"].item()):
            points.append((point, found.stable))
    return points


def _pump_table(pump: Any) -> tuple[np.ndarray, np.ndarray]:
    try:
        pairs = [(flow, rise) for flow, rise in pump]
    except (TypeError, ValueError):
        raise InputError(f"pump = {shown(pump)} is not a pump curve. {_PUMP_FORM}") from None
    rows = sorted(
        (to_si(flow, "volume_flow", "pump"), to_si(rise, "pressure_difference", "pump"))
        for flow, rise in pairs
    )
    flows, rises = np.array(rows).reshape(-1, 2).T
    if len(rows) < 2 or flows[0] < 0 or (np.diff(flows) == 0).any():
        raise InputError(
            f"A pump curve needs two or more different flows, none negative. {_PUMP_FORM}"
        )
    return flows, rises


def _pump_curve(case: Case, pump: Any) -> tuple[Callable[[float], float], float, float]:
    """The pump's rise at a volume flow, and the mass fluxes to search between."""
    low, high = flow_span(case)
    if callable(pump):
        return (
            lambda flow: to_si(pump(flow), "pressure_difference", "pump(flow)"),
            low / 3,
            30 * high,
        )
    flows, rises = _pump_table(pump)
    per_flow = inlet_of(case)[1] / details(case).layout["flow_area"]
    most = flows[-1] * per_flow
    least = max(flows[0] * per_flow, min(low / 3, most / 100))
    return lambda flow: float(np.interp(flow, flows, rises)), least, most


def _under_pump(case: Case, pump: Any, driver: str) -> tuple[_Points, np.ndarray, np.ndarray]:
    """The operating points, and the pump's curve by mass flux."""
    from scipy.optimize import brentq

    rise, low, high = _pump_curve(case, pump)

    def excess(fluxes: Any) -> tuple[np.ndarray, np.ndarray]:
        values = at_flows(case, np.atleast_1d(fluxes), Settings(driver)).values
        supply = np.array(
            [nan if isnan(flow) else rise(flow) for flow in values["volume_flow"].tolist()]
        )
        # A flow that chokes asks for more than any pump can give.
        demand = np.where(values["status"] == "choked", 1e12, values["pressure_drop"])
        return demand - supply, supply

    fluxes = np.geomspace(low, high, 200)
    over, supply = excess(fluxes)
    points = []
    for i in np.flatnonzero(over[:-1] * over[1:] < 0):
        flux = brentq(
            lambda g: np.nan_to_num(excess(g)[0][0], nan=1e12), *fluxes[i : i + 2], rtol=1e-9
        )
        point = profile_for(case.replace({"flow.mass_flux": flux}), Question())
        drop = float(point.pressure_drop)
        # The sign also changes across a jump in the demand, where no flow meets the pump.
        if abs(drop - rise(float(point.volume_flow))) <= 1e-4 * abs(drop):
            points.append((point, bool(over[i] < 0)))
    return points, fluxes, supply


def operating_points(case: Case, pump: Any = None, *, driver: str = "auto") -> xr.Dataset:
    """Every steady flow, as profiles along `point` from the least flow up, each with `stable`.

    With no `pump` they are the flows that have the case's pressure drop: the one it gives, or the
    one at its flow. A `pump` is rows of a volume flow and a pressure rise, joined by straight
    lines, or a function from m³/s to Pa; the case's outlet pressure is then held, or the inlet's
    if only that is given. Stability is static (Ledinegg) stability only.
    """
    checked(case)
    curve = {}
    if pump is None:
        points = _between_pressures(case)
    else:
        points, fluxes, supply = _under_pump(held_pressure(case), pump, driver)
        curve = {
            "pump_mass_flux": ("pump_mass_flux", fluxes, ATTRIBUTES["mass_flux"]),
            "pump_rise": (
                "pump_mass_flux",
                supply,
                attributes("pressure_difference", "pump's rise"),
            ),
        }
    results = [result.drop_vars(["flow_count", "stable"], errors="ignore") for result, _ in points]
    names = [f"point {index}" for index in range(len(points))]
    notes = notes_of(results, names) if points else ["No steady flow was found."]
    # With no point, the case's own result lends its variables to an empty Dataset.
    like = results or [
        profile_for(case, Question()).drop_vars(["flow_count", "stable"], errors="ignore")
    ]
    result = stacked(like, "point").isel(point=slice(len(points))).assign(curve)
    result["stable"] = (
        "point",
        np.array([stable for _, stable in points], bool),
        ATTRIBUTES["stable"],
    )
    result.coords["point"] = (
        "point",
        np.arange(len(points)),
        attributes("number", "operating point"),
    )
    result.attrs = provenance(case, "operating_points", notes, warnings_of(results, names))
    return warned(result)
