"""The best truthful mechanism for a population."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from capflp.api.setting import Setting, setting
from capflp.limits.ample_design import ample_optimum, best_extended_ranking
from capflp.limits.scarce_design import best_stable, scarce_optimum
from capflp.limits.served import limit_cost
from capflp.populations import Population
from capflp.problem import Share, exact


@dataclass(frozen=True)
class Design:
    """A mechanism and how it does in the limit. Tuples follow the order of the shares.

    Costs are distance per agent, in the population's units. `ratio` is at least 1: optimal over
    achieved welfare if capacity is scarce, else achieved over optimal cost. `gain` is the fraction
    of `median_cost`, the cost with every facility at the median, that the design saves.
    """

    regime: str
    mechanism: str
    shares: tuple[Fraction, ...]
    percentiles: tuple[Fraction, ...]
    positions: tuple[float, ...]
    cost: float
    optimal_cost: float
    ratio: float
    median_cost: float
    gain: float
    bounds: tuple[float, float] | None
    population: Population = field(repr=False)


def best_percentiles(problem: Setting) -> tuple[tuple[Fraction, ...], float]:
    """The best mechanism's percentiles, and its cost in the population's units."""
    search = best_stable if problem.bounds else best_extended_ranking
    best = search(problem.scaled, problem.shares)
    return tuple(map(exact, best.percentiles)), max(float(best.cost), 0) * problem.length


def design(
    population: Any, shares: Iterable[Share], *, bounds: Iterable[float] | None = None
) -> Design:
    """The best stable percentile mechanism if the shares sum to less than 1, else the best
    Extended Ranking Mechanism, over all orders and shared sites.

    `population` is a name such as "beta(2,6)", a `Population` or a frozen SciPy distribution.
    Where capacity is scarce, a served agent's utility is 1 − distance / (the length of `bounds`),
    which default to the support. A distribution is truncated to `bounds`.
    """
    problem = setting(population, shares, bounds)
    agents, length = problem.scaled, problem.length
    percentiles, cost = best_percentiles(problem)
    optimum = scarce_optimum if problem.bounds else ample_optimum
    least = min(max(float(optimum(agents, problem.shares).cost), 0) * length, cost)
    if problem.bounds:
        total = sum(problem.shares)
        median_cost = float(limit_cost(agents, [total], [float(agents.quantile(0.5))])) * length
        ratio = (total - least / length) / (total - cost / length)
    else:
        median_cost = float(agents.window_cost(0, 1))
        # Atoms can be served at no cost, up to rounding.
        nothing = 1e-12 * max(median_cost, abs(float(agents.quantile(0.5))))
        ratio = cost / least if least > nothing else (math.inf if cost > nothing else 1.0)
    return Design(
        regime=problem.regime,
        mechanism="scarce-percentile" if problem.bounds else "extended-ranking",
        shares=problem.shares,
        percentiles=percentiles,
        positions=tuple(float(problem.population.quantile(float(p))) for p in percentiles),
        cost=cost,
        optimal_cost=least,
        ratio=ratio,
        median_cost=median_cost,
        gain=max(1 - cost / median_cost, 0.0) if median_cost > 1e-14 * length else 0.0,
        bounds=problem.bounds,
        population=problem.population,
    )
