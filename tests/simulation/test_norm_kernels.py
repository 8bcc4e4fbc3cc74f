from functools import cache
from itertools import pairwise, permutations, product

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from capflp.groupings import groupings
from capflp.norms import norm_named
from capflp.problem import InputError
from capflp.simulation.norm_kernels import norm_cost_at_ranks, optimal_norm_cost

NORMS = [norm_named(name) for name in ("total", "l1.05", "l1.5", "l2", "l3", "l400", "max")]


def name(norm):
    return norm.name


@cache
def distances_from_best_site(positions, norm):
    x = np.array(positions) - positions[0]
    site = x[-1] / 2
    if x[-1] > 0 and not norm.is_max:
        options = {"xatol": 1e-12}
        found = minimize_scalar(lambda y: norm.of(abs(x - y)), bounds=(0, x[-1]), options=options)
        site = found.x
    return list(abs(x - site))


def cost_of_groups(x, groups, norm):
    distances = []
    for group in groups:
        if len(group):
            distances += distances_from_best_site(tuple(x[list(group)]), norm)
    return norm.of(distances)


@pytest.mark.parametrize("norm", NORMS, ids=name)
def test_the_optimum_is_the_best_of_all_assignments(norm):
    rng = np.random.default_rng(1)
    with_ties = rng.integers(0, 4, 6)
    x = np.sort([rng.standard_cauchy(6), with_ties])
    for seats in [(6,), (3, 3), (5, 2), (9, 1), (3, 2, 1), (2, 2, 4), (2, 1, 2, 2)]:
        least = [min(cost_of_groups(row, g, norm) for g in groupings(6, seats)) for row in x]
        assert optimal_norm_cost(x, [seats], norm)[:, 0] == pytest.approx(least, 1e-6, 1e-9)


@pytest.mark.parametrize("norm", NORMS[2:], ids=name)
@pytest.mark.parametrize("seats", [(20, 16), (12, 9, 6)])
def test_pruning_misses_no_split_of_more_agents(norm, seats):
    x = np.sort(np.random.default_rng(2).lognormal(size=24))
    costs = []
    for order in permutations(seats):
        for cuts in product(range(25), repeat=len(seats) - 1):
            windows = list(pairwise([0, *cuts, 24]))
            if all(0 <= b - a <= most for (a, b), most in zip(windows, order, strict=True)):
                costs.append(cost_of_groups(x, [range(a, b) for a, b in windows], norm))
    assert optimal_norm_cost(x[None], [seats], norm).item() == pytest.approx(min(costs), 1e-6)


@pytest.mark.parametrize("norm", NORMS[1:], ids=name)
def test_six_far_clusters_cost_what_each_does_alone(norm):
    x = np.add.outer(1e9 * np.arange(6), [-1.0, 1.0]).reshape(1, -1)
    assert optimal_norm_cost(x, [[2, 2, 3, 4, 5, 6]], norm).item() == pytest.approx(1)


@pytest.mark.parametrize("norm", NORMS, ids=name)
def test_the_cost_at_ranks_is_that_of_the_nearest_sites(norm):
    x = np.sort(np.random.default_rng(3).normal(size=(4, 9))) * 1e200
    ranks = np.array([[7, 2], [5, 5], [1, 9]])
    expected = [[norm.of(abs(row[:, None] - row[r - 1]).min(axis=1)) for r in ranks] for row in x]
    assert norm_cost_at_ranks(x, ranks, norm) == pytest.approx(np.array(expected))


def test_bad_sizes_are_refused():
    cubic = norm_named("l3")
    x = np.arange(3000.0)[None]
    with pytest.raises(InputError, match="Ranks must lie"):
        norm_cost_at_ranks(x, [[0, 2]], cubic)
    with pytest.raises(InputError, match="capacity"):
        optimal_norm_cost(x, [[1, 2]], cubic)
    with pytest.raises(InputError, match="limited to 2,000 agents"):
        optimal_norm_cost(x, [[3000] * 3], cubic)
