"""The paper's formulas as printed, right or wrong. They serve only to check the paper."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

Pair = tuple[Fraction, Fraction]


def system_3(shares: Sequence[Fraction], percentiles: Sequence[Fraction]) -> bool:
    """The inequalities of Theorem 3.1, for shares listed from left to right."""
    p = [Fraction(0), *percentiles, Fraction(1)]
    return all(share >= p[j + 2] - p[j] for j, share in enumerate(shares))


def pooled_system(
    shares: Sequence[Fraction], percentiles: Sequence[Fraction], order: Sequence[int], mended: bool
) -> bool:
    """The system for equal entries. As printed it pools by p_π(l); mended, by p_l."""
    sites = sorted(set(percentiles))
    pooled = [Fraction(0)] * len(sites)
    for place, facility in enumerate(order):
        pooled[sites.index(percentiles[place if mended else facility])] += shares[facility]
    return system_3(pooled, sites)


def uniform_cost(p1: Fraction, p2: Fraction) -> Fraction:
    """W(p) of section 5.2, for p1 ≤ p2."""
    return p1**2 / 2 + (1 - p2) ** 2 / 2 + (p2 - p1) ** 2 / 4


def theorem_5_3(q1: Fraction, q2: Fraction) -> Pair:
    """The percentiles said to be optimal for the uniform population, for q2 ≤ q1."""
    if q2 >= Fraction(3, 4):
        return Fraction(1, 4), Fraction(3, 4)
    if 3 * q2 - 2 - q1 <= 0:
        return 1 - q2, q1
    return 1 - q2, 1 - q2 / 3


def theorem_5_3_corrected(q1: Fraction, q2: Fraction) -> Pair:
    """The percentiles that are optimal for the uniform population, for q2 ≤ q1."""
    if q2 >= Fraction(3, 4):
        return Fraction(1, 4), Fraction(3, 4)
    apart, together = (1 - q2, min(q1, 1 - q2 / 3)), (Fraction(1, 2), Fraction(1, 2))
    return min(apart, together, key=lambda p: uniform_cost(*p))
