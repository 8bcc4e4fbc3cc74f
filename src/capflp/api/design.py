"""The best truthful mechanism for a population."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np
from scipy import special

from capflp.api.limit_costs import (
    best_percentiles,
    cost_at_median,
    least_cost,
    limit_ratio,
    limit_sites,
    without_rounding,
)
from capflp.api.setting import Setting, setting
from capflp.api.trust import require_known_sides, require_random_gaps, require_resolved_costs
from capflp.display import Row, Shown
from capflp.norms import norm_named
from capflp.populations import Population, PopulationLike
from capflp.problem import InputError, OptionError, Share, whole_number

# The table of expected distances grows with the cube of this.
MAX_DESIGNED_AGENTS = 300


@dataclass(frozen=True, repr=False)
class Design(Shown):
    """The best truthful mechanism for a population, and how it does.

    `design` returns it. Tuples follow the order of the shares. A cost is the expected distance per
    agent in the population's units, with the unserved counted as 0. It is for `agents` agents, or
    for the limit of many if that is None. Under an `objective` other than the total, it is what
    `cost_meaning` says.

    Attributes
    ----------
    regime : str
        "scarce" if the shares sum to less than 1, and else "enough".
    mechanism : str
        The mechanism's registered name: "scarce-percentile" or "extended-ranking".
    shares : tuple of Fraction
        The fraction of the agents that each facility can serve.
    percentiles : tuple of Fraction
        The mechanism's parameters. Among n reports, the percentile p puts its facility at the one
        of rank ⌊p(n − 1)⌋ + 1.
    positions : tuple of float
        Where the facilities open in the limit. For given `agents`, the median of where each opens.
    cost : float
        The mechanism's cost.
    optimal_cost : float
        The least cost of any placement and assignment, truthful or not. For given `agents` it has
        no formula and is NaN, as is `ratio`. `simulate` estimates both.
    ratio : float
        Optimal over achieved welfare if capacity is scarce, and else achieved over optimal cost.
        It is at least 1.
    median_cost : float
        The cost with every facility at the median.
    gain : float
        The part of `median_cost` that the mechanism saves.
    bounds : tuple of two floats, or None
        The range whose length scales the welfare, if capacity is scarce.
    population : Population
        The population, truncated to any range that was given.
    other_positions : tuple of float or None
        A percentile at the very edge of a gap between the agents opens on either side of it, each
        half of the time. `positions` then has the left side and this the right. Otherwise None.
    agents : int or None
        The number of agents that it was designed for. If that is None, so are the next six.
    capacities : tuple of int
        The seats that the shares give among that many agents.
    ranks : tuple of int
        The best ranks, counted from 1. The `percentiles` select them at this number of agents only.
    limit_ranks : tuple of int
        The ranks that the design for the limit selects.
    limit_ranks_cost : float
        Their cost at this number of agents.
    saving : float
        The part of `limit_ranks_cost` that the best ranks save.
    searched : str
        The mechanisms that were searched, in words.
    objective : str
        What the costs measure: "total", "max", or an l_p cost such as "l2".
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
    agents: int | None = None
    capacities: tuple[int, ...] | None = None
    ranks: tuple[int, ...] | None = None
    limit_ranks: tuple[int, ...] | None = None
    limit_ranks_cost: float | None = None
    saving: float | None = None
    searched: str | None = None
    objective: str = "total"

    @property
    def is_scarce(self) -> bool:
        """Whether some agents go unserved."""
        return self.regime == "scarce"

    @property
    def cost_meaning(self) -> str:
        """What the costs are, in words."""
        meaning = norm_named(self.objective).meaning
        return f"{meaning}, with the unserved counted as 0" if self.is_scarce else meaning

    def _rows(self) -> list[Row]:
        names = ["regime", "mechanism"]
        if self.objective != "total":
            names += ["objective", "cost_meaning"]
        names += ["agents", "shares", "capacities", "ranks", "percentiles", "positions"]
        if any(position is not None for position in self.other_positions):
            names.append("other_positions")
        names += ["cost", "optimal_cost", "ratio"] if self.agents is None else ["cost"]
        names += ["median_cost", "gain", "limit_ranks", "limit_ranks_cost", "saving"]
        return [(name, getattr(self, name)) for name in names if getattr(self, name) is not None]


def design(
    population: PopulationLike,
    shares: Iterable[Share],
    *,
    bounds: Iterable[float] | None = None,
    agents: int | None = None,
    objective: str | None = None,
) -> Design:
    """Find the best truthful mechanism for a population, for many agents or for a given number.

    With scarce capacity this is the best stable percentile mechanism, as in the `bayesian` paper.
    With enough it is the best Extended Ranking Mechanism, as in the `ranking` paper. Both put each
    facility at a percentile of the reports. The search covers every order of the facilities, and
    lets them share a site.

    Parameters
    ----------
    population : str, SciPy distribution, array_like, Positions or Population
        Where the agents are: a name such as "beta(2,6)", or anything else that `capflp.population`
        takes.
    shares : list of numbers
        The fraction of the agents that each facility can serve, for up to six facilities. Capacity
        is scarce if they sum to less than 1.
    bounds : pair of numbers, optional
        A range (low, high), by default the population's support. A distribution is truncated to
        it, and data must lie in it. With scarce capacity, a served agent's utility is
        1 − distance / (high − low).
    agents : int, optional
        Design for exactly this many independent agents, up to 300, and not for the limit. The
        costs are then exact expectations, good to a millionth of the mean distance to the median.
    objective : str, optional
        The cost to minimise: "total", the default; "max", the longest distance; or an l_p cost such
        as "l2" or "l1.5", which is (mean of distanceᵖ)^(1/p). Any but the total needs enough
        capacity and no `agents`. The optimum and the median are priced by the same objective.
        Such a design may cost up to 1% more than the best, to keep clear of a gap in a density.

    Returns
    -------
    Design
        The percentiles and positions, the cost, and its ratio to the optimum.

    Raises
    ------
    OptionError
        If `bounds` are needed: the population lacks the mean or the moment that the objective
        needs, or it is unbounded while capacity is scarce or the objective is "max".
    InputError
        If floats cannot resolve the cost, or it rests on a gap that is not known exactly.

    Examples
    --------
    >>> capflp.design("uniform", shares=[0.8, 0.4])
    Design
      regime        enough
      mechanism     extended-ranking
      shares        (0.8, 0.4)
      percentiles   (0.6, 0.8)
      positions     (0.6, 0.8)
      cost          0.21
      optimal_cost  0.13
      ratio         1.61538
      median_cost   0.25
      gain          0.16

    Among ten agents, other ranks are better than those of the limit's design:

    >>> ten = capflp.design("uniform", shares=[0.7, 0.7], agents=10)
    >>> ten.ranks, round(ten.cost, 6), round(ten.limit_ranks_cost, 6)
    ((3, 8), 0.1, 0.109091)

    With the same shares, nobody need travel further than 0.3, where the optimum has 0.25:

    >>> fair = capflp.design("uniform", shares=[0.7, 0.7], objective="max")
    >>> round(fair.cost, 6), round(fair.optimal_cost, 6)
    (0.3, 0.25)
    """
    problem = setting(population, shares, bounds, objective)
    if agents is None:
        return _for_the_limit(problem)
    return _for_agents(problem, whole_number(agents, "The number of agents"))


def _for_the_limit(problem: Setting) -> Design:
    require_random_gaps(problem)
    percentiles, cost = best_percentiles(problem)
    cost = without_rounding(problem, cost)
    optimal_cost = without_rounding(problem, least_cost(problem))
    median_cost = without_rounding(problem, cost_at_median(problem))
    require_resolved_costs(problem, optimal_cost)
    # Both searches are numerical, so a mechanism that is optimal may come out a little cheaper.
    optimal_cost = min(optimal_cost, cost)

    levels = [float(p) for p in percentiles]
    # At the median of all agents, either side of a gap gives the same total distance.
    if problem.is_scarce or not problem.norm.is_total or not math.isclose(cost, median_cost):
        require_known_sides(problem, levels)
    left_sides, right_sides = limit_sites(problem, levels)
    other_positions = [
        float(right) if right != left else None
        for left, right in zip(left_sides, right_sides, strict=True)
    ]
    return Design(
        regime=problem.regime,
        mechanism=_mechanism_name(problem),
        shares=problem.shares,
        percentiles=percentiles,
        positions=tuple(left_sides.tolist()),
        cost=cost,
        optimal_cost=optimal_cost,
        ratio=limit_ratio(problem, cost, optimal_cost),
        median_cost=median_cost,
        gain=_gain(cost, median_cost),
        bounds=problem.bounds,
        population=problem.population,
        other_positions=tuple(other_positions),
        objective=problem.norm.name,
    )


def _for_agents(problem: Setting, agents: int) -> Design:
    if not problem.norm.is_total:
        raise OptionError(
            "Exact designs for a number of agents are for the total distance only. For "
            f"{problem.norm.name}, design for the limit and then simulate:",
            "leave out agents=.",
            "leave out --agents.",
        )
    if not 1 <= agents <= MAX_DESIGNED_AGENTS:
        raise OptionError(
            f"Exact designs are for 1 to {MAX_DESIGNED_AGENTS} agents, not {agents}. For more, use "
            "the limit's design:",
            "leave out agents=.",
            "leave out --agents.",
        )
    if not problem.population.is_independent:
        raise InputError(
            f"Exact designs need independent agents, and those of {problem.population.name} are "
            "not known to be (is_independent is false). In place of Groups, use a Mixture."
        )
    # These need Numba, which is slow to import.
    from capflp.finite.design import finite_design, what_is_searched
    from capflp.finite.neighbours import neighbour_distances

    capacities = problem.capacities(agents)
    limit_percentiles, _ = best_percentiles(problem)
    best = finite_design(neighbour_distances(problem.scaled, agents), capacities, limit_percentiles)
    # The level of the report of rank r is Beta(r, n + 1 − r).
    ranks = np.array(best.ranks)
    median_levels = special.betaincinv(ranks, agents + 1 - ranks, 0.5)
    return Design(
        regime=problem.regime,
        mechanism=_mechanism_name(problem),
        shares=problem.shares,
        percentiles=tuple(Fraction(rank - 1, max(agents - 1, 1)) for rank in best.ranks),
        positions=tuple(problem.population.quantile(median_levels).tolist()),
        cost=best.cost * problem.length,
        optimal_cost=math.nan,
        ratio=math.nan,
        median_cost=best.median_cost * problem.length,
        gain=_gain(best.cost, best.median_cost),
        bounds=problem.bounds,
        population=problem.population,
        other_positions=(None,) * len(capacities),
        agents=agents,
        capacities=capacities,
        ranks=best.ranks,
        limit_ranks=best.limit_ranks,
        limit_ranks_cost=best.limit_ranks_cost * problem.length,
        saving=best.saving,
        searched=what_is_searched(capacities, agents),
    )


def _mechanism_name(problem: Setting) -> str:
    return "scarce-percentile" if problem.is_scarce else "extended-ranking"


def _gain(cost: float, median_cost: float) -> float:
    return max(1 - cost / median_cost, 0.0) if median_cost > 0 else 0.0
