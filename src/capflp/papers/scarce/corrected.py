"""Our mended formulas. The claims check each against the exact solver over a stated range.

The letters are those of `printed`, and the theorems are those of the paper `scarce`.
"""

from __future__ import annotations

from fractions import Fraction


def stable_gap(k1: int, k2: int) -> int:
    """Theorem 3, mended: the least i₂ − i₁ at which a Wide-Gap mechanism is stable.

    It is k₁ + k₂ − 1, unless a facility has one seat. The agent at its rank takes that seat, so no
    other agent is torn between the facilities, and any Wide-Gap ranks are stable.
    """
    if min(k1, k2) == 1:
        return 2
    return k1 + k2 - 1


def wide_gap_by_cases(n: int, k1: int, k2: int, i1: int, i2: int) -> Fraction:
    """Theorem 4 with a ceiling in its first condition, and its last two cases swapped."""
    if 2 * i1 >= k1 + 1:
        welfare = min(Fraction(k1 + n - i2 + 1), Fraction(k1 + 1, 2) + k2)
    elif i2 < n - (k2 + 1) // 2:
        welfare = min(k1 + Fraction(k2 + 1, 2), Fraction(i1 + k2))
    else:
        welfare = Fraction(min(k1 + n - i2 + 1, i1 + k2))
    return (k1 + k2) / welfare


def wide_gap_bound(n: int, k1: int, k2: int, i1: int, i2: int) -> Fraction:
    """Theorem 4 without its cases: (k₁ + k₂)/min{k₁ + n − i₂ + 1, (k₁ + 1)/2 + k₂, i₁ + k₂}.

    No optimum exceeds k₁ + k₂, and the three terms are the welfares on the proof's profiles.
    """
    return (k1 + k2) / min(Fraction(k1 + n - i2 + 1), Fraction(k1 + 1, 2) + k2, Fraction(i1 + k2))


def best_wide_gap_ranks(n: int, k1: int, k2: int) -> tuple[int, int]:
    """Theorem 5, mended: the stable Wide-Gap ranks with the least ratio.

    With Δ = n − k₁ − k₂, stability allows i₁ + n − i₂ ≤ Δ + 1, where the proof takes Δ. Then
    i₁ = min{⌊k₁/2⌋ + 1, Δ + 1, ⌊(Δ + 3 + k₁ − k₂)/2⌋} and i₂ = n + 1 − min{Δ + 2 − i₁, ⌊k₂/2⌋ + 1}.
    """
    spare = n - k1 - k2
    i1 = min(k1 // 2 + 1, spare + 1, (spare + 3 + k1 - k2) // 2)
    i2 = n + 1 - min(spare + 2 - i1, k2 // 2 + 1)
    return i1, i2


def median_ratio(n: int, k1: int, k2: int) -> Fraction:
    """Theorem 6, with k₁ > n/2 for the printed condition k₁ ≥ ⌈n/2⌉."""
    if k1 > n // 2:
        return Fraction(2 * k2 + 2 * (n // 2) + 1, k1 + k2 + 1)
    return Fraction(2 * (k1 + k2), k1 + k2 + 1)


def best_side_by_side_ranks(n: int) -> tuple[int, int]:
    """The sentence after Theorem 7, mended: the ranks ⌈n/2⌉ and ⌈n/2⌉ + 1."""
    median = (n + 1) // 2
    return median, median + 1


def spread_ratio(n: int, m: int, k: int, first: int, last: int) -> Fraction:
    """Theorem 9, mended: mk/((m − 1)k + min{i₁, n − iₘ + 1, (k + 1)/2}).

    The printed n − iₘ leaves out the agent at the rank iₘ.
    """
    outer_welfare = min(Fraction(first), Fraction(n - last + 1), Fraction(k + 1, 2))
    return m * k / ((m - 1) * k + outer_welfare)


def best_spread_ranks(n: int, m: int, k: int) -> tuple[int, ...]:
    """Theorem 10, mended: α + (2k − 1)(j − 1), for α = ⌊(n − (2k − 1)(m − 1) + 1)/2⌋.

    The ranks span (2k − 1)(m − 1), and this α centres them among the n agents.
    """
    alpha = (n - (2 * k - 1) * (m - 1) + 1) // 2
    return tuple(alpha + (2 * k - 1) * j for j in range(m))


def all_median_ratio(n: int, m: int, k: int) -> Fraction:
    """Theorem 12, mended: the ratio with all m facilities at the median.

    It is ((m − 1)k + 2⌊n/2⌋ + 1)/(mk + 1) if m is odd and n < (m + 1)k, and else 2mk/(mk + 1).
    With the median agent at ½ and the others at 0 and 1 the welfare is (mk + 1)/2, and in the first
    case neither end has enough agents for ⌈m/2⌉ facilities.
    """
    if m % 2 == 1 and n < (m + 1) * k:
        return Fraction((m - 1) * k + 2 * (n // 2) + 1, m * k + 1)
    return Fraction(2 * m * k, m * k + 1)
