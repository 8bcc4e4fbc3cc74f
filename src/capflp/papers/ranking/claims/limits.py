"""Claims on costs as Wasserstein distances (section 4), and the limits quoted in the prose."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import product
from math import isclose
from typing import NamedTuple, TypeAlias

import numpy as np

from capflp import populations
from capflp.claims import ClaimSet, Correction, Finding, Witness, first, judge, only, search
from capflp.limits.enough_design import best_extended_ranking, enough_optimum, limit_ratio
from capflp.mechanisms.ranking import extended_ranking, ranking
from capflp.mechanisms.registry import Mechanism
from capflp.mechanisms.two_facilities import extended_endpoint, inner_gap
from capflp.optimum.capacitated import capacitated_optimum
from capflp.papers.ranking import printed
from capflp.papers.ranking.cases import (
    ERM,
    EXAMPLE_1,
    EXPERIMENTS,
    HALF_A_HUNDREDTH,
    NO_SPARE,
    NORMAL,
    POPULATIONS,
    THIRDS,
    UNIFORM,
    Market,
    TunedMarket,
    Vector,
    decimals,
    has_no_spare,
    is_uniform,
    named,
    vector,
)
from capflp.papers.ranking.limits import uniform_endpoint_cost
from capflp.papers.ranking.optimality import is_feasible
from capflp.papers.ranking.transport import distance_to_sites, least_distance
from capflp.populations import Population
from capflp.problem import enough_seats, rank_of, written
from capflp.simulation.cost_kernels import nearest_cost_at_ranks, optimal_cost
from capflp.simulation.monte_carlo import stream

claims = ClaimSet("ranking")

_LimitRatio: TypeAlias = Callable[[Population, Vector, Vector], float]
_MassBounds: TypeAlias = Callable[[Vector, int], list[Fraction]]
_MANY_AGENTS = 12000


class TunedProfile(NamedTuple):
    """Reports, and an ERM whose j-th percentile goes with the j-th share."""

    reports: tuple[int, ...]
    shares: Vector
    percentiles: Vector


class MovedMarket(NamedTuple):
    """A family that SciPy knows, with X replaced by scale · X + shift."""

    family: str
    scale: float
    shift: float
    shares: Vector
    percentiles: Vector


def tuned_profiles() -> Iterator[TunedProfile]:
    for reports in ((0, 1, 5), (0, 2, 3, 9), (0, 1, 4, 4, 11, 20)):
        for shares in (vector(0.7, 0.7), vector(0.8, 0.4), vector(0.85, 0.35)):
            yield TunedProfile(reports, shares, EXPERIMENTS[shares])


def experiments() -> list[TunedMarket]:
    found = []
    for population in POPULATIONS:
        for shares, percentiles in EXPERIMENTS.items():
            found.append(TunedMarket(population, shares, percentiles))
    return found


def moved_markets() -> Iterator[MovedMarket]:
    families = ("uniform", "normal", "exponential")
    for family, shares in product(families, (vector(0.8, 0.4), vector(0.9, 0.9))):
        yield MovedMarket(family, scale=7, shift=-3, shares=shares, percentiles=EXPERIMENTS[shares])


def _is_feasible(case: TunedProfile | TunedMarket | MovedMarket) -> bool:
    below_1 = all(share < 1 for share in case.shares)
    return below_1 and is_feasible(case.shares, case.percentiles)


def _is_feasible_inside(case: TunedMarket | MovedMarket) -> bool:
    return _is_feasible(case) and all(0 < p < 1 for p in case.percentiles)


def _is_stretched(case: MovedMarket) -> bool:
    return case.scale > 0 and _is_feasible_inside(case)


def _differs(
    case: Market | TunedMarket, name: str, stated: float, value: float, within: float
) -> Witness | None:
    """A witness if the quantity called `name` is further than `within` from the stated number."""
    if abs(stated - value) <= within:
        return None
    text = f"{named(case)}, {name} is {value:.4g}, not {stated:.4g}."
    return Witness(case, text, {"printed": stated, "true": value})


def _many_agents(case: Market | TunedMarket) -> tuple[list[float], list[int]]:
    """Many agents at evenly spaced levels of the population, and the seats for them."""
    x = case.population.quantile((np.arange(_MANY_AGENTS) + 0.5) / _MANY_AGENTS)
    return x.tolist(), [enough_seats(share, _MANY_AGENTS) for share in case.shares]


def seats_over_agents(shares: Vector, n: int) -> list[Fraction]:
    """Ours: the j-th site takes a mass of at most cⱼ/n, since each agent has the mass 1/n."""
    return [Fraction(enough_seats(share, n), n) for share in shares]


@claims.add(
    "lemma-4.1",
    place="Lemma 4.1, section 4",
    statement="Give facility j the share qⱼ, and so cⱼ = ⌊qⱼ(n − 1)⌋ + 1 seats. The optimum's mean "
    "distance is the least Wasserstein distance W₁ from the n reports to a measure with a mass of "
    "at most qⱼ at a j-th site. A feasible Extended Ranking Mechanism's is the least such "
    "distance at its own sites.",
    hypotheses=_is_feasible,
    cases=tuned_profiles,
    preferred=TunedProfile(
        (0, 1, 2, 3, 10, 11, 12, 13, 14, 15), vector(0.85, 0.35), vector(0.65, 0.85)
    ),
    reading="Section 3 also turns seats into shares by q = c/n, and for such shares the lemma "
    "holds. The proof of Theorem 4.2 uses it with one q for every n, where rounding matters.",
)
def lemma_4_1(cases: list[TunedProfile], bounds: _MassBounds = printed.lemma_4_1_bounds) -> Finding:
    """Compares both costs with the distances, each found by a linear programme."""

    def differs(bounds: _MassBounds, case: TunedProfile) -> Witness | None:
        x = case.reports
        n = len(x)
        capacities = [enough_seats(share, n) for share in case.shares]
        masses = [float(bound) for bound in bounds(case.shares, n)]
        erm = extended_ranking(x, capacities, percentiles=case.percentiles)
        both_parts = [
            ("the optimum", capacitated_optimum(x, capacities), least_distance(x, masses)),
            ("the mechanism", erm, distance_to_sites(x, erm.facilities, masses)),
        ]
        for name, outcome, distance in both_parts:
            cost = outcome.total_distance(x) / n
            if not isclose(cost, distance, abs_tol=1e-7):
                text = (
                    f"The shares {decimals(case.shares)} give {written(capacities)} seats to the "
                    f"agents at {written(x)}. Then {name} costs {cost:.4g}, and the least distance "
                    f"is {distance:.4g}."
                )
                return Witness(case, text, {"printed": distance, "true": cost})
        return None

    correction = Correction(
        "Bound the j-th mass by cⱼ/n, the seats over the agents, and not by the share qⱼ. Then the "
        "mean distances of the optimum and of a feasible mechanism are those least Wasserstein "
        "distances. The two bounds differ by less than 1/n.",
        cases,
        partial(differs, seats_over_agents),
        slip=True,
    )
    return judge(
        witness=search(cases, partial(differs, bounds)),
        evidence="numeric",
        scope="Linear programmes for three of the paper's pairs of shares, and 3 to 10 agents.",
        correction=correction,
    )


@claims.add(
    "theorem-4.2",
    place="Theorem 4.2, section 4",
    statement=f"{ERM} Let it be feasible with 0 < pⱼ < 1, and draw the agents independently from "
    "μ, which has a finite mean and a positive density on an interval. Its expected cost over the "
    "optimum's tends to A/B. Both are the least Wasserstein distance W₁ from μ to masses of at "
    "most qⱼ: at the pⱼ-quantiles of μ for A, and at any sites for B.",
    hypotheses=_is_feasible_inside,
    cases=experiments,
)
def theorem_4_2(cases: list[TunedMarket], limit: _LimitRatio = limit_ratio) -> Finding:
    """Rests on the written proof, and holds the limit to fixed samples of many agents."""

    def differs(case: TunedMarket) -> Witness | None:
        n = 20_000
        samples = 10
        generator = stream(0, "ranking", "theorem-4.2")
        reports = np.sort(case.population.sample(generator, samples, n))
        ranks = [rank_of(p, n) for p in case.percentiles]
        capacities = [enough_seats(share, n) for share in case.shares]
        cost = nearest_cost_at_ranks(reports, [ranks]).mean()
        least = optimal_cost(reports, [capacities]).mean()
        stated = limit(case.population, case.shares, case.percentiles)
        return _differs(case, f"the ratio at n = {n}", stated, cost / least, within=0.02 * stated)

    scope = (
        "Proved in docs/papers/ranking.md. For the paper's six pairs of shares and three "
        "populations, ten fixed samples of 20,000 agents must come within 2% of the limit."
    )
    return judge(witness=search(cases, differs), evidence="written", scope=scope)


@claims.add(
    "corollary-4.2.1",
    place="Corollary 4.2.1, section 4",
    statement="A feasible Extended Ranking Mechanism with percentiles in (0, 1) has the same limit "
    "ratio for agents distributed as X and as αX + β, for any α > 0 and any β.",
    hypotheses=_is_stretched,
    cases=moved_markets,
)
def corollary_4_2_1(cases: list[MovedMarket], limit: _LimitRatio = limit_ratio) -> Finding:
    """Integrates SciPy's moved distribution, which shares no formula with the standard one."""

    def differs(case: MovedMarket) -> Witness | None:
        moved = f"{case.family}(loc={case.shift}, scale={case.scale})"
        before = limit(populations.population(case.family), case.shares, case.percentiles)
        after = limit(populations.population(moved), case.shares, case.percentiles)
        if isclose(before, after, rel_tol=1e-6):
            return None
        text = f"The limit is {before:.6g} for {case.family}, and {after:.6g} for {moved}."
        return Witness(case, text, {"printed": before, "true": after})

    scope = "Three populations and two pairs of shares, with α = 7 and β = −3."
    return judge(witness=search(cases, differs), evidence="numeric", scope=scope)


def example() -> list[Market]:
    return [EXAMPLE_1]


@claims.add(
    "example-1",
    place="Example 1, section 5",
    statement="For uniform agents on [0, 1] and the shares (0.8, 0.4), a limit optimum serves "
    "the leftmost 0.4 at 0.2 and the rest at 0.7. No feasible Extended Ranking Mechanism has these "
    "sites, and none has the limit ratio 1.",
    hypotheses=only(EXAMPLE_1),
    cases=example,
)
def example_1(cases: list[Market], sites: Sequence[float] = (0.2, 0.7)) -> Finding:
    """Compares the sites' cost with the optimum's, and that with the best feasible mechanism's."""

    def fails(case: Market) -> Witness | None:
        least = enough_optimum(*case).cost
        best = best_extended_ranking(*case).cost
        cost = float(case.population.window_cost([0, 0.4], [0.4, 1], sites).sum())
        # For uniform agents a site is its own percentile. Either facility may be the left one.
        left, right = vector(*sites)
        reached = is_feasible(case.shares, (left, right)) or is_feasible(case.shares, (right, left))
        if reached or isclose(best, least):
            return Witness(case, f"A feasible mechanism has the sites or the cost {least:.4g}.")
        return _differs(case, "the optimum's cost", cost, least, within=1e-9)

    scope = "Against the general optimisers, for the optimum and for the best mechanism."
    return judge(witness=search(cases, fails), evidence="numeric", scope=scope)


def uniform_without_spare() -> list[Market]:
    more = (vector("4/7", "2/7", "1/7"), vector(0.2) * 5)
    return [Market(UNIFORM, shares) for shares in NO_SPARE + more]


def _is_uniform_without_spare(case: Market) -> bool:
    return is_uniform(case) and has_no_spare(case)


@claims.add(
    "all-median-ratio",
    place="Section 5.1",
    statement="For uniform agents and shares that sum to 1, putting all m facilities at the median "
    "has the limit ratio 1/(q₁² + … + qₘ²), which is m for equal shares.",
    hypotheses=_is_uniform_without_spare,
    cases=uniform_without_spare,
)
def all_median_ratio(
    cases: list[Market], formula: Callable[[Vector], Fraction] = printed.all_median_ratio
) -> Finding:
    """Compares the formula with the limit cost over that of the general optimum."""

    def differs(case: Market) -> Witness | None:
        ratio = limit_ratio(*case, printed.all_median(len(case.shares)))
        return _differs(case, "the limit ratio", float(formula(case.shares)), ratio, within=1e-7)

    scope = f"{len(cases)} vectors of two to five shares."
    return judge(witness=search(cases, differs), evidence="numeric", scope=scope)


def thirds() -> list[Market]:
    return [Market(UNIFORM, THIRDS)]


def adjacent_ranks_cost(case: Market, percentile: Fraction) -> float:
    """The mean distance of many agents, with one facility at this percentile and two just after."""
    x, capacities = _many_agents(case)
    rank = rank_of(percentile, len(x))
    outcome = ranking(x, capacities, ranks=(rank, rank + 1, rank + 1))
    return outcome.total_distance(x) / len(x)


@claims.add(
    "ranking-cost-5-18",
    place="Section 5.1",
    statement="For uniform agents on [0, 1] and three shares of 1/3, the ranking mechanism with "
    "one facility at the median report and two at the next has the limit cost 5/18 and a limit "
    "ratio of about 3.33.",
    hypotheses=only(*thirds()),
    cases=thirds,
    reading="We read extracted text, in which these small fractions have the denominator 2. The "
    "typeset page may have 3, and is then right.",
)
def ranking_cost_5_18(cases: list[Market], level: Fraction = Fraction(1, 2)) -> Finding:
    """Runs the mechanism, with its first facility at that level, on evenly spaced agents."""

    def differs(level: Fraction, case: Market) -> Witness | None:
        cost = adjacent_ranks_cost(case, level)
        ratio = cost / enough_optimum(*case).cost
        wrong_cost = _differs(case, "the limit cost", 5 / 18, cost, within=1e-3)
        wrong_ratio = _differs(case, "the limit ratio", 3.33, ratio, within=HALF_A_HUNDREDTH)
        return first([wrong_cost, wrong_ratio])

    correction = Correction(
        "Read 1/3 for 1/2. For uniform agents and three shares of 1/3, one facility at the 1/3 "
        "quantile and two at the next report have the limit cost 5/18 and the limit ratio 10/3.",
        cases,
        partial(differs, Fraction(1, 3)),
        slip=True,
    )
    return judge(
        witness=search(cases, partial(differs, level)),
        evidence="numeric",
        scope=f"The mechanism on {_MANY_AGENTS:,} evenly spaced agents.",
        correction=correction,
    )


@claims.add(
    "endpoint-limit-2.62",
    place="Section 5.2",
    statement="For uniform agents on [0, 1] and the shares (0.8, 0.4), Extended Endpoint has the "
    "limit cost 0.34 and a limit ratio of about 2.62.",
    hypotheses=only(EXAMPLE_1),
    cases=example,
)
def endpoint_limit_2_62(cases: list[Market], rule: Mechanism = extended_endpoint) -> Finding:
    """Runs the mechanism on evenly spaced agents, and also takes the limit in closed form."""

    def differs(case: Market) -> Witness | None:
        x, capacities = _many_agents(case)
        cost = rule(x, capacities).total_distance(x) / len(x)
        ratio = uniform_endpoint_cost(float(min(case.shares))) / enough_optimum(*case).cost
        wrong_cost = _differs(case, "the limit cost", 0.34, cost, within=HALF_A_HUNDREDTH)
        wrong_ratio = _differs(case, "the limit ratio", 2.62, ratio, within=HALF_A_HUNDREDTH)
        return first([wrong_cost, wrong_ratio])

    scope = f"The cost on {_MANY_AGENTS:,} evenly spaced agents, and the ratio in closed form."
    return judge(witness=search(cases, differs), evidence="numeric", scope=scope)


@claims.add(
    "erm-limit-1.62",
    place="Section 5.2",
    statement="For uniform agents and the shares (0.8, 0.4), the percentiles (0.6, 0.8) give a "
    "best Extended Ranking Mechanism, and its limit ratio is about 1.62.",
    hypotheses=only(EXAMPLE_1),
    cases=example,
)
def erm_limit_1_62(cases: list[Market], percentiles: Sequence[float] = (0.6, 0.8)) -> Finding:
    """Compares these percentiles' limit ratio with the general optimiser's, and with 1.62."""

    def differs(case: Market) -> Witness | None:
        ratio = limit_ratio(*case, percentiles)
        best = limit_ratio(*case, best_extended_ranking(*case).percentiles)
        not_best = _differs(case, "the best limit ratio", ratio, best, within=1e-7)
        wrong_ratio = _differs(case, "the limit ratio", 1.62, ratio, within=HALF_A_HUNDREDTH)
        return first([not_best, wrong_ratio])

    scope = "Against the general optimiser."
    return judge(witness=search(cases, differs), evidence="numeric", scope=scope)


_QUARTILES = [
    TunedMarket(population, vector(0.85, 0.75), vector(0.25, 0.75))
    for population in (UNIFORM, NORMAL)
]


@claims.add(
    "limit-is-1",
    place="Section 6",
    statement="For uniform or normal agents and the shares (0.85, 0.75), the Extended Ranking "
    "Mechanism at the percentiles (0.25, 0.75) has the limit ratio 1.",
    hypotheses=only(*_QUARTILES),
    cases=experiments,
)
def limit_is_1(cases: list[TunedMarket], limit: _LimitRatio = limit_ratio) -> Finding:
    """Divides the mechanism's limit cost by that of the general optimum."""

    def differs(case: TunedMarket) -> Witness | None:
        return _differs(case, "the limit ratio", 1, limit(*case), within=1e-8)

    return judge(witness=search(cases, differs), evidence="numeric", scope="Both populations.")


def _has_shares_of_0_7(case: TunedMarket) -> bool:
    return (case.shares, case.percentiles) == (vector(0.7, 0.7), vector(0.3, 0.7))


@claims.add(
    "inner-gap-same-limit",
    place="Section 6",
    statement="With the shares (0.7, 0.7), InnerGap and the Extended Ranking Mechanism at the "
    "percentiles (0.3, 0.7) have the same limit ratio.",
    hypotheses=_has_shares_of_0_7,
    cases=experiments,
    reading="InnerGap is our reconstruction: with c seats each, it uses the ranks n − c and c + 1.",
)
def inner_gap_same_limit(cases: list[TunedMarket], rule: Mechanism = inner_gap) -> Finding:
    """Runs both mechanisms on agents at evenly spaced levels, and divides their costs."""

    def differs(case: TunedMarket) -> Witness | None:
        x, capacities = _many_agents(case)
        erm = extended_ranking(x, capacities, percentiles=case.percentiles)
        quotient = rule(x, capacities).total_distance(x) / erm.total_distance(x)
        return _differs(case, "the quotient of their costs", 1, quotient, within=1e-3)

    scope = f"{_MANY_AGENTS:,} quantiles of the uniform, normal and exponential populations."
    return judge(witness=search(cases, differs), evidence="numeric", scope=scope)
