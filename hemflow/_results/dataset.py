"""The Dataset of one solved case."""

from math import nan
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from hemflow._case.case import Case, has_parts, has_two_pressures
from hemflow._case.records import STUDIES, Line, Problem
from hemflow._march.outcome import Outcome
from hemflow._march.records import Trace
from hemflow._results.lines import line_notes, with_parts
from hemflow._results.notes import notes
from hemflow._results.profile import profile
from hemflow._results.provenance import provenance
from hemflow._results.ranges import excursions, sentences
from hemflow._results.variables import ATTRIBUTES, decoded, leading_first, scalar_names


def _assembled_directly(arrays: dict[str, np.ndarray], attributes: dict[str, Any]) -> xr.Dataset:
    """Without xarray's checks and copies, which are slow and import Dask."""
    variables: dict[Any, Any] = {
        name: xr.Variable(("z",) * values.ndim, values, ATTRIBUTES[name], fastpath=True)
        for name, values in arrays.items()
    }
    index = xr.indexes.PandasIndex(
        pd.Index(arrays["z"], name="z"), "z", arrays["z"].dtype, fastpath=True
    )
    variables |= index.create_variables({"z": variables["z"]})
    sizes: Any = {"z": len(arrays["z"])}
    return xr.Dataset._construct_direct(
        variables, {"z"}, dims=sizes, attrs=attributes, indexes={"z": index}
    )


def _assembled(arrays: dict[str, np.ndarray], attributes: dict[str, Any]) -> xr.Dataset:
    try:
        return _assembled_directly(arrays, attributes)
    except (AttributeError, TypeError):  # that way is private to xarray, and may change
        variables = {name: (("z",) * it.ndim, it, ATTRIBUTES[name]) for name, it in arrays.items()}
        return xr.Dataset(variables, attrs=attributes)


def _take_in_peaks(arrays: dict[str, np.ndarray], line: Line, scalars: dict[str, Any]) -> None:
    """The profile has other points than the survey, so it may have come a hair nearer a peak."""
    last = line.parts[line.channel.last_part]
    counts = (arrays["z"] >= 0) & (arrays["z"] <= last.start + last.length)
    counts |= arrays["local_wall_flux"] > 0
    wall, base = (arrays[f"{it}_temperature"][counts].max(initial=0.0) for it in ("wall", "base"))
    if wall > scalars["max_wall_temperature"]:
        scalars["max_wall_temperature"] = wall
    if (rise := base - scalars["max_base_temperature"]) > 0:
        scalars["max_base_temperature"] = base
        scalars["thermal_resistance"] += rise / (scalars["power"] or nan)


def profile_dataset(
    case: Case, problem: Problem, trace: Trace, segments: int, out: Outcome
) -> xr.Dataset:
    """The result of a study whose last march left `segments` in the trace. No warning is issued."""
    arrays = profile(problem.line, trace, segments, out)
    scalars = {name: getattr(out, name) for name in Outcome.__slots__}
    _take_in_peaks(arrays, problem.line, scalars)
    warnings = sentences(item[1:] for item in excursions(case, problem, scalars))
    scalars["extrapolated"] = bool(warnings)
    study = problem.question.study
    for name in (*scalar_names(study, has_two_pressures(case)), "extrapolated"):
        arrays[name] = np.asarray(decoded(name, scalars[name]))
    said = [*notes(case, problem, out), *line_notes(case, problem, out)]
    result = _assembled(leading_first(arrays), provenance(case, STUDIES[study], said, warnings))
    return with_parts(result, case, problem.line, trace) if has_parts(case) else result
