"""The best stable ranks for n agents when seats are scarce.

A *cluster* is one site, or two sites at adjacent ranks. Its facilities serve a run of neighbouring
agents. If no agent is within the reach of two clusters, the mechanism is stable and their costs
add. For two facilities, every stable mechanism is of this kind unless one has a single seat.

Costs are expected total distances. T is the table of `neighbours`.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np

from capflp.finite.neighbours import NeighbourDistances

Facilities = tuple[int, ...]


def site_total(table: NeighbourDistances, rank: int, seats: int) -> float:
    """The cost of one site with k seats at the rank r, which is Σ T(r, i, k − i) over 0 < i < k.

    The agent at the site takes one seat. Of the i-th agent on the left and the (k − i)-th on the
    right, exactly one gets another: the nearer.
    """
    left = np.arange(1, seats)
    return float(table.nearer(rank, left, seats - left).sum())


def adjacent_total(
    table: NeighbourDistances, rank: int, left_seats: int, right_seats: int
) -> float:
    """The cost of two sites at the ranks r and r + 1, with k₁ and k₂ seats and K = k₁ + k₂.

    The i-th agent left of both competes with the (K − 1 − i)-th right of both. If i < k₁, the left
    site has room for the first, and the right site is full before the second comes. So they compete
    for the left site, at the cost T(r, i, K − i). Otherwise they compete for the right one, at
    T(r + 1, i + 1, K − 1 − i).
    """
    seats = left_seats + right_seats
    for_left, for_right = np.arange(1, left_seats), np.arange(left_seats, seats - 1)
    at_left = table.nearer(rank, for_left, seats - for_left)
    at_right = table.nearer(rank + 1, for_right + 1, seats - 1 - for_right)
    return float(at_left.sum() + at_right.sum())


def total_beside_one_seat(table: NeighbourDistances, rank: int, seats: int, single: int) -> float:
    """As `site_total`, when the agent of the rank `single` has a facility of its own."""
    left = np.arange(1, seats)
    right = seats - left
    if single < rank:
        left = np.where(rank - left <= single, left + 1, left)
    else:
        right = np.where(rank + right >= single, right + 1, right)
    return float(table.nearer(rank, left, right).sum())


def spaced_total(
    table: NeighbourDistances, capacities: Sequence[int], ranks: Sequence[int]
) -> float:
    """The cost of sites that no agent can reach two of, as those of a limit design are."""
    seats = dict.fromkeys(ranks, 0)
    for rank, capacity in zip(ranks, capacities, strict=True):
        seats[rank] += capacity
    return sum(site_total(table, rank, pooled) for rank, pooled in seats.items())


@dataclass(frozen=True, order=True)
class _Choice:
    """Some facilities' ranks, as (facility, rank). `nudged` is the cost that is compared."""

    nudged: float
    cost: float
    ranks: tuple[tuple[int, int], ...]


_IMPOSSIBLE = _Choice(math.inf, math.inf, ())


def best_stable_ranks(
    table: NeighbourDistances, capacities: Sequence[int]
) -> tuple[tuple[int, ...], float]:
    """The ranks of the cheapest clusters, one for each capacity, and their cost."""
    best = _best_clusters(table, capacities)
    if len(capacities) == 2 and 1 in capacities:
        best = min(best, *_with_one_seat_anywhere(table, capacities))
    return tuple(rank for _, rank in sorted(best.ranks)), best.cost


def _best_clusters(table: NeighbourDistances, capacities: Sequence[int]) -> _Choice:
    """Clusters are placed from the left. What is still to decide depends only on which facilities
    remain, and on the last rank that the earlier clusters can reach."""
    agents = table.agents

    @cache
    def cluster_cost(rank: int, seats: tuple[int, ...]) -> float:
        if len(seats) == 1:
            return site_total(table, rank, *seats)
        return adjacent_total(table, rank, *seats)

    @cache
    def from_each_rank(remaining: Facilities, sites: tuple[Facilities, ...]) -> list[_Choice]:
        """Entry r − 1 is the best choice whose first cluster is `sites`, at a rank from r on."""
        seats = tuple(sum(capacities[facility] for facility in site) for site in sites)
        spare = sum(seats) - len(sites)
        others = tuple(each for each in remaining if not any(each in site for site in sites))
        choices = [_IMPOSSIBLE] * (agents + 1)
        for rank in range(agents - len(sites) + 1, 0, -1):
            later = best_after(others, min(rank + len(sites) - 1 + spare, agents))
            cost = cluster_cost(rank, seats)
            ranks = tuple((each, rank + k) for k, site in enumerate(sites) for each in site)
            nudged = cost + table.nudge * rank * len(ranks)
            here = _Choice(nudged + later.nudged, cost + later.cost, ranks + later.ranks)
            choices[rank - 1] = min(here, choices[rank])
        return choices

    @cache
    def best_after(remaining: Facilities, reached: int) -> _Choice:
        """The best place for the remaining facilities, none of which may reach a rank this low."""
        if not remaining:
            return _Choice(0.0, 0.0, ())
        best = _IMPOSSIBLE
        for sites in _clusters(remaining):
            spare = sum(capacities[each] for site in sites for each in site) - len(sites)
            # The first cluster may reach past the leftmost agent.
            lowest = reached + spare + 1 if reached > 0 else 1
            if lowest <= agents:
                best = min(best, from_each_rank(remaining, sites)[lowest - 1])
        return best

    return best_after(tuple(range(len(capacities))), 0)


@cache
def _clusters(facilities: Facilities) -> list[tuple[Facilities, ...]]:
    """Every way to put some of the facilities at one site, or at two."""
    found: list[tuple[Facilities, ...]] = []
    for places in product(("first", "second", "later"), repeat=len(facilities)):
        placed = list(zip(facilities, places, strict=True))
        first = tuple(facility for facility, place in placed if place == "first")
        second = tuple(facility for facility, place in placed if place == "second")
        if first:
            found.append((first, second) if second else (first,))
    return found


def _with_one_seat_anywhere(
    table: NeighbourDistances, capacities: Sequence[int]
) -> Iterator[_Choice]:
    """A facility of one seat keeps its own agent, so it is stable at any rank."""
    small = capacities.index(1)
    large = 1 - small
    for rank, single in product(range(1, table.agents + 1), repeat=2):
        if rank != single:
            cost = total_beside_one_seat(table, rank, capacities[large], single)
            nudged = cost + table.nudge * (rank + single)
            yield _Choice(nudged, cost, ((large, rank), (small, single)))
