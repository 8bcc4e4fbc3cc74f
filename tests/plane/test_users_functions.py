import numpy as np
import pytest

import capflp
from capflp import InputError, Outcome, place

HOMES = [(1, 5), (0, 0), (2, 0), (3, 1)]
SITES = ((0, 0), (2, 0))


@pytest.mark.parametrize(
    "result",
    [SITES, np.array(SITES), (SITES, [0, 0, 1, 1]), Outcome(SITES, np.array([0, 0, 1, 1]))],
)
def test_every_form_of_result(result):
    placed = place(HOMES, [2, 2], lambda reports, capacities: result)
    assert (placed.facilities, placed.assignment) == (SITES, (0, 0, 1, 1))
    assert placed.truthful is None


def test_a_torn_agent_makes_way():
    homes = [(1, 0), (0, 9), (2, 0)]
    assert place(homes, [1, 2], lambda *_: SITES).assignment == (1, 0, 1)


def test_a_function_gets_pairs_its_parameters_and_the_metric():
    def chosen_agent(reports, capacities, *, agent, metric):
        assert (reports, metric) == (HOMES, "manhattan")
        return reports[agent]

    placed = place(HOMES, [2], chosen_agent, metric="manhattan", agent=3)
    assert (placed.facilities, placed.assignment) == (((3, 1),), (None, None, 0, 0))


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        (lambda *_: [0, 1], "a pair of finite numbers for each of 2"),
        (lambda *_: None, "a pair of finite numbers"),
        (lambda *_: [(0, 0), (0, np.nan)], "a pair of finite numbers"),
        (lambda *_: (SITES, [0, 0, 0, 1]), r"serves \[3, 1\] agents"),
        (lambda *_: [(0, 0), (99, 99)], "found no seat"),
        (lambda reports, _: reports[0] - reports[1], "failed: TypeError"),
        (capflp.mechanism("median"), "give a mechanism's name"),
        (capflp.on_sorted_reports(lambda *_: SITES), "points have no order"),
    ],
)
def test_what_cannot_run_is_explained(rule, cause):
    with pytest.raises(InputError, match=cause):
        place(HOMES, [2, 2], rule)
