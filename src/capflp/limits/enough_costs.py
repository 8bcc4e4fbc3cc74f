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
    """The cost of each stretch, for sites at the increasing percentiles p."""

    def __init__(self, population: Population, p: Array) -> None:
        self._population, self._p = population, p
        self._sides = sides(population, p)
        self._on_edge = on_edge(population, p)
        self._moment = population.partial_mean(p)
        # Both outer costs are linear in the site's position, as long as it stays in its gap.
        y = (self._sides[0] + self._sides[1]) / 2
        self.left = y * p - self._moment
        self.right = population.partial_mean(1.0) - self._moment - y * (1 - p)

    def between(self, a: Array, b: Array) -> Array:
        """The cost between the sites of index a and b, with a < b."""
        left, right = self._sides
        cost = self._between(a, b, left, left)
        torn = self._on_edge[a] | self._on_edge[b]
        if torn.any():
            a, b = a[torn], b[torn]
            together = cost[torn] + self._between(a, b, right, right)
            apart = self._between(a, b, left, right) + self._between(a, b, right, left)
            chance = same_side(self._p[a], self._p[b])
            cost[torn] = (chance * together + (1 - chance) * apart) / 2
        return cost

    def _between(self, a: Array, b: Array, of_a: Array, of_b: Array) -> Array:
        p, moment, y_a, y_b = self._p, self._moment, of_a[a], of_b[b]
        split = np.clip(self._population.cdf((y_a + y_b) / 2), p[a], p[b])
        return (
            2 * self._population.partial_mean(split)
            - moment[a]
            - moment[b]
            - y_a * (split - p[a])
            + y_b * (p[b] - split)
        )


def expected_cost(population: Population, percentiles: ArrayLike) -> float:
    p = np.unique(np.asarray(percentiles, dtype=float))
    stretches, index = Stretches(population, p), np.arange(len(p))
    inner = stretches.between(index[:-1], index[1:]).sum()
    return max(float(stretches.left[0] + inner + stretches.right[-1]), 0.0)
