"""Every way to seat a few agents, for the methods that try them all."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import product
from typing import TypeAlias

from capflp.problem import InputError, require_enough

_MAX_AGENTS, _MAX_FACILITIES, _MAX_ASSIGNMENTS = 10, 4, 3**8
Groups: TypeAlias = tuple[tuple[int, ...], ...]


def require_small(agents: int, capacities: Sequence[int], what: str = "Proofs") -> tuple[int, ...]:
    seats = require_enough(capacities, agents)
    small = 1 <= agents <= _MAX_AGENTS and len(seats) <= _MAX_FACILITIES
    if not small or len(seats) ** agents > _MAX_ASSIGNMENTS:
        raise InputError(
            f"{what} are limited to 1 to 10 agents for two facilities, 8 for three and 6 for four, "
            f"not {agents} agents and {len(seats)} facilities."
        )
    return seats


@cache
def groupings(agents: int, capacities: tuple[int, ...]) -> list[Groups]:
    """Every way to split the agents into groups that fit the facilities."""
    found = set()
    for picks in product(range(len(capacities)), repeat=agents):
        if all(picks.count(j) <= capacity for j, capacity in enumerate(capacities)):
            groups = (tuple(i for i in range(agents) if picks[i] == j) for j in set(picks))
            found.add(tuple(sorted(groups)))
    return sorted(found)
