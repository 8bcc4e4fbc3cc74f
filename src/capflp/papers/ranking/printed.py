"""The paper's formulas as printed, right or wrong, and our mended forms of its Theorem 5.3."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TypeAlias

PercentilePair: TypeAlias = tuple[Fraction, Fraction]

# Section 6: the largest relative error of the limit, at the most unequal shares.
LARGEST_ERROR = 0.33
# Section 6: the bound on the relative error from 20 agents on, at the other shares.
SMALL_ERROR = 0.05
# Section 6: the least ratio of Extended Endpoint at the shares (0.85, 0.75).
LEAST_ENDPOINT_RATIO = 1.79


def system_3(shares: Sequence[Fraction], percentiles: Sequence[Fraction]) -> bool:
    """Theorem 3.1, system (3): pⱼ₊₁ − pⱼ₋₁ ≤ qⱼ for every j, with p₀ = 0 and pₘ₊₁ = 1.

    The shares are listed from left to right.
    """
    p = [Fraction(0), *percentiles, Fraction(1)]
    return all(p[j + 1] - p[j - 1] <= share for j, share in enumerate(shares, start=1))


def pooled_system(
    shares: Sequence[Fraction],
    percentiles: Sequence[Fraction],
    order: Sequence[int],
    mended: bool = False,
) -> bool:
    """The last system of section 3: system (3) for the different percentiles, with pooled shares.

    As printed, the share q_π(l) counts at the site p_π(l). Mended, it counts at p_l.
    """
    sites = sorted(set(percentiles))
    pooled = [Fraction(0)] * len(sites)
    for place, facility in enumerate(order):
        site = percentiles[place] if mended else percentiles[facility]
        pooled[sites.index(site)] += shares[facility]
    return system_3(pooled, sites)


def widest_span(shares: Sequence[Fraction]) -> Fraction:
    """Corollary 3.2.1: a feasible mechanism has max pⱼ − min pⱼ ≤ q₁ + … + qₘ − 1."""
    return sum(shares, Fraction(0)) - 1


def at_most_two_ranks(capacities: Sequence[int], ranks: Sequence[int]) -> bool:
    """Section 2's test of whether a ranking mechanism is truthful. It ignores the capacities."""
    return len(set(ranks)) <= 2


def inner_point_ratio(n: int) -> Fraction:
    """Section 2: InnerPoint has the worst-case ratio n/2 − 1."""
    return Fraction(n, 2) - 1


def lemma_4_1_bounds(shares: Sequence[Fraction], n: int) -> list[Fraction]:
    """Lemma 4.1: the j-th site takes a mass ζⱼ ≤ qⱼ, whatever the number of agents."""
    return list(shares)


def last_weight(earlier: Sequence[float]) -> float:
    """Theorem 5.1: ηₘ = 1 − ηₘ₋₁, given the weights η₁, …, ηₘ₋₁."""
    return 1 - earlier[-1]


def all_median(facilities: int) -> tuple[Fraction, ...]:
    """Section 3: the all-median mechanism has p = (1/2, …, 1/2)."""
    return (Fraction(1, 2),) * facilities


def all_median_ratio(shares: Sequence[Fraction]) -> Fraction:
    """Section 5.1: the limit ratio is 1/(q₁² + … + qₘ²), for uniform agents and Σ qⱼ = 1."""
    return 1 / sum((share**2 for share in shares), Fraction(0))


def uniform_cost(p1: Fraction, p2: Fraction) -> Fraction:
    """Section 5.2, step 2: W(p) = p₁²/2 + (1 − p₂)²/2 + (p₂ − p₁)²/4, for p₁ ≤ p₂."""
    return p1**2 / 2 + (1 - p2) ** 2 / 2 + (p2 - p1) ** 2 / 4


def theorem_5_3(q1: Fraction, q2: Fraction) -> PercentilePair:
    """Theorem 5.3: the percentiles said to be optimal for uniform agents and shares q₂ ≤ q₁.

    They are (1/4, 3/4) if q₂ ≥ 3/4, else (1 − q₂, q₁) if 3q₂ − 2 − q₁ ≤ 0, and else
    (1 − q₂, 1 − q₂/3).
    """
    if q2 >= Fraction(3, 4):
        return Fraction(1, 4), Fraction(3, 4)
    if 3 * q2 - 2 - q1 <= 0:
        return 1 - q2, q1
    # No q₂ ≤ q₁ < 1 gets here, which is the misprint.
    return 1 - q2, 1 - q2 / 3


def theorem_5_3_as_meant(q1: Fraction, q2: Fraction) -> PercentilePair:
    """Theorem 5.3 with the second test that its derivation gives, 3q₁ + q₂ ≤ 3.

    On the edge p₁ = 1 − q₂, W falls until p₂ = 1 − q₂/3, so p₂ ≤ q₁ binds if q₁ ≤ 1 − q₂/3.
    """
    if q2 >= Fraction(3, 4):
        return Fraction(1, 4), Fraction(3, 4)
    if 3 * q1 + q2 <= 3:
        return 1 - q2, q1
    return 1 - q2, 1 - q2 / 3


def theorem_5_3_corrected(q1: Fraction, q2: Fraction) -> PercentilePair:
    """Ours: the optimal percentiles for uniform agents and shares q₂ ≤ q₁.

    Either the sites differ, as the theorem assumes, or they are one, which is best at the median.
    """
    apart = theorem_5_3_as_meant(q1, q2)
    together = (Fraction(1, 2), Fraction(1, 2))
    return min(apart, together, key=lambda p: uniform_cost(*p))


def in_second_half(position: int, x: Sequence[int]) -> bool:
    """Section 5.2: Extended Endpoint's set A₂ has |xᵢ − xₙ| > (xₙ − x₁)/2, for sorted x."""
    return 2 * (x[-1] - position) > x[-1] - x[0]


def endpoint_outcomes(x: Sequence[int], c1: int, c2: int) -> list[tuple[int, int]]:
    """Section 5.2: Extended Endpoint's two outcomes in Example 1, each as the sites of c₁ and c₂.

    They are (2x(n − c₁) − x(1), x(1)) and (2x(c₁ + 1) − x(n), x(n)), where x(r) has the rank r.
    """
    n = len(x)
    first_outcome = (2 * x[n - c1 - 1] - x[0], x[0])
    second_outcome = (2 * x[c1] - x[-1], x[-1])
    return [first_outcome, second_outcome]
