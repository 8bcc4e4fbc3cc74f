"""Percentiles at the edge of an atom, or of any other gap between the agents.

If exactly the share p of the population lies left of a gap, then the report at the percentile p
falls on either side of it with probability ½, however many agents there are. The limit of the
expected cost is then a mean over the sides.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from capflp.populations import Array, Population
from capflp.populations.base import ON_STEP, PAST_EDGE, floats


def on_edge(population: Population, percentiles: ArrayLike) -> Array:
    """For each percentile, whether the quantile jumps there."""
    p = floats(percentiles)
    jumps = population.jumps
    return np.searchsorted(jumps, p - ON_STEP) < np.searchsorted(jumps, p + ON_STEP)


def sides(population: Population, percentiles: ArrayLike) -> tuple[Array, Array]:
    """The left and the right position that each percentile may select. Off an edge they agree."""
    p = floats(percentiles)
    edge = on_edge(population, p)
    if not edge.any():
        position = population.quantile(p)
        return position, position
    nudge = np.where(edge, PAST_EDGE, 0.0)
    return population.quantile(p - nudge), population.quantile(p + nudge)


def same_side(p: Array, q: Array) -> Array:
    """The limit of the chance that the percentiles p ≤ q both fall left, or both right.

    Ours: the sample's shares left of the two gaps are jointly normal, with the correlation ρ of a
    Brownian bridge at p and q, so ρ² = p(1 − q) / (q(1 − p)). Two such normals have one sign with
    probability ½ + arcsin(ρ)/π.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        correlation = np.sqrt(np.nan_to_num(p * (1 - q) / (q * (1 - p))))
    return 0.5 + np.arcsin(np.minimum(correlation, 1)) / np.pi
