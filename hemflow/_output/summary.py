"""What each command prints: a result in engineering units."""

from collections.abc import Iterable, Iterator

import numpy as np
import xarray as xr

from hemflow._output.correlations import show_evaluated, show_spread
from hemflow._output.display import figure_text, label, percent, scaled, text, unit_of, words
from hemflow._output.tables import say, show_list, show_table

_PARTS = {
    "pressure_drop": "Pressure drop",
    "dp_inlet": "  inlet",
    "dp_friction": "  friction",
    "dp_acceleration": "  acceleration",
    "dp_gravity": "  gravity",
    "dp_outlet": "  outlet",
}
_GIVEN = ("mass_flux", "mass_flow", "volume_flow", "power", "base_flux", "wall_flux")
_SIZES = ("number_of_channels", "hydraulic_diameter")
_ENDS = ("inlet_pressure", "outlet_pressure")
_STATE = (
    "exit_quality",
    "exit_mach",
    "max_wall_temperature",
    "max_junction_temperature",
    "max_base_temperature",
    "thermal_resistance",
    "mean_htc",
    "shear_ratio",
)
_PLACES = {
    "z_onb": "Subcooled boiling from",
    "z_saturation": "Saturated from",
    "z_dryout": "Dry wall from",
    "z_vapor": "All vapor from",
    "z_choke": "Chokes at",
}
_MOST_ROWS, _MOST_MODELS = 40, 8
_OF_A_PART = "pressure drop of the part "


def _margins(result: xr.Dataset) -> list[str]:
    return [str(name) for name in result if str(name).startswith("margin_")]


def _drops(result: xr.Dataset) -> list[str]:
    """The pressure drop, by cause; and then that of each part of a line."""
    parts = (it for it in result if result[it].attrs.get("long_name", "").startswith(_OF_A_PART))
    return [*_PARTS, *map(str, parts)]


def _has(result: xr.Dataset, name: str) -> bool:
    """Whether a result has any value. Xarray's own `notnull` would import all of Dask."""
    if name not in result:
        return False
    values = result[name].values
    return bool(values.size) and (values.dtype.kind != "f" or not np.isnan(values).all())


def _rows(result: xr.Dataset, names: Iterable[str]) -> Iterator[list[str]]:
    """A row for each result that has a value: its name, a cell for each column, and its unit."""
    for name in names:
        if not _has(result, name):
            continue
        variable = result[name]
        title = _PARTS.get(name) or _PLACES.get(name) or label(variable).partition(" (")[0]
        if (meaning := variable.attrs.get("long_name", "")).startswith(_OF_A_PART):
            title = f"Drop in {meaning.removeprefix(_OF_A_PART)}"
        if name.startswith("margin_"):
            values = np.atleast_1d(100 * variable.values)
            yield [title, *("–" if np.isnan(it) else f"{it + 0.0:.1f}" for it in values), "%"]
        else:
            cells = map(figure_text, np.atleast_1d(scaled(variable)))
            yield [title, *cells, unit_of(variable).symbol]


def _verdict(result: xr.Dataset) -> str:
    status, limit = result.status.item(), words(result.limit.item())
    if status == "choked":
        return (
            f"Choked at z = {text(result.z_choke)}: this flow cannot pass at this inlet pressure."
        )
    if status in ("out_of_range", "no_solution", "unsettled"):
        return f"{words(status).capitalize()}: there is no steady flow to report."
    if status == "choked_exit":
        return (
            "Choked exit: the flow is steady, and leaves the channel sonic at "
            f"{text(result.exit_pressure)}."
        )
    if "die" in result.dims and not result.stable:
        return f"The split of the flow is not stable. Limit passed: {limit}."
    return (
        "Steady flow, within every limit checked."
        if limit == "none"
        else f"Steady flow, but past a limit: {limit}."
    )


def _details(result: xr.Dataset) -> None:
    given = (*_SIZES, *_GIVEN, *_ENDS)
    for names in (given, _drops(result), (*_STATE, *_PLACES), _margins(result)):
        if rows := [
            [f"{title:<46}{value:>10}", unit] for title, value, unit in _rows(result, names)
        ]:
            show_table(None, rows, left=2)
    if _has(result, "die_junction_temperature"):
        _dies_and_channels(result)


def _dies_and_channels(result: xr.Dataset) -> None:
    dies = [result.isel(die=index) for index in range(result.sizes["die"])]
    rows = ([it.die.item(), text(it.die_power), text(it.die_junction_temperature)] for it in dies)
    show_table(["Die", "power", "peak junction"], rows)
    spans = (
        [label(result[name]), *(figure_text(end(result[name].values)) for end in (min, max))]
        for name in ("channel_mass_flux", "channel_exit_quality", "channel_margin_dryout")
    )
    show_table(["", "least", "most"], spans)


def _profile(result: xr.Dataset) -> None:
    say(f"Status {result.status.item()}. {_verdict(result)}", "bold")
    _details(result)


def _find(result: xr.Dataset) -> None:
    key, reached = result.attrs["key"], result[result.attrs["target"]]
    name = key.replace(".", "_")
    if _has(result, name):
        say(f"{key} = {text(result[name])} gives {reached.name} = {text(reached)}.", "bold")
        _profile(result)
    else:
        say(f"No value of {key} meets the target. The notes say how near it came.", "bold")


def _critical_flow(result: xr.Dataset) -> None:
    if result.status != "choked_exit":
        say("No critical flow was found within the range of the fluid's properties.", "bold")
        return
    flows = ", ".join(text(result[name]) for name in ("mass_flux", "mass_flow", "volume_flow"))
    say(f"Critical flow from {text(result.inlet_pressure)}: {flows}.", "bold")
    margin = float(result.flow_margin)
    if not np.isnan(margin):
        own = text(result.mass_flux.copy(data=result.mass_flux.values * (1 - margin)))
        outcome = "" if margin >= 0 else ", so it chokes"
        say(f"The present flow is {own}, a margin of {percent(margin)}{outcome}.")
    say("At the critical flow:")
    _details(result)


def _max_heat_flux(result: xr.Dataset) -> None:
    limit = words(result.limit.item())
    if not result.safe:
        say(f"No heat load is safe: the limit of {limit} is met with no heat.", "bold")
    else:
        say(
            f"Highest safe load: {text(result.base_flux)} on the base, {text(result.power)}. "
            f"Limit: {limit}.",
            "bold",
        )
    if "die" in result.dims:  # of a plate, only the first limit is sought
        _details(result)
        return
    rows = []
    for margin in _margins(result):
        name = margin.removeprefix("margin_")
        load = result[f"base_flux_{name}"]
        if _has(result, margin) or _has(result, str(load.name)):
            rows.append(
                [
                    words(name),
                    text(load) if _has(result, str(load.name)) else "not met in steady flow",
                ]
            )
    rows.append(["boiling at the exit", text(result.base_flux_boiling)])
    show_table(["Limit", "met at a base flux of"], rows)
    if result.safe:
        say()
        say("At the highest safe load:")
        _details(result)


def _side_by_side(result: xr.Dataset, titles: Iterable[str], first: Iterable[str]) -> None:
    names = [*first, "status", "limit", *_drops(result), *_STATE, "z_choke", *_margins(result)]
    show_table(["", *titles, ""], _rows(result, names))


def _compare(result: xr.Dataset) -> None:
    differ = [name for name in ("mass_flux", *_ENDS) if np.unique(result[name]).size > 1]
    _side_by_side(result, result.model.values, differ)


def _operating_points(result: xr.Dataset) -> None:
    count = result.sizes["point"]
    say(f"{count} operating point{'s' * (count != 1)}, {int(result.stable.sum())} stable.", "bold")
    if count:
        titles = (f"point {index}" for index in result.point.values)
        _side_by_side(result, titles, ("stable", "mass_flux", "volume_flow"))


def _spans(flux: xr.DataArray, marks: np.ndarray) -> str:
    """Each run of two or more marked fluxes, as "from 1 to 2 kg/m²s"."""
    edges = np.flatnonzero(np.diff(np.r_[0, marks, 0])).reshape(-1, 2)
    return ", and ".join(
        f"from {figure_text(flux.values[a])} to {text(flux[b - 1])}" for a, b in edges if b - a > 1
    )


def _demand_curve(result: xr.Dataset) -> None:
    say()
    flux, falling = result.flow_mass_flux, result.falling.values
    steady = np.isfinite(result.pressure_drop.values)
    nearby = result.nearby.values & steady
    near = f"Near the case's own flow of {text(result.own_mass_flux)}"
    if not (window := _spans(flux, nearby)):
        say("The demand curve has no steady flows near the case's own.", "bold")
    elif falls := _spans(flux, falling & nearby):
        say(f"{near}, the demand curve falls {falls}.", "bold")
        if _has(result, "nearby_inlet_loss"):
            loss = text(result.nearby_inlet_loss)
            say(f"An inlet loss of {loss} (plenums.inlet_loss) makes it rise {window}.")
    else:
        say(f"{near}, the demand curve rises ({window}): it needs no more inlet loss.", "bold")
    if (falling & ~nearby).any():
        say(f"Over all flows, the demand curve falls {_spans(flux, falling)}.")
    elif steady.any() and not falling.any():
        say("It rises throughout: there is no Ledinegg instability.")


def _counts(variable: xr.DataArray) -> str:
    names, counts = np.unique(variable.values, return_counts=True)
    return ", ".join(f"{count:,} {words(name)}" for name, count in zip(names, counts, strict=True))


def _show_points(result: xr.Dataset, names: Iterable[str]) -> None:
    """A row for each point of a grid, with its coordinates and these results."""
    columns = xr.broadcast(*(result[name] for name in (*result.status.dims, *names)))
    cells = [map(figure_text, scaled(column).ravel()) for column in columns]
    header = [label(column).replace(" (", "\n(") for column in columns]
    show_table(header, zip(*cells, strict=True), left=0)


def _sweep(result: xr.Dataset) -> None:
    say(f"{result.status.size:,} points: {_counts(result.status)}.", "bold")
    say(f"Limits: {_counts(result.limit)}.")
    found = {"max_heat_flux": ["base_flux"], "critical_flow": ["mass_flux"]}.get(
        result.attrs["study"], []
    )
    names = [*found, "pressure_drop", "exit_quality", "exit_mach", "max_wall_temperature"]
    names += [it for it in ("max_junction_temperature",) if it in result]
    names += ["mass_flux"] if "stable" in result else []
    if result.status.size > _MOST_ROWS:
        rows = [
            [
                label(result[name]),
                *(figure_text(end(scaled(result[name]))) for end in (np.nanmin, np.nanmax)),
            ]
            for name in names
            if _has(result, name)
        ]
        show_table(["", "least", "most"], rows)
        return
    _show_points(result, ["status", "limit", *names])


def _show_design(result: xr.Dataset, marked: xr.DataArray, more: Iterable[str] = ()) -> None:
    place = np.unravel_index(marked.values.argmax(), marked.shape)
    design = result.isel(dict(zip(marked.dims, place, strict=True)))
    names = (*map(str, marked.dims), *more, "volume_flow", "pressure_drop", "pumping_power")
    show_table(None, _rows(design, (*names, *_STATE[:4], "stable", *_margins(result))))


def _design_map(result: xr.Dataset) -> None:
    feasible = result.feasible.values
    say(f"{feasible.sum():,} of {feasible.size:,} designs are feasible.", "bold")
    stops = _counts(xr.DataArray(result.reason.values[~feasible]))
    if not feasible.any():
        say(f"There is no best design. What stops them: {stops}.")
        if feasible.size <= _MOST_ROWS:
            _show_points(result, ["reason"])
    elif not feasible.all():
        say(f"The others: {stops}.")
    if result.best.any():
        say(
            f"{int(result.on_front.sum())} are on the front between wall temperature and "
            "pumping power."
        )
        say(f"The best for {words(result.attrs['aim'])}:")
        _show_design(result, result.best)
    elif result.nearest.any():
        say()
        say("The nearest to feasible:")
        _show_design(result, result.nearest, ["reason"])
    if _has(result, "min_volume_flow"):
        say()
        say(
            f"{'The best design is' if result.best.any() else 'That design would be'} feasible "
            f"from {text(result.min_volume_flow)} to {text(result.max_volume_flow)}."
        )


def _assess(result: xr.Dataset) -> None:
    say(f"{result.sizes['row']:,} rows of {result.attrs['data']}.", "bold")
    measured = [
        str(name).removeprefix("measured_") for name in result if str(name).startswith("measured_")
    ]
    for name in measured:
        # Best first. A mean over fewer rows does not count against one over them all.
        ranked = result.isel(model=np.lexsort([result[f"{it}_{name}"] for it in ("mae", "failed")]))
        scores = [
            ranked[f"{score}_{name}"].values for score in ("mae", "bias", "within_30", "failed")
        ]
        rows = [
            [model, *map(percent, values[:3]), str(values[3])]
            for model, *values in zip(ranked.model.values, *scores, strict=True)
        ]
        show_table([name, "mean abs. error", "bias", "within ±30 %", "no prediction"], rows)
        if result.sizes["row"] <= _MOST_ROWS and result.sizes["model"] <= _MOST_MODELS:
            data, predicted = result[f"measured_{name}"], result[f"predicted_{name}"]
            columns = [result.row.values, scaled(data), *scaled(predicted, unit_of(data))]
            header = ["row", label(data, "measured"), *result.model.values]
            show_table(
                header, zip(*(map(figure_text, column) for column in columns), strict=True), left=0
            )
    for option in {"friction_scale", "htc_scale"} & set(result):
        fits = zip(
            result.model.values,
            result[option].values,
            result.fitted_mae.values,
            result.held_out_mae.values,
            strict=True,
        )
        rows = [
            [model, figure_text(scale), percent(own), percent(held)]
            for model, scale, own, held in sorted(fits, key=lambda it: (np.isnan(it[3]), it[3]))
        ]
        show_table(["fit", option, "error after", "on rows left out"], rows)


_SUMMARIES = {
    "solve": _profile,
    "find": _find,
    "critical_flow": _critical_flow,
    "max_heat_flux": _max_heat_flux,
    "compare": _compare,
    "operating_points": _operating_points,
    "demand_curve": _demand_curve,
    "design_map": _design_map,
    "assess": _assess,
    "evaluate": show_evaluated,
    "spread": show_spread,
}


def summarise(*results: xr.Dataset) -> None:
    """Print results of one case, and then their notes and warnings."""
    first = results[0]
    fluid = "" if "fluid" in first.coords else first.attrs["fluid"]
    model = "" if "model" in first.dims else first.attrs.get("model")
    say(", ".join(filter(None, (fluid, model))))
    for result in results:
        study = result.attrs["study"]
        swept = study in ("solve", "critical_flow", "max_heat_flux") and result.status.ndim
        (_sweep if swept else _SUMMARIES[study])(result)
    # A data sheet's notes tell how it was read. Of a named fluid's, only the doubts are news.
    own = "fluid_table" in first.attrs
    show_list(
        "Fluid", [it for it in first.attrs["fluid_notes"].splitlines() if own or "estimate" in it]
    )
    for title, key in (("Notes", "notes"), ("Outside a fitted range", "range_warnings")):
        lines = (line for result in results for line in result.attrs[key].splitlines())
        show_list(title, list(dict.fromkeys(lines)))
