"""Each picture draws from its reviewed row, and shows the numbers that the check found."""

import json
import re
from fractions import Fraction

import pytest

from capflp.papers.ranking.pictures import PICTURES

# The caption's words before the printed number, and before the true one.
WORDS = {
    "lemma-4.1": ("and the distance is", "the mean distance"),
    "theorem-5.1": ("the limit cost is", "and the cost is"),
    "theorem-5.1-weights": ("formula gives", "has the weight"),
    "ranking-cost-5-18": ("which is", "they cost"),
    "theorem-5.3": ("the limit cost is", "and the cost is"),
    "theorem-5.3-cases": ("at the cost", "costs"),
    "endpoint-truthful": ("travels", "the truth, and"),
}


@pytest.fixture
def draw(reviewed_claims):
    def from_reviewed_row(slug):
        witness = json.loads(reviewed_claims[f"ranking/{slug}"]["witness_data"])
        return PICTURES[slug](witness["case"], witness["values"]), witness["values"]

    return from_reviewed_row


def number_after(words, text):
    return float(re.search(rf"{words} (\d+(\.\d+)?)", text)[1])


def facilities_in(axes):
    return [line.get_xdata()[0] for line in axes.lines if line.get_marker() == "^"]


def test_every_picture_is_tested_and_every_exact_refutation_has_one(reviewed_claims):
    assert PICTURES.keys() == {*WORDS, "endpoint-sites", "ranking-truthful-iff-two-ranks"}
    for name, row in reviewed_claims.items():
        paper, slug = name.split("/")
        if paper == "ranking" and row["verdict"] == "refuted" and row["evidence"] != "simulation":
            assert slug in PICTURES


@pytest.mark.parametrize("slug", WORDS)
def test_the_caption_has_the_numbers_of_the_witness(slug, draw):
    drawing, values = draw(slug)
    for name, words in zip(("printed", "true"), WORDS[slug], strict=True):
        expected = float(Fraction(values[name]))
        assert number_after(words, drawing.caption) == pytest.approx(expected, rel=1e-3)


def test_the_sites_of_extended_endpoint_are_those_of_the_witness(draw):
    drawing, values = draw("endpoint-sites")
    drawn = [facilities_in(axes) for axes in drawing.figure.axes]
    assert drawn == [values["true"], *values["printed"]]


def test_the_lie_against_two_ranks_is_that_of_the_witness(draw, reviewed_claims):
    drawing, _ = draw("ranking-truthful-iff-two-ranks")
    witness = reviewed_claims["ranking/ranking-truthful-iff-two-ranks"]["witness"]
    honest_site, lying_site = (int(site) for site in re.findall(r"served at (-?\d+)", witness))
    position = number_after("true position", witness)
    assert number_after("travels", drawing.caption) == abs(position - honest_site)
    assert number_after("the truth, and", drawing.caption) == abs(position - lying_site)
