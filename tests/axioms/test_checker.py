import math
import statistics
from itertools import count

import pytest

import capflp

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


@pytest.mark.slow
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
        capflp.check("inner-gap", 40, [20, 20])


@pytest.mark.slow
def test_a_proof_for_sorted_reports_is_not_called_a_proof_without_anonymity():
    def plain(reports, capacities):
        return [min(reports)], [0] * len(reports)

    assert capflp.check(plain, 9, [9]).strategyproof.evidence == "exhaustive"
    assert capflp.check(capflp.on_sorted_reports(plain), 9, [9]).strategyproof.evidence == "proof"


def test_a_mechanism_that_does_not_repeat_is_refused():
    calls = count()
    with pytest.raises(capflp.InputError, match="different outcomes"):
        capflp.check(lambda x, c: ([x[next(calls) % 2]], [0, 0]), 2, [2])


def test_a_failing_mechanism_is_reported_with_the_profile():
    with pytest.raises(capflp.InputError, match=r"agents at \(0, 0, 1, 1\).*overfills"):
        capflp.check("single-seat", 4, [3, 1])


def test_a_result_prints_its_answers_and_explains_a_failure():
    checked = capflp.check("endpoint", 4, [2, 2])
    assert "yes (proof)" in repr(checked.anonymous)
    assert f"no (witness). {checked.strategyproof.explanation}" in repr(checked)
