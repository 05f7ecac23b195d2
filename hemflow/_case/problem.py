"""From a case to the records that the solver takes."""

from collections.abc import Mapping
from math import nan
from typing import Any

import numpy as np

from hemflow._case.case import Case, details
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
from hemflow._correlations import FAMILIES
from hemflow._correlations.state import GRAVITY
from hemflow._fluids import OVERRIDES
from hemflow._fluids.lookup import Table
from hemflow._models import MODELS

Values = Mapping[str, Any]
_SOLVE = Question()


def _heat_steps(values: Values) -> list[HeatStep]:
    steps = values.get("heat.profile", ((0.0, 1.0),))
    ends = [start for start, _ in steps[1:]] + [1.0]
    mean = sum((end - start) * weight for (start, weight), end in zip(steps, ends, strict=True))
    return [HeatStep(end, weight / mean) for (_, weight), end in zip(steps, ends, strict=True)]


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


def _channel_parts(values: Values, duct: Duct, count: Any) -> list[Part]:
    """The heated length, and the unheated ones that the case has on either side of it."""
    angle = values.get("channel.inclination", 0.0)
    gravity, parts, start = GRAVITY * np.sin(np.radians(angle)), [], 0.0
    for name in ("inlet_length", "length", "outlet_length"):
        if (length := values.get(f"channel.{name}")) is not None:
            role = Role.HEATED if name == "length" else Role.UNHEATED
            parts.append(
                Part(
                    role,
                    Joint.NONE,
                    nan,
                    start,
                    length,
                    count,
                    gravity,
                    angle,
                    duct,
                    duct,
                    NO_HEAT,
                    nan,
                )
            )
            start = start + length
    return parts


def _line(case: Case, values: Values, layout: Values) -> Line:
    duct, count, steps = layout["duct"], layout["count"], _heat_steps(values)
    parts = _channel_parts(values, duct, count)
    first, last, end = 0, len(parts) - 1, parts[-1].start + parts[-1].length
    if any(key.startswith("plenums.") for key in values):
        with np.errstate(divide="ignore"):
            wide = duct._replace(area=np.divide(duct.area, layout["area_ratio"]))
        plenum = Part(
            Role.PLENUM, Joint.NONE, nan, 0.0, 0.0, count, 0.0, 0.0, wide, wide, NO_HEAT, nan
        )
        entered = parts[0]._replace(
            joint=Joint.ENTRANCE, loss=values.get("plenums.inlet_loss", nan)
        )
        parts = [plenum, entered, *parts[1:], plenum._replace(joint=Joint.EXIT, start=end)]
        first, last = first + 1, last + 1
    channel = Channel(
        first_part=first,
        last_part=last,
        ducts=count,
        hydraulic_diameter=layout["hydraulic_diameter"],
        flow_area=layout["flow_area"],
        heated_area=count * duct.heated_perimeter * duct.length,
        heated_start=values.get("channel.inlet_length", 0.0),
        heated_length=duct.length,
        base_ratio=duct.base_ratio,
        peak_ratio=max(step.weight for step in steps),
        base_resistance=layout["base_resistance"],
        erosion_velocity=layout["erosion_velocity"],
        duct=duct,
    )
    return Line(
        _medium(case, values), tuple(parts), len(parts), steps, len(steps), channel, 0.0, end, False
    )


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
        items = [at_points(item, where) for item in record]
        return type(record)(*items) if hasattr(record, "_fields") else tuple(items)
    if not isinstance(record, np.ndarray | np.generic):
        return record
    taken = np.asarray(record)[where] if record.ndim else record
    return taken if taken.ndim else taken.item()


def problem_of(case: Case, question: Question = _SOLVE) -> Problem:
    """The problem of one case."""
    own = details(case)
    return at_points(problem_from(case, own.values, own.layout, question), 0)
