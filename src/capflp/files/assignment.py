"""Writing each agent's facility for a spreadsheet."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator, Sequence
from pathlib import Path

from capflp.files.atomic import write_whole
from capflp.problem import InputError

_HEADER = ["id", "position", "facility", "facility_position", "distance"]
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_SHEET_ROWS = 2**20 - 1


def write_assignment(
    path: Path,
    ids: Sequence[str],
    positions: Sequence[float],
    facilities: Sequence[float],
    assignment: Sequence[int | None],
) -> None:
    """Write CSV, or xlsx if the name says so. Facilities count from 1; the unserved have none."""

    def rows() -> Iterator[list[object]]:
        for name, x, j in zip(ids, positions, assignment, strict=True):
            if j is None:
                yield [name, x, None, None, None]
            else:
                yield [name, x, j + 1, facilities[j], abs(x - facilities[j])]

    if path.suffix.lower() != ".xlsx":
        write_whole(path, _as_csv(rows()))
    elif len(ids) > _SHEET_ROWS:
        raise InputError(f"A sheet holds {_SHEET_ROWS:,} agents, not {len(ids):,}. Write a CSV.")
    else:
        write_whole(path, _as_workbook(rows()))


def _as_csv(rows: Iterator[list[object]]) -> bytes:
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(_HEADER)
    # An apostrophe keeps a spreadsheet from running an id as a formula.
    writer.writerows(
        [f"'{name}" if str(name).startswith(_FORMULA_STARTS) else name, *rest]
        for name, *rest in rows
    )
    text = buffer.getvalue()
    # Excel reads UTF-8 only after a byte-order mark.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _as_workbook(rows: Iterator[list[object]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet("assignment")
    sheet.append(_HEADER)
    for name, *rest in rows:
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", str(name)))
        cell.data_type = "s"
        sheet.append([cell, *rest])
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
