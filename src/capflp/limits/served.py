"""Who is served in the limit of the greedy equilibrium, also where served sets meet or nest.

All facilities reach out at one speed. Each takes the free agents that it reaches first, until it
is full. Ties go to the left, and at one site to the lower index.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np

from capflp.limits.radius import bounded_support
from capflp.populations import Array, Population
from capflp.problem import InputError, Share, exact_shares

Intervals: TypeAlias = list[tuple[float, float]]


def served_levels(
    population: Population, shares: Iterable[Share], positions: Sequence[float]
) -> list[Intervals]:
    """For each facility, the windows of quantile levels that it serves."""
    q, y = exact_shares(shares), [float(position) for position in positions]
    if len(q) != len(y) or not np.isfinite(y).all():
        raise InputError(f"Give one finite position for each of {len(q)} shares, not {y}.")
    if sum(q) > 1:
        raise InputError(f"Capacity is not scarce: the shares sum to {float(sum(q)):g}.")
    free, served = np.array([[0.0, 1.0]]), {}
    waiting = list(range(len(q)))
    while waiting:
        sites = sorted({y[j] for j in waiting})
        cuts = [0.0, *population.cdf((np.array(sites[1:]) + sites[:-1]) / 2), 1.0]
        fills = []
        for index, site in enumerate(sites):
            j = next(j for j in waiting if y[j] == site)
            cell = np.clip(free, cuts[index], cuts[index + 1])
            fills.append((*_fill(population, cell, site, float(q[j])), j))
        _, start, stop, j = min(fills)
        served[j] = [(float(a), float(b)) for a, b in np.clip(free, start, stop) if b - a > 1e-13]
        free = np.vstack([np.minimum(free, start), np.maximum(free, stop)])
        waiting.remove(j)
    return [sorted(served[j]) for j in range(len(q))]


def _fill(population: Population, cell: Array, y: float, q: float) -> tuple[float, float, float]:
    """The radius at which the free windows of a cell hold q, and the levels that it spans."""
    if np.diff(cell).sum() < q - 1e-12:
        return np.inf, 0.0, 0.0

    def held(span: Array) -> float:
        return float(np.diff(np.clip(cell, span[0], span[1])).sum())

    left, right = bounded_support(population)
    low, high = 0.0, 2 * max(y - left, right - y) + 1e-9 * (1 + abs(y))
    for _ in range(60):
        r = (low + high) / 2
        low, high = (r, high) if held(population.cdf([y - r, y + r])) < q - 1e-14 else (low, r)
    inner, outer = population.cdf([y - low, y + low]), population.cdf([y - high, y + high])
    # Only part of an atom on the rim may fit.
    for _ in range(50 if held(outer) > q + 1e-13 else 0):
        middle = (inner + outer) / 2
        inner, outer = (middle, outer) if held(middle) < q else (inner, middle)
    start, stop = np.clip(outer, cell.min(), cell.max())
    return high, float(start), float(stop)


def served_sets(
    population: Population, shares: Iterable[Share], positions: Sequence[float]
) -> list[Intervals]:
    """For each facility, the intervals of positions that it serves."""
    return [
        [(float(population.quantile(a + 1e-12)), float(population.quantile(b))) for a, b in windows]
        for windows in served_levels(population, shares, positions)
    ]


def limit_cost(
    population: Population, shares: Iterable[Share], positions: Sequence[float]
) -> float:
    """The distance travelled per agent. Welfare per agent is the total share less this."""
    served = zip(served_levels(population, shares, positions), positions, strict=True)
    return sum(float(population.window_cost(a, b, y)) for windows, y in served for a, b in windows)
