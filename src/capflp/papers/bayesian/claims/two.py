"""Who two facilities serve, and when a stable mechanism is optimal: section 4."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from itertools import product
from typing import NamedTuple, TypeAlias

import numpy as np

from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, only, search
from capflp.limits.radius import radius, site_cost
from capflp.limits.scarce_design import best_stable
from capflp.limits.served import Intervals, served_sets
from capflp.papers.bayesian import families, printed
from capflp.papers.bayesian.claims.cases import (
    DENSITY,
    EXACT,
    PAIR_COST,
    TwoFacilities,
    counted,
    pair_meets_assumptions,
    two_facility_cases,
)
from capflp.papers.bayesian.equilibria import (
    LimitEquilibrium,
    at_percentiles,
    cheapest_equilibrium,
    search_sites,
)
from capflp.papers.bayesian.families import ALL, PAIRS, TENT, UNIFORM, VALLEY
from capflp.populations import Array, Population

claims = ClaimSet("bayesian")
# From y₁, y₂, R₁ and R₂ to z₁ and z₂.
InnerEnds: TypeAlias = Callable[[float, float, float, float], tuple[float, float]]
# From p₁ and p₂ to how far apart they count as.
Gap: TypeAlias = Callable[[Array, Array], Array]
# From the population, q₁ and q₂ to p₁ and p₂.
PercentileFormula: TypeAlias = Callable[[Population, float, float], Array]
Shortfall: TypeAlias = Callable[[TwoFacilities], float]

# More than a search over sites misses the least cost by.
_SEARCH_ERROR = 1e-4
_TWO_THIRDS = Fraction(2, 3)
_NONE_OPTIMAL = (
    "no equilibrium stable percentile mechanism for two facilities that serve the shares q₁ and q₂ "
    "has the optimal welfare in the limit"
)


class TwoSites(NamedTuple):
    population: Population
    shares: tuple[float, float]
    percentiles: tuple[float, float]

    @property
    def facilities(self) -> TwoFacilities:
        return TwoFacilities(self.population, self.shares)

    @property
    def positions(self) -> list[float]:
        return self.population.quantile(self.percentiles).tolist()

    def __str__(self) -> str:
        return f"{self.facilities}, at the percentiles {self.percentiles}"


@cache
def _served(case: TwoSites) -> list[Intervals]:
    return served_sets(case.population, case.shares, case.positions)


def _radii(case: TwoSites) -> list[float]:
    """How far each facility is from the furthest agent that it serves."""
    radii = []
    for intervals, y in zip(_served(case), case.positions, strict=True):
        ends = np.array(intervals)
        radii.append(float(np.abs(ends - y).max()))
    return radii


_EXAMPLE_2 = TwoSites(UNIFORM, (0.4, 0.4), (0.4, 0.6))


@claims.add(
    "example-2",
    place="Example 2, section 4",
    statement="With uniform agents and facilities at 0.4 and 0.6 that each serve the share 0.4, "
    "the served agents divide at 1/2. So the first does not serve all of its nearest, those in "
    "[0.2, 0.6].",
    hypotheses=only(_EXAMPLE_2),
    cases=lambda: [_EXAMPLE_2],
)
def example_2(cases: list[TwoSites], border: float = 0.5) -> Finding:
    """Plays the game in the limit."""
    [case] = cases
    first, second = _served(case)
    [(start_1, stop_1)] = first
    [(start_2, stop_2)] = second
    text = f"They serve [{start_1:.2f}, {stop_1:.2f}] and [{start_2:.2f}, {stop_2:.2f}]."
    witness = None if np.allclose([stop_1, start_2], border) else Witness(case, text)
    return judge(witness=witness, evidence="numeric", scope=text)


def close_sites() -> list[TwoSites]:
    places = ((0.3, 0.5), (0.2, 0.7))
    return [TwoSites(*case) for case in product(ALL, PAIRS, places)]


def _serves_two_intervals(case: TwoSites) -> bool:
    if not pair_meets_assumptions(case.facilities) or case.percentiles[0] >= case.percentiles[1]:
        return False
    return all(len(intervals) == 1 for intervals in _served(case))


def mended_inner_ends(y1: float, y2: float, r1: float, r2: float) -> tuple[float, float]:
    """Ours: a facility stops at its radius, and passes the midpoint only if the other is full."""
    middle = (y1 + y2) / 2
    z1 = min(max(middle, y2 - r2), y1 + r1)
    z2 = max(min(y1 + r1, middle), y2 - r2)
    return z1, z2


def stated_intervals(case: TwoSites, ends: InnerEnds) -> Intervals:
    """[y₁ − R₁, z₁] and [z₂, y₂ + R₂] (bayesian, section 4), with the radii of the limit game."""
    y1, y2 = case.positions
    r1, r2 = _radii(case)
    z1, z2 = ends(y1, y2, r1, r2)
    return [(y1 - r1, z1), (z2, y2 + r2)]


def share_between(population: Population, interval: tuple[float, float]) -> float:
    below_start, below_stop = population.cdf(interval)
    return below_stop - below_start


_INTERVALS = (
    "Let facilities at y₁ < y₂ with the midpoint m each serve one interval of agents, out to the "
    "distances R₁ and R₂. Then those intervals are [y₁ − R₁, z₁] and [z₂, y₂ + R₂], within [0, 1], "
    "where"
)


@claims.add(
    "two-facility-radius",
    place="Section 4",
    statement=f"{_INTERVALS} z₁ = min(max(m, y₂ − R₁), y₁ + R₂) and "
    "z₂ = max(min(y₂ − R₂, m), y₂ − R₂).",
    hypotheses=_serves_two_intervals,
    cases=close_sites,
    preferred=_EXAMPLE_2,
    reading="The equations presuppose intervals. We leave out the sites at which one facility "
    "serves agents on both sides of the other's.",
)
def two_facility_radius(cases: list[TwoSites], ends: InnerEnds = printed.inner_ends) -> Finding:
    """Puts the radii of the limit game into the equations, which must give the shares."""

    def differs(case: TwoSites, ends: InnerEnds) -> Witness | None:
        held = [share_between(case.population, each) for each in stated_intervals(case, ends)]
        if np.allclose(held, case.shares):
            return None
        text = f"For {case}, the intervals hold the shares {held[0]:.2f} and {held[1]:.2f}."
        return Witness(case, text, {"printed": held, "true": case.shares})

    return judge(
        witness=search(cases, lambda case: differs(case, ends)),
        evidence="numeric",
        scope=f"The limit game in {counted(cases)}.",
        correction=Correction(
            f"{_INTERVALS} z₁ = min(max(m, y₂ − R₂), y₁ + R₁) and "
            "z₂ = max(min(y₁ + R₁, m), y₂ − R₂).",
            cases,
            lambda case: differs(case, mended_inner_ends),
            slip=True,
        ),
    )


_EXAMPLE_3 = TwoFacilities(TENT, (0.2, 0.2))


@claims.add(
    "example-3",
    place="Example 3, appendix B",
    statement="For the density 4 min(x, 1 − x) and two facilities that each serve the share 0.2, "
    "the limit welfare is highest at the percentiles 0.4 and 0.6, which are too close to be "
    "stable.",
    hypotheses=only(_EXAMPLE_3),
    cases=lambda: [_EXAMPLE_3],
)
def example_3(cases: list[TwoFacilities], stated: tuple[float, float] = (0.4, 0.6)) -> Finding:
    """Finds the optimum, which here is both the best pair of windows and an equilibrium."""
    [case] = cases
    low, high = sorted(cheapest_equilibrium(case.population, case.shares).percentiles)
    text = f"The optimal percentiles are {low:.4f} and {high:.4f}."
    holds = np.allclose([low, high], stated) and high - low < case.total
    return judge(witness=None if holds else Witness(case, text), evidence="numeric", scope=text)


@cache
def stable_shortfall(case: TwoFacilities) -> float:
    """How much more the best stable mechanism costs than the cheapest equilibrium.

    A mechanism with both facilities at one percentile is stable too, and is included.
    """
    stable = best_stable(case.population, case.shares)
    return stable.cost - cheapest_equilibrium(case.population, case.shares).cost


def absolute_gap(p1: Array, p2: Array) -> Array:
    """|F(y₂) − F(y₁)|, as in (13) of bayesian."""
    return np.abs(p2 - p1)


def cheapest_apart(case: TwoFacilities, gap: Gap) -> LimitEquilibrium:
    """The best sites found whose percentiles have a gap of at least q₁ + q₂."""

    def are_apart(p1: Array, p2: Array) -> Array:
        return gap(p1, p2) >= case.total - EXACT

    return search_sites(case.population, case.shares, are_apart)


_STABLE_OPTIMUM = (
    f"For {DENSITY}, {PAIR_COST}. Some equilibrium stable percentile mechanism is optimal in the "
    "limit if and only if some minimiser of W has"
)


@claims.add(
    "theorem-10",
    place="Theorem 10, section 4",
    statement=f"{_STABLE_OPTIMUM} F(y₂) − F(y₁) ≥ q₁ + q₂.",
    hypotheses=pair_meets_assumptions,
    cases=two_facility_cases,
    reading="The authors write the absolute value themselves in (13), in the proof of Corollary 2.",
)
def theorem_10(cases: list[TwoFacilities], gap: Gap = printed.theorem_10_gap) -> Finding:
    """Finds each side on its own: the best stable mechanism, and the best sites with that gap.

    The sites come from playing the game. The theorem fails if one side attains the least cost of
    any equilibrium and the other clearly misses it.
    """

    def differs(case: TwoFacilities, gap: Gap) -> Witness | None:
        best = cheapest_equilibrium(case.population, case.shares)
        apart = cheapest_apart(case, gap)
        stable_misses = stable_shortfall(case)
        apart_misses = apart.cost - best.cost
        only_stable_attains = stable_misses <= EXACT and apart_misses > _SEARCH_ERROR
        only_apart_attains = apart_misses <= _SEARCH_ERROR and stable_misses > 2 * _SEARCH_ERROR
        if not (only_stable_attains or only_apart_attains):
            return None
        stable_cost = best.cost + stable_misses
        p1, p2 = best.percentiles
        text = (
            f"For {case}, W is least at the percentiles ({p1:.3f}, {p2:.3f}), where it is "
            f"{best.cost:.4f}. The best stable mechanism costs {stable_cost:.4f}, and the best "
            f"sites that meet the inequality {apart.cost:.4f}."
        )
        return Witness(case, text, {"stable": stable_cost, "inequality met": apart.cost})

    return judge(
        witness=search(cases, lambda case: differs(case, gap)),
        evidence="numeric",
        scope=f"Searches over equilibria, to within {_SEARCH_ERROR}, in {counted(cases)}.",
        correction=Correction(
            f"{_STABLE_OPTIMUM} |F(y₂) − F(y₁)| ≥ q₁ + q₂. The larger facility may belong on the "
            "right.",
            cases,
            lambda case: differs(case, absolute_gap),
            slip=True,
        ),
    )


def _stable_is_optimal(case: TwoFacilities, shortfall: Shortfall) -> Witness | None:
    if shortfall(case) > EXACT:
        return None
    least = cheapest_equilibrium(case.population, case.shares).cost
    text = f"For {case}, a stable mechanism attains the least cost, {least:.6f}."
    return Witness(case, text, {"least cost": least})


def _has_large_total(case: TwoFacilities) -> bool:
    return pair_meets_assumptions(case) and case.exact_total >= _TWO_THIRDS


def large_shares() -> list[TwoFacilities]:
    return [TwoFacilities(*case) for case in product(ALL, ((0.4, 0.3), (0.4, 0.4)))]


@claims.add(
    "corollary-1",
    place="Corollary 1, section 4",
    statement=f"For {DENSITY}, and 2/3 ≤ q₁ + q₂ < 1, {_NONE_OPTIMAL}.",
    hypotheses=_has_large_total,
    cases=large_shares,
    preferred=TwoFacilities(VALLEY, (Fraction(1, 3), Fraction(1, 3))),
)
def corollary_1(cases: list[TwoFacilities], shortfall: Shortfall = stable_shortfall) -> Finding:
    """Looks for an equilibrium that costs less than the best stable mechanism, in every case."""
    return judge(
        witness=search(cases, lambda case: _stable_is_optimal(case, shortfall)),
        evidence="numeric",
        scope=f"Searches over equilibria in {counted(cases)}.",
        correction=Correction(
            f"For {DENSITY}, and 2/3 < q₁ + q₂ < 1, {_NONE_OPTIMAL}. The paper's proof and its "
            "introduction have this strict inequality.",
            [case for case in cases if case.exact_total > _TWO_THIRDS],
            lambda case: _stable_is_optimal(case, stable_shortfall),
            slip=True,
        ),
    )


def _has_one_peak(case: TwoFacilities) -> bool:
    shaped = families.is_monotone(case.population) or families.is_single_peaked(case.population)
    return pair_meets_assumptions(case) and shaped


@claims.add(
    "corollary-2",
    place="Corollary 2, section 4",
    statement="For a density on [0, 1] that is monotone, or rises and then falls, "
    f"{_NONE_OPTIMAL}.",
    hypotheses=_has_one_peak,
    cases=two_facility_cases,
    reading="Section 3.2 calls a density monotone if it is non-increasing or non-decreasing, so a "
    "flat one counts. Single-peaked is read as in Theorem 7.",
)
def corollary_2(cases: list[TwoFacilities], shortfall: Shortfall = stable_shortfall) -> Finding:
    """Looks for an equilibrium that costs less than the best stable mechanism, in every case."""
    return judge(
        witness=search(cases, lambda case: _stable_is_optimal(case, shortfall)),
        evidence="numeric",
        scope=f"Searches over equilibria in {counted(cases)}.",
        correction=Correction(
            "For a density on [0, 1] that is strictly monotone, or strictly rises and then "
            f"strictly falls, {_NONE_OPTIMAL}.",
            [case for case in cases if families.is_nowhere_flat(case.population)],
            lambda case: _stable_is_optimal(case, stable_shortfall),
            slip=True,
        ),
    )


def _is_symmetric_dip(case: TwoFacilities) -> bool:
    shaped = families.is_symmetric(case.population) and families.is_single_dipped(case.population)
    return pair_meets_assumptions(case) and shaped and case.exact_total <= _TWO_THIRDS


def outer_percentiles(population: Population, q1: float, q2: float) -> Array:
    """q₁/2 and 1 − q₂/2. Ours: each is the median of the share that lies at its end of [0, 1]."""
    return np.array([q1 / 2, 1 - q2 / 2])


_SYMMETRIC_DIP = (
    "For a symmetric density on [0, 1] that falls and then rises, and two facilities that serve "
    "the shares q₁ and q₂ with q₁ + q₂ ≤ 2/3, the mechanism with the percentiles"
)


@claims.add(
    "theorem-11",
    place="Theorem 11, section 4",
    statement=f"{_SYMMETRIC_DIP} F⁻¹(q₁/2) and F⁻¹(1 − q₂/2) is equilibrium stable and optimal in "
    "the limit. F is the distribution function.",
    hypotheses=_is_symmetric_dip,
    cases=two_facility_cases,
    reading="The paper writes q for both shares. Single-dipped is read as in Theorem 8.",
)
def theorem_11(
    cases: list[TwoFacilities], percentiles: PercentileFormula = printed.theorem_11_percentiles
) -> Finding:
    """Plays the limit game at those percentiles, and compares with the cheapest equilibrium."""

    def fails(case: TwoFacilities, percentiles: PercentileFormula) -> Witness | None:
        q1, q2 = case.shares
        p1, p2 = percentiles(case.population, float(q1), float(q2))
        stated = at_percentiles(case.population, case.shares, (p1, p2)).cost
        least = cheapest_equilibrium(case.population, case.shares).cost
        if stated <= least + EXACT and p2 - p1 >= case.total - EXACT:
            return None
        text = (
            f"For {case}, the percentiles ({p1:.3f}, {p2:.3f}) cost {stated:.5f} and the optimum "
            f"{least:.5f}."
        )
        return Witness(case, text, {"printed": stated, "true": least})

    return judge(
        witness=search(cases, lambda case: fails(case, percentiles)),
        evidence="numeric",
        scope=f"The limit game in {counted(cases)}.",
        correction=Correction(
            f"{_SYMMETRIC_DIP} q₁/2 and 1 − q₂/2 is equilibrium stable and optimal in the limit. "
            "The printed pair are its positions.",
            cases,
            lambda case: fails(case, outer_percentiles),
            slip=True,
        ),
    )


def distant_sites() -> list[TwoSites]:
    """Percentiles that are just q₁ + q₂ apart."""
    cases = []
    for population, shares, p1 in product(ALL, PAIRS, (0.05, 0.3)):
        p2 = round(p1 + sum(shares), 9)
        cases.append(TwoSites(population, shares, (p1, p2)))
    return cases


def _are_apart(case: TwoSites) -> bool:
    gap = abs(case.percentiles[1] - case.percentiles[0])
    return pair_meets_assumptions(case.facilities) and gap >= case.facilities.total - EXACT


@claims.add(
    "theorem-12",
    place="Theorem 12, section 4.1",
    statement=f"For {DENSITY}, let facilities that serve the shares q₁ and q₂ stand at y₁ and y₂ "
    "with |F(y₂) − F(y₁)| ≥ q₁ + q₂. In the limit each has the radius, and its agents travel the "
    "distance, that it would have alone.",
    hypotheses=_are_apart,
    cases=distant_sites,
    reading="The theorem goes on to speak of stable mechanisms, and means those spaced like this. "
    "Two facilities at one site are stable too, but pool their shares (`inequality-1`).",
)
def theorem_12(
    cases: list[TwoSites], cost_alone: Callable[[Population, float, float], Array] = site_cost
) -> Finding:
    """Compares the radii and the cost of the limit game with those of each facility alone."""

    def differs(case: TwoSites) -> Witness | None:
        sites = list(zip(case.shares, case.positions, strict=True))
        radii = [radius(case.population, q, y) for q, y in sites]
        stated = sum(float(cost_alone(case.population, q, y)) for q, y in sites)
        true = at_percentiles(case.population, case.shares, case.percentiles).cost
        if abs(stated - true) <= EXACT and np.allclose(radii, _radii(case)):
            return None
        text = f"For {case}, the facilities cost {stated:.5f} alone and {true:.5f} together."
        return Witness(case, text, {"printed": stated, "true": true})

    scope = f"The limit game in {counted(cases)}."
    return judge(witness=search(cases, differs), evidence="numeric", scope=scope)
