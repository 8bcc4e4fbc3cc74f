"""Finding the header of a table, and the columns that a user means."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass

from capflp.files.numbers import is_number
from capflp.files.rows import Rows
from capflp.problem import InputError

POSITION_NAMES = ("position", "positions", "x", "location", "report", "reports")
WEIGHT_NAMES = ("weight", "weights")
ID_NAMES = ("id", "agent", "name")
_MISSING = {"na", "n/a", "nan", "null", "none", "inf", "-inf", "-", "?", "#n/a", "#value!"}
_SEARCHED = 50


def _key(name: str) -> str:
    folded = unicodedata.normalize("NFKC", name).casefold()
    return " ".join(re.sub(r"[_\u200b\ufeff]", " ", folded).split())


def _is_value(cell: str) -> bool:
    """A number, or a damaged one that must be reported and not mistaken for a heading."""
    return is_number(cell) or _key(cell) in _MISSING or bool(re.match(r"\s*[-−]?\d", cell))


def _filled(row: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


@dataclass(frozen=True)
class Layout:
    """The headings (empty if there are none), and the index of the first row of data."""

    headings: list[str]
    start: int
    sample: list[list[str]]

    @property
    def width(self) -> int:
        return len(self.headings) or Counter(map(len, self.sample)).most_common(1)[0][0]

    def title(self, column: int) -> str:
        return (self.headings[column].strip() if self.headings else "") or str(column + 1)

    def listing(self, columns: list[int] | range) -> str:
        return ", ".join(repr(self.title(column)) for column in columns[:20])

    def named(self, names: tuple[str, ...]) -> int | None:
        for name in names:
            matches = [c for c, heading in enumerate(self.headings) if _key(heading) == _key(name)]
            if len(matches) > 1:
                raise InputError(f"Several columns are called {name!r}. Give one by its number.")
            if matches:
                return matches[0]
        return None

    def column(self, wanted: str) -> int:
        """The column with this heading, or with this number, counted from 1."""
        found = self.named((wanted,))
        if found is None and wanted.strip().isdecimal() and 1 <= int(wanted) <= self.width:
            return int(wanted) - 1
        if found is None:
            raise InputError(f"No column {wanted!r} among {self.listing(range(self.width))}.")
        return found

    def holding(self, numbers: bool) -> list[int]:
        """The columns that hold mostly numbers, or mostly text. An unnamed index is neither."""
        found = []
        for column in range(self.width):
            cells = [row[column] for row in self.sample if row[column:] and row[column].strip()]
            unnamed = self.headings and re.fullmatch(
                r"(unnamed: \d+)?", _key(self.headings[column])
            )
            if cells and not unnamed and (2 * sum(map(is_number, cells)) >= len(cells)) == numbers:
                found.append(column)
        return found


def layout(rows: Rows, position: str | None) -> Layout:
    def starting(index: int, headed: bool) -> Layout:
        start = index + headed
        return Layout(rows.cells[index] if headed else [], start, rows.cells[start : start + 200])

    top = rows.cells[:_SEARCHED]
    width = Counter(map(_filled, rows.cells[:200][::-1])).most_common(1)[0][0]
    asked = [_key(position)] if position and not position.strip().isdecimal() else POSITION_NAMES
    for index, row in enumerate(top):
        has_room = _filled(row) >= width - 1 and len(row) >= width
        if has_room and any(_key(cell) in asked for cell in row) and not any(map(is_number, row)):
            return starting(index, headed=True)
        if _filled(row) >= width and any(map(is_number, row)) and index >= 1:
            break
    for index, row in enumerate(top):
        is_data = any(map(is_number if width > _filled(row) else _is_value, row))
        # A title has fewer cells than the table, or stands alone above a blank row.
        short = _filled(row) < width - (len(row) >= width and not row[0].strip())
        apart = index + 1 < len(top) and rows.numbers[index + 1] > rows.numbers[index] + 1
        over_text = index + 1 < len(top) and not any(map(_is_value, top[index + 1]))
        if not is_data and (short or (apart and over_text)):
            continue
        return starting(index, headed=not is_data)
    return starting(0, headed=True)
