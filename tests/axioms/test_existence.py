import pytest

import capflp
from capflp.axioms.checker import AXIOMS


@pytest.mark.slow
@pytest.mark.parametrize("axioms", [AXIOMS, AXIOMS[1:], AXIOMS[:2], AXIOMS[::2]])
def test_the_mechanism_that_is_named_has_the_axioms(axioms):
    answer = capflp.exists(5, [2, 2, 1], axioms)
    checked = capflp.check(answer.mechanism, 5, [2, 2, 1], **answer.parameters)
    assert answer.exists
    assert {getattr(checked, axiom).evidence for axiom in axioms} == {"proof"}


def test_the_bound_on_the_maximum_needs_no_anonymity_and_is_tight():
    def answer(ratio):
        return capflp.exists(4, [2, 2], ["strategyproof"], ratio_below=ratio, objective="max")

    assert answer(2).profiles == ((0, 1, 10, 10), (0, "y", 10, 10))
    assert answer("2.01").exists is True


@pytest.mark.slow
def test_a_solver_that_runs_out_of_steps_decides_nothing(monkeypatch):
    monkeypatch.setattr("capflp.axioms.solving._STEPS", 1)
    assert capflp.exists(4, [3, 1]).evidence == "written"
    assert capflp.exists(6, [3, 2, 1]).exists is None
    assert capflp.check("reflect", 4, [2, 2]).strategyproof.evidence == "exhaustive"


def test_a_ratio_bound_is_decided_on_both_sides():
    axioms = ["anonymous", "strategyproof"]
    assert capflp.exists(6, [3, 3], axioms, ratio_below=2).exists is False
    assert capflp.exists(6, [3, 3], axioms, ratio_below="2.01").exists is True


def test_escape_settles_the_best_ratio_for_a_small_facility():
    axioms = ["anonymous", "strategyproof"]
    assert capflp.exists(7, [5, 2], axioms, ratio_below=3).exists is False
    assert capflp.exists(7, [5, 2], axioms, ratio_below="3.01").mechanism == "escape"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: capflp.exists(4, [2, 2], 3), "list of names"),
        (lambda: capflp.exists(4, [2, 2], ["anonymus"]), "Did you mean 'anonymous'"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(capflp.InputError, match=message):
        call()


def test_the_answer_says_what_is_known():
    assert capflp.exists(4, [2, 2], ratio_below=1).answer == "no (proof)"
    assert "yes (proof)" in repr(capflp.exists(3, [2, 2]))
    assert "undecided" in capflp.Existence(None, "exhaustive", "").answer
