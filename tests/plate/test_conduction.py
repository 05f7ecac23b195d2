import numpy as np
import pytest
from finite_volume import cool_evenly, several_dies, solve_by_volumes

from hemflow._case.solids import HeatedDie, Slab, Stack
from hemflow._plate.conduction import Conduction
from hemflow._plate.fins import fin_conductance
from hemflow._plate.junction import Junction, base_temperature
from hemflow._reading.power_grid import PowerGrid

MM, HTC = 1e-3, 5e4
PLATE = Slab(40 * MM, 35 * MM, 1.5 * MM, 391.0)
LID = Slab(32 * MM, 32 * MM, 2 * MM, 391.0, 1e-5)
SILICON = Slab(20 * MM, 20 * MM, 0.5 * MM, 120.0, 5e-6)
HEATER = Slab(20 * MM, 20 * MM, 0.0, np.nan)


def square(watts, side=20, x=0, y=0):
    return PowerGrid.even(watts, side * MM, side * MM, x * MM, y * MM)


def one_die(slab, *heat, layers=(), base=PLATE):
    return Stack((HeatedDie("die", slab, heat),), layers, base)


LIDDED = one_die(SILICON, square(400), square(80, 4), layers=(LID,))
SMALL_PLATE = PLATE._replace(width=20 * MM, length=20 * MM)


@pytest.mark.parametrize(
    ("stack", "centre", "mean"),
    [
        (one_die(HEATER, square(1000)), 53.563, 41.919),
        (one_die(SILICON, square(40, 2, -5, 3), base=SMALL_PLATE), 82.177, 66.999),
        (one_die(SILICON, square(1000)), 75.569, 64.558),
        (LIDDED, 104.16, 91.72),
    ],
)
def test_rises_match_independent_series_and_finite_volumes(stack, centre, mean):
    solid = Conduction(stack, 50, stack.base.width / 50, 48)
    junction = Junction(solid, cool_evenly(solid, HTC)[1])
    source = stack.dies[0].heat[-1]
    x, y = (np.linspace(*edges, 203)[1::2] for edges in source[:2])
    rise = junction.temperature(x, y)
    assert rise[50, 50] == pytest.approx(centre, rel=3e-3)
    assert rise.mean() == pytest.approx(mean, rel=3e-3)
    assert max(junction.peaks()).temperature == pytest.approx(centre, rel=3e-3)


@pytest.mark.parametrize(("lid", "cooled"), [(True, 24), (False, 24), (True, 16)])
def test_several_dies_match_finite_volumes(lid, cooled):
    """On this quick grid the volumes are themselves up to 0.4 % from their own finer result."""
    stack, step = several_dies(lid), 0.25 * MM
    x, y, expected, floor = solve_by_volumes(stack, HTC, cooled * MM, step, 6)
    solid = Conduction(stack, 4 * cooled, step, len(y))
    our_floor, state = cool_evenly(solid, HTC)
    found = Junction(solid, state).temperature(x, y)
    assert our_floor == pytest.approx(floor[abs(x) < cooled * MM / 2], abs=0.01 * floor.max())
    assert np.array_equal(np.isnan(found), np.isnan(expected))
    for _, slab, _ in stack.dies:
        on_die = np.ix_(abs(x - slab.x) < slab.width / 2, abs(y - slab.y) < slab.length / 2)
        assert found[on_die].mean() == pytest.approx(expected[on_die].mean(), rel=5e-3)
        assert found[on_die].max() == pytest.approx(expected[on_die].max(), rel=0.01)


def test_even_heat_meets_the_resistances_in_series():
    base = PLATE._replace(width=20 * MM, length=20 * MM)
    lid = LID._replace(width=20 * MM, length=20 * MM)
    solid = Conduction(one_die(SILICON, square(400), layers=(lid,), base=base), 7, 20 * MM / 7, 5)
    state = solid.solve(np.full((7, 5), 330.0), power_scale=2)
    at_base = 330 + 2e6 * 1.5 * MM / 391
    assert state.flux == pytest.approx(2e6)
    assert base_temperature(solid, state, solid.x, solid.y) == pytest.approx(at_base)
    assert Junction(solid, state).temperature(solid.x, solid.y) == pytest.approx(
        at_base + 2e6 * (1e-5 + 2 * MM / 391 + 5e-6 + 0.5 * MM / 120)
    )


@pytest.mark.parametrize(("channels", "pitch"), [(1, 24), (9, 1.3), (34, 0.7), (35, 0.69)])
def test_energy_is_exact_however_loose_the_solution(channels, pitch):
    stack, random = several_dies(lid=True), np.random.default_rng(0)
    solid = Conduction(stack, channels, pitch * MM, 12)
    floor, fins = random.uniform(300, 400, (channels, 12)), random.uniform(0, 1, (channels, 12))
    flux = solid.solve(floor, 0.5, fins, tolerance=0.5).flux
    assert flux.sum() * solid.pitch * solid.cell_length == pytest.approx(235 / 2, rel=1e-11)


def test_the_flux_is_linear_symmetric_and_runs_from_hot_to_cold():
    solid = Conduction(several_dies(lid=True), 15, 1.2 * MM, 12)
    a, b = np.random.default_rng(1).normal(size=(2, 15, 12))
    ya, yb = (-solid.solve(it, 0.0, fins=0.3).flux for it in (a, b))
    assert np.vdot(b, ya) == pytest.approx(np.vdot(a, yb), rel=1e-6)
    assert np.vdot(a, ya) > 0
    assert solid.solve(a + 300, 3.0, fins=0.3).flux == pytest.approx(
        3 * solid.solve(0 * a).flux - ya, abs=1.0
    )


@pytest.mark.parametrize(("channels", "thickness"), [(40, 1.5), (40, 0.2), (20, 1.5), (20, 0.2)])
def test_corrections_settle_a_floor_with_a_dry_patch(channels, thickness):
    stack = LIDDED._replace(base=PLATE._replace(thickness=thickness * MM))
    solid = Conduction(stack, channels, MM, 24)
    htc = np.where(np.outer(abs(solid.x) < 6 * MM, solid.y > 0), 500.0, HTC)
    floor, state = 0 * htc, None
    for _ in range(12):
        state = solid.solve(floor, fins=0.3, start=state, tolerance=0.01)
        floor = floor + solid.correction(state.flux - htc * floor, htc, fins=0.3)
    assert solid.solve(floor, fins=0.3).flux == pytest.approx(htc * floor, abs=HTC * 1e-3)


@pytest.mark.parametrize("share_in_fins", [0.0, 0.8])
def test_conduction_along_a_liquid_channel_matches_its_closed_form(share_in_fins):
    """kA T″ = H (T − Tf) − q′ and C Tf′ = H (T − Tf), with adiabatic ends."""
    width, length, cells, axial, film, capacity = 0.7 * MM, 35 * MM, 70, 4.1055e-4, 14, 0.2
    base = Slab(width, length, (1 - share_in_fins) * axial / width / 391, 391.0)
    heater = HEATER._replace(width=width, length=length)
    solid = Conduction(
        one_die(heater, PowerGrid.even(140 * length, width, length), base=base), 1, width, cells
    )
    fins, floor = share_in_fins * axial / width, np.zeros((1, cells))
    for _ in range(60):
        flux = solid.solve(floor, fins=fins).flux
        liquid = (flux.cumsum() - flux / 2) * width * solid.cell_length / capacity
        residual = flux - film / width * (floor - liquid)
        floor += 0.5 * solid.correction(residual, np.full_like(floor, film / width), fins)
    found = floor[0, 0], floor[0, 34:36].mean(), floor[0, -1]
    assert found == pytest.approx((14.540, 23.435, 31.363), abs=0.1)


@pytest.mark.parametrize("mh", [0.0, 0.7, 5.0])
def test_a_fin_conducts_by_the_mean_square_of_its_profile(mh):
    profile = np.cosh(mh * np.linspace(0, 1, 2001)[1::2]) / np.cosh(mh)
    assert fin_conductance(391, 3 * MM, 0.4, mh) == pytest.approx(
        391 * 3 * MM * 0.4 * np.mean(profile**2), rel=1e-4
    )


def test_a_small_spot_on_a_bare_heater_rises_as_on_a_half_space():
    """The centre of a square of side a rises by 2 asinh(1) P/(π k a), and its contact adds R q."""
    block = Slab(20 * MM, 20 * MM, 10 * MM, 100.0)
    heater = HEATER._replace(contact_resistance=1e-6)
    solid = Conduction(one_die(heater, square(1, 0.4, 1, -2), base=block), 20, MM, 20)
    junction = Junction(solid, solid.solve(np.zeros((20, 20))))
    (peak,) = junction.peaks()
    side = 0.4 * MM
    expected = 2 * np.arcsinh(1) / (np.pi * 100 * side) + 1e-6 / side**2
    assert peak.temperature == pytest.approx(expected, rel=0.01)
    assert (peak.x, peak.y) == pytest.approx((MM, -2 * MM), abs=0.05 * MM)
    assert junction.unresolved == []


def test_a_spot_too_fine_to_resolve_is_named():
    solid = Conduction(one_die(SILICON, square(1, 0.05)), 4, 10 * MM, 4)
    assert Junction(solid, solid.solve(np.zeros((4, 4)))).unresolved == ["die"]
