"""Pure Nash equilibria of the first-come-first-served game."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

import numpy as np

from capflp.game.rules import (
    Assignment,
    Point,
    admitted,
    coordinates,
    remoteness,
    require_unit_cube,
    seats_of,
)
from capflp.problem import InputError, Outcome

MAX_STRATEGY_PROFILES = 2**16


def greedy_equilibrium(
    agents: Sequence[Point], facilities: Sequence[Point], capacities: Sequence[int]
) -> Outcome:
    """The equilibrium that matches the nearest free agent and free seat, again and again.

    Ties go to the lower agent, then the lower facility. Only the order of the distances matters,
    so positions may lie anywhere. Takes O(nm log nm).
    """
    far, seats = remoteness(agents, facilities), seats_of(facilities, capacities)
    who, where = np.divmod(np.argsort(far, axis=None, kind="stable"), len(seats))
    assignment: list[int | None] = [None] * len(far)
    left = min(sum(seats), len(far))
    for i, j in zip(who.data, where.data, strict=True):
        if seats[j] and assignment[i] is None:
            assignment[i] = j
            seats[j] -= 1
            left -= 1
            if not left:
                break
    return Outcome(tuple(facilities), tuple(assignment))


def require_small(agents: int, facilities: int) -> None:
    if facilities**agents > MAX_STRATEGY_PROFILES:
        raise InputError(
            f"{agents} agents and {facilities} facilities make {facilities}^{agents} strategy "
            f"profiles. The limit for listing equilibria is {MAX_STRATEGY_PROFILES}."
        )


def pure_equilibria(
    agents: Sequence[Point], facilities: Sequence[Point], capacities: Sequence[int]
) -> list[tuple[int, ...]]:
    """Every strategy profile from which no agent strictly gains by picking another facility."""
    seats = seats_of(facilities, capacities)
    require_small(len(agents), len(seats))
    require_unit_cube(agents)
    require_unit_cube(facilities)
    far = remoteness(agents, facilities).tolist()
    # The remoteness of opposite corners, where a seat is worth as little as none.
    unserved = coordinates(agents).shape[1]

    def content(picks: tuple[int, ...], i: int) -> bool:
        options = [
            far[i][j] if admitted(far, seats, picks, i, j) else unserved for j in range(len(seats))
        ]
        return options[picks[i]] == min(options)

    profiles = itertools.product(range(len(seats)), repeat=len(far))
    return [picks for picks in profiles if all(content(picks, i) for i in range(len(far)))]


def equilibrium_assignments(
    agents: Sequence[Point], facilities: Sequence[Point], capacities: Sequence[int]
) -> list[Assignment]:
    """Who is served where, in every equilibrium that leaves no seat of zero utility empty.

    Equilibria are stable matchings, so they differ only in what an agent picks among equally near
    facilities with room. This follows the greedy construction down each such branch.
    """
    seats = seats_of(facilities, capacities)
    require_small(len(agents), len(seats))
    far = remoteness(agents, facilities).tolist()
    states: list[Assignment] = [(None,) * len(far)]
    for distance, i in sorted({(d, i) for i, row in enumerate(far) for d in row}):
        tied = [j for j, d in enumerate(far[i]) if d == distance]
        following = []
        for state in states:
            room = [j for j in tied if state[i] is None and state.count(j) < seats[j]]
            following += [(*state[:i], j, *state[i + 1 :]) for j in room] or [state]
        states = following
    return states
