"""The value of one key that gives a result its target."""

from collections.abc import Mapping
from math import inf, nan
from typing import Any

import numpy as np
import xarray as xr

from hemflow._case import Case
from hemflow._case.case import checked, details
from hemflow._case.grid import number_of
from hemflow._case.keys import Number
from hemflow._case.records import Question, Study
from hemflow._errors import InputError, nearest, shown
from hemflow._reading.units import SI_UNITS, to_si
from hemflow._results.provenance import add_notes, warned
from hemflow._results.statuses import is_steady
from hemflow._results.variables import VARIABLES, scalar_names
from hemflow._studies.engine import Rows, Settings, run_points
from hemflow._studies.scan import Scan
from hemflow._studies.single import profile_for
from hemflow._studies.sweep import dimension_of, key_attributes

_NO_TARGETS = ("status", "limit", "stable", "flow_count")
# Where to start, in SI, for a key of which the case has no value.
_TYPICAL = {
    "length": 1e-2,
    "mass_flow": 1e-3,
    "volume_flow": 1e-6,
    "mass_flux": 500.0,
    "power": 100.0,
    "power_per_length": 100.0,
    "heat_flux": 1e5,
    "pressure_difference": 1e4,
    "conductivity": 10.0,
    "viscosity": 1e-4,
    "surface_tension": 1e-2,
}
# Multiples of that start: those tried first, and those tried if they bracket nothing.
_NEAR = 2.0 ** np.array([-6, -4, -3, -2, -1, 0, 1, 2, 3, 4, 6])
_FAR = 2.0 ** np.array([-20, -16, -12, -10, -8, -5, 5, 8, 10, 12, 16, 20])
_POINTS = 13
_TOLERANCE = 1e-5
# These reach their limit as the square root of the distance to choking, so no march comes as near.
_AT_CHOKING, _CHOKING_TOLERANCE = (("exit_mach", 1.0), ("margin_choking", 0.0)), 1e-3
# A plate's results are settled only to about this share, or its temperatures to a tenth of it.
_PLATE_TOLERANCE = 2e-4
_RESTRICTOR = 100.0  # a typical inlet loss of a plate
_MOST_LISTED = 6


def _results_at(case: Case, key: str, values: np.ndarray, name: str, driver: str) -> np.ndarray:
    """One result at each value of a key, and NaN where there is no steady flow."""
    settings, names = Settings(driver, progress=False), [name, "status", "stable"]
    found = run_points(case, Rows({key: values}), Question(), settings, names).values
    holds = is_steady(found["status"]) & (found["stable"] if case.chip else True)
    return np.where(holds, found[name], nan)


def _plate_misses(misses: np.ndarray, name: str, scale: float) -> np.ndarray:
    """With 0 for those within a plate's tolerance. A margin must be met on its safe side."""
    tolerance = _PLATE_TOLERANCE * scale * (0.1 if "temperature" in name else 1.0)
    centred = misses - tolerance * name.startswith("margin_")
    return np.where(np.abs(centred) <= tolerance, 0.0, centred)


def _read_target(case: Case, target: Any) -> tuple[str, float]:
    if not isinstance(target, Mapping) or len(target) != 1:
        raise InputError(
            f"target = {shown(target)}: expected one result and its value, such as "
            '{"mass_flow": "5 kg/h"}.'
        )
    ((name, value),) = target.items()
    targets = [
        it for it in scalar_names(Study.SOLVE, False, bool(case.chip)) if it not in _NO_TARGETS
    ]
    if name not in targets:
        along = [it for it in targets if it.endswith(f"_{name}")]
        advice = f"Did you mean {' or '.join(along)}?" if along else nearest(name, targets)
        raise InputError(f"The target {shown(name)} is not a scalar result. {advice}")
    return name, to_si(value, VARIABLES[name][0], name)


def _read_between(key: str, number: Number, between: Any) -> tuple[float, float]:
    form = f"between = {shown(between)}: expected two different values of {key}."
    if isinstance(between, str | Mapping) or not hasattr(between, "__len__") or len(between) != 2:
        raise InputError(form)
    ends = sorted(to_si(end, number.kind, f"between, for {key}") for end in between)
    if ends[0] == ends[1]:
        raise InputError(form)
    for end in ends:
        if end != number.low:  # a search may start from 0, though 0 itself is not allowed
            number.read(end, f"between, for {key}")
    return ends[0], ends[1]


def _spread(low: float, high: float, count: int) -> np.ndarray:
    return (np.geomspace if 0 < 10 * low < high else np.linspace)(low, high, count)


def _trials(
    case: Case, key: str, number: Number, start: float, between: Any
) -> tuple[np.ndarray, np.ndarray]:
    """The values to try first, and those to add if the first bracket no answer."""
    fluid, span = details(case).fluid, None
    if between is not None:
        span = _read_between(key, number, between)
    elif number.kind == "pressure":
        span = fluid.pressure_range
    elif key.endswith("saturation_temperature"):
        span = fluid._bubble_range
    elif number.kind == "temperature":
        span = fluid._temperature_range
    elif number.high < inf and not number.above:
        span = number.low, number.high
    if span is None:
        signs = [1, -1] if number.low < 0 else [1]
        least = [number.low] if number.allows(number.low) else []
        far = np.outer(signs, abs(start) * np.r_[_NEAR, _FAR]).ravel()
        return np.r_[start * _NEAR, least], far
    low, high = span
    own = [start] if low < start < high else []
    return np.r_[_spread(low, high, _POINTS), own], _spread(low, high, 3 * _POINTS - 2)


def _amount(value: float, kind: str) -> str:
    return f"{value:.6g}" + ("" if kind == "number" else f" {SI_UNITS[kind]}")


def _why_none(scan: Scan, result: xr.Dataset, name: str) -> list[str]:
    """What can be said of a target that no value meets."""
    known = [value for value in scan.samples.values() if np.isfinite(value)]
    if not known:
        return [f"No value tried gives a steady flow that has a {name}."]
    if min(known) < 0 < max(known):
        return [f"{name} passes its target by a jump, or where there is no steady flow."]
    if len(known) > 1 and np.ptp(known) <= 1e-7 * abs(result[name].item()):
        return [f"{name} does not depend on that key here; the case may impose it."]
    if name.startswith("margin_") and min(known) > 0:
        return [f"{name} is above its target, on the safe side, at every value tried."]
    if name in ("outlet_pressure", "pressure_drop") and result["exit_mach"].item() > 0.9:
        return [
            "The flow chokes there, and a choked exit discharges to any lower pressure. To allow "
            "for that, give the case both pressures and aim at the flow."
        ]
    return []


def find(
    case: Case, key: str, target: Mapping[str, Any], between: Any = None, *, driver: str = "auto"
) -> xr.Dataset:
    """The profile at the value of one numeric key that gives a scalar result its target.

    Parameters
    ----------
    case : Case
        Its own value of the key, if it has one, is where the search starts.
    key : str
        A dotted key that takes a number. It displaces its alternatives, as in `Case.replace`.
    target : dict
        One scalar result of `solve` and its value, such as {"mass_flow": "5 kg/h"}.
    between : pair of quantities, optional
        The values to search between. By default the search finds its own bracket.
    driver : {"auto", "compiled", "python"}
        As in `sweep`.

    Returns
    -------
    xarray.Dataset
        As from `solve`, with the value as a scalar named like the key, with "_" for ".". Of several
        answers it is the nearest to the case's own, and the notes list them all. For a key that
        takes whole numbers it is the one that comes nearest. With no answer the value is NaN, the
        status is "no_solution", and the notes and the profile are of the nearest approach.

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/cold-plate.toml")
    >>> found = hf.find(case, "heat.power", {"exit_quality": 0.3})
    >>> round(found.exit_quality.item(), 4)
    0.3
    """
    number, own = number_of(key), details(checked(case)).values.get(key)
    if number is None:
        raise InputError(f"{key} does not take a number. To try its choices, use sweep.")
    name, goal = _read_target(case, target)
    kind = VARIABLES[name][0]
    start = own if isinstance(own, int | float) and own else _TYPICAL.get(number.kind, 1.0)
    if case.chip and key == "plenums.inlet_loss" and not own:
        start = _RESTRICTOR
    first, further = _trials(case, key, number, start, between)

    def excess(values: np.ndarray) -> np.ndarray:
        misses = _results_at(case, key, values, name, driver) - goal
        return _plate_misses(misses, name, scale) if case.chip else misses

    scale = max(abs(goal), 1.0) if kind == "number" else abs(goal) or _TYPICAL.get(kind, 1.0)
    tolerance = _CHOKING_TOLERANCE if (name, goal) in _AT_CHOKING else _TOLERANCE * scale
    if case.chip:  # whose results make small jumps, where the grid's drops start to be corrected
        tolerance = 10 * _PLATE_TOLERANCE * (scale if kind != "temperature" else 0.1 * scale)
    scan = Scan(excess, tolerance, number.whole)
    scan.sample(first)
    if not scan.crossings():
        scan.sample(further)
    answers = scan.zeros()

    best = min(answers, key=lambda value: abs(value - start), default=scan.nearest())
    result = profile_for(case if best is None else case.replace({key: best}), Question())
    aim, notes = f"{name} = {_amount(goal, kind)}", []
    if not answers:
        tried = [value for value in scan.samples if number.allows(value)]
        low, high = (_amount(end(tried), number.kind) for end in (min, max))
        notes = [f"No {key} from {low} to {high} gives {aim}.", *_why_none(scan, result, name)]
        result["status"] = (), "no_solution", result["status"].attrs
    if best is not None and (not answers or abs(scan.samples[best]) > _TOLERANCE * scale):
        notes.append(
            f"The nearest is {name} = {_amount(result[name].item(), kind)}, at {key} = "
            f"{_amount(best, number.kind)}; the profile is of that."
        )
    if len(answers) > 1:
        listed = ", ".join(_amount(value, number.kind) for value in answers[:_MOST_LISTED])
        notes.append(
            f"Several values of {key} give {aim}: {listed}"
            f"{' and more' * (len(answers) > _MOST_LISTED)}. The profile is of the one nearest to "
            f"{_amount(start, number.kind)}; between chooses another."
        )
    result[dimension_of(key)] = (), best if answers else nan, key_attributes(key)
    result.attrs |= {"study": "find", "key": key, "target": name}
    return warned(add_notes(result, notes))
