"""Where a result has used a correlation, or a property fit, outside its fitted range.

The numbers may be those of one case, or arrays for the points of a sweep.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from hemflow._case import Case
from hemflow._case.case import details, has_two_pressures
from hemflow._case.records import Problem, Study
from hemflow._correlations import CHF
from hemflow._correlations.catalog import RANGED, Correlation, span_text

# Published ranges are rounded, so an end may be passed by this share of itself.
GRACE = 0.02
# A glide below this, in K, is less than the error of any wall temperature.
REAL_GLIDE = 0.5

# The share of its pressure that a flow with vapor can lose in the entrance without much expanding.
_MOST_AT_ENTRANCE = 0.1

# In Pa. Below it the standard CHF of water is on the unsafe side.
_LOWEST_CHF_PRESSURE = 5e5

_DELAYED_UP_TO = 0.95

Numbers = Mapping[Any, Any]


class Excursion(NamedTuple):
    """A range that some points leave. For one case, the detail gives the value reached."""

    where: Any
    subject: str
    detail: str


def _any(mask: Any) -> bool:
    return bool(mask.any() if isinstance(mask, np.ndarray) else mask)


def _used(case: Case, out: Numbers) -> Iterator[tuple[str, Correlation, Any]]:
    """Each correlation's role, and the points that have used it."""
    chosen = details(case).closures
    mixed, subcooled = out["saw_mixture"] == 1, out["saw_subcooled"] == 1
    boils = out["high_boiling_number"] > 0
    roles = {
        "friction": ("friction", mixed),
        "void": ("void", mixed),
        "boiling": ("boiling", boils),
        "single_phase_friction": ("single-phase friction", out["high_phase_reynolds"] > 0),
        "single_phase_htc": ("single-phase heat transfer", out["high_prandtl"] > 0),
        "subcooled_htc": ("subcooled heat transfer", subcooled),
        "subcooled": ("subcooled friction", subcooled),
        "condensation": ("condensation", out["saw_condensing"] == 1),
        "dryout": ("dryout", boils),
        "chf": ("CHF", out["chf_subcooled"] >= 0),
        "premature_chf": ("premature CHF", out["margin_premature_chf"] < 1),
    }
    for key, (role, used) in roles.items():
        if key == "chf" and key in chosen and chosen[key].name in ("standard", "hall-or-katto"):
            yield role, CHF.members["hall-mudawar-2000"], out["chf_subcooled"] > 0
            yield (
                role,
                CHF.members["katto-ohno-1984"],
                (out["chf_subcooled"] >= 0) & (out["chf_subcooled"] < 1),
            )
        elif key in chosen:
            yield role, chosen[key], used


def _spans(case: Case, problem: Problem, out: Numbers) -> dict[str, tuple[Any, Any]]:
    """The lowest and highest value that each of the `RANGED` quantities has taken."""
    critical, channel = details(case).fluid.critical_pressure, problem.line.channel
    fixed = {
        "diameter": channel.duct.diameter,
        "length_ratio": channel.heated_length / channel.duct.diameter,
        "aspect_ratio": channel.duct.aspect_ratio,
        "peak_ratio": channel.peak_ratio,
        "mass_flux": out["mass_flux"],
        # Backflow is a matter of heat sinks, so a lone channel is not held to their pressures.
        "outlet_pressure": np.where(channel.ducts > 1, out["chf_pressure"], np.nan)[()],
        "density_ratio": out["chf_density_ratio"],
        "inlet_quality": out["chf_inlet_quality"],
        "quality": out["high_quality"],
        "jakob": out["jakob"],
        "phase_reynolds": out["high_phase_reynolds"],
    }
    return {name: (value, value) for name, value in fixed.items()} | {
        "wall_flux": (out["wall_flux"], out["wall_flux"] * channel.peak_ratio),
        "pressure": (out["low_pressure"], out["high_pressure"]),
        "reduced_pressure": (out["low_pressure"] / critical, out["high_pressure"] / critical),
        "reynolds": (out["low_reynolds"], out["high_reynolds"]),
        "prandtl": (out["low_prandtl"], out["high_prandtl"]),
        "boiling_number": (out["low_boiling_number"], out["high_boiling_number"]),
    }


def gains_pressure(out: Numbers) -> Any:
    """Whether the pressure rises by more than gravity gives, as no real channel's does."""
    return (out["pressure_drop"] < out["dp_gravity"]) & (out["dp_outlet"] < 0)


def _plenum_excursions(case: Case, out: Numbers) -> Iterator[Excursion]:
    if _any(gaining := gains_pressure(out)):
        detail = "recovers more than the whole drop, which cannot be (try plenums.area_ratio = 0)"
        yield Excursion(gaining, "exit loss", detail)
    expanding = (out["inlet_quality"] >= 0) & (
        out["dp_inlet"] > _MOST_AT_ENTRANCE * out["inlet_pressure"]
    )
    if _any(jet := out["restrictor_chokes"] == 1):
        detail = (
            "an orifice with this loss would flash and choke in its jet, and pass less than this "
            "(to solve that, give the restrictor as an upstream part)"
        )
        yield Excursion(jet, "plenums.inlet_loss", detail)
    incompressible = not details(case).closures["entrance"].traits.get("compressible_entrance")
    if case.plenums and incompressible and _any(expanding):
        detail = (
            "over a tenth of the pressure, where an incompressible entrance passes too much flow"
        )
        yield Excursion(expanding, "entrance loss", detail)


def _inlet_excursions(case: Case, problem: Problem, out: Numbers) -> Iterator[Excursion]:
    """Inputs that are easily meant otherwise than they are taken."""
    vapor = out["inlet_quality"] >= 1
    if case.flow.volume_flow is not None and _any(vapor):
        detail = "is taken as one of liquid, but the inlet is vapor (give flow.mass_flow)"
        yield Excursion(vapor, "flow.volume_flow", detail)
    if has_two_pressures(case) or problem.question.study == Study.CRITICAL_FLOW:
        drop = np.maximum(out["pressure_drop"] - out["dp_gravity"], out["dp_friction"])
        fast = out["inlet_velocity_head"] > np.minimum(
            drop, _MOST_AT_ENTRANCE * out["inlet_pressure"]
        )
        if _any(fast):
            speed = "fast" if np.ndim(fast) else f"at {out['inlet_velocity']:.3g} m/s"
            detail = (
                f"is a static pressure, and the flow already enters {speed}, so from a vessel at "
                "that pressure far less would pass (for a vessel, set flow.inlet_at_rest)"
            )
            yield Excursion(fast, "inlet pressure", detail)


def excursions(case: Case, problem: Problem, out: Numbers) -> Iterator[Excursion]:
    spans = _spans(case, problem, out)
    for role, correlation, used in _used(case, out):
        for quantity, (least, most) in correlation.fitted.items() if _any(used) else ():
            low, high = spans[quantity]
            below, above = low < least - GRACE * abs(least), high > most + GRACE * abs(most)
            where = used & (below | above)
            if _any(where):
                words = [RANGED[quantity][0], f"(fitted: {span_text(quantity, least, most)})"]
                if not np.ndim(where):
                    value = low if below else high
                    words.insert(1, span_text(quantity, value, value))
                yield Excursion(where, f"{role}, {correlation.name}", " ".join(words))

    chosen = problem.line.medium.closures
    low = (out["chf_pressure"] < _LOWEST_CHF_PRESSURE) & (out["chf_subcooled"] >= 0)
    if chosen.is_water and chosen.chf is CHF.members["standard"].function and _any(low):
        detail = "outlet pressure below 5 bar, where it was a quarter too high on measured tubes"
        yield Excursion(low, "CHF, standard", detail)
    floored = out["saw_floored_htc"] == 1
    if _any(floored):
        name = details(case).closures["boiling"].name
        yield Excursion(floored, f"boiling, {name}", "falls below vapor alone, which is used")
    yield from _plenum_excursions(case, out)
    yield from _inlet_excursions(case, problem, out)
    if problem.line.medium.closures.delays_flashing:
        near = out["high_temperature"] > _DELAYED_UP_TO * details(case).fluid._critical_temperature
        if _any(near := near & (out["saw_mixture"] == 1) & (out["inlet_quality"] <= 0)):
            detail = (
                "above 0.95 of the critical temperature, where it passed up to a fifth too much"
            )
            yield Excursion(near, "flashing, delayed", detail)
    fluid, fits = details(case).fluid, dict[tuple[float, float], list[str]]()
    for name, span in fluid._fits.items():
        if f"fluid.{name}" not in details(case).values:
            fits.setdefault(span, []).append(name.replace("_", " "))
    for (least, most), names in fits.items():
        where = (out["low_temperature"] < least) | (out["high_temperature"] > most)
        if _any(where):
            yield Excursion(
                where, fluid.name, f"{', '.join(names)} (fitted: {least:g} to {most:g} K)"
            )
    saturated = out["saw_saturated"] == 1
    if _any(saturated) and fluid._glide > REAL_GLIDE:
        detail = f"a glide of {fluid._glide:.1f} K, where the correlations are for pure fluids"
        yield Excursion(saturated, fluid.name, detail)


def merged(lines_by_model: Mapping[str, Iterable[str]]) -> list[str]:
    """The `sentences` of several models: each subject once, with the models that it concerns."""
    users: dict[str, dict[str, None]] = {}
    details: dict[str, dict[str, str]] = {}
    for model, lines in lines_by_model.items():
        for subject, _, said in (line.partition(": ") for line in lines):
            users.setdefault(subject, {})[model] = None
            for detail in said.split("; "):
                # The models reach nearly the same values, so one detail stands for each range.
                details.setdefault(subject, {}).setdefault(detail.rpartition("(")[2], detail)
    return sentences(
        (
            subject
            if len(models) == len(lines_by_model)
            else f"{subject} (in {', '.join(models)})",
            detail,
        )
        for subject, models in users.items()
        for detail in details[subject].values()
    )


def sentences(found: Iterable[tuple[str, str]]) -> list[str]:
    """One line for each subject, from pairs of a subject and a detail."""
    details: dict[str, dict[str, None]] = {}
    for subject, detail in found:
        details.setdefault(subject, {})[detail] = None
    return [f"{subject}: {'; '.join(said)}" for subject, said in details.items()]
