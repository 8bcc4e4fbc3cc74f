"""The densities of the Kolmogorov–Smirnov statistics of n draws, at which SciPy is slow.

Each is a polynomial between multiples of 1/2n, and only the first few of those are sharp kinks.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from capflp.populations.base import Array, floats

# The time for a value grows with n, and past these SciPy's approximations are quicker.
MOST_ONE_SIDED = 10**6
MOST_TWO_SIDED = 2500
_SHARP_KINKS = 12
# Beyond this n·x², both sides exceed x with a chance below 10⁻¹².
_FAR_OUT = 3.6
# Beyond this n·x², even one side does so with a chance below 10⁻³⁰.
_EMPTY = 36
_COMPLEX_STEP = 1e-30


class OneSided:
    """By Birnbaum and Tingey, the share beyond x is a sum over the j below n(1 − x).

    Its terms are C(n, j) · x · (x + j/n)^(j − 1) · (1 − x − j/n)^(n − j).
    """

    def __init__(self, n: int) -> None:
        self._n = n
        self._j = np.arange(n, dtype=float)
        self._log_choices = -math.log(n + 1) - special.betaln(self._j + 1, n - self._j + 1)
        self.kinks = tuple(j / n for j in range(1, _SHARP_KINKS))

    def rough_quantile(self, u: ArrayLike) -> Array:
        """For large n, the share beyond x is exp(−2nx²)."""
        return np.sqrt(-np.log1p(-floats(u)) / (2 * self._n))

    def density(self, x: float) -> float:
        n = self._n
        if not 0 < x < 1 or n * x * x > _EMPTY:
            return 0.0
        reached = x + self._j / n
        count = int(np.searchsorted(reached, 1))
        j, reached = self._j[:count], reached[:count]
        logs = self._log_choices[:count] + (j - 1) * np.log(reached) + (n - j) * np.log1p(-reached)
        slopes_of_logs = 1 / x + (j - 1) / reached - (n - j) / (1 - reached)
        return -x * float(np.exp(logs) @ slopes_of_logs)


class TwoSided:
    """By Durbin, the cdf is n!/nⁿ times the middle entry of the n-th power of a matrix."""

    def __init__(self, n: int) -> None:
        self._n = n
        self._one_sided = OneSided(n)
        self.kinks = tuple(j / (2 * n) for j in range(1, _SHARP_KINKS))

    def density(self, x: float) -> float:
        if x >= 0.5 or (x > 0 and self._n * x * x > _FAR_OUT):
            return 2 * self._one_sided.density(x)
        if not 2 * self._n * x > 1:
            return 0.0
        # A polynomial's value at x + iε has ε times its slope as the imaginary part.
        return self._cdf(complex(x, _COMPLEX_STEP)).imag / _COMPLEX_STEP

    def _cdf(self, x: complex) -> complex:
        n = self._n
        k = math.ceil(n * x.real)
        h = k - n * x
        orders = np.arange(1, 2 * k)
        inverse_factorials = special.rgamma(orders + 1)
        matrix = special.rgamma(np.subtract.outer(orders, orders) + 2).astype(complex)
        edge = np.cumprod(np.full(len(orders), h)) * inverse_factorials
        matrix[:, 0] -= edge
        matrix[-1] -= edge[::-1]
        if h.real > 0.5:
            matrix[-1, 0] += (2 * h - 1) ** len(orders) * inverse_factorials[-1]
        # Divided by e, the powers stay within the range of floats.
        middle = np.linalg.matrix_power(matrix / math.e, n)[k - 1, k - 1]
        return complex(middle * math.exp(math.lgamma(n + 1) + n - n * math.log(n)))
