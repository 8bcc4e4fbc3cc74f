"""One mechanism at one size, ready to run on symbolic reals, on fractions and on floats."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, TypeVar, cast

from capflp.axioms.caught_errors import no_error_caught
from capflp.axioms.chance import generator_states, mentions_chance
from capflp.axioms.points import are_floats
from capflp.axioms.profiles import Profile, Profiles
from capflp.axioms.sizes import require_checkable
from capflp.axioms.solving import OutOfReachError
from capflp.axioms.stand_ins import StandIns
from capflp.axioms.symbolic import Bounds
from capflp.axioms.violations import (
    Rounded,
    Serve,
    Violation,
    alike,
    nearest,
    profitable_lie,
    rounding_error,
)
from capflp.mechanisms.registry import Mechanism
from capflp.mechanisms.running import outcome_of, sites_of, sorts_first
from capflp.problem import InputError, Position, exact, written
from capflp.user_code import Parts, is_built_in, parts_of

_Result = TypeVar("_Result")

# To see whether a function repeats itself, it is run this often on each of a few profiles.
_REPEATS = 20
_PROFILES_REPEATED = 3
# A float is read as a fraction with at most this denominator, if it is within rounding of one.
_EVIDENT_DENOMINATOR = 10**6
# Of the constants in a function's code, the search takes a few that could be positions.
_MOST_LANDMARKS = 12
_LARGEST_LANDMARK = 1e9
_LARGEST_INDEX = 10


class RoundingDecidesError(Exception):
    """Floats and fractions part ways at reports that floats cannot hold, so neither counts."""


class Subject:
    """A mechanism under examination, for this many agents and these capacities.

    With `free_choice` nobody is assigned: each agent uses the site nearest to them. With `bounds`,
    all reports lie in that interval, lies included. capflp's own mechanisms are written in exact
    arithmetic and run on fractions. Any other is run on floats too.

    `run` and `sites` pass the reports on as they are, numbers or symbols. The methods that take a
    `function` take one of these two.
    """

    def __init__(
        self,
        function: Mechanism,
        agents: int,
        capacities: Sequence[int],
        *,
        free_choice: bool = False,
        bounds: Bounds = None,
    ) -> None:
        self.agents = agents
        self.sorts_first = sorts_first(function)
        self.capacities = require_checkable(agents, capacities, sorts_first=self.sorts_first)
        self.free_choice = free_choice
        self.bounds = bounds
        self._mechanism = function
        self.built_in = is_built_in(function)
        self._kinds: list[type] = [Fraction] if self.built_in else [Fraction, float]
        self._parts = Parts() if self.built_in else parts_of(function)
        self._stand_ins = StandIns(self._parts)
        self._may_be_random = mentions_chance(self._parts)
        self.profiles = Profiles(agents, bounds, _landmarks(self._parts))
        # A search asks for the truthful outcome again with each lie.
        self._served_at = lru_cache(maxsize=4)(partial(self._on_numbers, self.run))

    def run(self, reports: Sequence[Position]) -> list[Position]:
        """The position at which each agent is served."""
        if self.free_choice:
            sites = self.sites(reports)
            return [nearest(sites, at) for at in reports]
        outcome = outcome_of(self._mechanism, reports, self.capacities)
        # With enough seats, `outcome_of` refuses to leave an agent unserved.
        return [outcome.facilities[cast(int, facility)] for facility in outcome.assignment]

    def sites(self, reports: Sequence[Position]) -> list[Position]:
        """Where the facilities open."""
        return list(sites_of(self._mechanism, reports, self.capacities))

    def serve(self, reports: Sequence[Position]) -> list[Position]:
        """`run` in fractions, even if the function needs floats or returns them."""
        return self._served_at(tuple(reports))

    def open(self, reports: Sequence[Position]) -> list[Position]:
        """`sites` in fractions."""
        return self._on_numbers(self.sites, reports)

    def lie_pays(self, x: Profile, agent: int, lie: Fraction) -> Violation | None:
        """Whether this one agent, counted from 0, gains by this one report."""
        choices = self.open if self.free_choice else None
        return profitable_lie(self.serve, x, agent, lie, choices=choices)

    def grid(self, *, ordered: bool) -> list[Profile]:
        return self.profiles.grid(ordered=ordered)

    def on_symbols(self, function: Serve, reports: Sequence[Position]) -> list[Position]:
        """What `function` gives on symbolic reports."""
        if self._may_be_random:
            raise OutOfReachError("its code refers to chance or to the clock")
        with self._stand_ins.in_place(), no_error_caught(self._parts.handling_errors):
            return function(reports)

    def outcomes(self, function: Serve, reports: Sequence[Position]) -> list[Any]:
        """What `function` gives on fractions and then on floats: an outcome, or an InputError."""
        return [_outcome(function, reports, kind) for kind in self._kinds]

    def _on_numbers(self, function: Serve, reports: Sequence[Position]) -> list[Position]:
        """The one outcome that counts, of those on fractions and on floats."""
        found = self.outcomes(function, reports)
        valid = [outcome for outcome in found if not isinstance(outcome, InputError)]
        if not valid:
            raise found[-1]
        if alike(valid[0], valid[-1], reports):
            return valid[0]
        if repr(self.outcomes(function, reports)) != repr(found):
            raise _not_deterministic(reports)
        if not are_floats(reports):
            raise RoundingDecidesError
        # `place` and `simulate` hand a function floats, so theirs is the outcome that counts.
        return valid[-1]

    def require_repeatable(self, reports: Sequence[Position]) -> None:
        """Refuse a mechanism that gives two outcomes for these reports."""
        for kind in self._kinds:
            seen = {repr(_outcome(self.run, reports, kind)) for _ in range(_REPEATS)}
            if len(seen) > 1:
                raise _not_deterministic(reports)

    def without_chance(self, work: Callable[[], _Result]) -> _Result:
        """The result of work that runs the mechanism, provided that it draws no random number."""
        if self.built_in:
            return work()
        before = generator_states(self._parts)
        for x in self.profiles.varied(_PROFILES_REPEATED, ordered=False):
            self.require_repeatable(x)
        result = work()
        if generator_states(self._parts) != before:
            raise InputError(
                "The mechanism draws random numbers. Only a deterministic one can be checked."
            )
        return result


def _not_deterministic(reports: Sequence[Position]) -> InputError:
    return InputError(
        f"The mechanism gives different outcomes for the reports {written(reports)}. "
        "Only a deterministic one can be checked."
    )


def _outcome(function: Serve, reports: Sequence[Position], kind: type) -> Any:
    try:
        sites = function([kind(at) for at in reports])
        return [_as_fraction(site, reports) for site in sites]
    except InputError as error:
        return InputError(f"With the agents at {written(reports)}: {error}")


def _as_fraction(y: Any, reports: Sequence[Position]) -> Fraction:
    """A site as a fraction. A float is the report or the simple fraction that it evidently is."""
    if isinstance(y, Fraction):
        return y
    if isinstance(y, int):
        return Fraction(y)
    value = Rounded(float(y))
    if value in reports:
        return value
    # Well within the rounding error, so that reading a float this way cannot create a violation.
    error = rounding_error(reports, [value]) / 100
    for evident in (*reports, value.limit_denominator(_EVIDENT_DENOMINATOR)):
        if abs(evident - value) <= error:
            return Rounded(evident)
    return value


def _landmarks(parts: Parts) -> list[Fraction]:
    """Constants in the function's code, at which its behaviour may change."""
    numbers = [value for value in parts.values if type(value) in (int, float, Fraction)]
    plausible = sorted({exact(number) for number in numbers if 0 < abs(number) < _LARGEST_LANDMARK})
    # Small whole numbers are mostly indices, and so come last.
    indices = [n for n in plausible if n.denominator == 1 and abs(n) <= _LARGEST_INDEX]
    others = [n for n in plausible if n not in indices]
    return (others + indices)[:_MOST_LANDMARKS]
