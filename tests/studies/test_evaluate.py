"""Correlations at a stated point, and scored at local points."""

from math import log10

import numpy as np
import pandas as pd
import pytest
from cases import CONSTANT_F, ROOT, saturated, tube

import hemflow as hf
from hemflow._cli import main

pytestmark = pytest.mark.filterwarnings("ignore::hemflow.RangeWarning")
POINT = {"pressure": 7e5, "diameter": "1 mm", "mass_flux": 400, "quality": 0.3}


def cooper(pressure, flux):
    """For R134a."""
    reduced = pressure / 40.593e5
    return 55 * reduced**0.12 * (-log10(reduced)) ** -0.55 * 102.03**-0.5 * flux**0.67


def no_slip_volume(pressure, quality):
    liquid, vapor = (saturated("D", "R134a", pressure, x) for x in (0, 1))
    return quality / vapor + (1 - quality) / liquid


def test_each_list_is_a_dimension_and_nothing_is_blended():
    state = POINT | {"quality": [0.1, 0.99, 1], "wall_flux": ["1 W/cm2", "9 W/cm2"]}
    found = hf.evaluate("htc", "R134a", ["cooper", "lazarek-black"], **state)
    assert found.htc.dims == ("correlation", "quality", "wall_flux")
    expected = np.tile(cooper(7e5, np.array([1e4, 9e4])), (3, 1))
    assert found.htc[0].values == pytest.approx(expected, rel=1e-3)
    assert found.extrapolated.any(["quality", "wall_flux"]).values.tolist() == [False, True]
    assert len(hf.plot.evaluate(found).axes) == 2


def test_an_own_function_is_given_the_section_and_the_fluids_constants():
    found = hf.evaluate(
        "friction_gradient",
        {"name": "R134a", "liquid_viscosity": 1e-3},
        lambda s: s.hydraulic_diameter / s.liquid_viscosity,
        saturation_temperature="20 degC",
        width="1 mm",
        height="3 mm",
    )
    assert found.friction_gradient.item() == pytest.approx(1.5)
    assert hf.plot.evaluate(found).axes[0].patches


def test_chf_is_that_of_a_solve():
    solved = hf.solve(tube(wall_flux=5e4, mass_flux=400, outlet_pressure=7e5, inlet_quality=0))
    inlet = saturated("H", "R134a", solved.inlet_pressure.item(), 0)
    liquid, vapor = (saturated("H", "R134a", 7e5, x) for x in (0, 1))
    state = POINT | {"quality": (inlet - liquid) / (vapor - liquid), "length": 0.1}
    found = hf.evaluate("chf", "R134a", **state)
    assert 1 - 5e4 / found.chf.sel(correlation="standard").item() == pytest.approx(
        solved.margin_chf.item(), 1e-3
    )
    assert found.extrapolated.sel(correlation="hall-mudawar-2000")


def test_what_is_left_out_is_named():
    found = hf.evaluate("htc", "R134a", **POINT, wall_flux=5e4)
    assert "bertsch-2009" not in found.correlation
    assert "bertsch-2009, for want of length" in found.attrs["notes"]


@pytest.mark.parametrize(
    ("quantity", "names", "changes", "words"),
    [
        ("htc", "thome", {}, "want of wall_flux"),
        ("htc", "coper", {}, "cooper"),
        ("htc", None, {"saturation_temperature": 300}, "exactly one"),
        ("htc", None, {"width": 1e-3}, "either diameter"),
        ("htc", None, {"massflux": 1}, "mass_flux"),
        ("void_fraction", None, {"quality": [0.5, 30]}, "quality = 30"),
        ("dryout_quality", None, {"wall_flux": 1e4}, "not used"),
    ],
)
def test_refusals(quantity, names, changes, words):
    with pytest.raises(hf.InputError, match=words):
        hf.evaluate(quantity, "R134a", names, **POINT | changes)


def test_the_command(tmp_path, capsys):
    out = tmp_path / "void.csv"
    words = "evaluate void_fraction R134a pressure=7bar quality=0:1:3 --correlations homogeneous"
    assert main([*words.split(), "--out", str(out)]) == 0
    middle = 0.5 / saturated("D", "R134a", 7e5, 1) / no_slip_volume(7e5, 0.5)
    assert list(pd.read_csv(out).void_fraction) == pytest.approx([0, middle, 1], 1e-4)
    assert "homogeneous" in capsys.readouterr().out


@pytest.fixture
def points():
    pressure, flux = np.array([4e5, 7e5, 9e5]), np.array([2e4, 5e4, 8e4])
    return pd.DataFrame(
        {
            "Tsat [K]": saturated("T", "R134a", pressure, 0),
            "q [kW/m2]": flux / 1e3,
            "x": [0.1, 0.5, 0.99],
            "h [W/m2K]": list(map(cooper, pressure, flux)),
        }
    )


def test_a_family_is_ranked_on_local_points(points, tmp_path, capsys):
    case = tube(mass_flux=300, outlet_pressure=2e5, inlet_subcooling=5)
    found = hf.assess(points, case, "boiling")
    assert found.mae.idxmin() == "cooper-1984" and found.mae.min() < 1e-3
    points.to_csv(tmp_path / "points.csv", index=False)
    files = [str(ROOT / "examples/choking.toml"), str(tmp_path / "points.csv")]
    assert main(["assess", *files, "--correlations", "boiling", "--set", "fluid.name=R134a"]) == 0
    assert capsys.readouterr().out.split("no prediction")[1].split()[0] == "cooper-1984"


def test_a_fit_to_local_points_and_rows_that_fail(points):
    points["h [W/m2K]"] *= 1.5
    points.loc[3], points.loc[4] = [300, 10, -0.1, 1e3], [900, 10, 0.1, 1e3]
    found = hf.assess(points, tube(), correlations=["cooper"], fit="htc_scale")
    assert found.htc_scale.item() == pytest.approx(1.5, 2e-3)
    assert found.status.values.tolist() == [["ok"] * 3 + ["out_of_range", "invalid"]]
    with pytest.raises(hf.InputError, match="negative for condensation"):
        hf.assess(points, tube(), correlations="condensation")


def test_the_case_gives_what_local_points_do_not():
    case = tube(model=CONSTANT_F | {"boiling": "cooper"}, wall_flux=5e4)
    rows = pd.DataFrame({"quality": [0.4], "friction_gradient": [1], "wall_temperature": [310]})
    found = hf.assess(rows, case, "homogeneous")
    gradient = 2 * 0.003 * 500**2 * no_slip_volume(7e5, 0.4) / 1e-3
    assert found.predicted_friction_gradient.item() == pytest.approx(gradient, 1e-4)
    wall = saturated("T", "R134a", 7e5, 0) + 5e4 / cooper(7e5, 5e4)
    assert found.predicted_wall_temperature.item() == pytest.approx(wall, abs=0.01)


def test_a_named_correlation_is_not_blended_in_a_whole_channel():
    case = tube(wall_flux=5e4, mass_flux=300, outlet_pressure=7e5, inlet_quality=0.61)
    models = [
        {"name": "separated", "boiling": "cooper", "dry_wall": it} for it in (None, "burnout-only")
    ]
    named, drying = hf.assess(pd.DataFrame({"htc": [1e3]}), case, models).predicted_htc.values[:, 0]
    assert named == pytest.approx(cooper(7e5, 5e4), 1e-3)
    assert drying < 0.9 * named


def test_a_parts_key_is_a_column_and_the_default_place_is_the_channels_end():
    case = hf.Case(
        fluid="R134a",
        model=CONSTANT_F,
        channel={"contour": [[0, 3e-3], [0.1, 2e-3]]},
        flow={"mass_flux": 50, "inlet_pressure": 7e5, "inlet_quality": 0.3},
        downstream=[{"name": "Return", "diameter": 4e-3, "length": 1}],
    )
    rows = {"downstream.Return.length": [1, 2], "pressure_drop": 1, "friction_gradient": 1}
    found = hf.assess(pd.DataFrame(rows), case, "homogeneous")
    gradient = 2 * 0.003 * 50**2 * no_slip_volume(7e5, 0.3) / 2e-3
    assert found.predicted_friction_gradient.values == pytest.approx(gradient, 1e-3)
    # Twice the diameter has a quarter of the mass flux.
    assert np.ptp(found.predicted_pressure_drop.values) == pytest.approx(gradient / 32, 1e-3)
