"""`find`, checked against closed forms and against other studies."""

from math import pi

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import hemflow as hf
from hemflow._cli import main
from hemflow._studies.scan import Scan

PLATE = "examples/cold-plate.toml"


def zeros(function, places, whole=False):
    scan = Scan(function, 1e-6, whole)
    scan.sample(places)
    return scan.zeros()


def test_a_scan_finds_zeros_in_a_dip_and_at_a_gap_but_not_at_a_jump():
    places = [1, 2, 4, 8]
    assert zeros(lambda x: (x - 2.6) * (x - 2.7), places) == pytest.approx([2.6, 2.7])
    assert zeros(lambda x: np.where(x > 3.001, np.nan, x - 3), places) == pytest.approx([3])
    holed = zeros(lambda x: np.where(abs(x - 3) < 0.8, np.nan, x**3 - 3.9**3), places)
    assert holed == pytest.approx([3.9], rel=1e-5)
    assert zeros(lambda x: np.sign(x - 3.3), places) == []
    assert zeros(lambda x: x - 6.3, places, whole=True) == [6]


def test_the_diameter_for_a_laminar_drop_is_poiseuilles():
    case = hf.Case(
        fluid="water",
        model="homogeneous",
        channel={"shape": "circular", "diameter": "3 mm", "length": 5},
        flow={"volume_flow": 1e-8, "inlet_pressure": "2 bar", "inlet_temperature": 300},
    )
    viscosity = PropsSI("V", "T", 300, "P", 2e5, "water")
    expected = (128 * viscosity * 5 * 1e-8 / (pi * 2e4)) ** 0.25
    found = hf.find(case, "channel.diameter", {"pressure_drop": "20 kPa"})
    assert found.channel_diameter == pytest.approx(expected, rel=2e-3)


def test_the_length_of_a_capillary():
    case = hf.Case(
        fluid="R600a",
        model="homogeneous",
        channel={"shape": "circular", "diameter": "0.7 mm", "length": 1},
        flow={"inlet_pressure": "6 bar", "outlet_pressure": "1.5 bar", "inlet_subcooling": 5},
    )
    found = hf.find(case, "channel.length", {"mass_flow": "1.5 kg/h"})
    changes = {"flow.mass_flow": "1.5 kg/h", "flow.outlet_pressure": 1.5e5}
    back = hf.solve(case.replace({"channel.length": found.channel_length.item(), **changes}))
    assert back.inlet_pressure == pytest.approx(6e5, rel=1e-4)
    # The tube that just chokes that flow has it as its critical flow.
    fed = case.replace({"flow.mass_flow": "1.5 kg/h", "flow.inlet_pressure": 6e5})
    longest = hf.find(fed, "channel.length", {"exit_mach": 1}).channel_length.item()
    critical = hf.critical_flow(fed.replace({"channel.length": longest}))
    assert critical.mass_flow == pytest.approx(1.5 / 3600, rel=1e-4)


def test_several_answers_are_the_operating_points():
    case = hf.load_case("examples/water-rig.toml")
    points = hf.operating_points(case)
    drop = points.pressure_drop[0].item()
    found = hf.find(case, "flow.mass_flux", {"pressure_drop": drop})
    listed = found.attrs["notes"].split("Pa: ")[1].split(". The profile")[0].split(", ")
    assert [float(it.split()[0]) for it in listed] == pytest.approx(points.mass_flux.values, 1e-3)


def test_a_whole_number_is_the_nearest():
    case = hf.load_case(PLATE)
    found = hf.find(case, "channel.count", {"mass_flux": 400})
    area = case.channel.width * case.channel.height
    assert found.channel_count == round(found.mass_flow.item() / area / 400)


def test_with_no_answer_it_says_how_near_it_came():
    found = hf.find(hf.load_case(PLATE), "heat.power", {"exit_quality": 0.9}, ("10 W", "500 W"))
    assert found.status == "no_solution"
    assert np.isnan(found.heat_power)
    assert "at heat.power = 500 W" in found.attrs["notes"]


def test_the_command(capsys, tmp_path):
    words = ["find", PLATE, "heat.power", "base_flux=50 W/cm2", "--between", "0 W", "2 kW"]
    assert not main([*words, "--plot", str(tmp_path / "found.png")])
    assert "heat.power = 700" in capsys.readouterr().out
