import numpy as np
import pytest

from capflp import InputError, place, plot_placement

HOMES = [(0, 0), (1, 4), (2, 1), (6, 2), (7, 5)]


def trips(figure):
    lines = [line for drawn in figure.axes[0].collections for line in drawn.get_segments()]
    return sorted(line.tolist() for line in lines)


def test_each_served_agent_is_joined_to_their_facility(tmp_path):
    placed = place(HOMES, [2, 1], "percentile", ranks=[2, 4])
    figure = plot_placement(placed, HOMES, tmp_path / "a.svg", labels=("East $", "North"))
    assert trips(figure) == [[[0, 0], [1, 1]], [[2, 1], [1, 1]], [[7, 5], [6, 4]]]
    assert [text.get_text() for text in figure.legends[0].texts] == [
        "Facility 1 serves 2",
        "Facility 2 serves 1",
        "Not served: 2",
    ]
    assert "East $" in (tmp_path / "a.svg").read_text()


def test_on_the_line_the_agents_stand_above_the_facilities():
    figure = plot_placement(place([0, 1, 9], [2], "median"), [0, 1, 9])
    assert trips(figure) == [[[0, 1], [1, 0]], [[1, 1], [1, 0]]]
    assert [text.get_text() for text in figure.axes[0].get_yticklabels()] == [
        "Facilities",
        "Agents",
    ]


def test_a_histogram_holds_everyone_but_the_outliers_that_it_counts():
    x = np.append(np.linspace(0, 1, 2000), 1e6)
    axes = plot_placement(place(x, [500, 300], "percentile", percentiles=[0.2, 0.8]), x).axes[0]
    layers = [patch.get_data() for patch in axes.patches]
    assert [(layer.values - layer.baseline).sum() for layer in layers] == [500, 300, 1200]
    assert axes.get_title() == "Outliers not shown: 1 of 2,001 agents"


def test_few_distinct_positions_get_a_bar_each():
    x = [0] * 50 + [5] * 30
    figure = plot_placement(place(x, [60], "median"), x)
    bars = [trip for trip in trips(figure) if trip[0] != trip[1]]
    assert bars == [[[0, 0], [0, 50]], [[5, 0], [5, 10]], [[5, 10], [5, 30]]]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((HOMES[:4],), "the 5 reports that were placed"),
        (([0, 1, 2, 3, 4],), "the 5 reports that were placed"),
        ((HOMES, "a.gif"), "must end in"),
        ((HOMES, None, "East"), "each of 2 axes"),
    ],
)
def test_bad_arguments_are_explained(arguments, cause):
    with pytest.raises(InputError, match=cause):
        plot_placement(place(HOMES, [2], "median"), *arguments)
