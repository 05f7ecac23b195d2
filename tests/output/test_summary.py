"""The verdict, the margins and the warnings, as a reader gets them."""

import re

import pytest
import xarray as xr
from cases import ROOT, example, tube
from figures import assert_readable
from pytest import approx

import hemflow as hf

PLATE = example("cold-plate")
BOILING = {"mass_flux": 300, "inlet_pressure": 7e5, "inlet_quality": 0.1}


def said(result):
    return " ".join(str(hf.summary(result)).split())


def figure_after(words, text):
    return float(re.search(re.escape(words) + r" (-?[\d.]+)", text)[1])


def test_a_safe_design_names_what_is_nearest_and_how_sure_that_is():
    result = hf.solve(PLATE.replace({"limits.wall_temperature": "90 degC"}))
    text = said(result)
    assert text.startswith("Safe: within every limit checked. Nearest to failing: dryout")
    assert "How sure:" in text and "57 channels: 0.4 mm wide, 3 mm high, 35 mm long" in text
    assert figure_after("Margin to dryout", text) == approx(result.margin_dryout.item(), abs=1e-3)
    spare = 363.15 - result.max_wall_temperature.item()
    assert figure_after("bound on wall temperature", text) == approx(spare, abs=0.05)
    # R1233zd(E) boils at 40.6 °C under 2.2 bar.
    assert figure_after("temperature at the channel's exit", text) == approx(40.6, abs=0.2)


def test_a_bound_on_temperature_is_nearest_only_when_it_is_near_in_kelvin():
    peak = hf.solve(PLATE).max_wall_temperature.item()
    text = said(hf.solve(PLATE.replace({"limits.wall_temperature": peak + 1})))
    assert "Nearest to failing: wall temperature, with 1.0 K to spare" in text


def test_nothing_past_dryout_reads_as_ok():
    result = hf.solve(PLATE.replace({"heat.power": 2500}))
    assert result.status == "ok"
    for text in (said(result), hf.plot.profile(result).get_suptitle()):
        assert "Not safe: past the limits of dryout" in text and not re.search(r"\bok\b", text)


def test_a_safety_factor_that_is_not_met_is_told_from_a_dry_wall():
    text = said(hf.solve(PLATE.replace({"limits.safety_factor": 2})))
    assert text.startswith("Not safe") and "the wall stays wet" in text


def test_a_capillary_that_chokes_is_no_failure_and_has_no_heat_figures():
    result = hf.solve(example("capillary"))
    text = said(result)
    assert text.startswith("Choked and steady") and "chokes at z = 3 m" in text
    assert not re.search("Not safe|PAST|[Hh]eat|wall|dryout", text)
    assert hf.plot.profile(result).axes[-1].get_xlabel().endswith("(m)")


def test_a_heated_channel_that_chokes_is_a_failure():
    result = hf.solve(example("choking").replace({"flow.outlet_pressure": 2e4}))
    assert result.status == "choked_exit"
    assert said(result).startswith("Not safe: past the limit")


def test_a_restrictor_may_choke_ahead_of_a_heated_channel_but_hides_no_other_limit():
    flow = {"inlet_pressure": 12e5, "inlet_subcooling": 2, "outlet_pressure": 2e5}
    capillary = [{"name": "capillary", "diameter": 5e-4, "length": 0.5}]
    case = tube(diameter=4e-3, wall_flux=1e4, **flow).replace({"upstream": capillary})
    assert "Choked and steady" in (text := said(hf.solve(case))) and "in the capillary" in text
    swept = hf.sweep(case, {"limits.wall_temperature": [250, 400]}, driver="python")
    assert said(swept).startswith("2 points: 1 choked and steady, 1 past wall temperature.")
    assert said(swept.isel(limits_wall_temperature=0)).startswith("Not safe")


def test_a_long_lines_notes_are_in_metres():
    case = tube(diameter=4e-3, length=3.0, wall_flux=1.7e4, **BOILING)
    assert re.search(r"past dryout from z = [\d.]+ m;", hf.solve(case).attrs["notes"])


def test_warnings_are_few_and_ranked_and_the_result_keeps_all():
    result = hf.solve(tube(wall_flux=2e4, **BOILING))
    z = result.z.values
    result["regime"] = result.regime.where(result.z >= z[z.size // 2], "liquid")
    lines = [f"friction, f{it}: diameter {it} mm (fitted: 0.5 to 1 mm)" for it in (2, 9, 3, 5, 4)]
    result["true_quality"] *= 0
    result.attrs["range_warnings"] = "\n".join([*lines, lines[1], "inlet pressure: is static"])
    text = said(result)
    assert re.findall(r"- (inlet pressure|friction, f\d)", text) == [
        "inlet pressure",
        *(f"friction, f{it}" for it in (9, 5, 4)),
    ]
    assert figure_after("Concerns", text) == approx(100 * (1 - z[z.size // 2] / z[-1]), abs=0.5)
    assert "And 2 more" in text and len(result.attrs["range_warnings"].splitlines()) == 7


def test_a_notebook_gets_tables_with_the_users_text_escaped():
    result = hf.solve(PLATE).assign_attrs(notes="<script>x</script>")
    html = hf.summary(result)._repr_html_()
    assert "<table" in html and "&lt;script&gt;" in html and "<script>" not in html


def test_a_results_own_display_leads_with_status_drop_and_wall_temperature():
    for result in (hf.solve(PLATE), hf.sweep(PLATE, {"heat.power": [500, 900]})):
        assert type(result) is xr.Dataset
        assert {"status", "pressure_drop", "max_wall_temperature"} <= set(list(result)[:4])


def test_a_saved_result_and_a_point_of_a_sweep_have_summaries():
    assert said(xr.load_dataset(ROOT / "tests/saved/result-1.nc")).startswith("Safe")
    swept = hf.sweep(PLATE, {"heat.power": [500, 2500]})
    assert said(swept).startswith("2 points: 1 past dryout, 1 safe.")
    assert said(swept.isel(heat_power=1)).startswith("Not safe")


def test_a_summary_of_a_case_says_to_solve_it():
    with pytest.raises(hf.InputError, match=r"hf\.solve\(case\)"):
        hf.summary(PLATE)


def test_profiles_are_drawn_against_quality():
    result = hf.solve(PLATE)
    figure = hf.plot.profile(result, against="quality")
    assert figure.axes[0].lines[-1].get_xdata() == approx(result.quality.values)
    assert_readable(figure)
    with pytest.raises(hf.InputError, match="quality"):
        hf.plot.profile(result, against="qualty")


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.toml")), ids=lambda it: it.stem)
def test_each_example_has_a_sketch(path):
    assert_readable(hf.plot.geometry(hf.load_case(path)))
