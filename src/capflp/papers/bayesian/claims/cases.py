"""The instances that the theorems speak of, and the hypotheses that they all share."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import product
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from capflp.limits.scarce_design import ScarceDesign, best_stable
from capflp.papers.bayesian.families import ALL, PAIRS, SHARES, in_words, is_regular
from capflp.populations import Population
from capflp.problem import Share, exact

# A row of a table of simulated cells, as a named tuple.
SimulatedRow: TypeAlias = Any

# Costs in the limit that differ by less than this are equal.
EXACT = 1e-9
# Off the kinks that round shares and knots put at round positions.
POSITIONS = tuple(np.linspace(0.0137, 0.9871, 23).round(4).tolist())

DENSITY = "a continuous density f, positive on (0, 1), with distribution function F"
RADIUS = "R(y) is the radius at which [y − R, y + R] holds the share q of the agents"
COST = "W(y) is the integral of |x − y| f(x) over the share q of the agents nearest to y"
PAIR_COST = (
    "W(y₁, y₂) is the limit distance per agent in equilibrium, when facilities at y₁ and y₂ serve "
    "the shares q₁ ≥ q₂ of the agents"
)


class OneFacility(NamedTuple):
    population: Population
    q: float

    def __str__(self) -> str:
        return f"{in_words(self.population)} and q = {self.q:g}"


class OneFacilityAt(NamedTuple):
    """One facility, tried at each of the positions."""

    population: Population
    q: float
    positions: tuple[float, ...]

    def at(self, y: float) -> OneFacilityAt:
        return OneFacilityAt(self.population, self.q, (y,))

    def __str__(self) -> str:
        where = ", ".join(f"{y:.4g}" for y in self.positions)
        return f"{in_words(self.population)}, q = {self.q:g} and y = {where}"


class TwoFacilities(NamedTuple):
    population: Population
    shares: tuple[Share, Share]

    @property
    def exact_total(self) -> Fraction:
        return exact(self.shares[0]) + exact(self.shares[1])

    @property
    def total(self) -> float:
        return float(self.exact_total)

    def __str__(self) -> str:
        return f"{in_words(self.population)} and q = ({self.shares[0]}, {self.shares[1]})"


def one_facility_cases() -> list[OneFacility]:
    return [OneFacility(population, q) for population, q in product(ALL, SHARES)]


def positioned_cases() -> list[OneFacilityAt]:
    return [OneFacilityAt(population, q, POSITIONS) for population, q in product(ALL, SHARES)]


def two_facility_cases() -> list[TwoFacilities]:
    return [TwoFacilities(population, shares) for population, shares in product(ALL, PAIRS)]


def meets_assumptions(case: OneFacility | OneFacilityAt) -> bool:
    """What section 2 assumes throughout: a regular density, and scarce capacity."""
    return is_regular(case.population) and 0 < case.q < 1


def pair_meets_assumptions(case: TwoFacilities) -> bool:
    """The same for two facilities, with the larger share first as in section 4."""
    q1, q2 = (exact(share) for share in case.shares)
    return is_regular(case.population) and q1 >= q2 > 0 and q1 + q2 < 1


@cache
def best_pair(case: TwoFacilities) -> ScarceDesign:
    """The best percentiles that are at least q₁ + q₂ apart, in either order."""
    return best_stable(case.population, case.shares, shared_sites=False)


def counted(cases: Sequence[tuple[object, ...]]) -> str:
    """How many cases there are, for a scope. A case's first field is its population."""
    densities = len({case[0] for case in cases})
    noun = "density" if densities == 1 else "densities"
    return f"{len(cases)} cases on {densities} {noun}"
