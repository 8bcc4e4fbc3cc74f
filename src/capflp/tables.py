"""Tables as tidy CSV and as Markdown."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import pandas as pd

# Enough for every tolerance here, and few enough to hide most last-bit differences.
_DIGITS = "%.10g"


def to_csv(frame: pd.DataFrame, optional: Iterable[str] = ()) -> str:
    """The table as CSV. Only the `optional` columns may have missing numbers."""
    for column in frame.columns.difference(list(optional)):
        values = frame[column]
        has_infinity = values.dtype.kind == "f" and np.isinf(values).any()
        if values.isna().any() or has_infinity:
            raise ValueError(f"The column {column!r} holds a missing or infinite value.")
    return frame.to_csv(index=False, float_format=_DIGITS, lineterminator="\n")


def to_markdown(frame: pd.DataFrame) -> str:
    """The table as Markdown, with six digits and with missing values left blank."""
    lines = [_markdown_line(frame.columns), "|" + "---|" * len(frame.columns)]
    lines += [_markdown_line(row) for row in frame.astype(object).itertuples(index=False)]
    return "\n".join(lines) + "\n"


def _markdown_line(values: Iterable[object]) -> str:
    return "| " + " | ".join(_markdown_cell(value) for value in values) + " |"


def _markdown_cell(value: object) -> str:
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return ""
    text = f"{value:.6g}" if isinstance(value, float) else str(value)
    return text.replace("|", "\\|").replace("*", "\\*").replace("\n", " ")
