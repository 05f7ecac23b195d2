"""The cross-section of one channel, from its sizes. Any number may be an array."""

from collections.abc import Mapping
from math import nan, pi
from typing import Any, NamedTuple

import numpy as np

from hemflow._case.checks import Checks
from hemflow._correlations import ducts
from hemflow._correlations.fins import Fins

Values = Mapping[str, Any]
ROUNDING = 1e-9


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


def in_mm(length: float) -> str:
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
    fitting = np.floor(v["channel.width"] / v["channel.transverse_pitch"] + ROUNDING)
    return v.get("channel.pins_per_row", fitting)


def _pin_fin(v: Values, checks: Checks) -> CrossSection:
    """Staggered rows, every other one a pin short, as in Krishnamurthy and Peles (2008)."""
    w, h, d = v["channel.width"], v["channel.height"], v["channel.pin_diameter"]
    across, along = v["channel.transverse_pitch"], v["channel.longitudinal_pitch"]
    rows, length = v["channel.rows"], v["channel.length"]
    checks.require(
        (across > d) & (np.hypot(across / 2, along) > d) & (2 * along > d),
        lambda: (
            f"Pins of channel.pin_diameter {in_mm(d)} touch at transverse_pitch {in_mm(across)} "
            f"and longitudinal_pitch {in_mm(along)}. Make them thinner or the pitches larger."
        ),
    )
    per_row = pins_per_row(v)
    checks.require(
        per_row >= 1,
        lambda: (
            f"channel.transverse_pitch {in_mm(across)} does not fit in channel.width {in_mm(w)}."
        ),
    )
    checks.require(
        (per_row - 1) * across + d < w,
        lambda: (
            f"channel.pins_per_row = {per_row:g} at transverse_pitch {in_mm(across)} do not fit in "
            f"channel.width {in_mm(w)}. Take fewer pins or a wider channel."
        ),
    )
    # The paper's own 68 rows at 150 µm overrun its 1 cm by 2 %.
    checks.require(
        (rows - 1) * along <= 1.02 * length,
        lambda: (
            f"channel.rows = {rows:g} at longitudinal_pitch {in_mm(along)} do not fit in "
            f"channel.length {in_mm(length)}. Take fewer rows or a longer channel."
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


def cross_section(v: Values, checks: Checks) -> CrossSection:
    """Of the channel that the keys `channel.*` describe."""
    if v["channel.shape"] == "pin-fin":
        return _pin_fin(v, checks)
    cut = _circular(v) if v["channel.shape"] == "circular" else _rectangular(v)
    if "heat.wall_temperature" not in v:
        return cut
    share = (
        ducts.ROUND_EVEN_WALL
        if v["channel.shape"] == "circular"
        else ducts.even_wall_share(cut.aspect_ratio)
    )
    return cut._replace(laminar_nusselt=share * cut.laminar_nusselt)


def is_lone_tube(v: Values) -> bool:
    """Whether the channel is a tube that is heated through its own wall, and not cut in a base."""
    all_round = v["channel.shape"] == "circular" or np.all(v.get("channel.heated_sides") == 4)
    in_base = "base.width" in v or "base.thickness" in v
    return bool(all_round) and "channel.wall" in v and not in_base


def solid_of(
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
