"""A line's parts, in summaries and plots."""

import pytest
from cases import tube

import hemflow as hf
from hemflow._output.summary import summarise

pytestmark = pytest.mark.filterwarnings("ignore::hemflow.RangeWarning")


@pytest.mark.parametrize(
    "study", [hf.solve, lambda case: hf.compare(case, ["separated"]), hf.operating_points]
)
def test_each_part_is_named(study, capsys):
    pipes = {
        "upstream": [{"name": "feed", "diameter": 1e-3, "length": 0.2}],
        "downstream": [{"name": "way back", "diameter": 2e-3, "length": 0.4}],
    }
    cooled = tube(wall_flux=-1e4, mass_flux=300, inlet_pressure=7e5, inlet_quality=0.5)
    result = study(cooled.replace(pipes))
    summarise(result)
    assert "Drop in way back" in capsys.readouterr().out
    figure = hf.plot.profile(result)
    assert len(figure.axes) == 6
    top = figure.axes[0].child_axes[0]
    assert [it.get_text() for it in top.get_xticklabels()] == ["feed", "channel", "way back"]
    assert top.get_xticks() == pytest.approx([-100, 50, 300])
