import math
import statistics
from fractions import Fraction
from itertools import combinations_with_replacement

import cvc5
import pytest

import capflp
from capflp.optimum.capacitated import capacitated_optimum
from capflp.papers.axioms.surveys import existence
from capflp.proofs.ratios import worst_ratio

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
    for check in (checked.pareto_optimal, checked.strategyproof):
        assert (check.holds, check.evidence) == (True, "proof")


def test_a_function_that_needs_floats_falls_back_to_a_grid():
    def rooted(reports, capacities):
        y = math.fsum([statistics.median_low(reports)])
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
    assert worst_ratio(function, 6, seats, objective).value == max(ratios)
    assert worst_ratio(capflp.mechanism("median"), 6, seats, objective).value is None


def test_a_ratio_bound_is_decided_on_both_sides():
    axioms = ["anonymous", "strategyproof"]
    assert capflp.exists(6, [3, 3], axioms, ratio_below=2).exists is False
    assert capflp.exists(6, [3, 3], axioms, ratio_below="2.01").exists is True


def cvc5_answer(text):
    terms = cvc5.TermManager()
    solver = cvc5.Solver(terms)
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "proof")
    while not (command := parser.nextCommand()).isNull():
        answer = command.invoke(solver, parser.getSymbolManager())
    return answer.strip()


@pytest.mark.parametrize(
    "sizes", [([4, 5], [4]), pytest.param(([6, 7, 8], [5, 6]), marks=pytest.mark.slow)]
)
def test_a_second_solver_confirms_each_impossibility_and_its_controls_pass(sizes):
    impossible = existence(*sizes).dropna(subset="smt")
    assert len(impossible) >= 4
    assert impossible["controls"].all()
    assert {cvc5_answer(text) for text in impossible["smt"]} == {"unsat"}
