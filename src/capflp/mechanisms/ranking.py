"""Mechanisms that put each facility at the report of a fixed rank."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, islice, repeat

from capflp.mechanisms.ranking_feasibility import overload_at_ranks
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
    """
    n = len(x)
    seats = require_enough(capacities, n)
    chosen = chosen_ranks(percentiles, ranks, len(seats), n)
    if failure := overload_at_ranks(seats, chosen, n):
        raise InputError(f"This extended ranking mechanism is not feasible: {failure}.")
    sites, assignment = sorted(set(chosen)), list[int]()
    for site, following in zip(sites, [*sites[1:], None], strict=True):
        stop = n
        if following is not None:
            both, stop = x[site - 1] + x[following - 1], site
            # The agent of the next site's rank stays there even on a tie, so no site overflows.
            while stop < following - 1 and 2 * x[stop] <= both:
                stop += 1
        here = [repeat(j, min(seats[j], n)) for j, rank in enumerate(chosen) if rank == site]
        assignment += islice(chain(*here), stop - len(assignment))
    return Outcome(tuple(x[rank - 1] for rank in chosen), tuple(assignment))


@register("ranking")
@on_sorted_reports
def ranking(
    x: Sequence[Position],
    capacities: Sequence[int],
    *,
    percentiles: Sequence[Share] | None = None,
    ranks: Sequence[int] | None = None,
) -> Outcome:
    """Facilities at fixed ranks, filled from left to right. Seats must equal agents."""
    n = len(x)
    seats = require_enough(capacities, n)
    if sum(seats) > n:
        raise InputError(
            f"A ranking mechanism allows no spare capacity: {sum(seats)} seats for {n} agents."
        )
    return filled_at_ranks(x, chosen_ranks(percentiles, ranks, len(seats), n), seats)
