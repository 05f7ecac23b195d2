"""Every steady flow of a case, under a fixed pressure drop or a pump."""

from collections.abc import Callable, Mapping
from math import isnan, nan
from typing import Any

import numpy as np
import xarray as xr

from hemflow._case import Case
from hemflow._case.case import checked, details, has_two_pressures, refuse_chip
from hemflow._case.problem import problem_of
from hemflow._case.records import Question
from hemflow._errors import InputError
from hemflow._reading.pumps import read_pump_curve
from hemflow._reading.units import to_si
from hemflow._results.provenance import provenance, warned
from hemflow._results.statuses import is_steady
from hemflow._results.variables import ATTRIBUTES, attributes
from hemflow._search.records import NO_MARGINS
from hemflow._studies.compare import notes_of, stacked, warnings_of
from hemflow._studies.demand import at_flows, flow_span, held_pressure, inlet_of
from hemflow._studies.engine import Settings
from hemflow._studies.single import drawn, profile_for, searched, without_exit_quality

_Points = list[tuple[xr.Dataset, bool]]


def _between_pressures(case: Case) -> _Points:
    case = without_exit_quality(case)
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


def _pump_curve(case: Case, pump: Any) -> tuple[Callable[[float], float], float, float]:
    """The pump's rise at a volume flow, and the mass fluxes to search between."""
    low, high = flow_span(case)
    if callable(pump):
        return (
            lambda flow: to_si(pump(flow), "pressure_difference", "pump(flow)"),
            low / 3,
            30 * high,
        )
    flows, rises = pump.volume_flows, pump.pressure_rises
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


def operating_points(
    case: Case, pump: Any = None, *, columns: Mapping[str, str] | None = None, driver: str = "auto"
) -> xr.Dataset:
    """Every steady flow under a pump or a fixed pressure drop, and whether each is stable.

    This is static (Ledinegg) stability only: a flow that passes can still oscillate.

    Parameters
    ----------
    case : Case
        Under a pump its outlet pressure is held, or its inlet pressure if only that is given.
    pump : path, list of pairs or callable, optional
        The pump's curve. A table or its rows give a flow (by volume or mass) and a pressure rise or
        a head of the case's liquid, joined by straight lines. A function is from m³/s to Pa. With
        no pump, the case's pressure drop is held: the one that it gives, or the one at its flow.
    columns : dict, optional
        From a table's own names to "volume_flow", "mass_flow", "pressure_rise" or "head".
    driver : {"auto", "compiled", "python"}
        As in `sweep`.

    Returns
    -------
    xarray.Dataset
        The profiles of `solve` along `point`, from the least flow up, each with `stable`.

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/water-rig.toml")
    >>> pump = [["0 mL/min", "2 bar"], ["80 mL/min", "0 bar"]]
    >>> hf.operating_points(case, pump).stable.values.tolist()
    [True]
    """
    refuse_chip(case, "operating_points")
    checked(case)
    curve, read = {}, list[str]()
    if columns and (pump is None or callable(pump)):
        raise InputError("columns names the columns of a pump's table. Give its path, or drop it.")
    if pump is None:
        points = _between_pressures(case)
    else:
        held = held_pressure(case)
        if not callable(pump):
            pump = read_pump_curve(pump, inlet_of(held)[1], columns)
            read = pump.notes
        points, fluxes, supply = _under_pump(held, pump, driver)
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
    result.attrs |= provenance(
        case, "operating_points", [*read, *notes], warnings_of(results, names)
    )
    return warned(result)
