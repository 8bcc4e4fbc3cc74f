"""The limit of the expected distance per agent, when each goes to the nearest of some percentiles.

It is a sum over the stretches that the sites cut off: left of the first, between two neighbours,
and right of the last.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from capflp.limits.edges import on_edge, same_side, sides
from capflp.populations import Array, Population


class Stretches:
    """The cost of each stretch, for sites at the increasing percentiles p.

    Ours, with G the partial mean: the agents left of a site y at the percentile p cost y·p − G(p),
    which is `left`, and those right of it G(1) − G(p) − y(1 − p), which is `right`.
    """

    def __init__(self, population: Population, p: Array) -> None:
        self._population = population
        self._p = p
        self._sides = sides(population, p)
        self._on_edge = on_edge(population, p)
        self._moment = population.partial_mean(p)
        # Both outer costs are linear in the site's position, as long as it stays in its gap.
        y = (self._sides[0] + self._sides[1]) / 2
        self.left = y * p - self._moment
        self.right = population.partial_mean(1.0) - self._moment - y * (1 - p)

    def between(self, a: Array, b: Array) -> Array:
        """The cost between the sites of index a and b, with a < b, as a mean over their sides."""
        left, right = self._sides
        cost = self._between(a, b, left[a], left[b])
        torn = self._on_edge[a] | self._on_edge[b]
        if torn.any():
            a, b = a[torn], b[torn]
            both_left = cost[torn]
            both_right = self._between(a, b, right[a], right[b])
            outwards = self._between(a, b, left[a], right[b])
            inwards = self._between(a, b, right[a], left[b])
            chance = same_side(self._p[a], self._p[b])
            together = chance * (both_left + both_right)
            apart = (1 - chance) * (outwards + inwards)
            cost[torn] = (together + apart) / 2
        return cost

    def _between(self, a: Array, b: Array, y_a: Array, y_b: Array) -> Array:
        """With the sites at y_a and y_b. Agents up to the level `split` go left, the rest right."""
        p = self._p
        split = np.clip(self._population.cdf((y_a + y_b) / 2), p[a], p[b])
        return (
            2 * self._population.partial_mean(split)
            - self._moment[a]
            - self._moment[b]
            - y_a * (split - p[a])
            + y_b * (p[b] - split)
        )


def expected_cost(population: Population, percentiles: ArrayLike) -> float:
    """The sum of the stretches, for sites at these percentiles in any order."""
    p = np.unique(np.asarray(percentiles, dtype=float))
    stretches = Stretches(population, p)
    sites = np.arange(len(p))
    inner = stretches.between(sites[:-1], sites[1:]).sum()
    return max(float(stretches.left[0] + inner + stretches.right[-1]), 0.0)
