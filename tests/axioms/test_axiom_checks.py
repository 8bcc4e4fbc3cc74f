import math

import pytest

from capflp.mechanisms.registry import mechanism
from capflp.problem import InputError
from capflp.proofs.axioms import AXIOMS, check_axioms
from capflp.proofs.existence import exists


@pytest.mark.parametrize(
    ("name", "agents", "seats", "broken"),
    [
        ("reflect", 4, (2, 2), None),
        ("inner-gap", 3, (2, 2), None),
        ("median", 3, (2, 2), "pareto_optimal"),
        ("cap-sd", 3, (2, 2), "anonymous"),
        ("endpoint", 4, (2, 2), "strategyproof"),
    ],
)
def test_each_axiom_is_proved_or_broken(name, agents, seats, broken):
    checked = check_axioms(mechanism(name), agents, seats)
    for axiom in AXIOMS:
        assert getattr(checked, axiom).evidence == ("witness" if axiom == broken else "proof")


def test_a_flaw_off_the_grid_is_found():
    def flawed(reports, capacities):
        return [min(reports) - (1 if min(reports) > 100 else 0)], [0, 0]

    assert check_axioms(flawed, 2, [2]).pareto_optimal.evidence == "witness"


def test_a_function_of_floats_falls_back_to_the_grid():
    checked = check_axioms(lambda x, c: ([math.fabs(min(x))], [0, 0]), 2, [2])
    assert checked.strategyproof.evidence == "exhaustive"


def test_an_overfull_outcome_is_refused():
    with pytest.raises(InputError, match="capacities"):
        check_axioms(lambda x, c: ([0, 0], [0, 0]), 2, [1, 1])


def test_existence():
    assert exists(3, [2, 2]).mechanism == "inner-gap"
    assert exists(4, [3, 1]).exists is False
