"""The critical mass flux of a short, frictionless nozzle, from a stagnation state."""

import math
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from hemflow._errors import InputError, nearest, shown, warn_range
from hemflow._fluids import Fluid, given
from hemflow._fluids.names import canonical, phase_in_name
from hemflow._reading.units import to_si

if TYPE_CHECKING:
    from hemflow._fluids.isentrope import Isentrope

# The ratio of one throat pressure to the last, in the search that brackets the critical one.
_STEP = 0.97

# Vapor within this many kelvin of saturation may have been meant as liquid: a rounded temperature,
# or a gauge pressure taken as absolute, moves a state that far.
_NEAR_SATURATION = 5.0


def nozzle_flux(
    fluid: str | Fluid | Mapping[str, Any],
    pressure: Any,
    *,
    temperature: Any = None,
    quality: Any = None,
    model: str = "homogeneous",
) -> float:
    """The critical mass flux at the throat of a short nozzle, in kg/(m² s).

    Parameters
    ----------
    fluid
        A fluid or a blend, as `hemflow.fluid` takes it, but no data sheet. Its equation of state is
        asked directly, so the state may be supercritical, except for a blend of components.
    pressure, temperature, quality
        The stagnation state: a pressure, and one of the other two. Each is a number in SI, a
        string with a unit, or a Pint quantity.
    model
        "homogeneous": equilibrium with no slip, from any state, supercritical ones included.
        "moody": equilibrium with the slip that passes the most flow (Moody 1965).
        "henry-fauske": evaporation that lags behind equilibrium (Henry and Fauske 1971).
        The last two start from liquid or from a saturated mixture.

    Returns
    -------
    float
        The mass flux. A `RangeWarning` comes with it if `temperature` makes the fluid a vapor
        within 5 K of saturation, or a blend partly vapor, since liquid passes far more.

    Examples
    --------
    >>> import hemflow as hf
    >>> round(hf.nozzle_flux("water", "10 bar", quality=0))
    6441
    """
    from hemflow._fluids.isolation import isolated

    if not isinstance(model, str) or model.lower() not in _MODELS:
        raise InputError(f"model = {shown(model)} is not a nozzle model. {nearest(model, _MODELS)}")
    if (temperature is None) == (quality is None):
        raise InputError(
            "The stagnation state takes exactly one of temperature (liquid, vapor or "
            "supercritical) and quality (saturated)."
        )
    fluid = fluid if isinstance(fluid, str) else given.fluid(fluid)
    if isinstance(fluid, Fluid) and fluid._sheet is not None:
        raise InputError(
            f"{fluid.name} is from a data sheet, and a nozzle's flux needs an equation of state. "
            "Give a named fluid, or use critical_flow with a short channel."
        )
    name = canonical(fluid.name if isinstance(fluid, Fluid) else fluid)
    pressure = to_si(pressure, "pressure", "pressure")
    temperature = None if temperature is None else to_si(temperature, "temperature", "temperature")
    quality = None if quality is None else to_si(quality, "number", "quality")
    meant = phase_in_name(fluid) if isinstance(fluid, str) else None
    flux, doubt = isolated(
        _flux_and_doubt, name, pressure, temperature, quality, model.lower(), meant
    )
    if doubt:
        warn_range(doubt)
    return flux


def _flux_and_doubt(
    name: str,
    pressure: float,
    temperature: float | None,
    quality: float | None,
    model: str,
    meant: str | None,
) -> tuple[float, str | None]:
    """The critical flux, and a warning if the stagnation state may not be the one meant."""
    from hemflow._fluids.isentrope import Isentrope

    try:
        path = Isentrope(name, pressure, temperature, quality)
        if model != "homogeneous" and path.quality is None:
            raise InputError(
                f"model = {model!r} starts from liquid or a saturated mixture, and {name} at "
                f"{pressure:.6g} Pa and {temperature:.6g} K is a gas. Use model = 'homogeneous', "
                "or give quality = 0 for saturated liquid."
            )
        flux = _MODELS[model](path)
        if temperature is None:
            return flux, None
        return flux, _too_warm_for_liquid(path, temperature, model) or _other_phase(path, meant)
    except InputError:
        raise
    except (ValueError, ArithmeticError) as error:
        raise InputError(
            f"The equation of state of {name} fails on the way down from {pressure:.6g} Pa "
            f"({error}). Move the stagnation state away from the critical point and the "
            "equation's limits."
        ) from error


def _too_warm_for_liquid(path: "Isentrope", temperature: float, model: str) -> str | None:
    """A warning for a temperature that is just too high for liquid, which passes far more."""
    from hemflow._fluids.isentrope import Isentrope

    if path.quality == 0 or not path.has_dome(path.pressure):
        return None
    bubble, dew = (side.temperature for side in path.saturated(path.pressure))
    if temperature > dew + _NEAR_SATURATION:
        return None
    if path.quality is None:
        state = f"vapor, {temperature - dew:.2g} K above saturation ({dew:.6g} K)"
    else:
        state = (
            f"a mixture of quality {path.quality:.2g}, between its bubble and dew points "
            f"({bubble:.6g} and {dew:.6g} K)"
        )
    try:
        flux = _MODELS[model](Isentrope(path.name, path.pressure, None, 0.0))
        liquid = f", which passes {flux:,.0f} kg/m²s"
    except (ValueError, ArithmeticError):  # it may freeze before it chokes
        liquid = ""
    return (
        f"{path.name} at {path.pressure:.6g} Pa and {temperature:.6g} K is {state}. In place of "
        f"the temperature, give quality = 1 for saturated vapor, or quality = 0 for liquid{liquid}."
    )


def _other_phase(path: "Isentrope", meant: str | None) -> str | None:
    """A warning if the name, such as steam or LN2, `meant` another phase than the state has."""
    phase = "gas" if path.quality is None else "liquid"
    if meant in (None, phase):
        return None
    return (
        f"{path.name} is a {phase} at this pressure and temperature, though the name that it was "
        f"given by means a {meant}. For a saturated {meant}, give quality = {int(meant == 'gas')} "
        "in place of the temperature."
    )


def _homogeneous(path: "Isentrope") -> float:
    return _equilibrium(path, slip_exponent=0.0)


def _moody(path: "Isentrope") -> float:
    return _equilibrium(path, slip_exponent=1 / 3)


def _equilibrium(path: "Isentrope", slip_exponent: float) -> float:
    """The largest flux along the isentrope, with a slip ratio S = (vg/vf)^slip_exponent.

    G² = 2 (h0 - h) / {[x vg + S (1 - x) vf]² [x + (1 - x)/S²]}
    """

    def flux(pressure: float) -> float:
        state = path.at(pressure)
        if state is None:
            return 0.0
        _, x, vf, vg = state
        slip = (vg / vf) ** slip_exponent
        volume = (x * vg + slip * (1 - x) * vf) * math.sqrt(x + (1 - x) / slip**2)
        return math.sqrt(2 * path.work(pressure, state)) / volume

    largest, throat = _maximum(flux, path.pressure)
    if largest == 0 or path.at(throat * (1 - 1e-5)) is None:
        raise _unchoked(path)
    return largest


def _maximum(flux: Callable[[float], float], stagnation: float) -> tuple[float, float]:
    """The largest flux, and its pressure."""
    from scipy.optimize import minimize_scalar

    pressures, fluxes = [stagnation], [0.0]
    while len(fluxes) < 3 or fluxes[-1] > 0.5 * max(fluxes):
        pressures.append(pressures[-1] * _STEP)
        fluxes.append(flux(pressures[-1]))

    # There may be a peak at the kink where flashing starts, and another inside the dome.
    peaks = []
    for i in range(1, len(fluxes) - 1):
        if fluxes[i - 1] <= fluxes[i] >= fluxes[i + 1]:
            peaks.append((fluxes[i], pressures[i]))
            found = minimize_scalar(
                lambda drop: -flux(stagnation - drop),
                bounds=(stagnation - pressures[i - 1], stagnation - pressures[i + 1]),
                method="bounded",
                options={"xatol": 1e-10 * pressures[i]},
            )
            peaks.append((-float(found.fun), stagnation - float(found.x)))
    return max(peaks)


def _henry_fauske(path: "Isentrope") -> float:
    """The flux at the throat pressure where the momentum balance meets the choking condition.

    1/G² = x0 vg/(n P) + (vg - vf0) [(1 - x0) N (dsfE/dP)/(sgE - sfE)
                                     - x0 cpg (1/n - 1/γ)/(P (sg0 - sf0))]
    G² [(1 - x0) vf0 + x0 vg]²/2 = (1 - x0) vf0 (P0 - P) + x0 γ/(γ - 1) (P0 vg0 - P vg)

    E is equilibrium at the throat, N = min(1, xE/0.14), and γ the vapor's isentropic exponent.
    """
    from scipy.optimize import brentq

    p0, x0, vf0 = path.pressure, path.quality or 0.0, path.volume
    if x0 > 0:
        f0, g0 = path.saturated(p0)
        vf0, gamma = f0.volume, g0.isentropic_exponent
        liquid_share = (1 - x0) * f0.heat_capacity / g0.heat_capacity
        n = (liquid_share + 1) / (liquid_share + 1 / gamma)

    def throat(p: float) -> tuple[float, float]:
        """G² by momentum, and the 1/G² that chokes."""
        volume, work, choking = (1 - x0) * vf0, (1 - x0) * vf0 * (p0 - p), 0.0
        if p >= path.highest_saturation_pressure:
            return 2 * work / volume**2, choking
        f, g = path.saturated(p)
        vg = g.volume
        if x0 > 0:
            vg = g0.volume * (p / p0) ** (-1 / gamma)
            volume += x0 * vg
            work += x0 * gamma / (gamma - 1) * (p0 * g0.volume - p * vg)
            heat_transfer = g0.heat_capacity * (1 / n - 1 / gamma) / (g0.entropy - f0.entropy)
            choking = x0 * (vg / n - (vg - vf0) * heat_transfer) / p
        sfg = g.entropy - f.entropy
        lag = min(max((path.entropy - f.entropy) / sfg / 0.14, 0.0), 1.0)
        choking += (vg - vf0) * (1 - x0) * lag * path.liquid_entropy_slope(p) / sfg
        return 2 * work / volume**2, choking

    def excess(p: float) -> float:
        return math.prod(throat(p)) - 1

    high = p0
    while high > path.lowest_pressure:
        low = max(high * _STEP, path.lowest_pressure)
        if excess(low) >= 0:
            return math.sqrt(throat(brentq(excess, low, high))[0])
        high = low
    raise _unchoked(path)


def _unchoked(path: "Isentrope") -> InputError:
    return InputError(
        f"{path.name} from {path.pressure:.6g} Pa reaches the cold end of its equation of state "
        f"({path.lowest_temperature:.6g} K and {path.lowest_pressure:.6g} Pa; for most fluids the "
        "triple point) before it chokes. Raise the stagnation pressure or temperature."
    )


_MODELS = {"homogeneous": _homogeneous, "moody": _moody, "henry-fauske": _henry_fauske}
