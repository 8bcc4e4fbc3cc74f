"""The best feasible sites on a grid of percentiles, over all orders and groupings at once.

Feasibility (`ranking`, Theorem 3.1) ties each site to its two neighbours. So the state of a dynamic
programme is the set of facilities used and the last two sites. With suffix minima this takes
O(3^m K²) for m facilities and K grid points. A *group* is a set of facilities, written as bits.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from capflp.limits.edges import on_edge
from capflp.limits.enough_costs import Stretches
from capflp.populations import Array, Population
from capflp.populations.base import ON_STEP

# Percentiles are whole multiples of 1/LATTICE, so feasibility is decided without rounding.
# 720720 is a multiple of every number up to 16.
LATTICE = 720720 * 10**9


@dataclass(frozen=True)
class Arrangement:
    """Sites from the left, as points of the grid, and for each its group of facilities."""

    cost: float
    sites: tuple[int, ...]
    groups: tuple[int, ...]


@dataclass(frozen=True)
class StretchCosts:
    """For the points of a grid, the cost of the agents left of a site and right of a site.

    `between[a, b]` is that of the agents between two sites, and is infinite unless a < b.
    `combine` gives the cost of two stretches together, and must not fall as either grows.
    """

    left: Array
    between: Array
    right: Array
    combine: np.ufunc = np.add


def members(group: int) -> list[int]:
    """The facilities whose bits are set."""
    return [facility for facility in range(group.bit_length()) if group & (1 << facility)]


def _parts(group: int) -> Iterator[int]:
    """Every subset of a group but the empty one."""
    part = group
    while part:
        yield part
        part = (part - 1) & group


def _possible_neighbours(pooled: Array, grid: Array) -> tuple[Array, Array]:
    """The indices a < b of the pairs of points that could be neighbouring sites.

    Ours: add up the constraints of the sites up to a. Their facilities have a share of at least b,
    and likewise the others have at least 1 − a.
    """
    everyone = len(pooled) - 1
    farthest = np.zeros_like(grid)
    for group in range(1, everyone):
        is_seated = LATTICE - grid <= pooled[everyone ^ group]
        farthest[is_seated] = np.maximum(farthest[is_seated], pooled[group])
    a, b = np.nonzero((grid[:, None] < grid) & (grid <= farthest[:, None]))
    return a, b


def limit_stretch_costs(
    population: Population, pooled: Array, grid: Array, nudge: float
) -> StretchCosts:
    """The limit costs on the lattice, for the stretches that these shares allow.

    `nudge` is a negligible cost that breaks ties in an atom.
    """
    p = grid / LATTICE
    stretches = Stretches(population, p)
    a, b = _possible_neighbours(pooled, grid)
    between = np.full((len(p), len(p)), np.inf)
    between[a, b] = stretches.between(a, b)
    penalty = np.where(on_edge(population, p), nudge, 0.0)
    if population.is_discrete:
        # All percentiles of an atom cost the same. Its middle is the one that sampling cannot move.
        steps = population.steps
        atom = np.clip(np.searchsorted(steps, p - ON_STEP), 1, len(steps) - 1)
        penalty += nudge * np.abs(p - (steps[atom - 1] + steps[atom]) / 2)
    return StretchCosts(stretches.left + penalty, between + penalty, stretches.right)


class _SiteTable:
    """The dynamic programme.

    `cost[used, row, site]` is the least cost of the agents left of `site`, which has no facility
    yet, when the group `used` stands further left. The row tells the site before: row a + 1 is the
    grid point a. Row 0 stands for no site, at the percentile 0, and the last row for none that is
    feasible. `from_row` holds the least of `cost` over a row and all later ones.
    """

    def __init__(self, pooled: Array, grid: Array, costs: StretchCosts) -> None:
        self._costs = costs
        self._pooled = pooled
        self._grid = grid
        self._everyone = len(pooled) - 1
        self._row_levels = np.concatenate([[0], grid])
        # For a group and the site after it, the first row that its site before may be in.
        self._earliest = [np.searchsorted(self._row_levels, grid - share) for share in pooled]

        size = len(grid)
        self._cost = np.full((self._everyone, size + 2, size), np.inf)
        self._from_row = np.empty_like(self._cost)
        self._cost[0, 0] = costs.left
        for used in range(self._everyone):
            if used:
                self._cost[used, 1:-1] = costs.combine(self._least_before(used), costs.between)
            backwards = self._cost[used, ::-1]
            self._from_row[used] = np.minimum.accumulate(backwards)[::-1]

    def _least_before(self, used: int) -> Array:
        """At [a, b], the least cost left of a, if a has part of `used` and b is the next site."""
        least = np.full((len(self._grid), len(self._grid)), np.inf)
        for part in _parts(used):
            feasible = self._from_row[used ^ part][self._earliest[part]]
            np.minimum(least, feasible, out=least)
        return least.T

    def _best_group(self, used: int, site: int, next_site: int) -> int:
        """The part of `used` that stands at the site in `_least_before`. Of a tie, the lowest."""
        costs = {}
        for part in sorted(_parts(used)):
            row = self._earliest[part][next_site]
            costs[part] = self._from_row[used ^ part, row, site]
        return min(costs, key=lambda part: costs[part])

    def ending_with(self, last: int, end: int) -> Arrangement | None:
        """The cheapest arrangement with the group `last` at its rightmost site, if one exists."""
        used = self._everyone ^ last
        row = int(np.searchsorted(self._row_levels, end - self._pooled[last]))
        totals = self._costs.combine(self._from_row[used, row], self._costs.right)
        site = int(np.argmin(totals))
        total = float(totals[site])
        if total == np.inf:
            return None
        sites, groups = [site], [last]
        while used:
            best_row = row + int(np.argmin(self._cost[used, row:, site]))
            before = best_row - 1
            group = self._best_group(used, before, site)
            sites.insert(0, before)
            groups.insert(0, group)
            used ^= group
            row = self._earliest[group][site]
            site = before
        return Arrangement(total, tuple(self._grid[sites].tolist()), tuple(groups))


def best_arrangements(
    costs: StretchCosts, pooled: Array, grid: Array, end: int = LATTICE
) -> list[Arrangement]:
    """For each group that can stand at the rightmost site, the cheapest arrangement.

    `grid` increases from above 0 to below `end`. A site with the group g is feasible if its two
    neighbours, or the ends, are at most `pooled[g]` apart.
    """
    table = _SiteTable(pooled, grid, costs)
    everyone = len(pooled) - 1
    found = [table.ending_with(last, end) for last in _parts(everyone)]
    return [arrangement for arrangement in found if arrangement is not None]
