"""Which percentile mechanisms on the line give one welfare in all equilibria.

The agent at a facility's rank takes one of its seats at no distance. Call the other seats spare
and the other agents free. Facilities with spare seats and no free agent between them form a block.
The mechanism is stable if and only if any two neighbouring blocks have at least as many free
agents between them as they have spare seats. The proof is in docs/papers/scarce.md.
"""

from __future__ import annotations

import bisect
import itertools
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from capflp.game.equilibria import greedy_equilibrium
from capflp.game.rules import Assignment, Point, welfare
from capflp.problem import InputError, checked_ranks, require_scarce, written


@dataclass(frozen=True)
class Block:
    """`seats` has the rank of each spare seat, ascending. `after` free agents lie to the left."""

    after: int
    seats: tuple[int, ...]


@dataclass(frozen=True)
class Instability:
    """Two equilibria of unequal welfare."""

    profile: tuple[Point, ...]
    facilities: tuple[Point, ...]
    equilibria: tuple[Assignment, Assignment]

    def __str__(self) -> str:
        described = []
        for assignment in self.equilibria:
            used = ["-" if j is None else j + 1 for j in assignment]
            value = welfare(self.profile, self.facilities, assignment)
            shown = f"{value:.6g}" if isinstance(value, float) else value
            described.append(f"{written(used)} with welfare {shown}")
        return (
            f"With the agents at {written(self.profile)} and the facilities at "
            f"{written(self.facilities)}, two equilibria send the agents to the facilities "
            f"{described[0]} and {described[1]}."
        )


class UnstableError(InputError):
    """The mechanism has no one welfare, and so no ratio."""

    def __init__(self, instability: Instability) -> None:
        super().__init__(f"The mechanism is not equilibrium stable. {instability}")
        self.instability = instability


def blocks(
    agents: int, capacities: Sequence[int], ranks: Sequence[int]
) -> tuple[list[int], list[Block]]:
    """The ranks of the free agents, and the blocks from left to right."""
    seats = require_scarce(capacities, agents)
    at: Counter[int] = Counter()
    for rank, capacity in zip(checked_ranks(ranks, len(seats), agents), seats, strict=True):
        at[rank] += capacity
    free = [rank for rank in range(1, agents + 1) if rank not in at]
    spare = sorted((at - Counter(at.keys())).elements())
    grouped = itertools.groupby(spare, key=lambda rank: bisect.bisect(free, rank))
    return free, [Block(after, tuple(group)) for after, group in grouped]


def _crowded(row: Sequence[Block]) -> tuple[Block, Block] | None:
    for left, right in itertools.pairwise(row):
        if right.after - left.after < len(left.seats) + len(right.seats):
            return left, right
    return None


def is_stable(agents: int, capacities: Sequence[int], ranks: Sequence[int]) -> bool:
    return _crowded(blocks(agents, capacities, ranks)[1]) is None


def instability(agents: int, capacities: Sequence[int], ranks: Sequence[int]) -> Instability | None:
    """A profile with two equilibria of unequal welfare, or None if the mechanism is stable."""
    free, row = blocks(agents, capacities, ranks)
    if (pair := _crowded(row)) is None:
        return None
    left, right = pair
    # One agent stands midway between two blocks that both have room for it.
    torn = free[min(left.after + len(left.seats), right.after) - 1]
    starts = [left.seats[0], torn, torn + 1, right.seats[-1] + 1]
    places = [Fraction(eighths, 8) for eighths in (0, 3, 4, 5, 7)]
    profile = tuple(places[bisect.bisect(starts, rank)] for rank in range(1, agents + 1))
    facilities = tuple(profile[rank - 1] for rank in ranks)

    def played(direction: int) -> Assignment:
        """The equilibrium in which ties go to the left facility, or else to the right one."""
        order = sorted(range(len(ranks)), key=lambda j: direction * ranks[j])
        outcome = greedy_equilibrium(
            profile, [facilities[j] for j in order], [capacities[j] for j in order]
        )
        return tuple(None if j is None else order[j] for j in outcome.assignment)

    return Instability(profile, facilities, (played(1), played(-1)))
