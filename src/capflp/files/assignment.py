"""Writing each agent's facility as a table."""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, TypeAlias

from capflp.files.atomic import is_standard_output, write_output
from capflp.problem import InputError

# An id, and then numbers or None.
_Line: TypeAlias = tuple[Any, ...]

_HEADER = ("id", "position", "facility", "facility_position", "distance")
_PLANE_HEADER = ("id", "x", "y", "facility", "facility_x", "facility_y", "distance")
_FORMATS = {".tsv": "tsv", ".tab": "tsv", ".json": "json", ".xlsx": "xlsx"}
# Another program would take a file with such an ending for something that it is not.
_MISLEADING = re.compile(
    r"\.(xls[bm]?|xlt[xm]?|f?ods|numbers|parquet|feather|arrow|h5|hdf5|npy|npz|pkl|pickle|mat|rds"
    r"|rdata|dta|sav|db|sqlite3?|dbf|geojson|jsonl|ndjson|gpkg|shp|km[lz]|gpx|xml|html?|ya?ml|toml"
    r"|pdf|docx?|odt|png|svg|jpe?g|zip|gz|bz2|xz|zst|7z|tar)"
)
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_SHEET_ROWS = 2**20 - 1


def output_format(path: str | Path) -> str:
    """The format that a name promises: tsv, json or xlsx, and otherwise csv."""
    ending = Path(path).suffix.lower()
    if _MISLEADING.fullmatch(ending):
        raise InputError(
            f"Cannot write {path} as {ending}. End the name in .csv, .tsv, .json or .xlsx."
        )
    return _FORMATS.get(ending, "csv")


def write_assignment(
    path: str | Path,
    ids: Sequence[str],
    positions: Sequence[float],
    facilities: Sequence[float],
    assignment: Sequence[int | None],
) -> None:
    """Write a row for each agent. Facilities count from 1, and the unserved have none."""

    def rows() -> Iterator[_Line]:
        for name, position, facility in zip(ids, positions, assignment, strict=True):
            if facility is None:
                yield name, position, None, None, None
            else:
                site = facilities[facility]
                yield name, position, facility + 1, site, abs(position - site)

    _write(path, _HEADER, rows(), len(ids))


def write_plane_assignment(
    path: str | Path,
    ids: Sequence[str],
    positions: Sequence[Sequence[float]],
    facilities: Sequence[Sequence[float]],
    assignment: Sequence[int | None],
    distances: Sequence[float],
) -> None:
    """`write_assignment` for two coordinates. `distances` are those of the served, in order."""

    def rows() -> Iterator[_Line]:
        remaining = iter(distances)
        for name, position, facility in zip(ids, positions, assignment, strict=True):
            if facility is None:
                yield name, *position, None, None, None, None
            else:
                yield name, *position, facility + 1, *facilities[facility], next(remaining)

    _write(path, _PLANE_HEADER, rows(), len(ids))


def _write(path: str | Path, header: Sequence[str], rows: Iterator[_Line], agents: int) -> None:
    file_format = output_format(path)
    if file_format == "xlsx":
        if agents > _SHEET_ROWS:
            raise InputError(f"A sheet holds {_SHEET_ROWS:,} agents, not {agents:,}. Write a CSV.")
        content = _as_workbook(header, rows)
    elif file_format == "json":
        content = _as_json(header, rows)
    else:
        text = _as_delimited(header, rows, "\t" if file_format == "tsv" else ",")
        if is_standard_output(path):
            content = text.encode()
        else:
            # Excel reads UTF-8 only after a byte-order mark, which would trip a program in a pipe.
            content = text.encode("ascii" if text.isascii() else "utf-8-sig")
    write_output(path, content)


def _as_delimited(header: Sequence[str], rows: Iterator[_Line], delimiter: str) -> str:
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=delimiter)
    writer.writerow(header)
    for name, *rest in rows:
        # An apostrophe keeps a spreadsheet from running an id as a formula.
        safe_name = f"'{name}" if name.startswith(_FORMULA_STARTS) else name
        writer.writerow([safe_name, *rest])
    return buffer.getvalue()


def _as_json(header: Sequence[str], rows: Iterator[_Line]) -> bytes:
    records = [dict(zip(header, row, strict=True)) for row in rows]
    return (json.dumps(records, ensure_ascii=False) + "\n").encode()


def _as_workbook(header: Sequence[str], rows: Iterator[_Line]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet("assignment")
    sheet.append(header)
    for name, *rest in rows:
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", name))
        # As text, an id keeps its leading zeros and is never run as a formula.
        cell.data_type = "s"
        sheet.append([cell, *rest])
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
