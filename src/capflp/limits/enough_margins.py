"""Moves a design's percentiles away from the edges of their atoms.

Every percentile inside an atom has the same limit. But the nearer it is to an edge, the more
agents it takes before a sample selects that atom reliably.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from capflp.limits.edges import on_edge
from capflp.populations import Population
from capflp.problem import exact

# Ten thousand agents put two standard errors inside this margin.
_WIDE_MARGIN = Fraction(1, 100)


def away_from_edges(
    population: Population, shares: Sequence[Fraction], percentiles: Sequence[Fraction]
) -> list[Fraction]:
    """Feasible percentiles in the same atoms, with a wide margin or a quarter of the most.

    Feasibility bounds only differences of percentiles. So among the feasible choices that keep
    each site in its atom there is a least and a greatest, and their mean is feasible too.
    """
    sites = sorted(set(percentiles))
    pooled = [Fraction(0)] * len(sites)
    for share, percentile in zip(shares, percentiles, strict=True):
        pooled[sites.index(percentile)] += share
    atoms = [_atom_of(population, site) for site in sites]
    least = _least([low for low, _ in atoms], pooled)
    # Seen in a mirror, the greatest choice is the least.
    mirrored = _least([1 - high for _, high in reversed(atoms)], pooled[::-1])
    greatest = [1 - p for p in reversed(mirrored)]
    centred = [(low + high) / 2 for low, high in zip(least, greatest, strict=True)]
    if _margin(sites, atoms) >= min(_margin(centred, atoms) / 2, _WIDE_MARGIN):
        return list(percentiles)
    return [centred[sites.index(p)] for p in percentiles]


def _atom_of(population: Population, site: Fraction) -> tuple[Fraction, Fraction]:
    """The levels between which the site may move. One that is on an edge stays there."""
    if on_edge(population, float(site)):
        return site, site
    steps = population.steps
    atom = int(np.clip(np.searchsorted(steps, float(site)), 1, len(steps) - 1))
    return min(exact(steps[atom - 1]), site), max(exact(steps[atom]), site)


def _least(lows: Sequence[Fraction], pooled: Sequence[Fraction]) -> list[Fraction]:
    """The least increasing p from `lows` up, with p(j+1) − p(j−1) ≤ pooled(j) and p(m+1) = 1."""
    p = [Fraction(0), *lows, Fraction(1)]
    # A raised percentile may force a neighbour up. One sweep for each lets that run its course.
    for _ in range(len(p)):
        for j in range(2, len(lows) + 1):
            p[j - 1] = max(p[j - 1], p[j + 1] - pooled[j - 1])
            p[j] = max(p[j], p[j - 1])
    return p[1:-1]


def _margin(sites: Sequence[Fraction], atoms: Sequence[tuple[Fraction, Fraction]]) -> Fraction:
    """The least distance from a site that can move to an edge that its atom shares with another."""
    distances = []
    for site, (low, high) in zip(sites, atoms, strict=True):
        if low < high:
            distances += [abs(site - edge) for edge in (low, high) if 0 < edge < 1]
    return min(distances, default=Fraction(1))
