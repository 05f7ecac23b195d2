"""A case as the solver takes it: plain records of numbers in SI, in which NaN marks "not given".

While a sweep is being laid out, any number may be an array with a value for each point.
"""

from collections.abc import Sequence
from enum import IntEnum
from math import inf, nan
from typing import Any, NamedTuple

from hemflow._correlations.fins import Fins
from hemflow._correlations.single_phase import LAMINAR_END
from hemflow._fluids.lookup import Table

# A function in Python. Compiled, it is that function's place in its family.
Closure = Any


class Closures(NamedTuple):
    """One closure from each family, and the traits that the chosen ones declare."""

    friction: Closure
    void: Closure
    boiling: Closure
    subcooled: Closure
    chf: Closure
    single_phase_friction: Closure
    single_phase_htc: Closure
    subcooled_htc: Closure
    dry_wall: Closure
    condensation: Closure
    flashing: Closure
    entrance: Closure
    exit: Closure
    onset: Closure
    dryout: Closure
    premature_chf: Closure
    frozen_flow: Closure
    mach: Closure

    friction_scale: float
    htc_scale: float
    constant_friction: float
    is_water: bool

    # n, if the slip ratio is (ρf/ρg)^n. The balances then have exact derivatives.
    slip_exponent: float = nan
    # Qualities at which the boiling correlation jumps.
    low_break: float = inf
    high_break: float = inf
    liquid_laminar_end: float = LAMINAR_END
    friction_develops: bool = True
    # These have no jump: at the end of laminar flow, or for the last at the onset and at x = 0.
    seamless_friction: bool = False
    seamless_htc: bool = False
    seamless_boiling: bool = False
    reynolds_dips: bool = False  # a mixture's Reynolds number falls at first as its quality rises
    subcooled_void: bool = False  # the balances carry the vapor of subcooled boiling
    delays_flashing: bool = False
    compressible_entrance: bool = False
    wall_dries: bool = True  # past dryout, the wall leaves the boiling correlation
    follows_burnout: bool = False  # the wall dries where CHF is met
    # Subcooled boiling multiplies the liquid's drop by a ratio, given Ja* of at least this.
    subcooled_ratio: bool = True
    least_jakob: float = 0.0
    # The coefficient grows about as fast as the flux, so a held wall may have no finite flux.
    unbounded_flux: bool = False
    dries_early: bool = False  # before the last liquid has evaporated
    has_chf: bool = True
    backflow_from: float = 1.0  # the fewest channels to which premature CHF applies


class Medium(NamedTuple):
    """What flows, and the laws that it follows."""

    fluid: Table
    closures: Closures


class Duct(NamedTuple):
    """The cross-section of one channel."""

    width: float  # of a round duct, this and the height are its diameter
    height: float
    roughness: float
    area: float
    diameter: float  # hydraulic; among pins, that of a pin
    heated_perimeter: float
    heated_fraction: float  # of the wetted perimeter
    aspect_ratio: float
    laminar_friction: float  # f Re, fully developed
    laminar_nusselt: float
    is_round: bool
    length: float  # the heated length, which some correlations take
    rows_per_length: float
    transverse_ratio: float  # pitch over pin diameter
    longitudinal_ratio: float
    fins: Fins
    wall_resistance: float  # of a lone tube's wall, in m²K/W on the heated perimeter
    base_ratio: float  # base flux over wall flux


class Role(IntEnum):
    """What a part of the line is."""

    PLENUM = 0
    UNHEATED = 1  # a length of the channel before or after its heat
    HEATED = 2
    PIPE = 3  # a part that the case puts upstream or downstream of the channel


class Joint(IntEnum):
    """How the flow gets into a part from the one before it."""

    NONE = 0  # the same duct goes on
    ENTRANCE = 1  # from a plenum into the channels, by the model's closure
    EXIT = 2  # from the channels into a plenum, likewise
    FITTING = 3  # by a change of area, and a loss


class Heat(NamedTuple):
    """What heats or cools a wall: a given flux, or else a temperature behind a resistance."""

    wall_flux: float  # into the fluid; NaN beside a temperature
    outer_temperature: float
    outer_resistance: float  # from the wall to that temperature, in m K/W for one duct


NO_HEAT = Heat(0.0, nan, nan)


class Part(NamedTuple):
    """A length of line with one slope, whose sizes change linearly. A plenum has no length."""

    role: Role
    joint: Joint
    loss: float  # at the joint, in velocity heads; NaN leaves it to the model
    start: float  # z
    length: float
    ducts: float  # how many lie side by side
    gravity: float  # g sin θ
    inclination: float  # θ in degrees
    duct: Duct  # at its start
    last_duct: Duct
    heat: Heat  # in the channel's heated length, the flux is that of each trial
    mean_perimeter: float  # if given, the heat is even per length, and the flux is on this


class Channel(NamedTuple):
    """The channels themselves, which the flow, the load and the limits are stated for."""

    first_part: int
    last_part: int
    ducts: float  # how many channels there are
    hydraulic_diameter: float  # among pins, 4 A/P; the duct's diameter is then a pin's
    flow_area: float  # of all of them together
    heated_area: float
    heated_start: float  # z
    heated_length: float
    peak_ratio: float  # the heat profile's highest weight
    base_resistance: float  # m²K/W
    erosion_velocity: float
    base_ratio: float  # base flux over wall flux, both as means
    duct: Duct  # where it is narrowest


class HeatStep(NamedTuple):
    """One step of the heat profile. The weights have a mean of 1."""

    end: float  # as a share of the heated length
    weight: float


class Line(NamedTuple):
    """The hardware, from inlet to outlet, and what flows in it."""

    medium: Medium
    parts: Sequence[Part]
    part_count: int
    heat_steps: Sequence[HeatStep]
    step_count: int
    channel: Channel
    start: float  # z
    end: float
    from_rest: bool  # the inlet state is that of a vessel


class Inlet(NamedTuple):
    """The state in which the fluid arrives: one of the first three."""

    temperature: float
    subcooling: float
    quality: float
    liquid_velocity: float  # a volume flow over the flow area, in place of a mass flux


class Conditions(NamedTuple):
    """The boundary conditions: two of a flow and the two pressures.

    An exit quality stands in for the flow, or beside a flow for the inlet's state.
    """

    mass_flux: float
    inlet_pressure: float
    outlet_pressure: float
    load: float  # the mean wall flux
    inlet: Inlet
    exit_quality: float


class Bounds(NamedTuple):
    """The user's own limits."""

    wall_temperature: float
    pressure_drop: float
    safety_factor: float


class Study(IntEnum):
    """What can be asked of one case."""

    SOLVE = 0
    MAX_HEAT_FLUX = 1
    CRITICAL_FLOW = 2


class Limit(IntEnum):
    """The operating limits. A rising load may also end the steady flow before it meets any."""

    DRYOUT = 0
    CHF = 1
    PREMATURE_CHF = 2
    CHOKING = 3
    WALL_TEMPERATURE = 4
    PRESSURE_DROP = 5
    NONE = 6
    OUT_OF_RANGE = 7
    NO_SOLUTION = 8
    # Only a plate under a chip has these.
    JUNCTION_TEMPERATURE = 9
    UNSETTLED = 10


# The names that users know them by.
STUDIES = tuple(study.name.lower() for study in Study)
LIMITS = tuple(limit.name.lower() for limit in Limit if limit < Limit.NONE)
EVERY_LIMIT = (1 << len(LIMITS)) - 1


class Question(NamedTuple):
    """What is asked of a case."""

    study: Study = Study.SOLVE
    searched_limits: int = EVERY_LIMIT  # a bit for each `Limit` that ends a search for the load
    every_limit: bool = True  # go on to find the load of each of the others too
    prefer_boiling: bool = False  # of several flows, take one that boils at the exit
    probe: float = nan  # a z at which to report local values
    margins_only: bool = False  # a search's trial, in which a wall with no limit matters little


class Problem(NamedTuple):
    """Everything that the solver is given."""

    line: Line
    conditions: Conditions
    bounds: Bounds
    question: Question
