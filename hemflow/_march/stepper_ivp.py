"""The stepper for one case at a time: `scipy.integrate.solve_ivp`, with a terminal event.

Compiled code has `stepper_compiled.advance` in its place.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np

from hemflow._case.records import Line
from hemflow._march import stepper_compiled, stepping
from hemflow._march.events import MET, Events, events, least_of_passed
from hemflow._march.path import flow_at, slopes
from hemflow._march.records import Segment, State, Step, Trace
from hemflow._march.stepping import Control
from hemflow._physics.records import Local

# RK45's dense output is a quartic, so five samples of a step give the five terms of a `Step`.
_SHARES = np.linspace(0.0, 1.0, 5)
_FROM_SAMPLES = np.linalg.inv(
    [[1, s, s * (1 - s), s * s * (1 - s), (s * (1 - s)) ** 2] for s in _SHARES]
)
_spares_scipy = ContextVar("spares_scipy", default=False)


@contextmanager
def sparing_scipy() -> Iterator[None]:
    """Take the same steps without SciPy, whose import costs far more than a few marches."""
    token = _spares_scipy.set(True)
    try:
        yield
    finally:
        _spares_scipy.reset(token)


class _StalledError(Exception):
    """A closure of the user's own can jump back and forth without end."""


class _System:
    """The slopes and events of a segment. A step's end is evaluated once for both."""

    def __init__(self, line: Line, segment: Segment, start: Local) -> None:
        self.line, self.segment = line, segment
        self.state, self.here = segment.start, start
        self.passed: Events | None = None
        self.evaluations = 0

    def _move_to(self, y: Any) -> None:
        state = State._make(y.tolist())
        if state != self.state:
            self.state, self.here = state, flow_at(self.line, self.segment, state)
            self.evaluations += 1
            if self.evaluations > stepping.MOST_EVALUATIONS:
                raise _StalledError

    def slopes(self, t: float, y: Any) -> State:
        self._move_to(y)
        return slopes(self.segment.stretch, self.state, self.here)

    def event(self, t: float, y: Any) -> float:
        """The least of all the events; once some are passed, of those alone, which is smoother."""
        if self.passed is not None and min(self.passed[1:]) > 0:
            return float(1 - y[0])  # only the end, which takes no physics to find
        self._move_to(y)
        values = events(self.line, self.segment, self.state, self.here)
        if self.passed is not None:
            least = least_of_passed(values, self.passed, 0.0)
            return 0.0 if abs(least) < MET and t > 0 else least
        least = min(values)
        if least <= 0 and t > 0:
            self.passed = values
        return least if t > 0 else max(least, 1e-300)

    event.terminal, event.direction = True, -1  # type: ignore[attr-defined]


# A wild trial step can overflow in SciPy's error norm, and is then rejected as it should be.
@np.errstate(over="ignore", invalid="ignore")
def advance(
    line: Line, trace: Trace, segment: Segment, start: Local, control: Control, first_step: int
) -> tuple[int, float]:
    """Integrate until an event. Gives the last step's index, and t there; 0 if it stalls."""
    if _spares_scipy.get():
        return stepper_compiled.advance(line, trace, segment, start, control, first_step)
    from scipy.integrate import solve_ivp

    system = _System(line, segment, start)
    try:
        result = solve_ivp(
            system.slopes,
            (0.0, stepping.PATIENCE * control.longest),
            np.array(segment.start),
            events=system.event,
            dense_output=True,
            rtol=control.relative,
            atol=control.absolute,
            first_step=control.first,
            max_step=control.longest,
        )
    except _StalledError:
        return first_step, 0.0
    if not result.success:
        return first_step, 0.0

    times = np.maximum(np.unique(result.t), 0.0) if result.t[-1] > 0 else np.array([0.0, 1e-300])
    starts, sizes = times[:-1], np.diff(times)
    samples = result.sol((starts[:, None] + sizes[:, None] * _SHARES).ravel())
    terms = _FROM_SAMPLES @ samples.T.reshape(len(starts), len(_SHARES), -1)
    rows = zip(starts.tolist(), sizes.tolist(), terms.tolist(), strict=True)
    for index, (t, size, vectors) in enumerate(rows, first_step):
        trace.steps[index] = Step(t, size, *map(State._make, vectors))
    return first_step + len(starts) - 1, float(times[-1])
