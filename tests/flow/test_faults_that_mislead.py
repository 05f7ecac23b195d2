"""Inputs that once gave a plausible number with no word of warning."""

import warnings

import numpy as np
import pytest
from cases import compiled, example, tube

import hemflow as hf


def with_words(study, case):
    """A result, and all that its notes and warnings say."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = study(case)
    return result, " ".join([str(result.attrs["notes"]), *(str(it.message) for it in caught)])


@pytest.mark.parametrize("subcooling", [10, 40])
def test_a_fast_flow_from_a_static_inlet_pressure_is_warned_of(subcooling):
    flow = {"inlet_pressure": 10e5, "outlet_pressure": "1 atm", "inlet_subcooling": subcooling}
    result, words = with_words(hf.critical_flow, tube("water", "homogeneous", 0.01, 0.03, **flow))
    assert "static" in words
    assert f"{result.velocity[0].item():.3g} m/s" in words


@pytest.mark.parametrize("pressure", ["inlet_pressure", "outlet_pressure"])
@pytest.mark.parametrize(("fluid", "temperature"), [("nitrogen", 293.15), ("R134a", 320)])
def test_a_volume_flow_of_gas_is_not_taken_as_liquid_in_silence(fluid, temperature, pressure):
    flow = {"volume_flow": "1 L/min", pressure: 3e5, "inlet_temperature": temperature}
    try:
        words = with_words(hf.solve, tube(fluid, diameter=0.01, **flow))[1]
    except hf.InputError as error:
        words = str(error)
    assert "volume_flow" in words or "volume flow" in words


def test_no_vapor_flows_back_before_there_is_any():
    channel = {"shape": "rectangular", "width": 0.25e-3, "height": 1e-3, "length": 0.02}
    case = hf.Case(
        fluid="water",
        model="separated",
        channel=channel | {"count": 20, "wall": 0.25e-3},
        flow={"mass_flux": 500, "outlet_pressure": 1e4, "inlet_temperature": "25 degC"},
        heat={"base_flux": "55 W/cm2"},
    )
    result, words = with_words(hf.solve, case)
    assert set(result.regime.values) == {"liquid"}
    assert result.limit == "none"
    assert "outlet pressure 0.1 bar" in words


@compiled
@pytest.mark.parametrize("grams", [2, 9.3, 30])
def test_no_load_for_chf_lies_past_full_evaporation(grams):
    channel = {"shape": "rectangular", "width": 0.2e-3, "height": 2e-3, "length": 0.05}
    case = hf.Case(
        fluid="R1233zd(E)",
        model="separated",
        channel=channel | {"count": 150, "wall": 0.2e-3},
        plenums={"area_ratio": 0.3},
        flow={"mass_flow": grams / 1e3, "outlet_pressure": 2.52e5, "inlet_subcooling": 3},
    )
    result = hf.max_heat_flux(case)
    loads = np.array([result[f"base_flux_{it}"] for it in ("dryout", "chf", "premature_chf")])
    met = hf.sweep(case, {"heat.base_flux": loads[np.isfinite(loads)]})
    assert (met.exit_quality <= 1 + 1e-5).all()


@pytest.mark.parametrize(("wall", "conductivity"), [(0.15e-3, 17), (1e-3, 390)])
def test_the_wall_of_a_lone_tube_only_conducts(wall, conductivity):
    flow = {"mass_flux": 600, "inlet_pressure": 20e5, "inlet_quality": 0.05}
    bare = tube("CO2", diameter=2e-3, length=2, **flow).replace({"heat.power": 240})
    walled = bare.replace({"channel.wall": wall, "base.conductivity": conductivity})
    rise = hf.solve(walled).max_wall_temperature - hf.solve(bare).max_wall_temperature
    # A cylinder that is heated from outside.
    assert rise == pytest.approx(120 * np.log(1 + wall / 1e-3) / (2 * np.pi * conductivity), 0.02)


def test_a_lost_pin_is_noted_and_can_be_put_back():
    whole = example("pin-fin")
    narrower = whole.replace({"channel.width": "1.7999 mm"})
    assert "channel.pins_per_row" in with_words(hf.solve, narrower)[1]
    fixed = hf.solve(narrower.replace({"channel.pins_per_row": 12}))
    assert fixed.pressure_drop == pytest.approx(hf.solve(whole).pressure_drop.item(), rel=2e-3)


def pins(diameter, across, along, mass_flux):
    channel = {"shape": "pin-fin", "width": 10 * across, "height": 2 * diameter, "rows": 20}
    channel |= {"pin_diameter": diameter, "transverse_pitch": across, "longitudinal_pitch": along}
    return hf.Case(
        fluid="water",
        model="krishnamurthy-peles-2008",
        channel=channel | {"length": 20 * along},
        flow={"mass_flux": mass_flux, "inlet_pressure": 3e5, "inlet_temperature": 293.15},
    )


@pytest.mark.parametrize("along", [75e-6, 100e-6, 200e-6])
def test_the_flow_area_among_pins_is_that_of_the_smaller_gap(along):
    gap = min(200e-6, 2 * (np.hypot(150e-6, along) - 100e-6))
    result = hf.solve(pins(100e-6, 300e-6, along, 100))
    assert result.mass_flow / 100 == pytest.approx(10 * gap * 200e-6)


def test_liquid_among_pins_is_checked_against_its_fitted_range():
    words = with_words(hf.solve, pins(1e-3, 2e-3, 2e-3, 2250))[1]
    assert "kosar-peles-2006" in words
    assert "Reynolds" in words
