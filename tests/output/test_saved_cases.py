"""A case that is saved reads back as the same case."""

import shutil

import numpy as np
import pint
import pytest
from cases import ROOT, example

import hemflow as hf
from hemflow._case.grid import read_grid

RIG = example("water-rig")


def again(case, folder):
    hf.save(case, folder / "case.toml")
    return hf.load_case(folder / "case.toml")


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.toml")), ids=lambda it: it.stem)
def test_each_example(path, tmp_path):
    case = hf.load_case(path)
    assert again(case, tmp_path).to_dict() == case.to_dict()


@pytest.mark.parametrize(
    "changes",
    [
        {"fluid": {"components": {"R32": 0.689, "R1234yf": 0.311}}, "flow.inlet_subcooling": 3},
        {"fluid.liquid_viscosity": 1e-3 / 3, "fluid.surface_tension": 0.05, "model.friction": 4e-3},
        {"heat.profile": [[0, 1], [0.4, 3]], "channel.inclination": -100 / 3},
        {"channel.length": np.pi / 70, "flow.inlet_temperature": 1000 / 3, "heat.base_flux": -1e5},
    ],
)
def test_blends_constants_and_awkward_numbers(changes, tmp_path):
    case = RIG.replace(changes)
    assert again(case, tmp_path) == case


def test_a_folder_with_a_data_sheet_and_a_power_map_can_be_moved(tmp_path):
    (first := tmp_path / "first").mkdir()
    sheet = shutil.copy(ROOT / "examples/datasheet-fluid.csv", first)
    (first / "map.csv").write_text("1,2\n3,4\n")
    die = {"width": 0.02, "length": 0.02, "map": first / "map.csv", "power": 100}
    changes = {"fluid": {"table": sheet}, "chip": {"dies": [die]}, "heat": None}
    case = example("cold-plate").replace(changes)
    assert again(case, first) == case == again(case, tmp_path)
    moved = hf.load_case(first.rename(tmp_path / "second") / "case.toml")
    assert moved.fluid.table == str(tmp_path / "second/datasheet-fluid.csv")
    assert moved.chip.dies[0].map == str(tmp_path / "second/map.csv")


def test_a_sweep_of_arrays_and_quantities(tmp_path):
    grid = {"heat.power": np.linspace(50, 99, 3), "channel.length": pint.Quantity([30, 40], "mm")}
    saved = read_grid(again(RIG.replace({"sweep": grid}), tmp_path).to_dict()["sweep"])
    assert saved["heat.power"].tolist() == [50, 74.5, 99]
    assert saved["channel.length"] == pytest.approx([0.03, 0.04])


def test_a_function_is_refused_and_the_old_file_is_kept(tmp_path):
    (tmp_path / "case.toml").write_text("old")
    with pytest.raises(hf.InputError, match=r"model\.friction .* cannot be written"):
        again(RIG.replace({"model.friction": lambda state: 1e4}), tmp_path)
    assert (tmp_path / "case.toml").read_text() == "old"
