import math

import numpy as np
import pytest
from scipy.special import ndtr, ndtri

from capflp.beyond.objectives.correlated import PERCENTILES, FactorModel, correlated_designs
from capflp.limits.radius import percentile_cost
from capflp.populations import NestedUniform, population
from capflp.problem import rank_of


def test_without_correlation_the_costs_are_the_independent_limits():
    agents = population("beta(2,6)")
    costs, least = FactorModel(agents).limit_costs(0.4, 0)
    assert costs == pytest.approx(percentile_cost(agents, 0.4, PERCENTILES), 2e-4)
    assert least == pytest.approx(costs.min())


def test_a_direct_simulation_nears_the_limits():
    agents, seats, trials, correlation = 4000, 800, 400, 0.3
    # Evenly spread factors leave only the noise of the agents' own draws.
    factors = ndtri((np.arange(trials) + 0.5) / trials)[:, None]
    own = np.random.default_rng(6).standard_normal((trials, agents))
    scores = math.sqrt(correlation) * factors + math.sqrt(1 - correlation) * own
    x = np.sort(NestedUniform().quantile(ndtr(scores)))
    costs, least = FactorModel(NestedUniform()).limit_costs(seats / agents, correlation)

    for p in (0.1, 0.38, 0.9):
        distances = np.sort(np.abs(x - x[:, [rank_of(p, agents) - 1]]))
        simulated = distances[:, :seats].sum(axis=1).mean() / agents
        assert simulated == pytest.approx(np.interp(p, PERCENTILES, costs), 0.01)
    # At its median, a run of agents costs its upper half less its lower half.
    sums = np.cumsum(np.pad(x, ((0, 0), (1, 0))), axis=1)
    runs = sums[:, seats:] + sums[:, :-seats] - 2 * sums[:, seats // 2 : -seats // 2]
    # The best of many noisy runs is a little cheaper than the limit's.
    assert 0.95 * least < runs.min(axis=1).mean() / agents < least


def test_no_percentile_is_optimal_for_correlated_agents():
    table = correlated_designs(["nested-uniform"], [0.2], [0, 0.3])
    assert table["p"].tolist() == [0.1, 0.38]
    assert table["ratio"].round(4).tolist() == [1, 1.0023]
    assert table["independent_design_ratio"][1] > table["ratio"][1]
