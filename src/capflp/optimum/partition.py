"""The cheapest split of sorted agents into consecutive groups, one for each facility.

Ours, a dynamic programme. Facilities of equal capacity are of one *kind*, and a *state* says how
many of each kind are used. The least cost of the first j agents in a state s is

    best[s, j] = min of best[s less one facility, i] + cost(agents i to j − 1),

over the kinds in s and the starts i at which the group fits that kind. For the maximum distance,
the larger of the two terms replaces their sum.

A state is stored as one number, with a digit for each kind, the first kind lowest. The digit of a
kind with c facilities has the base c + 1.

The batched kernel is here too, since kernels that call each other must share a file.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from numba.extending import register_jitable

from capflp.compiled import kernel
from capflp.populations import Array
from capflp.problem import InputError

MAX_STATES = 2**12
MAX_CELLS = 2**26
# Halving a range of 64-bit indices leaves fewer ranges than this waiting.
_STACK_DEPTH = 66
# From here on a shortcut is tried first. It is above the cells of a limit's optimum.
_MANY_AGENTS = 50_000

_Group = tuple[int, int, int]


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


@register_jitable(inline="always")
def _seats_in(state: int, sizes: Array, counts: Array) -> int:
    """The total capacity of the facilities that a state uses."""
    seats = 0
    for kind in range(len(sizes)):
        base = counts[kind] + 1
        seats += (state % base) * sizes[kind]
        state //= base
    return seats


@register_jitable(inline="always")
def _best_start(
    x: Array, prefix: Array, widest: bool, before: Array, low: int, high: int, j: int
) -> tuple[int, Any]:
    """The best start i, from low to high, of a last group that ends before j, and the cost with it.

    `before[i]` is the cost of the first i agents. A group's total distance to its median is the sum
    of its upper half less the sum of its lower half. On a tie the last start wins.
    """
    start = -1
    least = prefix[0]
    for i in range(low, high + 1):
        if not widest:
            middle = prefix[(i + j) // 2] + prefix[(i + j + 1) // 2]
            cost = before[i] + prefix[i] + prefix[j] - middle
        elif i < j:
            cost = max(before[i], x[j - 1] - x[i])
        else:
            cost = before[i]
        if start < 0 or cost <= least:
            start = i
            least = cost
    return start, least


@register_jitable(inline="always")
def _push(stack: Array, depth: int, first: int, last: int, low: int, high: int) -> int:
    """Note that the j from first to last have their best starts from low to high."""
    stack[depth, 0] = first
    stack[depth, 1] = last
    stack[depth, 2] = low
    stack[depth, 3] = high
    return depth + 1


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
    `prefix[i]` is the sum of the first i positions. `choice` holds the last group's start times the
    number of kinds, plus its kind.

    The best start never moves left as j grows. So the middle j of a range is solved first, and its
    start bounds those of both halves.
    """
    n = len(x)
    kinds = len(sizes)
    all_seats = (sizes * counts).sum()
    stack = np.empty((_STACK_DEPTH, 4), np.int64)
    for state in range(1, len(best)):
        seats = _seats_in(state, sizes, counts)
        # Only these j fit the state's facilities and leave the others able to seat the rest.
        fewest = max(0, n - (all_seats - seats))
        most = min(n, seats)
        is_first_kind = True
        next_place_value = 1
        for kind in range(kinds):
            place_value = next_place_value
            next_place_value *= counts[kind] + 1
            used = (state // place_value) % (counts[kind] + 1)
            if used == 0:
                continue
            size = sizes[kind]
            before = best[state - place_value]
            depth = _push(stack, 0, fewest, most, max(0, fewest - size), min(n, seats - size))
            while depth > 0:
                depth -= 1
                first, last = stack[depth, 0], stack[depth, 1]
                low, high = stack[depth, 2], stack[depth, 3]
                j = (first + last) // 2
                start, least = _best_start(
                    x, prefix, widest, before, max(low, j - size), min(high, j), j
                )
                if is_first_kind or least < best[state, j]:
                    best[state, j] = least
                    choice[state, j] = start * kinds + kind
                if first < j:
                    depth = _push(stack, depth, first, j - 1, low, start)
                if j < last:
                    depth = _push(stack, depth, j + 1, last, start, high)
            is_first_kind = False


_fill_floats = kernel(_fill)


def best_groups(x: Array, capacities: Sequence[int], widest: bool = False) -> list[_Group]:
    """(facility, start, stop) from left to right, for sorted `x`. A group may be empty.

    An array of objects, such as Fractions, is solved exactly by the same code, uncompiled.
    """
    if len(x) >= _MANY_AGENTS and len(capacities) > 2 and len(set(capacities)) > 1:
        # Equal facilities need far fewer states, and often their groups fit the true capacities.
        relaxed = _search(x, [max(capacities)] * len(capacities), widest)
        groups = _fitted(relaxed, capacities)
        if groups is not None:
            return groups
    return _search(x, capacities, widest)


def _fitted(groups: list[_Group], capacities: Sequence[int]) -> list[_Group] | None:
    """The same groups, each with a facility that can seat it, or None if there is no such match.

    From the right, a group takes the first kind that leaves a match for the rest, as in `_search`.
    """
    sizes = [stop - start for _, start, stop in groups]
    agents = sum(sizes)
    seats = [min(capacity, agents) for capacity in capacities]
    unused = sorted(range(len(seats)), key=lambda each: (seats.index(seats[each]), -each))
    fitted: list[_Group] = []
    for _, start, stop in reversed(groups):
        size = sizes.pop()
        for facility in unused:
            others = sorted(seats[each] for each in unused if each != facility)
            rest_fits = all(need <= has for need, has in zip(sorted(sizes), others, strict=True))
            if size <= seats[facility] and rest_fits:
                break
        else:
            return None
        unused.remove(facility)
        fitted.insert(0, (facility, start, stop))
    return fitted


def _search(x: Array, capacities: Sequence[int], widest: bool) -> list[_Group]:
    n = len(x)
    sizes, counts, states = _kinds(capacities, n)
    # Centring keeps the prefix sums accurate for positions far from 0.
    centred = x - x[n // 2]
    prefix = np.concatenate([np.zeros(1, x.dtype), np.cumsum(centred)])
    best = np.zeros((states, n + 1), x.dtype)
    choice = np.zeros((states, n + 1), np.int32)
    fill: Any = _fill if x.dtype == object else _fill_floats
    fill(centred, prefix, sizes, counts, widest, best, choice)

    # Follow the choices back from the state that uses every facility.
    unused: dict[int, list[int]] = {size: [] for size in sizes}
    for facility, capacity in enumerate(capacities):
        unused[min(capacity, n)].append(facility)
    groups = []
    state = states - 1
    stop = n
    while state > 0:
        start, kind = divmod(int(choice[state, stop]), len(sizes))
        groups.append((unused[sizes[kind]].pop(), start, stop))
        place_value = int(np.prod(counts[:kind] + 1))
        state -= place_value
        stop = start
    return groups[::-1]


@kernel
def _least_totals(positions: Array, sizes: Array, counts: Array, states: int) -> Array:
    trials, n = positions.shape
    best = np.zeros((states, n + 1))
    choice = np.zeros((states, n + 1), np.int32)
    prefix = np.zeros(n + 1)
    totals = np.empty(trials)
    for trial in range(trials):
        x = positions[trial]
        for i in range(n):
            prefix[i + 1] = prefix[i] + (x[i] - x[n // 2])
        # For a plain False, Numba would compile that kernel a second time.
        _fill_floats(x, prefix, sizes, counts, np.bool_(False), best, choice)
        # Rounding can leave a cost of 0 just below 0.
        totals[trial] = max(best[states - 1, n], 0.0)
    return totals


def least_totals(positions: Array, capacities: Sequence[int]) -> Array:
    """The least total distance for each sorted row of `positions`, of shape (trials, agents)."""
    sizes, counts, states = _kinds(capacities, positions.shape[1])
    return _least_totals(positions, sizes, counts, states)
