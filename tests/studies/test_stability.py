"""Operating points, the demand curve and the split of flow."""

import numpy as np
import pytest
from cases import compiled, example, tube
from pytest import approx

import hemflow as hf
from hemflow._output.summary import summarise
from hemflow._studies import split

pytestmark = compiled
RIG = example("water-rig").replace({"model": "homogeneous"})


def drop_at(case, flux):
    return float(hf.solve(case.replace({"flow.mass_flux": float(flux)})).pressure_drop)


def test_every_operating_point_gives_back_its_drop_and_is_stable_by_its_slope():
    points = hf.operating_points(RIG.replace({"flow.pressure_drop": 7000}))
    assert points.stable.values.tolist()[-3:] == [True, False, True]
    for flux, stable in zip(points.mass_flux.values, points.stable.values, strict=True):
        assert drop_at(RIG, flux) == approx(7000, rel=1e-5)
        assert (drop_at(RIG, 1.01 * flux) > 7000) == stable


@pytest.mark.parametrize("above", [1.002, 1.3, 3.0])
def test_there_are_as_many_points_as_a_fine_demand_curve_has_crossings(above):
    fluxes = np.geomspace(10, 4000, 3000)
    drops = hf.sweep(RIG, {"flow.mass_flux": fluxes}, driver="compiled").pressure_drop.values
    drop = above * np.nanmin(drops)
    crossings = fluxes[:-1][(drops[:-1] - drop) * (drops[1:] - drop) < 0]
    points = hf.operating_points(RIG.replace({"flow.pressure_drop": drop}))
    assert points.mass_flux.values == approx(crossings, rel=3e-3)


def test_a_case_with_a_flow_finds_the_others_at_its_own_drop():
    fluxes = hf.operating_points(RIG).mass_flux.values
    assert len(fluxes) > 2 and np.isclose(fluxes, 255, rtol=1e-5).sum() == 1


def test_no_flow_gives_no_point():
    case = tube("Water", inlet_pressure=2e5, pressure_drop=500, inlet_temperature=300)
    points = hf.operating_points(case.replace({"channel.inclination": 90}))
    assert points.sizes["point"] == 0 and points.stable.dtype == bool


@pytest.mark.parametrize(
    "pump",
    [[["0 mL/min", "12 kPa"], ["300 mL/min", "0 kPa"]], lambda flow: 12e3 * (1 - flow / 5e-6)],
)
def test_a_pump_meets_the_demand_at_each_point(pump):
    points = hf.operating_points(RIG, pump, driver="compiled")
    assert points.stable.values.tolist() == [False, True]
    assert points.pressure_drop.values == approx(
        12e3 * (1 - points.volume_flow.values / 5e-6), rel=1e-5
    )


def test_a_steep_pump_holds_a_point_on_the_falling_branch():
    points = hf.operating_points(RIG, [["50 mL/min", "50 kPa"], ["56 mL/min", "0 kPa"]])
    assert points.stable.values.tolist() == [True]
    assert drop_at(RIG, 1.01 * points.mass_flux[0]) < points.pressure_drop[0]


@pytest.mark.parametrize("changes", [{}, {"flow.inlet_subcooling": 40}, {"plenums": None}])
def test_the_least_inlet_loss_just_removes_the_falling_branch(changes):
    case = RIG.replace(changes)
    curve = hf.demand_curve(case, driver="compiled")
    assert curve.falling.any()
    ends = curve.flow_mass_flux.values[[0, -1]]
    plenums = {} if case.plenums else {"plenums.area_ratio": 1}
    grid = {"plenums.inlet_loss": np.array([0.97, 1.01]) * float(curve.least_inlet_loss)}
    drops = hf.sweep(
        case.replace(plenums), grid | {"flow.mass_flux": np.geomspace(*ends, 600)}
    ).pressure_drop
    assert (drops.diff("flow_mass_flux") > 0).all("flow_mass_flux").values.tolist() == [False, True]


def test_an_unheated_channel_needs_no_restrictor():
    curve = hf.demand_curve(RIG.replace({"heat": None}))
    assert not curve.falling.any() and curve.least_inlet_loss == 0


@pytest.mark.parametrize("loss", [0.5, 2000])
def test_a_split_conserves_mass_and_heat_at_one_drop(loss):
    case = RIG.replace({"plenums.inlet_loss": loss})
    whole = hf.solve(case)
    result = hf.flow_split(case, [[5, 1.5], [10, 1], [6, 0.8]], driver="compiled")
    assert result.sizes["split"] >= 1
    assert result.mass_flow.sum("group").values == approx(float(whole.mass_flow), rel=1e-9)
    assert result.power.sum("group").values == approx(float(whole.power))
    first = result.isel(split=0)
    for flux, load in zip(first.mass_flux.values, first.wall_flux.values, strict=True):
        again = drop_at(case.replace({"heat.wall_flux": load}), flux)
        assert again == approx(float(first.pressure_drop[0]), rel=1e-5)
    assert first.margin_dryout.notnull().all()
    if loss > 100:
        assert first.stable and (np.diff(first.mass_flux) > 0).all()


def test_equal_groups_on_a_falling_branch_split_evenly_but_not_stably():
    result = hf.flow_split(RIG, [[10, 1], [11, 1]], driver="compiled")
    even = (abs(result.mass_flux - 255) < 0.01).all("group")
    assert even.sum() == 1 and not result.stable[even]


def test_groups_must_hold_the_cases_channels():
    with pytest.raises(hf.InputError, match="hold 20 channels and the case 21"):
        hf.flow_split(RIG, [[10, 1], [10, 2]])


def test_at_a_fixed_drop_a_rising_load_ends_in_an_excursion():
    held = example("water-rig").replace({"flow.pressure_drop": 3329})
    highest = hf.sweep(held, {"channel.count": [21]}, "max_heat_flux", driver="compiled").squeeze()
    assert highest.limit == "no_solution"
    beyond = hf.solve(held.replace({"heat.power": 1.02 * float(highest.power)}))
    assert not beyond.stable and "runs away" in beyond.attrs["notes"]


def test_a_dip_far_from_the_cases_flow_asks_for_no_restrictor(capsys):
    channel = {"shape": "rectangular", "width": 2e-4, "height": 2e-3, "length": 0.05}
    case = hf.Case(
        fluid="R1233zd(E)",
        model="separated",
        channel=channel | {"wall": 2e-4, "count": 150},
        base={"width": 0.06, "material": "copper"},
        plenums={"width": 0.06},
        flow={"mass_flow": 9.3e-3, "outlet_pressure": 2.52e5, "inlet_subcooling": 3},
        heat={"power": 1200},
    )
    curve = hf.demand_curve(case, driver="compiled")
    assert curve.own_mass_flux == approx(9.3e-3 / (150 * 2e-4 * 2e-3))
    assert (np.diff([drop_at(case, flux) for flux in (120, 155, 220, 300)]) > 0).all()
    assert curve.nearby_inlet_loss == 0
    summarise(curve)
    printed = " ".join(capsys.readouterr().out.split())
    assert "needs no more inlet loss" in printed and "An inlet loss of" not in printed


def test_the_nearby_inlet_loss_just_levels_the_flows_near_the_cases_own():
    curve = hf.demand_curve(RIG, driver="compiled")
    ends = curve.flow_mass_flux.values[curve.nearby][[0, -1]]
    assert ends == approx([255 / 2, 255 * 2], rel=0.05)
    assert curve.nearby_inlet_loss < curve.least_inlet_loss
    losses = np.array([0.97, 1.01]) * float(curve.nearby_inlet_loss)
    grid = {"plenums.inlet_loss": losses, "flow.mass_flux": np.geomspace(*ends, 300)}
    drops = hf.sweep(RIG, grid).pressure_drop.values
    assert (np.diff(drops) > 0).all(axis=1).tolist() == [False, True]


def test_with_two_pressures_the_nearby_flows_are_around_the_one_that_they_drive():
    case = RIG.replace({"flow.pressure_drop": drop_at(RIG, 3000)})
    assert hf.demand_curve(case, driver="compiled").own_mass_flux == approx(3000, rel=1e-4)


def test_a_curve_that_misses_the_cases_flow_gives_no_advice_on_it():
    assert np.isnan(hf.demand_curve(RIG, [900, 1000, 1100]).nearby_inlet_loss)


def test_the_ways_tried_grow_in_proportion_to_the_groups():
    fluxes = np.array([1.0, 2, 3, 4])
    for count in (20, 200):
        loads = np.linspace(1, 1.1, count)
        curves = [split._branches(fluxes * load, np.array([1.0, 3, 2, 4])) for load in loads]
        assert count < len(list(split._combinations(curves, loads))) <= 5 * count


def test_many_groups_share_one_drop_and_the_whole_flow():
    case = RIG.replace({"plenums.inlet_loss": 30})
    result = hf.flow_split(case, [[1, it] for it in np.linspace(0.8, 1.2, 21)], driver="compiled")
    first = result.isel(split=0)
    assert first.mass_flux.mean() == approx(255, rel=1e-9)
    for group in (0, -1):
        alone = case.replace({"heat.wall_flux": first.wall_flux[group]})
        again = drop_at(alone, first.mass_flux[group])
        assert again == approx(float(first.pressure_drop[10]), rel=1e-5)


def test_too_many_groups_are_refused():
    with pytest.raises(hf.InputError, match="at most 200 groups"):
        hf.flow_split(RIG, [[1, 1]] * 201)
