"""The instances that the paper's statements speak of, and the paper's settings as hypotheses."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import Any, TypeAlias

from capflp.problem import written

# A scope names at most this many settings. More are only counted.
_MOST_LISTED = 6


@dataclass(frozen=True)
class Capacitated:
    """n agents, whom the mechanism assigns to facilities with these capacities."""

    n: int
    capacities: tuple[int, ...]

    @classmethod
    def from_table(cls, n: Any, capacities: Any) -> Capacitated:
        """From two cells of a table, such as 5 and "3 2"."""
        return cls(int(n), tuple(int(capacity) for capacity in str(capacities).split()))

    @property
    def m(self) -> int:
        """The number of facilities."""
        return len(self.capacities)

    @property
    def spare(self) -> int:
        """How many seats stay empty."""
        return sum(self.capacities) - self.n

    @property
    def equal(self) -> bool:
        """Whether all facilities have one capacity."""
        return len(set(self.capacities)) == 1

    @property
    def never_full(self) -> bool:
        """Whether each facility seats everyone, which is how the tables write "no capacities"."""
        return min(self.capacities) >= self.n

    def __str__(self) -> str:
        return f"{self.n} agents and capacities {written(self.capacities)}"


@dataclass(frozen=True)
class Uncapacitated:
    """n agents and m facilities. Every agent, a liar too, uses the site that is truly nearest."""

    n: int
    m: int

    @property
    def capacities(self) -> tuple[int, ...]:
        return (self.n,) * self.m

    def __str__(self) -> str:
        facilities = "facility" if self.m == 1 else "facilities"
        return f"{self.n} agents and {self.m} {facilities}"


ProblemSize: TypeAlias = Capacitated | Uncapacitated


@dataclass(frozen=True)
class Ranked:
    """The Percentile mechanism that opens at the reports of these ranks."""

    size: ProblemSize
    ranks: tuple[int, ...]


@dataclass(frozen=True)
class Peaks:
    """The jLeftkRight mechanism with j = `left`."""

    size: ProblemSize
    left: int


Instance: TypeAlias = ProblemSize | Ranked | Peaks


def size_of(case: Instance) -> ProblemSize:
    return case.size if isinstance(case, Ranked | Peaks) else case


def halves(*capacities: int) -> list[Capacitated]:
    """For each capacity k, two facilities of that capacity and 2k agents."""
    return [Capacitated(2 * k, (k, k)) for k in capacities]


def two_facilities(agents: Iterable[int]) -> list[Capacitated]:
    """Every pair of capacities up to n that seats everyone, with the larger first."""
    sizes = []
    for n in agents:
        for larger in range(1, n + 1):
            for smaller in range(1, larger + 1):
                if larger + smaller >= n:
                    sizes.append(Capacitated(n, (larger, smaller)))
    return sizes


def all_ranks(sizes: Iterable[ProblemSize]) -> list[Ranked]:
    """Every Percentile mechanism, at each of these sizes."""
    cases = []
    for size in sizes:
        for ranks in combinations_with_replacement(range(1, size.n + 1), size.m):
            cases.append(Ranked(size, ranks))
    return cases


def all_peaks(sizes: Iterable[ProblemSize]) -> list[Peaks]:
    """Every jLeftkRight mechanism, at each of these sizes."""
    cases = []
    for size in sizes:
        for left in range(size.m + 1):
            cases.append(Peaks(size, left))
    return cases


def has_more_agents(case: Instance) -> bool:
    """Whether there are more agents than facilities, so that someone may have to travel."""
    size = size_of(case)
    return size.n > size.m


def has_more_agents_at_one_or_two(size: Uncapacitated) -> bool:
    """One or two facilities, and more agents than that."""
    return size.m <= 2 and has_more_agents(size)


def has_two_facilities_from_three_agents(size: Capacitated) -> bool:
    """The setting of our two-facility theorem, which corrects Theorem 10."""
    return size.m == 2 and size.n >= 3


def is_halves(size: Capacitated) -> bool:
    """2k agents and two facilities of capacity k."""
    return size.m == 2 and size.equal and size.spare == 0


def is_halves_from_two(size: Capacitated) -> bool:
    """The same with k ≥ 2."""
    return is_halves(size) and size.capacities[0] >= 2


def is_three_or_more_full(size: Capacitated) -> bool:
    """The setting of Theorem 5: km agents and m ≥ 3 facilities of capacity k ≥ 2."""
    return size.m >= 3 and size.equal and size.spare == 0 and size.capacities[0] >= 2


def is_two_or_more_full(size: Capacitated) -> bool:
    """The setting of Theorem 7: km agents and m ≥ 2 facilities of capacity k."""
    return size.m >= 2 and size.equal and size.spare == 0


def has_a_little_spare(size: Capacitated) -> bool:
    """The setting of Theorem 8: m ≥ 2 capacities c > 2, and 1 ≤ spare seats < m(c − 2)."""
    c = size.capacities[0]
    return size.m >= 2 and size.equal and c > 2 and 1 <= size.spare < size.m * (c - 2)


def has_two_facilities_of_half(size: Capacitated) -> bool:
    """The setting of Theorem 9: n > 2 agents, and two capacities of n/2 or more."""
    return size.m == 2 and size.n > 2 and 2 * min(size.capacities) >= size.n


def has_equal_capacities_below_n(size: Capacitated) -> bool:
    """What the correction of Theorem 9 adds: both capacities are exactly n − k, with k ≥ 1."""
    return size.equal and size.capacities[0] < size.n


def is_unequal_from_two(size: Capacitated) -> bool:
    """The setting of Theorem 10: capacities that differ, each at least 2."""
    return not size.equal and min(size.capacities) >= 2


def has_two_full_facilities(size: Capacitated) -> bool:
    """The setting of Theorem 11: n > 2 agents, and the capacities k and n − k."""
    return size.m == 2 and size.n > 2 and size.spare == 0


def has_a_single_seat(size: Capacitated) -> bool:
    """The edge case after Theorem 10: n ≥ 3 agents, and the capacities n − 1 and 1."""
    return size.n >= 3 and size.capacities == (size.n - 1, 1)


def is_spare_or_unequal(size: Capacitated) -> bool:
    """Spare seats or unequal capacities, with more agents than facilities."""
    return has_more_agents(size) and (size.spare > 0 or not size.equal)


def spaced(items: Iterable[object]) -> str:
    """A list as one cell of a table."""
    return " ".join(str(item) for item in items)


def in_words(cases: Sequence[Instance]) -> str:
    """The sizes of these cases, for a scope."""
    sizes = list(dict.fromkeys(size_of(case) for case in cases))
    if len(sizes) <= _MOST_LISTED:
        return "; ".join(str(size) for size in sizes)
    agents = [size.n for size in sizes]
    return f"{len(sizes)} settings with {min(agents)} to {max(agents)} agents"
