"""One facility in the limit: how far it reaches, what that costs, and the derivatives.

Every function broadcasts over its last argument. F is the population's cdf and f its density.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from capflp.limits.edges import sides
from capflp.populations.base import Array, Population, floats
from capflp.problem import InputError

# Newton's method gets the first steps, and bisection alone is sure to finish in the rest.
_NEWTON_STEPS = 40
_MOST_STEPS = 100
# Rounding in a share, and in a radius relative to the width of the support.
_SHARE_ERROR = 1e-14
_RADIUS_ERROR = 1e-15


def bounded_support(population: Population) -> tuple[float, float]:
    if not np.isfinite(population.support).all():
        raise InputError(f"Scarce capacity needs a bounded population. {population.name} is not.")
    return population.support


def _bracket(population: Population, share: float, y: Array) -> tuple[Array, Array]:
    """Radii that hold no more and no less than the share. They differ only across an atom."""
    left, right = bounded_support(population)
    low = np.zeros_like(y)
    # A little more than reaches everyone.
    high = np.maximum(y - left, right - y) * (1 + 1e-9) + 1e-9
    r = high * share / 2
    has_density = not population.is_discrete
    for step in range(_MOST_STEPS):
        ends = np.stack([y - r, y + r])
        below, above = population.cdf(ends)
        excess = above - below - share
        low = np.where(excess <= _SHARE_ERROR, r, low)
        high = np.where(excess >= -_SHARE_ERROR, r, high)
        if (high - low <= _RADIUS_ERROR * (right - left)).all():
            break
        middle = (low + high) / 2
        newton = middle
        if has_density and step < _NEWTON_STEPS:
            try:
                with np.errstate(all="ignore"):
                    newton = r - excess / population.pdf(ends).sum(axis=0)
            except InputError:  # A mixture with atoms has no density.
                has_density = False
        r = np.where((low < newton) & (newton < high), newton, middle)
    return low, high


def radius(population: Population, share: float, y: ArrayLike) -> Array:
    """R(y), with μ[y − R, y + R] = share: equation (3) of `bayesian`."""
    _, high = _bracket(population, share, floats(y))
    return high


def site_cost(population: Population, share: float, y: ArrayLike) -> Array:
    """W(y) = ∫ |x − y| dμ over [y − R, y + R]: equation (5) of `bayesian`.

    It is the distance per agent when the nearest share of the population is served.
    """
    site = floats(y)
    low, high = _bracket(population, share, site)
    # Of an atom on the rim only a part may fit, so the window is taken in levels.
    start = np.maximum(population.cdf(site - high), population.cdf(site + low) - share)
    return population.window_cost(start, start + share, site)


def percentile_cost(population: Population, share: float, p: Array) -> Array:
    """W at the percentile p. On an edge, the mean of W on its two sides."""
    left, right = sides(population, p)
    if np.array_equal(left, right):
        return site_cost(population, share, left)
    return (site_cost(population, share, left) + site_cost(population, share, right)) / 2


def radius_slope(population: Population, share: float, y: ArrayLike) -> Array:
    """R′(y) = (f(y − R) − f(y + R)) / (f(y − R) + f(y + R)).

    Ours: differentiate F(y + R) − F(y − R) = share.
    """
    r = radius(population, share, y)
    left = population.pdf(floats(y) - r)
    right = population.pdf(floats(y) + r)
    return (left - right) / (left + right)


def cost_slope(population: Population, share: float, y: ArrayLike) -> Array:
    """W′(y) = 2F(y) − F(y − R) − F(y + R): those served on the left less those on the right.

    Ours, in place of (7) of `bayesian`: as y moves, as many agents enter at one rim as leave at
    the other, all at the distance R, so the rims add nothing.
    """
    site = floats(y)
    r = radius(population, share, y)
    return 2 * population.cdf(site) - population.cdf(site - r) - population.cdf(site + r)
