"""The best welfare under scarce capacity when agents can be made to use a facility.

Ours: some optimum has each facility serve a *window*, a run of consecutive sorted agents, from its
median. A dynamic programme finds the best disjoint windows. It lays them from left to right, and
its state is how many windows of each size it has laid and how many agents it has skipped.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from capflp.game.rules import coordinates
from capflp.problem import InputError, Outcome, Position, require_few, require_scarce

MAX_FORCED_FACILITIES = 12

# How many windows of each size are laid, from the smallest size to the largest.
_Laid: TypeAlias = tuple[int, ...]


def forced_optimum(
    reports: Sequence[float | Fraction] | NDArray[Any], capacities: Sequence[int]
) -> Outcome:
    """Fill every scarce seat at the least total distance, with the agents told where to go.

    Its welfare, the largest Σ (1 − distance) over all sites and all ways to fill the seats, is the
    upper bound (12) of `scarce`. The outcome need not be an equilibrium: for the best one, see
    `equilibrium_optimum`. For n agents and m facilities it takes O(2ᵐ m n) after the sort.

    Parameters
    ----------
    reports
        The agents' positions on the line, in any order. Whole numbers and fractions are solved
        exactly.
    capacities
        Each facility's number of seats, for up to 12 facilities. There must be fewer seats than
        agents.

    Returns
    -------
    Outcome
        Where the facilities open, and who is served where.

    Examples
    --------
    >>> capflp.forced_optimum([0, 1, 5, 8, 9, 10], capacities=[3, 2])
    Outcome(facilities=(9, 0), assignment=(1, 1, None, 0, 0, 0))
    """
    points = coordinates(reports)
    capacities = require_scarce(capacities, len(points))
    require_few(len(capacities), MAX_FORCED_FACILITIES)
    if points.shape[1] != 1:
        raise InputError(f"The optimum is for the line, not {points.shape[1]} dimensions.")
    order = np.argsort(points[:, 0], kind="stable")
    x = points[order, 0]

    facilities: list[Position] = [None] * len(capacities)
    assignment = np.full(len(x), None)
    unplaced = list(range(len(capacities)))
    for start, size in _Windows(x, capacities).best_from_the_right():
        facility = max(j for j in unplaced if capacities[j] == size)
        unplaced.remove(facility)
        facilities[facility] = x.item(start + (size - 1) // 2)
        assignment[order[start : start + size]] = facility
    return Outcome(tuple(facilities), tuple(assignment.tolist()))


def _window_costs(sums: NDArray[Any], size: int) -> NDArray[Any]:
    """For each start, the window's total distance to its median, given the prefix sums.

    That is the sum of its top ⌊size/2⌋ positions, less the sum of its bottom ⌊size/2⌋.
    """
    start = np.arange(len(sums) - size)
    half = size // 2
    return sums[start + size] - sums[start + size - half] - sums[start + half] + sums[start]


class _LastWindow(NamedTuple):
    """One choice of the size of the rightmost window."""

    size: int
    before: _Laid
    # The agents in the windows before it. It starts after these and after those skipped.
    seated_before: int
    # For each number of agents skipped, the least cost of all the windows.
    totals: NDArray[Any]


class _Windows:
    """The dynamic programme for the sorted positions x."""

    def __init__(self, x: NDArray[Any], capacities: Sequence[int]) -> None:
        self._sizes = sorted(set(capacities))
        self._all_laid = tuple(capacities.count(size) for size in self._sizes)
        self._unserved = len(x) - sum(capacities)
        # Centred, so that a large common offset costs no digits.
        sums = np.concatenate([[0], np.cumsum(x - x[len(x) // 2])])
        self._costs = {size: _window_costs(sums, size) for size in self._sizes}

        # _least[laid][s] is the least cost of those windows with at most s agents skipped.
        none_laid, *others = itertools.product(*(range(count + 1) for count in self._all_laid))
        self._least = {none_laid: np.zeros(self._unserved + 1, dtype=sums.dtype)}
        for laid in others:
            totals = [last.totals for last in self._last_windows(laid)]
            self._least[laid] = np.minimum.accumulate(np.minimum.reduce(totals))

    def _last_windows(self, laid: _Laid) -> list[_LastWindow]:
        choices = []
        for index, size in enumerate(self._sizes):
            if laid[index] == 0:
                continue
            before = (*laid[:index], laid[index] - 1, *laid[index + 1 :])
            seated = int(np.dot(before, self._sizes))
            own_costs = self._costs[size][seated : seated + self._unserved + 1]
            choices.append(_LastWindow(size, before, seated, self._least[before] + own_costs))
        return choices

    def best_from_the_right(self) -> list[tuple[int, int]]:
        """The start and the size of each window of an optimum."""
        windows = []
        laid = self._all_laid
        skipped = self._unserved
        while any(laid):
            choices = self._last_windows(laid)
            least = [choice.totals[: skipped + 1].min() for choice in choices]
            last = choices[least.index(min(least))]
            skipped = int(np.argmin(last.totals[: skipped + 1]))
            windows.append((last.seated_before + skipped, last.size))
            laid = last.before
        return windows
