import math

import pytest

from capflp.norms import MAX, TOTAL, Norm, norm_named
from capflp.problem import InputError


@pytest.mark.parametrize(
    ("text", "norm"),
    [
        (" Total ", TOTAL),
        ("l1", TOTAL),
        ("L1.0", TOTAL),
        ("MAX", MAX),
        ("l inf", MAX),
        ("L 2.0", Norm(2, "l2")),
        ("l1.5", Norm(1.5, "l1.5")),
    ],
)
def test_names_are_forgiven_their_case_and_spaces(text, norm):
    assert norm_named(text) == norm


@pytest.mark.parametrize(
    "text", ["", "l", "2", "l0.5", "l-2", "lnan", "l1e400", "l1001", "l2x", "mean", None, 2]
)
def test_any_other_name_is_refused_with_the_choices(text):
    with pytest.raises(InputError, match="Choose total, max, or l"):
        norm_named(text)


def test_the_cost_of_one_instance():
    assert TOTAL.of([3, 4]) == 7
    assert MAX.of([3, 4]) == 4
    assert norm_named("l2").of([3, 4]) == pytest.approx(math.sqrt(12.5))
    assert norm_named("l3").of([0, 0]) == 0


@pytest.mark.parametrize("size", [1e300, 1e-300])
def test_a_large_power_neither_overflows_nor_underflows(size):
    assert norm_named("l1000").of([size, 0]) / size == pytest.approx(0.5**0.001)
