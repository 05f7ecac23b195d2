"""Summaries of the studies that give one profile, or one plate."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from hemflow._output.display import (
    case_of,
    figure_text,
    has,
    is_plate,
    label,
    parts_of,
    percent,
    scaled,
    text,
    words,
)
from hemflow._output.geometry import geometry_lines
from hemflow._output.margins import FACTORED, margin_names, ranked_limits, safety_factor
from hemflow._output.summaries.rows import ENDS, HEAT, PLACES, drops, rows
from hemflow._output.tables import Blocks, Bullets, Figures, Paragraph, Table
from hemflow._output.verdict import broken_limits, headline, is_steady, sureness_of_load, verdict

_OF_EACH_CHANNEL = ("mass_flux", "exit_quality", "margin_dryout")
_FLOWS = ("mass_flux", "mass_flow", "volume_flow")


def _saturation(result: xr.Dataset) -> Iterator[list[str]]:
    if has(result, "outlet_saturation_temperature"):
        yield from rows(result, ["outlet_saturation_temperature"])
    elif has(result, "saturation_temperature"):
        z, (start, end) = result.z.values, parts_of(result).get("channel", (0, np.inf))
        own = scaled(result.saturation_temperature)[(z >= start) & (z <= end)]
        if own.size:
            yield ["Saturation temperature at the channel's inlet", figure_text(own[0]), "°C"]
        if own.size and is_steady(result):
            yield ["Saturation temperature at the channel's exit", figure_text(own[-1]), "°C"]


def _heat(result: xr.Dataset) -> Iterator[list[str]]:
    """Without the base's figures where they only repeat the wall's."""
    twins = {"base_flux": "wall_flux", "max_base_temperature": "max_wall_temperature"}
    same = [
        it for it, twin in twins.items() if it in result and text(result[it]) == text(result[twin])
    ]
    yield from rows(result, (it for it in HEAT if it not in same))
    if has(result, "mean_htc") and result.wall_flux.item() < 0 and "z" in result.dims:
        coldest = figure_text(np.nanmin(scaled(result.wall_temperature)))
        yield ["Lowest wall temperature", coldest, "°C"]


def _dies_and_channels(result: xr.Dataset) -> Blocks:
    if has(result, "die_junction_temperature"):
        columns = (scaled(result[it]) for it in ("die", "die_power", "die_junction_temperature"))
        cells = [list(map(figure_text, row)) for row in zip(*columns, strict=True)]
        yield Table(["Die", "power (W)", "peak junction (°C)"], cells)
        spans = [
            [label(it), figure_text(it.values.min()), figure_text(it.values.max())]
            for it in (result[f"channel_{name}"] for name in _OF_EACH_CHANNEL)
        ]
        yield Table(["Among the channels", "least", "most"], spans)


def margins(result: xr.Dataset) -> Figures:
    limits, broken, factor = ranked_limits(result), broken_limits(result), safety_factor(result)
    cells = {it: row for it in limits for row in rows(result, [f"margin_{it}"])}
    for limit, row in cells.items():
        row[-1] += f" at {factor:g} × load" * (limit in FACTORED and factor > 1)
        if limit in broken:
            row[-1] += ", PAST IT"
        elif limit == "choking" and result.status.item() == "choked_exit":
            row[1:] = "none", "(the choke sets the flow)"
    return Figures("Limits, nearest first", list(cells.values()))


def geometry(result: xr.Dataset) -> Bullets:
    """A point that was picked from a sweep has none, since its case is not its own."""
    channels = result.number_of_channels.item() if has(result, "number_of_channels") else None
    case = case_of(result)
    lines = geometry_lines(case, channels or case["channel"].get("count", 1))
    return Bullets("Geometry", list(lines) if "z" in result.dims else [])


def figures(result: xr.Dataset) -> Blocks:
    flow = rows(result, (*_FLOWS, "hydraulic_diameter", *ENDS))
    state = ("inlet_quality", "exit_quality", "exit_mach", "shear_ratio", *PLACES)
    yield Figures("Flow", [*flow, *_saturation(result), *rows(result, state)])
    yield Figures("Pressure", list(rows(result, drops(result))))
    yield Figures("Heat", list(_heat(result)))
    yield from _dies_and_channels(result)


def _details(result: xr.Dataset) -> Blocks:
    yield geometry(result)
    yield from figures(result)
    yield margins(result)


def _verdict(result: xr.Dataset) -> Blocks:
    found = verdict(result)
    yield Paragraph(f"{found.headline}.", "bold")
    yield from map(Paragraph, found.reasons)


def profile(result: xr.Dataset) -> Blocks:
    yield from _verdict(result)
    yield from _details(result)


def find(result: xr.Dataset) -> Blocks:
    key, reached = result.attrs["key"], result[result.attrs["target"]]
    name = key.replace(".", "_")
    if not has(result, name):
        yield Paragraph(
            f"No value of {key} meets the target. The notes say how near it came.", "bold"
        )
        return
    yield Paragraph(f"{key} = {text(result[name])} gives {reached.name} = {text(reached)}.", "bold")
    yield from profile(result)


def critical_flow(result: xr.Dataset) -> Blocks:
    yield Paragraph(f"{headline(result)}.", "bold")
    if result.status != "choked_exit":
        return
    margin = float(result.flow_margin)
    if not np.isnan(margin):
        own = text(result.mass_flux.copy(data=result.mass_flux.values * (1 - margin)))
        outcome = "" if margin >= 0 else ", so it chokes"
        yield Paragraph(f"The present flow is {own}, a margin of {percent(margin)}{outcome}.")
    yield Paragraph("The figures below are at the critical flow.")
    yield from _details(result)


def max_heat_flux(result: xr.Dataset) -> Blocks:
    yield Paragraph(f"{headline(result)}.", "bold")
    if result.safe:
        yield Paragraph("The flow and the margins below are at that load.")
        if passed := ", ".join(map(words, broken_limits(result))):
            yield Paragraph(f"It is past limits that the search left out: {passed}.")
        yield Paragraph(sureness_of_load(result))
    if not is_plate(result):  # of which only the first limit is sought
        yield _loads_at_limits(result)
    if result.safe:
        yield from _details(result)


def _loads_at_limits(result: xr.Dataset) -> Table:
    cells = []
    for margin in margin_names(result):
        name = margin.removeprefix("margin_")
        if has(result, f"base_flux_{name}"):
            cells.append([words(name), text(result[f"base_flux_{name}"])])
        elif has(result, margin):
            cells.append([words(name), "not met in steady flow"])
    cells.append(["boiling at the exit", text(result.base_flux_boiling)])
    return Table(["Limit", "met at a base flux of"], cells)


def quick_estimate(result: xr.Dataset) -> Blocks:
    trust = "within" if result.reliable else "outside"
    yield Paragraph(f"A quick estimate, {trust} the range in which it was checked.", "bold")
    yield Figures("Flow", list(rows(result, ("pressure_drop", "exit_quality", "exit_mach"))))
