"""From running sums to rates."""

import numpy as np
import pandas as pd
import pytest

from capflp.papers.bayesian import results


def test_the_fitted_power_is_that_of_an_exact_power_law():
    n = np.array([20, 50, 100])
    labels = {"population": "uniform", "q1": 0.5, "q2": np.nan, "n": n}
    errors = {"gap": 3 / np.sqrt(n), "gap_se": 0.0, "limit_gap": -2 / n, "limit_gap_se": 0.0}
    [row] = results.rates(pd.DataFrame(labels | errors)).itertuples()
    assert (row.gap_exponent, row.limit_gap_exponent) == pytest.approx((-0.5, -1))
