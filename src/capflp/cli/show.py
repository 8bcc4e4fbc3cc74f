"""Printing results, for people or as JSON."""

from __future__ import annotations

import json
import math
import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any


def fields(result: Any, *names: str) -> dict[str, Any]:
    """The named attributes of a result, or all of them."""
    return {name: getattr(result, name) for name in names or vars(result)}


def print_json(content: Any) -> None:
    """Fractions become floats, and an infinite ratio null."""

    def finite(value: Any) -> Any:
        if isinstance(value, Mapping):
            return {key: finite(item) for key, item in value.items()}
        if isinstance(value, list | tuple) and value and isinstance(value[0], float | Mapping):
            return [finite(item) for item in value]
        return None if isinstance(value, float) and not math.isfinite(value) else value

    print(json.dumps(finite(content), default=float))


def listed(values: Iterable[Fraction | int]) -> str:
    return ", ".join(map(str, values))


def say(text: str, indent: str = "") -> None:
    for line in text.splitlines():
        lead = indent + re.split(r"\S", line, maxsplit=1)[0]
        print(textwrap.fill(line.strip(), 100, initial_indent=lead, subsequent_indent=lead))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    lines = [
        [f"{float(cell):.7g}" if isinstance(cell, float | Fraction) else str(cell) for cell in row]
        for row in (header, *rows)
    ]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(map(str.ljust, line, widths)).rstrip())
