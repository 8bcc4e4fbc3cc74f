"""What the best ranks save, as n grows."""

from __future__ import annotations

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullLocator, PercentFormatter

from capflp.papers.bayesian.results import population_label
from capflp.plots.style import COLOURS, MARKERS, legend_below, panels

_REGIMES = {"bayesian": "Scarce capacity", "ranking": "Enough capacity"}


def savings_figure(table: pd.DataFrame) -> Figure:
    """A row for each regime, a panel for each population, and a colour for each list of shares."""
    columns = int(table.groupby("paper")["population"].nunique().max())
    figure, grid = panels(len(_REGIMES), columns, size=(2.15, 2.0), sharex=True, sharey="row")
    share_lists = list(table["shares"].unique())
    for row, (paper, regime) in zip(grid, _REGIMES.items(), strict=True):
        by_population = table[table["paper"] == paper].groupby("population", sort=False)
        for axes, (population, cells) in zip(row, by_population, strict=False):
            for shares, line in cells.groupby("shares", sort=False):
                style = share_lists.index(shares) % len(COLOURS)
                axes.plot(
                    line["n"],
                    line["saving"],
                    color=COLOURS[style],
                    marker=MARKERS[style],
                    label=f"q = {shares}",
                )
            axes.set_title(population_label(population))
        for unused in row[len(by_population) :]:
            unused.set_visible(False)
        row[0].set_ylabel(f"{regime}:\ndistance saved")
        row[0].yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        row[0].yaxis.set_major_formatter(PercentFormatter(xmax=1, decimals=0))
    sizes = sorted(table["n"].unique())
    for axes in grid[-1]:
        axes.set(xscale="log", xlabel="Agents, n")
        axes.set_xticks(sizes, map(str, sizes))
        axes.xaxis.set_minor_locator(NullLocator())
    legend_below(figure, columns=4)
    return figure
