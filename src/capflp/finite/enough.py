"""The best feasible ranks for n agents when everyone has a seat and goes to the nearest site.

Costs are expected total distances. T is the table of `neighbours`.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from capflp.finite.neighbours import NeighbourDistances
from capflp.limits.enough_sites import StretchCosts, best_arrangements, members
from capflp.populations import Array


def stretch_totals(table: NeighbourDistances) -> Array:
    """At [r, s], the cost of the agents between sites at the ranks r < s: Σ T(i, i − r, s − i).

    The ranks 0 and n + 1 stand for no site on that side.
    """
    agents = table.agents
    totals = np.zeros((agents + 2, agents + 2))
    for rank in range(1, agents + 1):
        before, after = np.arange(rank), np.arange(rank + 1, agents + 2)
        totals[:rank, rank + 1 :] += table.nearer(rank, rank - before[:, None], after - rank)
    return totals


def nearest_total(table: NeighbourDistances, ranks: Sequence[int]) -> float:
    """The cost of sites at these ranks."""
    totals = stretch_totals(table)
    sites = [0, *sorted(set(ranks)), table.agents + 1]
    return float(sum(totals[before, after] for before, after in pairwise(sites)))


def best_feasible_ranks(
    table: NeighbourDistances, capacities: Sequence[int]
) -> tuple[tuple[int, ...], float]:
    """The cheapest ranks, one for each capacity, at which no site can overflow, and their cost.

    A site needs a seat for every agent between its two neighbours, so their ranks may be at most
    its seats plus one apart. The search covers all orders and shared sites.
    """
    agents, totals = table.agents, stretch_totals(table)
    grid = np.arange(1, agents + 1)
    nudges = table.nudge * grid
    between = np.where(grid[:, None] < grid, totals[1:-1, 1:-1] + nudges, np.inf)
    costs = StretchCosts(totals[0, 1:-1] + nudges, between, totals[1:-1, -1])
    groups = range(2 ** len(capacities))
    reach = [sum(capacities[facility] for facility in members(group)) + 1 for group in groups]

    arrangements = best_arrangements(costs, np.array(reach), grid, end=agents + 1)
    best = min(arrangements, key=lambda arrangement: arrangement.cost)
    ranks = [0] * len(capacities)
    for rank, group in zip(best.sites, best.groups, strict=True):
        for facility in members(group):
            ranks[facility] = rank
    return tuple(ranks), nearest_total(table, ranks)
