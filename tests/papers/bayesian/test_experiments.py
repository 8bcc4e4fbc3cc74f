"""The simulations of section 5."""

import pytest

from capflp.papers.bayesian import experiments, results


def test_simulated_ratios_approach_their_limits():
    sums = experiments.simulate(["beta(6,2)"], [0.5], [[0.4, 0.2]], [5000], 0, 100, [0, 1])
    table = results.ratios(sums)
    assert table["ratio"].tolist() == pytest.approx(table["limit_ratio"].tolist(), abs=1e-3)
