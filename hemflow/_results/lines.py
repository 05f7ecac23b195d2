"""What a result says of a line: each part's own drop, and notes on its joints and chokes."""

import json
import re
from collections.abc import Iterator
from itertools import pairwise
from math import isnan, nan

import xarray as xr

from hemflow._case import Case
from hemflow._case.case import details
from hemflow._case.problem import named_parts
from hemflow._case.records import Joint, Line, Problem, Role
from hemflow._correlations.losses import sharp_entrance
from hemflow._march.outcome import Outcome
from hemflow._march.records import Status, Trace
from hemflow._results.notes import place_text
from hemflow._results.variables import attributes

# Two-phase friction closures that take no account of roughness.
_BLIND_TO_ROUGHNESS = ("constant", "qu-mudawar-2003")


def _ends(case: Case, line: Line) -> list[tuple[str, float]]:
    """The name of each part, and the z at which it ends."""
    return [
        (name, line.parts[last].start + line.parts[last].length) for name, last in named_parts(case)
    ]


def with_parts(result: xr.Dataset, case: Case, line: Line, trace: Trace) -> xr.Dataset:
    """Add each part's drop, with that of the joint ahead of it. The channel's has its plenums'."""
    names, lasts = zip(*named_parts(case), strict=True)
    steady = not isnan(result["pressure_drop"].item())
    between = (trace.ports[last].exit_pressure if steady else nan for last in lasts[:-1])
    pressures = [result["inlet_pressure"].item(), *between, result["outlet_pressure"].item()]
    for name, (before, after) in zip(names, pairwise(pressures), strict=True):
        meaning = attributes("pressure_difference", f"pressure drop of the part {name}")
        result["pressure_drop_" + re.sub(r"\W", "_", name)] = (), before - after, meaning
    ends = [line.start, *(end for _, end in _ends(case, line))]
    result.attrs["parts"] = json.dumps(dict(zip(names, pairwise(ends), strict=True)))
    return result


def _choke_notes(case: Case, line: Line, out: Outcome) -> Iterator[str]:
    hair = 1e-4 * (line.end - line.start)
    if out.status != Status.CHOKED_EXIT or out.z_choke >= line.end - hair:
        return
    name = next(name for name, end in _ends(case, line) if out.z_choke <= end + hair)
    yield (
        f"The flow chokes in the {name} at {place_text(out.z_choke, line)}, which fixes it. "
        "Behind that the profile is subsonic: a supersonic stretch and its shock are not drawn."
    )


def _rounded_joints(case: Case, line: Line) -> Iterator[str]:
    """Each narrowing that has been given no loss."""
    names, area = named_parts(case), nan
    for index, part in enumerate(line.parts):
        ratio = 0.0 if line.from_rest and index == 0 else part.ducts * part.duct.area / area
        area = part.ducts * part.last_duct.area
        if part.last_duct.area < part.duct.area:
            continue  # its own contour is the way in
        if (
            part.joint == Joint.FITTING
            and part.role != Role.PLENUM
            and isnan(part.loss)
            and ratio < 0.8
        ):
            name = next(name for name, last in names if index <= last)
            way_out = f"set its loss to about {sharp_entrance(ratio):.1f}"
            if name == "channel":
                way_out = f"set plenums.area_ratio to {ratio:.2g}, which adds that loss"
            yield (
                f"The way into the {name} is taken as rounded, with no loss. If it is sharp, "
                f"{way_out}."
            )


def line_notes(case: Case, problem: Problem, out: Outcome) -> Iterator[str]:
    line, chosen = problem.line, details(case).closures
    yield from _choke_notes(case, line, out)
    yield from _rounded_joints(case, line)
    if any(part.duct.roughness > 0 for part in line.parts):
        blind = [chosen["friction"].name] * (chosen["friction"].name in _BLIND_TO_ROUGHNESS)
        blind += [chosen["single_phase_friction"].name] * (
            not line.medium.closures.seamless_friction
        )
        if blind:
            yield f"Roughness does not enter the friction of {' or '.join(blind)}."
    if (
        any(part.role == Role.PIPE and not part.heat.wall_flux <= 0 for part in line.parts)
        and out.saw_saturated == 1
    ):
        yield "CHF is checked in the channel alone, and dryout in every heated part."
    if out.driven_heat > 0 and out.margin_chf < 0:
        yield (
            "The flux that this temperature drives through a wet wall is above CHF. A real wall "
            "would be dry, and pass far less heat than is shown."
        )
