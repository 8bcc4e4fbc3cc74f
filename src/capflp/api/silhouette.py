"""The shape of a population for a picture: a density, single atoms, or both."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from capflp.populations import Array, Population
from capflp.problem import InputError

_POINTS = 400
# A segment of the curve is halved while it climbs more than this part of the picture's height.
_STEEP = 0.005
_HALVINGS = 16
# Up to this many atoms are all drawn. Of more, only the heavy ones are, and the rest are binned.
_MOST_ATOMS = 200
_HEAVY = 0.02
_LEAST_BINS, _MOST_BINS = 20, 100


@dataclass(frozen=True)
class Silhouette:
    """The density is the line through (`x`, `height`), to be shown up to `ceiling`.

    `atoms` are positions, and `atom_levels` has the first and the last quantile level of each.
    Either part may be empty.
    """

    x: Array
    height: Array
    ceiling: float
    atoms: Array
    atom_levels: Array

    def between(self, low: float, high: float) -> tuple[Array, Array]:
        """The line from exactly `low` to exactly `high`, as far as it is drawn."""
        low, high = np.clip([low, high], self.x[0], self.x[-1])
        inside = (self.x >= low) & (self.x <= high)
        at_low, at_high = np.interp([low, high], self.x, self.height)
        x = np.concatenate([[low], self.x[inside], [high]])
        return x, np.concatenate([[at_low], self.height[inside], [at_high]])


def silhouette(population: Population, low: float, high: float) -> Silhouette:
    """The population between these positions."""
    if population.is_discrete and len(population.steps) - 1 <= _MOST_ATOMS:
        steps = population.steps
        atoms = population.quantile(steps[1:])
        levels = np.column_stack([steps[:-1], steps[1:]])
        return Silhouette(np.empty(0), np.empty(0), 0.0, atoms, levels)
    try:
        return _curve(population, low, high)
    except InputError:  # With atoms there is no density.
        return _histogram(population, low, high)


def view(population: Population, sites: Sequence[float]) -> tuple[float, float]:
    """The positions to show: the support, with an unbounded tail cut where it gets thin or long."""
    low, high = population.support
    far_left, left, right, far_right = population.quantile([0.002, 0.25, 0.75, 0.998]).tolist()
    reach = 4 * (right - left)
    if np.isinf(low):
        low = max(min(far_left, *sites), min(left, *sites) - reach)
    if np.isinf(high):
        high = min(max(far_right, *sites), max(right, *sites) + reach)
    return low, high


def _curve(population: Population, low: float, high: float) -> Silhouette:
    # Quantiles put points where the agents are, however narrow that is.
    quantiles = population.quantile(np.linspace(0, 1, _POINTS))
    x = np.union1d(np.linspace(low, high, _POINTS), np.clip(quantiles, low, high))
    with np.errstate(all="ignore"):
        peak = np.nanmax(population.pdf(x))
        typical = population.pdf(population.quantile(np.linspace(0.05, 0.95, _POINTS))).max()
        # A density that is unbounded, or nearly so, leaves the picture at the top.
        ceiling = float(1.05 * peak if peak < 5 * typical else 1.2 * typical)

        def height_at(positions: Array) -> Array:
            return np.minimum(np.nan_to_num(population.pdf(positions)), 2 * ceiling)

        # This makes a jump in the density vertical.
        for _ in range(_HALVINGS):
            steep = np.abs(np.diff(height_at(x))) > _STEEP * ceiling
            x = np.union1d(x, (x[:-1][steep] + x[1:][steep]) / 2)
        return Silhouette(x, height_at(x), ceiling, np.empty(0), np.empty((0, 2)))


def _histogram(population: Population, low: float, high: float) -> Silhouette:
    """The heavy atoms, and the density of everyone else from their share in each bin."""
    atoms, levels = _heavy_atoms(population, high - low)
    if population.is_discrete:
        bins = int(np.clip(np.sqrt(len(population.steps)), _LEAST_BINS, _MOST_BINS))
    else:
        bins = _POINTS
    edges = np.linspace(low, high, bins + 1)
    cuts = population.cdf(edges)
    if low <= population.support[0]:
        # The first bin includes its left end.
        cuts[0] = 0
    masses = np.diff(cuts)
    for start, stop in levels:
        masses -= np.diff(np.clip(cuts, start, stop))
    heights = np.maximum(masses, 0) / ((high - low) / bins)
    ceiling = 1.05 * float(heights.max())
    if population.is_discrete:
        return Silhouette(np.repeat(edges, 2)[1:-1], np.repeat(heights, 2), ceiling, atoms, levels)
    # A mixture of atoms and densities has a true curve, which runs through the middles of the bins.
    middles = (edges[:-1] + edges[1:]) / 2
    return Silhouette(edges, np.interp(edges, middles, heights), ceiling, atoms, levels)


def _heavy_atoms(population: Population, width: float) -> tuple[Array, Array]:
    """The positions at which the cdf jumps by much, and its values just before and after."""
    # No heavy atom fits between two of these levels.
    candidates = population.quantile(np.arange(_HEAVY / 4, 1, _HEAVY / 2))
    beside = np.maximum(1e-12 * width, np.abs(np.spacing(candidates)))
    starts = population.cdf(candidates - beside)
    stops = population.cdf(candidates + beside)
    heavy = np.flatnonzero(stops - starts >= _HEAVY)
    # Several candidates may have found one atom.
    heavy = heavy[np.diff(stops[heavy], prepend=0) > _HEAVY / 2]
    return candidates[heavy], np.column_stack([starts[heavy], stops[heavy]])
