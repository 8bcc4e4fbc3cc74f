"""The rows of a CSV, a TSV or other text in columns."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice

from capflp.files.cells import Rows, indexes_not_blank
from capflp.files.delimiter import checked_delimiter, for_csv_reader, guessed_delimiter
from capflp.files.numbers import is_numeric
from capflp.problem import InputError

MAX_ROWS = 5_000_000
MAX_COLUMNS = 100_000
_ROOM_FOR_TITLES = 100
_SAMPLED_ROWS = 200
_SAMPLED_CELLS = 100
# Excel's way to name the delimiter, in a first line of its own.
_DECLARATION = re.compile(r'"?sep=(.)"?[,;]*(\r\n|\r|\n)')
# Excel's way to keep leading zeros: ="007".
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


@contextmanager
def _cells_of_any_size() -> Iterator[None]:
    """A cell may hold a whole polygon, which is more than the csv module allows by default."""
    before = csv.field_size_limit(2**31 - 1)
    try:
        yield
    finally:
        csv.field_size_limit(before)


@_cells_of_any_size()
def delimited_rows(text: str, delimiter: str | None, wanted: Sequence[str]) -> Rows:
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS + _ROOM_FOR_TITLES:
        raise InputError(f"The file has more than the limit of {MAX_ROWS:,} rows.")
    first_number = 1
    if declared := _DECLARATION.match(text):
        text = text[declared.end() :]
        delimiter = delimiter or declared[1]
        first_number = 2
    delimiter = checked_delimiter(delimiter) if delimiter else guessed_delimiter(text, wanted)
    text, character = for_csv_reader(text, delimiter)
    reader = csv.reader(_lines(text), delimiter=character, skipinitialspace=True)
    rows = list(reader)
    for number, row in enumerate(rows, first_number):
        if len(row) > MAX_COLUMNS:
            raise InputError(
                f"Row {number} has {len(row):,} cells, and the limit is {MAX_COLUMNS:,}. "
                "Give each agent a row of their own."
            )
    if reader.line_num > len(rows):
        _require_no_stray_quote(text, character, rows, first_number)
    if '="' in text:
        rows = [[_without_formula(cell) for cell in row] for row in rows]
    kept = indexes_not_blank(rows)
    first_lines = [line for line in islice(_lines(text), _SAMPLED_ROWS) if line.strip()]
    return Rows(
        cells=[rows[index] for index in kept],
        numbers=[index + first_number for index in kept],
        delimiter=delimiter,
        starts_quoted=all(line.startswith('"') for line in first_lines),
    )


def _lines(text: str) -> Iterator[str]:
    # A StringIO would take four bytes for each character.
    data = io.BytesIO(text.encode(errors="replace"))
    return io.TextIOWrapper(data, encoding="utf-8", newline="")


def _without_formula(cell: str) -> str:
    formula = _TEXT_FORMULA.fullmatch(cell) if cell.startswith("=") else None
    return formula[1] if formula else cell


def _require_no_stray_quote(
    text: str, delimiter: str, rows: list[list[str]], first_number: int
) -> None:
    """A cell in quotes may run over several lines, but not over lines that are rows themselves."""
    shape = _usual_shape(rows)
    lines = _lines(text)
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True)
    lines_read = 0
    for index, row in enumerate(reader):
        own_lines = list(islice(lines, reader.line_num - lines_read))
        lines_read = reader.line_num
        if len(own_lines) == 1:
            continue
        where = f"Row {index + first_number}"
        has_open_quote = "".join(own_lines).count('"') % 2 == 1
        if index == len(rows) - 1 and has_open_quote and re.search(r"[\r\n]", row[-1].strip()):
            raise InputError(f"{where}: a quote is opened and never closed.")
        if _swallows_rows(row, own_lines, delimiter, shape):
            raise InputError(
                f'{where}: a stray quote (") joins {len(own_lines):,} rows into one. '
                "Remove it, or write it twice inside a cell that is in quotes."
            )


def _shape(cells: list[str]) -> tuple[bool, ...]:
    """Which of a row's cells are numbers."""
    return tuple(is_numeric(cell.strip().strip('"')) for cell in cells[:_SAMPLED_CELLS])


def _usual_shape(rows: list[list[str]]) -> tuple[bool, ...] | None:
    single_lines = [row for row in rows[:_SAMPLED_ROWS] if not re.search(r"[\r\n]", "".join(row))]
    shapes = Counter(shape for shape in map(_shape, single_lines) if any(shape))
    return shapes.most_common(1)[0][0] if shapes else None


def _swallows_rows(
    row: list[str], lines: list[str], delimiter: str, shape: tuple[bool, ...] | None
) -> bool:
    parted = [line for line in lines[:_SAMPLED_ROWS] if delimiter in line]
    if len(parted) < 2:
        return False
    if shape is None:
        shape = _shape(parted[0].split(delimiter))
    like_rows = sum(_is_like_row(line, delimiter, shape) for line in parted)
    # A row of data accounts for one such line, and a header for none.
    return like_rows > 1 or (like_rows == 1 and not any(_shape(row)))


def _is_like_row(line: str, delimiter: str, shape: tuple[bool, ...]) -> bool:
    """Whether the line, read alone, has numbers where the table has them."""
    line = line.rstrip("\r\n")
    with_quotes = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    for cells in (line.split(delimiter), with_quotes):
        own = _shape(cells)
        if len(own) != len(shape) or not any(own) or not any(shape):
            continue
        differing = [cell for cell, a, b in zip(cells, own, shape, strict=False) if a != b]
        if not "".join(differing).strip('" '):
            return True
    return False
