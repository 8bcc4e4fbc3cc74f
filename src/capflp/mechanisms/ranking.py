"""Mechanisms that put each facility at the report of a fixed rank."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from capflp.mechanisms.ranking_feasibility import first_overload
from capflp.mechanisms.registry import register
from capflp.mechanisms.running import on_sorted_reports
from capflp.mechanisms.serving import filled_at_ranks
from capflp.problem import InputError, Outcome, Position, Share, chosen_ranks, require_enough


@register("extended-ranking")
@on_sorted_reports
def extended_ranking(
    x: Sequence[Position],
    capacities: Sequence[int],
    *,
    percentiles: Sequence[Share] | None = None,
    ranks: Sequence[int] | None = None,
) -> Outcome:
    """Facilities at fixed ranks, and each agent at a nearest one.

    The j-th rank, or percentile, goes with the j-th capacity, and facilities may share one. Ranks
    at which some profile would overload a facility are refused, whatever the reports.
    Source: `ranking`, Mechanism 1.
    """
    n = len(x)
    capacities = require_enough(capacities, n)
    ranks = chosen_ranks(percentiles, ranks, len(capacities), n)
    failure = first_overload(capacities, ranks, n)
    if failure is not None:
        raise InputError(f"This extended ranking mechanism is not feasible: {failure}.")
    site_ranks = sorted(set(ranks))
    last_ranks = [_last_rank_served(x, left, right) for left, right in pairwise(site_ranks)] + [n]
    assignment: list[int] = []
    for site_rank, last_rank in zip(site_ranks, last_ranks, strict=True):
        # The facilities at one site fill in their order.
        for facility, rank in enumerate(ranks):
            if rank == site_rank:
                waiting = last_rank - len(assignment)
                assignment += [facility] * min(capacities[facility], waiting)
    return Outcome(tuple(x[rank - 1] for rank in ranks), tuple(assignment))


def _last_rank_served(x: Sequence[Position], left: int, right: int) -> int:
    """The last rank that uses the left one of two neighbouring sites, which are at these ranks.

    Ties go left. But the agent of the right site's rank stays there, so that no site overflows.
    """
    twice_the_midpoint = x[left - 1] + x[right - 1]
    for rank in range(left + 1, right):
        if 2 * x[rank - 1] > twice_the_midpoint:
            return rank - 1
    return right - 1


@register("ranking")
@on_sorted_reports
def ranking(
    x: Sequence[Position],
    capacities: Sequence[int],
    *,
    percentiles: Sequence[Share] | None = None,
    ranks: Sequence[int] | None = None,
) -> Outcome:
    """Facilities at fixed ranks, filled from left to right. Seats must equal agents.

    Source: `ranking`, Section 2.
    """
    n = len(x)
    capacities = require_enough(capacities, n)
    if sum(capacities) > n:
        raise InputError(
            f"A ranking mechanism allows no spare capacity: {sum(capacities)} seats for {n} agents."
        )
    ranks = chosen_ranks(percentiles, ranks, len(capacities), n)
    return filled_at_ranks(x, ranks, capacities)
