"""A table of test points: which columns are inputs, which are measurements, and their values."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from hemflow._case import Case
from hemflow._case.case import details, drafted
from hemflow._case.grid import Axis, number_of
from hemflow._case.keys import KEYS
from hemflow._case.parts import SIDES, Part
from hemflow._case.sections import names_something
from hemflow._case.structure import EXIT_QUALITY, FLOWS, INLET_STATES, has_any
from hemflow._errors import InputError
from hemflow._fluids import Fluid, get_fluid
from hemflow._reading.renames import Renames
from hemflow._reading.tables import Column, Sheet, normalise, read_table
from hemflow._studies.assess.frames import read_frame
from hemflow._studies.assess.symbols import key_at_fixed_end, names_for, read_symbols

# What can be measured, with its kind of quantity and its long name.
MEASUREMENTS = {
    "pressure_drop": ("pressure_difference", "pressure drop"),
    "friction_gradient": ("pressure_gradient", "frictional pressure gradient"),
    "htc": ("htc", "heat transfer coefficient"),
    "mean_htc": ("htc", "mean heat transfer coefficient"),
    "wall_temperature": ("temperature", "wall temperature"),
    "void_fraction": ("number", "void fraction"),
    "chf": ("heat_flux", "critical wall heat flux"),
    "critical_mass_flux": ("mass_flux", "critical mass flux"),
}
LOCAL = ("friction_gradient", "htc", "wall_temperature", "void_fraction")
# The state of the flow at a point, which is no key of a case, with its kind of quantity.
POINT_STATE = {"quality": "number", "pressure": "pressure", "saturation_temperature": "temperature"}
_NOT_FROM_A_ROW = (
    "model.name",
    "fluid.name",
    "fluid.table",
    "fluid.columns",
    "fluid.components",
    "heat.profile",
)


def _meanings(case: Case) -> dict[str, list[str]]:
    """What each name of a column can stand for."""
    meanings: dict[str, list[str]] = {}
    for key in KEYS:
        if key not in _NOT_FROM_A_ROW:
            for name in (key, key.replace(".", "_"), key.partition(".")[2]):
                meanings.setdefault(name, []).append(key)
    for side in SIDES:
        for part in getattr(case, side):
            for own in Part.model_fields.keys() - {"name", "contour"}:
                key = f"{side}.{part.name}.{own}"
                for name in {normalise(key), normalise(key.replace(".", "_"))}:
                    meanings.setdefault(name, []).append(key)
    return meanings | {name: [name] for name in ("fluid", "z", *MEASUREMENTS, *POINT_STATE)}


class Data(NamedTuple):
    source: str
    rows: list[int]
    inputs: dict[str, Axis]
    z: np.ndarray | None
    measured: dict[str, np.ndarray]
    unused: list[str]
    notes: list[str]
    states: dict[str, np.ndarray]  # of local points: the quality, and perhaps a pressure

    def is_local(self, name: str) -> bool:
        """Whether a measurement is of local points, which are scored with no march."""
        return bool(self.states) and name in LOCAL


def listed(rows: Sequence[int]) -> str:
    more = f" and {len(rows) - 8} more" if len(rows) > 8 else ""
    return f"row{'s' * (len(rows) > 1)} {', '.join(map(str, rows[:8]))}{more}"


def _roles(sheet: Sheet, renames: Renames, case: Case) -> tuple[dict[str, Column], set[str]]:
    """The columns by the key, measurement or state that each gives; and which we interpreted."""
    mapped, others = renames.apply(sheet)
    roles: dict[str, Column] = {}
    known = _meanings(case)
    for column in (*mapped, *others):
        meanings = known.get(column.name, [])
        if len(meanings) > 1:
            raise InputError(
                f"{sheet.source}: the column {column.header!r} could be {' or '.join(meanings)}. "
                "Name it in full."
            )
        if meanings and roles.setdefault(meanings[0], column) is not column:
            raise sheet.clash(roles[meanings[0]], column, meanings[0])
    symbols = read_symbols(sheet, [it for it in others if it.name not in known], case, roles)
    roles |= symbols
    interpreted = set(symbols)
    # With a quality or a place beside it, a pressure is that of a point along the channel.
    for state in ("pressure", "saturation_temperature"):
        whole_channel = state in roles and not roles.keys() & {"quality", "z"}
        if whole_channel and (key := key_at_fixed_end(state, case, roles)):
            roles[key] = roles.pop(state)
            interpreted.add(key)
    return roles, interpreted


def _unused_notes(unused: list[Column], states: Mapping[str, Column]) -> list[str]:
    notes = [f"Columns not used: {', '.join(it.header for it in unused)}."] if unused else []
    notes += [
        f"The column {column.header!r} is the {name} at a point, and the case's own flow is "
        "solved without it. If it holds at an end of the channel, map it to that end's key."
        for name, column in states.items()
    ]
    symbols = [it for it in unused if names_for(it.name) and it not in states.values()]
    if symbols:
        notes.append(
            f"A symbol such as {symbols[0].header!r} is read only if it has a unit that suits it, "
            "and no other column gives the same input. The columns option can map it."
        )
    return notes


def _input(sheet: Sheet, case: Case, key: str, column: Column) -> Axis:
    number = number_of(key)
    if number and not (key == "model.friction" and any(map(names_something, sheet.texts(column)))):
        return sheet.numbers(column, number.kind)
    texts = sheet.texts(column)
    for text in dict.fromkeys(texts):
        try:
            drafted(case, {key: text})
        except InputError as error:
            raise InputError(
                f"{sheet.source}, row {sheet.rows[texts.index(text)]}: {error}"
            ) from None
    return list(texts)


def _check_kelvin(sheet: Sheet, temperatures: np.ndarray, fluids: Iterable[Fluid]) -> None:
    frozen = temperatures < min(fluid._temperature_range[0] for fluid in fluids)
    if frozen.any():
        raise InputError(
            f"{sheet.source}, row {sheet.rows[frozen.argmax()]}: wall_temperature is below the "
            "fluid's range. A bare number is in kelvin; for Celsius put [degC] in the header."
        )


def _local_states(sheet: Sheet, roles: dict[str, Column]) -> dict[str, np.ndarray]:
    """The state of each row, if the table is of local points. Roles that go unused are removed."""
    if "quality" not in roles or not roles.keys() & set(LOCAL):
        roles.pop("void_fraction", None)
        return {}
    roles.pop("z", None)
    if "pressure" in roles:
        roles.pop("saturation_temperature", None)
    return {
        name: sheet.numbers(roles[name], kind)
        for name, kind in POINT_STATE.items()
        if name in roles
    }


def read_data(
    path: str | os.PathLike[str] | pd.DataFrame,
    case: Case,
    columns: Mapping[str, str] | None,
    sheet_name: str | None,
    decimal: str | None,
) -> Data:
    meanings = _meanings(case)
    renames = Renames(columns, meanings)

    def known(name: str) -> bool:
        return name in meanings or renames.mentions(name) or bool(names_for(name))

    if not isinstance(path, pd.DataFrame):
        sheet = read_table(path, known, sheet=sheet_name, decimal=decimal)
    elif sheet_name is None:
        sheet = read_frame(path, known, decimal)
    else:
        raise InputError("A DataFrame has no sheets. Drop the `sheet` option.")
    roles, interpreted = _roles(sheet, renames, case)
    states = _local_states(sheet, roles)
    idle = {name: roles.pop(name) for name in POINT_STATE if name in roles and not states}
    measured = {
        name: sheet.numbers(roles[name], kind)
        for name, (kind, _) in MEASUREMENTS.items()
        if name in roles
    }
    if not any(np.isfinite(values).any() for values in measured.values()):
        raise InputError(
            f"{sheet.source} holds no measurement. {sheet.seen} Name one of them "
            f"{', '.join(MEASUREMENTS)}, or map it to that with the columns option. A symbol such "
            "as dP or h is read only if it has a unit, and void_fraction only beside a quality."
        )
    if not measured.keys() & set(LOCAL):
        roles.pop("z", None)
    if measured.keys() == {"chf"}:
        roles = {key: column for key, column in roles.items() if not key.startswith("heat.")}
    if has_any(roles, FLOWS) and has_any(roles, INLET_STATES):  # it then follows from those
        roles.pop(EXIT_QUALITY, None)
    inputs = {
        key: _input(sheet, case, key, column)
        for key, column in roles.items()
        if key not in (*MEASUREMENTS, *POINT_STATE, "z")
    }
    if "wall_temperature" in measured:
        fluids = (
            map(get_fluid, set(inputs["fluid"])) if "fluid" in inputs else [details(case).fluid]
        )
        _check_kelvin(sheet, measured["wall_temperature"], fluids)
    z = sheet.numbers(roles["z"], "length") if "z" in roles else None
    used = {column.index for column in roles.values()}
    unused = [column for column in sheet.columns if column.index not in used]
    readings = [f"{it.header!r} as {name}" for name, it in roles.items() if name in interpreted]
    notes = [f"Columns read: {', '.join(readings)}."] if readings else []
    notes += [*sheet.notes, *(f"Not read: {skipped}" for skipped in sheet.skipped)]
    notes += _unused_notes(unused, idle)
    if states:
        local = ", ".join(it for it in measured if it in LOCAL)
        notes.append(
            f"Each row is a local point, at which {local} comes from the correlation alone. "
            "The case gives whatever the row does not"
            + ("." if len(states) > 1 else ", the pressure too.")
        )
    rows = np.array(sheet.rows)
    for name, values in measured.items():
        if (blank := np.isnan(values) | (values == 0)).any():
            notes.append(
                f"{name} is empty or 0 in {listed(rows[blank].tolist())}, so it is "
                "not scored there."
            )
    headers = [column.header for column in unused]
    return Data(str(sheet.source), list(sheet.rows), inputs, z, measured, headers, notes, states)
