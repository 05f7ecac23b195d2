"""A problem as its owner states it: saturation temperatures, exit qualities, blends and pumps."""

import json
from math import pi
from pathlib import Path

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import hemflow as hf

TUBE = {"shape": "circular", "diameter": "2 mm", "length": "0.5 m"}
AREA = pi * 1e-6


def tube(fluid="R134a", **flow):
    return hf.Case(
        fluid=fluid, model="homogeneous", channel=TUBE, flow=flow, heat={"per_length": "200 W/m"}
    )


def plain():
    return tube(mass_flux=400, inlet_saturation_temperature="30 degC", inlet_subcooling=5)


def flow_keys(case):
    return set(case.to_dict()["flow"])


def test_co2_evaporates_at_a_stated_temperature():
    case = tube("CO2", mass_flux=400, inlet_saturation_temperature="-25 degC", inlet_quality=0.05)
    result = hf.solve(case)
    assert result.inlet_pressure == pytest.approx(PropsSI("P", "T", 248.15, "Q", 0, "CO2"), 1e-5)
    assert result.power == pytest.approx(100)


def test_a_saturation_temperature_follows_the_fluid_in_a_sweep():
    fluids, temperatures = ["R134a", "R32"], [290.0, 300.0, 500.0]
    result = hf.sweep(
        plain(), {"fluid": fluids, "flow.outlet_saturation_temperature": temperatures}
    )
    expected = [[PropsSI("P", "T", t, "Q", 0, name) for t in temperatures[:2]] for name in fluids]
    np.testing.assert_allclose(result.outlet_pressure[:, :2], expected, rtol=1e-5)
    assert (result.status[:, 2] == "invalid").all()


@pytest.mark.parametrize("given", [{"inlet_quality": 0.1}, {"mass_flux": 400}, {"mass_flux": 1500}])
def test_an_exit_quality_closes_the_heat_balance(given):
    result = hf.solve(tube(outlet_pressure="7 bar", exit_quality=0.6, **given))
    assert result.exit_quality == pytest.approx(0.6, abs=1e-6)
    inlet = PropsSI(
        "H", "P", result.inlet_pressure.item(), "Q", result.inlet_quality.item(), "R134a"
    )
    rise = PropsSI("H", "P", 7e5, "Q", 0.6, "R134a") - inlet
    assert rise * result.mass_flux * AREA == pytest.approx(100, rel=0.02)


def test_an_exit_quality_displaces_and_is_displaced():
    pressure = "inlet_saturation_temperature"
    for_flow = plain().replace({"flow.exit_quality": 0.5})
    assert flow_keys(for_flow) == {pressure, "exit_quality", "inlet_subcooling"}
    assert for_flow.replace({"flow.mass_flux": 400}) == plain()
    for_inlet = plain().replace({"flow.exit_quality": 0.5, "flow.mass_flux": 400})
    assert flow_keys(for_inlet) == {pressure, "exit_quality", "mass_flux"}
    assert for_inlet.replace({"flow.inlet_subcooling": 5}) == plain()
    assert pressure not in flow_keys(plain().replace({"flow.outlet_pressure": 7e5}))
    with pytest.raises(hf.InputError, match="Drop one"):
        tube(mass_flux=400, inlet_pressure=7e5, inlet_quality=0, exit_quality=0.5)


def test_studies_hold_what_an_exit_quality_stood_for():
    own = hf.solve(plain())
    quality = own.exit_quality.item()
    for_flow = plain().replace({"flow.exit_quality": quality})
    highest = hf.max_heat_flux(for_flow, ["dryout"])
    assert highest.mass_flux == pytest.approx(400, rel=1e-5)
    assert "this study holds" in highest.attrs["notes"]
    for_inlet = plain().replace({"flow.exit_quality": quality, "flow.mass_flux": 400})
    curve = hf.demand_curve(for_inlet, [300, 400, 500])
    np.testing.assert_allclose(curve.inlet_quality, own.inlet_quality.item(), rtol=1e-3)
    estimates = [hf.quick_estimate(case).pressure_drop for case in (for_inlet, for_flow, plain())]
    np.testing.assert_allclose(estimates, estimates[-1], rtol=1e-3)
    with pytest.raises(hf.InputError, match="own load"):
        hf.max_heat_flux(for_flow.replace({"heat": None}))


def test_an_exit_quality_out_of_reach_is_said():
    result = hf.solve(tube(inlet_pressure="7 bar", inlet_quality=0.5, exit_quality=0.2))
    assert result.status == "no_solution"
    assert "No flow gives flow.exit_quality" in result.attrs["notes"]


def test_a_chf_row_gets_its_inlet_from_the_heat_balance(tmp_path):
    case = plain().replace({"model": "separated"})
    measured = 40e3
    quality = hf.solve(case.replace({"heat.wall_flux": measured})).exit_quality.item()
    tables = (
        f"exit_quality,chf [W/m2]\n{quality},{measured}\n",
        f"mass_flux [kg/m2s],exit_quality,chf [W/m2]\n400,{quality},{measured}\n",
        f"mass_flux [kg/m2s],inlet_subcooling [K],exit_quality,chf [W/m2]\n400,5,0.9,{measured}\n",
    )
    found = []
    for table in tables:
        (tmp_path / "rows.csv").write_text(table)
        other_inlet = case.replace({"flow.inlet_subcooling": 30})
        found.append(
            hf.assess(tmp_path / "rows.csv", other_inlet, "separated").predicted_chf.item()
        )
    assert found == pytest.approx([found[-1]] * 3, rel=1e-3)


def test_a_blend_by_fractions_survives_a_round_trip():
    keys = {"components": {"R32": 0.689, "R1234yf": "31.1 %"}, "surface_tension": 0.007}
    case = plain().replace({"fluid": keys})
    again = hf.Case(**json.loads(json.dumps(case.to_dict())))
    assert (again, hash(again)) == (case, hash(case))
    by_object = case.replace({"fluid": hf.fluid(keys)})
    assert hf.solve(by_object).max_wall_temperature == hf.solve(case).max_wall_temperature


def test_the_critical_flow_needs_only_the_inlet():
    case = tube(inlet_pressure="7 bar", inlet_subcooling=5)
    result = hf.critical_flow(case)
    with_flow = hf.critical_flow(case.replace({"flow.mass_flux": 400}))
    assert result.mass_flux == pytest.approx(with_flow.mass_flux.item(), rel=1e-6)
    assert np.isnan(result.flow_margin)
    swept = hf.sweep(case, {"flow.inlet_pressure": [7e5]}, "critical_flow")
    assert swept.mass_flux.item() == pytest.approx(result.mass_flux.item(), rel=1e-4)
    for study in (
        hf.solve,
        hf.max_heat_flux,
        hf.compare,
        hf.quick_estimate,
        hf.demand_curve,
        hf.operating_points,
    ):
        with pytest.raises(hf.InputError, match="only its inlet"):
            study(case)


def test_a_pump_in_head_lifts_the_cases_liquid(tmp_path):
    (tmp_path / "pump.csv").write_text("Flow [L/min],Lift [m]\n0,1\n0.2,0\n")
    point = hf.operating_points(plain(), tmp_path / "pump.csv", columns={"Lift": "head"}).isel(
        point=-1
    )
    head = 1 - point.volume_flow * 60e3 / 0.2
    density = PropsSI("D", "T", 298.15, "Q", 0, "R134a")
    assert point.pressure_drop.item() == pytest.approx(density * 9.80665 * head.item(), rel=3e-3)


@pytest.mark.parametrize(
    ("key", "meant"),
    [
        ("flow.saturation_temperature", "outlet_saturation_temperature"),
        ("flow.Tsat", "inlet_saturation_temperature"),
        ("flow.quality", "exit_quality"),
        ("flow.outlet_quality", "exit_quality"),
        ("flow.outlet_temperature", "exit_quality"),
        ("limits.exit_quality", "The limits are"),
    ],
)
def test_a_hint_names_what_was_meant(key, meant):
    with pytest.raises(hf.InputError, match=meant):
        plain().replace({key: 1})


def test_a_forgotten_unit_brings_a_warning():
    case = hf.load_case("examples/cold-plate.toml").replace({"base.thickness": 1.5})
    with pytest.warns(hf.RangeWarning, match='"1.5 mm"'):
        hf.solve(case)


def test_the_plates_own_scalars():
    plate = hf.load_case("examples/cold-plate.toml")
    case = plate.replace({"base.thickness": "2 mm", "base.conductivity": 400})
    result, (width, height) = hf.solve(case), (case.channel.width, case.channel.height)
    assert result.number_of_channels == case.base.width // (width + case.channel.wall)
    assert result.hydraulic_diameter == pytest.approx(2 * width * height / (width + height))
    hottest = (result.max_wall_temperature + result.base_flux * 2e-3 / 400).item()
    assert result.max_base_temperature == pytest.approx(hottest)
    rise = hottest - case.flow.inlet_temperature
    assert result.thermal_resistance == pytest.approx(rise / result.power.item())


def test_a_data_sheets_columns_are_kept_with_the_case(tmp_path):
    sheet = Path("examples/datasheet-fluid.csv").read_text(encoding="utf-8")
    (tmp_path / "sheet.csv").write_text(sheet.replace("surface_tension", "skin"), encoding="utf-8")
    keys = {"table": str(tmp_path / "sheet.csv"), "columns": {"skin": "surface_tension"}}
    case = plain().replace({"fluid": hf.fluid(keys)})
    assert case.to_dict()["fluid"] == keys
    unmapped = plain().replace({"fluid.table": "examples/datasheet-fluid.csv"})
    assert hf.solve(case).max_wall_temperature == hf.solve(unmapped).max_wall_temperature
    assert case.replace({"fluid.name": "R134a"}) == plain()


@pytest.mark.parametrize(
    ("key", "written", "meant"),
    [
        ("flow.inlet_pressure", "760 Torr", 101325),
        ("flow.inlet_pressure", "2 kg/cm2", 2 * 98066.5),
        ("flow.inlet_pressure", "20 mWC", 20 * 9806.65),
        ("channel.diameter", "1/4 in", 6.35e-3),
        ("heat.power", "1 TR", 3516.853),
        ("base.material", "Titanium", "titanium"),
        ("base.material", "brass", "brass"),
    ],
)
def test_a_case_takes_the_trades_words(key, written, meant):
    section, name = key.split(".")
    assert plain().replace({key: written}).to_dict()[section][name] == pytest.approx(meant)
