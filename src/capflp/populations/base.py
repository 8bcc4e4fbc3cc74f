"""The interface against which every limit formula is written."""

from __future__ import annotations

import reprlib
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from capflp.problem import InputError

Array: TypeAlias = NDArray[Any]

# A level this close to a step is taken to be on it: 0.1 + 0.2 selects the third of ten atoms.
ON_STEP = 1e-13
# A level this far from a step is clear of it.
PAST_EDGE = 10 * ON_STEP
# A range that holds a smaller share of the agents has too few digits left to truncate to.
LEAST_MASS = 1e-6


def floats(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=float)


def given_numbers(values: Any, what: str) -> Array:
    """A user's numbers as floats. Dates, words and masked entries are refused."""
    if isinstance(values, Iterator):
        values = list(values)
    try:
        array = np.asarray(values)
        # Booleans, integers, floats, objects such as fractions, and text that may spell a number.
        if array.dtype.kind in "biufOU" and not np.ma.is_masked(values):
            return array.astype(float)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{what} must be numbers, not {reprlib.repr(values)}.")


def levels(values: ArrayLike) -> Array:
    """Quantile levels, with rounding errors past 0 and 1 removed."""
    return floats(values).clip(0.0, 1.0)


def require_weights(weights: Array) -> None:
    if not np.isfinite(weights).all() or (weights < 0).any() or weights.sum() <= 0:
        raise InputError("Weights must be finite, not negative, and not all zero.")


class Population(ABC):
    """A distribution of agents on the line with a finite mean.

    Below, F is its cumulative distribution function and F⁻¹ its quantile function. A *level* u in
    [0, 1] stands for the position F⁻¹(u), which has the share u of the agents on its left. All
    methods take arrays and broadcast.

    `capflp.population` makes one from a name, a SciPy distribution or data. For a population of
    another kind, subclass this one and define both attributes, `cdf`, `pdf`, `quantile` and
    `partial_mean`.

    Attributes
    ----------
    name : str
        What messages call it. With the seed, it also picks a simulation's random stream.
    support : tuple of two floats
        The least and the greatest position, which may be infinite. By default (0, 1).

    Examples
    --------
    >>> import numpy as np
    >>> class Ramp(capflp.Population):
    ...     name = "ramp"
    ...     def cdf(self, x):
    ...         return np.clip(x, 0, 1) ** 2
    ...     def pdf(self, x):
    ...         return np.where(np.clip(x, 0, 1) == x, np.multiply(2, x), 0)
    ...     def quantile(self, u):
    ...         return np.clip(u, 0, 1) ** 0.5
    ...     def partial_mean(self, u):
    ...         return np.clip(u, 0, 1) ** 1.5 * 2 / 3
    >>> round(capflp.design(Ramp(), shares=[1]).positions[0], 4)
    0.7071
    """

    name: str
    support: tuple[float, float] = (0.0, 1.0)

    @abstractmethod
    def cdf(self, x: ArrayLike) -> Array:
        """F(x), the share of agents at or left of x."""

    @abstractmethod
    def pdf(self, x: ArrayLike) -> Array:
        """The density, which is 0 outside the support."""

    @abstractmethod
    def quantile(self, u: ArrayLike) -> Array:
        """The least x with F(x) ≥ u."""

    @abstractmethod
    def partial_mean(self, u: ArrayLike) -> Array:
        """G(u) = ∫₀ᵘ F⁻¹(t) dt, the first moment of the leftmost share u. It is convex."""

    @property
    def steps(self) -> Array:
        """For a population made of atoms, the levels 0, ..., 1 that part them; else empty."""
        return np.empty(0)

    @property
    def is_discrete(self) -> bool:
        """Whether it is made of atoms: positions that each hold a positive share of the agents."""
        return self.steps.size > 0

    @property
    def jumps(self) -> Array:
        """The levels, in order, at which the quantile jumps over a gap between the agents."""
        return self.steps[1:-1]

    @property
    def is_independent(self) -> bool:
        """Whether the agents of a sample are known to be independent draws from F.

        They are not for `Groups`, or for a population that is made from them. A subclass with a
        `sample` of its own may draw in any way, so it must set `is_independent = True` itself.
        """
        return type(self).sample.__module__.startswith("capflp.populations.")

    def shifted(self, by: float) -> Population:
        """The population of X + by."""
        return Rescaled(self, by, 1)

    @property
    def shifts_exactly(self) -> bool:
        """Whether `shifted` can take a large offset away without losing digits."""
        return False

    def named(self, name: str) -> Population:
        """The same population under another name."""
        if name == self.name:
            return self
        renamed = Rescaled(self, 0, 1)
        renamed.name = name
        return renamed

    def sample(self, rng: np.random.Generator, trials: int, agents: int) -> Array:
        """Unsorted positions, of shape (trials, agents)."""
        return self.quantile(rng.random((trials, agents)))

    def window_cost(self, start: ArrayLike, stop: ArrayLike, at: ArrayLike | None = None) -> Array:
        """∫ |F⁻¹(t) − y| dt over the levels from `start` to `stop`.

        The facility is at the position y = `at`, or else at the window's median, where the cost
        is least. Ours: split the integral at the level s = F(y), clipped to the window [a, b], to
        get G(a) + G(b) − 2G(s) + y(2s − a − b). At the median, s = (a + b)/2.
        """
        a = levels(start)
        b = levels(stop)
        ends = self.partial_mean(a) + self.partial_mean(b)
        if at is None:
            return ends - 2 * self.partial_mean((a + b) / 2)
        split = np.clip(self.cdf(at), a, b)
        return ends - 2 * self.partial_mean(split) + floats(at) * (2 * split - a - b)

    def __repr__(self) -> str:
        return f"<population {self.name}>"


class Rescaled(Population):
    """The population of `offset + scale * X`."""

    def __init__(self, base: Population, offset: float, scale: float) -> None:
        if not 0 < scale < np.inf or not np.isfinite(offset):
            raise InputError(f"Cannot rescale by {scale:g} and shift by {offset:g}.")
        self.base = base
        self.offset = offset
        self.scale = scale
        self.name = f"{offset:g}+{scale:g}*{base.name}"
        self.support = (offset + scale * base.support[0], offset + scale * base.support[1])

    def cdf(self, x: ArrayLike) -> Array:
        return self.base.cdf((floats(x) - self.offset) / self.scale)

    def pdf(self, x: ArrayLike) -> Array:
        return self.base.pdf((floats(x) - self.offset) / self.scale) / self.scale

    def quantile(self, u: ArrayLike) -> Array:
        return self.offset + self.scale * self.base.quantile(u)

    def partial_mean(self, u: ArrayLike) -> Array:
        return self.offset * levels(u) + self.scale * self.base.partial_mean(u)

    @property
    def steps(self) -> Array:
        return self.base.steps

    @property
    def jumps(self) -> Array:
        return self.base.jumps

    @property
    def is_independent(self) -> bool:
        return super().is_independent and self.base.is_independent

    def shifted(self, by: float) -> Population:
        if self.offset == 0 and self.base.shifts_exactly:
            return Rescaled(self.base.shifted(by / self.scale), 0, self.scale)
        return Rescaled(self.base, self.offset + by, self.scale)

    @property
    def shifts_exactly(self) -> bool:
        if self.offset == 0:
            return self.base.shifts_exactly
        # Changing the offset is exact, and helps if the offset is what puts the agents far out.
        return abs(self.offset) > abs(self.scale * float(self.base.quantile(0.5)))

    def sample(self, rng: np.random.Generator, trials: int, agents: int) -> Array:
        return self.offset + self.scale * self.base.sample(rng, trials, agents)


class Truncated(Population):
    """The part of a continuous population that lies between `low` and `high`."""

    def __init__(self, base: Population, low: float, high: float) -> None:
        self.base = base
        self.name = f"{base.name}[{low:g},{high:g}]"
        self.support = (max(low, base.support[0]), min(high, base.support[1]))
        self._range = (low, high)
        self._below = float(base.cdf(low))
        self._mass = float(base.cdf(high)) - self._below
        if not self._mass > LEAST_MASS:
            raise InputError(f"Next to none of {base.name} lies between {low:g} and {high:g}.")

    def cdf(self, x: ArrayLike) -> Array:
        # Further out the base may be slow, and the answer is the same.
        inside = floats(x).clip(*self._range)
        return levels((self.base.cdf(inside) - self._below) / self._mass)

    def pdf(self, x: ArrayLike) -> Array:
        inside = np.clip(floats(x), *self.support)
        return np.where(inside == x, self.base.pdf(inside) / self._mass, 0.0)

    def quantile(self, u: ArrayLike) -> Array:
        return np.clip(self.base.quantile(self._below + self._mass * levels(u)), *self.support)

    def partial_mean(self, u: ArrayLike) -> Array:
        moment = self.base.partial_mean(self._below + self._mass * levels(u))
        return (moment - self.base.partial_mean(self._below)) / self._mass

    @property
    def jumps(self) -> Array:
        inside = (self.base.jumps - self._below) / self._mass
        return inside[(inside > ON_STEP) & (inside < 1 - ON_STEP)]

    @property
    def is_independent(self) -> bool:
        return super().is_independent and self.base.is_independent

    def shifted(self, by: float) -> Population:
        return Truncated(self.base.shifted(by), self.support[0] + by, self.support[1] + by)

    @property
    def shifts_exactly(self) -> bool:
        return self.base.shifts_exactly
