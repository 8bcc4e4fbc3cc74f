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


def _batch(positions: Array, cells: ArrayLike) -> tuple[Array, Array]:
    x, rows = np.ascontiguousarray(positions, dtype=float), np.asarray(cells)
    if (
        x.ndim != 2
        or rows.ndim != 2
        or not x.shape[1]
        or not rows.size
        or rows.dtype.kind not in "iu"
    ):
        raise InputError(
            "Give positions of shape (trials, agents) and whole numbers of shape "
            f"(cells, facilities), not {x.shape} and {rows.shape} of {rows.dtype}."
        )
    return x, np.ascontiguousarray(rows, dtype=np.int64)


def _seated(positions: Array, capacities: ArrayLike, pair: bool = False) -> tuple[Array, Array]:
    x, seats = _batch(positions, capacities)
    if pair and seats.shape[1] != 2:
        raise InputError(f"This mechanism places two facilities, not {seats.shape[1]}.")
    for row in seats.tolist():
        require_enough(row, x.shape[1])
    return x, seats


@kernel
def _accumulate(x: Array, prefix: Array) -> None:
    """Prefix sums about the median, which stay accurate far from 0."""
    centre, total = x[len(x) // 2], 0.0
    for i in range(len(x)):
        total += x[i] - centre
        prefix[i + 1] = total


@kernel
def _best_pairs(positions: Array, capacities: Array) -> Array:
    trials, n = positions.shape
    costs, prefix = np.empty((trials, len(capacities))), np.zeros(n + 1)
    for trial in range(trials):
        _accumulate(positions[trial], prefix)
        for cell in range(len(capacities)):
            least = np.inf
            for side in range(2):
                left, right = capacities[cell, side], capacities[cell, 1 - side]
                for k in range(max(0, n - right), min(n, left) + 1):
                    medians = prefix[k >> 1] + prefix[(k + 1) >> 1]
                    medians += prefix[(k + n) >> 1] + prefix[(k + n + 1) >> 1]
                    least = min(least, 2 * prefix[k] - medians)
            costs[trial, cell] = np.maximum(least + prefix[n], 0.0)
    return costs


def optimal_cost(positions: Array, capacities: ArrayLike) -> Array:
    """The least total distance, as from `capacitated_optimum`."""
    x, seats = _seated(positions, capacities)
    if seats.shape[1] == 2:
        return _best_pairs(x, seats)
    return np.column_stack([least_totals(x, row) for row in seats.tolist()])


@kernel
def _nearest(positions: Array, ranks: Array) -> Array:
    trials, n = positions.shape
    costs = np.empty((trials, len(ranks)))
    for trial in range(trials):
        x = positions[trial]
        for cell in range(len(ranks)):
            total, left = 0.0, -np.inf
            start = 0
            for rank in ranks[cell]:
                right = x[rank - 1]
                for i in range(start, rank):
                    total += min(x[i] - left, right - x[i])
                start, left = rank, right
            for i in range(start, n):
                total += x[i] - left
            costs[trial, cell] = total
    return costs


def nearest_cost_at_ranks(positions: Array, ranks: ArrayLike) -> Array:
    """The total distance to the nearest of the facilities at these ranks, counted from 1.

    It is the cost of a feasible extended ranking mechanism, and of InnerPoint at (c₁, c₁ + 1).
    """
    x, chosen = _batch(positions, ranks)
    if chosen.min() < 1 or chosen.max() > x.shape[1]:
        raise InputError(
            f"Ranks must lie from 1 to {x.shape[1]}, not from {chosen.min()} to {chosen.max()}."
        )
    return _nearest(x, np.sort(chosen, axis=1))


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
    trials, n = positions.shape
    costs = np.empty((trials, len(capacities)))
    for trial in range(trials):
        x = positions[trial]
        half = 0
        for i in range(n):
            half += 2 * x[i] <= x[0] + x[-1]
        side = 0 if fixed_sides or 2 * half >= n else 1
        for cell in range(len(capacities)):
            split = min(max(half, n - capacities[cell, 1 - side]), capacities[cell, side])
            left = 2 * x[split] - x[-1] if split < half else x[0]
            right = 2 * x[split - 1] - x[0] if split > half else x[-1]
            total = 0.0
            for i in range(n):
                total += x[i] - left if i < split else right - x[i]
            costs[trial, cell] = total
    return costs


def extended_endpoint_cost(
    positions: Array, capacities: ArrayLike, fixed_sides: bool = False
) -> Array:
    """Extended Endpoint. The larger facility takes the more crowded half, or the first the left."""
    x, seats = _seated(positions, capacities, pair=True)
    return _endpoints(x, seats if fixed_sides else -np.sort(-seats, axis=1), fixed_sides)
