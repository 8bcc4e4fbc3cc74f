from collections import defaultdict
from pathlib import Path

import pandas as pd
import pytest

from capflp.papers.ranking.figures import comparison, relative_errors, theorem_map

REVIEWED = Path(__file__).parents[3] / "figures/expected/ranking"
DRAW = {
    "figure-1": comparison,
    "tuned": comparison,
    "convergence": relative_errors,
    "theorem-map": theorem_map,
}


@pytest.fixture(scope="module")
def figures():
    return {name: draw(pd.read_csv(REVIEWED / f"{name}.csv")) for name, draw in DRAW.items()}


def test_each_figure_fits_a_page(figures):
    for name, figure in figures.items():
        width, height = figure.get_size_inches().round(6)
        assert width <= 7 and height <= 9, name


def test_a_colour_means_one_thing(figures):
    meanings = defaultdict(set)
    for figure in figures.values():
        legend = figure.legends[0]
        for handle, text in zip(legend.legend_handles, legend.get_texts(), strict=True):
            meanings[handle.get_color()].add(text.get_text())
    shared = [labels for labels in meanings.values() if len(labels) > 1]
    # Grey marks what is no data: a hollow mark in one legend, and a dashed line in another.
    assert shared == [{"Limit", "An error of 0.05"}]


def test_a_panel_shows_the_cells_that_its_title_names(figures):
    table = pd.read_csv(REVIEWED / "tuned.csv")
    cells = table.query("population == 'normal' and q2 == 0.4 and mechanism == 'extended-ranking'")
    panels = {axes.get_title(): axes for axes in figures["tuned"].axes}
    line = panels["Normal, q = (0.8, 0.4)"].lines[0]
    assert list(line.get_ydata()) == list(cells["ratio"])
