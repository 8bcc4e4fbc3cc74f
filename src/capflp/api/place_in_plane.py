"""The steps of `place` that differ in the plane: which mechanism runs, and the range."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from capflp.api.choice import is_users_own, users_mechanism
from capflp.api.setting import bounds_around
from capflp.game.rules import Assignment
from capflp.mechanisms.registry import Mechanism, registered, with_parameters
from capflp.plane import guarantees
from capflp.plane.guarantees import Guarantee
from capflp.plane.mechanisms import (
    RankPairs,
    at_ranks,
    coordinatewise_ranks,
    median_ranks,
    ranks_along_an_axis,
)
from capflp.plane.metrics import Metric, Pairs, lengths
from capflp.plane.optimum import plane_optimum
from capflp.plane.users_functions import run_users_function
from capflp.problem import InputError, as_list, checked_objective, is_list, unknown_name

# For each regime and name, a function from the numbers of agents and facilities to the ranks.
_RANK_RULES: dict[str, dict[str, Callable[..., RankPairs]]] = {
    "scarce": {
        "median": median_ranks,
        "all-median": median_ranks,
        "percentile": coordinatewise_ranks,
        "scarce-percentile": coordinatewise_ranks,
    },
    "enough": {
        "median": median_ranks,
        "all-median": median_ranks,
        "extended-ranking": ranks_along_an_axis,
    },
}


class PlaneOutcome(NamedTuple):
    """What a mechanism did, and what is known of it."""

    sites: Pairs
    assignment: Assignment
    truthful: Guarantee
    stable: Guarantee


def run_in_plane(
    reports: Pairs,
    seats: Sequence[int],
    mechanism: str | Mechanism,
    metric: Metric,
    objective: str | None,
    parameters: dict[str, Any],
) -> PlaneOutcome:
    """Run a user's function, the optimum or a named mechanism."""
    agents = len(reports)
    is_scarce = sum(seats) < agents
    goal = checked_objective("total" if objective is None else objective)
    if is_users_own(mechanism):
        rule = users_mechanism(mechanism, parameters, objective=objective, metric=metric)
        sites, assignment = run_users_function(rule, reports, seats, metric)
        stable = guarantees.NOT_ANALYSED if is_scarce else guarantees.NO_GAME
        return PlaneOutcome(sites, assignment, guarantees.NOT_ANALYSED, stable)

    name = str(mechanism).strip().lower()
    if name == "optimal":
        if parameters:
            raise InputError(f"The optimum takes no {', '.join(parameters)}.")
        sites, assignment = plane_optimum(reports, seats, metric, goal)
        truthful = guarantees.truthfulness_of_the_optimum(agents, seats, metric, goal)
        stable = guarantees.SEATS_ARE_GIVEN if is_scarce else guarantees.NO_GAME
        return PlaneOutcome(sites, assignment, truthful, stable)

    ranks = _ranks(name, agents, seats, parameters)
    if objective is not None:
        raise InputError(f"The mechanism {name} takes no objective. Only optimal does.")
    sites, assignment = at_ranks(reports, seats, ranks, metric)
    truthful = guarantees.truthfulness(agents, seats, ranks, metric)
    stable = guarantees.stability(agents, seats, ranks, metric)
    return PlaneOutcome(sites, assignment, truthful, stable)


def _ranks(name: str, agents: int, seats: Sequence[int], parameters: dict[str, Any]) -> RankPairs:
    rules = _RANK_RULES["scarce" if sum(seats) < agents else "enough"]
    if name in rules:
        rule: Callable[..., Any] = with_parameters(rules[name], parameters, name)
        return rule(agents, len(seats))
    if name not in registered():
        raise unknown_name("mechanism", name, [*rules, "optimal"])
    raise InputError(
        f"The mechanism {name} does not run in the plane with {sum(seats)} seats for {agents} "
        f"agents. Choose from {', '.join(rules)}, optimal."
    )


def range_diameter(reports: Pairs, bounds: Iterable[Any] | None, metric: Metric) -> float:
    """The distance between opposite corners of the range, by default the reports' bounding box."""
    if bounds is None:
        diameter = float(lengths(np.ptp(reports, axis=0), metric))
        # If all agents coincide, nobody travels, and any range will do.
        return diameter if diameter > 0 else 1.0
    for_each_axis = as_list(bounds, "A range")
    if not any(map(is_list, for_each_axis)):
        for_each_axis = [for_each_axis, for_each_axis]
    if len(for_each_axis) != 2:
        raise InputError("Give one range for both axes, or two ranges: for x and for y.")
    sides = []
    for coordinates, axis_bounds in zip(reports.T, for_each_axis, strict=True):
        low, high = bounds_around((coordinates.min(), coordinates.max()), axis_bounds)
        sides.append(high - low)
    return float(lengths(np.array(sides), metric))
