"""A function that is slow to evaluate, as polynomials that follow it to rounding error."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev, polynomial
from numpy.typing import ArrayLike

from capflp.populations.base import Array, floats

_TERMS = 11
_NODES = chebyshev.chebpts2(_TERMS)
_TO_CHEBYSHEV = np.linalg.inv(chebyshev.chebvander(_NODES, _TERMS - 1))
# Its entries are whole numbers. Powers are quicker to evaluate than Chebyshev's polynomials.
_TO_POWERS = np.linalg.solve(
    polynomial.polyvander(_NODES, _TERMS - 1), chebyshev.chebvander(_NODES, _TERMS - 1)
).round()
# Of the last two coefficients. Those of a smooth function fall fast, so its error is far less.
_TOLERANCE = 3e-13


class Interpolated:
    """The function, with a polynomial between each two breaks.

    `sizes` has, for each cell, the size to which errors are relative, and `fits` says whether the
    polynomial's last coefficients are negligible beside it. Where they are not, as at a kink, and
    outside the breaks, the function itself is called.
    """

    def __init__(self, function: Callable[[Array], Array], breaks: Array, sizes: Array) -> None:
        self._function = function
        self._breaks = breaks
        self._half = np.diff(breaks) / 2
        self._middle = breaks[:-1] + self._half
        nodes = np.clip(self._middle + np.outer(_NODES, self._half), breaks[:-1], breaks[1:])
        values = function(nodes)
        # Taken from the cell's start, so that rounding is relative to the change within the cell.
        series = _TO_CHEBYSHEV @ (values - values[0])
        self.fits = (np.abs(series[-2:]).sum(axis=0) <= _TOLERANCE * sizes) & (self._half > 0)
        self._coefficients = _TO_POWERS @ series
        self._coefficients[0] += values[0]

    def __call__(self, x: ArrayLike) -> Array:
        x = floats(x)
        cell = np.searchsorted(self._breaks[1:-1], x, side="right")
        is_covered = self.fits[cell] & (self._breaks[0] <= x) & (x <= self._breaks[-1])
        if is_covered.all():
            return self._polynomials(cell, x)
        values = np.empty(x.shape)
        values[is_covered] = self._polynomials(cell[is_covered], x[is_covered])
        values[~is_covered] = self._function(x[~is_covered])
        return values

    def _polynomials(self, cell: Array, x: Array) -> Array:
        inside = (x - self._middle[cell]) / self._half[cell]
        values, *lower_powers = self._coefficients.take(cell, axis=1)[::-1]
        for coefficients in lower_powers:
            values *= inside
            values += coefficients
        return floats(values)
