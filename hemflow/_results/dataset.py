"""The Dataset of one solved case."""

from math import nan
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from hemflow._case.case import Case, has_parts, has_two_pressures
from hemflow._case.records import STUDIES, Problem
from hemflow._march.outcome import Outcome
from hemflow._march.records import Trace
from hemflow._results.lines import line_notes, with_parts
from hemflow._results.notes import notes
from hemflow._results.profile import profile
from hemflow._results.provenance import provenance
from hemflow._results.ranges import excursions, sentences
from hemflow._results.variables import ATTRIBUTES, decoded, scalar_names


def _assembled_directly(arrays: dict[str, np.ndarray], attributes: dict[str, Any]) -> xr.Dataset:
    """Without xarray's checks and copies, which are slow and import Dask."""
    variables: dict[Any, Any] = {
        name: xr.Variable(("z",) * values.ndim, values, ATTRIBUTES[name], fastpath=True)
        for name, values in arrays.items()
    }
    index = xr.indexes.PandasIndex(pd.Index(arrays["z"]), "z")
    variables |= index.create_variables({"z": variables["z"]})
    return xr.Dataset._construct_direct(variables, {"z"}, attrs=attributes, indexes={"z": index})


def _assembled(arrays: dict[str, np.ndarray], attributes: dict[str, Any]) -> xr.Dataset:
    try:
        return _assembled_directly(arrays, attributes)
    except (AttributeError, TypeError):  # that way is private to xarray, and may change
        variables = {name: (("z",) * it.ndim, it, ATTRIBUTES[name]) for name, it in arrays.items()}
        return xr.Dataset(variables, attrs=attributes)


def profile_dataset(
    case: Case, problem: Problem, trace: Trace, segments: int, out: Outcome
) -> xr.Dataset:
    """The result of a study whose last march left `segments` in the trace. No warning is issued."""
    arrays = profile(problem.line, trace, segments, out)
    scalars = {name: getattr(out, name) for name in Outcome.__slots__}
    # The profile has other points than the survey, so it may have come a hair nearer the peak.
    if (peak := float(arrays["wall_temperature"].max())) > out.max_wall_temperature:
        scalars["max_wall_temperature"] = peak
    if (peak := float(arrays["base_temperature"].max())) > out.max_base_temperature:
        scalars["max_base_temperature"] = peak
        scalars["thermal_resistance"] += (peak - out.max_base_temperature) / (out.power or nan)
    warnings = sentences(item[1:] for item in excursions(case, problem, scalars))
    scalars["extrapolated"] = bool(warnings)
    study = problem.question.study
    for name in (*scalar_names(study, has_two_pressures(case)), "extrapolated"):
        arrays[name] = np.asarray(decoded(name, scalars[name]))
    said = [*notes(case, problem, out), *line_notes(case, problem, out)]
    result = _assembled(arrays, provenance(case, STUDIES[study], said, warnings))
    return with_parts(result, case, problem.line, trace) if has_parts(case) else result
