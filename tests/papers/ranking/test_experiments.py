import numpy as np
import pytest

from capflp.papers.ranking.claims import experiments
from capflp.papers.ranking.experiments import simulate
from capflp.papers.ranking.limits import limits
from capflp.papers.ranking.results import ratios
from capflp.populations import population
from capflp.simulation.cost_kernels import nearest_cost_at_ranks, optimal_cost


def test_simulated_ratios_near_the_limits_of_every_mechanism():
    known = limits("uniform", [[0.7, 0.7], [0.8, 0.4]])
    assert known["ratio"][1] == pytest.approx(21 / 13)
    sums = simulate("uniform", [4000], known, rivals=True, trials=40, seed=0)
    errors = ratios(sums, known)["relative_error"].dropna()
    assert len(errors) == 7
    assert errors.abs().max() < 0.03


def test_claims_that_lack_their_cells_are_undecided():
    known = limits("uniform", [[0.7, 0.7]])
    sums = simulate("uniform", [60], known, rivals=True, trials=100, seed=0)
    rows = experiments.claims(sums=sums, limits=known)
    assert set(rows["verdict"]) == {"undecided"}


def test_the_ratio_rises_from_13_to_14_agents():
    known = limits("uniform", [[0.85, 0.75]])
    sums = simulate("uniform", [13, 14], known, rivals=False, trials=20_000, seed=0)
    before, after = ratios(sums, known).itertuples()
    assert after.ratio - before.ratio > 5 * np.hypot(before.se, after.se)


def test_ranks_one_higher_would_explain_the_error_of_0_33():
    defined = []
    averaged = []
    for name in ("uniform", "normal"):
        x = np.sort(population(name).sample(np.random.default_rng(0), 40_000, 10))
        # Both pairs of shares give these seats, and with ⌊pn⌋ + 1 these ranks.
        cost = nearest_cost_at_ranks(x, [[7, 9]])
        least = optimal_cost(x, [[8, 4]])
        for limit in limits(name, [[0.8, 0.4], [0.85, 0.35]])["ratio"]:
            defined.append(cost.mean() / least.mean() / limit - 1)
            averaged.append((cost / least).mean() / limit - 1)
    assert (max(defined), max(averaged)) == pytest.approx((0.30, 0.34), abs=0.005)
