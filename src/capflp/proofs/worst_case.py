"""The exact worst-case ratio of a stable percentile mechanism on the line.

A profile is its n − 1 gaps, which sum to 1 in a worst case. The forced optimum is the largest of
some linear forms in the gaps, one for each placement of disjoint windows. The mechanism's welfare
is a sum over its blocks of such maxima, so "welfare ≤ 1" is a polytope, and the ratio is the
largest value of any placement on it.
"""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from capflp.display import Row, Shown, with_decimal
from capflp.game.equilibria import greedy_equilibrium
from capflp.mechanisms.scarce_percentile import scarce_percentile
from capflp.optimum.scarce import MAX_FORCED_FACILITIES, forced_optimum
from capflp.problem import InputError, checked_ranks, require_scarce, whole_number
from capflp.proofs.simplex import Polytope
from capflp.proofs.stability import UnstableError, blocks, instability

MAX_WORST_CASE_AGENTS = 200
MAX_PLACEMENTS = 200_000


@dataclass(frozen=True, repr=False)
class WorstCase(Shown):
    """`ratio` is `optimum / welfare` on the sorted profile `witness`, and no profile gives more.

    `optimum` is the forced optimum, which bounds the best equilibrium. If `attained`, an
    equilibrium reaches it on the witness, so the ratio is the same against either.
    """

    ratio: Fraction
    witness: tuple[Fraction, ...]
    welfare: Fraction
    optimum: Fraction
    attained: bool

    def _rows(self) -> list[Row]:
        return list((vars(self) | {"ratio": with_decimal(self.ratio)}).items())


def require_tractable(agents: int, capacities: Sequence[int]) -> tuple[int, ...]:
    seats = require_scarce(capacities, agents)
    if agents > MAX_WORST_CASE_AGENTS or len(seats) > MAX_FORCED_FACILITIES:
        raise InputError(
            f"Worst cases are limited to {MAX_WORST_CASE_AGENTS} agents and "
            f"{MAX_FORCED_FACILITIES} facilities, not {agents} and {len(seats)}."
        )
    return seats


def worst_case(agents: int, capacities: Sequence[int], ranks: Sequence[int]) -> WorstCase:
    """The supremum over [0, 1]ⁿ of the optimal welfare over the mechanism's.

    Raises `UnstableError` if the mechanism's welfare depends on the equilibrium.
    """
    return restricted_worst_case(agents, capacities, ranks)


def restricted_worst_case(
    agents: int, capacities: Sequence[int], ranks: Sequence[int], *, together: bool = False
) -> WorstCase:
    """With `together`, only over the profiles on which all the facilities open at one point."""
    agents = whole_number(agents, "The number of agents")
    seats = require_tractable(agents, capacities)
    ranks = checked_ranks(ranks, len(seats), agents)
    if unstable := instability(agents, seats, ranks):
        raise UnstableError(unstable)
    if together and (min(ranks), max(ranks)) == (1, agents):
        raise InputError("Facilities at the two extreme ranks meet only if all the agents do.")
    polytope, gaps = _welfare_at_most_one(agents, seats, ranks, together)
    padding = [0] * len(blocks(agents, seats, ranks)[1]) + [0]

    # No optimum exceeds the number of seats, and most worst cases reach it.
    solution = polytope.maximise([sum(seats)] * gaps + padding)
    worst = _replayed(solution.vertex[:gaps], seats, ranks)
    if worst.ratio == solution.value:
        return worst

    placements, prices = _placements(agents, seats), []
    while len(placements):
        spacing = np.diff(np.array(worst.witness, dtype=float))
        chosen = placements[np.argmax(np.round(placements @ spacing, 9))]
        solution = polytope.maximise([*chosen, *padding])
        # Σ prices · gaps ≤ value on the polytope, which bounds every other placement too.
        prices.append([price / solution.value for price in solution.prices[:gaps]])
        improved = solution.value > worst.ratio
        if improved:
            worst = _replayed(solution.vertex[:gaps], seats, ranks)
            if worst.ratio < solution.value:
                raise AssertionError(f"The game gives {worst.ratio}, not {solution.value}.")
        for row in prices if improved else prices[-1:]:
            ceiling = np.array([math.floor(worst.ratio * price) for price in row])
            placements = placements[(placements > ceiling).any(axis=1)]
    return worst


def _welfare_at_most_one(
    agents: int, seats: Sequence[int], ranks: Sequence[int], together: bool
) -> tuple[Polytope, int]:
    """The polytope and the number of gaps. Its variables are the gaps, then each block's welfare.

    Utility 1 is written as the sum of the gaps, which makes welfare homogeneous. The last variable
    is the welfare of the agents at the facilities' ranks.
    """
    free, row = blocks(agents, seats, ranks)
    parts = []
    for block in row:
        size, windows = len(block.seats), []
        for start in range(max(0, block.after - size), min(block.after, len(free) - size) + 1):
            form = np.full(agents - 1, size)
            for agent, seat in zip(free[start : start + size], block.seats, strict=True):
                form[min(agent, seat) - 1 : max(agent, seat) - 1] -= 1
            windows.append(form)
        parts.append(windows)
    parts.append([np.full(agents - 1, agents - len(free))])
    unit = np.eye(len(parts), dtype=int)
    rows = [[*form, *-unit[index]] for index, part in enumerate(parts) for form in part]
    if together:
        between = [int(min(ranks) <= gap < max(ranks)) for gap in range(1, agents)]
        rows.append(between + [0] * len(parts))
    total = [0] * (agents - 1) + [1] * len(parts)
    return Polytope([*rows, total], [0] * len(rows) + [1]), agents - 1


def _orders(sizes: Counter[int]) -> Iterator[tuple[int, ...]]:
    if not sizes:
        yield ()
    for size in sorted(sizes):
        for rest in _orders(sizes - Counter([size])):
            yield (size, *rest)


def _placements(agents: int, seats: Sequence[int]) -> NDArray[np.int16]:
    """The welfare of each placement of disjoint windows, of shape (placements, gaps)."""
    spare, sizes = agents - sum(seats), Counter(seats)
    count = math.perm(spare + len(seats), len(seats))
    count //= math.prod(map(math.factorial, sizes.values()))
    if count > MAX_PLACEMENTS:
        raise InputError(
            f"This worst case needs {count} placements of {len(seats)} facilities among "
            f"{agents} agents to be compared. The limit is {MAX_PLACEMENTS}."
        )
    skipped = np.array(list(itertools.combinations_with_replacement(range(spare + 1), len(seats))))
    forms = []
    for order in _orders(sizes):
        form = np.full((len(skipped), agents - 1), sum(seats), dtype=np.int16)
        for j, size in enumerate(order):
            # A gap in a window is crossed by the agents on its side away from the median.
            before = np.arange(1, agents) - (skipped[:, [j]] + sum(order[:j]))
            form -= np.minimum(before, size - before).clip(0).astype(np.int16)
        forms.append(form)
    return np.vstack(forms)


def _replayed(gaps: list[Fraction], seats: Sequence[int], ranks: Sequence[int]) -> WorstCase:
    """The ratio on the profile with these gaps, from the game itself."""
    unit = math.lcm(*(gap.denominator for gap in gaps))
    # Whole numbers are as exact as fractions and much faster.
    x = [0, *itertools.accumulate(int(gap * unit) for gap in gaps)]
    forced = forced_optimum(x, seats)
    played, optimum, contested = (
        sum(seats) - Fraction(outcome.total_distance(x), x[-1])
        for outcome in (
            scarce_percentile(x, seats, ranks=ranks),
            forced,
            greedy_equilibrium(x, forced.facilities, seats),
        )
    )
    witness = tuple(Fraction(position, x[-1]) for position in x)
    return WorstCase(optimum / played, witness, played, optimum, contested == optimum)
