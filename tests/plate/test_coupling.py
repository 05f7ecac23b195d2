"""A plate's solid and channels together, against conservation and the ordinary solver."""

import numpy as np
import plate
import pytest
from cases import compiled
from plate import DIE, EVEN, heat_taken, marched_alone, under
from pytest import approx
from random_plates import random_plate

import hemflow as hf
from hemflow._case.case import details
from hemflow._case.records import Question
from hemflow._compiled import store
from hemflow._plate import settling
from hemflow._studies.plate import plate_of, plate_result

pytestmark = compiled
WHOLE = {"width": 0.04, "length": 0.035, "power": 1000}


def test_the_validation_holds():
    found = plate.findings(plates=4, columns=0.5e-3, marched=3)
    assert (len(found.checks), len(found.trends)) == (24, 5)
    assert found.misses == set()


@pytest.mark.parametrize(
    "changes",
    [
        {"flow.inlet_pressure": "2.3 bar"},
        {"flow.pressure_drop": "10 kPa"},
        {"flow.inlet_quality": 0.1},
        {"flow.inlet_subcooling": 0},
        {"plenums": None},
        {"channel.inclination": 90, "channel.inlet_length": 0.01, "channel.outlet_length": 0.005},
        {"channel.heated_sides": 4},
        {"model": "homogeneous"},
        {"model": "kim-mudawar-2017"},
        {"model": "qu-mudawar-2005"},
        {"fluid": "Water", "flow.inlet_temperature": 300, "flow.volume_flow": "1.5 L/min"},
    ],
    ids=lambda changes: ",".join(f"{key}={value}" for key, value in changes.items()),
)
def test_even_heat_is_the_single_channel_and_uneven_channels_share_one_drop(changes):
    changes = {"plenums.inlet_loss": 100, "channel.count": 57, "channel.wall": None} | changes
    if changes.get("plenums", True) is None:
        del changes["plenums.inlet_loss"]
    single, even = hf.solve(EVEN.replace(changes)), hf.solve(under(WHOLE).replace(changes))
    for name in ("pressure_drop", "mass_flow"):
        assert float(even[name]) == approx(float(single[name]), rel=0.01), name
    assert float(even.exit_quality) == approx(float(single.exit_quality), abs=3e-3)

    case = under(DIE | {"power": 500, "x": 0.005}).replace(changes)
    result = hf.solve(case)
    assert float(result.power) == approx(500, rel=1e-6)
    assert result.channel_x[int(result.channel_exit_quality.values.argmax())] > 0
    for index in (0, 20, 35):
        drop = marched_alone(case, result, index).pressure_drop
        assert float(drop) == approx(float(result.pressure_drop), rel=0.01)


def test_even_heat_is_the_single_channel_where_subcooled_boiling_multiplies_the_drop():
    """That ratio depends on where the heat goes in, which copper would shift by conduction."""
    changes = {"model": "kim-mudawar-2012", "base.conductivity": 5, "plenums.inlet_loss": 100}
    changes |= {"channel.count": 57, "channel.wall": None}
    single, even = hf.solve(EVEN.replace(changes)), hf.solve(under(WHOLE).replace(changes))
    assert float(even.pressure_drop) == approx(float(single.pressure_drop), rel=0.01)


def test_the_junction_over_an_even_liquid_plate_is_the_floor_plus_the_layers_in_series():
    die = DIE | WHOLE | {"power": 200}
    water = {"fluid": "Water", "flow.inlet_temperature": 300, "base.conductivity": 400}
    result = hf.solve(under(die).replace(water))
    layers = 200 / (0.04 * 0.035) * (5e-4 / 120 + 5e-6 + 1.5e-3 / 400)
    rise = result.junction_temperature.mean() - result.wall_temperature.mean()
    assert float(rise) == approx(layers, rel=2e-3)
    assert float(result.thermal_resistance) == approx((result.max_junction_temperature - 300) / 200)
    assert result.quality.max() < 0 and result.stable and not result.dry.any()


def test_python_gives_what_the_compiled_passes_give():
    case = under(DIE | {"power": 300}, channel__width=2e-3, channel__wall=6e-3, chip__cells=8)
    ours, python = (plate_result(case, Question(), it) for it in ("compiled", "python"))
    assert python.wall_temperature.values == approx(ours.wall_temperature.values, abs=0.02)
    assert python.channel_mass_flux.values == approx(ours.channel_mass_flux.values, rel=2e-3)
    assert heat_taken(case, python) == approx(300, rel=1e-6)


def test_a_safety_factor_gives_the_margins_at_that_much_more_power():
    case = under(DIE | {"power": 400}, plenums__inlet_loss=300)
    factored = hf.solve(case.replace({"limits.safety_factor": 1.5}))
    loaded = hf.solve(case.replace({"heat.power": 600}))
    assert factored.channel_margin_dryout.values == approx(loaded.channel_margin_dryout, abs=2e-3)
    assert float(factored.margin_chf) == approx(float(loaded.margin_chf), abs=2e-3)
    assert factored.max_junction_temperature == hf.solve(case).max_junction_temperature


def test_an_even_split_on_a_falling_demand_curve_is_called_unstable():
    """Ledinegg's instability, behind a base that is too poor a conductor to mend it."""
    changes = {
        "fluid": "Water",
        "channel.count": 6,
        "base.width": 0.03,
        "channel.wall": None,
        "base.conductivity": 15,
        "flow.mass_flux": 70,
        "flow.inlet_temperature": 320,
        "flow.outlet_pressure": 1e5,
    }
    drops = [
        float(
            hf.solve(
                EVEN.replace(changes | {"heat.power": 130, "flow.mass_flux": it})
            ).pressure_drop
        )
        for it in (68, 72)
    ]
    assert drops[1] < drops[0]
    result = hf.solve(under(WHOLE | {"width": 0.03, "power": 130}).replace(changes))
    assert result.status == "ok" and not result.stable and "not stable" in result.attrs["notes"]


def test_of_several_splits_the_hottest_is_shown_and_each_has_the_common_drop():
    case = random_plate(43)
    verdict = plate_of(case, store.kernel()).at(details(case).layout["power_scale"]).steady.verdict
    shown, other = verdict.split.bank, verdict.others[0].bank
    assert verdict.stable and shown.floor.max() >= other.floor.max()
    assert np.abs(other.mass_flux / shown.mass_flux - 1).max() > 0.05
    assert other.drop == approx(other.inlet_pressure - other.outlet_pressure, rel=5e-3)
    assert "not unique" in hf.solve(case).attrs["notes"]


def test_an_unsettled_plate_shows_no_results(monkeypatch):
    monkeypatch.setattr(settling, "_MOST_STEPS", 2)
    monkeypatch.setattr(settling, "_MOST_INSISTENT_STEPS", 1)
    result = hf.solve(random_plate(0))
    assert result.status == "unsettled" and not result.stable
    for name in ("junction_temperature", "wall_temperature", "channel_mass_flux", "pressure_drop"):
        assert np.isnan(result[name]).all()
    with pytest.raises(hf.InputError, match="unsettled"):
        hf.plot.plate(result)


def test_a_chip_with_no_power_is_at_the_fluids_temperature():
    result = hf.solve(under(DIE).replace({"heat.power": 0}))
    assert float(result.max_junction_temperature) == approx(309.15, abs=0.01)
    assert result.channel_mass_flux.values == approx(float(result.mass_flux), rel=1e-3)


def test_a_spot_too_fine_to_resolve_is_warned_of():
    spot = {"width": 5e-5, "length": 5e-5, "power": 0.1}
    with pytest.warns(hf.RangeWarning, match="chip.dies.die: has a spot"):
        hf.solve(under(DIE | {"power": 100, "spots": [spot]}))
