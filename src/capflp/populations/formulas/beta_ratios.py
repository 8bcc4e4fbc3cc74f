"""Two laws that are made from a Beta variable B, and whose far tails SciPy gets wrong if heavy.

SciPy takes the smaller of B and 1 − B from a difference, in which its digits cancel.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from capflp.populations.base import Array, floats
from capflp.populations.closed_form import Beta


@dataclass(frozen=True)
class SkewT:
    """Jones and Faddy's skew t: √(a + b) · sinh(logit(B)/2), for B from Beta(a, b)."""

    a: float
    b: float

    def _logit(self, x: ArrayLike) -> Array:
        return 2 * np.arcsinh(floats(x) / math.sqrt(self.a + self.b))

    def pdf(self, x: ArrayLike) -> Array:
        logit = self._logit(x)
        log = (self.a + 0.5) * special.log_expit(logit) + (self.b + 0.5) * special.log_expit(-logit)
        return 4 * np.exp(log - special.betaln(self.a, self.b)) / math.sqrt(self.a + self.b)

    def cdf(self, x: ArrayLike) -> Array:
        logit = self._logit(x)
        left = special.betainc(self.a, self.b, special.expit(logit))
        right = special.betainc(self.b, self.a, special.expit(-logit))
        return np.where(logit < 0, left, 1 - right)

    def sf(self, x: ArrayLike) -> Array:
        return SkewT(self.b, self.a).cdf(-floats(x))

    def ppf(self, u: ArrayLike) -> Array:
        below = Beta(self.a, self.b).quantile(u)
        above = Beta(self.b, self.a).quantile(1 - floats(u))
        with np.errstate(divide="ignore"):
            return math.sqrt(self.a + self.b) * (below - above) / (2 * np.sqrt(below * above))

    def isf(self, u: ArrayLike) -> Array:
        return -SkewT(self.b, self.a).ppf(u)


def noncentral_f_pdf(m: float, n: float, noncentrality: float, x: ArrayLike) -> Array:
    """For m and n degrees of freedom. The odds of B are mx/n.

    It is the central density times Kummer's function, in the form that cannot overflow.
    """
    odds = np.maximum(floats(x), 0) * m / n
    log_central = special.xlogy(m / 2 - 1, odds) - (m + n) / 2 * np.log1p(odds)
    log = log_central - special.betaln(m / 2, n / 2) - noncentrality / 2 / (1 + odds)
    kummer = special.hyp1f1(-n / 2, m / 2, -noncentrality / 2 * (1 - 1 / (1 + odds)))
    return np.where(floats(x) < 0, 0, m / n * np.exp(log) * kummer)
