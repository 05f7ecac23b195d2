"""Changes to a case's keys, each of which displaces its alternatives."""

from collections.abc import Mapping
from typing import Any

from hemflow._case.keys import KEYS, Section, unknown_key
from hemflow._case.sections import SECTIONS, SHAPES, choose
from hemflow._case.structure import (
    ALTERNATIVES,
    DROP,
    EXIT_QUALITY,
    FLOWS,
    INLET_STATES,
    PRESSURES,
    SHAPE_KEYS,
    has_any,
)
from hemflow._errors import InputError, shown
from hemflow._fluids import Fluid


def as_table(name: str, section: Any) -> dict[str, Any]:
    """A section, however it was given, as a dict of its keys."""
    if isinstance(section, SECTIONS[name]) and isinstance(section, Section):
        return section._given()
    if name in ("fluid", "model") and isinstance(section, str):
        return {"name": section}
    if name == "fluid" and isinstance(section, Fluid):
        return dict(section._keys)
    if not isinstance(section, Mapping):
        form = "a name or a table of keys" if name in ("fluid", "model") else "a table of keys"
        raise InputError(f"{name} = {shown(section)}: expected {form}.")
    return {str(key): value for key, value in section.items()}


def _exit_quality_is_the_flow(values: Mapping[str, Any], new: Mapping[str, Any]) -> bool:
    """Whether an exit quality stands for the flow, and not for the inlet state."""
    if EXIT_QUALITY in new and has_any(new, (*INLET_STATES, *FLOWS)):
        return has_any(new, INLET_STATES)
    return has_any(values, INLET_STATES) or not has_any({*values, *new}, FLOWS)


def _displaced(values: Mapping[str, Any], new: Mapping[str, Any]) -> set[str]:
    """The keys that make way for new ones."""
    flows, states = {*FLOWS}, {*INLET_STATES}
    (flows if _exit_quality_is_the_flow(values, new) else states).add(EXIT_QUALITY)
    gone = {key for group in (*ALTERNATIVES, flows, states) if has_any(new, group) for key in group}
    if has_any(new, ("fluid.name", "fluid.components")):
        gone.add("fluid.columns")
    # A plenum's width and height displace its area ratio, but not each other.
    if "plenums.area_ratio" not in new:
        gone -= {"plenums.width", "plenums.height"}
    if "channel.shape" in new:
        shape = choose("channel.shape", new["channel.shape"], SHAPES)
        gone |= SHAPE_KEYS - {f"channel.{name}" for name in SHAPES[shape]}

    # Two boundary conditions are given. A third takes the place of its like, where it has one.
    bounds = (*flows, *PRESSURES, DROP)
    old = {key for key in bounds if key in values and key not in gone and key not in new}
    added = {key for key in bounds if key in new}
    if len(added) >= 2:
        gone |= old
    elif len(old) == 2 and DROP in added:
        gone |= old & flows
    elif len(old) == 2 and added & flows:
        gone |= old & {DROP}
    elif len(old) == 2 and added and old & flows:
        gone |= old & set(PRESSURES)
    return gone - set(new)


def changed(values: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """The sections that result from changing dotted keys, or whole sections."""
    kept = dict(values)
    new: dict[str, Any] = {}
    sections: dict[str, dict[str, Any]] = {}
    for key, value in changes.items():
        if key in SECTIONS:
            kept = {name: item for name, item in kept.items() if not name.startswith(f"{key}.")}
            table = {} if value is None else as_table(key, value)
            kept |= {f"{key}.{name}": item for name, item in table.items()}
            if value is not None:
                sections[key] = {}
    for key, value in changes.items():
        if key in SECTIONS:
            continue
        if key not in KEYS:
            raise InputError(unknown_key(str(key)))
        if value is None:
            kept.pop(key, None)
        else:
            new[key] = value

    gone = _displaced(kept, new)
    for key, value in (kept | new).items():
        if key not in gone:
            section, _, name = key.partition(".")
            sections.setdefault(section, {})[name] = value
    return sections
