"""The paper's survey of particular mechanisms without capacities.

Every agent, a liar too, uses the site nearest to their true position.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import combinations, product
from typing import NamedTuple

from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, search
from capflp.papers.axioms import printed
from capflp.papers.axioms.cases import (
    Peaks,
    ProblemSize,
    Ranked,
    Uncapacitated,
    all_peaks,
    all_ranks,
    has_more_agents,
    in_words,
)
from capflp.papers.axioms.examine import (
    ANONYMOUS,
    PARETO,
    STRATEGYPROOF,
    having,
    is_bounded,
    lacking,
    ratio,
    ratio_above,
    ratio_other_than,
    ratio_witness,
)
from capflp.papers.axioms.rules import ENDPOINT, MEDIAN, Rule, either_rule, percentile_rule
from capflp.problem import Objective, rank_of, written

claims = ClaimSet("axioms")
_BY_RANKS = (
    "The paper speaks of percentiles and of all n at once. We judge the ranks that they select, at "
    "each n above the number of facilities."
)


def _percentiles() -> list[Ranked]:
    return all_ranks(Uncapacitated(n, m) for n, m in product((3, 4, 5), (1, 2, 3)))


def _percentiles_and_peaks() -> list[Ranked | Peaks]:
    sizes = [Uncapacitated(4, m) for m in (1, 2, 3)]
    return [*all_ranks(sizes), *all_peaks(sizes)]


def _is_endpoint(case: Ranked) -> bool:
    return case.ranks == (1, case.size.n)


@claims.add(
    "theorem-1",
    place="Theorem 1",
    statement="With two uncapacitated facilities at the reports of two fixed ranks and n ≥ 3 "
    "agents, the ratio for the maximum distance is bounded only for EndPoint, the ranks 1 and n.",
    hypotheses=lambda case: case.size.m == 2 and has_more_agents(case),
    cases=_percentiles,
    reading=_BY_RANKS,
)
def theorem_1(cases: list[Ranked], rule_of: Callable[[Ranked], Rule] = percentile_rule) -> Finding:
    """Computes the exact worst-case ratio of every pair of ranks."""

    def misjudged(case: Ranked) -> Witness | None:
        rule = rule_of(case)
        if is_bounded(rule, case.size, "max") == _is_endpoint(case):
            return None
        stated = "bounded" if _is_endpoint(case) else "unbounded"
        return ratio_witness(rule, case, "max", stated)

    scope = f"All ranks and all real profiles, for {in_words(cases)}."
    return judge(witness=search(cases, misjudged), evidence="proof", scope=scope)


class TwoPercentiles(NamedTuple):
    p1: Fraction
    p2: Fraction


def _percentiles_in_tenths() -> list[TwoPercentiles]:
    tenths = [Fraction(k, 10) for k in range(11)]
    return [TwoPercentiles(p1, p2) for p1, p2 in combinations(tenths, 2)]


def mended_theorem_1_agents(p1: Fraction, p2: Fraction) -> int:
    """n = 1 + ⌈1/p₁⌉ (ours). Then p₁(n − 1) ≥ 1, so the first rank is at least 2."""
    return 1 + math.ceil(1 / p1)


def _opens_at_the_lone_agent(
    case: TwoPercentiles, agents_for: Callable[[Fraction, Fraction], int]
) -> Witness | None:
    n = agents_for(case.p1, case.p2)
    if rank_of(case.p1, n) > 1:
        return None
    text = f"The percentiles {written(case)} give n = {n}. The first facility opens at 0, not at 1."
    return Witness(case, text, {"n": n, "printed": 1, "true": 0})


@claims.add(
    "theorem-1-witness",
    place="Section “Maximum Distance”, proof of Theorem 1",
    statement="For percentiles 0 < p₁ < p₂, take n = ⌈3/(p₂ − p₁)⌉ agents, one at 0 and the rest "
    "at 1. Then the reports of the ranks 1 + ⌊pⱼ(n − 1)⌋ are both at 1.",
    hypotheses=lambda case: 0 < case.p1 < case.p2 <= 1,
    cases=_percentiles_in_tenths,
)
def theorem_1_witness(
    cases: list[TwoPercentiles],
    agents_for: Callable[[Fraction, Fraction], int] = printed.theorem_1_agents,
) -> Finding:
    """Computes the first facility's rank, which must be above 1."""
    mended = Correction(
        "For percentiles 0 < p₁ < p₂, take n = 1 + ⌈1/p₁⌉ agents, one at 0 and the rest at 1. Then "
        "the reports of the ranks 1 + ⌊pⱼ(n − 1)⌋ are both at 1.",
        cases,
        partial(_opens_at_the_lone_agent, agents_for=mended_theorem_1_agents),
        slip=True,
    )
    return judge(
        witness=search(cases, partial(_opens_at_the_lone_agent, agents_for=agents_for)),
        evidence="exhaustive",
        scope=f"{len(cases)} pairs of percentiles. The theorem itself is not affected.",
        correction=mended,
    )


@claims.add(
    "theorem-2",
    place="Theorem 2",
    statement="With m ≥ 3 uncapacitated facilities at the reports of fixed ranks and n > m agents, "
    "the ratio for the maximum distance is unbounded.",
    hypotheses=lambda case: case.size.m >= 3 and has_more_agents(case),
    cases=_percentiles,
    reading=_BY_RANKS,
)
def theorem_2(cases: list[Ranked], rule_of: Callable[[Ranked], Rule] = percentile_rule) -> Finding:
    """Computes the exact worst-case ratio of every choice of ranks."""

    def bounded(case: Ranked) -> Witness | None:
        if is_bounded(rule_of(case), case.size, "max"):
            return ratio_witness(rule_of(case), case, "max", "unbounded")
        return None

    scope = f"All ranks and all real profiles, for {in_words(cases)}."
    return judge(witness=search(cases, bounded), evidence="proof", scope=scope)


@claims.add(
    "proposition-1",
    place="Proposition 1",
    statement="For a fixed number of agents, a mechanism has a bounded ratio for the maximum "
    "distance exactly if it has one for the total distance.",
    hypotheses=lambda case: case.size.n >= 1,
    cases=_percentiles_and_peaks,
    reading="The bound may depend on the number n of agents, since the paper calls n − 2 bounded.",
)
def proposition_1(
    cases: list[Ranked | Peaks],
    ratio_of: Callable[[Rule, ProblemSize, Objective], Fraction | float] = ratio,
) -> Finding:
    """The written proof puts each ratio within n times the other. Holds exact ratios to that."""

    def too_far_apart(case: Ranked | Peaks) -> Witness | None:
        rule = either_rule(case)
        n = case.size.n
        total = ratio_of(rule, case.size, "total")
        maximum = ratio_of(rule, case.size, "max")
        if total <= n * maximum and maximum <= n * total:
            return None
        text = f"With {case.size}, {rule.title} has the ratios {total} (total) and {maximum}."
        return Witness(case, text, {"total": total, "maximum": maximum})

    scope = (
        f"Proved in docs/papers/axioms.md. The exact ratios of {len(cases)} mechanisms agree, for "
        f"{in_words(cases)}."
    )
    return judge(witness=search(cases, too_far_apart), evidence="written", scope=scope)


@claims.add(
    "uncapacitated-axioms",
    place="Section “Uncapacitated Facilities”",
    statement="Without capacities, every Percentile mechanism (facilities at fixed ranks) is "
    "anonymous and strategyproof. So is every jLeftkRight mechanism (facilities at the j leftmost "
    "and the k rightmost distinct reports), and those are also Pareto optimal.",
    hypotheses=lambda case: isinstance(case.size, Uncapacitated),
    cases=_percentiles_and_peaks,
)
def uncapacitated_axioms(
    cases: list[Ranked | Peaks], rule_of: Callable[[Ranked | Peaks], Rule] = either_rule
) -> Finding:
    """The solver looks for a violation of each axiom over all real profiles and lies."""

    def lacks_one(case: Ranked | Peaks) -> Witness | None:
        if isinstance(case, Peaks):
            return lacking(rule_of(case), case, ANONYMOUS, STRATEGYPROOF, PARETO)
        return lacking(rule_of(case), case, ANONYMOUS, STRATEGYPROOF)

    scope = (
        f"All these mechanisms and all real profiles, for {in_words(cases)}. A liar uses the site "
        "nearest to their true position."
    )
    return judge(witness=search(cases, lacks_one), evidence="proof", scope=scope)


@claims.add(
    "uncapacitated-pareto-percentiles",
    place="Section “Pareto Optimality”",
    statement="Without capacities and with more agents than facilities, a Percentile mechanism "
    "(facilities at fixed ranks) is Pareto optimal exactly if it has one facility, or has two and "
    "is EndPoint, which opens at the extreme reports.",
    hypotheses=has_more_agents,
    cases=_percentiles,
    reading=_BY_RANKS,
)
def uncapacitated_pareto_percentiles(
    cases: list[Ranked], rule_of: Callable[[Ranked], Rule] = percentile_rule
) -> Finding:
    """The solver proves or breaks Pareto optimality for every choice of ranks."""

    def misjudged(case: Ranked) -> Witness | None:
        if case.size.m == 1 or _is_endpoint(case):
            return lacking(rule_of(case), case, PARETO)
        return having(rule_of(case), case, PARETO)

    scope = f"All ranks and all real profiles, for {in_words(cases)}."
    return judge(witness=search(cases, misjudged), evidence="proof", scope=scope)


def _has_one_facility_or_two_from_three_agents(size: Uncapacitated) -> bool:
    return size.m == 1 or (size.m == 2 and size.n >= 3)


@claims.add(
    "uncapacitated-ratios",
    place="Section “Uncapacitated Facilities”",
    statement="Without capacities, one facility at the median report minimises the total distance, "
    "and one at any fixed rank has a ratio of at most 2 for the maximum distance. For n ≥ 3 "
    "agents, EndPoint (two facilities at the extreme reports) has the ratio n − 2 for the total "
    "and at most 2 for the maximum.",
    hypotheses=_has_one_facility_or_two_from_three_agents,
    cases=lambda: [Uncapacitated(n, m) for m, n in product((1, 2), (4, 5, 6))],
)
def uncapacitated_ratios(
    cases: list[Uncapacitated], median: Rule = MEDIAN, endpoint: Rule = ENDPOINT
) -> Finding:
    """Computes each exact worst-case ratio."""

    def above_two(case: Ranked) -> Witness | None:
        return ratio_above(percentile_rule(case), case.size, "max", 2)

    def misjudged(size: Uncapacitated) -> Witness | None:
        if size.m == 1:
            return ratio_above(median, size, "total", 1) or search(all_ranks([size]), above_two)
        total = ratio_other_than(endpoint, size, "total", printed.endpoint_ratio(size))
        return total or ratio_above(endpoint, size, "max", 2)

    scope = f"All real profiles, for {in_words(cases)}."
    return judge(witness=search(cases, misjudged), evidence="proof", scope=scope)
