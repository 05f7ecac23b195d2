"""What follows from a case's numbers: its geometry, flow and load, and whether they make sense.

Any number may be an array, so that a sweep works out its defaults afresh with no loop in Python.
"""

from functools import reduce
from math import nan
from typing import Any

import numpy as np

from hemflow._case.checks import Checks
from hemflow._case.cross_section import ROUNDING, CrossSection, Values, in_mm
from hemflow._case.parts import SIDES, values_of_part
from hemflow._case.runs import Run, run_of, sections_along
from hemflow._fluids import Fluid


def _bank(v: Values, cut: CrossSection, checks: Checks) -> tuple[Any, Any, Any]:
    """The number of channels, the base's width, and the wall between channels (NaN if unknown)."""
    wall, base = v.get("channel.wall"), v.get("base.width")
    gap = 0.0 if wall is None else wall
    count = v.get("channel.count", 1)
    if "channel.count" not in v and wall is not None and base is not None:
        count = np.floor(base / (cut.width + wall) + ROUNDING)
        checks.require(
            count >= 1,
            lambda: (
                f"A channel {in_mm(cut.width)} wide with its channel.wall of {in_mm(wall)} does "
                f"not fit in base.width {in_mm(base)}. Widen the base or narrow the channel."
            ),
        )
    if base is None:
        return count, count * (cut.width + gap), nan if wall is None else wall
    needed = count * cut.width + (count - 1) * gap
    checks.require(
        needed <= base * (1 + ROUNDING),
        lambda: (
            f"channel.count = {count:g} channels {in_mm(cut.width)} wide"
            + (f" with channel.wall {in_mm(gap)}" if gap else "")
            + f" need {in_mm(needed)}, and do not fit in base.width {in_mm(base)}. "
            "Widen the base, or take fewer or narrower channels."
        ),
    )
    return count, base, base / count - cut.width if wall is None else wall


def _area_ratio(v: Values, cut: CrossSection, count: Any, checks: Checks) -> Any:
    if "plenums.width" not in v:
        return v.get("plenums.area_ratio", nan)
    width, height = v["plenums.width"], v.get("plenums.height", cut.height)
    ratio = count * cut.area / (width * height)
    checks.require(
        ratio <= 1 + ROUNDING,
        lambda: (
            f"The channels' area is {ratio:.3g} times that of plenums.width {in_mm(width)} by "
            f"plenums.height {in_mm(height)}. Make the plenums at least as large as the channels."
        ),
    )
    return ratio


def _stated_pressure(v: Values, end: str, fluid: Fluid, checks: Checks) -> Any:
    """The pressure at one end, as given or from its bubble point; None if neither is given."""
    key = f"flow.{end}_saturation_temperature"
    if key not in v:
        return v.get(f"flow.{end}_pressure")
    pressure, (coldest, hottest) = fluid._bubble_pressure(v[key]), fluid._bubble_range
    checks.require(
        np.isfinite(pressure),
        lambda: (
            f"{key} = {v[key]:.6g} K is outside the range in which {fluid.name} boils, "
            f"{coldest:.5g} to {hottest:.5g} K (at most 0.95 of its critical pressure). "
            'A bare number is in kelvin; for Celsius write "25 degC".'
        ),
    )
    return pressure if np.ndim(pressure) else float(pressure)


def _pressures(v: Values, fluid: Fluid, checks: Checks) -> tuple[Any, Any]:
    inlet, outlet = (_stated_pressure(v, end, fluid, checks) for end in ("inlet", "outlet"))
    names = ["flow.inlet_pressure", "flow.outlet_pressure"]
    if "flow.pressure_drop" in v and inlet is None:
        inlet, names[0] = outlet + v["flow.pressure_drop"], "outlet_pressure + pressure_drop"
    elif "flow.pressure_drop" in v:
        outlet, names[1] = inlet - v["flow.pressure_drop"], "inlet_pressure − pressure_drop"
    low, high = fluid.pressure_range

    def check(name: str, pressure: Any, least: float) -> None:
        checks.require(
            (pressure >= least) & (pressure <= high) & (pressure > 0),
            lambda: (
                f"{name} = {pressure / 1e5:.6g} bar is outside the range of {fluid.name}, "
                f"{low / 1e5:.4g} to {high / 1e5:.4g} bar (from near its triple point to "
                "at most 0.95 of "
                "its critical pressure). Give a pressure within it; a bare number is in Pa."
            ),
        )

    if inlet is not None:
        check(names[0], inlet, low)
    if outlet is not None:
        # A choked exit may discharge to any pressure at all.
        check(names[1], outlet, low if inlet is None else 0.0)
    return nan if inlet is None else inlet, nan if outlet is None else outlet


def _check_temperatures(v: Values, fluid: Fluid, pressure: Any, checks: Checks) -> None:
    coldest, hottest = fluid._temperature_range

    def check(key: str, most: float, least: float = coldest) -> None:
        checks.require(
            (v[key] >= least) & (v[key] <= most),
            lambda: (
                f"{key} = {v[key]:.6g} K is outside the range of {fluid.name}, {coldest:.5g} to "
                f"{hottest:.5g} K. A bare number is in kelvin; "
                f'for Celsius write "{v[key]:.6g} degC".'
            ),
        )

    if "flow.inlet_temperature" in v:
        check("flow.inlet_temperature", hottest)
    for key in ("limits.wall_temperature", "limits.junction_temperature"):
        if key in v:
            check(key, np.inf)
    for key in v:
        # A wall may be colder than the fluid can be, but 25 K beside water was meant in Celsius.
        if key.endswith((".wall_temperature", ".ambient_temperature")) and key[:6] != "limits":
            check(key, np.inf, 0.5 * coldest)
    # In a sweep the march itself finds such an inlet, and reports it as out of range.
    if "flow.inlet_subcooling" in v and np.ndim(pressure) == 0:
        most = fluid._saturation(float(pressure)).temperature - coldest
        checks.require(
            v["flow.inlet_subcooling"] <= most,
            lambda: (
                f"flow.inlet_subcooling = {v['flow.inlet_subcooling']:.6g} K takes {fluid.name} "
                f"below its range, which ends at {coldest:.5g} K. Give at most {most:.4g} K."
            ),
        )


def _pipe(v: Values, checks: Checks) -> Run:
    """A part of the line other than the channel, from its values under the channel's keys."""
    return run_of(v, sections_along(v, checks), v.get("channel.count", 1), nan, nan, nan)


def lay_out(v: Values, fluid: Fluid, conductivity: Any, checks: Checks) -> dict[str, Any]:
    """The numbers that follow from a case's values."""
    sections = sections_along(v, checks)
    cuts = [cut for _, cut in sections]
    widest = cuts[0]._replace(width=reduce(np.maximum, (cut.width for cut in cuts)))
    count, base_width, wall = _bank(v, widest, checks)
    channel = run_of(v, sections, count, base_width, wall + widest.width, conductivity)
    inlet, outlet = _pressures(v, fluid, checks)
    _check_temperatures(v, fluid, inlet if np.all(inlet == inlet) else outlet, checks)
    flow_area = count * channel.narrowest.area
    return {
        "count": count,
        "channel": channel,
        **{
            side: [_pipe(values_of_part(v, side, name), checks) for name in v.get(side, ())]
            for side in SIDES
        },
        "flow_area": flow_area,
        "hydraulic_diameter": reduce(np.minimum, (cut.hydraulic_diameter for cut in cuts)),
        "base_ratio": channel.heated_area / (base_width * channel.length),
        "base_resistance": np.fmax(v.get("base.thickness", 0.0) / conductivity, 0.0),
        "area_ratios": [_area_ratio(v, cut, count, checks) for cut in (cuts[0], cuts[-1])],
        "mass_flux": v.get("flow.mass_flux", v.get("flow.mass_flow", nan) / flow_area),
        "liquid_velocity": v.get("flow.volume_flow", nan) / flow_area,
        "inlet_pressure": inlet,
        "outlet_pressure": outlet,
        "wall_flux": channel.load,
    }
