"""The best site for one group of agents."""

from __future__ import annotations

import itertools
import math

import numpy as np
from numpy.typing import NDArray

from capflp.plane.mechanisms import median_ranks, sites_at
from capflp.plane.metrics import Metric, Pairs, lengths
from capflp.problem import Objective

# A search ends when its two bounds on the cost agree to this relative accuracy.
_ACCURACY = 1e-12


class WeberSearch:
    """Closes in on the least total Euclidean distance of many groups at once, with two bounds.

    This is the ellipsoid method. Each group has an ellipse {c + Bu : ‖u‖ ≤ 1} that holds a best
    site, a *Weber point*. The cost f is convex, so with a subgradient g at c no site in the ellipse
    costs less than f(c) − ‖Bᵀg‖, and a best one has g·(y − c) ≤ 0. A step keeps the smallest
    ellipse around that half. It needs no derivative, so the Weber point may be at an agent.

    `members[k, i]` says whether group k has agent i. `sites[k]` costs `upper[k]`, and no site costs
    less than `lower[k]`.
    """

    def __init__(self, positions: Pairs, members: NDArray[np.bool_]) -> None:
        self._members = members
        # Offsets from a member keep their digits, however far the group is from the origin.
        self._origins = positions[members.argmax(axis=1)]
        self._offsets = (positions - self._origins[:, np.newaxis]) * members[:, :, np.newaxis]
        # The first ellipse is a disc that holds the whole group, and so its convex hull.
        self._centres = self._offsets.sum(axis=1) / members.sum(axis=1, keepdims=True)
        distances = lengths(self._offsets - self._centres[:, np.newaxis], "euclidean")
        self._shapes = distances.max(axis=1)[:, np.newaxis, np.newaxis] * np.eye(2)
        self._best = self._centres.copy()
        self.lower = np.zeros(len(members))
        self.upper = np.full(len(members), np.inf)

    @property
    def sites(self) -> Pairs:
        return self._origins + self._best

    @property
    def is_open(self) -> NDArray[np.bool_]:
        """For each group, whether its bounds are still apart."""
        return self.lower < self.upper * (1 - _ACCURACY)

    def step(self, groups: NDArray[np.intp]) -> None:
        """Tighten the bounds of these groups, and shrink their ellipses."""
        centres, shapes = self._centres[groups], self._shapes[groups]
        away = centres[:, np.newaxis] - self._offsets[groups]
        distances = lengths(away, "euclidean") * self._members[groups]
        costs = distances.sum(axis=1)
        # An agent at the centre adds 0 to the subgradient, and so does one outside the group.
        divisors = np.where(distances > 0, distances, np.inf)
        subgradients = (away / divisors[:, :, np.newaxis]).sum(axis=1)
        slopes = np.einsum("kij,ki->kj", shapes, subgradients)
        most_saved = lengths(slopes, "euclidean")

        is_better = costs < self.upper[groups]
        self._best[groups[is_better]] = centres[is_better]
        self.upper[groups[is_better]] = costs[is_better]
        self.lower[groups] = np.maximum(self.lower[groups], costs - most_saved)

        # Seen as a unit disc, the centre moves by 1/3, and the half-axes become 2/3 and 2/√3.
        uphill = slopes / np.where(most_saved > 0, most_saved, 1)[:, np.newaxis]
        to_the_rim = np.einsum("kij,kj->ki", shapes, uphill)
        along_the_cut = to_the_rim[:, :, np.newaxis] * uphill[:, np.newaxis]
        self._centres[groups] = centres - to_the_rim / 3
        self._shapes[groups] = 2 / 3 * along_the_cut + 2 / math.sqrt(3) * (shapes - along_the_cut)


def best_site(group: Pairs, metric: Metric, objective: Objective) -> Pairs:
    """A site with the least total, or the least maximum, distance to these positions."""
    if objective == "max":
        return _diamond_centre(group) if metric == "manhattan" else _circle_centre(group)
    if metric == "manhattan":
        # The total is one sum for each axis, which a median minimises.
        return sites_at(group, median_ranks(len(group), 1))[0]
    return _weber_point(group)


def _weber_point(group: Pairs) -> Pairs:
    search = WeberSearch(group, np.ones((1, len(group)), dtype=bool))
    while search.is_open[0]:
        search.step(np.array([0]))
    site = search.sites[0]
    # The search only approaches a Weber point that is at an agent.
    nearest = group[lengths(group - site, "euclidean").argmin()]
    if lengths(group - nearest, "euclidean").sum() <= search.upper[0] * (1 + _ACCURACY):
        return nearest
    return site


def _diamond_centre(group: Pairs) -> Pairs:
    """The Manhattan distance is the larger difference in x + y or in x − y, so centre on both."""
    x, y = (group - group[0]).T
    middle_sum = ((x + y).min() + (x + y).max()) / 2
    middle_difference = ((x - y).min() + (x - y).max()) / 2
    return group[0] + np.array([middle_sum + middle_difference, middle_sum - middle_difference]) / 2


def _circle_centre(group: Pairs) -> Pairs:
    """The smallest circle around a group has two of it as a diameter, or three on its rim."""
    points = [complex(x, y) for x, y in group - group[0]]
    candidates = [(a + b) / 2 for a, b in itertools.combinations_with_replacement(points, 2)]
    for a, b, c in itertools.combinations(set(points), 3):
        # Turn and scale the triangle so that a is at 0, b at 1 and c at w.
        w = (c - a) / (b - a)
        if w.imag != 0:
            height = (w.real * (w.real - 1) + w.imag * w.imag) / (2 * w.imag)
            candidates.append(a + (b - a) * complex(0.5, height))
    centre = min(candidates, key=lambda site: max(abs(site - point) for point in points))
    return group[0] + np.array([centre.real, centre.imag])
