"""What is scored: whole models, or the case with each of some correlations in turn."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from hemflow._case import Case
from hemflow._case.case import details
from hemflow._case.structure import LOADS
from hemflow._errors import InputError, shown
from hemflow._studies.assess.data import Data
from hemflow._studies.at_points import members_for
from hemflow._studies.choices import labels, under_models

_OF_THE_WALL = ("htc", "mean_htc", "wall_temperature")
_OF_THE_FLOW = ("pressure_drop", "friction_gradient", "critical_mass_flux")
# The measurements that each family answers for. A measurement's own family is the first.
_ANSWERS_FOR = {
    "boiling": _OF_THE_WALL,
    "friction": _OF_THE_FLOW,
    "void": ("void_fraction",),
    "chf": ("chf",),
    "condensation": _OF_THE_WALL,
    "subcooled": _OF_THE_FLOW,
}

Contenders = tuple[list[str], list[Case], list[str]]


def _family_named(choice: Any) -> str | None:
    """The family that "boiling", or ["boiling"], names."""
    only = choice[0] if isinstance(choice, list | tuple) and len(choice) == 1 else choice
    return only if isinstance(only, str) and only in _ANSWERS_FOR else None


def _family_measured(data: Data) -> str:
    families = {
        next(family for family, names in _ANSWERS_FOR.items() if name in names)
        for name in data.measured
    }
    if len(families) > 1:
        raise InputError(
            f"{data.source} measures {' and '.join(data.measured)}, so the family of these "
            'correlations is in doubt. Name it, as in {"boiling": ["cooper", "chen"]}, or leave '
            "a column out."
        )
    return families.pop()


def _check_rankable(case: Case, data: Data, family: str) -> None:
    """Refuse a family whose members would all get the same score, for want of being used."""
    if f"model.{family}" in data.inputs:
        raise InputError(f"model.{family} is both a column and to be ranked. Drop one of the two.")
    if not all(map(data.is_local, data.measured)):
        return
    if family == "subcooled" or not data.measured.keys() & set(_ANSWERS_FOR[family]):
        raise InputError(
            f"{family} does not enter {' or '.join(data.measured)} at a local point. Rank another "
            "family."
        )
    columns = (data.inputs[key] for key in LOADS if key in data.inputs)
    load = np.asarray(next(columns, details(case).layout["wall_flux"]))
    heated, cooled = (load > 0).any(), (load < 0).any()
    if heated != cooled and family == ("condensation" if heated else "boiling"):
        raise InputError(
            f"The wall is {'heated' if heated else 'cooled'} in every row, so {family} does not "
            "apply. A heat flux is positive for boiling, and negative for condensation."
        )


def _under_correlations(case: Case, data: Data, correlations: Any) -> Contenders:
    whole = _family_named(correlations)
    if whole:
        pins = case.channel.shape == "pin-fin"
        family, choices = whole, [member.name for member in members_for(whole, pins)]
    elif isinstance(correlations, Mapping):
        if not _family_named(list(correlations)):
            raise InputError(
                f"correlations = {shown(correlations)}: expected one key, from "
                f"{', '.join(_ANSWERS_FOR)}."
            )
        [(family, choices)] = correlations.items()
    else:
        family, choices = _family_measured(data), correlations
    key = f"model.{family}"
    _check_rankable(case, data, family)
    one = isinstance(choices, str) or not isinstance(choices, Iterable)
    cases, notes = [], []
    for choice in [choices] if one else choices:
        try:
            cases.append(case.replace({key: choice}))
        except InputError as error:
            if not whole:
                raise
            notes.append(f"Left out: {choice}. {error}")
    if not cases:
        raise InputError(f"There is no {family} correlation to score. {' '.join(notes)}".strip())
    return labels(key, [getattr(it.model, family) for it in cases]), cases, notes


def _unblended(case: Case, data: Data) -> Case:
    """A boiling correlation that the user names is scored as it stands, with no dry wall."""
    named = case.model.boiling is not None or "model.boiling" in data.inputs
    return case.replace({"model.dry_wall": "none"}) if named and not case.model.dry_wall else case


def contenders(case: Case, data: Data, models: Any, correlations: Any) -> Contenders:
    """The labels along `model`, the case under each, and notes on any that are left out."""
    if models is not None and correlations is not None:
        raise InputError(
            "Give models or correlations, not both. Correlations are swapped into the case's model."
        )
    correlations = _family_named(models) or correlations
    names, cases, notes = (
        under_models(case, models)
        if correlations is None
        else _under_correlations(case, data, correlations)
    )
    return names, [_unblended(it, data) for it in cases], notes
