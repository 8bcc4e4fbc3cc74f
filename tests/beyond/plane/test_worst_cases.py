import math

import pytest

from capflp.beyond.plane.figures import median_figure
from capflp.beyond.plane.worst_cases import proved_ratio, worst_cases
from capflp.papers.scarce.printed import theorem_14_ratio


def test_the_ratios_that_the_docs_state():
    reached = worst_cases([6, 7]).set_index(["metric", "n", "seats"])["reached"]
    assert reached["euclidean", 6, 4] == pytest.approx(2 + math.sqrt(2))
    assert reached["euclidean", 7, 2] == pytest.approx(1 + 1 / math.sqrt(2))
    assert reached["euclidean", 7, 5] == pytest.approx(theorem_14_ratio(7, 3, 2))
    assert reached["manhattan", 6, 4] == pytest.approx(2)
    assert reached["manhattan", 7, 2] == pytest.approx(3 / 2)
    assert reached["manhattan", 7, 5] == pytest.approx(10 / 6)


@pytest.mark.parametrize("factor", [0.999, 1.001])
def test_a_wrong_formula_fails_the_build(factor):
    with pytest.raises(AssertionError, match="formula gives"):
        worst_cases([3], lambda *setting: factor * proved_ratio(*setting))


def test_the_figure_fits_a_page():
    assert median_figure(worst_cases([3])).get_figwidth() <= 7
