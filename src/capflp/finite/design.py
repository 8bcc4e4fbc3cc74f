"""The best ranks for a given number of agents, beside those that the limit's design selects."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from capflp.finite.enough import best_feasible_ranks, nearest_total
from capflp.finite.neighbours import NeighbourDistances
from capflp.finite.scarce import best_stable_ranks, spaced_total
from capflp.problem import Share, rank_of

# In units of the median's cost. A smaller saving is within the error of the costs.
_LEAST_SAVING = 1e-7


@dataclass(frozen=True)
class FiniteDesign:
    """Ranks in the order of the capacities, and expected distances per agent."""

    ranks: tuple[int, ...]
    cost: float
    limit_ranks: tuple[int, ...]
    limit_ranks_cost: float
    median_cost: float

    @property
    def saving(self) -> float:
        """The part of the cost of the limit's ranks that the best ones save."""
        return 1 - self.cost / self.limit_ranks_cost if self.limit_ranks_cost > 0 else 0.0


def finite_design(
    table: NeighbourDistances, capacities: Sequence[int], limit_percentiles: Sequence[Share]
) -> FiniteDesign:
    """The best ranks in either regime. If the limit's do as well, they are kept."""
    agents = table.agents
    limit_ranks = tuple(rank_of(percentile, agents) for percentile in limit_percentiles)
    at_median = [rank_of("1/2", agents)] * len(capacities)
    if sum(capacities) < agents:
        ranks, total = best_stable_ranks(table, capacities)
        limit_total = spaced_total(table, capacities, limit_ranks)
        median_total = spaced_total(table, capacities, at_median)
    else:
        ranks, total = best_feasible_ranks(table, capacities)
        limit_total = nearest_total(table, limit_ranks)
        median_total = nearest_total(table, at_median)
    if limit_total - total <= _LEAST_SAVING * median_total:
        ranks, total = limit_ranks, limit_total
    return FiniteDesign(
        ranks,
        cost=max(total, 0.0) / agents,
        limit_ranks=limit_ranks,
        limit_ranks_cost=max(limit_total, 0.0) / agents,
        median_cost=max(median_total, 0.0) / agents,
    )


def what_is_searched(capacities: Sequence[int], agents: int) -> str:
    """The mechanisms among which `finite_design` finds the best, in words."""
    if sum(capacities) >= agents:
        return "all ranks at which no site can overflow, in any order and with shared sites"
    if len(capacities) == 1:
        return "all ranks"
    if len(capacities) == 2:
        return "all stable ranks: one shared site, adjacent ranks, and sites far enough apart"
    return (
        "single or shared sites and pairs of them at adjacent ranks, in any order and so far "
        "apart that no agent is within reach of two; not three adjacent ranks in a row, nor a "
        "facility of one seat within another's reach"
    )
