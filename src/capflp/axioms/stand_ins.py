"""Lets everyday NumPy, `statistics` and `math` run on symbols.

`np.array(x, dtype=float)` and `statistics.mean(x)` insist on real numbers. While a user's function
runs on symbols, such calls go to a stand-in that does the same in exact linear arithmetic. On
anything without a symbol, a stand-in calls the original. Each path is replayed on numbers with
the originals afterwards.
"""

from __future__ import annotations

import math
import statistics
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np

from capflp.axioms.symbols import Symbol
from capflp.user_code import Parts

_ABSENT = object()
# The real one, which stays within reach while its stand-in is in place.
_array = np.array


def _has_symbol(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.dtype == object and any(map(_has_symbol, value.flat))
    if isinstance(value, list | tuple):
        return any(map(_has_symbol, value))
    return isinstance(value, Symbol)


def _as_objects(values: Any, dtype: Any = None, *_: Any, **options: Any) -> Any:
    """`np.array` and its like, with the symbols kept as objects."""
    if dtype is not None and np.dtype(dtype) not in (np.float64, object):
        # The conversion is refused by the symbols themselves.
        return _array(values, dtype)
    return _array(values, dtype=object, ndmin=options.get("ndmin", 0))


def _mean(values: Any, weights: Any = None) -> Any:
    weights = [1] * len(values) if weights is None else list(weights)
    return sum(v * w for v, w in zip(values, weights, strict=True)) / sum(weights)


def _math_isclose(a: Any, b: Any, *, rel_tol: float = 1e-9, abs_tol: float = 0.0) -> bool:
    return abs(a - b) <= max(rel_tol * max(abs(a), abs(b)), abs_tol)


def _isclose(a: Any, b: Any, rtol: float = 1e-5, atol: float = 1e-8) -> Any:
    a, b = _array(a, dtype=object), _array(b, dtype=object)
    return abs(a - b) <= atol + rtol * abs(b)


def _allclose(*values: Any, **options: Any) -> bool:
    return bool(np.all(_isclose(*values, **options)))


def _is_symbol(value: Any) -> bool:
    return isinstance(value, Symbol)


def _everywhere(answer: bool) -> Callable[[Any], Any]:
    """A test that gives the same answer for every entry, since a symbol is a finite real."""

    def test(values: Any) -> Any:
        answers = np.full(_array(values, dtype=object).shape, answer)
        # For a single value, this index turns the array into a scalar.
        return answers[()]

    return test


_ON_SYMBOLS: dict[tuple[Any, str], Callable[..., Any]] = {
    (np, "array"): _as_objects,
    (np, "asarray"): _as_objects,
    (np, "fromiter"): _as_objects,
    (np, "isclose"): _isclose,
    (np, "allclose"): _allclose,
    (np, "isscalar"): _is_symbol,
    (statistics, "mean"): _mean,
    (statistics, "fmean"): _mean,
    (math, "fsum"): sum,
    (math, "fabs"): abs,
    (math, "isclose"): _math_isclose,
    (math, "isfinite"): _everywhere(True),
    (math, "isinf"): _everywhere(False),
    (math, "isnan"): _everywhere(False),
    (np, "isfinite"): _everywhere(True),
    (np, "isnan"): _everywhere(False),
}


def _stand_in(original: Callable[..., Any], on_symbols: Callable[..., Any]) -> Callable[..., Any]:
    reads_iterators = original in (np.fromiter, statistics.mean, statistics.fmean, math.fsum)

    def call(*values: Any, **options: Any) -> Any:
        if reads_iterators and values and isinstance(values[0], Iterator):
            # Looking for a symbol would use the iterator up.
            values = (list(values[0]), *values[1:])
        if _has_symbol(values):
            return on_symbols(*values, **options)
        return original(*values, **options)

    return call


class _Float(float):
    """`float`, but it leaves a symbol as it is. As a dtype, NumPy reads it as `object`."""

    def __new__(cls, value: Any = 0.0) -> Any:
        if isinstance(value, np.ndarray) and _has_symbol(value):
            return value.item()
        return value if isinstance(value, Symbol) else float(value)


def _real_types(kinds: Any) -> Any:
    """The second argument of `isinstance`, with `float` in place of its stand-in."""
    if hasattr(kinds, "__args__"):  # A union, such as int | float.
        kinds = kinds.__args__
    if isinstance(kinds, tuple):
        return tuple(_real_types(kind) for kind in kinds)
    return float if kinds is _Float else kinds


def _isinstance(value: Any, kinds: Any) -> bool:
    """A symbol is of a type if floats and fractions both are. If they differ, the run ends."""
    kinds = _real_types(kinds)
    if not isinstance(value, Symbol):
        return isinstance(value, kinds)
    if isinstance(0.5, kinds) != isinstance(Fraction(1, 2), kinds):
        value.give_up("it tells floats from fractions")
    return isinstance(0.5, kinds)


def _type(*arguments: Any) -> Any:
    if isinstance(arguments[0], Symbol):
        arguments[0].give_up("it asks for the type of a position")
    kind = type(*arguments)
    return _Float if kind is float else kind


_BUILT_INS = {"float": _Float, "isinstance": _isinstance, "type": _type}


class StandIns:
    """The names that must lead elsewhere while one user's function runs on symbols."""

    def __init__(self, parts: Parts) -> None:
        # Each is a module's globals, a name in them, and the stand-in for that name.
        self._changes: list[tuple[dict[str, Any], str, Any]] = []
        for (module, name), on_symbols in _ON_SYMBOLS.items():
            original = getattr(module, name)
            stand_in = _stand_in(original, on_symbols)
            # The user may write `np.array`, or have imported the function under any name.
            if name in parts.names:
                self._changes.append((vars(module), name, stand_in))
            for scope, alias in _globals_named(parts):
                if scope.get(alias) is original:
                    self._changes.append((scope, alias, stand_in))
        for scope, name in _globals_named(parts):
            if name in _BUILT_INS and name not in scope:
                self._changes.append((scope, name, _BUILT_INS[name]))

    @contextmanager
    def in_place(self) -> Iterator[None]:
        before = [(scope, name, scope.get(name, _ABSENT)) for scope, name, _ in self._changes]
        for scope, name, stand_in in self._changes:
            scope[name] = stand_in
        try:
            yield
        finally:
            for scope, name, value in before:
                if value is _ABSENT:
                    del scope[name]
                else:
                    scope[name] = value


def _globals_named(parts: Parts) -> list[tuple[dict[str, Any], str]]:
    """Each of the user's modules, with each name that their code mentions."""
    scopes = {id(function.__globals__): function.__globals__ for function in parts.functions}
    return list(product(scopes.values(), sorted(parts.names)))
