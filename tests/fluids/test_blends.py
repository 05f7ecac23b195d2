"""Blends that are worked out from their components, against CoolProp's own flashes."""

import math

import CoolProp.CoolProp as cp
import numpy as np
import pytest
from blends import flash, glide_errors, state_at, transport_errors
from pytest import approx

import hemflow as hf
from hemflow._fluids import OVERRIDES, blend_fluid, catalogue, lookup
from hemflow._fluids.names import blend_name, canonical

# Tables take seconds to build, so one worker builds them for all of these tests.
pytestmark = pytest.mark.xdist_group("blends")


@pytest.mark.parametrize(
    ("name", "bubble", "glide", "latent_heat", "density"),
    [
        ("R515B", 41.59, 0.0, 148.5e3, 1121),
        ("r-454b", 1.32, 1.47, 260.0e3, 1077),
        ("R448A", 8.06, 5.86, 196.3e3, 1167),
    ],
)
def test_coolprops_values_at_8_bar(name, bubble, glide, latent_heat, density):
    s = hf.fluid(name).saturation("8 bar")
    assert s.temperature - 273.15 == approx(bubble, abs=0.006)
    assert s.dew_temperature - s.temperature == approx(glide, abs=0.006)
    assert (s.latent_heat, s.liquid_density) == approx((latent_heat, density), rel=5e-4)


@pytest.mark.parametrize("pressure", [2e4, 3e5, 2e6])
def test_saturation_and_both_phases_are_coolprops(pressure):
    fluid, state = hf.fluid("R448A"), cp.AbstractState("HEOS", "R448A.mix")
    sat = fluid._saturation(pressure)
    for side, phase, step in ((0, lookup.liquid, -30), (1, lookup.vapor, 30)):
        state.unspecify_phase()
        state.update(cp.PQ_INPUTS, pressure, side)
        assert (sat.temperature, sat.dew_temperature)[side] == approx(state.T(), rel=1e-6)
        state.specify_phase(cp.iphase_gas if side else cp.iphase_liquid)
        state.update(cp.PT_INPUTS, pressure, state.T() + step)
        ours = phase(fluid._table, sat, (state.hmass() - sat.liquid_enthalpy) / sat.latent_heat)
        assert (ours.temperature, 1 / ours.volume, ours.heat_capacity) == approx(
            (state.T(), state.rhomass(), state.cpmass()), rel=1e-5
        )


def test_the_critical_pressure_is_coolprops():
    points = cp.AbstractState("HEOS", "R454B.mix").all_critical_points()
    (expected,) = [point.p for point in points if point.stable and point.p > 0]
    assert hf.fluid("R454B").critical_pressure == approx(expected, rel=2e-4)
    assert hf.fluid("R454B").pressure_range[1] == approx(0.95 * expected, rel=2e-4)


# R466A has a component with no transport in CoolProp; R455A has CO2, frozen or supercritical alone.
@pytest.mark.parametrize("name", ["R515B", "R454B", "R448A", "R455A", "R466A"])
def test_estimates_are_sane_over_the_whole_table(name):
    fluid = hf.fluid(name)
    s = fluid.saturation(np.geomspace(*fluid.pressure_range, 400))
    assert np.isfinite(s).all()
    for falling in (s.liquid_viscosity, s.surface_tension, -s.vapor_viscosity):
        assert (np.diff(falling) < 0).all()
    assert (s.liquid_viscosity > s.vapor_viscosity).all()
    assert min(s.vapor_viscosity.min(), s.vapor_conductivity.min(), s.surface_tension.min()) > 0
    for pressure in s.pressure[::40]:
        sat = fluid._saturation(pressure)
        coldest, hottest = lookup.quality_range(fluid._table, sat)
        assert 0.03 < lookup.liquid(fluid._table, sat, coldest).conductivity < 0.3
        gas = lookup.vapor(fluid._table, sat, hottest)
        assert 0.5 < gas.viscosity * gas.heat_capacity / gas.conductivity < 1.2
    assert any("are estimates" in note for note in fluid.notes)


def test_estimates_are_near_the_fits_for_r407c():
    gaps = transport_errors("R407C", [2e5, 8e5, 16e5])
    assert max(gaps.values()) < 0.1
    assert max(gaps["liquid_viscosity"], gaps["liquid_conductivity"]) < 0.05


@pytest.mark.parametrize("name", ["R454B", "R448A"])
@pytest.mark.parametrize("quality", [0.05, 0.5])
def test_mach_number_and_temperature_with_a_glide(name, quality):
    temperature, mach = glide_errors(name, 8e5, quality)
    assert abs(temperature) < 0.5
    assert abs(mach) < 0.005


@pytest.mark.parametrize("name", ["R454B", "R448A"])
def test_energy_balances_from_liquid_into_the_glide(name):
    flux, diameter, power = 1500.0, 1e-3, 120.0
    case = hf.Case(
        fluid=name,
        model="homogeneous",
        channel={"shape": "circular", "diameter": diameter, "length": 0.2},
        flow={"mass_flux": flux, "inlet_pressure": 8e5, "inlet_temperature": 265},
        heat={"power": power},
    )
    with pytest.warns(hf.RangeWarning, match="glide"):
        end = hf.solve(case).isel(z=-1)
    h, density = (cp.PropsSI(key, "P|liquid", 8e5, "T", 265, f"{name}.mix") for key in "HD")
    outlet = state_at(name, float(end.pressure), float(end.quality))
    gained = outlet.hmass() - h + flux**2 / 2 * (outlet.rhomass() ** -2 - density**-2)
    assert gained * flux * math.pi * diameter**2 / 4 == approx(power, rel=1e-4)


@pytest.mark.parametrize("quality", [0.001, 0.3])
def test_a_nozzle_passes_the_largest_flux_on_the_true_isentrope(quality):
    start = state_at("R454B", 8e5, quality)
    throats = [flash("R454B", p, cp.iSmass, start.smass()) for p in np.linspace(4.5e5, 7e5, 15)]
    largest = max(it.rhomass() * math.sqrt(2 * (start.hmass() - it.hmass())) for it in throats)
    assert hf.nozzle_flux("R454B", 8e5, quality=quality) == approx(largest, rel=5e-3)


def test_a_nozzle_refuses_a_supercritical_blend():
    with pytest.raises(hf.InputError, match=r"outside the range of R454B.* 5\.039"):
        hf.nozzle_flux("R454B", "60 bar", temperature=380)


def test_mass_fractions_give_the_numbered_blend():
    mixed = blend_fluid({"r1234yf": "31.1 %", "R-32": 0.689, "R125": 0})
    assert mixed.name == "R32/R1234yf (68.9/31.1)"
    assert mixed.saturation(8e5) == approx(hf.fluid("R454B").saturation(8e5), rel=1e-5)
    assert (
        mixed is hf.fluid(mixed.name) is hf.fluid({"components": {"R32": 0.689, "R1234yf": 0.311}})
    )


def test_a_composition_has_one_name_which_leads_back_to_itself():
    assert blend_name({"r32": 1}) == "R32"
    for components in (
        {"R32": 0.333, "R1234ze": 0.333, "CO2": 0.333},
        {"R1234ze(E)": 1 - 1e-7, "propane": 1e-7},
    ):
        assert canonical(blend_name(components)) == blend_name(components)


@pytest.mark.parametrize(
    ("components", "message"),
    [
        ({"R32": 68.9, "R1234yf": 31.1}, "add up to 100.*0.689"),
        ({"R32": 0.5, "R125": 0.4}, "add up to 0.9"),
        ({"R32": 1.2, "R125": -0.2}, "components.R125 = -0.2"),
        ({"R32": math.nan, "R125": 0.5}, "components.R32"),
        ({"CO2": 0.5, "R744": 0.5}, "CarbonDioxide twice"),
        ({"R32": 0.5, "watter": 0.5}, "'watter'.*'Water'"),
        ({"R32": 0.5, "R410A": 0.5}, "itself a blend"),
        ({"R32": 0.5, "HFE-7100": 0.5}, "cannot mix"),
        ({"water": 0.5, "R134a": 0.5}, "no mixing parameters for R134a with Water"),
        ({"water": 0.5, "nitrogen": 0.5}, "no usable boiling range"),
        ({}, "expected mass fractions"),
        (["R32", "R125"], "expected mass fractions"),
    ],
)
def test_refusals(components, message):
    with pytest.raises(hf.InputError, match=message):
        blend_fluid(components)


def test_the_catalogue_lists_the_blends_that_work():
    rows = {row.name: row for row in catalogue()}
    assert {"R513A", "R515A", "R515B", "R448A"} <= rows.keys()
    assert rows["R454B"].boiling_point == approx(hf.fluid("R454B").saturation("1 atm").temperature)
    assert (rows["R454B"].estimates, rows["R410A"].estimates) == (OVERRIDES, ())
    assert "R401A" not in rows
    with pytest.raises(hf.InputError, match="R401A: it has no mixing parameters"):
        hf.fluid("R401A")
