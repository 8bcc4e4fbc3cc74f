"""The best feasible ranks at one number of agents, which the paper's mechanism is compared with."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from capflp import populations
from capflp.finite.enough import best_feasible_ranks
from capflp.finite.neighbours import NeighbourDistances, neighbour_distances

MAX_TUNED_AGENTS = 200


def best_ranks(population: str, agents: int, capacities: Sequence[int]) -> tuple[int, ...]:
    """The ranks, one for each capacity, of least expected cost among those feasible at this n."""
    ranks, _ = best_feasible_ranks(_distances(population, agents), capacities)
    return ranks


@cache
def _distances(population: str, agents: int) -> NeighbourDistances:
    return neighbour_distances(populations.population(population), agents)
