"""The compiled driver against `solve_ivp`, and its cache."""

import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
import scipy.integrate
from cases import ROOT, compiled, tube
from pytest import approx
from random_cases import MODELS, random_case

import hemflow as hf
from hemflow._compiled import machine, store
from hemflow._results import dataset

pytestmark = compiled


def agree(case, study="solve"):
    grid = {"channel.length": [case.channel.length]}
    one = hf.sweep(case, grid, study, driver="python").squeeze()
    many = hf.sweep(case, grid, study, driver="compiled").squeeze()
    assert (many.status, many.limit) == (one.status, one.limit)
    # The state in a sonic plane goes as the root of the distance from it.
    tolerance = 2e-3 if one.exit_mach > 0.98 else 1e-4
    floors = {"Pa": abs(float(one.pressure_drop)), "m": case.channel.length, "1": 1.0}
    for name, value in many.data_vars.items():
        if value.dtype.kind == "f":
            floor = 1e-6 * np.nan_to_num(floors.get(value.units, 0.0))
            assert float(value) == approx(
                float(one[name]), rel=tolerance, abs=floor, nan_ok=True
            ), name


@pytest.mark.parametrize("model", MODELS)
def test_the_drivers_agree_on_random_cases(model):
    rng = np.random.default_rng(MODELS.index(model))
    for bounds in ["inlet"] * 30 + ["outlet"] * 8 + ["both"]:
        agree(random_case(rng, model, bounds))


@pytest.mark.parametrize("study", ["max_heat_flux", "critical_flow"])
def test_the_drivers_agree_on_searches(study):
    rng = np.random.default_rng(7)
    for bounds in ["inlet"] * 5 + ["outlet"]:
        agree(random_case(rng, bounds=bounds), study)


def test_a_data_sheet_and_overrides_run_compiled():
    fluid = {"table": ROOT / "examples/datasheet-fluid.csv", "liquid_viscosity": 3e-4}
    agree(tube(fluid, wall_flux=5e4))


def python(code, folder=ROOT, **variables):
    environment = os.environ | {name: str(value) for name, value in variables.items()}
    command = [sys.executable, "-c", code]
    return subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, check=True
    )


def test_a_later_process_loads_the_solver_without_numba():
    assert store.kernel()
    code = (
        "import sys\n"
        "from hemflow._compiled import store\n"
        "print(bool(store.kernel(may_compile=False)), 'numba' in sys.modules)"
    )
    done = python(code)
    assert (done.stdout.strip(), done.stderr) == ("True False", "")


def test_the_cache_follows_the_source_and_not_its_place_dates_or_line_endings(tmp_path):
    shutil.copytree(ROOT / "hemflow", tmp_path / "hemflow", copy_function=shutil.copy)
    code = "from hemflow._compiled import store; print(store._path().name)"
    path = tmp_path / "hemflow/_correlations/friction.py"
    path.write_bytes(path.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    assert python(code, tmp_path).stdout.strip() == store._path().name
    path.write_bytes(path.read_bytes().replace(b"530 *", b"531 *"))
    assert python(code, tmp_path).stdout.strip() != store._path().name


def test_two_kinds_of_processor_share_a_cache_and_stale_code_goes(tmp_path, monkeypatch):
    monkeypatch.setenv("HEMFLOW_CACHE", str(tmp_path))
    store._write(b"ours")
    stale, users = tmp_path / "solver/old.code", tmp_path / "solver/notes.txt"
    for path in (stale, users):
        path.touch()
        os.utime(path, (0, 0))
    with monkeypatch.context() as elsewhere:
        elsewhere.setattr(machine, "description", lambda: "another processor")
        assert store._read() is None
        store._write(b"theirs")
        assert store._read() == b"theirs"
    assert store._read() == b"ours"
    assert (stale.exists(), users.exists()) == (False, True)


def test_a_damaged_cache_is_not_trusted(tmp_path, monkeypatch):
    monkeypatch.setenv("HEMFLOW_CACHE", str(tmp_path))
    store._write(b"some object code")
    store._path().write_bytes(store._path().read_bytes()[:-9])
    assert store._read() is None


def test_an_unwritable_cache_is_done_without(tmp_path, monkeypatch):
    assert store.kernel()
    code = store._read()
    (tmp_path / "file").touch()
    monkeypatch.setenv("HEMFLOW_CACHE", str(tmp_path / "file"))
    monkeypatch.setattr(store, "_build", lambda: code)
    monkeypatch.setattr(store, "_tried", [])
    agree(tube(wall_flux=5e4))
    assert store.is_loaded()


@pytest.mark.parametrize("cause", ["NUMBA_DISABLE_JIT", "no Numba today"])
def test_a_solver_that_cannot_be_compiled_runs_in_python(cause, tmp_path, monkeypatch, capsys):
    """As it would if a release of Numba or LLVM changed anything that the translation rests on."""
    grid = {"flow.mass_flux": [400, 500]}
    expected = hf.sweep(tube(), grid, driver="python")
    (tmp_path / "numba.py").write_text("raise ImportError('no Numba today')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("HEMFLOW_CACHE", str(tmp_path))
    monkeypatch.setenv("NUMBA_DISABLE_JIT", str(int(cause == "NUMBA_DISABLE_JIT")))
    monkeypatch.setattr(store, "_tried", [])
    assert hf.sweep(tube(), grid, driver="compiled").identical(expected)
    notice = capsys.readouterr().err.splitlines()[-1]
    assert cause in notice and "runs in Python" in notice


def test_a_dataset_is_the_same_without_xarrays_private_constructor(monkeypatch):
    usual = hf.solve(tube(wall_flux=5e4))
    monkeypatch.setattr(dataset, "_assembled_directly", lambda *arguments: None.gone)
    assert hf.solve(tube(wall_flux=5e4)).identical(usual)


def test_a_single_search_that_is_compiled_is_still_drawn_by_solve_ivp(monkeypatch):
    assert store.kernel()
    calls, solve_ivp = [], scipy.integrate.solve_ivp
    monkeypatch.setattr(
        scipy.integrate, "solve_ivp", lambda *a, **k: calls.append(1) or solve_ivp(*a, **k)
    )
    assert hf.critical_flow(tube()).status == "choked_exit"
    assert 0 < len(calls) < 10  # a search in Python would take hundreds


def test_a_solve_and_a_small_sweep_never_import_numba(tmp_path):
    code = (
        "import sys, hemflow as hf\n"
        "case = hf.load_case('examples/choking.toml')\n"
        "hf.solve(case), hf.sweep(case, {'flow.mass_flux': [400, 500, 600]})\n"
        "print('numba' in sys.modules)"
    )
    assert python(code).stdout.strip() == "False"
