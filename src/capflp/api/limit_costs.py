"""What a setting costs in the limit, by the method that fits its regime and its objective.

Costs and positions are in the population's own units. The modules for an objective other than the
total need Numba, which is slow to import, so they are imported only for such an objective.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from capflp.api.setting import Setting
from capflp.limits.edges import sides
from capflp.limits.enough_design import best_extended_ranking, cost_ratio, enough_optimum
from capflp.limits.radius import percentile_cost
from capflp.limits.scarce_search import search_optimum, search_stable
from capflp.populations import Array

# Relative to the size of the positions. A smaller cost is only the rounding of their sums.
_ROUNDING = 1e-12


def best_percentiles(problem: Setting) -> tuple[tuple[Fraction, ...], float]:
    """The best mechanism's percentiles, and its cost."""
    if problem.is_scarce:
        stable = search_stable(problem.scaled, problem.shares)
        return stable.percentiles, stable.cost * problem.length
    if problem.norm.is_total:
        best = best_extended_ranking(problem.scaled, problem.shares)
    else:
        from capflp.limits.norm_design import best_for_norm

        best = best_for_norm(problem.scaled, problem.shares, problem.norm)
    return best.percentiles, best.cost


def least_cost(problem: Setting) -> float:
    """The cost of the optimum, which need not be truthful."""
    if problem.is_scarce:
        return search_optimum(problem.scaled, problem.shares).cost * problem.length
    if problem.norm.is_total:
        return enough_optimum(problem.scaled, problem.shares).cost
    from capflp.limits.norm_design import optimum_for_norm

    return optimum_for_norm(problem.scaled, problem.shares, problem.norm).cost


def cost_at_median(problem: Setting) -> float:
    """The cost with every facility at the median."""
    if problem.is_scarce:
        served = float(sum(problem.shares))
        return float(percentile_cost(problem.scaled, served, np.array(0.5))) * problem.length
    if problem.norm.is_total:
        return float(problem.scaled.window_cost(0, 1))
    from capflp.limits.norm_design import limit_norm_cost

    return limit_norm_cost(problem.scaled, [Fraction(1, 2)], problem.norm)


def limit_sites(problem: Setting, percentiles: Sequence[float]) -> tuple[Array, Array]:
    """Where each percentile opens if it falls left and if right. These differ only at a gap."""
    if problem.norm.is_total:
        return sides(problem.population, percentiles)
    from capflp.limits.norm_costs import NormCosts

    return NormCosts(problem.population, problem.norm).sides(np.array(percentiles))


def without_rounding(problem: Setting, cost: float) -> float:
    """The cost, or 0 if it is only rounding error. Atoms can be served at no cost."""
    if not problem.scaled.is_discrete:
        return cost
    size = float(np.abs(problem.scaled.quantile([0.01, 0.99])).max())
    return cost if cost > _ROUNDING * problem.length * size else 0.0


def limit_ratio(problem: Setting, cost: float, optimal_cost: float) -> float:
    """Welfare per agent is the share served less the cost (`bayesian`, equations (4) and (9))."""
    if not problem.is_scarce:
        return cost_ratio(cost, optimal_cost)
    served = float(sum(problem.shares))
    return (served - optimal_cost / problem.length) / (served - cost / problem.length)
