"""The stable percentile mechanism with the best worst case."""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

from capflp.mechanisms.scarce_percentile import scarce_percentile
from capflp.problem import InputError
from capflp.proofs.stability import is_stable
from capflp.proofs.worst_case import WorstCase, require_tractable, worst_case

MAX_RANK_VECTORS = 10_000


def stable_ranks(agents: int, capacities: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """Every stable rank vector, with the ranks of equal capacities in ascending order."""
    seats = require_tractable(agents, capacities)
    sizes = Counter(seats)
    count = math.prod(math.comb(agents + copies - 1, copies) for copies in sizes.values())
    if count > MAX_RANK_VECTORS:
        raise InputError(
            f"{agents} agents and {len(seats)} facilities make {count} rank vectors. "
            f"The limit for a search is {MAX_RANK_VECTORS}."
        )
    choices = [
        itertools.combinations_with_replacement(range(1, agents + 1), copies)
        for copies in sizes.values()
    ]
    for groups in itertools.product(*choices):
        remaining = dict(zip(sizes, map(iter, groups), strict=True))
        ranks = tuple(next(remaining[size]) for size in seats)
        if is_stable(agents, seats, ranks):
            yield ranks


def best_percentile(agents: int, capacities: Sequence[int]) -> tuple[tuple[int, ...], WorstCase]:
    """The first ranks, of any class, with the least worst-case ratio, and that worst case."""
    candidates = stable_ranks(agents, capacities)
    ranks = next(candidates)
    best = ranks, worst_case(agents, capacities, ranks)
    known = [best[1]]
    for ranks in candidates:
        # A profile that was worst for an earlier mechanism rules out most others.
        if all(_ratio_on(case, capacities, ranks) < best[1].ratio for case in reversed(known)):
            known.append(worst_case(agents, capacities, ranks))
            if known[-1].ratio < best[1].ratio:
                best = ranks, known[-1]
    return best


def _ratio_on(case: WorstCase, capacities: Sequence[int], ranks: Sequence[int]) -> Fraction:
    unit = math.lcm(*(position.denominator for position in case.witness))
    x = [position.numerator * unit // position.denominator for position in case.witness]
    distance = scarce_percentile(x, capacities, ranks=ranks).total_distance(x)
    return case.optimum / (sum(capacities) - Fraction(distance, unit))
