"""Chen, Liu-Winterton and Gungor-Winterton, against `ht` or else the paper's own form."""

from itertools import product
from math import expm1, sqrt

import ht
import pytest
from CoolProp.CoolProp import PropsSI
from fluids import Froude, Lockhart_Martinelli_Xtt, Prandtl
from outside_libraries import STATES, WATER, outside, saturated
from pytest import approx
from scipy.optimize import brentq

from hemflow._correlations.boiling_tubes import (
    chen_1966,
    gungor_winterton_1986,
    liu_winterton_1991,
)
from hemflow._correlations.state import FlowState

SOLVED = 1e-12
# Far wider than any real flow, since the march tries such states.
WILD = [
    fluid._replace(mass_flux=g, quality=x, wall_flux=10.0**power)
    for fluid, g, x, power in product(
        (FlowState(), WATER, saturated("Water", 2e3), saturated("CO2", 70e5)),
        (0.1, 300.0, 1e5),
        (1e-9, 0.3, 0.9999),
        range(-6, 11),
    )
]


def clapeyron(s, superheat):
    t, vfg = s.saturation_temperature, 1 / s.vapor_density - 1 / s.liquid_density
    return s.pressure * expm1(s.latent_heat / (s.pressure * vfg) * superheat / (t + superheat))


def test_chen_is_ht_at_the_superheat_that_it_finds():
    for s in WILD:
        superheat = s.wall_flux / chen_1966(s)
        expected = outside(ht.Chen_Edelstein, s, Te=superheat, dPsat=clapeyron(s, superheat))
        assert chen_1966(s) == approx(expected, rel=SOLVED), s


@pytest.mark.parametrize(
    ("fluid", "pressure"),
    [("Water", 1e5), ("Water", 70e5), ("R134a", 7e5), ("R245fa", 2e5), ("Nitrogen", 4e5)],
)
@pytest.mark.parametrize(("superheat", "within"), [(5.0, 0.001), (20.0, 0.005)])
def test_chen_is_near_what_the_true_saturation_pressure_gives(fluid, pressure, superheat, within):
    s = saturated(fluid, pressure, quality=0.01)
    rise = PropsSI("P", "T", s.saturation_temperature + superheat, "Q", 0, fluid) - pressure
    expected = outside(ht.Chen_Edelstein, s, Te=superheat, dPsat=rise)
    assert chen_1966(s._replace(wall_flux=expected * superheat)) == approx(expected, rel=within)


def test_liu_winterton_is_ht_at_the_superheat_that_it_finds():
    for s in WILD:
        found = liu_winterton_1991(s)
        assert found == approx(outside(ht.Liu_Winterton, s, Te=s.wall_flux / found), rel=SOLVED), s


@pytest.mark.parametrize("s", STATES.values(), ids=list(STATES))
def test_liu_winterton_agrees_with_a_bracketing_search(s):
    superheat = brentq(lambda t: t * outside(ht.Liu_Winterton, s, Te=t) - s.wall_flux, 1e-6, 1e3)
    assert liu_winterton_1991(s) == approx(s.wall_flux / superheat, rel=1e-10)


def test_with_no_heat_only_convection_is_left():
    s = FlowState(wall_flux=0.0)
    assert chen_1966(s) == approx(outside(ht.Chen_Edelstein, s, Te=0, dPsat=0), rel=SOLVED)
    assert liu_winterton_1991(s) == approx(outside(ht.Liu_Winterton, s, Te=0), rel=SOLVED)


def gungor_winterton(s, stratified):
    """The paper's form, as in the FluidDissipation library for Modelica."""
    g, d, k = s.mass_flux, s.hydraulic_diameter, s.liquid_conductivity
    re = g * (1 - s.quality) * d / s.liquid_viscosity
    pr = Prandtl(Cp=s.liquid_heat_capacity, k=k, mu=s.liquid_viscosity)
    bo, xtt = s.wall_flux / (g * s.latent_heat), outside(Lockhart_Martinelli_Xtt, s)
    e = 1 + 24000 * bo**1.16 + 1.37 * (1 / xtt) ** 0.86
    convective = e * ht.turbulent_Dittus_Boelter(re, pr) * k / d
    nucleate = outside(ht.Cooper, s) / (1 + 1.15e-6 * e**2 * re**1.17)
    if not stratified:
        return convective + nucleate
    fr = Froude(g / s.liquid_density, d, squared=True)
    return convective * fr ** (0.1 - 2 * fr) + nucleate * sqrt(fr)


@pytest.mark.parametrize(
    ("g", "inclination", "stratified"),
    [
        (500.0, 0.0, False),
        (85.0, 0.0, False),  # Frlo = 0.051
        (83.0, 0.0, True),  # Frlo = 0.049
        (30.0, -30.0, True),
        (30.0, 90.0, False),
        (30.0, -90.0, False),
    ],
)
def test_gungor_winterton_stratifies_only_when_slow_and_level(g, inclination, stratified):
    s = FlowState(mass_flux=g, wall_flux=1e4, hydraulic_diameter=0.01, inclination=inclination)
    assert gungor_winterton_1986(s) == approx(gungor_winterton(s, stratified), rel=1e-12)
