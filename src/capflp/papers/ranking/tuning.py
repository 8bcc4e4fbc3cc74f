"""The best feasible ranks of two facilities at one number of agents, by quadrature.

The report of rank r is Q(U), with Q the quantile function and U ~ Beta(r, n + 1 − r). Given the
sites, the other agents' levels are uniform on the stretches between them.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import product

import numpy as np
from scipy import special

from capflp import populations
from capflp.mechanisms.ranking_feasibility import overload_at_ranks
from capflp.populations import Array

# With more agents, the densities of the ranks are too narrow for the nodes.
MAX_TUNED_AGENTS = 200
_NODES = 200
# Mirrored ranks cost the same for a symmetric population. Rounding must not choose between them.
_TIE = 1e-7


def best_ranks(population: str, agents: int, capacities: Sequence[int]) -> tuple[int, int]:
    """The ranks, one for each capacity, of least expected cost among those that are feasible."""
    costs = expected_costs(population, agents)
    feasible = {}
    for r, s in product(range(1, agents + 1), repeat=2):
        if overload_at_ranks(capacities, (r, s), agents) is None:
            feasible[r, s] = costs[min(r, s), max(r, s)]
    least = min(feasible.values())
    return min(ranks for ranks, cost in feasible.items() if cost <= least * (1 + _TIE))


@cache
def expected_costs(population: str, n: int) -> dict[tuple[int, int], float]:
    """The expected total distance to the nearer of the reports of ranks r ≤ s, for all of them.

    Ours: it is (r − 1)·E[L] + (n − s)·E[R] + (s − r − 1)·E[M], where L, R and M are the mean
    distances of one agent who is left of both sites, right of both, and between them.
    """
    left, between, right = _mean_distances(population)
    costs = {}
    for r in range(1, n + 1):
        at_r = _beta_weights(r, n + 1 - r)
        between_given_step = at_r @ between
        for s in range(r, n + 1):
            at_s = _beta_weights(s, n + 1 - s)
            cost = (r - 1) * (at_r @ left) + (n - s) * (at_s @ right)
            if s > r + 1:
                # U_s = U_r + (1 − U_r)B, and the step B ~ Beta(s − r, n + 1 − s) is independent.
                at_step = _beta_weights(s - r, n + 1 - s)
                cost += (s - r - 1) * (between_given_step @ at_step)
            costs[r, s] = float(cost)
    return costs


@cache
def _mean_distances(name: str) -> tuple[Array, Array, Array]:
    """One agent's mean distance if left of a site at level u, between two, and right of one.

    The second is a matrix, for the sites at u and at u + (1 − u)b, with u and b at the nodes.
    """
    population = populations.population(name)
    nodes, _ = _quadrature()
    sites = population.quantile(nodes)
    left = population.window_cost(0, nodes, sites) / nodes
    right = population.window_cost(nodes, 1, sites) / (1 - nodes)

    low = nodes[:, None]
    high = low + (1 - low) * nodes
    left_site = population.quantile(low)
    right_site = population.quantile(high)
    split = population.cdf((left_site + right_site) / 2)
    to_left_site = population.window_cost(low, split, left_site)
    to_right_site = population.window_cost(split, high, right_site)
    between = (to_left_site + to_right_site) / (high - low)
    return left, between, right


@cache
def _quadrature() -> tuple[Array, Array]:
    """Gauss and Legendre's nodes and weights on (0, 1)."""
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    return (nodes + 1) / 2, weights / 2


def _beta_weights(a: int, b: int) -> Array:
    """Weights at the nodes that give a mean under Beta(a, b)."""
    nodes, weights = _quadrature()
    log_density = (a - 1) * np.log(nodes) + (b - 1) * np.log1p(-nodes) - special.betaln(a, b)
    return weights * np.exp(log_density)
