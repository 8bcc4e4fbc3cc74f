"""Facilities at order statistics. They fill from left to right, unless `nearest` is set.

Source: `axioms`, Formal Background.
"""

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
    capacities = require_enough(capacities, len(x))
    if len(percentiles) != len(capacities):
        raise InputError(
            f"There are {len(percentiles)} percentiles for {len(capacities)} facilities."
        )
    ranks = [rank_of(p, len(x)) for p in percentiles]
    if nearest:
        return to_nearest(x, [x[rank - 1] for rank in ranks], capacities)
    return filled_at_ranks(x, ranks, capacities)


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
    capacities = two_capacities("endpoint", capacities, len(x))
    return percentile(x, capacities, percentiles=[0, 1], nearest=nearest)


@register("peaks")
@on_sorted_reports
def peaks(
    x: Sequence[Position], capacities: Sequence[int], *, left: int, nearest: bool = False
) -> Outcome:
    """jLeftkRight: `left` facilities at the leftmost distinct reports, the rest at the rightmost.

    With too few distinct reports, the last one reached is repeated.
    """
    capacities = require_enough(capacities, len(x))
    if left not in range(len(capacities) + 1):
        raise InputError(f"left must be a whole number from 0 to {len(capacities)}, not {left}.")
    from_left = int(left)
    from_right = len(capacities) - from_left
    distinct = [position for position, _ in groupby(x)]
    last = len(distinct) - 1
    indices = [min(k, last) for k in range(from_left)]
    indices += [max(last - k, 0) for k in range(from_right)]
    sites = [distinct[index] for index in sorted(indices)]
    if nearest:
        return to_nearest(x, sites, capacities)
    return left_to_right(len(x), sites, capacities)
