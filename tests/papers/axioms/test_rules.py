"""What the readings and the written proofs say of particular mechanisms."""

import math
from fractions import Fraction

from capflp.axioms.ratios import least_cost
from capflp.papers.axioms import rules
from capflp.papers.axioms.cases import Capacitated
from capflp.papers.axioms.examine import PARETO, STRATEGYPROOF, checker, has, ratio
from capflp.papers.axioms.rules import named

FOUR = Capacitated(4, (2, 2))
FIVE_SPARE = Capacitated(5, (3, 3))
FIVE_UNEQUAL = Capacitated(5, (3, 2))
SINGLE = Capacitated(4, (3, 1))
THREE_FULL = Capacitated(6, (2, 2, 2))


def test_what_the_readings_say_is_so():
    assert not has(rules.ENDPOINT, FIVE_SPARE, PARETO)
    assert not has(rules.CAP_SD, Capacitated(5, (2, 3)), PARETO)
    unswitched = named("extended-endpoint", fixed_sides=True)
    size = Capacitated(7, (5, 2))
    assert has(unswitched, size, STRATEGYPROOF)
    assert ratio(unswitched, size, "total") == math.inf


def test_only_theorem_4_needs_equal_reports_to_be_served_apart():
    for rule in (rules.REFLECT, rules.ENDPOINT):
        assert checker(rule, FOUR).serve([0, 1, 1, 2]) == [0, 0, 2, 2]
    for size in (FIVE_SPARE, FIVE_UNEQUAL):
        inner_gap = checker(rules.INNER_GAP, size)
        for x in inner_gap.grid(ordered=True):
            assert len(set(zip(x, inner_gap.serve(x), strict=True))) == len(set(x))


def test_in_cap_sd_an_indifferent_agent_suits_later_ones_but_keeps_a_nearest_seat():
    assert checker(rules.CAP_SD, FOUR).serve([0, 2, 1, 0]) == [0, 2, 2, 0]
    assert checker(rules.CAP_SD, FOUR).serve([0, 2, 1, 2]) == [0, 2, 0, 2]
    assert checker(rules.CAP_SD, THREE_FULL).serve([0, 2, 10, 1, 0, 2]) == [0, 2, 10, 2, 0, 10]


def test_where_the_printed_proof_of_theorem_9_fails():
    for x in (1, 25, 1000):
        assert least_cost([-25, -25, 0, 0, x], (3, 3), "total") == x
    assert least_cost([-25, 0, 0, 0, 25], (4, 1), "total") == 25
    escape = checker(rules.ESCAPE, Capacitated(5, (4, 1)))
    assert escape.serve([-25, 0, 0, 0, 1000]) == [0, 0, 0, 0, 1000]


def test_escape_misses_the_lower_bound_with_2c_plus_2_agents():
    assert ratio(rules.ESCAPE, SINGLE, "total") == 3
    assert ratio(rules.ESCAPE, Capacitated(6, (4, 2)), "total") == 5


def test_extended_endpoint_is_manipulable_with_six_agents_too():
    positions = [Fraction(position) for position in (0, 0, 2, 3, 3, 4)]
    extended_endpoint = checker(rules.EXTENDED_ENDPOINT, Capacitated(6, (4, 2)))
    assert extended_endpoint.lie_pays(positions, 5, Fraction(2))


def test_extended_endpoint_gets_worse_with_n_and_escape_does_not():
    for n, theirs in [(7, 6), (9, 8)]:
        size = Capacitated(n, (n - 2, 2))
        assert ratio(rules.EXTENDED_ENDPOINT, size, "total") == theirs
        assert ratio(rules.ESCAPE, size, "total") == 3


def test_peaks_have_the_names_that_the_paper_gives_them():
    assert rules.peaks_title(2, 0) == "TwoLeftPeaks"
    assert rules.peaks_title(0, 3) == "ThreeRightPeaks"
    assert rules.peaks_title(2, 1) == "2Left1Right"
