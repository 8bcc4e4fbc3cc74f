"""An exhibit's numbers on its page: all of them, or a summary if they are many."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

_MOST_ROWS = 60
_FIRST_ROWS = 8
_NAMED_VALUES = 6
_LONGEST_CELL = 90


@dataclass(frozen=True)
class Numbers:
    """`shown` and `summary` are HTML tables. There is a summary only if rows are left out."""

    rows: int
    shown_rows: int
    shown: str
    summary: str


def numbers_of(file: Path) -> Numbers:
    table = pd.read_csv(file, dtype=str, keep_default_na=False)
    if len(table) <= _MOST_ROWS:
        return Numbers(len(table), len(table), _as_html(table.map(_brief)), "")
    summary = pd.DataFrame({"column": table.columns, "holds": [_range(table[c]) for c in table]})
    first = table.head(_FIRST_ROWS).map(_brief)
    return Numbers(len(table), len(first), _as_html(first), _as_html(summary))


def _range(cells: pd.Series) -> str:
    """A column in a few words."""
    filled = cells[cells != ""]
    empty = "" if len(filled) == len(cells) else f" ({len(cells) - len(filled):,} cells are empty)"
    distinct = [_brief(cell) for cell in filled.unique()]
    values = pd.to_numeric(filled, errors="coerce")
    if len(distinct) <= _NAMED_VALUES:
        return "; ".join(distinct) + empty
    if values.notna().all():
        return f"{values.min():.6g} to {values.max():.6g}, median {values.median():.6g}{empty}"
    return f"{len(distinct):,} values, such as {'; '.join(distinct[:3])}{empty}"


def _brief(cell: str) -> str:
    if len(cell) > _LONGEST_CELL:
        return cell[: _LONGEST_CELL - 1] + "…"
    try:
        return f"{float(cell):.6g}" if "." in cell else cell
    except ValueError:
        return cell


def _as_html(table: pd.DataFrame) -> str:
    return table.to_html(index=False, border=0, classes="docutils", justify="left")
