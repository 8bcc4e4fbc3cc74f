"""The best mechanisms for two facilities under several objectives, each against its optimum."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

import pandas as pd

from capflp.limits.norm_design import best_for_norm, limit_norm_cost, optimum_for_norm
from capflp.norms import TOTAL, norm_named
from capflp.populations import population as as_population

# The cost is flat at its minimum, so later digits of a percentile carry no meaning.
_PERCENTILE_DIGITS = 4


def designs(
    populations: Sequence[str], pairs: Sequence[Sequence[float]], objectives: Sequence[str]
) -> pd.DataFrame:
    """A row for each population, pair of shares and objective."""
    rows = []
    for name, shares in product(populations, pairs):
        population = as_population(name)
        for_total = best_for_norm(population, shares, TOTAL)
        for norm in map(norm_named, objectives):
            design = for_total if norm.is_total else best_for_norm(population, shares, norm)
            least = optimum_for_norm(population, shares, norm).cost
            cost_of_total = limit_norm_cost(population, for_total.percentiles, norm)
            p1, p2 = (round(float(p), _PERCENTILE_DIGITS) for p in design.percentiles)
            rows.append(
                {
                    "population": name,
                    "q1": shares[0],
                    "q2": shares[1],
                    "objective": norm.name,
                    "p1": p1,
                    "p2": p2,
                    "cost": design.cost,
                    "optimal_cost": least,
                    "ratio": design.cost / least,
                    "total_design_ratio": cost_of_total / least,
                }
            )
    return pd.DataFrame(rows)
