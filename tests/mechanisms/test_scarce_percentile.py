from fractions import Fraction

import pytest

import capflp
from capflp.game.rules import welfare
from capflp.mechanisms.registry import mechanism
from capflp.mechanisms.scarce_percentile import coordinatewise, percentile_class


def test_mechanisms_take_unsorted_reports():
    x = [Fraction(tenth, 10) for tenth in (9, 0, 4, 3, 5)]
    outcome = mechanism("scarce-percentile", percentiles=[0.25, 0.75])(x, (2, 2))
    assert outcome.facilities == (Fraction(3, 10), Fraction(1, 2))
    assert (
        outcome.welfare(x) == welfare(x, outcome.facilities, outcome.assignment) == Fraction(7, 2)
    )
    assert mechanism("all-aside")(x, (1, 1, 1)).facilities == (0, 0, Fraction(9, 10))
    assert [percentile_class(r) for r in [(2, 2), (3, 2), (1, 3)]] == [
        "all-in-one",
        "side-by-side",
        "wide-gap",
    ]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mechanism("all-aside")([0, 1], (1, 1)), "2 seats for 2 agents"),
        (lambda: mechanism("all-aside", ranks=(2, 4))([0] * 5, (2, 2)), "by 3 or more"),
        (lambda: mechanism("all-aside", ranks=[1])([0] * 5, (2, 2)), "two ranks, not 1"),
        (lambda: mechanism("scarce-percentile")([0] * 5, (2, 2)), "percentiles or ranks"),
        (lambda: coordinatewise([(0, 0)], [[1]]), "each of 2 axes"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(capflp.InputError, match=message):
        call()
