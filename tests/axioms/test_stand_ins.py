import math
from fractions import Fraction

import numpy as np
import pytest

import capflp
from capflp.axioms.checker import Checker


@pytest.mark.parametrize(
    "is_tied",
    [
        lambda x: math.isclose(x[0], x[1], rel_tol=0, abs_tol=0.5),
        lambda x: np.allclose(np.array(x, dtype=float), float(x[0]), rtol=0, atol=0.5),
        lambda x: isinstance(x[0], int | float | Fraction) and x[1] - x[0] <= 0.5,
        lambda x: math.isfinite(x[0]) and float(np.array(x[1] - x[0])) <= 0.5,
    ],
)
def test_a_test_on_symbols_is_followed_as_on_numbers(is_tied):
    @capflp.on_sorted_reports
    def rule(x, capacities):
        return x[0] - 1 if is_tied(x) else x[0]

    # This raises unless the symbolic run gets through and every replay agrees with it.
    violation = Checker(rule, 2, [2]).violation("pareto_optimal")
    left, right = sorted(map(Fraction, violation.witness["profile"]))
    assert right - left <= Fraction(1, 2)
