"""A channel that is heated on its floor alone."""

import numpy as np
import pytest

import hemflow as hf
from hemflow._correlations.ducts import one_sided_nusselt


def finite_difference_nusselt(width, height, cells=200):
    """Fully developed, with the floor at one temperature and the other walls insulated."""

    def solved(source, x_ends, y_ends):
        modes = []
        for size, ends in ((width, x_ends), (height, y_ends)):
            second = 2 * np.eye(cells) - np.eye(cells, k=1) - np.eye(cells, k=-1)
            second[[0, -1], [0, -1]] += ends  # +1 holds a wall at zero, and -1 insulates it
            modes.append(np.linalg.eigh(second * (cells / size) ** 2))
        (a, x), (b, y) = modes
        return x @ (x.T @ source @ y / (a[:, None] + b)) @ y.T

    velocity = solved(np.ones((cells, cells)), (1, 1), (1, 1))
    velocity /= velocity.mean()
    bulk = (velocity * solved(velocity, (-1, -1), (1, -1))).mean()
    return height / bulk * 2 * width * height / (width + height)


@pytest.mark.parametrize("ratio", [0.03, 0.2, 0.7, 1, 2, 5, 30])
def test_the_nusselt_number_is_that_of_a_finite_difference_solution(ratio):
    expected = finite_difference_nusselt(ratio, 1.0)
    assert one_sided_nusselt(np.array(ratio)) == pytest.approx(expected, rel=3e-3)


def test_only_the_floor_takes_heat():
    plate = hf.load_case("examples/cold-plate.toml")
    case = plate.replace({"channel.heated_sides": 1, "heat.power": 100})
    result = hf.solve(case)
    floors = result.number_of_channels.item() * case.channel.width * case.channel.length
    assert result.wall_flux.item() == pytest.approx(100 / floors)
    with pytest.raises(hf.InputError, match="floor"):
        plate.replace({"channel.heated_sides": 2})
