"""How far a case's results move with the choice of correlation."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from hemflow._case import Case
from hemflow._case.case import checked, details, has_two_pressures
from hemflow._case.records import LIMITS, Question, Study
from hemflow._errors import InputError
from hemflow._results.provenance import closures_by_model, warned
from hemflow._results.statuses import is_steady
from hemflow._results.variables import attributes
from hemflow._studies.at_points import FOR_WATER, members_for
from hemflow._studies.drivers import marches_for
from hemflow._studies.engine import Rows, Settings, run_points
from hemflow._studies.sweep import sweep_dataset

# Ways of joining published correlations that are hemflow's own.
_UNPUBLISHED = ("cooper-kim-mudawar", "standard", "hall-or-katto")
_SEEN = (
    "status",
    "saw_mixture",
    "saw_subcooled",
    "saw_condensing",
    "high_boiling_number",
    "chf_subcooled",
)
# More marches than this, as between two pressures, take longer in Python than compiling does.
_MOST_IN_PYTHON = 1000
_RANGED = ("pressure_drop", "max_wall_temperature", *(f"margin_{name}" for name in LIMITS))
_OF_A_CHIP = ("max_junction_temperature", "margin_junction_temperature")


class _Variant(NamedTuple):
    name: str
    family: str
    correlation: str
    case: Case


def _families_used(seen: Mapping[str, Any]) -> list[str]:
    # A flow that was not found may yet be found with another friction or void.
    mixed = seen["saw_mixture"] == 1 or not is_steady(seen["status"])
    subcooled = seen["saw_subcooled"] == 1
    used = {
        "friction": mixed,
        "void": mixed,
        "boiling": seen["high_boiling_number"] > 0 or subcooled,
        "subcooled": subcooled,
        "chf": seen["chf_subcooled"] >= 0,
        "condensation": seen["saw_condensing"] == 1,
    }
    return [family for family, is_used in used.items() if is_used]


def _swapped(case: Case, family: str, name: str, seen: Mapping[str, Any]) -> Case:
    """The case with one closure changed. Raises, with the reason, if that one does not suit it."""
    if name in FOR_WATER and details(case).fluid.name != "Water":
        raise InputError("For water alone.")
    if name == "hall-mudawar-2000" and not seen["chf_subcooled"] > 0:
        raise InputError("For an exit that is subcooled, or barely saturated, at CHF.")
    if family == "void" and details(case).closures["flashing"].name == "delayed":
        raise InputError("Delayed flashing is known only for flow with no slip.")
    changes = {f"model.{family}": name}
    if family == "boiling":  # naming a boiling closure would otherwise change the dry wall too
        dry_wall = details(case).closures.get("dry_wall")
        changes["model.dry_wall"] = dry_wall.name if dry_wall else "none"
    return case.replace(changes)


def _variants(case: Case, seen: Mapping[str, Any]) -> tuple[list[_Variant], list[str]]:
    """The case itself and each variant that suits it; and notes on those that do not."""
    variants, unsuited = [_Variant("own", "", "", case)], dict[str, list[str]]()
    for family in _families_used(seen):
        own = details(case).closures.get(family)
        for member in members_for(family, case.channel.shape == "pin-fin"):
            if member is own or member.name in _UNPUBLISHED:
                continue
            name = f"{family}={member.name}"
            try:
                swapped = _swapped(case, family, member.name, seen)
                variants.append(_Variant(name, family, member.name, swapped))
            except InputError as error:
                unsuited.setdefault(str(error), []).append(name)
    notes = [f"Left out: {', '.join(names)}. {reason}" for reason, names in unsuited.items()]
    if len(variants) == 1:
        notes.append("No other two-phase correlation bears on this flow.")
    return variants, notes


def _ranges(result: xr.Dataset, names: tuple[str, ...]) -> Iterator[tuple[str, Any]]:
    """Over the variants with a steady flow. In a tie, the first of them gives the end."""
    for name in names:
        values = np.where(result.steady.values, result[name].values, np.nan)
        ends, givers = np.full(2, np.nan), np.array(["", ""])
        if not np.isnan(values).all():
            places = [np.nanargmin(values), np.nanargmax(values)]
            ends, givers = values[places], result.variant.values[places]
        yield f"range_{name}", ("end", ends, result[name].attrs)
        yield f"variant_of_{name}", ("end", givers, attributes("number", "variant at that end"))


def spread(case: Case, *, driver: str = "auto") -> xr.Dataset:
    """A case's results with each published correlation that suits it, swapped in one at a time.

    Parameters
    ----------
    case
        As for `solve`. Only the families of correlations that its flow uses are varied.
    driver
        "compiled", "python", or "auto" for whichever will finish first.

    Returns
    -------
    xarray.Dataset
        The scalars of `solve` along `variant`, of which the first is "own", with `steady` and
        `breaks_limit`. For the pressure drop, the peak wall temperature and each margin,
        `range_<name>` and `variant_of_<name>` are along `end`, which is "low" and "high".

    Examples
    --------
    >>> import hemflow as hf
    >>> tube = {"shape": "circular", "diameter": "2 mm", "length": "0.1 m"}
    >>> flow = {"mass_flux": 300, "inlet_pressure": "7 bar", "inlet_quality": 0.3}
    >>> found = hf.spread(hf.Case(fluid="R134a", model="separated", channel=tube, flow=flow))
    >>> low, high = found.range_pressure_drop.values
    >>> bool(low < found.pressure_drop.sel(variant="own") < high)
    True
    """
    settings = Settings(driver)
    first = run_points(checked(case), Rows({}, 1), Question(), settings, _SEEN)
    variants, notes = _variants(case, {name: it[0] for name, it in first.values.items()})
    names, families, correlations, cases = zip(*variants, strict=True)
    if driver == "auto" and len(cases) * marches_for(case, Study.SOLVE) > _MOST_IN_PYTHON:
        settings = Settings("compiled")
    results = run_points(case, Rows({"model": [it.model for it in cases]}), Question(), settings)
    results.notes.extend(notes)
    result = sweep_dataset(case, "solve", results, ["variant"], []).assign_coords(
        variant=list(names),
        family=("variant", list(families)),
        correlation=("variant", list(correlations)),
        end=["low", "high"],
    )
    for name in ("variant", "family", "correlation", "end"):
        result[name].attrs |= attributes("number", name)
    steady = is_steady(result.status.values)
    for name, flags, words in (
        ("steady", steady, "whether there is a steady flow"),
        ("breaks_limit", steady & (result.limit.values != "none"), "whether a limit is broken"),
    ):
        result[name] = "variant", flags, attributes("number", words)
    ranged = ("mass_flux", *_RANGED) if has_two_pressures(case) else _RANGED
    ranged += _OF_A_CHIP if case.chip else ()
    result = result.assign(dict(_ranges(result, ranged)))
    result.attrs |= {"study": "spread", "closures": closures_by_model(names, cases)}
    return warned(result)
