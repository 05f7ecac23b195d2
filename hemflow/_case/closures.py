"""The closures that a case ends up with: its model's, its own choices, and its own functions."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import isfinite
from numbers import Real
from typing import Any

from hemflow._case.sections import Model
from hemflow._correlations import CHOICES, FAMILIES
from hemflow._correlations.catalog import Correlation
from hemflow._correlations.state import FlowState
from hemflow._errors import InputError, shown
from hemflow._models import MODELS

_RETURNS = {
    "friction": "a gradient in Pa/m, 0 or more",
    "void": "a void fraction between 0 and 1",
    "boiling": "a heat transfer coefficient in W/m²K, 0 or more",
    "subcooled": "a ratio of pressure drops, 0 or more",
    "chf": "a wall flux in W/m², 0 or more",
}


@dataclass(frozen=True)
class OwnFunction:
    """A user's closure, with its answers checked."""

    key: str
    function: Callable[..., Any]

    def __call__(self, state: FlowState, *more: float) -> Any:
        value = self.function(state, *more)
        number = value[()] if getattr(value, "shape", None) == () else value
        usable = isinstance(number, Real) and isfinite(number) and float(number) >= 0
        if not usable or (self.key == "void" and not 0 < float(number) <= 1):
            raise InputError(
                f"model.{self.key} gave {shown(value)} at a quality of {state.quality:.6g} and "
                f"{state.pressure:.6g} Pa. It must give {_RETURNS[self.key]}, at 0 and 1 too."
            )
        if self.key == "void":
            return min(float(number), 1 - 1e-15)
        return (float(number), 0.0, 0.0) if self.key == "friction" else float(number)


def function_name(function: Callable[..., Any]) -> str:
    return f"<function {getattr(function, '__name__', type(function).__name__)}>"


def _own(key: str, function: Callable[..., Any]) -> Correlation:
    arguments = ("state", "jakob", "progress") if key == "subcooled" else ("state",)
    try:
        inspect.signature(function).bind(*arguments)
    except TypeError:
        raise InputError(
            f"model.{key}: the function must take ({', '.join(arguments)}) and give "
            f"{_RETURNS[key]}. The state has mass_flux, quality, liquid_density and so on."
        ) from None
    except ValueError:
        pass  # A compiled function may have no signature to check.
    return Correlation(function_name(function), OwnFunction(key, function), "the user", pins=None)


def _member(model_name: str, key: str, choice: str | float) -> Correlation:
    family, pins = FAMILIES[key], MODELS[model_name].for_pins
    member = family.members[choice if isinstance(choice, str) else "constant"]
    if member.pins not in (None, pins):
        fitting = [name for name, it in family.members.items() if it.pins in (None, pins)]
        way_out = (
            f"Choose from: {', '.join(fitting)}." if fitting != ["none"] else f"Drop model.{key}."
        )
        raise InputError(
            f"model.{key} = {shown(choice)} is not for {'pin fins' if pins else 'plain channels'}. "
            + way_out
        )
    return member


def chosen_closures(section: Model) -> dict[str, Correlation]:
    """By their keys. A family in which the model has no closure is left out."""
    model = MODELS[section.name]
    own = {key: choice for key in CHOICES if (choice := getattr(section, key)) is not None}
    for key in own.keys() & {"subcooled", "subcooled_htc"} if model.for_pins else ():
        raise InputError(f"{model.name} has no subcooled regime. Drop model.{key}.")
    if "boiling" in own and model.closures["dry_wall"] != "none":
        # A correlation that the user names is not blended away as the film thins.
        own = {"dry_wall": "burnout-only"} | own
    chosen = {}
    for key, choice in {**model.closures, **own}.items():
        if callable(choice):
            chosen[key] = _own(key, choice)
        elif key not in own and choice != "none":
            chosen[key] = FAMILIES[key].members[choice if isinstance(choice, str) else "constant"]
        elif choice != "none":
            chosen[key] = _member(model.name, key, choice)
    if chosen["flashing"].name == "delayed" and chosen["void"].name != "homogeneous":
        raise InputError(
            f"model.flashing = 'delayed' is known only for flow with no slip, and {model.name} has "
            f"the void of {chosen['void'].name} here. Take the model homogeneous, or drop that key."
        )
    return chosen


def check_driven_walls(values: Mapping[str, Any], chosen: Mapping[str, Correlation]) -> None:
    """Refuse a held wall that would take no finite flux as soon as it started to boil."""
    held = [
        key for key in values if key.endswith(".wall_temperature") and not key.startswith("limits.")
    ]
    subcooled = chosen.get("subcooled_htc")
    if held and subcooled and subcooled.traits.get("unbounded_flux"):
        raise InputError(
            f"{held[0]} gives no finite heat flux under the subcooled boiling of {subcooled.name}. "
            "Set model.subcooled_htc to 'lee-mudawar-2008-bounded', or give a heat load."
        )
