"""What a Dataset's attributes record of how it was made."""

import json
from collections.abc import Sequence
from typing import Any

import xarray as xr

from hemflow._case import Case
from hemflow._case.case import details
from hemflow._case.closures import function_name
from hemflow._case.keys import Section
from hemflow._errors import warn_range
from hemflow._fluids.cache import coolprop_version
from hemflow._models import MODELS
from hemflow._version import __version__

RESULT_FORMAT = 1


def _plain(value: Any) -> Any:
    if isinstance(value, Section):
        return value._given()
    if callable(value):
        return function_name(value)
    return value.tolist() if type(value).__module__ == "numpy" else str(value)


def as_json(value: Any) -> str:
    return json.dumps(value, default=_plain)


def _closure_names(case: Case) -> dict[str, Any]:
    names: dict[str, Any] = {key: closure.name for key, closure in details(case).closures.items()}
    if names["friction"] == "constant":
        names["friction"] = details(case).values.get(
            "model.friction", MODELS[case.model.name].closures["friction"]
        )
    return names


def closures_by_model(names: Sequence[str], cases: Sequence[Case]) -> str:
    """The `closures` attribute of a result that has a `model` dimension."""
    return as_json(dict(zip(names, map(_closure_names, cases), strict=True)))


def provenance(
    case: Case, study: str, notes: Sequence[str] = (), warnings: Sequence[str] = ()
) -> dict[str, Any]:
    """Text and numbers only, so that netCDF holds them as they are."""
    record = {
        "study": study,
        "fluid": details(case).fluid.name,
        "model": case.model.name,
        "case": as_json(case.to_dict()),
        "closures": as_json(_closure_names(case)),
        "notes": "\n".join(dict.fromkeys(notes)),
        "range_warnings": "\n".join(dict.fromkeys(warnings)),
        "fluid_notes": "\n".join(details(case).fluid.notes),
        "hemflow_version": __version__,
        "coolprop_version": coolprop_version(),
        "format_version": RESULT_FORMAT,
    }
    if details(case).fluid._sheet is not None:
        record["fluid_table"] = as_json(details(case).fluid._sheet)
    return record


def add_notes(result: xr.Dataset, notes: Sequence[str]) -> xr.Dataset:
    """Put notes ahead of those that a result has."""
    result.attrs["notes"] = "\n".join([*notes, *result.attrs["notes"].splitlines()])
    return result


def warned(result: xr.Dataset) -> xr.Dataset:
    """The result, after the one warning for everything that it records as out of range."""
    if lines := result.attrs["range_warnings"].splitlines():
        warn_range("Outside a fitted range:" + "".join(f"\n  {line}" for line in lines))
    return result
