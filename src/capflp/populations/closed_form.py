"""Populations whose quantile and partial mean have closed forms."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from capflp.populations.base import Array, Population, floats, given_numbers, levels
from capflp.populations.interpolated import Interpolated
from capflp.problem import InputError

# Pieces that touch may be apart by rounding, which is far less than this part of their width.
_LEAST_GAP = 1e-6
# The ends of cells that shrink towards the levels 0 and 1, where a quantile is seldom smooth.
_LEVELS = special.expit(np.linspace(-9, 9, 101))


class Beta(Population):
    """The density proportional to x^(α − 1) (1 − x)^(β − 1) on [0, 1].

    Parameters
    ----------
    alpha, beta : float
        The shapes α and β, both positive. The mean is α / (α + β).

    Examples
    --------
    >>> crowd = capflp.Beta(2, 6)
    >>> crowd
    <population beta(2,6)>
    >>> print(crowd.quantile([0.25, 0.5, 0.75]).round(3))
    [0.138 0.228 0.341]
    """

    def __init__(self, alpha: float, beta: float) -> None:
        alpha, beta = given_numbers([alpha, beta], "A Beta's parameters").tolist()
        self.name = f"beta({alpha:.15g},{beta:.15g})"
        if not (0 < alpha < np.inf and 0 < beta < np.inf):
            raise InputError(f"Both parameters of {self.name} must be positive and finite.")
        self.alpha = alpha
        self.beta = beta

    def cdf(self, x: ArrayLike) -> Array:
        return special.betainc(self.alpha, self.beta, levels(x))

    def pdf(self, x: ArrayLike) -> Array:
        inside = levels(x)
        log = special.xlogy(self.alpha - 1, inside) + special.xlog1py(self.beta - 1, -inside)
        return np.where(inside == x, np.exp(log - special.betaln(self.alpha, self.beta)), 0.0)

    def quantile(self, u: ArrayLike) -> Array:
        level = levels(u)
        x = special.betaincinv(self.alpha, self.beta, level)
        # At a few isolated levels SciPy gives an end of the support, and just beside them it is
        # right. Beta(2, 1.6) has one at 0.625.
        at_an_end = ((x == 0) | (x == 1)) & (level > 0) & (level < 1)
        if at_an_end.any():
            beside = special.betaincinv(self.alpha, self.beta, level * (1 - 1e-13))
            return np.where(at_an_end, beside, x)
        return x

    def partial_mean(self, u: ArrayLike) -> Array:
        # A design asks for tens of thousands, and SciPy is quick only if the shapes are whole.
        if self.alpha % 1 == 0 and self.beta % 1 == 0:
            return self._partial_mean(u)
        return self._interpolated_partial_mean(u)

    @cached_property
    def _interpolated_partial_mean(self) -> Interpolated:
        return Interpolated(self._partial_mean, _LEVELS, self._partial_mean(_LEVELS[:-1]))

    def _partial_mean(self, u: ArrayLike) -> Array:
        """Ours: x times this density is the mean times the density of Beta(α + 1, β)."""
        x = self.quantile(u)
        mean = self.alpha / (self.alpha + self.beta)
        moment = mean * special.betainc(self.alpha + 1, self.beta, x)
        if self.beta >= 1:
            return moment
        # A density that is unbounded at 1 holds real mass within one rounding error of it.
        return moment + x * (levels(u) - self.cdf(x))

    def sample(self, rng: np.random.Generator, trials: int, agents: int) -> Array:
        return rng.beta(self.alpha, self.beta, (trials, agents))


class PiecewiseLinear(Population):
    """The density that runs straight from each point (knot, height) to the next.

    It is 0 outside the knots, and is scaled to enclose an area of 1.

    Parameters
    ----------
    knots : array_like
        Two or more positions, from left to right. Repeat one for a jump in the density.
    heights : array_like
        The density at each knot, up to a common factor. A stretch of height 0 is a gap.
    name : str, optional
        What messages call it. With the seed, it also picks a simulation's random stream.

    Examples
    --------
    Two islands, of which the right one is three times as crowded:

    >>> islands = capflp.PiecewiseLinear([0, 1, 1, 9, 9, 10], [1, 1, 0, 0, 3, 3])
    >>> print(islands.cdf([1, 5, 9.5]))
    [0.25  0.25  0.625]
    """

    def __init__(self, knots: ArrayLike, heights: ArrayLike, name: str | None = None) -> None:
        x = given_numbers(knots, "Knots")
        f = given_numbers(heights, "Heights")
        if x.ndim != 1 or x.shape != f.shape or len(x) < 2:
            raise InputError("A piecewise density needs two or more knots, each with a height.")
        if not np.isfinite([x, f]).all() or (np.diff(x) < 0).any() or (f < 0).any():
            raise InputError("Knots must not decrease, and heights must not be negative.")
        masses = np.diff(x) * (f[:-1] + f[1:]) / 2
        if masses.sum() <= 0:
            raise InputError("A piecewise density must enclose some area.")
        self.name = name or f"piecewise({x.tolist()},{f.tolist()})".replace(" ", "")
        self._knots = x
        self._heights = f
        # The arrays below have an entry for each piece that holds agents, taken at its left end.
        kept = masses > 0
        self._start = x[:-1][kept]
        self._width = np.diff(x)[kept]
        self._height = f[:-1][kept] / masses.sum()
        self._slope = np.diff(f)[kept] / masses.sum() / self._width
        self._level = np.concatenate([[0], np.cumsum(masses[kept] / masses.sum())[:-1]])
        moments = self._moment(np.arange(kept.sum()), self._width)
        self._moment_before = np.concatenate([[0], np.cumsum(moments)[:-1]])
        self.support = (float(self._start[0]), float(x[1:][kept][-1]))

    @property
    def jumps(self) -> Array:
        ends = (self._start + self._width)[:-1]
        narrower = np.minimum(self._width[1:], self._width[:-1])
        apart = self._start[1:] - ends > _LEAST_GAP * narrower
        return self._level[1:][apart]

    def shifted(self, by: float) -> Population:
        return PiecewiseLinear(self._knots + by, self._heights, self.name)

    @property
    def shifts_exactly(self) -> bool:
        return True

    def _mass(self, piece: Array, t: Array) -> Array:
        """∫ f(x) dx over the first length t of a piece."""
        return t * (self._height[piece] + self._slope[piece] * t / 2)

    def _moment(self, piece: Array, t: Array) -> Array:
        """∫ x f(x) dx over the first length t of a piece."""
        about_start = t * t * (self._height[piece] / 2 + self._slope[piece] * t / 3)
        return self._start[piece] * self._mass(piece, t) + about_start

    def _at_position(self, x: ArrayLike) -> tuple[Array, Array]:
        """The last piece that starts left of x, and how far past its start x lies."""
        piece = np.maximum(np.searchsorted(self._start, floats(x), side="right") - 1, 0)
        return piece, floats(x) - self._start[piece]

    def _at_level(self, u: ArrayLike) -> tuple[Array, Array]:
        """The piece that holds the level u, and the length t into it at which u is reached.

        With height h and slope s, ht + st²/2 = mass gives t = 2·mass / (h + √(h² + 2s·mass)). This
        form of the root also holds for s = 0.
        """
        piece = np.maximum(np.searchsorted(self._level, levels(u)) - 1, 0)
        mass = levels(u) - self._level[piece]
        height = self._height[piece]
        denominator = height + np.sqrt(np.maximum(height**2 + 2 * self._slope[piece] * mass, 0))
        t = 2 * mass / np.where(denominator > 0, denominator, 1)
        return piece, np.minimum(t, self._width[piece])

    def cdf(self, x: ArrayLike) -> Array:
        piece, t = self._at_position(x)
        return levels(self._level[piece] + self._mass(piece, np.clip(t, 0, self._width[piece])))

    def pdf(self, x: ArrayLike) -> Array:
        piece, t = self._at_position(x)
        inside = np.clip(t, 0, self._width[piece])
        return np.where(inside == t, self._height[piece] + self._slope[piece] * inside, 0.0)

    def quantile(self, u: ArrayLike) -> Array:
        piece, t = self._at_level(u)
        return self._start[piece] + t

    def partial_mean(self, u: ArrayLike) -> Array:
        piece, t = self._at_level(u)
        return self._moment_before[piece] + self._moment(piece, t)


class Uniform(PiecewiseLinear):
    """The uniform density on [0, 1]."""

    def __init__(self) -> None:
        super().__init__([0, 1], [1, 1], "uniform")

    def quantile(self, u: ArrayLike) -> Array:
        return levels(u)

    def partial_mean(self, u: ArrayLike) -> Array:
        return levels(u) ** 2 / 2


class Triangular(PiecewiseLinear):
    """The density 2(1 − x) on [0, 1]."""

    def __init__(self) -> None:
        super().__init__([0, 1], [2, 0], "triangular")

    def quantile(self, u: ArrayLike) -> Array:
        return 1 - np.sqrt(1 - levels(u))


class NestedUniform(Population):
    """Non-identical agents: each draws θ with density 3θ², then is uniform on [0, θ].

    Ours: the density is ∫ₓ¹ 3θ²/θ dθ = 3(1 − x²)/2, so F(x) = (3x − x³)/2. At x = 2 sin(t) this
    is sin(3t), which gives the quantile.
    """

    name = "nested-uniform"

    def cdf(self, x: ArrayLike) -> Array:
        return levels(x) * (3 - levels(x) ** 2) / 2

    def pdf(self, x: ArrayLike) -> Array:
        return np.where(levels(x) == x, 1.5 * (1 - levels(x) ** 2), 0.0)

    def quantile(self, u: ArrayLike) -> Array:
        return 2 * np.sin(np.arcsin(levels(u)) / 3)

    def partial_mean(self, u: ArrayLike) -> Array:
        x = self.quantile(u)
        return 3 * x**2 / 4 - 3 * x**4 / 8

    def sample(self, rng: np.random.Generator, trials: int, agents: int) -> Array:
        return np.cbrt(rng.random((trials, agents))) * rng.random((trials, agents))


class Normal(Population):
    """The standard normal distribution."""

    name = "normal"
    support = (-np.inf, np.inf)

    def cdf(self, x: ArrayLike) -> Array:
        return special.ndtr(floats(x))

    def pdf(self, x: ArrayLike) -> Array:
        return np.exp(-(floats(x) ** 2) / 2) / np.sqrt(2 * np.pi)

    def quantile(self, u: ArrayLike) -> Array:
        return special.ndtri(levels(u))

    def partial_mean(self, u: ArrayLike) -> Array:
        return -self.pdf(self.quantile(u))

    def sample(self, rng: np.random.Generator, trials: int, agents: int) -> Array:
        return rng.standard_normal((trials, agents))


class Exponential(Population):
    """The exponential distribution with mean 1."""

    name = "exponential"
    support = (0.0, np.inf)

    def cdf(self, x: ArrayLike) -> Array:
        return -np.expm1(-np.maximum(floats(x), 0))

    def pdf(self, x: ArrayLike) -> Array:
        return np.where(floats(x) >= 0, np.exp(-np.abs(floats(x))), 0.0)

    def quantile(self, u: ArrayLike) -> Array:
        return -special.log1p(-levels(u))

    def partial_mean(self, u: ArrayLike) -> Array:
        return levels(u) + special.xlog1py(1 - levels(u), -levels(u))

    def sample(self, rng: np.random.Generator, trials: int, agents: int) -> Array:
        return rng.standard_exponential((trials, agents))
