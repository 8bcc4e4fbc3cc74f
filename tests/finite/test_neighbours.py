from itertools import product

import numpy as np
import pytest

import capflp
from capflp.finite import cells
from capflp.finite.neighbours import neighbour_distances


def entries(agents):
    """Every (rank, left, right) at which at least one of the two neighbours exists."""
    for rank in range(1, agents + 1):
        for left, right in product(range(1, rank + 1), range(1, agents - rank + 2)):
            if left < rank or rank + right <= agents:
                yield rank, left, right


def test_atoms_match_the_sum_over_all_profiles():
    positions, chances, agents = np.array([0, 1, 2, 7.0]), np.array([0.1, 0.55, 0.05, 0.3]), 5
    table = neighbour_distances(capflp.Empirical(positions, chances), agents)
    profiles = np.array(list(product(range(4), repeat=agents)))
    weights = chances[profiles].prod(axis=1)
    x = np.pad(np.sort(positions[profiles]), [(0, 0), (1, 1)], constant_values=(-np.inf, np.inf))
    for rank, left, right in entries(agents):
        nearer = np.minimum(x[:, rank] - x[:, rank - left], x[:, rank + right] - x[:, rank])
        assert table.nearer(rank, left, right) == pytest.approx(weights @ nearer, abs=1e-8)


def test_the_exponential_has_its_closed_form():
    """Its spacings are independent, and the k-th from the right has the rate k."""
    agents = 100
    table = neighbour_distances(capflp.population("exponential"), agents)
    for rank in (2, 37, 99):
        rates = agents - rank + 1, agents - rank
        # The shortest distances are the least exact, and a cost per agent has a hundredth of them.
        assert table.nearer(rank, 1, 1) == pytest.approx(1 / sum(rates), abs=1e-5)
    assert table.nearer(1, 1, 50) == pytest.approx(sum(1 / k for k in range(50, 100)), abs=1e-6)


def test_a_heavy_tail_keeps_its_mean():
    # Of two Pareto(3/2) agents the smaller is Pareto(3), so they are 2(3 − 3/2) apart.
    table = neighbour_distances(capflp.population("pareto(1.5)"), 2)
    assert table.nearer(1, 1, 1) == pytest.approx(3, abs=1e-5)


@pytest.mark.slow
def test_many_atoms_are_merged_within_the_stated_error(monkeypatch):
    rng = np.random.default_rng(3)
    data = capflp.Empirical(np.append(rng.normal(size=2000), rng.normal(30, size=1000)))
    monkeypatch.setattr(cells, "_CELLS", 200)
    assert len(cells.weighted_atoms(data)) == 2
    merged = neighbour_distances(data, 12)
    monkeypatch.setattr(cells, "_FEW_ATOMS", 10**4)
    whole = neighbour_distances(data, 12)
    errors = [abs(merged.nearer(*entry) - whole.nearer(*entry)) for entry in entries(12)]
    assert max(errors) < 1e-6 * data.window_cost(0, 1)
