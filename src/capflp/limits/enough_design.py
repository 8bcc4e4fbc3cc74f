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
from capflp.limits.enough_sites import LATTICE, Arrangement, best_arrangements
from capflp.mechanisms.ranking_feasibility import overload, require_feasible
from capflp.populations import Array, Population
from capflp.problem import InputError, Share, exact, exact_shares, require_few

_COARSE_SITES = 360
_ARRANGEMENTS_REFINED = 6
_MOST_ATOMS = 100
_CELLS = 36000


@dataclass(frozen=True)
class EnoughDesign:
    """Percentiles and positions in the order of the shares, and the limit distance per agent."""

    percentiles: tuple[Fraction, ...]
    positions: tuple[float, ...]
    cost: float


def _enough(shares: Sequence[Share]) -> tuple[Fraction, ...]:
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
    cuts = np.concatenate([[0], population.cdf((y[:-1] + y[1:]) / 2), [1]])
    return max(float(population.window_cost(cuts[:-1], cuts[1:], y).sum()), 0.0)


def extended_ranking_limit(
    population: Population, shares: Sequence[Share], percentiles: Sequence[Share]
) -> EnoughDesign:
    """The sites and the expected cost, in the limit, of a feasible extended ranking mechanism."""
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
    """The limit of the mechanism's expected cost over the optimum's."""
    cost = extended_ranking_limit(population, shares, percentiles).cost
    least = enough_optimum(population, shares).cost
    return cost / least if least else np.inf if cost else 1.0


def best_extended_ranking(population: Population, shares: Sequence[Share]) -> EnoughDesign:
    """The feasible extended ranking mechanism of least limit cost, over orders and shared sites.

    A grid is searched in full, and then ever finer grids around the best few arrangements. The
    percentiles are exactly feasible. Of tied arrangements, the one that ends with a later share wins.
    """
    q = _enough(shares)
    members = [[j for j in range(len(q)) if group >> j & 1] for group in range(2 ** len(q))]
    pooled = np.array([int(min(sum(q[j] for j in js), 1) * LATTICE) for js in members])
    tie = 1e-11 * abs(float(population.window_cost(0, 1)))

    step = LATTICE // _COARSE_SITES
    points = [np.arange(0, LATTICE, step), pooled, LATTICE - pooled, *_near_edges(population)]
    while step > LATTICE // 10**9:
        grid = np.unique(np.concatenate(points))
        arrangements = best_arrangements(
            population, pooled, grid[(grid > 0) & (grid < LATTICE)], 100 * tie
        )
        arrangements = _distinct(arrangements)[:_ARRANGEMENTS_REFINED]
        step //= 3
        points = [_around(arrangement, pooled, step) for arrangement in arrangements]

    tied = [
        arrangement
        for arrangement in arrangements
        if arrangement.cost <= arrangements[0].cost + tie
    ]
    best = max(tied, key=lambda arrangement: arrangement.groups[::-1])
    site_of = {j: site for site, g in zip(best.sites, best.groups, strict=True) for j in members[g]}
    found = [Fraction(site_of[j], LATTICE) for j in range(len(q))]
    design = _simplest(population, q, extended_ranking_limit(population, q, found), tie / 100)
    if not population.steps.size:
        return design
    return extended_ranking_limit(population, q, away_from_edges(population, q, design.percentiles))


def _near_edges(population: Population) -> list[Array]:
    """Points on and just beside the population's edges, and in the middle of its atoms.

    Of many atoms, only the heaviest get them. A grid comes close enough to the others.
    """
    levels, middles = population.jumps[:_MOST_ATOMS], np.empty(0)
    if population.steps.size:
        steps = population.steps
        least_mass = 0 if len(steps) <= _MOST_ATOMS else 1 / _MOST_ATOMS
        heaviest = np.flatnonzero(np.diff(steps) > least_mass)
        levels = np.union1d(steps[heaviest], steps[heaviest + 1])
        middles = (steps[heaviest] + steps[heaviest + 1]) / 2
    edges, beside = np.round(levels * LATTICE).astype(np.int64), LATTICE // 10**9
    return [edges, edges - beside, edges + beside, np.round(middles * LATTICE).astype(np.int64)]


def _distinct(arrangements: list[Arrangement]) -> list[Arrangement]:
    """Cheapest first, and one for each set of sites."""
    by_sites: dict[tuple[int, ...], Arrangement] = {}
    for arrangement in sorted(arrangements, key=lambda arrangement: arrangement.cost):
        by_sites.setdefault(arrangement.sites, arrangement)
    return list(by_sites.values())


def _around(arrangement: Arrangement, pooled: Array, step: int) -> Array:
    """Points near the sites, and the points at which a site's constraint is tight."""
    sites, shares = np.array(arrangement.sites), pooled[list(arrangement.groups)]
    padded = np.concatenate([[0], sites, [LATTICE]])
    near = np.add.outer(sites, step * np.arange(-4, 5)).ravel()
    return np.concatenate([near, padded[:-2] + shares, padded[2:] - shares])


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

    The order and rough windows come from the exact optimum for many equal cells of the
    population; the cuts are then refined under the true shares. The percentiles are the windows'
    middles, and need not be feasible for a mechanism.
    """
    # Only this function of the module needs Numba, which is slow to import.
    from capflp.optimum.partition import best_groups

    q = _enough(shares)
    cell_means = np.diff(population.partial_mean(np.linspace(0, 1, _CELLS + 1))) * _CELLS
    groups = best_groups(np.sort(cell_means), [math.ceil(share * _CELLS) for share in q])
    order = [facility for facility, _, _ in groups]
    widths = [float(q[facility]) for facility in order]
    cuts = [0.0]
    for index, (_, _, stop) in enumerate(groups[:-1]):
        needed = max(stop / _CELLS, cuts[-1], 1 - sum(widths[index + 1 :]))
        cuts.append(min(needed, cuts[-1] + widths[index]))
    refined = np.array([*cuts, 1.0])
    for step in 0.25 ** np.arange(14) / _CELLS:
        refined = _better_cuts(population, refined, widths, step)

    middles = ((refined[:-1] + refined[1:]) / 2)[np.argsort(order)]
    return EnoughDesign(
        tuple(Fraction(middle).limit_denominator(10**9) for middle in middles),
        tuple(population.quantile(middles).tolist()),
        max(float(population.window_cost(refined[:-1], refined[1:]).sum()), 0.0),
    )


def _better_cuts(population: Population, cuts: Array, widths: list[float], step: float) -> Array:
    """The best cuts within eight steps of these, as a shortest path."""
    # Nearest first, so that a tie leaves a cut where it is.
    moves = step * np.array(sorted(range(-8, 9), key=abs))
    options = np.clip(np.add.outer(cuts, moves), 0, 1)
    options[0], options[-1] = 0, 1
    starts, stops = options[:-1, :, None], options[1:, None, :]
    fits = (stops >= starts) & (stops - starts <= np.reshape(widths, (-1, 1, 1)) + 1e-14)
    cost, links = np.zeros(len(moves)), []
    for window in np.where(fits, population.window_cost(starts, stops), np.inf):
        totals = cost[:, None] + window
        links.append(totals.argmin(axis=0))
        cost = totals.min(axis=0)
    picks = [0]
    for link in reversed(links):
        picks.append(link[picks[-1]])
    return options[np.arange(len(cuts)), picks[::-1]]
