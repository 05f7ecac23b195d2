"""Chisholm, Zhang-Hibiki-Mishima, Xu-Fang, Tran, Rouhani-Axelsson and Fauske, against `fluids`."""

from functools import partial
from math import sqrt

import pytest
from fluids import two_phase, two_phase_voidage
from outside_libraries import STATES, WATER, outside, saturated
from pytest import approx

from hemflow._correlations import friction, void
from hemflow._correlations.state import FlowState

EXACT = 1e-12
every_state = pytest.mark.parametrize("s", STATES.values(), ids=list(STATES))
darcy = two_phase.friction_factor_Kim_Mudawar
WHOLE_FLOW = [
    (friction.chisholm_1973, two_phase.Chisholm),
    (friction.tran_2000, two_phase.Tran),
    (friction.xu_fang_2013, two_phase.Xu_Fang),
]


@pytest.fixture(autouse=True)
def same_factor(monkeypatch):
    """Give `fluids` the smooth-channel factor in place of Colebrook's."""
    monkeypatch.setattr(two_phase, "friction_factor", lambda Re, eD: darcy(Re))


def reynolds(s):
    """Of the whole flow as liquid, and as vapor."""
    return [
        s.mass_flux * s.hydraulic_diameter / mu for mu in (s.liquid_viscosity, s.vapor_viscosity)
    ]


@every_state
@pytest.mark.parametrize(("ours", "theirs"), WHOLE_FLOW)
def test_the_gradient_and_the_reynolds_numbers_to_watch(s, ours, theirs):
    assert ours(s) == approx((outside(theirs, s), *reynolds(s)), rel=EXACT)


@every_state
def test_zhang_hibiki_mishima_takes_the_constant_for_boiling(s):
    gradient = outside(partial(two_phase.Zhang_Hibiki_Mishima, flowtype="flow boiling"), s)
    liquid, vapor = reynolds(s)
    expected = gradient, (1 - s.quality) * liquid, s.quality * vapor
    assert friction.zhang_hibiki_mishima_2010(s) == approx(expected, rel=EXACT)


@pytest.mark.parametrize("g", [300.0, 550.0, 650.0, 1850.0, 1950.0])
@pytest.mark.parametrize(
    ("fluid", "low", "high"),
    [(FlowState(), 1, 9.5), (saturated("Water", 5e5), 9.5, 28), (saturated("Water", 2e4), 28, 1e3)],
)
def test_chisholm_in_each_range_of_gamma_and_mass_flux(g, fluid, low, high):
    s = fluid._replace(mass_flux=g, hydraulic_diameter=0.01)
    liquid, vapor = map(darcy, reynolds(s))
    assert low < sqrt(vapor / liquid * s.liquid_density / s.vapor_density) < high
    assert friction.chisholm_1973(s)[0] == approx(outside(two_phase.Chisholm, s), rel=EXACT)


@pytest.mark.parametrize(("ours", "theirs"), WHOLE_FLOW)
def test_a_negative_gradient_is_held_at_zero(ours, theirs):
    oil = FlowState(mass_flux=10.0, quality=0.7, liquid_viscosity=0.5, hydraulic_diameter=3e-4)
    assert outside(theirs, oil) < 0
    assert ours(oil)[0] == 0


def test_tran_runs_from_the_liquid_to_4_3_times_the_vapor():
    s = FlowState(mass_flux=20.0)
    poiseuille = 32 * s.mass_flux / s.hydraulic_diameter**2
    liquid, vapor = s.liquid_viscosity / s.liquid_density, s.vapor_viscosity / s.vapor_density
    found = [friction.tran_2000(s._replace(quality=x))[0] for x in (0.0, 1.0)]
    assert found == approx([poiseuille * liquid, 4.3 * poiseuille * vapor], rel=EXACT)


def test_xu_fang_is_as_published_down_to_its_lowest_quality_and_then_joins_the_liquid():
    def gradient(x):
        return friction.xu_fang_2013(WATER._replace(quality=x))[0]

    published = outside(two_phase.Xu_Fang, WATER._replace(quality=1e-4))
    liquid = 32 * WATER.liquid_viscosity * 500 / (WATER.liquid_density * 1e-3**2)
    assert gradient(1e-4) == approx(published, rel=EXACT)
    assert liquid < gradient(5e-5) < published
    assert gradient(1e-14) == approx(liquid, rel=1e-8)


@every_state
@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (void.fauske_1961, two_phase_voidage.Fauske),
        (void.rouhani_axelsson_1970, two_phase_voidage.Rouhani_1),
    ],
)
def test_void(s, ours, theirs):
    assert ours(s) == approx(outside(theirs, s), rel=EXACT)


def test_fauske_declares_the_slip_of_its_formula():
    s, member = FlowState(), void.VOID.find("fauske")
    alpha, ratio = member.function(s), s.liquid_density / s.vapor_density
    slip = s.quality / (1 - s.quality) * (1 - alpha) / alpha * ratio
    assert slip == approx(ratio ** member.traits["slip_exponent"])
