"""The rows of a file, whichever kind of file it is."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from capflp.files.cells import Rows
from capflp.files.delimited import delimited_rows
from capflp.files.encoding import decoded
from capflp.files.foreign import require_no_foreign_bytes, require_no_foreign_text
from capflp.files.messages import Remark
from capflp.files.workbook import workbook_rows
from capflp.problem import InputError

STANDARD_STREAM = "-"
MAX_BYTES = 200 * 2**20
_ZIP_START = b"PK\x03\x04"


def source_name(path: str | Path) -> str:
    return "standard input" if path == STANDARD_STREAM else str(path)


def read_bytes(path: str | Path) -> bytes:
    too_large = InputError(f"{source_name(path)} is larger than the limit of {MAX_BYTES >> 20} MB.")
    if path == STANDARD_STREAM and sys.stdin is None:
        raise InputError("Cannot read standard input: it is closed.")
    try:
        if path == STANDARD_STREAM:
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        elif Path(path).stat().st_size > MAX_BYTES:
            raise too_large
        else:
            # A pipe has no size, so the limit is held while reading too.
            with Path(path).open("rb") as file:
                data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {source_name(path)}: {error.strerror}.") from None
    if len(data) > MAX_BYTES:
        raise too_large
    return data


def rows_of(
    data: bytes,
    encoding: str | None,
    delimiter: str | None,
    sheet: str | None,
    wanted: Sequence[str],
) -> Rows:
    """The kind of file is told by its content. `wanted` are the columns that the user named."""
    require_no_foreign_bytes(data)
    remarks = []
    if data.startswith(_ZIP_START):
        rows = workbook_rows(data, sheet, wanted)
        if encoding or delimiter:
            remarks.append(Remark("A workbook has no encoding or delimiter, so none was used."))
    else:
        text, encoding, remarks = decoded(data, encoding)
        require_no_foreign_text(text)
        rows = replace(delimited_rows(text, delimiter, wanted), encoding=encoding)
        if sheet:
            remarks.append(Remark("The file is no workbook, so no sheet was chosen."))
    return replace(rows, remarks=remarks + rows.remarks)
