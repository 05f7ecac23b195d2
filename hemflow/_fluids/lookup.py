"""Properties from a fluid's table: the hot loop of both drivers.

Everything here runs as plain Python and compiles under Numba, so it keeps to floats, named tuples,
`math` and plain indexing. No finite input raises or gives an infinity, because the trial stages of
an integrator go anywhere: the splines continue a little past their ends and are held beyond that.

Pressure is gridded evenly in u = ln(P/(Pc - P)), which resolves both ends of the saturation curve.
Liquid and vapor are gridded evenly in u and in ln(1 + d/scale), where d is the distance in quality
from saturation, so no cell straddles the dome and cells are smallest next to it.
"""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

# The header, at the start of `Table.data`.
POLE = 0  # the Pc of the coordinate u
FIRST_U = 1
U_SPAN = 2
LOW_PRESSURE = 3
HIGH_PRESSURE = 4
LOW_CLAMP = 5
HIGH_CLAMP = 6
CRITICAL_PRESSURE = 7
MOLAR_MASS = 8

# Next, for each cell along saturation, a cubic in rising powers for each field.
SATURATION_START = 9
SATURATION_CELLS = 512
SATURATION_FIELDS = 13

# Last, for the liquid and then the vapor, uniform cubic B-splines: the depth ln(1 + d/scale) of the
# table's far edge along u, then the fields, indexed by (u, depth, field).
PRESSURE_CELLS = 128
DEPTH_CELLS = 96
PHASE_FIELDS = 7
LIQUID_SCALE = 1.2
VAPOR_SCALE = 0.03
_CELL = 4 * SATURATION_FIELDS
_EDGE = PRESSURE_CELLS + 3
_ROW = (DEPTH_CELLS + 3) * PHASE_FIELDS
_LIQUID_START = SATURATION_START + SATURATION_CELLS * _CELL
_VAPOR_START = _LIQUID_START + _EDGE * (1 + _ROW)

# How far liquid and vapor continue: into the dome in quality, and past the far edge in depth.
_INTO_DOME = 0.05
_PAST_EDGE = 0.02

# A saturation temperature copied from a steam table can be this much, relatively, above ours. It
# means saturated liquid, and must not turn into vapor by rounding.
AT_SATURATION = 1e-6

# An array, or a memoryview of one. NumPy's arrays are not typed as sequences.
if TYPE_CHECKING:
    Numbers = Any
else:
    Numbers = Sequence[float]
_Weights = tuple[float, float, float, float]


class Table(NamedTuple):
    """A fluid's splines, and the constants that replace any of them (NaN where none does)."""

    data: Numbers  # flat; in Python a memoryview is fastest
    liquid_viscosity: float
    vapor_viscosity: float
    liquid_conductivity: float
    vapor_conductivity: float
    surface_tension: float


class Saturation(NamedTuple):
    """Both saturated phases at one pressure, and slopes along saturation. NaN where unknown."""

    pressure: float
    temperature: float
    dew_temperature: float
    liquid_density: float
    vapor_density: float
    liquid_enthalpy: float
    latent_heat: float
    liquid_heat_capacity: float
    vapor_heat_capacity: float
    liquid_viscosity: float
    vapor_viscosity: float
    liquid_conductivity: float
    vapor_conductivity: float
    surface_tension: float
    dvf_dp: float
    dvg_dp: float
    dhf_dp: float
    dhfg_dp: float


class Phase(NamedTuple):
    """Liquid or vapor alone. `dv_dh` is at constant pressure and `dv_dp` at constant enthalpy."""

    temperature: float
    volume: float
    dv_dh: float
    dv_dp: float
    heat_capacity: float
    viscosity: float
    conductivity: float


def pressure_range(table: Table) -> tuple[float, float]:
    """The lowest and highest pressure of the table."""
    return table.data[LOW_PRESSURE], table.data[HIGH_PRESSURE]


def critical_pressure(table: Table) -> float:
    """The critical pressure for use in correlations."""
    return table.data[CRITICAL_PRESSURE]


def molar_mass(table: Table) -> float:
    """The molar mass in kg/mol."""
    return table.data[MOLAR_MASS]


def saturation(table: Table, pressure: float) -> Saturation:
    """The saturated state. Far outside the table it is that at the nearest pressure allowed."""
    data = table.data
    if not pressure > data[LOW_CLAMP]:
        pressure = data[LOW_CLAMP]
    elif pressure > data[HIGH_CLAMP]:
        pressure = data[HIGH_CLAMP]
    cell, t = _locate(_along(data, pressure), SATURATION_CELLS)
    dt_dp = SATURATION_CELLS / (data[U_SPAN] * pressure * (1.0 - pressure / data[POLE]))
    start = SATURATION_START + cell * _CELL
    # The cubics are written out, since in Python a call for each would cost more than they do.
    c = data[start : start + _CELL].tolist()
    vf = c[8] + t * (c[9] + t * (c[10] + t * c[11]))
    vg = (c[12] + t * (c[13] + t * (c[14] + t * c[15]))) / pressure
    two, three = 2.0 * t, 3.0 * t * t
    _, muf, mug, kf, kg, sigma = table
    return Saturation(
        pressure,
        c[0] + t * (c[1] + t * (c[2] + t * c[3])),
        c[4] + t * (c[5] + t * (c[6] + t * c[7])),
        1.0 / vf,
        1.0 / vg,
        c[16] + t * (c[17] + t * (c[18] + t * c[19])),
        c[20] + t * (c[21] + t * (c[22] + t * c[23])),
        c[24] + t * (c[25] + t * (c[26] + t * c[27])),
        c[28] + t * (c[29] + t * (c[30] + t * c[31])),
        muf if muf == muf else c[32] + t * (c[33] + t * (c[34] + t * c[35])),
        mug if mug == mug else c[36] + t * (c[37] + t * (c[38] + t * c[39])),
        kf if kf == kf else c[40] + t * (c[41] + t * (c[42] + t * c[43])),
        kg if kg == kg else c[44] + t * (c[45] + t * (c[46] + t * c[47])),
        sigma if sigma == sigma else c[48] + t * (c[49] + t * (c[50] + t * c[51])),
        (c[9] + two * c[10] + three * c[11]) * dt_dp,
        ((c[13] + two * c[14] + three * c[15]) * dt_dp - vg) / pressure,
        (c[17] + two * c[18] + three * c[19]) * dt_dp,
        (c[21] + two * c[22] + three * c[23]) * dt_dp,
    )


def bubble_pressure(table: Table, temperature: float) -> float:
    """The pressure at which liquid at a temperature starts to boil; NaN outside the table."""
    low, pressure = pressure_range(table)
    sat = saturation(table, pressure)
    if not saturation(table, low).temperature <= temperature <= sat.temperature:
        return math.nan
    # ln P is nearly a straight line in 1/T, so secants from the two ends soon converge.
    before = saturation(table, low)
    for _ in range(30):
        if abs(sat.temperature - temperature) < 1e-12 * temperature:
            break
        slope = math.log(sat.pressure / before.pressure) / (
            1 / sat.temperature - 1 / before.temperature
        )
        pressure = sat.pressure * math.exp(slope * (1 / temperature - 1 / sat.temperature))
        before, sat = sat, saturation(table, pressure)
    return pressure


def liquid(table: Table, sat: Saturation, x: float) -> Phase:
    """Liquid at the pressure of `sat` and an equilibrium quality at or below 0."""
    return _phase(
        table.data,
        _LIQUID_START,
        sat.pressure,
        _depth(-x, LIQUID_SCALE),
        sat.temperature,
        sat.liquid_density,
        sat.liquid_heat_capacity,
        sat.liquid_viscosity,
        sat.liquid_conductivity,
        table.liquid_viscosity,
        table.liquid_conductivity,
    )


def vapor(table: Table, sat: Saturation, x: float) -> Phase:
    """Vapor at the pressure of `sat` and an equilibrium quality at or above 1."""
    return _phase(
        table.data,
        _VAPOR_START,
        sat.pressure,
        _depth(x - 1.0, VAPOR_SCALE),
        sat.dew_temperature,
        sat.vapor_density,
        sat.vapor_heat_capacity,
        sat.vapor_viscosity,
        sat.vapor_conductivity,
        table.vapor_viscosity,
        table.vapor_conductivity,
    )


def quality_range(table: Table, sat: Saturation) -> tuple[float, float]:
    """The qualities of the coldest liquid and the hottest vapor at the pressure of `sat`."""
    data = table.data
    row, across = _row(data, sat.pressure)
    return (
        -LIQUID_SCALE * math.expm1(_edge(data, _LIQUID_START + row, across)),
        1.0 + VAPOR_SCALE * math.expm1(_edge(data, _VAPOR_START + row, across)),
    )


def quality_at(table: Table, sat: Saturation, temperature: float) -> float:
    """The equilibrium quality at a temperature; outside `quality_range` if the table ends first."""
    if temperature <= sat.temperature * (1.0 + AT_SATURATION):
        ratio = min(temperature / sat.temperature, 1.0)
        return 0.0 - _distance(table.data, _LIQUID_START, LIQUID_SCALE, sat.pressure, ratio)
    if temperature > sat.dew_temperature:
        ratio = temperature / sat.dew_temperature
        return 1.0 + _distance(table.data, _VAPOR_START, VAPOR_SCALE, sat.pressure, ratio)
    return (temperature - sat.temperature) / (sat.dew_temperature - sat.temperature)


def _along(data: Numbers, pressure: float) -> float:
    """The place of a pressure on the grid, from 0 to 1."""
    return (math.log(pressure / (data[POLE] - pressure)) - data[FIRST_U]) / data[U_SPAN]


def _locate(fraction: float, cells: int) -> tuple[int, float]:
    """The nearest cell of an even grid over 0 to 1, and the place within it."""
    position = fraction * cells
    if position < 1.0:
        return 0, position
    cell = int(position) if position < cells else cells - 1
    return cell, position - cell


def _weights(t: float) -> _Weights:
    """The four cubic B-splines over a cell, continued in straight lines outside it."""
    if t < 0.0:
        return 1.0 / 6.0 - 0.5 * t, 2.0 / 3.0, 1.0 / 6.0 + 0.5 * t, 0.0
    s = 1.0 - t
    if s < 0.0:
        return 0.0, 1.0 / 6.0 + 0.5 * s, 2.0 / 3.0, 1.0 / 6.0 - 0.5 * s
    return (
        s * s * s / 6.0,
        2.0 / 3.0 - t * t * (1.0 - 0.5 * t),
        2.0 / 3.0 - s * s * (1.0 - 0.5 * s),
        t * t * t / 6.0,
    )


def _row(data: Numbers, pressure: float) -> tuple[int, _Weights]:
    # Held at the low end, where the liquid's table narrows to nothing at the triple point.
    along = _along(data, pressure)
    row, t = _locate(along if along > 0.0 else 0.0, PRESSURE_CELLS)
    return row, _weights(t)


def _edge(data: Numbers, i: int, across: _Weights) -> float:
    a, b, c, d = across
    return a * data[i] + b * data[i + 1] + c * data[i + 2] + d * data[i + 3]


def _depth(distance: float, scale: float) -> float:
    if distance > 0.0:
        return math.log(distance + scale) - math.log(scale)
    return (distance if distance > -_INTO_DOME else -_INTO_DOME) / scale


def _surface(data: Numbers, i: int, across: _Weights, down: _Weights) -> float:
    """One field of a liquid or vapor table, from the 4 by 4 coefficients that start at `i`."""
    a, b, c, d = down
    total = 0.0
    for weight in across:
        # The steps are multiples of PHASE_FIELDS, written out because Python would multiply them.
        total += weight * (a * data[i] + b * data[i + 7] + c * data[i + 14] + d * data[i + 21])
        i += _ROW
    return total


def _phase(
    data: Numbers,
    start: int,
    pressure: float,
    depth: float,
    temperature: float,
    density: float,
    heat_capacity: float,
    viscosity: float,
    conductivity: float,
    fixed_viscosity: float,
    fixed_conductivity: float,
) -> Phase:
    """Carry saturated values to a depth. The table holds ratios to them, so there is no jump."""
    row, across = _row(data, pressure)
    edge = _edge(data, start + row, across)
    if depth > edge + _PAST_EDGE:
        depth = edge + _PAST_EDGE
    column, t = _locate(depth / edge, DEPTH_CELLS)
    down = _weights(t)
    i = start + _EDGE + row * _ROW + column * PHASE_FIELDS

    temperature *= math.exp(_surface(data, i, across, down))
    volume = math.exp(_surface(data, i + 1, across, down)) / density
    heat_capacity *= math.exp(_surface(data, i + 2, across, down))
    if fixed_viscosity != fixed_viscosity:
        viscosity *= math.exp(_surface(data, i + 3, across, down))
    if fixed_conductivity != fixed_conductivity:
        conductivity *= math.exp(_surface(data, i + 4, across, down))
    dv_dh = _surface(data, i + 5, across, down) * volume / (heat_capacity * temperature)
    dv_dp = -math.exp(_surface(data, i + 6, across, down)) - volume * dv_dh
    return Phase(temperature, volume, dv_dh, dv_dp, heat_capacity, viscosity, conductivity)


def _distance(data: Numbers, start: int, scale: float, pressure: float, ratio: float) -> float:
    """The distance in quality at which the temperature is `ratio` times the saturated one."""
    target = math.log(min(max(ratio, 1e-6), 1e6))
    if target == 0.0:
        return 0.0
    row, across = _row(data, pressure)
    edge = _edge(data, start + row, across)
    first = start + _EDGE + row * _ROW
    farthest = _surface(data, first + (DEPTH_CELLS - 1) * PHASE_FIELDS, across, _weights(1.0))
    if target / farthest >= 1.0:
        return scale * math.expm1(edge) * target / farthest

    # Regula falsi with the Illinois rule, which keeps the root bracketed.
    old, old_miss, new, new_miss = 0.0, -target, 1.0, farthest - target
    for _ in range(60):
        fraction = new - new_miss * (new - old) / (new_miss - old_miss)
        column, t = _locate(fraction, DEPTH_CELLS)
        miss = _surface(data, first + column * PHASE_FIELDS, across, _weights(t)) - target
        if miss * new_miss < 0.0:
            old, old_miss = new, new_miss
        else:
            old_miss *= 0.5
        new, new_miss = fraction, miss
        if abs(miss) < 1e-14:
            break
    return scale * math.expm1(new * edge)
