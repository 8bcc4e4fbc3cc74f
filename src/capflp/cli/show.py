"""Printing results, for people or as JSON."""

from __future__ import annotations

import json
import math
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

_LINE_WIDTH = 100
_USUAL_DIGITS = 7
# So many digits tell any two floats apart.
_ALL_DIGITS = 17
_EXACT_DIGITS = 15


def fields(result: Any) -> dict[str, Any]:
    """The attributes of a result, by name."""
    return dict(vars(result))


def print_json(content: Any) -> None:
    """Fractions become floats, and an infinite ratio null."""
    print(json.dumps(_finite(content), default=float))


def _finite(value: Any) -> Any:
    if isinstance(value, float) and not math.isfinite(value):
        return None
    if isinstance(value, Mapping):
        return {key: _finite(item) for key, item in value.items()}
    # A list of whole numbers, such as an assignment of a million agents, needs no look.
    if isinstance(value, list | tuple) and value and isinstance(value[0], float | Mapping):
        return [_finite(item) for item in value]
    return value


def listed(values: Iterable[Fraction | int]) -> str:
    return ", ".join(map(str, values))


def position_format(positions: Iterable[float]) -> str:
    """A format, such as ".7g", with enough digits to tell these positions apart.

    Far from 0 the first digits are the same for all, so more are needed to show the differences.
    """
    distinct = set(positions)
    largest = max(map(abs, distinct))
    spread = max(distinct) - min(distinct)
    digits = _USUAL_DIGITS
    if 1 <= largest < 10**_EXACT_DIGITS:
        whole_digits = len(str(int(largest)))
        digits = max(digits, whole_digits)
    if 0 < spread < math.inf:
        shared_digits = math.floor(math.log10(largest / spread))
        digits = max(digits, min(_USUAL_DIGITS - 2 + shared_digits, _EXACT_DIGITS))
    while digits < _ALL_DIGITS and len({f"{x:.{digits}g}" for x in distinct}) < len(distinct):
        digits += 1
    return f".{digits}g"


def say(text: str, indent: str = "") -> None:
    """Print text in lines of readable length. A line that is indented stays so."""
    for line in text.splitlines():
        own_indent = line.removesuffix(line.lstrip())
        lead = indent + own_indent
        print(textwrap.fill(line.strip(), _LINE_WIDTH, initial_indent=lead, subsequent_indent=lead))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    lines = [[_cell_text(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        padded = [cell.ljust(width) for cell, width in zip(line, widths, strict=True)]
        print("  ".join(padded).rstrip())


def _cell_text(cell: object) -> str:
    if isinstance(cell, float | Fraction):
        return f"{float(cell):.{_USUAL_DIGITS}g}"
    return str(cell)
