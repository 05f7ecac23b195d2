"""What follows from a case's numbers: its geometry, flow and load, and whether they make sense.

Any number may be an array, so that a sweep works out its defaults afresh with no loop in Python.
"""

from collections.abc import Callable, Mapping
from math import nan, pi
from typing import Any, NamedTuple

import numpy as np

from hemflow._case.records import Duct
from hemflow._correlations import ducts
from hemflow._correlations.fins import Fins
from hemflow._errors import InputError
from hemflow._fluids import Fluid

Values = Mapping[str, Any]
_ROUNDING = 1e-9


class Checks:
    """Refuses a single case at once, and marks the points of an array that fail."""

    def __init__(self) -> None:
        self.valid: Any = True

    def require(self, holds: Any, message: Callable[[], str]) -> None:
        if not holds:
            raise InputError(message())


class MarkingChecks(Checks):
    def require(self, holds: Any, message: Callable[[], str]) -> None:
        self.valid = self.valid & holds


class CrossSection(NamedTuple):
    """One channel. The fins are the solid beside it, or the pins within it."""

    width: Any
    height: Any
    area: Any
    diameter: Any
    heated_perimeter: Any
    heated_fraction: Any
    aspect_ratio: Any
    laminar_friction: Any
    laminar_nusselt: Any
    fin_share: Any  # of the heated perimeter
    fin_length: Any
    solid_width: Any  # of the channel's own width, that which adds to a wall's mean thickness
    hydraulic_diameter: Any  # which is `diameter` too, but among pins


def _mm(length: float) -> str:
    return f"{1e3 * length:.5g} mm"


def _circular(v: Values) -> CrossSection:
    """For its fins, a round channel is the square of the same perimeter, heated on four sides."""
    d = v["channel.diameter"]
    side = pi * d / 4
    f_re, nusselt = ducts.ROUND_FRICTION, ducts.ROUND_NUSSELT
    return CrossSection(
        d, d, side * d, d, pi * d, 1.0, 1.0, f_re, nusselt, 0.75, 1.5 * side, d - side, d
    )


def _rectangular(v: Values) -> CrossSection:
    """A heated lid is fed through the walls, so half of its width lengthens each fin."""
    w, h = v["channel.width"], v["channel.height"]
    sides = v.get("channel.heated_sides", 3)
    lid, walls = sides == 4, sides != 1
    wetted, b = 2 * (w + h), np.asarray(w / h)
    heated = w + walls * 2 * h + lid * w
    nusselt = np.where(lid, ducts.four_sided_nusselt(b), ducts.three_sided_nusselt(b))
    nusselt = np.where(walls, nusselt, ducts.one_sided_nusselt(b))
    f_re = ducts.rectangular_friction(b)
    fins = (1 - w / heated, h + lid * w / 2, 0.0)
    return CrossSection(
        w,
        h,
        w * h,
        4 * w * h / wetted,
        heated,
        heated / wetted,
        b,
        f_re,
        nusselt,
        *fins,
        4 * w * h / wetted,
    )


def pins_per_row(v: Values) -> Any:
    """As given, or else as many pitches as fit in the width."""
    fitting = np.floor(v["channel.width"] / v["channel.transverse_pitch"] + _ROUNDING)
    return v.get("channel.pins_per_row", fitting)


def _pin_fin(v: Values, checks: Checks) -> CrossSection:
    """Staggered rows, every other one a pin short, as in Krishnamurthy and Peles (2008)."""
    w, h, d = v["channel.width"], v["channel.height"], v["channel.pin_diameter"]
    across, along = v["channel.transverse_pitch"], v["channel.longitudinal_pitch"]
    rows, length = v["channel.rows"], v["channel.length"]
    checks.require(
        (across > d) & (np.hypot(across / 2, along) > d) & (2 * along > d),
        lambda: (
            f"Pins of channel.pin_diameter {_mm(d)} touch at transverse_pitch {_mm(across)} "
            f"and longitudinal_pitch {_mm(along)}. Make them thinner or the pitches larger."
        ),
    )
    per_row = pins_per_row(v)
    checks.require(
        per_row >= 1,
        lambda: f"channel.transverse_pitch {_mm(across)} does not fit in channel.width {_mm(w)}.",
    )
    checks.require(
        (per_row - 1) * across + d < w,
        lambda: (
            f"channel.pins_per_row = {per_row:g} at transverse_pitch {_mm(across)} do not fit in "
            f"channel.width {_mm(w)}. Take fewer pins or a wider channel."
        ),
    )
    # The paper's own 68 rows at 150 µm overrun its 1 cm by 2 %.
    checks.require(
        (rows - 1) * along <= 1.02 * length,
        lambda: (
            f"channel.rows = {rows:g} at longitudinal_pitch {_mm(along)} do not fit in "
            f"channel.length {_mm(length)}. Take fewer rows or a longer channel."
        ),
    )
    pins = rows * np.maximum(per_row - 0.5, 1) / length
    sides = pins * pi * d * h
    heated = sides + w - pins * pi * d * d / 4
    # What passes between two pins then parts into two diagonal gaps, which may be narrower still.
    narrowing = np.maximum(across - d - 2 * (np.hypot(across / 2, along) - d), 0.0)
    area = (w - per_row * d) * h * (1 - narrowing / (across - d))
    wetted = 2 * heated - sides + 2 * h  # the lid and the side walls too
    return CrossSection(
        w, h, area, d, heated, 1.0, d / h, nan, nan, sides / heated, h, 0.0, 4 * area / wetted
    )


def _bank(v: Values, cut: CrossSection, checks: Checks) -> tuple[Any, Any, Any]:
    """The number of channels, the base's width, and the wall between channels (NaN if unknown)."""
    wall, base = v.get("channel.wall"), v.get("base.width")
    gap = 0.0 if wall is None else wall
    count = v.get("channel.count", 1)
    if "channel.count" not in v and wall is not None and base is not None:
        count = np.floor(base / (cut.width + wall) + _ROUNDING)
        checks.require(
            count >= 1,
            lambda: (
                f"A channel {_mm(cut.width)} wide with its channel.wall of {_mm(wall)} does not "
                f"fit in base.width {_mm(base)}. Widen the base or narrow the channel."
            ),
        )
    if base is None:
        return count, count * (cut.width + gap), nan if wall is None else wall
    needed = count * cut.width + (count - 1) * gap
    checks.require(
        needed <= base * (1 + _ROUNDING),
        lambda: (
            f"channel.count = {count:g} channels {_mm(cut.width)} wide"
            + (f" with channel.wall {_mm(gap)}" if gap else "")
            + f" need {_mm(needed)}, and do not fit in base.width {_mm(base)}. "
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
        ratio <= 1 + _ROUNDING,
        lambda: (
            f"The channels' area is {ratio:.3g} times that of plenums.width {_mm(width)} by "
            f"plenums.height {_mm(height)}. Make the plenums at least as large as the channels."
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

    def check(key: str, most: float) -> None:
        checks.require(
            (v[key] >= coldest) & (v[key] <= most),
            lambda: (
                f"{key} = {v[key]:.6g} K is outside the range of {fluid.name}, {coldest:.5g} to "
                f"{hottest:.5g} K. A bare number is in kelvin; "
                f'for Celsius write "{v[key]:.6g} degC".'
            ),
        )

    if "flow.inlet_temperature" in v:
        check("flow.inlet_temperature", hottest)
    if "limits.wall_temperature" in v:
        check("limits.wall_temperature", np.inf)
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


def is_lone_tube(v: Values) -> bool:
    """Whether the channel is a tube that is heated through its own wall, and not cut in a base."""
    all_round = v["channel.shape"] == "circular" or np.all(v.get("channel.heated_sides") == 4)
    in_base = "base.width" in v or "base.thickness" in v
    return bool(all_round) and "channel.wall" in v and not in_base


def _walls(
    v: Values, cut: CrossSection, count: Any, wall: Any, conductivity: Any
) -> tuple[Fins, Any]:
    """The solid as fins; or, for a lone tube, the resistance of its wall in m²K/W."""
    # A pin's perimeter over its area is that of a wall half as thick as the pin.
    thickness = cut.diameter / 2 if v["channel.shape"] == "pin-fin" else wall + cut.solid_width
    factor: Any = (
        2 * cut.fin_length**2 / (conductivity * np.where(thickness > 1e-12, thickness, nan))
    )
    lone = is_lone_tube(v) & (count == 1)
    radius = cut.heated_perimeter / (2 * pi)
    resistance = radius * np.log1p(wall / radius) / conductivity
    factor = np.where(lone, 0.0, np.fmax(factor, 0.0))
    return Fins(cut.fin_share, factor), np.where(lone, np.fmax(resistance, 0.0), 0.0)


def lay_out(v: Values, fluid: Fluid, conductivity: Any, checks: Checks) -> dict[str, Any]:
    """The numbers that follow from a case's values."""
    shape, length = v["channel.shape"], v["channel.length"]
    if shape == "pin-fin":
        cut = _pin_fin(v, checks)
    else:
        cut = _circular(v) if shape == "circular" else _rectangular(v)
    count, base_width, wall = _bank(v, cut, checks)
    inlet, outlet = _pressures(v, fluid, checks)
    _check_temperatures(v, fluid, inlet if np.all(inlet == inlet) else outlet, checks)

    flow_area, heated_area = count * cut.area, count * cut.heated_perimeter * length
    base_ratio = heated_area / (base_width * length)
    load = (
        v.get("heat.power", 0.0) / heated_area
        + v.get("heat.per_length", 0.0) / cut.heated_perimeter
        + v.get("heat.base_flux", 0.0) / base_ratio
    )
    fins, wall_resistance = _walls(v, cut, count, wall, conductivity)
    duct = Duct(
        width=cut.width,
        height=cut.height,
        roughness=0.0,
        area=cut.area,
        diameter=cut.diameter,
        heated_perimeter=cut.heated_perimeter,
        heated_fraction=cut.heated_fraction,
        aspect_ratio=cut.aspect_ratio,
        laminar_friction=cut.laminar_friction,
        laminar_nusselt=cut.laminar_nusselt,
        is_round=shape == "circular",
        length=length,
        rows_per_length=v.get("channel.rows", nan) / length,
        transverse_ratio=v.get("channel.transverse_pitch", nan) / cut.diameter,
        longitudinal_ratio=v.get("channel.longitudinal_pitch", nan) / cut.diameter,
        fins=fins,
        wall_resistance=wall_resistance,
        base_ratio=base_ratio,
    )
    return {
        "count": count,
        "duct": duct,
        "flow_area": flow_area,
        "hydraulic_diameter": cut.hydraulic_diameter,
        "base_resistance": np.fmax(v.get("base.thickness", 0.0) / conductivity, 0.0),
        "area_ratio": _area_ratio(v, cut, count, checks),
        "mass_flux": v.get("flow.mass_flux", v.get("flow.mass_flow", nan) / flow_area),
        "liquid_velocity": v.get("flow.volume_flow", nan) / flow_area,
        "inlet_pressure": inlet,
        "outlet_pressure": outlet,
        "wall_flux": v.get("heat.wall_flux", load),
    }
