"""Predictions beside the data, with each model's scores."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from hemflow._case import Case
from hemflow._case.case import checked, drafted, has_two_pressures, refuse_chip
from hemflow._case.sections import choose
from hemflow._errors import InputError
from hemflow._results.provenance import closures_by_model, provenance, warned
from hemflow._results.ranges import merged
from hemflow._results.statuses import is_steady
from hemflow._results.variables import ATTRIBUTES, attributes
from hemflow._studies.assess.contenders import contenders
from hemflow._studies.assess.data import MEASUREMENTS, POINT_STATE, Data, listed, read_data
from hemflow._studies.assess.fit import FITS, LARGEST_SCALE, fit_scale, fitted_measurements
from hemflow._studies.assess.local import as_inlets
from hemflow._studies.assess.predict import Prediction, predict
from hemflow._studies.engine import Rows, Settings, why_invalid
from hemflow._studies.sweep import dimension_of, key_attributes

_BAND = 0.3
_BOTH = ("model", "row")


def _scores(errors: np.ndarray, scored: np.ndarray, suffix: str) -> dict[str, Any]:
    """Along `model`. A row with no prediction is left out of the means, and is outside the band."""
    known = np.isfinite(errors)
    count = np.where(known.any(axis=1), known.sum(axis=1), np.nan)
    errors = np.where(known, errors, 0.0)
    within = (known & (np.abs(errors) <= _BAND)).sum(axis=1) / max(scored.sum(), 1)
    scores = {
        "mae": (np.abs(errors).sum(axis=1) / count, "mean absolute error"),
        "bias": (errors.sum(axis=1) / count, "mean error"),
        "within_30": (within, "share within ±30 %"),
        "failed": ((scored & ~known).sum(axis=1), "measurements with no prediction"),
    }
    return {
        name + suffix: ("model", values, attributes("number", words))
        for name, (values, words) in scores.items()
    }


def _check_not_imposed(case: Case, data: Data) -> None:
    flow = {key: 1.0 for key in data.inputs if key.startswith("flow.")}
    if "pressure_drop" in data.measured and has_two_pressures(drafted(case, flow)):
        raise InputError(
            f"{data.source} measures pressure_drop, but the case and the table's pressures impose "
            'it. Give a flow and one pressure; a column mapped to "" is left out.'
        )


def _failures(name: str, case: Case, data: Data, status: np.ndarray) -> Iterator[str]:
    rows = np.array(data.rows)
    for word in np.unique(status[~is_steady(status)]):
        where = np.flatnonzero(status == word)
        note = f"{name} is {word} in {listed(rows[where].tolist())}."
        if word == "invalid":
            points = Rows(as_inlets(data) if data.states else data.inputs, len(rows))
            why = f"row {rows[where[0]]}: {why_invalid(case, points, where[0])}"
            if len(where) == len(rows):
                raise InputError(f"{data.source} has no valid row. In {why}")
            note += f" In {why}"
        if word == "out_of_range" and data.states:
            note += " A local point needs a quality from 0 to 1."
        yield note


def _status(predictions: Mapping[str, Prediction], data: Data) -> np.ndarray:
    """For each row, the first thing that went wrong in predicting what was measured there."""
    status = next(iter(predictions.values())).status
    for name, prediction in reversed(list(predictions.items())):
        measured = np.isfinite(data.measured[name])
        status = np.where(measured & ~is_steady(prediction.status), prediction.status, status)
    return status


def _add_fits(
    result: xr.Dataset, cases: list[Case], data: Data, option: str, settings: Settings
) -> Iterator[str]:
    names = fitted_measurements(data, option)
    fits = [fit_scale(case, data, option, names, settings) for case in cases]
    for variable, field, words in (
        (option, "scale", f"fitted {option}"),
        ("fitted_mae", "mae", "mean absolute error after the fit"),
        ("held_out_mae", "held_out_mae", "mean absolute error on rows left out of the fit"),
    ):
        result[variable] = (
            "model",
            [getattr(fit, field) for fit in fits],
            attributes("number", words),
        )
    for name in names:
        kind, words = MEASUREMENTS[name]
        values = [fit.predictions[name] for fit in fits]
        result[f"fitted_{name}"] = _BOTH, values, attributes(kind, f"{words} after the fit")
    for model, fit in zip(result.model.values, fits, strict=True):
        if abs(np.log(fit.scale)) > 0.99 * np.log(LARGEST_SCALE):
            yield (
                f"{model}: the fit ran to the end of its range, so {option} cannot "
                "explain these data."
            )


def assess(
    path: str | os.PathLike[str] | pd.DataFrame,
    case: Case,
    models: Iterable[Any] | None = None,
    *,
    correlations: Any = None,
    columns: Mapping[str, str] | None = None,
    fit: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    driver: str = "auto",
) -> xr.Dataset:
    """Models or correlations against test points, each of which changes the case.

    Parameters
    ----------
    path
        A CSV or xlsx file, or a DataFrame. With a `quality` column, its rows are local points, at
        which the correlations are scored by themselves, as in `evaluate`.
    case
        It gives whatever the rows do not.
    models
        Names or tables; by default every model for the case's shape.
    correlations
        In place of `models`, those to swap into the case's model in turn: a whole family, such as
        "boiling"; a list of names or functions; or {"condensation": [names]}.
    columns
        From the table's own names to ours, as in {"G": "mass_flux"}. A unit may follow:
        {"dP": "pressure_drop [bar]"}.
    fit
        "friction_scale" or "htc_scale", to fit that factor too.
    sheet, decimal
        The worksheet, and the decimal mark, where the file leaves them in doubt.
    driver
        "compiled", "python", or "auto" for whichever will finish first.

    Returns
    -------
    xarray.Dataset
        `mae`, `bias` and `within_30` are fractions along `model`, and `failed` counts the
        measurements that a model gives nothing for. `measured_<name>` and `predicted_<name>` are
        along `row`, which holds a file's own row numbers, or positions in a DataFrame.

    Examples
    --------
    >>> import hemflow as hf, pandas as pd
    >>> tube = {"shape": "circular", "diameter": "2 mm", "length": "0.1 m"}
    >>> flow = {"mass_flux": 300, "inlet_pressure": "1 atm", "inlet_quality": 0}
    >>> case = hf.Case(fluid="water", model="separated", channel=tube, flow=flow)
    >>> points = pd.DataFrame({"quality": [0.01], "void_fraction": [0.9]})
    >>> round(hf.assess(points, case, correlations=["homogeneous"]).bias.item(), 2)
    0.05
    """
    refuse_chip(case, "assess")
    data = read_data(path, checked(case), columns, sheet, decimal)
    names, cases, notes = contenders(case, data, models, correlations)
    _check_not_imposed(case, data)
    option = None if fit is None else choose("fit", str(fit).removeprefix("model."), FITS)
    if option:
        fitted_measurements(data, option)
    settings = Settings(driver, rounds=len(cases) * (28 if option else 1))
    found = [{name: predict(it, data, name, settings) for name in data.measured} for it in cases]

    result = xr.Dataset(
        coords={
            "model": ("model", names, attributes("number", "model")),
            "row": ("row", data.rows, attributes("number", "row of the file")),
            **{
                dimension_of(key): ("row", np.array(column), key_attributes(key))
                for key, column in data.inputs.items()
            },
        }
    )
    for name, column in data.states.items():
        result.coords[name] = "row", column, attributes(POINT_STATE[name], name.replace("_", " "))
    if data.z is not None:
        result.coords["z"] = "row", data.z, ATTRIBUTES["z"]
    errors = {name: np.array([it[name].errors for it in found]) for name in data.measured}
    scored = {name: np.isfinite(values) & (values != 0) for name, values in data.measured.items()}
    result = result.assign(
        _scores(np.hstack(list(errors.values())), np.hstack(list(scored.values())), "")
    )
    statuses = [_status(predictions, data) for predictions in found]
    result["status"] = _BOTH, statuses, ATTRIBUTES["status"]
    for name, values in data.measured.items():
        kind, words = MEASUREMENTS[name]
        result[f"measured_{name}"] = "row", values, attributes(kind, f"measured {words}")
        predicted = [it[name].values for it in found]
        result[f"predicted_{name}"] = _BOTH, predicted, attributes(kind, f"predicted {words}")
        result[f"error_{name}"] = (
            _BOTH,
            errors[name],
            attributes("number", f"relative error of {words}"),
        )
        result = result.assign(_scores(errors[name], scored[name], f"_{name}"))

    notes += data.notes
    warnings = {}
    for name, variant, status, predictions in zip(names, cases, statuses, found, strict=True):
        notes += _failures(name, variant, data, status)
        warnings[name] = [line for it in predictions.values() for line in it.warnings]
    if "wall_temperature" in data.measured:
        notes.append("The error of a wall temperature is relative to its rise above the fluid.")
    if option:
        notes += _add_fits(result, cases, data, option, replace(settings, progress=False))
    result.attrs = provenance(case, "assess", notes, merged(warnings)) | {
        "closures": closures_by_model(names, cases),
        "data": data.source,
        "unused_columns": ", ".join(data.unused),
    }
    return warned(result)
