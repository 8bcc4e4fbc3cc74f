"""A function that is slow to evaluate, as polynomials that follow it to rounding error."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from capflp.populations.base import Array

_TERMS = 11
_NODES = chebyshev.chebpts2(_TERMS)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_NODES, _TERMS - 1))
# Of the last two coefficients. Those of a smooth function fall fast, so its error is far less.
_TOLERANCE = 3e-13


class Interpolated:
    """The function from the first break to the last, with a polynomial between each two.

    `sizes` has, for each cell, the size to which errors are relative. In a cell where the
    polynomial's last coefficients are not negligible, as at a kink, the function itself is called.
    """

    def __init__(self, function: Callable[[Array], Array], breaks: Array, sizes: Array) -> None:
        self._function = function
        self._breaks = breaks
        self._half = np.diff(breaks) / 2
        self._middle = breaks[:-1] + self._half
        nodes = np.clip(self._middle + np.outer(_NODES, self._half), breaks[:-1], breaks[1:])
        values = function(nodes)
        # Taken from the cell's start, so that rounding is relative to the change within the cell.
        self._coefficients = _TO_COEFFICIENTS @ (values - values[0])
        self._coefficients[0] += values[0]
        self._fits = np.abs(self._coefficients[-2:]).sum(axis=0) <= _TOLERANCE * sizes

    def __call__(self, x: Array) -> Array:
        cell = np.searchsorted(self._breaks[1:-1], x, side="right")
        inside = (x - self._middle[cell]) / self._half[cell]
        values = chebyshev.chebval(inside, self._coefficients[:, cell], tensor=False)
        misfit = ~self._fits[cell]
        if misfit.any():
            values[misfit] = self._function(x[misfit])
        return values
