"""The cheapest split of sorted agents into consecutive groups, one for each facility.

A state counts how many facilities of each capacity are used, so equal capacities share their
states. The batched kernel is here too, since kernels that call each other must share a file.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from capflp.compiled import kernel
from capflp.populations import Array
from capflp.problem import InputError

MAX_STATES = 2**12
MAX_CELLS = 2**26


def _kinds(capacities: Sequence[int], agents: int) -> tuple[Array, Array, int]:
    """The distinct capacities, how many facilities have each, and the number of states."""
    counts = Counter(min(int(capacity), agents) for capacity in capacities)
    states = math.prod(count + 1 for count in counts.values())
    if states > MAX_STATES or states * (agents + 1) > MAX_CELLS:
        raise InputError(
            f"Too large for the exact optimum: {len(capacities)} facilities give {states:,} "
            f"subsets, for {agents:,} agents. The limits are {MAX_STATES:,} subsets (12 unequal "
            f"capacities) and {MAX_CELLS:,} for subsets times agents."
        )
    return np.array(list(counts)), np.array(list(counts.values())), states


def _fill(
    x: Array,
    prefix: Array,
    sizes: Array,
    counts: Array,
    widest: bool,
    best: Array,
    choice: Array,
) -> None:
    """Set `best[s, j]`, the least cost of the first j agents in state s, and how it is reached.

    The cost is the total distance to the medians or, if `widest`, the widest group's span.
    `choice` holds the last group's start times the number of kinds, plus its kind. Only the j
    that leave the other facilities able to seat the rest are filled.
    """
    n, kinds = len(x), len(sizes)
    total = (sizes * counts).sum()
    stack = np.empty((66, 4), np.int64)
    for state in range(1, len(best)):
        seats, rest = 0, state
        for kind in range(kinds):
            seats += rest % (counts[kind] + 1) * sizes[kind]
            rest //= counts[kind] + 1
        first, last = max(0, n - total + seats), min(n, seats)
        fresh, stride = True, 1
        for kind in range(kinds):
            step, size = stride, sizes[kind]
            stride *= counts[kind] + 1
            if state // step % (counts[kind] + 1) == 0:
                continue
            before = best[state - step]
            # The best start never moves left as j grows, so each j halves the range of the rest.
            stack[0, 0], stack[0, 1] = first, last
            stack[0, 2], stack[0, 3] = max(0, first - size), min(n, seats - size)
            depth = 1
            while depth:
                depth -= 1
                left, right = stack[depth, 0], stack[depth, 1]
                low, high = stack[depth, 2], stack[depth, 3]
                j = (left + right) // 2
                start, least = -1, prefix[0]
                for i in range(max(low, j - size), min(high, j) + 1):
                    if widest:
                        cost = max(before[i], x[j - 1] - x[i]) if i < j else before[i]
                    else:
                        middle = prefix[(i + j) // 2] + prefix[(i + j + 1) // 2]
                        cost = before[i] + prefix[i] + prefix[j] - middle
                    if start < 0 or cost <= least:
                        start, least = i, cost
                if fresh or least < best[state, j]:
                    best[state, j], choice[state, j] = least, start * kinds + kind
                if left < j:
                    stack[depth, 1], stack[depth, 3] = j - 1, start
                    depth += 1
                if j < right:
                    stack[depth, 0], stack[depth, 1] = j + 1, right
                    stack[depth, 2], stack[depth, 3] = start, high
                    depth += 1
            fresh = False


_fill_floats = kernel(_fill)


def best_groups(
    x: Array, capacities: Sequence[int], widest: bool = False
) -> list[tuple[int, int, int]]:
    """(facility, start, stop) from left to right, for sorted `x`. A group may be empty.

    An array of objects, such as Fractions, is solved exactly by the same code, uncompiled.
    """
    n = len(x)
    sizes, counts, states = _kinds(capacities, n)
    # Centring keeps the prefix sums accurate for positions far from 0.
    centred = x - x[n // 2]
    prefix = np.concatenate([np.zeros(1, x.dtype), np.cumsum(centred)])
    best, choice = np.zeros((states, n + 1), x.dtype), np.zeros((states, n + 1), np.int32)
    fill: Any = _fill if x.dtype == object else _fill_floats
    fill(centred, prefix, sizes, counts, widest, best, choice)

    unused = [[f for f, c in enumerate(capacities) if min(c, n) == size] for size in sizes]
    groups, state, stop = [], states - 1, n
    while state:
        start, kind = divmod(int(choice[state, stop]), len(sizes))
        groups.append((unused[kind].pop(), start, stop))
        state, stop = state - int(np.prod(counts[:kind] + 1)), start
    return groups[::-1]


@kernel
def _least_totals(positions: Array, sizes: Array, counts: Array, states: int) -> Array:
    trials, n = positions.shape
    best, choice = np.zeros((states, n + 1)), np.zeros((states, n + 1), np.int32)
    prefix, totals = np.zeros(n + 1), np.empty(trials)
    for trial in range(trials):
        x = positions[trial]
        for i in range(n):
            prefix[i + 1] = prefix[i] + (x[i] - x[n // 2])
        _fill_floats(x, prefix, sizes, counts, False, best, choice)
        totals[trial] = max(best[states - 1, n], 0.0)
    return totals


def least_totals(positions: Array, capacities: Sequence[int]) -> Array:
    """The least total distance for each sorted row of `positions`, of shape (trials, agents)."""
    return _least_totals(positions, *_kinds(capacities, positions.shape[1]))
