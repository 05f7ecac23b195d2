"""Steady boiling flow in mini- and micro-channels.

    import hemflow as hf
    result = hf.solve(hf.load_case("case.toml"))

The names in `__all__` are the public interface. Each is imported when first used, so that the
command starts at once.
"""

import importlib as _importlib
import typing as _typing

from hemflow._errors import InputError, RangeWarning
from hemflow._version import __version__

if _typing.TYPE_CHECKING:
    from hemflow import plot
    from hemflow._case import Base, Case, Channel, Flow, Heat, Limits, Model, Plenums, load_case
    from hemflow._fluids import fluid
    from hemflow._output.files import save
    from hemflow._output.summary import summary
    from hemflow._report import report
    from hemflow._studies.assess import assess
    from hemflow._studies.compare import compare
    from hemflow._studies.demand import demand_curve
    from hemflow._studies.design import design_map, thickest_wall
    from hemflow._studies.estimate import quick_estimate
    from hemflow._studies.evaluate import evaluate
    from hemflow._studies.find import find
    from hemflow._studies.nozzle import nozzle_flux
    from hemflow._studies.solve import critical_flow, max_heat_flux, solve
    from hemflow._studies.split import flow_split
    from hemflow._studies.spread import spread
    from hemflow._studies.stability import operating_points
    from hemflow._studies.sweep import sweep
    from hemflow._studies.uncertainty import uncertainty

__all__ = [
    "Base",
    "Case",
    "Channel",
    "Flow",
    "Heat",
    "InputError",
    "Limits",
    "Model",
    "Plenums",
    "RangeWarning",
    "__version__",
    "assess",
    "compare",
    "critical_flow",
    "demand_curve",
    "design_map",
    "evaluate",
    "find",
    "flow_split",
    "fluid",
    "load_case",
    "max_heat_flux",
    "nozzle_flux",
    "operating_points",
    "plot",
    "quick_estimate",
    "report",
    "save",
    "solve",
    "spread",
    "summary",
    "sweep",
    "thickest_wall",
    "uncertainty",
]

_HOMES = {
    "_case": ("Base", "Case", "Channel", "Flow", "Heat", "Limits", "Model", "Plenums", "load_case"),
    "_fluids": ("fluid",),
    "_output.files": ("save",),
    "_output.summary": ("summary",),
    "_report": ("report",),
    "_studies.assess": ("assess",),
    "_studies.compare": ("compare",),
    "_studies.demand": ("demand_curve",),
    "_studies.design": ("design_map", "thickest_wall"),
    "_studies.estimate": ("quick_estimate",),
    "_studies.evaluate": ("evaluate",),
    "_studies.find": ("find",),
    "_studies.nozzle": ("nozzle_flux",),
    "_studies.solve": ("critical_flow", "max_heat_flux", "solve"),
    "_studies.split": ("flow_split",),
    "_studies.spread": ("spread",),
    "_studies.stability": ("operating_points",),
    "_studies.sweep": ("sweep",),
    "_studies.uncertainty": ("uncertainty",),
}


def __getattr__(name: str) -> _typing.Any:
    if name == "plot":
        return _importlib.import_module("hemflow.plot")
    for module, names in _HOMES.items():
        if name in names:
            globals()[name] = getattr(_importlib.import_module(f"hemflow.{module}"), name)
            return globals()[name]
    raise AttributeError(f"module 'hemflow' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
