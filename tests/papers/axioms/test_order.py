"""The claims sort as they stand in the paper."""

import pytest

from capflp.papers.axioms.order import in_paper_order
from capflp.pipeline.lookup import claims_of


@pytest.fixture(scope="module")
def places():
    return {name.removeprefix("axioms/"): c.place for name, c in claims_of("axioms").items()}


def test_all_claims_sort_from_the_abstract_to_the_conclusions(places):
    slugs = sorted(places, key=lambda slug: in_paper_order(places[slug]))
    assert slugs[0] == "minimal-axioms"
    assert slugs[-1] == "conclusion-three-facilities"
    theorems = [f"theorem-{number}" for number in range(1, 12)]
    assert [slug for slug in slugs if slug in theorems] == theorems


def test_sentences_stand_among_the_numbered_results(places):
    as_in_the_paper = [
        "extended-endpoint-strategyproof",
        "uncapacitated-axioms",
        "three-facility-total-bound",
        "uncapacitated-maximum-bound",
        "theorem-1",
        "theorem-1-witness",
        "theorem-2",
        "beyond-percentiles",
        "proposition-1",
        "theorem-3",
        "only-strategyproof-percentile",
        "theorem-4",
        "only-pareto-percentile",
        "example-1",
        "theorem-5",
        "no-pareto-percentile",
        "three-peaks-pareto",
        "theorem-6",
        "inner-point-ratios",
        "theorem-7",
        "theorem-8",
        "three-agents",
        "theorem-9",
        "theorem-10",
        "single-seat",
        "theorem-11",
    ]
    keys = [in_paper_order(places[slug]) for slug in as_in_the_paper]
    assert keys == sorted(set(keys))


@pytest.mark.parametrize(
    "place",
    [
        "",
        "Theorem 12",
        "Section 3",
        "Section “Randomness”, after Theorem 4",
        "Section “Spare Capacity”, after Theorem 12",
        "Section “Spare Capacity”, beside Theorem 8",
    ],
)
def test_an_unknown_place_is_refused(place):
    with pytest.raises(ValueError, match="has no place"):
        in_paper_order(place)
