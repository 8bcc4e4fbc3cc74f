"""Two facilities when agents choose: lower bounds on the paper's optimum.

The paper's optimum is the best welfare of any equilibrium at any two sites. The best disjoint
windows, which are runs of neighbouring agents, force the assignment, and so bound it only from
above.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np

from capflp.limits.scarce_design import scarce_optimum
from capflp.limits.served import limit_cost
from capflp.populations import Array, Population
from capflp.problem import Share
from capflp.simulation.welfare_kernels import percentile_welfare

# Which pairs of percentiles (p₁, p₂) a search may use.
AllowedPairs: TypeAlias = Callable[[Array, Array], Array]

# So many agents stand in for the population in a search.
_AGENTS = 1000
# In ranks. Each step searches the neighbourhood that the one before it left open.
_STEPS = (25, 5, 1)
_FLOAT_ERROR = 1e-12


class LimitEquilibrium(NamedTuple):
    percentiles: tuple[float, float]
    cost: float


class _WindowPair(NamedTuple):
    """For each sample, the cost of two disjoint windows and the median of each."""

    cost: Array
    left_site: Array
    right_site: Array


def equilibrium_welfare(samples: Array, capacities: Sequence[int]) -> Array:
    """For each sorted sample, the welfare of the equilibrium at the medians of the best windows.

    Ours. In the greedy equilibrium both facilities reach out at one speed, so the one that fills
    at the smaller radius fills first. The welfare is k₁ + k₂ less the distance travelled.
    """
    distances = [np.abs(samples - site[:, None]) for site in _best_sites(samples, capacities)]
    radius_1, cost_1 = _if_full_first(distances, capacities)
    radius_2, cost_2 = _if_full_first(distances[::-1], capacities[::-1])
    return sum(capacities) - np.where(radius_1 <= radius_2, cost_1, cost_2)


def _if_full_first(distances: Sequence[Array], capacities: Sequence[int]) -> tuple[Array, Array]:
    """The radius at which the first facility fills, and the cost if the other is not yet full.

    Until then each agent goes to the nearer one. The other takes the nearest of those left over.
    """
    to_first, to_other = distances
    queue = np.where(to_first <= to_other, to_first, np.inf)
    served_by_first = np.sort(queue)[:, : capacities[0]]
    radius = served_by_first[:, -1]
    left_over = np.where(queue <= radius[:, None], np.inf, to_other)
    served_by_other = np.sort(left_over)[:, : capacities[1]]
    return radius, served_by_first.sum(axis=1) + served_by_other.sum(axis=1)


def _best_sites(samples: Array, capacities: Sequence[int]) -> tuple[Array, Array]:
    """For each sample, where the first and the second facility stand in the forced optimum."""
    straight = _best_in_order(samples, capacities[0], capacities[1])
    swapped = _best_in_order(samples, capacities[1], capacities[0])
    first_is_left = straight.cost <= swapped.cost
    first = np.where(first_is_left, straight.left_site, swapped.right_site)
    second = np.where(first_is_left, straight.right_site, swapped.left_site)
    return first, second


def _best_in_order(samples: Array, left_size: int, right_size: int) -> _WindowPair:
    """The best disjoint windows of these sizes, in this order."""
    trials = np.arange(len(samples))
    # In column i, a window has i unserved agents to its left.
    left_costs = _window_costs(samples[:, :-right_size], left_size)
    right_costs = _window_costs(samples[:, left_size:], right_size)
    # The windows are disjoint if the left one skips no more agents than the right one.
    totals = np.minimum.accumulate(left_costs, axis=1) + right_costs
    right_skips = totals.argmin(axis=1)
    is_disjoint = np.arange(totals.shape[1]) <= right_skips[:, None]
    left_skips = np.where(is_disjoint, left_costs, np.inf).argmin(axis=1)
    # A window of even size has two medians. We take the one nearer to the other window.
    left_site = samples[trials, left_skips + left_size // 2]
    right_site = samples[trials, right_skips + left_size + (right_size - 1) // 2]
    return _WindowPair(totals[trials, right_skips], left_site, right_site)


def _window_costs(samples: Array, size: int) -> Array:
    """For each run of `size` agents, the distance to its median.

    Ours. The median cancels in Σ |xᵢ − median|, which leaves the upper half less the lower half.
    """
    # Column i holds the sum of the first i positions.
    sums = np.pad(samples.cumsum(axis=1), ((0, 0), (1, 0)))
    starts = np.arange(samples.shape[1] - size + 1)
    half = size // 2
    upper_half = sums[:, starts + size] - sums[:, starts + size - half]
    lower_half = sums[:, starts + half] - sums[:, starts]
    return upper_half - lower_half


def at_percentiles(
    population: Population, shares: Sequence[Share], percentiles: Sequence[Share]
) -> LimitEquilibrium:
    """The equilibrium of the limit game with the sites at these percentiles."""
    p1, p2 = (float(p) for p in percentiles)
    positions = population.quantile([p1, p2]).tolist()
    return LimitEquilibrium((p1, p2), limit_cost(population, shares, positions))


@cache
def cheapest_equilibrium(population: Population, shares: tuple[Share, Share]) -> LimitEquilibrium:
    """The least limit cost found over all pairs of sites. It is exact if the windows attain it."""
    forced = scarce_optimum(population, shares)
    at_windows = at_percentiles(population, shares, forced.percentiles)
    if at_windows.cost <= forced.cost + _FLOAT_ERROR:
        return at_windows
    first_on_left = search_sites(population, shares, np.less)
    first_on_right = search_sites(population, shares, np.greater)
    return min(at_windows, first_on_left, first_on_right, key=lambda found: found.cost)


def search_sites(
    population: Population, shares: Sequence[Share], allowed: AllowedPairs
) -> LimitEquilibrium:
    """The best allowed percentiles, by playing the game among agents at evenly spaced quantiles."""
    levels = (np.arange(_AGENTS) + 0.5) / _AGENTS
    samples = population.quantile(levels).reshape(1, _AGENTS)
    capacities = [round(float(share) * _AGENTS) for share in shares]
    # A pair holds the indices of the two agents at whom the facilities stand.
    best_pair = np.array([_AGENTS // 2, _AGENTS // 2])
    reach = _AGENTS // 2
    for step in _STEPS:
        moves = np.arange(-reach, reach + 1, step)
        pairs_of_moves = np.stack(np.meshgrid(moves, moves), axis=-1).reshape(-1, 2)
        pairs = np.clip(best_pair + pairs_of_moves, 0, _AGENTS - 1)
        pairs = pairs[allowed(levels[pairs[:, 0]], levels[pairs[:, 1]])]
        ranks = pairs + 1
        welfare = percentile_welfare(samples, [capacities] * len(pairs), ranks)
        best_pair = pairs[welfare.argmax()]
        reach = 2 * step
    return at_percentiles(population, shares, levels[best_pair])
