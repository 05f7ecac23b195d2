"""The hand calculation of Bowers and Mudawar (1994), eqs 18 to 20."""

from math import isnan, nan, sqrt

import xarray as xr

from hemflow._case import Case
from hemflow._case.case import checked, details, has_two_pressures, refuse_chip
from hemflow._case.problem import problem_of
from hemflow._errors import InputError
from hemflow._fluids.lookup import saturation
from hemflow._results.provenance import provenance, warned
from hemflow._results.variables import ATTRIBUTES, attributes
from hemflow._studies.single import channel_alone, own_feed, own_load, without_exit_quality

# The paper's advice: above this Mach number, use the full model. Its data had exit qualities > 0.1.
_HIGHEST_MACH, _LOWEST_QUALITY = 0.22, 0.1


def quick_estimate(case: Case) -> xr.Dataset:
    """Bowers and Mudawar's hand calculation of the exit quality, pressure drop and Mach number.

    It counts only the acceleration of a flow with no slip, with properties at the one pressure
    that the case gives. Friction is left out, so use `solve` for design.

    Parameters
    ----------
    case : Case
        It must give a flow. Of a line, only the channel is estimated.

    Returns
    -------
    xarray.Dataset
        `exit_quality`, `pressure_drop` and `exit_mach`. `reliable` is False, with a warning, where
        the paper advises against the estimate.

    Examples
    --------
    >>> import hemflow as hf
    >>> case = hf.load_case("examples/cold-plate.toml")
    >>> round(hf.quick_estimate(case).exit_quality.item(), 1)
    0.3
    """
    refuse_chip(case, "quick_estimate")
    if has_two_pressures(checked(case)):
        raise InputError("A quick estimate needs a flow. Give one in place of a pressure.")
    stated, notes = channel_alone(without_exit_quality(case))
    problem, feed = problem_of(stated), own_feed(stated)
    given, channel, fluid = problem.conditions, problem.line.channel, problem.line.medium.fluid
    pressure = given.outlet_pressure if isnan(given.inlet_pressure) else given.inlet_pressure
    g, sat = feed.mass_flux, saturation(fluid, pressure)
    start, jakob = max(feed.quality, 0.0), feed.jakob
    if feed.pressure != pressure and feed.quality <= 0:  # liquid that is superheated at the outlet
        jakob = (
            sat.liquid_heat_capacity * (sat.temperature - given.inlet.temperature) / sat.latent_heat
        )
    heat = own_load(stated) * channel.heated_area / (g * channel.flow_area * sat.latent_heat)
    quality = start + heat - jakob  # eq 19; the last is cp ΔTsub/hfg

    def vfg(at: float) -> float:
        state = saturation(fluid, at)
        return 1 / state.vapor_density - 1 / state.liquid_density

    drop = mach = nan
    if 0 < quality <= 1:
        drop = g * g * vfg(pressure) * (quality - start)  # eq 18
        rise = max(drop, 1e-6 * pressure)
        if pressure + rise <= details(case).fluid.pressure_range[1]:
            mach = sqrt(
                max(-g * g * quality * (vfg(pressure + rise) - vfg(pressure)) / rise, 0.0)
            )  # eq 20
    advice = []
    if not _LOWEST_QUALITY < quality <= 1:
        advice.append(
            f"quick estimate: exit quality {quality:.3g} (checked: {_LOWEST_QUALITY} to 1)"
        )
    elif not mach <= _HIGHEST_MACH:
        advice.append(
            f"quick estimate: Mach number {mach:.2f} is above {_HIGHEST_MACH}, where it "
            "falls short of the drop by 30 % or more; use solve"
        )
    values = {"exit_quality": quality, "pressure_drop": drop, "exit_mach": mach}
    variables = {name: ((), value, ATTRIBUTES[name]) for name, value in values.items()}
    reliable = (
        (),
        not advice,
        attributes("number", "whether the paper's advice allows the estimate"),
    )
    notes.append("Friction, gravity, flashing and the plenums are left out, whatever the model.")
    return warned(
        xr.Dataset(
            {**variables, "reliable": reliable},
            attrs=provenance(case, "quick_estimate", notes, advice),
        )
    )
