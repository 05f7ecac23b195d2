import pytest

from hemflow._errors import InputError
from hemflow._reading.pumps import read_pump_curve

# For a liquid of 1200 kg/m3, 6 L/min is 120 g/s, and a head of 5 m is 58.84 kPa.
DENSITY, RISE = 1200.0, 1200 * 9.80665 * 5


@pytest.fixture
def curve(tmp_path):
    def read(pump, columns=None):
        if isinstance(pump, str):
            (tmp_path / "pump.csv").write_text(pump, encoding="utf-8")
            pump = tmp_path / "pump.csv"
        return read_pump_curve(pump, DENSITY, columns)

    return read


@pytest.mark.parametrize(
    "pump",
    [
        "Flow [L/min],Head [m]\n0,5\n6,0",
        "Q [L/min],dP [kPa]\n6,0\n0,58.84\n6,0",
        "volume_flow,pressure_rise,head\n0,58840,1\n1e-4,0,1",
        "Flow_m3h,Head_m,Power_kW,NPSH_m\n0,5,1,1\n0.36,0,1,1\n0.4,,1,1",
        "Model X\nQ;H;P\nl/s;m;kW\n0;5;1\n0,1;0;1",
        "Flow rate (gpm),Total Dynamic Head (ft)\n0,16.4042\n1.58503,0",
        "Mass flow [g/s],Δp [bar]\n0,0.5884\n120,0",
        "Flow [kg/h],Head [mWC]\n0,6\n432,0",
        "flow,head\n0 L/min,5 m\n6 L/min,0 m",
        [["6 L/min", 0], [0, "5 m"]],
        [("0 g/s", "58.84 kPa"), ("120 g/s", "0 kPa")],
        [[0, 58840], [1e-4, 0]],
    ],
)
def test_ways_to_give_one_curve(curve, pump):
    flows, rises, _ = curve(pump)
    assert flows == pytest.approx([0, 1e-4], rel=1e-5)
    assert rises == pytest.approx([RISE, 0], rel=1e-5)


def test_mapped_columns_and_the_notes(curve):
    columns = {"Menge": "volume_flow [L/min]", "Höhe": "head"}
    _, rises, notes = curve("Menge,Höhe [m],Head [m]\n0,5,9\n6,0,9\n7,,9", columns)
    assert rises == pytest.approx([RISE, 0])
    for words in ("column 'Head [m]'", "row 4", "1200 kg/m³"):
        assert words in " ".join(notes)


@pytest.mark.parametrize(
    ("pump", "message"),
    [
        ("discharge,head\n0,5\n6,0", "'discharge' has no unit"),
        ("Q [L/min],head\n0,5\n6,0", "'head' has no unit"),
        ("Q [L/min],Lift [m]\n0,5\n6,0", r"Its columns are 'Q \[L/min\]', 'Lift \[m\]'"),
        ("Q [L/min],H [m],dP [bar]\n0,5,1\n6,0,0", "two columns"),
        ("Q [L/min],H [kg]\n0,5\n6,0", "'kg'"),
        ("Q [L/min],H [m]\n0,5\n0,6\n6,0", "one pump at one speed"),
        ([["0 L/min", "6 m"], ["1 L/min", 5]], "mixes"),
        ([["0 L/min", "6 K"], ["1 L/min", 5]], "or a head"),
        ([[1, 2]], "two or more"),
        ([], "two or more"),
        (5, "not a pump curve"),
    ],
)
def test_refusals(curve, pump, message):
    with pytest.raises(InputError, match=message):
        curve(pump)
