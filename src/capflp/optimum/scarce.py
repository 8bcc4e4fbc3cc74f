"""The best welfare under scarce capacity when agents can be made to use a facility."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

import numpy as np

from capflp.game.rules import coordinates
from capflp.problem import InputError, Outcome, Position, require_few, require_scarce

MAX_FORCED_FACILITIES = 12


def forced_optimum(reports: Sequence[Position], capacities: Sequence[int]) -> Outcome:
    """Fill every seat at the least total distance: the bound (12) of the `scarce` paper.

    Each facility serves a window of the sorted agents from its median. A dynamic programme over
    the facilities used and the agents skipped finds the best disjoint windows in O(2^m m n).
    The result need not be an equilibrium; for that see `equilibrium_optimum`.
    """
    seats = require_scarce(capacities, len(reports))
    require_few(len(seats), MAX_FORCED_FACILITIES)
    points = coordinates(reports)
    if points.shape[1] != 1:
        raise InputError(f"The optimum is for the line, not {points.shape[1]} dimensions.")
    order = np.argsort(points[:, 0], kind="stable")
    x = points[order, 0]
    # Centred, so that a large common offset costs no digits.
    sums = np.concatenate([[0], np.cumsum(x - x[len(x) // 2])])
    choices, sizes = len(x) - sum(seats) + 1, sorted(set(seats))
    costs = {}
    for k in sizes:
        start, half = np.arange(len(x) - k + 1), k // 2
        costs[k] = sums[start + k] - sums[start + k - half] - sums[start + half] + sums[start]

    # least[used][s]: the cost of `used[t]` windows of each size, with at most s agents skipped.
    states = itertools.product(*(range(seats.count(k) + 1) for k in sizes))
    least = {next(states): np.zeros(choices, dtype=sums.dtype)}

    def last_windows(used: tuple[int, ...]) -> list[tuple]:
        """For each size that can come last: it, the state before, its first start, the totals."""
        options = []
        for t, k in enumerate(sizes):
            if used[t]:
                before = (*used[:t], used[t] - 1, *used[t + 1 :])
                first = int(np.dot(before, sizes))
                options.append((k, before, first, least[before] + costs[k][first:][:choices]))
        return options

    for used in states:
        totals = [option[3] for option in last_windows(used)]
        least[used] = np.minimum.accumulate(np.minimum.reduce(totals))

    facilities: list[Position] = [None] * len(seats)
    assignment = np.full(len(x), None)
    used, skipped = max(least), choices - 1
    while any(used):
        k, used, first, total = min(last_windows(used), key=lambda o: o[3][: skipped + 1].min())
        skipped = int(np.argmin(total[: skipped + 1]))
        j = max(j for j, size in enumerate(seats) if size == k and facilities[j] is None)
        window = order[first + skipped :][:k]
        facilities[j] = reports[window[(k - 1) // 2]]
        assignment[window] = j
    return Outcome(tuple(facilities), tuple(assignment.tolist()))
