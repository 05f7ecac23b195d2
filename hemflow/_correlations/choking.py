"""How the Mach number is defined, a second limit of choking, and erosion by fast flow."""

from hemflow._correlations.catalog import Family

MACH = Family("mach", "definition of the Mach number")
FROZEN_FLOW = Family("frozen_flow", "limit of choking beside the march's own")


@MACH.add("speed-of-sound", "the balances themselves", pins=None)
def speed_of_sound(latent_heat: float, energy_slope: float, slips: bool) -> float:
    """What the determinant of the balances is divided by, to give 1 − M².

    With no slip, dividing by hfg makes M exactly the velocity over the isentropic speed of sound.
    Flow with slip has no one velocity, and takes Bowers and Mudawar's form.
    """
    return energy_slope if slips else latent_heat


@MACH.add("bowers-mudawar-1994", "Bowers and Mudawar (1994), eq 8b", pins=None)
def bowers_mudawar_1994(latent_heat: float, energy_slope: float, slips: bool) -> float:
    """The slope of energy in x. That gives a slightly higher M, which is 1 at the same place."""
    return energy_slope


@FROZEN_FLOW.add("wallis-1969", "Wallis (1969), as in Kim and Mudawar (2017), eq 31", pins=None)
def wallis_1969(mass_flux: float, quality: float, dvf_dp: float, dvg_dp: float) -> float:
    """G over the critical G of frozen homogeneous flow; 0 where there is no such limit."""
    return mass_flux * max(-(quality * dvg_dp + (1 - quality) * dvf_dp), 0.0) ** 0.5


@FROZEN_FLOW.add("none", "no correlation", pins=None)
def none(mass_flux: float, quality: float, dvf_dp: float, dvg_dp: float) -> float:
    """Only the march's own Mach number counts."""
    return 0.0


def shear_ratio(mass_flux: float, volume: float, water_velocity: float) -> float:
    """Wall shear over that of liquid at the highest velocity which the material stands.

    This is eq 21 of Bowers and Mudawar (1994). That velocity is water's over the root of the
    specific gravity, so ρf Umax² is water's own.
    """
    return mass_flux * mass_flux * volume / (1000.0 * water_velocity * water_velocity)
