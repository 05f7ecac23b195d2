"""What a report says beyond the summary: every input, the sources, and the versions."""

import json
import platform
from collections.abc import Iterator, Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

import xarray as xr

from hemflow._case.case import Case, details
from hemflow._case.closures import function_name
from hemflow._case.writing import written_sections
from hemflow._correlations import FAMILIES
from hemflow._output.display import words
from hemflow._output.tables import Bullets, Figures

_SYMBOLS = {
    "degC": "°C",
    "um": "µm",
    "degree": "°",
    "kg/(m^2 s)": "kg/m²s",
    "W/cm2": "W/cm²",
    "mm2 K/W": "mm²K/W",
}
_LONGEST_VALUE = 160


def _row(key: str, value: Any) -> list[str]:
    said = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    figure, _, unit = said.partition(" ")
    if figure.lstrip("-")[:1].isdigit() and key != "name":
        return [key.replace("_", " "), figure.removesuffix(".0"), _SYMBOLS.get(unit, unit)]
    if len(said) > _LONGEST_VALUE:
        said = "(in the case file below)"
    return [key.replace("_", " "), said, ""]


def _tables(title: str, keys: Mapping[str, Any]) -> Iterator[Figures]:
    """One for a section, and one for each item in its lists of tables."""
    lists = {
        key: it
        for key, it in keys.items()
        if isinstance(it, list) and all(isinstance(item, dict) for item in it)
    }
    yield Figures(title, [_row(key, it) for key, it in keys.items() if key not in lists])
    for key, items in lists.items():
        for number, item in enumerate(items, 1):
            own = {name: it for name, it in item.items() if name != "name"}
            yield from _tables(f"{title} {key}: {item.get('name', number)}".lstrip(), own)


def inputs(case: Case, folder: Path) -> Iterator[Figures]:
    """Every key that was given. A function of the user's is shown by its name."""
    own = {key: it for key, it in details(case).values.items() if callable(it)}
    sections = written_sections(case.replace({"sweep": None, **dict.fromkeys(own)}), folder)
    for name in ("fluid", "model"):
        if isinstance(sections[name], str):
            sections[name] = {"name": sections[name]}
    sections["model"] |= {key.partition(".")[2]: function_name(it) for key, it in own.items()}
    for name, keys in sections.items():
        yield from _tables(name, keys) if isinstance(keys, dict) else _tables("", {name: keys})


def sources(case: Case) -> Bullets:
    lines = []
    for key, closure in details(case).closures.items():
        # One that joins others names them, and their sources are wanted too.
        joined = [it for name, it in FAMILIES[key].members.items() if f" {name}" in closure.source]
        for it in (closure, *(it for it in joined if it.name[-4:].isdigit())):
            lines.append(f"{words(key)} ({it.name}): {it.source}")
    return Bullets(f"The correlations of the model {case.model.name}", lines)


def versions(result: xr.Dataset) -> str:
    used = {
        "hemflow": result.attrs["hemflow_version"],
        "CoolProp": result.attrs["coolprop_version"],
        "NumPy": version("numpy"),
        "SciPy": version("scipy"),
        "Python": platform.python_version(),
    }
    return ", ".join(f"{name} {number}" for name, number in used.items())
