import math
from fractions import Fraction
from itertools import combinations_with_replacement

import pytest

import capflp
from capflp.optimum.capacitated import capacitated_optimum


@pytest.mark.parametrize("objective", ["total", "max"])
@pytest.mark.parametrize("name", ["inner-point", "extended-endpoint", "reflect"])
def test_worst_ratios_match_brute_force(name, objective):
    function, seats, ratios = capflp.mechanism(name), (3, 3), []
    for x in combinations_with_replacement(map(Fraction, range(5)), 6):
        outcomes = function(x, seats), capacitated_optimum(x, seats, objective)
        cost, least = (getattr(outcome, f"{objective}_distance")(x) for outcome in outcomes)
        ratios.append(cost / least if least else 1)
    assert capflp.worst_ratio(function, 6, seats, objective).value == max(ratios)
    assert capflp.worst_ratio("median", 6, seats, objective).value is None


def test_a_ratio_falls_back_to_a_grid():
    def rounded(reports, capacities):
        return [math.ldexp(min(reports), 0)], [0, 0, 0]

    ratio = capflp.worst_ratio(rounded, 3, [3])
    assert (ratio.value, ratio.evidence) == (2, "exhaustive")


def test_the_optimum_is_for_the_objective_asked_for():
    assert capflp.worst_ratio("optimal", 4, [2, 2], objective="max").value == 1


@pytest.mark.parametrize(
    ("ratio", "answer"),
    [
        (capflp.Ratio(Fraction(3, 2), ()), "3/2 = 1.5 (proof)"),
        (capflp.Ratio(None, ()), "unbounded (proof)"),
        (capflp.Ratio(Fraction(2), (), "exhaustive"), "at least 2 (not proved)"),
    ],
)
def test_a_ratio_says_whether_it_is_proved(ratio, answer):
    assert answer in repr(ratio)
