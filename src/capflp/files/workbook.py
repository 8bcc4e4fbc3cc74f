"""The rows of a workbook, from the sheet that holds the table."""

from __future__ import annotations

import io
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import replace
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from capflp.files.cells import Rows, StoredNumber, indexes_not_blank
from capflp.files.headings import POSITION_NAMES, key
from capflp.files.messages import Remark, ask, counted, listing
from capflp.files.numbers import is_numeric
from capflp.files.sheet_xml import PreparedSheet, is_xlsx, prepared_sheet
from capflp.problem import InputError, unknown_name

_MAX_UNPACKED_BYTES = 1000 * 2**20
# Calamine also reads xlsb and ods, which have these parts.
_OTHER_WORKBOOKS = {"xl/workbook.bin", "content.xml"}
_SAMPLED_ROWS = 100
_SAMPLED_CELLS = 1000
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ParseError, CalamineError)


def workbook_rows(data: bytes, sheet: str | None, wanted: Sequence[str]) -> Rows:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _require_workbook(archive)
            visible, hidden = _sheet_names(data)
            if sheet is not None:
                if sheet not in visible + hidden:
                    raise unknown_name("sheet", sheet, visible + hidden)
                return _sheet_rows(data, archive, sheet)
            sheets = [_sheet_rows(data, archive, name) for name in visible]
            if not any(map(_rows_with_numbers, sheets)):
                sheets += [_sheet_rows(data, archive, name) for name in hidden]
    except _DAMAGE:
        raise InputError("This is not a readable workbook or zip archive.") from None
    chosen = _chosen_sheet([rows for rows in sheets if rows.cells], wanted)
    empty = [rows.sheet for rows in sheets if not rows.cells]
    others = [name for name in visible + hidden if name != chosen.sheet and name not in empty]
    if not others:
        return chosen
    remark = Remark(f"Other sheets were left out: {listing(others)}.", "Choose one with --sheet.")
    return replace(chosen, remarks=[remark, *chosen.remarks])


def _require_workbook(archive: zipfile.ZipFile) -> None:
    entries = archive.namelist()
    if not is_xlsx(archive) and _OTHER_WORKBOOKS.isdisjoint(entries):
        raise InputError(
            f"This is a zip archive of {listing(entries)}, and not a workbook. "
            "Unpack it, and give the table inside."
        )
    if sum(entry.file_size for entry in archive.infolist()) > _MAX_UNPACKED_BYTES:
        raise InputError(f"The workbook unpacks to more than {_MAX_UNPACKED_BYTES >> 20} MB.")


def _sheet_names(data: bytes) -> tuple[list[str], list[str]]:
    """The visible sheets and the hidden ones, without those that are charts."""
    visible: list[str] = []
    hidden: list[str] = []
    for sheet in CalamineWorkbook.from_filelike(io.BytesIO(data)).sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet:
            names = visible if sheet.visible == SheetVisibleEnum.Visible else hidden
            names.append(sheet.name)
    return visible, hidden


def _sheet_rows(data: bytes, archive: zipfile.ZipFile, name: str) -> Rows:
    prepared = prepared_sheet(data, archive, name) if is_xlsx(archive) else PreparedSheet(data)
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(prepared.workbook)).get_sheet_by_name(name)
    values = sheet.to_python(skip_empty_area=False) if sheet.end else []
    rows = [list(map(_as_text, row)) for row in values]
    numbers = prepared.row_numbers or range(1, len(rows) + 1)
    kept = indexes_not_blank(rows)
    remarks = []
    if prepared.hidden_rows:
        fact = f"The sheet hides {counted(prepared.hidden_rows, 'row')}. Hidden rows are read too."
        remarks.append(Remark(fact, "Leave rows out with --skip."))
    cells = [rows[index] for index in kept]
    return Rows(cells, [numbers[index] for index in kept], sheet=name, remarks=remarks)


def _as_text(value: object) -> str:
    if type(value) is float or type(value) is int:
        return StoredNumber(repr(value).removesuffix(".0"))
    return str(value)


def _top(rows: Rows) -> list[list[str]]:
    return [row[:_SAMPLED_CELLS] for row in rows.cells[:_SAMPLED_ROWS]]


def _rows_with_numbers(rows: Rows) -> int:
    return sum(any(map(is_numeric, row)) for row in _top(rows))


def _stores_numbers(rows: Rows) -> bool:
    return any(isinstance(cell, StoredNumber) for row in _top(rows) for cell in row)


def _has_heading(rows: Rows, names: Sequence[str]) -> bool:
    keys = {key(name) for name in names if not name.strip().isdecimal()}
    return any(key(cell) in keys for row in _top(rows) for cell in row)


def _chosen_sheet(sheets: list[Rows], wanted: Sequence[str]) -> Rows:
    """The only sheet with numbers, or with the column asked for, or with more than a note."""
    if not sheets:
        return Rows([], [])
    choices = [rows for rows in sheets if _rows_with_numbers(rows)] or sheets
    with_column = [rows for rows in choices if _has_heading(rows, wanted)]
    with_all = [rows for rows in with_column if all(_has_heading(rows, [name]) for name in wanted)]
    choices = with_all or with_column or choices
    storing = [rows for rows in choices if _stores_numbers(rows)]
    if len(storing) == 1 and _has_heading(storing[0], POSITION_NAMES):
        return storing[0]
    fullest = max(choices, key=_rows_with_numbers)
    rivals = [rows for rows in choices if rows is not fullest and not _is_aside(rows, fullest)]
    if rivals:
        names = [str(rows.sheet) for rows in choices]
        raise ask(f"There are data in the sheets {listing(names)}.", "Set --sheet.")
    return fullest


def _is_aside(rows: Rows, fullest: Rows) -> bool:
    """Whether a sheet is notes beside the fullest one: it has a lone number, or a few as text."""
    count = _rows_with_numbers(rows)
    if count == _rows_with_numbers(fullest):
        return _stores_numbers(fullest) and not _stores_numbers(rows) and count == 1
    if _has_heading(rows, POSITION_NAMES) and not _has_heading(fullest, POSITION_NAMES):
        return False
    return count == 1 or (_stores_numbers(fullest) and not _stores_numbers(rows))
