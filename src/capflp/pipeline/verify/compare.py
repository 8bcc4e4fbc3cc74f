"""Compares built tables with the reviewed ones, cell by cell."""

from __future__ import annotations

import csv
import math
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

CsvRow = dict[str, str]

RELATIVE, ABSOLUTE = 1e-6, 1e-9
# An optimiser on a flat minimum may move a percentile this far from one machine to another.
_PERCENTILE = re.compile(r"p\d?(_.*)?")
_PERCENTILE_ABSOLUTE = 1e-6
# Tens of thousands of cells are compared, so a narrower band would fail by chance.
STANDARD_ERRORS = 6.0
_COMMITTED = {"expected", "published"}


def table_files(folder: Path) -> set[Path]:
    """The built CSV files under a folder, by their paths from it."""
    files = (path.relative_to(folder) for path in folder.rglob("*.csv"))
    return {file for file in files if file.parts[0] not in _COMMITTED and not _hidden(file)}


def _hidden(file: Path) -> bool:
    return any(part.startswith(".") for part in file.parts)


def read_rows(path: Path) -> tuple[list[str], list[CsvRow]]:
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        reader = csv.DictReader(file, restval="", restkey="")
        return list(reader.fieldnames or []), list(reader)


def differences(built: Path, expected: Path, *, resampled: bool) -> list[str]:
    """Every difference between two folders of tables, in words.

    With `resampled`, the seed, the trials or the sampler differ, and estimates need only agree
    within their sampling error.
    """
    ours, theirs = table_files(built), table_files(expected)
    found = [f"{file}: expected, but not built" for file in sorted(theirs - ours)]
    found += [f"{file}: built, but not expected" for file in sorted(ours - theirs)]
    for file in sorted(ours & theirs):
        in_table = table_differences(built / file, expected / file, resampled=resampled)
        found += (f"{file}: {text}" for text in in_table)
    return found


def table_differences(built: Path, expected: Path, *, resampled: bool) -> Iterator[str]:
    """Every difference between two tables, in words. See `differences`."""
    columns, rows = read_rows(built)
    wanted_columns, wanted_rows = read_rows(expected)
    if columns != wanted_columns:
        yield f"columns: expected {wanted_columns}, built {columns}"
        # Tables kept from an earlier release lack the newer columns, and the rest still count.
        columns = [column for column in columns if column in wanted_columns]
    errors = _standard_error_columns(columns)
    keys = _key_columns(columns, errors)
    if len(rows) != len(wanted_rows):
        yield from _row_differences(rows, wanted_rows, keys)
        # A new row must not hide a change in an old one from whoever reviews the differences.
        by_label = {_label(row, keys): row for row in rows}
        rows = [by_label.get(_label(wanted, keys), wanted) for wanted in wanted_rows]
    for line, (row, wanted) in enumerate(zip(rows, wanted_rows, strict=True), start=2):
        if "" in wanted or "" in row:
            yield f"line {line} has more cells than the header"
        for column in columns:
            if row[column] == wanted[column] or _close(column, row[column], wanted[column]):
                continue
            if resampled and _by_chance(column, row, wanted, errors):
                continue
            yield (
                f"line {line} ({_label(wanted, keys[:5])}), column {column}: "
                f"expected {wanted[column]!r}, built {row[column]!r}"
            )


def _standard_error_columns(columns: list[str]) -> dict[str, str]:
    """For each simulated column, the column of its standard errors."""
    found = {}
    for column in columns:
        error_column = "se" if column == "ratio" else f"{column}_se"
        if error_column in columns:
            found[column] = error_column
    return found


def _key_columns(columns: list[str], errors: dict[str, str]) -> list[str]:
    """The columns that tell one row from another, whatever the seed."""
    if "id" in columns:
        return ["id"]
    sampled = {"trials", *errors, *errors.values()}
    return [column for column in columns if column not in sampled]


def _row_differences(rows: list[CsvRow], wanted: list[CsvRow], keys: list[str]) -> Iterator[str]:
    yield f"expected {len(wanted)} rows, built {len(rows)}"
    built_labels = Counter(_label(row, keys) for row in rows)
    wanted_labels = Counter(_label(row, keys) for row in wanted)
    for label in wanted_labels - built_labels:
        yield f"missing row ({label})"
    for label in built_labels - wanted_labels:
        yield f"extra row ({label})"


def _label(row: CsvRow, keys: list[str]) -> str:
    return ", ".join(f"{key}={row[key]}" for key in keys)


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan


def _close(column: str, built: str, expected: str) -> bool:
    absolute = _PERCENTILE_ABSOLUTE if _PERCENTILE.fullmatch(column) else ABSOLUTE
    return math.isclose(_number(built), _number(expected), rel_tol=RELATIVE, abs_tol=absolute)


def _by_chance(column: str, row: CsvRow, wanted: CsvRow, errors: dict[str, str]) -> bool:
    """Whether another seed, number of trials or sampler can explain the difference in this cell."""
    if column in errors:
        spread = math.hypot(_number(row[errors[column]]), _number(wanted[errors[column]]))
        return abs(_number(row[column]) - _number(wanted[column])) <= STANDARD_ERRORS * spread
    if "verdict" in row and row.get("evidence") == wanted.get("evidence") == "simulation":
        if column == "verdict":
            return "undecided" in (row[column], wanted[column])
        return column in ("scope", "witness", "witness_data", "correction")
    return column == "trials" or column in errors.values()
