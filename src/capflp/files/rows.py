"""The rows of a CSV, TSV or xlsx file as text, however it was saved."""

from __future__ import annotations

import codecs
import csv
import io
import re
import zipfile
from collections import Counter
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from capflp.problem import InputError, unknown_name

MAX_BYTES = 200 * 2**20
MAX_ROWS = 5_000_000
_MAX_UNPACKED_BYTES = 5 * MAX_BYTES
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_DELIMITERS = "\t;|,"


class StoredNumber(str):
    """A workbook cell that holds a number, so that no decimal mark has to be guessed."""


@dataclass(frozen=True)
class Rows:
    """The rows that are not blank, each with its number in the file."""

    cells: list[list[str]]
    numbers: list[int]
    delimiter: str = ""
    note: str = ""


def read_rows(
    path: Path, encoding: str | None = None, delimiter: str | None = None, sheet: str | None = None
) -> Rows:
    try:
        with path.open("rb") as file:
            too_large = path.stat().st_size > MAX_BYTES
            data = b"" if too_large else file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    if too_large or len(data) > MAX_BYTES:
        raise InputError(f"{path} is larger than the limit of {MAX_BYTES >> 20} MB.")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or encrypted workbook. Save it as xlsx or CSV.")
    if data.startswith(b"PK\x03\x04"):
        return _kept(_workbook_rows(path, data, sheet), 1)
    text, note = _decoded(path, data, encoding)
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS + 100:
        raise InputError(f"{path} has more than the limit of {MAX_ROWS:,} rows.")
    declared = re.match(r'"?sep=(.)"?[,;]*(\r\n|\r|\n)', text)
    if declared:
        text, delimiter = text[declared.end() :], delimiter or declared[1]
    delimiter = {"tab": "\t", "\\t": "\t"}.get(delimiter or "", delimiter) or _delimiter(text)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(f"The delimiter must be one character, not {delimiter!r}.")
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=False
    )
    try:
        rows = list(reader)
    except csv.Error as error:
        raise InputError(f"{path}, row {reader.line_num}: {error}. Is a quote left open?") from None
    if rows and rows[-1] and text.count('"') % 2 and "\n" in rows[-1][-1].strip():
        raise InputError(f"{path}, row {len(rows)}: a quote is opened and never closed.")
    return _kept(rows, 2 if declared else 1, delimiter, note)


def _kept(rows: list[list[str]], first: int, delimiter: str = "", note: str = "") -> Rows:
    numbers = [number for number, row in enumerate(rows, first) if "".join(row).strip()]
    return Rows([rows[number - first] for number in numbers], numbers, delimiter, note)


def _decoded(path: Path, data: bytes, encoding: str | None) -> tuple[str, str]:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:2000]
    if not marked and head.count(0) > len(head) / 4:
        marked = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    note = ""
    try:
        text = data.decode(encoding or marked or "utf-8")
    except LookupError:
        raise InputError(f"Unknown encoding {encoding!r}. Try utf-8 or cp1252.") from None
    except UnicodeError:
        if encoding or marked:
            raise InputError(f"{path} is not valid {encoding or marked}. Set --encoding.") from None
        # The Windows code pages agree on every character of a number.
        text = data.decode("cp1252", errors="replace")
        note = f"{path} is not UTF-8 and was read as cp1252. If names look wrong, set --encoding."
    if "\0" in text.rstrip("\0"):
        raise InputError(f"{path} is not a CSV, TSV or xlsx file.")
    return text.lstrip("\ufeff").rstrip("\x1a\0"), note


def _delimiter(text: str) -> str:
    """The first delimiter that splits most rows alike. A comma comes last: it may be decimal."""
    lines = [line for line in text[:100_000].splitlines() if line.strip()]
    for candidate in _DELIMITERS:
        reader = csv.reader(lines, delimiter=candidate, skipinitialspace=True)
        rows = list(islice(reader, 500))
        split = [row for row in rows if len(row) > 1]
        if len(split) * 2 > len(rows) or (split and len(rows) <= 4 and len(rows[-1]) > 1):
            return ";" if candidate == "," and _one_column_with_commas(rows) else candidate
    # One column. A stray comma in it belongs to a number.
    return "\t"


def _one_column_with_commas(rows: list[list[str]]) -> bool:
    """Whether a lone heading stands over values such as 1,5."""
    body = [",".join(row) for row in rows[1:]]
    widths = Counter(len(row) for row in rows)
    numeric = all(re.fullmatch(r"[-−+]?[\d., ]+", line.strip()) for line in body)
    return numeric and (len(rows[0]) == 1 or widths[1] > 0)


def _workbook_rows(path: Path, data: bytes, sheet: str | None) -> list[list[str]]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > _MAX_UNPACKED_BYTES:
                raise InputError(f"{path} unpacks to more than {_MAX_UNPACKED_BYTES >> 20} MB.")
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        if sheet is not None and sheet not in book.sheet_names:
            raise unknown_name("sheet", sheet, book.sheet_names)
        sheets = [book.get_sheet_by_name(name) for name in ([sheet] if sheet else book.sheet_names)]
        filled = {page.name: page.to_python(skip_empty_area=False) for page in sheets if page.end}
    except (zipfile.BadZipFile, CalamineError):
        raise InputError(f"{path} is not a readable xlsx workbook.") from None
    numeric = {
        name: rows
        for name, rows in filled.items()
        if any(isinstance(value, float) for row in rows[:100] for value in row)
    }
    choices = numeric or filled
    if len(choices) > 1:
        raise InputError(f"{path} has data in the sheets {', '.join(choices)}. Set --sheet.")
    return [[_cell(value) for value in row] for rows in choices.values() for row in rows]


def _cell(value: object) -> str:
    if type(value) in (int, float):
        return StoredNumber(repr(value).removesuffix(".0"))
    return str(value)
