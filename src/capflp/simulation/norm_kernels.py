"""The maximum and the l_p costs for batches of instances in which everyone is seated.

Each public function takes sorted positions of shape (trials, agents) and one row of capacities or
ranks for each cell. It returns `Norm.of` of each instance's distances, of shape (trials, cells).

A *window* is a run x[start:stop] of agents who share a facility. Some optimum consists of windows,
since uncrossing two agents' journeys never raises a convex cost.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from capflp.compiled import kernel
from capflp.norms import Norm
from capflp.populations import Array
from capflp.problem import InputError, require_few
from capflp.simulation.cost_kernels import (
    _ranked,
    _seated,
    assigned_cost_at_ranks,
    nearest_cost_at_ranks,
    optimal_cost,
)

# With three or more facilities, most powers take time that is quadratic in the agents.
MOST_AGENTS_IF_QUADRATIC = 2000
_MOST_TABLE_ENTRIES = 2**26
# Up to this many agents, each window's cost is remembered.
_MOST_REMEMBERED = 512
# A window's cost is certain to be this close to its least, and is usually within the square of it.
_TOLERANCE = 1e-7
_MOST_STEPS = 100
# A difference of prefix sums that is smaller than this part of them has lost too many digits.
_CANCELLED = 1e-6


def require_solvable(agents: int, facilities: int, norm: Norm) -> None:
    """Refuse a size at which the exact optimum would take too long or too much memory."""
    require_few(facilities)
    if norm.is_total:
        return
    most = _MOST_TABLE_ENTRIES // 2**facilities
    if facilities > 2 and norm.power != 2 and not norm.is_max:
        most = MOST_AGENTS_IF_QUADRATIC
    if agents > most:
        raise InputError(
            f"The exact optimum for {norm.name} with {facilities} facilities is limited to "
            f"{most:,} agents, not {agents:,}."
        )


def norm_cost_at_ranks(x: Array, ranks: ArrayLike, norm: Norm) -> Array:
    """The cost when each agent uses the nearest of the facilities at these ranks, from 1."""
    if norm.is_total:
        return nearest_cost_at_ranks(x, ranks)
    positions, chosen = _ranked(x, ranks)
    return _nearest(positions, chosen, float(norm.power))


def assigned_norm_cost(x: Array, ranks: ArrayLike, norm: Norm) -> Array:
    """The cost when each agent, from left to right, goes to the rank that a cell's row gives."""
    if norm.is_total:
        return assigned_cost_at_ranks(x, ranks)
    positions, chosen = _ranked(x, ranks)
    if chosen.shape[1] != positions.shape[1]:
        raise InputError(
            f"Give a rank for each of {positions.shape[1]} agents, not {chosen.shape[1]}."
        )
    return _assigned(positions, chosen, float(norm.power))


def optimal_norm_cost(x: Array, capacities: ArrayLike, norm: Norm) -> Array:
    """The least cost within the capacities, with the sites anywhere on the line."""
    if norm.is_total:
        return optimal_cost(x, capacities)
    positions, seats = _seated(x, capacities)
    agents = positions.shape[1]
    require_solvable(agents, seats.shape[1], norm)
    return _optima(positions, np.sort(np.minimum(seats, agents), axis=1), float(norm.power))


@kernel
def _raised(base: float, exponent: float) -> float:
    """The power, quickly for the exponents that are asked for most."""
    if exponent == 1:
        return base
    if exponent == 2:
        return base * base
    if exponent == 3:
        return base * base * base
    if exponent == 0.5:
        return np.sqrt(base)
    return base**exponent


@kernel
def _norm_of(distances: Array, power: float) -> float:
    """As `Norm.of`, for any power but 1."""
    longest = 0.0
    for distance in distances:
        longest = max(longest, distance)
    if longest == 0 or power == np.inf:
        return longest
    total = 0.0
    for distance in distances:
        total += _raised(distance / longest, power)
    return longest * (total / len(distances)) ** (1 / power)


@kernel
def _nearest(positions: Array, ranks: Array, power: float) -> Array:
    trials, n = positions.shape
    costs = np.empty((trials, len(ranks)))
    distances = np.empty(n)
    for trial in range(trials):
        x = positions[trial]
        for cell in range(len(ranks)):
            for i in range(n):
                distances[i] = np.inf
                for rank in ranks[cell]:
                    distances[i] = min(distances[i], abs(x[i] - x[rank - 1]))
            costs[trial, cell] = _norm_of(distances, power)
    return costs


@kernel
def _assigned(positions: Array, ranks: Array, power: float) -> Array:
    trials, n = positions.shape
    costs = np.empty((trials, len(ranks)))
    distances = np.empty(n)
    for trial in range(trials):
        x = positions[trial]
        for cell in range(len(ranks)):
            for i in range(n):
                distances[i] = abs(x[i] - x[ranks[cell, i] - 1])
            costs[trial, cell] = _norm_of(distances, power)
    return costs


@kernel
def _window(x: Array, power: float, unit: float, guess: float) -> tuple[float, float]:
    """The least Σ (|xᵢ − y| / unit)ᵖ over one or more sorted agents, and the site y.

    Newton's method finds the root of the slope, and bisection steps in where it is slow. The cost
    is convex, so it is within the slope times the bracket's width of its least.
    """
    radius = (x[-1] - x[0]) / 2
    if radius == 0:
        return 0.0, x[0]
    # The site is measured from the window's first agent, in radii.
    low = 0.0
    high = 2.0
    site = min(max((guess - x[0]) / radius, low), high)
    last_step = 2.0
    cost = 0.0
    for _ in range(_MOST_STEPS):
        cost = 0.0
        slope = 0.0
        curvature = 0.0
        for position in x:
            offset = site - (position - x[0]) / radius
            distance = abs(offset)
            if distance > 0:
                pull = _raised(distance, power - 1)
                cost += pull * distance
                slope += np.copysign(pull, offset)
                curvature += pull / distance
        if slope > 0:
            high = site
        else:
            low = site
        if abs(slope) * (high - low) <= _TOLERANCE * cost:
            break
        step = -slope / ((power - 1) * curvature)
        if not low < site + step < high or abs(step) > last_step / 2:
            step = (low + high) / 2 - site
        site += step
        last_step = abs(step)
    return cost * (radius / unit) ** power, x[0] + site * radius


@kernel
def _split(x: Array, k: int, power: float, unit: float, found: Array, near: Array) -> float:
    """The cost if the first k agents use one facility, given guesses at the two sites in `near`.

    `found[k]` gets the left window's cost and site, and then the right one's.
    """
    found[k, 0], found[k, 1] = _window(x[:k], power, unit, near[0])
    found[k, 2], found[k, 3] = _window(x[k:], power, unit, near[1])
    return found[k, 0] + found[k, 2]


@kernel
def _bound(x: Array, low: int, high: int, power: float, unit: float, found: Array) -> float:
    """A lower bound on the cost of each split between two that are in `found`.

    Ours: a window's site moves towards each agent who joins it, and that agent adds at least their
    cost from the new site. So the agents in between add at least their cost from the nearer of the
    left site of the split `high` and the right site of the split `low`.
    """
    bound = found[low, 0] + found[high, 2]
    for i in range(low, high):
        distance = min(x[i] - found[high, 1], found[low, 3] - x[i])
        if distance > 0:
            bound += _raised(distance / unit, power)
    return bound


@kernel
def _best_split(x: Array, seats: Array, power: float, unit: float) -> float:
    """The least sum of powers for two facilities, by branch and bound over the splits."""
    n = len(x)
    found = np.empty((n + 1, 4))
    near = np.empty(2)
    least = np.inf
    for on_left in range(1 if seats[0] == seats[1] else 2):
        # Giving an idle facility one agent never costs more.
        first = max(1, n - seats[1 - on_left])
        last = min(n - 1, seats[on_left])
        for k in (first, last):
            near[0] = x[k // 2]
            near[1] = x[(k + n) // 2]
            least = min(least, _split(x, k, power, unit, found, near))
        waiting = [(first, last)]
        while waiting:
            low, high = waiting.pop()
            if high - low > 1 and _bound(x, low, high, power, unit, found) < least:
                middle = (low + high) // 2
                near[0] = (found[low, 1] + found[high, 1]) / 2
                near[1] = (found[low, 3] + found[high, 3]) / 2
                least = min(least, _split(x, middle, power, unit, found, near))
                # The half beside the cheaper split is tried first, so it is pushed last.
                if found[low, 0] + found[low, 2] < found[high, 0] + found[high, 2]:
                    waiting.append((middle, high))
                    waiting.append((low, middle))
                else:
                    waiting.append((low, middle))
                    waiting.append((middle, high))
    return least


@kernel
def _prefix_sums(x: Array, unit: float) -> Array:
    """The running sums of the positions and of their squares, about the median."""
    sums = np.zeros((len(x) + 1, 2))
    for i in range(len(x)):
        offset = (x[i] - x[len(x) // 2]) / unit
        sums[i + 1, 0] = sums[i, 0] + offset
        sums[i + 1, 1] = sums[i, 1] + offset * offset
    return sums


@kernel
def _window_cost(x: Array, start: int, stop: int, power: float, unit: float, known: Array) -> float:
    """A window's sum of powers. `known` has the prefix sums for l₂, and else any earlier costs."""
    if power == 2:
        total = known[stop, 0] - known[start, 0]
        cost = known[stop, 1] - known[start, 1] - total * total / (stop - start)
        if cost > _CANCELLED * known[stop, 1]:
            return cost
    is_kept = power != 2 and len(known) > 0
    if is_kept and known[start, stop] >= 0:
        return known[start, stop]
    # The best site moves from the median to the middle of the span as the power grows.
    middle = (x[start] + x[stop - 1]) / 2
    guess = middle + (x[(start + stop) // 2] - middle) / power
    cost, _ = _window(x[start:stop], power, unit, guess)
    if is_kept:
        known[start, stop] = cost
    return cost


@kernel
def _add_facility(
    x: Array,
    power: float,
    unit: float,
    known: Array,
    before: Array,
    after: Array,
    ranges: tuple[int, int, int, int],
    seats: int,
) -> None:
    """Lower `after[stop]` to the cost of `before[start]` and one window, at the best start.

    `ranges` holds the first and the last stop, and the first and the last start. The best start
    never moves left as the stop grows, so each stop halves the starts that the others must try.
    """
    waiting = [ranges]
    while waiting:
        first_stop, last_stop, first_start, last_start = waiting.pop()
        stop = (first_stop + last_stop) // 2
        least = np.inf
        best_start = first_start
        for start in range(max(first_start, stop - seats), min(last_start, stop) + 1):
            cost = before[start]
            if start < stop and cost <= least:
                if power == np.inf:
                    cost = max(cost, (x[stop - 1] - x[start]) / 2)
                else:
                    cost += _window_cost(x, start, stop, power, unit, known)
            if cost <= least:
                least = cost
                best_start = start
        after[stop] = min(after[stop], least)
        if first_stop < stop:
            waiting.append((first_stop, stop - 1, first_start, best_start))
        if stop < last_stop:
            waiting.append((stop + 1, last_stop, best_start, last_start))


@kernel
def _best_windows(x: Array, seats: Array, power: float, unit: float) -> float:
    """The least sum of powers, or the least radius for the maximum. The seats do not decrease.

    `best[group, k]` is the least cost of the first k agents with a set of facilities, written as
    bits. Of equal facilities the earlier is always used first.
    """
    n = len(x)
    known = np.empty((0, 0))
    if power == 2:
        known = _prefix_sums(x, unit)
    elif power < np.inf and n <= _MOST_REMEMBERED:
        known = np.full((n + 1, n + 1), -1.0)
    best = np.full((2 ** len(seats), n + 1), np.inf)
    best[0, 0] = 0
    # For each group, its seats in all, or −1 while it has not been reached.
    seated = np.full(len(best), -1)
    seated[0] = 0
    spare = seats.sum() - n
    for group in range(len(best)):
        for facility in range(len(seats)):
            if seated[group] < 0 or group & (1 << facility):
                continue
            has_twin = facility > 0 and seats[facility] == seats[facility - 1]
            if has_twin and not group & (1 << (facility - 1)):
                continue
            larger = group | (1 << facility)
            old = seated[group]
            new = old + seats[facility]
            seated[larger] = new
            # No more seats may stay empty than there are to spare.
            ranges = max(0, new - spare), min(n, new), max(0, old - spare), min(n, old)
            _add_facility(x, power, unit, known, best[group], best[larger], ranges, seats[facility])
    return best[-1, n]


@kernel
def _optima(positions: Array, capacities: Array, power: float) -> Array:
    """In units of the least maximum, the least sum of powers lies from 1 to n for every power."""
    trials, n = positions.shape
    costs = np.empty((trials, len(capacities)))
    for trial in range(trials):
        x = positions[trial]
        for cell in range(len(capacities)):
            seats = capacities[cell]
            unit = _best_windows(x, seats, np.inf, 1.0)
            costs[trial, cell] = unit
            if unit > 0 and power < np.inf:
                if len(seats) == 2:
                    total = _best_split(x, seats, power, unit)
                else:
                    total = _best_windows(x, seats, power, unit)
                costs[trial, cell] = unit * (total / n) ** (1 / power)
    return costs
