"""A mixture in which some of the liquid is not yet in equilibrium.

A share w of the flow is liquid that keeps the state which it had where vapor first formed, and the
rest is in equilibrium. If that liquid is below saturation by the enthalpy D hfg, the vapor's true
share of the flow is x + w D. Along the line w falls, at a rate per metre that depends on its kind:

- In subcooled boiling D is positive. Bubbles warm the liquid with Saha and Zuber's coefficient.
  Under an even flux and pressure that is exactly Levy's profile, x − xd exp(x/xd − 1), and unlike
  that formula it has no jump where the flux has one.
- In delayed flashing D is negative, and the model's flashing closure gives the rate.
"""

from math import exp, nan

from hemflow._case.records import Medium
from hemflow._clamp import clamped
from hemflow._correlations.subcooled import saha_zuber_1974
from hemflow._fluids.lookup import Phase, Saturation, critical_pressure, saturation
from hemflow._physics import closures
from hemflow._physics.mixture import carried_by_mixture
from hemflow._physics.records import Bulk, Carried, Lag, Lagging, Laws, Past, Place

# A share that lags is forgotten once it is below this.
SPENT = 1e-9
# Bubbly flow ends at this quality, as in Lee and Mudawar (2005).
_BUBBLY_END = 0.05
# A flow that enters with this quality counts as a mixture, and below it partly as liquid.
_FIRST_BUBBLES = 1e-3


def _bubble_htc(place: Place, sat: Saturation) -> float:
    return saha_zuber_1974(
        place.mass_flux, place.duct.diameter, sat.liquid_conductivity, sat.liquid_heat_capacity
    )


def generation_quality(medium: Medium, place: Place, sat: Saturation, wall_flux: float) -> float:
    """The quality from which there is vapor: 0, or less where a hot wall makes it."""
    if not (wall_flux > 0 and medium.closures.subcooled_void):
        return 0.0
    return -sat.liquid_heat_capacity * wall_flux / (_bubble_htc(place, sat) * sat.latent_heat)


def lag_of(liquid: Bulk, kind: Lagging) -> Lag:
    """A liquid as it starts to lag. Superheated, its state is taken at its vapor pressure."""
    sat, volume = liquid.sat, liquid.phase.volume
    above = liquid.quality * sat.latent_heat
    rise = above / (sat.dhf_dp - volume) if kind == Lagging.SUPERHEATED else 0.0
    enthalpy = sat.liquid_enthalpy + above + volume * rise
    return Lag(kind, sat.pressure + rise, enthalpy, volume, liquid.phase.viscosity)


def lagging_bulk(
    medium: Medium, place: Place, lag: Lag, pressure: float, x: float, relaxed: float
) -> Bulk:
    """The mixture at a pressure and an equilibrium quality, where the share exp(−relaxed) lags."""
    sat = saturation(medium.fluid, pressure)
    w, hfg = exp(-max(relaxed, -1.0)), sat.latent_heat
    gap = (sat.liquid_enthalpy - lag.enthalpy - lag.volume * (pressure - lag.pressure)) / hfg
    gap_p = (sat.dhf_dp - lag.volume - gap * sat.dhfg_dp) / hfg
    # Levy's profile would reach 1 too soon, so its last lead is taken away.
    late = clamped(x, 0.0, 1.0) if lag.kind == Lagging.SUBCOOLED else 0.0
    lead, lead_x = w * (1 - late**4), -4 * w * late**3
    true, true_p, true_x, true_lag = x + lead * gap, lead * gap_p, 1 + lead_x * gap, -lead * gap
    # A cooled wall cannot condense more vapor than has flashed. The rest cools the liquid.
    vapor = true
    # Nor does any flash in a joint with no loss, where rounding alone would make some.
    no_vapor = true < -SPENT or (place.in_joint and place.joint_loss == 0 and relaxed == 0)
    if lag.kind == Lagging.SUPERHEATED and no_vapor:
        vapor, true_p, true_x, true_lag = -SPENT, 0.0, 0.0, 0.0

    # What a mixture in equilibrium at the true quality carries, and the lagging liquid's own
    # volume.
    m, m_p, m_x, k, k_p, k_x = carried_by_mixture(medium, place, sat, vapor)
    unlike = lag.volume - 1 / sat.liquid_density
    e, e_p, e_x = lead * unlike, -lead * sat.dvf_dp, lead_x * unlike
    m_p, m_lag, m_x = m_p + m_x * true_p, m_x * true_lag, m_x * true_x
    k_p, k_lag, k_x = k_p + k_x * true_p, k_x * true_lag, k_x * true_x
    carried = Carried(
        m + e,
        m_p + e_p,
        m_x + e_x,
        k + e * (m + 0.5 * e),
        k_p + e * m_p + (m + e) * e_p,
        k_x + e * m_x + (m + e) * e_x,
    )
    temperature = sat.temperature + max(x, 0.0) * (sat.dew_temperature - sat.temperature)
    volume = vapor / sat.vapor_density + (1 - vapor) / sat.liquid_density + e
    phase = Phase(temperature, volume, nan, nan, nan, nan, nan)
    return Bulk(sat, phase, x, carried, true, w, gap, m_lag - e, k_lag + e * (m_lag - m - e))


def lagging_liquid(bulk: Bulk, lag: Lag) -> tuple[float, float]:
    """The specific volume and the viscosity of a mixture's liquid as a whole."""
    volume, viscosity, w = (
        1 / bulk.sat.liquid_density,
        bulk.sat.liquid_viscosity,
        min(bulk.lagging, 1.0),
    )
    if lag.kind == Lagging.NONE:
        return volume, viscosity
    return volume + w * (lag.volume - volume), viscosity + w * (lag.viscosity - viscosity)


def relaxation_rate(medium: Medium, place: Place, bulk: Bulk, laws: Laws, lag: Lag) -> float:
    """The share of the lagging liquid that comes to equilibrium in each metre."""
    if lag.kind == Lagging.NONE or place.in_joint:
        return 0.0
    sat, duct = bulk.sat, place.duct
    if lag.kind == Lagging.SUBCOOLED:
        capacity = place.mass_flux * duct.area * sat.liquid_heat_capacity
        return _bubble_htc(place, sat) * duct.heated_perimeter / capacity
    # A boiling wall ends the delay within a few diameters. So does a pressure that has risen again,
    # or the vapor would never condense.
    if laws.boiling or bulk.lag_gap > SPENT:
        return 1 / duct.diameter
    room = max(critical_pressure(medium.fluid) - lag.pressure, 1.0)
    return closures.flashing(
        medium.closures.flashing, duct.diameter, (lag.pressure - sat.pressure) / room
    )


def liquid_share(quality: float) -> float:
    """How far a flow that enters a duct at this quality does so as liquid, from 0 to 1."""
    return clamped(1 - quality / _FIRST_BUBBLES, 0.0, 1.0)


def liquid_memory(past: Past, quality: float) -> float:
    """How much of a liquid's boundary layer is left: all at x = 0, and none past bubbly flow."""
    left = max(1 - quality / _BUBBLY_END, 0.0)
    return past.entered_liquid * left * left * left
