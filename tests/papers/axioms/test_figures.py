"""The figures show their tables, and fit a page."""

from collections import Counter
from pathlib import Path

import pandas as pd

from capflp.papers.axioms import figures

EXPECTED = Path(__file__).parents[3] / "figures/expected/axioms"


def marks(axes, marker):
    return [tuple(line.get_xydata()[0]) for line in axes.lines if line.get_marker() == marker]


def legend_of(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def fits_a_page(figure):
    return figure.get_figwidth() <= 7 and figure.get_figheight() <= 9


def test_the_mechanisms_get_a_mark_for_each_axiom_and_the_papers_names():
    table = pd.read_csv(EXPECTED / "mechanisms.csv", keep_default_na=False)
    figure = figures.mechanisms(table)
    holds = table[["anonymous", "pareto_optimal", "strategyproof"]].to_numpy()
    left, right = figure.axes
    markers = Counter(line.get_marker() for line in left.lines + right.lines)
    assert markers == {"o": holds.sum(), "X": (~holds).sum()}
    texts = {text.get_text() for text in left.texts + right.texts}
    assert {"TwoRightPeaks", "Percentile (1/3, 2/3)", "InnerGap*"} <= texts
    assert fits_a_page(figure)


def test_an_axiom_that_holds_only_on_a_grid_is_hollow():
    table = pd.read_csv(EXPECTED / "mechanisms.csv", keep_default_na=False).head(1)
    figure = figures.mechanisms(table.assign(evidence="exhaustive"))
    assert {line.get_markerfacecolor() for line in figure.axes[0].lines} == {"white"}
    assert "Holds on a grid" in legend_of(figure)


def test_existence_has_a_square_where_theorem_8_or_10_applies():
    figure = figures.existence(pd.read_csv(EXPECTED / "existence.csv"))
    [five] = [axes for axes in figure.axes if axes.get_title() == "n = 5 agents"]
    assert set(marks(five, "X")) == {(4, 1), (5, 1)}
    assert set(marks(five, "s")) == set(marks(five, "o"))
    [six] = [axes for axes in figure.axes if axes.get_title() == "n = 6 agents"]
    assert set(marks(six, "o")) - set(marks(six, "s")) == {(3, 3)}
    assert fits_a_page(figure)


def test_an_undecided_setting_is_hollow_and_no_panel_is_empty():
    figure = figures.existence(pd.DataFrame({"n": [4], "capacities": ["2 2"], "exists": [None]}))
    [axes] = figure.axes
    assert axes.lines[0].get_markerfacecolor() == "white"
    assert "Undecided" in legend_of(figure)
