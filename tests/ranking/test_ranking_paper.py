from itertools import product

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from capflp.optimum.capacitated import capacitated_optimum
from capflp.papers.ranking import claims_experiments
from capflp.papers.ranking.experiments import simulate
from capflp.papers.ranking.limits import limits
from capflp.papers.ranking.plan import Grid
from capflp.papers.ranking.results import ratios
from capflp.papers.ranking.transport import distance_to_sites


def test_lemma_4_1_against_pot():
    import ot

    x, seats = np.random.default_rng(0).random(6), [4, 3]
    bounds, distances = np.array(seats) / 6, []
    for sites in product(x, repeat=2):
        # A free source takes up the spare seat.
        costs = np.vstack([np.abs(np.subtract.outer(x, sites)), [0, 0]])
        distances.append(ot.emd2(np.full(7, 1 / 6), bounds, costs))
        assert distance_to_sites(x, sites, bounds) == pytest.approx(distances[-1])
    assert capacitated_optimum(x, seats).total_distance(x) / 6 == pytest.approx(min(distances))


def test_simulated_ratios_near_the_limits_of_every_mechanism():
    known = limits("uniform", [[0.7, 0.7], [0.8, 0.4]])
    assert known["ratio"][1] == pytest.approx(21 / 13)
    sums = simulate("uniform", [4000], known, rivals=True, trials=40, seed=0)
    errors = ratios(sums, known)["relative_error"].dropna()
    assert len(errors) == 7
    assert errors.abs().max() < 0.03


def test_claims_that_lack_their_cells_are_undecided():
    known = limits("uniform", [[0.7, 0.7]])
    sums = simulate("uniform", [60], known, rivals=True, trials=20, seed=0)
    rows: pd.DataFrame = claims_experiments.claims(sums=sums, convergence=sums, limits=known)
    assert set(rows["verdict"]) == {"undecided"}


def test_the_grid_refuses_too_little_capacity():
    with pytest.raises(ValidationError, match="must sum to at least 1"):
        Grid(unbalanced_shares=[[0.6, 0.3]])
