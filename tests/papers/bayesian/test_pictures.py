"""Each picture draws from its reviewed witness, and shows the numbers that the check found."""

import json
import re
from fractions import Fraction

import pytest

from capflp.limits.served import limit_cost
from capflp.papers.bayesian.families import BY_NAME
from capflp.papers.bayesian.pictures import PICTURES

# Their printed percentile is among the values. Every other picture must do without those.
TABLES_OF_PERCENTILES = ("table-1", "table-2")
# Their values are no numbers, so each has a test of its own.
ON_A_LINE = ("truthful-is-percentile", "inequality-1")


@pytest.fixture
def draw(reviewed_claims):
    def drawing_case_and_values(slug):
        witness = json.loads(reviewed_claims[f"bayesian/{slug}"]["witness_data"])
        case, values = witness["case"], witness["values"]
        given = {"printed": values["printed"]} if slug in TABLES_OF_PERCENTILES else {}
        return PICTURES[slug](case, given), case, values

    return drawing_case_and_values


def marks(axes, marker):
    """The points that are drawn with this marker."""
    points = []
    for line in axes.lines:
        if line.get_marker() == marker:
            points += line.get_xydata().tolist()
    return points


def sites(axes):
    return [x for x, _ in marks(axes, "^")]


def test_every_failing_claim_that_is_not_simulated_has_a_picture(reviewed_claims):
    failing = set()
    for claim_id, row in reviewed_claims.items():
        paper, _, slug = claim_id.partition("/")
        if paper == "bayesian" and row["witness"] and row["evidence"] != "simulation":
            failing.add(slug)
    assert PICTURES.keys() == failing


@pytest.mark.parametrize("slug", [slug for slug in PICTURES if slug not in ON_A_LINE])
def test_the_caption_has_the_values_of_the_witness(draw, slug):
    drawing, _, values = draw(slug)
    shown = [float(number) for number in re.findall(r"-?\d+\.\d+", drawing.caption)]
    expected = []
    for value in values.values():
        expected += value if isinstance(value, list) else [value]
    for value in expected:
        # A gap that is said to vanish has no number in the caption.
        if value != 0:
            assert pytest.approx(value, rel=1e-3) in shown, drawing.caption


@pytest.mark.parametrize("slug", ["theorem-1", "theorem-5", "theorem-9", "example-1"])
def test_the_dots_are_at_the_values_of_the_witness(draw, slug):
    drawing, case, values = draw(slug)
    [y] = case["positions"]
    stated, true = marks(drawing.figure.axes[0], "o")
    assert stated == pytest.approx([y, values["printed"]], rel=1e-4)
    assert true == pytest.approx([y, values["true"]], rel=1e-4)


@pytest.mark.parametrize("slug", ["algorithm-1", "search-finds-best", "theorem-11"])
def test_the_triangles_cost_the_values_of_the_witness(draw, slug):
    drawing, case, values = draw(slug)
    population = BY_NAME[case["population"]]
    costs = [limit_cost(population, case["shares"], sites(axes)) for axes in drawing.figure.axes]
    assert costs == pytest.approx([values["printed"], values["true"]], rel=1e-4)


def test_the_median_rule_stands_at_no_report(draw):
    drawing, _, values = draw("truthful-is-percentile")
    [axes] = drawing.figure.axes
    assert [x for x, _ in marks(axes, "o")] == [float(Fraction(x)) for x in values["printed"]]
    assert sites(axes) == [float(Fraction(values["true"]))]


def test_the_close_ranks_have_one_welfare(draw):
    drawing, case, values = draw("inequality-1")
    axes = drawing.figure.axes[0]
    positions = [x for x, _ in marks(axes, "o")]
    assert sites(axes) == [positions[rank - 1] for rank in case["ranks"]]
    welfares = {panel.get_title(loc="left") for panel in drawing.figure.axes}
    assert (len(welfares) == 1) == values["true"]
