"""Deciding whether a point or a comma is the decimal mark, from the file as a whole."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator

from capflp.files.cells import StoredNumber
from capflp.files.headings import names_count
from capflp.files.messages import Remark, ask, quoted
from capflp.files.numbers import number, without_unit
from capflp.files.table import Table
from capflp.problem import OptionError

# 1.234 is a little more than one, or more than a thousand.
_TWO_WAYS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_MOST_CELLS = 5_000_000


def decimal_mark(
    table: Table, column: int, cells: list[str], used: Collection[int]
) -> tuple[str, list[Remark]]:
    """The mark for a column, whose `cells` have no units. `used` are all the columns to be read.

    The column's own cells speak first. If they could all be read in two ways, the other numbers
    in the file decide.
    """
    own = _shown_mark(cells)
    if own is not None:
        return own, []
    doubtful = next(_marked(cells), None)
    if doubtful is None or number(doubtful, ".") == number(doubtful, ","):
        return ".", []
    with_comma = next((cell for cell in _marked(cells) if "," in cell), None)
    # 1.234 is taken at face value, except where semicolons hint at decimal commas.
    has_face_value = with_comma is None and table.delimiter != ";"
    doubtful = with_comma or doubtful
    shown = _marks_elsewhere(table, column)
    in_used = {mark for other, mark in shown.items() if other in used}
    marks = in_used or set(shown.values())
    if len(marks) == 1:
        (mark,) = marks
        # A cell such as 4,7 in a column that is not used may be a list.
        is_weak = mark == "," and has_face_value and not in_used
        if not is_weak or names_count(table.heading(column)):
            return mark, []
    if not has_face_value or marks == {","}:
        raise _doubt(table, cells, doubtful)
    return ".", _doubts_about_face_value(table, column, cells, doubtful)


def _marked(cells: list[str]) -> Iterator[str]:
    for cell in cells:
        if ("," in cell or "." in cell) and not isinstance(cell, StoredNumber):
            yield cell


def _shown_mark(cells: list[str]) -> str | None:
    """The mark of the first cell that can be read in one way only."""
    for cell in _marked(cells):
        if _TWO_WAYS.fullmatch(cell):
            continue
        with_point, with_comma = number(cell, "."), number(cell, ",")
        if with_comma is None and with_point is not None:
            return "."
        if with_point is None and with_comma is not None:
            return ","
    return None


def _marks_elsewhere(table: Table, column: int) -> dict[int, str]:
    others = [other for other in table.number_columns + table.length_columns if other != column]
    is_huge = len(others) * len(table.body) > _MOST_CELLS
    shown = {}
    for other in others:
        if other in table.length_columns:
            cells = [without_unit(cell)[0] for cell in table.sampled(other)]
        elif is_huge:
            cells = [row[other] for row in table.sample if other < len(row)]
        else:
            cells = table.cells(other)
        if mark := _shown_mark(cells):
            shown[other] = mark
    return shown


def _doubts_about_face_value(
    table: Table, column: int, cells: list[str], doubtful: str
) -> list[Remark]:
    """Beside 340, a cell such as 1.200 suggests thousands: decimals would be 340.000, or 1.2."""
    counts_people = names_count(table.heading(column))
    has_whole = any(cell.strip().isdecimal() and len(cell.strip()) <= 3 for cell in cells)
    has_large = any(cell.strip().isdecimal() and len(cell.strip()) > 3 for cell in cells)
    has_idle_zero = any(cell.strip().endswith("0") for cell in _marked(cells))
    if has_large or not (has_whole or counts_people):
        return []
    if has_whole and (counts_people or (has_idle_zero and table.delimiter != ",")):
        raise _doubt(table, cells, doubtful)
    fact = f"In column {table.listing([column])}, {quoted(doubtful)} was read as a decimal."
    return [Remark(fact, "If points separate thousands, set --decimal ','.")]


def _doubt(table: Table, cells: list[str], doubtful: str) -> OptionError:
    return ask(
        f"Row {table.numbers[cells.index(doubtful)]}: {quoted(doubtful)} could hold a decimal mark "
        "or a thousands separator.",
        "Give the decimal mark: --decimal '.' or --decimal ','.",
    )
