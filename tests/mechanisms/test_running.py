import math

import numpy as np
import pytest

import capflp


@pytest.mark.slow
def test_a_rule_may_return_only_its_sites():
    def extremes(x, capacities):
        return np.array([min(x), max(x)])

    assert capflp.check(extremes, 3, [3, 3], free_choice=True)
    sorting = capflp.on_sorted_reports(extremes)
    assert capflp.check(sorting, 4, [2, 2], free_choice=True).strategyproof.evidence == "proof"
    assert capflp.worst_ratio(extremes, 4, [4, 4]).value == 2
    assert capflp.place([1, 0, 1, 2], [2, 2], extremes).assignment == (0, 0, 1, 1)
    assert capflp.place([0, 1, 5, 9], [2, 1], extremes).assignment == (0, 0, None, 1)
    with pytest.raises(capflp.InputError, match="nearest to more agents than it has seats"):
        capflp.place([0, 1, 2, 9], [2, 2], extremes)


@pytest.mark.parametrize(
    "result", [None, "0", [math.nan], ([0], [0, 0]), ([0], [0, 0, 1]), [0, 1], {"y": 0}]
)
def test_what_is_no_outcome_is_refused(result):
    with pytest.raises(capflp.InputError):
        capflp.place([0, 1, 2], [3], lambda x, capacities: result)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: capflp.on_sorted_reports("median"), "takes a function"),
        (
            lambda: capflp.place([0, 1], [2], lambda x, c: ([0], np.zeros((2, 2)))),
            "an index from 0 to 0",
        ),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(capflp.InputError, match=message):
        call()


def test_numpys_indices_become_pythons():
    rule = capflp.on_sorted_reports(lambda x, capacities: (x, np.arange(2)))
    assignment = rule([5, 3], [1, 1]).assignment
    assert assignment == (1, 0)
    assert {type(facility) for facility in assignment} == {int}
