from collections import Counter
from fractions import Fraction
from itertools import permutations, product

import numpy as np
import pytest
from scipy.optimize import linprog

import capflp
from capflp.beyond.gaps.lotteries import Lotteries, least_total_harming_none, random_dictatorship

SEATS, POINTS = (3, 1), (0, 1, 3)
ORDERS = list(permutations(range(4)))


@pytest.fixture(scope="module")
def lotteries():
    return Lotteries(capflp.mechanism("serial-dictatorship"), SEATS, POINTS, ORDERS)


def all_distances(x):
    """Of every solution with sites on a grid that is finer and wider than the reports."""
    sites = [half / 2 for half in range(-1, 8)]
    return {
        tuple(abs(at - (small if i == alone else large)) for i, at in enumerate(x))
        for alone, small, large in product(range(4), sites, sites)
    }


@pytest.mark.parametrize("x", [(0, 0, 1, 3), (3, 1, 0, 1), (0, 1, 1, 0)])
def test_the_lottery_and_its_best_rival_agree_with_brute_force(lotteries, x):
    solutions = all_distances(x)
    drawn = Counter(min(solutions, key=lambda d: [d[i] for i in order]) for order in ORDERS)
    expected = [sum(Fraction(d[i]) * count for d, count in drawn.items()) / 24 for i in range(4)]
    assert [lotteries.expected_distance(x, i, x[i]) for i in range(4)] == expected

    columns = np.array(sorted(solutions)).T
    best = linprog(columns.sum(0), columns, list(map(float, expected)), [[1] * len(solutions)], [1])
    assert float(least_total_harming_none(x, SEATS, expected)) == pytest.approx(best.fun)


def test_each_check_can_come_out_either_way(lotteries):
    assert lotteries.is_anonymous()
    assert lotteries.is_strategyproof()
    assert "(0, 0, 1, 3)" in lotteries.against_pareto_optimality()

    biased = Lotteries(capflp.mechanism("serial-dictatorship"), SEATS, POINTS, ORDERS[1:])
    assert not biased.is_anonymous()
    optimal = Lotteries(capflp.mechanism("optimal"), SEATS, POINTS, ORDERS)
    assert not optimal.is_strategyproof()
    assert optimal.against_pareto_optimality() is None


def test_the_table_says_in_which_sense_each_axiom_holds():
    row = random_dictatorship([{"agents": 4, "capacities": SEATS}], POINTS).iloc[0]
    failing = [column for column, value in row.items() if str(value).startswith("no ")]
    assert failing == ["deterministic_exists", "ex_post_anonymous", "ex_ante_pareto_optimal"]
