"""Linear expressions that plain Python can compute with, as it would with numbers."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from numbers import Real
from typing import Any, NoReturn, TypeAlias

import numpy as np
import z3

from capflp.problem import exact

# A coefficient for each variable, and then a constant.
Form: TypeAlias = tuple[Fraction | int, ...]


class NotLinear(BaseException):
    """A run has left what symbols can follow. It passes through any `except Exception`."""


def variables(count: int) -> list[Any]:
    """The solver's variables for the reports."""
    return [_variable(i) for i in range(count)]


@cache
def _variable(index: int) -> Any:
    return z3.Real(f"x{index + 1}")


@lru_cache(maxsize=2**16)
def term(form: Form) -> Any:
    """A form as the solver's term."""
    *coefficients, constant = form
    pairs = zip(coefficients, variables(len(coefficients)), strict=True)
    return z3.Sum([z3.RealVal(constant), *(z3.RealVal(c) * x for c, x in pairs if c != 0)])


def as_form(value: Any, count: int) -> Form:
    """A symbol or a number as a form in this many variables."""
    if isinstance(value, Symbol):
        return value.linear().form
    return (0,) * count + (_constant(value),)


def value_at(form: Form, point: Sequence[Fraction]) -> Fraction:
    *coefficients, constant = form
    products = (c * x for c, x in zip(coefficients, point, strict=True) if c != 0)
    return sum(products, Fraction(constant))


class Symbols(dict[Form, "Symbol"]):
    """One symbol for each form, so that results can be remembered.

    `less` settles comparisons, and `give_up` ends the run for the reason given.
    """

    def __init__(
        self, less: Callable[[Symbol, Symbol], bool], give_up: Callable[[str], NoReturn]
    ) -> None:
        self.less = less
        self.give_up = give_up

    def __missing__(self, form: Form) -> Symbol:
        return self.setdefault(form, Symbol(form, self))

    def variable(self, index: int, count: int) -> Symbol:
        """The symbol for one of this many variables."""
        form = [0] * (count + 1)
        form[index] = 1
        return self[tuple(form)]


def _beyond_reach(what: str) -> Callable[..., NoReturn]:
    """A method that ends the run, saying what the function does."""

    def give_up(symbol: Symbol, *_: Any) -> NoReturn:
        symbol.give_up(f"it {what}")

    return give_up


def _is_scalar(value: Any) -> bool:
    # `Real` covers int and float too, but is slower to test.
    return isinstance(value, Symbol | int | float | Real)


class Symbol:
    """A linear expression. What a number could do and a symbol cannot ends the run.

    An operand that is not a number gets `NotImplemented`, so that an array can take over.
    """

    def __init__(self, form: Form, family: Symbols) -> None:
        self.form = form
        # A number of its own in the family, since a symbol must refuse to be hashed.
        self.key = len(family)
        self._family = family
        self._sums: dict[tuple[int, int], Symbol] = {}
        self._multiples: dict[Fraction | int, Symbol] = {}

    def linear(self) -> Symbol:
        """The same value with a form. Only an absolute value has none as yet."""
        return self

    def give_up(self, reason: str) -> NoReturn:
        self._family.give_up(reason)

    def _number(self, value: Any) -> Fraction | int:
        """An operand that must be a finite constant."""
        if isinstance(value, Symbol):
            *coefficients, constant = value.linear().form
            if any(coefficients):
                self.give_up("it multiplies or divides one position by another")
            return constant
        if isinstance(value, float) and not math.isfinite(value):
            self.give_up(f"it computes with {value}")
        return _constant(value)

    def _symbol(self, value: Any) -> Symbol:
        if isinstance(value, Symbol):
            return value.linear()
        no_variables = (0,) * (len(self.form) - 1)
        return self._family[(*no_variables, self._number(value))]

    def _plus(self, value: Any, sign: int) -> Symbol:
        other = self._symbol(value)
        if (other.key, sign) not in self._sums:
            pairs = zip(self.form, other.form, strict=True)
            self._sums[other.key, sign] = self._family[tuple(a + sign * b for a, b in pairs)]
        return self._sums[other.key, sign]

    def _times(self, factor: Fraction | int) -> Symbol:
        if factor not in self._multiples:
            self._multiples[factor] = self._family[tuple(c * factor for c in self.form)]
        return self._multiples[factor]

    def __add__(self, other: Any) -> Symbol:
        if not _is_scalar(other):
            return NotImplemented
        return self.linear()._plus(other, 1)

    def __sub__(self, other: Any) -> Symbol:
        if not _is_scalar(other):
            return NotImplemented
        return self.linear()._plus(other, -1)

    def __rsub__(self, other: Any) -> Symbol:
        if not _is_scalar(other):
            return NotImplemented
        return -self + other

    def __mul__(self, other: Any) -> Symbol:
        if not _is_scalar(other):
            return NotImplemented
        return self.linear()._times(self._number(other))

    def __truediv__(self, other: Any) -> Symbol:
        if not _is_scalar(other):
            return NotImplemented
        return self * (1 / Fraction(self._number(other)))

    def __neg__(self) -> Symbol:
        return self * -1

    def __pos__(self) -> Symbol:
        return self

    def __abs__(self) -> Symbol:
        return _Magnitude(self.linear())

    def __lt__(self, other: Any) -> bool:
        if not _is_scalar(other):
            return NotImplemented
        if _is_infinite(other):
            return other > 0
        return self._family.less(self, self._symbol(other))

    def __gt__(self, other: Any) -> bool:
        if not _is_scalar(other):
            return NotImplemented
        if _is_infinite(other):
            return other < 0
        return self._family.less(self._symbol(other), self)

    def __le__(self, other: Any) -> bool:
        if not _is_scalar(other):
            return NotImplemented
        return not self > other

    def __ge__(self, other: Any) -> bool:
        if not _is_scalar(other):
            return NotImplemented
        return not self < other

    def __eq__(self, other: object) -> bool:
        if not _is_scalar(other):
            return NotImplemented
        return self <= other and self >= other

    def __bool__(self) -> bool:
        return self != 0

    def item(self) -> Symbol:
        """What NumPy's scalars offer."""
        return self

    def __getattr__(self, name: str) -> Any:
        # NumPy asks any object for an array's methods first. A float lacks them too.
        if name.startswith("_") or (hasattr(np.ndarray, name) and not hasattr(float, name)):
            raise AttributeError(name)
        self.give_up(f"it applies {name} to a position")

    __radd__ = __add__
    __rmul__ = __mul__
    __float__ = __complex__ = _beyond_reach("needs a position as a float")
    __int__ = __round__ = __floor__ = __ceil__ = __trunc__ = _beyond_reach("rounds a position")
    __floordiv__ = __mod__ = __divmod__ = _beyond_reach("rounds a position")
    __rtruediv__ = __rfloordiv__ = __rmod__ = _beyond_reach("divides by a position")
    __pow__ = __rpow__ = _beyond_reach("takes a power")
    __hash__ = _beyond_reach("puts positions in a set or a dictionary")


class _Magnitude(Symbol):
    """An absolute value. It forks on the sign only when it must, which saves most of the paths."""

    def __init__(self, inner: Symbol) -> None:
        self._inner = inner
        self._family = inner._family

    def linear(self) -> Symbol:
        return -self._inner if self._inner < 0 else self._inner

    def __lt__(self, other: Any) -> bool:
        if not isinstance(other, _Magnitude):
            return self.linear().__lt__(other)
        # |p| < |q| if and only if p lies strictly between q and −q.
        p, q = self._inner, other._inner
        if p < q:
            return -q < p
        return q < p and p < -q

    def __gt__(self, other: Any) -> bool:
        if not isinstance(other, _Magnitude):
            return self.linear().__gt__(other)
        return other < self


def _is_infinite(value: Any) -> bool:
    return isinstance(value, float) and math.isinf(value)


def _constant(value: Any) -> Fraction | int:
    return value if isinstance(value, int | Fraction) else exact(value)
