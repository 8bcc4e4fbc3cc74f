"""Claims on the truthfulness and the worst cases of mechanisms at fixed ranks."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import combinations, combinations_with_replacement, product
from typing import NamedTuple, TypeAlias

from capflp.axioms.checker import Checker
from capflp.axioms.ratios import exact_worst_ratio
from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, search
from capflp.mechanisms.ranking import extended_ranking, ranking
from capflp.mechanisms.ranking_feasibility import overload_at_ranks
from capflp.papers.ranking import printed
from capflp.papers.ranking.cases import ERM, RANKING
from capflp.problem import Outcome, written

claims = ClaimSet("ranking")

_RankRule: TypeAlias = Callable[..., Outcome]
_TruthfulnessTest: TypeAlias = Callable[[Sequence[int], Sequence[int]], bool]
_RANKINGS = "all ranks and capacities with 1 < m < n ≤ 4, and with the capacities (3, 2)"


class FacilitiesAtRanks(NamedTuple):
    """The facility with the j-th capacity stands at the report of the j-th rank."""

    agents: int
    capacities: tuple[int, ...]
    ranks: tuple[int, ...]

    def __str__(self) -> str:
        return (
            f"With {self.agents} agents and the capacities {written(self.capacities)} at the ranks "
            f"{written(self.ranks)}"
        )


class PayingLie(NamedTuple):
    """The agent of index `liar` gains by this report."""

    positions: tuple[int, ...]
    liar: int
    report: int
    explanation: str


def erms() -> Iterator[FacilitiesAtRanks]:
    for capacities in ((2, 2), (3, 1), (3, 2), (3, 3), (2, 1, 1), (2, 2, 2)):
        for ranks in product(range(1, 5), repeat=len(capacities)):
            yield FacilitiesAtRanks(4, capacities, ranks)


def rankings_with(*all_capacities: tuple[int, ...]) -> Iterator[FacilitiesAtRanks]:
    for capacities in all_capacities:
        n = sum(capacities)
        for ranks in combinations_with_replacement(range(1, n + 1), len(capacities)):
            yield FacilitiesAtRanks(n, capacities, ranks)


def rankings() -> Iterator[FacilitiesAtRanks]:
    pairs = [(2, 1), (1, 2), (2, 2), (3, 1), (1, 3), (3, 2)]
    return rankings_with(*pairs, (2, 1, 1), (1, 2, 1), (1, 1, 2))


def inner_point(n: int) -> FacilitiesAtRanks:
    half = n // 2
    return FacilitiesAtRanks(n, (half, half), (half, half + 1))


def inner_points() -> list[FacilitiesAtRanks]:
    return [inner_point(n) for n in (4, 6, 8)]


@cache
def _checker(rule: _RankRule, case: FacilitiesAtRanks) -> Checker:
    return Checker(partial(rule, ranks=case.ranks), case.agents, case.capacities)


@cache
def _is_truthful(rule: _RankRule, case: FacilitiesAtRanks) -> bool:
    return _checker(rule, case).violation("strategyproof") is None


def untied_lie(rule: _RankRule, case: FacilitiesAtRanks) -> PayingLie | None:
    """A lie that pays where no tie explains it: the positions are even, and the report is odd."""
    checker = _checker(rule, case)
    for positions in combinations(range(0, 14, 2), case.agents):
        exact_positions = [Fraction(position) for position in positions]
        for liar, report in product(range(case.agents), range(-1, 14, 2)):
            violation = checker.lie_pays(exact_positions, liar, Fraction(report))
            if violation is not None:
                return PayingLie(positions, liar, report, violation.explanation)
    return None


def _lie_in_words(rule: _RankRule, case: FacilitiesAtRanks) -> str:
    """An untied lie if there is one, and else the one that the checker finds."""
    lie = untied_lie(rule, case)
    if lie is not None:
        return f"{case}, a lie pays. {lie.explanation}"
    return f"{case}, a lie pays. {_checker(rule, case).check('strategyproof').explanation}"


def _is_feasible(case: FacilitiesAtRanks) -> bool:
    return overload_at_ranks(case.capacities, case.ranks, case.agents) is None


def _is_ranking(case: FacilitiesAtRanks) -> bool:
    return sum(case.capacities) == case.agents and list(case.ranks) == sorted(case.ranks)


def _is_truthful_ranking(case: FacilitiesAtRanks) -> bool:
    return _is_ranking(case) and _is_truthful(ranking, case)


def _is_truthful_with_few_facilities(case: FacilitiesAtRanks) -> bool:
    return 1 < len(case.capacities) < case.agents and _is_truthful_ranking(case)


def _is_inner_point(case: FacilitiesAtRanks) -> bool:
    return case.agents >= 4 and case.agents % 2 == 0 and case == inner_point(case.agents)


def splits_between_neighbours(capacities: Sequence[int], ranks: Sequence[int]) -> bool:
    """Whether the rank changes only from the last agent of one facility to the next agent."""
    for j in range(1, len(ranks)):
        left, right = ranks[j - 1], ranks[j]
        seated = sum(capacities[:j])
        if left != right and (left, right) != (seated, seated + 1):
            return False
    return True


@claims.add(
    "theorem-3.2",
    place="Theorem 3.2, section 3",
    statement=f"{ERM} A feasible ERM is truthful: no agent is served nearer by a false report.",
    hypotheses=_is_feasible,
    cases=erms,
)
def theorem_3_2(cases: list[FacilitiesAtRanks], rule: _RankRule = extended_ranking) -> Finding:
    """Asks the solver for a profile and a lie that pays."""

    def manipulable(case: FacilitiesAtRanks) -> Witness | None:
        if _is_truthful(rule, case):
            return None
        return Witness(case, _lie_in_words(rule, case))

    scope = (
        f"All real profiles and lies, for {len(cases)} choices of capacities and ranks that are "
        "feasible for 4 agents, with 2 or 3 facilities."
    )
    return judge(witness=search(cases, manipulable), evidence="proof", scope=scope)


@claims.add(
    "ranking-truthful-iff-two-ranks",
    place="Section 2",
    statement=f"{RANKING} It is truthful exactly when the ranks take at most two values.",
    hypotheses=_is_ranking,
    cases=rankings,
    preferred=FacilitiesAtRanks(4, (2, 2), (1, 4)),
    reading="The sentence summarises a result of Aziz and others, and drops a condition that "
    "section 5.1 states: two ranks must be adjacent, at a total of some capacities.",
)
def ranking_truthful_iff_two_ranks(
    cases: list[FacilitiesAtRanks], test: _TruthfulnessTest = printed.at_most_two_ranks
) -> Finding:
    """Compares the test with the solver's answer to whether any lie pays."""

    def differs(test: _TruthfulnessTest, case: FacilitiesAtRanks) -> Witness | None:
        stated = test(case.capacities, case.ranks)
        truthful = _is_truthful(ranking, case)
        if stated == truthful:
            return None
        text = f"{case}, no lie pays." if truthful else _lie_in_words(ranking, case)
        return Witness(case, text, {"printed": stated, "true": truthful})

    correction = Correction(
        "A ranking mechanism is truthful exactly when, for each j, tⱼ = tⱼ₊₁ or (tⱼ, tⱼ₊₁) = "
        "(s, s + 1), where s is the total capacity of the first j facilities. If every facility "
        "has two seats or more, that leaves one rank or two adjacent ones.",
        cases,
        partial(differs, splits_between_neighbours),
        slip=True,
    )
    return judge(
        witness=search(cases, partial(differs, test)),
        evidence="proof",
        scope=f"All real profiles and lies, for {_RANKINGS}.",
        correction=correction,
    )


@claims.add(
    "ranking-bounded-only-inner-point",
    place="Section 2",
    statement=f"{RANKING} If it is truthful, 1 < m < n and its worst-case ratio for the total "
    "distance is bounded, it is InnerPoint: two equal facilities at the ranks n/2 and n/2 + 1.",
    hypotheses=_is_truthful_with_few_facilities,
    cases=rankings,
    reading="One facility, or one for each agent, can be optimal. We take these as not meant.",
)
def ranking_bounded_only_inner_point(
    cases: list[FacilitiesAtRanks],
    is_exception: Callable[[FacilitiesAtRanks], bool] = _is_inner_point,
) -> Finding:
    """Finds the exact worst-case ratio of each mechanism but the exception."""

    def bounded(case: FacilitiesAtRanks) -> Witness | None:
        ratio = exact_worst_ratio(_checker(ranking, case), "total").value
        if ratio is None or is_exception(case):
            return None
        return Witness(case, f"{case}, the worst-case ratio is {ratio}.", {"true": ratio})

    scope = f"All real profiles, for {_RANKINGS}."
    return judge(witness=search(cases, bounded), evidence="proof", scope=scope)


@claims.add(
    "inner-point-ratio",
    place="Section 2",
    statement="For even n ≥ 4, InnerPoint serves the left half of the agents at the report of rank "
    "n/2 and the rest at the next. Its worst-case ratio for the total distance is n/2 − 1.",
    hypotheses=_is_inner_point,
    cases=inner_points,
    reading="Two agents have a facility each. We take that as not meant.",
)
def inner_point_ratio(
    cases: list[FacilitiesAtRanks], formula: Callable[[int], Fraction] = printed.inner_point_ratio
) -> Finding:
    """Compares the formula with the exact worst case."""

    def differs(case: FacilitiesAtRanks) -> Witness | None:
        stated = formula(case.agents)
        ratio = exact_worst_ratio(_checker(ranking, case), "total")
        if stated == ratio.value:
            return None
        text = f"{case}, the worst-case ratio is {ratio}, not {stated}."
        return Witness(case, text, {"printed": stated, "true": ratio.value})

    scope = f"All real profiles, for n in {written(case.agents for case in cases)}."
    return judge(witness=search(cases, differs), evidence="proof", scope=scope)


@claims.add(
    "ranking-mechanisms-are-erms",
    place="Section 6",
    statement=f"{RANKING} If it is truthful, then at its own n it is an Extended Ranking "
    "Mechanism: it serves every agent at a nearest facility, and those ranks never overload one.",
    hypotheses=_is_truthful_ranking,
    cases=rankings,
    reading="The sentence compares truthful mechanisms at a given n. Section 3 asks one vector of "
    "percentiles to be feasible for every n, and in that sense InnerPoint is not a feasible ERM.",
)
def ranking_mechanisms_are_erms(
    cases: list[FacilitiesAtRanks], rule: _RankRule = ranking
) -> Finding:
    """Runs the mechanism beside the ERM of the same ranks, and compares each agent's distance."""

    def differs(case: FacilitiesAtRanks) -> Witness | None:
        if not _is_feasible(case):
            return Witness(case, f"{case}, the ERM is not feasible.")
        for x in combinations_with_replacement(range(4), case.agents):
            filled = rule(x, case.capacities, ranks=case.ranks).distances(x)
            nearest = extended_ranking(x, case.capacities, ranks=case.ranks).distances(x)
            if filled != nearest:
                text = f"{case}, the agents at {written(x)} travel {written(filled)}"
                return Witness(case, f"{text}, and {written(nearest)} under the ERM.")
        return None

    scope = f"All profiles on the points 0 to 3, for the truthful ones among {_RANKINGS}."
    return judge(witness=search(cases, differs), evidence="exhaustive", scope=scope)
