"""What a march is given, what it carries along, and what it leaves behind."""

from collections.abc import MutableMapping
from enum import IntEnum
from math import nan
from typing import NamedTuple

from hemflow._case.records import Heat, Inlet
from hemflow._physics.records import Laws, Past


class Status(IntEnum):
    """What the flow does. The manual's page on results says what each means."""

    OK = 0
    CHOKED = 1
    CHOKED_EXIT = 2
    OUT_OF_RANGE = 3
    NO_SOLUTION = 4
    INVALID = 5
    UNSETTLED = 6  # of a plate: no steady split of the flow was found


class Regime(IntEnum):
    """How the wall is cooled."""

    LIQUID = 0
    SUBCOOLED = 1
    SATURATED = 2
    VAPOR = 3


class Restart(NamedTuple):
    """Behind a choke the flow goes on, subsonic, from a pressure that is set downstream."""

    part: int  # −1 if there is none
    pressure: float


NO_RESTART = Restart(-1, nan)


class Trial(NamedTuple):
    """What one march starts from."""

    mass_flux: float  # NaN if the inlet has a volume flow
    inlet_pressure: float
    load: float  # the channel's mean wall flux
    inlet: Inlet
    rough: bool  # a loose tolerance will do, since a search is still far from its answer
    grazes: bool  # a choke within a hair of an open end counts as reaching that end
    first_restart: Restart
    second_restart: Restart


class Feed(NamedTuple):
    """The flow at the inlet."""

    mass_flux: float  # in the channels
    pressure: float
    quality: float
    enthalpy: float
    temperature: float
    density: float  # of liquid: at the inlet's temperature, or else saturated
    viscosity: float
    jakob: float  # cp ΔTsub/hfg


class State(NamedTuple):
    """What is integrated. Falls are of pressure since the inlet."""

    stretched: float  # ζ, which runs from 0 to 1 over the most that the segment can span
    fall: float
    quality: float
    friction_fall: float
    gravity_fall: float
    relaxed: float  # −ln of the share of the flow that lags


class Station(NamedTuple):
    """How far a march has got."""

    status: Status
    z: float
    state: State
    mass_flux: float  # at the start of the present part
    laws: Laws  # of the last segment
    past: Past
    flow_start: float  # z of the last entrance
    heat_start: float  # z; infinite until the heat is reached
    closeness: float  # the least so far of a number that falls to 0 as the flow comes to choke
    segments: int  # how many of each the trace holds
    steps: int


class Passage(NamedTuple):
    """A joint as it is marched: G² changes linearly, as if over one metre, with an even loss."""

    first_square: float  # NaN in a reach that is no joint
    last_square: float
    loss: float  # in velocity heads at its end


NO_PASSAGE = Passage(nan, nan, 0.0)


class Reach(NamedTuple):
    """A length of one part under one step of its heat; or the joint that leads into a part."""

    part: int
    end: float  # z; in a joint, 1
    heat: Heat
    ends_part: bool
    open_end: bool  # the flow leaves there into a wider space
    passage: Passage


class Stretch(NamedTuple):
    """How z follows ζ: as a power of w, which is 0 at a singular point and 1 at the span's end.

    That tames the infinite gradients of an entrance, and friction's root of a small quality.
    """

    span: float
    power: float
    offset: float  # w at the segment's start


class Segment(NamedTuple):
    """A length over which no closure jumps, and all that is held fixed along it."""

    reach: Reach
    z: float
    start: State
    stretch: Stretch
    laws: Laws
    past: Past
    flow_start: float
    heat_start: float
    inlet_pressure: float
    mass_flux: float  # at the start of its part
    slack: float  # by which a threshold must be passed before its switch fires


class Step(NamedTuple):
    """The solution over one step, at the share s of its size.

    It is first + s (rise + (1 − s) (bend + s (twist + (1 − s) ripple))).
    """

    t: float
    size: float
    first: State
    rise: State
    bend: State
    twist: State
    ripple: State


class Traced(NamedTuple):
    """A segment that has been integrated."""

    segment: Segment
    last_step: int  # its steps run back from here to the one that starts at t = 0
    last_t: float
    length: float
    ends_at_switch: bool
    burnout_quality: float  # infinite, unless `burnout.mark_burnout` finds that CHF is met


class Switch(NamedTuple):
    """Something about the wall that changes at most once along a segment."""

    at_start: bool
    # The wall may jump there, so these are the nearest t on each side; infinite if it is nowhere.
    before: float
    after: float


class Switches(NamedTuple):
    """What can change along a segment."""

    hotter_regime: Switch  # liquid has started to boil, or subcooled boiling has reached saturation
    dry: Switch


class Port(NamedTuple):
    """The flow just inside a part, and at its end."""

    entry_pressure: float
    exit_pressure: float
    exit_quality: float


class Trace(NamedTuple):
    """Room in which a march leaves its solution. The next march writes over it."""

    segments: MutableMapping[int, Traced]
    steps: MutableMapping[int, Step]
    ports: MutableMapping[int, Port]  # one for each part
    switches: MutableMapping[int, Switches]  # of each segment, once it has been surveyed
    stages: MutableMapping[int, State]  # the slopes within a step of the compiled stepper
    room: int  # for segments, and for steps


class Ending(NamedTuple):
    """How a march ended: at the outlet, or where the flow chokes or leaves its range."""

    status: Status
    feed: Feed
    z: float
    pressure: float
    quality: float
    friction_fall: float
    gravity_fall: float
    closeness: float  # falls to 0 as the flow comes to choke anywhere
    heat_start: float
    last_laws: Laws
    bands: int  # those of liquid and vapor, summed over the segments; it changes where one does
    segments: int  # how many the trace holds
