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
    files = (path.relative_to(folder) for path in folder.rglob("*.csv"))
    return {file for file in files if not {file.parts[0]} & _COMMITTED and not _hidden(file)}


def _hidden(file: Path) -> bool:
    return any(part.startswith(".") for part in file.parts)


def read_rows(path: Path) -> tuple[list[str], list[CsvRow]]:
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        reader = csv.DictReader(file, restval="", restkey="")
        return list(reader.fieldnames or []), list(reader)


def differences(built: Path, expected: Path, *, resampled: bool) -> list[str]:
    """Every difference between two folders of tables, in words.

    With `resampled`, the seed or the trials differ, and estimates need only agree within their
    sampling error.
    """
    ours, theirs = table_files(built), table_files(expected)
    found = [f"{file}: expected, but not built" for file in sorted(theirs - ours)]
    found += [f"{file}: built, but not expected" for file in sorted(ours - theirs)]
    for file in sorted(ours & theirs):
        in_table = table_differences(built / file, expected / file, resampled=resampled)
        found += (f"{file}: {text}" for text in in_table)
    return found


def table_differences(built: Path, expected: Path, *, resampled: bool) -> Iterator[str]:
    (columns, rows), (wanted_columns, wanted_rows) = read_rows(built), read_rows(expected)
    if columns != wanted_columns:
        yield f"columns: expected {wanted_columns}, built {columns}"
        # Tables kept from an earlier release lack the newer columns, and the rest still count.
        columns = [column for column in columns if column in wanted_columns]
    errors = {c: e for c in columns if (e := "se" if c == "ratio" else f"{c}_se") in columns}
    sampled = {"trials", *errors, *errors.values()}
    keys = ["id"] if "id" in columns else [c for c in columns if c not in sampled]
    pairs = list(zip(rows, wanted_rows, strict=False))
    if len(rows) != len(wanted_rows):
        yield f"expected {len(wanted_rows)} rows, built {len(rows)}"
        have, want = (Counter(_label(row, keys) for row in side) for side in (rows, wanted_rows))
        yield from (f"missing row ({label})" for label in want - have)
        yield from (f"extra row ({label})" for label in have - want)
        # A new row must not hide a change in an old one from whoever reviews the differences.
        by_label = {_label(row, keys): row for row in rows}
        pairs = [(by_label.get(_label(wanted, keys), wanted), wanted) for wanted in wanted_rows]
    for line, (row, wanted) in enumerate(pairs, start=2):
        if "" in wanted or "" in row:
            yield f"line {line} has more cells than the header"
        for column in columns:
            if row[column] != wanted[column] and not (
                _close(column, row[column], wanted[column])
                or (resampled and _by_chance(column, row, wanted, errors))
            ):
                yield (
                    f"line {line} ({_label(wanted, keys[:5])}), column {column}: "
                    f"expected {wanted[column]!r}, built {row[column]!r}"
                )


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
    if column in errors:
        spread = math.hypot(_number(row[errors[column]]), _number(wanted[errors[column]]))
        return abs(_number(row[column]) - _number(wanted[column])) <= STANDARD_ERRORS * spread
    if "verdict" in row and row.get("evidence") == wanted.get("evidence") == "simulation":
        if column == "verdict":
            return "undecided" in (row[column], wanted[column])
        return column in ("scope", "witness", "witness_data", "correction")
    return column == "trials" or column in errors.values()
