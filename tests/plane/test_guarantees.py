"""Each "yes" survives a seeded search, and each "no" has a witness."""

import itertools
import math

import numpy as np
import pytest

from capflp import place
from capflp.beyond.plane.lies import paying_lies
from capflp.plane.guarantees import stability, truthfulness
from capflp.plane.instability import unstable_profile
from capflp.plane.mechanisms import at_ranks, ranks_along_an_axis
from capflp.plane.metrics import METRICS

GRID = np.array(list(itertools.product(range(-1, 5), repeat=2)))


def distance(a, b, metric):
    x, y = abs(a[0] - b[0]), abs(a[1] - b[1])
    return x + y if metric == "manhattan" else math.sqrt(x * x + y * y)


def sites_of(reports, ranks):
    xs, ys = map(sorted, zip(*reports, strict=True))
    return [(xs[r - 1], ys[s - 1]) for r, s in ranks]


def equilibrium_totals(profile, capacities, ranks, metric):
    """The total distance of each pure equilibrium, from every list of picks."""
    far = [[distance(x, site, metric) for site in sites_of(profile, ranks)] for x in profile]

    def trip(agent, j, picks):
        rivals = [i for i, pick in enumerate(picks) if pick == j]
        ahead = sum((far[i][j], i) < (far[agent][j], agent) for i in rivals)
        return far[agent][j] if ahead < capacities[j] else math.inf

    totals = set()
    facilities = range(len(capacities))
    for picks in itertools.product(facilities, repeat=len(profile)):
        trips = [trip(agent, j, picks) for agent, j in enumerate(picks)]
        if all(trip(i, j, picks) >= own for i, own in enumerate(trips) for j in facilities):
            totals.add(round(sum(own for own in trips if own < math.inf), 9))
    return totals


def random_ranks(rng, agents, facilities):
    return tuple(map(tuple, rng.integers(1, agents + 1, size=(facilities, 2)).tolist()))


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("axis", ["x", "y"])
@pytest.mark.parametrize(
    ("capacities", "along"), [((3, 3), (2, 4)), ((2, 3), (3, 3)), ((2, 3, 2), (1, 3, 5))]
)
def test_with_enough_capacity_no_lie_pays(capacities, along, axis, metric):
    ranks = ranks_along_an_axis(5, len(capacities), ranks=along, axis=axis)
    assert truthfulness(5, capacities, ranks, metric).holds is True
    for profile in np.random.default_rng(0).integers(4, size=(4, 5, 2)):
        sites, assignment = at_ranks(profile, capacities, ranks, metric)
        for liar, report in itertools.product(range(5), GRID):
            reports = profile.copy()
            reports[liar] = report
            moved, reassigned = at_ranks(reports, capacities, ranks, metric)
            honest = distance(profile[liar], sites[assignment[liar]], metric)
            assert distance(profile[liar], moved[reassigned[liar]], metric) >= honest


@pytest.mark.parametrize("capacities", [(2,), (2, 1), (2, 2), (1, 2, 1)])
def test_with_scarce_capacity_no_manhattan_lie_pays(capacities):
    rng = np.random.default_rng(1)
    for _ in range(5):
        ranks = random_ranks(rng, 5, len(capacities))
        assert truthfulness(5, capacities, ranks, "manhattan").holds is True
        profiles = rng.integers(4, size=(20, 5, 2))
        assert not paying_lies(profiles, GRID, capacities, ranks, "manhattan").any()


def euclidean_witness(n, capacities, ranks):
    """The profile and the last agent's lie in docs/beyond/plane.md, with (1, n) free."""
    if any(r == 1 for r, _ in ranks):
        return [(1, 0)] * (n - 1) + [(0, 1)], (-1, 1)
    if any(s == n for _, s in ranks):
        return [(1, 0)] * (n - 1) + [(0, 1)], (0, 2)
    lowest, highest = min(ranks)[0], max(ranks)[0]
    near = n - highest
    if len(ranks) == 1:
        near = min(near, capacities[0] - 1)
    left = [(-10, 0)] * (lowest - 1) + [(0, 0)] * (highest - lowest)
    return left + [(10, 0)] * near + [(30, 0)] * (n - highest - near) + [(0, 11)], (10, 11)


@pytest.mark.parametrize(
    ("n", "capacities"), [(2, (1,)), (5, (1,)), (5, (3,)), (3, (1, 1)), (6, (3, 1)), (5, (1, 2, 1))]
)
def test_with_scarce_capacity_a_euclidean_lie_pays(n, capacities):
    rng = np.random.default_rng(2)
    for _ in range(60):
        ranks = random_ranks(rng, n, len(capacities))
        assert truthfulness(n, capacities, ranks, "euclidean").holds is False
        r, s = next(corner for corner in itertools.product((1, n), (1, n)) if corner not in ranks)
        mirrored = [(a if r == 1 else n + 1 - a, b if s == n else n + 1 - b) for a, b in ranks]
        profile, lie = euclidean_witness(n, capacities, mirrored)
        signs = np.array([1 if r == 1 else -1, 1 if s == n else -1])
        pays = paying_lies(signs * [profile], signs * [lie], capacities, ranks, "euclidean")
        assert pays[0, -1, 0]


def test_facilities_at_all_four_corners_are_not_decided():
    corners = ((1, 1), (1, 5), (5, 1), (5, 5))
    assert truthfulness(5, (1, 1, 1, 1), corners, "euclidean").holds is None


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize(
    ("capacities", "ranks"),
    [
        ((2, 2), ((3, 3), (3, 3))),
        ((2, 2), ((2, 3), (3, 3))),
        ((1, 2), ((1, 5), (1, 4))),
        ((1, 1, 2), ((3, 2), (4, 2), (3, 2))),
    ],
)
def test_a_stable_mechanism_has_one_welfare(capacities, ranks, metric):
    assert stability(5, capacities, ranks, metric).holds is True
    assert unstable_profile(5, capacities, ranks, metric) is None
    for profile in np.random.default_rng(3).integers(4, size=(20, 5, 2)).tolist():
        assert len(equilibrium_totals(profile, capacities, ranks, metric)) == 1


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("capacities", [(2, 2), (3, 1), (2, 1, 2)])
def test_an_unstable_mechanism_has_two_welfares(capacities, metric):
    rng = np.random.default_rng(4)
    witnessed = 0
    for _ in range(6):
        ranks = random_ranks(rng, 6, len(capacities))
        if stability(6, capacities, ranks, metric).holds is False:
            crowds = unstable_profile(6, capacities, ranks, metric)
            profile = np.repeat(crowds.positions, crowds.sizes, axis=0).tolist()
            assert len(equilibrium_totals(profile, capacities, ranks, metric)) > 1
            witnessed += 1
    assert witnessed >= 3


def test_a_failed_search_is_not_taken_for_a_proof():
    assert stability(5, (2, 2), ((1, 1), (5, 5)), "manhattan").holds is None


def optimums_witness(n, capacities):
    """The positions along x in docs/beyond/plane.md, and the first agent's lie."""
    largest = max(capacities)
    if sum(capacities) < n:
        near = [3, 1] + [0] * (largest - 1) + [10] * (sum(capacities) - largest)
        return near + [20 + 10 * k for k in range(n - len(near))], 0
    if largest >= n - 1:
        return [4, -6] + [0] * (n - 2), 7
    return [2, 1] + [0] * (largest - 1) + [10] * (n - largest - 1), 0


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("n", [4, 5, 7])
def test_wherever_the_optimum_is_called_untruthful_a_lie_pays(n, metric):
    pairs = [(first, second) for first in range(1, n + 1) for second in {1, 2, 3, n}]
    witnessed = 0
    for capacities in [(1,), (2,), (n - 1,), *pairs]:
        if place(np.zeros((n, 2)), capacities, metric=metric).truthful is not False:
            continue
        x, lie = optimums_witness(n, capacities)
        trips = []
        for report in (x[0], lie):
            placed = place([(at, 0) for at in [report, *x[1:]]], capacities, metric=metric)
            j = placed.assignment[0]
            trips.append(math.inf if j is None else math.dist((x[0], 0), placed.facilities[j]))
        assert trips[1] < trips[0] - 0.5
        witnessed += 1
    assert witnessed >= 10


def test_the_manhattan_optimum_of_one_facility_is_the_median():
    for profile in np.random.default_rng(5).integers(9, size=(20, 6, 2)):
        best = place(profile, [6], metric="manhattan")
        assert best.truthful is True
        assert best.facilities == place(profile, [6], "median").facilities
