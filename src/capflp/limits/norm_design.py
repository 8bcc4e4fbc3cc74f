"""Limit costs, best designs and optima under any objective, when the shares seat everyone.

A cost is the limit of the mean of `Norm.of`, divided by the number of agents for the total. So it
is E d for the total, (E dᵖ)^(1/p) for l_p, and the supremum of d over the support for the maximum.
Feasibility does not depend on the objective.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from capflp.limits.enough_costs import expected_cost
from capflp.limits.enough_design import (
    EnoughDesign,
    best_extended_ranking,
    checked_enough,
    enough_optimum,
)
from capflp.limits.max_optimum import max_optimum
from capflp.limits.norm_costs import NormCosts
from capflp.limits.norm_optimum import lp_optimum
from capflp.limits.norm_parts import with_all_edges
from capflp.limits.norm_points import SET_A_RANGE, weighted_points
from capflp.limits.norm_search import best_percentiles
from capflp.norms import Norm
from capflp.populations import Population
from capflp.problem import InputError, OptionError, Share, exact

# The search tells percentiles apart to 10⁻¹⁰, which is too coarse any nearer to 0 or 1 than this.
_OUTERMOST = 1e-8


def require_finite(population: Population, norm: Norm) -> None:
    """Refuse a population whose cost is infinite wherever the facilities are, or nearly so."""
    if norm.is_total or np.isfinite(population.support).all():
        return
    if norm.is_max:
        raise OptionError(
            f"{population.name} is unbounded, so the maximum distance grows without limit as "
            "agents are added.",
            *SET_A_RANGE,
        )
    # Taking the points of each tail refuses one that is too heavy.
    weighted_points(population, norm.power)


def limit_norm_cost(population: Population, percentiles: Sequence[Share], norm: Norm) -> float:
    """The limit cost when each agent goes to the nearest of the facilities at these percentiles."""
    p = [float(exact(percentile)) for percentile in percentiles]
    if not p or not all(0 <= level <= 1 for level in p):
        raise InputError(f"Give one or more percentiles from 0 to 1, not {p}.")
    require_finite(population, norm)
    if not np.isfinite(population.quantile(p)).all():
        raise InputError(
            f"{population.name} is unbounded, so a facility at its outermost agent has no limit."
        )
    if norm.is_total:
        return expected_cost(population, p)
    return NormCosts(with_all_edges(population), norm).at_percentiles(p)


def best_for_norm(population: Population, shares: Sequence[Share], norm: Norm) -> EnoughDesign:
    """The feasible extended ranking mechanism of least limit cost, over orders and shared sites.

    Of the designs that tie for the maximum, it has the least total distance. If the cost keeps
    falling as a percentile nears a gap in a density, the design stops short of the gap, at a price
    of at most 1%, so that samples of a realistic size come near its limit.
    """
    if norm.is_total:
        return best_extended_ranking(population, shares)
    q = checked_enough(shares)
    require_finite(population, norm)
    costs = NormCosts(with_all_edges(population), norm)
    percentiles = best_percentiles(costs, q)
    p = np.array(percentiles, dtype=float)
    if np.minimum(p, 1 - p).min() < _OUTERMOST:
        raise OptionError(
            f"The best design for {norm.name} has a facility among the outermost {_OUTERMOST:g} of "
            f"the agents of {population.name}, who are too rare to compute it or to be met in a "
            "sample. A narrower range leaves them out.",
            *SET_A_RANGE,
        )
    positions, _ = costs.sides(p)
    return EnoughDesign(tuple(percentiles), tuple(positions.tolist()), costs.at_percentiles(p))


def optimum_for_norm(population: Population, shares: Sequence[Share], norm: Norm) -> EnoughDesign:
    """The limit optimum within the capacities, with the sites anywhere.

    Each percentile is the share of the agents at or left of its site, and need not be feasible for
    a mechanism.
    """
    if norm.is_total:
        return enough_optimum(population, shares)
    q = checked_enough(shares)
    require_finite(population, norm)
    if norm.is_max:
        sites, cost = max_optimum(population, q)
    else:
        sites, cost = lp_optimum(population, [float(share) for share in q], norm.power)
    levels = population.cdf(sites).tolist()
    percentiles = tuple(Fraction(level).limit_denominator(10**9) for level in levels)
    return EnoughDesign(percentiles, tuple(sites.tolist()), float(cost))
