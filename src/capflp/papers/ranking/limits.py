"""Limit ratios of the paper's mechanisms and of the best ones."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import pandas as pd

from capflp import populations
from capflp.limits.enough_design import (
    best_extended_ranking,
    enough_optimum,
    extended_ranking_limit,
)
from capflp.papers.ranking.printed import theorem_5_3, theorem_5_3_corrected, uniform_cost
from capflp.problem import exact_shares


def uniform_endpoint_cost(smaller: float) -> float:
    """Extended Endpoint's limit cost for the uniform population, given the smaller share."""
    split, uniform = max(0.5, 1 - smaller), populations.Uniform()
    return float(uniform.window_cost([0, split], [split, 1], [0, 2 * split]).sum())


def limits(population: str, shares: Sequence[Sequence[float]]) -> pd.DataFrame:
    """For each pair of shares, the limits of Theorem 5.3's mechanism, the best, and the rivals."""
    who, rows = populations.population(population), []
    for q1, q2 in map(exact_shares, shares):
        least = enough_optimum(who, (q1, q2)).cost
        printed = extended_ranking_limit(who, (q1, q2), theorem_5_3(q1, q2))
        best = best_extended_ranking(who, (q1, q2))
        gap = extended_ranking_limit(who, (q1, q2), (1 - q1, q1)) if q1 == q2 else None
        endpoint = uniform_endpoint_cost(float(q2)) if who.name == "uniform" else None
        rows.append(
            {
                "population": population,
                "q1": float(q1),
                "q2": float(q2),
                "p1": float(printed.percentiles[0]),
                "p2": float(printed.percentiles[1]),
                "ratio": printed.cost / least,
                "best_ratio": best.cost / least,
                "best_p1": str(best.percentiles[0]),
                "best_p2": str(best.percentiles[1]),
                "optimal_cost": least,
                "inner_gap_ratio": gap.cost / least if gap else None,
                "extended_endpoint_ratio": endpoint / least if endpoint else None,
            }
        )
    return pd.DataFrame(rows)


def theorem_map(steps: int) -> pd.DataFrame:
    """The cost of Theorem 5.3's mechanism over the best one's, at shares k/steps."""
    rows = []
    for first in range(1, steps):
        for second in range(steps - first, first + 1):
            q = Fraction(first, steps), Fraction(second, steps)
            printed, best = theorem_5_3(*q), theorem_5_3_corrected(*q)
            excess = uniform_cost(*printed) / uniform_cost(*best) - 1
            remedy = "share the median" if best[0] == best[1] else "move the right facility"
            rows.append((*map(float, q), float(excess), remedy if excess else "none needed"))
    return pd.DataFrame(rows, columns=["q1", "q2", "excess", "remedy"])
