"""Running a mechanism that a user may have written, on the reports as given or sorted."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial, wraps
from typing import Any
from weakref import WeakSet

from capflp.mechanisms.registry import Mechanism
from capflp.problem import InputError, Outcome

_SORTING: WeakSet[Callable[..., Outcome]] = WeakSet()


def outcome_of(rule: Mechanism, reports: Sequence[Any], capacities: Sequence[int]) -> Outcome:
    """Run a function that may be a user's, and refuse an outcome that is not one."""
    try:
        result: Any = rule(list(reports), capacities)
        outcome = result if isinstance(result, Outcome) else Outcome(*map(tuple, result))
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"The mechanism failed: {type(error).__name__}: {error}") from None
    if (len(outcome.facilities), len(outcome.assignment)) != (len(capacities), len(reports)):
        raise InputError("A mechanism returns a position per capacity and a facility per report.")
    loads = [outcome.assignment.count(j) for j in range(len(capacities))]
    unserved = outcome.assignment.count(None) if sum(capacities) < len(reports) else 0
    if sum(loads) + unserved != len(reports):
        raise InputError(f"Each agent's facility must be an index from 0 to {len(loads) - 1}.")
    if any(load > capacity for load, capacity in zip(loads, capacities, strict=True)):
        raise InputError(f"The mechanism serves {loads} agents with capacities {list(capacities)}.")
    return outcome


def on_sorted_reports(rule: Callable[..., Any]) -> Callable[..., Outcome]:
    """Decorate a rule that is written for sorted reports, so that it takes them in any order.

    The rule never sees the order, so the mechanism is anonymous for any number of agents.
    """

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
    bare = function.func if isinstance(function, partial) else function
    return any(bare is mechanism for mechanism in _SORTING)
