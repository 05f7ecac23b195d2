"""Constants of laminar flow that depend on the cross-section alone (Shah and London 1978).

They are worked out once for a case, or for a whole grid of cases, so they take arrays.
"""

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.floating]

ROUND_FRICTION = 16.0
ROUND_NUSSELT = 48 / 11
# The same under a wall at one temperature, as a share of that.
ROUND_EVEN_WALL = 3.657 / ROUND_NUSSELT

# Exact Nu of a channel wider than it is deep, heated on its floor and sides, by height/width.
# The first is the limit of parallel plates with one of them heated.
_SHALLOW = (
    (0.0, 0.1, 0.2, 0.4, 0.5, 1 / 1.43, 1.0),
    (70 / 13, 4.287, 3.641, 3.164, 3.141, 3.259, 3.569),
)

# With the floor alone heated: Nu/s by s = width/(width + height), from finite differences. The ends
# are exact: conduction up a deep slot, and parallel plates with one of them heated.
_FLOOR_ALONE = (
    (0.0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1.0),
    (6.0, 5.907, 5.817, 5.656, 5.53, 5.44, 5.371, 5.309, 5.256, 5.243, 5.297, 5.339, 70 / 13),
)


def _series(b: Values, *coefficients: float) -> Values:
    return np.polyval(coefficients[::-1], b)


def rectangular_friction(aspect_ratio: Values) -> Values:
    """f Re, fully developed.

    >>> round(float(rectangular_friction(np.array(1.0))), 2)
    14.23
    """
    b = np.minimum(aspect_ratio, 1 / aspect_ratio)
    return 24 * _series(b, 1, -1.3553, 1.9467, -1.7012, 0.9564, -0.2537)


def four_sided_nusselt(aspect_ratio: Values) -> Values:
    """Nu, fully developed, with all four sides heated.

    >>> round(float(four_sided_nusselt(np.array(1.0))), 2)
    3.61
    """
    b = np.minimum(aspect_ratio, 1 / aspect_ratio)
    return 8.235 * _series(b, 1, -2.042, 3.085, -2.477, 1.058, -0.186)


def one_sided_nusselt(aspect_ratio: Values) -> Values:
    """Nu, fully developed, with only the floor heated. The aspect ratio is width/height.

    >>> round(float(one_sided_nusselt(np.array(1.0))), 1)
    2.7
    """
    share = aspect_ratio / (1 + aspect_ratio)
    return share * np.interp(share, *_FLOOR_ALONE)


def three_sided_nusselt(aspect_ratio: Values) -> Values:
    """Nu, fully developed, under an insulating lid. The aspect ratio is width/height.

    Kim and Mudawar (2012) print 1.833 for the 1.883. The series holds up to a square, and
    turning a wide channel on its side would move the lid, so beyond it exact values are used.

    >>> round(float(three_sided_nusselt(np.array(2.0))), 3)
    3.141
    """
    deep = 8.235 * _series(aspect_ratio, 1, -1.883, 3.767, -5.814, 5.361, -2.0)
    if not np.any(aspect_ratio > 1):
        return deep
    from scipy.interpolate import PchipInterpolator

    return np.where(aspect_ratio > 1, PchipInterpolator(*_SHALLOW)(1 / aspect_ratio), deep)


def even_wall_share(aspect_ratio: Values) -> Values:
    """Nu under a wall at one temperature, over that under an even flux, with four sides heated.

    >>> round(float(even_wall_share(np.array(1.0))) * 3.61, 2)  # Shah and London's 2.976
    2.98
    """
    b = np.minimum(aspect_ratio, 1 / aspect_ratio)
    return 7.541 * _series(b, 1, -2.610, 4.970, -5.119, 2.702, -0.548) / four_sided_nusselt(b)
