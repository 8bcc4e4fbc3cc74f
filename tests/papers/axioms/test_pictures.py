"""Each picture draws from the reviewed row, and shows what the row's values say."""

import json
from fractions import Fraction
from types import SimpleNamespace

import pytest

from capflp.papers.axioms import pictures
from capflp.papers.axioms.pictures import PICTURES
from capflp.plots.witnesses import on_line


@pytest.fixture(scope="module")
def drawn(reviewed_claims):
    """For each claim, its witness, its drawing, and the scenes that went into the drawing."""
    found = {}
    scenes = []

    def recording(*given):
        scenes[:] = given
        return on_line(*given)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pictures, "on_line", recording)
        for slug, draw in PICTURES.items():
            witness = json.loads(reviewed_claims[f"axioms/{slug}"]["witness_data"])
            drawing = draw(witness["case"], witness["values"])
            found[slug] = SimpleNamespace(**witness, drawing=drawing, scenes=list(scenes))
    return found


def exactly(numbers):
    return [Fraction(number) for number in numbers]


def served(scene):
    return [scene.facilities[facility] for facility in scene.assignment]


def distances(scene):
    return [abs(agent - site) for agent, site in zip(scene.agents, served(scene), strict=True)]


def test_every_claim_that_fails_has_a_picture(reviewed_claims):
    failing = {
        name.removeprefix("axioms/")
        for name, row in reviewed_claims.items()
        if name.startswith("axioms/") and row["witness"]
    }
    assert PICTURES.keys() == failing


def test_no_picture_overfills_a_facility_unless_that_is_the_error(drawn):
    overfull = set()
    for slug, picture in drawn.items():
        size = picture.case.get("size", picture.case)
        if "n" in size and "capacities" in size:
            for scene in picture.scenes:
                for facility, capacity in enumerate(size["capacities"]):
                    if scene.assignment.count(facility) > capacity:
                        overfull.add(slug)
    assert overfull == {"single-seat"}
    single_seat = drawn["single-seat"]
    assert single_seat.scenes[0].agents == single_seat.values["profile"]
    assert "sends 2 agents there" in single_seat.drawing.caption


@pytest.mark.parametrize("slug", ["theorem-4", "beyond-percentiles"])
def test_the_two_mechanisms_open_where_the_witness_says(slug, drawn):
    stated, rival = drawn[slug].scenes
    values = drawn[slug].values
    assert stated.agents == rival.agents == exactly(values["profile"])
    assert sorted(stated.facilities) == exactly(values["printed"])
    assert sorted(rival.facilities) == exactly(values["true"])


@pytest.mark.parametrize("slug", ["cap-sd-unequal", "two-peaks-pareto", "three-peaks-pareto"])
def test_the_improvement_is_that_of_the_witness(slug, drawn):
    outcome, better = drawn[slug].scenes
    assert served(outcome) == exactly(drawn[slug].values["served_at"])
    assert served(better) == exactly(drawn[slug].values["better"])


def test_the_liar_gains_what_the_witness_says(drawn):
    picture = drawn["extended-endpoint-strategyproof"]
    truth, lie = picture.scenes
    assert lie.report == picture.values["report"]
    assert distances(truth)[truth.marked] == Fraction(picture.values["printed"])
    assert distances(lie)[lie.marked] == Fraction(picture.values["true"])
    # The caption says that the facilities switch sides.
    assert truth.assignment[0] != lie.assignment[0]


@pytest.mark.parametrize("slug", ["only-pareto-percentile", "no-pareto-percentile"])
def test_a_pareto_optimal_percentile_mechanism_is_shown_with_a_lie_that_pays(slug, drawn):
    truth, lie = drawn[slug].scenes
    assert truth.title.startswith(drawn[slug].values["mechanism"])
    assert distances(lie)[lie.marked] < distances(truth)[lie.marked]


def test_equal_ranks_open_at_one_site(drawn):
    picture = drawn["only-strategyproof-percentile"]
    _, equal_ranks = picture.scenes
    assert equal_ranks.title == picture.values["mechanism"]
    assert len(set(equal_ranks.facilities)) == 1


def test_the_proof_of_theorem_1_needs_the_mended_number_of_agents(drawn):
    as_printed, as_mended = drawn["theorem-1-witness"].scenes
    values = drawn["theorem-1-witness"].values
    assert len(as_printed.agents) == values["n"]
    assert as_printed.facilities[0] == values["true"]
    assert set(as_mended.facilities) == {values["printed"]}


@pytest.mark.parametrize("slug", ["theorem-8", "theorem-10"])
def test_nobody_travels_where_the_printed_proof_says_that_someone_must(slug, drawn):
    before, after, deduced = drawn[slug].scenes
    assert before.title.startswith(drawn[slug].values["true"])
    assert max(distances(before)) == max(distances(after)) == 0
    assert deduced.facilities == (1, 1)


@pytest.mark.parametrize("slug", ["theorem-9", "theorem-11"])
def test_the_ratio_shown_is_the_true_one(slug, drawn):
    outcome, best = drawn[slug].scenes
    assert sum(distances(outcome)) / sum(distances(best)) == Fraction(drawn[slug].values["true"])
    assert served(outcome)[-1] == 0


def test_the_straggler_costs_what_the_witness_says(drawn):
    picture = drawn["extended-endpoint-asymptotically-optimal"]
    outcome, best = picture.scenes
    ratio = Fraction(picture.values["ratio at least"][0])
    assert sum(distances(outcome)) / sum(distances(best)) == ratio


def test_where_nobody_need_travel_endpoint_is_unbounded_and_inner_point_is_optimal(drawn):
    endpoint, best = drawn["conclusion-three-facilities"].scenes
    assert max(distances(endpoint)) > max(distances(best)) == 0
    [inner_point] = drawn["theorem-7"].scenes
    assert max(distances(inner_point)) == 0
