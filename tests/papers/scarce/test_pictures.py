"""Each picture draws from its reviewed witness, and shows the numbers that the check found."""

import json
import re
from fractions import Fraction

import pytest

from capflp.papers.scarce.pictures import PICTURES

WITHOUT_A_PICTURE = {"mechanism-1", "four-thirds-is-lowest", "mixed-peak-1.01"}


@pytest.fixture
def drawn(reviewed_claims):
    """A claim's drawing, and the values of its witness."""

    def draw(slug):
        witness = json.loads(reviewed_claims[f"scarce/{slug}"]["witness_data"])
        return PICTURES[slug](witness["case"], witness["values"]), witness["values"]

    return draw


def numbers_in_titles(drawing):
    """For each panel, the numbers after the colon of its title."""
    found = []
    for panel in drawing.figure.axes:
        _, numbers = panel.get_title("left").split(":")
        found.append([Fraction(text) for text in re.findall(r"[\d./]+", numbers)])
    return found


def test_every_other_failing_claim_has_a_picture(reviewed_claims):
    failing = {
        name.removeprefix("scarce/")
        for name, row in reviewed_claims.items()
        if name.startswith("scarce/") and row["witness"]
    }
    assert failing - WITHOUT_A_PICTURE == PICTURES.keys()


@pytest.mark.parametrize(
    "slug",
    [
        "theorem-4",
        "theorem-4-cases",
        "theorem-6",
        "theorem-9",
        "theorem-9-cases",
        "theorem-11",
        "theorem-12",
        "remark-1",
        "theorem-14",
        "theorem-14-odd",
    ],
)
def test_the_two_welfares_give_the_true_ratio(drawn, slug):
    drawing, values = drawn(slug)
    mechanism, optimum = numbers_in_titles(drawing)
    assert optimum[0] / mechanism[0] == pytest.approx(Fraction(values["true"]), rel=1e-4)


@pytest.mark.parametrize(
    "slug",
    ["theorem-5", "theorem-10", "best-side-by-side", "side-by-side-overlap", "remark-1-highest"],
)
def test_two_worst_cases_have_the_printed_and_the_true_ratio(drawn, slug):
    drawing, values = drawn(slug)
    ratios = [possible / achieved for achieved, possible in numbers_in_titles(drawing)]
    assert ratios == [Fraction(values["printed"]), Fraction(values["true"])]


@pytest.mark.parametrize(
    "slug", ["theorem-13", "truthful-in-the-plane", "more-facilities-in-the-plane"]
)
def test_the_liar_gains_what_the_check_found(drawn, slug):
    drawing, values = drawn(slug)
    (honest,), (lying,) = numbers_in_titles(drawing)
    assert float(lying - honest) == pytest.approx(values["true"], abs=1e-4)


@pytest.mark.parametrize("slug", ["theorem-3", "distinct-sites", "example-2", "example-3"])
def test_the_welfare_drawn_is_the_only_one(drawn, slug):
    drawing, _ = drawn(slug)
    listed = drawing.caption.rpartition("has the welfare ")[2].removesuffix(".").split(" or ")
    assert numbers_in_titles(drawing) == [[Fraction(text) for text in listed]]


def test_side_by_side_keeps_its_bound_where_the_medians_are_worst(drawn):
    drawing, values = drawn("median-is-best-in-the-plane")
    (medians,), (side_by_side,) = numbers_in_titles(drawing)
    optimum = medians * values["printed"]
    assert f"ratio on it is {values['printed']:.4f}" in drawing.caption
    assert optimum / side_by_side <= values["true"]


def test_the_ranks_fit_among_fewer_agents_than_printed(drawn):
    drawing, values = drawn("bound-on-n")
    dots = [line for line in drawing.figure.axes[0].lines if line.get_marker() == "o"]
    assert len(dots) == values["true"] < values["printed"]
    assert "(1, 4, 7) are 3 apart" in drawing.caption
