"""Minimise Σ costᵢ(uᵢ) over u₁ ≤ u₂ ≤ ..., the form that each order of facilities takes."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from capflp.populations import Array

# A finer grid reaches two steps to either side, and splits each step into this many.
_ZOOM = 32
_OFFSETS = np.linspace(-2, 2, 4 * _ZOOM + 1)
_FINEST_STEP = 2e-7
# Costs this close, for a population of unit width, differ only by rounding.
_TIE = 1e-14


def best_chain(costs: Sequence[Array], grid: Array) -> Array:
    """The best u on a sorted grid, given each link's cost there. Of a flat stretch, its middle."""
    # totals[i][k] is the least cost of the links up to i, with uᵢ at grid[k].
    totals = []
    least_before = np.zeros(len(grid))
    for cost in costs:
        total = least_before + cost
        totals.append(total)
        least_before = np.minimum.accumulate(total)

    chosen: list[int] = []
    highest = len(grid) - 1
    for total in reversed(totals):
        highest = _middle_of_least(total[: highest + 1])
        chosen.insert(0, highest)
    return grid[chosen]


def _middle_of_least(values: Array) -> int:
    """The index in the middle of the first run of values that tie for the least."""
    # The entry added ends a run that reaches the last value.
    tied = np.append(values <= values.min() + _TIE, False)
    first = int(tied.argmax())
    length = int(tied[first:].argmin())
    return first + (length - 1) // 2


def refine(
    costs: Callable[[Array], Sequence[Array]], u: Array, step: float, low: float, high: float
) -> Array:
    """Search ever finer grids around u. The links share one grid, so they can move together."""
    while step > _FINEST_STEP:
        around = np.add.outer(np.unique(u), step * _OFFSETS)
        grid = np.unique(np.clip(around, low, high))
        u = best_chain(costs(grid), grid)
        step /= _ZOOM
    return u
