"""The limit of the least maximum distance within the capacities.

For a radius and an order of the facilities, each in turn takes agents from the left until it is
full or spans twice the radius. The optimum is the least radius at which some order takes everyone.

A sample's share left of a gap is off by about 1/√n. If a facility is full just at that gap, a few
agents may have to cross it, and a single one decides the maximum. So the optimum is computed with
slightly more seats and with slightly fewer, and where those differ its limit is random.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import permutations
from typing import NamedTuple

import numpy as np

from capflp.limits.norm_costs import side_chances
from capflp.limits.norm_parts import Islands
from capflp.populations import Array, Population
from capflp.populations.base import PAST_EDGE
from capflp.problem import InputError

# In levels: stands for a sample's error, being far above rounding and far below an atom's mass.
_SAMPLING = 1e-10
# Radii this close, relative to their size, are the same.
_SAME = 1e-6
# Each round narrows the bracket by the number of radii tried, until it is this narrow.
_RADII_TRIED = 16
_NARROW = 1e-11
_MOST_ROUNDS = 30


class _Cover(NamedTuple):
    """A radius that suffices, and the sites in the order of the shares."""

    radius: float
    sites: Array


def max_optimum(population: Population, shares: Sequence[Fraction]) -> tuple[Array, float]:
    """The sites in the order of the shares, and the limit of the optimum's expected cost."""
    covers = _Covers(population, shares)
    widths = np.array([float(share) for share in shares])[covers.orders]
    lucky = covers.least(widths + _SAMPLING)
    if sum(shares) == 1:
        unlucky = covers.unlucky_radius_if_full(widths)
    else:
        # A facility with a seat for everyone has enough in any sample.
        unlucky = covers.least(np.where(widths < 1, widths - _SAMPLING, 1)).radius
    if unlucky - lucky.radius <= _SAME * unlucky:
        return lucky.sites, (lucky.radius + unlucky) / 2
    if len(shares) == 2:
        return _mean_over_sides(covers, shares)
    raise InputError(
        f"The least maximum distance for {population.name} lies between {lucky.radius:.7g} and "
        f"{unlucky:.7g}, and chance may decide it however many agents there are: a facility is "
        "full exactly at a gap, so a few agents may have to cross it. That limit is computed only "
        "for two facilities. Raise the shares slightly."
    )


def _mean_over_sides(covers: _Covers, shares: Sequence[Fraction]) -> tuple[Array, float]:
    """The mean optimum for two facilities, and the sites in the likeliest case.

    Ours: the cut between the windows lies from the percentile 1 − q of the right facility to the
    percentile q of the left one. So the optimum depends only on the sides on which those fall.
    """
    ends = sorted({*shares, *(1 - share for share in shares)} - {0, 1})
    edges = [end for end in ends if covers.jumps_at(float(end))]
    outcomes = []
    for pattern, chance in side_chances(np.array(edges, dtype=float)).items():
        shifts = dict.fromkeys([0, 1, *ends], 0.0)
        for edge, fell_right in zip(edges, pattern, strict=True):
            shifts[edge] = _SAMPLING if fell_right else -_SAMPLING
        widths = []
        for left, right in covers.orders:
            left_width = float(shares[left]) + shifts[shares[left]]
            right_width = float(shares[right]) - shifts[1 - shares[right]]
            widths.append([left_width, right_width])
        outcomes.append((chance, covers.least(np.array(widths))))
    _, likeliest = max(outcomes, key=lambda outcome: round(outcome[0], 9))
    return likeliest.sites, sum(chance * cover.radius for chance, cover in outcomes)


class _Covers:
    """Covers a population with windows. `orders` has a row for each distinct order."""

    def __init__(self, population: Population, shares: Sequence[Fraction]) -> None:
        self._population = population
        self._islands = Islands(population)
        self._low = float(self._islands.starts[0])
        self._high = float(self._islands.ends[-1])
        orders: dict[tuple[Fraction, ...], tuple[int, ...]] = {}
        for order in permutations(range(len(shares))):
            orders.setdefault(tuple(shares[facility] for facility in order), order)
        self.orders = np.array(list(orders.values()))

    def _position(self, levels: Array) -> Array:
        """The quantile. Beside an edge it is the gap's rim, however few agents are there."""
        islands = self._islands
        island = np.searchsorted(islands.edges, levels)
        if self._population.is_discrete:
            return islands.starts[island]
        distinct, index = np.unique(levels, return_inverse=True)
        x = self._population.quantile(distinct)[index].reshape(levels.shape)
        edges = np.concatenate([[-1], islands.edges, [2]])
        beside = (self.orders.shape[1] + 1) * _SAMPLING
        x = np.where(levels - edges[island] < beside, islands.starts[island], x)
        return np.where(edges[island + 1] - levels < beside, islands.ends[island], x)

    def jumps_at(self, level: float) -> bool:
        below, above = self._position(level + np.array([-_SAMPLING, _SAMPLING]))
        is_edge = np.abs(self._islands.edges - level) < _SAMPLING
        return bool(is_edge.any() or above - below > _SAME * (self._high - self._low))

    def _starts(self, widths: Array, radii: Array) -> list[Array]:
        """For each row of widths and each radius: where each window starts, and then the rest."""
        starts = [np.full((len(widths), len(radii)), self._low)]
        level = np.zeros_like(starts[0])
        for width in widths.T:
            full = level + width[:, None]
            past_seats = np.where(
                full >= 1 - PAST_EDGE, np.inf, self._position(np.minimum(full, 1))
            )
            past_reach = self._islands.first_past(starts[-1] + 2 * radii)
            # The level is read in the middle of any gap, where rounding cannot misplace an atom.
            last_reached = self._islands.last_up_to(starts[-1] + 2 * radii)
            level = np.minimum(full, self._population.cdf((last_reached + past_reach) / 2))
            starts.append(np.minimum(past_seats, past_reach))
        return starts

    def least(self, widths: Array) -> _Cover:
        """The least radius, if the facilities of each order have the shares in its row."""
        rows = np.arange(len(widths))
        low = 0.0
        # More than enough for one facility to reach everyone.
        high = self._high - self._low
        for _ in range(_MOST_ROUNDS):
            radii = np.linspace(low, high, _RADII_TRIED + 1)
            takes_all = np.isinf(self._starts(widths[rows], radii)[-1])
            first = int(takes_all.any(axis=0).argmax())
            rows = rows[takes_all[:, first]]
            low = radii[max(first - 1, 0)]
            high = radii[first]
            if high - low <= _NARROW * high:
                break
        starts = np.ravel(self._starts(widths[rows[:1]], np.array([high])))
        # A facility that is not needed stands with the last agent.
        firsts = np.minimum(starts[:-1], self._high)
        lasts = self._islands.last_up_to(np.minimum(firsts + 2 * high, starts[1:]))
        sites = (firsts + lasts) / 2
        return _Cover(float(high), sites[np.argsort(self.orders[rows[0]])])

    def unlucky_radius_if_full(self, widths: Array) -> float:
        """The least radius if no seat is spare, and each window must reach just past its cuts."""
        cuts = np.cumsum(widths, axis=1)[:, :-1]
        firsts = np.insert(self._position(cuts - _SAMPLING), 0, self._low, axis=1)
        lasts = np.insert(self._position(cuts + _SAMPLING), cuts.shape[1], self._high, axis=1)
        return float((lasts - firsts).max(axis=1).min() / 2)
