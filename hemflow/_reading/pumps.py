"""A pump's curve, from a table or from rows: its pressure rise or head at each flow."""

import math
import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hemflow._errors import InputError, shown
from hemflow._reading.renames import Renames
from hemflow._reading.symbols import GRAVITY
from hemflow._reading.tables import Column, Sheet, read_table
from hemflow._reading.units import to_si

_KINDS = {
    "volume_flow": "volume_flow",
    "mass_flow": "mass_flow",
    "pressure_rise": "pressure_difference",
    "head": "length",
}
_FORM = (
    "Give rows of a flow (by volume or mass) and a pressure rise or a head, as in "
    '[["0 L/min", "50 kPa"], ...], or the path of a table of them.'
)
_FILLERS = ("pump", "rate", "total", "dynamic", "differential", "diff", "delivery")


class _Axis(NamedTuple):
    """The flow or the rise: the two forms that it takes, and what people head it."""

    forms: tuple[str, str]
    words: str
    example: str

    def is_headed(self, name: str) -> bool:
        joined = "".join(word for word in name.split("_") if word not in _FILLERS)
        return name in self.forms or joined in self.words.split()


_AXES = (
    _Axis(
        ("volume_flow", "mass_flow"),
        "q v qv vdot mdot flow flowrate volumeflow volumetricflow massflow capacity discharge",
        "Flow [L/min]",
    ),
    _Axis(
        ("pressure_rise", "head"),
        "h tdh head p dp δp deltap pressure pressurerise pressurehead pressuredifference",
        "Head [m]",
    ),
)


class PumpCurve(NamedTuple):
    """Points of a pump's curve in SI, by rising flow, and notes on how they were read."""

    volume_flows: NDArray[np.float64]
    pressure_rises: NDArray[np.float64]
    notes: list[str]


def read_pump_curve(
    pump: Any, density: float, columns: Mapping[str, str] | None = None
) -> PumpCurve:
    """The curve in a CSV or xlsx file, or in rows of a flow and a rise.

    The units say whether a flow is by volume or by mass, and whether a rise is a pressure or a
    head. `density` is that of the pumped liquid, in kg/m³. `columns` maps a file's own names to
    volume_flow, mass_flow, pressure_rise or head.
    """
    # From each form to a volume flow, or to a pressure.
    factors = dict(zip(_KINDS, (1.0, 1 / density, 1.0, density * GRAVITY), strict=True))
    if isinstance(pump, str | os.PathLike):
        source = os.fspath(pump)
        points, forms, notes = _from_table(pump, columns, factors)
    elif columns:
        raise InputError("columns names the columns of a file, but the pump is rows. Drop it.")
    else:
        source, notes = "A pump curve", []
        points, forms = _from_rows(pump, factors)
    flows, rises = np.array(sorted(set(points))).reshape(-1, 2).T
    if not np.isfinite([flows, rises]).all():
        raise InputError(f"{source} holds a number that is too large. Check its values and units.")
    if len(flows) < 2 or flows[0] < 0 or (np.diff(flows) == 0).any():
        raise InputError(
            f"{source} needs two or more different flows, none negative, and one rise at each, "
            f"for one pump at one speed. {_FORM}"
        )
    if forms & {"head", "mass_flow"}:
        notes.append(f"The pump's curve is taken to be for a liquid of {density:.4g} kg/m³.")
    return PumpCurve(flows, rises, notes)


def _from_rows(pump: Any, factors: Mapping[str, float]) -> tuple[list[tuple[float, ...]], set[str]]:
    try:
        pairs = [(flow, rise) for flow, rise in pump]
    except (TypeError, ValueError):
        raise InputError(f"pump = {shown(pump)} is not a pump curve. {_FORM}") from None
    cells = [[_quantity(*each) for each in zip(pair, _AXES, strict=True)] for pair in pairs]
    forms = {form for row in cells for _, form in row}
    for usual, other in (axis.forms for axis in _AXES):
        # A bare 0 among heads is harmless, but a bare 5 would be read as 5 Pa.
        if other in forms and any(form == usual and size for row in cells for size, form in row):
            raise InputError(f"pump mixes {usual} and {other}. Give every row the same unit.")
    return [tuple(size * factors[form] for size, form in row) for row in cells], forms


def _quantity(value: object, axis: _Axis) -> tuple[float, str]:
    """A value in SI, and which of the axis's forms it has. A bare number has the first."""
    usual, other = axis.forms
    try:
        return to_si(value, _KINDS[usual], "pump"), usual
    except InputError as error:
        try:
            return to_si(value, _KINDS[other], "pump"), other
        except InputError:
            raise InputError(f"{error} {_FORM}") from None


def _from_table(
    path: str | os.PathLike[str], columns: Mapping[str, str] | None, factors: Mapping[str, float]
) -> tuple[list[tuple[float, ...]], set[str], list[str]]:
    renames = Renames(columns, _KINDS)
    sheet = read_table(
        path, lambda name: renames.mentions(name) or any(it.is_headed(name) for it in _AXES)
    )
    mapped, others = renames.apply(sheet)
    chosen = [_choose(sheet, axis, mapped, others) for axis in _AXES]
    values = [
        [number * factors[form] for number in sheet.numbers(column, _KINDS[form]).tolist()]
        for column, form in chosen
    ]
    notes = [
        f"The pump's column {shown(column.header)} is read as {form}."
        for column, form in chosen
        if column.name != form
    ]
    used = {column.index for column, _ in chosen}
    unread = [f"column {shown(it.header)}" for it in sheet.columns if it.index not in used]
    unread += map(str, sheet.skipped)
    points = []
    for row, point in zip(sheet.rows, zip(*values, strict=True), strict=True):
        if any(map(math.isnan, point)):
            unread.append(f"row {row} (an empty cell)")
        else:
            points.append(point)
    notes += [f"Not read from {sheet.source}: {item}." for item in unread]
    return points, {form for _, form in chosen}, notes + sheet.notes


def _choose(
    sheet: Sheet, axis: _Axis, mapped: Iterable[Column], others: list[Column]
) -> tuple[Column, str]:
    """The one column that gives this axis, and the form that its unit shows it to have."""
    forms = {_KINDS[form]: form for form in axis.forms}
    headed = [it for it in others if axis.is_headed(it.name)]
    # The user's word comes first, then our own name. "P [kW]" is ruled out by its unit.
    found = (
        [it for it in mapped if it.name in axis.forms]
        or [it for it in headed if it.name == axis.forms[0]]
        or [it for it in headed if sheet.kind_of(it, forms)]
        or headed[:1]
    )
    wanted = " or ".join(axis.forms)
    if not found:
        raise InputError(
            f"{sheet.source} has no column for the pump's {wanted}. {sheet.seen} Head one as "
            f"{axis.example!r}, or map it with the columns option."
        )
    if len(found) > 1:
        raise sheet.clash(found[0], found[1], wanted)
    column = found[0]
    if kind := sheet.kind_of(column, forms):
        return column, forms[kind]
    # Makers give heads in feet as often as in metres, so only our other names imply SI.
    if not column.unit and (column.name == "head" or column.name not in axis.forms):
        raise InputError(
            f"{sheet.source}: the column {shown(column.header)} has no unit. Add one, as in "
            f"{axis.example!r}, in the header or with the columns option."
        )
    return column, column.name if column.name in axis.forms else axis.forms[0]
