import math
import random
import statistics
from fractions import Fraction
from itertools import combinations_with_replacement, count, product

import pytest

import capflp
from capflp.axioms.checker import Checker
from capflp.axioms.solving import solve
from capflp.axioms.symbolic import Explorer, piecewise
from capflp.axioms.symbols import as_form, term, variables
from capflp.optimum.capacitated import capacitated_optimum

inner_point = capflp.mechanism("inner-point")


def failures(function, agents=4, capacities=(2, 2)):
    checked = capflp.check(function, agents, capacities)
    return {name for name, check in vars(checked).items() if not check.holds}


def shifted(reports, capacities):
    outcome = inner_point(reports, capacities)
    return [y + 1 for y in outcome.facilities], outcome.assignment


def dictator(reports, capacities):
    return (reports[0], reports[0]), [0, 0, 1, 1]


def rarely_wrong(reports, capacities):
    spread = max(reports) - min(reports)
    return (shifted if 1000 < spread < 1000.001 else inner_point)(reports, capacities)


def test_mechanisms_broken_on_purpose_are_caught():
    assert failures(inner_point) == set()
    assert failures(shifted) == {"pareto_optimal", "strategyproof"}
    assert failures(dictator) == {"anonymous", "pareto_optimal"}
    assert failures(rarely_wrong) == {"pareto_optimal", "strategyproof"}


@pytest.mark.parametrize("name", ["reflect", "inner-gap"])
def test_eight_agents_are_proved(name):
    checked = capflp.check(name, 8, [4, 4])
    for check in vars(checked).values():
        assert (check.holds, check.evidence) == (True, "proof")


def test_a_function_that_needs_floats_falls_back_to_a_grid():
    def rooted(reports, capacities):
        y = math.ldexp(statistics.median_low(reports), 0)
        return (y, y), [0, 0, 1]

    checked = capflp.check(rooted, 3, [2, 2])
    assert (checked.strategyproof.holds, checked.strategyproof.evidence) == (True, "exhaustive")
    assert checked.pareto_optimal.evidence == "witness"


def test_an_overfull_outcome_and_a_large_size_are_refused():
    with pytest.raises(capflp.InputError, match=r"serves \[4, 0\]"):
        capflp.check(lambda x, c: ((0, 0), [0] * 4), 4, [2, 2])
    with pytest.raises(capflp.InputError, match="not 40 agents"):
        capflp.exists(40, [20, 20])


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


@pytest.mark.parametrize("agents", [6, pytest.param(8, marks=pytest.mark.slow)])
def test_every_order_is_walked_for_a_function_that_sorts_by_itself(agents):
    rare = random.Random(1).sample(range(agents), agents)

    def fair(reports, capacities):
        return inner_point(reports, capacities)

    def partial_to_one_order(reports, capacities):
        order = sorted(range(agents), key=reports.__getitem__)
        return (shifted if order == rare else inner_point)(reports, capacities)

    seats = [agents // 2] * 2
    assert Checker(fair, agents, seats).check("anonymous").evidence == "proof"
    profile = Checker(partial_to_one_order, agents, seats).check("anonymous").witness["profile"]
    assert sorted(range(agents), key=lambda i: Fraction(profile[i])) == rare


def test_order_that_matters_only_among_ties_is_caught():
    def first_two_tied(reports, capacities):
        tied = reports[0] == reports[1] and max(reports) - min(reports) > 100
        return (shifted if tied else inner_point)(reports, capacities)

    assert "anonymous" in failures(first_two_tied)


def test_a_proof_for_sorted_reports_is_not_called_a_proof_without_anonymity():
    def plain(reports, capacities):
        return [min(reports)], [0] * len(reports)

    assert capflp.check(plain, 9, [9]).strategyproof.evidence == "exhaustive"
    assert capflp.check(capflp.on_sorted_reports(plain), 9, [9]).strategyproof.evidence == "proof"


def test_a_mechanism_that_does_not_repeat_is_refused():
    calls = count()
    with pytest.raises(capflp.InputError, match="different outcomes"):
        capflp.check(lambda x, c: ([x[next(calls) % 2]], [0, 0]), 2, [2])


def test_the_symbolic_run_agrees_with_fractions():
    def function(x):
        a, b, c = x
        near = a if abs(a - c) <= abs(2 * b - c - 1) else b
        return [near, max(abs(a) - 1, 2 * abs(b - c)), abs(abs(a - b) - 1) / 2]

    explorer, x = Explorer(3, ordered=False), variables(3)
    paths = explorer.paths(lambda: [term(as_form(y, 3)) for y in function(explorer.x)])
    terms = piecewise(list(paths))
    for point in product(map(Fraction, (-1, 0, 1, 3)), repeat=3):
        fixed = [v == int(value) for v, value in zip(x, point, strict=True)]
        assert solve(fixed, terms) == function(point)


@pytest.mark.parametrize("seats", [(3, 1), (2, 1, 1)])
def test_serial_dictatorship_is_lexicographically_least(seats):
    run = capflp.mechanism("serial-dictatorship")
    for x in random.Random(2).sample(list(product(range(4), repeat=4)), 15):
        outcomes = (
            capflp.Outcome(sites, picks)
            for picks in product(range(len(seats)), repeat=4)
            if all(picks.count(j) <= c for j, c in enumerate(seats))
            for sites in product(range(4), repeat=len(seats))
        )
        assert run(x, seats).distances(x) == min(outcome.distances(x) for outcome in outcomes)


def test_a_failing_mechanism_is_reported_with_the_profile():
    with pytest.raises(capflp.InputError, match=r"agents at \(0, 0, 1, 1\).*overfills"):
        capflp.check("single-seat", 4, [3, 1])
