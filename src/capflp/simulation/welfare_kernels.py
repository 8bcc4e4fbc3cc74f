"""Welfare under scarce capacity for batches of sorted samples, linear in the number of agents.

Samples have shape (trials, agents). Capacities and ranks have shape (cells, facilities), and a
capacity of 0 is no facility. Results have shape (trials, cells). Trials are handled side by side,
so that the innermost loops compile to vector instructions.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from capflp.compiled import kernel
from capflp.populations import Array
from capflp.problem import InputError, require_few

_LANES = 64


def welfare(samples: Array, capacities: ArrayLike, ranks: ArrayLike) -> tuple[Array, Array]:
    """`optimal_welfare` and `percentile_welfare` from one pass of prefix sums."""
    return _run(samples, capacities, ranks, optimum=True)


def optimal_welfare(samples: Array, capacities: ArrayLike) -> Array:
    """The welfare of the best disjoint windows, in any order, each served from its median."""
    return _run(samples, capacities, None, optimum=True)[0]


def percentile_welfare(samples: Array, capacities: ArrayLike, ranks: ArrayLike) -> Array:
    """The welfare of the greedy equilibrium, with facilities at these ranks, counted from 1."""
    return _run(samples, capacities, ranks, optimum=False)[1]


def _run(
    samples: Array, capacities: ArrayLike, ranks: ArrayLike | None, *, optimum: bool
) -> tuple[Array, Array]:
    x = np.ascontiguousarray(samples, dtype=float)
    seats = np.ascontiguousarray(capacities, dtype=np.int64)
    at = np.ones_like(seats) if ranks is None else np.ascontiguousarray(ranks, dtype=np.int64)
    if x.ndim != 2 or seats.ndim != 2 or at.shape != seats.shape:
        raise InputError("Give samples (trials, agents), capacities and ranks (cells, facilities).")
    agents = x.shape[1]
    if optimum:
        require_few(seats.shape[1])
    if (seats < 0).any() or (seats.sum(axis=1) > agents).any():
        raise InputError(f"Capacities must not be negative, nor sum to more than {agents} agents.")
    if ((seats > 0) & ((at < 1) | (at > agents))).any():
        raise InputError(f"A rank must be from 1 to {agents}.")
    best, achieved = np.empty((2, len(seats), len(x)))
    _batch(x, seats, at - 1, optimum, ranks is not None, best, achieved)
    return best.T, achieved.T


@kernel
def _batch(
    x: Array, seats: Array, at: Array, optimum: bool, mechanism: bool, best: Array, achieved: Array
) -> None:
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
            if mechanism and _apart(seats[cell], at[cell]):
                _nearest_windows(block, prefix, seats[cell], at[cell], achieved[cell, first:last])
            elif mechanism:
                for t in range(len(block)):
                    achieved[cell, first + t] = _greedy(block[t], seats[cell], at[cell])


@kernel
def _best_windows(prefix: Array, seats: Array, out: Array) -> None:
    """least[S] is the cost of the facilities in S, with at most `skipped` agents passed over."""
    sets, total = 1 << len(seats), seats.sum()
    least = np.full((sets, len(out)), np.inf)
    least[0] = 0.0
    used = np.zeros(sets, np.int64)
    for j in range(len(seats)):
        for chosen in range(1 << j):
            used[chosen | 1 << j] = used[chosen] + seats[j]
    for skipped in range(len(prefix) - total):
        for chosen in range(1, sets):
            for j in range(len(seats)):
                if chosen >> j & 1:
                    rest, k = chosen ^ 1 << j, seats[j]
                    a = skipped + used[rest]
                    low, high = a + k // 2, a + (k + 1) // 2
                    for t in range(len(out)):
                        cost = prefix[a, t] + prefix[a + k, t] - prefix[low, t] - prefix[high, t]
                        cost += least[rest, t]
                        held = least[chosen, t]
                        least[chosen, t] = cost if cost < held else held
    for t in range(len(out)):
        out[t] = total - least[sets - 1, t]


@kernel
def _apart(seats: Array, at: Array) -> bool:
    """Whether no agent can be among the nearest to two facilities."""
    for j in range(len(seats)):
        for i in range(j):
            if seats[i] and seats[j] and abs(at[i] - at[j]) < seats[i] + seats[j] - 1:
                return False
    return True


@kernel
def _nearest_windows(block: Array, prefix: Array, seats: Array, at: Array, out: Array) -> None:
    site, least = np.empty(len(out)), np.empty(len(out))
    out[:] = 0.0
    for j in range(len(seats)):
        k, r = seats[j], at[j]
        if not k:
            continue
        for t in range(len(out)):
            site[t], least[t] = block[t, r], np.inf
        for a in range(max(0, r - k + 1), min(r, block.shape[1] - k) + 1):
            surplus = float(2 * (r - a) - k)
            for t in range(len(out)):
                cost = prefix[a, t] + prefix[a + k, t] + site[t] * surplus
                held = least[t]
                least[t] = cost if cost < held else held
        for t in range(len(out)):
            out[t] += k - least[t] + 2 * prefix[r, t]


@kernel
def _greedy(x: Array, seats: Array, at: Array) -> float:
    """Match the nearest free agent and open facility, again and again."""
    free, left, right = seats.copy(), at.copy(), at + 1
    taken, total = np.zeros(len(x), np.bool_), 0.0
    for _ in range(seats.sum()):
        nearest, agent, facility = np.inf, 0, 0
        for j in range(len(seats)):
            if not free[j]:
                continue
            while left[j] >= 0 and taken[left[j]]:
                left[j] -= 1
            while right[j] < len(x) and taken[right[j]]:
                right[j] += 1
            for i in (left[j], right[j]):
                if 0 <= i < len(x):
                    distance = abs(x[i] - x[at[j]])
                    if distance < nearest or (distance == nearest and x[i] < x[agent]):
                        nearest, agent, facility = distance, i, j
        taken[agent] = True
        free[facility] -= 1
        total += 1 - nearest
    return total
