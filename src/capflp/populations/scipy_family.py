"""Any continuous SciPy distribution as a population."""

from __future__ import annotations

import logging
import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from capflp.populations.base import LEAST_MASS, Array, Population, Rescaled, floats, levels
from capflp.populations.closed_form import PiecewiseLinear
from capflp.populations.interpolated import Interpolated
from capflp.populations.laws import Function, Law, law_of
from capflp.populations.tabulated import tabulated
from capflp.populations.tails import excess_beyond
from capflp.problem import InputError

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
# Cells shrink towards the tail, where the quantile may be unbounded.
_LEVELS = np.concatenate([np.geomspace(1e-9, 1 / 64, 80)[:-1], np.linspace(1 / 64, 0.5, 125)])
# Further out, few moments are asked for, and SciPy may have to integrate for each value.
_FIRST_INTERPOLATED = int(np.searchsorted(_LEVELS, 1e-5))
# The levels at which a law's position is first looked up.
_LANDMARKS = [0.001, 0.05, 0.25, 0.5, 0.75, 0.95, 0.999]
# A table ends where less than this share of the agents lies beyond.
_LEFT_OUT = 1e-16
# The mean of this outermost share comes from the density, since a table holds too few digits there.
_OUTERMOST = 1e-6
_MASS_TOLERANCE = 1e-5
_LONGEST_STEP = 1e200
_FEW_DRAWS = 100
# The two sides, as indices into a support, and the direction in which each tail runs.
_LEFT, _RIGHT = 0, 1
_OUTWARDS = {_LEFT: -1, _RIGHT: 1}


class NoMeanError(InputError):
    """A distribution whose tails are too heavy. Truncated to a range, it can still be used."""


@contextmanager
def _quietly() -> Iterator[None]:
    """Far out in a tail SciPy overflows and warns. The values that come back are checked."""
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        yield


def _guarded(function: Function) -> Function:
    """The function, with NaN in place of an error. Of a table, only the rows that fail get it."""

    def values(x: Any) -> Array:
        try:
            return floats(function(np.ravel(x))).reshape(np.shape(x))
        except (ArithmeticError, ValueError, RuntimeError):
            if np.ndim(x) > 1:
                return np.array([values(row) for row in x])
            return np.full(np.shape(x), np.nan)

    return values


def _interpolated_between(function: Function, knots: Array) -> Interpolated:
    """A function that is never negative, with errors relative to its values at the knots."""
    # Two cells between knots, since positions may grow far faster than levels.
    breaks = np.sort(np.append(knots, (knots[:-1] + knots[1:]) / 2))
    with _quietly():
        values = function(breaks)
        return Interpolated(function, breaks, np.minimum(values[:-1], values[1:]))


class _Outline:
    """Where a law's agents are, roughly, and what its tails add to its mean."""

    def __init__(self, law: Law) -> None:
        self.law = law
        self.pdf = _guarded(law.pdf)
        self.landmarks = _guarded(law.ppf)(_LANDMARKS)
        if not np.isfinite(self.landmarks).all() or self.landmarks[0] >= self.landmarks[-1]:
            raise InputError(f"SciPy cannot compute the quantiles of {law.name}.")

    def _outer_landmarks(self, side: int) -> tuple[float, float]:
        """The outermost landmark on one side, and its neighbour."""
        if side == _LEFT:
            return self.landmarks[0], self.landmarks[1]
        return self.landmarks[-1], self.landmarks[-2]

    def excess(self, start: float, side: int) -> float:
        """∫ |x − start| f(x) dx over the tail beyond `start`."""
        outer, inner = self._outer_landmarks(side)
        spread = abs(outer - inner)
        if spread == 0:
            spread = self.landmarks[-1] - self.landmarks[0]
        return excess_beyond(self.pdf, start, spread / 8, self.law.support[side])

    @property
    def has_mean(self) -> bool:
        for side in (_LEFT, _RIGHT):
            outer, _ = self._outer_landmarks(side)
            if math.isinf(self.law.support[side]) and not math.isfinite(self.excess(outer, side)):
                return False
        return True

    def breaks(self, low: float, high: float) -> list[float]:
        """The points from low to high at which a table of the density starts a new panel."""
        points = [*self.landmarks, *self._along_tail(_LEFT, low), *self._along_tail(_RIGHT, high)]
        inside = [point for point in (*points, *self.law.kinks) if low < point < high]
        ends = [end for end in (low, high) if math.isfinite(end)]
        return sorted({*ends, *inside})

    def _along_tail(self, side: int, end: float) -> Iterator[float]:
        """Points ever further apart, until they pass the `end` or an unbounded tail is empty."""
        point, inner = self._outer_landmarks(side)
        step = point - inner
        while step != 0 and (end - point) * step > 0 and abs(step) < _LONGEST_STEP:
            point = point + step
            step = 2 * step
            yield point
            if math.isinf(end) and not self.pdf(point) * abs(step) > _LEFT_OUT:
                return


class _Tail:
    """The first moment of the outermost share u ≤ ½ on one side.

    Ours: on the left, with x = F⁻¹(u), integrating by parts gives u·x − ∫ F up to x. On the right,
    1 − F takes the place of F. So `beyond` is the share of the agents beyond a position, and
    `position` is its inverse. The integral is a sum over cells, each by Gauss–Legendre's rule.
    """

    def __init__(self, beyond: Function, position: Function, outline: _Outline, side: int) -> None:
        self._position = position
        self._knots = _guarded(position)(_LEVELS)
        self.usable = bool(np.isfinite(self._knots).all())
        if self.usable:
            self.inner_knots = self._knots[_FIRST_INTERPOLATED:]
            self._beyond = _interpolated_between(beyond, self.inner_knots)
            # Areas are taken inwards, so those on the right are negative.
            outermost_area = -_OUTWARDS[side] * outline.excess(self._knots[0], side)
            self._outermost_mean = self._knots[0] - outermost_area / _LEVELS[0]
            cells = self._area(self._knots[:-1], self._knots[1:])
            self._areas = outermost_area + np.append(0, np.cumsum(cells))
            self.usable = bool(np.isfinite(self._areas).all())

    def _area(self, start: Array, stop: Array) -> Array:
        half = (stop - start) / 2
        nodes = (start + half)[..., None] + half[..., None] * _NODES
        return half * (self._beyond(nodes) @ _WEIGHTS)

    def _integrated(self, u: Array) -> Array:
        x = self._position(u)
        cell = np.searchsorted(_LEVELS, u, side="right") - 1
        return u * x - self._areas[cell] - self._area(self._knots[cell], x)

    @cached_property
    def _interpolated(self) -> Interpolated:
        """A design asks for a hundred thousand moments, and each takes nine of SciPy's values."""
        kept = slice(_FIRST_INTERPOLATED, None)
        sizes = np.abs(_LEVELS * self._knots) + np.abs(self._areas)
        with _quietly():
            return Interpolated(self._integrated, _LEVELS[kept], sizes[kept][1:])

    def moment(self, u: Array) -> Array:
        moment = u * self._outermost_mean
        is_inner = u >= _LEVELS[_FIRST_INTERPOLATED]
        moment[is_inner] = self._interpolated(u[is_inner])
        is_outer = (u >= _LEVELS[0]) & ~is_inner
        if is_outer.any():
            moment[is_outer] = self._integrated(u[is_outer])
        return moment


class _ByFormulas(Population):
    """A law through its own formulas, which are interpolated where a design asks most of them."""

    def __init__(self, outline: _Outline) -> None:
        law = outline.law
        self._law = law
        self.name = law.name
        self.support = law.support
        self._left = _Tail(law.cdf, law.ppf, outline, _LEFT)
        self._right = _Tail(law.sf, law.isf, outline, _RIGHT)
        # Formulas can be plainly wrong: SciPy's sf for ncf is negative if it has no noncentrality.
        median = np.median(outline.landmarks)
        sides_add_up = abs(law.cdf(median) + law.sf(median) - 1) < _MASS_TOLERANCE
        self.usable = self._left.usable and self._right.usable and sides_add_up

    @cached_property
    def _mean(self) -> float:
        half = floats([0.5])
        return float((self._left.moment(half) + self._right.moment(half))[0])

    @property
    def _knots(self) -> Array:
        return np.concatenate([self._left.inner_knots, self._right.inner_knots[::-1]])

    @cached_property
    def _cdf(self) -> Interpolated:
        return _interpolated_between(self._law.cdf, self._knots)

    @cached_property
    def _pdf(self) -> Interpolated:
        density = _interpolated_between(self._law.pdf, self._knots)
        # A narrow peak can hide between the nodes, but it leaves a step in the cdf.
        density.fits &= self._cdf.fits
        return density

    def cdf(self, x: ArrayLike) -> Array:
        with np.errstate(all="ignore"):
            return self._cdf(x)

    def pdf(self, x: ArrayLike) -> Array:
        with np.errstate(all="ignore"):
            return self._pdf(x)

    def quantile(self, u: ArrayLike) -> Array:
        return floats(self._law.ppf(levels(u)))

    def partial_mean(self, u: ArrayLike) -> Array:
        level = levels(u)
        lower = level <= 0.5
        moment = np.empty(level.shape)
        if lower.any():
            moment[lower] = self._left.moment(level[lower])
        if not lower.all():
            moment[~lower] = self._mean - self._right.moment(1 - level[~lower])
        return moment

    def sample(self, rng: np.random.Generator, trials: int, agents: int) -> Array:
        return floats(self._law.draw(rng, (trials, agents)))


class _ByTable(Population):
    """A law between `low` and `high`, through a table of its density."""

    def __init__(self, outline: _Outline, low: float, high: float) -> None:
        law = outline.law
        self._law = law
        self.name = law.name
        self.support = (low, high)
        self._is_whole = self.support == law.support
        self._has_warned = False
        knots, heights = tabulated(outline.pdf, outline.breaks(low, high))
        mass = float(np.trapezoid(heights, knots))
        wanted = 1.0 if self._is_whole else float(law.cdf(high) - law.cdf(low))
        if not abs(mass - wanted) <= _MASS_TOLERANCE * wanted:
            raise InputError(
                f"SciPy's density of {law.name} cannot be integrated accurately: it gives a mass "
                f"of {mass:.7g} in place of {wanted:.7g}."
            )
        self._table = PiecewiseLinear(knots, heights, "table")
        self._missed_left = self._missed(outline, _LEFT)
        self._missed_right = self._missed(outline, _RIGHT)

    def _missed(self, outline: _Outline, side: int) -> float:
        """What the table misses of the first moment of one tail."""
        if math.isfinite(self.support[side]):
            return 0.0
        if side == _LEFT:
            window = [0, _OUTERMOST]
            start = float(self._table.quantile(_OUTERMOST))
        else:
            window = [1 - _OUTERMOST, 1]
            start = float(self._table.quantile(1 - _OUTERMOST))
        by_density = _OUTERMOST * start + _OUTWARDS[side] * outline.excess(start, side)
        by_table = float(np.diff(self._table.partial_mean(window))[0])
        return by_density - by_table

    def cdf(self, x: ArrayLike) -> Array:
        return self._table.cdf(x)

    def pdf(self, x: ArrayLike) -> Array:
        return self._table.pdf(x)

    def quantile(self, u: ArrayLike) -> Array:
        level = levels(u)
        return np.select([level == 0, level == 1], list(self.support), self._table.quantile(level))

    def partial_mean(self, u: ArrayLike) -> Array:
        level = levels(u)
        left = np.where(level > 0, self._missed_left, 0.0)
        right = np.where(level == 1, self._missed_right, 0.0)
        return self._table.partial_mean(level) + left + right

    def sample(self, rng: np.random.Generator, trials: int, agents: int) -> Array:
        if not self._is_whole:
            return super().sample(rng, trials, agents)
        if self._law.draws_slowly and trials * agents > _FEW_DRAWS and not self._has_warned:
            self._has_warned = True
            logging.getLogger("capflp").warning(
                "Note: SciPy searches for each draw from %s, which takes a millisecond or more. "
                "A simulation with the quantile sampler is far quicker.",
                self.name,
            )
        return floats(self._law.draw(rng, (trials, agents)))


class ScipyPopulation(Rescaled):
    """A continuous distribution from `scipy.stats`, which must have a finite mean.

    That is decided from how the density falls, since SciPy's own mean can be wrong where it is not
    finite. A law without one is truncated to `bounds`, if they are given.
    """

    def __init__(
        self, distribution: Any, name: str | None = None, bounds: tuple[float, float] | None = None
    ) -> None:
        law = law_of(distribution, name)
        with _quietly():
            outline = _Outline(law)
            if outline.has_mean:
                super().__init__(_whole(outline), law.location, law.scale)
                self.name = law.name
            elif bounds is not None:
                super().__init__(_truncated(outline, bounds), law.location, law.scale)
                low, high = bounds
                self.name = f"{law.name}[{low:g},{high:g}]"
                # Rounding in the change of units must not put an end outside the range.
                self.support = (max(self.support[0], low), min(self.support[1], high))
            else:
                raise NoMeanError(f"{law.name} has no finite mean, so every cost is infinite.")


def _whole(outline: _Outline) -> Population:
    if outline.law.quick:
        by_formulas = _ByFormulas(outline)
        if by_formulas.usable:
            return by_formulas
    low, high = outline.law.support
    return _ByTable(outline, low, high)


def _truncated(outline: _Outline, bounds: tuple[float, float]) -> Population:
    law = outline.law
    low, high = np.clip((floats(bounds) - law.location) / law.scale, *law.support).tolist()
    if not law.cdf(high) - law.cdf(low) > LEAST_MASS:
        raise InputError(
            f"Next to none of {law.name} lies between {bounds[0]:g} and {bounds[1]:g}."
        )
    return _ByTable(outline, low, high)
