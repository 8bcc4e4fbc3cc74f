"""Facilities at order statistics. They fill from left to right, unless `nearest` is set."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from capflp.mechanisms.registry import register
from capflp.mechanisms.running import on_sorted_reports
from capflp.mechanisms.serving import filled_at_ranks, left_to_right, to_nearest, two_capacities
from capflp.problem import InputError, Outcome, Position, Share, rank_of, require_enough


@register("percentile")
@on_sorted_reports
def percentile(
    x: Sequence[Position],
    capacities: Sequence[int],
    *,
    percentiles: Sequence[Share],
    nearest: bool = False,
) -> Outcome:
    """Facility j at rank ⌊p_j(n − 1)⌋ + 1. `nearest` gives the uncapacitated mechanism."""
    seats = require_enough(capacities, len(x))
    if len(percentiles) != len(seats):
        raise InputError(f"There are {len(percentiles)} percentiles for {len(seats)} facilities.")
    ranks = [rank_of(p, len(x)) for p in percentiles]
    if nearest:
        return to_nearest(x, [x[rank - 1] for rank in ranks], seats)
    return filled_at_ranks(x, ranks, seats)


@register("leftmost")
@on_sorted_reports
def leftmost(x: Sequence[Position], capacities: Sequence[int]) -> Outcome:
    """Every facility at the leftmost report."""
    return percentile(x, capacities, percentiles=[0] * len(capacities))


@register("all-median")
@register("median")
@on_sorted_reports
def median(x: Sequence[Position], capacities: Sequence[int]) -> Outcome:
    """Every facility at the lower median."""
    return percentile(x, capacities, percentiles=["1/2"] * len(capacities))


@register("endpoint")
@on_sorted_reports
def endpoint(x: Sequence[Position], capacities: Sequence[int], *, nearest: bool = False) -> Outcome:
    """One facility at each extreme report."""
    seats = two_capacities("endpoint", capacities, len(x))
    return percentile(x, seats, percentiles=[0, 1], nearest=nearest)


@register("peaks")
@on_sorted_reports
def peaks(
    x: Sequence[Position], capacities: Sequence[int], *, left: int, nearest: bool = False
) -> Outcome:
    """jLeftkRight: `left` facilities at the leftmost distinct reports, the rest at the rightmost.

    With too few distinct reports, the last one reached is repeated.
    """
    seats = require_enough(capacities, len(x))
    if left not in range(len(seats) + 1):
        raise InputError(f"left must be a whole number from 0 to {len(seats)}, not {left}.")
    distinct = [position for position, _ in groupby(x)]
    last = len(distinct) - 1
    chosen = [min(k, last) for k in range(int(left))]
    chosen += [max(last - k, 0) for k in range(len(seats) - int(left))]
    sites = [distinct[k] for k in sorted(chosen)]
    return to_nearest(x, sites, seats) if nearest else left_to_right(len(x), sites, seats)
