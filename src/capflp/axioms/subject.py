"""One mechanism at one size, ready to run on symbolic reals, on fractions and on floats."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

from capflp.axioms.caught_errors import no_error_caught
from capflp.axioms.chance import generator_states, mentions_chance
from capflp.axioms.points import are_floats
from capflp.axioms.profiles import Profile, Profiles
from capflp.axioms.solving import OutOfReachError
from capflp.axioms.stand_ins import StandIns
from capflp.axioms.symbolic import Bounds
from capflp.axioms.violations import Rounded, Serve, alike, nearest, rounding_error
from capflp.groupings import require_small
from capflp.mechanisms.registry import Mechanism
from capflp.mechanisms.running import outcome_of, sites_of, sorts_first
from capflp.problem import InputError, Position, exact, written
from capflp.user_code import Parts, is_built_in, parts_of

_REPEATS = 20
_MOST_LANDMARKS = 12


class RoundingDecidesError(Exception):
    """Floats and fractions part ways at reports that floats cannot hold, so neither counts."""


class Subject:
    """With `free_choice` nobody is assigned: each agent uses the site nearest to them.

    With `bounds`, all reports lie in that interval, lies included. capflp's own mechanisms are
    written in exact arithmetic and run on fractions. Any other is run on floats too.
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
        self.agents, self.seats = agents, require_small(agents, capacities)
        self.free_choice, self.bounds = free_choice, bounds
        self._function, self.sorts_first = function, sorts_first(function)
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
        outcome = outcome_of(self._function, reports, self.seats)
        return [outcome.facilities[int(j or 0)] for j in outcome.assignment]

    def sites(self, reports: Sequence[Position]) -> list[Position]:
        """Where the facilities open."""
        return list(sites_of(self._function, reports, self.seats))

    def serve(self, reports: Sequence[Position]) -> list[Position]:
        """`run` in fractions, even if the function needs floats or returns them."""
        return self._served_at(tuple(reports))

    def open(self, reports: Sequence[Position]) -> list[Position]:
        """`sites` in fractions."""
        return self._on_numbers(self.sites, reports)

    def grid(self, *, ordered: bool) -> list[Profile]:
        return self.profiles.grid(ordered=ordered)

    def on_symbols(self, positions: Serve, reports: Sequence[Position]) -> list[Position]:
        if self._may_be_random:
            raise OutOfReachError("its code refers to chance or to the clock")
        with self._stand_ins.in_place(), no_error_caught(self._parts.handling_errors):
            return positions(reports)

    def outcomes(self, positions: Serve, reports: Sequence[Position]) -> list[Any]:
        """What `positions` gives on fractions and then on floats: an outcome, or an InputError."""
        return [_outcome(positions, reports, kind) for kind in self._kinds]

    def _on_numbers(self, positions: Serve, reports: Sequence[Position]) -> list[Position]:
        found = self.outcomes(positions, reports)
        valid = [outcome for outcome in found if not isinstance(outcome, InputError)]
        if not valid:
            raise found[-1]
        if alike(valid[0], valid[-1], reports):
            return valid[0]
        if repr(self.outcomes(positions, reports)) != repr(found):
            raise _not_deterministic(reports)
        if not are_floats(reports):
            raise RoundingDecidesError
        # `place` and `simulate` hand a function floats, so theirs is the outcome that counts.
        return valid[-1]

    def require_repeatable(self, reports: Sequence[Position]) -> None:
        for kind in self._kinds:
            if len({repr(_outcome(self.run, reports, kind)) for _ in range(_REPEATS)}) > 1:
                raise _not_deterministic(reports)

    def without_chance(self, work: Callable[[], Any]) -> Any:
        """The result of work that runs the mechanism, provided that it draws no random number."""
        if self.built_in:
            return work()
        before = generator_states(self._parts)
        for x in self.profiles.varied(3, ordered=False):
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


def _outcome(positions: Serve, reports: Sequence[Position], kind: type) -> Any:
    try:
        return [_as_fraction(y, reports) for y in positions([kind(at) for at in reports])]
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
    error = rounding_error(reports, [value]) / 100
    for evident in (*reports, value.limit_denominator(10**6)):
        if abs(evident - value) <= error:
            return Rounded(evident)
    return value


def _landmarks(parts: Parts) -> list[Fraction]:
    numbers = [value for value in parts.values if type(value) in (int, float, Fraction)]
    plausible = {exact(number) for number in numbers if 0 < abs(number) < 1e9}
    # Small whole numbers are mostly indices.
    ranked = sorted(plausible, key=lambda n: (n.denominator == 1 and abs(n) <= 10, n))
    return ranked[:_MOST_LANDMARKS]
