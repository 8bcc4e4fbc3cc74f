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
    """The largest value of c·z, a vertex z that attains it, and a certificate.

    `prices` is yᵀA for an optimal dual y. So prices ≥ c, and prices·z ≤ value on the polytope.
    """

    value: Fraction
    vertex: list[Fraction]
    prices: list[Fraction]


class Polytope:
    """The bounded set {z ≥ 0 : Az ≤ b}, for integers A and b ≥ 0.

    The variables are numbered z first, and then a slack for each row of A. The tableau has a row
    for each basic variable and a column for each other one. Its last column holds the basic
    variables' values, and its last row the reduced costs. Every entry is over `_denominator`.
    """

    def __init__(self, rows: Sequence[Sequence[int]], bounds: Sequence[int]) -> None:
        self._size = len(rows[0])
        constraints = np.column_stack([rows, bounds])
        self._table = np.vstack([constraints, np.zeros(self._size + 1, int)])
        self._denominator = 1
        # The first vertex is z = 0, where the slacks are basic.
        self._nonbasic = list(range(self._size))
        self._basic = list(range(self._size, self._size + len(rows)))

    def maximise(self, objective: Sequence[int]) -> Solution:
        weights = [int(weight) for weight in objective]
        self._set_objective(weights)
        variables = len(self._basic) + len(self._nonbasic)
        stalled = 0
        while True:
            column = self._entering(may_be_cycling=stalled > variables)
            if column is None:
                return self._solution(weights)
            row = self._leaving(column)
            # If the leaving variable is 0 already, the pivot stays at the same vertex.
            stalled = stalled + 1 if self._table[row, -1] == 0 else 0
            self._pivot(row, column)

    def _set_objective(self, weights: list[int]) -> None:
        """Write the reduced costs and the value at the present vertex into the last row."""
        with_slacks = np.array(weights + [0] * len(self._basic), dtype=object)
        reduced = with_slacks[self._basic] @ self._table[:-1].astype(object)
        reduced[:-1] -= with_slacks[self._nonbasic] * self._denominator
        if abs(reduced).max() >= _SMALL:
            self._table = self._table.astype(object)
        self._table[-1] = reduced

    def _entering(self, *, may_be_cycling: bool) -> int | None:
        """The column of a variable that raises the objective, or None at an optimum."""
        reduced = self._table[-1, :-1]
        improving = np.flatnonzero(reduced < 0)
        if improving.size == 0:
            return None
        if may_be_cycling:
            # Bland's rule, the lowest variable first, is slower but cannot cycle.
            return min(improving.tolist(), key=self._nonbasic.__getitem__)
        return int(improving[np.argmin(reduced[improving])])

    def _leaving(self, column: int) -> int:
        """The row with the least value / rate, which reaches 0 first. Ties go by variable."""
        rates = self._table[:-1, column].tolist()
        values = self._table[:-1, -1].tolist()
        best, *others = [row for row, rate in enumerate(rates) if rate > 0]
        for row in others:
            # The two quotients, cross-multiplied.
            of_row = values[row] * rates[best]
            of_best = values[best] * rates[row]
            if (of_row, self._basic[row]) < (of_best, self._basic[best]):
                best = row
        return best

    def _pivot(self, row: int, column: int) -> None:
        """Exchange the row's variable with the column's.

        With p the pivot, an entry t becomes t − (its row's entry · its column's entry) / p. The
        rest of the pivot's row is divided by p, the rest of its column by −p, and p becomes 1/p.
        Multiplying the denominator by p's numerator keeps all of these whole.
        """
        old = self._table
        if old.dtype != object and abs(old).max() >= _SMALL:
            old = old.astype(object)
        pivot = int(old[row, column])
        table = old * pivot - np.outer(old[:, column], old[row])
        table[row] = old[row] * self._denominator
        table[:, column] = -old[:, column] * self._denominator
        table[row, column] = self._denominator**2
        denominator = pivot * self._denominator

        # Cancelling the common factor keeps the entries far smaller than the determinants.
        common = int(np.gcd.reduce(table, axis=None, initial=denominator))
        table = table // common
        self._denominator = denominator // common
        is_small = max(abs(table).max(), self._denominator) < _SMALL
        self._table = table.astype(np.int64 if is_small else object)
        self._basic[row], self._nonbasic[column] = self._nonbasic[column], self._basic[row]

    def _solution(self, weights: list[int]) -> Solution:
        values = dict(zip(self._basic, self._table[:-1, -1].tolist(), strict=True))
        reduced = dict(zip(self._nonbasic, self._table[-1, :-1].tolist(), strict=True))
        vertex, prices = [], []
        for variable, weight in enumerate(weights):
            vertex.append(Fraction(values.get(variable, 0), self._denominator))
            prices.append(weight + Fraction(reduced.get(variable, 0), self._denominator))
        return Solution(Fraction(int(self._table[-1, -1]), self._denominator), vertex, prices)
