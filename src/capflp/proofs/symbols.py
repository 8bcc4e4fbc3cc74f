"""Linear expressions that plain Python can compute with, as it would with numbers."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from numbers import Real
from typing import Any, TypeAlias

import z3

from capflp.problem import exact

# A coefficient for each variable, and then a constant.
Form: TypeAlias = tuple[Fraction | int, ...]


def variables(count: int) -> list[Any]:
    return [z3.Real(f"x{i + 1}") for i in range(count)]


@lru_cache(maxsize=2**16)
def term(form: Form) -> Any:
    parts = zip(form, variables(len(form) - 1), strict=False)
    return z3.Sum([z3.RealVal(form[-1]), *(z3.RealVal(c) * x for c, x in parts if c)])


def as_term(value: Any) -> Any:
    return term(value.linear().form) if isinstance(value, Symbol) else z3.RealVal(_constant(value))


class Symbols(dict[Form, "Symbol"]):
    """One symbol for each form, so that results can be remembered. `less` settles comparisons."""

    def __init__(self, less: Callable[[Symbol, Symbol], bool]) -> None:
        self.less = less

    def __missing__(self, form: Form) -> Symbol:
        return self.setdefault(form, Symbol(form, self))


class Symbol:
    """A linear expression. Anything that is not linear arithmetic raises TypeError."""

    def __init__(self, form: Form, family: Symbols) -> None:
        self.form, self.key, self._family = form, len(family), family
        self._sums: dict[tuple[int, int], Symbol] = {}
        self._multiples: dict[Fraction | int, Symbol] = {}

    def linear(self) -> Symbol:
        return self

    def _symbol(self, value: Any) -> Symbol:
        if isinstance(value, Symbol):
            return value.linear()
        return self._family[(0,) * (len(self.form) - 1) + (_constant(value),)]

    def _plus(self, value: Any, sign: int) -> Symbol:
        other = self._symbol(value)
        if (other.key, sign) not in self._sums:
            pairs = zip(self.form, other.form, strict=True)
            self._sums[other.key, sign] = self._family[tuple(a + sign * b for a, b in pairs)]
        return self._sums[other.key, sign]

    def __add__(self, other: Any) -> Symbol:
        return self._plus(other, 1)

    def __sub__(self, other: Any) -> Symbol:
        return self._plus(other, -1)

    def __rsub__(self, other: Any) -> Symbol:
        return -self + other

    def __mul__(self, other: Any) -> Symbol:
        factor = _constant(other)
        if factor not in self._multiples:
            self._multiples[factor] = self._family[tuple(c * factor for c in self.form)]
        return self._multiples[factor]

    def __truediv__(self, other: Any) -> Symbol:
        return self * (1 / Fraction(_constant(other)))

    def __neg__(self) -> Symbol:
        return self * -1

    def __abs__(self) -> Symbol:
        return _Magnitude(self.linear())

    def __lt__(self, other: Any) -> bool:
        return other > 0 if _infinite(other) else self._family.less(self, self._symbol(other))

    def __gt__(self, other: Any) -> bool:
        return other < 0 if _infinite(other) else self._family.less(self._symbol(other), self)

    def __le__(self, other: Any) -> bool:
        return not self > other

    def __ge__(self, other: Any) -> bool:
        return not self < other

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Symbol | Real) and self <= other and self >= other

    def __bool__(self) -> bool:
        return self != 0

    __radd__, __rmul__ = __add__, __mul__


class _Magnitude(Symbol):
    """An absolute value. It forks on the sign only when it must, which saves most of the paths."""

    def __init__(self, inner: Symbol) -> None:
        self._inner = inner

    def linear(self) -> Symbol:
        return -self._inner if self._inner < 0 else self._inner

    def _plus(self, value: Any, sign: int) -> Symbol:
        return self.linear()._plus(value, sign)

    def __mul__(self, other: Any) -> Symbol:
        return self.linear() * other

    def __lt__(self, other: Any) -> bool:
        if not isinstance(other, _Magnitude):
            return self.linear() < other
        p, q = self._inner, other._inner
        return -q < p if p < q else q < p < -q

    def __gt__(self, other: Any) -> bool:
        return other < self if isinstance(other, _Magnitude) else self.linear() > other

    __rmul__ = __mul__


def _infinite(value: Any) -> bool:
    return isinstance(value, float) and math.isinf(value)


def _constant(value: Any) -> Fraction | int:
    if isinstance(value, int | Fraction):
        return value
    if not isinstance(value, Real):
        raise TypeError("only linear arithmetic is possible on symbolic positions")
    return exact(str(value))
