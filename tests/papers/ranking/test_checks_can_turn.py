"""Each check changes its verdict when what it tests is mended or broken."""

from collections import namedtuple
from fractions import Fraction
from functools import cache, partial

import pytest

from capflp.limits.enough_design import enough_optimum, extended_ranking_limit, limit_ratio
from capflp.mechanisms.optimal import optimal
from capflp.mechanisms.ranking import ranking
from capflp.mechanisms.two_facilities import extended_endpoint, inner_gap, inner_point
from capflp.papers.ranking import comparisons, printed
from capflp.papers.ranking.cases import EXAMPLE_1, EXPERIMENTS, UNIFORM, Market, vector
from capflp.papers.ranking.claims import design, endpoint, incentives, limits, uniform
from capflp.papers.ranking.claims.feasibility import FacilityRow, PermutedRow
from capflp.papers.ranking.claims.incentives import FacilitiesAtRanks
from capflp.papers.ranking.programme import least_pooled
from capflp.pipeline.lookup import claim_inputs, claims_of

CLAIMS = {name.removeprefix("ranking/"): claim for name, claim in claims_of("ranking").items()}
HALVES = [Market(UNIFORM, vector(0.5, 0.5))]
TIGHT = [FacilityRow(vector(0.75, 0.75), vector(0.25, 0.75))]
INNER_POINT = [incentives.inner_point(4)]


def at_extremes(x, capacities, ranks):
    return ranking(x, capacities, ranks=(1, len(x)))


def at_the_median(population, shares):
    return extended_ranking_limit(population, shares, printed.all_median(len(shares)))


def a_twentieth_more(*market):
    return 1.05 * limit_ratio(*market)


def limit_cost(*market):
    return extended_ranking_limit(*market).cost


# For each claim that holds: a few cases, and what breaks it.
BROKEN = {
    "theorem-3.1": (TIGHT, {"system": lambda q, p: q[0] > p[1]}),
    "corollary-3.2.1": (TIGHT, {"widest_span": lambda q: (sum(q) - 1) / 2}),
    "all-median-feasible": (TIGHT, {"percentiles": lambda m: vector(0, 1)}),
    "theorem-3.2": (INNER_POINT, {"rule": at_extremes}),
    "ranking-bounded-only-inner-point": (INNER_POINT, {"is_exception": lambda case: False}),
    "inner-point-ratio": (INNER_POINT, {"formula": lambda n: Fraction(n, 2)}),
    "ranking-mechanisms-are-erms": (INNER_POINT, {"rule": at_extremes}),
    "endpoint-outside": (None, {"rule": inner_point}),
    "theorem-4.2": (limits.experiments()[:1], {"limit": a_twentieth_more}),
    "corollary-4.2.1": (list(limits.moved_markets())[:1], {"limit": limit_cost}),
    "example-1": (None, {"sites": (0.25, 0.75)}),
    "all-median-ratio": (HALVES, {"formula": lambda q: 1 / sum(q)}),
    "endpoint-limit-2.62": (None, {"rule": optimal}),
    "erm-limit-1.62": (None, {"percentiles": (0.6, 0.7)}),
    "limit-is-1": (None, {"limit": a_twentieth_more}),
    "inner-gap-same-limit": (limits.experiments()[:1], {"rule": extended_endpoint}),
    "theorem-5.1-existence": ([EXAMPLE_1], {"optimiser": at_the_median}),
    "theorem-5.2": (HALVES, {"percentiles": lambda m: vector(0.4) * m}),
    "theorem-5.2-unique": (HALVES, {"allows": lambda q, p: True}),
    "all-median-best-ranking": (HALVES, {"champion": Fraction(9, 20)}),
    "uniform-cost": (uniform.uniform_sites()[:9], {"formula": lambda a, b: (b - a) ** 2}),
    "experiment-percentiles": (
        [EXAMPLE_1],
        {"percentiles": dict.fromkeys(EXPERIMENTS, vector(0.5, 0.5))},
    ),
}
# For each claim that fails: its verdict, a few cases, and what mends it.
MENDED = {
    "system-for-equal-percentiles": (
        "misprint",
        [],
        {"system": partial(printed.pooled_system, mended=True)},
    ),
    "ranking-truthful-iff-two-ranks": (
        "misprint",
        INNER_POINT,
        {"test": incentives.splits_between_neighbours},
    ),
    "endpoint-truthful": ("refuted", [], {"rule": endpoint.FIXED_SIDES}),
    "endpoint-halves": ("misprint", None, {"in_second": endpoint.nearer_to_last}),
    "endpoint-sites": ("misprint", None, {"outcomes": endpoint.exchanged_outcomes}),
    "lemma-4.1": ("misprint", [], {"bounds": limits.seats_over_agents}),
    "ranking-cost-5-18": ("misprint", None, {"level": Fraction(1, 3)}),
    "theorem-5.1": ("refuted", [EXAMPLE_1], {"programme": least_pooled}),
    "theorem-5.1-weights": ("misprint", None, {"last_weight": design.remaining_weight}),
    "theorem-5.3": ("refuted", [EXAMPLE_1], {"rule": printed.theorem_5_3_corrected}),
    "theorem-5.3-cases": ("misprint", [EXAMPLE_1], {"rule": printed.theorem_5_3_as_meant}),
}
# For each simulated claim that holds: new values for some columns of the cells.
ALTERED = {
    "erm-mostly-best": {"erm": lambda cell: cell.erm + 0.3},
    "erm-beats-endpoint": {"erm": lambda cell: cell.endpoint + 0.3},
    "inner-gap-wins-at-0.7": {"inner_gap": lambda cell: cell.erm + 0.1},
    "erm-much-lower-unbalanced": {"erm": lambda cell: cell.endpoint},
    "erm-nears-1": {"erm": lambda cell: cell.n / 10},
    "endpoint-worsens": {"endpoint": lambda cell: 100 / cell.n},
    "error-below-0.05": {"error": lambda cell: cell.error + 0.05},
}
# For each one that is undecided: a column, values that confirm it, and values that refute it.
UNDECIDED = {
    "endpoint-above-1.79": ("endpoint", 1.8, 1.5),
    "error-decreases": ("error", lambda cell: 1 / cell.n, lambda cell: cell.n / 100),
}


@cache
def cells():
    return comparisons.cells(**claim_inputs("ranking/erm-nears-1"))


@cache
def few_trials():
    return claim_inputs("ranking/erm-nears-1", trials=2)


def test_every_claim_is_turned():
    singly = {"largest-error-0.33", "tuned-erm-beats-all"}
    assert CLAIMS.keys() == {*BROKEN, *MENDED, *ALTERED, *UNDECIDED, *singly}


@pytest.mark.parametrize("name", BROKEN)
def test_a_claim_that_holds_fails_once_broken(name):
    cases, broken = BROKEN[name]
    assert CLAIMS[name].decide(cases).verdict == "confirmed"
    assert CLAIMS[name].decide(cases, **broken).verdict == "refuted"


@pytest.mark.parametrize("name", MENDED)
def test_a_claim_that_fails_holds_once_mended(name):
    verdict, cases, mended = MENDED[name]
    assert CLAIMS[name].decide(cases).verdict == verdict
    assert CLAIMS[name].decide(cases, **mended).verdict == "confirmed"


@pytest.mark.slow
@pytest.mark.parametrize("name", ALTERED)
def test_a_simulated_claim_fails_on_altered_cells(name):
    assert CLAIMS[name].decide(cells()).verdict == "confirmed"
    assert CLAIMS[name].decide(cells().assign(**ALTERED[name])).verdict == "refuted"


@pytest.mark.parametrize("name", UNDECIDED)
def test_an_undecided_claim_turns_either_way(name):
    column, confirming, refuting = UNDECIDED[name]
    assert CLAIMS[name].decide(cells()).verdict == "undecided"
    assert CLAIMS[name].decide(cells().assign(**{column: confirming})).verdict == "confirmed"
    assert CLAIMS[name].decide(cells().assign(**{column: refuting})).verdict == "refuted"


@pytest.mark.parametrize("estimator", [comparisons.DEFINED, comparisons.AVERAGED])
def test_one_estimator_alone_decides_nothing(estimator):
    altered = cells().assign(error=0.0)
    altered.loc[altered["estimator"] == estimator, "error"] = 0.2
    assert CLAIMS["error-below-0.05"].decide(altered).verdict == "undecided"


def test_rises_are_judged_together():
    def verdict(rise):
        errors = {10: 0.5, 20: 0.5 + rise, 30: 0.3, 40: 0.3 + rise, 50: 0.1}
        altered = cells().assign(error=cells()["n"].map(errors), error_se=0.01, trials=500)
        return CLAIMS["error-decreases"].decide(altered).verdict

    # One step has the standard error 0.02 in the two runs together, and the sum of four has 0.04.
    assert verdict(-0.001) == "confirmed"
    assert verdict(0.001) == "undecided"
    assert verdict(0.06) == "refuted"


def test_the_tuned_erm_loses_only_where_section_6_says():
    claim = CLAIMS["tuned-erm-beats-all"]
    finding = claim.decide(cells())
    assert (finding.verdict, finding.witness.case.q1) == ("misprint", 0.7)
    assert all(cell.low < cell.high for cell in finding.correction.cases)
    assert "beats InnerGap in 24 cells, ties in 12 and loses in 0" in finding.scope
    assert claim.decide(cells().assign(tuned=1.0)).verdict == "confirmed"
    assert claim.decide(cells().assign(tuned=cells()["tuned"] + 0.2)).verdict == "refuted"


def test_the_errors_at_10_agents_are_no_larger_for_very_unequal_shares():
    at_10 = comparisons.as_defined(cells()).query("n == 10 and population != 'exponential'")
    unequal = at_10.query("q2 < 0.5")["error"]
    others = at_10.query("q2 > 0.5")["error"]
    ends = [unequal.min(), unequal.max(), others.min(), others.max()]
    assert ends == pytest.approx([0.01, 0.10, 0.09, 0.15], abs=0.005)


def test_the_largest_error_is_judged_from_both_sides():
    claim = CLAIMS["largest-error-0.33"]
    assert claim.decide(cells()).reported_correction
    assert claim.decide(cells().assign(error=0.33)).verdict == "confirmed"
    too_large = claim.decide(cells().assign(error=0.6))
    assert (too_large.verdict, too_large.reported_correction) == ("refuted", "")


@pytest.mark.parametrize("name", ["endpoint-above-1.79", "error-below-0.05", "error-decreases"])
def test_more_trials_cannot_refute_what_the_papers_noise_explains(name):
    exact = cells().assign(trials=cells()["trials"] * 10_000)
    exact[[column for column in exact if column.endswith("_se")]] /= 100
    assert CLAIMS[name].decide(exact).verdict != "refuted"


@pytest.mark.parametrize("name", ["endpoint-above-1.79", "error-below-0.05"])
def test_a_handful_of_trials_refutes_nothing(name):
    assert CLAIMS[name].decide(**few_trials()).verdict == "undecided"


def test_the_grid_of_lies_catches_an_untruthful_mechanism():
    finding = CLAIMS["endpoint-truthful"].check(list(endpoint.lies())[:500], rule=optimal)
    assert finding.verdict == "refuted"


@pytest.mark.parametrize("name", ["theorem-5.1", "theorem-5.3"])
def test_the_pooled_median_beats_the_printed_optimum(name):
    values = CLAIMS[name].decide([]).witness.values
    assert (values["printed"], values["true"]) == pytest.approx((131 / 400, 1 / 4))


def test_the_misprint_in_theorem_5_3_does_not_refute_the_theorem():
    hidden_third_case = Market(UNIFORM, vector(0.9, 0.7))
    assert CLAIMS["theorem-5.3"].check([hidden_third_case]).verdict == "confirmed"


@pytest.mark.parametrize(("shares", "cost"), [((0.8, 0.2), 0.34), ((0.6, 0.41), 0.254075)])
def test_theorem_5_3_fails_with_little_spare_capacity(shares, cost):
    values = CLAIMS["theorem-5.3"].check([Market(UNIFORM, vector(*shares))]).witness.values
    assert (values["printed"], values["true"]) == pytest.approx((cost, 1 / 4))


def agents_in_left_half(x):
    return sum(1 for position in x if 2 * position <= x[0] + x[-1])


def test_giving_the_less_crowded_half_the_larger_facility_is_untruthful_too():
    def opposite(x, capacities):
        larger, smaller = capacities
        if agents_in_left_half(x) > len(x) / 2:
            return endpoint.FIXED_SIDES(x, (smaller, larger))
        return endpoint.FIXED_SIDES(x, (larger, smaller))

    claim = CLAIMS["endpoint-truthful"]
    lie = claim.preferred._replace(positions=tuple(claim.preferred.reports), report=100)
    assert claim.check([lie], rule=opposite).witness.values == {"printed": 26, "true": 6}


def test_the_lie_against_extended_endpoint_rests_on_no_tie():
    lie = CLAIMS["endpoint-truthful"].preferred
    for x in (lie.positions, lie.reports):
        assert len(set(x)) == len(x)
        assert x[0] + x[-1] not in [2 * position for position in x]
        assert agents_in_left_half(x) != len(x) / 2


@pytest.mark.parametrize(
    ("name", "case", "broken", "words"),
    [
        ("example-1", EXAMPLE_1, {"sites": (0.6, 0.8)}, "A feasible mechanism has the sites"),
        ("theorem-5.2", HALVES[0], {"percentiles": lambda m: vector(0.25, 0.75)}, "not feasible"),
        ("theorem-5.1-existence", EXAMPLE_1, {"optimiser": enough_optimum}, "the search ends at"),
        ("ranking-mechanisms-are-erms", FacilitiesAtRanks(4, (2, 2), (1, 4)), {}, "not feasible"),
    ],
)
def test_a_check_also_tests_feasibility(name, case, broken, words):
    assert words in CLAIMS[name].check([case], **broken).witness.text


@pytest.mark.parametrize(
    ("reading", "stand_in", "words"),
    [
        ("extended_endpoint", optimal, "By reporting"),
        ("FIXED_SIDES", optimal, "With fixed sides: "),
        ("FIXED_SIDES", inner_gap, "With fixed sides the worst-case ratio is"),
    ],
)
def test_each_part_of_the_correction_of_extended_endpoint_can_fail(
    reading, stand_in, words, monkeypatch
):
    monkeypatch.setattr(endpoint, reading, stand_in)
    uncached = endpoint._reading_fails.__wrapped__
    assert words in uncached(endpoint.TwoCapacities(4, (3, 2))).text


def test_unfair_witnesses_are_outside_the_hypotheses():
    distinct = PermutedRow(vector(0.5, 0.25), (1, 0), vector(0.25, 0.5))
    assert not CLAIMS["system-for-equal-percentiles"].hypotheses(distinct)
    assert not CLAIMS["ranking-mechanisms-are-erms"].hypotheses(
        FacilitiesAtRanks(4, (2, 2), (1, 4))
    )
    assert not CLAIMS["endpoint-halves"].hypotheses(endpoint.EndpointProfile((1, 1, 1), (2, 2)))
    cell = namedtuple("Cell", "population q1 q2 n")
    assert not CLAIMS["tuned-erm-beats-all"].hypotheses(cell("uniform", 0.7, 0.7, 10))
    assert not CLAIMS["error-below-0.05"].hypotheses(cell("exponential", 0.7, 0.7, 20))
