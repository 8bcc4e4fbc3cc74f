"""The paper's formulas as printed. Several are wrong, and serve only to check the paper.

Theorems and equations are those of the paper `scarce`. There are n agents. Two facilities have the
capacities k₁ ≥ k₂ and the ranks i₁ ≤ i₂, and m facilities have k seats each. A ratio is the optimal
welfare over the mechanism's, in the worst case.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

# Section 5's sizes, and its trials in each cell.
AGENTS = (10, 20, 30, 40, 50)
TRIALS = 500
# Section 5.2: the highest Bayesian ratio on mixed populations, and its interval.
MIXED_PEAK = 1.01
MIXED_INTERVAL = 0.003
# For each equilibrium's picks, counted from 0: the welfare, and the last agent's utility.
EXAMPLE_1: dict[tuple[int, ...], tuple[Fraction, ...]] = {
    (0, 0, 1, 1, 1): (Fraction("3.6"), Fraction(0)),
    (0, 0, 0, 1, 1): (Fraction("3.5"), Fraction("0.6")),
}


def theorem_3_gap(k1: int, k2: int) -> int:
    """Theorem 3, inequality (2): a Wide-Gap mechanism is stable just if i₂ − i₁ ≥ k₁ + k₂ − 1."""
    return k1 + k2 - 1


def theorem_4_ratio(n: int, k1: int, k2: int, i1: int, i2: int) -> Fraction:
    """Theorem 4: a stable Wide-Gap mechanism has the ratio (k₁ + k₂)/W.

    If i₁ ≥ ⌊(k₁ + 1)/2⌋, W = min{k₁ + n − i₂ + 1, (k₁ + 1)/2 + k₂}.
    Else, if i₂ < n − ⌊(k₂ + 1)/2⌋, W = min{k₁ + n − i₂ + 1, i₁ + k₂}.
    Else W = min{k₁ + (k₂ + 1)/2, k₂ + i₁}.
    """
    welfare: Fraction | int
    if i1 >= (k1 + 1) // 2:
        welfare = min(Fraction(k1 + n - i2 + 1), Fraction(k1 + 1, 2) + k2)
    elif i2 < n - (k2 + 1) // 2:
        welfare = min(k1 + n - i2 + 1, i1 + k2)
    else:
        welfare = min(k1 + Fraction(k2 + 1, 2), Fraction(k2 + i1))
    return Fraction(k1 + k2) / welfare


def theorem_5(n: int, k1: int, k2: int) -> tuple[tuple[int, int], Fraction]:
    """Theorem 5: the best Wide-Gap ranks, and their ratio (k₁ + k₂)/W.

    Let Δ = n − k₁ − k₂. The cases overlap, and we take the first that applies.

    (i) If Δ ≥ ⌈(k₁ + k₂)/2⌉, the ranks are (⌈k₁/2⌉, n − ⌊k₂/2⌋) and W = (k₁ + 1)/2 + k₂.
    (ii) If k₁ − k₂ ≤ Δ ≤ ⌊(k₁ + k₂)/2⌋ + 1, they are (k₁ − k₂ + α, n − α) and W = k₁ + α,
    where α = ⌈(Δ − k₁ + k₂)/2⌉.
    (iii) Else they are (Δ + 1, n) and W = Δ + k₂ + 1.
    """
    seats = k1 + k2
    spare = n - seats
    if spare >= (seats + 1) // 2:
        ranks = ((k1 + 1) // 2, n - k2 // 2)
        return ranks, seats / (Fraction(k1 + 1, 2) + k2)
    if k1 - k2 <= spare <= seats // 2 + 1:
        alpha = (spare - (k1 - k2) + 1) // 2
        ranks = (k1 - k2 + alpha, n - alpha)
        return ranks, Fraction(seats, k1 + alpha)
    return (spare + 1, n), Fraction(seats, spare + k2 + 1)


def four_thirds(k: int) -> Fraction:
    """After Theorem 5: the best Wide-Gap ratio for k₁ = k₂ = k and n ≥ 3k is 4/(3 + 1/k)."""
    return 4 / (3 + Fraction(1, k))


def median_rank(n: int) -> int:
    """The proof of Theorem 6: the median has the rank ⌈n/2⌉."""
    return (n + 1) // 2


def theorem_6_ratio(n: int, k1: int, k2: int) -> Fraction:
    """Theorem 6, equation (4): the ratio with both facilities at the median.

    It is (2k₂ + 2⌊n/2⌋ + 1)/(k₁ + k₂ + 1) if k₁ ≥ ⌈n/2⌉, and else 2(k₁ + k₂)/(k₁ + k₂ + 1).
    """
    if k1 >= (n + 1) // 2:
        return Fraction(2 * k2 + 2 * (n // 2) + 1, k1 + k2 + 1)
    return Fraction(2 * (k1 + k2), k1 + k2 + 1)


def best_side_by_side_ranks(n: int) -> tuple[int, int]:
    """After Theorem 7: the best Side-By-Side ranks are ⌊n/2⌋ and ⌊(n + 1)/2⌋."""
    return n // 2, (n + 1) // 2


def theorem_8_gap(k: int) -> int:
    """Theorem 8, system (6): ranks are stable if neighbours differ by 2k − 1 or more."""
    return 2 * k - 1


def agents_for_system_6(m: int, k: int) -> int:
    """After Theorem 8: the system (6) needs n ≥ (2k − 1)m."""
    return (2 * k - 1) * m


def theorem_9_ratio(n: int, m: int, k: int, first: int, last: int) -> Fraction:
    """Theorem 9: the ratio of stable ranks from i₁ = `first` to iₘ = `last`.

    Let r = min{i₁, n − iₘ}. The ratio is mk/((m − ½)k + ½) if r ≥ ⌊(k + 1)/2⌋, and else
    mk/((m − 1)k + r).
    """
    if min(first, n - last) >= (k + 1) // 2:
        return Fraction(2 * m * k, (2 * m - 1) * k + 1)
    return Fraction(m * k, (m - 1) * k + min(first, n - last))


def theorem_10_ranks(n: int, m: int, k: int) -> tuple[int, ...]:
    """Theorem 10: the best ranks are α + (2k − 1)(j − 1), for α = ⌊(n − 2k(m − 1) + 1)/2⌋."""
    alpha = (n - 2 * k * (m - 1) + 1) // 2
    return tuple(alpha + (2 * k - 1) * j for j in range(m))


def theorem_10_bound(m: int) -> Fraction:
    """Theorem 10: for n ≥ 2km the best ratio is below 1 + 1/(2m − 1)."""
    return 1 + Fraction(1, 2 * m - 1)


def introduction_bound(m: int) -> Fraction:
    """Section 1: for n ≥ (2k − 1)m some ratio is below 1 + 1/(m − 1)."""
    return 1 + Fraction(1, m - 1)


def all_aside_gap(m: int, k: int) -> int:
    """Mechanism 1: the two ranks a and b of the All-aside mechanism have a + 2mk ≤ b."""
    return 2 * m * k


def theorem_11_capacities(m: int, k: int) -> tuple[int, int]:
    """Theorem 11: the All-aside ratio is Theorem 4's, with k₁ = ⌈m/2⌉k and k₂ = ⌊m/2⌋k."""
    return (m + 1) // 2 * k, m // 2 * k


def theorem_12_ratio(n: int, m: int, k: int) -> Fraction:
    """Theorem 12: the ratio with all m facilities at the median.

    It is ((m − 1)k + n + 1)/(mk + 1) if n ≤ (m + 1)k, and else 2mk/(mk + 1).
    """
    if n <= (m + 1) * k:
        return Fraction((m - 1) * k + n + 1, m * k + 1)
    return Fraction(2 * m * k, m * k + 1)


def theorem_13_lists(ranks: Sequence[Sequence[int]]) -> bool:
    """Theorem 13: whether each axis is All-In-One, but for one that may be Side-By-Side."""
    return sum(max(axis) - min(axis) for axis in ranks) <= 1


def theorem_14_ratio(n: int, k1: int, k2: int) -> float:
    """Theorem 14: the ratio with both facilities at the medians of the unit square.

    Let W = (√2 − 1)(k₁ + k₂) + 1. If no capacity exceeds ⌊n/2⌋, equation (8) gives
    √2/(√2 − 1) · (1 − 1/W). Else equation (9) gives (√2(k₂ + ⌊n/2⌋) + √2 − 1)/W.
    """
    root = math.sqrt(2)
    welfare = (root - 1) * (k1 + k2) + 1
    if max(k1, k2) <= n // 2:
        return root / (root - 1) * (1 - 1 / welfare)
    return (root * (k2 + n // 2) + root - 1) / welfare
