"""The search for the cheapest lineup of blocks, and for its slacks u.

Each lineup is a problem for `chains`. All are compared on a grid, and the best are refined.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from capflp.limits.chains import best_chain, refine
from capflp.limits.radius import bounded_support, percentile_cost
from capflp.limits.scarce_blocks import Lineup, lineups
from capflp.populations import Array, Population
from capflp.populations.base import ON_STEP, PAST_EDGE
from capflp.problem import InputError, Share, exact_shares, require_few

_LINEUPS_REFINED = 12
# The grid gives the smallest share this many cells, within these limits on all cells.
_CELLS_PER_SHARE = 8
_LEAST_CELLS, _MOST_CELLS = 256, 4096
# Up to this many steps between atoms, each is tried: in comparing lineups, and in solving one.
_STEPS_COMPARED = 500
_STEPS_SOLVED = 20_000
# Costs that agree to this many decimals, for a population of unit width, are tied.
_TIE_DECIMALS = 12
_TIE = 1e-12
_SAME_COST = 1e-13
# The decimals kept of a slack. On atoms it must stay within ON_STEP of an edge.
_DECIMALS, _DECIMALS_ON_ATOMS = 7, 14


class PricedPercentiles(NamedTuple):
    """Percentiles in the order of the shares, and the distance per agent that they give."""

    percentiles: tuple[Fraction, ...]
    cost: float


def search_stable(
    population: Population, shares: Iterable[Share], shared_sites: bool = True
) -> PricedPercentiles:
    """The best stable percentile mechanism."""
    return _Search(population, shares, stable=True).best(shared_sites)


def search_optimum(population: Population, shares: Iterable[Share]) -> PricedPercentiles:
    """The best disjoint windows."""
    return _Search(population, shares, stable=False).best(shared_sites=False)


class _Search:
    def __init__(self, population: Population, shares: Iterable[Share], stable: bool) -> None:
        self.population = population
        self.shares = exact_shares(shares)
        self.stable = stable
        require_few(len(self.shares))
        if sum(self.shares) > 1:
            total = float(sum(self.shares))
            raise InputError(f"Capacity is not scarce: the shares sum to {total:g}.")
        left, right = bounded_support(population)
        self.width = right - left if right > left else 1.0
        self.steps = population.steps
        self.has_few_atoms = population.is_discrete and self.steps.size <= _STEPS_SOLVED
        if population.is_discrete:
            self.cells = _MOST_CELLS
        else:
            wanted = _CELLS_PER_SHARE // min(self.shares)
            self.cells = min(max(wanted, _LEAST_CELLS), _MOST_CELLS)
        self.levels = np.linspace(0, 1, self.cells + 1)
        # Many lineups have a site with the same share.
        self.costs_at_levels = cache(partial(self.cost, p=self.levels))
        self.costs_in_atoms = cache(partial(self.cost, p=(self.steps[:-1] + self.steps[1:]) / 2))

    def best(self, shared_sites: bool) -> PricedPercentiles:
        """The cheapest of all lineups. Of those that tie, the first."""
        feasible = lineups(self.shares, stable=self.stable, shared_sites=shared_sites)
        if not feasible:
            raise InputError("These shares leave no room for a stable site for each facility.")
        rough = np.round([self.rough_cost(lineup) for lineup in feasible], _TIE_DECIMALS)
        cheapest = np.argsort(rough, kind="stable")[:_LINEUPS_REFINED]
        # A cost on the grid is off by less than one cell's worth.
        close = sorted(i for i in cheapest if rough[i] <= rough.min() + 0.25 / self.cells)
        solved = [self.solve(feasible[i]) for i in close]
        least = min(found.cost for found in solved)
        tied = [found for found in solved if found.cost <= least + _TIE * self.width]
        return tied[0]

    def rough_cost(self, lineup: Lineup) -> float:
        """The least cost of a lineup on a grid."""
        least = np.zeros(1)
        for cost in self.costs(lineup, self.grid(lineup, _STEPS_COMPARED), rough=True):
            least = np.minimum.accumulate(least + cost)
        return float(least[-1])

    def solve(self, lineup: Lineup) -> PricedPercentiles:
        """The best percentiles for one lineup."""
        grid = self.grid(lineup, _STEPS_SOLVED)
        u = best_chain(self.costs(lineup, grid, rough=True), grid)
        if not self.has_few_atoms:
            u = refine(partial(self.costs, lineup), u, 1 / self.cells, grid[0], grid[-1])
        if not self.population.is_discrete or not self.stable:
            return self.priced(lineup, u)
        best = self.priced(lineup, self.centred(lineup, u))
        if not self.has_few_atoms:
            return best
        # Atoms often tie. The search among the breaks alone decides which wins, and with it the
        # numbers that a seed gives.
        breaks = self.breaks(lineup)
        u = best_chain(self.costs(lineup, breaks - PAST_EDGE), breaks) - PAST_EDGE
        preferred = self.priced(lineup, self.centred(lineup, u))
        if preferred.cost <= best.cost + _TIE * self.width:
            return preferred
        return best

    def cost(self, share: Fraction, p: Array) -> Array:
        """The cost of a site at the percentile p, for a population of unit width."""
        q = float(share)
        if self.stable:
            return percentile_cost(self.population, q, p) / self.width
        start = np.clip(p - q / 2, 0, 1 - q)
        return self.population.window_cost(start, start + q) / self.width

    def costs(self, lineup: Lineup, u: Array, rough: bool = False) -> list[Array]:
        """Each site's cost at the slacks u. If `rough`, it may be interpolated."""
        found = []
        for share, offset in zip(lineup.pooled, lineup.offsets, strict=True):
            p = u + float(offset)
            if self.has_few_atoms and self.stable:
                in_atoms = self.costs_in_atoms(share)
                left, right = self.atoms_at(p)
                found.append((in_atoms[left] + in_atoms[right]) / 2)
            elif rough and not self.has_few_atoms:
                found.append(np.interp(p, self.levels, self.costs_at_levels(share)))
            else:
                found.append(self.cost(share, p))
        return found

    def atoms_at(self, p: Array) -> tuple[Array, Array]:
        """The indices of the left and the right atom that p may select. Off an edge they agree."""
        edges = self.steps[1:-1]
        return np.searchsorted(edges, p - ON_STEP), np.searchsorted(edges, p + ON_STEP)

    def grid(self, lineup: Lineup, most_steps: int) -> Array:
        """Slacks to try. With few atoms, all those at which a cost breaks, so none is missed."""
        if not self.population.is_discrete or self.steps.size > most_steps:
            low, high = float(lineup.low), float(lineup.high)
            # An odd count keeps the middle of a symmetric flat stretch on the grid.
            on_each_side = int((high - low) * self.cells / 2) + 1
            return np.linspace(low, high, 2 * on_each_side + 1)
        breaks = self.breaks(lineup)
        if not self.stable:
            return breaks
        # At a break a site is on an edge, and only between two breaks is each inside an atom.
        return np.union1d(breaks, (breaks[:-1] + breaks[1:]) / 2)

    def breaks(self, lineup: Lineup) -> Array:
        """The slacks at which a site, or an end of its window, meets the edge of an atom."""
        marks = list(lineup.offsets)
        if not self.stable:
            for share, offset in zip(lineup.pooled, lineup.offsets, strict=True):
                marks += [offset - share / 2, offset + share / 2]
        slacks = np.subtract.outer(self.steps, np.array(marks, dtype=float))
        low, high = float(lineup.low), float(lineup.high)
        return np.unique(np.clip(np.append(slacks, [low, high]), low, high))

    def centred(self, lineup: Lineup, u: Array) -> Array:
        """Move each percentile inside its atom: on the edge, a sample picks either neighbour.

        One stays on its edge if that is cheaper than an atom that it could have for sure.
        """
        offsets = np.array(lineup.offsets, dtype=float)
        atom, _ = self.atoms_at(u + offsets)
        low = self.steps[atom] - offsets
        high = self.steps[atom + 1] - offsets
        for i, share in enumerate(lineup.pooled):
            inside = (low[i] + high[i]) / 2
            here, there = self.cost(share, np.array([u[i], inside]) + offsets[i])
            if abs(here - there) > _SAME_COST:
                low[i] = high[i] = u[i]
        # The slacks must not decrease, so each is bounded by its neighbours' limits too.
        lowest = np.maximum.accumulate(low)
        highest = np.minimum.accumulate(high[::-1])[::-1]
        return (lowest + highest) / 2

    def priced(self, lineup: Lineup, u: Array) -> PricedPercentiles:
        """The slacks as exact percentiles, with their cost in the population's units."""
        decimals = _DECIMALS_ON_ATOMS if self.population.is_discrete else _DECIMALS
        percentiles = [Fraction(0)] * len(self.shares)
        cost = 0.0
        for i, site in enumerate(lineup.order):
            slack = Fraction(f"{u[i]:.{decimals}f}")
            p = min(max(slack, lineup.low), lineup.high) + lineup.offsets[i]
            for facility in site:
                percentiles[facility] = p
            cost += float(self.cost(lineup.pooled[i], np.array(float(p)))) * self.width
        return PricedPercentiles(tuple(percentiles), max(cost, 0.0))
