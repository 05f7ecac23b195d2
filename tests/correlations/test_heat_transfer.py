"""Saturated and subcooled boiling, against `ht` or else the paper's own form."""

from math import exp, pi, sqrt

import ht
import pytest
from fluids import Confinement
from fluids.two_phase import friction_factor_Kim_Mudawar
from fluids.two_phase_voidage import Lockhart_Martinelli_Xtt
from pytest import approx

from hemflow._correlations import boiling, subcooled, subcooled_heat
from hemflow._correlations.state import FlowState

EXACT = 1e-12
S = FlowState(heated_fraction=0.8, aspect_ratio=0.4, laminar_nusselt=4.9)
G, D, KF, KG = S.mass_flux, S.hydraulic_diameter, S.liquid_conductivity, S.vapor_conductivity
RHOF, RHOG, MUF, MUG = S.liquid_density, S.vapor_density, S.liquid_viscosity, S.vapor_viscosity
PRF, PRG = MUF * S.liquid_heat_capacity / KF, MUG * S.vapor_heat_capacity / KG
BO, WE = S.wall_flux / (G * S.latent_heat), G**2 * D / (RHOF * S.surface_tension)
COOPER = ht.Cooper(P=S.reduced_pressure, Pc=1.0, MW=1e3 * S.molar_mass, q=S.wall_flux)


def martinelli(x, g=G):
    """Kim and Mudawar (2012), eq 21."""
    liquid = friction_factor_Kim_Mudawar(g * (1 - x) * D / MUF) * (1 - x) ** 2 / RHOF
    return sqrt(liquid / (friction_factor_Kim_Mudawar(g * x * D / MUG) * x**2 / RHOG))


def test_cooper_and_lazarek_black_against_ht():
    assert boiling.cooper_1984(S) == approx(COOPER, rel=EXACT)
    expected = ht.Lazarek_Black(G * pi * D**2 / 4, D, MUF, KF, S.latent_heat, q=S.wall_flux)
    assert boiling.lazarek_black_1982(S) == approx(expected, rel=EXACT)


@pytest.mark.parametrize("x", [0.0, 0.3, 0.8, 1.0])
def test_bertsch_from_its_parts_in_ht(x):
    liquid = ht.laminar_entry_thermal_Hausen(G * D / MUF, PRF, S.length, D) * KF / D
    vapor = ht.laminar_entry_thermal_Hausen(G * D / MUG, PRG, S.length, D) * KG / D
    factor = 1 + 80 * (x**2 - x**6) * exp(-0.6 * Confinement(D, RHOF, RHOG, S.surface_tension))
    expected = COOPER * (1 - x) + (liquid * (1 - x) + vapor * x) * factor
    assert boiling.bertsch_2009(S._replace(quality=x)) == approx(expected, rel=EXACT)


@pytest.mark.parametrize("x", [0.001, 0.3, 0.95])
def test_kim_mudawar_is_eqs_23_to_26(x):
    liquid = ht.turbulent_Dittus_Boelter(G * (1 - x) * D / MUF, PRF) * KF / D
    xtt = Lockhart_Martinelli_Xtt(x, RHOF, RHOG, MUF, MUG)
    nucleate = 2345 * (0.8 * BO) ** 0.70 * S.reduced_pressure**0.38 * (1 - x) ** -0.51 * liquid
    convective = (
        5.2 * (0.8 * BO) ** 0.08 * WE**-0.54 + 3.5 * (1 / xtt) ** 0.94 * (RHOG / RHOF) ** 0.25
    ) * liquid
    expected = (nucleate**2 + convective**2) ** 0.5
    assert boiling.kim_mudawar_2013(S._replace(quality=x)) == approx(expected, rel=EXACT)


@pytest.mark.parametrize("x", [0.001, 0.0499])
def test_lee_mudawar_bubbly_is_eq_38a(x):
    expected = 3.856 * martinelli(x) ** 0.267 * 4.9 * KF / D
    assert boiling.lee_mudawar_2005(S._replace(quality=x)) == approx(expected, rel=EXACT)


@pytest.mark.parametrize("x", [0.05, 0.5499])
def test_lee_mudawar_slug_is_eq_38b(x):
    expected = 436.48 * BO**0.522 * WE**0.351 * martinelli(x) ** 0.665 * 4.9 * KF / D
    assert boiling.lee_mudawar_2005(S._replace(quality=x)) == approx(expected, rel=EXACT)


@pytest.mark.parametrize(("g", "x"), [(20.0, 0.55), (G, 0.55), (G, 0.99)])
def test_lee_mudawar_annular_is_eqs_38c_to_42(g, x):
    re = g * x * D / MUG
    vapor = (4.9 if re < 2000 else ht.turbulent_Dittus_Boelter(re, PRG)) * KG / D
    expected = max(108.6 * martinelli(x, g) ** 1.665 * vapor, vapor)
    found = boiling.lee_mudawar_2005(S._replace(mass_flux=g, quality=x))
    assert found == approx(expected, rel=EXACT)


def test_warrier_is_table_1_of_qu_and_mudawar():
    e = 1.0 + 6 * BO ** (1 / 16) + -5.3 * (1 - 855 * BO) * S.quality**0.65
    assert boiling.warrier_2002(S) == approx(e * 4.9 * KF / D, rel=EXACT)


@pytest.mark.parametrize(("bo", "negative"), [(1.75e-4, True), (1.79e-4, False)])
def test_warrier_turns_negative_below_the_documented_boiling_number(bo, negative):
    dry = S._replace(quality=1.0, wall_flux=bo * G * S.latent_heat)
    assert (boiling.warrier_2002(dry) < 0) == negative


def test_both_pin_variants_are_eq_43():
    d, height, x = 1e-4, 2.5e-4, S.quality
    s = S._replace(
        hydraulic_diameter=d,
        aspect_ratio=d / height,
        transverse_ratio=1.5,
        longitudinal_ratio=2.0,
        rows_per_length=5000.0,
    )
    ref, reg = G * (1 - x) * d / MUF, G * x * d / MUG
    xvv = sqrt((ref / reg) ** -0.7797 * ((1 - x) / x) ** 2 * RHOG / RHOF)
    single = 0.76 * 1.5**0.16 * 2.0**0.2 * (height / d) ** -0.11 * ref**0.33 * KF / d
    for law, zeta, c in (
        (boiling.krishnamurthy_peles_2008, 1.4, 0.24),
        (boiling.krishnamurthy_peles_2007, 1.0, 0.0358 * ref),
    ):
        expected = zeta * (1 + c / xvv + 1 / xvv**2) ** 0.2475 * PRF**0.333 * single
        assert law(s) == approx(expected, rel=EXACT)


@pytest.mark.parametrize(
    ("law", "exponent"),
    [
        (boiling.cooper_1984, 0.67),
        (boiling.lazarek_black_1982, 0.714),
        (boiling.lee_mudawar_2005, 0.522),
    ],
)
def test_scaling_with_heat_flux(law, exponent):
    assert law(S._replace(wall_flux=2 * S.wall_flux)) / law(S) == approx(2**exponent)


def test_the_onset_superheat_inverts_eq_17():
    superheat = subcooled_heat.sato_matsumura_1963(S._replace(saturation_temperature=300.0))
    flux = KF * S.latent_heat * RHOG * superheat**2 / (8 * S.surface_tension * 300.0)
    assert flux == approx(S.wall_flux, rel=EXACT)


def test_subcooled_nusselt_ratio_is_eq_35_on_the_base_flux_and_at_least_one():
    bo, we = 2e6 / (G * S.latent_heat), G**2 * D / ((RHOF - RHOG) * S.surface_tension)
    expected = 90.0 * bo**0.9 * 0.7**-0.98 * we**0.15 * 0.4**0.42
    assert subcooled_heat.lee_mudawar_ratio(S, 0.7, 2e6) == approx(expected, rel=EXACT)
    assert subcooled_heat.lee_mudawar_ratio(S, 0.7, 1e3) == 1


@pytest.mark.parametrize("z", [0.0, 0.4, 1.0])
def test_subcooled_friction_is_eq_3_and_table_2(z):
    ja, volumes = 0.7, (1 / RHOG) / (1 / RHOF)
    hahne = BO**1.6 * ja**-1.2 * volumes * 0.8
    for law, s, expected in (
        (subcooled.kim_mudawar_2012, S, 20.73 * ja**-0.98 * 0.4**0.42 * 100**-0.54 * z),
        (subcooled.owens_schrock_1960, S, 0.97 + 0.028 * exp(6.13 * z)),
        (subcooled.tarasova_1966, S, 1 + BO**0.7 * volumes**0.78 * 20 * z / (1.315 - z)),
        (subcooled.hahne_1993, S, 1 + 500 * hahne),
        (subcooled.hahne_1993, S._replace(is_water=True), 1 + 80 * hahne),
        (subcooled.tong_1997, S._replace(length=50 * D), z**1.3 * exp(z + 0.4)),
        (subcooled.tong_1997, S._replace(length=25 * D), z**1.3 * exp(z + 1.35)),
    ):
        assert law(s, ja, z) == approx(expected, rel=EXACT), law.__name__
