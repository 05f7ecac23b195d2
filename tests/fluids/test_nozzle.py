"""Nozzle fluxes against closed forms, a published value and a plain search with CoolProp."""

import math

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from hemflow._errors import InputError, RangeWarning
from hemflow._fluids import get_fluid
from hemflow._studies.nozzle import nozzle_flux

MODELS = ["homogeneous", "moody", "henry-fauske"]


def perfect_gas(gamma, pressure, density):
    return math.sqrt(gamma * pressure * density * (2 / (gamma + 1)) ** ((gamma + 1) / (gamma - 1)))


def test_an_ideal_gas():
    density = PropsSI("D", "P", 1e4, "T", 400, "Argon")
    expected = perfect_gas(5 / 3, 1e4, density)
    assert nozzle_flux("argon", 1e4, temperature=400) == pytest.approx(expected, rel=1e-4)


def test_henry_fauske_with_no_liquid_is_a_perfect_gas():
    density, sound = (PropsSI(key, "P", 1e6, "Q", 1, "Water") for key in "DA")
    expected = perfect_gas(density * sound**2 / 1e6, 1e6, density)
    assert nozzle_flux("water", 1e6, quality=1, model="henry-fauske") == pytest.approx(expected)


@pytest.mark.parametrize("model", MODELS)
def test_cold_liquid_follows_bernoulli_down_to_flashing(model):
    density, flashing = (PropsSI(key, "T", 300, "Q", 0, "Water") for key in "DP")
    assert nozzle_flux("water", "5 bar", temperature=300, model=model) == pytest.approx(
        math.sqrt(2 * density * (5e5 - flashing)), rel=2e-3
    )


def test_moodys_saturated_water():
    assert nozzle_flux("water", "68.9 bar", quality=0, model="moody") == pytest.approx(38500, 5e-3)


@pytest.mark.parametrize(
    ("name", "pressure", "key", "value"),
    [
        ("Water", 1e6, "Q", 0.1),
        ("Nitrogen", 2e6, "T", 110.0),
        ("Nitrogen", 6e6, "T", 130.0),
        ("CarbonDioxide", 9e6, "T", 310.0),
        ("CarbonDioxide", 3e5, "T", 300.0),
        ("R245fa", 1e6, "Q", 0.99),
    ],
)
def test_homogeneous_is_the_largest_flux_on_the_isentrope(name, pressure, key, value):
    h0, s0 = (PropsSI(out, "P", pressure, key, value, name) for out in "HS")
    low, high = 0.3 * pressure, 0.999 * pressure
    for _ in range(4):
        p = np.linspace(low, high, 30)
        density, h = (PropsSI(out, "P", p, "S", s0, name) for out in "DH")
        with np.errstate(invalid="ignore"):
            fluxes = np.nan_to_num(density * np.sqrt(2 * (h0 - h)))
        best = fluxes.argmax()
        low, high = p[max(best - 1, 0)], p[min(best + 1, 29)]
    state = {"quality" if key == "Q" else "temperature": value}
    assert nozzle_flux(name, pressure, **state) == pytest.approx(fluxes.max(), rel=1e-4)


def test_a_blend_follows_the_momentum_balance():
    p = np.linspace(1e6, 5e5, 400)
    sf, sg, rho_f, rho_g = (PropsSI(key, "P", p, "Q", q, "R407C") for key in "SD" for q in (0, 1))
    x = (sf[0] - sf) / (sg - sf)
    v = (1 - x) / rho_f + x / rho_g
    fluxes = np.sqrt(np.cumsum((v[1:] + v[:-1]) * -np.diff(p))) / v[1:]
    assert nozzle_flux("R407C", 1e6, quality=0) == pytest.approx(fluxes.max(), rel=1e-4)


def test_a_temperature_at_saturation_is_saturated_liquid():
    expected = nozzle_flux("water", 5_677_200, quality=0)
    assert nozzle_flux("water", 5_677_200, temperature=545.15) == expected


def test_vapor_just_above_saturation_warns_with_the_flux_of_liquid():
    with pytest.warns(RangeWarning, match=r"vapor, 0\.12 K above saturation.*6,441") as caught:
        flux = nozzle_flux("water", "10 bar", temperature="180 degC")
    assert flux == pytest.approx(1444, abs=1)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("name", "pressure", "above_bubble", "message"),
    [
        ("Nitrogen", 5e5, 0.02, "is vapor"),
        ("R134a", 7e5, 3.0, "is vapor"),
        ("CO2", 65e5, 0.5, "is vapor"),
        ("R407C", 1e6, 1.0, "is a mixture"),
    ],
)
def test_any_state_just_too_warm_for_liquid_warns(name, pressure, above_bubble, message):
    bubble = PropsSI("T", "P", pressure, "Q", 0, name)
    with pytest.warns(RangeWarning, match=message):
        nozzle_flux(name, pressure, temperature=bubble + above_bubble)


@pytest.mark.parametrize("state", [{"temperature": 452}, {"temperature": 473}, {"quality": 1}])
def test_a_state_that_is_in_no_doubt_does_not_warn(state, recwarn):
    nozzle_flux("water", "10 bar", **state)
    assert not recwarn.list


def test_a_name_that_means_the_other_phase_warns():
    with pytest.warns(RangeWarning, match="is a liquid.*quality = 1"):
        nozzle_flux("steam", "10 bar", temperature="179.8 degC")
    with pytest.warns(RangeWarning, match="is a gas.*quality = 0"):
        nozzle_flux("LN2", "5 bar", temperature="20 degC")


def test_hfe_7100_chokes_at_the_sound_speed_of_its_table():
    # Saturated liquid at low pressure chokes after a small drop, so the two are close.
    fluid = get_fluid("HFE-7100")
    s = fluid._saturation(2e4)
    vf, vfg = 1 / s.liquid_density, 1 / s.vapor_density - 1 / s.liquid_density
    sonic = (vfg * (s.dhf_dp - vf) / s.latent_heat - s.dvf_dp) ** -0.5
    assert 0.85 * sonic < nozzle_flux(fluid, 2e4, quality=0) < sonic


@pytest.mark.parametrize(
    ("fluid", "pressure", "options", "message"),
    [
        ("water", 1e6, {}, "exactly one"),
        ("water", 1e6, {"quality": 0, "temperature": 300}, "exactly one"),
        ("water", 1e6, {"quality": 1.2}, "0 to 1"),
        ("water", 3e7, {"quality": 0.5}, "critical pressure"),
        ("water", 1e6, {"temperature": 25}, "kelvin"),
        ("water", -1, {"temperature": 300}, "pressure = -1"),
        ("water", 1e6, {"quality": 0, "model": "moodie"}, "'moody'"),
        ("water", 1e6, {"temperature": 600, "model": "moody"}, "is a gas"),
        ("water", 3e7, {"temperature": 700, "model": "henry-fauske"}, "is a gas"),
        ("CO2", 3e5, {"quality": 0.5}, "only from 517964"),
        *[("CO2", 6e5, {"quality": 0.5, "model": model}, "triple point") for model in MODELS],
        ("CO2", 3e5, {"temperature": 220}, "triple point"),
    ],
)
def test_refusals(fluid, pressure, options, message):
    with pytest.raises(InputError, match=message):
        nozzle_flux(fluid, pressure, **options)
