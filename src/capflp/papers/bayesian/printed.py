"""The paper's formulas as printed. They serve only to check the paper.

F is the distribution function, f the density, R the radius and W the cost. Each number of a
theorem or an equation is that of the paper `bayesian`.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from capflp.limits.radius import cost_slope, radius, radius_slope, site_cost
from capflp.populations import Array, Population

# Section 5.1: the step δ of Algorithm 1.
DELTA = 0.001
# Section 5.2: the trials, and the bounds on the ratio and on the width of a confidence interval.
TRIALS = 10_000
RATIO_BOUND = 1.02
INTERVAL_WIDTH = 0.005

# The search for a root cuts its bracket into so many parts, so many times.
_PARTS = 32
_ROUNDS = 5


def least_rank_gap(n: int, capacities: tuple[int, int]) -> int:
    """⌊(q₁ + q₂)(n − 1)⌋, the right side of inequality (1), with the shares qⱼ = kⱼ/n."""
    return sum(capacities) * (n - 1) // n


def inequality_1(n: int, capacities: tuple[int, int], gap: int) -> bool:
    """Inequality (1), for ranks that are `gap` apart: i₂ − i₁ ≥ ⌊(q₁ + q₂)(n − 1)⌋."""
    return gap >= least_rank_gap(n, capacities)


def theorem_1_slope(population: Population, q: float, y: Array) -> Array:
    """Theorem 1: R′(y) = (f(y − R) − f(y + R)) / (f(y + R) + f(y + R)).

    It is −1 instead for y ≤ F⁻¹(q/2), and 1 for y ≥ F⁻¹(1 − q/2).
    """
    r = radius(population, q, y)
    left = population.pdf(y - r)
    right = population.pdf(y + r)
    with np.errstate(divide="ignore", invalid="ignore"):
        between = (left - right) / (2 * right)
    is_far_left = y <= population.quantile(q / 2)
    is_far_right = y >= population.quantile(1 - q / 2)
    return np.select([is_far_left, is_far_right], [-1, 1], default=between)


def example_1_cost(q: float, y: float) -> float:
    """Example 1: W(y) for uniform agents, in its three parts."""
    if y < q / 2:
        return (y**2 + (q - y) ** 2) / 2
    if y <= 1 - q / 2:
        return q**2 / 4
    return ((q - y) ** 2 + (1 - y) ** 2) / 2


def theorem_5_slope(population: Population, q: float, y: Array) -> Array:
    """Theorem 5, equation (7): W′(y) = 2RR′ − Δ, where Δ = F(y + R) + F(y − R) − 2F(y).

    We give it the true R′. The true W′ is −Δ alone.
    """
    minus_delta = cost_slope(population, q, y)
    return 2 * radius(population, q, y) * radius_slope(population, q, y) + minus_delta


def theorem_5_root(population: Population, q: float) -> float:
    """The percentile at which the derivative of Theorem 5 first turns positive."""
    low, high = 0.0, 1.0
    for _ in range(_ROUNDS):
        cuts = np.linspace(low, high, _PARTS + 1)
        starts, ends = cuts[:-1], cuts[1:]
        first_positive = np.argmax(theorem_5_slope(population, q, ends) > 0)
        low, high = starts[first_positive], ends[first_positive]
    return round(float(population.cdf(high)), 4)


def theorem_9_limit(q: float, cost: float) -> float:
    """Theorem 9: the welfare per agent tends to q(1 − W)."""
    return q * (1 - cost)


def inner_ends(y1: float, y2: float, r1: float, r2: float) -> tuple[float, float]:
    """Section 4: where the left facility's agents end, z₁, and where the right one's begin, z₂."""
    middle = (y1 + y2) / 2
    z1 = min(max(middle, y2 - r1), y1 + r2)
    z2 = max(min(y2 - r2, middle), y2 - r2)
    return z1, z2


def theorem_10_gap(p1: Array, p2: Array) -> Array:
    """F(y₂) − F(y₁), the left side of inequality (8) in Theorem 10."""
    return p2 - p1


def theorem_11_percentiles(population: Population, q1: float, q2: float) -> Array:
    """Theorem 11: the percentiles F⁻¹(q₁/2) and F⁻¹(1 − q₂/2)."""
    return population.quantile([q1 / 2, 1 - q2 / 2])


def theorem_13_end(population: Population, q2: float) -> float:
    """Theorem 13: F(1 − q₂/2), where the range of the right facility ends."""
    return float(population.cdf(1 - q2 / 2))


class FoundSites(NamedTuple):
    """What a search returns: W, and the positions of q₁ and q₂. Of two, the cheaper is less."""

    cost: float
    y1: float
    y2: float


def algorithm_1(
    population: Population, q1: float, q2: float, delta: float = DELTA, *, mended: bool = False
) -> FoundSites:
    """Algorithm 1: the least W on a grid of step δ.

    As printed, the inner range ends at F(1 − q₂/2) and q₁ is on the left. Mended, it ends at
    F⁻¹(1 − q₂/2) and both orders are searched.
    """
    if not mended:
        return _grid_search(population, q1, q2, delta, theorem_13_end(population, q2))
    straight = algorithm_1_as_meant(population, q1, q2, delta)
    swapped = algorithm_1_as_meant(population, q2, q1, delta)
    return min(straight, FoundSites(swapped.cost, y1=swapped.y2, y2=swapped.y1))


def algorithm_1_as_meant(
    population: Population, q1: float, q2: float, delta: float = DELTA
) -> FoundSites:
    """Algorithm 1 with F⁻¹ read for F, but still with q₁ on the left."""
    return _grid_search(population, q1, q2, delta, float(population.quantile(1 - q2 / 2)))


def _grid_search(
    population: Population, q1: float, q2: float, delta: float, end: float
) -> FoundSites:
    """Each left site t is tried with M = F⁻¹(F(t) + q₁ + q₂), and with the grid from M to `end`."""
    left_sites = _grid_up_to(float(population.quantile(1 - q1 - q2)), delta)
    right_sites = _grid_up_to(end, delta)
    nearest = population.quantile(population.cdf(left_sites) + q1 + q2)

    # A row for each left site. Column 0 is for its M, and the others are for the right sites.
    is_spaced = right_sites >= nearest[:, None]
    on_grid = np.where(is_spaced, site_cost(population, q2, right_sites), np.inf)
    right_costs = np.column_stack([site_cost(population, q2, nearest), on_grid])
    costs = site_cost(population, q1, left_sites)[:, None] + right_costs

    row, column = np.unravel_index(costs.argmin(), costs.shape)
    right_choices = np.append(nearest[row], right_sites)
    return FoundSites(
        float(costs[row, column]), float(left_sites[row]), float(right_choices[column])
    )


def _grid_up_to(end: float, delta: float) -> Array:
    return np.append(np.arange(0, end, delta), end)
