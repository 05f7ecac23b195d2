"""A case with one correlation changed at a time."""

import numpy as np
import pytest
from cases import tube

import hemflow as hf
from hemflow._output.summary import summarise

pytestmark = pytest.mark.filterwarnings("ignore::hemflow.RangeWarning")


def test_each_variant_is_a_solve_with_the_models_dry_wall(capsys):
    case = tube(wall_flux=5e4, mass_flux=300, inlet_pressure=7e5, inlet_quality=0.55)
    found = hf.spread(case, driver="python")
    assert found.variant[0] == "own"
    assert set(found.family.values) == {"", "friction", "void", "boiling", "chf"}
    assert "chf=hall-mudawar-2000" not in found.variant
    named = {"model.boiling": "cooper", "model.dry_wall": "dougall-rohsenow"}
    assert found.max_wall_temperature.sel(variant="boiling=cooper-1984") == pytest.approx(
        hf.solve(case.replace(named)).max_wall_temperature.item(), abs=0.01
    )
    family, name = found.variant_of_pressure_drop.sel(end="high").item().split("=")
    highest = hf.solve(case.replace({f"model.{family}": name})).pressure_drop.item()
    assert found.range_pressure_drop.sel(end="high") == pytest.approx(highest, 1e-4)
    assert found.breaks_limit.all()
    summarise(found)
    assert "Limit of dryout: all" in capsys.readouterr().out
    assert len(hf.plot.spread(found).axes[0].get_yticks()) == found.variant.size


def test_a_variant_that_chokes_is_outside_the_range():
    found = hf.spread(tube(length=0.6, mass_flux=1200, inlet_pressure=7e5, inlet_quality=0.3))
    assert 0 < found.steady.sum() < found.variant.size
    assert np.isfinite(found.range_pressure_drop).all()
    assert found.range_margin_choking.min() >= 0


def test_only_the_families_in_use_are_varied():
    liquid = tube(mass_flux=300, inlet_pressure=7e5, inlet_subcooling=10)
    assert list(hf.spread(liquid).variant) == ["own"]
    cooled = tube(wall_flux=-2e4, mass_flux=300, inlet_pressure=7e5, inlet_quality=0.8)
    assert set(hf.spread(cooled).family.values) == {"", "friction", "void", "condensation"}
