"""The greedy equilibrium where facilities compete for agents, with ties broken as in `game`."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from capflp.compiled import kernel
from capflp.populations import Array
from capflp.problem import MAX_FACILITIES, require_few

_FACILITY_BITS = MAX_FACILITIES.bit_length()


def competing_welfare(
    x: Array, capacities: Sequence[int], ranks: Sequence[int], arrivals: Callable[[], Array]
) -> Array:
    """The welfare of `greedy_equilibrium` for sorted samples, as a column.

    Among equally near agents, the one who reports first is served first. `arrivals` gives each
    trial's agents in the order of their reports, as indices into the sample. That takes a shuffle,
    so it is called only if there is such a tie.
    """
    require_few(len(capacities))
    x = np.ascontiguousarray(x, dtype=float)
    seats = np.array(capacities, dtype=np.int64)
    indices = np.array(ranks, dtype=np.int64) - 1
    welfare = np.empty(len(x))
    if not _without_ties(x, seats, indices, welfare):
        _with_ties(x, seats, indices, np.ascontiguousarray(arrivals(), dtype=np.int64), welfare)
    return welfare[:, None]


@kernel
def _without_ties(samples: Array, seats: Array, indices: Array, welfare: Array) -> bool:
    """Fill `welfare`, or give up as soon as two agents are equally near to a facility.

    Each facility reaches the agents in the order of their distance. The one whose next agent is
    nearest moves on, and seats that agent if nobody else has.
    """
    trials, n = samples.shape
    m = len(seats)
    # An agent at infinity stands at each end, so indices into `x` are ranks.
    x = np.full(n + 2, np.inf)
    x[0] = -np.inf
    is_free = np.empty(n + 2, np.int64)
    free_seats = np.empty(m, np.int64)
    left = np.empty(m, np.int64)
    right = np.empty(m, np.int64)
    reach = np.empty(m)
    for trial in range(trials):
        for i in range(n):
            x[i + 1] = samples[trial, i]
        is_free[:] = 1
        for j in range(m):
            free_seats[j] = seats[j]
            left[j] = indices[j] + 1
            right[j] = indices[j] + 2
            reach[j] = 0.0
        total = 0.0
        waiting = m
        while waiting > 0:
            j = 0
            distance = reach[0]
            for other in range(1, m):
                j = other if reach[other] < distance else j
                distance = min(distance, reach[other])
            site = x[indices[j] + 1]
            # Counting in place of branching, since which way each step goes is a toss-up.
            goes_left = int(site - x[left[j]] == distance)
            agent = left[j] if goes_left else right[j]
            left[j] -= goes_left
            right[j] += 1 - goes_left
            reach[j] = min(site - x[left[j]], x[right[j]] - site)
            if reach[j] == distance:
                return False
            total += is_free[agent] * (1 - distance)
            free_seats[j] -= is_free[agent]
            is_free[agent] = 0
            if free_seats[j] == 0:
                reach[j] = np.inf
                waiting -= 1
        welfare[trial] = total
    return True


@kernel
def _with_ties(
    samples: Array, seats: Array, indices: Array, arrivals: Array, welfare: Array
) -> None:
    """As `_without_ties`, but all pairs of an agent and a facility at one distance come at once.

    They are taken by the agent's turn to report, and then by the facility.
    """
    trials, n = samples.shape
    m = len(seats)
    turn_of = np.empty(n, np.int64)
    is_taken = np.empty(n, np.bool_)
    free_seats = np.empty(m, np.int64)
    left = np.empty(m, np.int64)
    right = np.empty(m, np.int64)
    reach = np.empty(m)
    # A pair is one number, with the turn above the facility's bits, so that pairs sort in order.
    pairs = np.empty(n * m, np.int64)
    for trial in range(trials):
        x = samples[trial]
        for turn in range(n):
            turn_of[arrivals[trial, turn]] = turn
        is_taken[:] = False
        for j in range(m):
            free_seats[j] = seats[j]
            left[j] = indices[j]
            right[j] = indices[j] + 1
            reach[j] = 0.0
        total = 0.0
        distance = 0.0
        while distance < np.inf:
            count = 0
            order_matters = False
            for j in range(m):
                if reach[j] != distance:
                    continue
                site = x[indices[j]]
                before = count
                while left[j] >= 0 and site - x[left[j]] == distance:
                    pairs[count] = (turn_of[left[j]] << _FACILITY_BITS) + j
                    count += 1
                    left[j] -= 1
                while right[j] < n and x[right[j]] - site == distance:
                    pairs[count] = (turn_of[right[j]] << _FACILITY_BITS) + j
                    count += 1
                    right[j] += 1
                to_left = site - x[left[j]] if left[j] >= 0 else np.inf
                to_right = x[right[j]] - site if right[j] < n else np.inf
                reach[j] = min(to_left, to_right)
                # If each facility has room for all that it reaches, the first to reach one wins.
                if count - before > free_seats[j]:
                    order_matters = True
            if order_matters:
                pairs[:count].sort()
            for k in range(count):
                turn = pairs[k] >> _FACILITY_BITS
                j = pairs[k] - (turn << _FACILITY_BITS)
                if free_seats[j] > 0 and not is_taken[turn]:
                    is_taken[turn] = True
                    total += 1 - distance
                    free_seats[j] -= 1
                    if free_seats[j] == 0:
                        reach[j] = np.inf
            distance = np.inf
            for j in range(m):
                distance = min(distance, reach[j])
        welfare[trial] = total
