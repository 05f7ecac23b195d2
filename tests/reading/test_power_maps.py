import contextlib
import random

import numpy as np
import openpyxl
import pytest

from hemflow import InputError
from hemflow._reading.floorplans import read_floorplan
from hemflow._reading.power_maps import read_power_map

GRID = np.array([[1.5, 2, 0], [4, 5.25, 6]])
FLOORPLAN = """# name width height left bottom
cache\t0.010\t0.004\t0.002\t0.001

core_0  0.003333 0.002 0.002    0.005  1.75e6 0.01
core_1  0.006668 0.002 0.005332 0.005  # rounding leaves a sliver
core_0 core_1 1
"""
TRACE = "core_1\tcache core_0\t\n1 10 3\n3\t20\t5"


@pytest.fixture
def write(tmp_path):
    def write(text, name="map.csv", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    ("text", "kind", "scale"),
    [
        ("1.5,2,0\n4,5.25,6", None, 1),
        ("W,,\r\n1.5,2,0,\r\n4,5.25,6,\r\n", "power", 1),
        ("GPU at 100 %\nPower density [W/mm²]\n\n1,5;2;0\n4;5,25;6\n", "heat_flux", 1e6),
        ("# unit: mW per cell\n1.5e0 2.000 0\n  4   5.25 6\n", "power", 1e-3),
        ("# heat flux in W/cm2\n1.5\t2\t0\n4\t5.25\t6\n", "heat_flux", 1e4),
        ("2 x 3 cells (W)\n1.5, 2, 0\n4, 5.25, 6", "power", 1),
        ("sep=;\n1.5 W;2 W;0 W\n4 W;5.25 W;6 W", "power", 1),
        ("Total [W]:,18.75\n1.5,2,0\n4,5.25,6", None, 1),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_grid_is_read_with_its_unit(write, text, kind, scale, encoding):
    found = read_power_map(write(text, encoding=encoding))
    assert found.kind == kind
    assert found.values == pytest.approx(scale * GRID.T)


def test_a_workbook_is_read_by_its_sheet(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "map.xlsx"
    for row in [["W/cm2"], *GRID.tolist()]:
        book.active.append([None, *row])
    book.save(path)
    assert read_power_map(path).values == pytest.approx(1e4 * GRID.T)
    book.create_sheet("idle").append([1, 2])
    book.save(path)
    assert read_power_map(path, "mW", "idle").values == pytest.approx(np.array([[1e-3], [2e-3]]))
    with pytest.raises(InputError, match=r"several sheets.*map_sheet"):
        read_power_map(path)


@pytest.mark.parametrize(
    ("text", "unit", "cause"),
    [
        ("", None, "no grid"),
        ("1,2\n3", None, "row 2, column 2.*empty"),
        ("1,2\n\n3,4", None, "gap above row 3"),
        ("1,-2", None, "0 or more"),
        ("nan,2\n3,4", None, "row 1, column 1"),
        ("nan nan\n3 4", None, "row 1, column 1"),
        ("#REF!,#REF!\n3,4", None, "row 1, column 1"),
        ("y/x,1,2\n1,5,6", None, "no labels or coordinates"),
        (",0,1\n0,5,6", None, "no labels or coordinates"),
        ("0,1,2\n5,9,7", None, "header=False"),
        ("x,y,power\n1,1,5\n2,1,7", None, "names its columns"),
        ("1,500;2\n3;4", None, "could be 1.5 or 1500"),
        ("1 W,2", None, "only some cells"),
        ("W\n1,2", "W/cm2", "more than one unit"),
        ("1,2", "K", "map_unit"),
        ("Temperature [K]\n300,310", None, "neither a power nor"),
    ],
)
def test_a_doubtful_grid_is_refused_with_the_cause(write, text, unit, cause):
    with pytest.raises(InputError, match=cause):
        read_power_map(write(text), unit)


def test_hotspot_files_give_the_bounding_box_and_mean_powers(write):
    plan = read_floorplan(write(FLOORPLAN, "a.flp"), write(TRACE, "a.ptrace"))
    assert (plan.width, plan.length) == pytest.approx((0.010, 0.006))
    assert [grid.power for grid in plan.heat] == [15, 4, 2]
    assert plan.heat[1].x_edges == pytest.approx([-0.005, -0.001667])
    assert plan.heat[1].y_edges == pytest.approx([0.001, 0.003])


@pytest.mark.parametrize(
    ("floorplan", "trace", "cause"),
    [
        ("Core0 :\n  position 0, 0 ;\n  dimension 500, 500 ;\n", TRACE, "3D-ICE"),
        ("a 10 4 0 0", "a\n1", "check the unit"),
        ("a 0.01 0 0 0", "a\n1", "must be positive"),
        ("a 0.01 0.01 0", "a\n1", "line 1.*not a block"),
        ("a .01 .01 0 0\na .01 .01 .01 0", "a\n1", "already a block"),
        ("a .01 .01 0 0\nb .01 .01 .005 0", "a b\n1 1", "'a' and 'b' overlap"),
        (FLOORPLAN, "cache core_0 dram\n1 1 1", "no block 'dram'.*no power for 'core_1'"),
        (FLOORPLAN, TRACE + "\n1 2", "line 4 has 2 values for 3"),
        (FLOORPLAN, TRACE + "\n1 2 nan", "line 4"),
        (FLOORPLAN, "cache core_0 core_1\n", "no powers"),
    ],
)
def test_faulty_hotspot_files_are_refused_with_the_cause(write, floorplan, trace, cause):
    with pytest.raises(InputError, match=cause):
        read_floorplan(write(floorplan, "a.flp"), write(trace, "a.ptrace"))


def damaged(text, chance):
    pieces = [*',;\t \n"#-.e0:[]', "1e999", "1e308", "nan", "W", "MW", "\0", "²", "½", "sep=", ""]
    for _ in range(chance.randint(0, 4)):
        at = chance.randrange(len(text) + 1)
        text = text[:at] + chance.choice(pieces) + text[at + chance.randint(0, 3) :]
    return text


def test_damaged_files_are_read_soundly_or_refused(write, trials=200):
    chance = random.Random(0)
    for _ in range(trials):
        grid = "q [W/cm2]\n1.5,2,0\n4,5.25,6\n".replace(",", chance.choice(",; \t"))
        with contextlib.suppress(InputError):
            values = read_power_map(write(damaged(grid, chance))).values
            assert np.isfinite(values).all() and values.min() >= 0
        with contextlib.suppress(InputError):
            files = write(damaged(FLOORPLAN, chance), "a.flp"), write(damaged(TRACE, chance), "b")
            assert all(0 <= grid.power < np.inf for grid in read_floorplan(*files).heat)
