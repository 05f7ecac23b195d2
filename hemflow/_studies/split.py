"""How a total flow divides among groups of parallel channels that are heated unequally."""

from collections.abc import Iterator
from heapq import nsmallest
from itertools import combinations, islice, pairwise, product
from math import prod
from typing import Any

import numpy as np
import xarray as xr

from hemflow._case import Case
from hemflow._case.case import checked, details, has_two_pressures, refuse_chip
from hemflow._case.keys import Number
from hemflow._errors import InputError, shown
from hemflow._results.provenance import add_notes, warned
from hemflow._results.variables import ATTRIBUTES, attributes
from hemflow._studies.demand import STATIC_ONLY, at_flows, inlet_of
from hemflow._studies.engine import Results, Settings
from hemflow._studies.single import channel_alone, without_exit_quality
from hemflow._studies.sweep import sweep_dataset

_CURVE_POINTS = 80
_MOST_GROUPS, _MOST_COMBINATIONS, _MOST_SPLITS = 200, 20_000, 24
# The curves are compared at no more than this many drops, besides the ends of their branches.
_MOST_DROPS = 1000
# A stretch of a demand curve that only rises or only falls: drops, ascending, and their fluxes.
_Branch = tuple[np.ndarray, np.ndarray]


def _read_groups(case: Case, groups: Any) -> tuple[np.ndarray, np.ndarray]:
    """Each group's number of channels, and its wall flux."""
    form = "Give rows of a count of channels and their relative heat, as in [[10, 2], [30, 1]]."
    try:
        pairs = [(count, heat) for count, heat in islice(groups, _MOST_GROUPS + 1)]
    except (TypeError, ValueError):
        raise InputError(f"groups = {shown(groups)} is not a list of groups. {form}") from None
    if len(pairs) > _MOST_GROUPS:
        raise InputError(
            f"flow_split takes at most {_MOST_GROUPS} groups. Put channels with nearly the same "
            "heat in one group."
        )
    whole, weight = Number("number", 1, above=False, whole=True), Number("number", above=False)
    counts = np.array([whole.read(count, "a group's count") for count, _ in pairs], float)
    heats = np.array([weight.read(heat, "a group's heat") for _, heat in pairs])
    if counts.sum() != details(case).layout["count"]:
        raise InputError(
            f"The groups hold {counts.sum():g} channels and the case "
            f"{details(case).layout['count']:g}. Make them agree."
        )
    if not heats.any() or not details(case).layout["wall_flux"]:
        raise InputError(f"The case needs a heat load, and some group a share of it. {form}")
    return counts, details(case).layout["wall_flux"] * heats / np.average(heats, weights=counts)


def _branches(fluxes: np.ndarray, drops: np.ndarray) -> list[_Branch]:
    slope = np.nan_to_num(np.sign(np.diff(drops)))
    turns = [0, *(np.flatnonzero(np.diff(slope)) + 1), len(slope)]
    return [
        (drops[a : b + 1][:: int(slope[a])], fluxes[a : b + 1][:: int(slope[a])])
        for a, b in pairwise(turns)
        if slope[a]
    ]


def _alike_branches(curves: list[list[_Branch]], loads: np.ndarray) -> list[np.ndarray]:
    """Picks of a branch for each group that put all at about one exit quality, driest first.

    Curves differ in how many branches they have, so branches are matched by flux per unit of load.
    """
    heated = np.flatnonzero(loads)[np.argsort(loads[loads > 0])]
    ratios = sorted(
        np.sqrt(fluxes[0] * fluxes[-1]) / loads[group]
        for group in heated[[0, len(heated) // 2, -1]]
        for _, fluxes in curves[group]
    )
    picks = [
        np.searchsorted([fluxes.min() for _, fluxes in curve[1:]], np.multiply(ratios, load))
        for curve, load in zip(curves, loads, strict=True)
    ]
    return list(np.unique(np.transpose(picks), axis=0))


def _combinations(curves: list[list[_Branch]], loads: np.ndarray) -> Iterator[np.ndarray]:
    """Ways to pick a branch for each group. Most differ from the way before in only a few groups.

    If there are too many ways, the groups start on alike branches and step down to others one at a
    time, hottest first. The ways then grow only in proportion to the groups.
    """
    if prod(map(len, curves)) <= _MOST_COMBINATIONS:
        yield from map(np.array, product(*(range(len(curve)) for curve in curves)))
        return
    alike = _alike_branches(curves, loads)
    yield from alike
    hottest_first = np.argsort(-loads)
    for lower, higher in combinations(alike, 2):
        picks = higher.copy()
        for group in hottest_first:
            while picks[group] > lower[group]:
                picks[group] -= 1
                yield picks.copy()


def _guesses(
    curves: list[list[_Branch]], loads: np.ndarray, shares: np.ndarray, mean: float
) -> Iterator[np.ndarray]:
    """The groups' mass fluxes, in each split of the mean that the sampled curves allow."""
    if not all(curves):
        return
    branches = [branch for curve in curves for branch in curve]
    ends = np.array([drops[[0, -1]] for drops, _ in branches])
    sampled = np.unique(np.concatenate([drops for drops, _ in branches]))
    drops = np.union1d(sampled[:: len(sampled) // _MOST_DROPS + 1], ends)
    # A row for each branch: its flux at each drop, which holds from column `first` to `last`.
    table = np.array([np.interp(drops, *branch) for branch in branches])
    first, last = np.searchsorted(drops, ends).T
    sizes = np.array([len(curve) for curve in curves])
    rows = starts = np.cumsum(sizes) - sizes
    excess = shares @ table[rows] - mean
    tried = set[int]()
    for picks in _combinations(curves, loads):
        low, high = first[starts + picks].max(), last[starts + picks].min()
        if low >= high or (way := hash(picks.tobytes())) in tried:
            continue
        tried.add(way)
        # Only the groups that have changed branch are summed again.
        before, rows = rows, starts + picks
        moved = np.flatnonzero(rows != before)
        excess += shares[moved] @ (table[rows[moved]] - table[before[moved]])
        for i in low + np.flatnonzero(np.diff(excess[low : high + 1] < 0)):
            part = excess[i] / (excess[i] - excess[i + 1])
            yield (1 - part) * table[rows, i] + part * table[rows, i + 1]


def _solved(case: Case, fluxes: np.ndarray, loads: np.ndarray, settings: Settings) -> Results:
    """Results in the shape of `fluxes`, whose last axis is the groups'."""
    heat = {"heat.wall_flux": np.broadcast_to(loads, fluxes.shape).ravel()}
    flat = at_flows(case, fluxes.ravel(), settings, **heat)
    return flat._replace(
        values={name: it.reshape(fluxes.shape) for name, it in flat.values.items()}
    )


def _refined(
    case: Case, fluxes: np.ndarray, loads: np.ndarray, shares: np.ndarray, settings: Settings
) -> tuple[np.ndarray, np.ndarray]:
    """By Newton's method, whose steps keep the total flow. Gives the splits and their slopes."""
    fluxes, slopes = fluxes.copy(), np.empty_like(fluxes)
    met, unsettled = np.zeros(len(fluxes), bool), np.arange(len(fluxes))
    spreads = np.full((20, len(fluxes)), np.inf)
    for turn in range(len(spreads)):
        trial = fluxes[unsettled]
        pair = np.stack([trial, trial * (1 + 1e-4)])
        drop, ahead = _solved(case, pair, loads, settings).values["pressure_drop"]
        slopes[unsettled] = slope = (ahead - drop) / (1e-4 * trial)
        spread = np.ptp(drop, axis=1) / np.abs(drop).max(axis=1)
        met[unsettled] = spread <= 1e-6
        spreads[turn, unsettled] = spread
        # A split is given up if its spread is NaN, as when a group chokes, or has stopped falling.
        going = (spread > 1e-6) & (spreads[:, unsettled].argmin(axis=0) > turn - 4)
        unsettled, trial, drop, slope = (it[going] for it in (unsettled, trial, drop, slope))
        if not unsettled.size:
            break
        common = (drop / slope) @ shares / ((1 / slope) @ shares)
        step = (common[:, None] - drop) / slope
        largest = np.abs(step / trial).max(axis=1, keepdims=True)
        fluxes[unsettled] += step / np.maximum(largest / 0.1, 1)
    _, distinct = np.unique(np.round(np.log(fluxes[met]), 3), axis=0, return_index=True)
    return fluxes[met][distinct], slopes[met][distinct]


def _stable(slopes: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """At a fixed total flow, one channel alone may be on a falling branch if the rest are stiff."""
    falling = (slopes < 0) @ counts
    return (falling == 0) | ((falling == 1) & ((1 / slopes) @ counts < 0))


def flow_split(case: Case, groups: Any, *, driver: str = "auto") -> xr.Dataset:
    """Each way in which the flow can divide among groups of unevenly heated channels.

    Every group has the same pressure drop, and the channels of a group have the same flow.

    Parameters
    ----------
    case : Case
        It must give the total flow. Of a line, only the channel is taken.
    groups : list of pairs
        For each of up to 200 groups, its number of channels and their relative heat. The numbers
        must add up to the case's, and the heats are scaled to keep its total.
    driver : {"auto", "compiled", "python"}
        As in `sweep`.

    Returns
    -------
    xarray.Dataset
        The scalars of `solve` along `split` and `group`. The `stable` splits come first, and of
        those the most even.

    Examples
    --------
    Seven channels that take a fifth more heat than the other fourteen get less flow:

    >>> import hemflow as hf
    >>> case = hf.load_case("examples/water-rig.toml")
    >>> restricted = case.replace({"plenums.inlet_loss": 1000})
    >>> hot, cool = hf.flow_split(restricted, [[7, 1.2], [14, 1]]).mass_flux.isel(split=0)
    >>> bool(hot < cool)
    True
    """
    refuse_chip(case, "flow_split")
    if has_two_pressures(checked(case)):
        raise InputError(
            "flow_split divides a total flow. Give the case one in place of a pressure."
        )
    case, alone = channel_alone(without_exit_quality(case))
    counts, loads = _read_groups(case, groups)
    shares, mean = counts / counts.sum(), inlet_of(case)[0]
    sampled = np.geomspace(mean / 50, 1.05 * mean / shares, _CURVE_POINTS)
    drops = _solved(case, sampled, loads, Settings(driver, rounds=2)).values["pressure_drop"]
    curves = [_branches(*curve) for curve in zip(sampled.T, drops.T, strict=True)]
    guesses = nsmallest(
        _MOST_SPLITS + 1,
        _guesses(curves, loads, shares, mean),
        key=lambda fluxes: np.abs(fluxes - mean) @ shares,
    )
    notes = [STATIC_ONLY, *alone]
    if len(guesses) > _MOST_SPLITS or prod(map(len, curves)) > _MOST_COMBINATIONS:
        notes.append("There are too many possible splits to list; these are the most even found.")

    quiet = Settings(driver, progress=False)
    fluxes = slopes = np.array(guesses[:_MOST_SPLITS]).reshape(-1, len(loads))
    if guesses:
        fluxes, slopes = _refined(case, fluxes, loads, shares, quiet)
    stable = _stable(slopes, counts)
    order = np.lexsort((np.abs(fluxes - mean) @ shares, ~stable))
    if not len(fluxes):
        notes.append("No split was found: some group chokes, or overheats, at every one tried.")
    elif not stable.any():
        notes.append("No split found is stable: the channels of a group will part from each other.")
    # With no split, an even one lends its variables to an empty Dataset.
    results = _solved(
        case, fluxes[order] if len(fluxes) else np.full((1, len(counts)), mean), loads, quiet
    )
    for name in ("mass_flow", "volume_flow", "power", "pumping_power"):
        results.values[name] *= shares
    result = sweep_dataset(case, "flow_split", results, ("split", "group"), ()).isel(
        split=slice(len(fluxes))
    )
    result["stable"] = "split", stable[order], ATTRIBUTES["stable"]
    result["count"] = "group", counts.astype(int), attributes("number", "number of channels")
    for dim in ("split", "group"):
        result.coords[dim] = dim, np.arange(result.sizes[dim]), attributes("number", dim)
    return warned(add_notes(result, notes))
