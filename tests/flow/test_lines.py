"""Whole lines: changing areas, parts in series, chokes within them, and walls that cool."""

import json

import numpy as np
import pytest
from cases import PARTS, compiled, enthalpy, example, regimes, saturated, tube
from CoolProp.CoolProp import PropsSI
from fluids.friction import Churchill_1977
from lines import FRICTIONLESS, contour, findings
from lines import tube as duct
from pytest import approx

import hemflow as hf

pytestmark = compiled
# A capillary that chokes, ahead of a wide evaporator.
CHOKED_LINE = hf.Case(
    fluid="R134a",
    model="homogeneous",
    upstream=[duct(0.8, 1500, name="capillary")],
    channel=duct(6, 2000),
    downstream=[duct(8, 1000, name="suction")],
    flow={"inlet_pressure": 12e5, "inlet_subcooling": 5, "outlet_pressure": 1.5e5},
    heat={"power": 150},
)


def total_enthalpy(result, fluid, index):
    point = result.isel(z=index)
    return enthalpy(fluid, point.pressure, point.quality) + point.velocity.item() ** 2 / 2


def test_closed_forms_and_the_reference_values_hold():
    assert findings().misses == set()


@pytest.mark.parametrize(
    ("model", "bound"), [("homogeneous", "homogeneous"), ("separated", "moody")]
)
@pytest.mark.parametrize("quality", [0, 0.006, 0.5])
def test_no_channel_passes_more_than_a_nozzle(model, bound, quality):
    case = tube("Water", model, 0.5, 0.166, inlet_pressure=37.1e5, inlet_quality=quality)
    nozzle = hf.nozzle_flux("Water", 37.1e5, quality=quality, model=bound)
    for entrance in ({"flow.inlet_at_rest": True}, {"plenums": {"area_ratio": 0, "inlet_loss": 0}}):
        flux = hf.critical_flow(case.replace(entrance)).mass_flux.item()
        assert (0.99 if model == "homogeneous" else 0.8) * nozzle < flux < 1.0001 * nozzle


def test_a_frictionless_contour_chokes_at_the_flux_of_a_nozzle():
    flow = {"inlet_pressure": 7e5, "inlet_quality": 0.2, "inlet_at_rest": True}
    case = hf.Case(
        fluid="R134a", model=FRICTIONLESS, channel=contour((0, 9), (9, 2), (40, 5)), flow=flow
    )
    result = hf.critical_flow(case)
    assert result.mass_flux == approx(hf.nozzle_flux("R134a", 7e5, quality=0.2), rel=1e-4)
    assert result.z_choke == approx(9e-3, rel=1e-3)
    assert "shock" in result.attrs["notes"]


@pytest.mark.parametrize(
    "model", ["homogeneous", "separated", {"name": "separated", "void": "smith"}]
)
@pytest.mark.parametrize(
    "channel",
    [
        duct(1, 100, exit_diameter=2e-3),
        {"shape": "rectangular", "width": 2e-3, "height": 1e-3, "exit_width": 5e-4, "length": 0.1},
    ],
)
def test_a_taper_keeps_its_energy_and_its_momentum(model, channel):
    case = tube(model=model).replace({"channel": channel, "heat.power": 20})
    result = hf.solve(case)
    x, void, pressure = (result[it].values for it in ("quality", "void_fraction", "pressure"))
    first, last = (np.pi / 4 * 1e-6, np.pi * 1e-6) if "diameter" in channel else (2e-6, 5e-7)
    share = result.z.values / 0.1
    area = first * (1 + share) ** 2 if "diameter" in channel else first + share * (last - first)
    flow = 500 * min(first, last)
    vapor = flow / area * x / (saturated("D", "R134a", pressure, 1) * void)
    liquid = flow / area * (1 - x) / (saturated("D", "R134a", pressure, 0) * (1 - void))
    total = [enthalpy("R134a", *state) for state in zip(pressure, x, strict=True)] + (
        x * vapor**2 + (1 - x) * liquid**2
    ) / 2
    assert result.mass_flow == approx(flow)
    assert total - total[0] == approx(20 * share / flow, rel=1e-5, abs=0.05)
    speeding = np.trapezoid(flow / area, x * vapor + (1 - x) * liquid)
    assert result.dp_acceleration == approx(speeding, abs=2e-3 * result.pressure_drop.item())


def test_a_choked_capillary_fixes_the_flow_and_the_line_goes_on_to_its_outlet():
    alone = tube("R134a", "homogeneous", 0.8e-3, 1.5, inlet_pressure=12e5, inlet_subcooling=5)
    critical = hf.critical_flow(alone)
    for outlet in (1.5e5, 0.8e5):
        result = hf.solve(CHOKED_LINE.replace({"flow.outlet_pressure": outlet}))
        assert (result.status, result.z_choke) == ("choked_exit", approx(0, abs=1e-4))
        assert result.mass_flow == approx(critical.mass_flow.item(), rel=1e-5)
        assert result.pressure[-1] == approx(outlet, rel=1e-5)
        assert result.mach.where(result.z >= 0).max() < 0.5
        gained = total_enthalpy(result, "R134a", -1) - total_enthalpy(result, "R134a", 0)
        assert gained == approx(150 / result.mass_flow.item(), rel=1e-5)
    # The line behind the choke is what it would be by itself, from the same state.
    start = result.sel(z=0)
    state = {"inlet_pressure": start.pressure.item(), "inlet_quality": start.quality.item()}
    behind = CHOKED_LINE.replace(
        {"upstream": None, "flow": {"mass_flow": result.mass_flow.item(), **state}}
    )
    assert hf.solve(behind).outlet_pressure == approx(0.8e5, rel=1e-4)


def test_a_flow_and_an_outlet_pressure_find_the_inlet_of_a_choked_line():
    flow = hf.solve(CHOKED_LINE).mass_flow.item()
    result = hf.solve(CHOKED_LINE.replace({"flow.mass_flow": flow, "flow.inlet_pressure": None}))
    assert result.inlet_pressure == approx(12e5, rel=1e-4)
    assert result.pressure[-1] == approx(1.5e5, rel=1e-5)


def test_a_line_can_choke_twice():
    case = CHOKED_LINE.replace(
        {
            "downstream.suction.diameter": 2.5e-3,
            "downstream.suction.length": 0.05,
            "flow.outlet_pressure": 1e4,
        }
    )
    result = hf.solve(case)
    assert result.status == "choked_exit" and result.z_choke == approx(0, abs=1e-4)
    assert result.mach[-1] == approx(1, abs=0.01) and result.pressure[-1] > 1e4
    assert sum(result[name].item() for name in PARTS) == approx(12e5 - 1e4)


def test_the_parts_are_named_and_their_drops_add_up():
    result = hf.solve(example("co2-line").replace({"plenums.area_ratio": 0.5}))
    names = ("capillary", "channel", "return")
    assert json.loads(result.attrs["parts"]) == dict(
        zip(names, [[-2, 0], [0, 2], [2, 6]], strict=True)
    )
    drop = result.pressure_drop.item()
    assert sum(result[f"pressure_drop_{name}"].item() for name in names) == approx(drop)
    assert sum(result[name].item() for name in PARTS) == approx(drop)
    assert (result.z[0], result.z[-1]) == (-2, 6) and (np.diff(result.z) > 0).all()
    assert (
        result.exit_quality == approx(result.quality.sel(z=2).item())
        and result.quality[-1] > result.exit_quality
    )
    assert result.mass_flux == approx(2e-3 / (np.pi * 1e-6)) and result.power == approx(240)


def test_an_inlet_restrictor_whose_jet_would_flash_is_warned_of():
    case = tube(mass_flux=1000, inlet_pressure=7e5, inlet_subcooling=1)
    for loss, subcooling, warns in ((200, 1, True), (200, 15, False), (5, 1, False)):
        plenums = {"area_ratio": 0, "inlet_loss": loss}
        result = hf.solve(case.replace({"plenums": plenums, "flow.inlet_subcooling": subcooling}))
        assert ("its jet" in result.attrs["range_warnings"]) == warns


def test_friction_has_no_jump_and_follows_churchill_at_any_reynolds_number():
    viscosity, density = (PropsSI(it, "P", 100e5, "T", 300, "Water") for it in "VD")
    case = tube(
        "Water", "separated", 0.3, 1500.0, mass_flux=1, inlet_pressure=100e5, inlet_temperature=300
    )
    reynolds = np.geomspace(1500, 3e6, 300)
    flux = reynolds * viscosity / 0.3
    drops = hf.sweep(
        case.replace({"channel.roughness": 3e-5}), {"flow.mass_flux": flux}
    ).dp_friction.values
    darcy = drops / (5000 * flux**2 / (2 * density))
    assert darcy == approx([Churchill_1977(re, 1e-4) for re in reynolds], rel=0.015)
    assert abs(np.diff(np.log(darcy))).max() < 0.08


@pytest.mark.parametrize("condensation", ["shah", "cavallini-smith-zecchin", "kim-mudawar"])
@pytest.mark.parametrize(
    "heat",
    [{"power": -330}, {"wall_temperature": 295}, {"ambient_temperature": 280, "conductance": 4}],
)
def test_vapor_condenses_through_to_subcooled_liquid(heat, condensation):
    flow = {"mass_flow": 1.5e-3, "inlet_pressure": 12e5, "inlet_temperature": 340}
    model = {"name": "separated", "condensation": condensation}
    result = hf.solve(tube("R134a", model, 2.5e-3, 3.0, **flow).replace({"heat": heat}))
    assert regimes(result) == ["vapor", "saturated", "liquid"]
    gained = total_enthalpy(result, "R134a", -1) - total_enthalpy(result, "R134a", 0)
    assert result.power == approx(1.5e-3 * gained, rel=1e-5)
    assert np.trapezoid(result.local_wall_flux, result.z) * np.pi * 2.5e-3 == approx(
        result.power.item(), rel=0.05
    )
    excess = result.wall_temperature - result.fluid_temperature
    assert (result.htc * excess).values == approx(result.local_wall_flux.values, rel=1e-6, abs=1e-3)
    if "conductance" in heat:
        leak = 4 * (280 - result.wall_temperature.values) / (np.pi * 2.5e-3)
        assert result.local_wall_flux.values == approx(leak, rel=1e-6)
    assert np.isnan(result.z_dryout) and result.limit == "none"


def test_a_wall_temperature_gives_back_the_flux_that_made_it():
    made = hf.solve(tube(wall_flux=3e4, length=0.002))
    driven = hf.solve(
        tube(length=0.002).replace({"heat.wall_temperature": made.wall_temperature.mean().item()})
    )
    assert driven.wall_flux == approx(3e4, rel=2e-3)
    assert driven.margin_chf == approx(made.margin_chf.item(), abs=1e-3)


def test_a_wall_at_the_fluids_temperature_passes_no_heat():
    flow = {"mass_flux": 100, "inlet_pressure": 3e5, "inlet_temperature": 300}
    assert hf.solve(tube("Water", **flow).replace({"heat.wall_temperature": 300})).power == approx(
        0, abs=1e-4
    )


def test_delayed_flashing_ends_where_the_wall_boils():
    case = tube("R134a", "homogeneous", 1e-3, 0.05, inlet_pressure=10e5, inlet_subcooling=3)
    case = case.replace({"flow.inlet_at_rest": True})
    fluxes = {
        (flashing, flux): hf.critical_flow(
            case.replace({"model.flashing": flashing, "heat.wall_flux": flux})
        ).mass_flux.item()
        for flashing in ("equilibrium", "delayed")
        for flux in (0, 1, 5e5)
    }
    assert fluxes["delayed", 1] == approx(fluxes["delayed", 0], rel=1e-3)
    assert fluxes["delayed", 0] > 1.15 * fluxes["equilibrium", 0]
    assert fluxes["delayed", 5e5] == approx(fluxes["equilibrium", 5e5], rel=1e-6)


@pytest.mark.parametrize("name", ["co2-line", "transfer-line", "flashing-nozzle", "capillary"])
def test_the_drivers_agree_on_lines(name):
    case = example(name)
    grid = {"model.friction_scale": [1.0]}
    one, other = (hf.sweep(case, grid, driver=it) for it in ("python", "compiled"))
    assert one.status == other.status
    tolerance = 2e-3 if one.status == "choked_exit" else 1e-4
    for result in ("mass_flow", "pressure_drop", "power", "exit_quality"):
        assert one[result].item() == approx(other[result].item(), rel=tolerance)


def test_every_study_takes_a_line():
    case = example("co2-line")
    drop = hf.solve(case).pressure_drop.item()
    lengths = hf.sweep(case, {"upstream.capillary.length": ["1 m", "2 m"]})
    assert lengths.pressure_drop.sel(upstream_capillary_length=2) == approx(drop, rel=1e-5)
    found = hf.find(
        case, "upstream.capillary.length", {"pressure_drop": lengths.pressure_drop[0].item()}
    )
    assert found.upstream_capillary_length == approx(1, rel=1e-4)
    assert hf.compare(case, ["separated", "homogeneous"]).pressure_drop[0] == approx(drop, rel=1e-5)
    assert hf.operating_points(case).mass_flow.values == approx([2e-3], rel=1e-4)
    assert hf.critical_flow(case).flow_margin > 0
    assert hf.max_heat_flux(case).power > 240
    assert hf.quick_estimate(case).exit_quality == approx(
        hf.solve(case).exit_quality.item(), abs=0.02
    )
    assert not hf.demand_curve(case, [500, 600, 700]).falling.any()
    split = hf.flow_split(
        case.replace({"channel.count": 2, "flow.mass_flow": 3e-3}), [[1, 1], [1, 1]]
    )
    assert split.mass_flow.sum("group")[0] == approx(3e-3)


def test_a_parts_keys_change_like_any_others():
    case = example("co2-line")
    changed = case.replace({"downstream.return.power": "5 W", "upstream.capillary.loss": None})
    assert changed.downstream[0].conductance is None and changed.upstream[0].loss is None
    assert hf.Case(**json.loads(json.dumps(changed.to_dict()))) == changed != case
    assert case.replace({"downstream.return": None}).downstream == ()
    assert case.replace({"channel.contour": [[0, 2e-3], [1, 3e-3]]}).channel.diameter is None


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"upstream.capilary.length": 1}, "Did you mean 'capillary'"),
        ({"upstream.capillary.lenght": 1}, "upstream.capillary.lenght is not a key.*'length'"),
        ({"upstream.capillary.length": -1}, "upstream.capillary.length = -1"),
        ({"upstream.capillary.width": 1e-3}, "would ignore upstream.capillary.width"),
        ({"upstream": {"name": "a"}}, "double brackets"),
        ({"upstream": [duct(1, 1)]}, "Give each part a name"),
        ({"upstream": [duct(1, 1, name="return")]}, "Two parts are named"),
        ({"downstream.return.conductance": None}, "go together"),
        ({"downstream.return.ambient_temperature": 20}, "kelvin"),
        ({"channel.contour": [[0, 1e-3], [0, 2e-3]]}, "must rise from 0"),
        ({"channel.contour": [[0, 1e-3], [1, 2e-3]], "channel.length": 1}, "Drop channel.length"),
        ({"heat.wall_temperature": 260, "heat.profile": [[0, 1]]}, "would ignore"),
        ({"model.flashing": "delayed"}, "no slip"),
    ],
)
def test_a_mistake_in_a_line_is_named(changes, words):
    with pytest.raises(hf.InputError, match=words):
        example("co2-line").replace(changes)


def test_the_highest_load_needs_a_load_to_raise():
    with pytest.raises(hf.InputError, match=r"follows from heat\.ambient_temperature"):
        hf.max_heat_flux(example("transfer-line"))


def test_a_mean_wall_flux_on_a_taper_all_goes_in_under_any_profile():
    case = hf.Case(
        fluid="Water",
        model="homogeneous",
        channel=duct(1, 100, exit_diameter=3e-3),
        flow={"inlet_pressure": 20e5, "inlet_temperature": 300, "mass_flow": 1e-3},
        heat={"wall_flux": 1e5, "profile": [[0, 5], [0.3, 1]]},
    )
    power = 1e5 * np.pi * 2e-3 * 0.1
    expected = PropsSI(
        "T", "P", 20e5, "H", PropsSI("H", "P", 20e5, "T", 300, "Water") + 1e3 * power, "Water"
    )
    assert hf.solve(case).fluid_temperature[-1] == approx(expected, abs=0.02)
    swept = hf.sweep(case, {"channel.exit_diameter": [2e-3, 3e-3]}, driver="compiled")
    assert swept.exit_quality[1] == approx(hf.solve(case).exit_quality.item(), rel=1e-5)


def test_a_wall_held_at_a_temperature_has_it_at_the_entrance_too():
    result = hf.solve(
        hf.Case(
            fluid="Nitrogen",
            model="kim-mudawar-2017",
            channel=duct(0.34, 10),
            flow={"inlet_pressure": 0.6e5, "inlet_temperature": 72.5, "mass_flux": 36},
            heat={"wall_temperature": 74.4},
        )
    )
    assert result.wall_temperature.values == approx(74.4)
    assert result.max_wall_temperature.item() == approx(74.4)


def test_an_exit_cannot_lose_more_pressure_than_there_is():
    case = hf.Case(
        fluid="R410A",
        model="bowers-mudawar-1994",
        channel=duct(1.9, 40),
        plenums={"area_ratio": 0.86},
        flow={"inlet_pressure": 5.6e5, "inlet_temperature": 230, "mass_flux": 100},
    )
    swept = hf.sweep(case, {"flow.mass_flux": np.linspace(2e4, 3e4, 101)}, driver="compiled")
    assert set(swept.status.values) == {"ok", "choked"}
    assert swept.outlet_pressure.min() > 0


def test_a_held_wall_is_refused_where_its_flux_has_no_bound():
    with pytest.raises(hf.InputError, match="lee-mudawar-2008-bounded"):
        tube("Water", "kim-mudawar-2012").replace({"heat": {"wall_temperature": 450}})
