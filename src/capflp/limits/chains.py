"""Minimise Σ costᵢ(uᵢ) over u₁ ≤ u₂ ≤ ..., the form that each order of facilities takes."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from capflp.populations import Array

_ZOOM = np.linspace(-2, 2, 129)
# Costs this close, for a population of unit width, differ only by rounding.
_TIE = 1e-14


def best_chain(costs: Sequence[Array], grid: Array) -> Array:
    """The best u on a sorted grid, given each link's cost there. Of a flat stretch, its middle."""
    totals, before = [], np.zeros(len(grid))
    for cost in costs:
        totals.append(before + cost)
        before = np.minimum.accumulate(totals[-1])
    chosen = [len(grid) - 1]
    for total in reversed(totals):
        allowed = total[: chosen[-1] + 1]
        tied = np.append(allowed <= allowed.min() + _TIE, False)
        first = int(tied.argmax())
        chosen.append(first + int(tied[first:].argmin() - 1) // 2)
    return grid[chosen[:0:-1]]


def refine(
    costs: Callable[[Array], Sequence[Array]], u: Array, step: float, low: float, high: float
) -> Array:
    """Search ever finer grids around u. The links share one grid, so they can move together."""
    while step > 2e-7:
        grid = np.unique(np.clip(np.unique(u)[:, None] + step * _ZOOM, low, high))
        u, step = best_chain(costs(grid), grid), step / 32
    return u
