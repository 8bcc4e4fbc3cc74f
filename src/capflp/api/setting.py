"""A user's population, shares and range, checked and brought into the units to compute in."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from capflp.norms import TOTAL, Norm, norm_named
from capflp.populations import Array, Population, PopulationLike, Rescaled, Truncated
from capflp.populations.names import population_within
from capflp.populations.scipy_family import NoMeanError
from capflp.problem import (
    InputError,
    OptionError,
    Share,
    as_list,
    enough_seats,
    exact,
    exact_shares,
    require_few,
    scarce_seats,
)

_SET_A_RANGE = ("Give bounds=(low, high).", "Set --range LOW,HIGH.")
# In units of a population's spread: when it is moved to 0, and when floats no longer resolve it.
_FAR = 1e3
_TOO_FAR = 1e9


def checked_bounds(bounds: Iterable[Share]) -> tuple[float, float]:
    """A user's range as two floats."""
    given = as_list(bounds, "A range")
    try:
        ends = [float(exact(end)) for end in given]
    except (InputError, OverflowError):
        ends = []
    if len(ends) != 2 or not 0 < ends[1] - ends[0] < math.inf:
        shown = ",".join(f"{end:g}" if isinstance(end, float) else str(end) for end in given[:5])
        raise InputError(f"A range is two finite numbers, the lower first, not {shown}.")
    return ends[0], ends[1]


def bounds_around(
    extent: tuple[float, float], bounds: Iterable[float] | None
) -> tuple[float, float]:
    """The range for positions of this extent: the one given, which must hold them, or their own."""
    least, greatest = extent
    if bounds is None:
        if greatest > least:
            return extent
        # If all agents coincide, nobody travels, and any range will do.
        return least, least + max(1, abs(least))
    low, high = checked_bounds(bounds)
    if least < low or greatest > high:
        raise InputError(
            f"The positions run from {least:g} to {greatest:g}, "
            f"outside the range {low:g} to {high:g}."
        )
    return low, high


def central_spread(population: Population) -> float:
    """The width of all but the outermost hundredth of the agents on each side."""
    low, high = population.quantile([0.01, 0.99]).tolist()
    return high - low


@dataclass(frozen=True)
class Setting:
    """A population, shares and an objective. `bounds` is None unless capacity is scarce."""

    population: Population
    shares: tuple[Fraction, ...]
    bounds: tuple[float, float] | None
    norm: Norm = TOTAL

    @property
    def is_scarce(self) -> bool:
        return self.bounds is not None

    @property
    def regime(self) -> str:
        return "scarce" if self.is_scarce else "enough"

    @property
    def length(self) -> float:
        """One unit of `scaled`, in the user's units."""
        if self.bounds is None:
            return 1.0
        low, high = self.bounds
        return high - low

    def capacities(self, agents: int) -> tuple[int, ...]:
        """The seats that the shares give among this many agents, by the regime's convention."""
        if not self.is_scarce:
            return tuple(enough_seats(share, agents) for share in self.shares)
        least = min(self.shares)
        if scarce_seats(least, agents) == 0:
            raise InputError(f"A share of {float(least):g} gives no seat among {agents} agents.")
        return tuple(scarce_seats(share, agents) for share in self.shares)

    @cached_property
    def _origin(self) -> float:
        """The median, if it is so far from 0 that sums of positions would lose their digits."""
        median, spread = _median_and_spread(self.population)
        return median if abs(median) > _FAR * spread else 0.0

    def _offset(self, origin: float) -> float:
        """Where a position lies in `scaled` that is at `origin` in the user's units."""
        if self.bounds is None:
            return 0.0
        return -(self.bounds[0] - origin) / self.length

    @cached_property
    def scaled(self) -> Population:
        """The population to compute with: near 0, and on [0, 1] if capacity is scarce.

        Its name picks the random stream, and does not depend on the move to 0.
        """
        population = self.population
        name = population.name
        is_moved = self._origin != 0
        is_stretched = self.is_scarce and self.bounds != (0, 1)
        if is_stretched:
            name = Rescaled(population, self._offset(0.0), 1 / self.length).name
        if is_moved:
            population = population.shifted(-self._origin)
        if is_stretched or (self.is_scarce and is_moved):
            population = Rescaled(population, self._offset(self._origin), 1 / self.length)
        return population.named(name)

    def to_scale(self, positions: Array) -> Array:
        """Positions in the user's units, in those of `scaled`."""
        return self._offset(self._origin) + 1 / self.length * (positions - self._origin)


def setting(
    description: PopulationLike,
    shares: Iterable[Share],
    bounds: Iterable[float] | None,
    objective: str | None = None,
) -> Setting:
    """The arguments of `design` and `simulate`, checked. A distribution is cut to the `bounds`."""
    q = exact_shares(shares)
    require_few(len(q))
    is_scarce = sum(q) < 1
    norm = TOTAL if objective is None else norm_named(objective)
    if is_scarce and not norm.is_total:
        raise OptionError(
            f"The objective {norm.name} needs a seat for every agent, and the shares sum to "
            f"{float(sum(q)):.12g}. Scarce capacity is judged by welfare. Raise the shares, or",
            "leave out objective=.",
            "leave out --objective.",
        )
    given = None if bounds is None else checked_bounds(bounds)
    population = _within(description, given)
    low, high = population.support
    if is_scarce and math.isinf(high - low):
        raise OptionError(
            f"The shares sum to {float(sum(q)):.12g}, so capacity is scarce, and welfare "
            f"needs a bounded range. {population.name} is unbounded.",
            *_SET_A_RANGE,
        )
    # Data outside a given range are refused in both regimes.
    whole_range = bounds_around(population.support, given)
    _require_resolved(population)
    if not norm.is_total:
        # This needs Numba, which is slow to import.
        from capflp.limits.norm_design import require_finite

        require_finite(population, norm)
    return Setting(population, q, whole_range if is_scarce else None, norm)


def _within(description: PopulationLike, bounds: tuple[float, float] | None) -> Population:
    """The population, truncated to any `bounds` unless it is made of atoms."""
    try:
        population = population_within(description, bounds)
    except NoMeanError as error:
        cause = f"{error} Truncated to a range, it has one."
        raise OptionError(cause, *_SET_A_RANGE) from None
    if bounds is None or population.is_discrete:
        return population
    low, high = bounds
    if population.support[0] < low or population.support[1] > high:
        return Truncated(population, low, high)
    return population


def _require_resolved(population: Population) -> None:
    median, spread = _median_and_spread(population)
    if abs(median) > _TOO_FAR * spread and not population.shifts_exactly:
        raise InputError(
            f"{population.name} lies around {median:g}, too far from 0 for floats to "
            "resolve its spread. Subtract that offset from it."
        )


def _median_and_spread(population: Population) -> tuple[float, float]:
    """If nearly all agents coincide, the spread is the width of a bounded support."""
    spread = central_spread(population)
    low, high = population.support
    if spread == 0 and math.isfinite(high - low):
        spread = high - low
    return float(population.quantile(0.5)), spread
