"""Correlations side by side, at a point that the user states."""

from collections.abc import Iterable, Iterator, Mapping
from math import inf, nan, prod
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from hemflow._case.checks import Checks
from hemflow._case.closures import chosen_closures
from hemflow._case.cross_section import cross_section
from hemflow._case.grid import number_of, read_axis
from hemflow._case.keys import Number
from hemflow._case.sections import Model, choose
from hemflow._correlations import FAMILIES, OWN_FUNCTIONS
from hemflow._correlations.catalog import Correlation
from hemflow._correlations.state import FlowState
from hemflow._errors import InputError, nearest, shown
from hemflow._fluids import Fluid
from hemflow._fluids import fluid as fluid_from
from hemflow._fluids.cache import coolprop_version
from hemflow._memory import require_memory
from hemflow._results.provenance import RESULT_FORMAT, warned
from hemflow._results.ranges import sentences
from hemflow._results.variables import ATTRIBUTES, attributes
from hemflow._studies.at_points import (
    PROPERTIES,
    NotGivenError,
    evaluated,
    flow_states,
    members_for,
)
from hemflow._studies.choices import labels
from hemflow._version import __version__


class _Quantity(NamedTuple):
    family: str
    kind: str
    words: str
    idle: tuple[str, ...]  # arguments that enter none of the built-in correlations


_QUANTITIES = {
    "htc": _Quantity("boiling", "htc", "heat transfer coefficient", ()),
    "condensation_htc": _Quantity(
        "condensation", "htc", "condensing heat transfer coefficient", ("length", "wall_flux")
    ),
    "friction_gradient": _Quantity(
        "friction", "pressure_gradient", "frictional pressure gradient", ("length",)
    ),
    "void_fraction": _Quantity("void", "number", "void fraction", ("length", "wall_flux")),
    "dryout_quality": _Quantity("dryout", "number", "quality at dryout", ("length",)),
    "chf": _Quantity("chf", "heat_flux", "critical wall heat flux", ()),
}
# Each argument is read as this key of a case is.
_ARGUMENTS = {
    "diameter": "channel.diameter",
    "width": "channel.width",
    "height": "channel.height",
    "heated_sides": "channel.heated_sides",
    "length": "channel.length",
    "roughness": "channel.roughness",
    "inclination": "channel.inclination",
    "mass_flux": "flow.mass_flux",
    "quality": "flow.inlet_quality",
    "wall_flux": "heat.wall_flux",
    "pressure": "flow.inlet_pressure",
    "saturation_temperature": "flow.inlet_saturation_temperature",
}
_ANSWERS = {"chf": "wall_flux", "dryout_quality": "quality"}
_POINT_BYTES = 2000


def _number(quantity: str, name: str) -> Number:
    """The values that an argument may take."""
    if name == "quality" and quantity == "chf":
        return Number("number", -inf, 1.0, why="It is the inlet's, and negative if subcooled.")
    if name == "quality":
        return Number("number", 0.0, 1.0, above=False, why="These are for saturated flow.")
    if name == "wall_flux" and quantity == "condensation_htc":
        return Number("heat_flux", -inf)
    if name == "wall_flux":
        return Number("heat_flux", above=False, why="For a cooled wall, take condensation_htc.")
    number = number_of(_ARGUMENTS[name])
    assert number is not None
    return number


def _read(quantity: str, name: str, given: Any) -> np.ndarray:
    """An argument in SI: with no dimension, or with one if it is a list or a range."""
    number, key = _number(quantity, name), _ARGUMENTS[name]
    bare = getattr(given, "magnitude", given)
    if isinstance(bare, str) or not isinstance(bare, Iterable) or getattr(bare, "ndim", 1) == 0:
        return np.array(number.read(given, name), float)
    try:
        values = np.asarray(read_axis(key, given))
    except InputError as error:
        raise InputError(str(error).replace(key, name)) from None
    for value in values[~number.allows(values)]:
        number.read(float(value), name)
    return values


def _check_arguments(quantity: str, state: Mapping[str, Any]) -> None:
    for name in state:
        if name not in _ARGUMENTS:
            raise InputError(f"evaluate takes no {name!r}. {nearest(name, _ARGUMENTS)}")
    if _ANSWERS.get(quantity) in state:
        raise InputError(
            f"{quantity} is itself a {_ANSWERS[quantity]}, so that argument is not used. Drop it."
        )
    if ("pressure" in state) == ("saturation_temperature" in state):
        raise InputError("evaluate needs exactly one of pressure and saturation_temperature.")
    rectangle = state.keys() & {"width", "height", "heated_sides"}
    if rectangle and ("diameter" in state or not rectangle >= {"width", "height"}):
        raise InputError(
            "Give either diameter, or both width and height. heated_sides is for a rectangle."
        )


def _member(family: str, choice: Any) -> Correlation:
    if callable(choice) and family in OWN_FUNCTIONS:
        return chosen_closures(Model(name="separated", **{family: choice}))[family]
    if callable(choice):
        name = labels("correlation", [choice])[0]
        return Correlation(name, lambda state: float(choice(state)), "the user")
    found = FAMILIES[family].find(choice) if isinstance(choice, str) else None
    names = [member.name for member in members_for(family)]
    if found is None or found.name not in names:
        raise InputError(
            f"{shown(choice)} is not a {family} correlation for a plain channel. "
            + nearest(str(choice), names)
        )
    return found


def _members(family: str, correlations: Any) -> list[Correlation]:
    if correlations is None:
        return members_for(family)
    one = isinstance(correlations, str) or not isinstance(correlations, Iterable)
    members = [_member(family, it) for it in ([correlations] if one else correlations)]
    if not members:
        raise InputError("correlations is empty. Name some, or give None for all.")
    return members


def _states(quantity: str, fluid: Fluid, at: Mapping[str, np.ndarray]) -> FlowState:
    sizes = {"channel.diameter": nan} | {_ARGUMENTS[name]: it for name, it in at.items()}
    shape = "rectangular" if "width" in at else "circular"
    section = cross_section({**sizes, "channel.shape": shape}, Checks())
    return flow_states(
        fluid,
        fluid.saturation(at.get("pressure"), temperature=at.get("saturation_temperature")),
        section,
        **{name: at.get(name, nan) for name in ("mass_flux", "quality", "length")},
        wall_flux=at.get("wall_flux", 0.0 if quantity == "friction_gradient" else nan),
        inclination=at.get("inclination", 0.0),
        relative_roughness=at["roughness"] / section.diameter if "roughness" in at else 0.0,
    )


def _need(field: str, fluid: Fluid) -> str:
    if field in PROPERTIES:
        return f"{field}, which {fluid.name} lacks"
    return "diameter (or width and height)" if field == "hydraulic_diameter" else field


def _notes(quantity: str, state: Mapping[str, Any]) -> Iterator[str]:
    if quantity == "chf":
        yield "For chf, quality is the inlet's (negative if subcooled), and pressure the outlet's."
    if quantity == "friction_gradient" and "wall_flux" not in state:
        yield "With no wall_flux, the wall is taken as unheated."
    if "width" in state and "heated_sides" not in state:
        yield "Three sides are heated, as in a case. heated_sides=4 heats the lid too."
    if idle := [name for name in _QUANTITIES[quantity].idle if name in state]:
        yield f"No built-in correlation of {quantity} uses {' or '.join(idle)}."


def evaluate(quantity: str, fluid: Any, correlations: Any = None, **state: Any) -> xr.Dataset:
    """Correlations by themselves at a stated point, with no march, no blending and no floor.

    Parameters
    ----------
    quantity
        "htc" (saturated boiling), "condensation_htc", "friction_gradient", "void_fraction",
        "dryout_quality" or "chf".
    fluid
        Whatever a case's `fluid` takes.
    correlations
        Names, or your own functions of a state. By default all those for plain channels, less any
        that need something which is not given; the notes name those.
    **state
        `pressure` or `saturation_temperature`; and as the correlations need them, `diameter` (or
        `width`, `height` and `heated_sides`), `length`, `mass_flux`, `quality`, `wall_flux`,
        `roughness` and `inclination`. Each is a quantity, a list, or a range as in `sweep`. For
        "chf", `quality` is the inlet's, and the pressure is the outlet's.

    Returns
    -------
    xarray.Dataset
        The quantity in SI and `extrapolated`, along `correlation` and each argument that is a list.

    Examples
    --------
    >>> import hemflow as hf
    >>> found = hf.evaluate("void_fraction", "water", "homogeneous", pressure="1 atm", quality=0.01)
    >>> round(found.void_fraction.item(), 3)
    0.942
    """
    quantity = choose("quantity", quantity, _QUANTITIES)
    family, kind, words, _ = _QUANTITIES[quantity]
    state = {name: given for name, given in state.items() if given is not None}
    _check_arguments(quantity, state)
    fluid, members = fluid_from(fluid), _members(family, correlations)
    axes = {name: _read(quantity, name, given) for name, given in state.items()}
    lists = {name: len(values) for name, values in axes.items() if values.ndim}
    require_memory(prod(lists.values()), _POINT_BYTES)
    grid = np.meshgrid(*axes.values(), indexing="ij")
    states = _states(quantity, fluid, dict(zip(axes, map(np.ravel, grid), strict=True)))

    found, lacking = {}, dict[str, list[str]]()
    for name, member in zip(labels("", [it.name for it in members]), members, strict=True):
        try:
            found[name] = evaluated(family, member, fluid, states)
        except NotGivenError as error:
            lacking.setdefault(_need(error.args[0], fluid), []).append(name)
    wants = [f"{', '.join(names)}, for want of {need}" for need, names in lacking.items()]
    if lacking and (correlations is not None or not found):
        raise InputError(f"Cannot evaluate {'; nor '.join(wants)}. Give what is needed.")

    dims, shape = ("correlation", *lists), (len(found), *lists.values())
    values = np.array([it.values for it in found.values()])
    outside = np.zeros(values.shape, bool)
    for row, one in zip(outside, found.values(), strict=True):
        for excursion in one.excursions:
            row |= excursion.where
    coords: dict[str, Any] = {"correlation": ("correlation", list(found))}
    for name, axis in axes.items():
        meaning = "inlet quality" if (quantity, name) == ("chf", "quality") else name
        about = attributes(_number(quantity, name).kind, meaning.replace("_", " "))
        coords[name] = (name,) * axis.ndim, axis, about
    notes = [*_notes(quantity, state), *(f"Left out: {want}." for want in wants)]
    warnings = sentences(it[1:] for one in found.values() for it in one.excursions)
    variables = {
        quantity: (dims, values.reshape(shape), attributes(kind, words)),
        "extrapolated": (dims, outside.reshape(shape), ATTRIBUTES["extrapolated"]),
    }
    record = {
        "study": "evaluate",
        "quantity": quantity,
        "fluid": fluid.name,
        "notes": "\n".join(notes),
        "range_warnings": "\n".join(warnings),
        "fluid_notes": "\n".join(fluid.notes),
        "hemflow_version": __version__,
        "coolprop_version": coolprop_version(),
        "format_version": RESULT_FORMAT,
    }
    return warned(xr.Dataset(variables, coords, record))
