"""Preparing a sheet of an xlsx file for calamine, which reads fast but has four blind spots.

It gives an error, and a formula with no saved value, as an empty cell. It drops the leading zeros
of a number's format. It fills the whole rectangle up to the farthest cell, and aborts the process
if that does not fit in memory. So the sheet's XML is rewritten first, where it needs to be.
"""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from dataclasses import dataclass
from xml.etree import ElementTree

from capflp.files.cells import UNSAVED_FORMULA
from capflp.problem import InputError

MAX_CELLS = 25_000_000
# A rectangle of this many cells costs little, however empty it is.
_CHEAP_CELLS = 1_000_000
_WIDEST_GAP = 10
_WORKBOOK = "xl/workbook.xml"


@dataclass(frozen=True)
class PreparedSheet:
    """A workbook that is safe to open at one sheet.

    If empty rows were taken out, `row_numbers` has the former number of each row that is left.
    """

    workbook: bytes
    row_numbers: list[int] | None = None
    hidden_rows: int = 0


def is_xlsx(archive: zipfile.ZipFile) -> bool:
    return _WORKBOOK in archive.namelist()


def prepared_sheet(data: bytes, archive: zipfile.ZipFile, name: str) -> PreparedSheet:
    parts = _sheet_parts(archive)
    original = archive.read(parts[name])
    xml = _without_prefix(original)
    xml = _errors_as_text(xml)
    is_uncalculated = b'fullCalcOnLoad="1"' in archive.read(_WORKBOOK)
    xml = _unsaved_formulas_as_text(xml, is_uncalculated)
    xml = _padded_numbers_as_text(xml, _padding_formats(archive))
    xml, row_numbers = _compact(xml, name)
    hidden_rows = 0
    if b" hidden=" in xml:
        hidden_rows = len(re.findall(rb'<row\s[^>]*hidden="(?:1|true)"[^>]*(?<!/)>', xml))
    if xml != original:
        data = _with_one_sheet(archive, set(parts.values()), parts[name], xml)
    return PreparedSheet(data, row_numbers, hidden_rows)


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Each sheet's file within the archive."""
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    entries = {entry.lower(): entry for entry in archive.namelist()}
    parts = {}
    for sheet in ElementTree.fromstring(archive.read(_WORKBOOK)).iterfind(".//{*}sheet"):
        for attribute, value in sheet.attrib.items():
            if attribute.endswith("}id") and value in targets:
                path = posixpath.normpath(posixpath.join("/xl", targets[value])).lstrip("/")
                parts[sheet.attrib["name"]] = entries.get(path.lower(), path)
    return parts


def _with_one_sheet(archive: zipfile.ZipFile, sheets: set[str], part: str, xml: bytes) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as copy:
        copy.writestr(part, xml)
        for entry in set(archive.namelist()) - sheets:
            if entry.endswith((".xml", ".rels")):
                copy.writestr(entry, archive.read(entry))
    return buffer.getvalue()


def _without_prefix(xml: bytes) -> bytes:
    """Some programs write <x:c> for <c>."""
    start = re.search(rb"<(\w+:)?sheetData", xml)
    if start is None or start[1] is None:
        return xml
    return xml.replace(b"<" + start[1], b"<").replace(b"</" + start[1], b"</")


def _text_cell(attributes: bytes, text: str) -> bytes:
    address = re.search(rb"""\sr=["']\w+["']""", attributes)
    start = b"<c" + address[0] if address else b"<c"
    return start + b' t="inlineStr"><is><t>' + text.encode() + b"</t></is></c>"


def _errors_as_text(xml: bytes) -> bytes:
    if b't="e"' not in xml and b"t='e'" not in xml:
        return xml
    return re.sub(rb"""\st=["']e["'](?=[^<>]*>)""", b' t="str"', xml)


def _unsaved_formulas_as_text(xml: bytes, is_uncalculated: bool) -> bytes:
    if b"<f>" not in xml and b"<f " not in xml:
        return xml
    formula = re.compile(
        rb"<c(?P<attributes>(?:\s[^>]*)?)>\s*<f\b(?:[^>]*/>|[^>]*>[^<]*</f>)\s*"
        rb"(?P<saved><v\s*/>|<v>(?P<value>[^<]*)</v>)?\s*</c>"
    )
    # A program that cannot calculate may save 0 for every formula, and ask for a calculation.
    zeros_stand_in = is_uncalculated and all(c["value"] == b"0" for c in formula.finditer(xml))

    def marked(cell: re.Match[bytes]) -> bytes:
        is_saved_text = cell["saved"] and b'"str"' in cell["attributes"]
        if (cell["value"] or is_saved_text) and not zeros_stand_in:
            return cell[0]
        return _text_cell(cell["attributes"], UNSAVED_FORMULA)

    return formula.sub(marked, xml)


def _padding_formats(archive: zipfile.ZipFile) -> dict[bytes, str]:
    """The formats such as 00000 or 000-000, by the number of the style that has them."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    padding = {}
    for number_format in styles.iterfind("{*}numFmts/{*}numFmt"):
        code = re.sub(r'[\\"]|;@$', "", number_format.get("formatCode", ""))
        if re.fullmatch(r"00+(-0+)*", code):
            padding[number_format.get("numFmtId")] = code
    formats = {}
    for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
        if style.get("numFmtId") in padding:
            formats[b"%d" % index] = padding[style.get("numFmtId")]
    return formats


def _padded_numbers_as_text(xml: bytes, formats: dict[bytes, str]) -> bytes:
    if not formats:
        return xml
    whole_number = re.compile(
        rb'<c(?P<attributes>[^>]*\ss="(?P<style>%b)"[^>]*)>\s*(?:<f\b[^>]*(?:/>|>[^<]*</f>))?'
        rb"<v>(?P<digits>\d+)(?:\.0)?</v>\s*</c>" % b"|".join(formats)
    )

    def as_shown(cell: re.Match[bytes]) -> bytes:
        is_no_number = re.search(rb'\st="(?!n")', cell["attributes"])
        if is_no_number:
            return cell[0]
        return _text_cell(cell["attributes"], _padded(cell["digits"], formats[cell["style"]]))

    return whole_number.sub(as_shown, xml)


def _padded(digits: bytes, code: str) -> str:
    """A whole number as a format such as 00000-0000 shows it."""
    rest = digits.decode().zfill(code.count("0"))
    groups: list[str] = []
    for zeros in reversed(code.split("-")[1:]):
        groups.insert(0, rest[-len(zeros) :])
        rest = rest[: -len(zeros)]
    return "-".join([rest, *groups])


def _column_numbers(xml: bytes) -> dict[bytes, int]:
    """The letters of the columns in use, each with its number from 1."""
    from openpyxl.utils import column_index_from_string

    letters = set(re.findall(rb""" r=["']([A-Z]{1,3})\d""", xml))
    return {name: column_index_from_string(name.decode()) for name in letters}


def _row_numbers(xml: bytes) -> list[int]:
    numbers = re.findall(rb"""<row\s[^>]*?\br=["'](\d+)""", xml)
    if len(numbers) < xml.count(b"</row>"):
        numbers += re.findall(rb"""\sr=["'][A-Z]+(\d+)""", xml)
    return sorted(set(map(int, numbers)))


def _compact(xml: bytes, name: str) -> tuple[bytes, list[int] | None]:
    """Close the gaps of a sheet that is mostly empty. Give the former row numbers if rows moved.

    The extent is taken from the cells, since what a sheet declares may be wrong.
    """
    allowed = min(_CHEAP_CELLS + 2 * xml.count(b"</c>"), MAX_CELLS)
    height = max(xml.count(b"</row>"), *_row_numbers(xml)[-1:], 0)
    width = max(_column_numbers(xml).values(), default=0) or _longest_row(xml)
    row_numbers = None
    if height * width > allowed:
        xml = re.sub(rb"<c r=[^>]*(?:/>|></c>)|<dimension\s[^>]*/>", b"", xml)
        xml, width = _without_empty_columns(xml)
    if height * width > allowed:
        xml, row_numbers = _without_empty_rows(xml)
        height = len(row_numbers) or height
    if height * width > MAX_CELLS:
        raise InputError(
            f"The sheet {name!r} spans {height:,} rows and {width:,} columns, and the limit is "
            f"{MAX_CELLS:,} cells. Save the columns that you need as CSV."
        )
    return xml, row_numbers or None


def _longest_row(xml: bytes) -> int:
    """The width of a sheet whose cells have no address, and so follow one another."""
    return max(len(re.findall(rb"<c[\s>/]", row)) for row in xml.split(b"</row>"))


def _without_empty_columns(xml: bytes) -> tuple[bytes, int]:
    """Close each wide gap between columns, and give the new width."""
    from openpyxl.utils import get_column_letter

    new_letters: dict[bytes, bytes] = {}
    last_old = 0
    width = 0
    for letters, old in sorted(_column_numbers(xml).items(), key=lambda column: column[1]):
        step = old - last_old
        width += step if step <= _WIDEST_GAP else 1
        last_old = old
        if width != old:
            new_letters[letters] = get_column_letter(width).encode()

    def moved(address: re.Match[bytes]) -> bytes:
        letters: bytes = address[2]
        return address[1] + new_letters.get(letters, letters)

    # The columns A to J never move, and passing over them saves most of the time.
    xml = re.sub(rb"""( r=["'])([K-Z]|[A-Z]{2,3})(?=\d)""", moved, xml)
    return xml, width or _longest_row(xml)


def _without_empty_rows(xml: bytes) -> tuple[bytes, list[int]]:
    xml = re.sub(rb"<row\s[^>]*(?:/>|></row>)", b"", xml)
    rows = _row_numbers(xml)
    new_number = {number: index for index, number in enumerate(rows, 1)}

    def moved(address: re.Match[bytes]) -> bytes:
        return b"%b%d" % (address[1], new_number.get(int(address[2]), 1))

    return re.sub(rb"""( r=["'][A-Z]*)(\d+)""", moved, xml), rows
