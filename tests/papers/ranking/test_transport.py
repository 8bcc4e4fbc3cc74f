from itertools import product

import numpy as np
import pytest

from capflp.optimum.capacitated import capacitated_optimum
from capflp.papers.ranking.transport import distance_to_sites


def test_lemma_4_1_against_pot():
    import ot

    x = np.random.default_rng(0).random(6)
    seats = [4, 3]
    bounds = np.array(seats) / 6
    distances = []
    for sites in product(x, repeat=2):
        # A free source takes up the spare seat.
        costs = np.vstack([np.abs(np.subtract.outer(x, sites)), [0, 0]])
        distances.append(ot.emd2(np.full(7, 1 / 6), bounds, costs))
        assert distance_to_sites(x, sites, bounds) == pytest.approx(distances[-1])
    assert capacitated_optimum(x, seats).total_distance(x) / 6 == pytest.approx(min(distances))
