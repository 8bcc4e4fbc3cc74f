from fractions import Fraction

import numpy as np

import capflp
from capflp import design
from capflp.display import brief, with_decimal


def test_results_print_briefly_in_decimals():
    placed = capflp.place(np.arange(5000), [5000])
    results = [design("beta(2,6)", [0.3]), placed, capflp.worst_case(9, [5, 3], [2, 9])]
    for result in results:
        assert len(repr(result)) < 500 and "Fraction" not in repr(result)
        assert result._repr_html_().startswith("<table>")


def test_an_offset_does_not_hide_the_digits_that_differ():
    assert brief((Fraction(1, 3), 1e9 + 0.5, None)) == "(0.333333, 1000000000.5, None)"


def test_only_a_plain_fraction_is_shown_beside_its_decimal():
    assert with_decimal(Fraction(4, 3)) == "4/3 = 1.33333"
    assert with_decimal(Fraction(2)) == "2"
    assert with_decimal(Fraction(1, 4096)) == "0.000244141"
