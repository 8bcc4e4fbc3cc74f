"""Finding where a table starts, and whether that row is a header."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from capflp.files import headings
from capflp.files.cells import Rows, cell_at, filled, length
from capflp.files.headings import key
from capflp.files.messages import Remark, ask, quoted
from capflp.files.numbers import is_number, is_numeric, number
from capflp.files.sample import (
    are_numeric,
    are_whole,
    count_rows,
    filled_in,
    first_rows,
    is_missing,
    is_value,
    most_common,
)

_SEARCHED_ROWS = 50
_USUAL_NAMES = (*headings.POSITION_NAMES, *headings.WEIGHT_NAMES)
_YEAR = re.compile(r"(?:19|20)\d\d(?:\.0)?")
# Such as 2020-21 or 2020 population.
_YEAR_AND_MORE = re.compile(r"(?:19|20)\d\d(?:[-–/ _]\S|[^\W\d_]).*", re.DOTALL)
_WORDS_OF_A_TITLE = 3


@dataclass(frozen=True)
class Start:
    """The index of the table's first row among those that are not blank."""

    index: int
    is_header: bool
    remarks: tuple[Remark, ...] = ()


def table_start(rows: Rows, position: str | None, wanted: Sequence[str]) -> Start:
    """`position` is the column of positions if the user named it, and `wanted` all so named."""
    top = _Top(rows)
    names = {key(name) for name in wanted if not _is_column_number(name, top.width)}
    if position is None or _is_column_number(position, top.width):
        names.update(headings.POSITION_NAMES)
    named = top.header_with(names)
    if named is not None:
        return Start(named, is_header=True)
    for index in top.searched:
        if top.is_text(index):
            if top.lacks_only_its_numbers(index):
                return Start(index, is_header=False)
            if not top.is_title(index):
                return Start(index, is_header=True)
        elif top.is_header_with_numbers(index):
            return Start(index, is_header=True)
        elif not top.is_preamble(index):
            return Start(index, is_header=False, remarks=top.doubts_about_data(index))
    return Start(0, is_header=True)


def _is_column_number(name: str, width: int) -> bool:
    return are_whole([name.strip()]) and int(name) <= max(width, 1000)


def without_hash(heading: str) -> str:
    """NumPy and gnuplot write the header as a comment, after a #."""
    return heading.strip().lstrip("#").strip() or heading


class _Top:
    """The first rows of a file, and the evidence on what each of them is."""

    def __init__(self, rows: Rows) -> None:
        self.rows = first_rows(rows.cells)
        self.numbers = rows.numbers
        self.starts_quoted = rows.starts_quoted
        self.searched = range(min(len(self.rows), _SEARCHED_ROWS))
        self.has_number = [any(map(is_numeric, row)) for row in self.rows]
        self.width = most_common(len(filled(row)) for row in self.data_below(-1) or self.rows)

    def data_below(self, index: int) -> list[list[str]]:
        return [self.rows[i] for i in range(index + 1, len(self.rows)) if self.has_number[i]]

    def column_below(self, index: int, column: int) -> list[str]:
        return filled_in(self.data_below(index)[:_SEARCHED_ROWS], column)

    def cells_over_numbers(self, index: int) -> dict[int, str]:
        """The row's cells that stand over columns of numbers, by column."""
        below = self.data_below(index)[:_SEARCHED_ROWS]
        found = {}
        for column, cell in enumerate(self.rows[index]):
            if cell.strip() and are_numeric(filled_in(below, column)):
                found[column] = without_hash(cell).strip()
        return found

    def words_over_numbers(self, index: int) -> list[str]:
        return [cell for cell in self.cells_over_numbers(index).values() if not is_value(cell)]

    def familiar_headings(self, index: int) -> int:
        """How many cells are headings such as `town` or `km`."""
        cells = map(without_hash, filled(self.rows[index]))
        return sum(map(headings.names_labels, cells)) + self.measure_headings(index)

    def measure_headings(self, index: int) -> int:
        return sum(map(_names_measure, self.words_over_numbers(index)))

    def is_short(self, index: int) -> bool:
        """Whether the row has fewer cells than the table. An index column needs no heading."""
        row = self.rows[index]
        has_index = len(row) >= self.width and not row[0].strip()
        return len(filled(row)) < (self.width - 1 if has_index else self.width)

    def is_text(self, index: int) -> bool:
        if index >= len(self.rows):
            return False
        if self.is_short(index):
            return not self.has_number[index]
        return not any(map(is_value, self.rows[index]))

    def is_comment(self, index: int) -> bool:
        if all(row[0].startswith("#") for row in self.rows):
            return False
        return re.match(r"\s*#+(\s|$)", self.rows[index][0]) is not None

    def is_above_a_gap(self, index: int) -> bool:
        return index + 1 < len(self.rows) and self.numbers[index + 1] > self.numbers[index] + 1

    def header_with(self, names: set[str]) -> int | None:
        """The row that has one of these headings, or familiar ones below lines like `Year,2024`."""
        data_rows = 0
        rows_since_gap = 0
        is_under_a_header = False
        for index in self.searched:
            # A lone first line, or a block that ends in a blank row, may only describe the table.
            is_after_preamble = rows_since_gap == 0 or (data_rows == 1 and not is_under_a_header)
            if is_after_preamble and self._has_heading(index, names):
                return index
            if is_after_preamble and data_rows and not is_under_a_header and self.is_text(index):
                needed = 2 if rows_since_gap else 1
                if self.words_over_numbers(index) and self.familiar_headings(index) >= needed:
                    return index
            if self.has_number[index] and not self.is_short(index) and not self.is_comment(index):
                if not data_rows and index and self.is_text(index - 1):
                    is_under_a_header = not self.is_short(index - 1)
                data_rows += 1
                rows_since_gap += 1
            if is_under_a_header and data_rows > 1:
                return None
            if self.is_above_a_gap(index):
                rows_since_gap = 0
        return None

    def _has_heading(self, index: int, names: set[str]) -> bool:
        row = self.rows[index]
        if not any(key(without_hash(cell)) in names for cell in row):
            return False
        has_room = len(filled(row)) >= self.width - 1 and len(row) >= self.width
        if has_room and not self.has_number[index]:
            return True
        over_numbers = self.cells_over_numbers(index).values()
        return len(filled(row)) > 1 and any(key(cell) in names for cell in over_numbers)

    def is_title(self, index: int) -> bool:
        """Whether a row of text stands above the table and is not its header."""
        below = index + 1
        if below < len(self.rows) and self.is_comment(below) and self.is_comment(index):
            return True
        if self.is_text(below):
            if self.is_short(index) or self.is_above_a_gap(index) or self.is_comment(index):
                return True
            return self.measure_headings(below) > 0 and self.familiar_headings(index) == 0
        if below < len(self.rows) and self.is_header_with_numbers(below):
            return self.is_short(index) or self.is_above_a_gap(index) or self.is_comment(index)
        if not self.is_short(index):
            return False
        cells = filled(self.rows[index])
        if len(cells) > 1:
            return not self.words_over_numbers(index) and not self.familiar_headings(index)
        if len(cells[0].split()) > 1:
            return True
        is_from_r = self.starts_quoted and len(self.rows[index]) == 1 and self.width == 2
        return not _names_measure(cells[0]) and not is_from_r

    def lacks_only_its_numbers(self, index: int) -> bool:
        """Whether a first row such as `Alder,` is an agent whose position was left empty."""
        row = self.rows[index]
        below = index + 1
        if below >= len(self.rows) or self.is_text(below) or self.is_above_a_gap(index):
            return False
        if len(row) < length(self.rows[below]) or self.is_comment(index):
            return False
        if self.cells_over_numbers(index) or self.familiar_headings(index):
            return False
        names = self.column_below(index, 0)
        if not names or headings.sounds_like_title(row[0]) or self.is_header_with_numbers(below):
            return False
        words = len(row[0].split())
        return words < _WORDS_OF_A_TITLE or words <= max(len(name.split()) for name in names)

    def is_preamble(self, index: int) -> bool:
        """Whether a row with a number, such as `Year,2024`, only describes the table below."""
        if self.is_comment(index):
            return True
        for below in range(index, len(self.searched)):
            if not self.is_short(below):
                if below == index:
                    return False
                is_header = self.is_text(below) and bool(self.words_over_numbers(below))
                return is_header or self.is_header_with_numbers(below)
        return False

    def is_header_with_numbers(self, index: int) -> bool:
        """Whether a row such as `town,km,2020` is a header, on clear evidence."""
        row = self.rows[index]
        if not self.data_below(index) or len(filled(row)) < min(self.width - 1, 2):
            return False
        if self.is_short(index) and (self.is_text(index + 1) or self.is_above_a_gap(index)):
            return False
        if self._is_numbered_by_pandas(index):
            return True
        words = self.words_over_numbers(index)
        values = [cell for cell in self.cells_over_numbers(index).values() if is_value(cell)]
        years = self._years_unlike_their_columns(index)
        if words:
            like_data = [cell for cell in values if is_numeric(cell) or is_missing(cell)]
            return set(like_data) <= set(years) or self.familiar_headings(index) > 0
        if not values or not all(map(_is_year_like, values)):
            return bool(values) and are_whole(values) and self._has_lower_case_heading(index)
        if self.familiar_headings(index) or self._has_lower_case_heading(index):
            return len(years) > 0 or cell_at(row, 0) not in self.column_below(index, 0)
        if len(years) < len(values):
            return False
        has_unnamed_index = not row[0].strip() and bool(self.column_below(index, 0))
        return has_unnamed_index or not all(map(is_number, years)) or _are_a_series(years)

    def _years_unlike_their_columns(self, index: int) -> list[str]:
        years = []
        for column, cell in self.cells_over_numbers(index).items():
            if _is_year_like(cell):
                below = self.column_below(index, column)
                if not is_number(cell) or not all(map(_is_year_like, below)):
                    years.append(cell)
        return years

    def _has_lower_case_heading(self, index: int) -> bool:
        """Whether a word such as `town` stands over names that all begin with a capital."""
        first = cell_at(self.rows[index], 0)
        names = self.column_below(index, 0)
        if not names or not all(name[0].isupper() for name in names):
            return False
        has_years = any(map(_is_year_like, self.rows[index]))
        return first.islower() and (has_years or headings.names_labels(first))

    def _is_numbered_by_pandas(self, index: int) -> bool:
        """pandas heads unnamed columns 0, 1, 2. Its index, or a column of text, gives that away."""
        row = self.rows[index]
        cells = filled(row)
        if cells[0] != "0" or not count_rows(cells):
            return False
        if not row[0].strip():
            return count_rows(self.column_below(index, 0))
        columns = (self.column_below(index, column) for column in range(len(cells)))
        return any(below and not any(map(is_value, below)) for below in columns)

    def doubts_about_data(self, index: int) -> tuple[Remark, ...]:
        """Ask or remark, if a first row that is taken as data could be a header."""
        row_number = self.numbers[index]
        cells = filled(self.rows[index])
        over_numbers = self.cells_over_numbers(index)
        years = self._years_unlike_their_columns(index)
        is_all_years = bool(years) and len(years) == len(over_numbers)
        has_text = not all(map(is_value, cells))
        if is_all_years and has_text and self._is_out_of_scale(index):
            raise ask(
                f"Row {row_number} could be a header or an agent: {quoted(years[0])} looks like a "
                "year.",
                f"Set --header {row_number}, or --header 0 if there is no header.",
            )
        is_numbering = cells[0] == "0" and count_rows(cells)
        is_count = cells == [str(len(self.numbers) - index - 1)]
        if is_all_years or is_numbering or is_count or self.words_over_numbers(index):
            fact = f"Row {row_number}, which starts with {quoted(cells[0])}, was taken as data."
            return (Remark(fact, f"If it is a header, set --header {row_number}."),)
        return ()

    def _is_out_of_scale(self, index: int) -> bool:
        """Whether no number below a supposed year is within a factor 2 of the year 2000."""
        for column in self.cells_over_numbers(index):
            values = [number(cell, ".") for cell in self.column_below(index, column)]
            if any(value is not None and 1000 <= value <= 4000 for value in values):
                return False
        return True


def _names_measure(word: str) -> bool:
    return key(word) in _USUAL_NAMES or headings.names_distance(word) or headings.names_count(word)


def _is_year_like(cell: str) -> bool:
    if _YEAR.fullmatch(cell.strip()):
        return True
    return _YEAR_AND_MORE.fullmatch(cell.strip()) is not None and not is_numeric(cell)


def _are_a_series(years: list[str]) -> bool:
    """Whether there are several years, in order and at most a decade apart."""
    steps = [float(after) - float(before) for before, after in pairwise(years)]
    rises = all(0 < step <= 10 for step in steps)
    falls = all(-10 <= step < 0 for step in steps)
    return bool(steps) and (rises or falls)
