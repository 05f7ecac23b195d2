"""The zeros of a function that is dear to evaluate, and has gaps and jumps."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import pairwise
from math import isnan, sqrt

import numpy as np

# Halvings towards a gap or a dip: while no zero is known, and in search of further ones.
_THOROUGH, _BRIEF = 30, 3


class Scan:
    """Samples of `function`, which takes an array and gives NaN where it has no value.

    A value within `tolerance` of 0 is a zero. With `whole`, only whole numbers are tried, and the
    nearer of two that lie on either side of a zero stands for it.
    """

    def __init__(
        self, function: Callable[[np.ndarray], np.ndarray], tolerance: float, whole: bool
    ) -> None:
        self._function, self._tolerance, self._whole = function, tolerance, whole
        self.samples: dict[float, float] = {}

    def sample(self, places: Iterable[float]) -> bool:
        """Evaluate those of these places that are new, and say if there were any."""
        new = sorted({float(round(x) if self._whole else x) for x in places} - self.samples.keys())
        if new:
            self.samples.update(zip(new, self._function(np.array(new)).tolist(), strict=True))
        return bool(new)

    def nearest(self) -> float | None:
        """The place whose value is the nearest to 0."""
        known = [x for x, y in self.samples.items() if not isnan(y)]
        return min(known, key=lambda x: abs(self.samples[x]), default=None)

    def crossings(self) -> list[tuple[float, float]]:
        """Neighbouring places between which the sign changes, or at one of which it is lost."""
        at = self.samples
        return [(a, b) for a, b in pairwise(sorted(at)) if at[a] * at[b] <= 0]

    def zeros(self) -> list[float]:
        """Every zero that the samples lead to, in rising order."""
        for halvings in range(_THOROUGH):
            if halvings >= _BRIEF and self.crossings():
                break
            if not self.sample(_middle(*span) for span in self._doubtful()):
                break
        closed = (self._closed_in(*span) for span in self.crossings())
        found = {x for x in closed if x is not None}
        # A zero may only be touched: at the edge of a gap, or at a turning point.
        best = self.nearest()
        if not found and best is not None and abs(self.samples[best]) <= self._tolerance:
            found.add(best)
        return sorted(found)

    def _doubtful(self) -> list[tuple[float, float]]:
        """The spans that may hide a zero: at the edge of a gap, and around a dip towards 0."""
        at, places = self.samples, sorted(self.samples)
        spans = [(a, b) for a, b in pairwise(places) if isnan(at[a]) != isnan(at[b])]
        for a, b, c in zip(places, places[1:], places[2:], strict=False):
            if at[a] * at[b] > 0 and at[b] * at[c] > 0:
                falls = abs(at[a]) - abs(at[b]), abs(at[c]) - abs(at[b])
                least = self._tolerance if b == self.nearest() else abs(at[b]) / 4
                if min(falls) > 0 and max(falls) > least:
                    spans += [(a, b), (b, c)]
        return spans

    def _value(self, x: float) -> float:
        self.sample([x])
        if isnan(self.samples[x]):
            raise FloatingPointError
        return self.samples[x]

    def _closed_in(self, low: float, high: float) -> float | None:
        """The zero between two places; None if the sign changes by a jump or across a gap."""
        from scipy.optimize import brentq

        at = self.samples
        if not self._whole:
            with suppress(FloatingPointError):
                x = brentq(self._value, low, high, xtol=1e-9 * (high - low), rtol=1e-8, disp=False)
                return x if abs(self._value(x)) <= self._tolerance else None
        for _ in range(_THOROUGH):
            inside = pairwise(sorted(x for x in at if low <= x <= high))
            spans = [
                (a, b) for a, b in inside if at[a] * at[b] <= 0 or isnan(at[a]) != isnan(at[b])
            ]
            if not self.sample(_middle(*span) for span in spans):
                break
        ends = [x for span in self.crossings() for x in span if low <= x <= high]
        best = min(ends, key=lambda x: abs(at[x]), default=None)
        return best if best is None or self._whole or abs(at[best]) <= self._tolerance else None


def _middle(low: float, high: float) -> float:
    return sqrt(low * high) if 0 < 2 * low < high else (low + high) / 2
