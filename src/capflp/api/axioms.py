"""The axioms, for a mechanism given by name, by file or as a function."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from capflp.api.choice import chosen
from capflp.api.setting import checked_bounds
from capflp.axioms import ratios
from capflp.axioms.checker import AXIOMS, Axioms, Checker
from capflp.mechanisms.registry import Mechanism
from capflp.problem import InputError, Share, checked_objective, exact, require_enough, whole_number


def checker_for(
    mechanism: str | Mechanism,
    agents: int,
    capacities: Iterable[int],
    parameters: dict[str, Any],
    *,
    bounds: Iterable[Share] | None = None,
    free_choice: bool = False,
    objective: str | None = None,
) -> Checker:
    agents = whole_number(agents, "The number of agents")
    seats = require_enough(capacities, agents)
    if free_choice not in (True, False):
        raise InputError(f"free_choice must be True or False, not {free_choice!r}.")
    interval = None
    if bounds is not None:
        bounds = checked_bounds(bounds)
        interval = exact(bounds[0]), exact(bounds[1])
    function = chosen(mechanism, seats, agents, parameters, objective=objective, bounds=bounds)
    return Checker(function, agents, seats, free_choice=free_choice, bounds=interval)


def check(
    mechanism: str | Mechanism,
    agents: int,
    capacities: Iterable[int],
    *,
    bounds: Iterable[Share] | None = None,
    free_choice: bool = False,
    **parameters: Any,
) -> Axioms:
    """Prove or break anonymity, Pareto optimality and strategyproofness for this many agents.

    With `bounds=(low, high)`, all reports lie in that interval, lies included. With `free_choice`,
    nobody is assigned, and each agent uses the site nearest to their true position. `parameters` go
    to the mechanism, which must be deterministic, and so do the `bounds` if it takes them.

    The result has `anonymous`, `pareto_optimal` and `strategyproof`, each with `holds`,
    `evidence`, `witness` and `explanation`. One that does not hold is false in an `if`.
    """
    checker = checker_for(
        mechanism, agents, capacities, parameters, bounds=bounds, free_choice=free_choice
    )
    return Axioms(*map(checker.check, AXIOMS))


def worst_ratio(
    mechanism: str | Mechanism,
    agents: int,
    capacities: Iterable[int],
    objective: str | None = None,
    *,
    bounds: Iterable[Share] | None = None,
    free_choice: bool = False,
    **parameters: Any,
) -> ratios.Ratio:
    """The worst-case ratio for the `total` distance, or the `max`, when everyone has a seat.

    A mechanism that takes an `objective`, as "optimal" does, gets the one given here. The other
    arguments are those of `check`. The result has `value` (a fraction, or None if it is unbounded),
    `witness` and `evidence`.
    """
    goal = checked_objective("total" if objective is None else objective)
    checker = checker_for(
        mechanism,
        agents,
        capacities,
        parameters,
        bounds=bounds,
        free_choice=free_choice,
        objective=objective,
    )
    return ratios.worst_ratio(checker, goal)
