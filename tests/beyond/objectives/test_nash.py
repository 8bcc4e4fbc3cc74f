import math

import numpy as np
import pytest

from capflp.beyond.objectives.nash import nash_designs, nash_welfare, population_named
from capflp.populations import Uniform
from capflp.problem import rank_of, scarce_seats


def test_uniform_agents_have_a_closed_form():
    # The distances are uniform on [0, r], and ∫ log(1 − d) = −r − (1 − r) log(1 − r).
    r = 0.3
    expected = math.exp(-1 - (1 - r) * math.log(1 - r) / r)
    assert nash_welfare(Uniform(), 2 * r, [0.5]).item() == pytest.approx(expected)


@pytest.mark.parametrize(
    ("name", "share"), [("triangular", 0.9), ("beta(2,6)", 0.4), ("two-peaks", 0.9)]
)
def test_a_direct_simulation_nears_the_limit(name, share):
    agents, trials = 5000, 40
    x = np.sort(population_named(name).sample(np.random.default_rng(5), trials, agents))
    for p in (0.05, 0.45, 0.9):
        distances = np.sort(np.abs(x - x[:, [rank_of(p, agents) - 1]]))
        served = distances[:, : scarce_seats(share, agents)]
        welfare = np.exp(np.log(1 - served).mean(axis=1))
        noise = 4 * welfare.std() / math.sqrt(trials)
        assert abs(welfare.mean() - nash_welfare(population_named(name), share, [p]).item()) < noise


def test_the_best_percentile_moves_towards_the_long_tail():
    (row,) = nash_designs(["triangular"], [0.9]).itertuples()
    assert (row.p_sum, row.p_nash) == (0.45, 0.4638)
    others = nash_welfare(population_named("triangular"), 0.9, np.linspace(0, 1, 301))
    assert row.nash_welfare >= others.max()
    assert round(100 * (row.ratio - 1), 2) == 0.02
