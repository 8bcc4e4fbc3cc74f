"""Our bounds on the ratio for the total distance with two facilities.

There are n agents and capacities C ≥ c. docs/papers/axioms.md proves each bound for every n.
"""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from capflp.claims import Witness
from capflp.papers.axioms.cases import Capacitated
from capflp.papers.axioms.examine import ANONYMOUS, STRATEGYPROOF, lacking, ratio_above
from capflp.papers.axioms.rules import ESCAPE, INNER_GAP, Rule


class Guarantee(NamedTuple):
    """An anonymous and strategyproof mechanism, and a ratio that it never exceeds."""

    rule: Rule
    ratio: Fraction


def anonymous_bound(size: Capacitated) -> int:
    """A ratio that no anonymous and strategyproof mechanism stays below (ours).

    It is c + 1 if c < ⌊n/2⌋, and n − C − 1 otherwise. Put that many agents at 0 and the rest at 1.
    The optimum is at most 1, but one facility serves both positions, and so by the lemma costs at
    least the size of the smaller group. This is for equal capacities, or for no spare seat.
    """
    larger = max(size.capacities)
    smaller = min(size.capacities)
    if smaller < size.n // 2:
        return min(smaller + 1, larger - 1)
    return size.n - larger - 1


def best_known(size: Capacitated) -> Guarantee:
    """The best guarantee that we know for these capacities (ours).

    If c ≥ ⌊n/2⌋, InnerGap has max(k − 1, n/k − 2, 1), where k = max(1, n − C). Otherwise Escape
    has 2c + 1, and c + 1 once n ≥ 2c + 3. Both follow from counting how often the agents cross
    each gap between neighbours.
    """
    smaller = min(size.capacities)
    if smaller >= size.n // 2:
        k = max(1, size.n - max(size.capacities))
        return Guarantee(INNER_GAP, max(Fraction(k - 1), Fraction(size.n, k) - 2, Fraction(1)))
    if size.n >= 2 * smaller + 3:
        return Guarantee(ESCAPE, Fraction(smaller + 1))
    return Guarantee(ESCAPE, Fraction(2 * smaller + 1))


def against_best_known(size: Capacitated) -> Witness | None:
    """Has the solver check what `best_known` says."""
    rule, bound = best_known(size)
    return ratio_above(rule, size, "total", bound) or lacking(rule, size, ANONYMOUS, STRATEGYPROOF)
