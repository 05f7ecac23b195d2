"""Several profiles in one Dataset."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import xarray as xr

from hemflow._case import Case
from hemflow._case.case import checked, refuse_chip
from hemflow._case.records import Question
from hemflow._results.provenance import closures_by_model, provenance, warned
from hemflow._results.ranges import merged
from hemflow._results.variables import attributes
from hemflow._studies.choices import under_models
from hemflow._studies.single import profile_for


def _resampled(own_z: np.ndarray, values: np.ndarray, z: np.ndarray) -> np.ndarray:
    """Numbers are interpolated, and names and flags held. Past the end there is nothing."""
    if values.dtype.kind == "f":
        return np.interp(z, own_z, values, right=np.nan)
    held = values[np.searchsorted(own_z, z, side="right") - 1]
    return np.where(z <= own_z[-1], held, np.zeros_like(held))


def stacked(results: Sequence[xr.Dataset], dim: str) -> xr.Dataset:
    """Profiles along a new dimension, on the union of their z. Of the attributes, only `parts`."""
    z = np.unique(np.concatenate([result.z.values for result in results]))
    variables = {}
    for name, first in results[0].data_vars.items():
        rows = [result[name].values for result in results]
        if first.dims:
            rows = [_resampled(it.z.values, row, z) for it, row in zip(results, rows, strict=True)]
        variables[name] = ((dim, *first.dims), np.array(rows), first.attrs)
    parts = {key: it for key, it in results[0].attrs.items() if key == "parts"}
    return xr.Dataset(variables, {"z": ("z", z, results[0].z.attrs)}, parts)


def warnings_of(results: Sequence[xr.Dataset], names: Iterable[str]) -> list[str]:
    lines = (result.attrs["range_warnings"].splitlines() for result in results)
    return merged(dict(zip(names, lines, strict=True)))


def notes_of(results: Sequence[xr.Dataset], names: Iterable[str]) -> list[str]:
    """A note that not all of the results share is led by whose it is."""
    said = [result.attrs["notes"].splitlines() for result in results]
    return [
        line
        if all(line in others for others in said) or line.startswith(name)
        else f"{name}: {line}"
        for name, lines in zip(names, said, strict=True)
        for line in lines
    ]


def compare(case: Case, models: Iterable[Any] | None = None) -> xr.Dataset:
    """One case under several models, along a `model` dimension.

    Parameters
    ----------
    case : Case
        As for `solve`, but without a chip.
    models : list, optional
        Each a name or a table, as in a case; by default all those for the case's shape.

    Returns
    -------
    xarray.Dataset
        The variables of `solve` along `model`. Each profile is given on the union of their z, with
        NaN past a choke.

    Examples
    --------
    >>> import hemflow as hf
    >>> result = hf.compare(hf.load_case("examples/water-rig.toml"), ["homogeneous", "separated"])
    >>> result.status.values.tolist()
    ['ok', 'ok']
    """
    refuse_chip(case, "compare")
    names, cases, notes = under_models(checked(case), models)
    results = [profile_for(variant, Question()) for variant in cases]
    result = stacked(results, "model")
    result.coords["model"] = "model", names, attributes("number", "model")
    notes += notes_of(results, names)
    result.attrs |= provenance(case, "compare", notes, warnings_of(results, names))
    result.attrs["closures"] = closures_by_model(names, cases)
    return warned(result)
