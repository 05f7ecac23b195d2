"""What must hold of the everyday closures for every fluid, tried on seeded random cases."""

import ht
import numpy as np
import pytest
from cases import compiled, saturated, tube
from CoolProp.CoolProp import PropsSI
from pytest import approx
from scipy.optimize import brentq
from walls import FIRST_RELEASE

import hemflow as hf

FLUIDS = ("Water", "R134a", "Nitrogen", "HFE-7100", "CO2", "R1233zd(E)")
EVERYDAY = pytest.mark.parametrize("model", ["separated", "homogeneous"])


def between(rng, low, high):
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def boiling_cases(model, count, seed, exit_quality=(0.1, 1.15)):
    """Subcooled liquid under even heat, slow enough to keep most of its pressure."""
    rng = np.random.default_rng(seed)
    for index in range(count):
        fluid = hf.fluid(FLUIDS[index % len(FLUIDS)])
        pressure = between(rng, 0.15, 0.6) * fluid.critical_pressure
        sat, size, flux = (
            fluid.saturation(pressure),
            between(rng, 3e-4, 8e-3),
            between(rng, 40, 1500),
        )
        length, subcooling = size * between(rng, 20, 400), between(rng, 0.5, 15)
        rise = sat.liquid_heat_capacity * subcooling + rng.uniform(*exit_quality) * sat.latent_heat
        flow = {"mass_flux": flux, "inlet_pressure": pressure, "inlet_subcooling": subcooling}
        case = tube(fluid.name, model, size, length, rise * flux * size / (4 * length), **flow)
        if index % 2:
            sizes = {"channel.width": size, "channel.height": 2 * size, "channel.wall": size}
            case = case.replace(
                {"channel.shape": "rectangular", **sizes, "base.material": "copper"}
            )
        yield case


def across_each_boundary(result, name):
    """The values on both sides of every place where the profile has two points a hair apart."""
    z, values = result.z.values, result[name].values
    at = np.flatnonzero((np.diff(z) < 1e-8 * z[-1]) & (z[:-1] > 1e-3 * z[-1]))
    return values[at], values[at + 1], at


@EVERYDAY
def test_under_even_heat_the_wall_has_no_jump(model):
    boundaries = 0
    for case in boiling_cases(model, 24, 1):
        result = hf.solve(case)
        before, after, at = across_each_boundary(result, "wall_temperature")
        rise = before - result.fluid_temperature.values[at]
        assert (abs(after - before) <= 5e-3 * rise).all(), case
        boundaries += len(at)
    assert boundaries > 10


def test_the_wall_passes_through_the_end_of_laminar_flow_smoothly():
    flow = {"mass_flux": 1000, "inlet_pressure": 5e5, "inlet_temperature": 303.15}
    result = hf.solve(tube("Water", wall_flux=3e5, length=0.15, **flow))
    assert result.liquid_reynolds[0] < 2000 < 2300 < result.liquid_reynolds[-1]
    slope = np.diff(result.wall_temperature)[10:] / np.diff(result.z)[10:]
    assert slope.min() > -3e3  # a step of 41 K, as Dittus and Boelter's gives, would be far more


@EVERYDAY
def test_a_wet_wall_is_never_cooled_worse_than_by_the_liquid_alone(model):
    nitrogen = {"mass_flow": 0.142, "inlet_pressure": 4e5, "inlet_subcooling": 2}
    line = tube("Nitrogen", model, 10e-3, 30.0, 64.0, **nitrogen).replace({"flow.mass_flow": 0.07})
    for case in (line, *list(boiling_cases(model, 24, 2))[::2]):
        result = hf.solve(case)
        wet = result.where(
            (result.regime == "saturated") & ~result.dry & (result.quality < 0.98), drop=True
        )
        sat, size = hf.fluid(case.fluid.name).saturation(wet.pressure.values), case.channel.diameter
        reynolds = result.mass_flux.item() * size / sat.liquid_viscosity
        prandtl = sat.liquid_viscosity * sat.liquid_heat_capacity / sat.liquid_conductivity
        for re, pr, k, htc in zip(
            reynolds, prandtl, sat.liquid_conductivity, wet.htc.values, strict=True
        ):
            darcy = (1.82 * np.log10(re) - 1.64) ** -2
            alone = ht.turbulent_Gnielinski(re, pr, darcy) if re > 4000 else ht.laminar_Q_const()
            assert htc >= 0.999 * alone * k / size, case


@compiled
@EVERYDAY
def test_at_a_fixed_state_the_wall_warms_as_the_flux_rises(model):
    """The last step of the heat is so short that it leaves the state as it was."""
    rng = np.random.default_rng(3)
    for case in boiling_cases(model, 18, 3):
        sat = hf.fluid(case.fluid.name).saturation(case.flow.inlet_pressure)
        state = {"flow.inlet_subcooling": between(rng, 0.05, 15)}
        if rng.random() < 0.5:
            state = {"flow.inlet_quality": between(rng, 1e-4, 0.95)}
        spot = case.replace({**state, "heat.profile": [[0, 1e-12], [1 - 1e-9, 1]]})
        fluxes = np.geomspace(1e-6, 3e-3, 200) * case.flow.mass_flux * sat.latent_heat
        result = hf.sweep(spot, {"heat.wall_flux": 1e-9 * fluxes}, driver="compiled")
        walls = result.exit_wall_temperature.values
        assert (np.diff(walls) > 0).all(), case


def test_a_round_tube_takes_a_round_tubes_thermal_entrance():
    """Shah and London's (1978) eq 98 for an even flux, whose own error is 1 %."""
    flow = {"mass_flux": 600, "inlet_pressure": 3e5, "inlet_temperature": 300}
    result = hf.solve(tube("Water", wall_flux=1e3, **flow)).isel(z=slice(6, None))
    viscosity, k, prandtl = (
        PropsSI(it, "P", 3e5, "T", 300, "Water") for it in ("V", "L", "PRANDTL")
    )
    length = result.z.values / 1e-3 / (0.6 / viscosity * prandtl)
    far = 4.364 + 8.68 * (1e3 * length) ** -0.506 * np.exp(-41 * length)
    expected = np.where(length < 0.0015, 1.302 * length ** (-1 / 3) - 0.5, far)
    assert result.htc.values * 1e-3 / k == approx(expected, rel=0.05)


def test_the_frictional_gradient_has_no_saw_tooth():
    """This correlation has no jump of its own while both phases stay in their bands."""
    for case in boiling_cases("separated", 18, 4, exit_quality=(0.06, 0.3)):
        result = hf.solve(case.replace({"model.friction": "muller-steinhagen-heck"}))
        before, after, _ = across_each_boundary(result, "friction_gradient")
        assert after == approx(before, rel=0.05), case
        # At the entrance the gradient falls from infinity.
        later = result.friction_gradient.values[result.z.values > 0.1 * case.channel.length]
        assert (later[1:] > 0.85 * later[:-1]).all(), case


@compiled
@EVERYDAY
def test_in_level_flow_that_boils_more_heat_does_not_lower_the_drop(model):
    wide = hf.Case(
        fluid="water",
        model=model,
        channel={
            "shape": "rectangular",
            "width": 1e-3,
            "height": 3e-3,
            "length": 0.02,
            "count": 10,
        },
        plenums={"area_ratio": 0.5},
        flow={"mass_flux": 300, "outlet_pressure": "1 atm", "inlet_subcooling": 5},
        heat={"base_flux": "200 W/cm2"},
    )
    others = (
        it.replace({"plenums.area_ratio": 0.5}) for it in boiling_cases(model, 12, 5, (0.3, 0.5))
    )
    for case in (wide, *others):
        # Kim and Mudawar's friction jumps down where the liquid turns laminar, so it is left out.
        case = case if case is wide else case.replace({"model.friction": "mcadams"})
        loads = np.linspace(0.25, 1, 30) * hf.solve(case).wall_flux.item()
        result = hf.sweep(case, {"heat.wall_flux": loads}, driver="compiled")
        drops = result.pressure_drop.values[result.exit_quality.values > 0]
        assert len(drops) > 10 and (np.diff(drops) > 0).all(), case


def test_a_correlation_that_is_named_is_not_blended_away():
    case = tube(wall_flux=5e4, length=0.36).replace({"model.boiling": "lazarek-black"})
    result = hf.compare(case, ["separated"]).isel(model=0, z=-1)
    assert result.dry and result.margin_chf > 0
    mu, k, vapor, liquid = (
        saturated(it, "R134a", result.pressure.item(), x)
        for it, x in zip("VLHH", (0, 0, 1, 0), strict=True)
    )
    mass_flow = 500 * np.pi / 4 * 1e-6
    expected = ht.Lazarek_Black(m=mass_flow, D=1e-3, mul=mu, kl=k, Hvap=vapor - liquid, q=5e4)
    assert result.htc == approx(expected, rel=1e-3)


def test_subcooled_boiling_is_liu_and_wintertons_superposition():
    flow = {"mass_flux": 2000, "inlet_pressure": 5e5, "inlet_subcooling": 40}
    case = tube("Water", "homogeneous", 10e-3, 0.5, 8e5, **flow)
    end = hf.solve(case).isel(z=-1)
    alone = (
        hf.solve(
            case.replace(
                {
                    "model.subcooled_htc": "lee-mudawar-2008",
                    "heat.wall_flux": 1.0,
                    "flow.inlet_temperature": end.fluid_temperature.item(),
                }
            )
        )
        .htc[-1]
        .item()
    )
    subcooling = float(end.saturation_temperature - end.fluid_temperature)

    def unused(superheat):
        pool = ht.Cooper(P=end.pressure.item(), Pc=22.064e6, MW=18.015, Te=superheat)
        return 8e5 - np.hypot(alone * (superheat + subcooling), pool * superheat)

    assert end.regime == "subcooled"
    assert end.wall_temperature - end.saturation_temperature == approx(
        brentq(unused, 1e-3, 100), rel=0.02
    )


def test_the_true_quality_is_levys_profile_from_saha_and_zubers_start():
    flow = {"mass_flux": 1000, "inlet_pressure": 70e5, "inlet_subcooling": 40}
    result = hf.solve(tube("Water", "separated", 12e-3, 1.0, 1.0e6, **flow))
    latent_heat = saturated("H", "Water", 70e5, 1) - saturated("H", "Water", 70e5, 0)
    start, x = -153.8 * 1.0e6 / (1000 * latent_heat), result.quality.values
    levy = np.where(x > start, x - start * np.exp(x / start - 1), 0.0)
    assert x[0] < start < 0 < x[-1]
    assert result.true_quality.values == approx(levy, abs=2e-4)
    assert result.void_fraction.sel(z=result.z_saturation) > 0.2


def test_the_vapor_of_subcooled_boiling_condenses_past_the_heat():
    flow = {"mass_flux": 1000, "inlet_pressure": 70e5, "inlet_subcooling": 40}
    case = tube("Water", "separated", 12e-3, 0.5, 1.0e6, **flow).replace(
        {"channel.outlet_length": 1}
    )
    result = hf.solve(case)
    assert result.true_quality.max() > 0.005
    assert (result.true_quality[-1], result.regime[-1]) == (0, "liquid")
    assert (np.diff(result.pressure) < 50).all()


@compiled
def test_chf_has_no_cliff_from_cold_water_to_a_saturated_inlet():
    case = tube("Water", wall_flux=1e5, mass_flux=1000, outlet_pressure=1.2e5, inlet_subcooling=1)
    for changes in ({}, {"channel.length": 0.01, "flow.mass_flux": 5000}):
        grid = {"flow.inlet_subcooling": np.linspace(0, 85, 851)}
        result = hf.sweep(case.replace(changes), grid, driver="compiled")
        chf = (1e5 / (1 - result.margin_chf)).values
        assert abs(np.diff(np.log(chf))).max() < 0.15


def test_the_wall_dries_where_chf_is_met():
    flow = {"mass_flux": 1350, "outlet_pressure": 69e5, "inlet_temperature": 535}
    case = tube("Water", "separated", 12.6e-3, 5.5, 1e6, **flow)
    result = hf.solve(case)
    shorter = hf.solve(case.replace({"channel.length": result.z_dryout.item()}))
    assert result.margin_chf < 0 and shorter.margin_chf == approx(0, abs=0.02)
    rise = result.wall_temperature - result.fluid_temperature
    past = result.quality - result.quality.sel(z=result.z_dryout)
    assert (
        rise.where((past <= 0) & (result.quality > 0)).max()
        < 15
        < 150
        < rise.where(past > 0.021).min()
    )


def test_the_closures_of_the_first_release_are_those_of_the_2017_paper_with_limits():
    flow = {"mass_flux": 600, "inlet_pressure": 7e5, "inlet_subcooling": 10}
    case = tube(wall_flux=5e4, **flow).replace({"plenums.area_ratio": 0.3})
    ours, papers = (
        hf.solve(case.replace({"model": it})) for it in (FIRST_RELEASE, "kim-mudawar-2017")
    )
    assert ours.pressure_drop == papers.pressure_drop
    assert ours.max_wall_temperature == papers.max_wall_temperature
