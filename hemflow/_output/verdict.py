"""The verdict on a result: whether it is safe, what is nearest to failing, and how surely."""

from collections.abc import Iterator
from math import inf
from typing import Literal, NamedTuple

import numpy as np
import xarray as xr

from hemflow._output.cautions import ranked_cautions
from hemflow._output.display import case_of, has, is_plate, parts_of, place, text, words
from hemflow._output.margins import (
    FACTORED,
    headroom,
    margin_figure,
    margin_names,
    ranked_limits,
    read_margin,
    safety_factor,
    temperature_bound,
)
from hemflow._results import statuses

# Two-phase correlations are customarily judged by how many points they put within this share.
SCATTER = 0.3
# With less of the way to a limit left than this, a design is only just safe.
_NARROW = 0.05
_WHY_UNSTEADY = {
    "out_of_range": "the fluid leaves the range of its properties",
    "no_solution": "none meets these conditions",
    "unsettled": "the flow finds no steady split among the channels",
    "invalid": "this is not a valid case",
}


class Verdict(NamedTuple):
    kind: Literal["safe", "choked", "unsafe"]
    headline: str  # short enough for the title of a plot
    reasons: list[str]


def is_steady(result: xr.Dataset) -> bool:
    return statuses.is_steady(result.status.item())


def _choking_part(result: xr.Dataset) -> str:
    parts, z = parts_of(result), float(result.z_choke)
    return next((name for name, (_, end) in parts.items() if z <= end + 1e-4 * abs(z)), "channel")


def _choke_may_be_meant(result: xr.Dataset) -> np.ndarray:
    """Whether a steady flow chokes anywhere but in a channel that has a load to cool."""
    case, z = case_of(result), result.z_choke.values
    channel = case["channel"]
    end = sum(channel.get(f"{it}length", 0) for it in ("inlet_", "", "outlet_"))
    end += channel["contour"][-1][0] if "contour" in channel else 0
    in_a_part = ("upstream" in case) & (z <= 0) | ("downstream" in case) & (z > 1.0001 * end)
    loaded = (result.wall_flux.values > 0) & ("ambient_temperature" not in case.get("heat", {}))
    return (result.status.values == "choked_exit") & (in_a_part | ~loaded)


def _is_metered(result: xr.Dataset) -> bool:
    """Whether one result's choke is no fault: it may be meant, or it was sought."""
    sought = "flow_margin" in result and is_steady(result)
    return sought or bool(_choke_may_be_meant(result))


def broken_limits(result: xr.Dataset) -> list[str]:
    """The result's own `limit` first. A choke that is no fault is not among them."""
    named = None if "safe" in result else result.limit.item()
    broken = [it for it in ranked_limits(result) if headroom(result, it) < 0 or it == named]
    if _is_metered(result):
        broken = [it for it in broken if it != "choking"]
    return sorted(broken, key=lambda it: it != named)


def _listed(limits: list[str]) -> str:
    *others, last = map(words, limits)
    return f"limits of {', '.join(others)} and {last}" if others else f"limit of {last}"


def _standing(result: xr.Dataset, limit: str) -> str:
    """How far a result is from one limit."""
    value, unit = read_margin(result, limit)
    amount = f"{margin_figure(abs(float(value)), unit)} {unit}"
    said = f"{words(limit)}, " + (f"passed by {amount}" if value < 0 else f"with {amount} to spare")
    if unit == "K":
        said += f" (the bound is {temperature_bound(result, limit) - 273.15:.4g} °C)"
    if limit in FACTORED and safety_factor(result) > 1:
        said += f" at {safety_factor(result):g} times the load"
    return said


def _choke(result: xr.Dataset) -> str:
    part = f" in the {_choking_part(result)}" if "parts" in result.attrs else ""
    said = (
        f"The flow chokes{part} at z = {place(result, 'z_choke')}, so a lower outlet pressure "
        "would pass no more."
    )
    if _is_metered(result):
        said += (
            " A capillary, nozzle or restrictor is meant to work so. It is a fault only if this "
            "one is not meant to set the flow."
        )
    return said


def _is_dry(result: xr.Dataset) -> bool:
    return has(result, "z_dryout") or ("dry" in result and bool(result.dry.values.any()))


def _findings(result: xr.Dataset, broken: list[str]) -> Iterator[str]:
    if result.status.item() == "choked_exit":
        yield _choke(result)
    elif "choking" in broken:
        yield "The flow is steady, but above the critical flux of a mixture that cannot flash."
    if has(result, "z_dryout"):
        yield f"The wall is dry from z = {place(result, 'z_dryout')}."
    elif "dryout" in broken and safety_factor(result) > 1 and not _is_dry(result):
        yield "At the load itself the wall stays wet: it is the safety factor that is not met."
    if "shear_ratio" in result and result.shear_ratio.item() > 1:
        yield f"Expect erosion: the exit shear is {result.shear_ratio.item():.2g} times its limit."


def _doubts(result: xr.Dataset, limit: str | None, *, at_limit: bool = False) -> Iterator[str]:
    """What could overturn a verdict that rests on this limit."""
    cautions = ranked_cautions(result)
    if any(it.weight == inf for it in cautions):
        yield "the first warning below puts the whole result in doubt"
    if limit and not at_limit and abs(headroom(result, limit)) < SCATTER:
        yield f"the limit is within the ±{100 * SCATTER:.0f} % by which correlations often miss"
    if limit and any(it.limit == limit for it in cautions):
        yield f"the correlation for {words(limit)} is used outside its fitted range"
    elif any(it.limit is None and it.weight < inf for it in cautions):
        yield "some correlations are used outside their fitted ranges"
    if "burnout is not checked" in result.attrs["notes"]:
        yield "this model does not check burnout"
    if "flow_count" in result and result.flow_count.item() > 1:
        yield "other steady flows are possible"
    if is_plate(result):
        yield "no measurement checks the model of a plate yet"


def _sureness(result: xr.Dataset, limit: str | None) -> str:
    if doubts := list(_doubts(result, limit)):
        return f"How sure: treat it with care, since {'; and '.join(doubts)}."
    if limit is None:
        return "How sure: as sure as its friction correlations, which are in their fitted ranges."
    return (
        "How sure: fairly. The limit is further off than correlations usually miss by, and those "
        "that decide it are within their fitted ranges."
    )


def sureness_of_load(result: xr.Dataset) -> str:
    """How sure the highest safe load is, which lies at a limit by its nature."""
    limit = result.limit.item()
    doubts = _doubts(result, limit if limit in ranked_limits(result) else None, at_limit=True)
    said = "; and ".join([f"correlations often miss by {100 * SCATTER:.0f} %", *doubts])
    return f"How sure: keep a margin below it, since {said}."


def _unsteady(result: xr.Dataset) -> Verdict:
    status = result.status.item()
    if status == "choked":
        where = f"Choked at z = {place(result, 'z_choke')}" if has(result, "z_choke") else "Choked"
        advice = "Lower the flow, or raise the inlet pressure."
        advice = "The notes say more." if is_plate(result) else advice
        return Verdict("unsafe", f"{where}: this flow cannot pass", [advice])
    passed = [it for it in broken_limits(result) if it != "choking"]
    reasons = [f"On the way it passes the {_listed(passed)}."] if passed else []
    return Verdict(
        "unsafe", f"No steady flow: {_WHY_UNSTEADY[status]}", [*reasons, "The notes say why."]
    )


def verdict(result: xr.Dataset) -> Verdict:
    """Of a result with one status."""
    if not is_steady(result):
        return _unsteady(result)
    broken, metered = broken_limits(result), _is_metered(result)
    others = [it for it in ranked_limits(result) if not (metered and it == "choking")]
    deciding = next(iter(broken or others), None)
    reasons = list(_findings(result, broken))
    if broken:
        reasons.insert(0, f"Failing: {'; '.join(_standing(result, it) for it in broken)}.")
    elif deciding:
        reasons.insert(int(metered), f"Nearest to failing: {_standing(result, deciding)}.")
    bounded = any(it.endswith("temperature") for it in others)
    if not broken and not bounded and result.wall_flux.item() > 0:
        name = "junction" if "max_junction_temperature" in result else "wall"
        peak = text(result[f"max_{name}_temperature"])
        reasons.append(f"The {name} reaches {peak}, and the case sets it no bound.")
    reasons.append(_sureness(result, deciding))
    if broken:
        return Verdict("unsafe", f"Not safe: past the {_listed(broken)}", reasons)
    if _is_dry(result):
        return Verdict("unsafe", "Not safe: the wall dries out", reasons)
    if "stable" in result and not result.stable.item():
        what = "the split of the flow" if is_plate(result) else "the flow"
        return Verdict("unsafe", f"Not safe: {what} is unstable", reasons)
    if metered:
        headline = f"Choked and steady at {text(result.mass_flow)}, as a restrictor is meant to be"
        return Verdict("choked", headline, reasons)
    narrowly = ", but only just" if deciding and headroom(result, deciding) < _NARROW else ""
    return Verdict("safe", f"Safe{narrowly}: within every limit checked", reasons)


def headline(result: xr.Dataset) -> str:
    """The answer of any study that gives one profile or plate, in a line."""
    limit = words(result.limit.item())
    if "safe" in result and not result.safe:
        return f"No heat load is safe: the limit of {limit} is met with no heat"
    if "safe" in result:
        load = f"{text(result.base_flux)} on the base, {text(result.power)}"
        return f"Highest safe load: {load}. Limit: {limit}"
    if "flow_margin" in result and result.status.item() != "choked_exit":
        return "No critical flow was found within the range of the fluid's properties"
    if "flow_margin" in result:
        flows = ", ".join(text(result[it]) for it in ("mass_flux", "mass_flow", "volume_flow"))
        return f"Critical flow from {text(result.inlet_pressure)}: {flows}"
    return verdict(result).headline


def outcomes(result: xr.Dataset) -> np.ndarray:
    """Each point's verdict in a word or two, for a cell of a table or an entry of a legend."""
    status, limit = result.status.values, result.limit.values.astype(str)
    metered = _choke_may_be_meant(result)
    limit = np.where(metered & (limit == "choking"), "none", limit)
    # A choke's margin may be the lowest, and so hide another limit that is broken.
    for name in (it for it in margin_names(result) if it != "margin_choking"):
        hidden = metered & (limit == "none") & (result[name].values < 0)
        limit = np.where(hidden, name.removeprefix("margin_"), limit)
    said = np.where(metered, "choked and steady", "safe")
    if "stable" in result:
        stable = result.stable.variable.set_dims(dict(result.status.sizes)).values
        said = np.where(stable, said, "unstable")
    said = np.where(limit == "none", said, np.char.add("past ", limit))
    names, places = np.unique(
        np.where(statuses.is_steady(status), said, status), return_inverse=True
    )
    return np.array(list(map(words, names)), object)[places].reshape(status.shape)


def counted(names: np.ndarray) -> str:
    found = zip(*np.unique(names, return_counts=True), strict=True)
    return ", ".join(f"{count:,} {words(name)}" for name, count in found)


def tally(result: xr.Dataset) -> str:
    """How many of a sweep's points are safe, past each limit, or have no steady flow."""
    status, study = result.status.values, result.attrs.get("study")
    if "flow_margin" in result:
        said = np.where(status == "choked_exit", "with a critical flow", "with none")
    elif "safe" in result or study == "thickest_wall":
        found = result.safe.values if "safe" in result else np.isfinite(result.wall.values)
        said = np.char.add("limited by ", result.limit.values.astype(str))
        said = np.where(found, said, np.where(status == "invalid", status, "never safe"))
    else:
        said = outcomes(result).astype(str)
    return f"{status.size:,} {'samples' if 'sample' in result.dims else 'points'}: {counted(said)}"
