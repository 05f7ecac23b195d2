"""Condensation, against `ht` or else the paper's own form with its parts from `fluids`."""

from math import hypot, inf, sqrt

import ht
import pytest
from fluids import Lockhart_Martinelli_Xtt, two_phase
from outside_libraries import STATES, outside
from pytest import approx

from hemflow._correlations import condensation
from hemflow._correlations.state import FlowState

EXACT = 1e-12
MEMBERS = condensation.CONDENSATION.members
every_member = pytest.mark.parametrize("member", MEMBERS.values(), ids=list(MEMBERS))


@pytest.mark.parametrize("s", STATES.values(), ids=list(STATES))
@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (condensation.shah_1979, ht.condensation.Shah),
        (condensation.cavallini_smith_zecchin_1974, ht.Cavallini_Smith_Zecchin),
    ],
)
def test_against_ht(s, ours, theirs):
    assert ours(s) == approx(outside(theirs, s), rel=EXACT)


def kim_mudawar(s):
    """h, whether Ref is above 1250, and whether the flow is annular.

    The constants were checked against those in the heat pump model ACHP.
    """
    g, x, d = s.mass_flux, s.quality, s.hydraulic_diameter
    muf, mug, rhog = s.liquid_viscosity, s.vapor_viscosity, s.vapor_density
    ref, reg, su = g * (1 - x) * d / muf, g * x * d / mug, rhog * s.surface_tension * d / mug**2
    xtt = outside(Lockhart_Martinelli_Xtt, s)
    vapor = two_phase.friction_factor_Kim_Mudawar(reg) * (g * x) ** 2 / (2 * rhog * d)
    phi = sqrt(outside(two_phase.Kim_Mudawar, s) / vapor)
    we = 2.45 * reg**0.64
    if ref > 1250:
        we = 0.85 * reg**0.79 * xtt**0.157 * ((mug / muf) ** 2 * s.liquid_density / rhog) ** 0.084
    annular = we / (su**0.3 * (1 + 1.09 * xtt**0.039) ** 0.4) > 7 * xtt**0.2
    pr = muf * s.liquid_heat_capacity / s.liquid_conductivity
    nusselt = 0.048 * ref**0.69 * pr**0.34 * phi / xtt
    if not annular:
        nusselt = hypot(nusselt, 3.2e-7 * ref**-0.38 * su**1.39)
    return nusselt * s.liquid_conductivity / d, ref > 1250, annular


def test_kim_mudawar_on_both_sides_of_each_boundary():
    branches = set()
    for g in (30.0, 100.0, 200.0, 300.0, 500.0, 1000.0, 5000.0):
        for percent in range(1, 100):
            s = FlowState(mass_flux=g, quality=percent / 100)
            expected, *branch = kim_mudawar(s)
            branches.add(tuple(branch))
            assert condensation.kim_mudawar_2013(s) == approx(expected, rel=EXACT), s
    assert len(branches) == 4


@every_member
@pytest.mark.parametrize(("end", "near"), [(0.0, 1e-20), (1.0, 1 - 1e-14)])
def test_each_is_positive_and_continuous_at_the_ends_of_the_dome(member, end, near):
    found = member.function(FlowState(quality=end))
    assert 0 < found < inf
    assert found == approx(member.function(FlowState(quality=near)), rel=1e-5)


@every_member
def test_none_depends_on_the_flux(member):
    assert len({member.function(FlowState(wall_flux=q)) for q in (-1e5, 0.0, 1e5)}) == 1


@every_member
def test_each_declares_its_need_of_surface_tension(member):
    changed = member.function(FlowState(surface_tension=0.02)) != member.function(FlowState())
    assert changed == member.needs_surface_tension
