"""The table cache: used when sound, rebuilt when damaged, done without when unwritable."""

import importlib.metadata
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from hemflow._fluids import cache, catalogue, get_fluid

CONTENT = ({"a": [1.5]}, b"\n\x00numbers")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HEMFLOW_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_a_sound_file_is_not_built_again(folder):
    assert cache.cached("x", tuple, CONTENT) == CONTENT
    assert cache.cached("x", pytest.fail) == CONTENT


@pytest.mark.parametrize(
    "damage", [lambda b: b"", lambda b: b[:-1], lambda b: b[:-1] + b"?", lambda b: b[5:]]
)
def test_a_damaged_file_is_rebuilt(folder, damage):
    cache.cached("x", tuple, CONTENT)
    (path,) = folder.rglob("x.table")
    path.write_bytes(damage(path.read_bytes()))
    assert cache.cached("x", tuple, CONTENT) == CONTENT
    assert cache.cached("x", pytest.fail) == CONTENT


def test_an_unwritable_folder_is_done_without(folder):
    folder.write_text("a file is in the way")
    assert cache.cached("x", tuple, CONTENT) == CONTENT


def test_another_coolprop_gets_other_tables(monkeypatch):
    assert cache.coolprop_version() == importlib.metadata.version("CoolProp")
    monkeypatch.setattr(cache, "coolprop_version", lambda: "99")
    assert cache._edition.__wrapped__().startswith("coolprop-99-")


def test_a_crlf_copy_of_the_source_keeps_the_tables_and_a_changed_one_does_not(tmp_path):
    for source in Path(cache.__file__).parent.glob("*.py"):
        (tmp_path / source.name).write_text(source.read_text("utf-8"), "utf-8", newline="\r\n")
    (tmp_path / "lookup.py.orig").write_text("left by a merge")
    assert cache._edition.__wrapped__(tmp_path) == cache._edition()
    (tmp_path / "lookup.py").write_text("changed")
    assert cache._edition.__wrapped__(tmp_path) != cache._edition()


def test_only_tables_that_no_install_uses_are_deleted(folder, monkeypatch):
    def use(edition, label):
        monkeypatch.setattr(cache, "_edition", lambda: f"coolprop-{edition}")
        cache.cached(label, tuple, CONTENT)

    for edition in ("gone", "live", "annotated"):
        use(edition, "x")
    (folder / "fluids/coolprop-annotated/notes.txt").write_text("the user's")
    for path in folder.rglob("*"):
        os.utime(path, (time.time() - 100 * 86400,) * 2)
    use("live", "x")
    use("new", "y")
    assert {path.relative_to(folder / "fluids").as_posix() for path in folder.rglob("*.*")} == {
        "coolprop-live/x.table",
        "coolprop-new/y.table",
        "coolprop-annotated/notes.txt",
    }
    assert not (folder / "fluids/coolprop-gone").exists()


def test_a_warm_load_imports_nothing_slow():
    get_fluid("Water")
    catalogue()
    code = (
        "import sys; from hemflow._fluids import get_fluid, catalogue\n"
        "catalogue(); get_fluid('WATER').saturation('1 bar')\n"
        "slow = {'CoolProp', 'scipy', 'pint', 'pandas', 'importlib.metadata'}\n"
        "assert not {*slow, 'hemflow._fluids.isolation'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
