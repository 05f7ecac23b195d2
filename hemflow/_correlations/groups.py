"""Groups and terms that several two-phase correlations share."""

from math import sqrt

from hemflow._correlations.single_phase import dittus_boelter_1930
from hemflow._correlations.state import (
    GRAVITY,
    FlowState,
    density_ratio,
    liquid_only_reynolds,
    liquid_prandtl,
)


def wet_quality(s: FlowState) -> float:
    """The quality, held a millionth short of 1, for a formula that has no value without liquid."""
    return min(s.quality, 1 - 1e-6)


def inverse_martinelli(s: FlowState, x: float) -> float:
    """1/Xtt, for two turbulent phases, at a quality x below 1."""
    viscosities = (s.vapor_viscosity / s.liquid_viscosity) ** 0.1
    return viscosities * (x / (1 - x)) ** 0.9 / sqrt(density_ratio(s))


def turbulent_liquid_htc(s: FlowState, x: float) -> float:
    """Dittus and Boelter's coefficient for the share 1 − x of the flow, as liquid by itself."""
    nusselt = dittus_boelter_1930((1 - x) * liquid_only_reynolds(s), liquid_prandtl(s))
    return nusselt * s.liquid_conductivity / s.hydraulic_diameter


def capillary_length(s: FlowState) -> float:
    """√[σ/(g (ρf − ρg))], the size of bubble at which buoyancy matches surface tension."""
    return sqrt(s.surface_tension / (GRAVITY * (s.liquid_density - s.vapor_density)))


def confinement(s: FlowState) -> float:
    """The capillary length over the diameter. The Bond number is its inverse square."""
    return capillary_length(s) / s.hydraulic_diameter


def froude(s: FlowState, volume: float) -> float:
    """u²/(g D), for the whole flow at this specific volume."""
    return (s.mass_flux * volume) ** 2 / (GRAVITY * s.hydraulic_diameter)


def suratman(s: FlowState) -> float:
    """The vapor's Suratman number, ρg σ D/μg²."""
    return s.vapor_density * s.surface_tension * s.hydraulic_diameter / s.vapor_viscosity**2
