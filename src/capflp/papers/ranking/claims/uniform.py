"""Claims on the best ERM for two facilities and uniform agents (section 5.2)."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial
from itertools import combinations_with_replacement
from typing import TypeAlias

from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, search
from capflp.papers.ranking import printed
from capflp.papers.ranking.cases import (
    EXPERIMENTS,
    LOPSIDED,
    UNIFORM,
    Market,
    Sites,
    Vector,
    decimals,
    is_uniform,
    seats_everyone,
    vector,
)
from capflp.papers.ranking.optimality import cost_at, not_the_best

claims = ClaimSet("ranking")

_PercentileRule: TypeAlias = Callable[[Fraction, Fraction], printed.PercentilePair]
_UNIFORM_COST = "W(p) = p₁²/2 + (1 − p₂)²/2 + (p₂ − p₁)²/4"


def uniform_pairs() -> list[Market]:
    tenths = [Fraction(k, 10) for k in range(9, 0, -1)]
    return [Market(UNIFORM, shares) for shares in combinations_with_replacement(tenths, 2)]


def _is_uniform_pair(case: Market) -> bool:
    larger_first = len(case.shares) == 2 and case.shares[0] >= case.shares[1]
    return is_uniform(case) and larger_first and seats_everyone(case)


def uniform_sites() -> list[Sites]:
    levels = [Fraction(k, 40) for k in range(41)]
    return [Sites(UNIFORM, p) for p in combinations_with_replacement(levels, 2)]


def _are_two_uniform(case: Sites) -> bool:
    two_in_order = len(case.percentiles) == 2 and case.percentiles[0] <= case.percentiles[1]
    return case.population is UNIFORM and two_in_order


@claims.add(
    "uniform-cost",
    place="Section 5.2",
    statement="For uniform agents on [0, 1], the mean distance to the nearer of the sites p₁ ≤ p₂ "
    f"is {_UNIFORM_COST}. It is least at (1/4, 3/4).",
    hypotheses=_are_two_uniform,
    cases=uniform_sites,
)
def uniform_cost(
    cases: list[Sites], formula: Callable[[Fraction, Fraction], Fraction] = printed.uniform_cost
) -> Finding:
    """Compares the formula with the integral, and that with its value at the quartiles."""
    least = cost_at(UNIFORM, vector(0.25, 0.75))

    def differs(case: Sites) -> Witness | None:
        stated = formula(*case.percentiles)
        cost = cost_at(case.population, case.percentiles)
        if math.isclose(stated, cost) and cost >= least - 1e-12:
            return None
        text = (
            f"The sites {decimals(case.percentiles)} cost {cost:.4g}. The formula gives {stated}, "
            f"and the quartiles cost {least:.4g}."
        )
        return Witness(case, text, {"printed": stated, "true": cost})

    return judge(witness=search(cases, differs), evidence="numeric", scope="Sites in fortieths.")


@claims.add(
    "theorem-5.3",
    place="Theorem 5.3, section 5.2",
    statement="For uniform agents and two shares q₂ ≤ q₁ < 1 that sum to at least 1, a feasible "
    "Extended Ranking Mechanism of least limit ratio has the percentiles (1/4, 3/4) if q₂ ≥ 3/4, "
    "else (1 − q₂, q₁) if 3q₁ + q₂ ≤ 3, and else (1 − q₂, 1 − q₂/3). The larger facility takes "
    "the first percentile.",
    hypotheses=_is_uniform_pair,
    cases=uniform_pairs,
    preferred=LOPSIDED,
    reading="The test for the second case is misprinted, and we judge the theorem with it mended. "
    "It also contradicts Theorem 5.2: at the shares (0.8, 0.2) it gives the percentiles (0.8, 0.8) "
    "and the cost 0.34, where the all-median mechanism costs 0.25.",
    follows_from="ranking/theorem-5.1",
    script=True,
)
def theorem_5_3(
    cases: list[Market], rule: _PercentileRule = printed.theorem_5_3_as_meant
) -> Finding:
    """Compares the rule's limit cost with the general optimiser's."""

    def beaten(rule: _PercentileRule, case: Market) -> Witness | None:
        return not_the_best(case, rule(*case.shares))

    correction = Correction(
        "For uniform agents and shares q₂ ≤ q₁ < 1 that sum to at least 1, one best Extended "
        "Ranking Mechanism has the larger facility at the percentile p₁ and the smaller at p₂, "
        "where p = (1/4, 3/4) if q₂ ≥ 3/4. Otherwise p is (1 − q₂, min(q₁, 1 − q₂/3)) or "
        f"(1/2, 1/2), whichever has the lower {_UNIFORM_COST}.",
        cases,
        partial(beaten, printed.theorem_5_3_corrected),
    )
    return judge(
        witness=search(cases, partial(beaten, rule)),
        evidence="witness",
        scope=f"The {len(cases)} pairs of shares in tenths, against the general optimiser.",
        correction=correction,
    )


def best_in_triangle(q1: Fraction, q2: Fraction) -> printed.PercentilePair:
    """The p of least W(p) on a grid over 1 − q₂ ≤ p₁ ≤ p₂ ≤ q₁, the triangle of section 5.2."""
    steps = 3 * math.lcm(4, q1.denominator, q2.denominator)
    lowest = int((1 - q2) * steps)
    highest = int(q1 * steps)
    levels = [Fraction(k, steps) for k in range(lowest, highest + 1)]
    return min(combinations_with_replacement(levels, 2), key=lambda p: printed.uniform_cost(*p))


@claims.add(
    "theorem-5.3-cases",
    place="Theorem 5.3, section 5.2",
    statement="Let q₂ ≤ q₁ < 1 sum to at least 1. Over 1 − q₂ ≤ p₁ ≤ p₂ ≤ q₁, the uniform cost "
    f"{_UNIFORM_COST} is least at (1/4, 3/4) if q₂ ≥ 3/4, else at (1 − q₂, q₁) if 3q₂ − q₁ ≤ 2, "
    "and else at (1 − q₂, 1 − q₂/3).",
    hypotheses=_is_uniform_pair,
    cases=uniform_pairs,
    preferred=Market(UNIFORM, vector(0.9, 0.7)),
    reading="This is the problem that the theorem's derivation solves. As printed, the third case "
    "is never reached.",
)
def theorem_5_3_cases(cases: list[Market], rule: _PercentileRule = printed.theorem_5_3) -> Finding:
    """Searches the triangle exactly, on a grid three times as fine as the shares and quartiles."""

    def beaten(rule: _PercentileRule, case: Market) -> Witness | None:
        best = best_in_triangle(*case.shares)
        stated = rule(*case.shares)
        if stated == best:
            return None
        cost = printed.uniform_cost(*stated)
        least = printed.uniform_cost(*best)
        text = (
            f"With the shares {decimals(case.shares)}, the rule gives {decimals(stated)} at the "
            f"cost {cost}. The least cost is {least}, at {decimals(best)}."
        )
        return Witness(case, text, {"printed": cost, "true": least})

    correction = Correction(
        "Read 3q₁ + q₂ ≤ 3 for the second test. Let q₂ ≤ q₁ < 1 sum to at least 1. Over "
        f"1 − q₂ ≤ p₁ ≤ p₂ ≤ q₁, the uniform cost {_UNIFORM_COST} is least at (1/4, 3/4) if "
        "q₂ ≥ 3/4, and else at (1 − q₂, min(q₁, 1 − q₂/3)).",
        cases,
        partial(beaten, printed.theorem_5_3_as_meant),
        slip=True,
    )
    return judge(
        witness=search(cases, partial(beaten, rule)),
        evidence="exhaustive",
        scope=f"The {len(cases)} pairs of shares in tenths, with percentiles in sixtieths.",
        correction=correction,
    )


def uniform_experiments() -> list[Market]:
    return [Market(UNIFORM, shares) for shares in EXPERIMENTS]


def _is_uniform_experiment(case: Market) -> bool:
    return is_uniform(case) and case.shares in EXPERIMENTS


@claims.add(
    "experiment-percentiles",
    place="Section 6",
    statement="For uniform agents, these percentiles give a feasible Extended Ranking Mechanism of "
    "least limit ratio: "
    + "; ".join(f"{decimals(p)} for the shares {decimals(q)}" for q, p in EXPERIMENTS.items())
    + ". The first percentile goes with the first share.",
    hypotheses=_is_uniform_experiment,
    cases=uniform_experiments,
)
def experiment_percentiles(
    cases: list[Market], percentiles: Mapping[Vector, Vector] = EXPERIMENTS
) -> Finding:
    """Compares each mechanism's limit cost with the general optimiser's."""

    def beaten(case: Market) -> Witness | None:
        return not_the_best(case, percentiles[case.shares])

    scope = "Against the general optimiser."
    return judge(witness=search(cases, beaten), evidence="numeric", scope=scope)
