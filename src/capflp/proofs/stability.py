"""Which percentile mechanisms on the line give one welfare in all equilibria.

The agent at a facility's rank takes one of its seats at no distance. Call the other seats spare
and the other agents free. Facilities with spare seats and no free agent between them form a block.
The mechanism is stable if and only if any two neighbouring blocks have at least as many free
agents between them as they have spare seats. This is ours, and the proof is in
docs/papers/scarce.md.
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
from capflp.problem import InputError, checked_ranks, require_scarce, whole_number, written


@dataclass(frozen=True)
class Block:
    """The number of free agents to its left, and the rank of each of its spare seats, ascending."""

    free_before: int
    spare_seats: tuple[int, ...]


@dataclass(frozen=True)
class Instability:
    """A profile with two equilibria of unequal welfare. `str` gives it as a sentence.

    Attributes
    ----------
    profile : tuple
        The agents' positions.
    facilities : tuple
        Where the mechanism opens the facilities.
    equilibria : tuple of two tuples
        For each of the two equilibria, the facility that serves each agent, counted from 0, or
        None for an agent who is not served.
    """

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
    """The mechanism's welfare depends on which equilibrium is played, so it has no ratio.

    Attributes
    ----------
    instability : Instability
        A profile that shows it.
    """

    instability: Instability

    def __init__(self, instability: Instability) -> None:
        super().__init__(f"The mechanism is not equilibrium stable. {instability}")
        self.instability = instability


def blocks(
    agents: int, capacities: Sequence[int], ranks: Sequence[int]
) -> tuple[list[int], list[Block]]:
    """The ranks of the free agents, and the blocks from left to right."""
    capacities = require_scarce(capacities, agents)
    ranks = checked_ranks(ranks, len(capacities), agents)
    seats_at: Counter[int] = Counter()
    for rank, capacity in zip(ranks, capacities, strict=True):
        seats_at[rank] += capacity
    free = [rank for rank in range(1, agents + 1) if rank not in seats_at]
    spare_seats = []
    for rank in sorted(seats_at):
        spare_seats += [rank] * (seats_at[rank] - 1)
    by_free_before = itertools.groupby(spare_seats, key=lambda rank: bisect.bisect(free, rank))
    return free, [Block(free_before, tuple(seats)) for free_before, seats in by_free_before]


def _crowded_pair(row_of_blocks: Sequence[Block]) -> tuple[Block, Block] | None:
    """The first neighbouring blocks with more spare seats than free agents between them."""
    for left, right in itertools.pairwise(row_of_blocks):
        free_between = right.free_before - left.free_before
        if free_between < len(left.spare_seats) + len(right.spare_seats):
            return left, right
    return None


def is_stable(agents: int, capacities: Sequence[int], ranks: Sequence[int]) -> bool:
    _, row_of_blocks = blocks(agents, capacities, ranks)
    return _crowded_pair(row_of_blocks) is None


def instability(agents: int, capacities: Sequence[int], ranks: Sequence[int]) -> Instability | None:
    """Decide whether a percentile mechanism on the line is stable under scarce capacity.

    The mechanism opens each facility at the report of its rank, and the agents compete for the
    seats. It is *equilibrium stable* if, on every profile, all equilibria have the same welfare
    (`scarce`, Definition 2). The answer covers all profiles. It rests on a condition on the ranks
    that docs/papers/scarce.md states and proves.

    Parameters
    ----------
    agents
        The number of agents.
    capacities
        Each facility's number of seats. There must be fewer seats than agents.
    ranks
        Each facility's rank, from 1, in the order of the capacities.

    Returns
    -------
    Instability or None
        A profile with two equilibria of unequal welfare, or None if the mechanism is stable.

    Examples
    --------
    >>> capflp.instability(5, capacities=[2, 2], ranks=[1, 4]) is None
    True
    >>> print(capflp.instability(5, capacities=[2, 2], ranks=[2, 4]))
    With the agents at (0, 3/8, 1/2, 5/8, 7/8) and the facilities at (3/8, 5/8), two equilibria
    send the agents to the facilities (-, 1, 1, 2, 2) with welfare 29/8 and (1, 1, 2, 2, -) with
    welfare 7/2.
    """
    agents = whole_number(agents, "The number of agents")
    capacities = require_scarce(capacities, agents)
    ranks = checked_ranks(ranks, len(capacities), agents)
    free, row_of_blocks = blocks(agents, capacities, ranks)
    pair = _crowded_pair(row_of_blocks)
    if pair is None:
        return None
    profile = _profile_with_a_torn_agent(agents, free, *pair)
    facilities = tuple(profile[rank - 1] for rank in ranks)

    def played(*, ties_go_right: bool) -> Assignment:
        # In the greedy equilibrium, a tie goes to the facility that is listed first.
        order = sorted(range(len(ranks)), key=ranks.__getitem__, reverse=ties_go_right)
        outcome = greedy_equilibrium(
            profile, [facilities[j] for j in order], [capacities[j] for j in order]
        )
        return tuple(None if j is None else order[j] for j in outcome.assignment)

    equilibria = played(ties_go_right=False), played(ties_go_right=True)
    return Instability(profile, facilities, equilibria)


def _profile_with_a_torn_agent(
    agents: int, free: Sequence[int], left: Block, right: Block
) -> tuple[Fraction, ...]:
    """One agent stands midway between two blocks that both have room for them.

    The agent's choice leaves a seat in the other block to an outer agent. Those on the left are
    further from their block than those on the right, so the choice changes the welfare.
    """
    free_up_to_torn = min(left.free_before + len(left.spare_seats), right.free_before)
    torn = free[free_up_to_torn - 1]
    profile = []
    for rank in range(1, agents + 1):
        if rank < left.spare_seats[0]:
            position = Fraction(0)
        elif rank < torn:
            position = Fraction(3, 8)
        elif rank == torn:
            position = Fraction(1, 2)
        elif rank <= right.spare_seats[-1]:
            position = Fraction(5, 8)
        else:
            position = Fraction(7, 8)
        profile.append(position)
    return tuple(profile)
