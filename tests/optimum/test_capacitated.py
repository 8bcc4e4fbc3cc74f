from collections import Counter
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from capflp.optimum.capacitated import capacitated_optimum
from capflp.problem import InputError
from capflp.simulation.cost_kernels import optimal_cost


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


def by_full_table(x, seats, widest):
    best = {(0, 0): 0}
    for used, stop in product(range(1, 2 ** len(seats)), range(len(x) + 1)):
        options = []
        for j, start in product(range(len(seats)), range(stop + 1)):
            if used >> j & 1 and stop - start <= seats[j] and (used ^ 1 << j, start) in best:
                before, group = best[used ^ 1 << j, start], x[start:stop] or [0]
                total = before + sum(abs(p - group[len(group) // 2]) for p in group)
                options.append(max(before, (group[-1] - group[0]) / 2) if widest else total)
        if options:
            best[used, stop] = min(options)
    return best[2 ** len(seats) - 1, len(x)]


def test_halving_the_search_loses_nothing_even_with_ties():
    rng = np.random.default_rng(2)
    for _ in range(60):
        x = sorted((rng.integers(0, 12, 24) ** 2.0).tolist())
        seats = rng.integers(6, 13, 4).tolist()
        assert capacitated_optimum(x, seats).total_distance(x) == by_full_table(x, seats, False)
        assert capacitated_optimum(x, seats, "max").max_distance(x) == by_full_table(x, seats, True)


@pytest.mark.parametrize("facilities", [1, 2, 3, 5])
def test_the_batched_optimum_agrees(facilities):
    rng = np.random.default_rng(3)
    x = np.sort(rng.normal(1e6, 1, (8, 17)))
    seats = [seats_for(rng, 17, facilities) for _ in range(5)]
    expected = [[capacitated_optimum(row, c).total_distance(row) for c in seats] for row in x]
    np.testing.assert_allclose(optimal_cost(x, seats), expected, rtol=1e-10)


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
