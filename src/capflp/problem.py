"""The terms of the problem: shares, capacities, ranks, outcomes and objectives."""

from __future__ import annotations

import difflib
import math
import reprlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, Literal, NamedTuple, TypeAlias, cast, get_args

# A float, a Fraction or a symbolic real: anything with comparisons and linear arithmetic.
Position: TypeAlias = Any
Share: TypeAlias = Fraction | float | int | str
Objective: TypeAlias = Literal["total", "max"]

# Designs and simulations try every order of the facilities.
MAX_FACILITIES = 6
_MOST_NAMES_LISTED = 20


class _Precision(NamedTuple):
    """When a float's decimal stands for a simple fraction.

    It has more digits than anyone types, and lies within rounding error of a fraction with a small
    denominator.
    """

    most_digits_typed: int
    rounding: Fraction
    largest_denominator: int


_DOUBLE = _Precision(12, Fraction(1, 10**15), 10_000)
_SINGLE = _Precision(6, Fraction(1, 10**7), 100)
# A larger number has too few digits left after the point to show which fraction it is.
_LARGEST_SIMPLE = 1000


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and is fit to show to a user.

    Every function of capflp raises this error, or a subclass, for bad input.

    Parameters
    ----------
    message : str
        The cause, in one or two sentences.

    Examples
    --------
    >>> try:
    ...     capflp.design("uniform", shares=[1.5])
    ... except capflp.InputError as error:
    ...     print(error)
    A share must be above 0 and at most 1, not 1.5.
    """


class OptionError(InputError):
    """An `InputError` that giving an option would mend.

    The message ends with advice in Python's terms. The command line names its own option instead.

    Parameters
    ----------
    cause : str
        What is wrong.
    in_python : str
        The advice for a caller in Python.
    on_command_line : str
        The advice for a user of the command line.

    Attributes
    ----------
    on_command_line : str
        The whole message as the command line shows it.

    Examples
    --------
    >>> try:
    ...     capflp.design("normal", shares=[0.3])
    ... except capflp.InputError as error:
    ...     print(error)
    ...     print(error.on_command_line)
    The shares sum to 0.3, ... normal is unbounded. Give bounds=(low, high).
    The shares sum to 0.3, ... normal is unbounded. Set --range LOW,HIGH.
    """

    def __init__(self, cause: str, in_python: str = "", on_command_line: str = "") -> None:
        super().__init__(f"{cause} {in_python}".strip())
        self.on_command_line = f"{cause} {on_command_line}".strip()


def unknown_name(kind: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a mistyped name, with the nearest known one."""
    names = sorted(known)
    nearest = difflib.get_close_matches(str(name).lower(), names, n=1, cutoff=0.5)
    if nearest:
        return InputError(f"Unknown {kind} {name!r}. Did you mean {nearest[0]!r}?")
    listed = ", ".join(names[:_MOST_NAMES_LISTED])
    if len(names) > _MOST_NAMES_LISTED:
        listed += ", ..."
    return InputError(f"Unknown {kind} {name!r}. Choose from {listed}.")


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
    is_single = getattr(value, "itemsize", None) == 4  # Bytes, of NumPy's float32.
    precision = _SINGLE if is_single else _DOUBLE
    significant_digits = len(digits.replace(".", "").lstrip("+-0"))
    if "." in digits and significant_digits > precision.most_digits_typed:
        return _simplified(as_written, precision)
    return as_written


def _simplified(decimal: Fraction, precision: _Precision) -> Fraction:
    """The simple fraction within rounding error of the decimal, or else the decimal itself."""
    simple = decimal.limit_denominator(precision.largest_denominator)
    error = precision.rounding * max(Fraction(1), abs(simple))
    if 0 < abs(simple) < _LARGEST_SIMPLE and abs(simple - decimal) <= error:
        return simple
    return decimal


def whole_number(value: Any, name: str) -> int:
    """An integer, also if it comes as a float such as 1e4."""
    # The test for Real is slow, and mechanisms check their capacities at every call.
    if type(value) is int:
        return value
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    is_finite = is_number and abs(value) < math.inf
    if not is_finite or value != int(value):
        raise InputError(f"{name} must be a whole number, not {_quoted(value)}.")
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
        raise InputError(f"{name} must be a list of numbers, not {_quoted(values)}.")
    return list(values)


def _quoted(value: Any) -> str:
    """A refused value as a message shows it: a number plainly, and anything else cut short."""
    if isinstance(value, Real):
        return str(value)
    return reprlib.repr(value)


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
    seats = tuple(whole_number(value, "A capacity") for value in values)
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
    """The rank ⌊p(n − 1)⌋ + 1, from 1, that a percentile selects (`ranking`, Mechanism 1)."""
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
    if ranks is not None and percentiles is None:
        return checked_ranks(ranks, facilities, agents)
    if percentiles is not None and ranks is None:
        selected = [rank_of(p, agents) for p in as_list(percentiles, "The percentiles")]
        return checked_ranks(selected, facilities, agents)
    raise InputError("Give either percentiles or ranks, one for each facility.")


def scarce_seats(share: Share, agents: int) -> int:
    """The capacity ⌊qn⌋, the convention where capacity is scarce."""
    return math.floor(exact(share) * agents)


def enough_seats(share: Share, agents: int) -> int:
    """The capacity ⌊q(n − 1)⌋ + 1, the convention where there is enough for all."""
    return rank_of(share, agents)


@dataclass(frozen=True)
class Outcome:
    """What a mechanism returns: where the facilities are, and who is served where.

    Parameters
    ----------
    facilities : tuple of numbers
        The position of each facility, in the order of the capacities.
    assignment : tuple of int or None
        For each report, the index from 0 of the facility that serves it, or None if that agent is
        not served.

    Examples
    --------
    >>> outcome = capflp.Outcome(facilities=(0.0, 1.0), assignment=(0, None, 1))
    >>> outcome.distances([0.25, 0.4, 0.5])
    [0.25, 0.5]
    >>> outcome.welfare([0.25, 0.4, 0.5])
    1.25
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
        """The sum of the distances of the served agents."""
        return sum(self.distances(positions))

    def max_distance(self, positions: Sequence[Position]) -> Position:
        """The largest distance of a served agent, or 0 if nobody is served."""
        return max(self.distances(positions), default=0)

    def welfare(self, positions: Sequence[Position]) -> Position:
        """The sum of 1 − distance over the served agents, for positions in [0, 1]."""
        return sum(1 - distance for distance in self.distances(positions))
