"""Running a mechanism for the plane that a user wrote."""

from __future__ import annotations

import reprlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from capflp.game.rules import Assignment
from capflp.game.seating import seat_agents
from capflp.mechanisms.registry import Mechanism
from capflp.mechanisms.running import outcome_of, sorts_first
from capflp.plane.metrics import Metric, Pairs, comparable_distances
from capflp.problem import InputError, Outcome, is_list
from capflp.user_code import described, is_built_in


def run_users_function(
    rule: Mechanism, reports: Pairs, capacities: Sequence[int], metric: Metric
) -> tuple[Pairs, Assignment]:
    """The sites and the assignment that a function gives for a list of pairs.

    It may return an `Outcome`, the sites and the assignment, or the sites alone.
    """
    if is_built_in(rule):
        raise InputError("That function is for the line. In the plane, give a mechanism's name.")
    if sorts_first(rule):
        raise InputError("on_sorted_reports is for the line, since points have no order.")
    try:
        result = rule([(x, y) for x, y in reports.tolist()], capacities)
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"The mechanism failed: {described(error)}") from None
    given_sites, assignment = _sites_and_assignment(result)
    sites = _checked_sites(given_sites, len(capacities))
    if assignment is None:
        return sites, _served_by_nearest(reports, sites, capacities, metric)
    # What makes an assignment valid does not depend on the positions, so the line's check serves.
    on_the_line = Outcome(tuple(sites[:, 0].tolist()), assignment)
    return sites, outcome_of(lambda *_: on_the_line, reports[:, 0].tolist(), capacities).assignment


def _sites_and_assignment(result: Any) -> tuple[Any, Any]:
    """Two sites are two lists of numbers. Sites with an assignment begin with a list of lists."""
    if isinstance(result, Outcome):
        return result.facilities, result.assignment
    if not is_list(result):
        return result, None
    entries = list(result)
    if len(entries) == 2 and is_list(entries[0]) and is_list(entries[1]):
        entries[0] = list(entries[0])
        if any(map(is_list, entries[0])):
            return entries[0], tuple(entries[1])
    return entries, None


def _checked_sites(given: Any, facilities: int) -> Pairs:
    refusal = InputError(
        f"In the plane a mechanism must return a pair of finite numbers for each of {facilities} "
        f"capacities, not {reprlib.repr(given)}."
    )
    try:
        sites = np.array(given, dtype=float, ndmin=2)
    except (TypeError, ValueError, OverflowError):
        raise refusal from None
    if sites.shape != (facilities, 2) or not np.isfinite(sites).all():
        raise refusal
    return sites


def _served_by_nearest(
    reports: Pairs, sites: Pairs, capacities: Sequence[int], metric: Metric
) -> Assignment:
    """Each agent at a nearest site. If seats are scarce, the agents compete for them."""
    far = comparable_distances(reports, sites, metric)
    if sum(capacities) < len(reports):
        return seat_agents(far, capacities)
    is_nearest = far == far.min(axis=1, keepdims=True)
    # Those with the fewest nearest facilities choose first, so that a torn agent makes way.
    turns = np.where(is_nearest, is_nearest.sum(axis=1, keepdims=True), np.inf)
    assignment = seat_agents(turns, capacities)
    if not is_nearest[np.arange(len(reports)), np.array(assignment)].all():
        raise InputError(
            "The mechanism returns only its sites, so each agent uses the nearest, and one found "
            "no seat there. Return an assignment too, or raise the capacities."
        )
    return assignment
