import math

import numpy as np
import pandas as pd
import pytest

from capflp import InputError, place

HOMES = [(0, 0), (1, 4), (2, 1), (6, 2), (7, 5)]


def test_the_metric_decides_who_is_nearest():
    homes = [(0, 0), (3, 0), (-2, -2), (0, 9), (9, 9)]
    euclidean = place(homes, [2], "median")
    manhattan = place(homes, [2], "median", metric="Manhattan")
    assert euclidean.assignment == (0, None, 0, None, None)
    assert manhattan.assignment == (0, 0, None, None, None)
    assert euclidean.welfare == pytest.approx(2 - math.sqrt(8) / math.hypot(11, 11))
    assert manhattan.welfare == pytest.approx(2 - 3 / 22)
    assert (euclidean.truthful, manhattan.truthful) == (False, True)


@pytest.mark.parametrize(
    ("parameters", "sites"),
    [
        ({"percentiles": [0.25, 0.75]}, ((1, 1), (6, 4))),
        ({"percentiles": [[0.25, 0.75], ["1/2", 0]]}, ((1, 2), (6, 0))),
        ({"ranks": np.array([[1, 5], [5, 1]])}, ((0, 5), (7, 0))),
    ],
)
def test_one_list_serves_both_axes_and_two_serve_one_each(parameters, sites):
    assert place(HOMES, [2, 1], "percentile", **parameters).facilities == sites


def test_the_ranking_mechanism_runs_along_either_axis():
    along_x = place(HOMES, [3, 3], "extended-ranking", ranks=[2, 4])
    along_y = place(HOMES, [3, 3], "extended-ranking", ranks=[2, 4], axis="y")
    assert (along_x.facilities, along_x.assignment) == (((1, 2), (6, 2)), (0, 0, 0, 1, 1))
    assert (along_y.facilities, along_y.assignment) == (((2, 1), (2, 4)), (0, 1, 0, 0, 1))


@pytest.mark.parametrize("metric", ["euclidean", "manhattan"])
@pytest.mark.parametrize(
    ("capacities", "mechanism", "parameters"),
    [
        ([90, 50], "percentile", {"percentiles": [0.2, 0.7]}),
        ([90, 50], "median", {}),
        ([200, 150], "all-median", {}),
        ([240, 240], "extended-ranking", {"percentiles": [0.75, 0.25]}),
    ],
)
def test_agents_on_an_axis_fare_as_on_the_line(capacities, mechanism, parameters, metric):
    rng = np.random.default_rng(0)
    x, ids = rng.integers(20, size=300), rng.permutation(300).astype(str).tolist()
    options = {"ids": ids, "metric": metric, **parameters}
    on_line = place(x, capacities, mechanism, **options)
    in_plane = place(pd.DataFrame({"x": x, "y": 7}), capacities, mechanism, **options)
    assert in_plane.facilities == tuple((site, 7) for site in on_line.facilities)
    assert (in_plane.assignment, in_plane.welfare) == (on_line.assignment, on_line.welfare)


@pytest.mark.parametrize(("mechanism", "capacities"), [("median", [2, 3]), ("optimal", [2, 3])])
def test_with_ids_the_order_of_the_reports_changes_nothing(mechanism, capacities):
    rng = np.random.default_rng(1)
    homes, order = rng.integers(3, size=(9, 2)), rng.permutation(9)
    placed = place(homes, capacities, mechanism, ids=list("abcdefghi"))
    shuffled = place(homes[order], capacities, mechanism, ids=["abcdefghi"[i] for i in order])
    assert shuffled.assignment == tuple(placed.assignment[i] for i in order)


@pytest.mark.parametrize(("bounds", "diameter"), [((0, 10), 20), ([(-1, 9), (0, 5)], 15)])
def test_the_range_scales_the_welfare(bounds, diameter):
    placed = place(HOMES, [1], "median", metric="manhattan", bounds=bounds)
    assert placed.welfare == pytest.approx(1 - 1 / diameter)


def test_agents_at_one_point_have_full_welfare():
    assert place([(3, 3)] * 4, [2], "median").welfare == 2


def test_the_answers_are_shown_in_words():
    text = repr(place(HOMES, [2, 1], "median"))
    assert "truthful        no. " in text
    assert "stable          yes. " in text
    assert "stable" not in repr(place(HOMES, [3, 3], "median"))


@pytest.mark.parametrize(
    ("capacities", "mechanism", "options", "cause"),
    [
        ([2], "median", {"metric": "manhatan"}, "Did you mean 'manhattan'"),
        ([2], "medain", {}, "Did you mean 'median'"),
        ([2], "median", {"ranks": [1]}, "takes no ranks"),
        ([2], "median", {"objective": "max"}, "takes no objective"),
        ([2], "optimal", {"axis": "x"}, "takes no axis"),
        ([2], "median", {"bounds": (0, 6)}, "outside the range"),
        ([2], "median", {"bounds": [(0, 9)] * 3}, "two ranges"),
        ([2], "percentile", {}, "either percentiles or ranks"),
        ([2], "percentile", {"ranks": [[1], [2], [3]]}, "two lists"),
        ([2], "percentile", {"ranks": [[1], [6]]}, "from 1 to 5"),
        ([3, 3], "percentile", {"percentiles": [0, 1]}, "Choose from .*extended-ranking"),
        ([3, 3], "inner-gap", {}, "does not run in the plane"),
        ([3, 3], "extended-ranking", {"ranks": [1, 5]}, "not feasible"),
        ([3, 3], "extended-ranking", {"ranks": [[2, 4], [2, 4]]}, "takes one list"),
        ([3, 3], "extended-ranking", {"ranks": [2, 4], "axis": "z"}, "The axis is x"),
    ],
)
def test_bad_arguments_are_explained(capacities, mechanism, options, cause):
    with pytest.raises(InputError, match=cause):
        place(HOMES, capacities, mechanism, **options)


def test_three_coordinates_are_refused():
    with pytest.raises(InputError, match=r"two coordinates .* \(2, 3\)"):
        place([(0, 0, 0), (1, 1, 1)], [2])
