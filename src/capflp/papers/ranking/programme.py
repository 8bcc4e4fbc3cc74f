"""The minimisation of Theorem 5.1, solved apart from the library's optimiser."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, permutations

import numpy as np
from scipy.optimize import LinearConstraint, minimize

from capflp.limits.enough_design import nearest_cost
from capflp.papers.ranking.printed import system_3
from capflp.populations import Array, Population

_STEPS = 20
# Keeps the quantiles of an unbounded population finite.
_MARGIN = 1e-9


def least_apart(population: Population, shares: Sequence[Fraction]) -> float:
    """The least limit cost over all orders, with one constraint for each facility."""
    return min(_least_in_order(population, order) for order in set(permutations(shares)))


def least_pooled(population: Population, shares: Sequence[Fraction]) -> float:
    """The same, also over every way to merge facilities into one with the sum of their shares."""
    return min(least_apart(population, merged) for merged in _mergers(tuple(shares)))


def _mergers(shares: tuple[Fraction, ...]) -> Iterator[tuple[Fraction, ...]]:
    if not shares:
        yield ()
        return
    first = shares[0]
    for rest in _mergers(shares[1:]):
        yield (first, *rest)
        for j, share in enumerate(rest):
            yield (*rest[:j], share + first, *rest[j + 1 :])


@cache
def _least_in_order(population: Population, shares: tuple[Fraction, ...]) -> float:
    """The best point of a grid that holds the constraints' corners, then a local descent."""

    def cost(percentiles: Sequence[Fraction] | Array) -> float:
        return nearest_cost(population, population.quantile(np.array(percentiles, dtype=float)))

    m = len(shares)
    steps = math.lcm(_STEPS, *(share.denominator for share in shares))
    levels = [Fraction(k, steps) for k in range(1, steps)]
    allowed = [p for p in combinations_with_replacement(levels, m) if system_3(shares, p)]
    if not allowed:
        return math.inf
    start = min(allowed, key=cost)

    # Row j gives p(j+1) − p(j−1). The last row lacks p(m+1) = 1, which moves to the bound.
    spans = np.eye(m, k=1) - np.eye(m, k=-1)
    room = np.array([*shares[:-1], shares[-1] - 1], dtype=float)
    constraints = [LinearConstraint(spans, ub=room)]
    if m > 1:
        constraints.append(LinearConstraint(np.diff(np.eye(m), axis=0), lb=0))
    descent = minimize(
        cost,
        np.array(start, dtype=float),
        method="SLSQP",
        bounds=[(_MARGIN, 1 - _MARGIN)] * m,
        constraints=constraints,
        tol=1e-12,
    )
    return min(cost(start), float(descent.fun)) if descent.success else cost(start)
