"""From a case to the records that the solver takes."""

from collections.abc import Mapping
from functools import reduce
from itertools import pairwise
from math import nan
from typing import Any

import numpy as np

from hemflow._case.case import Case, details, refuse_chip
from hemflow._case.records import (
    NO_HEAT,
    Bounds,
    Channel,
    Closures,
    Conditions,
    Duct,
    HeatStep,
    Inlet,
    Joint,
    Line,
    Medium,
    Part,
    Problem,
    Question,
    Role,
)
from hemflow._case.runs import Run, wall_share
from hemflow._correlations import FAMILIES
from hemflow._correlations.state import GRAVITY
from hemflow._fluids import OVERRIDES
from hemflow._fluids.lookup import Table
from hemflow._models import MODELS

Values = Mapping[str, Any]
_SOLVE = Question()


def _heat_steps(values: Values, run: Run) -> tuple[HeatStep, ...]:
    """The profile's weights, scaled so that the whole load goes in."""
    steps = values.get("heat.profile", ((0.0, 1.0),))
    ends = [start for start, _ in steps[1:]] + [1.0]
    # A load is spread over the length, but a wall flux over the wall, which a taper makes uneven.
    on_wall = "heat.wall_flux" in values and len(steps) > 1
    shares = [0.0, *(wall_share(run, end) if on_wall else end for end in ends)]
    mean = sum(
        (b - a) * weight for (a, b), (_, weight) in zip(pairwise(shares), steps, strict=True)
    )
    return tuple(HeatStep(end, weight / mean) for (_, weight), end in zip(steps, ends, strict=True))


def _medium(case: Case, values: Values) -> Medium:
    fluid, chosen = details(case).fluid, details(case).closures
    members: dict[str, Any] = {
        key: chosen.get(key) or family.members["none"] for key, family in FAMILIES.items()
    }
    friction = values.get("model.friction", MODELS[case.model.name].closures["friction"])
    closures = Closures(
        **{key: member.function for key, member in members.items()},
        **{name: it for member in members.values() for name, it in member.traits.items()},
        friction_scale=values.get("model.friction_scale", 1.0),
        htc_scale=values.get("model.htc_scale", 1.0),
        constant_friction=friction if chosen["friction"].name == "constant" else nan,
        is_water=fluid.name == "Water",
    )
    constants = (values.get(f"fluid.{name}", nan) for name in OVERRIDES)
    return Medium(Table(memoryview(fluid._numbers).cast("d"), *constants), closures)


def _parts_of(run: Run, start: Any, role: Role, joint: Joint, loss: Any) -> list[Part]:
    """A run of ducts as the solver's parts, of which only the first has a joint."""
    gravity, parts = GRAVITY * np.sin(np.radians(run.inclination)), list[Part]()
    for piece in run.pieces:
        in_channel = role != Role.PIPE
        heat = run.heat._replace(wall_flux=0.0 * run.heat.wall_flux) if in_channel else run.heat
        parts.append(
            Part(
                role=Role.UNHEATED if in_channel and not piece.heated else role,
                joint=Joint.NONE if parts else joint,
                loss=nan if parts else loss,
                start=start,
                length=piece.length,
                ducts=run.ducts,
                gravity=gravity,
                inclination=run.inclination,
                duct=piece.first,
                last_duct=piece.last,
                heat=heat if piece.heated else NO_HEAT,
                mean_perimeter=run.mean_perimeter,
            )
        )
        start = start + piece.length
    return parts


def _plenum(beside: Part, duct: Duct, area_ratio: Any, z: Any, joint: Joint) -> Part:
    with np.errstate(divide="ignore"):
        wide = duct._replace(area=np.divide(duct.area, area_ratio))
    return Part(Role.PLENUM, joint, nan, z, 0.0, beside.ducts, 0.0, 0.0, wide, wide, NO_HEAT, nan)


def _end_of(parts: list[Part]) -> Any:
    return parts[-1].start + parts[-1].length


def _line(case: Case, values: Values, layout: Values) -> Line:
    run, from_rest = layout["channel"], bool(case.flow.inlet_at_rest)
    steps = _heat_steps(values, run)
    start = -sum((it.whole_length for it in layout["upstream"]), 0.0)
    parts: list[Part] = []
    for pipe in layout["upstream"]:
        parts += _parts_of(
            pipe, _end_of(parts) if parts else start, Role.PIPE, Joint.FITTING, pipe.loss
        )

    joint = Joint.ENTRANCE if case.plenums else Joint.FITTING if parts or from_rest else Joint.NONE
    own = _parts_of(run, 0.0, Role.HEATED, joint, values.get("plenums.inlet_loss", nan))
    if case.plenums:
        into = Joint.FITTING if parts else Joint.NONE
        parts.append(_plenum(own[0], own[0].duct, layout["area_ratios"][0], 0.0, into))
    first, last = len(parts), len(parts) + len(own) - 1
    parts += own
    if case.plenums:
        parts.append(
            _plenum(own[0], own[-1].last_duct, layout["area_ratios"][1], _end_of(own), Joint.EXIT)
        )
    for pipe in layout["downstream"]:
        parts += _parts_of(pipe, _end_of(parts), Role.PIPE, Joint.FITTING, pipe.loss)

    channel = Channel(
        first_part=first,
        last_part=last,
        ducts=run.ducts,
        hydraulic_diameter=layout["hydraulic_diameter"],
        flow_area=layout["flow_area"],
        heated_area=run.heated_area,
        heated_start=values.get("channel.inlet_length", 0.0),
        heated_length=run.length,
        base_ratio=layout["base_ratio"],
        peak_ratio=reduce(np.maximum, (step.weight for step in steps)),
        base_resistance=layout["base_resistance"],
        erosion_velocity=layout["erosion_velocity"],
        duct=run.narrowest,
    )
    medium, end = _medium(case, values), _end_of(parts)
    return Line(
        medium, tuple(parts), len(parts), steps, len(steps), channel, 0.0 + start, end, from_rest
    )


def named_parts(case: Case) -> list[tuple[str, int]]:
    """The name of each part of a case's line, with the index of the solver's last part in it."""
    layout, names, last = details(case).layout, [], -1
    upstream = zip((part.name for part in case.upstream), layout["upstream"], strict=True)
    downstream = zip((part.name for part in case.downstream), layout["downstream"], strict=True)
    for name, run in (*upstream, ("channel", layout["channel"]), *downstream):
        last += len(run.pieces) + (2 if name == "channel" and case.plenums else 0)
        names.append((name, last))
    return names


def problem_from(case: Case, values: Values, layout: Values, question: Question) -> Problem:
    """A case's problem, with these values and their layout in place of its own."""
    inlet = Inlet(
        values.get("flow.inlet_temperature", nan),
        values.get("flow.inlet_subcooling", nan),
        values.get("flow.inlet_quality", nan),
        layout["liquid_velocity"],
    )
    pressures = layout["inlet_pressure"], layout["outlet_pressure"]
    bounds = Bounds(
        values.get("limits.wall_temperature", nan),
        values.get("limits.pressure_drop", nan),
        values.get("limits.safety_factor", 1.0),
    )
    return Problem(
        _line(case, values, layout),
        Conditions(
            layout["mass_flux"],
            *pressures,
            layout["wall_flux"],
            inlet,
            values.get("flow.exit_quality", nan),
        ),
        bounds,
        question._replace(probe=values.get("z", nan)),
    )


def at_points(record: Any, where: Any) -> Any:
    """A record with each of its arrays indexed.

    One point gives Python's floats, which are faster.
    """
    if isinstance(record, tuple):
        items: list[Any] = [it if type(it) is float else at_points(it, where) for it in record]
        return type(record)(*items) if hasattr(record, "_fields") else tuple(items)
    if not isinstance(record, np.ndarray | np.generic):
        return record
    taken = np.asarray(record)[where] if record.ndim else record
    return taken if taken.ndim else taken.item()


def problem_of(case: Case, question: Question = _SOLVE) -> Problem:
    """The problem of one case, all of whose channels are alike."""
    refuse_chip(case, "This study")
    return even_problem(case)._replace(question=question)


def even_problem(case: Case) -> Problem:
    """The problem of a case with any chip's power spread evenly over its channels."""
    own = details(case)
    return at_points(problem_from(case, own.values, own.layout, _SOLVE), 0)
