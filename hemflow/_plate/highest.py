"""The highest power at which a plate breaks no limit.

A plate takes a thousand times as long as one march, so each is started from the nearest one that
is known, and only the limit that is met first is closed in on.
"""

from collections.abc import Callable, Collection
from math import inf
from typing import NamedTuple

from hemflow._case.records import Limit
from hemflow._fluids.lookup import saturation
from hemflow._march.records import Status
from hemflow._plate.operation import Operation, Plate

_TOLERANCE = 1e-3
# Powers as shares of the one that evaporates the whole flow.
_LEAST, _FIRST, _MOST = 1e-5, 0.2, 100.0
_FACTORED = {Limit.DRYOUT, Limit.CHF, Limit.PREMATURE_CHF}
_ENDINGS = {
    Status.CHOKED: Limit.CHOKING,
    Status.OUT_OF_RANGE: Limit.OUT_OF_RANGE,
    Status.UNSETTLED: Limit.UNSETTLED,
}


class _Rung(NamedTuple):
    """What one power does to the limits that are heeded."""

    scale: float
    margins: dict[Limit, float]
    broken: Limit  # or what has ended the steady, stable flow; NONE if the plate is safe


def _rung(scale: float, operation: Operation, heeded: Collection[Limit]) -> _Rung:
    margins = {limit: it for limit, it in operation.margins().items() if limit in heeded}
    failed = [limit for limit, it in margins.items() if it < 0]
    ending = _ENDINGS.get(Status(int(operation.out.status)), Limit.NO_SOLUTION)
    stable = Limit.NONE if operation.out.stable else Limit.UNSETTLED
    otherwise = stable if operation.steady else ending
    return _Rung(scale, margins, min(failed, key=margins.__getitem__, default=otherwise))


def _crossing(first: _Rung, second: _Rung) -> float:
    """The least power at which a line through the two rungs' margins reaches 0."""
    low, high = sorted((first, second))
    falls = {limit: it - high.margins[limit] for limit, it in low.margins.items()}
    shares = (low.margins[limit] / fall for limit, fall in falls.items() if fall > 0)
    return low.scale + min(shares, default=inf) * (high.scale - low.scale)


def _bracket(rung_at: Callable[[float], _Rung], first: float, full: float) -> tuple[float, Limit]:
    """The last safe power, and what ends it."""
    last = rung_at(first)
    safe, broken = (last, None) if last.broken == Limit.NONE else (None, last)
    before = last
    for number in range(80):
        guess = inf if before is last else _crossing(before, last)
        if broken is None:
            if last.scale > _MOST * full:
                return last.scale, Limit.NONE
            scale = min(
                max(1.02 * guess, 1.05 * last.scale), (1.3 if number == 0 else 2) * last.scale
            )
        elif safe is None:
            if last.scale < _LEAST * full:
                return 0.0, last.broken
            scale = last.scale * (0.7 if number == 0 else 0.3)
            scale = 0.97 * guess if scale < guess < last.scale else scale
        else:
            width, least = broken.scale - safe.scale, 0.45 * _TOLERANCE * broken.scale
            if width < _TOLERANCE * broken.scale:
                break
            if not safe.scale - least < guess < broken.scale + least or (number > 9 and number % 2):
                guess = safe.scale + 0.5 * width
            # A little past the guess, so that the next rung is likely to close the bracket.
            guess += least if last is safe else -least
            scale = min(max(guess, safe.scale + least), broken.scale - least)
        before, last = last, rung_at(scale)
        safe, broken = (last, broken) if last.broken == Limit.NONE else (safe, last)
    return safe.scale if safe else 0.0, broken.broken if broken else Limit.NONE


def highest_power(plate: Plate, heeded: Collection[Limit]) -> tuple[Operation, Limit]:
    """The plate at its highest safe power, or unheated if none is safe; and what sets it."""
    known: dict[float, Operation] = {}
    factor = plate.problem.bounds.safety_factor

    def at(scale: float) -> Operation:
        nearest = min(known, key=lambda it: abs(it - scale), default=None)
        if nearest is not None and abs(nearest - scale) < 1e-9 * scale:
            return known[nearest]
        start = known[nearest].split if nearest and 0.5 < nearest / scale < 2 else None
        known[scale] = plate.at(scale, start)
        return known[scale]

    def with_factor(scale: float) -> _Rung:
        if factor == 1 or not (at(scale).steady and _FACTORED & set(heeded)):
            return _rung(scale, at(scale), heeded)
        return _rung(scale, plate.with_safety_factor(at(scale), at(factor * scale)), heeded)

    unheated = plate.evenly_heated(0.0)
    sat = saturation(plate.problem.line.medium.fluid, float(unheated["inlet_pressure"]))
    full = max(1 - unheated["inlet_quality"], 0.1) * sat.latent_heat * unheated["mass_flow"]
    full = float(full / plate.coupling.solid.stack.power)
    if not full > 0:
        idle = plate.at(0.0)
        return idle, _rung(0.0, idle, heeded).broken

    scale, limit = _FIRST * full, Limit.NONE
    if factor != 1 and (factored := _FACTORED & set(heeded)):
        # These limits lie at the power that meets them over the factor, which halves the work.
        met, limit = _bracket(lambda it: _rung(it, at(it), factored), scale, full)
        scale = met / factor if met > 0 else scale
        limit = limit if limit in factored and met > 0 else Limit.NONE
    if limit == Limit.NONE or with_factor(scale).broken != Limit.NONE:
        scale, limit = _bracket(with_factor, scale, full)

    # The answer is solved afresh, as a user would, and lowered until that too is safe.
    back = 0.1 * _TOLERANCE
    while True:
        scale *= max(1 - back, 0.0)
        operation = plate.with_safety_factor(plate.at(scale))
        broken = _rung(scale, operation, heeded).broken
        if broken == Limit.NONE or scale == 0:
            return operation, limit
        back, limit = 5 * back, broken
