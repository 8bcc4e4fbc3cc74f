"""How results show themselves: briefly and in decimals, as text or as a table in Jupyter."""

from __future__ import annotations

import html
from abc import ABC, abstractmethod
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, TypeAlias

# A name and its value.
Row: TypeAlias = tuple[str, Any]

_MOST_ENTRIES = 12
_PLAIN_DENOMINATOR = 1000
_LARGE_OFFSET = 1e4


def brief(value: Any) -> str:
    """A number as a decimal, and a long list by its first entries."""
    if isinstance(value, Integral) or value is None or isinstance(value, str):
        return str(value)
    if isinstance(value, Real):
        # A large offset must not hide the digits in which two positions differ.
        digits = 6 if abs(float(value)) < _LARGE_OFFSET else 15
        return f"{float(value):.{digits}g}"
    entries = [brief(entry) for entry in value[:_MOST_ENTRIES]]
    if len(value) > _MOST_ENTRIES:
        entries.append(f"... {len(value):,} in all")
    return f"({', '.join(entries)})"


def with_decimal(value: Fraction) -> str:
    """An exact value with its decimal, such as 4/3 = 1.33333."""
    if value.denominator == 1 or value.denominator > _PLAIN_DENOMINATOR:
        return brief(value)
    return f"{value} = {brief(value)}"


class Shown(ABC):
    """A result that prints as the rows that it gives. A dataclass must pass `repr=False`."""

    @abstractmethod
    def _rows(self) -> list[Row]:
        """The names and values to show."""

    def __repr__(self) -> str:
        rows = self._rows()
        width = max(len(name) for name, _ in rows)
        lines = [type(self).__name__]
        for name, value in rows:
            on_one_line = " ".join(brief(value).split())
            lines.append(f"  {name:<{width}}  {on_one_line}")
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        style = 'style="text-align: left"'
        rows = "".join(
            f"<tr><th {style}>{name}</th><td {style}>{html.escape(brief(value))}</td></tr>"
            for name, value in self._rows()
        )
        return f"<table><caption>{type(self).__name__}</caption>{rows}</table>"
