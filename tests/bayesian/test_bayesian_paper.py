"""The paper's routines, tables and config."""

import numpy as np
import ot
import pandas as pd
import pytest
from pydantic import ValidationError
from scipy.optimize import brentq

from capflp.limits.radius import cost_slope, site_cost
from capflp.limits.scarce_design import best_stable
from capflp.papers.bayesian import designs, experiments, layout, results
from capflp.papers.bayesian.families import ALL
from capflp.papers.bayesian.plan import Grid
from capflp.papers.bayesian.printed import algorithm_1
from capflp.populations import Beta, Empirical


def test_site_cost_is_partial_transport():
    x = np.random.default_rng(0).random(20)
    plan = ot.partial.partial_wasserstein2(
        np.full(20, 0.05), np.array([0.33]), np.abs(x - 0.4)[:, None], m=0.33
    )
    assert site_cost(Empirical(x), 0.33, 0.4) == pytest.approx(plan)


@pytest.mark.parametrize("agents", [Beta(6, 2), Beta(2, 3), Beta(4, 5)])
def test_percentiles_are_roots_of_the_true_derivative(agents):
    def slope(q, p):
        return float(cost_slope(agents, q, agents.quantile(p)))

    one = brentq(lambda p: slope(0.2, p), 0.11, 0.89)
    assert float(best_stable(agents, [0.2]).percentiles[0]) == pytest.approx(one, abs=1e-6)
    two = brentq(
        lambda p: sum(slope(0.2, u) / agents.pdf(agents.quantile(u)) for u in (p, p + 0.4)),
        0.05,
        0.55,
    )
    pair = best_stable(agents, [0.2, 0.2], shared_sites=False).percentiles
    assert float(pair[0]) == pytest.approx(two, abs=1e-6)


@pytest.mark.parametrize("agents", ALL, ids=lambda agents: agents.name)
def test_the_mended_grid_search_is_close_but_never_better(agents):
    best = best_stable(agents, (0.3, 0.1), shared_sites=False).cost
    assert -1e-9 <= algorithm_1(agents, 0.3, 0.1, mended=True)[0] - best <= 1e-4


def test_only_a_differing_cell_is_marked():
    printed = pd.DataFrame({"q": 0.5, "alpha": [2, 3], "beta": [2, 3], "p": [0.5, 0.6]})
    table = designs.one_facility([2, 3], [0.5], printed)
    assert table["differs"].tolist() == [False, False, False, True]
    assert layout.latex(table).count("dagger") == 1


def test_simulated_ratios_approach_their_limits():
    sums = experiments.simulate(["beta(6,2)"], [0.5], [[0.4, 0.2]], [5000], 0, 100, [0, 1])
    table = results.ratios(sums)
    assert table["ratio"].tolist() == pytest.approx(table["limit_ratio"].tolist(), abs=1e-3)


@pytest.mark.parametrize("bad", [{"shares": [1.5]}, {"pairs": [[0.6, 0.4]]}, {"agents": [2]}])
def test_a_bad_grid_names_its_key(bad):
    good = {"beta_parameters": [2], "shares": [0.5], "pairs": [[0.2, 0.2]], "agents": [20]}
    with pytest.raises(ValidationError, match=f"{next(iter(bad))}[.:]"):
        Grid(**good | bad, more_facilities=[3], more_totals=[0.3])
