"""Test points whose columns are headed by the field's usual symbols."""

import pytest
from cases import example, tube

from hemflow._errors import InputError
from hemflow._studies.assess.data import read_data

TUBE = tube("Water", "homogeneous", mass_flux=200, inlet_pressure=3e5, inlet_temperature=300)


@pytest.fixture
def data(tmp_path):
    def read(header, case=TUBE, columns=None):
        row = ",".join(["0.5"] * (header.count(",") + 1))
        (tmp_path / "data.csv").write_text(f"{header}\n{row}\n", encoding="utf-8")
        return read_data(tmp_path / "data.csv", case, columns, None, None)

    return read


@pytest.mark.parametrize(
    "header",
    ["G [kg/m2s],q'' [kW/m2],D [mm],L (cm),h [kW/m2K]", "G_kg_m2s,q_kW_m2,D_mm,L_cm,h_kW_m2K"],
)
def test_symbols_are_read_and_the_reading_is_listed(data, header):
    found = data(header)
    assert {key: values[0] for key, values in found.inputs.items()} == pytest.approx(
        {
            "flow.mass_flux": 0.5,
            "heat.wall_flux": 500,
            "channel.diameter": 5e-4,
            "channel.length": 5e-3,
        }
    )
    assert found.measured["htc"] == [500]
    assert f"{header.split(',')[0]!r} as flow.mass_flux" in found.notes[0]


@pytest.mark.parametrize(
    ("header", "keys"),
    [
        ("P_bar", ["flow.inlet_pressure"]),
        ("P [bar],x", []),
        ("Q [W]", ["heat.power"]),
        ("Q [mL/min],q [W/cm2]", ["flow.volume_flow", "heat.wall_flux"]),
        ("h [kJ/kg],H [mm],G,x [mm]", []),
        ("mass_flow,G [kg/m2s]", ["flow.mass_flow"]),
        ("m [g/s],G [kg/m2s],Tin_C,x_in", ["flow.mass_flux", "flow.inlet_temperature"]),
    ],
)
def test_the_unit_decides_and_a_full_name_comes_first(data, header, keys):
    found = data(f"{header},ΔP [kPa]")
    assert list(found.inputs) == keys
    assert list(found.measured) == ["pressure_drop"]
    assert len(found.unused) == header.count(",") + 1 - len(keys)


def test_the_state_at_a_point_is_not_taken_for_the_inlets(data):
    found = data("Tsat [degC],x,h [W/m2K]")
    assert found.inputs == {}
    assert list(found.states) == ["quality", "saturation_temperature"]
    found = data("Tsat [degC],x,dP [kPa]")
    assert found.inputs == found.states == {}
    for words in ("'x' is the quality", "'Tsat [degC]' is the saturation_temperature"):
        assert words in " ".join(found.notes)


def test_a_heat_sink_has_two_heat_fluxes_and_no_diameter(data):
    rig = example("water-rig")
    with pytest.raises(InputError, match="wall_flux or base_flux"):
        data("q [W/cm2],dP [bar]", rig)
    found = data("q [W/cm2],Q [W/cm2],D [mm],dP [bar]", rig, {"q": "base_flux", "Q": ""})
    assert list(found.inputs) == ["heat.base_flux"]


@pytest.mark.parametrize("ours", ["outlet_temperature", "mean_quality", "void"])
def test_no_hint_at_another_quantity(data, ours):
    with pytest.raises(InputError, match=r"not known\. Choose from"):
        data("a,htc", columns={"a": ours})
