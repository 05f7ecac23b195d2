"""Design maps and the thickest wall."""

import numpy as np
import pytest
from cases import compiled, example, saturated
from CoolProp.CoolProp import PropsSI
from matplotlib.text import Text
from pytest import approx

import hemflow as hf
from hemflow._output.summary import summarise

pytestmark = compiled
PLATE = example("cold-plate")
SIZES = {"channel.width": np.linspace(1e-4, 8e-4, 8), "channel.wall": np.linspace(1e-4, 8e-4, 8)}


@pytest.fixture(scope="module")
def designs():
    return hf.design_map(PLATE, SIZES, driver="compiled")


def at(result, where):
    row, column = np.argwhere(where.values)[0]
    return PLATE.replace(
        {"channel.width": result.channel_width[row], "channel.wall": result.channel_wall[column]}
    )


def test_the_reason_is_the_limit_that_a_design_breaks(designs):
    assert (designs.feasible == (designs.reason == "none")).all()
    reasons = np.unique(designs.reason)
    assert len(reasons) > 1
    for reason in reasons:
        assert hf.solve(at(designs, designs.reason == reason)).limit == reason


def test_the_best_and_the_front_are_those_that_a_full_search_finds(designs):
    wall, power = (
        designs[name].values[designs.feasible] for name in ("max_wall_temperature", "pumping_power")
    )
    beaten = ((wall[:, None] > wall) & (power[:, None] > power)).any(axis=1)
    assert np.array_equal(designs.on_front.values[designs.feasible], ~beaten)
    assert designs.max_wall_temperature.values[designs.best] == wall.min()
    frugal = hf.design_map(PLATE, SIZES, aim="pumping_power")
    assert frugal.pumping_power.values[frugal.best] == power.min()


def test_the_admissible_flows_end_at_a_limit_and_where_boiling_stops():
    case = PLATE.replace({"limits": None, "plenums": None})
    result = hf.design_map(case, {"channel.width": [4e-4]}, driver="compiled")
    least = hf.solve(case.replace({"flow.volume_flow": result.min_volume_flow}))
    assert least.margin_dryout == approx(0, abs=1e-4)
    density, inlet = (PropsSI(name, "P", 2.2e5, "T", 309.15, "R1233zd(E)") for name in "DH")
    sensible = 1000 / (density * (saturated("H", "R1233zd(E)", 2.2e5, 0) - inlet))
    assert result.max_volume_flow == approx(sensible, rel=2e-3)


def test_a_design_that_does_not_boil_or_does_not_fit_is_not_feasible():
    result = hf.design_map(PLATE, {"heat.power": [10, 1000], "channel.width": [4e-4, 0.1]})
    assert result.reason.values.tolist() == [["no_boiling", "invalid"], ["none", "invalid"]]


def test_at_a_fixed_drop_the_flow_that_boils_is_taken_stable_or_not():
    rig = example("water-rig")
    held = rig.replace({"flow.pressure_drop": hf.solve(rig).pressure_drop})
    result = hf.design_map(held, {"channel.width": [231e-6]}, driver="compiled").squeeze()
    assert result.mass_flux == approx(255, rel=1e-4)
    assert result.feasible and not result.stable


def test_the_thickest_wall_is_safe_and_one_channel_fewer_is_not():
    case = example("envelope")
    result = hf.thickest_wall(case, {"channel.width": [60e-6, 300e-6, 0.02]}, driver="compiled")
    assert result.status[-1] == "invalid" and np.isnan(result.wall[-1])
    for index in range(2):
        one = result.isel(channel_width=index)
        width, count = float(one.channel_width), int(one["count"])
        assert one.wall == approx(0.01 / count - width)
        limits = [
            hf.solve(case.replace({"channel.width": width, "channel.wall": 0.01 / n - width})).limit
            for n in (count, count - 1)
        ]
        assert limits == ["none", one.limit] and one.limit != "none"


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"limits.pressure_drop": 10}, "pressure drop"),
        ({"heat.power": 10}, "no boiling"),
        ({"base.width": 1e-4, "channel.width": 5e-5, "channel.wall": 5e-5}, "invalid"),
    ],
)
def test_with_nothing_feasible_none_is_best_and_each_view_says_why(changes, reason, capsys):
    sizes = {"channel.width": [3e-4, 4e-4], "channel.wall": [2e-4, 3e-4]}
    result = hf.design_map(PLATE.replace(changes), sizes)
    assert not result.best.any() and result.nearest.sum() == (reason != "invalid")
    summarise(result)
    assert f"no best design. What stops them: 4 {reason}." in capsys.readouterr().out
    for draw in (hf.plot.design_map, hf.plot.trade_off):
        written = "\n".join(it.get_text() for it in draw(result).findobj(Text))
        assert f"{reason} (4)" in written and "No design is feasible" in written
        assert "best" not in written
