"""What a reader of one result must be told, beyond its numbers."""

from collections.abc import Iterator
from math import isnan

from hemflow._case import Case
from hemflow._case.case import details
from hemflow._case.cross_section import is_lone_tube, pins_per_row
from hemflow._case.records import Limit, Line, Problem
from hemflow._march.outcome import Outcome
from hemflow._march.records import Status
from hemflow._models import MODELS


def place_text(z: float, line: Line) -> str:
    """A place along the flow: in metres on a long line, and otherwise in millimetres."""
    return f"z = {z:.4g} m" if max(-line.start, line.end) >= 1 else f"z = {1e3 * z:.4g} mm"


def perfect_fins(case: Case) -> str:
    if details(case).values.keys() & {"base.material", "base.conductivity"}:
        return (
            "The walls are taken as perfect fins, since their thickness is not known "
            "(channel.wall)."
        )
    return "The walls are taken as perfect fins, since the base has no material or conductivity."


def _borrowed(case: Case, out: Outcome) -> Iterator[str]:
    entered = {
        "liquid": out.saw_liquid == 1,
        "subcooled": out.saw_subcooled == 1,
        "vapor": out.saw_vapor == 1,
        "turbulent liquid": out.saw_turbulent_liquid == 1,
        "heated": out.wall_flux > 0,
        "plenums": case.plenums is not None,
    }
    lent: dict[str, list[str]] = {}
    for part, what in MODELS[case.model.name].borrowed:
        if entered[part]:
            lent.setdefault(what, []).append(part)
    for what, parts in lent.items():
        where = "" if parts[0] in ("heated", "plenums") else f" for {' or '.join(parts)} flow"
        yield f"{case.model.name} has no {what}{where}; that of Kim and Mudawar is used."


def _why_no_solution(case: Case, line: Line, out: Outcome) -> str:
    held = any(part.heat.outer_resistance == 0 for part in line.parts)
    if held and line.medium.closures.unbounded_flux:
        return (
            f"No steady flow was found. Under {details(case).closures['boiling'].name} a boiling "
            "wall gets only so hot, however large its flux, so a hotter one has no finite flux. "
            "Choose another model.boiling, or give a heat load."
        )
    if not isnan(out.last_z):
        return (
            f"The equations could not be integrated past {place_text(out.last_z, line)}. This is "
            "a failure of the solver or of a closure, and does not show that no flow exists."
        )
    return (
        "No steady flow meets these conditions. The drop may be below the gravity head, or fall "
        "within a jump: of friction at the end of laminar flow, or of an inlet temperature from "
        "vapor to liquid."
    )


def _ending(case: Case, line: Line, out: Outcome) -> Iterator[str]:
    name = details(case).fluid.name
    if out.status == Status.CHOKED and out.z_choke == 0 and case.plenums and not case.upstream:
        yield "The flow chokes in the entrance, so the profile holds only the plenum's state."
    elif out.status == Status.OUT_OF_RANGE and isnan(out.last_z):
        yield f"No inlet pressure within the range of {name} gives this flow."
    elif out.status == Status.OUT_OF_RANGE and out.flow_count == 0 and out.last_quality > 1:
        yield (
            "This drop is too low to hold a steady flow at this load: the flow runs away until its "
            f"vapor overheats. The profile is of a trial flow, {out.marched_mass_flux:.3g} kg/m²s."
        )
    elif out.status == Status.OUT_OF_RANGE:
        cause = "The vapor overheats: it" if out.last_quality > 1 else "The fluid"
        yield (
            f"{cause} leaves the range of the properties of {name} at "
            f"{place_text(out.last_z, line)}."
        )
    elif out.status == Status.NO_SOLUTION and case.flow.exit_quality is None:
        yield _why_no_solution(case, line, out)
        if details(case).fluid.missing:
            yield (
                f"{name} has no {', '.join(details(case).fluid.missing)}, which the flow may have "
                "needed."
            )
    if out.range_limited == 1:
        yield (
            f"This is the largest flow that stays within the range of the properties of {name}, "
            "and it is not choked. A larger one falls below that range, which ends near the triple "
            "point, so the true critical flow may be higher."
        )
    if out.flow_count > 1:
        yield (
            f"{out.flow_count:g} steady flows meet these pressures. This is the largest "
            f"{'stable ' if out.stable else ''}one; operating_points gives the others."
        )
    if out.stable == 0 and out.flow_count > 0:
        yield "This flow is not stable: its pressure drop falls as the flow rises."
    if out.safe == 0:
        limit = Limit(int(out.limit)).name.lower()
        yield f"No heat load is safe: even with no heat to speak of, the flow meets {limit}."


def pin_notes(case: Case) -> Iterator[str]:
    """Where the pins that are taken differ from those that the sizes suggest."""
    channel, values = case.channel, details(case).values
    if not (
        channel.rows and channel.width and channel.transverse_pitch and channel.longitudinal_pitch
    ):
        return
    if channel.rows * channel.longitudinal_pitch < 0.9 * values["channel.length"]:
        yield "The rows of pins do not fill the heated length, but are taken as spread over it."
    pitches, pins = channel.width / channel.transverse_pitch, pins_per_row(values)
    if channel.pins_per_row is None and pitches - pins > 0.01:
        yield (
            f"The width holds {pitches:.6g} pitches, so a row has {pins:g} pins: one pin is lost, "
            "and its place is open to the flow. Set channel.pins_per_row to fix their number."
        )


def _wall_notes(case: Case, problem: Problem, out: Outcome) -> Iterator[str]:
    channel, own = problem.line.channel, details(case)
    if channel.duct.wall_resistance > 0:
        yield (
            "The channel is taken as a lone tube, and its wall temperature is that of the outside."
        )
    elif channel.duct.fins.factor == 0 and not (is_lone_tube(own.values) and channel.ducts == 1):
        yield perfect_fins(case)
    width, wall = case.channel.diameter or case.channel.width, case.channel.wall
    if width and wall and channel.ducts * (width + wall) < 0.8 * own.values.get("base.width", 0):
        yield "The channels do not span the base, and the resistance to spreading is not counted."
    if not isnan(out.z_dryout):
        trust = "is only an estimate" if "dry_wall" in own.closures else "is not to be trusted"
        yield (
            f"The wall is past dryout from {place_text(out.z_dryout, problem.line)}; its "
            f"temperature there {trust}."
        )
    chosen = problem.line.medium.closures
    if not chosen.has_chf and channel.ducts < chosen.backflow_from:
        yield f"{case.model.name} has no CHF correlation, so burnout is not checked."


def notes(case: Case, problem: Problem, out: Outcome) -> Iterator[str]:
    yield from _ending(case, problem.line, out)
    yield from _borrowed(case, out)
    if out.inlet_quality > 1:
        yield "The inlet temperature is above saturation, so the inlet is superheated vapor."
    yield from pin_notes(case)
    gained, slips = (
        out.dp_inlet + out.dp_acceleration,
        problem.line.medium.closures.slip_exponent != 0,
    )
    if -out.dp_outlet > gained and slips and details(case).closures["exit"].name == "homogeneous":
        yield (
            f"The exit recovers {-out.dp_outlet:.3g} Pa, as if there were no slip, where speeding "
            f"the flow up took only {gained:.3g} Pa. The drop is uncertain by about the difference."
        )
    if out.wall_flux > 0:
        yield from _wall_notes(case, problem, out)
