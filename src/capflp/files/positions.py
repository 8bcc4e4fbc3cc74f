"""A file of positions, with optional weights and ids."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from capflp.files.header import ID_NAMES, POSITION_NAMES, WEIGHT_NAMES, Layout, layout
from capflp.files.numbers import decimal_mark, number
from capflp.files.rows import Rows, read_rows
from capflp.problem import InputError

_TOTALS = ("total", "totals", "grand total", "sum")


@dataclass(frozen=True)
class Positions:
    """A file's columns, in its row order. `note` tells of any guess made in reading it."""

    positions: NDArray[Any]
    weights: NDArray[Any] | None
    ids: list[str] | None
    note: str = ""


@contextmanager
def _no_collection() -> Iterator[None]:
    """The collector would walk a million fresh rows over and over, and triple the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_no_collection()
def read_positions(
    path: str | Path,
    *,
    position: str | None = None,
    weight: str | None = None,
    id: str | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Positions:
    """Read a CSV, TSV or xlsx file. Columns are given by heading, or by number from 1.

    Left out, `position` is the column with a usual name or else the only one of numbers, `weight`
    a column called weight, and `id` one called id, agent or name, or else the first of text.
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"The decimal mark must be '.' or ',', not {decimal!r}.")
    rows = read_rows(Path(path), encoding, delimiter, sheet)
    try:
        return _interpreted(rows, position, weight, id, decimal)
    except InputError as error:
        raise InputError(f"{path}: {error} {rows.note}".strip()) from None


def _interpreted(
    rows: Rows, position: str | None, weight: str | None, id: str | None, decimal: str | None
) -> Positions:
    table = layout(rows, position) if rows.cells else None
    if table is None or not table.sample:
        raise InputError("There are no rows of data.")
    body, lines, width = rows.cells[table.start :], rows.numbers[table.start :], table.width
    weight_at = table.column(weight) if weight else table.named(WEIGHT_NAMES)
    id_at = table.column(id) if id else table.named(ID_NAMES)
    position_at = table.column(position) if position else _position_column(table, weight_at, id_at)
    if id_at is None:
        id_at = next((c for c in table.holding(numbers=False) if c != position_at), None)
    for line, row in zip(lines, body, strict=True):
        if len(row) > width and "".join(row[width:]).strip():
            raise InputError(
                f"Row {line} has {len(row)} cells where the table has {width}: {row}. "
                "Quote a cell that holds the delimiter, or set --delimiter."
            )

    if len(body) > 1 and any(cell.strip(" :").lower() in _TOTALS for cell in body[-1]):
        raise InputError(f"Row {lines[-1]} looks like a total and not an agent. Delete it.")

    def cells(column: int) -> list[str]:
        return [row[column] if column < len(row) else "" for row in body]

    used = {c: cells(c) for c in (position_at, weight_at) if c is not None}
    values = {}
    for column, texts in used.items():
        # A column's own cells speak first, and the other numbers settle a doubt.
        mark, doubtful = (decimal, "") if decimal else decimal_mark([texts], rows.delimiter)
        if mark is None:
            mark, _ = decimal_mark([cells(c) for c in table.holding(True)], rows.delimiter)
        if mark is None:
            raise InputError(
                f"Row {lines[texts.index(doubtful)]}: {doubtful.strip()!r} could hold a decimal "
                "mark or a thousands separator. Set --decimal . or --decimal ,"
            )
        values[column] = _numbers(texts, mark, lines, table.title(column))
    weights = None if weight_at is None else values[weight_at]
    if weights is not None and (weights < 0).any():
        bad = int(np.argmax(weights < 0))
        raise InputError(f"Row {lines[bad]}: the weight {weights[bad]:g} is negative.")
    ids = None if id_at is None else [str(cell.strip()) for cell in cells(id_at)]
    return Positions(values[position_at], weights, ids, rows.note)


def _position_column(table: Layout, *taken: int | None) -> int:
    named = table.named(POSITION_NAMES)
    if named is not None:
        return named
    numeric = [column for column in table.holding(numbers=True) if column not in taken]
    if len(numeric) == 1 or table.width == 1:
        return (numeric or [0])[0]
    if not numeric:
        raise InputError(f"No column of numbers among {table.listing(range(table.width))}.")
    hint = "" if table.headings else " If the commas are decimal marks, set --delimiter ';'."
    raise InputError(
        f"The columns {table.listing(numeric)} all hold numbers. Choose one with --position.{hint}"
    )


def _numbers(texts: list[str], mark: str, lines: list[int], title: str) -> NDArray[Any]:
    if mark == "." and "_" not in "".join(texts):
        with suppress(ValueError):
            plain = np.array(list(map(float, texts)))
            if np.isfinite(plain).all():
                return plain
    values = [number(text, mark) for text in texts]
    if None in values:
        bad = values.index(None)
        what = (
            f"{texts[bad].strip()[:60]!r} is not a number"
            if texts[bad].strip()
            else "the cell is empty"
        )
        more = f" ({values.count(None) - 1} more like it)" if values.count(None) > 1 else ""
        raise InputError(f"Row {lines[bad]}, column {title!r}: {what}{more}.")
    return np.array(values)
