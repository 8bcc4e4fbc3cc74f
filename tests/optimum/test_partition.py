from itertools import product

import numpy as np
import pytest

from capflp.optimum import partition
from capflp.optimum.capacitated import capacitated_optimum
from capflp.simulation.cost_kernels import optimal_cost


def seats_for(rng, agents, facilities):
    while sum(seats := rng.integers(1, agents + 1, facilities).tolist()) < agents:
        pass
    return seats


def by_full_table(x, seats, widest):
    best = {(0, 0): 0}
    for used, stop in product(range(1, 2 ** len(seats)), range(len(x) + 1)):
        options = []
        for j, start in product(range(len(seats)), range(stop + 1)):
            if used >> j & 1 and stop - start <= seats[j] and (used ^ 1 << j, start) in best:
                before, group = best[used ^ 1 << j, start], x[start:stop] or [0]
                total = before + sum(abs(p - group[len(group) // 2]) for p in group)
                options.append(max(before, (group[-1] - group[0]) / 2) if widest else total)
        if options:
            best[used, stop] = min(options)
    return best[2 ** len(seats) - 1, len(x)]


def test_halving_the_search_loses_nothing_even_with_ties():
    rng = np.random.default_rng(2)
    for _ in range(60):
        x = sorted((rng.integers(0, 12, 24) ** 2.0).tolist())
        seats = rng.integers(6, 13, 4).tolist()
        assert capacitated_optimum(x, seats).total_distance(x) == by_full_table(x, seats, False)
        assert capacitated_optimum(x, seats, "max").max_distance(x) == by_full_table(x, seats, True)


@pytest.mark.parametrize("facilities", [1, 2, 3, 5])
def test_the_batched_optimum_agrees(facilities):
    rng = np.random.default_rng(3)
    x = np.sort(rng.normal(1e6, 1, (8, 17)))
    seats = [seats_for(rng, 17, facilities) for _ in range(5)]
    expected = [[capacitated_optimum(row, c).total_distance(row) for c in seats] for row in x]
    np.testing.assert_allclose(optimal_cost(x, seats), expected, rtol=1e-10)


@pytest.mark.parametrize("seed", range(30))
def test_the_shortcut_for_slack_capacity_changes_nothing(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    x = np.sort(rng.normal(size=60))
    capacities = rng.choice([16, 20, 25, 40, 70, 90], size=4).tolist()
    searched = partition.best_groups(x, capacities)
    monkeypatch.setattr(partition, "_MANY_AGENTS", 0)
    assert partition.best_groups(x, capacities) == searched
