"""Runs plain Python on symbolic reals. Each comparison that could go either way forks the run."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from numbers import Real
from typing import Any, TypeAlias

import z3

from capflp.problem import exact
from capflp.proofs.solving import OutOfReachError, new_solver, satisfiable

MAX_PATHS = 4000
_MAX_COMPARISONS = 20_000
# A coefficient for each variable, and then a constant.
Form: TypeAlias = tuple[Fraction | int, ...]


class _GiveUp(BaseException):
    """Passes through any `except Exception` in the function under test."""


def variables(count: int) -> list[Any]:
    return [z3.Real(f"x{i + 1}") for i in range(count)]


@lru_cache(maxsize=2**16)
def term(form: Form) -> Any:
    parts = zip(form, variables(len(form) - 1), strict=False)
    return z3.Sum([z3.RealVal(form[-1]), *(z3.RealVal(c) * x for c, x in parts if c)])


@lru_cache(maxsize=2**16)
def _test(form: Form, negative: bool) -> Any:
    return term(form) < 0 if negative else term(form) >= 0


@dataclass(frozen=True)
class Path:
    """What the function returns wherever each form is negative, or is not, as listed."""

    signs: tuple[tuple[Form, bool], ...]
    value: Any

    @property
    def condition(self) -> Any:
        return z3.And([_test(*sign) for sign in self.signs])

    @property
    def closure(self) -> Any:
        return z3.And([term(f) <= 0 if negative else term(f) >= 0 for f, negative in self.signs])


class _Run:
    def __init__(
        self, solver: Any, signs: list[Any], known: dict[Form, bool], rest: list[Any]
    ) -> None:
        self.solver, self.signs, self.known, self.rest = solver, signs, known, rest
        self.comparisons = 0

    def negative(self, form: Form) -> bool:
        self.comparisons += 1
        if self.comparisons > _MAX_COMPARISONS:
            raise _GiveUp("it makes too many comparisons")
        if not any(form[:-1]):
            return form[-1] < 0
        if form not in self.known:
            try:
                can_be = satisfiable(self.solver, _test(form, True))
                forks = can_be and satisfiable(self.solver, _test(form, False))
            except OutOfReachError as error:
                raise _GiveUp(str(error)) from None
            if forks:
                self.rest.append(([*self.signs, (form, False)], self.known | {form: False}))
                self.signs.append((form, True))
                self.solver.add(_test(form, True))
            self.known[form] = can_be
        return self.known[form]


class Symbol:
    """A linear expression. Anything that is not linear arithmetic raises TypeError."""

    def __init__(self, form: Form, run: _Run) -> None:
        self.form, self._run = form, run

    def _plus(self, other: Any, sign: int) -> Symbol:
        if isinstance(other, Symbol):
            pairs = zip(self.form, other.form, strict=True)
            return Symbol(tuple(a + sign * b for a, b in pairs), self._run)
        return Symbol((*self.form[:-1], self.form[-1] + sign * _constant(other)), self._run)

    def __add__(self, other: Any) -> Symbol:
        return self._plus(other, 1)

    def __sub__(self, other: Any) -> Symbol:
        return self._plus(other, -1)

    def __rsub__(self, other: Any) -> Symbol:
        return -self + other

    def __mul__(self, other: Any) -> Symbol:
        factor = _constant(other)
        return Symbol(tuple(c * factor for c in self.form), self._run)

    def __truediv__(self, other: Any) -> Symbol:
        return self * (1 / Fraction(_constant(other)))

    def __neg__(self) -> Symbol:
        return self * -1

    def __abs__(self) -> Symbol:
        return -self if self < 0 else self

    def __lt__(self, other: Any) -> bool:
        return other > 0 if _infinite(other) else self._run.negative((self - other).form)

    def __gt__(self, other: Any) -> bool:
        return other < 0 if _infinite(other) else self._run.negative((-(self - other)).form)

    def __le__(self, other: Any) -> bool:
        return not self > other

    def __ge__(self, other: Any) -> bool:
        return not self < other

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Symbol | Real) and self <= other and self >= other

    def __bool__(self) -> bool:
        return self != 0

    __radd__, __rmul__ = __add__, __mul__


def _infinite(value: Any) -> bool:
    return isinstance(value, float) and math.isinf(value)


def _constant(value: Any) -> Fraction | int:
    if isinstance(value, int | Fraction):
        return value
    if not isinstance(value, Real):
        raise TypeError("only linear arithmetic is possible on symbolic positions")
    return exact(str(value))


def as_term(value: Any) -> Any:
    return term(value.form) if isinstance(value, Symbol) else z3.RealVal(_constant(value))


def in_order(x: Sequence[Any]) -> list[Any]:
    return [a <= b for a, b in pairwise(x)]


def paths(function: Callable[[list[Any]], Any], count: int, *, ordered: bool) -> Iterator[Path]:
    """Every way through the function, on `count` reals that are sorted if `ordered`."""
    solver = new_solver(*(in_order(variables(count)) if ordered else []))
    rest: list[Any] = [([], {})]
    for _ in range(MAX_PATHS):
        signs, known = rest.pop()
        solver.push()
        solver.add([_test(*sign) for sign in signs])
        run = _Run(solver, signs, known, rest)
        units = [tuple(int(i == j) for j in range(count + 1)) for i in range(count)]
        try:
            value = function([Symbol(unit, run) for unit in units])
        except (_GiveUp, Exception) as error:
            raise OutOfReachError(str(error)) from None
        solver.pop()
        yield Path(tuple(signs), value)
        if not rest:
            return
    raise OutOfReachError(f"it has more than {MAX_PATHS} paths")
