"""The exact worst-case ratio of a mechanism with enough capacity, over all real profiles.

The ratio is that of `axioms`, Formal Background. On each path of the function, every distance is
linear in the profile. So is the optimum, once its groups of consecutive agents are fixed. The worst
ratio is thus the largest value of a few linear programmes, which `programmes` solves.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, partial
from itertools import combinations, combinations_with_replacement, pairwise
from typing import Any, Literal

from capflp.axioms.checker import Checker
from capflp.axioms.profiles import Profile
from capflp.axioms.programmes import Programme, ratio_exceeds
from capflp.axioms.search import SEARCHED, SEARCHED_AFTER_PROOF
from capflp.axioms.solving import OutOfReachError
from capflp.axioms.subject import RoundingDecidesError
from capflp.axioms.symbolic import Explorer, SignSolver
from capflp.axioms.symbols import Form, as_form
from capflp.axioms.violations import in_whole_numbers, rounding_error
from capflp.display import Row, Shown, with_decimal
from capflp.groupings import Grouping
from capflp.problem import Objective, Position

# The witness of an unbounded ratio has at least this ratio.
_LARGE = 100
# The relative difference allowed between a proved ratio and one that is evaluated on numbers.
_TOLERANCE = Fraction(1, 10**4)
# A ratio that comes from floats is rounded to a fraction with at most this denominator.
_ROUNDED_DENOMINATOR = 10**5
# Two positions close together and one far off. Most poor mechanisms do badly on these.
_PLAIN_POSITIONS = ((0, 1, 1000), (-1000, -1, 0))


@dataclass(frozen=True, repr=False)
class Ratio(Shown):
    """The worst case of a mechanism's cost over the least possible, when everyone has a seat.

    Attributes
    ----------
    value : Fraction or None
        The supremum over all real profiles of this size, or None if the ratio is unbounded.
    witness : tuple of Fraction
        A worst profile. Where no profile attains the supremum, one that comes near it.
    evidence : str
        "proof", or "exhaustive" if `value` is only the worst ratio that a finite search found.
    """

    value: Fraction | None
    witness: tuple[Fraction, ...]
    evidence: Literal["proof", "exhaustive"] = "proof"

    def __str__(self) -> str:
        if self.value is None:
            return "unbounded"
        return str(self.value) if self.evidence == "proof" else self.answer

    @property
    def answer(self) -> str:
        """The ratio and its evidence in a few words, such as "3/2 = 1.5 (proof)"."""
        if self.value is None:
            return f"unbounded ({self.evidence})"
        if self.evidence == "proof":
            return f"{with_decimal(self.value)} (proof)"
        return f"at least {with_decimal(self.value)} (not proved)"

    def _rows(self) -> list[Row]:
        return [("value", self.answer), ("witness", self.witness)]


@cache
def _splits(agents: int, capacities: tuple[int, ...]) -> list[Grouping]:
    """The groupings in which each group is consecutive. Some optimum is among them."""
    largest_first = sorted(capacities, reverse=True)
    splits = []
    for cut_count in range(len(capacities)):
        for cuts in combinations(range(1, agents), cut_count):
            groups = [tuple(range(start, end)) for start, end in pairwise((0, *cuts, agents))]
            sizes = sorted(map(len, groups), reverse=True)
            if all(size <= seats for size, seats in zip(sizes, largest_first, strict=False)):
                splits.append(tuple(groups))
    return sorted(splits)


def _cost_terms(x: Sequence[Position], split: Grouping, objective: Objective) -> list[Position]:
    """For sorted x, terms whose largest is the least cost of serving these groups.

    From its midpoint, a group travels at most half its span. From its median, the k-th agents from
    its two ends together travel the distance between them.
    """
    if objective == "max":
        return [(x[group[-1]] - x[group[0]]) * Fraction(1, 2) for group in split]
    total = 0 * x[0]  # A zero of the same kind as the positions.
    for group in split:
        for k in range(len(group) // 2):
            total = total + (x[group[-1 - k]] - x[group[k]])
    return [total]


def least_cost(
    x: Sequence[Position], capacities: tuple[int, ...], objective: Objective
) -> Position:
    """The least total, or least maximum, distance with which everyone can be served."""
    x = sorted(x)
    return min(max(_cost_terms(x, split, objective)) for split in _splits(len(x), capacities))


def _ratio_at(checker: Checker, objective: Objective, x: Profile) -> Any:
    """The ratio on one profile: a fraction, infinity, or 0 if rounding decides the outcome."""
    try:
        served = checker.serve(x)
    except RoundingDecidesError:
        return Fraction(0)
    error = rounding_error(x, served)
    distances = [abs(at - site) for at, site in zip(x, served, strict=True)]
    counted = [distance for distance in distances if distance > error]
    cost = sum(counted) if objective == "total" else max(counted, default=0)
    least = least_cost(x, checker.capacities, objective)
    if least == 0:
        return math.inf if cost > 0 else Fraction(1)
    if error > 0:
        return (cost / least).limit_denominator(_ROUNDED_DENOMINATOR)
    return cost / least


def plainly_reaches(checker: Checker, objective: Objective, ratio: Fraction) -> bool:
    """Whether one of a few plain profiles has this ratio or more. It can save a long proof."""
    for positions in _PLAIN_POSITIONS:
        for x in combinations_with_replacement(map(Fraction, positions), checker.agents):
            if _ratio_at(checker, objective, list(x)) >= ratio:
                return True
    return False


def worst_ratio(checker: Checker, objective: Objective) -> Ratio:
    """The supremum of the mechanism's cost over the optimum's, with 0/0 read as 1."""
    return checker.without_chance(partial(_prove_or_search, checker, objective))


def _prove_or_search(checker: Checker, objective: Objective) -> Ratio:
    try:
        ratio = exact_worst_ratio(checker, objective)
    except OutOfReachError:
        return _worst_found(checker, objective, SEARCHED)
    if ratio.value is None:
        return ratio
    if not checker.built_in:
        # A last safeguard, in case a user's function differs on symbols where no replay looked.
        found = _worst_found(checker, objective, SEARCHED_AFTER_PROOF)
        if found.value is None or found.value > ratio.value * (1 + _TOLERANCE):
            return found
    if checker.check("anonymous").evidence == "exhaustive":
        # The proof is for sorted reports, and the other orders were only searched.
        return replace(ratio, evidence="exhaustive")
    return ratio


def _worst_found(checker: Checker, objective: Objective, varied: int) -> Ratio:
    """The worst ratio on the grid and on this many varied profiles."""
    profiles = checker.grid(ordered=checker.ordered)
    profiles += checker.profiles.varied(varied, ordered=checker.ordered)
    ratio_at = partial(_ratio_at, checker, objective)
    x = max(profiles, key=ratio_at)
    value = ratio_at(x)
    if value == math.inf:
        # One profile with a cost where the optimum has none is a proof.
        return Ratio(None, tuple(x))
    return Ratio(value, tuple(x), "exhaustive")


def exact_worst_ratio(checker: Checker, objective: Objective) -> Ratio:
    """The ratio by proof alone. Raises OutOfReachError where the symbolic run gives up."""
    checker.require_replayed()
    explorer = Explorer(checker.agents, ordered=checker.ordered, bounds=checker.bounds)
    worst = Ratio(Fraction(1), tuple(checker.grid(ordered=True)[0]))
    solver = SignSolver(*explorer.domain)
    for path, (costs, optima) in explorer.paths(partial(_forms, checker, objective, explorer.x)):
        # Few paths beat the worst so far, and one solver tells that far sooner than one for each.
        if worst.value is not None and not solver.allows(
            path.signs, *ratio_exceeds(worst.value, costs, optima)
        ):
            continue
        programme = Programme(explorer, path, costs, optima)
        while worst.value is not None:
            larger = programme.above(worst.value)
            if larger is None:
                break
            value, approach = larger
            worst = Ratio(value, _attaining(checker, objective, value, approach))
        if worst.value is None:
            break
    return worst


def _forms(
    checker: Checker, objective: Objective, reports: Sequence[Position]
) -> tuple[list[Form], list[list[Form]]]:
    """For symbolic reports, forms whose largest is the mechanism's cost, and each split's forms."""
    agents = checker.agents
    served = checker.on_symbols(checker.run, reports)
    distances = [abs(at - site) for at, site in zip(reports, served, strict=True)]
    terms = [sum(distances)] if objective == "total" else distances
    costs = [as_form(each, agents) for each in terms]
    x = sorted(reports)
    optima = []
    for split in _splits(agents, checker.capacities):
        optima.append([as_form(each, agents) for each in _cost_terms(x, split, objective)])
    return costs, optima


def _attaining(
    checker: Checker, objective: Objective, value: Fraction | None, approach: list[Profile]
) -> tuple[Fraction, ...]:
    """The first profile of the approach on which the function, run on numbers, nears the value."""
    needed = _LARGE if value is None else value * (1 - _TOLERANCE)
    ratio_at = partial(_ratio_at, checker, objective)
    for x in approach:
        if ratio_at(x) >= needed:
            # Whole numbers are easier to follow, and win if they are as bad.
            allowed = [each for each in (in_whole_numbers(x), x) if checker.profiles.allows(each)]
            return tuple(max(allowed, key=ratio_at))
    raise OutOfReachError("a worst profile did not repeat on numbers")
