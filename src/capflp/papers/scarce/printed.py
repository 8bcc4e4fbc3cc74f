"""The paper's formulas as printed. Several are wrong, and serve only to check the paper."""

from __future__ import annotations

import math
from fractions import Fraction


def theorem_4_ratio(n: int, k1: int, k2: int, i1: int, i2: int) -> Fraction:
    welfare: Fraction | int
    if i1 >= (k1 + 1) // 2:
        welfare = min(Fraction(k1 + n - i2 + 1), Fraction(k1 + 1, 2) + k2)
    elif i2 < n - (k2 + 1) // 2:
        welfare = min(k1 + n - i2 + 1, i1 + k2)
    else:
        welfare = min(k1 + Fraction(k2 + 1, 2), Fraction(k2 + i1))
    return Fraction(k1 + k2) / welfare


def theorem_5(n: int, k1: int, k2: int) -> tuple[tuple[int, int], Fraction]:
    """The best wide-gap ranks and their ratio. The cases overlap and are taken in printed order."""
    seats, spare = k1 + k2, n - k1 - k2
    if spare >= (seats + 1) // 2:
        return ((k1 + 1) // 2, n - k2 // 2), seats / (Fraction(k1 + 1, 2) + k2)
    if k1 - k2 <= spare <= seats // 2 + 1:
        alpha = (spare - (k1 - k2) + 1) // 2
        return (k1 - k2 + alpha, n - alpha), Fraction(seats, k1 + alpha)
    return (spare + 1, n), Fraction(seats, spare + k2 + 1)


def theorem_6_ratio(n: int, k1: int, k2: int) -> Fraction:
    twice_optimum = 2 * k2 + 2 * (n // 2) + 1 if k1 >= (n + 1) // 2 else 2 * (k1 + k2)
    return Fraction(twice_optimum, k1 + k2 + 1)


def theorem_9_ratio(n: int, m: int, k: int, first: int, last: int) -> Fraction:
    if min(first, n - last) >= (k + 1) // 2:
        return Fraction(2 * m * k, (2 * m - 1) * k + 1)
    return Fraction(m * k, (m - 1) * k + min(first, n - last))


def theorem_10_ranks(n: int, m: int, k: int) -> tuple[int, ...]:
    alpha = (n - 2 * k * (m - 1) + 1) // 2
    return tuple(alpha + (2 * k - 1) * j for j in range(m))


def theorem_12_ratio(n: int, m: int, k: int) -> Fraction:
    twice_optimum = (m - 1) * k + n + 1 if n <= (m + 1) * k else 2 * m * k
    return Fraction(twice_optimum, m * k + 1)


def theorem_14_ratio(n: int, k1: int, k2: int) -> float:
    root = math.sqrt(2)
    welfare = (root - 1) * (k1 + k2) + 1
    if max(k1, k2) <= n // 2:
        return root / (root - 1) * (1 - 1 / welfare)
    return (root * (k2 + n // 2) + root - 1) / welfare
