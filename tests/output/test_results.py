"""Every kind of result: through files and back, and as a figure."""

import json
from functools import cache

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from cases import ROOT, compiled, example, tube
from figures import assert_readable
from scipy import stats

import hemflow as hf
from hemflow._output import files
from hemflow._output.summary import summarise

pytestmark = compiled
RIG, PLATE, CHOKING = map(example, ("water-rig", "cold-plate", "choking"))
STUCK = tube("Water", inlet_pressure=2e5, pressure_drop=-500, inlet_temperature=300)
SIZES = {"channel.width": np.linspace(1e-4, 8e-4, 9), "channel.wall": np.linspace(1e-4, 8e-4, 9)}
FLOWS = {"flow.volume_flow": np.linspace(1e-6, 2e-5, 5), "channel.height": [4e-4, 8e-4]}
COLUMNS = {"q_eff_W_per_cm2": "base_flux [W/cm2]", "dP_bar": "pressure_drop [bar]"}
STUDIES = {
    "ok": (lambda: hf.solve(RIG), "profile"),
    "choked": (lambda: hf.solve(CHOKING), "profile"),
    "no solution": (lambda: hf.solve(STUCK), "profile"),
    "critical": (lambda: hf.critical_flow(CHOKING), "profile"),
    "limits": (lambda: hf.max_heat_flux(example("envelope")), "limits"),
    "no safe load": (lambda: hf.max_heat_flux(CHOKING.replace({"flow.mass_flux": 5000})), "limits"),
    "compare": (lambda: hf.compare(CHOKING), "compare"),
    "line": (lambda: hf.solve(example("co2-line")), "profile"),
    "no safe point": (
        lambda: hf.sweep(CHOKING, {"flow.mass_flux": [5000, 6000]}, "max_heat_flux"),
        "envelope",
    ),
    "lines": (
        lambda: hf.sweep(RIG, {"fluid": ["water", "ethanol"], "heat.power": [50, 99]}),
        "sweep",
    ),
    "map": (lambda: hf.sweep(PLATE, SIZES, driver="compiled"), "sweep"),
    "envelope": (lambda: hf.sweep(example("envelope"), FLOWS, "max_heat_flux"), "envelope"),
    "walls": (
        lambda: hf.thickest_wall(example("envelope"), {"channel.width": [1e-4, 2e-4]}),
        "envelope",
    ),
    "design": (lambda: hf.design_map(PLATE, SIZES), "design_map"),
    "none feasible": (
        lambda: hf.design_map(PLATE.replace({"heat.power": 9e3}), SIZES),
        "design_map",
    ),
    "front": (lambda: hf.design_map(PLATE, SIZES, aim="pumping_power"), "trade_off"),
    "demand": (lambda: hf.demand_curve(RIG), "stability"),
    "points": (lambda: hf.operating_points(RIG), "compare"),
    "no points": (lambda: hf.operating_points(STUCK), "compare"),
    "split": (lambda: hf.flow_split(RIG, [[7, 2], [14, 1]]), "flow_split"),
    "uncertainty": (
        lambda: hf.uncertainty(RIG, {"heat.power": stats.norm(200, 9)}, 64),
        "uncertainty",
    ),
    "assess": (
        lambda: hf.assess(
            ROOT / "validation/data/dp-water-qu-mudawar-2003.csv", RIG, columns=COLUMNS
        ),
        "parity",
    ),
}


@cache
def result_of(name):
    return STUDIES[name][0]()


@pytest.mark.parametrize("name", STUDIES)
def test_a_result_is_described_and_comes_back_from_netcdf_the_same(name, tmp_path):
    result = result_of(name)
    assert all({"units", "long_name"} <= it.attrs.keys() for it in result.variables.values())
    assert hf.Case(**json.loads(result.attrs["case"])).model.name == result.attrs["model"]
    result.to_netcdf(tmp_path / "result.nc")
    hf.save(result, tmp_path / "saved.nc")
    for file in ("result.nc", "saved.nc"):
        xr.testing.assert_identical(xr.load_dataset(tmp_path / file), result)


@pytest.mark.parametrize("name", STUDIES)
def test_csv_and_json_hold_the_statuses(name, tmp_path):
    result = result_of(name)
    hf.save(result, tmp_path / "result.csv")
    hf.save(result, tmp_path / "result.json")
    assert set(pd.read_csv(tmp_path / "result.csv").status) == set(result.status.values.ravel())
    whole = json.loads((tmp_path / "result.json").read_text(), parse_constant=pytest.fail)
    assert whole["data_vars"]["status"]["data"] == result.status.values.tolist()


@pytest.mark.parametrize("name", STUDIES)
def test_a_result_is_drawn_on_new_axes_or_on_the_users(name):
    draw = getattr(hf.plot, STUDIES[name][1])
    figure = draw(result_of(name))
    assert_readable(figure)
    assert any(axes.get_xlabel() or axes.get_xticklabels() for axes in figure.axes)
    own, axes = plt.subplots()
    assert draw(result_of(name), ax=axes) is own
    assert axes.get_xlabel() or axes.get_ylabel()
    assert len(plt.get_fignums()) == 2


@pytest.mark.parametrize("name", STUDIES)
def test_every_result_has_a_summary_which_the_command_prints(name, capsys):
    summarise(result_of(name))
    printed, summary = capsys.readouterr().out, hf.summary(result_of(name))
    assert printed == f"{summary}\n"
    assert len(printed.splitlines()) > 2 and "nan" not in printed
    assert "<strong>" in summary._repr_html_()


def test_a_plot_of_the_wrong_result_says_which_it_takes():
    with pytest.raises(hf.InputError, match="design_map"):
        hf.plot.design_map(result_of("ok"))


def test_the_quickly_assembled_dataset_is_an_ordinary_one():
    result = result_of("ok")
    xr.testing.assert_identical(result, xr.Dataset(dict(result.variables), attrs=result.attrs))


def test_text_in_a_csv_is_never_a_formula(tmp_path):
    result = result_of("lines").assign_coords(fluid=("fluid", ["=1+1", "@x"], {"units": "1"}))
    hf.save(result, tmp_path / "result.csv")
    assert set(pd.read_csv(tmp_path / "result.csv").fluid) == {"'=1+1", "'@x"}


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def fail(result, file):
        file.write_text("half")
        raise OSError(28, "No space left on device")

    path = tmp_path / "result.csv"
    path.write_text("old")
    monkeypatch.setattr(files, "_write_csv", fail)
    with pytest.raises(hf.InputError, match="No space"):
        hf.save(result_of("ok"), path)
    assert [it.read_text() for it in tmp_path.iterdir()] == ["old"]
