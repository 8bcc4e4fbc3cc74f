from fractions import Fraction

import numpy as np
import pytest

from capflp.problem import (
    InputError,
    Outcome,
    chosen_ranks,
    enough_seats,
    exact,
    rank_of,
    scarce_seats,
)


def test_seats_and_ranks_are_exact_where_floats_are_not():
    assert int(0.7 * 90) == 62
    assert scarce_seats(0.7, 90) == 63
    assert enough_seats(0.7, 91) == rank_of("0.7", 91) == 64
    assert exact(0.7) - exact(0.3) >= exact(0.2) + exact(0.2)
    assert exact("1/3") == Fraction(1, 3)


@pytest.mark.parametrize("text", ["nan", "inf", "1/0", "abc", "1e999999999"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(InputError, match="not a finite number"):
        exact(text)


def test_only_a_float_with_all_its_digits_becomes_a_simple_fraction():
    assert exact(1 / 3) == exact(np.float32(1 / 3)) == Fraction(1, 3)
    assert exact(1 - 0.7) == Fraction(3, 10)
    assert exact(0.333333) == Fraction(333333, 10**6)


@pytest.mark.parametrize(
    ("percentiles", "ranks", "cause"),
    [
        (None, None, "either percentiles or ranks"),
        ([0.5], [3], "either percentiles or ranks"),
        ([1.5], None, "between 0 and 1"),
        (None, [6], "from 1 to 5"),
        (None, [1, 2], "not 2 for 1"),
    ],
)
def test_bad_ranks_are_explained(percentiles, ranks, cause):
    with pytest.raises(InputError, match=cause):
        chosen_ranks(percentiles, ranks, facilities=1, agents=5)


def test_an_outcome_counts_only_the_served():
    outcome, x = Outcome((0.0, 1.0), (0, None, 1)), [0.25, 0.4, 0.5]
    assert (outcome.total_distance(x), outcome.max_distance(x)) == (0.75, 0.5)
    assert outcome.welfare(x) == 1.25
