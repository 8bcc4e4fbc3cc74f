"""The two optima, against brute force."""

import itertools
import random
from fractions import Fraction as F

import pytest
from scipy.optimize import linear_sum_assignment

from capflp.game.equilibria import equilibrium_assignments
from capflp.game.rules import welfare
from capflp.optimum.equilibrium import equilibrium_optimum
from capflp.optimum.scarce import forced_optimum
from capflp.problem import InputError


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
        for kind in (int, float, F):
            outcome = forced_optimum(list(map(kind, x)), seats)
            assert outcome.total_distance(x) == min(costs)
            assert tuple(map(outcome.assignment.count, range(len(seats)))) == seats


def test_equilibrium_optimum_is_approached_on_a_fine_grid():
    x, seats = [F(fifth, 5) for fifth in (0, 0, 2, 2, 3, 3, 5, 5)], (4, 3)
    grid = itertools.product([F(step, 30) for step in range(31)], repeat=2)
    reached = max(welfare(x, y, a) for y in grid for a in equilibrium_assignments(x, y, seats))
    assert reached == equilibrium_optimum(x, seats) < forced_optimum(x, seats).welfare(x)


def test_limits_are_stated():
    with pytest.raises(InputError, match="12 agents"):
        equilibrium_optimum([0] * 13, (1, 1))
    with pytest.raises(InputError, match="3 seats for 3 agents"):
        forced_optimum([0, 1, 2], (2, 1))
