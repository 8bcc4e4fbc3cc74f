"""The best percentiles beside the printed ones."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq

from capflp.limits.radius import cost_slope
from capflp.limits.scarce_design import best_stable
from capflp.papers.bayesian import designs
from capflp.populations import Beta


@pytest.mark.parametrize("population", [Beta(6, 2), Beta(2, 3), Beta(4, 5)])
def test_percentiles_are_roots_of_the_true_derivative(population):
    def slope(p):
        """The derivative of the cost in the percentile."""
        y = population.quantile(p)
        return float(cost_slope(population, 0.2, y) / population.pdf(y))

    root = brentq(slope, 0.11, 0.89)
    assert float(best_stable(population, [0.2]).percentiles[0]) == pytest.approx(root, abs=1e-6)
    # The best pair is as close as the spacing allows.
    root = brentq(lambda p: slope(p) + slope(p + 0.4), 0.05, 0.55)
    pair = best_stable(population, [0.2, 0.2], shared_sites=False).percentiles
    assert float(pair[0]) == pytest.approx(root, abs=1e-6)


def test_only_a_printed_cell_that_is_off_differs_and_loses_welfare():
    printed = pd.DataFrame({"q": 0.5, "alpha": [2, 3], "beta": [2, 3], "p": [0.5, 0.6]})
    table = designs.one_facility([2, 3], [0.5], printed)
    assert table["differs"].tolist() == [False, False, False, True]
    right, unprinted, _, wrong = table["welfare_lost"]
    assert right == 0 and np.isnan(unprinted) and wrong > 0
