"""The forced optimum's welfare as the largest of some linear forms in a profile's gaps.

Ours. A sorted profile that spans [0, 1] is its n − 1 gaps, which sum to 1. A *placement* gives each
facility a window of consecutive agents, served from its median. Its welfare is the number of seats
less the distance travelled. So a gap's coefficient is the number of seats, less the number of
agents who cross that gap.
"""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from capflp.problem import InputError

MAX_PLACEMENTS = 200_000


def placement_forms(agents: int, capacities: Sequence[int]) -> NDArray[np.int16]:
    """The coefficients of each placement of disjoint windows, of shape (placements, gaps)."""
    facilities = len(capacities)
    unserved = agents - sum(capacities)
    copies_of = Counter(capacities)
    # The windows and the unserved agents stand in a row, and equal windows are interchangeable.
    count = math.perm(unserved + facilities, facilities)
    count //= math.prod(math.factorial(copies) for copies in copies_of.values())
    if count > MAX_PLACEMENTS:
        raise InputError(
            f"This worst case needs {count} placements of {facilities} facilities among "
            f"{agents} agents to be compared. The limit is {MAX_PLACEMENTS}."
        )
    # skipped[p, j] is the number of unserved agents to the left of the j-th window.
    skipped = np.array(
        list(itertools.combinations_with_replacement(range(unserved + 1), facilities))
    )
    left_of_gap = np.arange(1, agents)
    forms = []
    for sizes in _orders(copies_of):
        form = np.full((len(skipped), agents - 1), sum(capacities), dtype=np.int16)
        for j, size in enumerate(sizes):
            left_of_window = skipped[:, [j]] + sum(sizes[:j])
            # A gap in a window is crossed by the members on its side away from the median.
            members_left = left_of_gap - left_of_window
            crossing = np.minimum(members_left, size - members_left).clip(min=0)
            form -= crossing.astype(np.int16)
        forms.append(form)
    return np.vstack(forms)


def _orders(copies_of: Counter[int]) -> Iterator[tuple[int, ...]]:
    """Every distinct order of a multiset of capacities."""
    if not copies_of:
        yield ()
    for first in sorted(copies_of):
        for rest in _orders(copies_of - Counter([first])):
            yield (first, *rest)
