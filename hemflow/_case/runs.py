"""A run of parallel ducts: the channel, or another part of the line. Any number may be an array."""

from functools import reduce
from itertools import pairwise
from math import nan
from typing import Any, NamedTuple

import numpy as np

from hemflow._case.checks import Checks
from hemflow._case.cross_section import CrossSection, Values, cross_section, solid_of
from hemflow._case.records import Duct, Heat

# The laminar constants of a rectangle are not linear in its sizes, so its taper is cut into pieces.
_RECTANGULAR_PIECES = 8

# Cross-sections, each with its distance from the start of the heated length.
Sections = list[tuple[Any, CrossSection]]


class Piece(NamedTuple):
    """A length over which the sizes change linearly."""

    length: Any
    first: Duct
    last: Duct
    heated: bool


class Run(NamedTuple):
    """A run, laid out."""

    ducts: Any  # how many lie side by side
    pieces: list[Piece]
    length: Any  # the heated length
    whole_length: Any
    narrowest: Duct
    heated_area: Any
    load: Any  # the mean wall flux that is given; 0 if there is none
    heat: Heat
    mean_perimeter: Any  # NaN unless the perimeter varies and the load is even per length
    inclination: Any
    loss: Any


def sections_along(v: Values, checks: Checks) -> Sections:
    """The cross-sections at the two ends of the heated length, and at each corner between."""
    if "channel.contour" in v:
        return [
            (z, cross_section({**v, "channel.diameter": d}, checks))
            for z, d in v["channel.contour"]
        ]
    tapered = [name for name in ("diameter", "width", "height") if f"channel.exit_{name}" in v]
    if not tapered:
        cut = cross_section(v, checks)
        return [(0.0, cut), (v["channel.length"], cut)]
    pieces, sections = 1 if tapered == ["diameter"] else _RECTANGULAR_PIECES, []
    for share in np.linspace(0, 1, pieces + 1).tolist():
        sizes = {
            f"channel.{it}": (1 - share) * v[f"channel.{it}"] + share * v[f"channel.exit_{it}"]
            for it in tapered
        }
        sections.append((share * v["channel.length"], cross_section({**v, **sizes}, checks)))
    return sections


def _narrower(first: Any, second: Any, is_second: Any) -> Any:
    """Of two records, the fields of the second wherever it is chosen."""
    if isinstance(first, tuple):
        return type(first)(
            *(_narrower(*pair, is_second) for pair in zip(first, second, strict=True))
        )
    return np.where(is_second, second, first)


def _heat(v: Values, load: Any) -> Heat:
    if "heat.wall_temperature" in v:
        return Heat(nan, v["heat.wall_temperature"], 0.0)
    if "heat.ambient_temperature" in v:
        return Heat(nan, v["heat.ambient_temperature"], 1 / v["heat.conductance"])
    return Heat(load, nan, nan)


def run_of(
    v: Values, sections: Sections, count: Any, base_width: Any, pitch: Any, conductivity: Any
) -> Run:
    """The run with these sections. Without a base, its last three arguments are NaN."""
    length = sections[-1][0]

    def duct_of(cut: CrossSection) -> Duct:
        fins, wall_resistance = solid_of(v, cut, count, pitch - cut.width, conductivity)
        return Duct(
            width=cut.width,
            height=cut.height,
            roughness=v.get("channel.roughness", 0.0),
            area=cut.area,
            diameter=cut.diameter,
            heated_perimeter=cut.heated_perimeter,
            heated_fraction=cut.heated_fraction,
            aspect_ratio=cut.aspect_ratio,
            laminar_friction=cut.laminar_friction,
            laminar_nusselt=cut.laminar_nusselt,
            is_round=v["channel.shape"] == "circular",
            length=length,
            rows_per_length=v.get("channel.rows", nan) / length,
            transverse_ratio=v.get("channel.transverse_pitch", nan) / cut.diameter,
            longitudinal_ratio=v.get("channel.longitudinal_pitch", nan) / cut.diameter,
            fins=fins,
            wall_resistance=wall_resistance,
            base_ratio=np.fmax(count * cut.heated_perimeter / base_width, 0.0),
        )

    straight = sections[0][1] is sections[-1][1]
    ducts = [duct_of(sections[0][1])] * 2 if straight else [duct_of(cut) for _, cut in sections]
    lengths = [end - start for (start, _), (end, _) in pairwise(sections)]
    pieces = [Piece(it, *ends, True) for it, ends in zip(lengths, pairwise(ducts), strict=True)]
    perimeter = sum(
        piece.length / length * (piece.first.heated_perimeter + piece.last.heated_perimeter) / 2
        for piece in pieces
    )
    if "channel.inlet_length" in v:
        pieces.insert(0, Piece(v["channel.inlet_length"], ducts[0], ducts[0], False))
    if "channel.outlet_length" in v:
        pieces.append(Piece(v["channel.outlet_length"], ducts[-1], ducts[-1], False))

    per_length = v.get("heat.per_length", v.get("heat.power", 0.0) / (count * length))
    if "heat.base_flux" in v:
        per_length = v["heat.base_flux"] * base_width / count
    load = v.get("heat.wall_flux", per_length / perimeter)
    return Run(
        ducts=count,
        pieces=pieces,
        length=length,
        whole_length=sum(piece.length for piece in pieces),
        narrowest=ducts[0]
        if straight
        else reduce(lambda a, b: _narrower(a, b, b.area < a.area), ducts),
        heated_area=count * perimeter * length,
        load=load,
        heat=_heat(v, load),
        mean_perimeter=nan if straight or "heat.wall_flux" in v else perimeter,
        inclination=v.get("channel.inclination", 0.0),
        loss=v.get("channel.loss", nan),
    )


def wall_share(run: Run, length_share: float) -> Any:
    """The share of the heated wall that lies within this share of the heated length."""
    heated, left, area = [it for it in run.pieces if it.heated], length_share * run.length, 0.0
    if heated[0].first is heated[-1].last:
        return length_share
    for piece in heated:
        along = np.clip(left, 0.0, piece.length)
        growth = (piece.last.heated_perimeter - piece.first.heated_perimeter) / piece.length
        area = area + along * (piece.first.heated_perimeter + growth * along / 2)
        left = left - piece.length
    return run.ducts * area / run.heated_area
