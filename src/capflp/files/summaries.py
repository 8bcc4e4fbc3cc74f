"""Noticing last rows such as Median or Max, which describe the agents above them."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from capflp.files.cells import filled
from capflp.files.headings import key
from capflp.files.messages import Remark, option_for_rows, quoted, rows_named
from capflp.files.table import Table
from capflp.files.values import NumberColumn

_STATISTICS: dict[str, Callable[..., Any]] = {
    "min": np.min,
    "minimum": np.min,
    "max": np.max,
    "maximum": np.max,
    "median": np.median,
    "centroid": np.mean,
    "count": len,
}
# A sheet may show a statistic rounded.
_ROUNDING = 0.005


def doubts_about_summaries(table: Table, positions: NumberColumn, keep: set[int]) -> list[Remark]:
    """Max may be a person, so a row needs the value as well as the label, and is still read."""
    start = len(table.body)
    while start > 0 and _label(table.body[start - 1]) in _STATISTICS:
        start -= 1
    if not 2 <= start < len(table.body):
        return []
    found = []
    for index in range(start, len(table.body)):
        statistic = _STATISTICS[_label(table.body[index])](positions.values[:start])
        has_its_value = math.isclose(positions.values[index], statistic, rel_tol=_ROUNDING)
        if has_its_value and table.numbers[index] not in keep:
            found.append(index)
    if not found:
        return []
    numbers = [table.numbers[index] for index in found]
    label = quoted(filled(table.body[found[0]])[0])
    fact = f"A likely summary of the others ({label}) was read as data: {rows_named(numbers)}."
    return [Remark(fact, f"If it is one, set {option_for_rows('skip', numbers)}.")]


def _label(row: list[str]) -> str:
    return key(filled(row)[0]).rstrip(".:")
