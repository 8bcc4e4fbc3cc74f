import re
import subprocess
import sys
from fractions import Fraction

import cvc5
import pytest

import capflp
from capflp.axioms.checker import AXIOMS
from capflp.axioms.existence import decide
from capflp.axioms.impossibility import Demand, assumptions, can_be_served
from capflp.papers.axioms.proof_files import proof_files
from capflp.papers.axioms.surveys import bounds, existence


def cvc5_answer(text):
    terms = cvc5.TermManager()
    solver = cvc5.Solver(terms)
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "proof")
    while not (command := parser.nextCommand()).isNull():
        answer = command.invoke(solver, parser.getSymbolManager())
    return answer.strip()


@pytest.mark.slow
@pytest.mark.parametrize(
    "survey",
    [
        lambda: existence([4, 5], [4]),
        pytest.param(lambda: existence([6, 7, 8], [5, 6]), marks=pytest.mark.slow),
        pytest.param(bounds, marks=pytest.mark.slow),
    ],
)
def test_a_second_solver_confirms_each_impossibility_and_its_controls_pass(survey):
    impossible = survey().dropna(subset="smt")
    assert len(impossible) >= 4
    assert impossible["controls"].all()
    assert {cvc5_answer(text) for text in impossible["smt"]} == {"unsat"}


def test_a_grid_with_no_impossibility_has_no_proof_files():
    assert proof_files(existence([3], [3])) == {}


def test_a_proof_file_says_what_it_assumes():
    [row] = existence([4], []).query("capacities == '3 1'").to_dict("records")
    header, body = row["smt"].split("(set-logic")
    assert row["assumes"] == "lemma pareto_optimal"
    assert "stands in for anonymity" in header
    groups = ["seats", "lemma", "pareto_optimal"]
    assert re.findall(r"^; \[(\w+)\]", header, re.M) == groups
    assert re.findall(r"^; \[(\w+)\]", body, re.M) == groups


def test_the_bound_on_the_maximum_assumes_no_lemma():
    demand = Demand(4, (2, 2), frozenset({"strategyproof"}), Fraction(2), "max")
    assert assumptions(demand, decide(demand).profiles) == ["ratio", "strategyproof"]


def test_a_control_fails_for_an_assumption_that_is_not_needed():
    demand, profiles = Demand(4, (3, 1), frozenset(AXIOMS), Fraction(100)), [(0, 0, 10, 10)]
    needed = [
        a for a in assumptions(demand, profiles) if can_be_served(demand, profiles, without=a)
    ]
    assert needed == ["lemma", "pareto_optimal"]


def test_a_proof_file_does_not_depend_on_what_the_solver_saw_before():
    code = "from capflp.papers.axioms.surveys import existence; print(*existence([4], [])['smt'])"
    fresh = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    capflp.exists(6, [2, 2, 2])
    assert fresh.stdout == " ".join(map(str, existence([4], [])["smt"])) + "\n"
