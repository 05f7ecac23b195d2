"""The error control that both steppers use, so that they take the same steps."""

from math import isnan
from typing import NamedTuple

from hemflow._case.records import Line
from hemflow._clamp import clamped
from hemflow._march.records import Segment, State

RELATIVE_TOLERANCE = 1e-7
# While a search is far from its answer, a march may be this many times less exact.
_ROUGH = 1000.0
# A segment pauses after this many of its longest steps, as when a flow lingers near Mach 1.
PATIENCE = 100.0
# Evaluations after which a segment counts as stalled.
MOST_EVALUATIONS = 24_000


class Control(NamedTuple):
    """The tolerances of a segment, and the sizes of its steps in t."""

    relative: float
    absolute: State
    first: float
    longest: float


def control_of(line: Line, segment: Segment, subsonic: float, rough: bool) -> Control:
    """Steps are so short that an event is seldom passed and undone, or the end much overshot."""
    # The papers' ratios of subcooled boiling rise so sharply that a rough step would miss it all.
    rough = rough and not (segment.laws.boiling and line.medium.closures.subcooled_ratio)
    relative = RELATIVE_TOLERANCE * (_ROUGH if rough else 1.0)
    if isnan(line.medium.closures.slip_exponent):  # a void closure's kinks can fool a long step
        relative *= 0.3
    head = 0.3 * relative * segment.mass_flux * segment.mass_flux / segment.past.inlet_density
    absolute = State(0.1 * relative, head, 1e-3 * relative, head, head, relative)

    if not isnan(segment.reach.passage.first_square):
        return Control(relative, absolute, min(1.02 / subsonic, 3.0), 1.02 / subsonic)
    span, length = segment.stretch.span, line.parts[segment.reach.part].duct.length
    at_entrance = segment.stretch.power > 2
    longest = (0.35 if at_entrance else clamped(0.55 * length / span, 0.35, 1.05)) / subsonic
    first = 0.1 if at_entrance else 0.55 if span > 0.05 * length else 1.0
    if rough:
        first, longest = 0.3 if at_entrance else 0.5, 1.02 / subsonic
    chosen = line.medium.closures
    if chosen.reynolds_dips and not chosen.seamless_friction and segment.stretch.power == 2:
        first, longest = 1.0, 0.05 / subsonic  # or a step could pass through a band and out again
    return Control(relative, absolute, min(first * longest, 3.0), longest)
