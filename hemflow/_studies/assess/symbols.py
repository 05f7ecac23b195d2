"""The field's usual symbols as the names of columns: G, q, x, h, Tsat, D, L and their like."""

from collections.abc import Collection

from hemflow._case import Case
from hemflow._case.case import details
from hemflow._case.keys import KEYS
from hemflow._errors import InputError, shown
from hemflow._reading.tables import Column, Sheet

# For each name, the kind of its unit and its symbols. Letter case and underscores are ignored, so
# it is the unit that tells q [W/m2] from Q [W], and h [W/m2K] from an enthalpy or a height.
_SYMBOLS = {
    "flow.mass_flux": ("mass_flux", "g massvelocity"),
    "flow.mass_flow": ("mass_flow", "m mdot massflowrate"),
    "flow.volume_flow": ("volume_flow", "q vdot"),
    "flow.inlet_pressure": ("pressure", "pin pinlet"),
    "flow.outlet_pressure": ("pressure", "pout poutlet pexit exitpressure"),
    "flow.inlet_temperature": ("temperature", "tin tinlet"),
    "flow.inlet_subcooling": ("temperature_difference", "dtsub δtsub"),
    "flow.inlet_quality": ("number", "xin xinlet"),
    "flow.exit_quality": ("number", "xout xoutlet xexit outletquality"),
    "heat.wall_flux": ("heat_flux", "q qw qwall heatflux"),
    "heat.power": ("power", "q"),
    "heat.per_length": ("power_per_length", "q"),
    "channel.diameter": ("length", "d tubediameter"),
    "channel.length": ("length", "l heatedlength"),
    "htc": ("htc", "h htp α alpha heattransfercoefficient"),
    "pressure_drop": ("pressure_difference", "dp δp deltap"),
    "wall_temperature": ("temperature", "tw twall"),
    "quality": ("number", "x vaporquality vapourquality"),
    "pressure": ("pressure", "p psat saturationpressure"),
    "saturation_temperature": ("temperature", "tsat"),
}

# Keys that say the same thing in different ways.
_ALTERNATIVES = (
    {"flow.mass_flux", "flow.mass_flow", "flow.volume_flow"},
    {"heat.wall_flux", "heat.base_flux", "heat.power", "heat.per_length"},
    {"flow.inlet_temperature", "flow.inlet_subcooling", "flow.inlet_quality", "flow.exit_quality"},
    {
        "flow.inlet_pressure",
        "flow.outlet_pressure",
        "flow.inlet_saturation_temperature",
        "flow.outlet_saturation_temperature",
    },
)


def names_for(symbol: str) -> list[str]:
    """The keys, measurements and local states that a symbol can stand for."""
    joined = symbol.replace("_", "")
    names = [name for name, (_, symbols) in _SYMBOLS.items() if joined in symbols.split()]
    return [name for name in names if "." not in name or name in KEYS]


def _rivals(name: str) -> set[str]:
    return next((group for group in _ALTERNATIVES if name in group), {name})


def _meaning(sheet: Sheet, column: Column) -> str | None:
    """What a symbol stands for, if its unit bears that out. Only a quality may have none."""
    names = {_SYMBOLS[name][0]: name for name in names_for(column.name)}
    if kind := sheet.kind_of(column, names):
        return names[kind]
    has_unit = column.unit or sheet.kind_of(column, ["length"])
    return None if has_unit else names.get("number")


def read_symbols(
    sheet: Sheet, columns: list[Column], case: Case, named: Collection[str]
) -> dict[str, Column]:
    """The columns that are headed by symbols, by name. They give way to those `named` in full."""
    found: dict[str, Column] = {}
    for column in columns:
        name = _meaning(sheet, column)
        if name is None or _rivals(name) & set(named):
            continue
        # In any other shape D is a hydraulic diameter, which follows from the sizes.
        if name == "channel.diameter" and name not in details(case).values:
            continue
        if found.setdefault(name, column) is not column:
            raise sheet.clash(found[name], column, name)
    # A table often reports more than one of the alternatives. The case's own choice is the input.
    for group in _ALTERNATIVES:
        given = [name for name in _SYMBOLS if name in group and name in found]
        kept = [name for name in given if name in details(case).values][:1] or given[:1]
        found = {name: it for name, it in found.items() if name not in given or name in kept}
    flux = found.get("heat.wall_flux")
    if flux and case.base and "w" not in flux.name and "chf" not in named:
        raise InputError(
            f"{sheet.source}: the case has a base, so the column {shown(flux.header)} could be "
            "wall_flux or base_flux. Name it in full, or map it with the columns option."
        )
    return found


def key_at_fixed_end(state: str, case: Case, named: Collection[str]) -> str | None:
    """The key for a "pressure" or "saturation_temperature" at the one end that the case fixes."""
    ends = [
        end
        for end in ("inlet", "outlet")
        if {f"flow.{end}_pressure", f"flow.{end}_saturation_temperature"}
        & details(case).values.keys()
    ]
    key = f"flow.{ends[0]}_{state}" if len(ends) == 1 else ""
    return key if key in KEYS and not _rivals(key) & set(named) else None
