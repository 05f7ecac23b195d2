"""Design maps, by the method of Qu and Mudawar (2005), and the thickest wall of Kim and Mudawar."""

from collections.abc import Iterable, Mapping
from math import nan, prod
from typing import Any

import numpy as np
import xarray as xr

from hemflow._case import Case
from hemflow._case.case import checked, details, refuse_chip
from hemflow._case.grid import Axis
from hemflow._case.keys import Number
from hemflow._case.records import Question
from hemflow._case.sections import choose
from hemflow._errors import InputError
from hemflow._memory import require_memory
from hemflow._results.provenance import add_notes, warned
from hemflow._results.ranges import gains_pressure
from hemflow._results.statuses import is_steady
from hemflow._results.variables import attributes
from hemflow._studies.choices import with_own_options
from hemflow._studies.demand import at_flows, flow_span, held_pressure
from hemflow._studies.engine import POINT_BYTES, Results, Rows, Settings, run_points
from hemflow._studies.solve import heeded_names, limit_mask
from hemflow._studies.sweep import coordinate, dimension_of, grid_of, on_grid, sweep_dataset

AIMS = {"wall_temperature": "max_wall_temperature", "pumping_power": "pumping_power"}
_CHIP_AIMS = {"junction_temperature": "max_junction_temperature"}
# Judging a design takes about as much memory again as its results.
_DESIGN_BYTES = 2 * POINT_BYTES


def _leaves_its_split(values: Any) -> Any:
    is_plate = "max_junction_temperature" in values
    return is_plate and is_steady(np.asarray(values["status"])) & ~np.asarray(values["stable"])


def reasons(values: Any, heeded: int, must_boil: bool = True) -> np.ndarray:
    """Why each point is not feasible, or "none". Of several limits, the one with least margin."""
    status = np.asarray(values["status"])
    names = np.array(heeded_names(heeded))
    margins = np.nan_to_num([np.asarray(values[f"margin_{name}"]) for name in names], nan=1.0)
    boils = (np.asarray(values["exit_quality"]) >= 0) | (not must_boil)
    # A drop too low for any flow but a trickle that overheats is not a matter of dryout.
    no_flow = (status == "out_of_range") & np.isnan(np.asarray(values["mass_flux"]))
    # A plate cannot stay at an unstable split, whatever its margins there.
    status = np.where(_leaves_its_split(values), "unsettled", status)
    broken = margins.min(axis=0) < 0
    return np.select(
        [status == "choked", no_flow, broken, ~is_steady(status), ~boils],
        ["choking", "no_solution", names[margins.argmin(axis=0)], status, "no_boiling"],
        "none",
    )


def _front(feasible: np.ndarray, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """The feasible points that no other feasible point betters in both aims."""
    places = np.flatnonzero(feasible)
    places = places[np.lexsort((second.flat[places], first.flat[places]))]
    ordered = second.flat[places]
    front = np.zeros(feasible.shape, bool)
    front.flat[places[ordered < np.minimum.accumulate(np.r_[np.inf, ordered])[:-1]]] = True
    return front


def _admissible_flows(
    case: Case, heeded: int, settings: Settings, own: float
) -> tuple[float, float]:
    """The least and the largest volume flow at which one design is feasible.

    Plates are dear, so they are tried more coarsely, and only near their `own` mass flux.
    """
    case = held_pressure(case)

    def tried(fluxes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        values = at_flows(case, fluxes, settings).values
        return np.flatnonzero(reasons(values, heeded, not case.chip) == "none"), values[
            "volume_flow"
        ]

    if case.chip and not own > 0:
        return nan, nan
    fluxes = own * np.geomspace(1 / 8, 8, 7) if case.chip else np.geomspace(*flow_span(case), 60)
    feasible, flows = tried(fluxes)
    if not feasible.size:
        return nan, nan
    ends = []
    for index, outward in ((feasible[0], -1), (feasible[-1], 1)):
        inside, flow = fluxes[index], flows[index]
        outside = fluxes[np.clip(index + outward, 0, len(fluxes) - 1)]
        for _ in range(6 if case.chip else 12):
            middle = np.array([(inside + outside) / 2])
            passes, flows_there = tried(middle)
            if passes.size:
                inside, flow = middle[0], flows_there[0]
            else:
                outside = middle[0]
        ends.append(float(flow))
    return ends[0], ends[1]


def _design_at(case: Case, axes: Mapping[str, Axis], index: tuple[Any, ...]) -> Case:
    changes = {key: axes[key][i] for key, i in zip(axes, index, strict=True)}
    for key in changes.keys() & {"model", "fluid"}:
        changes[key] = with_own_options(case, key, [changes[key]])[0][0]
    return case.replace(changes)


def _around(case: Case) -> dict[str, Any]:
    """From half to twice the case's own width and wall."""
    size = "channel.diameter" if case.channel.shape == "circular" else "channel.width"
    keys = [key for key in (size, "channel.wall") if key in details(case).values]
    return {key: np.linspace(0.5, 2, 13) * details(case).values[key] for key in keys}


def design_map(
    case: Case,
    grid: Mapping[str, Any] | None = None,
    *,
    aim: str = "wall_temperature",
    limits: Iterable[str] | None = None,
    driver: str = "auto",
    client: Any = None,
) -> xr.Dataset:
    """Try a grid of designs, say which are feasible and why the others are not, and pick the best.

    A design is feasible if it boils at the exit and breaks no limit. A plate under a chip need not
    boil.

    Parameters
    ----------
    case : Case
        It fixes either the flow or the pressure drop. Of several flows at one drop, the largest
        that boils is taken, and `stable` says whether it is stable.
    grid : dict, optional
        As in `sweep`. By default the case's `sweep`, or else half to twice its width and its wall.
    aim : {"wall_temperature", "pumping_power", "junction_temperature"}
        What the best design has least of. The last is for a plate under a chip.
    limits : list of str, optional
        Those that count, named as in `max_heat_flux`. By default all that apply.
    driver : {"auto", "compiled", "python"}
        As in `sweep`.
    client : distributed.Client, optional
        A Dask client to run on. By default, this machine's cores.

    Returns
    -------
    xarray.Dataset
        As from `sweep`, with `feasible` and `reason`. `best` marks the best design, and `on_front`
        those that no other beats in both temperature and pumping power. `min_volume_flow` and
        `max_volume_flow` bound the flows at which the best design is feasible. If no design is
        feasible, `best` is False everywhere, and those flows are for the design marked `nearest`,
        whose worst margin is largest.

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/cold-plate.toml")
    >>> designs = hf.design_map(case, {"channel.width": ["300 um", "400 um"]})
    >>> designs.feasible.values.tolist(), int(designs.best.sum())
    ([True, True], 1)
    """
    axes = grid_of(
        case, _around(case) if grid is None and not details(checked(case)).sweep else grid
    )
    aims = AIMS | _CHIP_AIMS if case.chip else AIMS
    aim = choose("aim", aim, aims)
    heeded, settings = limit_mask(case, limits, axes), Settings(driver, client)
    if not (case.heat or case.chip) and not any(key.startswith("heat.") for key in axes):
        raise InputError(
            "A design map is for a heat load, and the case has none. Add a heat section."
        )
    require_memory(prod(map(len, axes.values())), _DESIGN_BYTES, "designs")
    result = on_grid(case, axes, Question(prefer_boiling=True), settings)
    reason = reasons(result, heeded, must_boil=not case.chip)
    feasible = reason == "none"
    ranked = feasible & ~gains_pressure(result).values
    best, nearest, notes = np.zeros_like(feasible), np.zeros_like(feasible), []
    if (feasible != ranked).any():
        notes.append("Designs whose exit recovers more than their whole drop are not ranked.")
    if ranked.any():
        place = np.where(ranked, result[aims[aim]], np.inf).argmin()
        best.flat[place] = True
    else:
        if not feasible.any():
            notes.append("No design on this grid is feasible, so none is best; see `reason`.")
        worst = np.fmin.reduce([result[f"margin_{name}"].values for name in heeded_names(heeded)])
        place = np.nan_to_num(worst, nan=-np.inf).argmax()
        nearest.flat[place] = result.status.values.flat[place] != "invalid"
    flows = nan, nan
    if best.any() or nearest.any():
        design = _design_at(case, axes, np.unravel_index(place, feasible.shape))
        flows = _admissible_flows(
            design, heeded, Settings(driver, progress=False), result.mass_flux.values.flat[place]
        )
    if "stable" in result and (unstable := int((feasible & ~result.stable.values).sum())):
        notes.append(
            f"{unstable} of the {feasible.sum()} feasible designs are not stable at this drop."
        )

    dims = result.status.dims
    front = _front(ranked, *(result[name].values for name in AIMS.values()))
    result["feasible"] = dims, feasible, attributes("number", "whether the design is feasible")
    result["reason"] = dims, reason, attributes("number", "why the design is not feasible")
    result["best"] = (
        dims,
        best,
        attributes("number", f"the best design for {aim.replace('_', ' ')}"),
    )
    result["nearest"] = dims, nearest, attributes("number", "nearest to feasible, if none is best")
    result["on_front"] = dims, front, attributes("number", "whether it is on the trade-off front")
    result["min_volume_flow"] = (), flows[0], attributes("volume_flow", "least admissible flow")
    result["max_volume_flow"] = (), flows[1], attributes("volume_flow", "largest admissible flow")
    result.attrs |= {"study": "design_map", "aim": aim}
    return warned(add_notes(result, notes))


def thickest_wall(
    case: Case,
    grid: Mapping[str, Any],
    *,
    thinnest: Any = 40e-6,
    limits: Iterable[str] | None = None,
    driver: str = "auto",
) -> xr.Dataset:
    """The thickest wall between channels that keeps within the limits.

    Thicker walls are easier to make, but leave fewer channels in the base. So each number of
    channels is tried, with walls that fill the base.

    Parameters
    ----------
    case : Case
        It must give `base.width`.
    grid : dict
        As in `sweep`, but of numbers only. It is usually of channel widths.
    thinnest : quantity
        The thinnest wall to try.
    limits : list of str, optional
        Those that count, named as in `max_heat_flux`. By default all that apply.
    driver : {"auto", "compiled", "python"}
        As in `sweep`.

    Returns
    -------
    xarray.Dataset
        At each point of the grid, `wall`, `count` and the scalars of `solve`. `limit` is what one
        channel fewer would break. Where no wall is safe, the results are NaN.

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/cold-plate.toml")
    >>> found = hf.thickest_wall(case, {"channel.width": ["400 um"]}, thinnest="300 um")
    >>> bool(found.wall.item() >= 300e-6)
    True
    """
    refuse_chip(case, "thickest_wall")
    axes = grid_of(checked(case), grid)
    least = Number("length").read(thinnest, "thinnest")
    for key, axis in axes.items():
        if key in ("channel.wall", "channel.count") or isinstance(axis, list):
            raise InputError(
                f"thickest_wall cannot vary {key}. Give widths, loads, flows or other numbers."
            )
    require_memory(prod(map(len, axes.values())), _DESIGN_BYTES)
    mesh = dict(
        zip(axes, (it.ravel() for it in np.meshgrid(*axes.values(), indexing="ij")), strict=True)
    )
    values = {**details(case).values, **mesh}
    if "base.width" not in values:
        raise InputError("thickest_wall fills a base with channels. Add base.width.")
    size = next(iter(mesh.values())).size
    width = np.broadcast_to(
        values["channel.diameter" if "channel.diameter" in values else "channel.width"], size
    )
    base = np.broadcast_to(values["base.width"], size)
    most = np.nan_to_num(np.floor(base / (np.abs(width) + least) + 1e-9)).clip(0)
    require_memory(most.sum(), _DESIGN_BYTES, "trials of a grid point and a channel count")
    most = most.astype(int)
    if most.sum() == 0:
        raise InputError("No channel of these widths fits in base.width with the thinnest wall.")
    point = np.repeat(np.arange(size), most)
    count = np.concatenate([np.arange(1.0, n + 1) for n in most])
    wall = base[point] / count - width[point]
    columns = {key: column[point] for key, column in mesh.items()}
    rows = Rows({**columns, "channel.count": count, "channel.wall": wall})
    tried = run_points(case, rows, Question(), Settings(driver))

    reason = reasons(tried.values, limit_mask(case, limits, axes), must_boil=False)
    # The rows of a point run from few channels to many, so its first safe row is its answer.
    safe = np.flatnonzero(reason == "none")
    solved, first = np.unique(point[safe], return_index=True)
    row = np.maximum(np.cumsum(most) - 1, 0)
    row[solved] = safe[first]
    found = np.isin(np.arange(size), solved)
    shape, dims = [len(axis) for axis in axes.values()], [dimension_of(key) for key in axes]

    def picked(column: np.ndarray) -> np.ndarray:
        chosen = column[row]
        return (np.where(found, chosen, nan) if chosen.dtype.kind == "f" else chosen).reshape(shape)

    kept = {name: picked(column) for name, column in tried.values.items()}
    bound = np.where(found, np.where(count[row] > 1, reason[row - 1], "none"), reason[row])
    kept["limit"] = np.where(most > 0, bound, "none").reshape(shape)
    kept["status"] = np.where(most.reshape(shape) > 0, kept["status"], "invalid")
    result = sweep_dataset(
        case, "thickest_wall", Results(kept, tried.notes, tried.warnings), dims, axes
    )
    result["wall"] = dims, picked(wall), attributes("length", "thickest wall")
    result["count"] = dims, picked(count), attributes("number", "number of channels")
    coordinates = {dimension_of(key): coordinate(key, axis) for key, axis in axes.items()}
    return warned(result.assign_coords(coordinates))
