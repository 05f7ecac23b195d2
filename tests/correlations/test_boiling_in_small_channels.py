"""Boiling in mini- and micro-channels, against `ht` or else the paper's own form."""

from math import hypot, log10, sqrt

import ht
import pytest
from fluids import Lockhart_Martinelli_Xtt
from outside_libraries import STATES, WATER, outside
from pytest import approx

from hemflow._correlations import BOILING
from hemflow._correlations.boiling import cooper_kim_mudawar
from hemflow._correlations.boiling_small_channels import (
    kandlikar_balasubramanian_2004,
    thome_2004,
)
from hemflow._correlations.state import FlowState

EXACT = 1e-12
every_state = pytest.mark.parametrize("s", STATES.values(), ids=list(STATES))


def prandtl(s):
    return s.liquid_viscosity * s.liquid_heat_capacity / s.liquid_conductivity


@every_state
@pytest.mark.parametrize(
    ("name", "theirs"),
    [("cooper", ht.Cooper), ("sun-mishima", ht.Sun_Mishima), ("li-wu", ht.Li_Wu)],
)
def test_against_ht(s, name, theirs):
    assert BOILING.find(name).function(s) == approx(outside(theirs, s), rel=EXACT)


def combination(s):
    """Cooper, and eq 25 of Kim and Mudawar (2017)."""
    g, d = s.mass_flux, s.hydraulic_diameter
    bo = s.wall_flux / (g * s.latent_heat) * s.heated_fraction
    we = g**2 * d / (s.liquid_density * s.surface_tension)
    xtt, r = outside(Lockhart_Martinelli_Xtt, s), s.vapor_density / s.liquid_density
    nusselt = ht.turbulent_Dittus_Boelter(g * (1 - s.quality) * d / s.liquid_viscosity, prandtl(s))
    factor = 5.2 * bo**0.08 * we**-0.54 + 3.5 * (1 / xtt) ** 0.94 * r**0.25
    return hypot(outside(ht.Cooper, s), factor * nusselt * s.liquid_conductivity / d)


@every_state
def test_the_combination_is_cooper_and_the_convective_term_in_quadrature(s):
    s = s._replace(heated_fraction=0.8)
    assert cooper_kim_mudawar(s) == approx(combination(s), rel=EXACT)


def kandlikar(s, nusselt):
    """The nucleate and the convective coefficient, in the paper's form."""
    x, bo = s.quality, s.wall_flux / (s.mass_flux * s.latent_heat)
    co = ((1 - x) / x) ** 0.8 * sqrt(s.vapor_density / s.liquid_density)
    liquid = (1 - x) ** 0.8 * nusselt * s.liquid_conductivity / s.hydraulic_diameter
    return {
        "nucleate": (0.6683 * co**-0.2 + 1058 * bo**0.7) * liquid,
        "convective": (1.136 * co**-0.9 + 667.2 * bo**0.7) * liquid,
    }


def gnielinski(re):
    return ht.turbulent_Gnielinski(re, prandtl(FlowState()), (1.82 * log10(re) - 1.64) ** -2)


def at_reynolds(re, quality, boiling_number):
    s = FlowState(quality=quality, laminar_nusselt=4.9)
    g = re * s.liquid_viscosity / s.hydraulic_diameter
    return s._replace(mass_flux=g, wall_flux=boiling_number * g * s.latent_heat)


@pytest.mark.parametrize(
    ("re", "nusselt"),
    [
        (101, 4.9),
        (1599, 4.9),
        (1950, 0.75 * 4.9 + 0.25 * gnielinski(3000)),
        (3001, gnielinski(3001)),
        (50_000, gnielinski(50_000)),
    ],
)
@pytest.mark.parametrize(
    ("x", "bo", "larger"), [(0.05, 1e-3, "nucleate"), (0.7, 1e-4, "convective")]
)
def test_kandlikar_takes_the_larger_factor_in_each_range_of_reynolds(re, nusselt, x, bo, larger):
    s = at_reynolds(re, x, bo)
    assert kandlikar_balasubramanian_2004(s) == approx(kandlikar(s, nusselt)[larger], rel=EXACT)


def test_kandlikar_is_nucleate_alone_in_deep_laminar_flow():
    s = at_reynolds(99, 0.7, 1e-4)
    both = kandlikar(s, 4.9)
    assert both["nucleate"] < both["convective"]
    assert kandlikar_balasubramanian_2004(s) == approx(both["nucleate"], rel=EXACT)


def film(s):
    """The film's first thickness, how much of it a bubble evaporates, and the bubble's share."""
    x, d, rho = s.quality, s.hydraulic_diameter, s.liquid_density
    u = s.mass_flux * (x / s.vapor_density + (1 - x) / rho)
    inertia = (0.07 * (rho * d * u**2 / s.surface_tension) ** 0.41) ** -8
    start = 0.29 * d * (3 * sqrt(s.liquid_viscosity / rho / u / d)) ** 0.84
    period = (s.wall_flux / (3328 * s.reduced_pressure**-0.5)) ** -1.74
    share = 1 / (1 + s.vapor_density / rho * (1 - x) / x)
    lost = s.wall_flux * period * share / (rho * s.latent_heat)
    return start * (inertia + 0.1**-8) ** (-1 / 8), lost, share


@pytest.mark.parametrize(
    "s",
    [
        FlowState(),
        FlowState(quality=0.8, wall_flux=1e4, hydraulic_diameter=3e-3),
        WATER._replace(quality=0.05, hydraulic_diameter=2e-3),
    ],
)
def test_thome_is_ht_where_the_film_dries(s):
    start, lost, _ = film(s)
    assert start - lost < 0.3e-6 < start
    assert thome_2004(s) == approx(outside(ht.Thome, s), rel=EXACT)


def test_thome_conducts_through_the_mean_thickness_of_a_film_that_lasts():
    """`ht` ends every film at 0.3 µm, so its film's term is exchanged for this one's."""
    s = FlowState(quality=0.02, wall_flux=1.7e5, hydraulic_diameter=3e-3)
    start, lost, share = film(s)
    assert start - lost > 0.3e-6
    slug = outside(ht.Thome, s) - share * 2 * s.liquid_conductivity / (start + 0.3e-6)
    expected = slug + share * s.liquid_conductivity / (start - lost / 2)
    assert thome_2004(s) == approx(expected, rel=EXACT)


def test_thome_has_laminar_slugs_below_a_reynolds_number_of_1000(monkeypatch):
    monkeypatch.setattr(ht.boiling_flow, "turbulent_Gnielinski", lambda **_: 0.0)
    s = FlowState(mass_flux=30.0, wall_flux=1e4)
    assert thome_2004(s) == approx(outside(ht.Thome, s), rel=EXACT)


def test_thome_is_dry_vapor_where_the_film_would_start_too_thin():
    g, d = 100.0, 5e-5
    s = FlowState(mass_flux=g, quality=1.0, hydraulic_diameter=d)
    assert film(s)[0] < 0.3e-6
    length = g / s.vapor_density * (3328 * s.reduced_pressure**-0.5 / s.wall_flux) ** 1.74
    pr = s.vapor_viscosity * s.vapor_heat_capacity / s.vapor_conductivity
    nusselt = 0.91 * pr ** (1 / 3) * sqrt(g * d / s.vapor_viscosity * d / length)
    assert thome_2004(s) == approx(nusselt * s.vapor_conductivity / d, rel=EXACT)
