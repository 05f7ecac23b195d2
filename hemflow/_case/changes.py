"""Changes to a case's keys, each of which displaces its alternatives."""

from collections.abc import Mapping
from typing import Any

from hemflow._case.chip_keys import chip_after, is_of_chip
from hemflow._case.keys import KEYS, Section, unknown_key
from hemflow._case.parts import SIDES, as_channel_key, name_and_key, table_of, tables_of
from hemflow._case.sections import SECTIONS, SHAPES, choose
from hemflow._case.structure import (
    ALTERNATIVES,
    CONTOURED,
    DROP,
    EXIT_QUALITY,
    FLOWS,
    INLET_STATES,
    PRESSURES,
    SHAPE_KEYS,
    has_any,
)
from hemflow._errors import InputError, nearest, shown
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
    if "channel.contour" in new:
        gone |= {*CONTOURED, *(SHAPE_KEYS - {f"channel.{name}" for name in SHAPES["circular"]})}
        gone |= {"channel.shape"}
    if has_any(new, CONTOURED):
        gone.add("channel.contour")
    if "heat.ambient_temperature" in gone - set(new):
        gone.add("heat.conductance")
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


def _changed_parts(values: Mapping[str, Any], changes: Mapping[str, Any], side: str) -> list[Any]:
    """The tables of the parts on one side, after changes to the whole side, a part, or its keys."""
    tables = (
        tables_of(changes[side], side)
        if side in changes
        else [table_of(values, side, name) for name in values.get(side, ())]
    )
    names = [table.get("name") for table in tables]
    new: dict[str, dict[str, Any]] = {}
    for key, value in changes.items():
        if not key.startswith(f"{side}."):
            continue
        name, own_key = name_and_key(key)
        if name not in names:
            known = nearest(name, map(str, names)) if names else f"Add [[{side}]] parts first."
            raise InputError(f"{key}: the case has no {side} part named {name!r}. {known}")
        if own_key:
            new.setdefault(name, {})[own_key] = value
        else:
            tables[names.index(name)] = (
                {} if value is None else {"name": name, **tables_of([value], side)[0]}
            )
    for name, keys in new.items():
        table = tables[names.index(name)]
        gone = _displaced(
            {}, {as_channel_key(key): it for key, it in keys.items() if it is not None}
        )
        kept = {key: it for key, it in table.items() if as_channel_key(key) not in gone}
        tables[names.index(name)] = kept | keys
    return [table for table in tables if table]


def changed(values: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """The sections that result from changing dotted keys, or whole sections."""
    chip = chip_after(
        values.get("chip"), {key: it for key, it in changes.items() if is_of_chip(key)}
    )
    values, changes = (
        {key: it for key, it in keys.items() if not is_of_chip(key)} for keys in (values, changes)
    )
    in_line = {key: it for key, it in changes.items() if str(key).partition(".")[0] in SIDES}
    changes = {key: it for key, it in changes.items() if key not in in_line}
    kept = {key: it for key, it in values.items() if key.partition(".")[0] not in SIDES}
    new: dict[str, Any] = {}
    sections: dict[str, dict[str, Any]] = {"chip": chip._given()} if chip else {}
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
    return sections | {side: it for side in SIDES if (it := _changed_parts(values, in_line, side))}
