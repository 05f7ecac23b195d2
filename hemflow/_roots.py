"""Roots and maxima, turned inside out so that compiled callers need pass no function.

Roots are found by Chandrupatla's method:

    bracket = bracket_of(a, f(a), b, f(b))
    while width(bracket) > tolerance:
        x = next_point(bracket, tolerance)
        bracket = narrowed(bracket, x, f(x))

Where it would bisect, it first tries a secant from one side. Zero counts as positive.
SciPy's root finders cannot be called from compiled code.
"""

from math import inf, isnan, nan
from typing import NamedTuple

from hemflow._clamp import clamped

# More rounds than bisection needs to reach the last digit.
MOST_ROUNDS = 120


class Bracket(NamedTuple):
    """The newest point, the other end, and the point dropped last."""

    a: float
    fa: float
    b: float
    fb: float
    c: float
    fc: float


def bracket_of(a: float, fa: float, b: float, fb: float) -> Bracket:
    return Bracket(a, fa, b, fb, nan, nan)


def width(bracket: Bracket) -> float:
    return abs(bracket.b - bracket.a)


def sides(bracket: Bracket) -> tuple[float, float]:
    """The end at which the function is positive, then the one at which it is negative."""
    return (bracket.b, bracket.a) if bracket.fa < 0 else (bracket.a, bracket.b)


def next_point(bracket: Bracket, tolerance: float) -> float:
    a, fa, b, fb, c, fc = bracket
    t = 0.5
    if isnan(c):
        t = clamped(fa / (fa - fb), 1e-6, 1 - 1e-6)
    elif fc != fa:
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        if phi * phi < xi and (1 - phi) * (1 - phi) < 1 - xi:
            t = fa / (fb - fa) * fc / (fb - fc)
            t += (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        elif abs(fa) < 0.999 * abs(fc):
            # The function may have a kink at its root, but a and c are on one side of it.
            secant = fa / (fa - fc) * (c - a) / (b - a)
            t = secant if secant < 0.9 else 0.5
    least = min(0.5 * tolerance / abs(b - a), 0.5)
    return a + clamped(t, least, 1 - least) * (b - a)


def narrowed(bracket: Bracket, x: float, fx: float) -> Bracket:
    a, fa, b, fb, _, _ = bracket
    if (fx < 0) == (fa < 0):
        return Bracket(x, fx, b, fb, a, fa)
    return Bracket(x, fx, a, fa, b, fb)


class Summit(NamedTuple):
    """A search for a maximum by golden section: the best point so far, between two others."""

    low: float
    best: float
    high: float
    height: float


def next_try(summit: Summit) -> float:
    low, best, high, _ = summit
    return best + 0.382 * ((high if high - best > best - low else low) - best)


def tried(summit: Summit, x: float, fx: float) -> Summit:
    low, best, high, height = summit
    if fx > height:
        return Summit(best, x, high, fx) if x > best else Summit(low, x, best, fx)
    return Summit(low, best, x, height) if x > best else Summit(x, best, high, height)


def summit_between(
    first: tuple[float, float], middle: tuple[float, float], last: tuple[float, float]
) -> Summit:
    """Where three points (x, f) suggest a maximum, with a generous guess at its height.

    That is −∞ if the parabola through them has no top between the outer two.
    """
    (a, fa), (b, fb), (c, fc) = first, middle, last
    if a < b < c:
        rising, falling = (fb - fa) / (b - a), (fc - fb) / (c - b)
        if falling < rising:
            top = 0.5 * (a + b) + 0.5 * (c - a) * rising / (rising - falling)
            if a < top < c:
                height = max(max(fa, fb), fc) + (rising - falling) * 0.5 * (c - a)
                return Summit(a, b if fb >= max(fa, fc) else top, c, height)
    return Summit(a, b, c, -inf)
