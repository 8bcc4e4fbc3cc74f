"""Running a mechanism that a user may have written, on the reports as given or sorted."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Callable, Sequence
from functools import partial, wraps
from types import NoneType
from typing import Any
from weakref import WeakSet

from capflp.mechanisms.registry import Mechanism
from capflp.problem import InputError, Outcome, Position, is_list
from capflp.user_code import described

# The functions that `on_sorted_reports` has made. An attribute would not do as the mark, since
# `functools.wraps` copies attributes to a wrapper that may well see the order.
_SORTING: WeakSet[Callable[..., Outcome]] = WeakSet()


def outcome_of(
    rule: Callable[..., object], reports: Sequence[Any], capacities: Sequence[int]
) -> Outcome:
    """Run a function that may be a user's, and refuse an outcome that is not one.

    It may return an `Outcome`, a pair of the sites and the assignment, or the sites alone.
    """
    sites, assignment = _returned(rule, reports, capacities)
    if assignment is None:
        return _served_by_nearest(reports, sites, capacities)
    _require_valid(assignment, len(reports), capacities)
    kinds = set(map(type, assignment))
    if not kinds <= {int, NoneType}:
        # Indices may come as NumPy's integers, or as floats.
        assignment = tuple(None if j is None else int(j) for j in assignment)
    return Outcome(sites, assignment)


def sites_of(
    rule: Mechanism, reports: Sequence[Any], capacities: Sequence[int]
) -> tuple[Position, ...]:
    """Only where the facilities open, for agents who choose freely and are never turned away."""
    if sorts_first(rule):
        # The decorator would also seat the agents, and refuse sites that they overload.
        decorated: Any = _without_parameters(rule)
        parameters = getattr(rule, "keywords", {})
        rule = partial(decorated.__wrapped__, **parameters)
        reports = sorted(reports)
    sites, _ = _returned(rule, reports, capacities)
    return sites


def _returned(
    rule: Callable[..., object], reports: Sequence[Any], capacities: Sequence[int]
) -> tuple[tuple[Position, ...], tuple[Any, ...] | None]:
    """The sites that the function gives, and its assignment if it gives one."""
    try:
        result = rule(list(reports), capacities)
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"The mechanism failed: {described(error)}") from None
    sites, assignment = _sites_and_assignment(result)
    if len(sites) != len(capacities):
        raise InputError(
            f"The mechanism must return a position for each of {len(capacities)} capacities, "
            f"not {len(sites)}."
        )
    return sites, assignment


def _as_tuple(value: Any) -> tuple[Any, ...]:
    """The entries of a list, or a single value as the only entry."""
    return tuple(value) if is_list(value) else (value,)


def _sites_and_assignment(result: Any) -> tuple[tuple[Position, ...], tuple[Any, ...] | None]:
    """Tells apart an `Outcome`, a pair (sites, assignment), a list of sites and a single site."""
    if isinstance(result, Outcome):
        result = (result.facilities, result.assignment)
    entries = _as_tuple(result)
    if len(entries) == 2 and is_list(entries[1]):
        sites = _as_tuple(entries[0])
        assignment = tuple(entries[1])
    else:
        sites = entries
        assignment = None
    for site in sites:
        if not _is_position(site):
            raise InputError(
                "A mechanism returns its sites, or its sites and each agent's facility. "
                f"A site must be a finite number, not {reprlib.repr(site)}."
            )
    return sites, assignment


def _is_position(site: Any) -> bool:
    """Whether this is a finite number, or a symbol that stands for one."""
    if isinstance(site, float) or hasattr(site, "dtype"):
        return not is_list(site) and math.isfinite(site)
    return hasattr(type(site), "__float__")


def _require_valid(assignment: tuple[Any, ...], agents: int, capacities: Sequence[int]) -> None:
    if len(assignment) != agents:
        raise InputError(
            f"The mechanism must return a facility for each of {agents} reports, "
            f"not {len(assignment)}."
        )
    no_index = f"Each agent's facility must be an index from 0 to {len(capacities) - 1}."
    try:
        loads = [assignment.count(j) for j in range(len(capacities))]
    except ValueError:  # An entry is an array.
        raise InputError(no_index) from None
    # Only where seats are scarce may an agent go unserved.
    unserved = assignment.count(None) if sum(capacities) < agents else 0
    if sum(loads) + unserved != agents:
        raise InputError(no_index)
    if any(load > capacity for load, capacity in zip(loads, capacities, strict=True)):
        raise InputError(f"The mechanism serves {loads} agents with capacities {list(capacities)}.")


def _served_by_nearest(
    reports: Sequence[Position], sites: tuple[Position, ...], capacities: Sequence[int]
) -> Outcome:
    """Each agent at a nearest site. If seats are scarce, the agents compete for them."""
    if sum(capacities) < len(reports):
        # Imported late, since the game needs NumPy.
        from capflp.game.equilibria import greedy_equilibrium

        return greedy_equilibrium(reports, sites, capacities)
    if len(sites) == 1:
        return Outcome(sites, (0,) * len(reports))
    # Going from left to right, an agent who is torn takes the left site only if it has room left.
    from_left = sorted(range(len(sites)), key=sites.__getitem__)
    free_seats = list(capacities)
    assignment = [0] * len(reports)
    for agent in sorted(range(len(reports)), key=reports.__getitem__):
        distances = [abs(reports[agent] - site) for site in sites]
        facility = _first_nearest_with_room(from_left, distances, free_seats)
        if facility is None:
            raise InputError(
                "The mechanism returns only its sites, so each agent uses the nearest, and a site "
                "is nearest to more agents than it has seats. Return an assignment too, or raise "
                "the capacities."
            )
        free_seats[facility] -= 1
        assignment[agent] = facility
    return Outcome(sites, tuple(assignment))


def _first_nearest_with_room(
    facilities: Sequence[int], distances: Sequence[Position], free_seats: Sequence[int]
) -> int | None:
    least = min(distances)
    for facility in facilities:
        if free_seats[facility] > 0 and distances[facility] <= least:
            return facility
    return None


def on_sorted_reports(rule: Callable[..., object]) -> Callable[..., Outcome]:
    """Decorate a rule that is written for sorted reports, so that it takes them in any order.

    The rule never sees the order, so the mechanism is anonymous for any number of agents, and
    `check` need not try every order.

    Parameters
    ----------
    rule
        A function of the sorted reports, the capacities and any keyword parameters. It returns an
        `Outcome`, or the sites and each agent's facility, or the sites alone.

    Returns
    -------
    callable
        A `Mechanism` with the same parameters. Its assignment follows the order of the reports as
        they were given.

    Examples
    --------
    >>> @capflp.on_sorted_reports
    ... def halves(x, capacities):
    ...     k = len(x) // 2
    ...     return (x[k - 1], x[k]), [0] * k + [1] * k
    >>> halves([9, 0, 5, 1], [2, 2])
    Outcome(facilities=(1, 5), assignment=(1, 0, 1, 0))
    """
    if not callable(rule):
        raise InputError(f"on_sorted_reports takes a function, not {reprlib.repr(rule)}.")

    @wraps(rule)
    def mechanism(reports: Sequence[Any], capacities: Sequence[int], **parameters: Any) -> Outcome:
        order = sorted(range(len(reports)), key=reports.__getitem__)
        x = [reports[agent] for agent in order]
        outcome = outcome_of(partial(rule, **parameters), x, tuple(capacities))
        assignment: list[int | None] = [None] * len(x)
        for agent, facility in zip(order, outcome.assignment, strict=True):
            assignment[agent] = facility
        return Outcome(outcome.facilities, tuple(assignment))

    _SORTING.add(mechanism)
    return mechanism


def sorts_first(function: Mechanism) -> bool:
    """Whether the function was made by `on_sorted_reports`."""
    bare = _without_parameters(function)
    return any(bare is mechanism for mechanism in _SORTING)


def _without_parameters(function: Mechanism) -> Callable[..., Outcome]:
    return function.func if isinstance(function, partial) else function
