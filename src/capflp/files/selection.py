"""The rows that a user names, to leave them out or to keep them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import TypeAlias

from capflp.files.cells import Rows
from capflp.files.messages import Remark, ask, quoted, rows_named

RowNumbers: TypeAlias = int | str | Iterable[int]

_RANGE = re.compile(r"\s*(\d{1,9})\s*(?:(-)\s*(\d{1,9})?\s*)?")


def row_numbers(given: RowNumbers | None, option: str, last: int) -> set[int]:
    """The rows meant by a number, several numbers, or text such as "2,5-7,40-"."""
    if given is None:
        return set()
    if isinstance(given, Iterable) and not isinstance(given, str):
        parts = [str(number) for number in given]
    else:
        parts = str(given).split(",")
    numbers: set[int] = set()
    for part in parts:
        span = _RANGE.fullmatch(part)
        if span is None:
            raise ask(f"{quoted(part)} is no row.", f"Give rows as in --{option} '2,5-7,40-'.")
        first = int(span[1])
        if span[3]:
            end = int(span[3])
        elif span[2]:
            end = last
        else:
            end = first
        if not 1 <= first <= min(end, last):
            raise ask(
                f"There is no row {span[0].strip()}: the rows run from 1 to {last}.",
                f"Check --{option}.",
            )
        numbers.update(range(first, min(end, last) + 1))
    return numbers


def without_rows(rows: Rows, skipped: set[int]) -> Rows:
    if not skipped:
        return rows
    kept = [index for index, number in enumerate(rows.numbers) if number not in skipped]
    return replace(
        rows,
        cells=[rows.cells[index] for index in kept],
        numbers=[rows.numbers[index] for index in kept],
        remarks=[*rows.remarks, Remark(f"Left out {rows_named(sorted(skipped))}, as asked.")],
    )
