"""Any continuous SciPy distribution as a population."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from capflp.populations.base import Array, Population, floats, levels
from capflp.problem import InputError

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
# Cells shrink towards the tail, where the quantile may be unbounded.
_LEVELS = np.concatenate([np.geomspace(1e-9, 1 / 64, 80)[:-1], np.linspace(1 / 64, 0.5, 125)])


class _Tail:
    """The first moment of the outermost share u ≤ ½ on one side, as u·x − ∫ mass beyond."""

    def __init__(self, beyond: Callable[..., Array], position: Callable[..., Array]) -> None:
        from scipy.integrate import quad

        self._beyond, self._position = beyond, position
        self._knots = position(_LEVELS)
        first = _LEVELS[0]
        self._outermost = quad(lambda t: position(first * t), 0, 1, full_output=True)[0]
        cells = self._area(self._knots[:-1], self._knots[1:])
        self._areas = first * (self._knots[0] - self._outermost) + np.append(0, np.cumsum(cells))

    def _area(self, start: Array, stop: Array) -> Array:
        half = (stop - start) / 2
        return half * (
            self._beyond((start + half)[..., None] + half[..., None] * _NODES) @ _WEIGHTS
        )

    def moment(self, u: Array) -> Array:
        inner = np.maximum(u, _LEVELS[0])
        x, cell = self._position(inner), np.searchsorted(_LEVELS, inner, side="right") - 1
        moment = inner * x - self._areas[cell] - self._area(self._knots[cell], x)
        return np.where(u < inner, u * self._outermost, moment)


class ScipyPopulation(Population):
    """A frozen continuous distribution from `scipy.stats`, which must have a finite mean."""

    def __init__(self, distribution: Any, name: str | None = None) -> None:
        if not all(hasattr(distribution, part) for part in ("pdf", "dist", "ppf")):
            raise InputError(f"{name or distribution!r} is not a frozen continuous distribution.")
        arguments = [*map(str, distribution.args)]
        arguments += [f"{key}={value}" for key, value in distribution.kwds.items()]
        self.name = name or f"{distribution.dist.name}({','.join(arguments)})"
        self._law = distribution
        low, high = distribution.support()
        if np.isnan(low) or np.isnan(high):
            raise InputError(f"The parameters of {self.name} are out of range.")
        self.support = (float(low), float(high))
        if np.isinf(self.support).any() and not np.isfinite(distribution.mean()):
            raise InputError(f"{self.name} has no finite mean, so every cost is infinite.")

    @cached_property
    def _tails(self) -> tuple[_Tail, _Tail, float]:
        left, right = _Tail(self._law.cdf, self._law.ppf), _Tail(self._law.sf, self._law.isf)
        half = floats([0.5])
        return left, right, float((left.moment(half) + right.moment(half))[0])

    def cdf(self, x: ArrayLike) -> Array:
        return floats(self._law.cdf(x))

    def pdf(self, x: ArrayLike) -> Array:
        return floats(self._law.pdf(x))

    def quantile(self, u: ArrayLike) -> Array:
        return floats(self._law.ppf(levels(u)))

    def partial_mean(self, u: ArrayLike) -> Array:
        left, right, mean = self._tails
        level = levels(u)
        lower, moment = level <= 0.5, np.empty(level.shape)
        if lower.any():
            moment[lower] = left.moment(level[lower])
        if not lower.all():
            moment[~lower] = mean - right.moment(1 - level[~lower])
        return moment

    def sample(self, rng: np.random.Generator, trials: int, agents: int) -> Array:
        return floats(self._law.rvs(size=(trials, agents), random_state=rng))
