"""The instances and the wording that several modules of claims share."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple, SupportsFloat, TypeAlias

from capflp.populations import Exponential, Normal, Population, Uniform
from capflp.problem import exact

Vector: TypeAlias = tuple[Fraction, ...]


class Market(NamedTuple):
    """A population, and the shares of it that the facilities can seat."""

    population: Population
    shares: Vector


class TunedMarket(NamedTuple):
    """A market with an Extended Ranking Mechanism. The j-th percentile goes with the j-th share."""

    population: Population
    shares: Vector
    percentiles: Vector


class Sites(NamedTuple):
    """Facilities at these percentiles of the population, from left to right."""

    population: Population
    percentiles: Vector


def vector(*values: float | str) -> Vector:
    """The numbers as exact fractions, so that 0.7 is 7/10."""
    return tuple(exact(value) for value in values)


def decimals(values: Iterable[SupportsFloat]) -> str:
    """The numbers as text, such as (0.25, 0.75)."""
    return "(" + ", ".join(f"{float(value):.4g}" for value in values) + ")"


def named(case: Market | TunedMarket) -> str:
    """The opening words of a witness about this market."""
    return f"For the {case.population.name} population with shares {decimals(case.shares)}"


def seats_everyone(case: Market | TunedMarket) -> bool:
    return all(0 < share < 1 for share in case.shares) and sum(case.shares) >= 1


def has_no_spare(case: Market | TunedMarket) -> bool:
    return seats_everyone(case) and sum(case.shares) == 1


def is_uniform(case: Market | TunedMarket) -> bool:
    return isinstance(case.population, Uniform)


UNIFORM = Uniform()
NORMAL = Normal()
EXPONENTIAL = Exponential()
POPULATIONS = (UNIFORM, NORMAL, EXPONENTIAL)
EXAMPLE_1 = Market(UNIFORM, vector(0.8, 0.4))
LOPSIDED = Market(UNIFORM, vector(0.9, 0.2))
THIRDS = vector("1/3", "1/3", "1/3")
NO_SPARE = (vector(0.5, 0.5), vector(0.8, 0.2), THIRDS, vector(0.5, 0.3, 0.2))
# Section 6: the percentiles that go with each pair of shares.
EXPERIMENTS = {
    vector(0.7, 0.7): vector(0.3, 0.7),
    vector(0.8, 0.8): vector(0.25, 0.75),
    vector(0.9, 0.9): vector(0.25, 0.75),
    vector(0.85, 0.75): vector(0.25, 0.75),
    vector(0.8, 0.4): vector(0.6, 0.8),
    vector(0.85, 0.35): vector(0.65, 0.85),
}
# How far a number that is printed with two decimals may lie from the one that was computed.
HALF_A_HUNDREDTH = 0.005

# Definitions that let a statement stand alone.
ERM = (
    "An Extended Ranking Mechanism (ERM) puts facility j at the report of rank ⌊pⱼ(n − 1)⌋ + 1 and "
    "sends each of the n agents to a nearest facility. It is feasible if a facility of share qⱼ "
    "never needs more than ⌊qⱼ(n − 1)⌋ + 1 seats."
)
RANKING = (
    "A ranking mechanism has as many seats as agents, puts its facilities at the reports of fixed "
    "ranks t₁ ≤ … ≤ tₘ, and fills them from left to right."
)
