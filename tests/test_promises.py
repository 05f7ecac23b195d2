"""What has been released keeps working. Add to these lists and files; never change them."""

import inspect
import json

import pytest
import xarray as xr
from cases import ROOT
from pytest import approx

import hemflow as hf
from hemflow._case.keys import KEYS
from hemflow._cli.commands import app
from hemflow._correlations import FAMILIES

SAVED = ROOT / "tests/saved"
INTERFACES = {path.name: json.loads(path.read_text()) for path in SAVED.glob("interface*.json")}
each_release = pytest.mark.parametrize("released", INTERFACES.values(), ids=INTERFACES)


@each_release
def test_the_released_functions_keep_their_arguments(released):
    for name, arguments in released["functions"].items():
        module, _, function = name.rpartition(".")
        now = inspect.signature(getattr(hf.plot if module else hf, function)).parameters
        assert [it for it in now if it in arguments] == arguments, name


@each_release
def test_the_released_keys_are_still_read(released):
    assert set(released["keys"]) <= set(KEYS)


def test_the_released_names_commands_and_closures_live_on():
    released = INTERFACES["interface-0.2.json"]
    assert set(released["names"]) <= set(hf.__all__)
    assert set(released["commands"]) <= set(app)
    for family, names in released["closures"].items():
        assert set(names) <= set(FAMILIES[family].members)


def test_nothing_else_looks_public():
    assert all(hasattr(hf, name) for name in hf.__all__)
    assert {name for name in vars(hf) if not name.startswith("_")} <= set(hf.__all__)


def test_a_case_of_format_1_opens():
    case = hf.load_case(SAVED / "case-1.toml")
    assert (case.channel.width, case.limits.wall_temperature) == approx((400e-6, 338.15))
    assert hf.solve(case).status == "ok"


def test_a_result_of_format_1_opens_and_its_names_live_on():
    saved = xr.load_dataset(SAVED / "result-1.nc")
    assert hf.plot.profile(saved).axes
    again = hf.solve(hf.Case(**json.loads(saved.attrs["case"])))
    assert saved.attrs.keys() <= again.attrs.keys()
    assert all(again[name].units == it.attrs["units"] for name, it in saved.variables.items())


@pytest.mark.xdist_group("compiled")
@pytest.mark.parametrize(("kind", "plot"), [("line", "profile"), ("plate", "plate")])
def test_the_files_of_a_line_and_of_a_plate_open_and_their_names_live_on(kind, plot):
    saved = xr.load_dataset(SAVED / f"result-1-{kind}.nc")
    assert getattr(hf.plot, plot)(saved).axes
    assert hf.summary(saved)
    case = hf.Case(**json.loads(saved.attrs["case"]))
    assert case.channel == hf.load_case(SAVED / f"case-1-{kind}.toml").channel
    again = hf.solve(case)
    assert saved.attrs.keys() <= again.attrs.keys()
    for name, variable in saved.variables.items():
        assert again[name].attrs.get("units") == variable.attrs.get("units"), name
