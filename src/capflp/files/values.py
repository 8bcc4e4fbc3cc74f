"""Reading a column of a table as numbers."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from capflp.files.cells import UNSAVED_FORMULA, is_error
from capflp.files.headings import key
from capflp.files.marks import decimal_mark
from capflp.files.messages import Remark, ask, option_for_rows, quoted
from capflp.files.numbers import LENGTH_UNITS, is_number, number, without_unit
from capflp.files.sample import is_value
from capflp.files.table import Table

_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{2,4}$|\d\d?:\d\d")
_MARK_NAMES = {".": "point", ",": "comma"}


@dataclass(frozen=True)
class NumberColumn:
    """A column's values, with NaN for a cell that cannot be read, and how they were written."""

    index: int
    values: NDArray[np.float64]
    decimal: str
    unit: str
    remarks: list[Remark]


def number_column(
    table: Table, column: int, decimal: str | None, used: Collection[int]
) -> NumberColumn:
    """`used` are all the columns to be read, which should agree on the decimal mark."""
    cells, unit = _without_units(table, column)
    remarks: list[Remark] = []
    if decimal is None:
        decimal, remarks = decimal_mark(table, column, cells, used)
    return NumberColumn(column, as_numbers(cells, decimal), decimal, unit, remarks)


def as_numbers(cells: list[str], decimal: str) -> NDArray[np.float64]:
    """The cells' values, with NaN for each that is not a finite number."""
    joined = "".join(cells)
    # Python's float is far quicker than a pattern, and agrees with it on such cells.
    is_plain = "_" not in joined and (decimal == "." or "." not in joined)
    if not is_plain:
        return np.array([number(cell, decimal) for cell in cells], dtype=float)
    with_points = cells if decimal == "." else [cell.replace(",", ".") for cell in cells]
    try:
        values = np.fromiter(map(float, with_points), float, len(cells))
    except ValueError:
        values = np.array([number(cell, decimal) for cell in cells], dtype=float)
    return np.where(np.isfinite(values), values, np.nan)


def _without_units(table: Table, column: int) -> tuple[list[str], str]:
    """The cells less the unit that most of them have. A cell in another unit is made unreadable."""
    cells = table.cells(column)
    units = Counter(without_unit(cell)[1] for cell in table.sampled(column))
    unit = units.most_common(1)[0][0] if units else ""
    heading_units = units_in(table.heading(column))
    if not unit and len(heading_units) == 1 and heading_units & units.keys():
        (unit,) = heading_units
    if not unit:
        return cells, ""
    numbers = []
    for cell in cells:
        digits, own_unit = without_unit(cell)
        # A bare number is in the column's unit only if the heading says so, or if it is 0.
        is_implied = not own_unit and (unit in heading_units or number(cell, ".") == 0)
        numbers.append(digits if own_unit == unit or is_implied else "")
    return numbers, unit


def units_in(heading: str) -> set[str]:
    words = re.findall(r"[^\W\d_]+", key(heading))
    return {without_unit(f"1 {word}")[1] for word in words} & LENGTH_UNITS


def require_all_read(table: Table, column: NumberColumn) -> None:
    bad = np.flatnonzero(np.isnan(column.values))
    if not bad.size:
        return
    first = int(bad[0])
    cell = table.cells(column.index)[first].strip()
    more = f" ({bad.size - 1:,} more cannot be read)" if bad.size > 1 else ""
    row_number = table.numbers[first]
    numbers = [table.numbers[index] for index in bad[:1000]]
    if cell == UNSAVED_FORMULA:
        advice = "Open the workbook in a spreadsheet and save it again."
    elif bad.size == len(table.body) > 1:
        advice = "Mend the cells, or choose another column."
    else:
        advice = f"Mend it, or leave it out with {option_for_rows('skip', numbers)}."
    if first == 0 and cell and not is_value(cell):
        advice += f" If the row is the header, set --header {row_number}."
    raise ask(
        f"Row {row_number}, column {table.listing([column.index])}: {_fault(cell, column)}{more}.",
        advice,
    )


def _fault(cell: str, column: NumberColumn) -> str:
    if not cell:
        return "the cell is empty"
    if cell == UNSAVED_FORMULA:
        return "the cell is a formula with no saved value"
    if is_error(cell):
        return f"the cell holds the error {quoted(cell)}"
    if _DATE.match(cell):
        return f"{quoted(cell)} is not a number but a date or a time"
    digits, unit = without_unit(cell)
    if not is_number(digits):
        return f"{quoted(cell)} is not a number"
    if unit == column.unit:
        return f"{quoted(cell)} is not a number with a decimal {_MARK_NAMES[column.decimal]}"
    if column.unit:
        return f"{quoted(cell)} is not in the unit of the other rows, {quoted(column.unit)}"
    return f"{quoted(cell)} is not a number like the other rows, which have no unit"
