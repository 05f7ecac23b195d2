"""Single-phase laws, duct constants and losses."""

from math import inf, sqrt

import ht
import numpy as np
import pytest
from fluids import fittings
from fluids.two_phase import friction_factor_Kim_Mudawar
from pytest import approx
from scipy import sparse
from scipy.integrate import quad
from scipy.sparse.linalg import spsolve

from hemflow._correlations import ducts, losses, pins
from hemflow._correlations import single_phase as laws
from hemflow._correlations.state import Band

EXACT = 1e-12


def laminar_duct(width, cells):
    """f Re, and Nu with four and with three heated sides, of a duct 1 high, by finite volumes."""

    def second_derivative(size, last_is_insulated=False):
        middle = np.full(cells, -2.0)
        middle[0], middle[-1] = -3, -1 if last_is_insulated else -3
        return sparse.diags([1, middle, 1], [-1, 0, 1], (cells, cells)) * (cells / size) ** 2

    def poisson(source, lid_is_insulated=False):
        matrix = sparse.kronsum(second_derivative(width), second_derivative(1, lid_is_insulated))
        return spsolve(-matrix.tocsc(), source)

    diameter = 2 * width / (width + 1)
    velocity = poisson(np.ones(cells**2))
    shape = velocity / velocity.mean()
    nusselts = [
        width / heated * diameter / np.mean(shape * poisson(shape, lid))
        for heated, lid in ((2 * width + 2, False), (width + 2, True))
    ]
    return np.array([diameter**2 / (2 * velocity.mean()), *nusselts])


@pytest.mark.parametrize("ratio", [0.1, 0.25, 0.5, 1.0, 1.2, 2.0, 3.3, 7.0, 10.0])
def test_duct_constants_against_the_laminar_equations(ratio):
    """The published series for three sides is itself 0.5 to 1.4 % below the exact solution."""
    exact = (4 * laminar_duct(ratio, 80) - laminar_duct(ratio, 40)) / 3
    b = np.array(ratio)
    assert ducts.rectangular_friction(b) == approx(exact[0], rel=1e-3)
    assert ducts.four_sided_nusselt(b) == approx(exact[1], rel=2e-3)
    error = ducts.three_sided_nusselt(b) / exact[2] - 1
    assert -0.014 < error < -0.005 if ratio <= 1 else abs(error) < 0.01


@pytest.mark.parametrize(
    ("ratio", "f_re", "nusselt"),
    [(1.0, 14.227, 3.608), (0.5, 15.548, 4.123), (0.25, 18.233, 5.331), (1e-9, 24.0, 8.235)],
)
def test_duct_constants_against_shah_and_london(ratio, f_re, nusselt):
    for b in np.array([ratio, 1 / ratio]):
        assert ducts.rectangular_friction(b) == approx(f_re, rel=1e-3)
        assert ducts.four_sided_nusselt(b) == approx(nusselt, rel=1e-3)
        assert ducts.four_sided_nusselt(b) == approx(
            ht.Nu_laminar_rectangular_Shan_London(ratio), rel=1e-3
        )


def test_three_heated_sides_tend_to_plates_with_two_and_with_one_heated():
    assert ducts.three_sided_nusselt(np.array([1e-9, 1e9])) == approx([8.235, 5.385], rel=1e-4)


@pytest.mark.parametrize("re", [1.0, 1999.0, 2000.0, 19_999.0, 20_000.0, 1e6])
def test_each_band_of_friction_against_fluids(re):
    darcy = 4 * laws.friction_times_reynolds(re, 16.0, Band.UNSET) / re
    assert darcy == approx(friction_factor_Kim_Mudawar(re), rel=EXACT)


@pytest.mark.parametrize("d", [1e-3, 0.1, 0.5, 1.0])
@pytest.mark.parametrize("re", [2000.0, 1e5])
def test_zhi_qing_is_eqs_13_and_14(d, re):
    series = 1 + 0.1577 * d - 0.1793 * d**2 - 0.0168 * d**3 + 0.0064 * d**4
    length = 1.4039 * re**0.25 * d**1.25 * series
    apparent = (1 / (1 - 0.25 * d + 0.0667 * d**2) ** 2 - 1) * 0.25 / length
    assert laws.zhi_qing_1982(length, re) == approx(4 * apparent * length, rel=1e-10)


def test_zhi_qing_ends_on_eqs_15_and_16():
    length = laws.zhi_qing_entrance_length(1e4)
    assert length == approx(1.3590 * 10, abs=5e-4)
    assert laws.zhi_qing_1982(length, 1e4) == approx(0.07 + 0.316 * length / 10, abs=5e-3)


def test_the_flat_plate_is_blasius_drag_on_the_wall_of_a_tube():
    length, re = 5.0, 1000.0
    drag = 1.328 / sqrt(re * length)
    assert laws.flat_plate(length, re) == approx(4 * drag * length, rel=0.005 / 2.66 * 2)


@pytest.mark.parametrize(
    ("ratio", "f_re", "excess"), [(1.0, 14.227, 1.43), (0.5, 15.548, 1.28), (1e-9, 24.0, 0.674)]
)
def test_shah_runs_from_the_boundary_layer_to_the_tabulated_excess(ratio, f_re, excess):
    for b in (ratio, 1 / ratio):
        assert laws.shah_1978(1e-9, 1.0, f_re, b) == approx(13.76 * sqrt(1e-9), rel=1e-3)
        assert laws.shah_1978(100.0, 1.0, f_re, b) - 400 * f_re == approx(excess, abs=5e-3)


def test_copeland_tends_to_developed_flow():
    assert laws.copeland_1995(1e9, 100.0, 15.0) == approx(4 * 15.0 / 100 * 1e9)
    assert laws.copeland_nusselt(inf, 100.0, 5.0, 4.5) == approx(4.5)


def test_copeland_nusselt_is_eq_31():
    expected = ((1.54 * (10 / (500 * 5)) ** -0.33) ** 4 + 4.5**4) ** (1 / 4)
    assert laws.copeland_nusselt(10.0, 500.0, 5.0, 4.5) == approx(expected, rel=EXACT)


def test_local_al_arabi_averages_to_his_mean_over_a_length():
    """His mean is Nu/Nu∞ = 1 + S D/L, with S Pr^(1/6)/(L/D)^0.1 = 0.68 + 3000/Re^0.81."""
    re, pr, length = 1e4, 5.0, 30.0
    s = (0.68 + 3000 / re**0.81) * length**0.1 / pr ** (1 / 6)
    mean = quad(lambda t: 10 * t**9 * laws.al_arabi_1982(length * t**10, re, pr), 0, 1)[0]
    assert mean == approx(ht.turbulent_Dittus_Boelter(re, pr) * (1 + s / length))


def test_each_branch_of_developed_heat_transfer():
    assert laws.developed_nusselt(1999.0, 0.9, ducts.ROUND_NUSSELT) == ht.laminar_Q_const()
    assert laws.developed_nusselt(2000.0, 0.9, 4.0) == approx(
        ht.turbulent_Dittus_Boelter(2000, 0.9)
    )


def test_pin_nusselt_numbers_are_eqs_21_and_28():
    assert pins.kosar_peles_nusselt(50.0, 3.0) == approx(0.0423 * 50**0.99 * 3**0.21)
    expected = 0.76 * 1.5**0.16 * 2**0.2 * 2.5**-0.11 * 200**0.33
    assert pins.short_2002(200.0, 1.0, 1.5, 2.0, 0.4) == approx(expected)


def test_a_sharp_entrance_from_a_large_plenum_contracts_as_a_free_jet_does():
    """Kirchhoff's slot gives π/(π + 2); Geiger's is a fit to measurements."""
    contraction = 1 / (1 + sqrt(losses.sharp_entrance(0.0)))
    assert contraction == approx(np.pi / (np.pi + 2), rel=0.02)


@pytest.mark.parametrize("ratio", [0.01, 0.4, 1.0])
def test_a_sudden_exit_against_fluids_and_its_momentum_balance(ratio):
    heads = ratio**2 - 1 + fittings.diffuser_sharp(sqrt(ratio), 1.0)
    assert losses.borda_carnot(ratio, 1.0) == approx(heads / 2)
