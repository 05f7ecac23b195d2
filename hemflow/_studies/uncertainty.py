"""How uncertain inputs carry through to the results."""

from collections.abc import Iterable, Mapping
from math import ceil, log2
from typing import Any

import numpy as np
import xarray as xr

from hemflow._case import Case
from hemflow._case.case import checked, details
from hemflow._case.grid import MOST_POINTS, number_of
from hemflow._case.keys import Number
from hemflow._case.records import LIMITS, STUDIES
from hemflow._errors import InputError, shown
from hemflow._memory import require_memory
from hemflow._results.provenance import add_notes, as_json, warned
from hemflow._results.statuses import is_steady
from hemflow._results.variables import VARIABLES, attributes
from hemflow._studies.engine import POINT_BYTES, Rows, Settings, run_points
from hemflow._studies.sweep import dimension_of, key_attributes, question_for, sweep_dataset

PERCENTILES = (1.0, 5.0, 25.0, 50.0, 75.0, 95.0, 99.0)
SUMMARISED = (
    "pressure_drop",
    "max_wall_temperature",
    "exit_quality",
    "mass_flow",
    "base_flux",
    *(f"margin_{name}" for name in LIMITS),
)
_DEGREE = 3
# The memory that one input of one sample takes, mostly in the fit of the sensitivities.
_INPUT_BYTES = 150


def _drawn(distributions: Any, samples: int, seed: int) -> dict[str, np.ndarray]:
    from scipy.stats import qmc

    form = '{"flow.mass_flux": scipy.stats.norm(500, 20)}, in SI'
    if not isinstance(distributions, Mapping) or not distributions:
        raise InputError(f"Expected distributions such as {form}, not {shown(distributions)}.")
    require_memory(samples, POINT_BYTES + _INPUT_BYTES * len(distributions), "samples")
    cube = qmc.Sobol(len(distributions), rng=seed).random_base2(ceil(log2(samples)))[:samples]
    columns = {}
    for (key, distribution), shares in zip(distributions.items(), cube.T, strict=True):
        if number_of(key) is None:
            raise InputError(f"{key} is not a number, so it cannot have a distribution. Sweep it.")
        quantile = getattr(distribution, "ppf", None) or getattr(distribution, "icdf", None)
        # A family such as scipy.stats.norm itself is callable, and still lacks its numbers.
        if quantile is None or callable(distribution):
            raise InputError(
                f"{key}: expected a SciPy distribution with its parameters, as in {form}."
            )
        columns[key] = np.asarray(quantile(shares), dtype=float)
        if np.isnan(columns[key]).any():
            raise InputError(
                f"The distribution of {key} gives NaN. Check that its scale is positive."
            )
    return columns


def _variance_shares(inputs: np.ndarray, result: np.ndarray) -> np.ndarray:
    """First-order Sobol indices, from a fit of the result to a sum of one cubic in each input."""
    known = np.isfinite(result)
    inputs, result = inputs[:, known], result[known]
    if result.size <= 2 * _DEGREE * len(inputs) or np.ptp(result) <= 1e-9 * np.abs(result).max():
        return np.full(len(inputs), np.nan)
    spread = inputs.std(axis=1, keepdims=True)
    scaled = (inputs - inputs.mean(axis=1, keepdims=True)) / np.where(spread > 0, spread, 1)
    terms = scaled[:, None] ** np.arange(1, _DEGREE + 1)[:, None]
    terms -= terms.mean(axis=2, keepdims=True)
    weights = np.linalg.lstsq(terms.reshape(-1, result.size).T, result - result.mean())[0]
    parts = np.einsum("id,ids->is", weights.reshape(-1, _DEGREE), terms)
    return parts.var(axis=1) / result.var()


def _add_chances(result: xr.Dataset) -> None:
    status = result.status.values
    valid = status != "invalid"
    limits = [it for it in (*LIMITS, "junction_temperature") if f"margin_{it}" in result]
    broken = {name: result[f"margin_{name}"].values < 0 for name in limits}
    for name, where in broken.items():
        applies = np.isfinite(result[f"margin_{name}"]).any()
        words = VARIABLES[f"margin_{name}"][1].replace("margin to", "chance of")
        chance = where[valid].mean() if applies else np.nan
        result[f"chance_{name}"] = (), chance, attributes("number", words)
    failing = np.any(list(broken.values()), axis=0) | ~is_steady(status)
    meaning = attributes("number", "chance of breaking any limit, or of no steady flow")
    result["chance_any"] = (), failing[valid].mean(), meaning


def uncertainty(
    case: Case,
    distributions: Mapping[str, Any],
    samples: int = 1024,
    seed: int = 0,
    *,
    study: str = "solve",
    limits: Iterable[str] | None = None,
    driver: str = "auto",
    client: Any = None,
) -> xr.Dataset:
    """How doubt in the inputs spreads to the results, and the chance of breaking each limit.

    Parameters
    ----------
    case : Case
        It gives every key that is not in doubt.
    distributions : dict
        For each dotted key, a SciPy distribution in SI. They are taken as independent.
    samples : int
        How many to draw from a scrambled Sobol sequence. A power of 2 is best.
    seed : int
        The same seed gives the same samples.
    study : {"solve", "max_heat_flux", "critical_flow"}
        What to do with each sample.
    limits : list of str, optional
        As in `max_heat_flux`, and only for that study.
    driver : {"auto", "compiled", "python"}
        As in `sweep`.
    client : distributed.Client, optional
        A Dask client to run on. By default, this machine's cores.

    Returns
    -------
    xarray.Dataset
        The scalar results along `sample`, and `<result>_percentiles` along `percentile`.
        `chance_<limit>` is the share of valid samples that break a limit. `sensitivity` is the
        share of each `result`'s variance that each `input` explains by itself.

    Examples
    --------
    >>> from scipy import stats
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/cold-plate.toml")
    >>> result = hf.uncertainty(case, {"heat.power": stats.uniform(500, 200)}, samples=16)
    >>> result.chance_any.item()
    0.0
    """
    checked(case)
    count = int(Number("number", 2, MOST_POINTS, above=False, whole=True).read(samples, "samples"))
    seed = int(Number("number", above=False, whole=True).read(seed, "seed"))
    columns = _drawn(distributions, count, seed)
    question = question_for(case, study, limits, columns)
    results = run_points(case, Rows(columns), question, Settings(driver, client))
    status = results.values["status"]
    if (status == "invalid").all():
        # Let the case say why.
        case.replace({key: column[0] for key, column in columns.items()})
    result = sweep_dataset(case, "uncertainty", results, ["sample"], columns)
    result.attrs |= {"sampled_study": STUDIES[question.study], "seed": seed}
    result.attrs["distributions"] = as_json(
        {key: _described(it) for key, it in distributions.items()}
    )
    result.coords["sample"] = "sample", np.arange(count), attributes("number", "sample")
    for key, column in columns.items():
        result.coords[dimension_of(key)] = "sample", column, key_attributes(key)

    steady, inputs, shares = is_steady(status), np.array(list(columns.values())), []
    result.coords["percentile"] = (
        "percentile",
        list(PERCENTILES),
        attributes("number", "percentile"),
    )
    summarised = [*SUMMARISED, *(["max_junction_temperature"] if case.chip else [])]
    for name in summarised:
        values = np.where(steady, result[name], np.nan)
        known = values[np.isfinite(values)]
        levels = (
            np.percentile(known, PERCENTILES) if known.size else np.full(len(PERCENTILES), np.nan)
        )
        kind, words = VARIABLES[name]
        result[f"{name}_percentiles"] = (
            "percentile",
            levels,
            attributes(kind, f"percentiles of {words}"),
        )
        shares.append(_variance_shares(inputs, values))
    result.coords["result"] = "result", summarised, attributes("number", "result")
    result.coords["input"] = "input", list(columns), attributes("number", "input")
    meaning = attributes("number", "share of the variance that one input explains")
    result["sensitivity"] = ("result", "input"), shares, meaning
    _add_chances(result)
    notes = [
        f"{n} of {count} samples are {name}, and are left out of the percentiles and sensitivities."
        for name, n in zip(*np.unique(status[~steady], return_counts=True), strict=True)
    ]
    given = {*details(case).values, *columns}
    fitted = {"channel.wall", "base.width"}
    if (
        fitted <= given
        and "channel.count" not in given
        and columns.keys() & {*fitted, "channel.width", "channel.diameter"}
    ):
        notes.append(
            "The number of channels follows each sample's sizes. For a tolerance on "
            "one plate, give "
            "channel.count and no channel.wall, which holds the pitch."
        )
    return warned(add_notes(result, notes))


def _described(distribution: Any) -> Any:
    if not hasattr(distribution, "dist"):
        return str(distribution)
    return {"name": distribution.dist.name, "args": distribution.args, **distribution.kwds}
