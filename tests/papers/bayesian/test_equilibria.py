"""The lower bounds on the paper's optimum for two facilities."""

import numpy as np
import pytest

from capflp.game.equilibria import greedy_equilibrium
from capflp.limits.scarce_design import best_stable, scarce_optimum
from capflp.optimum.equilibrium import equilibrium_optimum
from capflp.papers.bayesian.equilibria import _best_sites, cheapest_equilibrium, equilibrium_welfare
from capflp.populations import Beta
from capflp.simulation.welfare_kernels import optimal_welfare


@pytest.mark.parametrize("capacities", [(8, 8), (8, 4), (3, 7), (1, 1)])
def test_the_lower_bound_is_the_welfare_of_a_true_equilibrium(capacities):
    samples = np.sort(Beta(6, 2).sample(np.random.default_rng(0), 60, 20))
    found = equilibrium_welfare(samples, capacities)
    sites = np.column_stack(_best_sites(samples, capacities))
    for positions, pair, welfare in zip(samples.tolist(), sites.tolist(), found, strict=True):
        played = greedy_equilibrium(positions, pair, capacities)
        assert welfare == pytest.approx(played.welfare(positions))
    forced = optimal_welfare(samples, [capacities])[:, 0]
    assert (found <= forced + 1e-12).all()
    assert np.isclose(found, forced).any()


def test_the_lower_bound_is_below_the_exact_optimum_over_equilibria():
    samples = np.sort(np.random.default_rng(1).random((3, 6))).round(3)
    for x, found in zip(samples.tolist(), equilibrium_welfare(samples, (3, 2)), strict=True):
        assert found <= equilibrium_optimum(x, (3, 2)) + 1e-12


def test_the_cheapest_equilibrium_can_cost_more_than_the_best_windows():
    population = Beta(6, 2)
    shares = (0.4, 0.4)
    found = cheapest_equilibrium(population, shares).cost
    assert (
        scarce_optimum(population, shares).cost + 1e-5
        < found
        < best_stable(population, shares).cost
    )
