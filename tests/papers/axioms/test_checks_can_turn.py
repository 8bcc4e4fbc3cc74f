"""Each check changes its verdict with what it is given, and admits no unfair witness."""

import math
from fractions import Fraction
from functools import cache

import pytest

import capflp
from capflp.axioms.checker import AXIOMS
from capflp.papers.axioms import rules
from capflp.papers.axioms.cases import (
    Capacitated,
    Peaks,
    Ranked,
    Uncapacitated,
    all_ranks,
    halves,
)
from capflp.papers.axioms.claims.extended_endpoint import Family
from capflp.papers.axioms.examine import PARETO, STRATEGYPROOF, checker, has
from capflp.papers.axioms.rules import Rule
from capflp.pipeline.lookup import find_claim


@cache
def claim(slug):
    return find_claim(f"axioms/{slug}")


@capflp.on_sorted_reports
def bait(x, capacities):
    return (x[0], 2 * x[-1] - x[0] + 1), [0] * len(x)


def always(rule):
    return lambda case: rule


BAIT = Rule("Bait", bait)
FOUR = Capacitated(4, (2, 2))
FIVE_SPARE = Capacitated(5, (3, 3))
FIVE_UNEQUAL = Capacitated(5, (3, 2))
SINGLE = Capacitated(4, (3, 1))
THREE_FULL = Capacitated(6, (2, 2, 2))
FREE_TWO = Uncapacitated(3, 2)
FREE_FIVE = Uncapacitated(5, 2)
FREE_THREE = Uncapacitated(4, 3)
TWO_LEFT_PEAKS = rules.peaks_rule(Peaks(FREE_FIVE, 2))
MINIMAX = rules.named("optimal", objective="max")
FAMILY = Family("(n − 2, 2)", tuple(Capacitated(n, (n - 2, 2)) for n in (7, 20, 40)))
BOTH = {"axioms": (PARETO, STRATEGYPROOF)}
MEDIAN = {"rule": rules.MEDIAN}
OPTIMAL = {"rule_of": always(rules.OPTIMUM)}
INNER_POINT = {"rule": rules.INNER_POINT}
THREE = {"bound": lambda size: 3}


def only_the_total_is_bounded(rule, size, objective):
    return 1 if objective == "total" else math.inf


# Each row has a claim, a few cases, and a replacement for what the check takes by default.
HOLD_UNTIL_BROKEN = [
    ("theorem-1", all_ranks([FREE_TWO]), {"rule_of": always(rules.ENDPOINT)}),
    ("theorem-2", [Ranked(FREE_THREE, (1, 2, 4))], OPTIMAL),
    ("proposition-1", all_ranks([FREE_TWO]), {"ratio_of": only_the_total_is_bounded}),
    ("uncapacitated-axioms", all_ranks([Uncapacitated(2, 2)]), {"rule_of": always(BAIT)}),
    ("uncapacitated-pareto-percentiles", all_ranks([FREE_TWO]), OPTIMAL),
    ("uncapacitated-ratios", [Uncapacitated(3, 1)], {"median": rules.LEFTMOST}),
    ("theorem-3", [FREE_FIVE], {"sole": TWO_LEFT_PEAKS}),
    ("uncapacitated-total-bound", [FREE_FIVE], {"bound": lambda size: size.n - 1}),
    ("uncapacitated-maximum-bound", [FREE_TWO], {"bound": 3}),
    ("equal-percentiles", all_ranks([FOUR]), {"rule_of": always(rules.INNER_POINT)}),
    ("example-1", [FOUR], INNER_POINT),
    ("capacitated-endpoint", [FOUR], INNER_POINT),
    ("theorem-4-axioms", [FOUR], {"rule": rules.ENDPOINT}),
    ("theorem-5", [THREE_FULL], {"axioms": ("anonymous", STRATEGYPROOF)}),
    ("a-facility-each", [Capacitated(2, (2, 2))], MEDIAN),
    ("three-agents", None, MEDIAN),
    ("single-seat", [Capacitated(3, (2, 1))], MEDIAN),
    ("theorem-6", halves(3), THREE),
    ("theorem-6-anonymous", halves(3), THREE),
    ("inner-point-ratios", [FOUR], {"rule": rules.EXTENDED_ENDPOINT}),
    ("theorem-7", [FOUR], {"bound": 3}),
    ("maximum-distance-bound", [SINGLE], {"bound": 3}),
    ("endpoint-with-spare-capacity", [Capacitated(4, (3, 3))], MEDIAN),
    ("extended-endpoint-ratios", [FOUR], {"total": lambda size: 2}),
]
FAIL_UNTIL_MENDED = [
    ("theorem-1-witness", None, {"agents_for": lambda p1, p2: 11}),
    ("only-strategyproof-percentile", all_ranks([FOUR]), BOTH),
    ("only-pareto-percentile", all_ranks([FOUR]), BOTH),
    ("no-pareto-percentile", [Ranked(THREE_FULL, (1, 3, 5))], BOTH),
    ("cap-sd-unequal", [Capacitated(4, (3, 2))], {"rule": rules.SERIAL_DICTATORSHIP}),
    ("two-peaks-pareto", [Peaks(FOUR, 0)], OPTIMAL),
    ("three-peaks-pareto", [Peaks(THREE_FULL, 0)], OPTIMAL),
    ("extended-endpoint-strategyproof", [], {"rule": rules.ESCAPE}),
]
# Finding no witness proves nothing for these.
FAIL_UNTIL_UNDECIDED = [
    ("theorem-4", [FOUR], {"rival": rules.INNER_POINT}),
    ("theorem-4", [FOUR], {"rival": rules.ENDPOINT}),
    ("theorem-9", [FIVE_SPARE], {"bound": lambda size: 1}),
    ("theorem-11", [FIVE_UNEQUAL], {"bound": lambda size: 1}),
    ("extended-endpoint-asymptotically-optimal", [FAMILY], {"rule": rules.ESCAPE}),
]


def each_of(rows):
    return pytest.mark.parametrize(("slug", "cases", "replaced"), rows, ids=[r[0] for r in rows])


@pytest.mark.slow
@each_of(HOLD_UNTIL_BROKEN)
def test_a_broken_mechanism_or_formula_is_refuted(slug, cases, replaced):
    assert claim(slug).decide(cases).verdict == "confirmed"
    assert claim(slug).decide(cases, **replaced).verdict == "refuted"


@each_of(FAIL_UNTIL_MENDED)
def test_a_mended_statement_is_confirmed(slug, cases, replaced):
    assert claim(slug).decide(cases).verdict in ("misprint", "refuted")
    assert claim(slug).decide(cases, **replaced).verdict == "confirmed"


@each_of(FAIL_UNTIL_UNDECIDED)
def test_a_refutation_needs_its_witness(slug, cases, replaced):
    assert claim(slug).decide(cases).verdict == "refuted"
    assert claim(slug).decide(cases, **replaced).verdict == "undecided"


def test_the_impossibility_theorems_hold_where_no_mechanism_exists():
    assert claim("theorem-10").check([Capacitated(6, (4, 2))]).verdict == "confirmed"
    assert claim("theorem-10").check([FIVE_UNEQUAL]).verdict == "refuted"
    assert claim("theorem-8").check([Capacitated(8, (3, 3, 3))]).verdict == "confirmed"
    assert claim("theorem-8").check([FIVE_SPARE]).verdict == "refuted"


def test_minimal_axioms_needs_its_examples_and_is_refuted_by_an_impossibility():
    assert claim("minimal-axioms").decide([FOUR]).verdict == "confirmed"
    alike = dict.fromkeys(AXIOMS, (rules.MEDIAN, rules.MEDIAN))
    assert claim("minimal-axioms").decide([FOUR], examples=alike).verdict == "undecided"
    finding = claim("minimal-axioms").decide(
        [THREE_FULL], examples=alike, kept_without=lambda dropped: AXIOMS
    )
    assert finding.verdict == "refuted"


@pytest.mark.slow
def test_the_claims_about_three_facilities_turn_outside_their_hypotheses():
    assert claim("three-facility-total-bound").check([FREE_TWO]).verdict == "refuted"
    assert claim("conclusion-three-facilities").check([FREE_THREE]).verdict == "misprint"
    as_many = Uncapacitated(3, 3)
    finding = claim("conclusion-three-facilities").check([as_many], sole=rules.AT_EACH_AGENT)
    assert finding.verdict == "undecided"


@pytest.mark.parametrize("rival", [rules.ENDPOINT, rules.OPTIMUM, TWO_LEFT_PEAKS, MINIMAX])
def test_dropping_anonymity_needs_another_strategyproof_rival_with_a_small_ratio(rival):
    assert claim("beyond-percentiles").decide(rival=rival).verdict == "undecided"


def test_dictator_makes_dropping_anonymity_a_misprint():
    assert claim("beyond-percentiles").decide().verdict == "misprint"
    assert not claim("beyond-percentiles").hypotheses(Uncapacitated(4, 2))


def test_theorem_6_is_open_from_five_seats():
    assert claim("theorem-6").decide(halves(5), rivals=()).verdict == "undecided"


def test_bait_is_strategyproof_only_if_the_assignment_is_imposed():
    assert has(BAIT, Capacitated(2, (2, 2)), STRATEGYPROOF)
    assert not has(BAIT, Uncapacitated(2, 2), STRATEGYPROOF)
    assert checker(BAIT, Uncapacitated(2, 2)).lie_pays([Fraction(0), Fraction(1)], 1, Fraction(0))


@pytest.mark.parametrize(
    ("slug", "case"),
    [
        ("capacitated-endpoint", FIVE_SPARE),
        ("cap-sd-unequal", SINGLE),
        ("extended-endpoint-strategyproof", Capacitated(5, (2, 3))),
        ("extended-endpoint-ratios", Capacitated(5, (2, 3))),
        ("only-strategyproof-percentile", Ranked(Capacitated(4, (4, 4)), (1, 2))),
        ("theorem-3", Uncapacitated(4, 2)),
        ("theorem-8", Capacitated(3, (2, 2))),
        ("theorem-10", SINGLE),
        ("two-peaks-pareto", Peaks(SINGLE, 0)),
    ],
)
def test_an_unfair_witness_is_outside_the_hypotheses(slug, case):
    assert not claim(slug).hypotheses(case)


def test_an_error_printed_twice_counts_once():
    assert claim("theorem-10").follows_from == "axioms/theorem-8"
    assert claim("three-peaks-pareto").follows_from == "axioms/two-peaks-pareto"


def test_one_setting_cannot_show_that_a_quotient_grows():
    lone = Family("(n − 2, 2)", (Capacitated(20, (18, 2)),))
    assert claim("extended-endpoint-asymptotically-optimal").decide([lone]).verdict == "undecided"


def test_the_corrections_of_theorems_4_and_10_fail_outside_their_wording():
    second_mechanism = claim("theorem-4").decide([FOUR]).correction
    assert "no second mechanism" in second_mechanism.violation(Capacitated(2, (1, 1))).text
    two_facility_theorem = claim("theorem-10").decide([FIVE_UNEQUAL]).correction
    assert "qualify" in two_facility_theorem.violation(Capacitated(4, (2, 1, 1))).text
