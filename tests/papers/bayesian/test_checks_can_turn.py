"""Each check gives another verdict on a mended formula, a broken one, or altered cells."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from capflp.limits.radius import cost_slope, radius, radius_slope, site_cost
from capflp.papers.bayesian import experiments, printed
from capflp.papers.bayesian.claims import one, preliminaries, search, tables, two
from capflp.papers.bayesian.claims import radius as radius_claims
from capflp.papers.bayesian.claims.cases import (
    POSITIONS,
    OneFacility,
    OneFacilityAt,
    TwoFacilities,
)
from capflp.papers.bayesian.families import BETA_6_2, NON_IDENTICAL, TRIANGULAR, UNIFORM, VALLEY
from capflp.pipeline.lookup import find_claim
from capflp.pipeline.results import read_published
from capflp.populations import Beta, PiecewiseLinear

TABLES = Path(__file__).parents[3] / "tables/expected/bayesian"
LOPSIDED = PiecewiseLinear([0, 0.8, 1], [2, 1, 6])
PRINTED_PAIRS = read_published("bayesian/two_facilities.csv")
CURVE = [OneFacilityAt(TRIANGULAR, 0.2, POSITIONS)]


@cache
def claim(slug):
    return find_claim(f"bayesian/{slug}")


def verdict(slug, cases=None, **arguments):
    return claim(slug).decide(cases, **arguments).verdict


def table(name):
    return pd.read_csv(TABLES / f"{name}.csv")


# The claim, its cases, the verdict as printed, and a mend that makes it hold. A claim tries its
# preferred case even if it is given none.
MENDED = [
    (
        "inequality-1",
        list(preliminaries.ranked_pairs([7])),
        "refuted",
        {"condition": preliminaries.mended_inequality},
    ),
    ("theorem-1", CURVE, "misprint", {"formula": radius_slope}),
    ("theorem-1-differentiable", CURVE, "misprint", {"reach": lambda population, q, y: y * y}),
    ("example-1", None, "misprint", {"formula": radius_claims.mended_example_1}),
    ("theorem-5", CURVE, "refuted", {"formula": cost_slope}),
    ("theorem-2", [one.SmallSample(BETA_6_2, 20, 4, 0.4)], "misprint", {"maximum": False}),
    ("theorem-9", None, "misprint", {"limit": one.limit_welfare}),
    ("two-facility-radius", [], "misprint", {"ends": two.mended_inner_ends}),
    ("theorem-10", [TwoFacilities(LOPSIDED, (0.4, 0.2))], "misprint", {"gap": two.absolute_gap}),
    (
        "corollary-1",
        [TwoFacilities(VALLEY, (0.4, 0.3))],
        "misprint",
        {"shortfall": lambda case: 0.01},
    ),
    (
        "theorem-11",
        [TwoFacilities(VALLEY, (0.4, 0.2))],
        "misprint",
        {"percentiles": two.outer_percentiles},
    ),
    ("theorem-13", [TwoFacilities(VALLEY, (0.2, 0.2))], "misprint", {"end": search.mended_end}),
    (
        "algorithm-1-range",
        [],
        "misprint",
        {"algorithm": printed.algorithm_1_as_meant},
    ),
    ("algorithm-1", [], "refuted", {"algorithm": search.both_orders}),
    ("theorem-14", [], "refuted", {"algorithm": search.both_orders}),
    ("search-finds-best", [], "refuted", {"algorithm": search.with_shared_site}),
]

# The claim, its cases, and a change that breaks it.
BROKEN = [
    ("motivating-example", None, {"rival": 0.9}),
    ("theorem-1-radius", CURVE, {"reach": lambda *site: 1.01 * radius(*site)}),
    ("theorem-3", one.sampled_cases([NON_IDENTICAL]), {"limit": printed.theorem_9_limit}),
    ("theorem-4", [OneFacility(TRIANGULAR, 0.2)], {"percentile": lambda case: 0.5}),
    ("lemma-1", [OneFacility(TRIANGULAR, 0.2)], {"margin": lambda q: q}),
    ("theorem-6", [OneFacility(TRIANGULAR, 0.2)], {"candidates": lambda case: [case.q]}),
    ("theorem-7", [OneFacility(Beta(2, 2), 0.2)], {"candidates": lambda case: [0.49]}),
    ("theorem-8", [OneFacility(LOPSIDED, 0.2)], {"candidates": lambda case: [case.q / 2]}),
    ("equation-10", None, {"density": TRIANGULAR.pdf}),
    ("example-2", None, {"border": 0.6}),
    ("example-3", None, {"stated": (0.3, 0.7)}),
    (
        "theorem-12",
        [two.TwoSites(BETA_6_2, (0.4, 0.2), (0.3, 0.9))],
        {"cost_alone": lambda population, q, y: site_cost(population, q / 2, y)},
    ),
]


@pytest.mark.parametrize(("slug", "cases", "found", "mend"), MENDED, ids=[c[0] for c in MENDED])
def test_a_mend_confirms(slug, cases, found, mend):
    assert verdict(slug, cases) == found
    assert verdict(slug, cases, **mend) == "confirmed"


@pytest.mark.parametrize(("slug", "cases", "fault"), BROKEN, ids=[c[0] for c in BROKEN])
def test_a_fault_refutes(slug, cases, fault):
    assert verdict(slug, cases) == "confirmed"
    assert verdict(slug, cases, **fault) == "refuted"


def test_only_a_median_with_an_inner_fixed_point_leaves_the_reports():
    check = claim("truthful-is-percentile").check
    assert check([preliminaries.MedianRule(2, (0, 4))]).verdict == "confirmed"
    assert check([preliminaries.MedianRule(2, (2, 2))]).verdict == "refuted"


def test_a_manipulable_rule_is_outside_the_hypotheses():
    class Midrange(preliminaries.MedianRule):
        def site(self, reports):
            return (min(reports) + max(reports)) // 2

    assert not claim("truthful-is-percentile").hypotheses(Midrange(2, (-1, -1)))


def test_corollary_2_fails_only_where_the_density_is_flat():
    sloped, flat = TwoFacilities(TRIANGULAR, (0.2, 0.2)), TwoFacilities(UNIFORM, (0.2, 0.2))
    assert verdict("corollary-2", [sloped]) == "confirmed"
    assert verdict("corollary-2", [sloped, flat]) == "misprint"


def test_theorem_10_fails_if_the_gap_is_too_lenient():
    cases = [TwoFacilities(Beta(2, 2), (0.2, 0.2))]
    assert verdict("theorem-10", cases) == "confirmed"
    assert verdict("theorem-10", cases, gap=lambda p1, p2: 4 * abs(p2 - p1)) != "confirmed"


@pytest.mark.parametrize(
    ("slug", "knots", "heights"),
    [
        ("theorem-7", [0, 0.2, 0.45, 0.5, 0.55, 0.8, 1], [1, 3, 0.1, 3.2, 0.1, 3, 1]),
        ("theorem-8", [0, 0.25, 0.5, 0.75, 1], [1, 3, 0, 3, 1]),
        ("theorem-8", [0, 0.5, 1], [0, 2, 1]),
    ],
)
def test_a_unique_extreme_alone_is_outside_the_hypotheses_and_fails(slug, knots, heights):
    case = OneFacility(PiecewiseLinear(knots, heights), 0.2)
    assert not claim(slug).hypotheses(case)
    assert claim(slug).check([case]).verdict == "refuted"


def test_theorem_11_needs_a_small_total_and_theorem_12_a_gap_in_percentile():
    assert not claim("theorem-11").hypotheses(TwoFacilities(VALLEY, (0.4, 0.4)))
    population = Beta(2, 8)
    far_in_distance = two.TwoSites(population, (0.2, 0.2), tuple(population.cdf([0.4, 0.9])))
    assert not claim("theorem-12").hypotheses(far_in_distance)
    assert claim("theorem-12").check([far_in_distance]).verdict == "refuted"


@pytest.mark.parametrize(
    ("slug", "values"),
    [
        ("theorem-5", (0.06, 0.02)),
        ("algorithm-1", (0.024327, 0.022130)),
        ("search-finds-best", (0.098264, 0.083571)),
    ],
)
def test_the_values_of_the_witnesses(slug, values):
    found = claim(slug).decide([]).witness.values
    assert (found["printed"], found["true"]) == pytest.approx(values, abs=1e-6)


@pytest.mark.parametrize("slug", ["table-1", "table-2"])
def test_the_tables_of_percentiles_hold_once_they_print_the_optimum(slug):
    cells = table("one_facility")
    mended = cells.assign(p_published=cells["p"].round(2))
    assert verdict(slug, cells) == "refuted"
    assert verdict(slug, mended) == "confirmed"
    assert verdict(slug, mended.head(80)) == "undecided"


@pytest.mark.parametrize(
    ("slug", "found", "inputs"),
    [("table-1-right", "misprint", {"printed_pairs": PRINTED_PAIRS}), ("table-3", "refuted", {})],
)
def test_the_tables_of_pairs_hold_once_they_print_the_best(slug, found, inputs):
    cells = table("two_facilities").query("legible")
    mended = cells.assign(p1_published=cells["p1"].round(2), p2_published=cells["p2"].round(2))
    assert verdict(slug, cells.query("alpha == 6"), **inputs) == found
    assert verdict(slug, mended, **inputs) == "confirmed"
    assert verdict(slug, cells.head(0), **inputs) == "undecided"


def test_table_1_is_a_misprint_only_while_it_repeats_table_3():
    cells = table("two_facilities").query("legible and alpha == 6")
    shifted = PRINTED_PAIRS.assign(p1=PRINTED_PAIRS["p1"] + 0.03)
    assert verdict("table-1-right", cells, printed_pairs=shifted) == "refuted"


def test_the_correction_of_table_3_needs_its_upper_cells_mirrored():
    cell = table("two_facilities").query("alpha == 2 and beta == 6 and q1 == 0.4 and q2 == 0.2")
    [row] = cell.itertuples()
    assert tables._misses_one_order(row, (0.4, 0.2)) is None
    swapped = row._replace(p1_published=row.p2_published, p2_published=row.p1_published)
    assert tables._misses_one_order(swapped, (0.4, 0.2)) is not None


def test_a_symmetric_beta_off_the_median_refutes():
    cells = table("one_facility")
    assert verdict("median-for-symmetric-betas", cells) == "confirmed"
    assert verdict("median-for-symmetric-betas", cells.assign(p=0.49)) == "refuted"


def bounds(population, q2, lower, upper):
    """Cells at n = 20 and n = 100, with bounds on the ratio."""
    labels = {"population": population, "q1": 0.4, "q2": q2, "n": [20, 100], "trials": 10_000}
    errors = {"lower_se": 1e-4, "upper_se": 1e-4}
    return pd.DataFrame(labels | errors | {"lower": lower, "upper": upper})


@pytest.mark.parametrize(
    ("slug", "lower", "upper", "expected"),
    [
        ("ratio-below-1.02", [1, 1.029], [1.026, 1.031], "refuted"),
        ("ratio-below-1.02", [1, 1.01], [1.026, 1.031], "undecided"),
        ("ratio-below-1.02", [1, 1.01], [1.024, 1.02], "confirmed"),
        ("ratio-decreases", [1, 1.039], [1.029, 1.041], "refuted"),
        ("ratio-decreases", [1, 1.029], [1.029, 1.041], "undecided"),
        ("ratio-decreases", [1.028, 1.02], [1.029, 1.021], "confirmed"),
    ],
)
def test_only_true_equilibria_refute_for_two_facilities(slug, lower, upper, expected):
    assert verdict(slug, bounds("beta(6,2)", 0.4, lower, upper)) == expected


@pytest.mark.parametrize(
    ("slug", "population"),
    [
        ("ratio-below-1.02-one-facility", "beta(6,2)"),
        ("ratio-below-1.02-non-identical", "nested-uniform"),
        ("ratio-decreases-one-facility", "beta(6,2)"),
        ("ratio-decreases-non-identical", "nested-uniform"),
    ],
)
def test_the_claims_on_one_facility_turn_with_the_ratios(slug, population):
    falling, rising = [1.0215, 1.01], [1.02, 1.03]
    assert verdict(slug, bounds(population, np.nan, falling, falling)) == "confirmed"
    assert verdict(slug, bounds(population, np.nan, rising, rising)) == "refuted"
    assert verdict(slug, bounds("uniform", np.nan, rising, rising)) == "undecided"


def test_wide_intervals_refute():
    cells = table("ratios").head(50)
    assert verdict("narrow-intervals", cells) == "confirmed"
    assert verdict("narrow-intervals", cells.assign(se=0.002)) == "refuted"


@pytest.mark.parametrize(
    ("slug", "error"),
    [("convergence-one-facility", "gap"), ("convergence-to-own-limit", "limit_gap")],
)
def test_an_error_over_the_proved_bound_refutes(slug, error):
    cells = table("ratios").query("population == 'beta(2,2)'").assign(p1=0.3, p2=0.7)
    assert verdict(slug, cells) == "confirmed"
    assert verdict(slug, cells.assign(**{error: 0.5})) == "refuted"


def test_the_gap_to_the_optimum_is_corrected_only_while_the_own_limit_is_reached():
    slug, cases = "convergence-two-facilities", [TwoFacilities(BETA_6_2, (0.4, 0.4))]
    sums = experiments.simulate(["beta(6,2)"], [0.5], [[0.4, 0.4]], [400], 0, 50, [0, 1])
    inputs = {"sums": sums, "two_facilities": table("two_facilities")}
    finding = claim(slug).decide(cases, **inputs)
    assert finding.verdict == "refuted"
    assert finding.witness.values["true"] == pytest.approx(0.024, abs=1e-4)
    assert finding.reported_correction
    far_from_limit = inputs | {"sums": sums.assign(limit=0.0)}
    assert not claim(slug).decide(cases, **far_from_limit).reported_correction
    assert verdict(slug, cases, **inputs, gap_in_limit=lambda case: 0) == "undecided"


def test_a_radius_that_moves_faster_than_the_facility_refutes():
    def hurried(population, q, y):
        """Too near the true radius for its mass to give it away."""
        return radius(population, q, y) + np.array([5e-8, -5e-8])

    cases = [OneFacilityAt(TRIANGULAR, 0.2, (0.01, 0.02))]
    assert "faster" in claim("theorem-1-radius").decide(cases, reach=hurried).witness.text


def test_sites_in_descending_order_are_outside_the_equations_for_the_radii():
    hypotheses = claim("two-facility-radius").hypotheses
    assert hypotheses(two.TwoSites(UNIFORM, (0.2, 0.2), (0.3, 0.7)))
    assert not hypotheses(two.TwoSites(UNIFORM, (0.2, 0.2), (0.7, 0.3)))


def test_the_correction_of_table_1_needs_small_losses():
    cells = table("one_facility")
    assert claim("table-1").decide(cells).correction.holds
    assert not claim("table-1").decide(cells.assign(welfare_lost=0.01)).correction.holds


def test_the_corrected_bound_on_the_ratio_needs_the_other_pairs_to_meet_it():
    low, high = [1.01, 1.01], [1.03, 1.03]
    decide = claim("ratio-below-1.02").decide
    assert decide(bounds("beta(6,2)", 0.3, low, low)).correction.holds
    assert not decide(bounds("beta(6,2)", 0.3, high, high)).correction.holds
