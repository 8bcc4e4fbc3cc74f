"""Running a mechanism on symbolic reals, once for each way its comparisons can go."""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import z3

MAX_PATHS = 400


def solver() -> Any:
    """A solver bounded by steps, not time, so that no answer depends on the machine."""
    bounded = z3.SimpleSolver()
    bounded.set("rlimit", 20_000_000)
    return bounded


def term(value: Any) -> Any:
    return value.term if isinstance(value, Real) else z3.RealVal(str(Fraction(value)))


def _lift(operation: Any, forks: bool = False) -> Any:
    def method(self: Real, other: Any) -> Any:
        result = operation(self.term, term(other))
        return self.decide(result) if forks else Real(result, self.decide)

    return method


class Real:
    """A term whose comparisons are settled by `decide`."""

    def __init__(self, value: Any, decide: Callable[[Any], bool]) -> None:
        self.term, self.decide = value, decide

    __add__ = __radd__ = _lift(operator.add)
    __mul__ = __rmul__ = _lift(operator.mul)
    __sub__, __rsub__ = _lift(operator.sub), _lift(lambda a, b: b - a)
    __lt__, __le__ = _lift(operator.lt, True), _lift(operator.le, True)
    __gt__, __ge__ = _lift(operator.gt, True), _lift(operator.ge, True)
    __eq__ = _lift(operator.eq, True)

    def __truediv__(self, other: Any) -> Any:
        return self * (1 / Fraction(other))

    def __bool__(self) -> bool:
        return self != 0

    def __neg__(self) -> Any:
        return self * -1

    def __abs__(self) -> Real:
        return Real(z3.Abs(self.term), self.decide)


def paths(run: Callable[[list[Real]], Any], variables: list[Any]) -> list[tuple[Any, Any]]:
    """Each path's condition and result. Raises OverflowError past the limits."""
    found: list[tuple[Any, Any]] = []
    pending: list[list[bool]] = [[]]
    search, taken, forced = solver(), list[bool](), list[bool]()

    def decide(condition: Any) -> bool:
        if len(taken) < len(forced):
            choice = forced[len(taken)]
        else:
            yes, no = search.check(condition), search.check(z3.Not(condition))
            if z3.unknown in (yes, no) or len(taken) > 1000:
                raise OverflowError
            choice = yes == z3.sat
            if choice and no == z3.sat:
                pending.append([*taken, False])
        taken.append(choice)
        search.add(condition if choice else z3.Not(condition))
        return choice

    while pending:
        if len(found) >= MAX_PATHS:
            raise OverflowError
        forced, taken = pending.pop(), []
        search.push()
        result = run([Real(variable, decide) for variable in variables])
        found.append((z3.And(*search.assertions()), result))
        search.pop()
    return found
