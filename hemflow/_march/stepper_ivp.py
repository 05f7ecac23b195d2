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
from hemflow._march.events import any_passed, events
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
        self.passed_at: float | None = None
        self.evaluations = 0

    def _move_to(self, y: Any) -> None:
        state = State._make(y.tolist())
        if state != self.state:
            self.state, self.here = state, flow_at(self.line, self.segment, state)
            self.evaluations += 1
            if self.evaluations > stepping.MOST_EVALUATIONS:
                raise _StalledError

    def slopes(self, t: float, y: Any) -> list[float]:
        self._move_to(y)
        return list(slopes(self.segment.stretch, self.state, self.here))

    def event(self, t: float, y: Any) -> float:
        """Falls to zero at the end of the first step that passes any event, such as a choke.

        `events.first_event` then finds the place within that step, as it does for either stepper.
        """
        if self.passed_at is None and t > 0:
            self._move_to(y)
            values = events(self.line, self.segment, self.state, self.here)
            self.passed_at = t if any_passed(values) else None
        return 1.0 if self.passed_at is None else self.passed_at - t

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

    pieces = result.sol.interpolants
    for index, piece in enumerate(pieces, first_step):
        t, size = float(piece.t_min), float(piece.t_max - piece.t_min)
        terms = _FROM_SAMPLES @ piece(t + size * _SHARES).T
        trace.steps[index] = Step(t, size, *map(State._make, terms.tolist()))
    return first_step + len(pieces) - 1, float(result.t[-1])
