"""The stable percentile mechanism with the best worst case."""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

from capflp.mechanisms.scarce_percentile import scarce_percentile
from capflp.problem import InputError, whole_number
from capflp.proofs.stability import is_stable
from capflp.proofs.worst_case import WorstCase, require_tractable, worst_case

MAX_RANK_VECTORS = 10_000


def stable_ranks(agents: int, capacities: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """Every stable rank vector, with the ranks of equal capacities in ascending order."""
    capacities = require_tractable(agents, capacities)
    copies_of = Counter(capacities)
    # Facilities of one capacity take a multiset of the n ranks: C(n + copies − 1, copies) ways.
    count = math.prod(math.comb(agents + copies - 1, copies) for copies in copies_of.values())
    if count > MAX_RANK_VECTORS:
        raise InputError(
            f"{agents} agents and {len(capacities)} facilities make {count} rank vectors. "
            f"The limit for a search is {MAX_RANK_VECTORS}."
        )
    choices = [
        itertools.combinations_with_replacement(range(1, agents + 1), copies)
        for copies in copies_of.values()
    ]
    for choice in itertools.product(*choices):
        to_hand_out = {
            capacity: list(multiset) for capacity, multiset in zip(copies_of, choice, strict=True)
        }
        ranks = tuple(to_hand_out[capacity].pop(0) for capacity in capacities)
        if is_stable(agents, capacities, ranks):
            yield ranks


def best_percentile(agents: int, capacities: Sequence[int]) -> tuple[tuple[int, ...], WorstCase]:
    """The stable percentile mechanism with the least worst-case ratio, under scarce capacity.

    It compares the `worst_case` of all stable ranks, whether the facilities share a site, stand
    side by side or stand apart. There may be 10,000 rank vectors to try.

    Parameters
    ----------
    agents
        The number of agents, up to 200.
    capacities
        Each facility's number of seats. There must be fewer seats than agents.

    Returns
    -------
    ranks : tuple of int
        Each facility's rank, from 1. Of ranks that are equally good, the first that was tried.
    worst : WorstCase
        The ratio of these ranks, and a worst profile.

    Examples
    --------
    >>> ranks, worst = capflp.best_percentile(9, capacities=[3, 2])
    >>> ranks, worst.ratio
    ((2, 6), Fraction(5, 4))
    """
    agents = whole_number(agents, "The number of agents")
    capacities = require_tractable(agents, capacities)
    candidates = stable_ranks(agents, capacities)
    # Facilities that all share a rank are stable, so there is a first candidate.
    best_ranks = next(candidates)
    best = worst_case(agents, capacities, best_ranks)
    known = [best]
    for ranks in candidates:
        # A profile that was worst for an earlier mechanism rules out most others.
        if any(_ratio_on(case, capacities, ranks) >= best.ratio for case in reversed(known)):
            continue
        worst = worst_case(agents, capacities, ranks)
        known.append(worst)
        if worst.ratio < best.ratio:
            best_ranks = ranks
            best = worst
    return best_ranks, best


def _ratio_on(case: WorstCase, capacities: Sequence[int], ranks: Sequence[int]) -> Fraction:
    """The ratio of these ranks on another mechanism's worst profile."""
    # Whole numbers are as exact as fractions and much faster.
    unit = math.lcm(*(position.denominator for position in case.witness))
    x = [position.numerator * unit // position.denominator for position in case.witness]
    distance = scarce_percentile(x, capacities, ranks=ranks).total_distance(x)
    welfare = sum(capacities) - Fraction(distance, unit)
    return case.optimum / welfare
