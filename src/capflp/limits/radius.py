"""One facility in the limit: how far it reaches, what that costs, and the derivatives.

Every function broadcasts over the position y.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from capflp.populations.base import Array, Population, floats
from capflp.problem import InputError


def bounded_support(population: Population) -> tuple[float, float]:
    if not np.isfinite(population.support).all():
        raise InputError(f"Scarce capacity needs a bounded population. {population.name} is not.")
    return population.support


def _bracket(population: Population, share: float, y: Array) -> tuple[Array, Array]:
    """Radii that hold no more and no less than the share. They differ only across an atom."""
    left, right = bounded_support(population)
    low, high = np.zeros_like(y), np.maximum(y - left, right - y) * (1 + 1e-9) + 1e-9
    r, smooth = high * share / 2, not population.steps.size
    for step in range(80):
        ends = np.stack([y - r, y + r])
        below, above = population.cdf(ends)
        excess = above - below - share
        low, high = np.where(excess <= 1e-14, r, low), np.where(excess >= -1e-14, r, high)
        if (high - low <= 1e-15 * (right - left)).all():
            break
        newton = low
        if smooth and step < 20:
            try:
                with np.errstate(all="ignore"):
                    newton = r - excess / population.pdf(ends).sum(axis=0)
            except InputError:  # A mixture with atoms has no density.
                smooth = False
        r = np.where((low < newton) & (newton < high), newton, (low + high) / 2)
    return low, high


def radius(population: Population, share: float, y: ArrayLike) -> Array:
    """R(y), with μ[y − R, y + R] = share."""
    return _bracket(population, share, floats(y))[1]


def site_cost(population: Population, share: float, y: ArrayLike) -> Array:
    """W(y), the distance per agent when the nearest share of the population is served."""
    at = floats(y)
    low, high = _bracket(population, share, at)
    start = np.maximum(population.cdf(at - high), population.cdf(at + low) - share)
    return population.window_cost(start, start + share, at)


def radius_slope(population: Population, share: float, y: ArrayLike) -> Array:
    """R′(y) = (f(y − R) − f(y + R)) / (f(y − R) + f(y + R))."""
    r = radius(population, share, y)
    left, right = population.pdf(floats(y) - r), population.pdf(floats(y) + r)
    return (left - right) / (left + right)


def cost_slope(population: Population, share: float, y: ArrayLike) -> Array:
    """W′(y) = 2F(y) − F(y − R) − F(y + R): those served on the left less those on the right."""
    at, r = floats(y), radius(population, share, y)
    return 2 * population.cdf(at) - population.cdf(at - r) - population.cdf(at + r)
