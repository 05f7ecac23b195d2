"""The stepper of compiled code: Dormand and Prince's pair, stepped as in SciPy's RK45."""

from math import sqrt

import numpy as np

from hemflow._case.records import Line
from hemflow._march import stepping
from hemflow._march.events import any_passed, events
from hemflow._march.path import flow_at, moved, slopes
from hemflow._march.records import Segment, State, Step, Trace
from hemflow._march.stepping import Control
from hemflow._physics.records import Local

_STAGES = 7
# Row i gives the state of stage i from the slopes before it. The last stage is at the step's end.
_WEIGHTS = np.array(
    [
        [0, 0, 0, 0, 0, 0],
        [1 / 5, 0, 0, 0, 0, 0],
        [3 / 40, 9 / 40, 0, 0, 0, 0],
        [44 / 45, -56 / 15, 32 / 9, 0, 0, 0],
        [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729, 0, 0],
        [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656, 0],
        [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
    ]
)
_ERROR = np.array([-71 / 57600, 0, 71 / 16695, -71 / 1920, 17253 / 339200, -22 / 525, 1 / 40])
# Shampine's dense output.
_RIPPLE = np.array(
    [
        -12715105075 / 11282082432,
        0,
        87487479700 / 32700410799,
        -10690763975 / 1880347072,
        701980252875 / 199316789632,
        -1453857185 / 822651844,
        69997945 / 29380423,
    ]
)


def _error_norm(control: Control, old: State, new: State, error: State) -> float:
    total = 0.0
    for i in range(len(error)):
        scale = control.absolute[i] + control.relative * max(abs(old[i]), abs(new[i]))
        total += (error[i] / scale) * (error[i] / scale)  # in Python, ** would raise on overflow
    return sqrt(total / len(error))


def advance(
    line: Line, trace: Trace, segment: Segment, start: Local, control: Control, first_step: int
) -> tuple[int, float]:
    """Step until some event is passed. Gives the last step's index, and t there; 0 if it stalls."""
    t, size, state, here = 0.0, control.first, segment.start, start
    zero = moved(state, -1.0, state)
    stages = trace.stages
    stages[0] = slopes(segment.stretch, state, start)
    index, rejected = first_step, False
    for _ in range(stepping.MOST_EVALUATIONS // (_STAGES - 1)):
        new = state
        for stage in range(1, _STAGES):
            new = state
            for earlier in range(stage):
                new = moved(new, size * float(_WEIGHTS[stage, earlier]), stages[earlier])
            here = flow_at(line, segment, new)
            stages[stage] = slopes(segment.stretch, new, here)
        error = ripple = zero
        for stage in range(_STAGES):
            error = moved(error, size * float(_ERROR[stage]), stages[stage])
            ripple = moved(ripple, size * float(_RIPPLE[stage]), stages[stage])

        norm = _error_norm(control, state, new, error)
        if not norm < 1:
            size *= max(0.2, 0.9 * norm**-0.2) if norm >= 1 else 0.2
            rejected = True
            if t + 0.1 * size == t:
                break
            continue
        if index >= trace.room:
            break
        rise = moved(new, -1.0, state)
        bend = moved(moved(zero, size, stages[0]), -1.0, rise)
        twist = moved(moved(rise, -size, stages[_STAGES - 1]), -1.0, bend)
        trace.steps[index] = Step(t, size, state, rise, bend, twist, ripple)
        values = events(line, segment, new, here)
        passed = any_passed(values)
        if passed or t + size >= stepping.PATIENCE * control.longest:
            return index, t + size

        growth = min(1.0 if rejected else 10.0, 0.9 * max(norm, 1e-30) ** -0.2)
        t, size, state = t + size, min(size * growth, control.longest), new
        index, rejected = index + 1, False
        stages[0] = stages[_STAGES - 1]
    return first_step, 0.0
