"""The search for the best feasible percentiles under an l_p cost or the maximum.

It runs the dynamic programme of `enough_sites` on ever finer grids. Off the edges, a design's cost
combines from its stretches, so the programme finds the best on each grid. On an edge the cost is a
mean over the sides, which does not. There the programme only proposes designs, and each is then
priced exactly.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from capflp.limits.edges import on_edge
from capflp.limits.enough_design import around, distinct, near_edges, on_lattice, pooled_shares
from capflp.limits.enough_margins import away_from_edges
from capflp.limits.enough_sites import (
    LATTICE,
    Arrangement,
    StretchCosts,
    best_arrangements,
    limit_stretch_costs,
    members,
)
from capflp.limits.norm_costs import CloseEdgesError, NormCosts
from capflp.limits.norm_points import spread_out
from capflp.mechanisms.ranking_feasibility import overload
from capflp.populations import Array, Population
from capflp.problem import exact

# The first grid has points that are even in level, and others that are even in position.
_COARSE_LEVELS = 240
_COARSE_POSITIONS = 80
_OUTERMOST = 1e-9
_FINEST_STEP = LATTICE // 10**10
_ARRANGEMENTS_REFINED = 6
# How often the grid may follow a design that still improves, before it gets finer.
_MOST_MOVES = 6
# Relative differences of costs: rounding, a tie, and what a small fraction may cost more.
_ROUNDING = 1e-12
_TIE = 1e-8
_SIMPLICITY = 1e-7
# The search finds a percentile at least this accurately, even where the cost is flat.
_FARTHEST_ROUNDING = 5e-4
# A percentile this near to a gap in a density presses against it. It then keeps the widest of
# these margins that raises the cost by no more than the given part.
_PRESSING = 1e-6
_MARGINS = (1e-2, 1e-3, 1e-4)
_PRICE_OF_MARGIN = 0.01
_LEAST_MARGIN = 1e-9

# Makes one cost of those on the sides of edges, which lie along the first axis.
_OverSides: TypeAlias = Callable[[Array], Array]


class _Priced(NamedTuple):
    cost: float
    arrangement: Arrangement


def best_percentiles(costs: NormCosts, shares: Sequence[Fraction]) -> list[Fraction]:
    """Feasible percentiles of least limit cost, in the order of the shares."""
    population = costs.population
    search = _NormSearch(costs, shares, _LEAST_MARGIN)
    best = search.best()
    if not population.is_discrete and search.presses_on_a_gap(best.arrangement):
        # Nearer to the gap is always cheaper in the limit, but no sample is large enough for it.
        for margin in _MARGINS:
            wider = _NormSearch(costs, shares, margin)
            found = wider.best()
            if found.cost <= best.cost * (1 + _PRICE_OF_MARGIN):
                search, best = wider, found
                break
    if costs.norm.is_max:
        best = search.least_total_among_ties(best)
    percentiles = _simplest(costs, shares, _percentiles(best.arrangement, len(shares)), best.cost)
    if population.is_discrete:
        return away_from_edges(population, shares, _to_middles(population, shares, percentiles))
    return percentiles


def _to_middles(
    population: Population, shares: Sequence[Fraction], percentiles: list[Fraction]
) -> list[Fraction]:
    """Moves each site to the middle of its atom, where that is feasible."""
    steps = population.steps
    for site in sorted(set(percentiles)):
        if on_edge(population, float(site)):
            continue
        atom = np.searchsorted(steps, float(site))
        middle = (exact(steps[atom - 1]) + exact(steps[atom])) / 2
        moved = [middle if p == site else p for p in percentiles]
        if not overload(shares, moved):
            percentiles = moved
    return percentiles


def _percentiles(arrangement: Arrangement, facilities: int) -> list[Fraction]:
    percentiles = [Fraction(0)] * facilities
    for site, group in zip(arrangement.sites, arrangement.groups, strict=True):
        for facility in members(group):
            percentiles[facility] = Fraction(site, LATTICE)
    return percentiles


def _price(costs: NormCosts, percentiles: Sequence[Fraction]) -> float:
    try:
        return costs.at_percentiles([float(p) for p in percentiles])
    except CloseEdgesError:
        return math.inf


def _simplest(
    costs: NormCosts, shares: Sequence[Fraction], percentiles: list[Fraction], cost: float
) -> list[Fraction]:
    """Small fractions nearby, such as 1/3, if they are feasible, on no new edge and as cheap."""
    edges = on_edge(costs.population, [float(p) for p in percentiles]).sum()
    for denominator in (20, 100, 10**3, 10**6):
        simple = [p.limit_denominator(denominator) for p in percentiles]
        if max(abs(a - b) for a, b in zip(simple, percentiles, strict=True)) > _FARTHEST_ROUNDING:
            continue
        if not all(0 < p < 1 for p in simple) or overload(shares, simple):
            continue
        if on_edge(costs.population, [float(p) for p in simple]).sum() > edges:
            continue
        if abs(_price(costs, simple) - cost) <= _SIMPLICITY * cost:
            return simple
    return percentiles


class _NormSearch:
    """Searches the percentiles that are on an edge or at least `margin` from every edge."""

    def __init__(self, costs: NormCosts, shares: Sequence[Fraction], margin: float) -> None:
        self._costs = costs
        self._population = costs.population
        self._shares = shares
        self._pooled = pooled_shares(shares)
        self._margin = round(margin * LATTICE)
        self._edges = on_lattice(self._population.jumps)
        # The stretches' costs are logarithms of this power of the cost.
        self._power = 1.0 if costs.norm.is_max else costs.norm.power

    def best(self) -> _Priced:
        """The cheapest design. It has an edge only if that saves something."""
        clear = self._refined(partial(self._stretches, over_sides=_best_side), use_edges=False)
        best = self._cheapest(clear)
        if not len(self._edges) or best.cost == 0:
            return best
        for over_sides in (_best_side, self._mean_of_sides):
            found = self._refined(partial(self._stretches, over_sides=over_sides), use_edges=True)
            # If even the better side of each edge gains nothing, no edge can.
            if over_sides is _best_side and clear and not self._gains(found[0], clear[0]):
                break
            for arrangement in found:
                candidate = self._off_needless_edges(self._priced(arrangement))
                if candidate.cost < best.cost * (1 - _TIE):
                    best = candidate
        return self._onto_edges(best)

    def presses_on_a_gap(self, arrangement: Arrangement) -> bool:
        sites = np.array(arrangement.sites)
        is_near = self._to_edge(sites) < _PRESSING * LATTICE
        return bool((is_near & ~on_edge(self._population, sites / LATTICE)).any())

    def least_total_among_ties(self, best: _Priced) -> _Priced:
        """Of the designs with this maximum distance, the one of least total distance."""
        sites = np.array(best.arrangement.sites)
        if on_edge(self._population, sites / LATTICE).any():
            return best
        # Fainter than any real saving, but enough to prefer the middle of an atom.
        nudge = _TIE * abs(float(self._population.window_cost(0, 1)))
        highest = math.log(best.cost) + _ROUNDING if best.cost > 0 else -math.inf

        def totals(grid: Array) -> StretchCosts:
            longest = self._stretches(grid, _best_side)
            total = limit_stretch_costs(self._population, self._pooled, grid, nudge)
            return StretchCosts(
                np.where(longest.left <= highest, total.left, np.inf),
                np.where(longest.between <= highest, total.between, np.inf),
                np.where(longest.right <= highest, total.right, np.inf),
            )

        # A mirror image of the design may have the same maximum, and a grid would miss it.
        seeds = np.concatenate([sites, LATTICE - sites])
        found = self._refined(totals, use_edges=False, seeds=seeds, least_gain=nudge / 1000)
        if not found:
            return best
        tied = [one for one in found if one.cost <= found[0].cost + nudge]
        return self._priced(max(tied, key=_later_share_last))

    def _gains(self, new: Arrangement, old: Arrangement) -> bool:
        return new.cost < old.cost - _TIE * self._power

    def _priced(self, arrangement: Arrangement) -> _Priced:
        percentiles = _percentiles(arrangement, len(self._shares))
        if overload(self._shares, percentiles):
            return _Priced(math.inf, arrangement)
        return _Priced(_price(self._costs, percentiles), arrangement)

    def _cheapest(self, arrangements: list[Arrangement]) -> _Priced:
        """Of tied arrangements, the one that ends with a later share wins."""
        if not arrangements:
            return _Priced(math.inf, Arrangement(math.inf, (), ()))
        tied = [one for one in arrangements if not self._gains(arrangements[0], one)]
        return self._priced(max(tied, key=_later_share_last))

    def _moved(self, design: _Priced, index: int, site: int) -> _Priced:
        sites = list(design.arrangement.sites)
        sites[index] = site
        return self._priced(Arrangement(math.nan, tuple(sites), design.arrangement.groups))

    def _off_needless_edges(self, design: _Priced) -> _Priced:
        """Moves each site off its edge, to a side that is feasible and no dearer."""
        for index, site in enumerate(design.arrangement.sites):
            if on_edge(self._population, site / LATTICE):
                for beside in (site - self._margin, site + self._margin):
                    if 0 < beside < LATTICE:
                        moved = self._moved(design, index, beside)
                        if moved.cost <= design.cost * (1 + _TIE):
                            design = moved
        return design

    def _onto_edges(self, design: _Priced) -> _Priced:
        """Moves a site from the rim of a gap in a density onto its edge, if that is cheaper."""
        if self._population.is_discrete:
            return design
        for index, site in enumerate(design.arrangement.sites):
            edge = int(self._edges[np.abs(self._edges - site).argmin()])
            if abs(edge - site) <= 2 * self._margin:
                moved = self._moved(design, index, edge)
                if moved.cost < design.cost * (1 - _TIE):
                    design = moved
        return design

    def _mean_of_sides(self, logs: Array) -> Array:
        return self._power * (np.logaddexp.reduce(logs / self._power) - math.log(len(logs)))

    def _stretches(self, grid: Array, over_sides: _OverSides) -> StretchCosts:
        both_sides = np.concatenate(self._costs.sides(grid / LATTICE))
        positions, index = np.unique(both_sides, return_inverse=True)
        choices = index.reshape(2, -1)
        if np.array_equal(choices[0], choices[1]):
            choices = choices[:1]
        costs = self._costs.stretches(positions)
        pairs = [costs.between[np.ix_(a, b)] for a in choices for b in choices]
        between = over_sides(np.array(pairs))
        between[np.tril_indices(len(grid))] = np.inf
        left = over_sides(costs.left[choices])
        right = over_sides(costs.right[choices])
        return StretchCosts(left, between, right, costs.combine)

    def _to_edge(self, sites: Array) -> Array:
        """How far each site is from the nearest edge."""
        edges = np.concatenate([[-LATTICE], self._edges, [2 * LATTICE]])
        after = np.searchsorted(edges, sites)
        return np.minimum(edges[after] - sites, sites - edges[after - 1])

    def _first_points(self) -> Array:
        population = self._population
        low, high, *quartiles = population.quantile([_OUTERMOST, 1 - _OUTERMOST, 0.25, 0.5, 0.75])
        positions = spread_out(low, high, np.array(quartiles), _COARSE_POSITIONS)
        by_position = on_lattice(population.cdf(positions))
        if population.is_discrete:
            # These levels are edges, and the atoms lie on either side of them.
            by_position = np.append(by_position - self._margin, by_position + self._margin)
        edges, _, _, middles = near_edges(population)
        by_level = np.arange(0, LATTICE, LATTICE // _COARSE_LEVELS)
        tight = np.append(self._pooled, LATTICE - self._pooled)
        beside = [edges - self._margin, edges + self._margin]
        return np.concatenate([by_level, by_position, tight, edges, middles, *beside])

    def _grid(self, points: Array, use_edges: bool) -> Array:
        """The points that may be sites. One that is too near to an edge steps aside."""
        points = np.unique(points[(points > 0) & (points < LATTICE)])
        is_near = self._to_edge(points) < self._margin
        aside = np.append(points[is_near] - self._margin, points[is_near] + self._margin)
        grid = np.union1d(points, aside[(aside > 0) & (aside < LATTICE)])
        allowed = self._to_edge(grid) >= self._margin
        if use_edges:
            allowed |= on_edge(self._population, grid / LATTICE)
        return grid[allowed]

    def _refined(
        self,
        stretches: Callable[[Array], StretchCosts],
        use_edges: bool,
        seeds: Sequence[int] | Array = (),
        least_gain: float = _ROUNDING,
    ) -> list[Arrangement]:
        """The best few arrangements, cheapest first: from a full grid, then finer ones."""
        points = np.append(self._first_points(), np.array(seeds, dtype=np.int64))
        step = LATTICE // _COARSE_LEVELS
        least = math.inf
        moves = _MOST_MOVES
        arrangements: list[Arrangement] = []
        while step > _FINEST_STEP:
            grid = self._grid(points, use_edges)
            if not len(grid):
                break
            found = best_arrangements(stretches(grid), self._pooled, grid)
            if not found:
                break
            arrangements = distinct(sorted(found, key=_later_share_last, reverse=True))
            arrangements = arrangements[:_ARRANGEMENTS_REFINED]
            # The maximum has narrow valleys, which a design must be free to follow.
            still_gains = arrangements[0].cost < least - least_gain
            if self._costs.norm.is_max and still_gains and moves < _MOST_MOVES:
                moves += 1
            else:
                step //= 3
                moves = 0
            least = arrangements[0].cost
            points = np.concatenate([around(one, self._pooled, step) for one in arrangements])
        return arrangements


def _best_side(logs: Array) -> Array:
    return logs.min(axis=0)


def _later_share_last(arrangement: Arrangement) -> tuple[int, ...]:
    return arrangement.groups[::-1]
