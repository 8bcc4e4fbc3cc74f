"""Who is served in the limit of the greedy equilibrium, also where served sets meet or nest.

All facilities reach out at one speed. Each takes the free agents that it reaches first, until it
is full. Ties go to the left, and at one site to the lower index. A *window* is an interval of
quantile levels.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from capflp.limits.radius import bounded_support
from capflp.populations import Array, Population
from capflp.problem import InputError, Share, exact_shares

Intervals: TypeAlias = list[tuple[float, float]]

# In levels: the error of a bisection, the narrowest real window, and the error of a sum of windows.
_EXACT = 1e-14
_EMPTY = 1e-13
_ROUNDING = 1e-12
_RADIUS_BISECTIONS = 60
_RIM_BISECTIONS = 50


class _Filling(NamedTuple):
    """The radius at which a facility is full, and the levels that it then spans."""

    radius: float
    start: float
    stop: float


def nearest_cuts(population: Population, sites: Sequence[float] | Array) -> Array:
    """The levels from 0 to 1 that part the agents nearest to each of these increasing sites."""
    y = np.asarray(sites)
    return np.concatenate([[0], population.cdf((y[:-1] + y[1:]) / 2), [1]])


def served_levels(
    population: Population, shares: Iterable[Share], positions: Sequence[float]
) -> list[Intervals]:
    """For each facility, the windows that it serves."""
    q = exact_shares(shares)
    y = [float(position) for position in positions]
    if len(q) != len(y) or not np.isfinite(y).all():
        raise InputError(f"Give one finite position for each of {len(q)} shares, not {y}.")
    if sum(q) > 1:
        raise InputError(f"Capacity is not scarce: the shares sum to {float(sum(q)):g}.")
    free = np.array([[0.0, 1.0]])
    served: list[Intervals] = [[] for _ in q]
    waiting = list(range(len(q)))
    while waiting:
        # Until the next facility is full, each takes only free agents that are nearest to it.
        sites = sorted({y[j] for j in waiting})
        cuts = nearest_cuts(population, sites)
        fillings = []
        for index, site in enumerate(sites):
            facility = min(j for j in waiting if y[j] == site)
            nearest = np.clip(free, cuts[index], cuts[index + 1])
            fillings.append((_fill(population, nearest, site, float(q[facility])), facility))
        first, facility = min(fillings)
        taken = np.clip(free, first.start, first.stop).tolist()
        served[facility] = sorted((start, stop) for start, stop in taken if stop - start > _EMPTY)
        free = np.vstack([np.minimum(free, first.start), np.maximum(free, first.stop)])
        waiting.remove(facility)
    return served


def _fill(population: Population, windows: Array, site: float, share: float) -> _Filling:
    """How a facility fills from these windows. The radius is infinite if they hold too few."""
    if np.diff(windows).sum() < share - _ROUNDING:
        return _Filling(np.inf, 0.0, 0.0)

    def span_of(radius: float) -> Array:
        return population.cdf([site - radius, site + radius])

    def held(span: Array) -> float:
        return float(np.diff(np.clip(windows, span[0], span[1])).sum())

    left, right = bounded_support(population)
    low = 0.0
    # More than reaches everyone, even if all agents stand at the site.
    high = 2 * max(site - left, right - site) + 1e-9 * (1 + abs(site))
    for _ in range(_RADIUS_BISECTIONS):
        radius = (low + high) / 2
        if held(span_of(radius)) < share - _EXACT:
            low = radius
        else:
            high = radius

    inner = span_of(low)
    outer = span_of(high)
    if held(outer) > share + _EMPTY:
        # Only part of an atom on the rim fits.
        for _ in range(_RIM_BISECTIONS):
            middle = (inner + outer) / 2
            if held(middle) < share:
                inner = middle
            else:
                outer = middle
    start, stop = np.clip(outer, windows.min(), windows.max())
    return _Filling(high, float(start), float(stop))


def positions_of(population: Population, windows: Intervals) -> Intervals:
    """For each window, the positions of its first and its last agent."""
    # The level at which a window starts still belongs to the agent before it.
    return [
        (float(population.quantile(start + _ROUNDING)), float(population.quantile(stop)))
        for start, stop in windows
    ]


def served_sets(
    population: Population, shares: Iterable[Share], positions: Sequence[float]
) -> list[Intervals]:
    """For each facility, the intervals of positions that it serves."""
    served = served_levels(population, shares, positions)
    return [positions_of(population, windows) for windows in served]


def limit_cost(
    population: Population, shares: Iterable[Share], positions: Sequence[float]
) -> float:
    """The distance travelled per agent. Welfare per agent is the total share less this."""
    served = served_levels(population, shares, positions)
    costs = []
    for windows, site in zip(served, positions, strict=True):
        costs += [float(population.window_cost(start, stop, site)) for start, stop in windows]
    return sum(costs)
