"""Cases as people write them, and what each mistake is told."""

import pickle
from dataclasses import FrozenInstanceError

import pint
import pytest
from cases import CONSTANT_F, ROOT, example, tube
from pytest import approx

import hemflow as hf

CASE = example("bowers-mudawar-c")
TEXT = (ROOT / "examples/bowers-mudawar-c.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("key", "given", "si"),
    [
        ("channel.diameter", "510 µm", 510e-6),
        ("channel.diameter", "510 μm", 510e-6),
        ("channel.diameter", "0,51 mm", 510e-6),
        ("channel.diameter", pint.Quantity(0.51, "mm"), 510e-6),
        ("channel.inclination", 90, 90),
        ("channel.count", "17", 17),
        ("heat.base_flux", "200 W/cm²", 2e6),
        ("flow.mass_flux", "500 kg/m2s", 500),
        ("flow.volume_flow", "0.5 lpm", 0.5e-3 / 60),
        ("flow.inlet_temperature", "77 degF", 298.15),
        ("flow.inlet_temperature", "25 C", 298.15),
        ("flow.inlet_subcooling", "10 degC", 10),
        ("flow.inlet_pressure", "20 psia", 137_895.15),
        ("model.friction", "0.005", 0.005),
    ],
)
def test_quantities_are_held_in_si(key, given, si):
    section, name = key.split(".")
    assert getattr(getattr(CASE.replace({key: given}), section), name) == approx(si)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_is_read_however_it_was_saved(tmp_path, encoding):
    path = tmp_path / "case.toml"
    path.write_bytes(TEXT.replace("510 um", "510 µm").replace("\n", "\r\n").encode(encoding))
    assert hf.load_case(path) == CASE


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"channel.diamter": 1e-3}, ["diamter", "'diameter'"]),
        ({"flow.diameter": 1e-3}, ["channel.diameter"]),
        ({"fluid": "R1344a"}, ["R134a"]),
        ({"model": "seperated"}, ["separated"]),
        ({"model.friction": "fridel"}, ["friedel-1979"]),
        ({"base.material": "coper"}, ["copper"]),
        ({"flow.inlet_temperature": 25}, ["inlet_temperature", "25", "kelvin"]),
        ({"limits.wall_temperature": 85}, ["kelvin"]),
        ({"flow.mass_flux": "1,500 kg/m2s"}, ["1.5", "1500"]),
        ({"flow.inlet_pressure": "2 barg"}, ["absolute"]),
        ({"channel.length": "3 kg"}, ["channel.length", "a length"]),
        ({"channel.length": "9**9**9 m"}, ["a number and a unit"]),
        ({"channel.length": -1}, ["channel.length", "-1", "positive"]),
        ({"channel.diameter": 0}, ["positive"]),
        ({"flow.mass_flux": float("nan")}, ["finite"]),
        ({"flow.mass_flux": float("inf")}, ["finite"]),
        ({"fluid.surface_tension": 8}, ["bare number"]),
        ({"channel.count": 2.5}, ["whole"]),
        ({"flow.inlet_quality": 1.2}, ["from 0, up to 1"]),
        ({"flow.inlet_subcooling": 200}, ["at most"]),
        ({"flow.inlet_pressure": None}, ["exactly two", "Add"]),
        ({"flow.inlet_subcooling": None}, ["inlet_temperature"]),
        ({"flow.mass_flux": 1, "flow.mass_flow": 1}, ["mass_flow", "mass_flux", "drop"]),
        ({"flow.mass_flux": 1, "flow.pressure_drop": 1}, ["absolute pressure"]),
        ({"channel.height": 1e-3}, ["would ignore channel.height"]),
        ({"channel.shape": "rectangular"}, ["needs channel.width and channel.height"]),
        ({"model": "krishnamurthy-peles-2008"}, ["circular", "separated"]),
        ({"model.void": "krishnamurthy-peles"}, ["plain channels"]),
        ({"base.thickness": 1e-3}, ["base.material"]),
        ({"plenums": {"inlet_loss": 2}}, ["area_ratio"]),
        ({"plenums.width": 1e-3}, ["times that of plenums.width 1 mm"]),
        ({"channel.count": 20}, ["10.2 mm", "10 mm"]),
        ({"fluid": "CO2", "flow.inlet_pressure": "3 bar"}, ["range of CarbonDioxide", "5.1"]),
        ({"flow.inlet_pressure": "33 bar"}, ["range of R113", "0.95"]),
        ({"fluid": "Neon", "flow.inlet_quality": 0.1}, ["fluid.liquid_viscosity"]),
        ({"heat.profile": [[0.2, 1]]}, ["rise from 0"]),
        ({"heat.profile": [[0, 1], [40, 2]]}, ["below 1"]),
        ({"heat.profile": [[0, 0]]}, ["positive"]),
        ({"heat.profile": [[i / 10_001, 1] for i in range(10_001)]}, ["10,000"]),
        ({"model": None}, ["no model", "separated"]),
        ({"flow": 5}, ["table"]),
    ],
)
def test_a_mistake_is_named_with_its_way_out(changes, words):
    with pytest.raises(hf.InputError) as caught:
        CASE.replace(changes)
    assert all(word in str(caught.value) for word in words), caught.value


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"channel.pin_diameter": "160 um"}, "touch"),
        ({"channel.rows": 80}, "do not fit"),
        ({"channel.width": "100 um"}, "does not fit"),
        ({"model.subcooled": "hahne"}, "no subcooled"),
        ({"model.chf": "wojtan"}, r"Drop model\.chf"),
    ],
)
def test_pins_must_fit_and_take_their_own_closures(changes, words):
    with pytest.raises(hf.InputError, match=words):
        example("pin-fin").replace(changes)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TEXT + "\n[chanel]\n", "'channel'"),
        ('diameter = "1 mm"\n' + TEXT, r"channel\.diameter"),
        ("format = 2\n" + TEXT, "Upgrade"),
        (TEXT.replace("[flow]", "[flow]\noutlet_pressure = 1e5"), "Drop one"),
        (TEXT + "#" * 1_000_001, "1 MB"),
        (TEXT + '\n[sweep]\n"flow.mas_flux" = [1]\n', "mass_flux"),
    ],
    ids=range(6),
)
def test_a_mistake_in_a_file_is_named(tmp_path, text, words):
    (tmp_path / "case.toml").write_text(text, encoding="utf-8")
    with pytest.raises(hf.InputError, match=words):
        hf.load_case(tmp_path / "case.toml")


def test_a_missing_property_matters_only_where_it_is_needed():
    flow = {"mass_flux": 100, "inlet_pressure": 2e5, "inlet_quality": 0.1}
    bare = tube("Neon", CONSTANT_F, **flow)
    assert hf.solve(bare).status == "ok"
    with pytest.raises(hf.InputError, match=r"fluid\.liquid_conductivity"):
        hf.max_heat_flux(bare)


@pytest.mark.parametrize(
    ("changes", "left"),
    [
        ({"flow.mass_flux": 500}, {"mass_flux", "inlet_pressure", "inlet_subcooling"}),
        ({"flow.inlet_quality": 0.1}, {"volume_flow", "inlet_pressure", "inlet_quality"}),
        ({"flow.outlet_pressure": 1e5}, {"volume_flow", "outlet_pressure", "inlet_subcooling"}),
        ({"flow.pressure_drop": 1e4}, {"pressure_drop", "inlet_pressure", "inlet_subcooling"}),
        (
            {"flow.outlet_pressure": 1e5, "flow.volume_flow": None},
            {"inlet_pressure", "outlet_pressure", "inlet_subcooling"},
        ),
    ],
)
def test_a_key_displaces_its_alternatives(changes, left):
    assert set(CASE.replace(changes).to_dict()["flow"]) == left


def test_defaults_are_worked_out_afresh():
    plate = example("cold-plate").replace({"flow.mass_flux": 200})
    for width, count in ((400e-6, 57), (100e-6, 100)):
        flow = hf.solve(plate.replace({"channel.width": width})).mass_flow
        assert flow == approx(200 * count * width * 3e-3)
    assert CASE.replace({"heat.base_flux": None}).heat is None


def test_a_case_is_a_frozen_value():
    with pytest.raises(FrozenInstanceError):
        CASE.fluid = "water"
    with pytest.raises(ValueError, match="frozen"):
        CASE.channel.length = 1
    sections = CASE.to_dict()
    typed = hf.Case(
        **sections | {"channel": hf.Channel(**sections["channel"]), "fluid": hf.fluid("r-113")}
    )
    assert len({CASE, typed, pickle.loads(pickle.dumps(CASE))}) == 1


def test_a_data_sheet_is_found_beside_its_case(tmp_path):
    (tmp_path / "sheet.csv").write_bytes((ROOT / "examples/datasheet-fluid.csv").read_bytes())
    text = TEXT.replace('fluid = "R113"', 'fluid = {table = "sheet.csv"}').replace(
        "1.38 bar", "6 bar"
    )
    (tmp_path / "case.toml").write_text(text, encoding="utf-8")
    assert hf.load_case(tmp_path / "case.toml").fluid.table == str(tmp_path / "sheet.csv")


@pytest.mark.parametrize("diameter", [1e86, 1e200, 1e-200])
def test_a_length_whose_powers_would_overflow_is_refused(diameter):
    with pytest.raises(hf.InputError, match=r"channel\.diameter.*exponent"):
        CASE.replace({"channel.diameter": diameter})
