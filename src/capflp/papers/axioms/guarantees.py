"""Our bounds on the ratio for the total distance with two facilities.

docs/beyond/gaps.md proves each bound for every n.
"""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from capflp.axioms.two_facilities import TwoFacilities
from capflp.claims import Witness
from capflp.papers.axioms.cases import Capacitated
from capflp.papers.axioms.examine import ANONYMOUS, STRATEGYPROOF, lacking, ratio_above
from capflp.papers.axioms.rules import Rule, named


class Guarantee(NamedTuple):
    """An anonymous and strategyproof mechanism, and a ratio that it never exceeds."""

    rule: Rule
    ratio: Fraction


def anonymous_bound(size: Capacitated) -> int:
    """A ratio that no anonymous and strategyproof mechanism stays below."""
    return TwoFacilities.of(size.n, size.capacities).lower_bound("total", anonymous=True)


def best_known(size: Capacitated) -> Guarantee:
    """The best guarantee that we know for these capacities."""
    name, parameters, ratio = TwoFacilities.of(size.n, size.capacities).best_known("total")
    return Guarantee(named(name, **parameters), ratio)


def against_best_known(size: Capacitated) -> Witness | None:
    """Has the solver check what `best_known` says."""
    rule, bound = best_known(size)
    return ratio_above(rule, size, "total", bound) or lacking(rule, size, ANONYMOUS, STRATEGYPROOF)
