"""What a search aims at, and what it finds."""

from collections.abc import MutableMapping
from enum import IntEnum
from math import nan
from typing import NamedTuple

from hemflow._case.records import Limit
from hemflow._correlations.state import Band
from hemflow._march.records import Ending, Feed, Status, Trace, Trial
from hemflow._physics.records import Laws, Phases

MOST_FLOWS = 16


class Unknown(IntEnum):
    """What a search varies from march to march."""

    MASS_FLUX = 0
    INLET_PRESSURE = 1
    FIRST_RESTART = 2  # the pressure behind a choke within the line
    SECOND_RESTART = 3


class Aim(NamedTuple):
    """A search: the trial that it varies, and the outlet pressure that the flow is to meet."""

    trial: Trial
    unknown: Unknown
    outlet_pressure: float  # 0 asks for the critical flow, and NaN for nothing


class Found(NamedTuple):
    """A flow that a search has found, or the reason that it found none."""

    status: Status
    aim: Aim
    value: float  # of the unknown; NaN if there is no flow to show
    # What to march for it. At a sonic exit that is a hair from `value`, which safely passes.
    trial: Trial
    ending: Ending
    traced: bool  # the trace still holds that march
    z_choke: float
    stable: bool
    range_limited: bool  # it is the largest flow that stays within the fluid's range


NO_ENDING = Ending(
    Status.NO_SOLUTION,
    Feed(nan, nan, nan, nan, nan, nan, nan, nan),
    *(nan,) * 7,
    Laws(Phases.LIQUID, False, Band.UNSET, Band.UNSET, True, False, False),
    0,
    0,
)


class Guess(NamedTuple):
    """What a search for the inlet pressure has learnt, for the next one at another load."""

    load: float
    drop: float
    drop_per_load: float
    slope: float  # of the outlet pressure in the inlet's


NO_GUESS = Guess(nan, nan, 0.0, 1.0)


class Margins(NamedTuple):
    """The margins that a safety factor acts on."""

    dryout: float
    chf: float
    premature_chf: float
    is_solved: bool  # they are of a steady flow at the factored load


NO_MARGINS = Margins(nan, nan, nan, False)


class Loads(NamedTuple):
    """The wall flux at which each `Limit` is met, and the least that boils at the exit."""

    dryout: float
    chf: float
    premature_chf: float
    choking: float
    wall_temperature: float
    pressure_drop: float
    boiling: float


NO_LOADS = Loads(nan, nan, nan, nan, nan, nan, nan)


class Answer(NamedTuple):
    """All that a study's searches have found. One more march turns it into results."""

    found: Found
    factored: Margins  # at the load times the safety factor, if a steady flow exists there
    flows: int  # how many the workspace holds; −1 unless two pressures were given
    steady_flows: int
    own_mass_flux: float  # for `critical_flow`
    limit: Limit  # for `max_heat_flux`, as are the loads
    loads: Loads


class Workspace(NamedTuple):
    """Room that the searches of one study write in."""

    trace: Trace
    flows: MutableMapping[int, Found]  # between two pressures, largest first
    loads: MutableMapping[int, float]  # in the order of `Loads`


def python_workspace() -> Workspace:
    """A workspace for the Python driver, which grows as needed."""
    return Workspace(Trace({}, {}, {}, {}, {}, 1 << 60), {}, {})
