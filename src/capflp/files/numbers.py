"""Numbers as people write them: decimal commas, thousands separators, a typeset minus."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from capflp.files.rows import StoredNumber

_SIGNS = str.maketrans({"−": "-", "–": "-", "‐": "-", "‑": "-", "\u200b": None, "\ufeff": None})
_GAPS = " \u00a0\u202f\u2009'’"


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    # The middle groups have two digits in India.
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands}{_GAPS}]\d{{2,3}})*[{thousands}{_GAPS}]\d{{3}}"
    mark = re.escape(decimal)
    return re.compile(rf"[-+]?(?:(?:{grouped}|\d+)(?:{mark}\d*)?|{mark}\d+)(?:[eE][-+]?\d+)?")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PYTHON = {
    ".": str.maketrans("", "", "," + _GAPS),
    ",": str.maketrans(",", ".", "." + _GAPS),
}


def number(cell: str, decimal: str) -> float | None:
    """The cell's value with this decimal mark, or None if it is not a finite number."""
    if isinstance(cell, StoredNumber):
        return float(cell)
    text = cell.strip().lstrip("'")
    if not text.isascii():
        text = text.translate(_SIGNS).strip()
    if not _PATTERNS[decimal].fullmatch(text):
        return None
    value = float(text.translate(_TO_PYTHON[decimal]))
    return value if math.isfinite(value) else None


def is_number(cell: str) -> bool:
    return number(cell, ".") is not None or number(cell, ",") is not None


def decimal_mark(columns: Sequence[Sequence[str]], delimiter: str) -> tuple[str | None, str]:
    """The decimal mark that these cells show, or None and a cell that could be read both ways."""
    doubtful = ""
    for column in columns:
        for cell in column:
            if ("," not in cell and "." not in cell) or isinstance(cell, StoredNumber):
                continue
            point, comma = number(cell, "."), number(cell, ",")
            if (point is None) != (comma is None):
                return ("." if comma is None else ","), ""
            # 1.234 is taken at face value, except where semicolons hint at decimal commas.
            if not doubtful and point != comma and ("," in cell or delimiter == ";"):
                doubtful = cell
    return (None, doubtful) if doubtful else (".", "")
