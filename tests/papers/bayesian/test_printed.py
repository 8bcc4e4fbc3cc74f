"""The paper's own formulas and its search."""

import numpy as np
import ot
import pytest

from capflp.limits.radius import site_cost
from capflp.limits.scarce_design import best_stable
from capflp.papers.bayesian.families import ALL
from capflp.papers.bayesian.printed import algorithm_1
from capflp.populations import Empirical


def test_site_cost_is_partial_transport():
    x = np.random.default_rng(0).random(20)
    plan = ot.partial.partial_wasserstein2(
        np.full(20, 0.05), np.array([0.33]), np.abs(x - 0.4)[:, None], m=0.33
    )
    assert site_cost(Empirical(x), 0.33, 0.4) == pytest.approx(plan)


@pytest.mark.parametrize("population", ALL, ids=lambda population: population.name)
def test_the_mended_grid_search_is_close_but_never_better(population):
    best = best_stable(population, (0.3, 0.1), shared_sites=False).cost
    assert -1e-9 <= algorithm_1(population, 0.3, 0.1, mended=True).cost - best <= 1e-4
