"""The paper's formulas as printed. They serve only to check the paper."""

from __future__ import annotations

import numpy as np

from capflp.limits.radius import cost_slope, radius, radius_slope, site_cost
from capflp.populations import Array, Population


def theorem_1_slope(agents: Population, q: float, y: Array) -> Array:
    r = radius(agents, q, y)
    left, right = agents.pdf(y - r), agents.pdf(y + r)
    with np.errstate(divide="ignore", invalid="ignore"):
        inner = (left - right) / (2 * right)
    return np.select([y <= agents.quantile(q / 2), y >= agents.quantile(1 - q / 2)], [-1, 1], inner)


def theorem_5_slope(agents: Population, q: float, y: Array) -> Array:
    """2RR′ − Δ, with the true R′."""
    return 2 * radius(agents, q, y) * radius_slope(agents, q, y) + cost_slope(agents, q, y)


def theorem_5_root(agents: Population, q: float) -> float:
    """The percentile at which that derivative turns positive."""
    low, high = 0.0, 1.0
    for _ in range(5):
        y = np.linspace(low, high, 33)
        past = 1 + int(np.argmax(theorem_5_slope(agents, q, y[1:]) > 0))
        low, high = y[past - 1], y[past]
    return round(float(agents.cdf(high)), 4)


def algorithm_1(
    agents: Population, q1: float, q2: float, delta: float = 0.001, *, mended: bool = False
) -> tuple[float, float, float]:
    """The cost and the two positions that the grid search returns, vectorised.

    As printed, the inner range ends at F(1 − q₂/2) and q₁ is on the left. Mended, it ends at
    F⁻¹(1 − q₂/2) and both orders are searched.
    """
    if not mended:
        return _one_order(agents, q1, q2, delta, float(agents.cdf(1 - q2 / 2)))
    straight = _one_order(agents, q1, q2, delta, float(agents.quantile(1 - q2 / 2)))
    cost, y2, y1 = _one_order(agents, q2, q1, delta, float(agents.quantile(1 - q1 / 2)))
    return min(straight, (cost, y1, y2))


def _one_order(
    agents: Population, q1: float, q2: float, delta: float, end: float
) -> tuple[float, float, float]:
    last = float(agents.quantile(1 - q1 - q2))
    t, s = np.append(np.arange(0, last, delta), last), np.append(np.arange(0, end, delta), end)
    nearest = agents.quantile(agents.cdf(t) + q1 + q2)
    farther = np.where(s >= nearest[:, None], site_cost(agents, q2, s), np.inf)
    costs = site_cost(agents, q1, t)[:, None] + np.c_[site_cost(agents, q2, nearest), farther]
    i, j = np.unravel_index(costs.argmin(), costs.shape)
    return float(costs[i, j]), float(t[i]), float(s[j - 1] if j else nearest[i])
