"""Kernels and limit solvers against the game, brute force and closed forms."""

from itertools import permutations, product

import numpy as np
import pytest

from capflp.game.equilibria import greedy_equilibrium
from capflp.limits.scarce_design import best_stable, scarce_optimum
from capflp.limits.served import limit_cost
from capflp.populations import Beta, Empirical, Normal, Triangular, Uniform
from capflp.problem import InputError
from capflp.simulation.welfare_kernels import welfare


@pytest.mark.parametrize("seats", [(3,), (3, 2), (1, 2, 2)])
def test_kernels_match_the_game_and_brute_force(seats):
    x = np.sort(np.random.default_rng(0).random((70, 8)))
    ranks = list(product((1, 2, 5, 8), repeat=len(seats)))
    best, achieved = welfare(x, [seats] * len(ranks), ranks)
    for t in (0, 69):
        row = x[t].tolist()
        games = [greedy_equilibrium(row, [row[r - 1] for r in at], seats) for at in ranks]
        assert achieved[t] == pytest.approx([game.welfare(row) for game in games])
        least = min(
            sum(
                np.abs(g - np.sort(g)[len(g) // 2]).sum()
                for g in np.split(x[t, list(p)], np.cumsum(seats)[:-1])
            )
            for p in permutations(range(8), sum(seats))
        )
        assert best[t] == pytest.approx(sum(seats) - least)


@pytest.mark.parametrize("sites", [(0.4, 0.55), (0.5, 0.5), (0.1, 0.9), (0.7, 0.6)])
def test_limit_cost_matches_a_large_game(sites):
    x = Beta(3, 2).quantile((np.arange(2000) + 0.5) / 2000).tolist()
    finite = greedy_equilibrium(x, sites, (800, 200)).total_distance(x) / 2000
    assert limit_cost(Beta(3, 2), (0.4, 0.1), sites) == pytest.approx(finite, abs=1e-4)


def test_closed_forms():
    assert float(best_stable(Triangular(), [0.2]).percentiles[0]) == pytest.approx(0.1, abs=1e-6)
    assert scarce_optimum(Uniform(), [0.3, 0.2, 0.1]).cost == pytest.approx(0.14 / 4)
    assert best_stable(Beta(2, 2), [0.2, 0.2], shared_sites=False).percentiles == pytest.approx(
        (0.3, 0.7)
    )


@pytest.mark.parametrize("seed", range(4))
def test_atoms_match_a_search_over_percentiles(seed):
    rng = np.random.default_rng(seed)
    agents, shares = Empirical(rng.random(12), rng.integers(1, 4, 12)), (0.3, 0.15)
    pairs = [
        (a, b) for a, b in product(np.arange(41) / 40, repeat=2) if a == b or abs(a - b) >= 0.45
    ]
    sites = {tuple(agents.quantile(pair)) for pair in pairs}
    best = best_stable(agents, shares)
    assert best.cost == pytest.approx(limit_cost(agents, shares, best.positions), abs=1e-9)
    assert best.cost <= min(limit_cost(agents, shares, y) for y in sites) + 1e-9
    assert scarce_optimum(agents, shares).cost <= best.cost + 1e-9


@pytest.mark.parametrize(
    ("agents", "shares"), [(Normal(), [0.2]), (Uniform(), [0.6, 0.6]), (Uniform(), [0.1] * 7)]
)
def test_bad_input_is_refused(agents, shares):
    with pytest.raises(InputError):
        best_stable(agents, shares)
