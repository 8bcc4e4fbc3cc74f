"""Runs plain Python on symbolic reals. Each comparison that could go either way forks the run."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import Any, NoReturn, TypeAlias

import z3

from capflp.axioms.solving import OutOfReachError, new_solver, satisfiable
from capflp.axioms.symbols import Form, NotLinear, Symbol, Symbols, term, value_at, variables

MAX_PATHS = 4000
_MAX_COMPARISONS = 20_000
# A form, and whether it is negative.
Sign: TypeAlias = tuple[Form, bool]
# The interval in which all reports lie, if there is one.
Bounds: TypeAlias = tuple[Fraction, Fraction] | None


@lru_cache(maxsize=2**16)
def _test(form: Form, negative: bool) -> Any:
    return term(form) < 0 if negative else term(form) >= 0


def in_order(x: Sequence[Any]) -> list[Any]:
    return [a <= b for a, b in pairwise(x)]


def within(x: Sequence[Any], bounds: Bounds) -> list[Any]:
    if bounds is None:
        return []
    low, high = map(z3.RealVal, bounds)
    return [z3.And(low <= at, at <= high) for at in x]


@dataclass
class Region:
    """The profiles at which each form has the sign listed."""

    signs: tuple[Sign, ...] = ()
    # For the keys of two symbols, whether the first is less, or the two regions if that depends.
    answers: dict[tuple[int, int], bool | tuple[Region, Region]] = field(default_factory=dict)

    def where(self, form: Form, negative: bool) -> Region:
        settled = {pair: answer for pair, answer in self.answers.items() if type(answer) is bool}
        return Region((*self.signs, (form, negative)), dict(settled))

    @property
    def condition(self) -> Any:
        return z3.And([_test(*sign) for sign in self.signs])

    @property
    def closure(self) -> Any:
        return z3.And([term(f) <= 0 if negative else term(f) >= 0 for f, negative in self.signs])

    @property
    def interior(self) -> Any:
        return z3.And([term(f) < 0 if negative else term(f) > 0 for f, negative in self.signs])

    def holds(self, point: Sequence[Fraction]) -> bool:
        return all((value_at(form, point) < 0) == negative for form, negative in self.signs)


def _limits(
    x: Sequence[Symbol], ordered: bool, rises: Collection[int], bounds: Bounds
) -> tuple[Sign, ...]:
    """An explorer's domain, as the signs of forms."""
    signs = []
    if ordered:
        for k, (left, right) in enumerate(pairwise(x), start=1):
            signs.append(
                ((left - right).form, True) if k in rises else ((right - left).form, False)
            )
    if bounds is not None:
        for at in x:
            signs += [((at - bounds[0]).form, False), ((bounds[1] - at).form, False)]
    return tuple(signs)


class Explorer:
    """Runs functions of `x`, which is sorted if `ordered`, and then rises at each index in `rises`.

    It remembers every comparison, so that further runs seldom need the solver.
    """

    def __init__(
        self, count: int, *, ordered: bool, rises: Collection[int] = (), bounds: Bounds = None
    ) -> None:
        symbols, terms = Symbols(self._less, self._give_up), variables(count)
        self.x = [symbols[tuple(int(i == j) for j in range(count + 1))] for i in range(count)]
        self.domain = in_order(terms) + [terms[k - 1] < terms[k] for k in rises] if ordered else []
        self.domain += within(terms, bounds)
        self.limits = _limits(self.x, ordered, rises, bounds)
        self._reason_to_stop = ""
        self._ordered, self._rises = ordered, rises
        self._solver, self._solver_signs = new_solver(*self.domain), list[Sign]()
        self._everywhere = self._region = Region()
        self._turns: list[bool] = []
        self._forks = self._comparisons = 0

    def paths(
        self, function: Callable[[], Any], start: Region | None = None
    ) -> Iterator[tuple[Region, Any]]:
        """Every way through the function, as a region and what the function returns there."""
        turns: list[bool] = []
        for _ in range(MAX_PATHS):
            self._region, self._turns = start or self._everywhere, turns
            self._forks = self._comparisons = 0
            try:
                value = function()
            except (NotLinear, Exception) as error:
                raise OutOfReachError(self._reason_to_stop or str(error)) from None
            # A bare `except:` in the function may have swallowed the signal.
            if self._reason_to_stop:
                raise OutOfReachError(self._reason_to_stop)
            yield self._region, value
            while turns and turns[-1]:
                turns.pop()
            if not turns:
                return
            turns[-1] = True
        raise OutOfReachError(f"it has more than {MAX_PATHS} paths")

    def _give_up(self, reason: str) -> NoReturn:
        self._reason_to_stop = self._reason_to_stop or reason
        raise NotLinear(reason)

    def _less(self, a: Symbol, b: Symbol) -> bool:
        self._comparisons += 1
        if self._comparisons > _MAX_COMPARISONS:
            self._give_up("it makes too many comparisons")
        answer = self._region.answers.get((a.key, b.key))
        if answer is None:
            answer = self._settle(a, b)
        if isinstance(answer, bool):
            return answer
        if self._forks == len(self._turns):
            self._turns.append(False)
        turn = self._turns[self._forks]
        self._forks += 1
        self._region = answer[turn]
        return turn

    def _settle(self, a: Symbol, b: Symbol) -> bool | tuple[Region, Region]:
        region, form, pair = self._region, (a - b).form, (a.key, b.key)
        answer: bool | tuple[Region, Region] | None = self._evidently_negative(form)
        if answer is None:
            answer = self._possible(form, True)
            if answer and self._possible(form, False):
                answer = region.where(form, False), region.where(form, True)
                answer[0].answers[pair], answer[1].answers[pair] = False, True
        region.answers[pair] = answer
        return answer

    def _evidently_negative(self, form: Form) -> bool | None:
        """The sign, if the form is constant or weighs all gaps between sorted reports alike."""
        if not any(form[:-1]):
            return form[-1] < 0
        gaps = list(accumulate(form[-2::-1]))[::-1]
        if not self._ordered or gaps[0] or form[-1]:
            return None
        if min(gaps) >= 0:
            return False
        return True if max(gaps) <= 0 and any(gaps[k] for k in self._rises) else None

    def _possible(self, form: Form, negative: bool) -> bool:
        held, wanted = self._solver_signs, self._region.signs
        while tuple(held) != wanted[: len(held)]:
            self._solver.pop()
            held.pop()
        for sign in wanted[len(held) :]:
            self._solver.push()
            self._solver.add(_test(*sign))
            held.append(sign)
        try:
            return satisfiable(self._solver, _test(form, negative))
        except OutOfReachError as error:
            self._give_up(str(error))


def piecewise(paths: Sequence[tuple[Region, list[Any]]], depth: int = 0) -> list[Any]:
    """The terms of all paths as one list of terms, which branch as the function did."""
    if len(paths) == 1:
        return paths[0][1]
    turns = {region.signs[depth : depth + 1] for region, _ in paths}
    if len(turns) != 2 or () in turns or len({turn[0][0] for turn in turns}) != 1:
        raise OutOfReachError("it does not compare the same reports in each run")
    form, _ = paths[0][0].signs[depth]
    yes, no = (
        piecewise([path for path in paths if path[0].signs[depth][1] is negative], depth + 1)
        for negative in (True, False)
    )
    return [a if a.eq(b) else z3.If(_test(form, True), a, b) for a, b in zip(yes, no, strict=True)]
