"""The best truthful mechanism for a population."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from capflp.api.setting import Setting, setting
from capflp.api.trust import require_known_sides, require_resolved_costs
from capflp.display import Row, Shown
from capflp.limits.edges import sides
from capflp.limits.enough_design import best_extended_ranking, enough_optimum
from capflp.limits.scarce_design import best_stable, percentile_cost, scarce_optimum
from capflp.populations import Population
from capflp.problem import Share, exact


@dataclass(frozen=True, repr=False)
class Design(Shown):
    """A mechanism and how it does in the limit. Tuples follow the order of the shares.

    Costs are the expected distance per agent, in the population's units. `ratio` is at least 1:
    optimal over achieved welfare if capacity is scarce, else achieved over optimal cost. `gain` is
    the part that the design saves of `median_cost`, the cost with every facility at the median.

    A percentile at the very edge of a gap between the agents opens on either side of it, each half
    of the time. `positions` then has the left side and `other_positions` the right, and else None.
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
    other_positions: tuple[float | None, ...] = ()

    def _rows(self) -> list[Row]:
        names = ["regime", "mechanism", "shares", "percentiles", "positions"]
        if any(position is not None for position in self.other_positions):
            names.append("other_positions")
        names += ["cost", "optimal_cost", "ratio", "median_cost", "gain"]
        return [(name, getattr(self, name)) for name in names]


def best_percentiles(problem: Setting) -> tuple[tuple[Fraction, ...], float]:
    """The best mechanism's percentiles, and its cost in the population's units."""
    search = best_stable if problem.is_scarce else best_extended_ranking
    best = search(problem.scaled, problem.shares)
    return tuple(map(exact, best.percentiles)), max(float(best.cost), 0) * problem.length


def design(
    population: Any, shares: Iterable[Share], *, bounds: Iterable[float] | None = None
) -> Design:
    """The best stable percentile mechanism if the shares sum to less than 1, else the best
    Extended Ranking Mechanism, over all orders and shared sites.

    `population` is a name such as "beta(2,6)", or anything else that `capflp.population` takes.
    Where capacity is scarce, a served agent's utility is 1 − distance / (the length of `bounds`),
    which default to the support. A distribution is truncated to `bounds`.
    """
    problem = setting(population, shares, bounds)
    agents, length = problem.scaled, problem.length
    percentiles, cost = best_percentiles(problem)
    optimum = scarce_optimum if problem.is_scarce else enough_optimum
    least = max(float(optimum(agents, problem.shares).cost), 0) * length
    total = float(sum(problem.shares))
    if problem.is_scarce:
        median_cost = float(percentile_cost(agents, total, np.array(0.5))) * length
    else:
        median_cost = float(agents.window_cost(0, 1))
    if agents.steps.size:
        # Atoms can be served at no cost, up to rounding.
        nothing = 1e-12 * length * float(np.abs(agents.quantile([0.01, 0.99])).max())
        cost, least, median_cost = (c if c > nothing else 0.0 for c in (cost, least, median_cost))
    require_resolved_costs(problem, least)
    least = min(least, cost)
    if problem.is_scarce:
        ratio = (total - least / length) / (total - cost / length)
    elif least > 0:
        ratio = cost / least
    else:
        ratio = math.inf if cost > 0 else 1.0
    levels = [float(p) for p in percentiles]
    left, right = (side.tolist() for side in sides(problem.population, levels))
    # At the median of all agents, either side of a gap costs the same.
    if problem.is_scarce or not math.isclose(cost, median_cost):
        require_known_sides(problem, levels)
    return Design(
        regime=problem.regime,
        mechanism="scarce-percentile" if problem.is_scarce else "extended-ranking",
        shares=problem.shares,
        percentiles=percentiles,
        positions=tuple(left),
        cost=cost,
        optimal_cost=least,
        ratio=ratio,
        median_cost=median_cost,
        gain=max(1 - cost / median_cost, 0.0) if median_cost > 0 else 0.0,
        bounds=problem.bounds,
        population=problem.population,
        other_positions=tuple(b if b != a else None for a, b in zip(left, right, strict=True)),
    )
