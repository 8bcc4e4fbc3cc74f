import numpy as np
import pytest

from capflp.papers.ranking.tuning import best_ranks, expected_costs
from capflp.populations import population
from capflp.simulation.cost_kernels import nearest_cost_at_ranks


@pytest.mark.parametrize("n", [3, 10, 200])
def test_expected_costs_match_the_uniform_closed_form(n):
    for (r, s), cost in expected_costs("uniform", n).items():
        ends = r * (r - 1) + (n - s) * (n - s + 1)
        assert cost == pytest.approx((2 * ends + (s - r) * (s - r - 1)) / (4 * (n + 1)), rel=1e-7)


@pytest.mark.parametrize("name", ["normal", "exponential"])
def test_expected_costs_match_simulation(name):
    x = np.sort(population(name).sample(np.random.default_rng(0), 40_000, 10))
    costs = expected_costs(name, 10)
    simulated = nearest_cost_at_ranks(x, list(costs)).mean(axis=0)
    assert simulated == pytest.approx(list(costs.values()), rel=0.015)


@pytest.mark.parametrize("name", ["uniform", "normal"])
@pytest.mark.parametrize("n", [20, 30, 40, 50])
def test_the_best_ranks_at_shares_of_0_7_are_those_of_inner_gap(name, n):
    seats = 7 * n // 10
    assert best_ranks(name, n, [seats, seats]) == (n - seats, seats + 1)


def test_the_best_ranks_may_share_a_site_or_change_the_order():
    assert best_ranks("uniform", 21, [19, 2]) == (11, 11)
    assert best_ranks("exponential", 20, [8, 16]) == (17, 12)
