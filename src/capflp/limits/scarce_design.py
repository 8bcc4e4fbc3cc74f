"""The best stable percentile mechanism, and the optimum, in the limit under scarce capacity.

Both lay disjoint blocks along the quantile levels. For the optimum a block is the window served.
For a mechanism it is [p − s, p + s] around a site with share s, which keeps adjacent sites the sum
of their shares apart, so that no agent is within reach of two. With u the slack left of a block,
each order is a problem for `chains`. All orders are compared on a grid, and the best are refined.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from itertools import accumulate, combinations
from typing import TypeAlias

import numpy as np

from capflp.limits.chains import best_chain, refine
from capflp.limits.edges import sides
from capflp.limits.radius import bounded_support, site_cost
from capflp.populations import Array, Population
from capflp.populations.base import ON_STEP, PAST_EDGE
from capflp.problem import InputError, Share, exact_shares, require_few

_REFINED = 12
_MAX_POINTS = 20_000

# Sites from left to right, each with the indices of its facilities.
Order: TypeAlias = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class ScarceDesign:
    """Exact percentiles and positions, in the order of the shares, and the distance per agent."""

    percentiles: tuple[Fraction, ...]
    positions: tuple[float, ...]
    cost: float


def best_stable(
    population: Population, shares: Iterable[Share], *, shared_sites: bool = True
) -> ScarceDesign:
    """The best percentiles whose adjacent sites are at least the sum of their shares apart.

    Facilities at one site pool their capacity, unless `shared_sites` is false. Of orders that tie,
    the one with the earlier facility on the left is returned.
    """
    return _Search(population, shares, stable=True).best(shared_sites)


def scarce_optimum(population: Population, shares: Iterable[Share]) -> ScarceDesign:
    """The cheapest disjoint quantile windows, in any order, each served from its median."""
    return _Search(population, shares, stable=False).best(shared_sites=False)


def percentile_cost(population: Population, share: float, p: Array) -> Array:
    """The limit of the expected distance per agent, for one site at the percentile p."""
    left, right = sides(population, p)
    if np.array_equal(left, right):
        return site_cost(population, share, left)
    return (site_cost(population, share, left) + site_cost(population, share, right)) / 2


def _orders(shares: tuple[Fraction, ...], rest: tuple[int, ...], shared: bool) -> Iterator[Order]:
    """Every order, but for swaps of equal shares."""
    if not rest:
        yield ()
    seen = set()
    for size in range(1, len(rest) + 1 if shared else 2):
        for site in combinations(rest, size):
            kind = tuple(sorted(shares[j] for j in site))
            if kind not in seen:
                seen.add(kind)
                others = tuple(j for j in rest if j not in site)
                yield from ((site, *later) for later in _orders(shares, others, shared))


@dataclass(frozen=True)
class _Layout:
    """An order whose i-th site has the percentile uᵢ + offsets[i], with low ≤ uᵢ ≤ high."""

    order: Order
    sizes: list[Fraction]
    offsets: list[Fraction]
    low: Fraction
    high: Fraction


class _Search:
    def __init__(self, population: Population, shares: Iterable[Share], stable: bool) -> None:
        self.population, self.shares, self.stable = population, exact_shares(shares), stable
        require_few(len(self.shares))
        if sum(self.shares) > 1:
            total = float(sum(self.shares))
            raise InputError(f"Capacity is not scarce: the shares sum to {total:g}.")
        left, right = bounded_support(population)
        self.width, self.steps = right - left or 1.0, population.steps
        self.cells = 4096 if self.steps.size else min(max(8 // min(self.shares), 256), 4096)
        self.few_atoms = 0 < self.steps.size <= _MAX_POINTS
        self.levels = self.steps[1:] if self.few_atoms else np.linspace(0, 1, self.cells + 1)
        self.table = cache(lambda size: self.cost(size, self.levels))
        self.atom_costs = cache(lambda size: self.cost(size, (self.steps[:-1] + self.levels) / 2))

    def layout(self, order: Order) -> _Layout:
        sizes = [sum((self.shares[j] for j in site), Fraction()) for site in order]
        blocks = [2 * size if self.stable else size for size in sizes]
        offsets = [end - block / 2 for end, block in zip(accumulate(blocks), blocks, strict=True)]
        if self.stable:
            return _Layout(order, sizes, offsets, -offsets[0], 1 - offsets[-1])
        return _Layout(order, sizes, offsets, Fraction(), 1 - sum(sizes, Fraction()))

    def cost(self, size: Fraction, p: Array) -> Array:
        """The cost of a site at the percentile p, for a population of unit width."""
        s, agents = float(size), self.population
        if self.stable:
            return percentile_cost(agents, s, p) / self.width
        start = np.clip(p - s / 2, 0, 1 - s)
        return agents.window_cost(start, start + s) / self.width

    def costs(self, layout: _Layout, u: Array, rough: bool = False) -> list[Array]:
        found = []
        for size, offset in zip(layout.sizes, layout.offsets, strict=True):
            p = u + float(offset)
            if self.few_atoms and self.stable:
                left, right = self.atoms_at(p)
                found.append((self.atom_costs(size)[left] + self.atom_costs(size)[right]) / 2)
            elif rough and not self.few_atoms:
                found.append(np.interp(p, self.levels, self.table(size)))
            else:
                found.append(self.cost(size, p))
        return found

    def atoms_at(self, p: Array) -> tuple[Array, Array]:
        """The indices of the left and the right atom that p may select. Off an edge they agree."""
        edges = self.steps[1:-1]
        return np.searchsorted(edges, p - ON_STEP), np.searchsorted(edges, p + ON_STEP)

    def grid(self, layout: _Layout, most_atoms: int) -> Array:
        """Slacks to try. With few atoms, all those at which a cost breaks, so none is missed."""
        low, high = float(layout.low), float(layout.high)
        if not 0 < self.steps.size <= most_atoms:
            # An odd count keeps the middle of a symmetric flat stretch on the grid.
            return np.linspace(low, high, int((high - low) * self.cells / 2) * 2 + 3)
        breaks = self.breaks(layout)
        if not self.stable:
            return breaks
        # At a break a site is on an edge, and only between two breaks is each inside an atom.
        return np.union1d(breaks, (breaks[:-1] + breaks[1:]) / 2)

    def breaks(self, layout: _Layout) -> Array:
        """The slacks at which a site, or an end of its window, meets the edge of an atom."""
        low, high, marks = float(layout.low), float(layout.high), list(layout.offsets)
        if not self.stable:
            pairs = zip(layout.sizes, layout.offsets, strict=True)
            marks += [offset + side * size / 2 for size, offset in pairs for side in (-1, 1)]
        slacks = self.steps[:, None] - np.array(marks, dtype=float)
        return np.unique(np.clip(np.append(slacks, [low, high]), low, high))

    def rough_cost(self, layout: _Layout) -> float:
        total = np.zeros(1)
        for cost in self.costs(layout, self.grid(layout, 500), rough=True):
            total = np.minimum.accumulate(total + cost)
        return float(total[-1])

    def solve(self, layout: _Layout) -> ScarceDesign:
        grid = self.grid(layout, _MAX_POINTS)
        u = best_chain(self.costs(layout, grid, rough=True), grid)
        if not self.few_atoms:
            u = refine(partial(self.costs, layout), u, 1 / self.cells, grid[0], grid[-1])
        if not self.steps.size or not self.stable:
            return self.placement(layout, u)
        best = self.placement(layout, self.centred(layout, u))
        if not self.few_atoms:
            return best
        # Atoms often tie. The search among the breaks alone decides which wins, and with it the
        # numbers that a seed gives.
        breaks = self.breaks(layout)
        u = best_chain(self.costs(layout, breaks - PAST_EDGE), breaks) - PAST_EDGE
        usual = self.placement(layout, self.centred(layout, u))
        return usual if usual.cost <= best.cost + 1e-12 * self.width else best

    def placement(self, layout: _Layout, u: Array) -> ScarceDesign:
        slacks = [Fraction(f"{value:.{14 if self.steps.size else 7}f}") for value in u]
        percentiles, cost = {}, 0.0
        for i, site in enumerate(layout.order):
            p = min(max(slacks[i], layout.low), layout.high) + layout.offsets[i]
            percentiles.update(dict.fromkeys(site, p))
            cost += float(self.cost(layout.sizes[i], np.array(float(p)))) * self.width
        ordered = tuple(percentiles[j] for j in range(len(self.shares)))
        positions, _ = sides(self.population, np.array(ordered, dtype=float))
        return ScarceDesign(ordered, tuple(positions.tolist()), max(cost, 0.0))

    def centred(self, layout: _Layout, u: Array) -> Array:
        """Move each percentile inside its atom: on the edge, a sample picks either neighbour.

        One stays on its edge if that is cheaper than an atom that it could have for sure.
        """
        offsets = np.array(layout.offsets, dtype=float)
        atom, _ = self.atoms_at(u + offsets)
        low, high = self.steps[atom] - offsets, self.steps[atom + 1] - offsets
        for i, size in enumerate(layout.sizes):
            inside = (low[i] + high[i]) / 2
            here, there = self.cost(size, np.array([u[i], inside]) + offsets[i])
            if abs(here - there) > 1e-13:
                low[i] = high[i] = u[i]
        lowest = np.maximum.accumulate(low)
        highest = np.minimum.accumulate(high[::-1])[::-1]
        return (lowest + highest) / 2

    def best(self, shared_sites: bool) -> ScarceDesign:
        everyone = tuple(range(len(self.shares)))
        layouts = map(self.layout, _orders(self.shares, everyone, shared_sites))
        feasible = [layout for layout in layouts if layout.low <= layout.high]
        if not feasible:
            raise InputError("These shares leave no room for a stable site for each facility.")
        rough = np.round([self.rough_cost(layout) for layout in feasible], 12)
        ranked = np.argsort(rough, kind="stable")[:_REFINED]
        # A cost on the grid is off by less than one cell's worth.
        close = sorted(i for i in ranked if rough[i] <= rough.min() + 0.25 / self.cells)
        found = [self.solve(feasible[i]) for i in close]
        least = min(placement.cost for placement in found)
        return next(one for one in found if one.cost <= least + 1e-12 * self.width)
