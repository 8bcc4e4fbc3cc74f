"""Naming the kinds of file that are not read."""

from __future__ import annotations

import re

from capflp.problem import InputError

_EXPORT = "Export its table as CSV or xlsx."
_UNPACK = "Unpack it, and give the table inside."
_BY_FIRST_BYTES = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted workbook. Save it as xlsx or CSV.",
    b"PK\x05\x06": "an empty zip archive.",
    b"\x1f\x8b": f"a gzip archive. {_UNPACK}",
    b"BZh91AY": f"a bzip2 archive. {_UNPACK}",
    b"\xfd7zXZ": f"an xz archive. {_UNPACK}",
    b"7z\xbc\xaf": f"a 7z archive. {_UNPACK}",
    b"%PDF-": f"a PDF document. {_EXPORT}",
    b"PAR1\x15": f"a Parquet file. {_EXPORT}",
    b"SQLite format 3": f"an SQLite database or a GeoPackage. {_EXPORT}",
    b"\x00\x00\x27\x0a": f"a shapefile. {_EXPORT}",
}
_JSON_OBJECT = re.compile(r'\s*(?:\[\s*)*\{\s*(?:"[^"\n]*"\s*:|\})')
_JSON_ARRAY = re.compile(r'\s*\[\s*(?:[\["\]]|-?\d[\d.eE+-]*\s*(?:,|\]\s*\Z))')
_GEOJSON = re.compile(r'"type"\s*:\s*"(?:Feature|FeatureCollection|(?:Multi)?Point|LineString)"')
_MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|html|table|kml|gpx)\b", re.IGNORECASE)
_SEARCHED_CHARACTERS = 5000


def require_no_foreign_bytes(data: bytes) -> None:
    for start, kind in _BY_FIRST_BYTES.items():
        if data.startswith(start):
            raise InputError(f"This is {kind}")


def require_no_foreign_text(text: str) -> None:
    start, end = text[:_SEARCHED_CHARACTERS], text[-_SEARCHED_CHARACTERS:]
    is_array = _JSON_ARRAY.match(start) and end.rstrip().endswith("]")
    if _JSON_OBJECT.match(start) or is_array:
        kind = "GeoJSON" if _GEOJSON.search(start) else "JSON"
        raise InputError(f"This is {kind}, which is not read. {_EXPORT}")
    if _MARKUP.match(start):
        raise InputError(f"This is XML or HTML, which is not read. {_EXPORT}")
    if "\0" in text:
        raise InputError("This is not a CSV, TSV or xlsx file: it holds NUL characters.")
