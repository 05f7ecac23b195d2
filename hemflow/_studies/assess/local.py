"""Local points: rows with a quality, at which the closures are scored with no march."""

from collections.abc import Mapping
from math import nan
from typing import Any, NamedTuple

import numpy as np

from hemflow._case import Case
from hemflow._case.case import check_keys, details, drafted, lay_out_with
from hemflow._case.checks import MarkingChecks
from hemflow._case.grid import Axis, number_of
from hemflow._case.problem import at_points, problem_from
from hemflow._case.records import Problem, Question
from hemflow._case.structure import DROP, EXIT_QUALITY, INLET_STATES, PRESSURES
from hemflow._correlations.fins import Fins, floor_excess
from hemflow._correlations.state import FlowState
from hemflow._errors import InputError
from hemflow._fluids import OVERRIDES
from hemflow._results.ranges import sentences
from hemflow._studies.assess.data import Data
from hemflow._studies.at_points import NotGivenError, evaluated, flow_states
from hemflow._studies.engine import Rows

_OF_PINS = ("rows_per_length", "transverse_ratio", "longitudinal_ratio")


class Local(NamedTuple):
    """What the closures give for each row."""

    values: np.ndarray
    fluid_temperature: np.ndarray
    status: np.ndarray
    warnings: list[str]


def as_inlets(data: Data) -> dict[str, Axis]:
    """The rows' inputs with each point's state as the inlet's, so that a case can check it."""
    stated = {f"flow.inlet_{name}": column for name, column in data.states.items()}
    gone = [*INLET_STATES, EXIT_QUALITY, *((*PRESSURES, DROP) if len(stated) > 1 else ())]
    return {**data.inputs, **{key: [None] * len(data.rows) for key in gone}, **stated}


def _states(case: Case, problem: Problem, count: int) -> tuple[FlowState, Any]:
    """What the closures are given at each point, and the fluid's temperature there."""
    given, line, fluid = problem.conditions, problem.line, details(case).fluid
    if np.isfinite(given.inlet_pressure + given.outlet_pressure).any():
        raise InputError(
            "The case has two pressures, so that of a local point is in doubt. Add a column of "
            "pressure or saturation_temperature."
        )
    pressure = np.fmax(given.inlet_pressure, given.outlet_pressure)
    sat, duct = fluid.saturation(np.broadcast_to(pressure, count)), line.channel.duct
    constants = {name: getattr(line.medium.fluid, name) for name in OVERRIDES}
    states = flow_states(
        fluid,
        sat,
        duct,
        mass_flux=np.fmax(given.mass_flux, given.inlet.liquid_velocity * sat.liquid_density),
        quality=given.inlet.quality,
        wall_flux=np.maximum(given.load, 0.0),
        length=duct.length,
        inclination=line.parts[line.channel.first_part].inclination,
        relative_roughness=duct.roughness / duct.diameter,
        constant_friction=line.medium.closures.constant_friction,
        **{name: getattr(duct, name) for name in _OF_PINS},
        **{name: it for name, it in constants.items() if np.isfinite(it).all()},
    )
    return states, sat.temperature + states.quality * (sat.dew_temperature - sat.temperature)


def _families(case: Case, name: str, flux: np.ndarray) -> np.ndarray:
    """The family that answers for each point. A cooled wall condenses."""
    if name in ("friction_gradient", "void_fraction"):
        return np.full(len(flux), name.partition("_")[0])
    if not flux.any() and (name != "htc" or case.model.condensation is None):
        raise InputError(
            f"{name} at a local point needs its heat flux. Add a wall_flux column, negative for a "
            "cooled wall, or give the case a load."
        )
    return np.where(flux > 0 if case.model.condensation else flux >= 0, "boiling", "condensation")


def _of_group(case: Case, problem: Problem, count: int, name: str) -> tuple[Any, Any, list[Any]]:
    """For points that differ only in numbers: values, fluid temperatures, and the ranges left."""
    states, temperature = _states(case, problem, count)
    flux, chosen = np.broadcast_to(problem.conditions.load, count), problem.line.medium.closures
    families, values, left = _families(case, name, flux), np.full(count, nan), []
    for family in dict.fromkeys(families.tolist()):
        member, where = details(case).closures[family], families == family
        try:
            found = evaluated(family, member, details(case).fluid, at_points(states, where))
        except NotGivenError as error:
            raise InputError(
                f"{member.name} needs {error.args[0]} at a local point. Give it as a column, or "
                "in the case."
            ) from None
        values[where] = found.values
        left += [(f"{family}, {it.subject}", it.detail) for it in found.excursions]
    if name != "void_fraction":
        values *= chosen.friction_scale if name == "friction_gradient" else chosen.htc_scale
    if name == "wall_temperature":
        duct = problem.line.channel.duct
        rises = [
            floor_excess(Fins(share, factor), htc, q) if htc > 0 else nan
            for share, factor, htc, q in zip(
                *np.broadcast_arrays(*duct.fins, values, flux), strict=True
            )
        ]
        values = temperature + rises + flux * duct.wall_resistance
    return values, temperature, left


def at_local_points(case: Case, data: Data, name: str, more: Mapping[str, Axis]) -> Local:
    """One measurement, predicted at each row's own state. The case gives what the rows do not."""
    count, quality = len(data.rows), data.states["quality"]
    values, temperature = np.full(count, nan), np.full(count, nan)
    status, left = np.full(count, "invalid", "U12"), []
    saturated = ~((quality < 0) | (quality > 1))
    for group in Rows({**as_inlets(data), **more}, count).groups():
        rows, numbers = group.take(np.arange(group.size))
        kinds = {key: number for key in numbers if (number := number_of(key))}
        template = drafted(case, group.choices | {key: it.example for key, it in kinds.items()})
        try:
            check_keys(template)
        except InputError:
            continue  # the notes give the reason for an invalid row
        given, checks = {**details(template).values, **numbers}, MarkingChecks()
        with np.errstate(all="ignore"):
            for key, number in kinds.items():
                checks.require(number.allows(numbers[key]), str)
            layout = lay_out_with(template, given, checks)
            problem = problem_from(template, given, layout, Question())
        valid = checks.valid & saturated[rows]
        if (rows := rows[valid]).size:
            found = _of_group(template, at_points(problem, valid), rows.size, name)
            values[rows], temperature[rows] = found[:2]
            status[rows] = np.where(np.isfinite(values[rows]), "ok", "no_solution")
            left += found[2]
    status[~saturated] = "out_of_range"
    return Local(values, temperature, status, sentences(left))
