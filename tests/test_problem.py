from fractions import Fraction

import pytest

from capflp.problem import InputError, Outcome, enough_seats, exact, rank_of, scarce_seats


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


def test_an_outcome_counts_only_the_served():
    outcome, x = Outcome((0.0, 1.0), (0, None, 1)), [0.25, 0.4, 0.5]
    assert (outcome.total_distance(x), outcome.max_distance(x)) == (0.75, 0.5)
    assert outcome.welfare(x) == 1.25
