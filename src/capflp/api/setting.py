"""What the entry points share: the limit on facilities, and the range that welfare needs."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from capflp.populations import Population, Rescaled, Truncated, population
from capflp.problem import InputError, Share, exact_shares, require_few


def checked_bounds(bounds: Iterable[float]) -> tuple[float, float]:
    ends = [float(end) for end in bounds]
    if len(ends) != 2 or not 0 < ends[1] - ends[0] < math.inf:
        given = ",".join(f"{end:g}" for end in ends)
        raise InputError(f"A range is two finite numbers, the lower first, not {given}.")
    return ends[0], ends[1]


def bounds_around(
    extent: tuple[float, float], bounds: Iterable[float] | None
) -> tuple[float, float]:
    """The range for positions of this extent: the one given, which must hold them, or their own."""
    if bounds is None:
        # If all agents coincide, nobody travels, and any range will do.
        return extent if extent[1] > extent[0] else (extent[0], extent[0] + max(1, abs(extent[0])))
    low, high = checked_bounds(bounds)
    if extent[0] < low or extent[1] > high:
        raise InputError(
            f"The positions run from {extent[0]:g} to {extent[1]:g}, "
            f"outside the range {low:g} to {high:g}."
        )
    return low, high


@dataclass(frozen=True)
class Setting:
    """A population and shares. `bounds` is the range if capacity is scarce, and else None."""

    population: Population
    shares: tuple[Fraction, ...]
    bounds: tuple[float, float] | None

    @property
    def regime(self) -> str:
        return "scarce" if self.bounds else "enough"

    @property
    def length(self) -> float:
        return self.bounds[1] - self.bounds[0] if self.bounds else 1.0

    @property
    def scaled(self) -> Population:
        """The population on [0, 1] if capacity is scarce, where utility is 1 − distance."""
        if self.bounds in (None, (0, 1)):
            return self.population
        return Rescaled(self.population, -self.bounds[0] / self.length, 1 / self.length)


def setting(description: Any, shares: Iterable[Share], bounds: Iterable[float] | None) -> Setting:
    agents, exact = population(description), exact_shares(shares)
    require_few(len(exact))
    low, high = agents.support
    if bounds is not None:
        bounds = checked_bounds(bounds)
        if not agents.steps.size and (low < bounds[0] or high > bounds[1]):
            agents = Truncated(agents, *bounds)
    elif sum(exact) < 1 and math.isinf(high - low):
        raise InputError(
            f"The shares sum to {float(sum(exact)):g}, so capacity is scarce, and welfare needs a "
            f"bounded range. {agents.name} is unbounded: set --range LOW,HIGH."
        )
    extent = bounds_around(agents.support, bounds)
    return Setting(agents, exact, extent if sum(exact) < 1 else None)
