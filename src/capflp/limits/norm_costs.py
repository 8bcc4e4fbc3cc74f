"""The limit of an l_p cost or of the maximum, when each agent goes to the nearest site."""

from __future__ import annotations

from functools import cached_property
from itertools import pairwise, product

import numpy as np
from numpy.typing import ArrayLike

from capflp.limits.edges import on_edge, same_side
from capflp.limits.enough_sites import StretchCosts
from capflp.limits.norm_parts import Islands
from capflp.limits.norm_points import WeightedPoints, log_moment, weighted_points
from capflp.limits.norm_sweeps import sums_from_sites
from capflp.norms import Norm
from capflp.populations import Array, Population
from capflp.populations.base import PAST_EDGE, floats
from capflp.problem import InputError

# A standard normal is integrated up to this value, on panels of a few Gauss–Legendre nodes each.
_NORMAL_END = 7.0
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)
_MOST_PANELS = 400


class CloseEdgesError(InputError):
    """Three or more edges, some so close that the chances of their sides cannot be computed."""


def side_chances(edges: Array) -> dict[tuple[int, ...], float]:
    """For increasing edges, the limit chance of each way in which they fall left (0) or right (1).

    Ours: as in `same_side`, the sides are the signs of a Brownian bridge at the edges. A bridge is
    a Markov process, so its density is carried from each edge to the next, on one half line each.
    """
    patterns = list(product((0, 1), repeat=len(edges)))
    if len(edges) < 2:
        return dict.fromkeys(patterns, 1 / len(patterns))
    if len(edges) == 2:
        same = float(same_side(edges[0], edges[1]))
        return {(a, b): (same if a == b else 1 - same) / 2 for a, b in patterns}

    correlations = np.sqrt(edges[:-1] * (1 - edges[1:]) / (edges[1:] * (1 - edges[:-1])))
    deviations = np.sqrt(1 - correlations**2)
    if deviations.min() * _MOST_PANELS < _NORMAL_END:
        raise CloseEdgesError(
            "The limit depends on which side of three or more gaps the percentiles "
            f"{edges.tolist()} fall, and they are too close together to compute that. Move them "
            "off the gaps."
        )
    panels = int(np.ceil(_NORMAL_END / deviations.min()))
    width = _NORMAL_END / panels
    z = width * np.add.outer(np.arange(panels), (_NODES + 1) / 2).ravel()
    weights = width * np.tile(_WEIGHTS / 2, panels)
    masses: dict[tuple[int, ...], Array] = {(side,): weights * _normal(z, 1.0) for side in (0, 1)}
    for correlation, deviation in zip(correlations, deviations, strict=True):
        stays = weights[:, None] * _normal(z[:, None] - correlation * z, deviation)
        crosses = weights[:, None] * _normal(z[:, None] + correlation * z, deviation)
        carried = {}
        for pattern, mass in masses.items():
            carried[(*pattern, pattern[-1])] = stays @ mass
            carried[(*pattern, 1 - pattern[-1])] = crosses @ mass
        masses = carried
    return {pattern: float(masses[pattern].sum()) for pattern in patterns}


def _normal(z: Array, deviation: float) -> Array:
    return np.exp(-((z / deviation) ** 2) / 2) / (deviation * np.sqrt(2 * np.pi))


class NormCosts:
    """The limit costs of one population under an l_p cost or the maximum."""

    def __init__(self, population: Population, norm: Norm) -> None:
        self.population = population
        self.norm = norm

    @cached_property
    def _islands(self) -> Islands:
        return Islands(self.population)

    @cached_property
    def _all_points(self) -> WeightedPoints:
        return weighted_points(self.population, self.norm.power)

    @cached_property
    def _few_points(self) -> WeightedPoints:
        return self._all_points.condensed()

    def sides(self, p: Array) -> tuple[Array, Array]:
        """As `edges.sides`, but with a gap's very rims, however thin the agents are beside it."""
        population = self.population
        is_edge = on_edge(population, p)
        nudge = np.where(is_edge, PAST_EDGE, 0.0)
        left, right = np.array(population.quantile([p - nudge, p + nudge]))
        if is_edge.any() and not population.is_discrete and np.isfinite(population.support).all():
            middles = (left[is_edge] + right[is_edge]) / 2
            rims = self._islands.last_up_to(middles), self._islands.first_past(middles)
            is_empty = rims[0] < rims[1]
            left[is_edge] = np.where(is_empty, rims[0], left[is_edge])
            right[is_edge] = np.where(is_empty, rims[1], right[is_edge])
        return left, right

    def at_percentiles(self, percentiles: ArrayLike) -> float:
        """The limit of the expected cost. With edges, it is a mean over their sides."""
        p = np.unique(floats(percentiles))
        left, right = self.sides(p)
        edges = np.flatnonzero(on_edge(self.population, p))
        cost = 0.0
        for pattern, chance in side_chances(p[edges]).items():
            fell_right = edges[np.array(pattern, dtype=bool)]
            sites = left.copy()
            sites[fell_right] = right[fell_right]
            cost += chance * self.at_sites(np.sort(sites))
        return cost

    def at_sites(self, sites: Array) -> float:
        """(E minⱼ |X − yⱼ|ᵖ)^(1/p) for increasing sites, or the supremum for the maximum."""
        if self.norm.is_max:
            left, between, right = self._farthest(sites)
            return float(max(left[0], *np.diagonal(between, 1), right[-1]))
        middles = [(a + b) / 2 for a, b in pairwise(sites)]
        points = self._all_points
        if not self.population.is_discrete:
            points = weighted_points(self.population, self.norm.power, [*sites, *middles])
        distances = np.abs(points.x - sites[np.searchsorted(middles, points.x)])
        return points.cost(log_moment(distances, points.masses, points.power))

    def stretches(self, sites: Array) -> StretchCosts:
        """For increasing positions, the log of each stretch's E dᵖ, or of its longest distance.

        Only the upper triangle and the diagonal of `between` have a meaning.
        """
        if self.norm.is_max:
            with np.errstate(divide="ignore"):
                left, between, right = (np.log(far) for far in self._farthest(sites))
            return StretchCosts(left, between, right, np.maximum)
        points = self._few_points
        splits = np.searchsorted(points.x, np.add.outer(sites, sites) / 2)
        cuts = np.pad(splits, ((0, 0), (1, 1)), constant_values=(0, len(points.x)))
        leftwards, rightwards = sums_from_sites(points.x, points.masses, points.power, sites, cuts)
        between = np.logaddexp(rightwards[:, 1:-1], leftwards[:, 1:-1].T)
        return StretchCosts(leftwards[:, 0], between, rightwards[:, -1], np.logaddexp)

    def _farthest(self, sites: Array) -> tuple[Array, Array, Array]:
        """The longest distance left of each site, between any two, and right of each.

        Between two sites it is that of an agent next to their midpoint.
        """
        islands = self._islands
        middles = np.add.outer(sites, sites) / 2
        from_left = islands.last_up_to(middles) - sites[:, None]
        from_right = sites - islands.first_past(middles)
        distances = (sites - islands.starts[0], np.maximum(from_left, from_right))
        left, between = (np.maximum(distance, 0) for distance in distances)
        return left, between, np.maximum(islands.ends[-1] - sites, 0)
