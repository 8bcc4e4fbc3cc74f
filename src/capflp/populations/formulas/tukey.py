"""Tukey's lambda distribution, whose far tails SciPy gets wrong when they are heavy."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from capflp.populations.base import Array, floats

# The logarithm of the least level that is looked for, and the steps that find one to the last bit.
_LOG_OF_LEAST = -700.0
_BISECTIONS = 62


@dataclass(frozen=True)
class HeavyTukey:
    """For λ < 0, the symmetric law with the quantile (u^λ − (1 − u)^λ)/λ.

    SciPy searches for the level u itself, and so stops at about 10⁻¹⁴. Its density then never falls
    further, and the mean looks infinite. Here the search is for log u.
    """

    shape: float

    def ppf(self, u: ArrayLike) -> Array:
        level = floats(u)
        return special.boxcox(level, self.shape) - special.boxcox1p(-level, self.shape)

    def isf(self, u: ArrayLike) -> Array:
        return -self.ppf(u)

    def cdf(self, x: ArrayLike) -> Array:
        beyond = self._share_beyond(x)
        return np.where(floats(x) <= 0, beyond, 1 - beyond)

    def sf(self, x: ArrayLike) -> Array:
        return self.cdf(-floats(x))

    def pdf(self, x: ArrayLike) -> Array:
        """One over the quantile's slope."""
        u = self._share_beyond(x)
        return 1 / (u ** (self.shape - 1) + (1 - u) ** (self.shape - 1))

    def _share_beyond(self, x: ArrayLike) -> Array:
        """The share of the agents who are further out than x, on its side."""
        left = -np.abs(floats(x))
        low = np.full(left.shape, _LOG_OF_LEAST)
        high = np.full(left.shape, np.log(0.5))
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            is_below = self.ppf(np.exp(middle)) < left
            low = np.where(is_below, middle, low)
            high = np.where(is_below, high, middle)
        return np.exp(high)
