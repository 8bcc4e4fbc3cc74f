"""Who gets which seat once the facilities are open, for any table of distances."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from capflp.game.rules import Assignment


def seat_crowds(
    far: NDArray[Any], sizes: Sequence[int], capacities: Sequence[int]
) -> Iterator[tuple[int, int, int]]:
    """The greedy equilibrium (`scarce`, Theorem 1), as triples of crowd, facility and seats taken.

    A crowd is some agents at one position, and `far[crowd, facility]` orders the distances. The
    nearest crowd and facility are matched first. Ties go to the lower crowd, then the lower
    facility.
    """
    waiting = list(sizes)
    free_seats = list(capacities)
    still_to_seat = min(sum(waiting), sum(free_seats))
    nearest_first = np.argsort(far, axis=None, kind="stable")
    crowds, facilities = np.divmod(nearest_first, len(capacities))
    # An array's `data` yields Python's integers one by one, with no list of them all.
    for crowd, facility in zip(crowds.data, facilities.data, strict=True):
        if waiting[crowd] == 0 or free_seats[facility] == 0:
            continue
        taken = min(waiting[crowd], free_seats[facility])
        yield crowd, facility, taken
        waiting[crowd] -= taken
        free_seats[facility] -= taken
        still_to_seat -= taken
        if still_to_seat == 0:
            return


def seat_agents(far: NDArray[Any], capacities: Sequence[int]) -> Assignment:
    """`seat_crowds` for single agents: each one's facility, or None."""
    assignment: list[int | None] = [None] * len(far)
    for agent, facility, _ in seat_crowds(far, [1] * len(far), capacities):
        assignment[agent] = facility
    return tuple(assignment)
