"""The Dataset of a plate under a chip."""

from collections.abc import Iterator
from math import nan
from typing import Any

import numpy as np
import xarray as xr

from hemflow._case.case import Case, details, has_two_pressures
from hemflow._case.hints import doubtful_sizes
from hemflow._case.records import STUDIES, Limit, Problem, Study
from hemflow._fluids.lookup import saturation
from hemflow._march.outcome import Outcome
from hemflow._march.records import Status
from hemflow._plate.coupling import Coupling
from hemflow._plate.operation import Operation
from hemflow._results.notes import notes
from hemflow._results.provenance import provenance
from hemflow._results.ranges import Excursion, excursions, sentences
from hemflow._results.variables import ATTRIBUTES, attributes, decoded, leading_first, scalar_names

# Points across the base, and along it, in the map of the junction.
_MAP_POINTS = 160
UNCHECKED = "No measurement checks the model of a plate under a chip yet."

_ON_THE_GRID = {
    "wall_temperature": "floor",
    "local_wall_flux": "flux",
    "quality": "quality",
    "pressure": "pressure",
    "htc": "htc",
    "dry": "dry",
}
_PLATE_ONLY = {
    "x": ("length", "distance across the channels, from the base's centre"),
    "y": ("length", "distance along the flow, from the base's centre"),
    "channel": ("number", "channel"),
    "channel_x": ("length", "centre of the channel, from the base's centre"),
    "die": ("number", "die"),
    "junction_temperature": ("temperature", "junction temperature"),
    "channel_mass_flux": ("mass_flux", "mass flux of each channel"),
    "channel_exit_quality": ("number", "exit quality of each channel"),
    "channel_margin_dryout": ("number", "margin of each channel to dryout"),
    "channel_margin_chf": ("number", "margin of each channel to critical heat flux"),
    "outlet_saturation_temperature": ("temperature", "saturation temperature at the outlet"),
    "die_power": ("power", "power of each die"),
    "die_junction_temperature": ("temperature", "peak junction temperature of each die"),
    "die_x": ("length", "centre of each die, across the channels"),
    "die_y": ("length", "centre of each die, along the flow"),
    "die_width": ("length", "width of each die"),
    "die_length": ("length", "length of each die"),
}


def plate_scalars(operation: Operation) -> dict[str, Any]:
    """Every scalar of an operation by name, with statuses and flags still as numbers."""
    scalars = {name: getattr(operation.out, name) for name in Outcome.__slots__}
    met = operation.out.limit == Limit.JUNCTION_TEMPERATURE and operation.out.safe >= 0
    return scalars | {
        "max_junction_temperature": operation.junction_temperature,
        "margin_junction_temperature": operation.margin_junction_temperature,
        "base_flux_junction_temperature": operation.out.base_flux if met else nan,
    }


def plate_excursions(
    case: Case, problem: Problem, operation: Operation, *, with_values: bool = True
) -> list[Excursion]:
    """The ranges that any channel leaves, and the dies whose spots are too fine.

    A sweep goes without the values reached, which would differ at every point.
    """
    if not (steady := operation.steady):
        return []
    scalars = plate_scalars(operation)
    peak = steady.verdict.split.bank.flux.max() / (scalars["wall_flux"] or nan)
    channel = problem.line.channel._replace(peak_ratio=float(np.fmax(peak, 1.0)))
    problem = problem._replace(line=problem.line._replace(channel=channel))
    detail = "has a spot or a cell of power under 1/160 of its size, whose peak may be over 1 % out"
    fine = [Excursion(True, f"chip.dies.{name}", detail) for name in steady.junction.unresolved]
    numbers = scalars if with_values else {name: np.array([it]) for name, it in scalars.items()}
    return [*excursions(case, problem, numbers), *fine]


def _split_notes(coupling: Coupling, operation: Operation) -> Iterator[str]:
    assert operation.steady
    verdict, out = operation.steady.verdict, operation.out
    if not verdict.stable:
        yield (
            "This split of the flow is not stable: a small disturbance grows, and no stable split "
            "was found. A real plate would oscillate. Raise plenums.inlet_loss."
        )
    if verdict.others:
        floors = sorted(it.bank.floor[coupling.heated].max() for it in verdict.others)
        listed = ", ".join(f"{it - out.max_wall_temperature:+.2g} K" for it in floors)
        yield (
            f"The split of the flow is not unique: {out.flow_count:g} steady ones were found, and "
            f"there may be more. This is the hottest{' stable' * verdict.stable} one; the peak of "
            f"the floor in the others differs by {listed}. Raise plenums.inlet_loss to leave one."
        )
    if operation.scaled_margins:
        yield (
            "The plate has no steady state at the safety factor times its power, so the margins to "
            "dryout and CHF are at most those with each channel's flow held as it is here."
        )


def _plate_notes(case: Case, coupling: Coupling, operation: Operation) -> Iterator[str]:
    out = Outcome(**{name: getattr(operation.out, name) for name in Outcome.__slots__})
    if out.status == Status.UNSETTLED:
        yield (
            "No steady split of the flow among the channels was found, so there are no results. A "
            "real plate may oscillate here. Raise plenums.inlet_loss, or lower the power."
        )
    elif out.status == Status.CHOKED:
        yield "The flow chokes in some channel, which a plate cannot be solved with."
    elif operation.steady:
        yield from _split_notes(coupling, operation)
    # What one channel would say of several flows, and of a base that it does not span, is not so.
    out.flow_count = out.stable = nan
    yield from (it for it in notes(case, coupling.problem, out) if "spreading" not in it)
    yield UNCHECKED


def _fields(coupling: Coupling, operation: Operation) -> dict[str, Any]:
    """The coordinates, the maps and the values of each channel and die; NaN with no steady flow."""
    solid, steady, line = coupling.solid, operation.steady, coupling.problem.line
    base, dies = solid.stack.base, solid.stack.dies
    places = (np.arange(_MAP_POINTS) + 0.5) / _MAP_POINTS - 0.5
    x, y, shape = places * base.width, places * base.length, (len(solid.x), len(solid.y))
    scale = operation.out.power / solid.stack.power if solid.stack.power else 0.0
    fields: dict[str, Any] = {
        "x": ("x", x),
        "y": ("y", y),
        "z": ("z", line.channel.heated_start + solid.y + base.length / 2),
        "channel": ("channel", np.arange(1, shape[0] + 1)),
        "channel_x": ("channel", solid.x),
        "die": ("die", np.array([die.name for die in dies])),
        "die_power": ("die", np.array([scale * die.power for die in dies])),
    }
    outlet = operation.out.outlet_pressure
    boiling = saturation(line.medium.fluid, outlet).temperature if steady else nan
    fields["outlet_saturation_temperature"] = (), boiling
    for name in ("x", "y", "width", "length"):
        fields[f"die_{name}"] = "die", np.array([getattr(die.slab, name) for die in dies])
    peaks = [peak.temperature for peak in steady.peaks] if steady else [nan] * len(dies)
    junction = steady.junction.temperature(x, y).T if steady else np.full((len(y), len(x)), nan)
    fields["die_junction_temperature"] = "die", np.array(peaks)
    fields["junction_temperature"] = ("y", "x"), junction
    for name, own in _ON_THE_GRID.items():
        values = np.full(shape, nan)
        if steady:
            values[:] = getattr(steady.verdict.split.bank, own)[coupling.heated]
        fields[name] = ("channel", "z"), values == 1 if name == "dry" else values
    for name in ("mass_flux", "exit_quality", "margin_dryout", "margin_chf"):
        values = steady.channels[name].copy() if steady else np.full(shape[0], nan)
        fields[f"channel_{name}"] = "channel", values
    return fields


def plate_dataset(case: Case, coupling: Coupling, study: Study, operation: Operation) -> xr.Dataset:
    """The result of a study of a plate. No warning is issued."""
    found = plate_excursions(case, coupling.problem, operation)
    warnings = [*doubtful_sizes(details(case).values), *sentences(it[1:] for it in found)]
    scalars = plate_scalars(operation) | {"extrapolated": bool(found)}
    variables = {
        name: (*field, ATTRIBUTES.get(name) or attributes(*_PLATE_ONLY[name]))
        for name, field in _fields(coupling, operation).items()
    }
    for name in (*scalar_names(study, has_two_pressures(case), chip=True), "extrapolated"):
        variables[name] = (), decoded(name, scalars[name]), ATTRIBUTES[name]
    said = list(_plate_notes(case, coupling, operation))
    result = xr.Dataset(
        leading_first(variables), attrs=provenance(case, STUDIES[study], said, warnings)
    )
    return result.set_coords("channel_x")
