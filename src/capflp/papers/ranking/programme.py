"""The minimisation of Theorem 5.1, solved apart from the library's optimiser."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, permutations
from typing import NamedTuple

import numpy as np
from scipy.optimize import LinearConstraint, minimize

from capflp.limits.enough_design import nearest_cost
from capflp.papers.ranking.printed import system_3
from capflp.populations import Array, Population

# The first search tries the percentiles in twentieths, or finer.
_STEPS = 20
# Keeps the quantiles of an unbounded population finite.
_MARGIN = 1e-9


class ProgrammeMinimum(NamedTuple):
    """The least limit cost, and the percentiles that attain it from left to right."""

    cost: float
    percentiles: tuple[float, ...]


def minimum_apart(population: Population, shares: Sequence[Fraction]) -> ProgrammeMinimum:
    """Problem (11): the least E minⱼ |X − Q(pⱼ)| over all orders and all p that meet system (3)."""
    orders = sorted(set(permutations(shares)), reverse=True)
    minima = [_minimum_in_order(population, order) for order in orders]
    # Mirrored orders tie for a symmetric population. The last bits must not choose between them.
    return min(minima, key=lambda minimum: round(minimum.cost, 12))


def least_apart(population: Population, shares: Sequence[Fraction]) -> float:
    """The least limit cost with one constraint for each facility, as the theorem has it."""
    return minimum_apart(population, shares).cost


def least_pooled(population: Population, shares: Sequence[Fraction]) -> float:
    """The least limit cost if facilities may also merge into one with the sum of their shares."""
    return min(least_apart(population, merged) for merged in _mergers(tuple(shares)))


def _mergers(shares: tuple[Fraction, ...]) -> Iterator[tuple[Fraction, ...]]:
    """For each partition of the facilities into groups, the total share of each group."""
    if not shares:
        yield ()
        return
    first = shares[0]
    for groups in _mergers(shares[1:]):
        # The first facility stands alone, or joins one of the groups of the others.
        yield (first, *groups)
        for j in range(len(groups)):
            joined = list(groups)
            joined[j] += first
            yield tuple(joined)


@cache
def _minimum_in_order(population: Population, shares: tuple[Fraction, ...]) -> ProgrammeMinimum:
    """The best point of a grid that holds the constraints' corners, then a local descent."""

    def cost(percentiles: Sequence[Fraction] | Array) -> float:
        return nearest_cost(population, population.quantile(np.array(percentiles, dtype=float)))

    facilities = len(shares)
    steps = math.lcm(_STEPS, *(share.denominator for share in shares))
    levels = [Fraction(k, steps) for k in range(1, steps)]
    allowed = [p for p in combinations_with_replacement(levels, facilities) if system_3(shares, p)]
    if not allowed:
        return ProgrammeMinimum(math.inf, ())
    start = np.array(min(allowed, key=cost), dtype=float)
    on_grid = ProgrammeMinimum(cost(start), tuple(start.tolist()))

    descent = minimize(
        cost,
        start,
        method="SLSQP",
        bounds=[(_MARGIN, 1 - _MARGIN)] * facilities,
        constraints=_constraints(shares),
        tol=1e-12,
    )
    if descent.success and descent.fun < on_grid.cost:
        return ProgrammeMinimum(float(descent.fun), tuple(descent.x.tolist()))
    return on_grid


def _constraints(shares: tuple[Fraction, ...]) -> list[LinearConstraint]:
    """System (3) and p₁ ≤ … ≤ pₘ, as matrices."""
    m = len(shares)
    # Row j gives pⱼ₊₁ − pⱼ₋₁. The last row lacks pₘ₊₁ = 1, which moves to the bound.
    spans = np.eye(m, k=1) - np.eye(m, k=-1)
    room = np.array([*shares[:-1], shares[-1] - 1], dtype=float)
    constraints = [LinearConstraint(spans, ub=room)]
    if m > 1:
        # Row j gives pⱼ₊₁ − pⱼ.
        gaps = np.diff(np.eye(m), axis=0)
        constraints.append(LinearConstraint(gaps, lb=0))
    return constraints
