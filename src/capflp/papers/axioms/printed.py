"""The paper's formulas as it prints them. Some are wrong."""

from __future__ import annotations

import math
from fractions import Fraction

from capflp.papers.axioms.cases import Capacitated, ProblemSize


def theorem_1_agents(p1: Fraction, p2: Fraction) -> int:
    """n = ⌈3/(p₂ − p₁)⌉ (axioms, the second case in the proof of Theorem 1)."""
    return math.ceil(3 / (p2 - p1))


def theorem_6_bound(size: Capacitated) -> int:
    """k − 1, for the total distance with capacities (k, k) (axioms, Theorem 6)."""
    k = size.capacities[0]
    return k - 1


def theorem_9_bound(size: Capacitated) -> int:
    """n − k − 1, for the least k ≥ 1 with both capacities at least n − k (axioms, Theorem 9)."""
    k = max(1, size.n - min(size.capacities))
    return size.n - k - 1


def theorem_11_bound(size: Capacitated) -> int:
    """n − k − 1, for capacities k ≤ n − k (axioms, Theorem 11)."""
    k = min(size.capacities)
    return size.n - k - 1


def endpoint_ratio(size: ProblemSize) -> int:
    """n − 2, EndPoint's ratio for the total distance (axioms, section “Total Distance”).

    The section “Welfare Bounds” also gives it as the lower bound without capacities.
    """
    return size.n - 2


def extended_endpoint_ratio(size: Capacitated) -> Fraction:
    """3n/2, for the total distance (axioms, after Theorems 9 and 11)."""
    return Fraction(3 * size.n, 2)
