import numpy as np
import pytest

from capflp.limits.enough_design import extended_ranking_limit
from capflp.populations import Empirical


def test_two_edges_are_correlated():
    """Against the sides that real samples take, which independent coins would miss by 0.03."""
    atoms, agents = np.array([0, 1, 5.0]), 10**8
    counts = np.random.default_rng(1).multinomial(agents, [0.4, 0.2, 0.4], 200_000).cumsum(axis=1)
    sites = [atoms[(counts < p * agents).sum(axis=1)] for p in (0.4, 0.6)]
    far = np.minimum(*(np.abs(atoms - site[:, None]) for site in sites))
    limit = extended_ranking_limit(Empirical(atoms, [2, 1, 2]), [0.6, 0.6], [0.4, 0.6])
    assert limit.cost == pytest.approx((far @ [0.4, 0.2, 0.4]).mean(), abs=0.008)
