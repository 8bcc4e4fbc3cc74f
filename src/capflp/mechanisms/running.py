"""Running a mechanism that a user may have written."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from capflp.mechanisms.registry import Mechanism
from capflp.problem import InputError, Outcome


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
