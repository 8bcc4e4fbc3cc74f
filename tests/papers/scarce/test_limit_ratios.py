"""The limits against the simulations."""

import pytest

from capflp.papers.scarce.experiments import simulate
from capflp.papers.scarce.limit_ratios import limit_ratios
from capflp.simulation.monte_carlo import estimates


def test_simulations_approach_the_limit_ratios():
    shares = [(0.2, 0.2), (0.6, 0.2)]
    # The largest agent nears the end of this density only as 1/√n, so n must be large.
    simulated = estimates(simulate("triangular", [100_000], shares, 0, 20, (0, 1)))
    limits = limit_ratios(["triangular"], shares)
    assert simulated["ratio"].tolist() == pytest.approx(limits["limit_ratio"].tolist(), abs=0.005)
