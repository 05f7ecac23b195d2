"""A study at every point of a grid."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import xarray as xr

from hemflow._case import Case
from hemflow._case.case import checked, details
from hemflow._case.grid import Axis, number_of, read_grid
from hemflow._case.hints import doubtful_sizes
from hemflow._case.records import STUDIES, Question, Study
from hemflow._case.sections import choose
from hemflow._case.structure import EXIT_QUALITY, LOADS
from hemflow._errors import InputError
from hemflow._results.notes import perfect_fins, pin_notes
from hemflow._results.plate import UNCHECKED
from hemflow._results.provenance import provenance, warned
from hemflow._results.statuses import is_steady
from hemflow._results.variables import ATTRIBUTES, attributes
from hemflow._studies.choices import labels, with_own_options
from hemflow._studies.engine import Grid, Results, Settings, run_points
from hemflow._studies.solve import limit_mask


def dimension_of(key: str) -> str:
    return key.replace(".", "_")


def key_attributes(key: str) -> dict[str, str]:
    number = number_of(key)
    words = (
        key.removeprefix("chip.dies.")
        .removeprefix("flow.")
        .removeprefix("heat.")
        .removeprefix("model.")
    )
    return attributes(
        number.kind if number else "number", words.replace(".", " ").replace("_", " ")
    )


def coordinate(key: str, axis: Axis) -> xr.Variable:
    values = axis if isinstance(axis, np.ndarray) else np.array(labels(key, axis))
    return xr.Variable(dimension_of(key), values, key_attributes(key))


def question_for(
    case: Case, study: str, limits: Iterable[str] | None, keys: Iterable[str]
) -> Question:
    """Refuses whatever the study would ignore."""
    code = Study(STUDIES.index(choose("study", study, STUDIES)))
    if code != Study.MAX_HEAT_FLUX and limits is not None:
        raise InputError(
            f"limits ends a search for the highest load, so {study} would ignore it. Drop it."
        )
    sets_load_aside = code == Study.MAX_HEAT_FLUX and EXIT_QUALITY not in {
        *details(case).values,
        *keys,
    }
    for key in set(keys) & set(LOADS) if sets_load_aside else ():
        raise InputError(
            f"max_heat_flux finds the load itself, so it would ignore {key}. Drop that key."
        )
    return Question(code, limit_mask(case, limits, keys))


def sweep_dataset(
    case: Case, study: str, results: Results, dims: Iterable[str], varied: Iterable[str]
) -> xr.Dataset:
    """The engine's results as a Dataset, with no coordinates yet."""
    notes, dims = list(results.notes), tuple(dims)
    if not {*details(case).values, *varied} & {"base.material", "base.conductivity"}:
        notes.append(perfect_fins(case))
    if case.channel.rows and "channel.pins_per_row" not in {*details(case).values, *varied}:
        follows = {"channel.width", "channel.transverse_pitch"} & {*varied}
        moved = (
            "The pins in a row follow the width, in whole pins. Set channel.pins_per_row to fix "
            "them."
        )
        notes += [moved] if follows else pin_notes(case)
    if (several := int((results.values.get("flow_count", np.zeros(1)) > 1).sum())) > 0:
        others = "each shows its hottest split" if case.chip else "operating_points gives them"
        notes.append(f"{several:,} points have other steady flows too; {others}.")
    if case.chip:
        if unstable := int((is_steady(results.values["status"]) & ~results.values["stable"]).sum()):
            notes.append(f"At {unstable:,} points the split of the flow is not stable.")
        notes.append(UNCHECKED)
    if vapor := int((results.values["inlet_quality"] > 1).sum()):
        notes.append(f"At {vapor:,} points the inlet is above saturation, and so is vapor.")
    if study != "solve" and study in STUDIES and EXIT_QUALITY in {*details(case).values, *varied}:
        notes.append(
            f"Each point holds the flow or inlet that gives {EXIT_QUALITY} at its own load."
        )
    fixed = {key: value for key, value in details(case).values.items() if key not in varied}
    warnings = [*doubtful_sizes(fixed), *results.warnings]
    variables = {name: (dims, values, ATTRIBUTES[name]) for name, values in results.values.items()}
    return xr.Dataset(variables, attrs=provenance(case, study, notes, warnings))


def on_grid(
    case: Case, axes: Mapping[str, Axis], question: Question, settings: Settings
) -> xr.Dataset:
    """A sweep, with no warning issued."""
    applied, notes = dict(axes), list[str]()
    for key in axes.keys() & {"model", "fluid"}:
        applied[key], said = with_own_options(case, key, axes[key])
        notes += said
    results = run_points(case, Grid(applied), question, settings)
    results.notes.extend(notes)
    result = sweep_dataset(case, STUDIES[question.study], results, map(dimension_of, axes), axes)
    return result.assign_coords({dimension_of(key): coordinate(key, axes[key]) for key in axes})


def grid_of(case: Case, grid: Mapping[str, Any] | None) -> dict[str, Axis]:
    return read_grid(details(checked(case)).sweep or {} if grid is None else grid)


def sweep(
    case: Case,
    grid: Mapping[str, Any] | None = None,
    study: str = "solve",
    *,
    limits: Iterable[str] | None = None,
    driver: str = "auto",
    client: Any = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: bool = True,
) -> xr.Dataset:
    """Run a study at every combination of some keys' values.

    Parameters
    ----------
    case : Case
        It gives every key that is not varied.
    grid : dict, optional
        For each dotted key, or for "fluid" or "model", a list of values or a range such as
        {"start": 100, "stop": 900, "count": 9}. A range may add "spacing": "log". By default the
        case's own `sweep` section.
    study : {"solve", "max_heat_flux", "critical_flow"}
        What to do at each point.
    limits : list of str, optional
        As in `max_heat_flux`, and only for that study.
    driver : {"auto", "compiled", "python"}
        Whether to run the compiled solver, which is far faster but must be compiled once. "auto"
        takes whichever will finish first.
    client : distributed.Client, optional
        A Dask client to run on. By default, this machine's cores.
    checkpoint : path, optional
        A folder that keeps finished chunks, from which the same call resumes.
    progress : bool
        Whether a long sweep shows its progress.

    Returns
    -------
    xarray.Dataset
        Every scalar result of the study. The dimensions are the keys, with "_" for ".". A point
        that is not a valid case has the status "invalid", and does not stop the rest.

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/cold-plate.toml")
    >>> result = hf.sweep(case, {"heat.power": ["500 W", "1 kW", "2 kW"]})
    >>> result.limit.sel(heat_power=500).item(), result.pressure_drop.dims
    ('none', ('heat_power',))
    """
    axes = grid_of(checked(case), grid)
    question = question_for(case, study, limits, axes)
    return warned(on_grid(case, axes, question, Settings(driver, client, checkpoint, progress)))
