"""The map of the best ratios for two facilities."""

from __future__ import annotations

import math
from fractions import Fraction

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from capflp.plots.style import panels

_OBJECTIVES = {"total": "Total", "max": "Maximum"}
# For each value of `best_among`, a colour and its meaning. They differ in lightness too.
_CELLS = {
    "all": ("#7DB8DE", "The best of all strategyproof mechanisms"),
    "anonymous": ("#DCEDF8", "The best of the anonymous ones"),
    "open": ("#F6C667", "Open"),
}
_PANELS_IN_A_ROW = 4


def ratios_map(table: pd.DataFrame) -> Figure:
    """A panel for each objective and number of agents, and a cell for each pair of capacities."""
    sizes = sorted(set(table["n"]))
    columns = min(len(sizes), _PANELS_IN_A_ROW)
    rows = math.ceil(len(sizes) / columns)
    # Two objectives, each in rows of its own. With few panels the legend needs them wider.
    width = max(1.95, 6 / columns)
    figure, grid = panels(2 * rows, columns, size=(width, 1.6))
    for block, (objective, name) in zip(grid.reshape(2, -1), _OBJECTIVES.items(), strict=True):
        for axes, n in zip(block, sizes, strict=False):
            _draw_panel(axes, n, table[(table["n"] == n) & (table["objective"] == objective)])
            axes.set_title(f"{name}, n = {n}")
        for unused in block[len(sizes) :]:
            unused.set_visible(False)
    for axes in grid[:, 0]:
        axes.set_ylabel("Smaller capacity")
    for axes in grid[-1]:
        axes.set_xlabel("Larger capacity")
    keys = [Patch(facecolor=colour, label=meaning) for colour, meaning in _CELLS.values()]
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys), fontsize=8)
    return figure


def _draw_panel(axes: Axes, n: int, rows: pd.DataFrame) -> None:
    """Capacities above n − 1 and ⌊n/2⌋ add no solution, so the panel ends there."""
    larger = range((n + 1) // 2, n)
    smaller = range(1, n // 2 + 1)
    shown = rows[rows["larger"].isin(larger) & rows["smaller"].isin(smaller)]
    for row in shown.to_dict("records"):
        x, y = row["larger"], row["smaller"]
        colour, _ = _CELLS[row["best_among"]]
        axes.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, facecolor=colour, edgecolor="white"))
        text = f"{float(Fraction(row['ratio'])):.3g}"
        if row["best_among"] == "open":
            text = f"{row['anonymous_lower_bound']}–{text}"
        axes.text(x, y, text, ha="center", va="center", size=8)
    axes.set(xlim=(larger[0] - 0.5, larger[-1] + 0.5), ylim=(0.5, smaller[-1] + 0.5))
    axes.set_xticks(larger, _labels(larger))
    axes.set_yticks(smaller, _labels(smaller))
    axes.set_frame_on(False)
    axes.tick_params(length=0)
    axes.grid(visible=False)


def _labels(capacities: range) -> list[str]:
    return [*map(str, capacities[:-1]), f"{capacities[-1]}+"]
