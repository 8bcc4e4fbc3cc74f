"""The best sites anywhere in the plane, by trying every way to share out a few agents.

A *group* is a set of agents, stored as the number whose bit i says whether it has agent i. An array
of costs has an entry for each group: its cost at its own best site.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from capflp.game.rules import Assignment
from capflp.plane.centres import WeberSearch, best_site
from capflp.plane.metrics import Metric, Pairs, lengths
from capflp.populations import Array
from capflp.problem import InputError, Objective

MAX_AGENTS = 16
_STEPS_BETWEEN_PRUNINGS = 4


def plane_optimum(
    positions: Pairs, capacities: Sequence[int], metric: Metric, objective: Objective = "total"
) -> tuple[Pairs, Assignment]:
    """The sites and the assignment with the least total or maximum distance.

    With scarce capacity every seat is filled, by whichever agents travel least in all. That is the
    most welfare if agents can be sent to facilities (`scarce`, bound (12)). The Euclidean total is
    within a relative 1e-9 of the least, and the other costs are exact up to rounding.
    """
    agents = len(positions)
    if len(capacities) == 1 and capacities[0] >= agents and objective == "total":
        return best_site(positions, metric, objective)[np.newaxis], (0,) * agents
    _require_solvable(agents, capacities, objective)
    splits = _Splits(agents, capacities, objective)
    if objective == "max":
        costs = _radii(positions, splits.members, metric)
    elif metric == "manhattan":
        costs = _manhattan_totals(positions, splits.members)
    else:
        costs = _euclidean_totals(positions, splits)

    sites = []
    assignment: list[int | None] = [None] * agents
    for facility, group in enumerate(splits.best(costs)[: len(capacities)]):
        served = np.flatnonzero(splits.members[group])
        # Only a lone agent leaves a facility idle, and it then opens beside them.
        sites.append(best_site(positions[served] if served.size else positions, metric, objective))
        for agent in served:
            assignment[agent] = facility
    return np.array(sites), tuple(assignment)


def _require_solvable(agents: int, capacities: Sequence[int], objective: Objective) -> None:
    if agents > MAX_AGENTS or len(capacities) > 2:
        raise InputError(
            f"In the plane the optimum is limited to {MAX_AGENTS} agents and 2 facilities, not "
            f"{agents:,} and {len(capacities)}. The mechanism median takes any number."
        )
    if objective == "max" and sum(capacities) < agents:
        raise InputError(
            f"With {sum(capacities)} seats for {agents} agents the optimum is of total welfare."
        )


class _Splits:
    """The pairs of groups that two facilities may serve. A missing second has no seats."""

    def __init__(self, agents: int, capacities: Sequence[int], objective: Objective) -> None:
        self._groups = np.arange(2**agents)
        bits = 2 ** np.arange(agents)
        self.members: NDArray[np.bool_] = (self._groups[:, np.newaxis] & bits) > 0
        self._combine = np.add if objective == "total" else np.maximum
        self._is_scarce = sum(capacities) < agents
        first_seats = min(capacities[0], agents)
        second_seats = min(sum(capacities[1:]), agents)
        sizes = self.members.sum(axis=1)
        if self._is_scarce:
            self._fits = (sizes == first_seats, sizes == second_seats)
            return
        # Giving an idle facility one agent costs nothing, so neither need be idle.
        fewest = max(agents - second_seats, 1)
        most = first_seats
        if len(capacities) == 2 and agents > 1:
            most = min(first_seats, agents - 1)
        fits_first = (fewest <= sizes) & (sizes <= most)
        # Reversing an array takes each group to its complement.
        self._fits = (fits_first, fits_first[::-1])

    def least_with(self, costs: Array, facility: int) -> Array:
        """For each group, the least cost of a split that gives it to this facility."""
        own = np.where(self._fits[facility], costs, np.inf)
        other = np.where(self._fits[1 - facility], costs, np.inf)
        if self._is_scarce:
            other = _over_subgroups(other, np.minimum)
        return self._combine(own, other[::-1])

    def best(self, costs: Array) -> tuple[int, int]:
        """The two groups of the cheapest split."""
        first = int(self.least_with(costs, 0).argmin())
        is_partner = self._fits[1] & ((self._groups & first) == 0)
        if not self._is_scarce:
            is_partner &= (self._groups | first) == self._groups[-1]
        return first, int(np.where(is_partner, costs, np.inf).argmin())


def _over_subgroups(values: Array, extreme: np.ufunc) -> Array:
    """For each group, the least or the greatest value of any of its subgroups."""
    result = values.copy()
    bit = 1
    while bit < len(result):
        # The middle axis tells the groups without this agent from those with them.
        halves = result.reshape(-1, 2, bit)
        halves[:, 1] = extreme(halves[:, 0], halves[:, 1])
        bit *= 2
    return result


def _manhattan_totals(positions: Pairs, members: NDArray[np.bool_]) -> Array:
    """On each axis some agent's coordinate is a median, so try them all."""
    totals = np.zeros(len(members))
    for coordinates in positions.T:
        apart = np.abs(coordinates[:, np.newaxis] - coordinates)
        totals += np.einsum("ki,ij->kj", members, apart).min(axis=1)
    return totals


def _radii(positions: Pairs, members: NDArray[np.bool_], metric: Metric) -> Array:
    """Each group's least maximum distance. By Helly's theorem, three of its agents decide it."""
    sizes = members.sum(axis=1)
    radii = np.zeros(len(members))
    for group in np.flatnonzero((sizes == 2) | (sizes == 3)):
        few = positions[members[group]]
        offsets = few - few[0]
        radii[group] = lengths(offsets - best_site(offsets, metric, "max"), metric).max()
    return _over_subgroups(radii, np.maximum)


def _euclidean_totals(positions: Pairs, splits: _Splits) -> Array:
    """Upper bounds on the totals, which are tight for every group that may be in the best split."""
    # The empty group, number 0, costs nothing and is left out of the search.
    search = WeberSearch(positions, splits.members[1:])
    while True:
        lower = np.insert(search.lower, 0, 0)
        upper = np.insert(search.upper, 0, 0)
        best_known = splits.least_with(upper, 0).min()
        at_best = np.minimum(splits.least_with(lower, 0), splits.least_with(lower, 1))
        contenders = np.flatnonzero((at_best[1:] < best_known) & search.is_open)
        if not contenders.size:
            return upper
        for _ in range(_STEPS_BETWEEN_PRUNINGS):
            search.step(contenders)
