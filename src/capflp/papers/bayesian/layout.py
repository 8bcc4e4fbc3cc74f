"""The percentile tables in the paper's layout: one block per capacity, α down and β across."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

from capflp.tables import to_markdown


def _blocks(table: pd.DataFrame, form: str, mark: str) -> Iterator[tuple[str, pd.DataFrame]]:
    shares, columns = (["q"], ["p"]) if "q" in table else (["q1", "q2"], ["p1", "p2"])

    def cell(row: pd.Series) -> str:
        ours = ", ".join(f"{row[name]:.3f}" for name in columns)
        if pd.isna(row[f"{columns[0]}_published"]):
            return ours
        theirs = ", ".join(f"{row[f'{name}_published']:.2f}" for name in columns)
        return form % (ours, theirs.replace("nan", "?"), mark if row["differs"] else "")

    for q, block in table.assign(text=table.apply(cell, axis=1)).groupby(shares):
        yield ", ".join(map(str, q)), block.pivot(index="alpha", columns="beta", values="text")


def markdown(table: pd.DataFrame) -> str:
    parts = ["Computed, with the printed value in brackets. † marks cells that differ.\n"]
    for q, block in _blocks(table, "%s (%s)%s", " †"):
        parts.append(f"### q = {q}\n\n{to_markdown(block.reset_index(names='α / β'))}")
    return "\n".join(parts)


def latex(table: pd.DataFrame) -> str:
    lines = []
    # The printed value goes below ours, so that the table fits a page.
    stacked = r"\begin{tabular}[t]{@{}c@{}} %s \\ (%s)%s \end{tabular}"
    for q, block in _blocks(table, stacked, r"$^\dagger$"):
        lines += [
            rf"\begin{{tabular}}{{r|{'c' * block.shape[1]}}}",
            rf"\multicolumn{{{block.shape[1] + 1}}}{{c}}{{$q = {q}$}} \\",
            " & ".join([r"$\alpha \backslash \beta$", *map(str, block.columns)]) + r" \\ \hline",
            *(" & ".join(map(str, row)) + r" \\ \hline" for row in block.itertuples()),
            "\\end{tabular}\n\n\\medskip",
        ]
    return "\n".join([*lines, ""])
