"""Correlations by themselves at stated points: no march, no blending and no floor."""

from collections.abc import Iterator
from functools import cache
from math import nan
from typing import Any, NamedTuple

import numpy as np

from hemflow._correlations import CHF, FAMILIES
from hemflow._correlations.burnout import burns_out_subcooled, hall_mudawar_share
from hemflow._correlations.catalog import RANGED, Correlation, span_text
from hemflow._correlations.state import (
    FlowState,
    boiling_number,
    density_ratio,
    liquid_only_reynolds,
)
from hemflow._fluids import OVERRIDES, Fluid
from hemflow._fluids.properties import SaturatedState
from hemflow._results.ranges import GRACE, REAL_GLIDE, Excursion

# Correlations that were fitted to water alone, and have no term for the fluid.
FOR_WATER = ("hall-mudawar-2000", "owens-schrock-1960", "tarasova-1966", "tong-1997")
_NOT_CORRELATIONS = ("none", "constant", "full-evaporation")
# The fields of a state that a user may leave out, or that a fluid may lack.
_OPTIONAL = ("mass_flux", "quality", "wall_flux", "hydraulic_diameter", "length")
PROPERTIES = (*OVERRIDES, "molar_mass")
_OF_THE_SHAPE = ("heated_fraction", "aspect_ratio", "laminar_friction", "laminar_nusselt")


class NotGivenError(Exception):
    """A correlation has read a field of the state that was not given. The argument names it."""


class Evaluated(NamedTuple):
    """One correlation at many points."""

    values: np.ndarray  # NaN where its formula has no value
    excursions: list[Excursion]


def members_for(family: str, pins: bool = False) -> list[Correlation]:
    """The correlations of a family that are for plain channels, or for pin fins."""
    return [
        member
        for member in FAMILIES[family].members.values()
        if member.pins in (None, pins) and member.name not in _NOT_CORRELATIONS
    ]


def flow_states(fluid: Fluid, sat: SaturatedState, section: Any, **fields: Any) -> FlowState:
    """A state in which each field is an array, with a value for each of the pressures in `sat`.

    `section` is a duct or a cross-section. `fields` are the rest, with NaN for any not given.
    """
    known = {name: it for name, it in sat._asdict().items() if name in FlowState._fields}
    known |= {name: getattr(section, name) for name in _OF_THE_SHAPE}
    known |= {
        "hydraulic_diameter": section.diameter,
        "saturation_temperature": sat.temperature,
        "reduced_pressure": sat.pressure / fluid.critical_pressure,
        "molar_mass": fluid.molar_mass,
        "is_water": fluid.name == "Water",
    }
    state = FlowState(**known | fields)
    return FlowState._make(np.broadcast_to(it, np.shape(sat.pressure)) for it in state)


@cache
def _state_without(names: tuple[str, ...]) -> type[FlowState]:
    """A kind of state that raises if one of these is read, since min and max can hide a NaN."""

    def refusal(name: str) -> property:
        def read(_: FlowState) -> float:
            raise NotGivenError(name)

        return property(read)

    return type("FlowState", (FlowState,), {name: refusal(name) for name in names})


def _each(states: FlowState) -> list[FlowState]:
    absent = (it for it in (*_OPTIONAL, *PROPERTIES) if np.isnan(getattr(states, it)).all())
    kind = _state_without(tuple(absent))
    return [kind._make(row) for row in zip(*(np.ravel(it).tolist() for it in states), strict=True)]


def _value(family: str, member: Correlation, state: FlowState) -> float:
    if family == "void" and state.quality in (0, 1):
        return state.quality
    try:
        value = member.function(state)
    except (ZeroDivisionError, OverflowError):
        return nan
    value = value[0] if family == "friction" else value
    return nan if isinstance(value, complex) else value


def _outside(member: Correlation, s: FlowState, used: Any) -> Iterator[Excursion]:
    reached = s._asdict() | {
        "diameter": s.hydraulic_diameter,
        "length_ratio": s.length / s.hydraulic_diameter,
        "outlet_pressure": s.pressure,
        "inlet_quality": s.quality,
        "density_ratio": density_ratio(s),
        "reynolds": liquid_only_reynolds(s),
        "boiling_number": boiling_number(s),
    }
    for quantity, (least, most) in member.fitted.items():
        value = reached.get(quantity, nan)
        where = (value < least - GRACE * abs(least)) | (value > most + GRACE * abs(most))
        detail = f"{RANGED[quantity][0]} (fitted: {span_text(quantity, least, most)})"
        yield Excursion(used & where, member.name, detail)
    if member.name in FOR_WATER:
        yield Excursion(used & np.logical_not(s.is_water), member.name, "fluid (fitted: water)")


def evaluated(family: str, member: Correlation, fluid: Fluid, states: FlowState) -> Evaluated:
    """A correlation at each of the `flow_states`. Raises `NotGivenError` if it needs more."""
    points = _each(states)
    values = np.array([_value(family, member, state) for state in points], float)
    uses = [(member, np.ones(len(points), bool))]
    if family == "chf" and member.name in ("standard", "hall-or-katto"):
        hall, katto = CHF.members["hall-mudawar-2000"], CHF.members["katto-ohno-1984"]
        share = np.array(
            list(
                map(
                    hall_mudawar_share if member.name == "standard" else burns_out_subcooled, points
                )
            )
        )
        uses = [(hall, share > 0), (katto, share < 1)]
    found = [it for part, used in uses for it in _outside(part, states, used)]
    if family == "chf" and member.name == "hall-mudawar-2000":
        saturated = states.is_water & ~np.array([burns_out_subcooled(it) for it in points])
        found.append(Excursion(saturated, member.name, "exit quality at CHF (fitted: up to 0)"))
    if fluid._glide > REAL_GLIDE:
        detail = f"a glide of {fluid._glide:.1f} K, where the correlations are for pure fluids"
        found.append(Excursion(np.ones(len(points), bool), fluid.name, detail))
    return Evaluated(values, [it for it in found if it.where.any()])
