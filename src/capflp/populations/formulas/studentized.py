"""The studentized range. SciPy is slow at its density, and loses its tail."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from capflp.populations.base import Array, floats

# The ranges that are tabulated, and the trapezoid rule for each, over where its middle may be.
_RANGES = np.linspace(0, 20, 201)
_MIDDLES, _MIDDLE_STEP = np.linspace(-18, 18, 361, retstep=True)
# The divisor is cut off where the logarithm of its density has fallen by this much.
_FALL = 60.0


class _RangeFunction:
    """A function of the range r, of the form ∫ weight(m, r) Δᵖ dm.

    Δ is the chance of a normal draw within r/2 of m. The integral is rᵖ times a function whose
    logarithm is smooth, and a spline follows that.
    """

    def __init__(self, log_weights: Array, power: float) -> None:
        # Imported late, since no other population needs it.
        from scipy.interpolate import make_interp_spline

        r = _RANGES[1:, None]
        left = -np.abs(_MIDDLES)
        within = special.ndtr(left + r / 2) - special.ndtr(left - r / 2)
        log_within_per_range = np.vstack([_log_normal_pdf(_MIDDLES), np.log(within / r)])
        logs = special.logsumexp(log_weights + power * log_within_per_range, axis=1)
        self._spline = make_interp_spline(_RANGES, logs + math.log(_MIDDLE_STEP), k=7)
        self._power = power

    def __call__(self, r: Array) -> Array:
        """It has all but reached its limit where the table ends."""
        inside = np.minimum(r, _RANGES[-1])
        return np.exp(self._spline(inside) + special.xlogy(self._power, inside))


def _log_normal_pdf(z: Array) -> Array:
    return -(z * z + math.log(2 * math.pi)) / 2


class StudentizedRange:
    """The range of k normal draws, over an independent S for which νS² is χ² with ν degrees.

    With F the range's cdf, the cdf at x is the mean of F(Sx). That is a sum over an even grid of
    log S, which serves every x.
    """

    def __init__(self, draws: float, freedom: float) -> None:
        lowest = _log_normal_pdf(_MIDDLES - _RANGES[:, None] / 2)
        highest = _log_normal_pdf(_MIDDLES + _RANGES[:, None] / 2)
        self._range_cdf = _RangeFunction(math.log(draws) + lowest, draws - 1)
        pairs = draws * (draws - 1)
        self._range_pdf = _RangeFunction(math.log(pairs) + lowest + highest, draws - 2)

        # The step resolves the logarithms of S and of the range, which narrow as ν and k grow.
        step = 1 / math.hypot(8, 2.2 * math.sqrt(freedom), 5 * math.log(draws))
        reach = math.sqrt(_FALL / freedom)
        log_s = np.arange(-_FALL / freedom - reach, reach, step)
        log_density = freedom * (log_s - np.expm1(2 * log_s) / 2)
        kept = log_density > -_FALL
        self._divisors = np.exp(log_s[kept])
        self._weights = special.softmax(log_density[kept])

    @staticmethod
    def is_within_reach(draws: float, freedom: float) -> bool:
        """Beyond this the tables are too coarse or the grid too long. SciPy takes ν ≥ 10⁵ as ∞."""
        return 2 <= draws <= 10**6 and 0.1 <= freedom < 100_000

    def _ranges(self, x: ArrayLike) -> Array:
        return np.multiply.outer(np.maximum(floats(x), 0), self._divisors)

    def pdf(self, x: ArrayLike) -> Array:
        ranges = self._ranges(x)
        density = np.where(ranges < _RANGES[-1], self._range_pdf(ranges), 0)
        return np.where(floats(x) < 0, 0, density @ (self._divisors * self._weights))

    def cdf(self, x: ArrayLike) -> Array:
        return self._range_cdf(self._ranges(x)) @ self._weights
