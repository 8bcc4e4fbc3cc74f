"""Tables as tidy CSV and as Markdown."""

from __future__ import annotations

import numpy as np
import pandas as pd

# Enough for every tolerance here, and few enough to hide most last-bit differences.
_DIGITS = "%.10g"


def to_csv(frame: pd.DataFrame, optional: tuple[str, ...] | list[str] = ()) -> str:
    """The table as CSV. Only the `optional` columns may have missing numbers."""
    for column in frame.columns.difference(list(optional)):
        values = frame[column]
        if values.isna().any() or (values.dtype.kind == "f" and np.isinf(values).any()):
            raise ValueError(f"The column {column!r} holds a missing or infinite value.")
    return frame.to_csv(index=False, float_format=_DIGITS, lineterminator="\n")


def to_markdown(frame: pd.DataFrame) -> str:
    def cell(value: object) -> str:
        if value is None or value is pd.NA or value != value:
            return ""
        text = f"{value:.6g}" if isinstance(value, float) else str(value)
        return text.replace("|", "\\|").replace("*", "\\*").replace("\n", " ")

    rows = [frame.columns, *frame.astype(object).itertuples(index=False)]
    lines = ["| " + " | ".join(map(cell, row)) + " |" for row in rows]
    return "\n".join([lines[0], "|" + "---|" * frame.shape[1], *lines[1:]]) + "\n"
