"""The instances that the theorems speak of, and the hypotheses that they all share."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from capflp.limits.scarce_design import ScarceDesign, best_stable
from capflp.papers.bayesian.families import ALL, PAIRS, SHARES, in_words, is_regular
from capflp.populations import Population
from capflp.problem import Share, exact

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
    agents: Population
    q: float

    def __str__(self) -> str:
        return f"{in_words(self.agents)} and q = {self.q:g}"


class OneFacilityAt(NamedTuple):
    """One facility, tried at each of the positions."""

    agents: Population
    q: float
    positions: tuple[float, ...]

    def at(self, y: float) -> OneFacilityAt:
        return OneFacilityAt(self.agents, self.q, (y,))

    def __str__(self) -> str:
        where = ", ".join(f"{y:.4g}" for y in self.positions)
        return f"{in_words(self.agents)}, q = {self.q:g} and y = {where}"


class TwoFacilities(NamedTuple):
    agents: Population
    shares: tuple[Share, Share]

    @property
    def total(self) -> float:
        return float(exact(self.shares[0]) + exact(self.shares[1]))

    def __str__(self) -> str:
        return f"{in_words(self.agents)} and q = ({self.shares[0]}, {self.shares[1]})"


def one_facility_cases() -> list[OneFacility]:
    return [OneFacility(agents, q) for agents, q in product(ALL, SHARES)]


def positioned_cases() -> list[OneFacilityAt]:
    return [OneFacilityAt(agents, q, POSITIONS) for agents, q in product(ALL, SHARES)]


def two_facility_cases() -> list[TwoFacilities]:
    return [TwoFacilities(agents, shares) for agents, shares in product(ALL, PAIRS)]


def is_scarce(case: OneFacility | OneFacilityAt) -> bool:
    return is_regular(case.agents) and 0 < case.q < 1


def is_scarce_pair(case: TwoFacilities) -> bool:
    q1, q2 = map(exact, case.shares)
    return is_regular(case.agents) and q1 >= q2 > 0 and q1 + q2 < 1


@cache
def best_pair(case: TwoFacilities) -> ScarceDesign:
    """The best percentiles that are at least q₁ + q₂ apart, in either order."""
    return best_stable(case.agents, case.shares, shared_sites=False)


def counted(cases: Sequence[tuple[object, ...]]) -> str:
    """How many cases there are, for a scope. A case's first field is its population."""
    densities = len({case[0] for case in cases})
    return f"{len(cases)} cases on {densities} {'density' if densities == 1 else 'densities'}"
