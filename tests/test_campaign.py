"""A slice of validation/campaign.py, and proof that its checks can fail."""

import tomllib

import campaign_checks as checks
import numpy as np
import pytest
from campaign import run_campaign
from campaign_cases import Batch
from campaign_physics import coolprop_state, least_critical_flux
from cases import ROOT, compiled, tube
from CoolProp.CoolProp import PropsSI

from hemflow._case.problem import problem_of

FAULTS = tomllib.loads((ROOT / "tests/flow/faults.toml").read_text())


@compiled
def test_a_slice_of_the_campaign_has_no_violation():
    counts, violations = run_campaign(12, ["Water", "R134a", "CO2", "HFE-7100"], seed=0)
    assert not violations, "\n".join(violations)
    assert all(counts[check.__name__, checks.AGREES] for check in checks.CHECKS)


@compiled
@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_that_the_campaign_found_stays_mended(name):
    sections = dict(FAULTS[name])
    expected = sections.pop("verdict", checks.AGREES)
    check, batch = getattr(checks, sections.pop("check")), Batch.of(sections)
    assert [verdict.words for verdict in check(batch, batch.run())] == [expected]


def test_the_least_critical_flux_without_slip_is_that_of_an_isentrope():
    entropy = PropsSI("S", "P", 2e5, "Q", 0.3, "Water")
    low, high = (1 / PropsSI("D", "P", p, "S", entropy, "Water") for p in (1.999e5, 2.001e5))
    line = problem_of(tube("water", "homogeneous")).line
    for state in (None, coolprop_state("Water")):
        least = least_critical_flux(line, 100.0, 2e5, 0.3, state)
        assert least == pytest.approx(np.sqrt(200 / (low - high)), rel=1e-4)


@compiled
@pytest.mark.parametrize(
    "check",
    [checks.outlet_pressure, checks.two_pressures, checks.critical_flow, checks.subsonic_exit],
)
def test_a_check_finds_fault_with_a_false_result(check):
    keys = {"fluid.name": "Water", "model.name": "kim-mudawar-2017", "channel.shape": "circular"}
    keys |= {"channel.diameter": 1e-3, "channel.length": 0.01, "flow.inlet_quality": 0.3}
    batch = Batch(keys | {"flow.inlet_pressure": np.r_[1e5], "flow.mass_flux": np.r_[100.0]}, 1)
    forward = batch.run()
    assert [verdict.words for verdict in check(batch, forward)] == [checks.AGREES]
    forward.mass_flux = forward.exit_mass_flux = np.r_[8000.0]
    forward.inlet_pressure = np.r_[2e5]
    assert checks.AGREES not in [verdict.words for verdict in check(batch, forward)]
