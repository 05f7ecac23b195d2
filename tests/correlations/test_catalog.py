"""What holds for every member of every family."""

import re
from math import isfinite

import pytest
from CoolProp.CoolProp import PropsSI

from hemflow._correlations import BOILING, CHF, CHOICES, FAMILIES, FRICTION, SUBCOOLED, VOID
from hemflow._correlations.catalog import RANGED
from hemflow._correlations.state import FlowState

ANY_SHAPE = FlowState(
    constant_friction=0.003, rows_per_length=500.0, transverse_ratio=1.5, longitudinal_ratio=1.5
)
ends = pytest.mark.parametrize("x", [0.0, 1e-14, 1 - 1e-14, 1.0])


def members(*families):
    found = {
        f"{f.key}-{name}": it for f in families for name, it in f.members.items() if name != "none"
    }
    return pytest.mark.parametrize("member", found.values(), ids=list(found))


@members(*FAMILIES.values())
def test_each_has_a_source_and_a_sound_range(member):
    unpublished = ("no correlation", "hemflow's own", "the heat balance", "the balances")
    assert re.search(r"(19|20)\d\d", member.source) or member.source.startswith(unpublished)
    for quantity, (low, high) in member.fitted.items():
        assert quantity in RANGED
        assert low <= high


@members(*CHOICES.values())
def test_each_choice_is_documented_and_named_as_its_function(member):
    assert member.function.__doc__
    assert member.function.__name__ == member.name.replace("-", "_")


@ends
@members(FRICTION)
def test_friction_is_finite_and_positive_at_the_ends_of_the_dome(member, x):
    found = member.function(ANY_SHAPE._replace(quality=x))
    assert all(map(isfinite, found))
    assert found[0] > 0


@ends
@pytest.mark.parametrize("flux", [0.0, 1e5])
@members(BOILING)
def test_heat_transfer_is_finite_at_the_ends_of_the_dome(member, x, flux):
    assert isfinite(member.function(ANY_SHAPE._replace(quality=x, wall_flux=flux)))


@members(VOID)
def test_void_rises_from_none_to_all(member):
    found = [member.function(ANY_SHAPE._replace(quality=i / 100)) for i in range(101)]
    assert (found[0], found[-1]) == (0, 1)
    assert found == sorted(found)


@members(FRICTION)
def test_friction_declares_its_need_of_surface_tension(member):
    changed = member.function(ANY_SHAPE._replace(surface_tension=0.02))
    assert (changed != member.function(ANY_SHAPE)) == member.needs_surface_tension


@members(SUBCOOLED)
def test_subcooled_friction_does_not_fall_towards_saturation(member):
    found = [member.function(ANY_SHAPE, 0.7, i / 10) for i in range(13)]
    assert found == sorted(found)


@members(CHF)
def test_a_longer_channel_burns_out_at_a_lower_flux(member):
    s = ANY_SHAPE._replace(quality=-0.1)
    assert 0 < member.function(s._replace(length=0.2)) < member.function(s)


def test_the_default_state_is_r134a_at_7_bar():
    def saturated(key, quality=0):
        return PropsSI(key, "P", 7e5, "Q", quality, "R134a")

    keys = {"density": "D", "viscosity": "V", "conductivity": "L", "heat_capacity": "C"}
    expected = {
        f"{phase}_{name}": saturated(key, quality)
        for quality, phase in enumerate(("liquid", "vapor"))
        for name, key in keys.items()
    } | {
        "latent_heat": saturated("H", 1) - saturated("H"),
        "surface_tension": saturated("I"),
        "molar_mass": saturated("M"),
        "reduced_pressure": 7e5 / saturated("Pcrit"),
    }
    found = {name: getattr(FlowState(), name) for name in expected}
    assert found == pytest.approx(expected, rel=1e-3)
