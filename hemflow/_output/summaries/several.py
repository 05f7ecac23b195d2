"""Summaries of several flows of one case: under models, as operating points, or among channels."""

from collections.abc import Iterable

import numpy as np
import xarray as xr

from hemflow._output.display import figure_text, has, text
from hemflow._output.margins import margin_names
from hemflow._output.summaries.grids import points_table
from hemflow._output.summaries.rows import ENDS, HEAT, MOST_ROWS, drops, rows
from hemflow._output.tables import Blocks, Paragraph, Table
from hemflow._output.verdict import outcomes

_STATE = ("exit_quality", "exit_mach", *HEAT[3:], "shear_ratio", "z_choke")


def _side_by_side(result: xr.Dataset, titles: Iterable[str], first: Iterable[str]) -> Table:
    names = [*first, *drops(result), *_STATE, *margin_names(result)]
    return Table(["", *titles, ""], [["Verdict", *outcomes(result), ""], *rows(result, names)])


def agreement(result: xr.Dataset) -> str:
    """Whether the models of `compare` come to one verdict."""
    found = list(outcomes(result))
    if len(set(found)) == 1:
        return f"{'The model says' if len(found) == 1 else 'Every model says'}: {found[0]}"
    counts = "; ".join(f"{found.count(it)} {it}" for it in sorted(set(found)))
    if {"safe", "choked and steady"} & set(found):
        return f"The models differ: {counts}"
    return f"Safe under no model: {counts}"


def compare(result: xr.Dataset) -> Blocks:
    yield Paragraph(f"{agreement(result)}.", "bold")
    differ = [name for name in ("mass_flux", *ENDS) if np.unique(result[name]).size > 1]
    yield _side_by_side(result, result.model.values, differ)


def stable_count(result: xr.Dataset, noun: str) -> str:
    count = result.stable.size
    return f"{count} {noun}{'s' * (count != 1)}, {int(result.stable.sum())} stable"


def operating_points(result: xr.Dataset) -> Blocks:
    yield Paragraph(f"{stable_count(result, 'operating point')}.", "bold")
    if result.sizes["point"]:
        titles = (f"point {index}" for index in result.point.values)
        yield _side_by_side(result, titles, ("stable", "mass_flux", "volume_flow"))


def flow_split(result: xr.Dataset) -> Blocks:
    yield Paragraph(f"The flow can divide in {stable_count(result, 'way')}.", "bold")
    if result.status.size > MOST_ROWS and "split" in result.dims:
        yield Paragraph("The first is shown.")
        result = result.isel(split=[0])
    yield points_table(result, ["count", "status", "mass_flux", "exit_quality", "pressure_drop"])


def _spans(flux: xr.DataArray, marks: np.ndarray) -> str:
    """Each run of two or more marked fluxes, as "from 1 to 2 kg/m²s"."""
    edges = np.flatnonzero(np.diff(np.r_[0, marks, 0])).reshape(-1, 2)
    return ", and ".join(
        f"from {figure_text(flux.values[a])} to {text(flux[b - 1])}" for a, b in edges if b - a > 1
    )


def demand_curve(result: xr.Dataset) -> Blocks:
    flux, falling = result.flow_mass_flux, result.falling.values
    steady = np.isfinite(result.pressure_drop.values)
    nearby = result.nearby.values & steady
    near = f"Near the case's own flow of {text(result.own_mass_flux)}"
    if not (window := _spans(flux, nearby)):
        yield Paragraph("The demand curve has no steady flows near the case's own.", "bold")
    elif falls := _spans(flux, falling & nearby):
        yield Paragraph(f"{near}, the demand curve falls {falls}.", "bold")
        if has(result, "nearby_inlet_loss"):
            loss = text(result.nearby_inlet_loss)
            yield Paragraph(f"An inlet loss of {loss} (plenums.inlet_loss) makes it rise {window}.")
    else:
        yield Paragraph(
            f"{near}, the demand curve rises ({window}): it needs no more inlet loss.", "bold"
        )
    if (falling & ~nearby).any():
        yield Paragraph(f"Over all flows, the demand curve falls {_spans(flux, falling)}.")
    elif steady.any() and not falling.any():
        yield Paragraph("It rises throughout: there is no Ledinegg instability.")
