"""Limit costs and best designs when the shares seat the whole population."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from capflp.limits.edges import on_edge, sides
from capflp.limits.enough_costs import expected_cost
from capflp.limits.enough_margins import away_from_edges
from capflp.limits.enough_sites import (
    LATTICE,
    Arrangement,
    best_arrangements,
    limit_stretch_costs,
    members,
)
from capflp.limits.served import nearest_cuts
from capflp.mechanisms.ranking_feasibility import overload, require_feasible
from capflp.populations import Array, Population
from capflp.problem import InputError, Share, exact, exact_shares, require_few

# The search for a mechanism: its first grid, its last step on the lattice, and what it keeps.
_COARSE_SITES = 360
_FINEST_STEP = LATTICE // 10**9
_ARRANGEMENTS_REFINED = 6
_MOST_ATOMS = 100
# Relative to the cost of the median. Costs this close are tied.
_TIE = 1e-11
# The search for the optimum: its equal cells, how often the step is quartered, and the steps tried.
_CELLS = 36000
_REFINEMENTS = 14
_STEPS_EACH_WAY = 8
# A window may exceed its share by this much.
_ROUNDING = 1e-14


@dataclass(frozen=True)
class EnoughDesign:
    """Percentiles and positions in the order of the shares, and the limit distance per agent."""

    percentiles: tuple[Fraction, ...]
    positions: tuple[float, ...]
    cost: float


def checked_enough(shares: Sequence[Share]) -> tuple[Fraction, ...]:
    values = exact_shares(shares)
    if sum(values) < 1:
        raise InputError(
            f"Too little capacity: the shares seat {float(sum(values)):.12g} of the agents, not 1."
        )
    require_few(len(values))
    return values


def nearest_cost(population: Population, positions: ArrayLike) -> float:
    """E min_j |X − y_j|, the distance per agent when each goes to the nearest facility."""
    y = np.sort(np.asarray(positions, dtype=float).ravel())
    if not y.size or not np.isfinite(y).all():
        raise InputError(f"Facilities need finite positions, not {y.tolist()}.")
    cuts = nearest_cuts(population, y)
    return max(float(population.window_cost(cuts[:-1], cuts[1:], y).sum()), 0.0)


def extended_ranking_limit(
    population: Population, shares: Sequence[Share], percentiles: Sequence[Share]
) -> EnoughDesign:
    """The sites and the expected cost, in the limit, of a feasible extended ranking mechanism.

    Off any edge the cost is E minⱼ |X − F⁻¹(pⱼ)|, the numerator in Theorem 4.2 of `ranking`.
    """
    require_feasible(shares, percentiles)
    levels = tuple(map(exact, percentiles))
    p = [float(level) for level in levels]
    positions, _ = sides(population, p)
    if on_edge(population, p).any():
        cost = expected_cost(population, p)
    else:
        cost = nearest_cost(population, positions)
    return EnoughDesign(levels, tuple(positions.tolist()), cost)


def limit_ratio(
    population: Population, shares: Sequence[Share], percentiles: Sequence[Share]
) -> float:
    """The limit of the mechanism's expected cost over the optimum's (`ranking`, Theorem 4.2)."""
    cost = extended_ranking_limit(population, shares, percentiles).cost
    return cost_ratio(cost, enough_optimum(population, shares).cost)


def cost_ratio(cost: float, least: float) -> float:
    """Achieved over optimal cost. Against a free optimum it is infinite, unless both are free."""
    if least > 0:
        return cost / least
    return math.inf if cost > 0 else 1.0


def best_extended_ranking(population: Population, shares: Sequence[Share]) -> EnoughDesign:
    """The feasible extended ranking mechanism of least limit cost, over orders and shared sites.

    This solves (11) of `ranking` numerically, with percentiles that are exactly feasible. Of tied
    arrangements, the one that ends with a later share wins.
    """
    q = checked_enough(shares)
    tie = _TIE * abs(float(population.window_cost(0, 1)))
    arrangements = _search(population, q, nudge=100 * tie)
    least = arrangements[0].cost
    tied = [arrangement for arrangement in arrangements if arrangement.cost <= least + tie]
    best = max(tied, key=lambda arrangement: arrangement.groups[::-1])

    percentiles = [Fraction(0)] * len(q)
    for site, group in zip(best.sites, best.groups, strict=True):
        for facility in members(group):
            percentiles[facility] = Fraction(site, LATTICE)
    design = _simplest(population, q, extended_ranking_limit(population, q, percentiles), tie / 100)
    if not population.is_discrete:
        return design
    return extended_ranking_limit(population, q, away_from_edges(population, q, design.percentiles))


def pooled_shares(shares: Sequence[Fraction]) -> Array:
    """For each group of facilities, its share on the lattice, rounded down."""
    pooled = []
    for group in range(2 ** len(shares)):
        share = sum(shares[facility] for facility in members(group))
        pooled.append(int(min(share, 1) * LATTICE))
    return np.array(pooled)


def _search(population: Population, shares: Sequence[Fraction], nudge: float) -> list[Arrangement]:
    """The best few arrangements, cheapest first: from a full grid, then finer ones around them."""
    pooled = pooled_shares(shares)
    step = LATTICE // _COARSE_SITES
    points = [np.arange(0, LATTICE, step), pooled, LATTICE - pooled, *near_edges(population)]
    while step > _FINEST_STEP:
        grid = np.unique(np.concatenate(points))
        grid = grid[(grid > 0) & (grid < LATTICE)]
        costs = limit_stretch_costs(population, pooled, grid, nudge)
        found = best_arrangements(costs, pooled, grid)
        arrangements = distinct(found)[:_ARRANGEMENTS_REFINED]
        step //= 3
        points = [around(arrangement, pooled, step) for arrangement in arrangements]
    return arrangements


def near_edges(population: Population) -> list[Array]:
    """Points on and just beside the population's edges, and in the middle of its atoms.

    Of many atoms, only the heaviest get them. A grid comes close enough to the others.
    """
    if population.is_discrete:
        steps = population.steps
        least_mass = 0 if len(steps) <= _MOST_ATOMS else 1 / _MOST_ATOMS
        heaviest = np.flatnonzero(np.diff(steps) > least_mass)
        edges = on_lattice(np.union1d(steps[heaviest], steps[heaviest + 1]))
        middles = on_lattice((steps[heaviest] + steps[heaviest + 1]) / 2)
    else:
        edges = on_lattice(population.jumps[:_MOST_ATOMS])
        middles = on_lattice(np.empty(0))
    return [edges, edges - _FINEST_STEP, edges + _FINEST_STEP, middles]


def on_lattice(levels: Array) -> Array:
    return np.round(levels * LATTICE).astype(np.int64)


def distinct(arrangements: list[Arrangement]) -> list[Arrangement]:
    """Cheapest first, and one for each set of sites."""
    by_sites: dict[tuple[int, ...], Arrangement] = {}
    for arrangement in sorted(arrangements, key=lambda arrangement: arrangement.cost):
        by_sites.setdefault(arrangement.sites, arrangement)
    return list(by_sites.values())


def around(arrangement: Arrangement, pooled: Array, step: int) -> Array:
    """Points near the sites, and the points at which a site's constraint is tight."""
    sites = np.array(arrangement.sites)
    shares = pooled[list(arrangement.groups)]
    before = np.append(0, sites[:-1])
    after = np.append(sites[1:], LATTICE)
    # Four steps reach a little past the neighbours on the last grid, whose step was three.
    near = np.add.outer(sites, step * np.arange(-4, 5)).ravel()
    return np.concatenate([near, before + shares, after - shares])


def _simplest(
    population: Population, shares: Sequence[Fraction], design: EnoughDesign, tie: float
) -> EnoughDesign:
    """The design in small fractions, such as 1/3, if they are feasible and cost no more."""
    for denominator in (10**3, 10**6):
        simple = [p.limit_denominator(denominator) for p in design.percentiles]
        if all(0 < p < 1 for p in simple) and not overload(shares, simple):
            candidate = extended_ranking_limit(population, shares, simple)
            if candidate.cost <= design.cost + tie:
                return candidate
    return design


def enough_optimum(population: Population, shares: Sequence[Share]) -> EnoughDesign:
    """The limit optimum: consecutive windows of the population, each served from its median.

    Its cost is the denominator in Theorem 4.2 of `ranking`. The percentiles are the windows'
    middles, and need not be feasible for a mechanism.
    """
    q = checked_enough(shares)
    order, cuts = _rough_windows(population, q)
    widths = [float(q[facility]) for facility in order]
    for refinement in range(_REFINEMENTS):
        cuts = _better_cuts(population, cuts, widths, step=0.25**refinement / _CELLS)

    middles_from_left = (cuts[:-1] + cuts[1:]) / 2
    middles = middles_from_left[np.argsort(order)]
    return EnoughDesign(
        percentiles=tuple(Fraction(middle).limit_denominator(10**9) for middle in middles),
        positions=tuple(population.quantile(middles).tolist()),
        cost=max(float(population.window_cost(cuts[:-1], cuts[1:]).sum()), 0.0),
    )


def _rough_windows(population: Population, shares: Sequence[Fraction]) -> tuple[list[int], Array]:
    """The facilities from the left, and the levels from 0 to 1 that part their windows.

    They come from the exact optimum for many equal cells of the population.
    """
    # Only this function of the module needs Numba, which is slow to import.
    from capflp.optimum.partition import best_groups

    cell_means = np.diff(population.partial_mean(np.linspace(0, 1, _CELLS + 1))) * _CELLS
    groups = best_groups(np.sort(cell_means), [math.ceil(share * _CELLS) for share in shares])
    order = [facility for facility, _, _ in groups]
    widths = [float(shares[facility]) for facility in order]
    # The cells' capacities were rounded up. Move each cut as little as the true shares require.
    cuts = [0.0]
    for index, (_, _, stop) in enumerate(groups[:-1]):
        lowest = max(cuts[-1], 1 - sum(widths[index + 1 :]))
        highest = cuts[-1] + widths[index]
        cuts.append(min(max(stop / _CELLS, lowest), highest))
    return order, np.array([*cuts, 1.0])


def _better_cuts(population: Population, cuts: Array, widths: list[float], step: float) -> Array:
    """The best cuts within a few steps of these, as a shortest path."""
    # Nearest first, so that a tie leaves a cut where it is.
    moves = step * np.array(sorted(range(-_STEPS_EACH_WAY, _STEPS_EACH_WAY + 1), key=abs))
    options = np.clip(np.add.outer(cuts, moves), 0, 1)
    options[0] = 0
    options[-1] = 1
    # The axes are the window, the option for its start, and the option for its stop.
    starts = options[:-1, :, None]
    stops = options[1:, None, :]
    fits = (stops >= starts) & (stops - starts <= np.reshape(widths, (-1, 1, 1)) + _ROUNDING)
    window_costs = np.where(fits, population.window_cost(starts, stops), np.inf)

    least = np.zeros(len(moves))
    best_starts = []
    for window_cost in window_costs:
        totals = least[:, None] + window_cost
        best_starts.append(totals.argmin(axis=0))
        least = totals.min(axis=0)
    picks = [0]
    for best_start in reversed(best_starts):
        picks.insert(0, best_start[picks[0]])
    return options[np.arange(len(cuts)), picks]
