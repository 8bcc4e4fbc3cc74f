"""The simulations of section 6. At each size, all mechanisms and shares see the same instances."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from capflp import populations
from capflp.papers.ranking.tuning import MAX_TUNED_AGENTS, best_ranks
from capflp.populations import Array
from capflp.problem import enough_seats, rank_of
from capflp.simulation.cost_kernels import (
    extended_endpoint_cost,
    inner_gap_cost,
    nearest_cost_at_ranks,
    optimal_cost,
)
from capflp.simulation.monte_carlo import sample_sums


def _mechanisms(design: Any, n: int, seats: list[int], rivals: bool) -> dict[str, Any]:
    """Each mechanism's batched cost, for one row of the table of limits."""

    def at(*percentiles: Any) -> Any:
        return partial(nearest_cost_at_ranks, ranks=[[rank_of(p, n) for p in percentiles]])

    costs = {"extended-ranking": at(design.p1, design.p2)}
    if rivals:
        endpoint = partial(extended_endpoint_cost, capacities=[seats])
        costs["extended-ranking-tuned"] = at(design.best_p1, design.best_p2)
        costs["extended-endpoint"] = endpoint
        costs["extended-endpoint-fixed-sides"] = partial(endpoint, fixed_sides=True)
        if design.q1 == design.q2:
            costs["inner-gap"] = partial(inner_gap_cost, capacities=[seats])
        if n <= MAX_TUNED_AGENTS:
            ranks = best_ranks(design.population, n, seats)
            costs["extended-ranking-best-ranks"] = partial(nearest_cost_at_ranks, ranks=[ranks])
    return costs


def _at_size(
    population: str, n: int, limits: pd.DataFrame, rivals: bool, **sampling: Any
) -> pd.DataFrame:
    labels, costs, owners, seats = [], [], [], []
    for index, design in enumerate(limits.itertuples()):
        seats.append([enough_seats(design.q1, n), enough_seats(design.q2, n)])
        for name, cost in _mechanisms(design, n, seats[-1], rivals).items():
            labels.append((population, design.q1, design.q2, n, name))
            costs.append(cost)
            owners.append(index)

    def evaluate(x: Array) -> tuple[Array, Array]:
        return np.hstack([cost(x) for cost in costs]), optimal_cost(x, seats)[:, owners]

    sums = sample_sums(populations.population(population), n, evaluate, **sampling)
    return pd.DataFrame(labels, columns=["population", "q1", "q2", "n", "mechanism"]).join(sums)


def simulate(
    population: str, agents: Sequence[int], limits: pd.DataFrame, rivals: bool, **sampling: Any
) -> pd.DataFrame:
    """Running sums for the paper's mechanism and, with `rivals`, for those it is compared with."""
    sizes = [_at_size(population, n, limits, rivals, **sampling) for n in agents]
    return pd.concat(sizes, ignore_index=True)
