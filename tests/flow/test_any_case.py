"""Every valid case ends in a status, with no exception, hang or stray NaN."""

import numpy as np
import pytest
from cases import PARTS
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from random_cases import MODELS, random_case

import hemflow as hf

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
SEEDS = st.integers(0, 2**32)


def check(result):
    status = result.status.item()
    assert status in ("ok", "choked", "choked_exit", "out_of_range", "no_solution")
    assert (np.diff(result.z) > 0).all()
    if result.regime[0] != "":
        profile = [it for it in result.data_vars.values() if it.dims and it.dtype.kind == "f"]
        assert np.isfinite(profile).all()
        assert ((result.void_fraction >= 0) & (result.void_fraction <= 1)).all()
        assert (result.wall_temperature >= result.fluid_temperature).all()
    if status not in ("ok", "choked_exit"):
        assert np.isnan(result.pressure_drop) and np.isnan(result.exit_quality)
        return
    optional = ("z_", "margin_", "shear_ratio", "base_flux_", "flow_margin", "thermal_resistance")
    for name, value in result.data_vars.items():
        assert (
            value.dims or value.dtype.kind != "f" or name.startswith(optional) or np.isfinite(value)
        ), name
    drop = float(result.inlet_pressure - result.outlet_pressure)
    assert sum(float(result[name]) for name in PARTS) == approx(drop, abs=1e-6)
    # The acceleration is what is left of the drop, so this is the test that the parts add up.
    momentum = float(result.mass_flux * (result.velocity[-1] - result.velocity[0]))
    size = sum(abs(float(result[name])) for name in PARTS)
    assert float(result.dp_acceleration) == approx(momentum, abs=1e-3 * size)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(("bounds", "examples"), [("inlet", 40), ("outlet", 10), ("both", 2)])
def test_solve(model, bounds, examples):
    @given(SEEDS)
    @settings(max_examples=examples)
    def one(seed):
        check(hf.solve(random_case(np.random.default_rng(seed), model, bounds)))

    one()


@pytest.mark.parametrize("study", [hf.critical_flow, hf.max_heat_flux])
@given(seed=SEEDS)
@settings(max_examples=8)
def test_searches(study, seed):
    check(study(random_case(np.random.default_rng(seed), bounds="inlet")))
