"""What protects a large study: memory limits, and the identity of checkpoints and workers."""

import shutil
import subprocess
import sys
import threading
from types import SimpleNamespace

import numpy as np
import psutil
import pytest
from cases import ROOT, example
from pytest import approx
from scipy import stats

import hemflow as hf
from hemflow import _memory, _source
from hemflow._studies.engine import cluster, run, workers

CASE, PLATE = example("choking"), example("cold-plate")
FLOWS = {"flow.mass_flux": [600, 1000]}
HUGE = {"channel.width": np.linspace(1e-4, 8e-4, 3000), "heat.power": np.linspace(1, 900, 10_000)}
LOCAL = {
    "host": "127.0.0.1",
    "protocol": "tcp",
    "processes": False,
    "dashboard_address": None,
    "silence_logs": 50,
    "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"},
}


@pytest.mark.parametrize(
    "study",
    [
        lambda: hf.sweep(PLATE, HUGE),
        lambda: hf.design_map(PLATE, HUGE),
        lambda: hf.thickest_wall(PLATE, HUGE),
        lambda: hf.thickest_wall(PLATE, {"channel.width": [1e-12]}, thinnest=1e-12),
        lambda: hf.uncertainty(PLATE, {"heat.power": stats.norm(900, 9)}, 10**8),
        lambda: hf.demand_curve(PLATE, {"start": 100, "stop": 900, "count": 4_000_000}),
    ],
)
def test_a_study_too_large_for_the_machine_is_refused(study, monkeypatch):
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=1e9))
    with pytest.raises(hf.InputError, match=r"1\.0 GB is free on this machine\. Take fewer"):
        study()


@pytest.mark.parametrize(
    ("membership", "folder", "limit", "unlimited", "held"),
    [
        ("0::/job/step", "job", "memory.max", "max", "anon"),
        ("4:memory:/job/step", "memory/job", "memory.limit_in_bytes", str(2**63), "total_rss"),
    ],
)
def test_the_limit_of_a_control_group_above_ours_counts(
    membership, folder, limit, unlimited, held, tmp_path, monkeypatch
):
    (tmp_path / folder / "step").mkdir(parents=True)
    (tmp_path / folder / "step" / limit).write_text(f"{unlimited}\n")
    (tmp_path / folder / limit).write_text("1000000000\n")
    (tmp_path / folder / "memory.stat").write_text(f"file 500000000\n{held} 300000000\n")
    (tmp_path / "own").write_text(f"1:cpu:/\n{membership}\n")
    monkeypatch.setattr(_memory, "_OWN_CGROUPS", tmp_path / "own")
    monkeypatch.setattr(_memory, "_CGROUP_ROOT", tmp_path)
    with pytest.raises(hf.InputError, match=r"0\.7 GB is free under .* container"):
        hf.sweep(PLATE, HUGE)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces these limits")
@pytest.mark.parametrize(("kind", "flag"), [("RLIMIT_AS", "-v"), ("RLIMIT_DATA", "-d")])
def test_a_limit_on_the_process_counts(kind, flag):
    code = (
        f"import resource as r; r.setrlimit(r.{kind}, (10**9 // 4, 10**9 // 4));"
        "from hemflow._memory import require_memory; require_memory(10**6, 400)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT)
    assert f"(ulimit {flag})" in done.stderr


def test_the_edition_follows_any_source_file_but_not_its_line_endings(tmp_path, monkeypatch):
    original = _source.edition()
    copy = shutil.copytree(ROOT / "hemflow", tmp_path / "hemflow")
    monkeypatch.setattr(_source, "_PACKAGE", copy)
    monkeypatch.setattr(_source, "source_digest", _source.source_digest.__wrapped__)
    afresh = _source.edition.__wrapped__

    shutil.copytree(ROOT / "examples", copy / "_cli/cases")  # as in a wheel
    for path in copy.rglob("*.py"):
        path.write_bytes(path.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    assert afresh() == original
    with monkeypatch.context() as patch:
        patch.setattr("importlib.metadata.version", lambda name: "0.0")
        assert afresh() != original
    with (copy / "_case/layout.py").open("a") as file:
        file.write("changed = True\n")
    assert afresh() != original


def test_chunks_of_another_edition_are_not_reused(tmp_path, monkeypatch):
    run_chunk, ran = workers.run_chunk, []
    monkeypatch.setattr(workers, "run_chunk", lambda *it: ran.append(1) or run_chunk(*it))
    for _ in range(2):
        hf.sweep(CASE, FLOWS, driver="python", checkpoint=tmp_path)
    assert len(ran) == 1
    monkeypatch.setattr(run, "edition", lambda: "another")
    hf.sweep(CASE, FLOWS, driver="python", checkpoint=tmp_path)
    assert len(ran) == 2


@pytest.fixture
def client():
    """Not the default client, of a local cluster that has no workers yet."""
    from distributed import Client, LocalCluster

    with LocalCluster(n_workers=0, **LOCAL) as local, Client(local, set_as_default=False) as client:
        yield client


def test_a_sweep_says_that_it_waits_for_a_worker_and_then_runs(client, monkeypatch, capsys):
    submit, start_worker = cluster._Cluster.submit, threading.Timer(0.2, client.cluster.scale, [1])
    monkeypatch.setattr(cluster._Cluster, "submit", lambda *it: start_worker.start() or submit(*it))
    result = hf.sweep(CASE, FLOWS, driver="python", client=client)
    assert capsys.readouterr().err.count("has no workers") == 1
    assert result.pressure_drop[0] == approx(44_176, rel=1e-4)


def test_a_worker_of_another_edition_is_refused(client, monkeypatch):
    client.cluster.scale(1)
    client.wait_for_workers(1)
    monkeypatch.setattr(cluster, "edition", lambda: "another")
    with pytest.raises(hf.InputError, match="another version"):
        hf.sweep(CASE, FLOWS, driver="python", client=client)


def test_a_closed_client_is_refused(client):
    client.close()
    with pytest.raises(hf.InputError, match="closed"):
        hf.sweep(CASE, FLOWS, driver="python", client=client)
