"""The densities on which the theorems are checked, and the shapes that the theorems name."""

from __future__ import annotations

import json
from itertools import groupby

import numpy as np

from capflp.populations import Beta, NestedUniform, PiecewiseLinear, Population, Triangular, Uniform

SHARES = (0.2, 0.5, 0.8)
PAIRS = ((0.2, 0.2), (0.4, 0.2), (0.3, 0.1))

UNIFORM = Uniform()
TRIANGULAR = Triangular()
NON_IDENTICAL = NestedUniform()
BETA_6_2 = Beta(6, 2)
TENT = PiecewiseLinear([0, 0.5, 1], [0, 2, 0])
VALLEY = PiecewiseLinear([0, 0.5, 1], [3, 1, 3])
DEEP_VALLEY = PiecewiseLinear([0, 0.5, 1], [3, 0.1, 3])

ALL: list[Population] = [
    BETA_6_2,
    Beta(2, 2),
    Beta(5, 5),
    Beta(2, 4),
    TENT,
    TRIANGULAR,
    NON_IDENTICAL,
    Beta(1, 4),
    PiecewiseLinear([0, 0.3, 1], [5, 1, 0.5]),
    VALLEY,
    DEEP_VALLEY,
    PiecewiseLinear([0, 0.5, 1], [3, 2, 3]),
    PiecewiseLinear([0, 0.3, 1], [4, 1, 2]),
    PiecewiseLinear([0, 0.8, 1], [2, 1, 6]),
    PiecewiseLinear([0, 0.2, 0.5, 0.7, 1], [1, 4, 1, 3, 1]),
    UNIFORM,
]
BY_NAME = {population.name: population for population in ALL}

_GRID = np.linspace(0, 1, 2001)
# The signs of a change in the density, and the relative change that still counts as none.
_RISES = 1
_FLAT = 0
_FALLS = -1
_FLOAT_ERROR = 1e-12
_FORMULAS = {
    UNIFORM.name: "the uniform density",
    TRIANGULAR.name: "the density 2(1 − x)",
    NON_IDENTICAL.name: "the non-identical agents",
}


def in_words(population: Population) -> str:
    """The population as a sentence names it."""
    family, _, arguments = population.name.partition("(")
    if family != "piecewise":
        return _FORMULAS.get(population.name, population.name.capitalize())
    knots, heights = json.loads(f"[{arguments.removesuffix(')')}]")
    points = ", ".join(f"({x:g}, {f:g})" for x, f in zip(knots, heights, strict=True))
    return f"the density proportional to the broken line through {points}"


def is_regular(population: Population) -> bool:
    """The paper's standing assumption: a bounded density on [0, 1] that is positive inside it."""
    density = population.pdf(_GRID)
    is_bounded = np.isfinite(density).all()
    is_positive_inside = (density[1:-1] > 0).all()
    return bool(population.support == (0, 1) and is_bounded and is_positive_inside)


def _directions(population: Population) -> list[int]:
    """Whether the density rises, is flat or falls, on each step of the grid."""
    density = population.pdf(_GRID)
    change = np.diff(density)
    is_flat = np.abs(change) <= _FLOAT_ERROR * density[1:]
    return np.where(is_flat, _FLAT, np.sign(change)).tolist()


def _course(population: Population) -> list[int]:
    """Whether the density rises or falls, from left to right, with flat stretches passed over."""
    moves = (direction for direction in _directions(population) if direction != _FLAT)
    return [direction for direction, _ in groupby(moves)]


def is_nowhere_flat(population: Population) -> bool:
    return _FLAT not in _directions(population)


def is_non_increasing(population: Population) -> bool:
    return _RISES not in _course(population)


def is_monotone(population: Population) -> bool:
    return len(_course(population)) <= 1


def is_single_peaked(population: Population) -> bool:
    return _course(population) == [_RISES, _FALLS]


def is_single_dipped(population: Population) -> bool:
    return _course(population) == [_FALLS, _RISES]


def is_symmetric(population: Population) -> bool:
    return np.allclose(population.pdf(_GRID), population.pdf(1 - _GRID))
