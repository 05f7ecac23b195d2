"""Inputs that once misled a search, and others of their kinds, each checked by another route."""

import numpy as np
import pytest
from cases import compiled, tube

import hemflow as hf

pytestmark = compiled


def forward(case, key, values):
    return hf.sweep(case, {key: values}, driver="compiled")


def slot(fluid, model, width, height, length, wall_flux, flow, **channel):
    channel |= {"shape": "rectangular", "width": width, "height": height, "length": length}
    heat = {"wall_flux": wall_flux}
    return hf.Case(fluid=fluid, model=model, channel=channel, flow=flow, heat=heat)


def wet_tube(fluid="water", model="separated", pressure=1e5, mass_flux=100):
    flow = {"mass_flux": mass_flux, "inlet_pressure": pressure, "inlet_quality": 0.3}
    return tube(fluid, model, length=0.01, **flow)


@pytest.mark.parametrize(
    ("fluid", "pressure", "flux"), [("water", 1e5, 456.7), ("R134a", 3e5, 3101)]
)
def test_critical_flow_with_slip_is_that_of_an_independent_solver(fluid, pressure, flux):
    case = wet_tube(fluid, "kim-mudawar-2017", pressure)
    assert hf.critical_flow(case).mass_flux == pytest.approx(flux, rel=1e-3)


@pytest.mark.parametrize("model", ["separated", "kim-mudawar-2012", "qu-mudawar-2005"])
def test_every_flow_above_the_critical_one_chokes(model):
    case = wet_tube(model=model)
    critical = hf.critical_flow(case).mass_flux.item()
    assert critical < 1000
    above = forward(case, "flow.mass_flux", critical * np.geomspace(1.001, 1e4, 60))
    assert (above.status == "choked").all()
    assert hf.solve(wet_tube(model=model, mass_flux=8000)).status == "choked"


def test_two_pressures_find_a_nearly_dry_flow_with_slip():
    flow = {"inlet_pressure": 1e5, "pressure_drop": 1e4, "inlet_quality": 0.9}
    case = tube("water", "qu-mudawar-2005", length=0.05, **flow)
    assert 150 < hf.solve(case).mass_flux < 170


def limited_tubes():
    flow = {"mass_flux": 160, "inlet_pressure": 7e5, "inlet_subcooling": 7}
    r134a = tube("R134a", "separated", 1.19e-3, 12e-3, **flow)
    flow = {"mass_flux": 1300, "outlet_pressure": 17.32e5, "inlet_subcooling": 0.13}
    novec = tube("Novec649", "separated", 0.206e-3, 3.92e-3, **flow)
    for case, bounds in ((r134a, (130, 150, 167, 200)), (novec, (2000, 2300, 3000))):
        yield from (case.replace({"limits.pressure_drop": bound}) for bound in bounds)


def test_no_load_up_to_the_highest_breaks_a_limit():
    for case in limited_tubes():
        highest = hf.max_heat_flux(case)
        if highest.safe:
            loads = highest.wall_flux.item() * np.linspace(0.005, 1, 200)
            assert (forward(case, "heat.wall_flux", loads).limit == "none").all()
        more = 1.01 * highest.wall_flux.item() + 1e-3
        assert forward(case, "heat.wall_flux", [more]).limit != "none"


def test_a_rising_flow_takes_the_liquid_inlet_that_meets_its_outlet():
    flow = {"mass_flux": 50, "outlet_pressure": 7e5, "inlet_temperature": "26.9 degC"}
    case = tube("R134a", "kim-mudawar-2017", 3e-3, 1, 500, **flow)
    result = hf.solve(case.replace({"channel.inclination": 90}))
    assert result.inlet_quality < 0
    assert result.inlet_pressure == pytest.approx(708.7e3, abs=100)


def test_studies_take_a_hot_inlet_for_the_liquid_that_solve_finds():
    flow = {"mass_flux": 800, "outlet_pressure": 1e5, "inlet_temperature": "101 degC"}
    case = tube("water", wall_flux=5e5, **flow)
    solved = hf.solve(case)
    assert solved.inlet_quality < 0
    curve = hf.demand_curve(case)
    drop = np.interp(800, curve.mass_flux, curve.pressure_drop)
    assert drop == pytest.approx(solved.pressure_drop.item(), rel=0.02)
    assert hf.quick_estimate(case).exit_quality == pytest.approx(
        solved.exit_quality.item(), abs=0.1
    )


def test_two_pressures_give_both_of_two_flows():
    flow = {"mass_flux": 1763.6, "inlet_pressure": 19.805e5, "inlet_quality": 0.32347}
    ends = {"inlet_length": 49.05e-3, "outlet_length": 10.614e-3, "inclination": 31.33}
    case = slot("R113", "separated", 0.97384e-3, 6.6013e-3, 121.18e-3, 272.26e3, flow, **ends)
    drop = hf.solve(case).pressure_drop.item()
    flows = hf.operating_points(case.replace({"flow.pressure_drop": drop})).mass_flux.values
    assert np.isclose(flows, 1763.6, rtol=1e-4).any()
    scanned = forward(case, "flow.mass_flux", np.linspace(1000, 2500, 600)).pressure_drop.values
    assert len(flows) >= np.sum((scanned[:-1] < drop) & (scanned[1:] > drop))


def test_every_outlet_pressure_of_a_fine_sweep_is_met():
    channel = {"shape": "pin-fin", "width": 1.0313e-3, "height": 0.15361e-3, "length": 2.5759e-3}
    channel |= {"pin_diameter": 75.308e-6, "rows": 12}
    channel |= {"transverse_pitch": 128.92e-6, "longitudinal_pitch": 214.65e-6}
    case = hf.Case(
        fluid="R113",
        model="krishnamurthy-peles-2008",
        channel=channel,
        flow={"mass_flux": 18.885, "inlet_quality": 0.050938, "outlet_pressure": 2.24e5},
        heat={"wall_flux": 39.166e3},
    )
    swept = forward(case, "flow.outlet_pressure", np.linspace(2.24e5, 2.25e5, 1000))
    assert (swept.status == "ok").all()


@pytest.mark.parametrize("pressure", [8e5, 12e5])
def test_a_critical_flow_cut_off_by_the_triple_point_is_the_largest_in_range(pressure):
    case = tube("CO2", length=0.3, mass_flux=500, inlet_pressure=pressure, inlet_subcooling=3)
    result = hf.critical_flow(case)
    assert "largest flow that stays within the range" in str(result.attrs["notes"])
    around = forward(case, "flow.mass_flux", result.mass_flux.item() * np.array([1, 1.001]))
    assert list(around.status.values) == ["ok", "out_of_range"]


@pytest.mark.parametrize("steps", [2, 7, 50])
def test_equal_steps_of_heat_leave_the_peak_wall_as_it_is(steps):
    flow = {"mass_flux": 79.202, "inlet_pressure": 1.3999e5, "inlet_subcooling": 3.805}
    case = slot("R1234ze(E)", "kim-mudawar-2012", 1.2256e-3, 5.5175e-3, 163.92e-3, 47.766e3, flow)
    cut = case.replace({"heat.profile": [[step / steps, 1] for step in range(steps)]})
    whole = hf.solve(case).max_wall_temperature.item()
    assert hf.solve(cut).max_wall_temperature == pytest.approx(whole, abs=0.01)
