"""Headers of several rows: a unit counts on whichever row it stands."""

import pytest

from hemflow._errors import InputError
from hemflow._reading.tables import read_table

KNOWN = {"wall_flux", "mass_flux", "inlet_pressure", "outlet_pressure", "length", "temperature"}


@pytest.fixture
def table(tmp_path):
    def read(text):
        (tmp_path / "data.csv").write_text(text, encoding="utf-8")
        return read_table(tmp_path / "data.csv", KNOWN.__contains__)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "Heating [kW/m2]\nwall_flux\n20",
        "Heating [kW/m2],Flow\nwall_flux,mass_flux\n20,500",
        "Heating [kW/m2],\nwall_flux,mass_flux\n20,500",
        ",Heating (kW/m²)\n\nmass_flux,wall_flux\n500,20",
        "Rig 2\nFlow;Heating in kW/m2\nmeasured;set\nmass_flux;wall_flux\n500;20",
        "kg/m2s,kW/m2\nmass_flux,wall_flux\n500,20",
        "[kg/m2s] [kW/m2]\nmass_flux wall_flux\n500 20",
        "mass_flux,length,Heating [kW/m2]\n,,wall_flux\n500,1,20",
        "mass_flux,wall_flux\n-,-\nkg/m2s,kW/m2\n500,20",
        "mass_flux,wall_flux\n,Heating [kW/m2]\n500,20",
        "Mass,Wall\nflux,flux\nkg/m2s,kW/m2\n500,20",
        "Heating [kW/m2],\nbase,wall_flux\n10,20",
        "Heating [kW/m2],\nwall_flux [kW/m2],mass_flux\n20,500",
        "Flow,Heating [kW/m2],2024\nmass_flux,wall_flux,year\n500,20,1",
        "Heating (kW/m2) (set),Flow\nwall_flux,mass_flux\n20,500",
        "Heater [W],Flow\nwall_flux [kW/m2],mass_flux\n20,500",
    ],
)
def test_a_unit_on_any_row(table, text):
    assert table(text).numbers("wall_flux", "heat_flux") == pytest.approx([2e4])


@pytest.mark.parametrize("names", ["inlet_pressure,outlet_pressure", "Inlet,Outlet"])
def test_a_merged_cell_gives_its_unit_to_its_group_and_to_no_other(table, names):
    sheet = table(f"Pressure [bar],,\n{names},length\n3,2,0.1")
    assert sheet.numbers("inlet_pressure", "pressure") == [3e5]
    assert sheet.numbers("outlet_pressure", "pressure") == [2e5]
    assert sheet.numbers("length", "length") == [0.1]
    assert "takes bar" in sheet.notes[-1]


@pytest.mark.parametrize(
    "title",
    ["Rig C", "Tests at 25 degC", "Inlet [degC],25", "Inlet,25,degC", "Operator,Smith (night)"],
)
def test_a_title_is_no_unit(table, title):
    sheet = table(f"{title}\ntemperature,length,mass_flux\n300,1,2")
    assert sheet.numbers("temperature", "temperature") == [300]
    assert sheet.numbers("length", "length") == [1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",Pressure [bar]\nlength,outlet_pressure [kPa]\n1,2", "both 'bar' and 'kPa'"),
        (",Pressure [barr]\nlength,outlet_pressure\n1,2", "'barr'"),
        (",Pressure [kg]\nlength,outlet_pressure\n1,2", "a pressure"),
        ("Pressure [barg],\ninlet_pressure,outlet_pressure\n3,2", "absolute"),
        ("Gauge pressure [bar],\ninlet_pressure,outlet_pressure\n3,2", "absolute"),
        ("length,outlet_pressure\n,gauge\nm,bar\n1,2", "gauge"),
        ("inlet_pressure,outlet_pressure\nbar,\n3,2", "'bar' near it may or may not"),
        ("P [bar]\noutlet_pressure\n1\nP [kPa]\noutlet_pressure\n1", "changes the header"),
        ("m,10^3 Pa\nlength,outlet_pressure\n1,2", "no arithmetic"),
        ("Size,Exit (10³ Pa)\nlength,outlet_pressure\n1,2", "no arithmetic"),
        ("Size,Exit [bar]\n" + "a,b\n" * 6 + "length,outlet_pressure\n1,2", "may or may not"),
        ("All of the pressures below are in bar\nlength,outlet_pressure\n1,2", "may or may not"),
    ],
)
def test_a_doubtful_unit_is_refused(table, text, message):
    with pytest.raises(InputError, match=message):
        table(text).numbers("outlet_pressure", "pressure")


def test_a_missing_column_lists_those_that_were_seen(table):
    with pytest.raises(InputError, match=r"Its columns are 'length', 'Remark \[-\]'\.$"):
        table("length,Remark [-]\n1,2").numbers("lengths", "length")
