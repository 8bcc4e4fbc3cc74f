"""Pure Nash equilibria of the first-come-first-served game."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

from capflp.game.rules import (
    Assignment,
    PointList,
    checked_capacities,
    remoteness,
    remoteness_by_pick,
    require_unit_cube,
)
from capflp.game.seating import seat_agents
from capflp.problem import InputError, Outcome, Position

MAX_STRATEGY_PROFILES = 2**16


def greedy_equilibrium(
    agents: PointList, facilities: PointList, capacities: Sequence[int]
) -> Outcome:
    """One equilibrium of the game in which agents compete for seats.

    Each agent picks a facility, and a facility serves the nearest of those who picked it. This
    matches the nearest unserved agent and free seat, again and again (`scarce`, Theorem 1). Ties
    go to the lower agent, then the lower facility. For n agents and m facilities it takes
    O(nm log nm).

    Parameters
    ----------
    agents
        The agents' positions: numbers, or points with equally many coordinates. Only the order of
        the distances matters, so they may lie anywhere.
    facilities
        The facilities' positions, likewise.
    capacities
        Each facility's number of seats.

    Returns
    -------
    Outcome
        The facilities as given, and who is served where.

    Examples
    --------
    >>> capflp.greedy_equilibrium([0, 3, 4, 5, 9], facilities=[3, 5], capacities=[2, 2])
    Outcome(facilities=(3, 5), assignment=(None, 0, 0, 1, 1))
    """
    far = remoteness(agents, facilities)
    seats = checked_capacities(capacities, len(facilities))
    return Outcome(tuple(facilities), seat_agents(far, seats))


def require_listable(agents: int, facilities: int) -> None:
    """Refuse a game with too many strategy profiles to list."""
    if facilities**agents > MAX_STRATEGY_PROFILES:
        raise InputError(
            f"{agents} agents and {facilities} facilities make {facilities}^{agents} strategy "
            f"profiles. The limit for listing equilibria is {MAX_STRATEGY_PROFILES}."
        )


def pure_equilibria(
    agents: PointList, facilities: PointList, capacities: Sequence[int]
) -> list[tuple[int, ...]]:
    """Every pure Nash equilibrium of the game in which agents compete for seats.

    Each agent picks a facility, and a facility serves the nearest of those who picked it, the
    lower index first on a tie. In an equilibrium no agent strictly gains by another pick
    (`scarce`, Section 2.1). All mⁿ strategy profiles are tried, and there may be 65,536.

    Parameters
    ----------
    agents
        The agents' positions: numbers in [0, 1], or points in the unit cube. Give fractions if
        ties must be exact.
    facilities
        The facilities' positions, likewise.
    capacities
        Each facility's number of seats.

    Returns
    -------
    list of tuple of int
        For each equilibrium, the facility that each agent picks, counted from 0. An agent who is
        turned away has a pick too.

    Examples
    --------
    The agent in the middle is turned away at either facility.

    >>> capflp.pure_equilibria([0, 0.5, 1], facilities=[0.25, 1], capacities=[1, 1])
    [(0, 0, 1), (0, 1, 1)]
    """
    far = remoteness(agents, facilities).tolist()
    capacities = checked_capacities(capacities, len(facilities))
    require_listable(len(agents), len(facilities))
    dimensions = require_unit_cube(agents).shape[1]
    require_unit_cube(facilities)

    def is_equilibrium(strategies: tuple[int, ...]) -> bool:
        for agent, pick in enumerate(strategies):
            by_pick = remoteness_by_pick(far, capacities, strategies, agent, dimensions)
            if min(by_pick) < by_pick[pick]:
                return False
        return True

    every = itertools.product(range(len(facilities)), repeat=len(agents))
    return [strategies for strategies in every if is_equilibrium(strategies)]


def equilibrium_assignments(
    positions: PointList, facilities: PointList, capacities: Sequence[int]
) -> list[Assignment]:
    """Who is served where, in every equilibrium that leaves no seat of zero utility empty.

    Ours: equilibria are stable matchings, so they differ only in what an agent picks among equally
    near facilities with room. This follows the greedy construction down each such branch.
    """
    far = remoteness(positions, facilities).tolist()
    capacities = checked_capacities(capacities, len(facilities))
    require_listable(len(positions), len(facilities))
    # An agent has one turn for each distance at which they have a facility. The nearest go first.
    turns: set[tuple[Position, int]] = set()
    for agent, distances in enumerate(far):
        turns.update((distance, agent) for distance in distances)

    branches: list[Assignment] = [(None,) * len(far)]
    for distance, agent in sorted(turns):
        tied = [j for j in range(len(capacities)) if far[agent][j] == distance]
        after_the_turn = []
        for assignment in branches:
            after_the_turn += _seated_at_each(assignment, agent, tied, capacities)
        branches = after_the_turn
    return branches


def _seated_at_each(
    assignment: Assignment, agent: int, offered: Sequence[int], capacities: Sequence[int]
) -> list[Assignment]:
    """The agent seated at each offered facility with room, or else the assignment unchanged."""
    if assignment[agent] is not None:
        return [assignment]
    with_room = [j for j in offered if assignment.count(j) < capacities[j]]
    if not with_room:
        return [assignment]
    return [(*assignment[:agent], j, *assignment[agent + 1 :]) for j in with_room]
