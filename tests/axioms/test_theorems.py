"""The written proofs, held to the solver and to brute force."""

from fractions import Fraction
from itertools import combinations, product

import pytest

import capflp
from capflp.axioms.arguments import impossibility
from capflp.axioms.checker import AXIOMS, Checker
from capflp.axioms.existence import decide
from capflp.axioms.impossibility import Demand
from capflp.axioms.ratios import exact_worst_ratio, least_cost
from capflp.axioms.theorems import theorem_for
from capflp.axioms.two_facilities import TwoFacilities
from capflp.groupings import groupings

TRUTHFUL = ["anonymous", "strategyproof"]


def settings(sizes):
    return [
        TwoFacilities(n, fewest, most)
        for n in sizes
        for most in range(1, n // 2 + 1)
        for fewest in range(1, most + 1)
    ]


def quick_and_slow(quick, slow):
    return [*quick, *(pytest.param(each, marks=pytest.mark.slow) for each in slow)]


def test_capacities_of_one_setting_allow_the_same_groups():
    def in_two(agents, capacities):
        return [groups for groups in groupings(agents, capacities) if len(groups) == 2]

    for n in (3, 6, 7):
        for capacities in product(range(1, n + 2), repeat=2):
            if sum(capacities) >= n:
                assert in_two(n, capacities) == in_two(
                    n, TwoFacilities.of(n, capacities).capacities
                )


@pytest.mark.parametrize("setting", quick_and_slow(settings([4]), settings([5, 6, 7, 8])), ids=str)
def test_the_solver_confirms_the_theorems_for_two_facilities(setting):
    size = (setting.agents, setting.capacities)
    all_three = Demand(*size, frozenset(AXIOMS))
    assert decide(all_three).exists == theorem_for(all_three).exists
    for objective, axioms in [("total", TRUTHFUL), ("max", ["strategyproof"])]:
        bound = setting.lower_bound(objective, anonymous="anonymous" in axioms)
        demand = Demand(*size, frozenset(axioms), Fraction(bound), objective)
        assert bound == 1 or impossibility(demand, search=False)


@pytest.mark.slow
@pytest.mark.parametrize("capacities", [(1, 3), (2, 2), (3, 3)])
def test_the_mechanism_that_a_theorem_names_qualifies(capacities):
    subsets = [*combinations(AXIOMS, 1), *combinations(AXIOMS, 2), AXIOMS]
    checkers = {}
    for axioms, (ratio, objective) in product(subsets, [(None, "max"), (2, "total"), (3, "max")]):
        theorem = theorem_for(Demand(4, capacities, frozenset(axioms), ratio, objective))
        if theorem is None or not theorem.exists:
            continue
        key = (theorem.mechanism, theorem.parameters)
        if key not in checkers:
            rule = capflp.mechanism(theorem.mechanism, **dict(theorem.parameters))
            checker = Checker(rule, 4, capacities)
            holding = {axiom for axiom in AXIOMS if checker.violation(axiom) is None}
            checkers[key] = (
                holding,
                {each: exact_worst_ratio(checker, each) for each in ("total", "max")},
            )
        holding, ratios = checkers[key]
        assert holding >= set(axioms)
        assert ratio is None or ratios[objective].value < ratio


def least_ratio_with_one_agent_moved(setting):
    """Over the profiles of the proof without anonymity, and all solutions that serve t at p."""
    n, capacities = setting.agents, setting.capacities
    at_zero = setting.fewest - 1 if setting.allows_the_three_axioms else n - setting.most - 1
    at_one = n - at_zero - 1
    ratios = []
    for p in (Fraction(eighths, 8) for eighths in range(1, 17)):
        t = p if p <= Fraction(1, 2) else p / 2
        optimum = least_cost([0] * at_zero + [t] + [1] * at_one, capacities, "total")
        for zeros, ones in product(range(at_zero + 1), range(at_one + 1)):
            load = 1 + zeros + ones
            if max(load, n - load) <= max(capacities) and min(load, n - load) <= min(capacities):
                # The other facility is best at the larger of its two groups.
                other = min(at_zero - zeros, at_one - ones)
                ratios.append((p - t + zeros * p + ones * abs(1 - p) + other) / optimum)
    return min(ratios)


def test_the_profiles_of_the_proof_without_anonymity_cost_what_it_says():
    for setting in settings(range(4, 12)):
        bound = setting.lower_bound("total", anonymous=False)
        if bound > 1:
            least = least_ratio_with_one_agent_moved(setting)
            assert least == bound if setting.allows_the_three_axioms else least >= bound


@pytest.mark.parametrize(
    ("arguments", "ratio", "objective", "expected"),
    [
        ((10**9, [5 * 10**8] * 2), None, "total", True),
        ((101, [50, 70]), None, "total", True),
        ((101, [49, 70]), None, "total", False),
        ((9, [3, 3, 3]), None, "total", False),
        ((14, [2] * 7), None, "total", False),
        ((100, [80, 30], TRUTHFUL), 31, "total", False),
        ((100, [80, 30], TRUTHFUL), "31.01", "total", True),
        ((100, [80, 30], ["strategyproof"]), 3, "total", False),
        ((100, [80, 30], ["strategyproof"]), 31, "total", None),
        ((100, [80, 30], ["strategyproof"]), 2, "max", False),
        ((100, [80, 30], TRUTHFUL), 4, "max", None),
        ((100, [99, 30], TRUTHFUL), "2.01", "max", True),
        ((100, [80, 30], AXIOMS[1:]), 99, "total", None),
        ((4, [3, 1], ["strategyproof"]), 2, "total", False),
    ],
)
def test_exists_answers_by_written_proofs(arguments, ratio, objective, expected):
    answer = capflp.exists(*arguments, ratio_below=ratio, objective=objective)
    assert answer.exists is expected
    assert answer.evidence == ("exhaustive" if expected is None else "written")


@pytest.mark.parametrize(
    "arguments", [(9, [1] * 9), (9, [4, 4, 4]), (9, [3, 3, 3], TRUTHFUL), (11, [11])]
)
def test_theorem_5_is_not_stretched(arguments):
    with pytest.raises(capflp.InputError, match="no written proof"):
        capflp.exists(*arguments)


def test_the_solver_alone_never_answers_by_a_written_proof():
    assert decide(Demand(4, (3, 1), frozenset(["strategyproof"]), Fraction(2))).exists is None
