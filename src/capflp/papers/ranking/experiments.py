"""The simulations of section 6. At each size, all mechanisms and shares see the same instances."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from capflp import populations
from capflp.papers.ranking.tuning import MAX_TUNED_AGENTS, best_ranks
from capflp.populations import Array
from capflp.problem import Share, enough_seats, rank_of
from capflp.simulation.cost_kernels import (
    extended_endpoint_cost,
    inner_gap_cost,
    nearest_cost_at_ranks,
    optimal_cost,
)
from capflp.simulation.monte_carlo import sample_sums

# From sorted reports, one profile in each row, to a column of total distances.
_BatchedCost: TypeAlias = Callable[[Array], Array]


def simulate(
    population: str, agents: Sequence[int], limits: pd.DataFrame, rivals: bool, **sampling: Any
) -> pd.DataFrame:
    """Running sums for the paper's mechanism and, with `rivals`, for those it is compared with."""
    sums = [_sums_at_size(population, n, limits, rivals, **sampling) for n in agents]
    return pd.concat(sums, ignore_index=True)


def _sums_at_size(
    population: str, agents: int, limits: pd.DataFrame, rivals: bool, **sampling: Any
) -> pd.DataFrame:
    """A row of sums for each pair of shares in `limits` and each mechanism."""
    labels = []
    costs = []
    capacity_pairs = []
    # The optimum is computed once for each pair, and serves all the mechanisms at that pair.
    pair_of_cost = []
    for pair, setting in enumerate(limits.itertuples()):
        capacities = [enough_seats(setting.q1, agents), enough_seats(setting.q2, agents)]
        capacity_pairs.append(capacities)
        mechanisms = {"extended-ranking": _erm_cost([setting.p1, setting.p2], agents)}
        if rivals:
            mechanisms |= _rival_costs(setting, agents, capacities)
        for name, cost in mechanisms.items():
            labels.append((population, setting.q1, setting.q2, agents, name))
            costs.append(cost)
            pair_of_cost.append(pair)

    def evaluate(reports: Array) -> tuple[Array, Array]:
        of_mechanisms = np.hstack([cost(reports) for cost in costs])
        of_optimum = optimal_cost(reports, capacity_pairs)[:, pair_of_cost]
        return of_mechanisms, of_optimum

    sums = sample_sums(populations.population(population), agents, evaluate, **sampling)
    return pd.DataFrame(labels, columns=["population", "q1", "q2", "n", "mechanism"]).join(sums)


def _erm_cost(percentiles: Sequence[Share], agents: int) -> _BatchedCost:
    ranks = [rank_of(percentile, agents) for percentile in percentiles]
    return partial(nearest_cost_at_ranks, ranks=[ranks])


def _rival_costs(setting: Any, agents: int, capacities: list[int]) -> dict[str, _BatchedCost]:
    """The mechanisms that the paper's is compared with, for one row of the table of limits."""
    endpoint = partial(extended_endpoint_cost, capacities=[capacities])
    costs: dict[str, _BatchedCost] = {
        "extended-ranking-tuned": _erm_cost([setting.best_p1, setting.best_p2], agents),
        "extended-endpoint": endpoint,
        "extended-endpoint-fixed-sides": partial(endpoint, fixed_sides=True),
    }
    if setting.q1 == setting.q2:
        costs["inner-gap"] = partial(inner_gap_cost, capacities=[capacities])
    if agents <= MAX_TUNED_AGENTS:
        ranks = best_ranks(setting.population, agents, capacities)
        costs["extended-ranking-best-ranks"] = partial(nearest_cost_at_ranks, ranks=[ranks])
    return costs
