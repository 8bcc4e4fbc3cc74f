"""The figures fit a page, and a colour means one thing in all of them."""

from pathlib import Path

import pandas as pd
import pytest
from matplotlib.colors import to_hex

from capflp.papers.bayesian import figures

NUMBERS = Path(__file__).parents[3] / "figures/expected/bayesian"


def curves(number, measure, hidden_shares=()):
    table = pd.read_csv(NUMBERS / f"figure-{number}.csv")
    return figures.curves(table, list(table["population"].unique()), [measure], hidden_shares)


@pytest.fixture(scope="module")
def drawn():
    return {
        "all shares": curves(2, "ratio"),
        "some shares": curves(5, "ratio", hidden_shares=[0.3, 0.5]),
        "pairs": curves(4, "gap"),
        "more facilities": figures.more_facilities(pd.read_csv(NUMBERS / "more-facilities.csv")),
    }


def coloured_lines(figure):
    """Each label with its colour, but for the grey lines that the paper compares with."""
    lines = figure.axes[0].lines
    return {(line.get_label(), to_hex(line.get_color())) for line in lines if line.get_ls() == "-"}


def test_labels_and_colours_match_one_to_one(drawn):
    lines = set()
    for figure in drawn.values():
        lines |= coloured_lines(figure)
    labels = {label for label, _ in lines}
    colours = {colour for _, colour in lines}
    assert len(labels) == len(colours) == len(lines)


def test_only_the_hidden_shares_are_left_out(drawn):
    left_out = coloured_lines(drawn["all shares"]) - coloured_lines(drawn["some shares"])
    assert {label for label, _ in left_out} == {"q = 0.3", "q = 0.5"}


def test_each_figure_fits_a_page(drawn):
    for name, figure in drawn.items():
        assert figure.get_figwidth() <= 7 and figure.get_figheight() <= 9, name
