"""What the claims' readings and the paper's page say beside the verdicts."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from capflp.limits.scarce_design import best_stable
from capflp.papers.bayesian import printed
from capflp.papers.bayesian.claims import two
from capflp.papers.bayesian.claims.cases import (
    TwoFacilities,
)
from capflp.papers.bayesian.equilibria import at_percentiles
from capflp.papers.bayesian.families import TRIANGULAR, UNIFORM
from capflp.proofs.stability import is_stable

TABLES = Path(__file__).parents[3] / "tables/expected/bayesian"


def table(name):
    return pd.read_csv(TABLES / f"{name}.csv")


def test_inequality_1_errs_at_wider_gaps_unless_the_seats_are_whole_shares():
    n = 11
    capacities = (2, 2)  # The shares are 1/4.
    gap = 3
    assert is_stable(n, capacities, (1, 1 + gap))
    assert gap < (n - 1) // 2
    assert printed.inequality_1(n, capacities, gap)


def test_a_shared_site_is_better_in_none_of_the_printed_cases():
    cells = table("two_facilities")
    assert cells["shared_cost"].tolist() == pytest.approx(cells["cost"].tolist())


def test_theorem_10_does_not_make_every_stable_mechanism_optimal():
    case = TwoFacilities(UNIFORM, (0.2, 0.2))
    assert two.stable_shortfall(case) == pytest.approx(0, abs=1e-9)
    assert at_percentiles(*case, (0, 1)).cost == pytest.approx(2 * best_stable(*case).cost)


def test_algorithm_1_finds_the_best_stable_pair_where_no_stable_pair_is_optimal():
    found = printed.algorithm_1_as_meant(TRIANGULAR, 0.2, 0.2).cost
    assert found == pytest.approx(best_stable(TRIANGULAR, (0.2, 0.2)).cost, abs=1e-5)


def test_table_3_loses_less_if_its_upper_cells_are_mirror_images():
    cells = table("two_facilities").query("legible and q1 > 0.2")
    assert cells["mirrored_welfare_lost"].max() == pytest.approx(0.0039, abs=5e-5)
    assert cells["welfare_lost"].max() == pytest.approx(0.0129, abs=5e-5)


def test_figure_4_has_a_ratio_that_rounds_to_more_than_the_bound():
    [lower] = table("equilibrium_ratios").query("population == 'beta(6,2)'")["lower"]
    assert lower == pytest.approx(1.029, abs=5e-4)


def test_the_ratio_for_non_identical_agents_only_rounds_to_the_bound():
    highest = table("ratios").query("population == 'nested-uniform' and q2.isna()")["ratio"].max()
    assert highest == pytest.approx(1.0215, abs=5e-4)


def test_the_ratio_for_one_facility_falls_overall_but_not_at_each_step():
    cells = table("ratios").query("q2.isna()")
    curves = cells.pivot(index=["population", "q1"], columns="n", values="ratio")
    assert (curves[100] < curves[20]).all()
    assert curves.loc[("beta(3,4)", 0.9), [20, 30]].tolist() == pytest.approx(
        [1.00054, 1.00114], abs=1e-4
    )


def test_the_rise_that_we_can_show_in_figure_4_is_within_the_papers_intervals():
    figure_4 = "population == 'beta(6,2)' and q1 == 0.4 and q2 == 0.4"
    [lower_at_100] = table("equilibrium_ratios").query(figure_4)["lower"]
    least_upper = table("ratios").query(figure_4)["ratio"].min()
    assert 0 < lower_at_100 - least_upper < printed.INTERVAL_WIDTH


def test_the_gap_for_two_facilities_lies_below_the_line_that_the_paper_plots():
    cells = table("ratios").dropna(subset="q2")
    assert (cells["gap"] < 1 / np.sqrt(cells["n"])).all()
