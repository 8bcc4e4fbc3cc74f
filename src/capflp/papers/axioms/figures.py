"""The two surveys as pictures."""

from __future__ import annotations

import math

import pandas as pd
from matplotlib.figure import Figure

from capflp.plots.style import COLOURS, GREY, legend_below, panels

_COLUMNS = {
    "anonymous": "Anonymous",
    "pareto_optimal": "Pareto\noptimal",
    "strategyproof": "Strategy-\nproof",
    "total_ratio": "Total\nratio",
    "max_ratio": "Maximum\nratio",
}
_ANSWERS = {
    True: ("o", COLOURS[0], "A mechanism exists"),
    False: ("X", COLOURS[1], "None exists"),
    None: ("s", GREY, "Undecided"),
}


def mechanisms(table: pd.DataFrame) -> Figure:
    half = math.ceil(len(table) / 2)
    figure, grid = panels(1, 2, size=(6.2, 0.2 * half + 0.4))
    for axes, part in zip(grid.flat, (table[:half], table[half:]), strict=True):
        labels = []
        for y, row in enumerate(part.to_dict("records")):
            seats = row["capacities"].replace(" ", ", ")
            labels.append(f"{row['mechanism']} {row['parameters']} · n = {row['n']}, ({seats})")
            for x, column in enumerate(_COLUMNS):
                if isinstance(row[column], str):
                    axes.text(x, y, row[column].replace("unbounded", "∞"), ha="center", va="center")
                    continue
                marker, colour, _ = _ANSWERS[row[column]]
                on_a_grid = column == "anonymous" and row["evidence"] != "proof" and row[column]
                label = "Holds on a grid" if on_a_grid else "Proved" if row[column] else "Fails"
                face = "white" if on_a_grid else colour
                axes.plot(x, y, marker, color=colour, mfc=face, ms=6, label=label)
        axes.set(xlim=(-0.5, 4.5), ylim=(half - 0.5, -0.7))
        axes.set_yticks(range(len(part)), labels)
        axes.set_xticks(range(len(_COLUMNS)), _COLUMNS.values())
        axes.tick_params(top=False, bottom=False, labeltop=True, labelbottom=False)
        axes.grid(False)
    legend_below(figure)
    return figure


def existence(table: pd.DataFrame) -> Figure:
    """For settings with two facilities."""
    sizes = table.groupby("n")
    figure, grid = panels(math.ceil(len(sizes) / 3), min(len(sizes), 3), size=(2.3, 2.1))
    for axes, (n, own) in zip(grid.flat, sizes, strict=False):
        for row in own.itertuples():
            marker, colour, label = _ANSWERS[row.exists]
            axes.plot(*map(int, row.capacities.split()), marker, color=colour, ms=7, label=label)
        axes.axhline(n // 2 - 0.5, color=GREY, ls="--", lw=0.8, label="Below ⌊n/2⌋")
        axes.set(title=f"n = {n}", xlabel="Larger capacity", ylabel="Smaller capacity")
        axes.set(xticks=range(math.ceil(n / 2), n + 1), yticks=range(1, n + 1))
        axes.margins(0.12)
    legend_below(figure)
    return figure
