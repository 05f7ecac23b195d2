"""The validation scripts miss exactly what is known, so a new miss shows, and so does a cure."""

import bowers_mudawar_1994
import closed_forms
import kim_mudawar_2012
import kim_mudawar_2017_properties
import krishnamurthy_peles_2008
import measurements
import pytest
import reference_values


def test_closed_forms_and_conservation_hold():
    found = closed_forms.findings()
    assert len(found.checks) == 17
    assert found.misses == set()


@pytest.mark.xdist_group("compiled")
def test_on_the_heat_sink_only_the_papers_exit_meets_the_target():
    found = measurements.heat_sink()
    assert len(found.trends) == 2
    assert found.misses == {"target: `separated` within 30 %"}


def test_every_value_of_the_independent_solver_is_met():
    found = reference_values.findings()
    assert (len(found.checks), len(found.trends)) == (22, 11)
    assert found.misses == set()


def test_bowers_mudawar_1994():
    assert bowers_mudawar_1994.findings().misses == {
        "micro, A: drop, bar",
        "mini, C: drop, bar",
        *(
            f"Table 1, {sink}: {what}"
            for sink in ("mini", "micro")
            for what in ("flow, ml/min", "drop, bar", "shear ratio")
        ),
    }


def test_kim_mudawar_2012():
    assert kim_mudawar_2012.findings().misses == {
        "Fig. 5: inlet subcooling, K",
        "test section 1, 3 g/s: onset over saturation flux",
        "water, 1.4 g/s: onset over saturation flux",
    }


def test_kim_mudawar_2017_properties():
    found = kim_mudawar_2017_properties.findings()
    estimated = {check.what for check in found.checks if check.what.startswith("HFE-7100")}
    assert found.misses == estimated | {
        "R134a: surface tension, N/m",
        "water: liquid conductivity, W/m K",
    }


def test_krishnamurthy_peles_2008():
    assert krishnamurthy_peles_2008.findings().misses == {
        "eq 45: h rises with mass flux, at equal heat flux"
    }
