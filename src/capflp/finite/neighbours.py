"""The one table of expectations from which every cost at a finite n follows.

Sort n independent agents as X(1) ≤ … ≤ X(n). For the agent of rank r, the table holds

    T(r, i, j) = E min{X(r) − X(r − i), X(r + j) − X(r)},

the expected distance to the nearer of the i-th agent on the left and the j-th on the right. An
agent that does not exist is infinitely far away.

That distance exceeds t if fewer than i agents on the left, and fewer than j on the right, are
within t. Given the level u of X(r), which is Beta(r, n + 1 − r), and its position y, those two
counts are independent binomials. Each agent on the left is beyond t with the chance a = F(y − t)/u,
and each on the right with the chance b = (1 − F(y + t))/(1 − u). So T is an integral over u and t
of a polynomial in (u, a, b).

The integral's measure does not depend on r, i or j. It is spread once over a grid of (u, a, b), by
the weights of local polynomial interpolation. Every entry is then a sum over that grid.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from capflp.compiled import kernel
from capflp.finite.cells import Atoms, weighted_atoms
from capflp.populations import Array, Population

# How many neighbouring nodes an interpolation uses.
_STENCIL = 8
# Times √n, the number of nodes: four to a binomial's standard deviation.
_NODES_PER_ROOT = 4 * math.pi
_FEWEST_NODES = 64


@dataclass(frozen=True)
class DistanceMeasure:
    """The measure's `weights` on the grid whose three axes each have these `nodes`."""

    nodes: Array
    weights: Array
    mean_distance_to_median: float


def distance_measure(population: Population, most_agents: int) -> DistanceMeasure:
    """The measure, on a grid that is fine enough for up to this many agents."""
    count = max(_FEWEST_NODES, math.ceil(_NODES_PER_ROOT * math.sqrt(most_agents)))
    # A binomial is equally wide everywhere on this scale.
    nodes = np.sin(np.linspace(0, np.pi / 2, count)) ** 2
    weights = np.zeros((count, count, count))
    for weight, atoms in weighted_atoms(population):
        site, level, mass = _levels(atoms, nodes)
        _spread(atoms.positions, atoms.edges, site, level, weight * mass, nodes, weights)
    return DistanceMeasure(nodes, weights, float(population.window_cost(0, 1)))


def neighbour_distances(population: Population, agents: int) -> NeighbourDistances:
    return NeighbourDistances(distance_measure(population, agents), agents)


class NeighbourDistances:
    """The table T for this many independent agents."""

    def __init__(self, measure: DistanceMeasure, agents: int) -> None:
        self.agents = agents
        # A cost that is far below the table's error. Added for each rank, it decides a tie between
        # mirror images for the left one, which rounding would decide differently on each machine.
        self.nudge = 1e-8 * measure.mean_distance_to_median
        nodes = measure.nodes
        ranks = np.arange(1, agents + 1)
        densities = agents * _binomial(ranks[:, None] - 1, agents - 1, nodes)
        by_rank = np.tensordot(densities, measure.weights, axes=1)
        self._tables = []
        for rank in range(1, agents + 1):
            on_left, on_right = _fewer_within(rank - 1, nodes), _fewer_within(agents - rank, nodes)
            self._tables.append(on_left @ by_rank[rank - 1] @ on_right.T)

    def nearer(self, rank: int, left: ArrayLike, right: ArrayLike) -> Array:
        """T(rank, left, right), for counts from 1. At least one of the two agents must exist."""
        rows = np.minimum(left, rank) - 1
        columns = np.minimum(right, self.agents - rank + 1) - 1
        return self._tables[rank - 1][rows, columns]


def _binomial(successes: Array, tries: int, chance: Array) -> Array:
    failures = tries - successes
    log_ways = -math.log(tries + 1) - special.betaln(successes + 1, failures + 1)
    return np.exp(log_ways + special.xlogy(successes, chance) + special.xlog1py(failures, -chance))


def _fewer_within(others: int, beyond: Array) -> Array:
    """Row i − 1 has the chance that fewer than i of the others are within a distance.

    There is a column for each chance `beyond` that one of them is not.
    """
    not_within = others - np.arange(others + 1)
    return np.cumsum(_binomial(not_within[:, None], others, beyond), axis=0)


def _levels(atoms: Atoms, nodes: Array) -> tuple[Array, Array, Array]:
    """Gauss's rule over each atom's levels: each point's atom, its level and its weight.

    An atom that spans cells of the grid is cut into pieces, each with more points.
    """
    narrow, wide = (np.polynomial.legendre.leggauss(points) for points in (2, 4))
    cells_spanned = np.diff(np.interp(atoms.edges, nodes, np.arange(len(nodes))))
    sites, levels, weights = [], [], []
    for site, (start, stop) in enumerate(pairwise(atoms.edges)):
        if cells_spanned[site] < 0.5:
            cuts, (points, point_weights) = [start, stop], narrow
        else:
            cuts = [start, *nodes[(nodes > start) & (nodes < stop)], stop]
            points, point_weights = wide
        for low, high in pairwise(cuts):
            sites += [site] * len(points)
            levels.append(low + (high - low) * (points + 1) / 2)
            weights.append((high - low) * point_weights / 2)
    return np.array(sites), np.concatenate(levels), np.concatenate(weights)


@kernel
def _spread(
    positions: Array,
    edges: Array,
    sites: Array,
    levels: Array,
    weights: Array,
    nodes: Array,
    measure: Array,
) -> None:
    """For each level, add the integral over the distance t to `measure`.

    The chances a and b change only where t reaches another atom, so the integral is a sum.
    """
    scales = _lagrange_scales(nodes)
    plane = np.zeros((len(nodes), len(nodes)))
    at_u, at_a, at_b = np.empty(_STENCIL), np.empty(_STENCIL), np.empty(_STENCIL)
    for point in range(len(sites)):
        u, y = levels[point], positions[sites[point]]
        if not 0 < u < 1:
            continue
        # The nearest atoms that t has not yet reached.
        left, right = sites[point] - 1, sites[point] + 1
        first_a = _interpolate(edges[left + 1] / u, nodes, scales, len(nodes), at_a)
        first_b = _interpolate((1 - edges[right]) / (1 - u), nodes, scales, len(nodes), at_b)
        plane[:] = 0.0
        t = 0.0
        while left >= 0 or right < len(positions):
            to_left = y - positions[left] if left >= 0 else np.inf
            to_right = positions[right] - y if right < len(positions) else np.inf
            reached = min(to_left, to_right)
            for i in range(_STENCIL):
                for j in range(_STENCIL):
                    plane[first_a + i, first_b + j] += (reached - t) * at_a[i] * at_b[j]
            t = reached
            if to_left <= to_right:
                left -= 1
                first_a = _interpolate(edges[left + 1] / u, nodes, scales, first_a, at_a)
            else:
                right += 1
                first_b = _interpolate((1 - edges[right]) / (1 - u), nodes, scales, first_b, at_b)
        first_u = _interpolate(u, nodes, scales, len(nodes), at_u)
        for k in range(_STENCIL):
            share = weights[point] * at_u[k]
            for i in range(len(nodes)):
                for j in range(len(nodes)):
                    measure[first_u + k, i, j] += share * plane[i, j]


@kernel
def _lagrange_scales(nodes: Array) -> Array:
    """For each run of nodes and each node xᵢ in it, 1 / Π (xᵢ − xⱼ) over the run's other nodes."""
    scales = np.ones((len(nodes) - _STENCIL + 1, _STENCIL))
    for first in range(len(scales)):
        for i in range(_STENCIL):
            for j in range(_STENCIL):
                if j != i:
                    scales[first, i] /= nodes[first + i] - nodes[first + j]
    return scales


@kernel
def _interpolate(x: float, nodes: Array, scales: Array, at_most: int, weights: Array) -> int:
    """Fill in Lagrange's weights at x, and give the first of the nodes that they are for.

    The search for that node goes down from `at_most`.
    """
    first = min(at_most, len(nodes) - _STENCIL)
    while first > 0 and nodes[first + _STENCIL // 2 - 1] > x:
        first -= 1
    product = 1.0
    for i in range(_STENCIL):
        weights[i] = scales[first, i] * product
        product *= x - nodes[first + i]
    product = 1.0
    for i in range(_STENCIL - 1, -1, -1):
        weights[i] *= product
        product *= x - nodes[first + i]
    return first
