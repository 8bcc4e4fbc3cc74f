"""A file's rows as a table: headings over rows of data."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from capflp.files.cells import Rows, cell_at, filled, length
from capflp.files.delimiter import ALIGNED, SPACE
from capflp.files.header import Start, table_start, without_hash
from capflp.files.headings import POSITION_NAMES, key, names_labels
from capflp.files.messages import Remark, ask, counted, listing, option_for_rows, quoted, rows_named
from capflp.files.numbers import is_length, is_number, is_numeric
from capflp.files.sample import (
    are_numeric,
    are_whole,
    count_rows,
    filled_in,
    first_rows,
    most_common,
)
from capflp.problem import InputError

NO_HEADER = 0


@dataclass(frozen=True)
class Table:
    """`body` has the rows of data and `numbers` their numbers in the file.

    `headings` is empty if there is no header. `left_out` has the numbers of the other rows.
    """

    headings: list[str]
    header_row: int | None
    body: list[list[str]]
    numbers: list[int]
    width: int
    delimiter: str | None
    left_out: tuple[int, ...] = ()
    remarks: tuple[Remark, ...] = ()

    @cached_property
    def sample(self) -> list[list[str]]:
        return first_rows(self.body)

    def heading(self, column: int) -> str:
        return cell_at(self.headings, column)

    def title(self, column: int) -> str | int:
        """The column's heading, or else its number from 1."""
        return str(self.heading(column)) or column + 1

    def listing(self, columns: Sequence[int]) -> str:
        return listing([self.title(column) for column in columns])

    def cells(self, column: int) -> list[str]:
        return [row[column] if column < len(row) else "" for row in self.body]

    def sampled(self, column: int) -> list[str]:
        return filled_in(self.sample, column)

    @cached_property
    def number_columns(self) -> list[int]:
        """The columns that hold mostly plain numbers."""
        found = []
        for column in range(self.width):
            cells = self.sampled(column)
            if cells and 2 * sum(map(is_number, cells)) >= len(cells):
                found.append(column)
        return found

    @cached_property
    def text_columns(self) -> list[int]:
        numeric = set(self.number_columns)
        return [c for c in range(self.width) if c not in numeric and self.sampled(c)]

    @cached_property
    def length_columns(self) -> list[int]:
        """Those columns of text that hold mostly lengths, such as 1.5 km."""
        columns = [c for c in self.text_columns if any(map(is_length, self.sampled(c)))]
        return [column for column in columns if are_numeric(self.sampled(column))]

    def without(self, indexes: Collection[int], what: str) -> Table:
        """The table less these rows of its body, with a remark that says what they are."""
        if not indexes:
            return self
        dropped = set(indexes)
        numbers = [self.numbers[index] for index in sorted(dropped)]
        remark = _left_out(numbers, self.body[min(dropped)], what)
        return replace(
            self,
            body=[row for index, row in enumerate(self.body) if index not in dropped],
            numbers=[number for index, number in enumerate(self.numbers) if index not in dropped],
            left_out=(*self.left_out, *numbers),
            remarks=(*self.remarks, remark),
        )


def _left_out(numbers: list[int], first_row: list[str], what: str) -> Remark:
    more = " and more" if len(numbers) > 1 else ""
    return Remark(f"Left out {rows_named(numbers)}, {what}: {quoted(filled(first_row)[0])}{more}.")


def table_of(rows: Rows, header: int | None, position: str | None, wanted: Sequence[str]) -> Table:
    """`header` is the number of the header's row, NO_HEADER, or None to have it found."""
    if not rows.cells:
        raise InputError("There are no rows of data.")
    if header is None:
        start = table_start(rows, position, wanted)
    elif header == NO_HEADER:
        start = Start(0, is_header=False)
    elif header in rows.numbers:
        start = Start(rows.numbers.index(header), is_header=True)
    else:
        raise ask(f"Row {header} is blank, left out or past the end.", "Check --header.")
    first = start.index + 1 if start.is_header else start.index
    body = rows.cells[first:]
    if not body:
        raise InputError("There are no rows of data.")
    above = rows.numbers[: start.index]
    remarks = [_left_out(above, rows.cells[0], "above the table")] if above else []
    table = Table(
        headings=[],
        header_row=None,
        body=body,
        numbers=rows.numbers[first:],
        width=_usual_width(body),
        delimiter=rows.delimiter,
        left_out=tuple(above),
        remarks=(*remarks, *start.remarks),
    )
    if start.is_header:
        table = replace(table, header_row=rows.numbers[start.index])
        return _headed(table, rows.cells[start.index], rows.starts_quoted)
    return _without_count_line(table) if header is None else table


def _usual_width(body: list[list[str]]) -> int:
    return most_common(map(len, reversed(_with_numbers(first_rows(body)))))


def _with_numbers(rows: list[list[str]]) -> list[list[str]]:
    """The rows of data, which footnotes must not outvote."""
    return [row for row in rows if any(map(is_numeric, row))] or rows


def _headed(table: Table, header: list[str], starts_quoted: bool) -> Table:
    width = most_common(map(length, _with_numbers(table.sample)))
    headings = [without_hash(header[0]), *header[1:]]
    if table.delimiter == SPACE and header[0].strip() == "#" and length(header) > width:
        headings = header[1:]
    if len(headings) >= width:
        return replace(table, headings=headings, width=len(headings))
    if len(headings) == width - 1 and _has_row_names(table, headings, starts_quoted):
        name = "" if 0 in table.number_columns else "row names"
        headings = [name, *headings]
        fact = "The header is one cell short, so the first column was taken as R's row names."
    elif table.delimiter == "," and are_whole(table.sampled(width - 1)):
        # Decimal commas may have split the numbers. The rows will be refused as too long.
        return replace(table, headings=headings, width=len(headings))
    else:
        fact = (
            f"The header has {counted(len(headings), 'cell')} for {width} columns, and was taken "
            "to name the first ones."
        )
    return replace(table, headings=headings, remarks=(*table.remarks, Remark(fact)))


def _has_row_names(table: Table, headings: list[str], starts_quoted: bool) -> bool:
    """R's write.table gives each row a distinct name, and writes no heading over the names."""
    names = [cell_at(row, 0) for row in _with_numbers(table.sample)]
    if len(set(names)) < len(names):
        return False
    if 0 in table.number_columns and not are_whole(names):
        return False
    first_is_label = names_labels(headings[0])
    if first_is_label and not are_whole(names):
        return False
    if starts_quoted:
        return True
    if count_rows(names) and 1 in table.text_columns:
        return first_is_label or table.delimiter != ","
    is_position = key(headings[0]) in POSITION_NAMES
    if table.delimiter == "," or (first_is_label and not is_position):
        return False
    return count_rows(names) or (0 in table.text_columns and len(headings) in table.number_columns)


def _without_count_line(table: Table) -> Table:
    """Benchmark instances begin with a shorter line, which counts the rows."""
    first, *rest = table.sample
    cells = length(first) if table.delimiter == SPACE else len(first)
    if len(rest) < 2 or cells >= min(map(length, rest)) or not all(map(is_number, filled(first))):
        return table
    if str(len(table.body) - 1) in filled(first):
        return table.without([0], "which counts the rows")
    number = table.numbers[0]
    raise ask(
        f"Row {number} is short: it has {counted(cells, 'cell')} where the table has "
        f"{table.width}.",
        f"Leave it out with --skip {number}, or set --header 0 if it is an agent.",
    )


def require_no_long_row(table: Table) -> None:
    for number, row in zip(table.numbers, table.body, strict=True):
        if len(row) > table.width and length(row) > table.width:
            raise ask(
                f"Row {number} has {length(row):,} cells where the table has {table.width}: "
                f"{listing(row)}.",
                "Quote a cell that holds the delimiter, or set --delimiter.",
            )


def doubts_about_short_rows(table: Table) -> list[Remark]:
    """Between spaces an empty cell leaves no trace, and the numbers after it move to the left."""
    if table.delimiter not in (SPACE, ALIGNED):
        return []
    # Text at the end of a row, such as a remark, may be missing without harm.
    needed = max([*table.number_columns, *table.length_columns], default=0) + 1
    rows = zip(table.numbers, table.body, strict=True)
    short = [number for number, row in rows if length(row) < needed]
    if not short:
        return []
    fact = (
        f"Cells are missing in {rows_named(short)}. Spaces do not show which, and they were taken "
        "to be the last ones."
    )
    return [Remark(fact, f"If they are not, fill them in or set {option_for_rows('skip', short)}.")]
