"""What one model predicts for the rows of a table, and how far off that is."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from hemflow._case import Case
from hemflow._case.case import details, has_parts
from hemflow._case.grid import Axis
from hemflow._case.parts import SIDES
from hemflow._case.records import LIMITS, Limit, Question, Study
from hemflow._case.runs import Run
from hemflow._case.structure import EXIT_QUALITY, FLOWS, INLET_STATES, LOADS, has_any
from hemflow._errors import InputError
from hemflow._results.statuses import is_steady
from hemflow._studies.assess.data import LOCAL, Data
from hemflow._studies.assess.local import at_local_points
from hemflow._studies.engine import Rows, Settings, run_points


class Prediction(NamedTuple):
    values: np.ndarray  # NaN where the model gives none
    errors: np.ndarray  # relative; NaN there too, and where nothing was measured
    status: np.ndarray
    warnings: list[str]


def _lengths(values: Mapping[str, Any], part: str, run: Run) -> tuple[Any, Any]:
    """From the inlet of the channel or of a part: to the end of its heat, and to its own end."""
    heated_end = values.get(f"{part}.inlet_length", 0.0) + values.get(f"{part}.length", run.length)
    return heated_end, heated_end + values.get(f"{part}.outlet_length", 0.0)


def _places(case: Case, data: Data, name: str) -> np.ndarray:
    """Where a local value was measured. With no z, heat transfer is at the heated length's end."""
    values, layout = {**details(case).values, **data.inputs}, details(case).layout
    heated_end, end = _lengths(values, "channel", layout["channel"])
    zeros = np.zeros(len(data.rows))
    if data.z is None:
        # Where a part follows, the end itself is also that part's inlet.
        inside = 1 - 1e-9 if case.downstream else 1.0
        return zeros + inside * (end if name == "friction_gradient" else heated_end)
    before, after = (
        zeros
        + sum(
            _lengths(values, f"{side}.{part.name}", run)[1]
            for part, run in zip(getattr(case, side), layout[side], strict=True)
        )
        for side in SIDES
    )
    first, last = 0.0 - before, end + after
    astray = (data.z < first * (1 + 1e-9)) | (data.z > last * (1 + 1e-9)) | np.isnan(data.z)
    if (astray := astray & np.isfinite(data.measured[name])).any():
        i = int(astray.argmax())
        raise InputError(
            f"{data.source}, row {data.rows[i]}: z = {data.z[i]:g} m is not within the "
            f"{'line' if has_parts(case) else 'channel'}, {first[i]:g} to {last[i]:g} m from the "
            "channel's inlet. Give z with its unit; a bare number is in metres."
        )
    return data.z


def _errors(data: Data, name: str, values: np.ndarray, fluid_temperature: Any) -> np.ndarray:
    """In kelvin any wall temperature would look right, so its error is of its rise."""
    measured, datum = data.measured[name], fluid_temperature if name == "wall_temperature" else 0.0
    size = np.where((measured == 0) | (measured == datum), np.nan, np.abs(measured - datum))
    return (values - measured) / size


def _from_exit_quality(case: Case, columns: dict[str, Axis], chf: np.ndarray) -> dict[str, Axis]:
    """A row's exit quality is that at its measured CHF, and stands for an inlet that it lacks."""
    if EXIT_QUALITY not in columns:
        return columns
    kept = {key: column for key, column in columns.items() if key not in LOADS}
    if not has_any(columns, INLET_STATES) and has_any(details(case).values, FLOWS):
        kept |= {key: [None] * len(chf) for key in INLET_STATES}
    return kept | {"heat.wall_flux": np.where(chf > 0, chf, np.nan)}


def predict(
    case: Case, data: Data, name: str, settings: Settings, more: Mapping[str, Axis] | None = None
) -> Prediction:
    if data.is_local(name):
        local = at_local_points(case, data, name, more or {})
        errors = _errors(data, name, local.values, local.fluid_temperature)
        return Prediction(local.values, errors, local.status, local.warnings)
    columns: dict[str, Axis] = {**data.inputs, **(more or {})}
    question, result, extra = Question(), name, ["status"]
    # A model with no correlation for a stable channel is judged by its own limits of boiling.
    burnout = (
        (Limit.CHF,) if "chf" in details(case).closures else (Limit.PREMATURE_CHF, Limit.DRYOUT)
    )
    if name in LOCAL:
        columns["z"], result = _places(case, data, name), f"probe_{name}"
        extra.append("probe_fluid_temperature")
    elif name == "chf":
        question = Question(
            Study.MAX_HEAT_FLUX, sum(1 << bit for bit in burnout), every_limit=False
        )
        result, extra = "wall_flux", ["status", "limit"]
        columns = _from_exit_quality(case, columns, data.measured[name])
    elif name == "critical_mass_flux":
        question, result = Question(Study.CRITICAL_FLOW), "mass_flux"
    found = run_points(case, Rows(columns, len(data.rows)), question, settings, [result, *extra])

    status = found.values["status"]
    if name == "chf":
        limit = found.values["limit"]
        cut_short = is_steady(status) & ~np.isin(
            limit, ["dryout", *(LIMITS[bit] for bit in burnout)]
        )
        ending = np.select([limit == "choking", limit == "none"], ["choked", "no_solution"], limit)
        status = np.where(cut_short, ending, status)
    values = np.where(is_steady(status), found.values[result], np.nan)
    errors = _errors(data, name, values, found.values.get("probe_fluid_temperature"))
    return Prediction(values, errors, status, found.warnings)
