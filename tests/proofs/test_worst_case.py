import functools
import itertools
from fractions import Fraction

import pytest

import capflp
from capflp.mechanisms.scarce_percentile import scarce_percentile
from capflp.optimum.scarce import forced_optimum
from capflp.problem import InputError
from capflp.proofs.best_percentile import stable_ranks
from capflp.proofs.stability import UnstableError
from capflp.proofs.worst_case import restricted_worst_case, worst_case


@pytest.mark.parametrize(("n", "seats"), [(5, (2, 2)), (6, (4, 1)), (7, (3, 3)), (6, (2, 2, 1))])
def test_the_witness_reaches_the_ratio_and_no_grid_profile_exceeds_it(n, seats):
    unit = 4
    profiles = [(0, *x, unit) for x in itertools.combinations_with_replacement(range(5), n - 2)]

    def value(rule, x):
        return sum(seats) - Fraction(rule(x, seats).total_distance(x)) / x[-1]

    optima = {x: value(forced_optimum, x) for x in profiles}
    for ranks in stable_ranks(n, seats):
        worst, rule = worst_case(n, seats, ranks), functools.partial(scarce_percentile, ranks=ranks)
        assert max(optima[x] / value(rule, x) for x in profiles) <= worst.ratio
        assert value(forced_optimum, worst.witness) / value(rule, worst.witness) == worst.ratio


def test_sites_held_together():
    together = restricted_worst_case(6, (3, 1), (3, 4), together=True)
    assert together.witness[2] == together.witness[3]
    assert (together.ratio, worst_case(6, (3, 1), (3, 4)).ratio) == (Fraction(7, 6), Fraction(4, 3))
    with pytest.raises(InputError, match="extreme ranks"):
        restricted_worst_case(5, (2, 2), (1, 5), together=True)


def test_closed_forms_at_size():
    assert worst_case(100, (20, 20), (11, 90)).ratio == Fraction(4 * 20, 3 * 20 + 1)
    assert worst_case(100, (60, 10), (50, 50)).ratio == Fraction(2 * 10 + 100 + 1, 60 + 10 + 1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: worst_case(10**9, (2, 2), (1, 9)), "200 agents"),
        (lambda: worst_case(5, (2, 2), (1, 6)), "from 1 to 5, not 6"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(capflp.InputError, match=message):
        call()


def test_an_unstable_mechanism_has_no_ratio():
    with pytest.raises(UnstableError, match=r"agents at \(0, 3/8.*welfare 29/8.*welfare 7/2"):
        worst_case(5, (2, 2), (2, 4))
