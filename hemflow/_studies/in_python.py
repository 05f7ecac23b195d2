"""The Python driver's loop over the points of a problem."""

import numpy as np

from hemflow._case.problem import at_points
from hemflow._case.records import Problem
from hemflow._march.outcome import Outcome
from hemflow._search.records import python_workspace
from hemflow._search.study import run_study


def run_in_python(problem: Problem, count: int) -> np.ndarray:
    """The outcomes of a problem whose numbers may be arrays, as the compiled driver gives them."""
    outs = np.empty(count, [(name, float) for name in Outcome.__slots__])
    for index in range(count):
        out = Outcome()
        run_study(at_points(problem, index), python_workspace(), out)
        outs[index] = tuple(getattr(out, name) for name in Outcome.__slots__)
    return outs
