"""The march applies each closure as its paper does: whole drops against the closed forms."""

from math import sqrt, tanh

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from fluids.friction import Churchill_1977
from pytest import approx

import hemflow as hf

W, H, WALL = 250e-6, 750e-6, 200e-6
B, DH = W / H, 2 * W * H / (W + H)
F_RE = 24 * (1 - 1.3553 * B + 1.9467 * B**2 - 1.7012 * B**3 + 0.9564 * B**4 - 0.2537 * B**5)
NU3 = 8.235 * (1 - 1.883 * B + 3.767 * B**2 - 5.814 * B**3 + 5.361 * B**4 - 2.0 * B**5)
K_INFINITY = 0.6740 + 1.2501 * B + 0.3417 * B**2 - 0.8358 * B**3
P, T = 10e5, 300.0
RHO, MU = (PropsSI(key, "P", P, "T", T, "Water") for key in "DV")
SLOT = {"shape": "rectangular", "width": W, "height": H, "wall": WALL}
TUBE = {"shape": "circular", "diameter": DH}
# The property tables' own accuracy in transport.
TABLES = 1e-3


def cold_water(model, channel, reynolds, diameters, **sections):
    """The result, and one velocity head."""
    g = reynolds * MU / DH
    case = hf.Case(
        fluid="water",
        model=model,
        channel={**channel, "length": diameters * DH},
        flow={"mass_flux": g, "inlet_pressure": P, "inlet_temperature": T},
        **sections,
    )
    return hf.solve(case), g**2 / (2 * RHO)


def copeland(n, re):
    """Velocity heads over n diameters: Kim and Mudawar (2012), eqs 10 and 11."""
    return 4 * n / re * np.sqrt((3.2 * (n / re) ** -0.57) ** 2 + F_RE**2)


def geiger(ratio):
    return (1 / (1 - (1 - ratio) / (2.08 * (1 - ratio) + 0.5371)) - 1) ** 2


@pytest.mark.parametrize("n", [10, 100])
def test_bowers_mudawar_liquid_is_eqs_9_to_12(n):
    result, _ = cold_water("bowers-mudawar-1994", TUBE, 500, n)
    g, length, entrance = result.mass_flux.item(), n * DH, 0.05 * 500 * DH
    developing = 2.66 * g**1.5 * sqrt(MU * min(length, entrance)) / (RHO * DH)
    developed = 2 * (16 / 500) * g**2 * max(length - entrance, 0) / (RHO * DH)
    assert result.pressure_drop.item() == approx(developing + developed, rel=TABLES)


@pytest.mark.parametrize("n", [10, 100])
def test_qu_mudawar_liquid_is_table_1(n):
    result, head = cold_water("qu-mudawar-2005", SLOT, 500, n)
    developing = min(n, (0.06 + 0.07 * B - 0.04 * B**2) * 500)
    z, c = developing / 500, (0.1811 + 4.3488 * B - 1.6027 * B**2) * 1e-4
    apparent = 3.44 * z**-0.5 + (K_INFINITY / (4 * z) + F_RE - 3.44 * z**-0.5) / (1 + c * z**-2)
    heads = 4 * (apparent * developing + F_RE * (n - developing)) / 500
    assert result.pressure_drop.item() == approx(heads * head, rel=TABLES)


@pytest.mark.parametrize("model", ["kim-mudawar-2012", "kim-mudawar-2017", "separated"])
@pytest.mark.parametrize("n", [2, 100])
def test_laminar_liquid_is_eqs_10_to_12(model, n):
    result, head = cold_water(model, SLOT, 500, n)
    assert result.pressure_drop.item() == approx(copeland(n, 500) * head, rel=TABLES)


def test_developing_turbulent_liquid_is_eqs_13_and_14():
    d = 0.5
    n = 1.4039 * 4000**0.25 * d**1.25 * np.polyval([0.0064, -0.0168, -0.1793, 0.1577, 1], d)
    result, head = cold_water("kim-mudawar-2012", SLOT, 4000, n)
    heads = 1 / (1 - 0.25 * d + 0.0667 * d**2) ** 2 - 1
    assert result.pressure_drop.item() == approx(heads * head, rel=TABLES)


def test_developed_turbulent_liquid_is_eq_16():
    result, head = cold_water("kim-mudawar-2012", SLOT, 4000, 50)
    heads = 0.07 + 0.316 * 50 / 4000**0.25
    assert result.pressure_drop.item() == approx(heads * head, rel=TABLES)


@pytest.mark.parametrize(("re", "f"), [(500, F_RE / 500), (4000, Churchill_1977(4000, 0) / 4)])
def test_the_homogeneous_model_has_no_entrance_length(re, f):
    result, head = cold_water("homogeneous", SLOT, re, 20)
    assert result.pressure_drop.item() == approx(4 * f * 20 * head, rel=TABLES)


def test_liquid_across_pins_is_eqs_14_and_16():
    pins = {"pin_diameter": 1e-4, "transverse_pitch": 1.5e-4, "longitudinal_pitch": 1.5e-4}
    channel = {"shape": "pin-fin", "width": 1.8e-3, "height": 2.5e-4, "rows": 68, **pins}
    result, head = cold_water("krishnamurthy-peles-2008", channel, 200, 0.01 / DH)
    heads = 68 * 63.246 * (200 * 1e-4 / DH) ** -0.7797
    assert result.pressure_drop.item() == approx(heads * head, rel=TABLES)
    area = (1800 - 12 * 100) * 250e-12
    assert result.mass_flow.item() == approx(result.mass_flux.item() * area)


@pytest.mark.parametrize("ratio", [0.0, 0.4])
def test_liquid_entrance_and_exit_losses(ratio):
    for model, entrance, leaving in (
        ("bowers-mudawar-1994", 1, 1),
        ("qu-mudawar-2005", K_INFINITY, (1 - ratio) ** 2),
        ("kim-mudawar-2012", geiger(ratio), (1 - ratio) ** 2),
    ):
        result, head = cold_water(model, SLOT, 500, 20, plenums={"area_ratio": ratio})
        found = [result.dp_inlet.item() / head, result.dp_outlet.item() / head]
        assert found == approx([1 - ratio**2 + entrance, ratio**2 - 1 + leaving], abs=1e-4), model


def test_two_phase_entrance_and_exit_are_eqs_3_and_4_of_2017():
    def volume(pressure, x):
        return 1 / PropsSI("D", "P", pressure, "Q", x, "R134a")

    case = hf.Case(
        fluid="R134a",
        model="kim-mudawar-2017",
        channel={**SLOT, "length": 0.01},
        plenums={"area_ratio": 0.4},
        flow={"mass_flux": 500, "inlet_pressure": 3e5, "inlet_quality": 0.05},
        heat={"wall_flux": 2e5},
    )
    result = hf.solve(case)
    entrance = 500**2 * volume(3e5, 0.05) / 2 * (1 - 0.4**2)
    leaving = volume(result.exit_pressure.item(), result.exit_quality.item())
    assert result.dp_inlet.item() == approx(entrance, rel=1e-4)
    assert result.dp_outlet.item() == approx(500**2 * 0.4 * (0.4 - 1) * leaving, rel=1e-4)


def test_the_wall_at_the_onset_of_boiling_is_eq_46():
    case = hf.Case(
        fluid="water",
        model="kim-mudawar-2012",
        channel={**SLOT, "length": 0.045},
        base={"conductivity": 20.0},
        flow={"mass_flux": 400, "inlet_pressure": 1.2e5, "inlet_temperature": 330},
        heat={"base_flux": 6e5},
    )
    result = hf.solve(case)
    z = result.z_onb.item()
    onset = result.sel(z=z, method="nearest")
    pressure, fluid = onset.pressure.item(), onset.fluid_temperature.item()
    k, viscosity, prandtl = (
        PropsSI(key, "P", pressure, "T", fluid, "Water") for key in ("L", "V", "PRANDTL")
    )
    thermal = z / (400 * DH / viscosity * prandtl * DH)
    h = ((1.54 * thermal**-0.33) ** 4 + NU3**4) ** 0.25 * k / DH
    m = sqrt(2 * h / (20.0 * WALL))
    finned = h * (W + 2 * tanh(m * H) / m)
    wall = fluid + 6e5 * (W + WALL) / finned  # eq 43

    sat = hf.fluid("water").saturation(pressure)
    vapor = sat.liquid_conductivity * sat.latent_heat * sat.vapor_density * (W + 2 * H)
    b = 4 * sat.surface_tension * sat.temperature * finned / vapor
    expected = sat.temperature + b * (1 + sqrt(1 + 2 * (sat.temperature - fluid) / b))
    assert 0.005 < z < 0.04
    assert wall - fluid == approx(expected - fluid, rel=TABLES)


def test_the_subcooled_drop_grows_as_eq_3_once_it_is_above_the_liquids_own():
    """The drop is small beside the pressure, so that only the heat brings saturation nearer."""
    g, length = 400.0, 0.01
    case = hf.Case(
        fluid="water",
        model="kim-mudawar-2012",
        channel={**SLOT, "length": length},
        flow={"mass_flux": g, "inlet_pressure": P, "inlet_temperature": 400.0},
        heat={"wall_flux": 8e5},
    )
    result = hf.solve(case)
    onset, sat = result.z_onb.item(), hf.fluid("water").saturation(P)
    density, viscosity, enthalpy = (PropsSI(key, "P", P, "T", 400.0, "Water") for key in "DVH")
    saturation = (
        (PropsSI("H", "P", P, "Q", 0, "Water") - enthalpy) * g * W * H / (8e5 * (W + 2 * H))
    )
    jakob = sat.liquid_heat_capacity * (sat.temperature - 400.0) / sat.latent_heat

    late = result.sel(z=slice(onset + 0.2 * (length - onset), None))
    z, re = late.z.values, g * DH / viscosity
    unheated = (copeland(z / DH, re) - copeland(onset / DH, re)) * g**2 / (2 * density)
    ratio = 20.73 * jakob**-0.98 * B**0.42 * (length / DH) ** -0.54
    eq_3 = ratio * (z - onset) / (saturation - onset) * unheated
    # The liquid's thermal expansion is counted apart from friction.
    volume = late.velocity.values / g
    friction = late.pressure.values[0] - late.pressure.values - g**2 * (volume - volume[0])
    assert set(late.regime.values) == {"subcooled"}
    assert friction[1:] == approx((eq_3 - eq_3[0])[1:], rel=5 * TABLES)
