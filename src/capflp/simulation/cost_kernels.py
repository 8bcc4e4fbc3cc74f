"""Total distances for batches of instances in which everyone is seated.

Each function takes sorted positions of shape (trials, agents) and one row of capacities or ranks
for each cell, and returns (trials, cells).
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from capflp.compiled import kernel
from capflp.optimum.partition import least_totals
from capflp.populations import Array
from capflp.problem import InputError, require_enough


def _checked(positions: Array, cells: ArrayLike) -> tuple[Array, Array]:
    """The positions and the cells' rows, in the types that the kernels are compiled for."""
    x = np.ascontiguousarray(positions, dtype=float)
    rows = np.asarray(cells)
    positions_fit = x.ndim == 2 and x.shape[1] > 0
    rows_fit = rows.ndim == 2 and rows.size > 0 and np.issubdtype(rows.dtype, np.integer)
    if not positions_fit or not rows_fit:
        raise InputError(
            "Give positions of shape (trials, agents) and whole numbers of shape "
            f"(cells, facilities), not {x.shape} and {rows.shape} of {rows.dtype}."
        )
    return x, np.ascontiguousarray(rows, dtype=np.int64)


def _seated(positions: Array, capacities: ArrayLike, pair: bool = False) -> tuple[Array, Array]:
    """As `_checked`, for capacities that must seat everyone. A `pair` is two facilities."""
    x, seats = _checked(positions, capacities)
    if pair and seats.shape[1] != 2:
        raise InputError(f"This mechanism places two facilities, not {seats.shape[1]}.")
    for row in seats.tolist():
        require_enough(row, x.shape[1])
    return x, seats


def _ranked(positions: Array, ranks: ArrayLike) -> tuple[Array, Array]:
    """As `_checked`, for ranks that count from 1."""
    x, chosen = _checked(positions, ranks)
    if chosen.min() < 1 or chosen.max() > x.shape[1]:
        raise InputError(
            f"Ranks must lie from 1 to {x.shape[1]}, not from {chosen.min()} to {chosen.max()}."
        )
    return x, chosen


@kernel
def _accumulate(x: Array, paired: Array) -> None:
    """Q(j) = P(⌊j/2⌋) + P(⌈j/2⌉), for prefix sums P about the median, which keep their digits."""
    centre = x[len(x) // 2]
    total = 0.0
    for i in range(len(x)):
        before = total
        total += x[i] - centre
        paired[2 * i + 1] = before + total
        paired[2 * i + 2] = total + total


@kernel
def _best_pairs(positions: Array, capacities: Array) -> Array:
    """The optimum for two facilities: the first k agents use one, and the rest the other.

    Ours: at their median, the agents from a up to b cost their upper half less their lower half,
    which is P(a) + P(b) − Q(a + b). So the split at k costs Q(2k) − Q(k) − Q(k + n) + P(n).
    """
    trials, n = positions.shape
    costs = np.empty((trials, len(capacities)))
    paired = np.zeros(2 * n + 1)
    for trial in range(trials):
        _accumulate(positions[trial], paired)
        for cell in range(len(capacities)):
            small = min(capacities[cell, 0], capacities[cell, 1])
            large = max(capacities[cell, 0], capacities[cell, 1])
            least = np.inf
            for k in range(max(0, n - large), min(n, large) + 1):
                if min(k, n - k) > small:
                    continue
                # Unsigned, so that Numba need not allow for an index that counts from the end.
                medians = paired[np.uint64(k)] + paired[np.uint64(k + n)]
                least = min(least, paired[np.uint64(2 * k)] - medians)
            costs[trial, cell] = np.maximum(least + paired[2 * n] / 2, 0.0)
    return costs


def optimal_cost(positions: Array, capacities: ArrayLike) -> Array:
    """The least total distance, as from `capacitated_optimum`."""
    x, seats = _seated(positions, capacities)
    if seats.shape[1] == 2:
        return _best_pairs(x, seats)
    return np.column_stack([least_totals(x, row) for row in seats.tolist()])


@kernel
def _nearest(positions: Array, ranks: Array) -> Array:
    """Each agent goes to the nearer of the sites on their left and right. The ranks increase."""
    trials, n = positions.shape
    costs = np.empty((trials, len(ranks)))
    for trial in range(trials):
        x = positions[trial]
        for cell in range(len(ranks)):
            total = 0.0
            left_site = -np.inf
            start = 0
            for rank in ranks[cell]:
                right_site = x[rank - 1]
                for i in range(start, rank):
                    total += min(x[i] - left_site, right_site - x[i])
                start = rank
                left_site = right_site
            for i in range(start, n):
                total += x[i] - left_site
            costs[trial, cell] = total
    return costs


def nearest_cost_at_ranks(positions: Array, ranks: ArrayLike) -> Array:
    """The total distance to the nearest of the facilities at these ranks, counted from 1.

    It is the cost of a feasible extended ranking mechanism (`ranking`, Mechanism 1), and of
    InnerPoint at (c₁, c₁ + 1).
    """
    x, chosen = _ranked(positions, ranks)
    return _nearest(x, np.sort(chosen, axis=1))


@kernel
def _assigned(positions: Array, ranks: Array) -> Array:
    trials, n = positions.shape
    costs = np.empty((trials, len(ranks)))
    for trial in range(trials):
        x = positions[trial]
        for cell in range(len(ranks)):
            total = 0.0
            for i in range(n):
                total += abs(x[i] - x[ranks[cell, i] - 1])
            costs[trial, cell] = total
    return costs


def assigned_cost_at_ranks(positions: Array, ranks: ArrayLike) -> Array:
    """The total distance when each agent, from left to right, goes to a given rank.

    So a cell's row has a rank for each agent. It is the cost of a mechanism that fills facilities
    at fixed ranks from left to right.
    """
    x, chosen = _ranked(positions, ranks)
    if chosen.shape[1] != x.shape[1]:
        raise InputError(f"Give a rank for each of {x.shape[1]} agents, not {chosen.shape[1]}.")
    return _assigned(x, chosen)


def inner_gap_cost(positions: Array, capacities: ArrayLike) -> Array:
    """InnerGap, as reconstructed: ranks n − c and c + 1, for the larger capacity c ≤ n − 1."""
    x, seats = _seated(positions, capacities, pair=True)
    n = x.shape[1]
    if seats.min() < n // 2:
        raise InputError(f"InnerGap needs capacities from {n // 2}, not {seats.min()}.")
    larger = np.minimum(seats.max(axis=1), n - 1)
    return nearest_cost_at_ranks(x, np.column_stack([n - larger, larger + 1]))


@kernel
def _endpoints(positions: Array, capacities: Array, fixed_sides: bool) -> Array:
    """The first facility takes the more crowded half, or with `fixed_sides` the left."""
    trials, n = positions.shape
    costs = np.empty((trials, len(capacities)))
    for trial in range(trials):
        x = positions[trial]
        left_half = 0
        for i in range(n):
            if 2 * x[i] <= x[0] + x[-1]:
                left_half += 1
        on_left = 0 if fixed_sides or 2 * left_half >= n else 1
        for cell in range(len(capacities)):
            left_seats = capacities[cell, on_left]
            right_seats = capacities[cell, 1 - on_left]
            split = min(max(left_half, n - right_seats), left_seats)
            # A facility with too many agents moves out, until the surplus is as near to the other.
            left_site = x[0]
            right_site = x[-1]
            if split < left_half:
                left_site = 2 * x[split] - x[-1]
            elif split > left_half:
                right_site = 2 * x[split - 1] - x[0]
            total = 0.0
            for i in range(split):
                total += x[i] - left_site
            for i in range(split, n):
                total += right_site - x[i]
            costs[trial, cell] = total
    return costs


def extended_endpoint_cost(
    positions: Array, capacities: ArrayLike, fixed_sides: bool = False
) -> Array:
    """Extended Endpoint, as the `axioms` paper defines it.

    The larger facility takes the more crowded half. With `fixed_sides`, the first takes the left.
    """
    x, seats = _seated(positions, capacities, pair=True)
    if not fixed_sides:
        seats = np.column_stack([seats.max(axis=1), seats.min(axis=1)])
    return _endpoints(x, seats, fixed_sides)
