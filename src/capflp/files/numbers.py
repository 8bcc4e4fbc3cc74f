"""Numbers as people write them: with decimal commas, thousands separators or a unit."""

from __future__ import annotations

import math
import re

from capflp.files.cells import StoredNumber

CHAINAGE = "chainage"
STATIONS = "stations"
_LENGTHS = {
    "km": ("km", "kms", "kilometre", "kilometres", "kilometer", "kilometers", "км"),
    "m": ("m", "metre", "metres", "meter", "meters", "м"),
    "cm": ("cm",),
    "mm": ("mm",),
    "mi": ("mi", "mile", "miles"),
    "nmi": ("nmi",),
    "yd": ("yd", "yds", "yard", "yards"),
    "ft": ("ft", "foot", "feet"),
    "°": ("°", "º", "deg", "degrees"),
}
_UNITS = {spelling: unit for unit, spellings in _LENGTHS.items() for spelling in spellings}
LENGTH_UNITS = frozenset([*_LENGTHS, CHAINAGE, STATIONS])
# These give a sign, and so are no units.
_COMPASS = ("n", "s", "e", "w", "north", "south", "east", "west")

_LONGEST_NUMBER = 1000
# Typeset and full-width signs become plain ones, and invisible characters go.
_SIGNS = str.maketrans("−–‐‑－．，", "-----.,", "\u200b\ufeff")
_GAPS = " \u00a0\u202f\u2009'’"
_DIGITS = rf"[-+−–]?[.,]?\d(?:[\d.,{_GAPS}]*\d)?"
_UNIT_AFTER = re.compile(rf"({_DIGITS})\s*([^\W\d_]+|[%°$€£])\.?")
_UNIT_BEFORE = re.compile(rf"(km|[$€£])\.?\s*({_DIGITS})", re.IGNORECASE)
_CHAINAGE = re.compile(
    r"(?:(?:km|pk|kp|k|ch|sta)\.?\s*)?([-−]?\d+) ?\+ ?(\d{2,3})(?:[.,](\d+))?", re.IGNORECASE
)


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    # The middle groups have two digits in India.
    grouped = "|".join(
        rf"[1-9]\d{{0,2}}(?:[{gap}]\d{{2,3}})*[{gap}]\d{{3}}" for gap in (thousands, _GAPS)
    )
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
    if len(text) > _LONGEST_NUMBER:
        return None
    if not text.isascii():
        text = text.translate(_SIGNS).strip()
    if not _PATTERNS[decimal].fullmatch(text):
        return None
    value = float(text.translate(_TO_PYTHON[decimal]))
    return value if math.isfinite(value) else None


def is_number(cell: str) -> bool:
    return number(cell, ".") is not None or number(cell, ",") is not None


def without_unit(cell: str) -> tuple[str, str]:
    """The number in a cell such as `1.5 km`, and its unit. Other cells come back with no unit.

    Chainage 105+129 is 105 km and 129 m, so 105.129. Stations of 100 feet, such as 12+50, are
    likewise 12.50.
    """
    text = cell.strip()
    if len(text) > _LONGEST_NUMBER:
        return cell, ""
    if after := _UNIT_AFTER.fullmatch(text):
        digits, unit = after[1], after[2].lower()
    elif chainage := _CHAINAGE.fullmatch(text):
        whole, part, fraction = chainage.groups("")
        value = StoredNumber(f"{whole.replace('−', '-')}.{part}{fraction}")
        return value, CHAINAGE if len(part) == 3 else STATIONS
    elif before := _UNIT_BEFORE.fullmatch(text):
        digits, unit = before[2], before[1].lower()
    else:
        return cell, ""
    if unit in _COMPASS:
        return cell, ""
    return digits, _UNITS.get(unit, unit)


def is_length(cell: str) -> bool:
    """Whether this is a number with a unit of length, or chainage."""
    digits, unit = without_unit(cell)
    return unit in LENGTH_UNITS and is_number(digits)


def is_numeric(cell: str) -> bool:
    return is_number(cell) or is_length(cell)
