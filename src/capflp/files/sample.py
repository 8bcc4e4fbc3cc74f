"""The first rows of a table, from which the kind of each column is judged."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from capflp.files.cells import cell_at, is_error
from capflp.files.numbers import is_numeric

_MISSING = {"na", "n/a", "nan", "null", "none", "inf", "-inf", "-", "?", "#n/a", "#value!"}
_MOST_ROWS = 200
_FEWEST_ROWS = 3
_MOST_CELLS = 100_000


def first_rows(rows: list[list[str]]) -> list[list[str]]:
    """Fewer rows are taken of a very wide table, so that the time stays bounded."""
    sample = rows[:_MOST_ROWS]
    widest = max(map(len, sample), default=1)
    return sample[: max(_FEWEST_ROWS, _MOST_CELLS // widest)]


def most_common(counts: Iterable[int]) -> int:
    """Of equally common counts the last wins, since titles and headers stand first."""
    return Counter(reversed(list(counts))).most_common(1)[0][0]


def filled_in(rows: list[list[str]], column: int) -> list[str]:
    """A column's cells that are neither empty nor a spreadsheet's error."""
    cells = (cell_at(row, column) for row in rows)
    return [cell for cell in cells if cell and not is_error(cell)]


def is_missing(cell: str) -> bool:
    return cell.strip().casefold() in _MISSING or is_error(cell)


def is_value(cell: str) -> bool:
    """A number, or a damaged one that must be reported and not mistaken for a heading."""
    return bool(re.match(r"\s*[-−]?\d", cell)) or is_missing(cell) or is_numeric(cell)


def are_numeric(cells: list[str]) -> bool:
    return bool(cells) and 2 * sum(map(is_numeric, cells)) >= len(cells)


def count_rows(cells: list[str]) -> bool:
    """Whether the cells run 0, 1, 2, ... or 1, 2, 3, ..."""
    if not cells or cells[0] not in ("0", "1") or not are_whole(cells):
        return False
    return all(int(after) == int(before) + 1 for before, after in pairwise(cells))


def are_whole(cells: list[str]) -> bool:
    return all(re.fullmatch(r"\d{1,18}", cell) for cell in cells)
