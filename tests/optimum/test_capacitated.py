from collections import Counter
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from capflp.optimum.capacitated import capacitated_optimum
from capflp.problem import InputError


def seats_for(rng, agents, facilities):
    while sum(seats := rng.integers(1, agents + 1, facilities).tolist()) < agents:
        pass
    return seats


def by_brute_force(x, seats):
    totals, spans = [], []
    for assignment in product(range(len(seats)), repeat=len(x)):
        groups = [
            sorted(p for p, a in zip(x, assignment, strict=True) if a == j)
            for j in range(len(seats))
        ]
        if all(len(group) <= c for group, c in zip(groups, seats, strict=True)):
            totals.append(sum(abs(p - g[len(g) // 2]) for g in groups for p in g))
            spans.append(max(g[-1] - g[0] for g in groups if g))
    return min(totals), Fraction(min(spans), 2)


@pytest.mark.parametrize("number", [Fraction, float])
def test_both_objectives_match_brute_force(number):
    rng = np.random.default_rng(1)
    for _ in range(120):
        x = rng.integers(-6, 12, rng.integers(1, 7)).tolist()
        seats = seats_for(rng, len(x), rng.integers(1, 4))
        reports = list(map(number, x))
        total, widest = (capacitated_optimum(reports, seats, goal) for goal in ("total", "max"))
        assert (total.total_distance(reports), widest.max_distance(reports)) == by_brute_force(
            x, seats
        )
        for outcome in (total, widest):
            assert all(load <= seats[j] for j, load in Counter(outcome.assignment).items())


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
def test_against_spopt():
    import pulp
    from spopt.locate import PMedian

    x = np.random.default_rng(4).random(12)
    distances = np.abs(np.subtract.outer(x, x))
    model = PMedian.from_cost_matrix(distances, np.ones(12), 3, facility_capacities=np.full(12, 5))
    model.solve(pulp.PULP_CBC_CMD(msg=False))
    ours = capacitated_optimum(x, [5, 5, 5]).total_distance(x)
    assert ours == pytest.approx(model.problem.objective.value())


@pytest.mark.parametrize(
    ("reports", "seats", "message"),
    [
        ([0, 1, 2], [1, 1], "2 seats for 3 agents"),
        ([], [1], "at least one report"),
        ([0.0, np.nan], [2], "finite"),
        (range(20), range(1, 14), "8,192 subsets"),
    ],
)
def test_refusals(reports, seats, message):
    with pytest.raises(InputError, match=message):
        capacitated_optimum(reports, seats)
