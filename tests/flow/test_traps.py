"""The places where a march of boiling flow goes wrong, each against an outside value."""

import numpy as np
import pytest
from cases import CONSTANT_F, enthalpy, example, regimes, saturated, tube
from CoolProp.CoolProp import PropsSI
from fluids.friction import Churchill_1977
from pytest import approx

import hemflow as hf
from hemflow._march import segments, stepping

# From an independent solver.
Z_CHOKE = 21.946e-3


def test_a_choke_is_found_and_the_profile_ends_on_it():
    result = hf.solve(example("choking"))
    assert (result.status, result.limit) == ("choked", "choking")
    assert result.z_choke == approx(Z_CHOKE, rel=1e-4)
    assert result.z[-1] == result.z_choke
    assert result.mach[-1] == approx(1, abs=1e-6)
    assert np.isfinite(result.acceleration_gradient).all()
    partial = ("pressure_drop", "dp_friction", "outlet_pressure", "exit_quality", "mean_htc")
    assert all(np.isnan(result[name]) for name in partial)


@pytest.mark.parametrize("share", [0.9, 0.99, 0.999, 0.9999])
def test_an_outlet_just_before_the_choke_is_not_stepped_over(share):
    result = hf.solve(example("choking").replace({"channel.length": share * Z_CHOKE}))
    assert result.status == "ok"
    assert result.z[-1] == share * Z_CHOKE
    assert result.exit_mach < 1


def test_a_fast_liquid_chokes_where_it_flashes():
    flow = {"mass_flux": 10_000, "inlet_pressure": 5e5, "inlet_temperature": 410.0}
    result = hf.solve(tube("Water", CONSTANT_F, length=0.5, **flow))
    density, viscosity = (PropsSI(name, "P", 4e5, "T", 410, "Water") for name in "DV")
    gradient = Churchill_1977(10 / viscosity, 0) / 2 * 1e8 / (density * 1e-3)
    vapor_pressure = PropsSI("P", "T", 410, "Q", 0, "Water")
    assert result.status == "choked"
    assert result.z_choke == approx((5e5 - vapor_pressure) / gradient, rel=3e-3)
    assert result.z_saturation == result.z_choke
    assert result.mach[-2] < 0.05 and result.mach[-1] > 1


def test_a_liquid_about_to_flash_supersonically_has_little_margin():
    flow = {"mass_flux": 10_000, "inlet_pressure": 5e5, "inlet_temperature": 410.0}
    case = tube("Water", CONSTANT_F, length=0.5, **flow)
    short = hf.solve(case.replace({"channel.length": 0.99 * float(hf.solve(case).z_choke)}))
    assert short.exit_mach < 0.05
    assert 0 < short.margin_choking < 0.01


@pytest.mark.parametrize("model", ["separated", "kim-mudawar-2012", "homogeneous"])
def test_the_result_converges_across_the_jumps_of_closures(model, monkeypatch):
    flow = {"mass_flux": 600, "inlet_pressure": 7e5, "inlet_subcooling": 15}
    case = tube(model=model, length=0.3, wall_flux=1.1e5, **flow)
    usual = hf.solve(case)
    assert usual.vapor_reynolds.max() > 20_000 and usual.liquid_reynolds.max() > 2000
    drops = {stepping.RELATIVE_TOLERANCE: float(usual.pressure_drop)}
    for tolerance in (1e-9, 1e-11):
        monkeypatch.setattr(stepping, "RELATIVE_TOLERANCE", tolerance)
        drops[tolerance] = float(hf.solve(case).pressure_drop)
    # Friction ends as the root of 1 − x, so the error exceeds the tolerance, but falls with it.
    exact = drops.pop(1e-11)
    for tolerance, drop in drops.items():
        assert drop == approx(exact, rel=1000 * tolerance)


def test_a_flow_that_slides_along_a_switch_stays_on_it(monkeypatch):
    """Turbulent vapor expands into the dome here, where laminar friction lets the heat dry it."""
    case = hf.Case(
        fluid="R410A",
        model="qu-mudawar-2005",
        channel={"shape": "rectangular", "width": 145e-6, "height": 104.1e-6, "length": 2.6e-3},
        flow={"mass_flux": 3434, "inlet_pressure": 807_655, "inlet_quality": 1},
        heat={"wall_flux": 116_279},
    )
    result = hf.solve(case)
    assert result.status == "ok"
    assert result.exit_quality == approx(1, abs=1e-9)
    # Short turns on each side of the switch come to the same.
    monkeypatch.setattr(segments, "_ON_THE_DOME", 0.0)
    by_turns = hf.solve(case)
    assert regimes(by_turns).count("saturated") > 5
    assert result.pressure_drop == approx(float(by_turns.pressure_drop), rel=2e-3)
    assert result.dp_friction == approx(float(by_turns.dp_friction), rel=2e-3)


def test_a_downward_flow_that_slides_along_saturation_keeps_its_pressure():
    """With no heat, it stays saturated only if its fall in height makes up for a rise of hf."""
    case = hf.Case(
        fluid="R134a",
        model="bowers-mudawar-1994",
        channel={"shape": "circular", "diameter": 1e-4, "length": 0.05, "inclination": -90},
        flow={"mass_flux": 100, "inlet_pressure": 1e5, "inlet_quality": 0},
    )
    result = hf.solve(case)
    gained = enthalpy("R134a", result.exit_pressure, 0) - enthalpy("R134a", 1e5, 0)
    assert result.exit_quality == approx(0, abs=1e-9)
    assert gained == approx(9.80665 * 0.05, rel=1e-3)


def test_the_papers_ratio_makes_no_friction_where_weight_keeps_the_liquid_subcooled():
    case = hf.Case(
        fluid="Methane",
        model="kim-mudawar-2012",
        channel={"shape": "circular", "diameter": 0.02, "length": 2.0, "inclination": -90},
        flow={"mass_flux": 44, "inlet_pressure": 3.3e5, "inlet_quality": 0},
        heat={"wall_flux": 10.0},
    )
    density, viscosity = (PropsSI(name, "P", 3.3e5, "Q", 0, "Methane") for name in "DV")
    blasius = 0.316 * (44 * 0.02 / viscosity) ** -0.25 * (2.0 / 0.02) * 44**2 / (2 * density)
    assert hf.solve(case).dp_friction == approx(blasius, rel=0.1)


@pytest.mark.parametrize("model", ["separated", "kim-mudawar-2017"])
def test_a_slow_flow_that_reaches_its_wall_at_once_stays_at_that_temperature(model):
    case = hf.Case(
        fluid="R22",
        model=model,
        channel={"shape": "circular", "diameter": 2e-5, "length": 0.3},
        flow={"mass_flux": 3, "inlet_pressure": 8e5, "inlet_temperature": 285.0},
        heat={"wall_temperature": 270.0},
    )
    result = hf.solve(case)
    cooled = PropsSI("H", "P", result.exit_pressure.item(), "T", 270.0, "R22")
    assert result.fluid_temperature[-1] == approx(270.0, abs=2e-3)
    assert result.power / result.mass_flow == approx(
        cooled - PropsSI("H", "P", 8e5, "T", 285.0, "R22"), rel=1e-3
    )


def test_a_held_wall_with_no_finite_flux_says_why():
    case = hf.Case(
        fluid="Water",
        model="qu-mudawar-2005",
        channel={"shape": "circular", "diameter": 2e-4, "length": 0.05},
        flow={"mass_flux": 150, "inlet_pressure": 1.2e5, "inlet_quality": 0.5},
        heat={"wall_temperature": 420.0},
    )
    result = hf.solve(case)
    assert result.status == "no_solution"
    assert "warrier-2002" in result.notes and "model.boiling" in result.notes


def test_all_the_heat_of_a_narrow_hot_spot_arrives():
    case = tube(wall_flux=5e4).replace({"heat.profile": [[0, 0], [0.5, 1], [0.501, 0]]})
    result = hf.solve(case.replace({"model": "homogeneous"}))
    gained = enthalpy("R134a", result.exit_pressure, result.exit_quality) - enthalpy(
        "R134a", 7e5, 0.05
    )
    gained += float(result.velocity[-1] ** 2 - result.velocity[0] ** 2) / 2
    assert gained == approx(4 * 5e4 * 0.1 / (500 * 1e-3), rel=1e-6)
    assert result.local_wall_flux.max() == approx(5e7)


def test_the_profile_holds_each_boundary():
    flow = {"mass_flux": 300, "inlet_pressure": 7e5, "inlet_subcooling": 20}
    result = hf.solve(tube(length=0.4, wall_flux=4e4, **flow))
    assert regimes(result) == ["liquid", "subcooled", "saturated", "vapor"]
    assert (np.diff(result.z) > 0).all()
    assert result.regime.sel(z=result.z_onb) == "subcooled"
    assert result.quality.sel(z=result.z_saturation) == 0
    assert result.quality.sel(z=result.z_vapor) == 1


def test_liquid_flashes_with_no_heat():
    result = hf.solve(tube(length=1.0, mass_flux=2000, inlet_pressure=7e5, inlet_subcooling=1))
    assert regimes(result) == ["liquid", "saturated"]
    flashing = result.pressure.sel(z=result.z_saturation)
    inlet = saturated("T", "R134a", 7e5, 0) - 1
    assert flashing == approx(PropsSI("P", "T", inlet, "Q", 0, "R134a"), rel=1e-4)


def test_boiling_ends_past_a_hot_spot():
    case = tube("Water", wall_flux=2e5, mass_flux=500, inlet_pressure=2e5, inlet_subcooling=70)
    result = hf.solve(case.replace({"heat.profile": [[0, 1], [0.4, 12], [0.5, 1]]}))
    assert regimes(result) == ["liquid", "subcooled", "liquid"]


def test_rising_pressure_condenses_a_downward_flow():
    case = tube(
        "Water", "homogeneous", 5e-3, 2.0, mass_flux=50, inlet_pressure=1e5, inlet_quality=1e-4
    )
    result = hf.solve(case.replace({"channel.inclination": -90}))
    assert regimes(result) == ["saturated", "liquid"]
    assert result.pressure_drop == approx(-958 * 9.80665 * 2, rel=0.02)


def test_an_inlet_flashes_in_the_contraction():
    case = tube(model="homogeneous", mass_flux=3000, inlet_pressure=7e5, inlet_subcooling=0.1)
    result = hf.solve(case.replace({"plenums": {"area_ratio": 0, "inlet_loss": 3}}))
    assert regimes(result) == ["saturated"]
    plenum = PropsSI("H", "P", 7e5, "T", saturated("T", "R134a", 7e5, 0) - 0.1, "R134a")
    inside = enthalpy("R134a", result.pressure[0], result.quality[0]) + result.velocity[0] ** 2 / 2
    assert inside == approx(plenum, rel=1e-6)


@pytest.mark.parametrize(
    "model", ["homogeneous", "separated", "kim-mudawar-2012", "qu-mudawar-2005"]
)
@pytest.mark.parametrize(
    "inlet", [{"inlet_quality": 0}, {"inlet_quality": 1}, {"inlet_subcooling": 0}]
)
def test_the_ends_of_the_dome_are_finite(model, inlet):
    result = hf.solve(tube(model=model, wall_flux=2e4, mass_flux=300, inlet_pressure=7e5, **inlet))
    assert result.status == "ok"
    assert np.isfinite(result[["pressure", "htc", "wall_temperature", "mach"]].to_array()).all()


def test_an_entrance_reports_the_mean_of_its_first_cell():
    flow = {"mass_flux": 300, "inlet_pressure": 3e5, "inlet_temperature": 300}
    result = hf.solve(tube("Water", "kim-mudawar-2012", wall_flux=1e3, **flow))
    cell = float(result.z[1]) / 1e-3
    viscosity, k, prandtl, density = (
        PropsSI(name, "P", 3e5, "T", 300, "Water") for name in ("V", "L", "PRANDTL", "D")
    )
    reynolds = 0.3 / viscosity
    f_re = np.hypot(3.2 * (cell / reynolds) ** -0.57, 16)
    assert result.friction_gradient[0] == approx(
        2 * f_re / reynolds * 300**2 / (density * 1e-3), rel=1e-3
    )
    mean_nusselt = 1.54 / 0.67 * (cell / (reynolds * prandtl)) ** -0.33
    assert result.htc[0] == approx(mean_nusselt * k / 1e-3, rel=2e-3)


def test_a_temperature_at_saturation_is_saturated_liquid():
    flow = {"mass_flux": 500, "inlet_pressure": 5_677_200, "inlet_temperature": 545.15}
    assert hf.solve(tube("Water", **flow)).quality[0] == 0


def test_a_wall_that_comes_to_boil_ends_a_delay_of_flashing_wherever_the_heat_steps_are():
    even = hf.Case(
        fluid="IsoButane",
        model={"name": "homogeneous", "flashing": "delayed"},
        channel={
            "shape": "circular",
            "diameter": 0.019957,
            "exit_diameter": 0.034936,
            "length": 4.021,
            "outlet_length": 3.871,
            "roughness": 5.8141e-6,
        },
        flow={"inlet_pressure": 248_911, "mass_flux": 6479, "inlet_temperature": 286.61},
        heat={"wall_flux": 2914.8},
    )
    stepped = even.replace({"heat.profile": [[0, 1], [0.87, 1], [0.99, 1]]})
    assert hf.solve(even).z_choke.item() == approx(hf.solve(stepped).z_choke.item(), rel=1e-4)
