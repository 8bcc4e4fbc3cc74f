"""This paper's figures, drawn from the tables of `results` and `limits`."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator, PercentFormatter
from numpy.typing import NDArray

from capflp.papers.ranking.printed import SMALL_ERROR
from capflp.papers.ranking.results import SETTING
from capflp.plots.style import COLOURS, GREY, MARKERS, legend_below, panels, series
from capflp.simulation.monte_carlo import Z95

MECHANISM_NAMES = {
    "extended-ranking": "ERM of Theorem 5.3",
    "extended-endpoint": "Extended Endpoint",
    "inner-gap": "InnerGap (reconstructed)",
    "extended-ranking-tuned": "ERM best in the limit",
    "extended-ranking-best-ranks": "ERM at the best ranks for each n",
}

# A colour means one thing in all these figures. Each mechanism and each population has its own
# index into the house colours and markers, and the map's shades are none of those colours.
_STYLE_INDEX = {
    "extended-ranking": 0,
    "extended-endpoint": 1,
    "inner-gap": 2,
    "extended-ranking-tuned": 3,
    "extended-ranking-best-ranks": 4,
    "exponential": 5,
    "uniform": 6,
    "normal": 7,
}
_NO_EXCESS = "#DDDDDD"
_EXCESS_SHADES = LinearSegmentedColormap.from_list("excess", [_NO_EXCESS, "#8866CC", "#220055"])
_REMEDIES = {
    "none needed": (_NO_EXCESS, "Optimal as printed"),
    "move the right facility": ("#F0E442", "Misprint: case (iii) is best"),
    "share the median": ("#882255", "Error: all-median is best"),
}

# In inches, for all the panels of a row. With its margin a figure is then 7 inches wide.
_WIDTH = 6.6
_MOST_COLUMNS = 3
_MOST_TICKS = 5
# Sizes that span more than this factor get a logarithmic axis.
_WIDEST_LINEAR_SPAN = 20
# An unclipped marker with no value would pull the layout towards the figure's corner.
_HOLLOW: dict[str, Any] = {"mfc": "white", "markersize": 4.5, "clip_on": False, "in_layout": False}


def comparison(table: pd.DataFrame) -> Figure:
    """Ratios against n and their limits, with a panel for each population and pair of shares."""
    figure, endpoint_grid, main_grid = _comparison_panels(table)
    sizes = sorted(table["n"].unique())
    # The limits stand at a tick of their own, a quarter of the range beyond the largest size.
    gap = max(sizes[-1] - sizes[0], 1) / 4
    infinity = sizes[-1] + gap

    settings = table.groupby(SETTING, sort=False)
    for endpoint_axes, main_axes, (setting, cells) in zip(
        endpoint_grid.flat, main_grid.flat, settings, strict=True
    ):
        population, q1, q2 = setting
        title = f"{population.capitalize()}, {_shares_in_words(q1, q2)}"
        endpoint_axes.set_title(title, fontsize=8)
        for mechanism, line in _distinct_lines(cells).items():
            axes = endpoint_axes if mechanism == "extended-endpoint" else main_axes
            # The paper's ERM stands left of the tick and the others right, so equal limits show.
            shift = -0.15 * gap if mechanism == "extended-ranking" else 0.15 * gap
            _draw_mechanism(axes, mechanism, line, limit_at=infinity + shift)

    ticks = sizes[:: math.ceil(len(sizes) / _MOST_TICKS)]
    labels = [str(tick) for tick in ticks]
    bottom_row = [axes for axes in main_grid.flat if axes.get_subplotspec().is_last_row()]
    for axes in bottom_row:
        axes.set_xticks([*ticks, infinity], [*labels, "∞"])
        axes.set_xlabel("Agents, n")
    figure.supylabel("Bayesian approximation ratio", fontsize=9)
    figure.axes[-1].plot([], [], "o", color=GREY, label="Limit", **_HOLLOW)
    # With the limit's entry, more than two mechanisms do not fit on one line.
    legend_below(figure, columns=2 if table["mechanism"].nunique() > 2 else None)
    return figure


def _comparison_panels(table: pd.DataFrame) -> tuple[Figure, NDArray[Any], NDArray[Any]]:
    """A figure, the axes for Extended Endpoint, and those for the other mechanisms.

    Both grids of axes are indexed by the population and then by the pair of shares.
    """
    populations = table["population"].nunique()
    pairs = table.groupby(["q1", "q2"]).ngroups
    # As in the paper, a row is a population. Too many pairs for the page's width run down instead.
    pairs_run_down = pairs > _MOST_COLUMNS
    if pairs_run_down:
        rows, columns = pairs, populations
    else:
        rows, columns = populations, pairs
    width = _WIDTH / columns

    if {"inner-gap", "extended-endpoint"} <= set(table["mechanism"]):
        # Extended Endpoint would flatten the gap between the ERM and InnerGap, so it gets a strip
        # of its own above each panel.
        figure, grid = panels(
            2 * rows, columns, size=(width, 1.3), sharex=True, height_ratios=[1, 1.8] * rows
        )
        endpoint_grid = grid[0::2]
        main_grid = grid[1::2]
    else:
        height = 1.35 if pairs_run_down else 1.8
        figure, main_grid = panels(rows, columns, size=(width, height), sharex=True)
        endpoint_grid = main_grid

    if pairs_run_down:
        return figure, endpoint_grid.T, main_grid.T
    return figure, endpoint_grid, main_grid


def _distinct_lines(cells: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Each mechanism's cells, without the ERM that is best in the limit if it is the paper's."""
    lines = {str(name): line for name, line in cells.groupby("mechanism", sort=False)}
    tuned = lines.get("extended-ranking-tuned")
    papers = lines.get("extended-ranking")
    if tuned is not None and papers is not None and np.allclose(tuned["ratio"], papers["ratio"]):
        del lines["extended-ranking-tuned"]
    return lines


def _draw_mechanism(axes: Axes, mechanism: str, line: pd.DataFrame, limit_at: float) -> None:
    index = _STYLE_INDEX[mechanism]
    series(axes, line["n"], line["ratio"], Z95 * line["se"], index, MECHANISM_NAMES[mechanism])
    axes.plot(limit_at, line["limit"].iloc[0], MARKERS[index], color=COLOURS[index], **_HOLLOW)


def _shares_in_words(q1: float, q2: float) -> str:
    return f"q = ({q1:g}, {q2:g})"


def relative_errors(table: pd.DataFrame) -> Figure:
    """The relative error against n, with a panel for each pair of shares."""
    pairs = table.groupby(["q1", "q2"], sort=False)
    columns = min(_MOST_COLUMNS, pairs.ngroups)
    rows = math.ceil(pairs.ngroups / columns)
    figure, grid = panels(rows, columns, size=(_WIDTH / columns, 2.0))
    for axes, ((q1, q2), cells) in zip(grid.flat, pairs, strict=False):
        for population, line in cells.groupby("population", sort=False):
            half_width = Z95 * line["relative_error_se"]
            index = _STYLE_INDEX[population]
            label = population.capitalize()
            series(axes, line["n"], line["relative_error"], half_width, index, label)
        axes.axhline(0, color=GREY, lw=0.6)
        axes.axhline(SMALL_ERROR, color=GREY, ls="--", lw=0.8, label=f"An error of {SMALL_ERROR}")
        axes.set(title=_shares_in_words(q1, q2), xlabel="Agents, n")
        sizes = sorted(cells["n"].unique())
        if sizes[-1] > _WIDEST_LINEAR_SPAN * sizes[0]:
            axes.set(xscale="log", xlabel="Agents, n (log scale)")
            # Plain numbers, since an exponent would be too small to read in print.
            axes.xaxis.set_major_formatter("{x:g}")
            axes.xaxis.set_minor_locator(NullLocator())
        elif len(sizes) <= _MOST_TICKS:
            axes.set_xticks(sizes)
    for unused in grid.flat[pairs.ngroups :]:
        unused.remove()
    figure.supylabel("Relative error, (ratio − limit) / limit", fontsize=9)
    legend_below(figure)
    return figure


def theorem_map(table: pd.DataFrame) -> Figure:
    """Where Theorem 5.3's mechanism is not the best, by how much, and what is better."""
    figure, grid = panels(1, 2, size=(_WIDTH / 2, 3.1), sharex=True, sharey=True)
    excess_axes, remedy_axes = grid[0]

    excess = table.pivot(index="q2", columns="q1", values="excess")
    mesh = excess_axes.pcolormesh(
        excess.columns, excess.index, excess, cmap=_EXCESS_SHADES, rasterized=True
    )
    # In the corner that no shares reach, where it cannot be taken for the next panel's axis.
    corner = excess_axes.inset_axes((0.06, 0.93, 0.5, 0.035))
    percent = PercentFormatter(xmax=1, decimals=0)
    figure.colorbar(mesh, cax=corner, orientation="horizontal", format=percent)
    excess_axes.set(
        title="Cost of the printed ERM above the best",
        xlabel="Larger share, q₁",
        ylabel="Smaller share, q₂",
    )

    code_of = {remedy: code for code, remedy in enumerate(_REMEDIES)}
    coded = table.assign(code=table["remedy"].map(code_of))
    codes = coded.pivot(index="q2", columns="q1", values="code")
    shades = ListedColormap([colour for colour, _ in _REMEDIES.values()])
    remedy_axes.pcolormesh(
        codes.columns, codes.index, codes, cmap=shades, vmin=0, vmax=shades.N - 1, rasterized=True
    )
    for colour, label in _REMEDIES.values():
        remedy_axes.plot([], [], "s", color=colour, markersize=7, label=label)
    remedy_axes.set(title="Which ERM is best", xlabel="Larger share, q₁")
    legend_below(figure)
    return figure
