import functools
import itertools
import math

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import LinearConstraint, linprog, milp, minimize
from scipy.spatial.distance import cdist

from capflp import InputError, place

FIVE = [(0.95, 0.65), (0.7, 0.9), (0.6, 0.8), (0.85, 0.2), (0.05, 0.3)]


def integer_programme(distances, capacities):
    """The least total over some candidate sites. Each facility opens at one, and takes agents."""
    agents, sites = distances.shape
    each, ones = sparse.eye(len(capacities)), np.ones
    trips = len(capacities) * agents * sites
    openings = len(capacities) * sites
    at_site = sparse.kron(each, sparse.kron(ones((agents, 1)), sparse.eye(sites)))
    of_agent = sparse.kron(
        ones((1, len(capacities))), sparse.kron(sparse.eye(agents), ones((1, sites)))
    )
    seats = sparse.diags(np.repeat(capacities, sites).astype(float))
    served = min(agents, sum(capacities))
    blocks = [
        ([sparse.eye(trips), -at_site], -np.inf, 0),
        ([at_site.T, -seats], -np.inf, 0),
        ([of_agent, sparse.coo_array((agents, openings))], 0, 1),
        ([sparse.coo_array((len(capacities), trips)), sparse.kron(each, ones((1, sites)))], 1, 1),
        ([sparse.coo_array(ones((1, trips))), sparse.coo_array((1, openings))], served, served),
    ]
    return milp(
        np.concatenate([np.tile(distances.ravel(), len(capacities)), np.zeros(openings)]),
        constraints=[LinearConstraint(sparse.hstack(row), low, high) for row, low, high in blocks],
        integrality=[0] * trips + [1] * openings,
        options={"mip_rel_gap": 0},
    ).fun


@pytest.mark.parametrize("capacities", [(7, 7), (10, 6), (14, 14), (5, 3), (6,)])
def test_the_manhattan_total_is_that_of_an_integer_programme(capacities):
    positions = np.random.default_rng(sum(capacities)).choice([0, 1, 3, 7, 12], size=(14, 2))
    # Medians are best sites, and they lie on the grid of the agents' coordinates.
    grid = list(itertools.product(set(positions[:, 0]), set(positions[:, 1])))
    least = integer_programme(cdist(positions, grid, "cityblock"), capacities)
    assert place(positions, capacities, metric="manhattan").total_distance == pytest.approx(least)


def test_no_euclidean_sites_of_an_integer_programme_are_better():
    positions = np.random.default_rng(2).random((14, 2))
    placed = place(positions, (9, 6))
    with_ours = cdist(positions, np.vstack([positions, placed.facilities]))
    assert placed.total_distance == pytest.approx(integer_programme(with_ours, (9, 6)))
    assert placed.total_distance < integer_programme(cdist(positions, positions), (9, 6))


def least_cost(group, metric, objective):
    """One group's cost, by general-purpose solvers."""
    if len(group) < 2:
        return 0
    if metric == "manhattan":
        if objective == "total":
            return np.abs(group - np.median(group, axis=0)).sum()
        signs = list(itertools.product((-1, 1), repeat=2))
        rows = [(*sign, -1) for sign in signs for _ in group]
        limits = [np.dot(sign, point) for sign in signs for point in group]
        return linprog([0, 0, 1], rows, limits, bounds=(None, None)).fun
    if objective == "total":
        return minimize(
            lambda site: sum(math.dist(site, point) for point in group.tolist()),
            group.mean(axis=0),
            method="Nelder-Mead",
            options={"xatol": 1e-9, "fatol": 1e-10},
        ).fun
    holds_all = {"type": "ineq", "fun": lambda z: z[2] - ((group - z[:2]) ** 2).sum(axis=1)}
    start = [*group.mean(axis=0), 2]
    return math.sqrt(minimize(lambda z: z[2], start, constraints=holds_all, tol=1e-12).fun)


@pytest.mark.parametrize("metric", ["euclidean", "manhattan"])
@pytest.mark.parametrize("objective", ["total", "max"])
def test_every_assignment_of_six_agents(metric, objective):
    positions = np.random.default_rng(3).random((6, 2))
    cost = functools.cache(lambda group: least_cost(positions[list(group)], metric, objective))
    settings = [(6,), (9, 9), (3, 3), (1, 5), (4, 3)]
    if objective == "total":
        settings += [(3,), (1, 1), (2, 3), (4, 1)]
    for capacities in settings:
        least = math.inf
        for assignment in itertools.product([None, *range(len(capacities))], repeat=6):
            groups = [
                tuple(i for i in range(6) if assignment[i] == j) for j in range(len(capacities))
            ]
            loads = [len(group) for group in groups]
            if sum(loads) == min(6, sum(capacities)) and np.less_equal(loads, capacities).all():
                costs = [cost(group) for group in groups]
                least = min(least, sum(costs) if objective == "total" else max(costs))
        placed = place(positions, capacities, metric=metric, objective=objective)
        assert getattr(placed, f"{objective}_distance") == pytest.approx(least, abs=1e-6)
        assert all(placed.assignment.count(j) <= seats for j, seats in enumerate(capacities))


@pytest.mark.parametrize("capacities", [(8, 8), (12, 5), (5, 4)])
def test_agents_on_a_slanted_line_cost_what_they_do_on_the_line(capacities):
    x = np.random.default_rng(4).integers(30, size=14)
    in_plane = place(np.outer(x, [0.6, 0.8]) + 1000, capacities).total_distance
    assert in_plane == pytest.approx(place(x, capacities).total_distance, rel=1e-9)


def test_sites_away_from_the_agents():
    assert place(FIVE, (3, 1), metric="manhattan").total_distance == pytest.approx(0.6)
    assert place(FIVE, (3, 1)).total_distance == pytest.approx(0.481251, abs=1e-6)


def test_a_far_cluster_costs_no_accuracy():
    square = np.array([(0, 0), (0, 1), (1, 0), (1, 1)])
    placed = place(np.vstack([square, square + 1e12]), (8, 8))
    assert placed.total_distance == pytest.approx(4 * math.sqrt(2), rel=1e-9)


@pytest.mark.parametrize("objective", ["total", "max"])
def test_a_lone_agent_gets_both_facilities(objective):
    assert place([(1, 2)], (1, 1), objective=objective).facilities == ((1, 2), (1, 2))


def test_one_facility_for_everyone_has_no_limit():
    grid = list(itertools.product(range(10), repeat=2))
    assert place(grid, [100]).facilities[0] == pytest.approx((4.5, 4.5))


@pytest.mark.parametrize(
    ("agents", "capacities", "objective", "cause"),
    [
        (17, (9, 9), "total", "16 agents and 2 facilities, not 17 and 2"),
        (6, (2, 2, 2), "total", "not 6 and 3"),
        (6, (2, 2), "max", "total welfare"),
    ],
)
def test_the_limits_are_stated(agents, capacities, objective, cause):
    with pytest.raises(InputError, match=cause):
        place(np.zeros((agents, 2)), capacities, objective=objective)
