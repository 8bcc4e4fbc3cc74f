from collections import Counter
from itertools import combinations_with_replacement, product

import numpy as np
import pytest

from capflp.mechanisms.ranking import extended_ranking, ranking
from capflp.mechanisms.ranking_feasibility import overload_at_ranks
from capflp.mechanisms.registry import mechanism
from capflp.problem import InputError
from capflp.simulation.cost_kernels import (
    extended_endpoint_cost,
    inner_gap_cost,
    nearest_cost_at_ranks,
    optimal_cost,
)


def test_feasible_ranks_seat_everyone_at_a_nearest_facility_even_with_ties():
    profiles = [x[::-1] for x in combinations_with_replacement(range(3), 5)]
    for seats, ranks in product([(2, 2, 1), (3, 1, 2), (2, 4, 3)], product(range(1, 6), repeat=3)):
        if overload_at_ranks(seats, ranks, 5):
            continue
        for x in profiles:
            outcome = extended_ranking(x, seats, ranks=ranks)
            assert outcome.facilities == tuple(sorted(x)[rank - 1] for rank in ranks)
            assert outcome.distances(x) == [min(abs(p - y) for y in outcome.facilities) for p in x]
            assert all(load <= seats[j] for j, load in Counter(outcome.assignment).items())


def test_ranking_fills_from_the_left_and_all_median_shares_a_site():
    assert ranking([9, 0, 1], [1, 2], ranks=[3, 2]).assignment == (0, 1, 1)
    assert mechanism("all-median")([9, 0, 1, 4], [1, 3]).facilities == (1, 1)


@pytest.mark.parametrize(
    ("seats", "options", "message"),
    [
        ([2, 2], {"ranks": [1, 4]}, "4 − 0 − 1 ≤ 2 fails"),
        ([2, 1], {"ranks": [2, 2]}, "3 seats for 4 agents"),
        ([2, 2], {"ranks": [2]}, "not 1 for 2"),
        ([2, 2], {"ranks": [0, 2]}, "from 1 to 4"),
        ([2, 2], {}, "either percentiles or ranks"),
    ],
)
def test_refusals(seats, options, message):
    with pytest.raises(InputError, match=message):
        extended_ranking([0, 1, 2, 3], seats, **options)


@pytest.mark.parametrize("n", [2, 7, 8])
def test_kernels_match_the_mechanisms(n):
    rng = np.random.default_rng(n)
    x = np.sort(np.vstack([rng.normal(size=(15, n)), rng.integers(0, 5, (25, n))]))

    def check(batched, name, seats, **options):
        run = mechanism(name, **options)
        plain = [run(row, seats).total_distance(row) for row in x.tolist()]
        np.testing.assert_allclose(batched[:, 0], plain, atol=1e-12, err_msg=f"{name} {seats}")

    for seats in product(range(1, n + 2), repeat=2):
        if sum(seats) < n:
            continue
        check(extended_endpoint_cost(x, [seats]), "extended-endpoint", seats)
        check(
            extended_endpoint_cost(x, [seats], True), "extended-endpoint", seats, fixed_sides=True
        )
        if min(seats) >= n // 2:
            check(inner_gap_cost(x, [seats]), "inner-gap", seats)
        if sum(seats) == n:
            check(nearest_cost_at_ranks(x, [[seats[0], seats[0] + 1]]), "inner-point", seats)
    for ranks in product((1, n // 2, n), repeat=3):
        check(nearest_cost_at_ranks(x, [ranks]), "extended-ranking", [n] * 3, ranks=ranks)


def test_kernels_refuse_what_would_read_out_of_bounds():
    x = np.zeros((2, 4))
    with pytest.raises(InputError, match="from 1 to 4"):
        nearest_cost_at_ranks(x, [[1, 5]])
    with pytest.raises(InputError, match="3 seats for 4 agents"):
        optimal_cost(x, [[1, 2]])


def test_a_ranking_mechanism_refuses_spare_seats():
    with pytest.raises(InputError, match="no spare capacity"):
        ranking([0, 1, 2], [2, 2], ranks=[1, 3])
