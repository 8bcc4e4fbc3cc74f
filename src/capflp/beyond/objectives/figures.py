"""This topic's figures, drawn from its tables."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from capflp.papers.bayesian.results import population_label
from capflp.plots.style import COLOURS, GREY, MARKERS, legend_below, panels

# In inches, for all the panels of a row. With its margin a figure is then 7 inches wide.
_WIDTH = 6.6
# The part of the space between two ticks that the marks of one pair of shares take.
_GROUP_WIDTH = 0.72


def _style(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)]}


def _objective_label(objective: str) -> str:
    words = {"total": "Total distance", "max": "Maximum distance"}
    return words.get(objective, f"$l_{{{objective.removeprefix('l')}}}$ cost")


def objectives_figure(table: pd.DataFrame) -> Figure:
    """A column for each population, with the percentiles above and the ratios below."""
    columns = table["population"].nunique()
    figure, grid = panels(2, columns, size=(_WIDTH / columns, 2.1), sharex=True, sharey="row")
    step = _GROUP_WIDTH / table["objective"].nunique()
    for (above, below), (name, cells) in zip(
        grid.T, table.groupby("population", sort=False), strict=True
    ):
        for index, (objective, rows) in enumerate(cells.groupby("objective", sort=False)):
            x = np.arange(len(rows)) + (index + 0.5) * step - _GROUP_WIDTH / 2
            style = _style(index)
            above.vlines(x, rows["p1"], rows["p2"], color=style["color"], lw=0.7)
            above.plot(x, rows["p1"], ls="", label=_objective_label(objective), **style)
            above.plot(x, rows["p2"], ls="", **style)
            below.vlines(x, 1, rows["ratio"], color=style["color"], lw=0.7)
            below.plot(x, rows["ratio"], ls="", **style)
        pairs = cells[["q1", "q2"]].drop_duplicates().to_numpy()
        below.set_xticks(range(len(pairs)), [f"{q1:g}\n{q2:g}" for q1, q2 in pairs])
        below.set_xlabel("Shares $q$")
        above.set(title=population_label(name), ylim=(0, 1))
        for axes in (above, below):
            axes.grid(visible=False, axis="x")
    grid[0, 0].set_ylabel("Best percentiles")
    grid[1, 0].set_ylabel("Limit ratio")
    legend_below(figure)
    return figure


def nash_figure(table: pd.DataFrame) -> Figure:
    """The move of the best percentile, and its gain, against the share."""
    figure, grid = panels(1, 2, size=(_WIDTH / 2, 2.3))
    moves, gains = grid[0]
    for index, (name, rows) in enumerate(table.groupby("population", sort=False)):
        move = rows["p_nash"] - rows["p_sum"]
        moves.plot(rows["q"], move, label=population_label(name), **_style(index))
        gains.plot(rows["q"], rows["ratio"] - 1, **_style(index))
    moves.set(xlabel="Share $q$", ylabel="Move of the best percentile")
    gains.set(xlabel="Share $q$", ylabel="Gain in Nash welfare")
    moves.set_yscale("symlog", linthresh=1e-3)
    moves.yaxis.set_major_formatter("{x:g}")
    gains.set_yscale("symlog", linthresh=1e-4)
    gains.yaxis.set_major_formatter(lambda gain, _: f"{100 * gain:g}%")
    legend_below(figure)
    return figure


def correlated_figure(table: pd.DataFrame) -> Figure:
    """A column for each share, with the best percentile above and the ratios below."""
    columns = table["q"].nunique()
    figure, grid = panels(2, columns, size=(_WIDTH / columns, 2.0), sharex=True, sharey="row")
    for (above, below), (share, cells) in zip(grid.T, table.groupby("q", sort=False), strict=True):
        for index, (name, rows) in enumerate(cells.groupby("population", sort=False)):
            style = _style(index)
            x = rows["correlation"]
            above.plot(x, rows["p"], label=population_label(name), **style)
            below.plot(x, rows["ratio"], **style)
            below.plot(x, rows["independent_design_ratio"], color=style["color"], ls="--")
        above.set_title(f"$q$ = {share:g}")
        below.set_xlabel("Correlation $\\rho$")
    grid[-1, -1].plot([], [], color=GREY, ls="--", label="designed for $\\rho$ = 0")
    grid[0, 0].set_ylabel("Best percentile")
    grid[1, 0].set_ylabel("Limit ratio")
    legend_below(figure)
    return figure
