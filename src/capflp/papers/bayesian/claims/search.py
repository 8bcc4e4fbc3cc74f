"""The search for the best stable pair of sites: section 4.2."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from itertools import product
from typing import NamedTuple, TypeAlias

import numpy as np

from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, search
from capflp.limits.radius import site_cost
from capflp.limits.scarce_design import best_stable
from capflp.papers.bayesian import printed
from capflp.papers.bayesian.claims.cases import (
    DENSITY,
    PAIR_COST,
    TwoFacilities,
    best_pair,
    counted,
    pair_meets_assumptions,
    two_facility_cases,
)
from capflp.papers.bayesian.families import ALL, BETA_6_2, DEEP_VALLEY
from capflp.papers.bayesian.printed import FoundSites
from capflp.populations import Population

claims = ClaimSet("bayesian")
# From the population and the right facility's share to the end of that facility's range.
RangeEnd: TypeAlias = Callable[[Population, float], float]
# From the population, q₁, q₂ and δ to the cost and the two positions.
Algorithm: TypeAlias = Callable[[Population, float, float, float], FoundSites]

# How far the best position that we find may be from the true one.
_POSITION_ERROR = 1e-5
_SETTING = f"For {DENSITY}, {PAIR_COST}. Call sites spaced if |F(y₂) − F(y₁)| ≥ q₁ + q₂."
_SPACED = (
    "The paper's 'stable' here means spaced, although two facilities at one site are stable too "
    "(`search-finds-best`)."
)
_BOUNDS = (
    f"{_SETTING} Of the spaced sites that minimise W, the left one y is at most "
    "F⁻¹(1 − q₁ − q₂). The right one, with the share q, is at M = F⁻¹(F(y) + q₁ + q₂) or between M "
    "and"
)
_GRID = (
    "a grid of step δ, with y₁ up to F⁻¹(1 − q₁ − q₂) and y₂ at M = F⁻¹(F(y₁) + q₁ + q₂) or "
    "between M and"
)


def mended_end(population: Population, q: float) -> float:
    """F⁻¹(1 − q/2), as in the proof of Theorem 13 of bayesian."""
    return float(population.quantile(1 - q / 2))


def last_allowed_sites(case: TwoFacilities, end: RangeEnd) -> tuple[float, float]:
    """How far right Theorem 13 lets the left and the right site of the best spaced pair be."""
    best = best_pair(case)
    left, right = np.argsort(best.positions)
    last_left = float(case.population.quantile(1 - case.total))
    nearest = float(case.population.quantile(float(best.percentiles[left]) + case.total))
    last_right = max(nearest, end(case.population, float(case.shares[right])))
    return last_left, last_right


@claims.add(
    "theorem-13",
    place="Theorem 13, section 4.2",
    statement=f"{_BOUNDS} F(1 − q/2).",
    hypotheses=pair_meets_assumptions,
    cases=two_facility_cases,
    reading=f"As in the proof, the minimum is over spaced sites. {_SPACED}",
)
def theorem_13(cases: list[TwoFacilities], end: RangeEnd = printed.theorem_13_end) -> Finding:
    """Finds the best spaced pair by a search that does not use these bounds."""

    def outside(case: TwoFacilities, end: RangeEnd) -> Witness | None:
        y_left, y_right = sorted(best_pair(case).positions)
        last_left, last_right = last_allowed_sites(case, end)
        if y_left <= last_left + _POSITION_ERROR and y_right <= last_right + _POSITION_ERROR:
            return None
        text = (
            f"For {case}, the best spaced sites are {y_left:.4f} and {y_right:.4f}. The bounds "
            f"allow at most {last_left:.4f} and {last_right:.4f}."
        )
        return Witness(case, text, {"printed": last_right, "true": y_right})

    return judge(
        witness=search(cases, lambda case: outside(case, end)),
        evidence="numeric",
        scope=f"{counted(cases)}.",
        correction=Correction(
            f"{_BOUNDS} F⁻¹(1 − q/2), as in the paper's proof.",
            cases,
            lambda case: outside(case, mended_end),
            slip=True,
        ),
    )


class GridSearch(NamedTuple):
    population: Population
    shares: tuple[float, float]
    delta: float

    @property
    def facilities(self) -> TwoFacilities:
        return TwoFacilities(self.population, self.shares)

    def run(self, algorithm: Algorithm) -> FoundSites:
        q1, q2 = self.shares
        return algorithm(self.population, q1, q2, self.delta)

    def describe(self, found: FoundSites) -> str:
        return (
            f"For {self.facilities}, with δ = {self.delta:g}, the search returns the sites "
            f"({found.y1:.3f}, {found.y2:.3f}), which cost {found.cost:.5f}."
        )


def grid_searches(delta: float = printed.DELTA) -> list[GridSearch]:
    return [
        GridSearch(population, (float(q1), float(q2)), delta)
        for population, (q1, q2) in two_facility_cases()
    ]


def _is_search(case: GridSearch) -> bool:
    return pair_meets_assumptions(case.facilities) and case.delta > 0


def _is_search_with_equal_shares(case: GridSearch) -> bool:
    return _is_search(case) and case.shares[0] == case.shares[1]


both_orders: Algorithm = partial(printed.algorithm_1, mended=True)
_SKEWED = GridSearch(BETA_6_2, (0.4, 0.2), printed.DELTA)


@cache
def _misses_best(case: GridSearch, algorithm: Algorithm) -> Witness | None:
    found = case.run(algorithm)
    best = best_pair(case.facilities)
    if abs(found.cost - best.cost) <= case.delta:
        return None
    text = (
        f"{case.describe(found)} The spaced sites "
        f"({best.positions[0]:.3f}, {best.positions[1]:.3f}) cost {best.cost:.5f}."
    )
    return Witness(case, text, {"printed": found.cost, "true": best.cost})


def _is_within_delta(cases: list[GridSearch], algorithm: Algorithm) -> Finding:
    return judge(
        witness=search(cases, lambda case: _misses_best(case, algorithm)),
        evidence="numeric",
        scope=f"{counted(cases)}.",
        correction=Correction(
            f"{_SETTING} Search {_GRID} F⁻¹(1 − q₂/2), and search again with the two facilities "
            "exchanged. The better result is within δ of the least W over spaced sites.",
            cases,
            lambda case: _misses_best(case, both_orders),
        ),
    )


@claims.add(
    "algorithm-1-range",
    place="Algorithm 1, section 4.2",
    statement=f"{_SETTING} If q₁ = q₂, the least W on {_GRID} F(1 − q₂/2), is within δ of the "
    "least W over spaced sites.",
    hypotheses=_is_search_with_equal_shares,
    cases=grid_searches,
    preferred=GridSearch(DEEP_VALLEY, (0.2, 0.2), printed.DELTA),
    reading="With equal shares the order of the facilities cannot matter, so this tests the range "
    f"alone. {_SPACED}",
    follows_from="bayesian/theorem-13",
)
def algorithm_1_range(
    cases: list[GridSearch], algorithm: Algorithm = printed.algorithm_1
) -> Finding:
    """Runs the algorithm as printed, and compares with the best spaced pair."""
    return judge(
        witness=search(cases, lambda case: _misses_best(case, algorithm)),
        evidence="numeric",
        scope=f"{counted(cases)}.",
        correction=Correction(
            f"{_SETTING} If q₁ = q₂, the least W on {_GRID} F⁻¹(1 − q₂/2), is within δ of the "
            "least W over spaced sites.",
            cases,
            lambda case: _misses_best(case, printed.algorithm_1_as_meant),
            slip=True,
        ),
    )


@claims.add(
    "algorithm-1",
    place="Algorithm 1, section 4.2",
    statement=f"{_SETTING} Searching {_GRID} F⁻¹(1 − q₂/2), finds the best spaced sites to within "
    "δ in W.",
    hypotheses=_is_search,
    cases=grid_searches,
    preferred=_SKEWED,
    reading="We read F⁻¹ where F is printed. The search keeps the larger facility on the left. "
    "Theorem 13 calls the other order symmetric, but Table 3 shows that it was not searched. "
    f"{_SPACED}",
    script=True,
)
def algorithm_1(
    cases: list[GridSearch], algorithm: Algorithm = printed.algorithm_1_as_meant
) -> Finding:
    """Runs the algorithm with the paper's δ, and compares with the best spaced pair."""
    return _is_within_delta(cases, algorithm)


@claims.add(
    "theorem-14",
    place="Theorem 14, section 4.2",
    statement=f"{_SETTING} For every δ > 0, the least W on {_GRID} F⁻¹(1 − q₂/2), is within δ of "
    "the least W over spaced sites.",
    hypotheses=_is_search,
    cases=lambda: grid_searches() + grid_searches(0.01),
    preferred=_SKEWED,
    reading="The printed minimum is over all sites, but the sentence before it and the proof mean "
    f"stable ones. {_SPACED} We read F⁻¹ where Algorithm 1 prints F.",
    follows_from="bayesian/algorithm-1",
)
def theorem_14(
    cases: list[GridSearch], algorithm: Algorithm = printed.algorithm_1_as_meant
) -> Finding:
    """Runs the algorithm with several steps δ, and compares with the best spaced pair."""
    return _is_within_delta(cases, algorithm)


def with_shared_site(population: Population, q1: float, q2: float, delta: float) -> FoundSites:
    """The search in both orders, and another with the two facilities at one site."""
    sites = np.append(np.arange(0, 1, delta), 1)
    costs = site_cost(population, q1 + q2, sites)
    y = float(sites[costs.argmin()])
    at_one_site = FoundSites(float(costs.min()), y, y)
    return min(both_orders(population, q1, q2, delta), at_one_site)


def small_and_large_shares() -> list[GridSearch]:
    shares = ((0.4, 0.2), (0.45, 0.45))
    return [
        GridSearch(population, pair, printed.DELTA) for population, pair in product(ALL, shares)
    ]


_EITHER_ORDER = (
    f"For {DENSITY}, {PAIR_COST}. Search {_GRID} F⁻¹(1 − q₂/2), and search again with the two "
    "facilities exchanged."
)
_BEST_STABLE = (
    "The best result is within δ of the least W of any percentile mechanism that is equilibrium "
    "stable for all large n."
)


@claims.add(
    "search-finds-best",
    place="Section 4.2",
    statement=f"{_EITHER_ORDER} {_BEST_STABLE}",
    hypotheses=_is_search,
    cases=small_and_large_shares,
    preferred=GridSearch(BETA_6_2, (0.45, 0.45), printed.DELTA),
    reading="The introduction says so too. We grant the search both orders and read F⁻¹ for F, so "
    "that only its reliance on (1) is tested. Adjacent ranks have the same limit as one site, so "
    "the witness needs no tie. One site is better in none of the cases of Tables 1 and 3.",
    follows_from="bayesian/inequality-1",
)
def search_finds_best(cases: list[GridSearch], algorithm: Algorithm = both_orders) -> Finding:
    """Runs the search, and compares with the best stable mechanism, which may use one site."""

    def misses(case: GridSearch, algorithm: Algorithm) -> Witness | None:
        found = case.run(algorithm)
        best = best_stable(case.population, case.shares)
        if abs(found.cost - best.cost) <= case.delta:
            return None
        text = (
            f"{case.describe(found)} The mechanism with the sites "
            f"({best.positions[0]:.3f}, {best.positions[1]:.3f}) is stable and costs "
            f"{best.cost:.5f}."
        )
        return Witness(case, text, {"printed": found.cost, "true": best.cost})

    return judge(
        witness=search(cases, lambda case: misses(case, algorithm)),
        evidence="numeric",
        scope=f"{counted(cases)}.",
        correction=Correction(
            f"{_EITHER_ORDER} Also try y₁ = y₂ on a grid of step δ in [0, 1]. {_BEST_STABLE}",
            cases,
            lambda case: misses(case, with_shared_site),
        ),
    )
