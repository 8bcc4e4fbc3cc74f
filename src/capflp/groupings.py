"""Every way to seat a few agents, for the methods that try them all."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import product
from typing import TypeAlias

from capflp.problem import InputError, require_enough

# The agents, counted from 0, in groups that each share a facility. No group is empty.
Grouping: TypeAlias = tuple[tuple[int, ...], ...]

# For each number of facilities m, the most agents n. There are mⁿ assignments to try.
_MAX_AGENTS = {1: 10, 2: 10, 3: 8, 4: 6}


def is_small(agents: int, facilities: int) -> bool:
    """Whether all groupings can be listed."""
    return 1 <= agents <= _MAX_AGENTS.get(facilities, 0)


def require_small(agents: int, capacities: Sequence[int], what: str = "Proofs") -> tuple[int, ...]:
    """The capacities, provided that they seat everyone and all groupings can be listed."""
    capacities = require_enough(capacities, agents)
    if not is_small(agents, len(capacities)):
        raise InputError(
            f"{what} are limited to 1 to 10 agents for two facilities, 8 for three and 6 for four, "
            f"not {agents} agents and {len(capacities)} facilities."
        )
    return tuple(capacities)


@cache
def groupings(agents: int, capacities: tuple[int, ...]) -> list[Grouping]:
    """Every way to split the agents into groups that fit the facilities."""
    found = set()
    for assignment in product(range(len(capacities)), repeat=agents):
        if any(assignment.count(j) > capacity for j, capacity in enumerate(capacities)):
            continue
        groups = []
        for facility in set(assignment):
            groups.append(tuple(i for i in range(agents) if assignment[i] == facility))
        found.add(tuple(sorted(groups)))
    return sorted(found)
