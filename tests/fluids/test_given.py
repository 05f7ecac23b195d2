"""The forms in which a fluid and its saturated states may be asked for, and hints for slips."""

import numpy as np
import pint
import pytest
from cases import ROOT
from CoolProp.CoolProp import PropsSI
from pytest import approx

import hemflow as hf
from hemflow._errors import nearest
from hemflow._fluids.names import canonical

SHEET = ROOT / "examples/datasheet-fluid.csv"


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("LN2", "Nitrogen"),
        ("LN₂", "Nitrogen"),
        ("lox", "Oxygen"),
        ("LH2", "ParaHydrogen"),
        ("LHe", "Helium"),
        ("steam", "Water"),
        ("DI water", "Water"),
        ("NH3", "Ammonia"),
        ("R717", "Ammonia"),
        ("R290", "n-Propane"),
        ("HFC-134a", "R134a"),
        ("HFO-1234ze", "R1234ze(E)"),
        ("HCFO-1233zd(E)", "R1233zd(E)"),
        ("Freon 12", "R12"),
        ("R-507", "R507A"),
    ],
)
def test_the_trades_words(typed, name):
    assert canonical(typed) == name


@pytest.mark.parametrize(
    "typed",
    [
        "LNG",
        "FC-77",
        "HFE-7000",
        "R454D",
        "ethylene glycol",
        "propanol",
        "isopropanol",
        "CS2",
        "oil",
    ],
)
def test_another_fluid_is_never_offered_for_an_unknown_one(typed):
    with pytest.raises(hf.InputError, match="not a known fluid") as error:
        hf.fluid(typed)
    assert "Did you mean" not in str(error.value)


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("lenght", "length"),
        ("inlet_temp", "inlet_temperature"),
        ("inletTemprature", "inlet_temperature"),
        ("kim-mudawar", "kim-mudawar-2012"),
        ("kim-mudawar-2014", None),
        ("saturation_temperature", None),
        ("outlet_temperature", None),
        ("exit_quality", None),
        ("quality", None),
    ],
)
def test_only_slips_get_a_hint(typed, offered):
    valid = ["length", "inlet_temperature", "inlet_quality", "kim-mudawar-2012"]
    expected = f"Did you mean {offered!r}?" if offered else f"Choose from: {', '.join(valid)}."
    assert nearest(typed, valid) == expected


@pytest.mark.parametrize(
    ("typed", "name"),
    [("Titanium", "titanium"), ("brass", "brass"), ("SS 316L", "stainless steel 316")],
)
def test_materials(typed, name):
    assert hf.Base(material=typed).material == name


def test_a_fluid_from_any_form():
    water = hf.fluid(name="water")
    assert hf.fluid(water) is hf.fluid({"name": "H2O"}) is water
    case = hf.load_case(ROOT / "examples/cold-plate.toml")
    assert hf.fluid(case.fluid).name == case.fluid.name
    for source in ({"name": "water"}, {"table": SHEET}):
        fluid = hf.fluid(source | {"liquid_viscosity": "0.5 mPa s"})
        assert fluid.saturation("6 bar").liquid_viscosity == approx(5e-4)
        assert hf.fluid(fluid._keys) == fluid


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ({}, "exactly one.*has none"),
        ({"name": "water", "table": SHEET}, "has fluid.name and fluid.table"),
        ({"name": "water", "columns": {}}, "Add fluid.table"),
        ({"name": "water", "surface_tenson": 0.05}, "'surface_tension'"),
        ({"name": "water", "surface_tension": 58}, "give the unit"),
        ({"name": "water", "liquid_viscosity": "1 m"}, "fluid.liquid_viscosity"),
        ({"table": 3}, "expected the path"),
    ],
)
def test_refusals(section, message):
    with pytest.raises(hf.InputError, match=message):
        hf.fluid(section)


def test_saturation_at_temperatures_and_arrays():
    fluid, temperatures = hf.fluid("R134a"), np.array([[250.0, 280.0], [310.0, 340.0]])
    states = fluid.saturation(temperature=temperatures)
    expected = PropsSI("P", "T", temperatures.ravel(), "Q", 0, "R134a").reshape(2, 2)
    assert states.pressure == approx(expected, rel=1e-6)
    assert fluid.saturation(temperature="250 K") == approx([field[0, 0] for field in states])
    for pressures in (["1 bar", 2e5], pint.Quantity([1, 2], "bar")):
        assert fluid.saturation(pressures).pressure.tolist() == [1e5, 2e5]
    assert fluid.saturation([]).latent_heat.shape == (0,)
    with pytest.raises(hf.InputError, match=r"holds 25, which is outside.*kelvin"):
        fluid.saturation(temperature=[300, 25])
    with pytest.raises(hf.InputError, match="exactly one"):
        fluid.saturation(1e5, temperature=300)


@pytest.mark.parametrize("source", ["Water", "R407C", {"table": SHEET}])
def test_bubble_pressure_inverts_saturation_and_is_nan_outside(source):
    fluid = hf.fluid(source)
    pressures = np.geomspace(*fluid.pressure_range, 2000)
    temperatures = fluid.saturation(pressures).temperature
    assert fluid._bubble_pressure(temperatures) == approx(pressures, rel=1e-11)
    outside = [temperatures[0] - 0.01, temperatures[-1] + 0.01, np.nan, np.inf, -1]
    assert np.isnan(fluid._bubble_pressure(outside)).all()
