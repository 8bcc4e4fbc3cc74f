"""The exact worst-case ratio of a stable percentile mechanism on the line.

Ours, and docs/papers/scarce.md has the argument. A profile is its n − 1 gaps, which sum to 1 in a
worst case. Writing the utility 1 as the sum of the gaps makes every welfare homogeneous in them.
The forced optimum is the largest of some linear forms, one for each placement of disjoint windows.
The mechanism's welfare is a sum over its blocks of such maxima, so "welfare ≤ 1" is a polytope, and
the ratio is the largest value of any placement on it.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from capflp.display import Row, Shown, with_decimal
from capflp.game.equilibria import greedy_equilibrium
from capflp.mechanisms.scarce_percentile import scarce_percentile
from capflp.optimum.scarce import MAX_FORCED_FACILITIES, forced_optimum
from capflp.problem import InputError, Outcome, checked_ranks, require_scarce, whole_number
from capflp.proofs.placements import placement_forms
from capflp.proofs.simplex import Polytope, Solution
from capflp.proofs.stability import Block, UnstableError, blocks, instability

MAX_WORST_CASE_AGENTS = 200
# Floats only choose which placement to solve next. Rounded, they choose alike on every machine.
_DECIMALS = 9


@dataclass(frozen=True, repr=False)
class WorstCase(Shown):
    """The exact worst case of a stable percentile mechanism under scarce capacity.

    Attributes
    ----------
    ratio : Fraction
        `optimum / welfare`. No profile gives more.
    witness : tuple of Fraction
        A worst profile, sorted, from 0 to 1.
    welfare : Fraction
        The mechanism's welfare on the witness.
    optimum : Fraction
        The welfare of `forced_optimum` on the witness, which bounds that of any equilibrium.
    attained : bool
        Whether the greedy equilibrium at the optimum's sites reaches `optimum`. If so, the ratio
        is the same against `equilibrium_optimum`.
    """

    ratio: Fraction
    witness: tuple[Fraction, ...]
    welfare: Fraction
    optimum: Fraction
    attained: bool

    def _rows(self) -> list[Row]:
        return [
            ("ratio", with_decimal(self.ratio)),
            ("witness", self.witness),
            ("welfare", self.welfare),
            ("optimum", self.optimum),
            ("attained", self.attained),
        ]


def require_tractable(agents: int, capacities: Sequence[int]) -> tuple[int, ...]:
    """The capacities, provided that they are scarce and the worst case is within the limits."""
    checked = require_scarce(capacities, agents)
    if agents > MAX_WORST_CASE_AGENTS or len(checked) > MAX_FORCED_FACILITIES:
        raise InputError(
            f"Worst cases are limited to {MAX_WORST_CASE_AGENTS} agents and "
            f"{MAX_FORCED_FACILITIES} facilities, not {agents} and {len(checked)}."
        )
    return checked


def worst_case(agents: int, capacities: Sequence[int], ranks: Sequence[int]) -> WorstCase:
    """The exact worst-case ratio of a percentile mechanism under scarce capacity.

    The mechanism opens each facility at the report of its rank, and the agents compete for the
    seats. The ratio is the supremum, over all profiles in [0, 1]ⁿ, of the optimal welfare over the
    mechanism's (`scarce`, Definition 3). The optimum here is `forced_optimum`, and the result says
    whether an equilibrium attains it.

    Parameters
    ----------
    agents
        The number of agents, up to 200.
    capacities
        Each facility's number of seats, for up to 12 facilities. There must be fewer seats than
        agents.
    ranks
        Each facility's rank, from 1, in the order of the capacities.

    Returns
    -------
    WorstCase
        The ratio as a fraction, and a worst profile.

    Raises
    ------
    UnstableError
        If the mechanism's welfare depends on which equilibrium is played.

    Examples
    --------
    >>> capflp.worst_case(9, capacities=[5, 3], ranks=[2, 9]).ratio
    Fraction(7, 5)
    """
    return restricted_worst_case(agents, capacities, ranks)


def restricted_worst_case(
    agents: int, capacities: Sequence[int], ranks: Sequence[int], *, together: bool = False
) -> WorstCase:
    """With `together`, only over the profiles on which all the facilities open at one point."""
    agents = whole_number(agents, "The number of agents")
    capacities = require_tractable(agents, capacities)
    ranks = checked_ranks(ranks, len(capacities), agents)
    unstable = instability(agents, capacities, ranks)
    if unstable is not None:
        raise UnstableError(unstable)
    if together and min(ranks) == 1 and max(ranks) == agents:
        raise InputError("Facilities at the two extreme ranks meet only if all the agents do.")
    polytope = _WelfareAtMostOne(agents, capacities, ranks, together=together)

    # No optimum exceeds the number of seats, and most worst cases reach it.
    upper_bound = polytope.maximise([sum(capacities)] * (agents - 1))
    worst = _replayed(upper_bound.vertex, capacities, ranks)
    if worst.ratio == upper_bound.value:
        return worst
    return _worst_of_all_placements(polytope, worst, capacities, ranks)


def _worst_of_all_placements(
    polytope: _WelfareAtMostOne, worst: WorstCase, capacities: Sequence[int], ranks: Sequence[int]
) -> WorstCase:
    """Solve one placement after another, until none is left that could beat the worst so far.

    Each solution gives a bound b with b·gaps ≤ 1 on the polytope. A placement with no coefficient
    above ratio·b cannot beat that ratio, and is dropped. This includes the one just solved.
    """
    placements = placement_forms(len(worst.witness), capacities)
    bounds: list[list[Fraction]] = []
    while len(placements) > 0:
        gaps = np.diff(np.array(worst.witness, dtype=float))
        most_promising = placements[np.argmax(np.round(placements @ gaps, _DECIMALS))]
        solution = polytope.maximise(most_promising.tolist())
        bounds.append([price / solution.value for price in solution.prices])
        to_apply = bounds[-1:]
        if solution.value > worst.ratio:
            worst = _replayed(solution.vertex, capacities, ranks)
            if worst.ratio < solution.value:
                raise AssertionError(f"The game gives {worst.ratio}, not {solution.value}.")
            # With a larger ratio, the earlier bounds drop more too.
            to_apply = bounds
        for bound in to_apply:
            # The placements' coefficients are whole, so rounding down changes no comparison.
            ceiling = np.array([math.floor(worst.ratio * entry) for entry in bound])
            placements = placements[(placements > ceiling).any(axis=1)]
    return worst


class _WelfareAtMostOne:
    """The gaps at which the mechanism's welfare is at most 1.

    The welfare has a part for each block, and one for the agents at the facilities' ranks. Each
    part is the largest of some forms in the gaps. So it gets a variable of its own that is at least
    each of its forms, and these variables sum to at most 1.
    """

    def __init__(
        self, agents: int, capacities: Sequence[int], ranks: Sequence[int], *, together: bool
    ) -> None:
        self._gaps = agents - 1
        free, row_of_blocks = blocks(agents, capacities, ranks)
        parts = [_window_forms(block, free, self._gaps) for block in row_of_blocks]
        agents_at_ranks = agents - len(free)
        parts.append([[agents_at_ranks] * self._gaps])
        self._parts = len(parts)

        at_most_zero = []
        for index, forms in enumerate(parts):
            less_the_part = [0] * self._parts
            less_the_part[index] = -1
            at_most_zero += [form + less_the_part for form in forms]
        if together:
            # The gap r lies between the ranks r and r + 1.
            between_sites = [1 if min(ranks) <= r < max(ranks) else 0 for r in range(1, agents)]
            at_most_zero.append(between_sites + [0] * self._parts)
        sum_of_parts = [0] * self._gaps + [1] * self._parts
        self._polytope = Polytope([*at_most_zero, sum_of_parts], [0] * len(at_most_zero) + [1])

    def maximise(self, form: list[int]) -> Solution:
        """The largest value of a form in the gaps, with the vertex and prices of the gaps alone."""
        found = self._polytope.maximise(form + [0] * self._parts)
        return Solution(found.value, found.vertex[: self._gaps], found.prices[: self._gaps])


def _window_forms(block: Block, free: Sequence[int], gaps: int) -> list[list[int]]:
    """A block's welfare as a form in the gaps, for each window of free agents that can fill it.

    The window's agents take the spare seats in order. Each adds the sum of all the gaps, less those
    on the way to their seat.
    """
    size = len(block.spare_seats)
    first_start = max(0, block.free_before - size)
    last_start = min(block.free_before, len(free) - size)
    forms = []
    for start in range(first_start, last_start + 1):
        form = np.full(gaps, size)
        for rank, seat in zip(free[start : start + size], block.spare_seats, strict=True):
            form[min(rank, seat) - 1 : max(rank, seat) - 1] -= 1
        forms.append(form.tolist())
    return forms


def _replayed(gaps: list[Fraction], capacities: Sequence[int], ranks: Sequence[int]) -> WorstCase:
    """The ratio on the profile with these gaps, stretched to [0, 1], from the game itself."""
    # Whole numbers are as exact as fractions and much faster.
    scale = math.lcm(*(gap.denominator for gap in gaps))
    x = [0, *itertools.accumulate(int(gap * scale) for gap in gaps)]
    span = x[-1]

    def welfare_of(outcome: Outcome) -> Fraction:
        return sum(capacities) - Fraction(outcome.total_distance(x), span)

    forced = forced_optimum(x, capacities)
    optimum = welfare_of(forced)
    welfare = welfare_of(scarce_percentile(x, capacities, ranks=ranks))
    attained = welfare_of(greedy_equilibrium(x, forced.facilities, capacities)) == optimum
    witness = tuple(Fraction(position, span) for position in x)
    return WorstCase(optimum / welfare, witness, welfare, optimum, attained)
