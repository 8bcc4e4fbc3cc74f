"""A population as weighted points, over which an l_p cost is a sum.

Data are their own points. A density gets a Gauss–Legendre rule on cells that are narrow both in
level and in position, and its tails come from `norm_tails`.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import logsumexp

from capflp.limits.norm_parts import Component, components
from capflp.limits.norm_tails import WeightedPiece, tail_points
from capflp.populations import Array, Population
from capflp.populations.base import floats
from capflp.problem import OptionError

SET_A_RANGE = ("Give bounds=(low, high).", "Set --range LOW,HIGH.")

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(2)
_LEVEL_CELLS = 3600
_POSITION_CELLS = 1500
# The share of a component on each side that counts as its tail.
_TAIL = 1e-5
# A bounded tail is taken from the density only if that gives its mass this accurately.
_MASS_TOLERANCE = 1e-6
# A search runs on at most about this many points.
_MOST_POINTS = 30_000


@dataclass(frozen=True)
class WeightedPoints:
    """Increasing positions `x` and their masses, for the l_p cost of one `power`.

    `log_rest` is the log of E dᵖ over the agents too far out to be among the points.
    """

    x: Array
    masses: Array
    power: float
    log_rest: float

    @cached_property
    def levels(self) -> Array:
        """The levels from 0 to 1 that part the points."""
        running = np.append(0, np.cumsum(self.masses))
        return running / running[-1]

    def cost(self, log_moments: ArrayLike) -> float:
        """(E dᵖ)^(1/p), from the logs of what each group of points adds to E dᵖ."""
        return float(np.exp(logsumexp(np.append(log_moments, self.log_rest)) / self.power))

    def condensed(self) -> WeightedPoints:
        """Few enough points to search on: close neighbours merge at their mean."""
        if len(self.x) <= _MOST_POINTS:
            return self
        by_level = np.searchsorted(self.levels, np.linspace(0, 1, _MOST_POINTS // 2))
        quartiles = self.x[np.searchsorted(self.levels[1:], [0.25, 0.5, 0.75])]
        knots = spread_out(self.x[0], self.x[-1], quartiles, _MOST_POINTS // 4)
        firsts = np.union1d(by_level, np.searchsorted(self.x, knots))
        firsts = firsts[firsts < len(self.x)]
        masses = np.add.reduceat(self.masses, firsts)
        means = np.add.reduceat(self.masses * self.x, firsts) / masses
        return WeightedPoints(np.maximum.accumulate(means), masses, self.power, self.log_rest)


def log_moment(distances: Array, masses: Array, power: float) -> float:
    """The log of Σ mass · distanceᵖ, which is −∞ if nobody travels."""
    longest = distances.max(initial=0)
    if longest == 0:
        return -math.inf
    return power * math.log(longest) + math.log((masses * (distances / longest) ** power).sum())


def spread_out(low: float, high: float, quartiles: Array, count: int) -> Array:
    """Positions from low to high: evenly spaced near the median, and geometrically far from it."""
    median = quartiles[1]
    spread = quartiles[2] - quartiles[0]
    if spread == 0:
        spread = max(high - low, np.finfo(float).tiny)
    first, last = np.arcsinh((np.array([low, high]) - median) / spread)
    return np.clip(median + spread * np.sinh(np.linspace(first, last, count)), low, high)


def weighted_points(population: Population, power: float, kinks: ArrayLike = ()) -> WeightedPoints:
    """The points of a population. No cell straddles one of the `kinks`, which are positions."""
    positions, masses, log_rests = [], [], []
    for part in components(population):
        if part.base.is_discrete:
            pieces = [WeightedPiece(*part.atoms(), -math.inf)]
        else:
            own_kinks = (floats(kinks) - part.offset) / part.scale
            pieces = _of_density(part, power, own_kinks, population.name)
        for piece in pieces:
            positions.append(part.moved(piece.positions))
            masses.append(part.weight * piece.masses)
            log_rests.append(piece.log_rest + math.log(part.weight) + power * math.log(part.scale))
    x = np.concatenate(positions)
    mass = np.concatenate(masses)
    order = np.argsort(x, kind="stable")
    order = order[mass[order] > 0]
    return WeightedPoints(x[order], mass[order], power, float(np.logaddexp.reduce(log_rests)))


def _of_density(part: Component, power: float, kinks: Array, name: str) -> list[WeightedPiece]:
    """The points of a continuous component before its move: its tails, and then its body."""
    base = part.base
    first, last = base.cdf(part.ends)
    mass = last - first
    quartiles = base.quantile(first + mass * np.array([0.25, 0.5, 0.75]))
    pieces = []
    body = []
    for end, end_level, inwards in zip(part.ends, (first, last), (mass, -mass), strict=True):
        level = end_level + _TAIL * inwards
        start, further_in = base.quantile([level, end_level + 10 * _TAIL * inwards]).tolist()
        unit = abs(start - further_in)
        tail = tail_points(base, start, end, unit, power) if unit > 0 else None
        if math.isinf(end) and tail is None:
            raise OptionError(
                f"The tail of {name} is too heavy for l{power:.15g}: its moment of order "
                f"{power:.15g} is infinite, or rests on agents too rare to compute it. Truncated "
                "to a range, it has every moment.",
                *SET_A_RANGE,
            )
        if tail is not None and (math.isinf(end) or _holds(tail, _TAIL * mass)):
            pieces.append(tail)
            body.append(level)
        else:
            body.append(end_level)

    low, high = np.clip(base.quantile(body), *part.ends)
    positions = np.append(spread_out(low, high, quartiles, _POSITION_CELLS), kinks)
    knots = [np.linspace(first, last, _LEVEL_CELLS + 1), base.cdf(positions), base.jumps]
    levels = np.unique(np.clip(np.concatenate(knots), body[0], body[1]))
    half = np.diff(levels)[:, None] / 2
    x = base.quantile((levels[:-1, None] + half * (1 + _NODES)).ravel())
    return [*pieces, WeightedPiece(np.clip(x, low, high), (half * _WEIGHTS).ravel(), -math.inf)]


def _holds(tail: WeightedPiece, mass: float) -> bool:
    return bool(abs(tail.masses.sum() - mass) <= _MASS_TOLERANCE * mass)
