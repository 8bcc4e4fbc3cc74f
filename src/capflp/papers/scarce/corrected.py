"""Our mended formulas. The claims check each against the exact solver over a stated range."""

from __future__ import annotations

from fractions import Fraction

from capflp.optimum.scarce import forced_optimum


def _reach(outer: int, k: int) -> Fraction:
    """The least welfare of an outer facility with `outer` agents at or beyond its rank."""
    return min(Fraction(outer), Fraction(k + 1, 2))


def wide_gap_bound(n: int, k1: int, k2: int, i1: int, i2: int) -> Fraction:
    return (k1 + k2) / min(k2 + _reach(i1, k1), k1 + _reach(n - i2 + 1, k2))


def best_wide_gap_ranks(n: int, k1: int, k2: int) -> tuple[int, int]:
    spare = n - k1 - k2
    i1 = min(k1 // 2 + 1, spare + 1, (spare + 3 + k1 - k2) // 2)
    return i1, n + 1 - min(spare + 2 - i1, k2 // 2 + 1)


def median_ratio(n: int, k1: int, k2: int) -> Fraction:
    twice_optimum = 2 * k2 + 2 * (n // 2) + 1 if k1 > n // 2 else 2 * (k1 + k2)
    return Fraction(twice_optimum, k1 + k2 + 1)


def spread_ratio(n: int, m: int, k: int, first: int, last: int) -> Fraction:
    return m * k / ((m - 1) * k + _reach(min(first, n - last + 1), k))


def best_spread_ranks(n: int, m: int, k: int) -> tuple[int, ...]:
    alpha = (n - (2 * k - 1) * (m - 1) + 1) // 2
    return tuple(alpha + (2 * k - 1) * j for j in range(m))


def all_median_ratio(n: int, m: int, k: int) -> Fraction:
    x = [Fraction(0)] * ((n - 1) // 2) + [Fraction(1, 2)] + [Fraction(1)] * (n // 2)
    return 2 * forced_optimum(x, [k] * m).welfare(x) / (m * k + 1)
