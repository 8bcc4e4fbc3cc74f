"""The cases of the claims on percentile mechanisms, and the hypotheses that many of them share."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from capflp.papers.scarce import printed
from capflp.papers.scarce.worst_cases import equal_capacities, two_capacities

# The openings of statements, which must each stand alone.
TWO = "Two facilities have capacities k₁ ≥ k₂, and there are n > k₁ + k₂ agents in [0, 1]."
MANY = "There are m ≥ 3 facilities of capacity k, and n > mk agents in [0, 1]."


class GameSize(NamedTuple):
    """The number of agents, and the seats of each facility."""

    n: int
    capacities: tuple[int, ...]

    def __str__(self) -> str:
        return f"n = {self.n} and capacities {self.capacities}"

    def at(self, ranks: Sequence[int]) -> LineMechanism:
        return LineMechanism(self.n, self.capacities, tuple(ranks))

    def at_median(self) -> LineMechanism:
        return self.at([printed.median_rank(self.n)] * len(self.capacities))


class LineMechanism(NamedTuple):
    """A percentile mechanism on the line: facility j opens at the report of rank `ranks[j]`."""

    n: int
    capacities: tuple[int, ...]
    ranks: tuple[int, ...]

    def __str__(self) -> str:
        return f"n = {self.n}, capacities {self.capacities} and ranks {self.ranks}"

    @property
    def least_gap(self) -> int:
        return min(right - left for left, right in itertools.pairwise(self.ranks))


def n_m_k(case: GameSize | LineMechanism) -> tuple[int, int, int]:
    """The agents, the facilities and their common capacity."""
    return case.n, len(case.capacities), case.capacities[0]


def is_scarce(case: GameSize | LineMechanism) -> bool:
    return sum(case.capacities) < case.n


def has_two(case: GameSize | LineMechanism) -> bool:
    """What `TWO` says."""
    capacities = case.capacities
    return is_scarce(case) and len(capacities) == 2 and capacities[0] >= capacities[1]


def has_many(case: GameSize | LineMechanism) -> bool:
    """What `MANY` says."""
    return is_scarce(case) and len(case.capacities) >= 3 and len(set(case.capacities)) == 1


def has_few_agents(case: GameSize | LineMechanism) -> bool:
    """The setting of section 3.4: `MANY`, with n < (2k − 1)m."""
    n, m, k = n_m_k(case)
    return has_many(case) and n < printed.agents_for_system_6(m, k)


def two_sizes(max_agents: int = 12) -> list[GameSize]:
    return [GameSize(n, (k1, k2)) for n, k1, k2 in two_capacities(max_agents)]


def many_sizes(max_agents: int = 16, facilities: Sequence[int] = (3, 4)) -> list[GameSize]:
    return [GameSize(n, (k,) * m) for n, m, k in equal_capacities(max_agents, facilities)]


def at_distinct_ranks(sizes: Sequence[GameSize]) -> Iterator[LineMechanism]:
    """Each size with all rising ranks. For two facilities the others are their mirror images."""
    for size in sizes:
        for ranks in itertools.combinations(range(1, size.n + 1), len(size.capacities)):
            yield size.at(ranks)


def two_ranked(max_agents: int = 12) -> Iterator[LineMechanism]:
    return at_distinct_ranks(two_sizes(max_agents))


def many_ranked(max_agents: int) -> Iterator[LineMechanism]:
    return at_distinct_ranks(many_sizes(max_agents))


def extent(cases: Sequence[GameSize | LineMechanism]) -> str:
    """How far a check went, for its scope."""
    return f"{len(cases)} cases with n ≤ {max(case.n for case in cases)}"
