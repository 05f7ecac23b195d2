"""The command, as a user runs it."""

import json
import os
import subprocess
import sys
from types import SimpleNamespace

import pytest
import xarray as xr
from cases import ROOT, compiled
from pytest import approx

import hemflow as hf
from hemflow._cli import main

EXAMPLES = sorted(path.stem for path in (ROOT / "examples").glob("*.toml"))
CHOKING, PLATE, RIG = (
    str(ROOT / f"examples/{name}.toml") for name in ("choking", "cold-plate", "water-rig")
)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def command(*arguments, code=0):
        assert main(list(arguments)) == code
        printed = capsys.readouterr()
        return printed.out if code == 0 else printed.err

    return command


def test_json_is_flat_and_in_si(run):
    scalars = json.loads(run("run", CHOKING, "--json", "--set", "flow.mass_flux=600 kg/m2s"))
    assert scalars["pressure_drop"] == approx(44_176, rel=1e-4)
    assert (scalars["status"], scalars["z_choke"]) == ("ok", None)
    assert not any(isinstance(value, list | dict) for value in scalars.values())


def test_set_pins_a_key_of_the_cases_sweep(run):
    printed = run(
        "sweep", PLATE, "--set", "channel.width=300 um", "--vary", "channel.wall=0.1mm,0.2mm"
    )
    assert "2 points" in printed


def test_a_choke_is_an_answer(run):
    assert "Choked at z = 21.95 mm" in run("run", CHOKING)
    changes = ["heat=none", "channel.length=0.1", "flow.inlet_pressure=5 bar"]
    printed = run("choke", CHOKING, *(f"--set={change}" for change in changes))
    assert "2534 kg/m²s" in printed and "a margin of 60.5 %" in printed


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_is_written_and_runs(run, name):
    assert name in run("example")
    run("example", name)
    assert "Status" in run("run", f"{name}.toml")
    assert "exists already" in run("example", name, code=2)


@compiled
@pytest.mark.parametrize(
    ("arguments", "words", "picture"),
    [
        (["run", PLATE], "Pressure drop", "png"),
        (["compare", RIG, "--models", "homogeneous,separated"], "acceleration", "svg"),
        (
            ["limits", CHOKING, "--set", "flow.mass_flux=600", "--limits", "choking"],
            "Limit: choking",
            "pdf",
        ),
        (
            [
                "sweep",
                CHOKING,
                "--vary",
                "flow.mass_flux=600:1000:3",
                "--vary",
                "fluid=water,R134a",
            ],
            "6 points",
            "png",
        ),
        (
            ["sweep", CHOKING, "--vary", "flow.mass_flux=300,500", "--study", "max_heat_flux"],
            "2 points",
            "png",
        ),
        (["design", PLATE, "--driver", "compiled"], "of 841 designs are feasible", "png"),
        (["stability", RIG, "--pump", "pump.csv"], "demand curve falls", "png"),
        (
            ["assess", CHOKING, "data.csv", "--models", "homogeneous", "--column", "G=mass_flux"],
            "choked in row 3",
            "png",
        ),
    ],
)
def test_each_study_prints_and_writes(run, tmp_path, arguments, words, picture):
    (tmp_path / "pump.csv").write_text("volume_flow [mL/min],pressure_rise [kPa]\n0,6\n300,0\n")
    (tmp_path / "data.csv").write_text("G,pressure_drop [kPa]\n600,44\n1000,90\n")
    assert words in run(*arguments, "--out", "out.nc", "--plot", f"out.{picture}")
    assert "status" in xr.load_dataset(tmp_path / "out.nc")
    assert {path.name for path in tmp_path.iterdir()} == {
        "pump.csv",
        "data.csv",
        "out.nc",
        f"out.{picture}",
    }
    assert "status" in json.loads(run(*arguments, "--json"), parse_constant=pytest.fail)


def test_the_lists_name_sources_ranges_and_estimates(run):
    models = run("models")
    assert "friedel-1979" in models and "diameter 0.349 to 5.35 mm" in models
    assert "estimated" in run("fluids", "hfe7100")
    assert len(json.loads(run("fluids", "--json"))) > 130


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["run", "absent.toml"], "does not exist"),
        (["run", CHOKING, "--set", "flow.mass_flux"], "a name and a value"),
        (["run", CHOKING, "--set", "flow.mass_flux=1,500"], "1500"),
        (["run", CHOKING, "--set", "flow.mas_flux=5"], "mass_flux"),
        (["run", CHOKING, "--plot", "a.jpg"], ".png"),
        (["run", CHOKING, "--plot", "nowhere/a.png"], "does not exist"),
        (["run", CHOKING, "--wrong"], "--wrong"),
        (["sweep", CHOKING], "Nothing is varied"),
        (["sweep", CHOKING, "--vary", "channel.diameter=0,5 mm"], "decimals"),
        (["assess", CHOKING, "old.csv"], "is an input"),
    ],
)
def test_bad_input_exits_with_2_and_loses_nothing(run, tmp_path, arguments, words):
    (tmp_path / "old.csv").write_text("old")
    assert words in run(*arguments, "--out", "old.csv", code=2)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("arguments", "slow"),
    [
        (["--help"], {"numpy", "CoolProp"}),
        (["run", CHOKING], {"CoolProp", "numba", "matplotlib", "dask.array", "jinja2", "tomli_w"}),
        (["limits", RIG], {"scipy", "CoolProp", "matplotlib"}),
    ],
)
def test_what_is_slow_to_import_is_left_alone(arguments, slow):
    hf.fluid("water")
    code = f"import sys, hemflow._cli as c; c.main({arguments!r}); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert "hemflow" in done.stdout and not slow & set(done.stdout.split())


@pytest.mark.parametrize("command", ["limits", "choke"])
def test_a_search_prints_the_same_whether_or_not_its_profile_is_written(run, command):
    printed = json.loads(run(command, RIG, "--json"))
    written = json.loads(run(command, RIG, "--json", "--out", "a.nc"))
    for name, value in written.items():
        assert printed[name] == (approx(value, 1e-5, 1e-6) if isinstance(value, float) else value)


def test_a_sweep_deletes_only_its_own_chunks(run, tmp_path):
    theirs = [tmp_path / "s.csv.parts" / name for name in ("notes.txt", "0-0.npz", "more/a.npz")]
    theirs[-1].parent.mkdir(parents=True)
    for path in theirs:
        path.write_text("mine")
    run("sweep", CHOKING, "--vary", "flow.mass_flux=500,600", "--out", "s.csv")
    assert {it for it in (tmp_path / "s.csv.parts").rglob("*") if it.is_file()} == set(theirs)


@pytest.mark.parametrize(
    ("command", "study"), [("run", "solve"), ("sweep", "sweep"), ("design", "design_map")]
)
def test_ctrl_c_gives_one_line(run, monkeypatch, command, study):
    def interrupt(*arguments, **options):
        raise KeyboardInterrupt

    monkeypatch.setattr(hf, study, interrupt)
    more = [] if command == "run" else ["--vary", "flow.mass_flux=500,600"]
    assert run(command, CHOKING, *more, code=130) == "hemflow: interrupted.\n"


@pytest.mark.skipif(sys.platform == "win32", reason="needs links and pipes")
@pytest.mark.parametrize(("option", "suffix"), [("--out", ".nc"), ("--plot", ".png")])
@pytest.mark.parametrize("name", ["folder", "dangling", "loop", "pipe", "long" * 99, "~no one/a"])
def test_an_unwritable_output_is_found_before_the_work(
    run, tmp_path, monkeypatch, option, suffix, name
):
    (tmp_path / f"folder{suffix}").mkdir()
    (tmp_path / f"dangling{suffix}").symlink_to(tmp_path / "absent" / f"a{suffix}")
    (tmp_path / f"loop{suffix}").symlink_to(tmp_path / f"loop{suffix}")
    os.mkfifo(tmp_path / f"pipe{suffix}")
    monkeypatch.setattr(hf, "solve", pytest.fail)
    assert "cannot be written" in run("run", CHOKING, option, name + suffix, code=2)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_a_write_that_fails_halfway_gives_one_line_and_keeps_the_old_file(tmp_path):
    hf.fluid("water")
    names = ["a.nc", "a.csv", "a.json", "a.png", "a.svg", "a.pdf"]
    for name in names:
        (tmp_path / name).write_text("old")
    code = f"""
import resource, matplotlib.pyplot
from hemflow._cli import main
resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))
for option, name in zip(["--out"] * 3 + ["--plot"] * 3, {names}):
    assert main(["run", {CHOKING!r}, option, name]) == 2
assert main(["example", "cold-plate"]) == 2
"""
    done = subprocess.run(
        [sys.executable, "-B", "-c", code], capture_output=True, text=True, cwd=tmp_path
    )
    named = [line.split()[1] for line in done.stderr.splitlines()]
    assert (done.returncode, named) == (0, [*names, "cold-plate.toml"])
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"] * 6


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_printing_to_a_full_file_gives_one_line(tmp_path):
    code = (
        "import resource as r, hemflow._cli as c; r.setrlimit(r.RLIMIT_FSIZE, (9, 9));"
        "raise SystemExit(c.main(['example']))"
    )
    with (tmp_path / "printed").open("w") as file:
        done = subprocess.run(
            [sys.executable, "-B", "-c", code], stdout=file, stderr=subprocess.PIPE, text=True
        )
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1)


def test_a_sweep_that_could_be_held_but_not_written_is_refused(run, monkeypatch):
    monkeypatch.setattr("psutil.virtual_memory", lambda: SimpleNamespace(available=1.5e9))
    vary = "--vary", "flow.mass_flux=300:600:1000000"
    assert "points as .json" in run("sweep", CHOKING, *vary, "--out", "a.json", code=2)
