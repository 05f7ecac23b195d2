import json
import pickle
import tomllib

import numpy as np
import pytest

from hemflow import InputError
from hemflow._case.chip import Chip, Die
from hemflow._case.chip_keys import changed_chip, chip_number, chip_values, take_paths_from
from hemflow._case.chip_layout import lay_out_chip
from hemflow._case.solids import Slab

BASE = Slab(0.040, 0.035, 0.0015, 391.0)
TABLE = tomllib.loads("""
[[chip.dies]]
name = "gpu"
x = "-4 mm"
width = "20 mm"
length = "20 mm"
thickness = "0.5 mm"
material = "Si"
contact_resistance = "5 mm2 K/W"
power = "400 W"
spots = [{ x = "3 mm", y = "0 mm", width = "4 mm", length = "4 mm", power = "80 W" }]

[[chip.dies]]
name = "memory"
x = "11 mm"
width = "10 mm"
length = "8 mm"
power = "30 W"

[[chip.layers]]
width = "32 mm"
length = "32 mm"
thickness = "2 mm"
material = "copper"
contact_resistance = "10 mm2 K/W"
""")["chip"]
CHIP = Chip(**TABLE)


def laid_out(changes):
    return lay_out_chip(changed_chip(CHIP, {f"chip.{k}": v for k, v in changes.items()}), BASE)


def test_a_chip_becomes_records_in_si():
    stack = laid_out({})
    assert stack.dies[0].slab == (0.02, 0.02, 5e-4, 148, 5e-6, -0.004, 0)
    assert stack.dies[0].heat[1].x_edges == pytest.approx([0.001, 0.005])
    assert stack.dies[1].slab.thickness == 0
    assert stack.layers == ((0.032, 0.032, 0.002, 391, 1e-5, 0, 0),)
    assert stack.power == 510


def test_a_chip_is_frozen_and_survives_json_and_pickle():
    assert Chip(**json.loads(json.dumps(CHIP._given()))) == CHIP == pickle.loads(pickle.dumps(CHIP))
    assert hash(Chip(dies=list(CHIP.dies), layers=TABLE["layers"])) == hash(CHIP)
    assert Chip(dies=[Die(width="1 cm", length="1 cm", power=5)]).dies[0].width == 0.01
    with pytest.raises(ValueError, match="frozen"):
        CHIP.dies[0].power = 1


def test_every_numeric_key_can_be_changed_by_its_dotted_name():
    values = chip_values(CHIP)
    numeric = [key for key in values if chip_number(key)]
    assert {"chip.dies.gpu.spots.1.x", "chip.layers.1.thickness"} < set(numeric)
    for key in numeric:
        assert chip_values(changed_chip(CHIP, {key: 0.003})) == values | {key: 0.003}


def test_a_key_displaces_its_alternative():
    die = changed_chip(CHIP, {"chip.dies.gpu.conductivity": 120}).dies[0]
    assert (die.material, die.conductivity) == (None, 120)
    mapped = changed_chip(CHIP, {"chip.dies.gpu.map": "a.csv", "chip.dies.gpu.map_unit": "W"})
    die = changed_chip(
        mapped, {"chip.dies.gpu.floorplan": "a.flp", "chip.dies.gpu.power_trace": "a.ptrace"}
    ).dies[0]
    assert (die.map, die.map_unit) == (None, None)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"dies.memory.x": "10 mm"}, "gpu and chip.dies.memory overlap by 1 mm"),
        ({"dies.memory.x": "12 mm"}, "memory overhangs chip.layers.1 by 1 mm across"),
        ({"layers": None, "dies.gpu.y": "-8 mm"}, "gpu overhangs the base.* by 0.5 mm along"),
        ({"layers.1.width": "41 mm"}, "chip.layers.1 overhangs the base"),
        ({"dies.gpu.spots.1.x": "9 mm"}, "spots.1 overhangs its die"),
        ({"dies.memory.width": "0.1 mm"}, "too small to resolve"),
        ({"dies.memory.name": "gpu"}, "Two of chip.dies are named 'gpu'"),
        ({"dies.memory.name": "a.b"}, "only letters"),
        ({"dies.memory.power": None}, "memory has no heat"),
        ({"dies.memory.power": "-1 W"}, "chip.dies.memory.power"),
        ({"dies.memory.material": "copper"}, "no use without chip.dies.memory.thickness"),
        ({"dies.memory.floorplan": "a.flp"}, "without chip.dies.memory.power_trace"),
        ({"dies.memory.map": "a.csv", "dies.memory.floorplan": "a.flp"}, "alternatives"),
        ({"dies.gpu.material": "Si", "dies.gpu.conductivity": 1}, "alternatives"),
        ({"dies.gpu.material": None}, "needs a material"),
        ({"dies.gpu.contact_resistance": 5}, "give the unit"),
        ({"dies.gpu.widht": 1}, "Did you mean 'width'"),
        ({"dies.gpu.spots.1.width": None}, "chip.dies.gpu.spots.1.width is missing"),
        ({"dies.cpu.power": 1}, "has no 'cpu'"),
        ({"layers.0.thickness": 1}, "has no '0'"),
        ({"dies.power": 1}, "chip.dies.NAME.power"),
        ({"dies": TABLE["dies"][0]}, "double brackets"),
        ({"dies": []}, "empty"),
    ],
)
def test_a_faulty_chip_is_refused_with_the_cause(changes, cause):
    with pytest.raises(InputError, match=cause):
        laid_out(changes)


def test_a_chip_needs_a_base_to_spread_in():
    with pytest.raises(InputError, match=r"base\.thickness"):
        lay_out_chip(CHIP, BASE._replace(thickness=0.0))


def test_a_map_needs_a_unit_or_a_total(tmp_path):
    path = tmp_path / "map.csv"
    path.write_text("1,2\n3,4")

    def watts(**keys):
        changes = {f"dies.memory.{key}": value for key, value in (keys | {"map": path}).items()}
        return laid_out(changes).dies[1].heat[0].watts

    pattern = np.array([[1, 3], [2, 4]])
    assert watts() == pytest.approx(3 * pattern)
    assert watts(power=None, map_unit="W") == pytest.approx(pattern)
    assert watts(power=None, map_unit="W/cm2") == pytest.approx(0.2 * pattern)
    with pytest.raises(InputError, match="does not state its unit"):
        watts(power=None)
    path.write_text("0,0,0")
    with pytest.raises(InputError, match="add up to 0"):
        watts()


def test_a_floorplan_beside_the_case_file_gives_the_die_its_size(tmp_path):
    (tmp_path / "a.flp").write_text("a 0.01 0.004 0 0\nb 0.01 0.002 0 0.004")
    (tmp_path / "a.ptrace").write_text("a b\n10 30")
    table = {"dies": [{"floorplan": "a.flp", "power_trace": "a.ptrace"}]}
    take_paths_from(tmp_path, table)
    (die,) = lay_out_chip(Chip(**table), BASE).dies
    assert (die.slab.width, die.slab.length, die.power) == pytest.approx((0.01, 0.006, 40))
    (die,) = lay_out_chip(changed_chip(Chip(**table), {"chip.dies.1.power": 80}), BASE).dies
    assert [grid.power for grid in die.heat] == [20, 60]
    with pytest.raises(InputError, match="its floorplan's is 10 mm"):
        lay_out_chip(changed_chip(Chip(**table), {"chip.dies.1.width": "12 mm"}), BASE)
