"""Mechanisms that put each facility at the report of a fixed rank."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, repeat
from numbers import Integral

from capflp.mechanisms.ranking_feasibility import overload_at_ranks
from capflp.mechanisms.registry import register
from capflp.problem import InputError, Outcome, Position, Share, rank_of, require_enough


def _chosen_ranks(
    percentiles: Sequence[Share] | None, ranks: Sequence[int] | None, agents: int, facilities: int
) -> list[int]:
    if not agents:
        raise InputError("Give at least one report.")
    if percentiles is not None and ranks is None:
        ranks = [rank_of(percentile, agents) for percentile in percentiles]
    elif ranks is None or percentiles is not None:
        raise InputError("Give either percentiles or ranks, one for each facility.")
    if len(ranks) != facilities:
        raise InputError(
            f"Give one rank or percentile for each facility, not {len(ranks)} for {facilities}."
        )
    for rank in ranks:
        if not isinstance(rank, Integral) or not 1 <= rank <= agents:
            raise InputError(f"A rank must be a whole number from 1 to {agents}, not {rank}.")
    return list(ranks)


@register("extended-ranking")
def extended_ranking(
    reports: Sequence[Position],
    capacities: Sequence[int],
    *,
    percentiles: Sequence[Share] | None = None,
    ranks: Sequence[int] | None = None,
) -> Outcome:
    """Facilities at fixed ranks, and each agent at a nearest one.

    The j-th rank, or percentile, goes with the j-th capacity, and facilities may share one. Ranks
    at which some profile would overload a facility are refused, whatever the reports.
    """
    n = len(reports)
    seats = require_enough(capacities, n)
    chosen = _chosen_ranks(percentiles, ranks, n, len(seats))
    if failure := overload_at_ranks(seats, chosen, n):
        raise InputError(f"This extended ranking mechanism is not feasible: {failure}.")
    order = sorted(range(n), key=reports.__getitem__)
    sites = sorted(set(chosen))
    assignment, served = [0] * n, 0
    for site, following in zip(sites, [*sites[1:], None], strict=True):
        stop = n
        if following is not None:
            both = reports[order[site - 1]] + reports[order[following - 1]]
            stop = site
            # The agent of the next site's rank stays there even on a tie, so no site overflows.
            while stop < following - 1 and 2 * reports[order[stop]] <= both:
                stop += 1
        here = [repeat(j, min(seats[j], n)) for j, rank in enumerate(chosen) if rank == site]
        for agent, facility in zip(order[served:stop], chain(*here), strict=False):
            assignment[agent] = facility
        served = stop
    return Outcome(tuple(reports[order[rank - 1]] for rank in chosen), tuple(assignment))


@register("all-median")
def all_median(reports: Sequence[Position], capacities: Sequence[int]) -> Outcome:
    """Every facility at the lower median."""
    return extended_ranking(reports, capacities, ranks=[(len(reports) + 1) // 2] * len(capacities))


@register("ranking")
def ranking(
    reports: Sequence[Position],
    capacities: Sequence[int],
    *,
    percentiles: Sequence[Share] | None = None,
    ranks: Sequence[int] | None = None,
) -> Outcome:
    """Facilities at fixed ranks, filled from left to right. Seats must equal agents."""
    n = len(reports)
    seats = require_enough(capacities, n)
    if sum(seats) > n:
        raise InputError(
            f"A ranking mechanism allows no spare capacity: {sum(seats)} seats for {n} agents."
        )
    chosen = _chosen_ranks(percentiles, ranks, n, len(seats))
    order = sorted(range(n), key=reports.__getitem__)
    from_left = sorted(range(len(seats)), key=chosen.__getitem__)
    assignment = [0] * n
    for agent, facility in zip(
        order, chain(*(repeat(j, seats[j]) for j in from_left)), strict=True
    ):
        assignment[agent] = facility
    return Outcome(tuple(reports[order[rank - 1]] for rank in chosen), tuple(assignment))
