"""Runs plain Python on symbolic reals. Each comparison that could go either way forks the run.

A *path* is one way through the forks. The function is run afresh for each path, and the profiles
that take a path are its *region*.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, pairwise
from operator import mul
from typing import Any, NamedTuple, NoReturn, TypeAlias, TypeVar

import z3

from capflp.axioms.solving import OutOfReachError, new_solver, satisfiable, values
from capflp.axioms.symbols import Form, NotLinear, Symbol, Symbols, term, variables

MAX_PATHS = 4000
# On one path. This ends a loop that never does so on symbols.
_MAX_COMPARISONS = 20_000
# A form, and whether it is negative.
Sign: TypeAlias = tuple[Form, bool]
# The interval in which all reports lie, if there is one.
Bounds: TypeAlias = tuple[Fraction, Fraction] | None
_Value = TypeVar("_Value")


@lru_cache(maxsize=2**16)
def _has_sign(form: Form, negative: bool) -> Any:
    return term(form) < 0 if negative else term(form) >= 0


@lru_cache(maxsize=2**16)
def _has_sign_strictly(form: Form, negative: bool) -> Any:
    return term(form) < 0 if negative else term(form) > 0


@lru_cache(maxsize=2**16)
def _has_sign_or_is_zero(form: Form, negative: bool) -> Any:
    return term(form) <= 0 if negative else term(form) >= 0


class SignSolver:
    """A solver for one list of signs after another, which keeps the start that they share.

    Neighbouring paths differ only in their last signs, and a new solver costs more than a question.
    If `strict`, a form that is not negative must be positive.
    """

    def __init__(self, *always: Any, strict: bool = False) -> None:
        self._solver = new_solver(*always)
        self._condition = _has_sign_strictly if strict else _has_sign
        # Each of these is on a level of its own in the solver.
        self._held: list[Sign] = []

    def allows(self, signs: tuple[Sign, ...], *assumed: Any) -> bool:
        """Whether some profile has these signs, and meets the assumed conditions."""
        while tuple(self._held) != signs[: len(self._held)]:
            self._solver.pop()
            self._held.pop()
        for sign in signs[len(self._held) :]:
            self._solver.push()
            self._solver.add(self._condition(*sign))
            self._held.append(sign)
        return satisfiable(self._solver, *assumed)

    def profile(self, signs: tuple[Sign, ...], agents: int) -> list[Fraction] | None:
        """A profile that has these signs, if there is one."""
        if not self.allows(signs):
            return None
        return values(self._solver.model(), variables(agents))


def in_order(x: Sequence[Any]) -> list[Any]:
    """The solver's conditions that x is sorted."""
    return [a <= b for a, b in pairwise(x)]


def within(x: Sequence[Any], bounds: Bounds) -> list[Any]:
    """The solver's conditions that x lies in the bounds."""
    if bounds is None:
        return []
    low, high = z3.RealVal(bounds[0]), z3.RealVal(bounds[1])
    return [z3.And(low <= at, at <= high) for at in x]


class _Fork(NamedTuple):
    """The two parts of a region in which a comparison can go either way."""

    if_less: Region
    otherwise: Region


@dataclass
class Region:
    """The profiles at which each form has the sign listed. The signs are in the forks' order."""

    signs: tuple[Sign, ...] = ()
    # For the keys of two symbols, whether the first is less, or the fork if that depends.
    answers: dict[tuple[int, int], bool | _Fork] = field(default_factory=dict)

    def where(self, form: Form, negative: bool) -> Region:
        """The part in which one more form has a sign. What is settled here stays settled there."""
        settled: dict[tuple[int, int], bool | _Fork] = {
            pair: answer for pair, answer in self.answers.items() if isinstance(answer, bool)
        }
        return Region((*self.signs, (form, negative)), settled)

    @property
    def condition(self) -> Any:
        """The region, for the solver."""
        return z3.And([_has_sign(form, negative) for form, negative in self.signs])

    @property
    def closure(self) -> Any:
        """The region with all its borders."""
        return z3.And([_has_sign_or_is_zero(form, negative) for form, negative in self.signs])

    def holds(self, point: Sequence[Fraction]) -> bool:
        # Scaling keeps each sign, and whole numbers are many times quicker than fractions.
        scale = math.lcm(*(at.denominator for at in point))
        scaled = [at.numerator * (scale // at.denominator) for at in point]
        scaled.append(scale)  # For a form's constant.
        return all((sum(map(mul, form, scaled)) < 0) == negative for form, negative in self.signs)


def _limits(
    x: Sequence[Symbol], ordered: bool, rises: Collection[int], bounds: Bounds
) -> tuple[Sign, ...]:
    """An explorer's domain, as the signs of forms."""
    negative, not_negative = True, False
    signs = []
    if ordered:
        for k in range(1, len(x)):
            if k in rises:
                signs.append(((x[k - 1] - x[k]).form, negative))
            else:
                signs.append(((x[k] - x[k - 1]).form, not_negative))
    if bounds is not None:
        low, high = bounds
        for at in x:
            signs.append(((at - low).form, not_negative))
            signs.append(((high - at).form, not_negative))
    return tuple(signs)


class Explorer:
    """Finds every path of a function of the symbolic reports `x`.

    If `ordered`, the reports are sorted, and x[k − 1] < x[k] strictly for each k in `rises`.
    `domain` says so to the solver, along with the bounds, and `limits` says the same in signs.
    The explorer remembers every comparison, so that further runs seldom need the solver.
    """

    def __init__(
        self, agents: int, *, ordered: bool, rises: Collection[int] = (), bounds: Bounds = None
    ) -> None:
        self._ordered = ordered
        self._rises = rises
        symbols = Symbols(self._less, self._give_up)
        self.x = [symbols.variable(agent, agents) for agent in range(agents)]
        terms = variables(agents)
        self.domain = []
        if ordered:
            self.domain += in_order(terms)
            self.domain += [terms[k - 1] < terms[k] for k in rises]
        self.domain += within(terms, bounds)
        self.limits = _limits(self.x, ordered, rises, bounds)
        self._everywhere = Region()
        self._reason_to_stop = ""
        self._solver = SignSolver(*self.domain)

        # The present run: where it has got to, and the answer to give at each of its forks.
        self._region = self._everywhere
        self._turns: list[bool] = []
        self._forks_passed = 0
        self._comparisons = 0

    def paths(
        self, function: Callable[[], _Value], start: Region | None = None
    ) -> Iterator[tuple[Region, _Value]]:
        """Every way through the function, as a region and what the function returns there.

        The search is depth first, and at each fork answers False before True.
        """
        turns: list[bool] = []
        for _ in range(MAX_PATHS):
            value = self._run(function, self._everywhere if start is None else start, turns)
            yield self._region, value
            # Go back to the last fork that has an answer left to try.
            while turns and turns[-1]:
                turns.pop()
            if not turns:
                return
            turns[-1] = True
        raise OutOfReachError(f"it has more than {MAX_PATHS} paths")

    def _run(self, function: Callable[[], _Value], start: Region, turns: list[bool]) -> _Value:
        """One run that takes these turns. At any further fork it adds the turn False to them."""
        self._region = start
        self._turns = turns
        self._forks_passed = 0
        self._comparisons = 0
        try:
            value = function()
        except (NotLinear, Exception) as error:
            raise OutOfReachError(self._reason_to_stop or str(error)) from None
        # A bare `except:` in the function may have swallowed the signal.
        if self._reason_to_stop:
            raise OutOfReachError(self._reason_to_stop)
        return value

    def _give_up(self, reason: str) -> NoReturn:
        if not self._reason_to_stop:
            self._reason_to_stop = reason
        raise NotLinear(reason)

    def _less(self, a: Symbol, b: Symbol) -> bool:
        """Whether a < b on the present path. Every comparison of symbols comes here."""
        self._comparisons += 1
        if self._comparisons > _MAX_COMPARISONS:
            self._give_up("it makes too many comparisons")
        pair = (a.key, b.key)
        answer = self._region.answers.get(pair)
        if answer is None:
            answer = self._settle(a, b)
            self._region.answers[pair] = answer
        if isinstance(answer, bool):
            return answer
        if self._forks_passed == len(self._turns):
            self._turns.append(False)
        is_less = self._turns[self._forks_passed]
        self._forks_passed += 1
        self._region = answer.if_less if is_less else answer.otherwise
        return is_less

    def _settle(self, a: Symbol, b: Symbol) -> bool | _Fork:
        """Whether a < b throughout the present region, nowhere in it, or in a part."""
        form = (a - b).form
        evident = self._evidently_negative(form)
        if evident is not None:
            return evident
        if not self._possible(form, negative=True):
            return False
        if not self._possible(form, negative=False):
            return True
        if_less = self._region.where(form, negative=True)
        if_less.answers[a.key, b.key] = True
        otherwise = self._region.where(form, negative=False)
        otherwise.answers[a.key, b.key] = False
        return _Fork(if_less, otherwise)

    def _evidently_negative(self, form: Form) -> bool | None:
        """Whether the form is negative, or None if it takes the solver to tell.

        With wₖ = aₖ + aₖ₊₁ + …, a form Σ aₖxₖ equals w₀x₀ + Σ wₖ(xₖ − xₖ₋₁). Sorted reports have no
        negative gap. So the sign is evident if w₀ = 0 and no two of the other weights are opposed.
        """
        *coefficients, constant = form
        if not any(coefficients):
            return constant < 0
        weights = list(accumulate(reversed(coefficients)))
        weights.reverse()
        if not self._ordered or weights[0] != 0 or constant != 0:
            return None
        if min(weights) >= 0:
            return False
        if max(weights) <= 0 and any(weights[k] < 0 for k in self._rises):
            return True
        return None

    def _possible(self, form: Form, *, negative: bool) -> bool:
        """Whether the form has this sign somewhere in the present region."""
        try:
            return self._solver.allows(self._region.signs, _has_sign(form, negative))
        except OutOfReachError as error:
            self._give_up(str(error))


def branches(
    paths: Sequence[tuple[Region, _Value]], depth: int
) -> tuple[Form, list[tuple[Region, _Value]], list[tuple[Region, _Value]]]:
    """The form at which paths part after `depth` shared forks, and the paths of its two signs.

    Those on which it is negative come first. A function that keeps a state between runs may have
    paths that form no such tree, and then nothing can be proved.
    """
    no_tree = "it does not compare the same reports in each run"
    if any(len(region.signs) <= depth for region, _ in paths):
        raise OutOfReachError(no_tree)
    first_region, _ = paths[0]
    form, _ = first_region.signs[depth]
    if_negative, otherwise = [], []
    for region, value in paths:
        own_form, negative = region.signs[depth]
        if own_form != form:
            raise OutOfReachError(no_tree)
        if negative:
            if_negative.append((region, value))
        else:
            otherwise.append((region, value))
    if not if_negative or not otherwise:
        raise OutOfReachError(no_tree)
    return form, if_negative, otherwise


def piecewise(paths: Sequence[tuple[Region, list[Any]]], depth: int = 0) -> list[Any]:
    """The terms of all paths as one list of terms, which branch as the function did."""
    if len(paths) == 1:
        _, terms = paths[0]
        return terms
    form, if_negative, otherwise = branches(paths, depth)
    pairs = zip(piecewise(if_negative, depth + 1), piecewise(otherwise, depth + 1), strict=True)
    return [a if a.eq(b) else z3.If(_has_sign(form, True), a, b) for a, b in pairs]
