"""Lists of models, fluids or closures to try in turn: how each is applied, and labelled."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from hemflow._case import Case
from hemflow._case.changes import as_table
from hemflow._case.closures import function_name
from hemflow._case.sections import SECTIONS, Model
from hemflow._errors import InputError
from hemflow._fluids import blend_fluid
from hemflow._models import MODELS


def label(key: str, choice: Any) -> str:
    if callable(choice):
        return function_name(choice)
    if key not in SECTIONS or isinstance(choice, str):
        return str(choice)
    table = as_table(key, choice)
    name = str(table.pop("name", None) or table.pop("table", ""))
    name = blend_fluid(table.pop("components")).name if "components" in table else name
    options = ", ".join(f"{option}={label(option, value)}" for option, value in table.items())
    return f"{name} ({options})" if options else name


def labels(key: str, choices: Iterable[Any]) -> list[str]:
    """Names that tell the choices apart."""
    seen, names = Counter[str](), []
    for choice in choices:
        name = label(key, choice)
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} #{seen[name]}")
    return names


def with_own_options(case: Case, key: str, choices: Iterable[Any]) -> tuple[list[Any], list[str]]:
    """The case's own model or fluid, given by name, keeps its options; the others have none."""
    own = getattr(case, key)
    kept = [
        own
        if isinstance(choice, str) and SECTIONS[key](name=choice)._given()["name"] == own.name
        else choice
        for choice in choices
    ]
    options = [
        f"{key}.{name}"
        for name in own._given()
        if name not in ("name", "components", "table", "columns")
    ]
    if options and any(choice is not own for choice in kept):
        return kept, [f"The case's {', '.join(options)} applies only to its own {key}."]
    return kept, []


def _model_list(case: Case, models: Any) -> list[Any]:
    """The models to try: by default, every one that is for the case's shape."""
    if models is None:
        pins = case.channel.shape == "pin-fin"
        return [name for name, model in MODELS.items() if model.for_pins == pins]
    one = isinstance(models, str | Mapping | Model) or not isinstance(models, Iterable)
    chosen = [models] if one else [str(it) if isinstance(it, str) else it for it in models]
    if not chosen:
        raise InputError(f"models is empty. Give some of {', '.join(MODELS)}.")
    return chosen


def under_models(case: Case, models: Any) -> tuple[list[str], list[Case], list[str]]:
    """The models' labels, the case under each, and a note if the case's options are left behind."""
    chosen = _model_list(case, models)
    names = labels("model", chosen)
    applied, notes = with_own_options(case, "model", chosen)
    return names, [case.replace({"model": model}) for model in applied], notes
