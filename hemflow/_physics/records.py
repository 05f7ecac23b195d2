"""What the physics of one place is given, and what it gives back."""

from enum import IntEnum
from math import inf, nan
from typing import NamedTuple

from hemflow._case.records import Duct
from hemflow._correlations.state import Band
from hemflow._fluids.lookup import Phase, Saturation


class Phases(IntEnum):
    """What the balances take the fluid for."""

    LIQUID = 0
    MIXTURE = 1
    VAPOR = 2


class Place(NamedTuple):
    """A place along the line, and the flow through it."""

    duct: Duct
    mass_flux: float
    gravity: float  # g sin θ
    inclination: float  # θ in degrees
    from_entrance: float  # the distance over which the flow has developed
    from_heat: float  # the same for the thermal boundary layer; infinite ahead of the heat
    flux_growth: float  # the slope of G² along the line
    slip_flux: float  # the G at which a void closure is taken, so that slip follows P and x alone
    # A joint has no length and no wall, and is crossed as if it were one metre long.
    in_joint: bool
    joint_loss: float  # K G²/2 over that metre


def plain_place(duct: Duct, mass_flux: float, inclination: float) -> Place:
    """A place in a straight duct, far from its entrance, where weight does not count."""
    return Place(duct, mass_flux, 0.0, inclination, inf, inf, 0.0, mass_flux, False, 0.0)


class Laws(NamedTuple):
    """Which side of each jump the closures are held on, so that no step straddles one."""

    phases: Phases
    boiling: bool  # liquid is past the onset of boiling; held only where that changes the flow
    liquid_band: Band
    vapor_band: Band
    developed: bool  # a liquid is past its entrance length
    enhanced: bool  # subcooled boiling has raised friction above the liquid's own
    sliding: bool  # a mixture stays at x = 0 or 1, as `sliding` explains


class Lagging(IntEnum):
    """Which way some of the liquid is out of equilibrium."""

    NONE = 0
    SUBCOOLED = 1  # beside the vapor that a hot wall makes
    SUPERHEATED = 2  # since it has yet to flash


class Lag(NamedTuple):
    """The liquid that lags, which keeps the state that it had where vapor first formed."""

    kind: Lagging
    pressure: float
    enthalpy: float
    volume: float
    viscosity: float


NO_LAG = Lag(Lagging.NONE, nan, nan, nan, nan)


class Past(NamedTuple):
    """What some closures must know of the flow upstream."""

    inlet_density: float
    inlet_viscosity: float
    jakob: float  # cp ΔTsub/hfg at the inlet, but never 0
    onset_quality: float  # where boiling started
    onset_drop: float  # of unheated liquid, up to there
    lag: Lag
    entered_liquid: float  # 1 if this duct was entered by liquid, and 0 if by a mixture


class Carried(NamedTuple):
    """The momentum volume vm and the kinetic energy over G², each with its slopes in P and x."""

    volume: float
    volume_p: float
    volume_x: float
    kinetic: float
    kinetic_p: float
    kinetic_x: float


class Bulk(NamedTuple):
    """The fluid at one place."""

    sat: Saturation
    phase: Phase  # of a mixture, only the temperature and the volume have a meaning
    quality: float  # at equilibrium: below 0 in liquid, and above 1 in vapor
    carried: Carried
    true_quality: float  # the vapor's share of a mixture; the same, unless some liquid lags
    lagging: float  # the share of the flow that lags
    lag_gap: float  # the enthalpy by which it is below saturation, over hfg
    volume_lag: float  # the slopes of what is carried in the relaxation, −ln(lagging)
    kinetic_lag: float


class WallFriction(NamedTuple):
    """The frictional gradient, and the numbers by which its law is chosen; 0 if one is unused."""

    gradient: float
    liquid_reynolds: float
    vapor_reynolds: float
    entrance_length: float  # in metres
    boiling_ratio: float  # the gradient of subcooled boiling over the liquid's own


class Rates(NamedTuple):
    """The balances, solved. Both slopes are infinite at a choke, so each is times 1 − M²."""

    subsonic: float  # 1 − M²
    fall: float  # of −dP/dz
    quality: float  # of dx/dz


class Local(NamedTuple):
    """The flow at one place, and how it changes."""

    place: Place
    bulk: Bulk
    wall_flux: float
    friction: WallFriction
    gravity: float  # the gradient of its weight
    relaxation_rate: float  # per metre
    rates: Rates
    outside_share: float  # of the single phase, in a flow that slides along the dome's edge


class Wall(NamedTuple):
    """The wall at one place. Its temperature is that of the channel's floor."""

    htc: float
    temperature: float
    fluid_temperature: float
    floored: bool  # the boiling correlation gave less than the vapor alone would
