import pytest

import capflp
from capflp.proofs.best_percentile import best_percentile, stable_ranks
from capflp.proofs.worst_case import worst_case


@pytest.mark.parametrize(("n", "seats"), [(7, (5, 1)), (8, (2, 3)), (7, (2, 2, 2))])
def test_the_pruned_search_finds_the_least_ratio(n, seats):
    ranks, best = best_percentile(n, seats)
    ratios = {each: worst_case(n, seats, each).ratio for each in stable_ranks(n, seats)}
    assert best.ratio == ratios[ranks] == min(ratios.values())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: best_percentile(150, (3, 2)), "rank vectors"),
        (lambda: best_percentile("9", [3, 2]), "agents must be a whole"),
        (lambda: best_percentile(9, 3), "capacities must be a list"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(capflp.InputError, match=message):
        call()
