"""The best feasible sites on a grid of percentiles, over all orders and groupings at once.

Feasibility ties each site to its two neighbours, so the state is the set of facilities used and
the last two sites. With suffix minima this takes O(3^m K²) for K grid points.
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
LATTICE = 720720 * 10**9


@dataclass(frozen=True)
class Arrangement:
    """Sites from the left, on the lattice, and for each the bit set of its facilities."""

    cost: float
    sites: tuple[int, ...]
    groups: tuple[int, ...]


def _parts(group: int) -> Iterator[int]:
    part = group
    while part:
        yield part
        part = (part - 1) & group


def _costs(population: Population, grid: Array, nudge: float) -> tuple[Array, Array, Array]:
    """The cost of the agents left of a site, between two sites, and right of a site."""
    p = grid / LATTICE
    stretches = Stretches(population, p)
    a, b = np.triu_indices(len(p), 1)
    between = np.full((len(p), len(p)), np.inf)
    between[a, b] = stretches.between(a, b)
    off_centre = nudge * on_edge(population, p)
    if len(steps := population.steps):
        # All percentiles of an atom cost the same. Its middle is the one that sampling cannot move.
        atom = np.clip(np.searchsorted(steps, p - ON_STEP), 1, len(steps) - 1)
        off_centre += nudge * np.abs(p - (steps[atom - 1] + steps[atom]) / 2)
    return stretches.left + off_centre, between + off_centre, stretches.right


def best_arrangements(
    population: Population, pooled: Array, grid: Array, nudge: float
) -> list[Arrangement]:
    """For each set of facilities that can stand at the rightmost site, the cheapest arrangement.

    `pooled[g]` is the capacity of the bit set g, and `grid` increases; both are on the lattice.
    `nudge` is a negligible cost that breaks the ties within an atom.
    """
    left, between, right = _costs(population, grid, nudge)
    size, everyone = len(grid), len(pooled) - 1
    # Row 0 stands for "no site before", at percentile 0, and the last row for "none is feasible".
    previous = np.concatenate([[0], grid])
    earliest = [np.searchsorted(previous, grid - share) for share in pooled]
    # cost[used][a + 1, b]: all agents left of the site b, which follows a and has no facility yet.
    cost = np.full((everyone, size + 2, size), np.inf)
    cost[0, 0] = left
    from_row = np.empty_like(cost)
    for used in range(everyone):
        if used:
            reach = np.full((size, size), np.inf)
            for part in _parts(used):
                np.minimum(reach, from_row[used ^ part][earliest[part]], out=reach)
            cost[used, 1:-1] = reach.T + between
        from_row[used] = np.minimum.accumulate(cost[used, ::-1])[::-1]

    arrangements = []
    for last in _parts(everyone):
        used, row = everyone ^ last, int(np.searchsorted(previous, LATTICE - pooled[last]))
        totals = from_row[used, row] + right
        site = int(np.argmin(totals))
        if np.isinf(total := float(totals[site])):
            continue
        sites, groups = [site], [last]
        while used:
            before = row + int(np.argmin(cost[used, row:, site])) - 1
            _, group = min(
                (from_row[used ^ part, earliest[part][site], before], part) for part in _parts(used)
            )
            used, row, site = used ^ group, earliest[group][site], before
            sites.append(site)
            groups.append(group)
        arrangements.append(
            Arrangement(total, tuple(grid[sites[::-1]].tolist()), tuple(groups[::-1]))
        )
    return arrangements
