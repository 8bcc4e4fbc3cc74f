"""The percentile tables in the paper's layout: one block per capacity, α down and β across."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import pandas as pd

from capflp.tables import to_markdown


def markdown(table: pd.DataFrame) -> str:
    parts = ["Computed, with the printed value in brackets. † marks cells that differ.\n"]
    for shares, block in _blocks(table, _markdown_cell):
        parts.append(f"### q = {shares}\n\n{to_markdown(block.reset_index(names='α / β'))}")
    return "\n".join(parts)


def latex(table: pd.DataFrame) -> str:
    lines = []
    for shares, block in _blocks(table, _latex_cell):
        betas = list(block.columns)
        lines.append(r"\begin{tabular}{r|" + "c" * len(betas) + "}")
        lines.append(rf"\multicolumn{{{len(betas) + 1}}}{{c}}{{$q = {shares}$}} \\")
        lines.append(_latex_row([r"$\alpha \backslash \beta$", *betas]))
        for alpha, cells in block.iterrows():
            lines.append(_latex_row([alpha, *cells]))
        lines.append("\\end{tabular}\n\n\\medskip")
    return "\n".join(lines) + "\n"


def _markdown_cell(computed: str, published: str, differs: bool) -> str:
    mark = " †" if differs else ""
    return f"{computed} ({published}){mark}"


def _latex_cell(computed: str, published: str, differs: bool) -> str:
    """The printed value goes below ours, so that the table fits a page."""
    mark = r"$^\dagger$" if differs else ""
    stacked = rf"{computed} \\ ({published}){mark}"
    return r"\begin{tabular}[t]{@{}c@{}} " + stacked + r" \end{tabular}"


def _latex_row(cells: list[object]) -> str:
    return " & ".join(str(cell) for cell in cells) + r" \\ \hline"


def _blocks(
    table: pd.DataFrame, write_cell: Callable[[str, str, bool], str]
) -> Iterator[tuple[str, pd.DataFrame]]:
    """For each capacity, its shares as text and its block of written cells."""
    if "q" in table:
        share_columns = ["q"]
        percentile_columns = ["p"]
    else:
        share_columns = ["q1", "q2"]
        percentile_columns = ["p1", "p2"]

    def cell(row: pd.Series) -> str:
        computed = ", ".join(f"{row[name]:.3f}" for name in percentile_columns)
        published = [row[f"{name}_published"] for name in percentile_columns]
        if pd.isna(published[0]):
            return computed
        return write_cell(computed, ", ".join(_as_printed(p) for p in published), row["differs"])

    written = table.assign(text=table.apply(cell, axis=1))
    for shares, rows in written.groupby(share_columns):
        block = rows.pivot(index="alpha", columns="beta", values="text")
        yield ", ".join(str(share) for share in shares), block


def _as_printed(percentile: float) -> str:
    return "?" if pd.isna(percentile) else f"{percentile:.2f}"
