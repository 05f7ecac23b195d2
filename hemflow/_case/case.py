"""The case itself, and its file."""

import os
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import FrozenInstanceError
from math import nan
from pathlib import Path
from typing import Any, NamedTuple, Never

from hemflow._case.changes import as_table, changed
from hemflow._case.checks import Checks
from hemflow._case.chip import Chip
from hemflow._case.chip_fit import check_fits_chip, chip_layout
from hemflow._case.chip_keys import chip_values, read_chip, take_paths_from
from hemflow._case.closures import check_driven_walls, chosen_closures
from hemflow._case.grid import read_grid
from hemflow._case.hints import hint_for
from hemflow._case.keys import KEYS, unknown_key
from hemflow._case.layout import lay_out
from hemflow._case.materials import MATERIALS
from hemflow._case.parts import SIDES, Part, check_parts, dotted, read_parts
from hemflow._case.sections import (
    SECTIONS,
    Base,
    Channel,
    Flow,
    FluidSection,
    Heat,
    Limits,
    Model,
    Plenums,
)
from hemflow._case.slips import dotted_key, frozen, not_a_dict_of_changes, not_by_name
from hemflow._case.structure import (
    EXIT_QUALITY,
    FLOWS,
    check_properties,
    check_structure,
    exchanges_heat,
    gives_only_inlet,
    has_any,
)
from hemflow._correlations.catalog import Correlation
from hemflow._errors import InputError, nearest, shown
from hemflow._fluids import Fluid, blend_fluid, datasheet_fluid, get_fluid
from hemflow._reading.text import read_toml

CASE_FORMAT = 1
_NOTHING: Mapping[str, Any] = {}
_REQUIRED = ("fluid", "model", "channel", "flow")
_SOURCE = ("name", "components", "table", "columns")
_TOP_LEVEL = (*SECTIONS, *SIDES, "chip", "sweep", "format")


class Case:
    """A problem to solve: the fluid, the channels, the flow and the heat.

    It takes the sections of a case file, each as a dict or as a typed section such as `Channel`.
    A quantity is a number in SI (an angle: degrees), a string with a unit, or a Pint quantity.
    The attributes hold the sections in SI; a key that was not given is None. A case cannot be
    changed, but `replace` makes a changed copy.

    Parameters
    ----------
    **sections
        `fluid`, `model`, `channel` and `flow` are required. The others are `heat`, `base`,
        `plenums`, `limits`, `chip`, `sweep`, and the lists of parts `upstream` and `downstream`.

    Raises
    ------
    InputError
        If a key is unknown, missing, or at odds with another.

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.Case(
    ...     fluid="R134a",
    ...     model="separated",
    ...     channel={"shape": "circular", "diameter": "1 mm", "length": "10 cm"},
    ...     flow={"mass_flux": 500, "inlet_pressure": "7 bar", "inlet_quality": 0.05},
    ...     heat={"wall_flux": "5 W/cm2"},
    ... )
    >>> case.channel.diameter
    0.001
    """

    __module__ = "hemflow"

    fluid: FluidSection
    model: Model
    channel: Channel
    base: Base | None
    plenums: Plenums | None
    flow: Flow
    heat: Heat | None
    limits: Limits | None
    upstream: tuple[Part, ...]
    downstream: tuple[Part, ...]
    chip: Chip | None

    # `Details` says what these are.
    _values: dict[str, Any]
    _fluid: Fluid
    _closures: dict[str, Correlation]
    _layout: dict[str, Any]
    _sweep: Mapping[str, Any] | None

    def __init__(self, /, *_slip: Never, **sections: Any) -> None:
        if _slip:
            raise InputError(not_by_name(_slip[0]))
        self._read(sections, None)
        self._check_keys()
        vars(self)["_layout"] = self._lay_out(self._values, Checks())

    def _read(self, sections: Mapping[str, Any], like: "Case | None") -> None:
        """Read each key by itself. The fluid of `like` is kept if it is the same one."""
        for name in sections:
            if name not in _TOP_LEVEL:
                misplaced = unknown_key(name)
                advice = (
                    misplaced
                    if f".{name}" in misplaced or hint_for("", name)
                    else nearest(name, _TOP_LEVEL)
                )
                raise InputError(f"A case has no section {name!r}. {advice}")
        if sections.get("format", CASE_FORMAT) != CASE_FORMAT:
            raise InputError(
                f"format = {shown(sections['format'])}: this hemflow reads format {CASE_FORMAT}. "
                "Upgrade hemflow to open a later one."
            )
        state, values = vars(self), dict[str, Any]()
        for name, kind in SECTIONS.items():
            given = sections.get(name)
            if given is None and name in _REQUIRED:
                hint = ' For everyday use, write model = "separated".' if name == "model" else ""
                raise InputError(f"The case has no {name}. Add it.{hint}")
            state[name] = None if given is None else kind(**as_table(name, given))
            if given is not None:
                values |= {f"{name}.{key}": item for key, item in state[name]._given().items()}
        for side in SIDES:
            state[side] = read_parts(sections.get(side), side)
            values |= dotted(state[side], side)
        state["chip"] = read_chip(sections.get("chip"))
        if self.chip:
            values |= {"chip": self.chip, **chip_values(self.chip)}
        state["_values"], state["_sweep"] = values, deepcopy(sections.get("sweep"))
        if self._sweep is not None and like is None:
            read_grid(self._sweep)
        if like and all(getattr(like.fluid, key) == getattr(self.fluid, key) for key in _SOURCE):
            state["_fluid"] = like._fluid
        elif self.fluid.table is not None:
            state["_fluid"] = datasheet_fluid(self.fluid.table, self.fluid.columns)
        elif self.fluid.components is not None:
            state["_fluid"] = blend_fluid(self.fluid.components)
        elif self.fluid.name is not None:
            state["_fluid"] = get_fluid(self.fluid.name)

    def _check_keys(self, heated: bool = False) -> None:
        check_fits_chip(self._values)
        check_structure(self._values, [name for name in SECTIONS if getattr(self, name)])
        vars(self)["_closures"] = chosen_closures(self.model)
        check_parts(self._values)
        check_driven_walls(self._values, self._closures)
        heated = heated or bool(self.chip) or exchanges_heat(self._values)
        check_properties(self._values, self._fluid, self._closures, heated)

    def _lay_out(self, values: Mapping[str, Any], checks: Checks) -> dict[str, Any]:
        material = MATERIALS.get(values.get("base.material", ""))
        conductivity = material.conductivity if material else values.get("base.conductivity", nan)
        layout = lay_out(values, self._fluid, conductivity, checks)
        if self.chip:
            layout |= chip_layout(values, layout, conductivity)
        return layout | {"erosion_velocity": material.erosion_velocity if material else nan}

    def _draft(self, changes: Mapping[str, Any]) -> "Case":
        """A changed copy whose keys have been read, but not yet checked against each other."""
        if not isinstance(changes, Mapping):
            raise InputError(
                f'Expected changes such as {{"flow.mass_flux": 500}}, not {shown(changes)}.'
            )
        changes = dict(changes)
        sweep = changes.pop("sweep", self._sweep)
        if sweep is not None and sweep is not self._sweep:
            read_grid(sweep)
        draft = object.__new__(Case)
        draft._read({**changed(self._values, changes), "sweep": sweep}, self)
        return draft

    def replace(
        self, changes: Mapping[str, Any] = _NOTHING, *_slip: Never, **_keywords: Never
    ) -> "Case":
        """A copy of the case with some keys, or whole sections, changed.

        Parameters
        ----------
        changes : dict
            New values by dotted key, or by section. None removes a key. A new key removes any
            that says the same in another way, as `flow.mass_flux` does `flow.volume_flow`.

        Returns
        -------
        Case
            With its defaults, such as the number of channels, worked out afresh.

        Examples
        --------
        >>> import hemflow as hf
        >>> case = hf.load_case("examples/cold-plate.toml")
        >>> changed = case.replace({"flow.mass_flux": 300})
        >>> changed.flow.mass_flux, changed.flow.volume_flow
        (300.0, None)
        """
        if _slip or _keywords or changes is _NOTHING:
            meant = {str(changes): _slip[0]} if _slip and isinstance(changes, str) else _keywords
            raise InputError(not_a_dict_of_changes(meant, KEYS, self._values))
        case = self._draft(changes)
        case._check_keys()
        vars(case)["_layout"] = case._lay_out(case._values, Checks())
        return case

    def to_dict(self) -> dict[str, Any]:
        """The keys that were given, nested as in a case file.

        Returns
        -------
        dict
            In SI. `Case(**it)` makes the case again.

        Examples
        --------
        >>> import hemflow as hf
        >>> case = hf.load_case("examples/cold-plate.toml")
        >>> case.to_dict()["heat"]
        {'power': 1000.0}
        """
        sections: dict[str, Any] = {
            name: getattr(self, name)._given() for name in SECTIONS if getattr(self, name)
        }
        lines = {side: [part._given() for part in getattr(self, side)] for side in SIDES}
        sections |= {side: parts for side, parts in lines.items() if parts}
        sections |= {"chip": self.chip._given()} if self.chip else {}
        return sections if self._sweep is None else sections | {"sweep": deepcopy(self._sweep)}

    def __setattr__(self, name: str, value: Any) -> None:
        raise FrozenInstanceError(frozen("A case", dotted_key(name, KEYS, self._values), value))

    def __delattr__(self, name: str) -> None:
        self.__setattr__(name, None)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Case) and (self._values, self._fluid) == (
            other._values,
            other._fluid,
        )

    def __hash__(self) -> int:
        return hash(tuple(it for it in self._values.items() if not isinstance(it[1], dict)))

    def __repr__(self) -> str:
        return f"Case({', '.join(f'{name}={table!r}' for name, table in self.to_dict().items())})"


class Details(NamedTuple):
    """What the rest of the package may know of a case, beyond its sections."""

    values: Mapping[str, Any]  # every key that was given, by its dotted name
    fluid: Fluid
    closures: Mapping[str, Correlation]  # by family, without those that the model leaves out
    layout: Mapping[str, Any]  # the numbers that follow from the values; empty in a draft
    sweep: Mapping[str, Any] | None


def details(case: Case) -> Details:
    own = vars(case)
    return Details(case._values, case._fluid, case._closures, own.get("_layout", {}), case._sweep)


def drafted(case: Case, changes: Mapping[str, Any]) -> Case:
    """A changed copy whose keys have each been read. `check_keys` checks them against each other.

    Its numbers are left unchecked, since a sweep lays out each of its points with others.
    """
    return case._draft(changes)


def check_keys(draft: Case, *, heated: bool = False) -> None:
    """Refuse keys that clash, and a fluid that lacks what the case needs, `heated` or as it is."""
    draft._check_keys(heated)


def lay_out_with(case: Case, values: Mapping[str, Any], checks: Checks) -> dict[str, Any]:
    """The layout of a case with other values, any number of which may be an array."""
    return case._lay_out(values, checks)


def has_two_pressures(case: Case) -> bool:
    """Whether the flow is to be found from the pressures."""
    return not has_any(case._values, (*FLOWS, EXIT_QUALITY)) and not gives_only_inlet(case._values)


def require_flow(case: Case) -> None:
    """Refuse a case that gives only its inlet."""
    if gives_only_inlet(case._values):
        raise InputError(
            "The case gives only its inlet, which is enough for critical_flow (hemflow choke) "
            "alone. Add a flow (flow.mass_flow, volume_flow or mass_flux), flow.exit_quality, "
            "flow.outlet_pressure or flow.pressure_drop."
        )


def refuse_chip(case: Case, study: str) -> None:
    """For a study that follows one channel, which under a chip does not stand for the rest."""
    if checked(case).chip:
        raise InputError(
            f"{study} cannot take a case with a chip, whose channels all differ. Use solve, "
            'max_heat_flux, find, sweep or design_map; or drop the chip, with case.replace({"chip":'
            " None}), and give heat.power."
        )


def has_parts(case: Case) -> bool:
    """Whether the line has more in it than the channel and its plenums."""
    return bool(case.upstream or case.downstream)


def has_own_function(case: Case) -> bool:
    return any(map(callable, case._values.values()))


def checked(case: object) -> Case:
    """The argument of a study, which must be a case."""
    if not isinstance(case, Case):
        raise InputError(
            f"Expected a case, not {shown(case)}. Make one with hf.load_case(path) or hf.Case(...)."
        )
    return case


def _beside(fluid: Any, folder: Path) -> None:
    """Take a data sheet's path from the case file's folder."""
    if isinstance(fluid, dict) and isinstance(fluid.get("table"), str):
        fluid["table"] = str(folder / Path(fluid["table"]).expanduser())


def _sections_in(path: str | os.PathLike[str]) -> dict[str, Any]:
    sections = read_toml(path)
    folder = Path(path).expanduser().parent
    _beside(sections.get("fluid"), folder)
    take_paths_from(folder, sections.get("chip"))
    sweep = sections.get("sweep")
    if isinstance(sweep, dict) and isinstance(sweep.get("fluid"), list):
        for fluid in sweep["fluid"]:
            _beside(fluid, folder)
    return sections


def load_case(path: str | os.PathLike[str]) -> Case:
    """Read a case from a TOML file.

    Parameters
    ----------
    path : str or path
        The file. Any path within it, such as a data sheet's, is taken from the file's folder.

    Returns
    -------
    Case
        Checked, and ready for `solve` or any other study.

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/cold-plate.toml")
    >>> case.heat.power
    1000.0
    """
    return Case(**_sections_in(path))


def load_with_changes(path: str | os.PathLike[str], changes: Mapping[str, Any]) -> Case:
    """As `load_case` and then `replace`, but the changes may also mend or complete the file."""
    sections = _sections_in(path)
    values = {
        f"{name}.{key}": value
        for name in SECTIONS
        if name in sections
        for key, value in as_table(name, sections[name]).items()
    }
    for side in SIDES:
        values |= dotted(read_parts(sections.pop(side, None), side), side)
    values["chip"] = read_chip(sections.pop("chip", None))
    # Whatever else the file holds, an empty section too, is left for the case to judge.
    rest = {name: it for name, it in sections.items() if name not in SECTIONS or not it}
    return Case(**rest | changed(values, changes))
