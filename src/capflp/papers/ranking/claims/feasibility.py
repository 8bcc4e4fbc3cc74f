"""Claims on when an ERM is feasible (section 3), against the definition run on profiles."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import combinations, combinations_with_replacement, permutations, product
from typing import NamedTuple, TypeAlias

from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, search
from capflp.papers.ranking import printed
from capflp.papers.ranking.cases import ERM, Vector, decimals, vector
from capflp.problem import enough_seats, rank_of, written

claims = ClaimSet("ranking")

_PooledSystem: TypeAlias = Callable[[Vector, Vector, Sequence[int]], bool]
_POINTS = (0, 1, 2)
_SCOPE = (
    "Two facilities with shares and percentiles in eighths, and three in fifths. Feasibility is "
    "tried on all profiles over three points, for n = 1 to 8 and for one n so large that rounding "
    "cannot hide a broken inequality."
)


class FacilityRow(NamedTuple):
    """Facilities from left to right."""

    shares: Vector
    percentiles: Vector


class PermutedRow(NamedTuple):
    """The facility `order[l]`, counted from 0, stands at the l-th percentile."""

    shares: Vector
    order: tuple[int, ...]
    percentiles: Vector


def rows() -> Iterator[FacilityRow]:
    for facilities, steps in ((2, 8), (3, 5)):
        levels = [Fraction(k, steps) for k in range(steps + 1)]
        for shares in product(levels[1:-1], repeat=facilities):
            for percentiles in combinations_with_replacement(levels, facilities):
                yield FacilityRow(shares, percentiles)


def permuted_rows() -> Iterator[PermutedRow]:
    for shares, percentiles in rows():
        for order in permutations(range(len(shares))):
            yield PermutedRow(shares, order, percentiles)


@cache
def never_overloads(row: FacilityRow) -> bool:
    """Whether all agents fit into nearest facilities, on every profile that is tried.

    By Hall's theorem, each group of facilities must seat the agents who accept no other.
    """
    steps = math.lcm(*(value.denominator for value in row.shares + row.percentiles))
    # Rounding gives each facility at most one more seat, and this many agents outweigh that.
    many = (len(row.shares) + 1) * steps + 1
    for n in (many, *range(1, 9)):
        capacities = [enough_seats(share, n) for share in row.shares]
        ranks = tuple(rank_of(percentile, n) for percentile in row.percentiles)
        for group, agents in _largest_demands(ranks, n).items():
            if agents > sum(capacities[j] for j in group):
                return False
    return True


@cache
def _largest_demands(ranks: tuple[int, ...], n: int) -> dict[frozenset[int], int]:
    """For each group of facilities, the most agents whose nearest facilities all belong to it."""
    facilities = range(len(ranks))
    groups: list[frozenset[int]] = []
    for size in range(1, len(ranks) + 1):
        groups.extend(frozenset(group) for group in combinations(facilities, size))

    largest = dict.fromkeys(groups, 0)
    for reports in combinations_with_replacement(_POINTS, n):
        choices = _count_by_nearest(reports, ranks)
        for group in groups:
            demand = sum(agents for nearest, agents in choices.items() if nearest <= group)
            largest[group] = max(largest[group], demand)
    return largest


def _count_by_nearest(reports: tuple[int, ...], ranks: tuple[int, ...]) -> Counter[frozenset[int]]:
    """For each set of facilities, how many agents have exactly these as their nearest."""
    sites = [reports[rank - 1] for rank in ranks]
    counts: Counter[frozenset[int]] = Counter()
    for point in _POINTS:
        least = min(abs(point - site) for site in sites)
        nearest = frozenset(j for j, site in enumerate(sites) if abs(point - site) == least)
        counts[nearest] += reports.count(point)
    return counts


def _misjudged(case: FacilityRow | PermutedRow, row: FacilityRow, stated: bool) -> Witness | None:
    """A witness if the paper's answer, `stated`, is wrong about whether the row is feasible."""
    feasible = never_overloads(row)
    if stated == feasible:
        return None
    words = {True: "feasible", False: "not feasible"}
    text = (
        f"The shares {decimals(row.shares)} at the percentiles {decimals(row.percentiles)} are "
        f"{words[feasible]}, and the printed condition calls them {words[stated]}."
    )
    if isinstance(case, PermutedRow):
        text += f" Here q = {decimals(case.shares)} and π = {written(j + 1 for j in case.order)}."
    return Witness(case, text, {"printed": stated, "true": feasible})


def _has_two_facilities(case: FacilityRow) -> bool:
    return len(case.shares) >= 2


def _has_distinct_percentiles(case: FacilityRow) -> bool:
    return _has_two_facilities(case) and len(set(case.percentiles)) == len(case.percentiles)


def _seats_everyone(case: FacilityRow) -> bool:
    return sum(case.shares) >= 1


def _has_equal_percentiles(case: PermutedRow) -> bool:
    largest_first = list(case.shares) == sorted(case.shares, reverse=True)
    return len(set(case.percentiles)) < len(case.percentiles) and largest_first


@claims.add(
    "theorem-3.1",
    place="Theorem 3.1, section 3",
    statement=f"{ERM} With m ≥ 2 percentiles p₁ < … < pₘ, it is feasible exactly when "
    "pⱼ₊₁ − pⱼ₋₁ ≤ qⱼ for every j, where p₀ = 0 and pₘ₊₁ = 1.",
    hypotheses=_has_distinct_percentiles,
    cases=rows,
)
def theorem_3_1(
    cases: list[FacilityRow], system: Callable[[Vector, Vector], bool] = printed.system_3
) -> Finding:
    """Compares the inequalities with whether any profile overloads a facility."""

    def differs(row: FacilityRow) -> Witness | None:
        return _misjudged(row, row, stated=system(row.shares, row.percentiles))

    return judge(witness=search(cases, differs), evidence="exhaustive", scope=_SCOPE)


@claims.add(
    "corollary-3.2.1",
    place="Corollary 3.2.1, section 3",
    statement="An Extended Ranking Mechanism with shares q₁, …, qₘ, m ≥ 2, is not feasible if its "
    "largest and smallest percentiles differ by more than q₁ + … + qₘ − 1.",
    hypotheses=_has_two_facilities,
    cases=rows,
)
def corollary_3_2_1(
    cases: list[FacilityRow], widest_span: Callable[[Vector], Fraction] = printed.widest_span
) -> Finding:
    """Looks for a mechanism whose percentiles are further apart and that no profile overloads."""

    def feasible_though_wide(row: FacilityRow) -> Witness | None:
        if row.percentiles[-1] - row.percentiles[0] <= widest_span(row.shares):
            return None
        return _misjudged(row, row, stated=False)

    return judge(witness=search(cases, feasible_though_wide), evidence="exhaustive", scope=_SCOPE)


@claims.add(
    "all-median-feasible",
    place="Section 3",
    statement="If the shares sum to at least 1, the all-median mechanism, which puts every "
    "facility at the median report, seats all agents for any n.",
    hypotheses=_seats_everyone,
    cases=rows,
)
def all_median_feasible(
    cases: list[FacilityRow], percentiles: Callable[[int], Vector] = printed.all_median
) -> Finding:
    """Puts each case's shares at the median, and looks for a profile that overloads them."""

    def overloaded(case: FacilityRow) -> Witness | None:
        row = FacilityRow(case.shares, percentiles(len(case.shares)))
        return _misjudged(row, row, stated=True)

    return judge(witness=search(cases, overloaded), evidence="exhaustive", scope=_SCOPE)


@claims.add(
    "system-for-equal-percentiles",
    place="Section 3",
    statement="Let an Extended Ranking Mechanism put the share q_π(l) at the percentile p_l, with "
    "q₁ ≥ … ≥ qₘ and some percentiles equal. Let p′₁ < … < p′ₖ be the different ones, p′₀ = 0 and "
    "p′ₖ₊₁ = 1. It is feasible exactly when, for every j, the q_π(l) with p_π(l) = p′ⱼ sum to at "
    "least p′ⱼ₊₁ − p′ⱼ₋₁.",
    hypotheses=_has_equal_percentiles,
    cases=permuted_rows,
    preferred=PermutedRow(vector(0.8, 0.8, 0.6), (0, 2, 1), vector(0.2, 0.2, 0.4)),
    reading="The last line but one has the index m − 1, which we read as that of the last site "
    "but one. The words before the system describe the right pooling.",
)
def system_for_equal_percentiles(
    cases: list[PermutedRow], system: _PooledSystem = printed.pooled_system
) -> Finding:
    """Compares the pooled inequalities with whether any profile overloads a facility."""

    def differs(system: _PooledSystem, case: PermutedRow) -> Witness | None:
        row = FacilityRow(tuple(case.shares[j] for j in case.order), case.percentiles)
        return _misjudged(case, row, system(case.shares, case.percentiles, case.order))

    correction = Correction(
        "Read p_l for p_π(l). An Extended Ranking Mechanism with some equal percentiles is "
        "feasible exactly when the shares at each site sum to at least the difference of the "
        "percentiles of its neighbouring sites, with 0 and 1 at the ends.",
        cases,
        partial(differs, partial(printed.pooled_system, mended=True)),
        slip=True,
    )
    witness = search(cases, partial(differs, system))
    return judge(witness=witness, evidence="exhaustive", scope=_SCOPE, correction=correction)
