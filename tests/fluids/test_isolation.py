"""Nothing that a script does to CoolProp reaches hemflow's numbers, or its cache."""

import json
import multiprocessing
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from CoolProp.CoolProp import PropsSI

from hemflow._fluids import cache, get_fluid, isolation
from hemflow._fluids.isolation import isolated
from hemflow._fluids.names import listed
from hemflow._studies.nozzle import nozzle_flux

MEDDLING_SCRIPT = """
import json
import CoolProp.CoolProp as cp
import hemflow as hf
from hemflow._fluids.names import listed

def copy_of(fluid, name, cas):
    (data,) = json.loads(cp.get_fluid_param_string(fluid, "JSON"))
    data["INFO"].update(NAME=name, CAS=cas, ALIASES=[], REFPROP_NAME=name)
    return json.dumps([data])

cp.set_reference_state("Ammonia", "ASHRAE")
cp.add_fluids_as_JSON("HEOS", copy_of("Argon", "Homemade", "1-2-3"))
cp.set_config_bool(cp.OVERWRITE_FLUIDS, True)
cp.add_fluids_as_JSON("HEOS", copy_of("Argon", "Nitrogen", "7727-37-9"))
cp.set_config_string(cp.LIST_STRING_DELIMITER, ";")
assert cp.PropsSI("M", "Nitrogen") > 0.039
ammonia = hf.fluid("ammonia")
flux = hf.nozzle_flux("nitrogen", 1e6, quality=0)
print(json.dumps([ammonia.saturation(5e5).liquid_enthalpy, ammonia._digest, flux, listed()]))
"""


def test_a_scripts_settings_change_nothing_on_a_cold_cache(tmp_path):
    settings = {"HEMFLOW_CACHE": str(tmp_path), "COOLPROP_ENABLE_SUPERANCILLARIES": "false"}
    printed = subprocess.check_output(
        [sys.executable, "-c", MEDDLING_SCRIPT], env=os.environ | settings, text=True
    )
    enthalpy, digest, flux, names = json.loads(printed.splitlines()[-1])
    assert enthalpy == pytest.approx(PropsSI("H", "P", 5e5, "Q", 0, "Ammonia"))
    assert digest == get_fluid("ammonia")._digest
    assert flux == nozzle_flux("nitrogen", 1e6, quality=0)
    assert names == listed()


def test_an_error_comes_back_and_the_helper_lives_on():
    helper = isolated(os.getpid)
    with pytest.raises(ZeroDivisionError):
        isolated(divmod, 1, 0)
    assert isolated(os.write, 1, b"noise") == 5
    assert isolated(os.getpid) == helper != os.getpid()


def test_each_thread_gets_its_own_answer():
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda n: isolated(abs, -n), range(200))) == list(range(200))


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
@pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore:.*fork:RuntimeWarning")
def test_a_forked_process_has_its_own_helper():
    ours = isolated(os.getpid)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(isolated, (os.getpid,)) != ours
    assert isolated(os.getpid) == ours


def test_a_helper_that_was_killed_is_replaced(monkeypatch):
    monkeypatch.setattr(isolation, "_helper", helper := isolation._Helper())
    first = isolated(os.getpid)
    helper._process.kill()
    helper._process.wait()
    assert isolated(os.getpid) != first
    helper.stop()


def test_with_no_helper_there_is_a_warning_and_nothing_on_disk(tmp_path, monkeypatch):
    monkeypatch.setattr(isolation, "_helper", isolation._Helper())
    monkeypatch.setattr(sys, "executable", str(tmp_path / "absent"))
    monkeypatch.setenv("HEMFLOW_CACHE", str(tmp_path))
    with pytest.warns(RuntimeWarning, match="could not start Python"):
        assert cache.cached("x", tuple, (1, b"2")) == (1, b"2")
    assert not list(tmp_path.iterdir())
