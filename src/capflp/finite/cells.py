"""A population as a few thousand atoms, on which expected costs can be summed exactly.

The levels from 0 to 1 are cut into cells, and each cell's agents are moved to their mean. That
changes an expected cost in proportion to the square of the cells' size. So the costs for some cells
and for their halves combine into one whose leading error cancels (Richardson's extrapolation).
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from capflp.populations import Array, Population

# Data with this few distinct positions, or with fewer than there would be cells, stay as they are.
_FEW_ATOMS = 2000
_CELLS = 400
# A cell's spread is the distance that its agents travel to its median. These two limits on it are
# in units of the whole population's spread. The lower holds at a gap, an atom or a tail's end.
_SPREAD_IF_EVEN = 2e-5
_SPREAD_IF_UNEVEN = 2e-7
# Further out in a tail, a population's partial mean is only approximate.
_NARROWEST = 1e-7


@dataclass(frozen=True)
class Atoms:
    """Ascending positions. The i-th holds the levels from `edges[i]` to `edges[i + 1]`."""

    positions: Array
    edges: Array


def weighted_atoms(population: Population) -> list[tuple[float, Atoms]]:
    """Sets of atoms, with the weights by which their expected costs sum to the population's."""
    steps = population.steps
    edges = _cell_edges(population)
    halves = np.union1d(edges, _middles(edges))
    if 0 < len(steps) <= max(_FEW_ATOMS, len(halves)):
        return [(1.0, Atoms(population.quantile(_middles(steps)), steps))]
    return [(4 / 3, _at_means(population, halves)), (-1 / 3, _at_means(population, edges))]


def _middles(edges: Array) -> Array:
    return (edges[:-1] + edges[1:]) / 2


def _at_means(population: Population, edges: Array) -> Atoms:
    means = np.diff(population.partial_mean(edges)) / np.diff(edges)
    # Rounding can put the mean of a narrow cell outside it.
    inner = population.quantile(edges[1:-1])
    low, high = population.support
    return Atoms(np.clip(means, np.append(low, inner), np.append(inner, high)), edges)


def _is_clear(edges: Array, jumps: Array) -> Array:
    """Which edges are not so near to a jump that they would make a sliver of a cell."""
    return (np.abs(edges[:, None] - jumps) > _NARROWEST).all(axis=1) | (edges == 0) | (edges == 1)


def _cell_edges(population: Population) -> Array:
    """Cells that are narrower towards the tails, halved again wherever their spread is large."""
    edges = np.sin(np.linspace(0, np.pi / 2, _CELLS + 1)) ** 2
    if not population.steps.size:
        edges = np.union1d(edges[_is_clear(edges, population.jumps)], population.jumps)
    whole = float(population.window_cost(0, 1))
    starts, stops = edges[:-1], edges[1:]
    while len(starts) > 0:
        middles = (starts + stops) / 2
        spread, left, right = population.window_cost(
            [starts, starts, middles], [stops, middles, stops]
        )
        # Where the density is nearly flat, each half has a quarter of the cell's spread.
        is_even = np.abs(left - spread / 4) + np.abs(right - spread / 4) <= spread / 8
        limit = whole * np.where(is_even, _SPREAD_IF_EVEN, _SPREAD_IF_UNEVEN)
        to_halve = (spread > limit) & (stops - starts > _NARROWEST)
        edges = np.union1d(edges, middles[to_halve])
        starts = np.concatenate([starts[to_halve], middles[to_halve]])
        stops = np.concatenate([middles[to_halve], stops[to_halve]])
    return edges
