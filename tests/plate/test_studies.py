"""The studies, the files and the commands, for a case with a chip."""

import json
import pickle

import numpy as np
import pytest
import xarray as xr
from cases import ROOT, compiled
from plate import DIE, EVEN, under
from pytest import approx

import hemflow as hf
from hemflow._cli import main

pytestmark = compiled
# Twenty channels of sixteen cells, to be quick.
CASE = under(
    DIE | {"power": 300},
    channel__width=1e-3,
    channel__wall=1e-3,
    plenums__inlet_loss=100,
    chip__cells=16,
)


@pytest.mark.parametrize(
    ("limits", "heeded", "expected"),
    [
        (None, ["dryout"], "dryout"),
        ({"safety_factor": 1.3}, ["dryout"], "dryout"),
        ({"safety_factor": 1.3, "junction_temperature": "55 degC"}, None, "junction_temperature"),
    ],
)
def test_the_highest_power_is_safe_and_a_little_more_is_not(limits, heeded, expected):
    case = CASE.replace({"limits": limits})
    highest = hf.max_heat_flux(case, heeded)
    assert highest.limit == expected and highest.safe
    assert highest[f"base_flux_{expected}"] == highest.base_flux
    at, above = (
        hf.solve(case.replace({"heat.power": it * float(highest.power)})) for it in (1, 1.003)
    )
    assert at[f"margin_{expected}"] >= 0 > above[f"margin_{expected}"]


def test_no_power_is_safe_under_a_bound_below_the_inlet():
    highest = hf.max_heat_flux(CASE.replace({"limits.junction_temperature": "30 degC"}))
    assert not highest.safe and highest.power == 0 and highest.limit == "junction_temperature"


def test_find_gives_the_least_inlet_loss_that_keeps_every_channel_wet():
    case = CASE.replace({"heat.power": 500, "plenums.inlet_loss": None})
    found = hf.find(case, "plenums.inlet_loss", {"margin_dryout": 0})
    assert 0 <= found.channel_margin_dryout.min() < 1e-3
    less = case.replace({"plenums.inlet_loss": 0.95 * float(found.plenums_inlet_loss)})
    assert hf.solve(less).margin_dryout < 0


def test_find_varies_a_key_of_a_die():
    found = hf.find(CASE, "chip.dies.die.power", {"max_junction_temperature": "60 degC"}, (50, 400))
    again = hf.solve(CASE.replace({"chip.dies.die.power": float(found.chip_dies_die_power)}))
    assert float(again.max_junction_temperature) == approx(333.15, abs=0.01)


def test_a_sweep_is_each_plate_solved_and_marks_a_die_that_overhangs():
    grid = {
        "chip": {"dies": {"die": {"x": [0, 0.004, 0.03]}}},
        "fluid": ["R1233zd(E)", "R134a"],
    }
    swept = hf.sweep(CASE, grid, progress=False)
    assert swept.status.values[:, 0].tolist() == ["ok", "ok", "invalid"]
    assert "overhangs" in swept.attrs["notes"]
    alone = hf.solve(CASE.replace({"chip.dies.die.x": 0.004}))
    assert swept.max_junction_temperature[1, 0] == approx(float(alone.max_junction_temperature))
    assert hf.plot.sweep(swept).axes


def test_a_checkpoint_is_resumed_unless_the_power_map_has_changed(tmp_path):
    (path := tmp_path / "power.csv").write_text("1,1\n1,1\n")
    case, grid = CASE.replace({"chip.dies.die.map": path}), {"heat.power": [200, 300]}

    def swept():
        return hf.sweep(case, grid, checkpoint=tmp_path / "parts", progress=False)

    first = swept()
    stamps = [it.stat().st_mtime_ns for it in sorted((tmp_path / "parts").iterdir())]
    assert swept().identical(first)
    assert [it.stat().st_mtime_ns for it in sorted((tmp_path / "parts").iterdir())] == stamps
    path.write_text("1,1\n1,5\n")
    assert (swept().max_junction_temperature > first.max_junction_temperature + 5).all()


def test_dask_gives_the_same_sweep():
    from distributed import Client

    grid = {"chip.dies.die.power": [100, 300]}
    with Client(processes=False, n_workers=1, dashboard_address=None) as client:
        there = hf.sweep(CASE, grid, client=client, progress=False)
    assert there.identical(hf.sweep(CASE, grid, progress=False))


def test_a_design_map_heeds_the_junction():
    case = CASE.replace({"heat.power": 150})
    bound = float(hf.solve(case).max_junction_temperature)
    case = case.replace({"limits.junction_temperature": bound + 0.5})
    grid = {"channel.width": [0.6e-3, 1e-3], "chip.dies.die.contact_resistance": [5e-6, 5e-5]}
    designs = hf.design_map(case, grid, aim="junction_temperature")
    assert designs.reason.values.tolist() == [["none", "junction_temperature"]] * 2
    assert designs.best[0, 0] and designs.min_volume_flow < case.flow.volume_flow
    assert hf.plot.design_map(designs).axes and hf.plot.trade_off(designs).axes


def test_uncertainty_gives_the_chance_of_too_hot_a_junction():
    from scipy.stats import uniform

    bound = float(hf.solve(CASE).max_junction_temperature)
    case = CASE.replace({"limits.junction_temperature": bound})
    found = hf.uncertainty(case, {"chip.dies.die.power": uniform(250, 100)}, samples=8)
    assert found.chance_junction_temperature == 0.5


@pytest.mark.parametrize(
    ("study", "arguments"),
    [
        ("critical_flow", ()),
        ("compare", ()),
        ("demand_curve", ()),
        ("operating_points", ()),
        ("flow_split", ([(1, 1.0)],)),
        ("quick_estimate", ()),
        ("thickest_wall", ({"channel.width": [1e-3]},)),
    ],
)
def test_a_study_that_cannot_take_a_chip_refuses_it_by_name(study, arguments):
    with pytest.raises(hf.InputError, match=f"{study} cannot take a case with a chip"):
        getattr(hf, study)(CASE, *arguments)


def test_assess_and_a_sweep_of_critical_flows_refuse_a_chip():
    with pytest.raises(hf.InputError, match="assess cannot take"):
        hf.assess(case=CASE, path="rig.csv")
    with pytest.raises(hf.InputError, match="critical_flow cannot take"):
        hf.sweep(CASE, {"heat.power": [1, 2]}, "critical_flow")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"heat.base_flux": 1e5}, "cannot take heat.base_flux"),
        ({"heat.power": 10, "heat.profile": [[0, 1], [0.5, 2]]}, "cannot take heat.profile"),
        ({"heat.power": -5}, "0 or more"),
        ({"flow.exit_quality": 0.3}, "cannot take flow.exit_quality"),
        ({"channel.exit_width": 1.2e-3}, "must be straight"),
        ({"channel.shape": "circular", "channel.diameter": 1e-3}, "rectangular channels"),
        (
            {"upstream": [{"name": "feed", "shape": "circular", "diameter": 0.01, "length": 1}]},
            "cannot take upstream",
        ),
        ({"base.thickness": None}, "base.thickness"),
        ({"chip": None, "limits.junction_temperature": 350}, "limit on a chip"),
        ({"limits.junction_temperature": 85}, "85 degC"),
        ({"chip.dies.gpu.power": 1}, "has no 'gpu'"),
        ({"chip.cells": 2048, "channel.width": 5e-5, "channel.wall": 5e-5}, "500,000 cells"),
    ],
)
def test_what_a_plate_cannot_take_is_refused_with_the_cause(changes, cause):
    with pytest.raises(hf.InputError, match=cause):
        CASE.replace(changes)


def test_a_case_with_a_chip_survives_a_dict_and_a_pickle():
    assert hf.Case(**json.loads(json.dumps(CASE.to_dict()))) == CASE
    assert hash(pickle.loads(pickle.dumps(CASE))) == hash(CASE)
    assert CASE.replace({"chip.dies.die.x": 1e-3}) != CASE
    with pytest.raises(hf.InputError, match="has no chip"):
        EVEN.replace({"chip.dies.die.power": 1})


def test_a_result_is_saved_whole(tmp_path):
    result = hf.solve(CASE)
    for suffix in ("nc", "csv", "json"):
        hf.save(result, tmp_path / f"plate.{suffix}")
    opened = xr.load_dataset(tmp_path / "plate.nc")
    assert np.array_equal(opened.junction_temperature, result.junction_temperature, equal_nan=True)
    assert len((tmp_path / "plate.csv").read_text().splitlines()) == 1 + 20 * 16


@pytest.mark.parametrize(
    ("words", "printed"),
    [
        (["run"], "memory4"),
        (["run", "--json"], "max_junction_temperature"),
        (["limits"], "Highest safe load"),
        (
            ["sweep", "--vary", "chip.dies.left.power=400,500"],
            "2 points: 2 past junction temperature",
        ),
    ],
)
def test_the_commands_take_a_chip(words, printed, tmp_path, capsys):
    quick = [
        "--set",
        "chip.cells=8",
        "--set",
        "channel.width=1mm",
        "--set",
        "plenums.inlet_loss=300",
    ]
    case, plot = ROOT / "examples/processor.toml", tmp_path / "plot.png"
    main([words[0], str(case), *words[1:], *quick, "--plot", str(plot)])
    assert printed in capsys.readouterr().out and plot.stat().st_size
