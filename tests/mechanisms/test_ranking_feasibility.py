from fractions import Fraction
from itertools import product

import numpy as np
import pytest

import capflp
from capflp.mechanisms.ranking_feasibility import overload, overload_at_ranks


def test_ranks_are_refused_exactly_when_some_profile_overloads_a_site():
    n = 5
    profiles = [np.cumsum(gaps) for gaps in product((1, 10), repeat=n)]
    for seats, ranks in product(product((1, 2, 3), repeat=3), product((1, 2, 4, 5), repeat=3)):
        sites = np.unique(ranks)
        room = [sum(c for c, r in zip(seats, ranks, strict=True) if r == s) for s in sites]
        nearest = (np.abs(x[:, None] - x[sites - 1]).argmin(axis=1) for x in profiles)
        overloaded = any((np.bincount(choice) > room).any() for choice in nearest)
        assert overloaded == bool(overload_at_ranks(seats, ranks, n))


def test_feasibility_is_exact_on_the_boundary():
    assert overload((0.7, 0.7), (0.3, 0.7)) is None
    assert overload((0.7, 0.7), (0.3, Fraction(7, 10) + Fraction(1, 10**30)))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: overload([0.7, 0.7], 0.5), "percentiles must be a list"),
        (lambda: overload([0.7, 0.7], [0.5]), "not 1 for 2"),
        (lambda: overload([0.7, 0.7], [0, 2]), "between 0 and 1, not 2"),
        (lambda: overload([3, 3], [0, 1]), "at most 1, not 3"),
        (lambda: capflp.require_feasible([0.7, 0.7], [0, 1]), "1 − 0 ≤ 0.7 fails"),
        (lambda: overload_at_ranks([3, 3], [1, 6], 5), "from 1 to 5, not 6"),
        (lambda: overload_at_ranks([3, 0], [1, 2], 5), "from 1, not 0"),
        (lambda: overload_at_ranks([3, 3], [1, 2], 4.5), "agents must be a whole"),
        (lambda: overload_at_ranks([3], [1], 0), "at least 1 agent"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(capflp.InputError, match=message):
        call()
