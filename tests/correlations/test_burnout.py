"""The limits of boiling, against each paper's own form."""

import pytest
from pytest import approx
from scipy.optimize import brentq

from hemflow._correlations import burnout, choking, dryout
from hemflow._correlations.state import FlowState

EXACT = 1e-12
S = FlowState(quality=-0.1, heated_fraction=0.8)
# Saturated at 10 bar, from the steam tables.
WATER = FlowState(
    mass_flux=10_000.0,
    quality=-0.3,
    length=0.02,
    liquid_density=887.1,
    vapor_density=5.145,
    latent_heat=2.0146e6,
    surface_tension=0.0422,
    is_water=True,
)


def boiling_number(law, s, *more):
    return law(s, *more) / (s.mass_flux * s.latent_heat)


def weber(s, size):
    return s.mass_flux**2 * size / (s.liquid_density * s.surface_tension)


def katto_ohno(r, we, n):
    """The five fluxes and three subcooling factors, with We where the paper has its inverse."""
    c = 0.25 if n < 50 else 0.34 if n > 150 else 0.25 + 0.0009 * (n - 50)
    long = 1 + 0.0031 * n
    fluxes = {
        1: c * we**-0.043 / n,
        2: 0.10 * r**0.133 * we ** (-1 / 3) / long,
        3: 0.098 * r**0.133 * we**-0.433 * n**0.27 / long,
        4: 0.0384 * r**0.60 * we**-0.173 / (1 + 0.280 * we**-0.233 * n),
        5: 0.234 * r**0.513 * we**-0.433 * n**0.27 / long,
    }
    factors = {
        1: 1.043 / (4 * c * we**-0.043),
        2: 5 * (0.0124 + 1 / n) / (6 * r**0.133 * we ** (-1 / 3)),
        3: 1.12 * (1.52 * we**-0.233 + 1 / n) / (r**0.6 * we**-0.173),
    }
    return fluxes, factors


@pytest.mark.parametrize(
    ("r", "we", "n", "flux", "factor"),
    [
        (0.03, 10, 30, 1, 1),
        (0.03, 10, 100, 1, 1),
        (0.03, 10, 300, 1, 1),
        (0.03, 1e5, 100, 2, 1),
        (0.03, 1e7, 100, 3, 2),
        (0.2, 10, 100, 1, 1),
        (0.2, 5e5, 100, 5, 2),
        (0.2, 1e9, 100, 4, 3),
    ],
)
def test_each_regime_of_katto_ohno(r, we, n, flux, factor):
    s = S._replace(vapor_density=r * S.liquid_density, length=n * S.hydraulic_diameter / 0.8)
    s = s._replace(mass_flux=s.mass_flux * (we / weber(s, s.length)) ** 0.5)
    fluxes, factors = katto_ohno(r, we, n)
    expected = fluxes[flux] * (1 + factors[factor] * 0.1)
    assert boiling_number(burnout.katto_ohno_1984, s) == approx(expected, rel=EXACT)


def test_hall_mudawar_is_its_outlet_form_with_an_energy_balance():
    ratio, we = WATER.liquid_density / WATER.vapor_density, weber(WATER, WATER.hydraulic_diameter)

    def excess(bo):
        outlet = WATER.quality + 4 * bo * 20
        return bo - 0.0722 * we**-0.312 * ratio**-0.644 * (1 - 0.900 * ratio**0.724 * outlet)

    expected = brentq(excess, 0, 1, xtol=1e-16)
    assert boiling_number(burnout.hall_mudawar_2000, WATER) == approx(expected, rel=1e-10)


@pytest.mark.parametrize(
    ("s", "law"),
    [
        (WATER, burnout.hall_mudawar_2000),
        (WATER._replace(mass_flux=300.0, length=0.5), burnout.katto_ohno_1984),
        (WATER._replace(quality=0.0), burnout.katto_ohno_1984),
        (WATER._replace(is_water=False), burnout.katto_ohno_1984),
    ],
)
def test_the_standard_choice_is_hall_mudawar_only_for_water_that_leaves_subcooled(s, law):
    assert burnout.standard(s) == law(s)


def test_the_power_laws():
    r, we = S.vapor_density / S.liquid_density, weber(S, S.length)
    n = 80  # on the diameter of the heated perimeter
    for found, expected in (
        (boiling_number(burnout.wojtan_2006, S), 0.437 * r**0.073 * we**-0.24 * n**-0.72),
        (boiling_number(burnout.bowers_mudawar_1994, S), 0.16 * we**-0.19 * n**-0.54),
        (boiling_number(burnout.qu_mudawar_flux, S, 2e-3), 33.43 * r**1.11 * we**-0.21 * 50**-0.36),
    ):
        assert found == approx(expected, rel=EXACT)


@pytest.mark.parametrize(
    ("law", "exponent"), [(burnout.wojtan_2006, 0.52), (burnout.bowers_mudawar_1994, 0.62)]
)
def test_scaling_with_mass_flux(law, exponent):
    assert law(S._replace(mass_flux=2 * S.mass_flux)) / law(S) == approx(2**exponent)


def test_dryout_incipience_is_eq_27():
    we, bo = weber(S, S.hydraulic_diameter), S.wall_flux / (S.mass_flux * S.latent_heat)
    capillary = we / (S.mass_flux * S.hydraulic_diameter / S.liquid_viscosity)
    ratio = S.vapor_density / S.liquid_density
    expected = (
        1.4 * we**0.03 * S.reduced_pressure**0.08
        - 15.0 * (bo * 0.8) ** 0.15 * capillary**0.35 * ratio**0.06
    )
    assert dryout.kim_mudawar_2013(S) == approx(expected, rel=EXACT)


def test_frozen_flow_of_an_isothermal_gas_chokes_at_its_speed_of_sound():
    pressure, volume = 1e5, 0.8
    sonic = (pressure * volume) ** 0.5 / volume
    assert choking.wallis_1969(sonic, 1.0, 0.0, -volume / pressure) == approx(1)
    assert choking.wallis_1969(sonic, 0.25, 0.0, -volume / pressure) == approx(0.5)


def test_frozen_flow_has_no_limit_where_the_liquid_swells_with_pressure():
    assert choking.wallis_1969(1e4, 1e-6, 1e-10, -1e-5) == 0


@pytest.mark.parametrize(("water", "r113"), [(1.8, 1.5), (3.0, 2.4), (4.6, 3.7)])
def test_the_shear_ratio_reaches_one_at_the_r113_velocities_of_table_2(water, r113):
    """Bowers and Mudawar give them to 0.1 m/s; the density is that near 30 °C."""
    density = 1550.0
    slower, faster = (
        choking.shear_ratio(density * (r113 + step), 1 / density, water) for step in (-0.1, 0.1)
    )
    assert slower < 1 < faster
