"""Two-phase friction and void, against `fluids` or else the paper's own form in X and φ²."""

from math import exp, log, pi, sqrt

import pytest
from fluids import two_phase, two_phase_voidage
from pytest import approx

from hemflow._correlations import friction, void
from hemflow._correlations.state import Band, FlowState

EXACT = 1e-12
# By the states of liquid and of vapor: v is laminar, t turbulent, and T above Re = 20,000.
STATES = {
    "vv": FlowState(mass_flux=20.0),
    "vt": FlowState(mass_flux=300.0),
    "tv": FlowState(mass_flux=800.0, quality=0.02),
    "tt": FlowState(mass_flux=700.0),
    "TT": FlowState(mass_flux=6000.0),
}
PINS = FlowState(hydraulic_diameter=1e-4, rows_per_length=6800.0)
every_state = pytest.mark.parametrize("name", STATES)


def fanning(reynolds, laminar=16.0):
    """Kim and Mudawar (2017), eq 13."""
    if reynolds < 2000:
        return laminar / reynolds
    return 0.079 * reynolds**-0.25 if reynolds < 20_000 else 0.046 * reynolds**-0.2


def alone(s, share, density, viscosity):
    g, d = s.mass_flux * share, s.hydraulic_diameter
    return 2 * fanning(g * d / viscosity, s.laminar_friction) * g**2 / (density * d)


def multiplied(s, c):
    """Kim and Mudawar (2017), eqs 9 to 12."""
    liquid = alone(s, 1 - s.quality, s.liquid_density, s.liquid_viscosity)
    x = sqrt(liquid / alone(s, s.quality, s.vapor_density, s.vapor_viscosity))
    return liquid * (1 + c / x + 1 / x**2)


def groups(s):
    """Refo and Wefo."""
    g, d = s.mass_flux, s.hydraulic_diameter
    return g * d / s.liquid_viscosity, g**2 * d / (s.liquid_density * s.surface_tension)


def for_fluids(s, **more):
    return {
        "m": s.mass_flux * pi * s.hydraulic_diameter**2 / 4,
        "x": s.quality,
        "rhol": s.liquid_density,
        "rhog": s.vapor_density,
        "mul": s.liquid_viscosity,
        "mug": s.vapor_viscosity,
        "D": s.hydraulic_diameter,
        **more,
    }


@pytest.fixture
def same_factor(monkeypatch):
    """Give `fluids` the smooth-channel factor in place of Colebrook's."""
    monkeypatch.setattr(two_phase, "friction_factor", lambda Re, eD: 4 * fanning(Re))


@every_state
def test_the_states_are_in_the_branches_they_are_named_for(name):
    _, *numbers = friction.kim_mudawar_2012(STATES[name])
    assert "".join("v" if re < 2000 else "t" if re < 20_000 else "T" for re in numbers) == name


@every_state
@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (friction.kim_mudawar_2012, two_phase.Kim_Mudawar),
        (friction.mishima_hibiki_1996, two_phase.Mishima_Hibiki),
        (friction.friedel_1979, two_phase.Friedel),
    ],
)
def test_against_fluids(name, ours, theirs, same_factor):
    s = STATES[name]
    assert ours(s)[0] == approx(theirs(**for_fluids(s, sigma=s.surface_tension)), rel=EXACT)


@every_state
def test_muller_steinhagen_heck_against_fluids(name, same_factor):
    expected = two_phase.Muller_Steinhagen_Heck(**for_fluids(STATES[name]))
    assert friction.muller_steinhagen_heck_1986(STATES[name])[0] == approx(expected, rel=EXACT)


def test_muller_steinhagen_heck_is_held_at_zero_where_it_turns_negative():
    oil = FlowState(mass_flux=10.0, quality=0.7, liquid_viscosity=0.5)
    assert two_phase.Muller_Steinhagen_Heck(**for_fluids(oil)) < 0
    assert friction.muller_steinhagen_heck_1986(oil)[0] == 0


@pytest.mark.parametrize(
    "s",
    [
        STATES["vv"],
        FlowState(mass_flux=500.0, quality=0.6),
        FlowState(mass_flux=5000.0, quality=0.002),
        STATES["TT"],
    ],
)
def test_lockhart_martinelli_against_fluids(s):
    """No phase is between Re = 2000 and 20,000, where `fluids` does not use Blasius's factor."""
    expected = two_phase.Lockhart_Martinelli(**for_fluids(s))
    assert friction.lockhart_martinelli_1949(s)[0] == approx(expected, rel=EXACT)


@every_state
def test_mixture_viscosities_against_fluids(name):
    s, theirs = STATES[name], two_phase_voidage
    given = s.quality, s.liquid_viscosity, s.vapor_viscosity
    densities = s.liquid_density, s.vapor_density
    density = 1 / (s.quality / s.vapor_density + (1 - s.quality) / s.liquid_density)
    for ours, viscosity in (
        (friction.mcadams_1942, theirs.McAdams(*given)),
        (friction.cicchitti_1960, theirs.Cicchitti(*given)),
        (friction.dukler_1964, theirs.Duckler(*given, *densities)),
        (friction.beattie_whalley_1982, theirs.Beattie_Whalley(*given, *densities)),
    ):
        expected = alone(s, 1, density, viscosity), s.mass_flux * s.hydraulic_diameter / viscosity
        assert ours(s)[:2] == approx(expected, rel=EXACT)


def test_constant_factor_is_eq_8a_of_bowers_and_mudawar():
    s = FlowState(constant_friction=0.003)
    vf, vfg = 1 / s.liquid_density, 1 / s.vapor_density - 1 / s.liquid_density
    expected = 2 * 0.003 * s.mass_flux**2 * vf / s.hydraulic_diameter * (1 + s.quality * vfg / vf)
    assert friction.constant(s)[0] == approx(expected, rel=EXACT)


@every_state
def test_boiling_multiplies_the_c_of_fluids_by_eq_16(name):
    s = STATES[name]._replace(heated_fraction=0.8)
    unheated = two_phase.Kim_Mudawar(**for_fluids(s, sigma=s.surface_tension))
    c = (unheated - multiplied(s, 0)) / (multiplied(s, 1) - multiplied(s, 0))
    we, bo = groups(s)[1], 0.8 * s.wall_flux / (s.mass_flux * s.latent_heat)
    c *= 1 + (530 * we**0.52 * bo**1.09 if name[0] == "v" else 60 * we**0.32 * bo**0.78)
    assert friction.kim_mudawar_2013(s)[0] == approx(multiplied(s, c), rel=EXACT)


@every_state
def test_lee_mudawar_is_eqs_20_to_24_in_a_rectangular_channel(name):
    s = STATES[name]._replace(laminar_friction=18.2)
    re, we = groups(s)
    c = {
        "vv": 2.16 * re**0.047 * we**0.60,
        "vt": 1.45 * re**0.25 * we**0.23,
        "tv": 3.627 * re**0.174,
        "tt": 0.408 * re**0.451,
    }[name.lower()]
    assert friction.lee_mudawar_2005(s)[0] == approx(multiplied(s, c), rel=EXACT)


@every_state
def test_qu_mudawar_is_table_1_whatever_the_reynolds_numbers(name):
    s = STATES[name]._replace(laminar_friction=18.2)
    g, x, d = s.mass_flux, s.quality, s.hydraulic_diameter
    xvv = sqrt(
        s.liquid_viscosity / s.vapor_viscosity * (1 - x) / x * s.vapor_density / s.liquid_density
    )
    c = 21 * (1 - exp(-0.319e3 * d)) * (0.00418 * g + 0.0613)
    f = 18.2 / (g * (1 - x) * d / s.liquid_viscosity)
    expected = 2 * f * g**2 * (1 - x) ** 2 / (s.liquid_density * d) * (1 + c / xvv + 1 / xvv**2)
    assert friction.qu_mudawar_2003(s)[0] == approx(expected, rel=EXACT)


def test_pin_friction_is_eqs_12_to_16():
    def drop(flux, density, viscosity):
        return 63.246 * (flux * 1e-4 / viscosity) ** -0.7797 * 68 * flux**2 / (2 * density)

    liquid = drop(350, PINS.liquid_density, PINS.liquid_viscosity)
    x = sqrt(liquid / drop(150, PINS.vapor_density, PINS.vapor_viscosity))
    expected = liquid * (1 + 0.24 / x + 1 / x**2)
    assert 0.01 * friction.krishnamurthy_peles_2008(PINS)[0] == approx(expected, rel=EXACT)


def test_a_held_band_overrides_the_reynolds_number():
    """Laminar friction is linear in the flow, so a held band continues that line."""
    slow = STATES["vv"]
    held = slow._replace(
        mass_flux=50 * slow.mass_flux, liquid_band=Band.LAMINAR, vapor_band=Band.LAMINAR
    )
    law = friction.lockhart_martinelli_1949
    assert law(held)[0] == approx(50 * law(slow)[0], rel=EXACT)


@pytest.mark.parametrize(
    "law", [friction.lockhart_martinelli_1949, friction.dukler_1964, friction.mcadams_1942]
)
@pytest.mark.parametrize(
    ("band", "in_flux", "in_size"), [(Band.LAMINAR, 1, -2), (Band.TRANSITIONAL, 1.75, -1.25)]
)
def test_scaling_follows_poiseuille_and_blasius(law, band, in_flux, in_size):
    s = FlowState(liquid_band=band, vapor_band=band)
    assert law(s._replace(mass_flux=1000.0))[0] / law(s)[0] == approx(2**in_flux)
    assert law(s._replace(hydraulic_diameter=2e-3))[0] / law(s)[0] == approx(2**in_size)


@pytest.mark.parametrize(
    "name",
    [name for name, it in friction.FRICTION.members.items() if not it.pins and name != "tran-2000"][
        1:
    ],
)
def test_friction_is_poiseuille_at_both_ends_of_the_dome(name):
    """But for the constant factor, which is the first member."""
    law, s = friction.FRICTION.members[name].function, STATES["vv"]
    for x, density, viscosity in (
        (0.0, s.liquid_density, s.liquid_viscosity),
        (1.0, s.vapor_density, s.vapor_viscosity),
    ):
        expected = 32 * viscosity * s.mass_flux / (density * s.hydraulic_diameter**2)
        assert law(s._replace(quality=x))[0] == approx(expected, rel=EXACT)


@pytest.mark.parametrize("x", [1e-6, 0.05, 0.5, 0.999])
@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (void.homogeneous, two_phase_voidage.homogeneous),
        (void.zivi_1964, two_phase_voidage.Zivi),
        (void.smith_1969, two_phase_voidage.Smith),
    ],
)
def test_void_against_fluids(x, ours, theirs):
    s = FlowState(quality=x)
    assert ours(s) == approx(theirs(x, s.liquid_density, s.vapor_density), rel=EXACT)


@pytest.mark.parametrize("name", ["homogeneous", "zivi-1964"])
def test_a_declared_slip_exponent_is_that_of_the_formula(name):
    member, s = void.VOID.members[name], FlowState()
    alpha, ratio = member.function(s), s.liquid_density / s.vapor_density
    slip = s.quality / (1 - s.quality) * (1 - alpha) / alpha * ratio
    assert slip == approx(ratio ** member.traits["slip_exponent"])


def test_pin_void_is_eq_18_down_to_a_tenth_of_the_homogeneous_one():
    f = 63.246 * (350 * 1e-4 / PINS.liquid_viscosity) ** -0.7797
    share = void.krishnamurthy_peles_2008(PINS) / void.homogeneous(PINS)
    assert share == approx(1 + 0.04503 * f**0.34 * log(0.3), rel=EXACT)
    wet = PINS._replace(quality=1e-12)
    assert void.krishnamurthy_peles_2008(wet) / void.homogeneous(wet) == approx(0.1)
