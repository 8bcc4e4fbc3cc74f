"""A population taken apart into plain components, and the stretches of the line that they fill.

The l_p costs and the maximum depend on rare agents far out, whom a mixture's or a truncation's
own quantile function cannot resolve. Its components can.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from capflp.populations import Array, Empirical, Mixture, Population, Rescaled, Truncated
from capflp.populations.base import PAST_EDGE

# A density is probed for empty stretches at this many points.
_PROBES = 4097
# Further out than this level, a flat cdf may be only a thin tail.
_THIN = 1e-9
# As a part of a component's width: how far beside a point we look for agents.
_BESIDE = 1e-7
_BISECTIONS = 52


@dataclass(frozen=True)
class Component:
    """`weight` times the part of `base` in (low, high], moved from x to offset + scale · x."""

    base: Population
    weight: float = 1.0
    offset: float = 0.0
    scale: float = 1.0
    low: float = -np.inf
    high: float = np.inf

    @property
    def ends(self) -> tuple[float, float]:
        """The least and the greatest position, before the move."""
        return max(self.low, self.base.support[0]), min(self.high, self.base.support[1])

    def moved(self, x: Array) -> Array:
        return self.offset + self.scale * x

    def atoms(self) -> tuple[Array, Array]:
        """The positions and the masses in a discrete base, before the move and the weight."""
        if isinstance(self.base, Empirical):
            x, masses = self.base.atoms, self.base.masses
        else:
            x, masses = self.base.quantile(self.base.steps[1:]), np.diff(self.base.steps)
        inside = (x > self.low) & (x <= self.high)
        return x[inside], masses[inside]


def components(population: Population) -> list[Component]:
    """The parts that hold agents, none of them rescaled, truncated or mixed any further."""
    if isinstance(population, Rescaled):
        return [
            replace(
                part,
                offset=population.offset + population.scale * part.offset,
                scale=population.scale * part.scale,
            )
            for part in components(population.base)
        ]
    if isinstance(population, Mixture):
        parts = []
        for weight, member in zip(population.weights, population.components, strict=True):
            parts += [replace(part, weight=weight * part.weight) for part in components(member)]
        return parts
    if isinstance(population, Truncated):
        return _truncated(population)
    return [Component(population)]


def _truncated(population: Truncated) -> list[Component]:
    parts = []
    total = 0.0
    for part in components(population.base):
        low, high = (np.array(population.support) - part.offset) / part.scale
        # An atom at the base's own left end stays in.
        if population.support[0] <= population.base.support[0]:
            low = -np.inf
        cut = replace(part, low=max(part.low, low), high=min(part.high, high))
        mass = float(cut.base.cdf(cut.high) - cut.base.cdf(cut.low))
        if mass > 0:
            parts.append(cut)
            total += cut.weight * mass
    return [replace(part, weight=part.weight / total) for part in parts]


class Islands:
    """The closed intervals that hold a bounded population's agents. An atom is one of length 0.

    `starts` and `ends` run from left to right, and `edges` are the levels of the gaps between.
    """

    def __init__(self, population: Population) -> None:
        intervals = np.vstack([part.moved(_intervals(part)) for part in components(population)])
        intervals = intervals[np.argsort(intervals[:, 0], kind="stable")]
        reached = np.maximum.accumulate(intervals[:, 1])
        is_gap = intervals[1:, 0] > reached[:-1]
        self.starts = intervals[np.append(True, is_gap), 0]
        self.ends = reached[np.append(is_gap, True)]
        self.edges = population.cdf((self.ends[:-1] + self.starts[1:]) / 2)

    def last_up_to(self, x: ArrayLike) -> Array:
        """The last agent at or left of x, or the first of all if there is none."""
        island = np.maximum(np.searchsorted(self.starts, x, side="right") - 1, 0)
        return np.clip(x, self.starts[island], self.ends[island])

    def first_past(self, x: ArrayLike) -> Array:
        """Where the agents right of x begin, or ∞ if there are none."""
        island = np.searchsorted(self.ends, x, side="right")
        inside = np.minimum(island, len(self.starts) - 1)
        return np.where(island == inside, np.maximum(x, self.starts[inside]), np.inf)


def _intervals(part: Component) -> Array:
    """A row (start, end) for each stretch that a bounded component fills, before its move."""
    if part.base.is_discrete:
        x, _ = part.atoms()
        return np.column_stack([x, x])
    base = part.base
    low, high = part.ends
    first, last = base.cdf([low, high])
    # SciPy's histograms do not tell of their empty bins, so the density is probed as well.
    probes = np.linspace(low, high, _PROBES)
    empty = base.cdf(probes[base.pdf(probes) == 0])
    gaps = np.union1d(base.jumps, empty)
    gaps = gaps[(gaps > first + _THIN) & (gaps < last - _THIN)]
    gaps = gaps[np.diff(gaps, prepend=-1) > PAST_EDGE]
    beside = _BESIDE * (high - low)
    starts = base.quantile(np.append(first, gaps) + PAST_EDGE)
    ends = base.quantile(np.append(gaps, last) - PAST_EDGE)
    if len(gaps):
        middles = (ends[:-1] + starts[1:]) / 2
        ends[:-1] = _rims(base, ends[:-1], middles)
        starts[1:] = _rims(base, starts[1:], middles)
    # A thin tail runs on to the end, even if it holds too few agents for a level to tell.
    if starts[0] - beside < low or base.pdf(starts[0] - beside) > 0:
        starts[0] = low
    if ends[-1] + beside > high or base.pdf(ends[-1] + beside) > 0:
        ends[-1] = high
    return np.column_stack([starts, ends])


def _rims(base: Population, inside: Array, outside: Array) -> Array:
    """Where the density ends, between each point that has agents and one that has none."""
    for _ in range(_BISECTIONS):
        middle = (inside + outside) / 2
        has_agents = base.pdf(middle) > 0
        inside = np.where(has_agents, middle, inside)
        outside = np.where(has_agents, outside, middle)
    return inside


class _WithEdges(Rescaled):
    def __init__(self, population: Population, edges: Array) -> None:
        super().__init__(population, 0, 1)
        self.name = population.name
        self._edges = edges

    @property
    def jumps(self) -> Array:
        return self._edges


def with_all_edges(population: Population) -> Population:
    """The same population, whose `jumps` include the gaps that only probing finds."""
    if population.is_discrete or not np.isfinite(population.support).all():
        return population
    edges = np.union1d(population.jumps, Islands(population).edges)
    if len(edges) == len(population.jumps):
        return population
    return _WithEdges(population, edges[np.diff(edges, prepend=-1) > PAST_EDGE])
