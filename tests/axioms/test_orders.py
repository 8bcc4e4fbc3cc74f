import random
from fractions import Fraction

import pytest

import capflp
from capflp.axioms.checker import Checker

inner_point = capflp.mechanism("inner-point")


def failures(function, agents=4, capacities=(2, 2)):
    checked = capflp.check(function, agents, capacities)
    return {name for name, check in vars(checked).items() if not check.holds}


def shifted(reports, capacities):
    outcome = inner_point(reports, capacities)
    return [y + 1 for y in outcome.facilities], outcome.assignment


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


@pytest.mark.slow
def test_order_that_matters_only_among_ties_is_caught():
    def first_two_tied(reports, capacities):
        tied = reports[0] == reports[1] and max(reports) - min(reports) > 100
        return (shifted if tied else inner_point)(reports, capacities)

    assert "anonymous" in failures(first_two_tied)
