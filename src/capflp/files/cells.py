"""The cells of a file as text, before anything is made of them."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from capflp.files.messages import Remark

UNSAVED_FORMULA = "#UNSAVED!"
_ERROR = re.compile(r"#(?:N/A|NV|[A-Z/0_¡¿]+[!?])|Err:\d+")


class StoredNumber(str):
    """A workbook cell that holds a number, so that no decimal mark has to be guessed."""

    __slots__ = ()


@dataclass(frozen=True)
class Rows:
    """The rows that are not blank, each with its number in the file, counted from 1."""

    cells: list[list[str]]
    numbers: list[int]
    sheet: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    # R puts the first cell of every row in quotes, where it writes the names of rows.
    starts_quoted: bool = False
    remarks: list[Remark] = field(default_factory=list)


def indexes_not_blank(rows: list[list[str]]) -> list[int]:
    return [index for index, row in enumerate(rows) if "".join(row).strip()]


def cell_at(row: list[str], column: int) -> str:
    """The cell without the space around it. A short row ends in empty cells."""
    return row[column].strip() if column < len(row) else ""


def filled(row: list[str]) -> list[str]:
    return [cell.strip() for cell in row if cell.strip()]


def length(row: list[str]) -> int:
    """The number of cells up to the last that is not empty."""
    end = len(row)
    while end and not row[end - 1].strip():
        end -= 1
    return end


def is_error(cell: str) -> bool:
    """Whether this is a spreadsheet's error, such as #DIV/0!."""
    return _ERROR.fullmatch(cell.strip()) is not None
