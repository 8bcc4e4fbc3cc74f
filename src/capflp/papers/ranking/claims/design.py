"""Claims on which ERM is best in the limit (sections 5 and 5.1)."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import accumulate, permutations, product
from typing import TypeAlias

import numpy as np

from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, search
from capflp.limits.enough_design import EnoughDesign
from capflp.papers.ranking import printed
from capflp.papers.ranking.cases import (
    ERM,
    LOPSIDED,
    NO_SPARE,
    POPULATIONS,
    UNIFORM,
    Market,
    Sites,
    Vector,
    decimals,
    has_no_spare,
    named,
    seats_everyone,
    vector,
)
from capflp.papers.ranking.optimality import best_erm, cost_at, is_feasible, not_the_best
from capflp.papers.ranking.programme import least_apart, least_pooled
from capflp.populations import Population

claims = ClaimSet("ranking")

_Optimiser: TypeAlias = Callable[[Population, Vector], EnoughDesign]
_LeastCost: TypeAlias = Callable[[Population, Vector], float]
_FeasibilityTest: TypeAlias = Callable[[Vector, Vector], bool]
_LastWeight: TypeAlias = Callable[[Sequence[float]], float]
# Two costs that differ by less are equal but for rounding.
_SAME_COST = 1e-9


def markets() -> list[Market]:
    pairs = [vector(0.8, 0.4), vector(0.9, 0.6), vector(0.9, 0.2)]
    with_two = [Market(population, shares) for population, shares in product(POPULATIONS, pairs)]
    return [*with_two, Market(UNIFORM, vector(0.6, 0.5, 0.4))]


def markets_without_spare() -> list[Market]:
    return [Market(population, shares) for population, shares in product(POPULATIONS, NO_SPARE)]


@cache
def _feasible_grid(shares: Vector, allows: _FeasibilityTest = is_feasible) -> list[Vector]:
    """The feasible percentiles in tenths, with the facilities in any order."""
    tenths = [Fraction(k, 10) for k in range(1, 10)]
    return [p for p in product(tenths, repeat=len(shares)) if allows(shares, p)]


@claims.add(
    "theorem-5.1",
    place="Theorem 5.1, section 5",
    statement=f"{ERM} For shares that sum to at least 1, the least limit cost of a feasible ERM is "
    "the least mean distance to the nearest pⱼ-quantile, over all orders of the facilities and all "
    "p₁ ≤ … ≤ pₘ with pⱼ₊₁ − pⱼ₋₁ ≤ qⱼ for every j, where p₀ = 0 and pₘ₊₁ = 1.",
    hypotheses=seats_everyone,
    cases=markets,
    preferred=LOPSIDED,
    reading="The two end constraints are damaged in the text that we read. We take them from "
    "Theorem 3.1, as section 5.2 does. Facilities may share a site: section 3 calls the all-median "
    "mechanism a feasible ERM, and Theorem 5.2 calls it optimal.",
    script=True,
)
def theorem_5_1(cases: list[Market], programme: _LeastCost = least_apart) -> Finding:
    """Solves the printed programme, and compares its value with the best feasible ERM's cost."""

    def differs(programme: _LeastCost, case: Market) -> Witness | None:
        least = programme(case.population, case.shares)
        best = best_erm(case.population, case.shares)
        if math.isclose(least, best.cost, rel_tol=1e-5):
            return None
        text = (
            f"{named(case)}, the programme's least cost is {least:.4g}. The feasible ERM at the "
            f"percentiles {decimals(best.percentiles)} costs {best.cost:.4g}."
        )
        return Witness(case, text, {"printed": least, "true": best.cost})

    correction = Correction(
        "Facilities at one site pool their seats. So the least limit cost of a feasible ERM is "
        "found by minimising also over every way to merge facilities, where a merged facility has "
        "the sum of the shares and one constraint pⱼ₊₁ − pⱼ₋₁ ≤ qⱼ.",
        cases,
        partial(differs, least_pooled),
    )
    return judge(
        witness=search(cases, partial(differs, programme)),
        evidence="numeric",
        scope="Three pairs of shares for three populations, and one triple for the uniform.",
        correction=correction,
    )


@claims.add(
    "theorem-5.1-existence",
    place="Theorem 5.1, section 5",
    statement="Let the population have a finite mean and a positive density on an interval, and "
    "the shares sum to at least 1. Among the feasible Extended Ranking Mechanisms with percentiles "
    "in (0, 1), one has the least limit ratio.",
    hypotheses=seats_everyone,
    cases=markets,
)
def theorem_5_1_existence(cases: list[Market], optimiser: _Optimiser = best_erm) -> Finding:
    """Rests on the written proof, and holds the optimiser's answer to what an optimum must be."""

    def not_an_optimum(case: Market) -> Witness | None:
        found = optimiser(case.population, case.shares).percentiles
        if not is_feasible(case.shares, found) or not all(0 < p < 1 for p in found):
            return Witness(case, f"{named(case)}, the search ends at {decimals(found)}.")
        rival = min(_feasible_grid(case.shares), key=partial(cost_at, case.population))
        if cost_at(case.population, rival) < cost_at(case.population, found) - _SAME_COST:
            return Witness(case, f"{named(case)}, {decimals(rival)} beats {decimals(found)}.")
        return None

    scope = (
        f"Proved in docs/papers/ranking.md. In {len(cases)} settings the optimiser must end at "
        "feasible percentiles inside (0, 1), which no percentiles in tenths beat."
    )
    return judge(witness=search(cases, not_an_optimum), evidence="written", scope=scope)


def spread_sites() -> Iterator[Sites]:
    for population in POPULATIONS:
        for levels in (vector(0.25, 0.75), vector(0.3, 0.5, 0.7), vector(0.1, 0.2, 0.6, 0.7)):
            yield Sites(population, levels)


def _are_distinct(case: Sites) -> bool:
    levels = list(case.percentiles)
    return len(levels) >= 2 and levels == sorted(set(levels))


def remaining_weight(earlier: Sequence[float]) -> float:
    """Ours: ηₘ = 1 − (η₁ + … + ηₘ₋₁), since the weights sum to 1."""
    return 1 - sum(earlier)


def nearest_weights(case: Sites) -> list[float]:
    """Each ηⱼ of Theorem 5.1: the mass between the midpoints on either side of the j-th site."""
    sites = case.population.quantile([float(p) for p in case.percentiles])
    midpoints = (sites[:-1] + sites[1:]) / 2
    cuts = [0, *case.population.cdf(midpoints), 1]
    return np.diff(cuts).tolist()


@claims.add(
    "theorem-5.1-weights",
    place="Theorem 5.1, section 5",
    statement="For m ≥ 2 different sites, let ηⱼ be the share of the population that is nearest to "
    "the j-th from the left. Then ηₘ = 1 − ηₘ₋₁.",
    hypotheses=_are_distinct,
    cases=spread_sites,
    preferred=Sites(UNIFORM, vector(0.3, 0.5, 0.7)),
)
def theorem_5_1_weights(
    cases: list[Sites], last_weight: _LastWeight = printed.last_weight
) -> Finding:
    """Compares the last weight with the mass beyond the last midpoint."""

    def differs(last_weight: _LastWeight, case: Sites) -> Witness | None:
        *earlier, last = nearest_weights(case)
        stated = last_weight(earlier)
        if math.isclose(stated, last):
            return None
        text = (
            f"For the {case.population.name} population and the percentiles "
            f"{decimals(case.percentiles)}, the last weight is {last:.4g}, not {stated:.4g}."
        )
        return Witness(case, text, {"printed": stated, "true": last})

    correction = Correction(
        "If ηⱼ is the share of the population that is nearest to the j-th of m different sites, "
        "then ηₘ = 1 − (η₁ + … + ηₘ₋₁).",
        cases,
        partial(differs, remaining_weight),
        slip=True,
    )
    return judge(
        witness=search(cases, partial(differs, last_weight)),
        evidence="numeric",
        scope="Two, three and four sites, for three populations.",
        correction=correction,
    )


@claims.add(
    "theorem-5.2",
    place="Theorem 5.2, section 5.1",
    statement="If the shares sum to exactly 1, putting every facility at the median gives a "
    "feasible Extended Ranking Mechanism of least limit ratio.",
    hypotheses=has_no_spare,
    cases=markets_without_spare,
)
def theorem_5_2(
    cases: list[Market], percentiles: Callable[[int], Vector] = printed.all_median
) -> Finding:
    """Compares the mechanism's limit cost with the general optimiser's."""

    def beaten(case: Market) -> Witness | None:
        return not_the_best(case, percentiles(len(case.shares)))

    scope = "Three populations and four vectors of two or three shares."
    return judge(witness=search(cases, beaten), evidence="numeric", scope=scope)


@claims.add(
    "theorem-5.2-unique",
    place="Theorem 5.2, section 5.1",
    statement="If the shares sum to exactly 1 and the density is positive on an interval, every "
    "feasible Extended Ranking Mechanism but the all-median one has a larger limit ratio than it.",
    hypotheses=has_no_spare,
    cases=markets_without_spare,
    reading="The order of facilities at one site does not count, as a footnote of the paper says.",
)
def theorem_5_2_unique(cases: list[Market], allows: _FeasibilityTest = is_feasible) -> Finding:
    """Looks among the other feasible percentiles for some that cost no more."""

    def rivalled(case: Market) -> Witness | None:
        median = printed.all_median(len(case.shares))
        least = cost_at(case.population, median)
        for rival in _feasible_grid(case.shares, allows):
            if rival != median and cost_at(case.population, rival) <= least + _SAME_COST:
                return Witness(case, f"{named(case)}, {decimals(rival)} costs no more.")
        return None

    scope = "All percentiles in tenths, for three populations and four vectors of shares."
    return judge(witness=search(cases, rivalled), evidence="numeric", scope=scope)


def _rival_ranks(shares: Vector, agents: int) -> list[tuple[int, int]]:
    """The adjacent ranks at each total of some capacities, and one rank at each tenth."""
    totals: set[Fraction] = set()
    for order in permutations(shares):
        totals.update(accumulate(order[:-1]))
    rivals = []
    for total in sorted(totals):
        rank = int(total * agents)
        rivals.append((rank, rank + 1))
    for tenth in range(1, 10):
        rank = tenth * agents // 10
        rivals.append((rank, rank))
    return rivals


@claims.add(
    "all-median-best-ranking",
    place="Section 5.1",
    statement="Let the shares sum to exactly 1. A ranking mechanism that puts all facilities at "
    "one report, or at the ranks t and t + 1 for a total t of some capacities, has a limit cost no "
    "lower than that of putting them all at the median.",
    hypotheses=has_no_spare,
    cases=markets_without_spare,
)
def all_median_best_ranking(cases: list[Market], champion: Fraction = Fraction(1, 2)) -> Finding:
    """Puts both kinds of rival, and the champion, among agents at evenly spaced levels."""
    n = 60_000

    def beaten(case: Market) -> Witness | None:
        positions = case.population.quantile((np.arange(n) + 0.5) / n)

        def mean_distance(left_rank: int, right_rank: int) -> float:
            to_left = abs(positions - positions[left_rank - 1])
            to_right = abs(positions - positions[right_rank - 1])
            return float(np.minimum(to_left, to_right).mean())

        champion_rank = int(champion * n)
        cost = mean_distance(champion_rank, champion_rank)
        for ranks in _rival_ranks(case.shares, n):
            # A second site at the next report saves a little, which vanishes in the limit.
            if mean_distance(*ranks) < 0.999 * cost:
                return Witness(case, f"{named(case)}, the ranks {ranks} of {n} cost less.")
        return None

    scope = (
        f"{n:,} quantiles of three populations, for four vectors of shares: adjacent ranks at each "
        "total of the capacities, and one rank at each tenth."
    )
    return judge(witness=search(cases, beaten), evidence="numeric", scope=scope)
