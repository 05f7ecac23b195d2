"""Matplotlib figures of hemflow's results. Each gives the figure, and takes your axes as `ax`."""

from hemflow._output.plots.correlations import evaluate, spread
from hemflow._output.plots.design import design_map, trade_off
from hemflow._output.plots.plate import plate
from hemflow._output.plots.profiles import compare, profile
from hemflow._output.plots.sketch import geometry
from hemflow._output.plots.stability import flow_split, stability
from hemflow._output.plots.statistics import parity, uncertainty
from hemflow._output.plots.sweeps import envelope, limits, sweep

__all__ = [
    "compare",
    "design_map",
    "envelope",
    "evaluate",
    "flow_split",
    "geometry",
    "limits",
    "parity",
    "plate",
    "profile",
    "spread",
    "stability",
    "sweep",
    "trade_off",
    "uncertainty",
]
