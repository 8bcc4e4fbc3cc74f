"""Welfare under scarce capacity for batches of sorted samples, linear in the number of agents.

Samples have shape (trials, agents). Capacities and ranks have shape (cells, facilities), and a
capacity of 0 is no facility. Results have shape (trials, cells). Trials are handled side by side,
so that the innermost loops compile to vector instructions.

Inside the kernels, `indices` are the ranks less 1, and `prefix[i, t]` is the sum of the first i
positions of the trial t.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from capflp.compiled import kernel
from capflp.populations import Array
from capflp.problem import InputError, require_few

# How many trials are handled side by side.
_LANES = 64


def welfare(samples: Array, capacities: ArrayLike, ranks: ArrayLike) -> tuple[Array, Array]:
    """`optimal_welfare` and `percentile_welfare` from one pass of prefix sums."""
    return _run(samples, capacities, ranks, optimum=True)


def optimal_welfare(samples: Array, capacities: ArrayLike) -> Array:
    """The welfare of the best disjoint windows, in any order, each served from its median.

    This is the upper bound (12) of `scarce`.
    """
    best, _ = _run(samples, capacities, None, optimum=True)
    return best


def percentile_welfare(samples: Array, capacities: ArrayLike, ranks: ArrayLike) -> Array:
    """The welfare of the greedy equilibrium, with facilities at these ranks, counted from 1.

    That equilibrium is the one built in the proof of Theorem 1 of `scarce`.
    """
    _, achieved = _run(samples, capacities, ranks, optimum=False)
    return achieved


def are_apart(capacities: ArrayLike, ranks: ArrayLike) -> bool:
    """Whether one cell's facilities never compete for an agent, so that ties do not matter."""
    return _apart(np.array(capacities, dtype=np.int64), np.array(ranks, dtype=np.int64))


def _run(
    samples: Array, capacities: ArrayLike, ranks: ArrayLike | None, *, optimum: bool
) -> tuple[Array, Array]:
    """The optimum's welfare and the mechanism's. One that was not asked for is left unset."""
    x = np.ascontiguousarray(samples, dtype=float)
    seats = np.ascontiguousarray(capacities, dtype=np.int64)
    if ranks is None:
        indices = np.zeros_like(seats)
    else:
        indices = np.ascontiguousarray(ranks, dtype=np.int64) - 1
    if x.ndim != 2 or seats.ndim != 2 or indices.shape != seats.shape:
        raise InputError("Give samples (trials, agents), capacities and ranks (cells, facilities).")
    trials, agents = x.shape
    if optimum:
        require_few(seats.shape[1])
    if (seats < 0).any() or (seats.sum(axis=1) > agents).any():
        raise InputError(f"Capacities must not be negative, nor sum to more than {agents} agents.")
    in_use = indices[seats > 0]
    if (in_use < 0).any() or (in_use >= agents).any():
        raise InputError(f"A rank must be from 1 to {agents}.")
    best = np.empty((len(seats), trials))
    achieved = np.empty((len(seats), trials))
    _batch(x, seats, indices, optimum, ranks is not None, best, achieved)
    return best.T, achieved.T


@kernel
def _batch(
    x: Array,
    seats: Array,
    indices: Array,
    optimum: bool,
    mechanism: bool,
    best: Array,
    achieved: Array,
) -> None:
    """Fill `best` if the `optimum` is wanted, and `achieved` if the `mechanism` is."""
    trials, agents = x.shape
    prefix = np.zeros((agents + 1, min(trials, _LANES)))
    for first in range(0, trials, _LANES):
        last = min(first + _LANES, trials)
        block = x[first:last]
        for i in range(agents):
            for t in range(len(block)):
                prefix[i + 1, t] = prefix[i, t] + block[t, i]
        for cell in range(len(seats)):
            if optimum:
                _best_windows(prefix, seats[cell], best[cell, first:last])
            if not mechanism:
                continue
            out = achieved[cell, first:last]
            if _apart(seats[cell], indices[cell]):
                _nearest_windows(block, prefix, seats[cell], indices[cell], out)
            else:
                for t in range(len(block)):
                    out[t] = _greedy(block[t], seats[cell], indices[cell])


@kernel
def _best_windows(prefix: Array, seats: Array, out: Array) -> None:
    """The optimum's welfare, by a dynamic programme over sets of facilities, written as bits.

    `least[S]` is the cost of the facilities in S, with at most `skipped` agents passed over. A
    window costs the sum of its upper half less that of its lower half.
    """
    sets = 1 << len(seats)
    served = seats.sum()
    least = np.full((sets, len(out)), np.inf)
    least[0] = 0.0
    seats_in = np.zeros(sets, np.int64)
    for j in range(len(seats)):
        bit = 1 << j
        for earlier in range(bit):
            seats_in[earlier + bit] = seats_in[earlier] + seats[j]
    for skipped in range(len(prefix) - served):
        for chosen in range(1, sets):
            for j in range(len(seats)):
                bit = 1 << j
                if not chosen & bit:
                    continue
                # The facility j comes last among those chosen.
                rest = chosen - bit
                start = skipped + seats_in[rest]
                stop = start + seats[j]
                low = start + seats[j] // 2
                high = start + (seats[j] + 1) // 2
                for t in range(len(out)):
                    cost = prefix[start, t] + prefix[stop, t] - prefix[low, t] - prefix[high, t]
                    cost += least[rest, t]
                    held = least[chosen, t]
                    least[chosen, t] = cost if cost < held else held
    for t in range(len(out)):
        out[t] = served - least[sets - 1, t]


@kernel
def _apart(seats: Array, indices: Array) -> bool:
    """Whether no agent can be among the nearest to two facilities (`scarce`, condition (2))."""
    for j in range(len(seats)):
        for i in range(j):
            both_exist = seats[i] > 0 and seats[j] > 0
            if both_exist and abs(indices[i] - indices[j]) < seats[i] + seats[j] - 1:
                return False
    return True


@kernel
def _nearest_windows(block: Array, prefix: Array, seats: Array, indices: Array, out: Array) -> None:
    """The welfare when each facility serves its k nearest agents, the cheapest window around it.

    Ours: with the site y at the index r, the window from a costs
    P(a) + P(a + k) − 2P(r) + y(2(r − a) − k).
    """
    site = np.empty(len(out))
    least = np.empty(len(out))
    out[:] = 0.0
    for j in range(len(seats)):
        k = seats[j]
        r = indices[j]
        if k == 0:
            continue
        for t in range(len(out)):
            site[t] = block[t, r]
            least[t] = np.inf
        for a in range(max(0, r - k + 1), min(r, block.shape[1] - k) + 1):
            surplus_on_left = float(2 * (r - a) - k)
            for t in range(len(out)):
                cost = prefix[a, t] + prefix[a + k, t] + site[t] * surplus_on_left
                held = least[t]
                least[t] = cost if cost < held else held
        for t in range(len(out)):
            out[t] += k - least[t] + 2 * prefix[r, t]


@kernel
def _greedy(x: Array, seats: Array, indices: Array) -> float:
    """Match the nearest free agent and open facility, again and again. Ties go to the left."""
    free_seats = seats.copy()
    # For each facility, the nearest agents on its two sides that may still be free.
    left = indices.copy()
    right = indices + 1
    taken = np.zeros(len(x), np.bool_)
    total = 0.0
    for _ in range(seats.sum()):
        nearest = np.inf
        agent = 0
        facility = 0
        for j in range(len(seats)):
            if free_seats[j] == 0:
                continue
            while left[j] >= 0 and taken[left[j]]:
                left[j] -= 1
            while right[j] < len(x) and taken[right[j]]:
                right[j] += 1
            for i in (left[j], right[j]):
                if 0 <= i < len(x):
                    distance = abs(x[i] - x[indices[j]])
                    if distance < nearest or (distance == nearest and x[i] < x[agent]):
                        nearest = distance
                        agent = i
                        facility = j
        taken[agent] = True
        free_seats[facility] -= 1
        total += 1 - nearest
    return total
