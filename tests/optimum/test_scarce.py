import itertools
import random
from fractions import Fraction

import pandas as pd
import pytest
from scipy.optimize import linear_sum_assignment

import capflp
from capflp.optimum.scarce import forced_optimum


@pytest.mark.parametrize("seats", [(3,), (2, 2), (1, 4), (3, 1, 2), (2, 1, 2)])
def test_forced_optimum_is_the_best_matching_over_all_sites(seats):
    rng = random.Random(0)
    for _ in range(8):
        x = [rng.randrange(-20, 20) for _ in range(7)]
        costs = []
        for sites in itertools.product(x, repeat=len(seats)):
            far = [
                [abs(a - y) for a in x] for y, k in zip(sites, seats, strict=True) for _ in range(k)
            ]
            costs.append(sum(far[i][j] for i, j in zip(*linear_sum_assignment(far), strict=True)))
        for kind in (int, float, Fraction):
            outcome = forced_optimum(list(map(kind, x)), seats)
            assert outcome.total_distance(x) == min(costs)
            assert tuple(map(outcome.assignment.count, range(len(seats)))) == seats


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: forced_optimum([0, 1, 2], (2, 1)), "3 seats for 3 agents"),
        (lambda: forced_optimum(5, [1]), "one or more points"),
        (lambda: forced_optimum([0, None, 2], [1]), "not None"),
        (lambda: forced_optimum([(0, 0), (1, 1)], [1]), "not 2 dimensions"),
        (lambda: forced_optimum(range(20), [1] * 13), "limit is 12"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(capflp.InputError, match=message):
        call()


def test_a_series_is_read_by_place_and_not_by_label():
    reports = pd.Series([0, 1, 2, 9], index=[3, 2, 1, 0])
    assert forced_optimum(reports, [3]).facilities == (1,)
