"""The limit optimum of an l_p cost: consecutive windows, each served from its own best site.

A dynamic programme over the sets of facilities finds the promising orders on a coarse grid of cuts
and sites. Each of those is then refined on ever finer grids. `norm_sweeps` says what a cut is.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq

from capflp.limits.enough_sites import members
from capflp.limits.norm_points import WeightedPoints, log_moment, spread_out, weighted_points
from capflp.limits.norm_sweeps import sums_from_sites, window_sums
from capflp.populations import Array, Population

# The coarse grid has cuts that are even in level, even among the points, and in the widest gaps.
_COARSE_LEVELS = 200
_COARSE_CUTS = 100
_COARSE_GAPS = 100
_COARSE_POSITIONS = 100
_STEPS = np.arange(-3, 4)
# The steps are halved this often. Between two halvings, the grid follows any gain a few times.
_HALVINGS = 14
_MOST_MOVES = 4
# A window may exceed its share by this much.
_ROUNDING = 1e-12
# Relative differences of costs: a tie, and the most that the coarse grid is taken to be off by.
_TIE = 1e-10
_COARSE_ERROR = 0.03


@dataclass(frozen=True)
class _Windows:
    """The facilities from the left, the cuts around their windows, and the sites."""

    log_moment: float
    order: tuple[int, ...]
    cuts: Array
    sites: Array


def lp_optimum(
    population: Population, shares: Sequence[float], power: float
) -> tuple[Array, float]:
    """The sites in the order of the shares, and the least (E dᵖ)^(1/p)."""
    all_points = weighted_points(population, power)
    points = all_points.condensed()
    rough = _rough_windows(points, shares)
    best = rough[0]
    highest = best.log_moment + _COARSE_ERROR * power
    for windows in rough:
        if windows.log_moment <= highest:
            refined = _refined(points, shares, windows)
            if windows is rough[0] or refined.log_moment < best.log_moment - _TIE * power:
                best = refined

    cuts = best.cuts
    if points is not all_points:
        cuts = _cuts_at(all_points, _levels_at(points, cuts))
        cuts[[0, -1]] = 0, len(all_points.x)
    served = [_served(all_points, start, stop) for start, stop in pairwise(cuts)]
    sites = np.array([site for site, _ in served])
    return sites[np.argsort(best.order)], all_points.cost([moment for _, moment in served])


def _levels_at(points: WeightedPoints, cuts: Array) -> Array:
    return np.interp(cuts, np.arange(len(points.levels)), points.levels)


def _cuts_at(points: WeightedPoints, levels: Array) -> Array:
    cuts = np.interp(levels, points.levels, np.arange(len(points.levels)))
    # Rounding must not leave a sliver of a point on the wrong side of a gap.
    whole = np.round(cuts)
    return np.where(np.abs(_levels_at(points, whole) - levels) < _ROUNDING / 10, whole, cuts)


def _served(points: WeightedPoints, start: float, stop: float) -> tuple[float, float]:
    """The best site for the points between two cuts, and the log of what they add to E dᵖ."""
    index = np.arange(int(start), int(np.ceil(stop)))
    if stop <= start:
        return float(points.x[min(int(start), len(points.x) - 1)]), -np.inf
    x = points.x[index]
    masses = points.masses[index] * (np.minimum(index + 1, stop) - np.maximum(index, start))

    def pull(site: float) -> float:
        """It has the sign of the cost's slope."""
        offsets = site - x
        pulls = (np.abs(offsets) / np.abs(offsets).max()) ** (points.power - 1)
        return float((masses * np.sign(offsets) * pulls).sum())

    site = x[0]
    if x[-1] > x[0]:
        # A tail makes the window far wider than the accuracy that its site needs.
        accuracy = _ROUNDING * np.average(x - x[0], weights=masses) / 1000
        site = brentq(pull, x[0], x[-1], xtol=max(accuracy, 1e-300), maxiter=2000)
    return float(site), log_moment(np.abs(x - site), masses, points.power)


class _WindowGrid:
    """The cost of every window between two of some cuts, from the best of some sites."""

    def __init__(self, points: WeightedPoints, cuts: Array, sites: Array) -> None:
        self._cuts = np.unique(np.clip(cuts, 0, len(points.x)))
        self._sites = np.unique(sites)
        rows = np.broadcast_to(self._cuts, (len(self._sites), len(self._cuts)))
        sums = sums_from_sites(points.x, points.masses, points.power, self._sites, rows)
        self._logs, self._best_site = window_sums(*sums)
        levels = _levels_at(points, self._cuts)
        self._masses = levels - levels[:, None]
        # With no facility, only the first cut is reached, and at no cost.
        self.nothing_served = np.where(self._cuts == 0, -np.inf, np.inf)

    def extended(self, before: Array, share: float) -> tuple[Array, Array]:
        """For each cut, the least cost up to it with one more facility, and its window's start."""
        starts = np.flatnonzero(before < np.inf)
        fits = self._masses[starts] <= share + _ROUNDING
        totals = np.logaddexp(before[starts, None], np.where(fits, self._logs[starts], np.inf))
        return totals.min(axis=0), starts[totals.argmin(axis=0)]

    def in_order(self, shares: Sequence[float], order: Sequence[int]) -> _Windows:
        """The best windows for the facilities in this order."""
        least = self.nothing_served
        best_starts = []
        for facility in order:
            least, starts = self.extended(least, shares[facility])
            best_starts.append(starts)
        picks = [len(self._cuts) - 1]
        for starts in reversed(best_starts):
            picks.insert(0, starts[picks[0]])
        sites = self._sites[self._best_site[picks[:-1], picks[1:]]]
        return _Windows(float(least[-1]), tuple(order), self._cuts[picks], sites)


def _rough_windows(points: WeightedPoints, shares: Sequence[float]) -> list[_Windows]:
    """Cheapest first: the best windows with each set of facilities leftmost, on a coarse grid."""
    groups = range(2 ** len(shares))
    pooled = np.array([sum(shares[facility] for facility in members(group)) for group in groups])
    levels = np.concatenate([np.linspace(0, 1, _COARSE_LEVELS + 1), pooled, 1 - pooled])
    even = np.round(np.linspace(0, len(points.x), _COARSE_CUTS + 1))
    cuts = np.concatenate([_cuts_at(points, np.clip(levels, 0, 1)), even, _widest_gaps(points)])
    at_cuts = np.unique(points.x[np.minimum(cuts.astype(int), len(points.x) - 1)])
    quartiles = points.x[np.searchsorted(points.levels[1:], [0.25, 0.5, 0.75])]
    spread = spread_out(points.x[0], points.x[-1], quartiles, _COARSE_POSITIONS)
    sites = np.concatenate([at_cuts, (at_cuts[:-1] + at_cuts[1:]) / 2, spread])
    if len(points.x) < _COARSE_CUTS:
        # Between few atoms, the best sites are far from all of these.
        finer = np.linspace(0, len(points.x) - 1, 4 * _COARSE_POSITIONS)
        sites = np.append(sites, np.interp(finer, np.arange(len(points.x)), points.x))
    grid = _WindowGrid(points, cuts, sites)

    # For each group and cut: the least cost up to the cut, its last facility, and that one's start.
    least = [grid.nothing_served]
    steps: list[dict[int, tuple[Array, Array]]] = [{}]
    for group in groups[1:]:
        options = {}
        for facility in _last_of_equals(shares, group):
            options[facility] = grid.extended(least[group ^ (1 << facility)], shares[facility])
        steps.append(options)
        least.append(np.min([totals for totals, _ in options.values()], axis=0))

    orders = set()
    for last in steps[-1]:
        order = [last]
        group = groups[-1] ^ (1 << last)
        cut = steps[-1][last][1][-1]
        while group:
            options = steps[group]
            costs = {facility: totals[cut] for facility, (totals, _) in options.items()}
            facility = min(costs, key=costs.__getitem__)
            order.insert(0, facility)
            cut = options[facility][1][cut]
            group ^= 1 << facility
        orders |= _with_swaps(order, shares)
    found = [grid.in_order(shares, order) for order in sorted(orders)]
    return sorted(found, key=lambda windows: round(windows.log_moment, 9))[: 2 * len(shares)]


def _widest_gaps(points: WeightedPoints) -> Array:
    """The cuts at which neighbours are furthest apart. A few outliers may deserve a facility."""
    return np.argsort(np.diff(points.x))[-_COARSE_GAPS:] + 1


def _last_of_equals(shares: Sequence[float], group: int) -> list[int]:
    """One facility of the group for each share, since equal ones may stand in any order."""
    return sorted({shares[facility]: facility for facility in members(group)}.values())


def _with_swaps(order: list[int], shares: Sequence[float]) -> set[tuple[int, ...]]:
    """The order, and those with two unequal neighbours swapped, which a grid may rank wrongly."""
    orders = {tuple(order)}
    for place, (left, right) in enumerate(pairwise(order)):
        if shares[left] != shares[right]:
            orders.add((*order[:place], right, left, *order[place + 2 :]))
    return orders


def _refined(points: WeightedPoints, shares: Sequence[float], windows: _Windows) -> _Windows:
    widths = [shares[facility] for facility in windows.order]
    cut_step = max(len(points.x) / _COARSE_CUTS / 2, 1.0)
    site_steps = np.zeros(len(widths))
    for place, site in enumerate(windows.sites):
        # A site may have to move as far as the points around it do, when a cut moves by a step.
        point = np.searchsorted(points.x, site)
        near = np.clip([point - int(cut_step) - 1, point + int(cut_step)], 0, len(points.x) - 1)
        site_steps[place] = np.ptp(points.x[near]) / 4
    for _ in range(_HALVINGS):
        for _ in range(_MOST_MOVES):
            cuts = _cuts_near(points, windows.cuts, widths, cut_step)
            sites = windows.sites[:, None] + np.outer(site_steps, _STEPS)
            moved = _WindowGrid(points, cuts, sites).in_order(shares, windows.order)
            if not moved.log_moment < windows.log_moment - _TIE * points.power:
                break
            windows = moved
        cut_step /= 2
        site_steps /= 2
    return windows


def _cuts_near(points: WeightedPoints, cuts: Array, widths: list[float], step: float) -> Array:
    """Cuts a few steps from these, and those at which a run of windows from one of them is full."""
    near = np.clip(np.add.outer(cuts, step * _STEPS), 0, len(points.x))
    near[0] = 0
    near[-1] = len(points.x)
    near = np.hstack([near, np.floor(near), np.ceil(near)])
    seats_before = np.append(0, np.cumsum(widths))
    # If all windows between two cuts are full, the two have the same number of empty seats before.
    empty_seats = np.unique(seats_before[:, None] - _levels_at(points, near))
    full = _cuts_at(points, np.clip(seats_before[:, None] - empty_seats, 0, 1))
    is_near = np.abs(full - cuts[:, None]) <= step * _STEPS[-1] + 1
    return np.append(near, full[is_near])
