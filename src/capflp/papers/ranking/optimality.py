"""Whether given percentiles are the best in the limit, by the library's general optimiser."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache

from capflp.claims import Witness
from capflp.limits.enough_design import best_extended_ranking, nearest_cost
from capflp.mechanisms.ranking_feasibility import overload
from capflp.papers.ranking.cases import Market, Vector, decimals, named
from capflp.populations import Population

best_erm = cache(best_extended_ranking)


def cost_at(population: Population, percentiles: Sequence[Fraction]) -> float:
    """The limit cost E minⱼ |X − Q(pⱼ)|, with Q the quantile function (Theorem 5.1, (11))."""
    return nearest_cost(population, population.quantile([float(p) for p in percentiles]))


def is_feasible(shares: Vector, percentiles: Vector) -> bool:
    return overload(shares, percentiles) is None


def not_the_best(case: Market, percentiles: Vector) -> Witness | None:
    """Where these percentiles are not feasible, or the general optimiser finds cheaper ones."""
    if not is_feasible(case.shares, percentiles):
        return Witness(case, f"{named(case)}, {decimals(percentiles)} is not feasible.")
    cost = cost_at(case.population, percentiles)
    best = best_erm(case.population, case.shares)
    if math.isclose(cost, best.cost):
        return None
    text = (
        f"{named(case)}, the percentiles {decimals(percentiles)} have the limit cost {cost:.4g}. "
        f"The feasible {decimals(best.percentiles)} have {best.cost:.4g}."
    )
    return Witness(case, text, {"printed": cost, "true": best.cost})
