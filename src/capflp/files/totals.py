"""Noticing rows that total other rows, by their labels and by their sums.

A label alone may be a shop called Total, and a sum alone may be chance, as in 100, 200, 300. So a
row is refused if it has both, or a sum with too many digits for chance. Weaker signs get a remark.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from capflp.files.cells import cell_at, filled
from capflp.files.headings import names_places
from capflp.files.messages import Remark, ask, option_for_rows, quoted, rows_named
from capflp.files.sample import count_rows
from capflp.files.table import Table
from capflp.files.values import NumberColumn, as_numbers

# Every label holds one of these.
_STEMS = re.compile("tota|sum|somme|gesamt|razem|итого|всего|計|计|all|mean|average")
_LABEL = re.compile(
    r"\b(?:(?:sub-?)?total[es]?|totaux|totaal|totalt|sum|summe|summa|suma|somme|zwischensumme"
    r"|(?:ins)?gesamt\w*|razem|итого|всего|overall)\b|[合小総总][計计]",
    re.IGNORECASE,
)
_MEAN_LABEL = re.compile(r"\W*(?:mean|average)\b", re.IGNORECASE)
_BARE_LABEL = re.compile(r"\W*(?:(?:grand |sub-? ?)?totals?|sum|mean|average)\b.*", re.IGNORECASE)
_COLUMNS_SEARCHED = 4
_ROUNDING = 1e-9
# A published total is often a little off, since its parts were rounded.
_ROUNDED_PARTS = 0.005
_TELLING_DIGITS = 3
_FEWEST_PARTS = 3
_WORDS_OF_A_LABEL = 3


def is_total_label(cell: str) -> bool:
    first, *rest = cell.split() or [""]
    # "All towns" is a total, and All Saints is a place.
    if first.lower() == "all" and all(word.islower() or names_places(word) for word in rest):
        return True
    return bool(_LABEL.search(cell) or _MEAN_LABEL.match(cell))


@dataclass(frozen=True)
class _Sums:
    """A column of numbers, and the sum of the rows before each index."""

    values: NDArray[np.float64]
    before: NDArray[np.float64]

    @staticmethod
    def of(values: NDArray[np.float64]) -> _Sums:
        with np.errstate(over="ignore"):
            return _Sums(values, np.concatenate([[0], np.cumsum(np.nan_to_num(values))]))

    def between(self, start: int, stop: int) -> float:
        return float(self.before[stop] - self.before[start])

    def is_sum(self, index: int, total: float, parts: int = 1) -> bool:
        """Whether the row has this total, which may be a little off if it has several parts."""
        tolerance = _ROUNDED_PARTS if parts >= _FEWEST_PARTS else _ROUNDING
        value = float(self.values[index])
        return value != 0 and math.isclose(value, total, rel_tol=tolerance)

    def sums_block(self, index: int, start: int, stop: int) -> bool:
        return stop - start > 1 and self.is_sum(index, self.between(start, stop), stop - start)


def require_no_totals(table: Table, used: list[NumberColumn], keep: set[int]) -> list[Remark]:
    """`used` starts with the positions. `keep` has the numbers of rows that are known agents."""
    if len(table.body) < 2:
        return []
    columns = [_Sums.of(column.values) for column in used] + _other_numbers(table, used)
    labels = _labels(table)
    with np.errstate(all="ignore"):
        totals = _labelled_totals(table, labels, columns)
        clear, possible = _totals_of_all(table, columns, len(used))
        if not totals:
            totals = clear or _subtotals(columns[: max(2, len(used))])
    totals = [index for index in totals if table.numbers[index] not in keep]
    if totals:
        numbers = [table.numbers[index] for index in totals]
        label = labels.get(totals[0], filled(table.body[totals[0]])[0])
        others = f". The same goes for {rows_named(numbers[1:])}" if len(numbers) > 1 else ""
        raise ask(
            f"Row {numbers[0]} looks like a total and not an agent ({quoted(label)}){others}.",
            f"Leave it out with {option_for_rows('skip', numbers)}, or read it as an agent with "
            f"{option_for_rows('keep', numbers)}.",
        )
    called_total = [index for index, label in labels.items() if _BARE_LABEL.fullmatch(label)]
    return [
        *_remark(table, called_total, keep, "has a total's label"),
        *_remark(table, possible, keep, "has a number that is the sum of the other rows"),
    ]


def _remark(table: Table, indexes: list[int], keep: set[int], sign: str) -> list[Remark]:
    numbers = [table.numbers[index] for index in indexes if table.numbers[index] not in keep]
    if not numbers:
        return []
    others = f", like {rows_named(numbers[1:])}" if len(numbers) > 1 else ""
    fact = f"Row {numbers[0]} {sign}{others}. It was read as an agent."
    return [Remark(fact, f"If it is a total, set --skip {numbers[0]}.")]


def _other_numbers(table: Table, used: list[NumberColumn]) -> list[_Sums]:
    """Columns that are not read show a total just as well."""
    taken = {column.index for column in used}
    others = [column for column in table.number_columns if column not in taken]
    sums = []
    for column in others[:_COLUMNS_SEARCHED]:
        if not count_rows(table.sampled(column)):
            sums.append(_Sums.of(as_numbers(table.cells(column), used[0].decimal)))
    return sums


def _labels(table: Table) -> dict[int, str]:
    """The cells that call their row a total, by the row's index."""
    labels: dict[int, str] = {}
    for column in {0, *table.text_columns[:_COLUMNS_SEARCHED]}:
        cells = table.cells(column)
        # Most files have no such word, and one search of the whole column is quick to show it.
        if _STEMS.search(" ".join(cells).lower()):
            for index, cell in enumerate(cells):
                if is_total_label(cell):
                    labels.setdefault(index, cell.strip())
    return dict(sorted(labels.items()))


def _labelled_totals(table: Table, labels: dict[int, str], columns: list[_Sums]) -> list[int]:
    """The labelled rows that sum all the rest or the block beside them, or have no position."""
    indexes = list(labels)
    rows = len(table.body)
    parts = rows - len(indexes)
    sums_of_parts = [float(np.nansum(np.delete(column.values, indexes))) for column in columns]
    name_columns = _columns_of_names(table)
    edges = [-1, *indexes, rows]
    of_all, of_block = [], []
    for previous, index, following in zip(edges, edges[1:], edges[2:], strict=False):
        label = labels[index]
        names = [cell_at(table.body[index], column) for column in name_columns]
        # A row with a name of its own beside the label is likely a shop, so 1 + 2 = 3 is too weak.
        has_own_name = any(name and not is_total_label(name) for name in names)
        blocks = [(previous + 1, index), (index + 1, following)]
        is_whole = math.isnan(columns[0].values[index]) and len(label.split()) <= _WORDS_OF_A_LABEL
        sums_block = False
        for column, whole in zip(columns, sums_of_parts, strict=True):
            is_telling = not has_own_name or _digits(column.values[index]) >= _TELLING_DIGITS
            if parts >= len(indexes) and (is_telling or parts >= _FEWEST_PARTS):
                expected = whole / parts if _MEAN_LABEL.match(label) else whole
                is_whole = is_whole or column.is_sum(index, expected, parts)
            if is_telling and any(column.sums_block(index, *block) for block in blocks):
                sums_block = True
        if is_whole:
            of_all.append(index)
        elif sums_block:
            of_block.append(index)
    # Among many shops called Total, one will match its neighbours by chance.
    if 2 * (len(of_all) + len(of_block)) < len(indexes):
        return of_all
    return sorted(of_all + of_block)


def _columns_of_names(table: Table) -> list[int]:
    """The columns of text in which no cell is like another, and at most one is blank."""
    found = []
    for column in table.text_columns[:_COLUMNS_SEARCHED]:
        names = table.sampled(column)
        if len(set(names)) == len(names) >= len(table.sample) - 1:
            found.append(column)
    return found


def _digits(value: float) -> int:
    """The significant digits: 1 for 600, and 3 for 44.5."""
    return len(f"{abs(value):.12e}".partition("e")[0].replace(".", "").rstrip("0"))


def _totals_of_all(table: Table, columns: list[_Sums], used: int) -> tuple[list[int], list[int]]:
    """The rows that equal the sum of all others: those beyond chance, and the rest."""
    rows = len(table.body)
    digits: dict[int, int] = {}
    for order, column in enumerate(columns):
        values = column.values
        has_one_sign = not ((values < 0).any() and (values > 0).any())
        if not has_one_sign or np.count_nonzero(np.nan_to_num(values)) <= _FEWEST_PARTS:
            continue
        halves = np.isclose(2 * values, column.before[-1], rtol=_ROUNDING, atol=0)
        for index in np.flatnonzero(halves).tolist():
            is_weight = 0 < order < used
            if is_weight or index in (0, rows - 1):
                digits[index] = digits.get(index, 0) + _digits(values[index])
    clear = []
    for index, count in digits.items():
        lacks_name = any(not cell_at(table.body[index], c) for c in _columns_of_names(table)[:1])
        if count >= _TELLING_DIGITS or lacks_name:
            clear.append(index)
    return sorted(clear), sorted(digits.keys() - clear)


def _subtotals(columns: list[_Sums]) -> list[int]:
    """Rows with no label that sum the block above or below them."""
    rows = len(columns[0].values)
    from_the_end = [_Sums.of(column.values[::-1]) for column in columns]
    above = _sums_of_blocks(columns)
    below = [rows - 1 - index for index in reversed(_sums_of_blocks(from_the_end))]
    return above or below


def _sums_of_blocks(columns: list[_Sums]) -> list[int]:
    """Rows that sum the block above: in one column for every block, or in two for some."""
    rows = len(columns[0].values)
    # More rows give chance more tries.
    needed = _TELLING_DIGITS + math.log10(rows)
    for column in columns:
        if not (np.nan_to_num(column.values) >= 0).all():
            continue
        chain = list(_chain(column))
        if len(chain) > 1 and chain[-1] >= rows - 2:
            distinct = {float(column.values[index]) for index in chain}
            if sum(map(_digits, distinct)) >= _TELLING_DIGITS:
                return chain
        for other in columns:
            if other is column:
                continue
            found = [i for i in _sums_in_both(column, other) if _joint_digits(i, columns) >= needed]
            if found:
                return found
    return []


def _joint_digits(index: int, columns: list[_Sums]) -> int:
    return sum(_digits(float(column.values[index])) for column in columns)


def _chain(column: _Sums) -> Iterator[int]:
    """From the top, each row that sums the two or more rows since the last such row."""
    values = column.values
    largest = np.nanmax(values, initial=0) * (1 + _ROUNDING)
    start = 0
    for index in range(len(values)):
        block = column.between(start, index)
        if block > largest:
            return
        if index - start > 1 and column.is_sum(index, block):
            yield index
            start = index + 1


def _sums_in_both(column: _Sums, other: _Sums) -> list[int]:
    """The rows that sum the same block above in two columns. `column` has no negative number."""
    ratios = column.values / other.values
    ratios = ratios[np.isfinite(ratios)]
    if np.allclose(ratios, ratios[:1]):
        # The same numbers in another unit are no second witness.
        return []
    indexes = np.arange(len(column.values))
    slack = _ROUNDING * np.nan_to_num(column.values)
    starts = np.searchsorted(column.before, column.before[:-1] - column.values - slack)
    starts = np.minimum(starts, indexes)
    found = indexes - starts > 1
    for each in (column, other):
        block = each.before[:-1] - each.before[starts]
        found &= np.isclose(block, each.values, rtol=_ROUNDING, atol=0) & (each.values != 0)
    return np.flatnonzero(found).tolist()
