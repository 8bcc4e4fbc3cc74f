import random
from itertools import product

import pytest

import capflp


@pytest.mark.parametrize("seats", [(3, 1), (2, 1, 1)])
def test_serial_dictatorship_is_lexicographically_least(seats):
    run = capflp.mechanism("serial-dictatorship")
    for x in random.Random(2).sample(list(product(range(4), repeat=4)), 15):
        outcomes = (
            capflp.Outcome(sites, picks)
            for picks in product(range(len(seats)), repeat=4)
            if all(picks.count(j) <= c for j, c in enumerate(seats))
            for sites in product(range(4), repeat=len(seats))
        )
        assert run(x, seats).distances(x) == min(outcome.distances(x) for outcome in outcomes)
