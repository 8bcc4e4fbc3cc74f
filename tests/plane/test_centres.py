import math

import numpy as np
import pytest

from capflp.plane.centres import WeberSearch, best_site

ROOT_3 = math.sqrt(3)
# Each group with its least total distance, from elementary geometry.
KNOWN = [
    ([(0, 0), (2, 0), (1, ROOT_3)], 2 * ROOT_3),
    # The diagonals of a convex quadrilateral cross at its Weber point.
    ([(0, 0), (4, 1), (3, 4), (-8, 6)], 18),
    # At an angle of just 120°, the Weber point is at an agent and the cost is nearly flat there.
    ([(0, 0), (3, 0), (-1, ROOT_3)], 5),
    ([(0, 0), (0, 0), (3, 4), (5, 12)], 18),
    ([(0, 0), (1e-13, 0), (0, 1e-13), (3, 4), (5, 12)], 18),
    ([(0, 0), (3, 4), (6, 8), (300, 400)], 505),
    ([(1, 1), (1, 1)], 0),
]


@pytest.mark.parametrize("scale", [1, 1e-100, 1e100])
@pytest.mark.parametrize(("group", "least"), KNOWN)
def test_the_two_bounds_always_hold_the_least_total_and_meet(group, least, scale):
    search = WeberSearch(np.array(group) * float(scale), np.ones((1, len(group)), dtype=bool))
    for _ in range(400):
        search.step(np.array([0]))
        assert search.lower[0] <= least * scale * (1 + 1e-13)
        assert search.upper[0] >= least * scale * (1 - 1e-13)
        if not search.is_open[0]:
            break
    assert search.upper[0] - search.lower[0] <= 1e-11 * least * scale


def test_a_weber_point_at_an_agent_is_that_agent_exactly():
    group = np.array([(5.1, 0.3), (0.1, 0.7), (-4.3, 0.2)])
    assert best_site(group, "euclidean", "total").tolist() == [0.1, 0.7]


@pytest.mark.parametrize(
    ("group", "centre"),
    [
        ([(0, 0), (10, 0), (5, 1)], (5, 0)),
        ([(6, 1), (-2, 5), (-2, -3), (1, 2)], (1, 1)),
        ([(0, 0), (1, 1), (4, 4), (4, 4)], (2, 2)),
        ([(7, 8)], (7, 8)),
    ],
)
def test_the_smallest_circle(group, centre):
    assert best_site(np.array(group, dtype=float), "euclidean", "max") == pytest.approx(centre)
