"""The best ranks and the limit's, for each population, shares and number of agents."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from capflp.api.limit_costs import best_percentiles
from capflp.api.setting import setting
from capflp.finite.design import finite_design
from capflp.finite.neighbours import NeighbourDistances, distance_measure
from capflp.problem import written

_ShareLists = Sequence[Sequence[float]]


def savings(
    agents: Sequence[int],
    scarce_populations: Sequence[str],
    scarce_shares: _ShareLists,
    enough_populations: Sequence[str],
    enough_shares: _ShareLists,
) -> pd.DataFrame:
    rows: list[dict[str, Any]] = []
    for population in scarce_populations:
        rows += _rows("bayesian", population, scarce_shares, agents)
    for population in enough_populations:
        rows += _rows("ranking", population, enough_shares, agents)
    return pd.DataFrame(rows)


def _rows(
    paper: str, population: str, share_lists: _ShareLists, sizes: Sequence[int]
) -> Iterator[dict[str, Any]]:
    problems = [setting(population, shares, None) for shares in share_lists]
    # All shares of one regime see the population on the same scale.
    measure = distance_measure(problems[0].scaled, max(sizes))
    tables = [NeighbourDistances(measure, agents) for agents in sorted(sizes)]
    for shares, problem in zip(share_lists, problems, strict=True):
        limit_percentiles, _ = best_percentiles(problem)
        for table in tables:
            capacities = problem.capacities(table.agents)
            best = finite_design(table, capacities, limit_percentiles)
            yield {
                "paper": paper,
                "population": population,
                "shares": written(shares),
                "n": table.agents,
                "capacities": written(capacities),
                "ranks": written(best.ranks),
                "cost": best.cost * problem.length,
                "limit_ranks": written(best.limit_ranks),
                "limit_ranks_cost": best.limit_ranks_cost * problem.length,
                "saving": best.saving,
            }
