"""What each model does with its closures, and the user's own."""

import warnings

import numpy as np
import pytest
from cases import CONSTANT_F, ROOT, example, saturated, tube
from pytest import approx

import hemflow as hf


@pytest.mark.parametrize("friction", [0.004, "mcadams", "kim-mudawar-2013"])
def test_separated_flow_with_no_slip_is_homogeneous(friction):
    case = tube(wall_flux=1.5e5, length=0.2).replace({"channel.inclination": 40})
    no_slip = hf.solve(case.replace({"model.void": "homogeneous", "model.friction": friction}))
    homogeneous = hf.solve(case.replace({"model": {"name": "homogeneous", "friction": friction}}))
    assert no_slip.z_vapor > 0
    for name in ("pressure_drop", "dp_gravity", "exit_mach", "max_wall_temperature"):
        assert no_slip[name] == approx(float(homogeneous[name]), rel=1e-12)


def test_the_1994_model_has_the_mach_number_of_its_eq_8b():
    g, p, x = 500, 2e5, 0.05
    case = tube(
        "Water", "bowers-mudawar-1994", length=1e-3, mass_flux=g, inlet_pressure=p, inlet_quality=x
    )

    def mixed(pressure):
        vf, vg = (1 / saturated("D", "Water", pressure, end) for end in (0, 1))
        hl, hg = (saturated("H", "Water", pressure, end) for end in (0, 1))
        return np.array([vf + x * (vg - vf), hl + x * (hg - hl), vg - vf, hg - hl])

    v, _, vfg, hfg = mixed(p)
    dv, dh, _, _ = (mixed(p + 10) - mixed(p - 10)) / 20
    squared = -g * g * dv + g * g * vfg * (g * g * v * dv + dh) / (hfg + g * g * v * vfg)
    assert hf.solve(case).mach[0] == approx(np.sqrt(squared), rel=1e-6)


@pytest.mark.parametrize("fluid", ["Water", "R134a"])
def test_separated_results_are_continuous_as_subcooling_vanishes(fluid):
    case = tube(fluid, wall_flux=1e5, mass_flux=300, inlet_pressure=3e5, inlet_subcooling=0)
    case = case.replace({"plenums.area_ratio": 0.3})
    none, little = hf.solve(case), hf.solve(case.replace({"flow.inlet_subcooling": 0.02}))
    assert little.pressure_drop == approx(float(none.pressure_drop), rel=3e-3)
    assert little.max_wall_temperature == approx(float(none.max_wall_temperature), abs=0.05)


def test_a_boiling_wall_is_never_below_saturation():
    case = tube(length=0.05, wall_flux=1e5, mass_flux=500, inlet_pressure=7e5, inlet_subcooling=20)
    result = hf.solve(case)
    boiling = result.where(result.regime == "subcooled", drop=True)
    assert boiling.z.size > 5
    assert (boiling.wall_temperature > boiling.saturation_temperature).all()


def test_the_jakob_number_is_held_only_for_the_correlation_that_was_fitted_so():
    flow = {"mass_flux": 1000, "inlet_pressure": 5e5, "inlet_subcooling": 30}
    case = tube("Water", diameter=0.01, length=0.3, wall_flux=8e5, **flow)
    drops = [
        float(hf.solve(case.replace({"model": {"name": name, "subcooled": "hahne"}})).dp_friction)
        for name in ("kim-mudawar-2017", "kim-mudawar-2012")
    ]
    assert drops[0] == approx(drops[1], rel=1e-9)


def test_past_dryout_the_wall_moves_to_the_vapors_and_is_flagged():
    result = hf.solve(tube(wall_flux=5e4, length=0.45))
    assert result.z_dryout < result.z_vapor
    assert (result.dry == (result.z > result.z_dryout)).all()
    assert "dryout" in result.attrs["notes"]
    before, after = (
        result.wall_temperature.where(result.regime == it, drop=True)
        for it in ("saturated", "vapor")
    )
    assert before[-1] == approx(float(after[0]), abs=0.1)
    assert after[0] - result.wall_temperature.sel(z=result.z_dryout) > 10


def test_own_functions_stand_in_for_closures():
    def friction(state):
        volume = state.quality / state.vapor_density + (1 - state.quality) / state.liquid_density
        return 2 * 0.003 * state.mass_flux**2 * volume / state.hydraulic_diameter

    def zivi(state):
        x, ratio = state.quality, state.vapor_density / state.liquid_density
        return 1 / (1 + (1 - x) / x * ratio ** (2 / 3))

    case = tube(wall_flux=1e5)
    own = {"friction": friction, "void": zivi, "boiling": lambda s: 2e4, "chf": lambda s: 4e5}
    result = hf.solve(case.replace({f"model.{key}": value for key, value in own.items()}))
    named = hf.solve(case.replace({"model.friction": 0.003}))
    assert result.pressure_drop == approx(float(named.pressure_drop), rel=1e-6)
    assert result.wall_temperature[0] - result.fluid_temperature[0] == approx(5)
    assert result.margin_chf == approx(0.75)
    assert "<function zivi>" in result.attrs["closures"]


@pytest.mark.parametrize(
    "function", [lambda state: float("nan"), lambda state: -1.0, lambda a, b: 1.0]
)
def test_an_unusable_function_is_refused(function):
    with pytest.raises(hf.InputError, match=r"model\.friction"):
        hf.solve(tube().replace({"model.friction": function}))


def test_the_scales_multiply_friction_and_heat_transfer():
    case = tube(wall_flux=1e5)
    plain = hf.solve(case)
    scaled = hf.solve(case.replace({"model.friction_scale": 2, "model.htc_scale": 3}))
    assert scaled.friction_gradient[0] == approx(2 * float(plain.friction_gradient[0]))
    assert scaled.htc[0] == approx(3 * float(plain.htc[0]))


def test_a_paper_says_what_it_borrows():
    notes = hf.solve(example("water-rig").replace({"model": "kim-mudawar-2017"})).attrs["notes"]
    assert "liquid or subcooled flow; that of Kim and Mudawar is used" in notes
    assert "everyday" not in hf.solve(tube(model="kim-mudawar-2017")).attrs["notes"]


def test_one_warning_at_the_callers_line_covers_every_range_that_is_left():
    with pytest.warns(hf.RangeWarning) as caught:
        result = hf.solve(tube(diameter=0.1e-3, length=0.01, wall_flux=1e5))
    assert [warning.filename for warning in caught] == [__file__]
    assert result.extrapolated
    assert "diameter 0.1 mm (fitted: 0.349 to 5.35 mm)" in result.attrs["range_warnings"]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert not hf.solve(tube(model="kim-mudawar-2017", wall_flux=5e4)).extrapolated


def test_a_glide_shows_in_the_temperature_and_is_warned_of():
    result = hf.solve(tube("R407C", CONSTANT_F))
    bubble, dew = (saturated("T", "R407C", 7e5, x) for x in (0, 1))
    assert result.fluid_temperature[0] == approx(bubble + 0.05 * (dew - bubble), abs=1e-3)
    assert "glide" in result.attrs["range_warnings"]
    assert "glide" not in hf.solve(tube("R410A", CONSTANT_F)).attrs["range_warnings"]


def test_a_fluid_from_a_data_sheet_flows_like_the_real_one():
    case = tube(wall_flux=5e4)
    sheet = hf.solve(case.replace({"fluid.table": ROOT / "examples/datasheet-fluid.csv"}))
    assert "fluid_table" in sheet.attrs
    real = hf.solve(case.replace({"fluid": "R1234ze(E)"}))
    assert sheet.pressure_drop == approx(float(real.pressure_drop), rel=0.01)


def test_the_quick_estimate_is_eqs_18_to_20_with_the_papers_advice():
    case = example("bowers-mudawar-c")
    with pytest.warns(hf.RangeWarning, match="0.22"):
        estimate = hf.quick_estimate(case)
    g, p = float(hf.solve(case).mass_flux), 1.38e5
    hfg = saturated("H", "R113", p, 1) - saturated("H", "R113", p, 0)
    wall_flux = 200 / (17 * np.pi * 510e-6 * 0.01)
    x = 4 * wall_flux * 0.01 / (g * 510e-6 * hfg) - saturated("C", "R113", p, 0) * 24 / hfg

    def vfg(pressure):
        return 1 / saturated("D", "R113", pressure, 1) - 1 / saturated("D", "R113", pressure, 0)

    drop = g * g * vfg(p) * x
    mach = np.sqrt(-g * g * x * (vfg(p + drop) - vfg(p)) / drop)
    found = estimate.exit_quality, estimate.pressure_drop, estimate.exit_mach
    assert found == approx((x, drop, mach), rel=1e-4)
    assert not estimate.reliable
    assert hf.quick_estimate(
        case.replace({"channel.diameter": 2.54e-3, "channel.count": 3})
    ).reliable


def test_an_exit_that_recovers_more_than_the_whole_drop_is_warned_of():
    case = tube(
        "Water",
        diameter=1.3e-3,
        length=0.01,
        wall_flux=8e5,
        mass_flux=500,
        outlet_pressure=1.2e5,
        inlet_subcooling=2,
    )
    case = case.replace({"plenums.area_ratio": 0.5})
    assert hf.solve(case).pressure_drop > 0
    case = case.replace({"model": "kim-mudawar-2017"})
    result = hf.solve(case)
    assert result.pressure_drop < 0
    assert "exit loss" in result.attrs["range_warnings"] and "no slip" in result.attrs["notes"]
    designs = hf.design_map(case, {"plenums.area_ratio": [0, 0.5]}, aim="pumping_power")
    assert designs.best.values.tolist() == [True, False]


def test_an_entrance_that_passes_more_than_a_nozzle_is_warned_of():
    case = tube(
        model="homogeneous", length=2e-3, mass_flux=100, inlet_pressure=7e5, inlet_quality=0.5
    )
    result = hf.critical_flow(
        case.replace({"plenums.area_ratio": 0, "model.entrance": "geiger-1964"})
    )
    assert result.mass_flux > hf.nozzle_flux("R134a", 7e5, quality=0.5)
    assert "entrance loss" in result.attrs["range_warnings"]
