"""The terms of the problem: shares, capacities, ranks, outcomes and objectives."""

from __future__ import annotations

import difflib
import math
import reprlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, Literal, TypeAlias, cast, get_args

# A float, a Fraction or a symbolic real: anything with comparisons and linear arithmetic.
Position: TypeAlias = Any
Share: TypeAlias = Fraction | float | int | str
Objective: TypeAlias = Literal["total", "max"]

# Designs and simulations try every order of the facilities.
MAX_FACILITIES = 6
# A decimal is a simple fraction if it has more digits than anyone types, and lies within rounding
# error of a fraction with a small denominator. These are the three limits, by a float's precision.
_DOUBLE = (12, Fraction(1, 10**15), 10_000)
_SINGLE = (6, Fraction(1, 10**7), 100)


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and is fit to show to a user."""


class OptionError(InputError):
    """Bad input that an option would mend. Python and the command line each name it their way."""

    def __init__(self, cause: str, in_python: str = "", on_command_line: str = "") -> None:
        super().__init__(f"{cause} {in_python}".strip())
        self.on_command_line = f"{cause} {on_command_line}".strip()


def unknown_name(kind: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a mistyped name, with the nearest known one."""
    names = sorted(known)
    nearest = difflib.get_close_matches(str(name).lower(), names, n=1, cutoff=0.5)
    if nearest:
        return InputError(f"Unknown {kind} {name!r}. Did you mean {nearest[0]!r}?")
    more = ", ..." if len(names) > 20 else ""
    return InputError(f"Unknown {kind} {name!r}. Choose from {', '.join(names[:20])}{more}.")


def checked_objective(objective: str) -> Objective:
    if objective not in get_args(Objective):
        raise unknown_name("objective", objective, get_args(Objective))
    return cast(Objective, objective)


def require_few(facilities: int, limit: int = MAX_FACILITIES) -> None:
    if facilities > limit:
        raise InputError(f"The limit is {limit} facilities, not {facilities}.")


def written(value: Any) -> str:
    """A number, a point or a profile as text, such as (1/4, 3/4)."""
    if isinstance(value, Iterable) and not isinstance(value, str):
        return f"({', '.join(map(written, value))})"
    return str(value)


def exact(value: Share) -> Fraction:
    """A number as the decimal or the simple fraction that it evidently is.

    So 0.7 * 90 is 63, three times 1/3 is 1, and 1 - 0.7 is 3/10.
    """
    if isinstance(value, Fraction):
        return value
    text = str(value).strip()
    digits, _, exponent = text.lower().partition("e")
    try:
        # Fraction would expand an exponent such as 1e999999999 digit by digit.
        if len(exponent.lstrip("+-")) > 3:
            raise ValueError(text)
        as_written = Fraction(text)
    except (ValueError, ZeroDivisionError):
        raise InputError(f"{value!r} is not a finite number.") from None
    significant = len(digits.replace(".", "").lstrip("+-0"))
    single_precision = getattr(value, "itemsize", 8) == 4
    most_digits, rounding, largest_denominator = _SINGLE if single_precision else _DOUBLE
    if "." in digits and significant > most_digits:
        simple = as_written.limit_denominator(largest_denominator)
        error = rounding * max(Fraction(1), abs(simple))
        if 0 < abs(simple) < 1000 and abs(simple - as_written) <= error:
            return simple
    return as_written


def whole_number(value: Any, name: str) -> int:
    """An integer, also if it comes as a float such as 1e4."""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not is_number or value != value or abs(value) == math.inf or value != int(value):
        raise InputError(f"{name} must be a whole number, not {_brief(value)}.")
    return int(value)


def is_list(value: Any) -> bool:
    """Whether this is a list, tuple, array or the like, and not text or a single number."""
    if isinstance(value, list | tuple):
        return True
    if isinstance(value, str | bytes | Mapping):
        return False
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0


def as_list(values: Any, name: str) -> list[Any]:
    if not is_list(values):
        raise InputError(f"{name} must be a list of numbers, not {_brief(values)}.")
    return list(values)


def _brief(value: Any) -> str:
    return reprlib.repr(value) if not isinstance(value, Real) else str(value)


def exact_shares(shares: Iterable[Share]) -> tuple[Fraction, ...]:
    """Capacities given as fractions of the population, each in (0, 1]."""
    values = tuple(exact(share) for share in as_list(shares, "The shares"))
    if not values:
        raise InputError("Give at least one share.")
    for value in values:
        if not 0 < value <= 1:
            raise InputError(f"A share must be above 0 and at most 1, not {float(value):g}.")
    return values


def whole_capacities(capacities: Iterable[int]) -> tuple[int, ...]:
    """Capacities given as seats, each a whole number from 1."""
    values = as_list(capacities, "The capacities")
    seats = tuple(v if type(v) is int else whole_number(v, "A capacity") for v in values)
    if not seats:
        raise InputError("Give at least one capacity.")
    if min(seats) < 1:
        raise InputError(f"A capacity must be a whole number from 1, not {min(seats)}.")
    return seats


def require_scarce(capacities: Iterable[int], agents: int) -> tuple[int, ...]:
    """The capacities, provided that they leave at least one agent unserved."""
    values = whole_capacities(capacities)
    if sum(values) >= agents:
        raise InputError(
            f"Capacity is not scarce: {sum(values)} seats for {agents} agents. "
            "There must be fewer seats than agents."
        )
    return values


def require_enough(capacities: Iterable[int], agents: int) -> tuple[int, ...]:
    """The capacities, provided that they seat every agent."""
    values = whole_capacities(capacities)
    if sum(values) < agents:
        raise InputError(f"Too little capacity: {sum(values)} seats for {agents} agents.")
    return values


def rank_of(percentile: Share, agents: int) -> int:
    """The rank ⌊p(n − 1)⌋ + 1 that a percentile selects, counted from 1."""
    value = exact(percentile)
    if not 0 <= value <= 1:
        raise InputError(f"A percentile must lie between 0 and 1, not {float(value):g}.")
    return math.floor(value * (agents - 1)) + 1


def checked_ranks(ranks: Sequence[int], facilities: int, agents: int) -> tuple[int, ...]:
    ranks = as_list(ranks, "The ranks")
    if len(ranks) != facilities:
        raise InputError(
            f"Give one rank or percentile for each facility, not {len(ranks)} for {facilities}."
        )
    for rank in ranks:
        if not isinstance(rank, Integral) or not 1 <= int(rank) <= agents:
            raise InputError(f"A rank must be a whole number from 1 to {agents}, not {rank}.")
    return tuple(map(int, ranks))


def chosen_ranks(
    percentiles: Sequence[Share] | None, ranks: Sequence[int] | None, facilities: int, agents: int
) -> tuple[int, ...]:
    """Each facility's rank, from whichever of the two was given."""
    if not agents:
        raise InputError("Give at least one report.")
    if percentiles is not None and ranks is None:
        ranks = [rank_of(p, agents) for p in as_list(percentiles, "The percentiles")]
    elif ranks is None or percentiles is not None:
        raise InputError("Give either percentiles or ranks, one for each facility.")
    return checked_ranks(ranks, facilities, agents)


def scarce_seats(share: Share, agents: int) -> int:
    """The capacity ⌊qn⌋, the convention where capacity is scarce."""
    return math.floor(exact(share) * agents)


def enough_seats(share: Share, agents: int) -> int:
    """The capacity ⌊q(n − 1)⌋ + 1, the convention where there is enough for all."""
    return rank_of(share, agents)


@dataclass(frozen=True)
class Outcome:
    """Where the facilities are and who is served where.

    `facilities[j]` has the j-th capacity. `assignment[i]` is the index, from 0, of the facility
    that serves the i-th report, or None if that agent is not served.
    """

    facilities: tuple[Position, ...]
    assignment: tuple[int | None, ...]

    def distances(self, positions: Sequence[Position]) -> list[Position]:
        """How far each served agent travels."""
        return [
            abs(position - self.facilities[facility])
            for position, facility in zip(positions, self.assignment, strict=True)
            if facility is not None
        ]

    def total_distance(self, positions: Sequence[Position]) -> Position:
        return sum(self.distances(positions))

    def max_distance(self, positions: Sequence[Position]) -> Position:
        return max(self.distances(positions), default=0)

    def welfare(self, positions: Sequence[Position]) -> Position:
        """The sum of 1 − distance over the served agents, for positions in [0, 1]."""
        return sum(1 - distance for distance in self.distances(positions))
