"""Mechanisms for two facilities that seat everyone.

Each gets the sorted reports x, so the report of rank r is `x[r - 1]`.
"""

from __future__ import annotations

from collections.abc import Sequence

from capflp.mechanisms.registry import register
from capflp.mechanisms.running import on_sorted_reports
from capflp.mechanisms.serving import count_nearer_left, left_to_right, two_capacities
from capflp.problem import InputError, Outcome, Position


@register("inner-point")
@on_sorted_reports
def inner_point(x: Sequence[Position], capacities: Sequence[int]) -> Outcome:
    """The leftmost c1 agents at rank c1, and the rest at rank c1 + 1.

    Source: `axioms`, Formal Background (InnerPoint).
    """
    capacities = two_capacities("inner-point", capacities, len(x))
    split = min(capacities[0], len(x) - 1)
    return left_to_right(len(x), [x[split - 1], x[split]], [split, capacities[1]])


@register("inner-gap")
@on_sorted_reports
def inner_gap(x: Sequence[Position], capacities: Sequence[int]) -> Outcome:
    """InnerGap, reconstructed: none of the four papers defines it.

    With c the larger capacity, at most n − 1, the sites are at ranks n − c and c + 1. Each agent
    goes to the nearer, and the larger group gets the larger facility.
    """
    n = len(x)
    capacities = two_capacities("inner-gap", capacities, n)
    if min(capacities) < n // 2:
        raise InputError(
            f"The mechanism inner-gap needs {n // 2} seats at each facility for {n} agents, "
            f"not {min(capacities)}."
        )
    c = min(max(capacities), n - 1)
    left, right = x[n - c - 1], x[c]
    # The first n − c agents go left and the last n − c go right, even if the sites coincide.
    on_the_left = n - c + count_nearer_left(x[n - c : c], left, right)
    on_the_right = n - on_the_left
    first_can_be_left = on_the_left <= capacities[0] and on_the_right <= capacities[1]
    facilities = [0, 1] if first_can_be_left else [1, 0]
    return left_to_right(n, [left, right], [on_the_left, on_the_right], facilities)


@register("reflect")
@on_sorted_reports
def reflect(x: Sequence[Position], capacities: Sequence[int]) -> Outcome:
    """For 2k agents with middle reports a ≤ b ≤ c ≤ d, and k seats at each facility.

    The left k are served at median(a, b, 2c − d), and the right k at median(c, d, 2b − a).
    It is ours, and docs/papers/axioms.md proves that it has the three axioms.
    """
    n = len(x)
    capacities = two_capacities("reflect", capacities, n)
    k = capacities[0]
    if capacities[1] != k or n != 2 * k or k < 2:
        raise InputError(
            "The mechanism reflect needs 2k agents and capacities k,k with k from 2, "
            f"not {n} agents and {k},{capacities[1]}."
        )
    a, b, c, d = x[k - 2 : k + 2]
    left = max(a, min(b, 2 * c - d))
    right = min(d, max(c, 2 * b - a))
    return left_to_right(n, [left, right], capacities)


@register("extended-endpoint")
@on_sorted_reports
def extended_endpoint(
    x: Sequence[Position], capacities: Sequence[int], *, fixed_sides: bool = False
) -> Outcome:
    """Endpoint, with a crowded facility moved outwards until its surplus prefers the other.

    The more crowded half gets the larger facility. With `fixed_sides`, the first is on the left.
    Source: `axioms`, Formal Background (ExtendedEndPoint), whose three cases are marked.
    """
    n = len(x)
    capacities = two_capacities("extended-endpoint", capacities, n)
    left, right = x[0], x[-1]
    on_the_left = count_nearer_left(x, left, right)
    left_is_more_crowded = 2 * on_the_left >= n
    first_is_larger = capacities[0] >= capacities[1]
    first_is_left = fixed_sides or left_is_more_crowded == first_is_larger
    facilities = [0, 1] if first_is_left else [1, 0]
    left_seats, right_seats = capacities[facilities[0]], capacities[facilities[1]]

    # In Case 1 both halves fit. Otherwise the first agent who does not fit is made indifferent.
    if on_the_left > left_seats:  # Case 2
        on_the_left = left_seats
        left = 2 * x[left_seats] - right
    elif n - on_the_left > right_seats:  # Case 3
        on_the_left = n - right_seats
        right = 2 * x[on_the_left - 1] - left
    return left_to_right(n, [left, right], [on_the_left, n - on_the_left], facilities)


@register("escape")
@on_sorted_reports
def escape(
    x: Sequence[Position], capacities: Sequence[int], *, skip_middle_gap: bool = False
) -> Outcome:
    """The large facility at the lower median, and the small one for outliers who are far enough.

    Outliers get the small facility at a site so far out that no other agent wants it. Without
    outliers, both facilities are at the median. The smaller capacity must be below ⌊n/2⌋.
    With `skip_middle_gap`, the gap between the two medians does not count towards how far out an
    outlier on the left must be. With c seats and 2c + 2 agents, that lowers the ratio for the total
    distance from 2c + 1 to c + 1.

    It is ours. docs/beyond/gaps.md defines it in the same letters, proves that it is
    strategyproof, and bounds its ratios.
    """
    n = len(x)
    capacities = two_capacities("escape", capacities, n)
    c = min(capacities)
    if c >= n // 2:
        raise InputError(
            f"The mechanism escape needs a facility with fewer than {n // 2} seats for {n} agents, "
            f"and the smaller has {c}. Use inner-gap for these capacities."
        )
    small = capacities.index(c)
    large = 1 - small
    # The fewest agents that the small facility serves.
    k = max(1, n - capacities[large])
    y = x[(n - 1) // 2]

    span_without_top = x[n - c - 1] - x[0]
    if x[n - k] > y + span_without_top:
        z = max(x[n - k], y + 2 * span_without_top)
        # Counting between ranks keeps the loads within the capacities even where floats round.
        outliers = k + sum(1 for position in x[n - c : n - k] if 2 * position > y + z)
        return left_to_right(n, [y, z], [n - outliers, outliers], [large, small])

    span_without_bottom = x[-1] - x[c]
    if skip_middle_gap:
        # Both terms are at least 0, even where floats round.
        span_without_bottom = (x[-1] - x[n // 2]) + (y - x[c])
    if x[k - 1] < y - span_without_bottom:
        z = min(x[k - 1], y - 2 * span_without_bottom)
        outliers = k + sum(1 for position in x[k:c] if 2 * position < y + z)
        return left_to_right(n, [z, y], [outliers, n - outliers], [small, large])

    return left_to_right(n, [y, y], capacities)
