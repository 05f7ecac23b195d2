"""Which results a summary shows, and a row of a table for each."""

from collections.abc import Iterable, Iterator

import numpy as np
import xarray as xr

from hemflow._output.display import figure_text, has, is_heated, label, scaled, unit_of
from hemflow._output.margins import FACTORED, margin_figure, read_margin

MOST_ROWS = 40
ENDS = ("inlet_pressure", "outlet_pressure")
_CAUSES = {
    "pressure_drop": "Pressure drop",
    "dp_inlet": "  inlet",
    "dp_friction": "  friction",
    "dp_acceleration": "  acceleration",
    "dp_gravity": "  gravity",
    "dp_outlet": "  outlet",
}
PLACES = {
    "z_onb": "Subcooled boiling from",
    "z_saturation": "Saturated from",
    "z_dryout": "Dry wall from",
    "z_vapor": "All vapor from",
    "z_choke": "Chokes at",
}
# None of these is shown for a channel that is neither heated nor cooled.
HEAT = (
    "power",
    "base_flux",
    "wall_flux",
    "max_junction_temperature",
    "max_wall_temperature",
    "max_base_temperature",
    "thermal_resistance",
    "mean_htc",
)
_OF_A_PART = "pressure drop of the part "


def drops(result: xr.Dataset) -> list[str]:
    """The pressure drop, by cause; and then that of each part of a line."""
    meanings = {str(name): it.attrs.get("long_name", "") for name, it in result.variables.items()}
    return [*_CAUSES, *(name for name, it in meanings.items() if it.startswith(_OF_A_PART))]


def worth_showing(result: xr.Dataset, names: Iterable[str]) -> list[str]:
    hidden: tuple[str, ...] = () if is_heated(result) else HEAT
    hidden += () if is_heated(result, inwards=True) else tuple(f"margin_{it}" for it in FACTORED)
    return [name for name in names if has(result, name) and name not in hidden]


def rows(result: xr.Dataset, names: Iterable[str]) -> Iterator[list[str]]:
    """A row for each result that has a value: its name, a cell for each column, and its unit."""
    for name in worth_showing(result, names):
        variable = result[name]
        title = _CAUSES.get(name) or PLACES.get(name) or label(variable).partition(" (")[0]
        if (meaning := variable.attrs.get("long_name", "")).startswith(_OF_A_PART):
            title = f"Drop in {meaning.removeprefix(_OF_A_PART)}"
        if name.startswith("margin_"):
            values, symbol = read_margin(result, name.removeprefix("margin_"))
            yield [title, *(margin_figure(it, symbol) for it in np.atleast_1d(values)), symbol]
        else:
            unit = unit_of(result.z if name in PLACES and "z" in result.dims else variable)
            yield [title, *map(figure_text, np.atleast_1d(scaled(variable, unit))), unit.symbol]
