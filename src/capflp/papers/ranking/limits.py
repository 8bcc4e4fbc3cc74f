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
from capflp.populations import Population, Uniform
from capflp.problem import exact_shares


def uniform_endpoint_cost(smaller_share: float) -> float:
    """Extended Endpoint's limit cost for uniform agents, ∫₀ˢ x dx + ∫ₛ¹ (2s − x) dx.

    The larger facility stays at 0 and serves a mass s = max(1/2, 1 − q₂). The smaller moves out to
    2s, so that the agent at s is as near to both. Section 5.2 computes the case q₂ < 1/2.
    """
    split = max(0.5, 1 - smaller_share)
    sites = [0, 2 * split]
    return float(Uniform().window_cost([0, split], [split, 1], sites).sum())


def limits(population: str, shares: Sequence[Sequence[float]]) -> pd.DataFrame:
    """For each pair of shares, the limits of Theorem 5.3's mechanism, the best, and the rivals."""
    distribution = populations.population(population)
    rows = []
    for pair in shares:
        q1, q2 = exact_shares(pair)
        rows.append({"population": population, **_limit_ratios(distribution, q1, q2)})
    return pd.DataFrame(rows)


def _limit_ratios(population: Population, q1: Fraction, q2: Fraction) -> dict[str, object]:
    shares = (q1, q2)
    optimal_cost = enough_optimum(population, shares).cost
    printed = extended_ranking_limit(population, shares, theorem_5_3(q1, q2))
    best = best_extended_ranking(population, shares)

    inner_gap_ratio = None
    if q1 == q2:
        # InnerGap's ranks n − c and c + 1 tend to the percentiles 1 − q and q.
        inner_gap = extended_ranking_limit(population, shares, (1 - q1, q1))
        inner_gap_ratio = inner_gap.cost / optimal_cost
    endpoint_ratio = None
    if population.name == "uniform":
        # The other populations are unbounded, and so is Extended Endpoint's cost.
        endpoint_ratio = uniform_endpoint_cost(float(q2)) / optimal_cost

    return {
        "q1": float(q1),
        "q2": float(q2),
        "p1": float(printed.percentiles[0]),
        "p2": float(printed.percentiles[1]),
        "ratio": printed.cost / optimal_cost,
        "best_ratio": best.cost / optimal_cost,
        "best_p1": str(best.percentiles[0]),
        "best_p2": str(best.percentiles[1]),
        "optimal_cost": optimal_cost,
        "inner_gap_ratio": inner_gap_ratio,
        "extended_endpoint_ratio": endpoint_ratio,
    }


def theorem_map(steps: int) -> pd.DataFrame:
    """How much more Theorem 5.3's mechanism costs than the best, at shares in steps of 1/steps."""
    rows = []
    for larger in range(1, steps):
        for smaller in range(steps - larger, larger + 1):
            q1 = Fraction(larger, steps)
            q2 = Fraction(smaller, steps)
            best = theorem_5_3_corrected(q1, q2)
            excess = uniform_cost(*theorem_5_3(q1, q2)) / uniform_cost(*best) - 1
            if excess == 0:
                remedy = "none needed"
            elif best[0] == best[1]:
                remedy = "share the median"
            else:
                remedy = "move the right facility"
            rows.append((float(q1), float(q2), float(excess), remedy))
    return pd.DataFrame(rows, columns=["q1", "q2", "excess", "remedy"])
