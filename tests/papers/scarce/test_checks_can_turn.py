"""Each check gives another verdict for a mended formula, a broken mechanism or altered cells."""

import functools
import math
from fractions import Fraction as F

import pytest

from capflp.mechanisms.scarce_percentile import all_aside_ranks, coordinatewise
from capflp.optimum.scarce import forced_optimum
from capflp.papers.scarce import corrected, printed
from capflp.papers.scarce.claims import exact, stability
from capflp.papers.scarce.claims.plane import AxisMechanism, PlaneGame
from capflp.papers.scarce.claims.sizes import (
    GameSize,
    LineMechanism,
    many_ranked,
    two_ranked,
    two_sizes,
)
from capflp.papers.scarce.claims.spread import spread_mechanisms
from capflp.papers.scarce.examples import EXAMPLES, points
from capflp.papers.scarce.experiments import simulate, sweep
from capflp.pipeline.lookup import claims_of
from capflp.problem import Outcome
from capflp.proofs.worst_case import WorstCase

CLAIMS = {name.removeprefix("scarce/"): claim for name, claim in claims_of("scarce").items()}
TWO_RANKED, TWO_SIZES = list(two_ranked(7)), two_sizes(7)
THREE = [GameSize(n, (2, 2, 2)) for n in (7, 8, 9, 10, 12)]
SPREAD = list(spread_mechanisms(GameSize(10, (2, 2, 2))))
ALL_ASIDE = [LineMechanism(14, (2, 2, 2), all_aside_ranks(3, a, 14)) for a in (1, 2)]
SQUARE = [AxisMechanism(5, (2, 2), ((2, 3), y)) for y in [(3, 3), (2, 3), (1, 5)]]
CUBE = [AxisMechanism(5, (2, 2), (*case.ranks, (3, 3))) for case in SQUARE]


def at_the_mean(reports, ranks):
    return [sum(reports) / len(reports)] * len(ranks[0])


def one_rank_further(reports, ranks):
    return coordinatewise(reports, [(ranks[0][0], min(ranks[0][1] + 1, len(reports)))])


def at_the_centre(reports, ranks):
    return points(".5,.5") * len(ranks[0])


def all_at_the_first(profile, facilities, capacities):
    return Outcome(facilities, (0,) * len(profile))


def nobody_moved(profile, capacities):
    return Outcome((0,) * len(capacities), forced_optimum(profile, capacities).assignment)


def mended_theorem_5(n, k1, k2):
    ranks = corrected.best_wide_gap_ranks(n, k1, k2)
    return ranks, exact.ratio(LineMechanism(n, (k1, k2), ranks))


def exact_formula(n, k1, k2, i1, i2):
    return exact.ratio(LineMechanism(n, (k1, k2), (i1, i2)))


# The claim, its cases, what to replace, and its verdict before and after.
TURNS = [
    ("theorem-1", None, {"construct": all_at_the_first}, "confirmed", "refuted"),
    ("example-1", None, {"stated": {(0, 0, 1, 1, 1): (F("3.5"), 0)}}, "confirmed", "refuted"),
    ("example-1", None, {"stated": {(0, 0, 0, 0, 0): (F("1.9"), 0)}}, "confirmed", "refuted"),
    ("theorem-2", TWO_RANKED[:2], {"mechanism": at_the_mean}, "confirmed", "refuted"),
    ("equation-12", None, {"forced": nobody_moved}, "confirmed", "refuted"),
    ("theorem-3", TWO_RANKED, {"gap": corrected.stable_gap}, "misprint", "confirmed"),
    (
        "theorem-7",
        [LineMechanism(5, (2, 2), (2, 3))],
        {"mechanism": one_rank_further},
        "confirmed",
        "refuted",
    ),
    ("theorem-8", list(many_ranked(8)), {"gap": lambda k: 2 * k}, "confirmed", "refuted"),
    ("theorem-8", list(many_ranked(8)), {"gap": lambda k: 2 * k - 2}, "confirmed", "refuted"),
    (
        "bound-on-n",
        THREE,
        {"least_agents": lambda m, k: (2 * k - 1) * (m - 1) + 1},
        "misprint",
        "confirmed",
    ),
    ("distinct-sites", list(many_ranked(7)), {"stable": lambda _: False}, "refuted", "confirmed"),
    ("mechanism-1", THREE, {"gap": lambda m, k: m * k}, "misprint", "confirmed"),
    ("theorem-4", TWO_RANKED, {"formula": exact_formula}, "refuted", "confirmed"),
    ("theorem-4-cases", TWO_RANKED, {"formula": corrected.wide_gap_bound}, "misprint", "confirmed"),
    ("theorem-5", TWO_SIZES, {"best": mended_theorem_5}, "refuted", "confirmed"),
    ("four-thirds", TWO_SIZES, {"formula": lambda k: F(4, 3)}, "confirmed", "refuted"),
    ("four-thirds-is-lowest", TWO_RANKED, {"bound": lambda k: 1}, "refuted", "confirmed"),
    ("theorem-11", ALL_ASIDE, {"formula": corrected.wide_gap_bound}, "misprint", "confirmed"),
    ("theorem-6", TWO_SIZES, {"formula": corrected.median_ratio}, "misprint", "confirmed"),
    ("theorem-6-median", TWO_SIZES, {"best": lambda n: 1}, "confirmed", "refuted"),
    ("side-by-side-ratio", TWO_SIZES, {"seats_allowed": 0}, "confirmed", "refuted"),
    (
        "best-side-by-side",
        TWO_SIZES,
        {"best": corrected.best_side_by_side_ranks},
        "misprint",
        "confirmed",
    ),
    ("median-is-best-for-many", THREE, {"best": lambda n: 2}, "confirmed", "refuted"),
    ("theorem-12", THREE, {"formula": corrected.all_median_ratio}, "refuted", "confirmed"),
    ("remark-1", THREE, {"formula": corrected.all_median_ratio}, "refuted", "confirmed"),
    ("remark-1-limit", THREE, {"limit": F(3, 2)}, "confirmed", "refuted"),
    ("remark-1-limit", THREE, {"limit": F(3)}, "confirmed", "refuted"),
    ("remark-1-highest", THREE, {"extreme": min}, "misprint", "confirmed"),
    ("theorem-9", SPREAD, {"formula": corrected.spread_ratio}, "refuted", "confirmed"),
    ("theorem-9-cases", SPREAD, {"formula": corrected.spread_ratio}, "misprint", "confirmed"),
    ("theorem-10", THREE, {"best": corrected.best_spread_ranks}, "refuted", "confirmed"),
    ("theorem-10-bound", THREE, {"best": lambda *_: (0, 3, 6)}, "confirmed", "refuted"),
    ("theorem-10-bound", THREE, {"bound": lambda m: F(12, 11)}, "confirmed", "refuted"),
    ("theorem-10-bound", THREE, {"best": lambda *_: (1, 4, 7)}, "confirmed", "refuted"),
    ("bound-in-the-introduction", THREE, {"bound": lambda m: 1}, "confirmed", "refuted"),
    ("bound-in-the-conclusion", THREE, {"bound": lambda m: 1}, "confirmed", "refuted"),
    ("example-2", None, {"sites": lambda _: points(".4,.4 .5,.5")}, "misprint", "confirmed"),
    ("example-3", None, {"sites": lambda _: points("0,0 .4,0")}, "misprint", "confirmed"),
    ("theorem-13", None, {"mechanism": at_the_centre}, "refuted", "undecided"),
    ("truthful-in-the-plane", None, {"mechanism": at_the_centre}, "refuted", "undecided"),
    ("theorem-13-welfare", SQUARE, {"lists": lambda _: True}, "confirmed", "refuted"),
    ("theorem-13-welfare", SQUARE, {"lists": lambda _: False}, "confirmed", "undecided"),
    ("higher-dimensions", CUBE, {"lists": lambda _: True}, "confirmed", "refuted"),
    ("theorem-14", TWO_SIZES, {"formula": lambda *_: 2 + math.sqrt(2)}, "refuted", "undecided"),
    ("theorem-14-odd", [GameSize(5, (2, 2))], {"formula": lambda *_: 2.0}, "confirmed", "refuted"),
    ("theorem-14-large", TWO_SIZES, {"formula": lambda *_: 1.5}, "undecided", "refuted"),
    ("median-is-best-in-the-plane", [], {"guarantee": lambda n: 1.4}, "refuted", "undecided"),
]


@pytest.mark.parametrize(("slug", "cases", "change", "before", "after"), TURNS)
def test_an_exact_check_turns(slug, cases, change, before, after):
    assert CLAIMS[slug].decide(cases).verdict == before
    assert CLAIMS[slug].decide(cases, **change).verdict == after


def test_all_aside_ranks_that_are_too_near_are_found_unstable():
    witness = CLAIMS["mechanism-1"].decide(THREE, gap=lambda m, k: 2).witness
    assert "are not stable" in witness.text


def test_the_medians_are_not_judged_for_odd_n():
    assert CLAIMS["median-is-best-in-the-plane"].check([GameSize(5, (2, 2))]).verdict == "undecided"


def test_the_game_must_agree_with_the_criterion_for_stability(monkeypatch):
    monkeypatch.setattr(stability, "is_stable", lambda *_: False)
    # A size that no other test tries, since answers are cached.
    with pytest.raises(AssertionError, match="contradicts the criterion"):
        CLAIMS["theorem-3"].decide([LineMechanism(41, (2, 2), (1, 5))])


def test_a_wrong_correction_of_theorem_5_is_dropped(monkeypatch):
    monkeypatch.setattr(corrected, "best_wide_gap_ranks", lambda *_: (1, 2))
    assert CLAIMS["theorem-5"].decide([]).reported_correction == ""


def test_a_wrong_correction_of_the_bound_on_n_is_dropped(monkeypatch):
    monkeypatch.setattr(printed, "theorem_8_gap", lambda k: 2 * k)
    assert not CLAIMS["bound-on-n"].decide(THREE).correction.holds


def test_a_wrongly_mended_example_is_dropped(monkeypatch):
    monkeypatch.setitem(EXAMPLES["example-3"], "mended", EXAMPLES["example-3"]["as printed"])
    finding = CLAIMS["example-3"].decide()
    assert (finding.verdict, finding.reported_correction) == ("refuted", "")


def test_the_overlap_turns_on_facilities_of_one_seat():
    claim = CLAIMS["side-by-side-overlap"]
    assert claim.decide(TWO_RANKED).verdict == "misprint"
    assert claim.check([LineMechanism(6, (3, 2), (3, 4))]).verdict == "confirmed"


def test_no_ratio_rests_on_the_forced_optimum_alone(monkeypatch):
    unattained = WorstCase(F(2), (F(0), F(1)), F(1), F(2), attained=False)
    monkeypatch.setattr(exact, "solved", lambda *_, together: unattained)
    with pytest.raises(ArithmeticError, match="no equilibrium"):
        CLAIMS["theorem-4"].decide(TWO_RANKED)


@pytest.mark.parametrize(
    ("slug", "cases", "stated", "true"),
    [
        ("theorem-4", [], F(8, 5), F(7, 5)),
        ("theorem-4-cases", [], F(8, 7), F(4, 3)),
        ("theorem-5", [], F(8, 5), F(4, 3)),
        ("theorem-9", [], F(3, 2), F(6, 5)),
        ("theorem-10", [], F(6, 5), F(12, 11)),
        ("theorem-11", [], F(4, 3), F(3, 2)),
        ("theorem-12", [], F(12, 7), F(11, 7)),
        ("side-by-side-overlap", [], F(7, 6), F(4, 3)),
        ("four-thirds-is-lowest", [], F(40, 31), F(121, 101)),
        ("theorem-14", [], 2.1292, 3.4142),
        ("theorem-14-odd", [GameSize(3, (1, 1))], 1.5469, 1.7011),
    ],
)
def test_the_values_of_a_witness(slug, cases, stated, true):
    values = CLAIMS[slug].decide(cases).witness.values
    assert (values["printed"], values["true"]) == pytest.approx((stated, true), abs=1e-4)


def test_errors_that_do_not_rest_on_a_slip():
    assert printed.theorem_4_ratio(9, 5, 3, 2, 9) == corrected.wide_gap_by_cases(9, 5, 3, 2, 9)
    # For odd k a floor and a ceiling agree, and Theorem 10 still misses.
    assert printed.theorem_10_ranks(26, 5, 3)[0] == 1
    assert CLAIMS["theorem-10"].check([GameSize(26, (3,) * 5)]).verdict == "refuted"
    # Theorem 12 can also be too low.
    assert printed.theorem_12_ratio(13, 4, 3) < exact.ratio(GameSize(13, (3,) * 4).at_median())


def test_the_witness_of_theorem_10_fails_by_theorem_9_as_printed():
    witness = CLAIMS["theorem-10"].decide([]).witness
    assert witness.case == GameSize(20, (3,) * 4)
    assert printed.theorem_10_ranks(20, 4, 3) == (1, 6, 11, 16)
    assert printed.theorem_9_ratio(20, 4, 3, 1, 16) == witness.values["printed"]
    assert printed.theorem_9_ratio(20, 4, 3, 2, 17) == witness.values["true"]


def test_theorem_11_is_mended_inside_its_section():
    correction = CLAIMS["theorem-11"].decide(ALL_ASIDE).correction
    assert LineMechanism(8, (2, 2, 2), (2, 2, 8)) in correction.cases
    assert correction.holds


def test_theorem_11_inherits_from_theorem_4_one_rank_nearer():
    assert corrected.wide_gap_by_cases(10, 6, 3, 2, 10) == F(9, 5)
    assert exact.ratio(LineMechanism(10, (3, 3, 3), (2, 2, 10))) == F(8, 5)
    assert exact.ratio(LineMechanism(10, (6, 3), (2, 10))) == F(8, 5)


@pytest.mark.parametrize(
    ("slug", "case"),
    [
        ("theorem-4", LineMechanism(7, (4, 1), (5, 7))),
        ("theorem-9", LineMechanism(9, (2, 2, 2), (1, 4, 7))),
        ("theorem-11", LineMechanism(7, (2, 2, 2), (2, 2, 7))),
        ("theorem-12", GameSize(6, (2, 2))),
        ("theorem-13", PlaneGame(points("0,0 0,1 1,1"), (1, 1), ((1, 3), (1, 3)))),
        ("theorem-13-welfare", AxisMechanism(3, (1, 1), ((1, 3), (1, 3)))),
    ],
)
def test_an_unfair_witness_is_outside_the_hypotheses(slug, case):
    assert not CLAIMS[slug].hypotheses(case)


@functools.cache
def cells_of(slug):
    if slug.startswith("mixed"):
        return CLAIMS[slug].cases(swept())
    return CLAIMS[slug].cases(sums())


@functools.cache
def sums():
    return simulate(
        "beta(5,5)", [10, 20, 50], [(0.1, 0.1), (0.3, 0.3), (0.4, 0.3)], 1, 1000, (0, 1)
    )


@functools.cache
def swept():
    return sweep(["beta(5,5)"], [10, 20], [0.2], 1, 1000)


def swapped(cells):
    return cells.assign(value=cells["value_extremes"], value_extremes=cells["value"])


@pytest.mark.parametrize("prefix", ["", "average-"])
@pytest.mark.parametrize(
    ("slug", "alter"),
    [
        ("best-beats-extremes", swapped),
        ("extremes-worsen", lambda cells: cells.assign(value_extremes=2 - cells["n"] / 100)),
        ("constant-in-n", swapped),
        ("steadier-when-unbalanced", swapped),
        ("near-optimal", lambda cells: cells.assign(value=cells["value"] + 0.1)),
    ],
)
def test_a_claim_on_one_population_turns(prefix, slug, alter):
    claim, cells = CLAIMS[prefix + slug], cells_of(prefix + slug)
    assert claim.decide(cells).verdict == "confirmed"
    assert claim.decide(alter(cells)).verdict == "refuted"


def test_the_cell_with_one_seat_is_not_held_against_constancy():
    cell = next(cells_of("constant-in-n").query("n == 10 and q1 == 0.1").itertuples())
    assert not CLAIMS["constant-in-n"].hypotheses(cell)


def test_the_change_with_the_excluded_cell_is_reported():
    cells = cells_of("constant-in-n")
    change = cells.query("q1 == 0.1")["value"].max() - 1
    scope = CLAIMS["constant-in-n"].decide(cells).scope
    assert f"one seat, the ratio changes by up to {change:.3f}." in scope


def test_our_own_limit_gets_no_allowance_for_rounding():
    cell = cells_of("near-optimal").query("n == 20 and q1 == 0.1").assign(noise=0.0)
    halfway = (1 + 8 / 7) / 2
    assert CLAIMS["near-optimal"].decide(cell.assign(value=halfway)).verdict == "confirmed"
    assert CLAIMS["near-optimal"].decide(cell.assign(value=halfway + 0.001)).verdict == "refuted"


@pytest.mark.parametrize(
    ("slug", "column", "alter", "before", "after"),
    [
        ("mixed-peak-1.01", "ratio", lambda c: c["ratio"] - 0.015, "refuted", "confirmed"),
        ("mixed-constant-in-n", "ratio", lambda c: 1 + c["n"] / 200, "confirmed", "refuted"),
        ("mixed-interval-0.003", "paper_se", lambda c: c["paper_se"] * 9, "confirmed", "refuted"),
        ("mixed-average-near-optimal", "average_ratio", lambda c: 1.2, "confirmed", "refuted"),
    ],
)
def test_a_claim_on_mixtures_turns(slug, column, alter, before, after):
    claim, cells = CLAIMS[slug], cells_of(slug)
    assert claim.decide(cells).verdict == before
    assert claim.decide(cells.assign(**{column: alter})).verdict == after


@pytest.mark.parametrize(
    ("factor", "verdict"),
    [(0.8, "confirmed"), (0.97, "undecided"), (1, "undecided"), (1.5, "refuted")],
)
def test_an_interval_is_tighter_only_if_the_widths_can_be_told_apart(factor, verdict):
    slug = "mixed-average-interval-tighter"
    claim, cells = CLAIMS[slug], cells_of(slug)
    assert claim.decide(cells.assign(average_ratio_se=factor * cells["se"])).verdict == verdict


def test_one_weighting_that_fits_saves_the_peak():
    cells = cells_of("mixed-peak-1.01")
    lowered = cells["ratio"].mask(cells["weights"] == "0.4, 0.3, 0.3", 1.012)
    assert CLAIMS["mixed-peak-1.01"].decide(cells.assign(ratio=lowered)).verdict == "confirmed"


def test_lower_peaks_do_not_get_our_correction():
    cells = cells_of("mixed-peak-1.01")
    assert not CLAIMS["mixed-peak-1.01"].decide(cells.assign(ratio=1.0)).correction.holds
