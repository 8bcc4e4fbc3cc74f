"""An exact simplex method for many objectives over one polytope.

SciPy's solvers work in floats and start afresh each time. Here the tableau holds integers, and each
objective starts from the last optimal vertex.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

# Products of two entries below this fit 64 bits. Past it the tableau holds Python's integers.
_SMALL = 2**30


@dataclass(frozen=True)
class Solution:
    """The optimum, a vertex that attains it, and the dual prices of the variables, yᵀA ≥ c."""

    value: Fraction
    vertex: list[Fraction]
    prices: list[Fraction]


class Polytope:
    """The bounded set {z ≥ 0 : Az ≤ b}, for integers A and b ≥ 0."""

    def __init__(self, rows: Sequence[Sequence[int]], bounds: Sequence[int]) -> None:
        self._size = len(rows[0])
        # A row for each basic variable and one for the objective, all over `_scale`.
        self._table = np.vstack([np.column_stack([rows, bounds]), np.zeros(self._size + 1, int)])
        self._scale = 1
        self._outside = list(range(self._size))
        self._basis = list(range(self._size, self._size + len(rows)))

    def maximise(self, objective: Sequence[int]) -> Solution:
        c = np.array([*map(int, objective), *[0] * len(self._basis)], dtype=object)
        reduced = c[self._basis] @ self._table[:-1].astype(object)
        reduced[:-1] -= c[self._outside] * self._scale
        if abs(reduced).max() >= _SMALL:
            self._table = self._table.astype(object)
        self._table[-1] = reduced
        stalled = 0
        while (gains := np.flatnonzero(self._table[-1, :-1] < 0)).size:
            if stalled > len(c):
                # Bland's rule is slower, but cannot cycle.
                column = min(gains.tolist(), key=self._outside.__getitem__)
            else:
                column = int(gains[np.argmin(self._table[-1, gains])])
            row = self._leaving(column)
            stalled = 0 if self._table[row, -1] else stalled + 1
            self._pivot(row, column)
        values = dict(zip(self._basis, self._table[:-1, -1].tolist(), strict=True))
        excess = dict(zip(self._outside, self._table[-1, :-1].tolist(), strict=True))
        return Solution(
            Fraction(int(self._table[-1, -1]), self._scale),
            [Fraction(values.get(v, 0), self._scale) for v in range(self._size)],
            [c[v] + Fraction(excess.get(v, 0), self._scale) for v in range(self._size)],
        )

    def _leaving(self, column: int) -> int:
        rates, room = self._table[:-1, column].tolist(), self._table[:-1, -1].tolist()
        best, *others = (row for row, rate in enumerate(rates) if rate > 0)
        for row in others:
            ours, theirs = room[row] * rates[best], room[best] * rates[row]
            if (ours, self._basis[row]) < (theirs, self._basis[best]):
                best = row
        return best

    def _pivot(self, row: int, column: int) -> None:
        old = self._table
        if old.dtype != object and abs(old).max() >= _SMALL:
            old = old.astype(object)
        pivot = int(old[row, column])
        table = old * pivot - np.outer(old[:, column], old[row])
        table[row] = old[row] * self._scale
        table[:, column] = -old[:, column] * self._scale
        table[row, column] = self._scale**2
        # Cancelling the common factor keeps the entries far smaller than the determinants.
        common = int(np.gcd.reduce(table, axis=None, initial=pivot * self._scale))
        table, self._scale = table // common, pivot * self._scale // common
        small = max(abs(table).max(), self._scale) < _SMALL
        self._table = table.astype(np.int64 if small else object)
        self._basis[row], self._outside[column] = self._outside[column], self._basis[row]
