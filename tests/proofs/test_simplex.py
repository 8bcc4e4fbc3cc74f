import numpy as np
import pytest
from scipy.optimize import linprog

from capflp.proofs.simplex import Polytope


@pytest.mark.parametrize("largest", [5, 10**6])
def test_simplex_agrees_with_highs(largest):
    rng = np.random.default_rng(0)
    for _ in range(10):
        rows = np.vstack([rng.integers(-largest, largest, (7, 6)), np.ones(6, int)])
        bounds = [*rng.integers(0, 3, 7), 5]
        polytope = Polytope(rows.tolist(), bounds)
        for objective in rng.integers(-3, 9, (4, 6)).tolist():
            found = polytope.maximise(objective)
            expected = -linprog(np.negative(objective), rows, bounds).fun
            assert float(found.value) == pytest.approx(expected, abs=1e-6)
            assert (
                np.dot(objective, found.vertex) == found.value == np.dot(found.prices, found.vertex)
            )


def test_blands_rule_takes_the_lowest_variable_that_improves():
    polytope = Polytope([[1, 1, 1]], [1])
    polytope._set_objective([0, 1, 5])
    assert polytope._entering(may_be_cycling=False) == 2
    assert polytope._entering(may_be_cycling=True) == 1
