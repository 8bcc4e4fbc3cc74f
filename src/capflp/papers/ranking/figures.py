"""This paper's figures, drawn from the tables of `results` and `limits`."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from capflp.plots.style import COLOURS, GREY, legend_below, panels, series
from capflp.simulation.monte_carlo import Z95

# In the order of their colours.
_LABELS = {
    "extended-ranking": "ERM of Theorem 5.3",
    "extended-endpoint": "Extended Endpoint",
    "inner-gap": "InnerGap (reconstructed)",
    "extended-ranking-tuned": "ERM tuned to the population (on top where equal)",
}


def comparison(table: pd.DataFrame) -> Figure:
    """Ratios against n, with a row for each population and a column for each pair of shares."""
    rows, columns = table["population"].nunique(), table.groupby(["q1", "q2"]).ngroups
    size = (2.6 if columns <= 3 else 1.9, 1.9)
    figure, grid = panels(rows, columns, size=size, sharex=True)
    settings = table.groupby(["population", "q1", "q2"], sort=False)
    for axes, ((population, q1, q2), cells) in zip(grid.flat, settings, strict=True):
        for name, line in cells.groupby("mechanism", sort=False):
            index = list(_LABELS).index(name)
            series(axes, line["n"], line["ratio"], Z95 * line["se"], index, _LABELS[name])
            if np.isfinite(limit := line["limit"].iloc[0]):
                axes.axhline(limit, color=COLOURS[index], ls="--", lw=0.8)
        axes.set_title(population + (", " if columns <= 3 else "\n") + f"q = ({q1:g}, {q2:g})")
        if cells["ratio"].max() > 2 * cells["ratio"].min():
            axes.set_yscale("log")
            axes.yaxis.set_major_locator(LogLocator(subs=(1, 1.5, 2, 3, 4, 6)))
            axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            axes.yaxis.set_minor_formatter(NullFormatter())
    axes.plot([], [], color=GREY, ls="--", lw=0.8, label="Limit")
    for axes in grid[-1]:
        axes.set_xlabel("Agents, n")
    figure.supylabel("Bayesian approximation ratio", fontsize=9)
    legend_below(figure)
    return figure


def relative_errors(table: pd.DataFrame) -> Figure:
    """The relative error against n, with a panel for each pair of shares."""
    settings = table.groupby(["q1", "q2"], sort=False)
    columns = min(3, settings.ngroups)
    figure, grid = panels(-(-settings.ngroups // columns), columns)
    for axes, ((q1, q2), cells) in zip(grid.flat, settings, strict=False):
        for index, (population, line) in enumerate(cells.groupby("population", sort=False)):
            half_width = Z95 * line["relative_error_se"]
            series(axes, line["n"], line["relative_error"], half_width, index, population)
        axes.axhline(0, color=GREY, ls="--", lw=0.8, label="Limit")
        axes.set(title=f"q = ({q1:g}, {q2:g})", xlabel="Agents, n")
        if cells["n"].max() > 20 * cells["n"].min():
            axes.set_xscale("log")
    for axes in grid.flat[settings.ngroups :]:
        axes.remove()
    figure.supylabel("Relative error: (ratio − limit) / limit", fontsize=9)
    legend_below(figure)
    return figure


def theorem_map(table: pd.DataFrame) -> Figure:
    """Where Theorem 5.3's mechanism is not the best, by how much, and what is better."""
    figure, grid = panels(1, 2, size=(3.6, 3.4), sharex=True, sharey=True)
    amount, kind = grid[0]

    def cells(values: pd.Series) -> tuple[pd.Index, pd.Index, pd.DataFrame]:
        wide = table.assign(value=values).pivot(index="q2", columns="q1", values="value")
        return wide.columns, wide.index, wide

    mesh = amount.pcolormesh(*cells(100 * table["excess"]), cmap="viridis", rasterized=True)
    figure.colorbar(mesh, ax=amount, label="Cost above the best ERM's (%)")
    remedies = {
        "none needed": ("#CCCCCC", "Optimal as printed"),
        "move the right facility": (COLOURS[0], "Better: p = (1 − q₂, 1 − q₂/3)"),
        "share the median": (COLOURS[1], "Better: both at the median"),
    }
    shades = ListedColormap([colour for colour, _ in remedies.values()])
    codes = table["remedy"].map(list(remedies).index)
    kind.pcolormesh(*cells(codes), cmap=shades, vmin=0, vmax=2, rasterized=True)
    for colour, label in remedies.values():
        kind.plot([], [], "s", color=colour, markersize=7, label=label)
    amount.set(
        title="What Theorem 5.3 loses", xlabel="Larger share, q₁", ylabel="Smaller share, q₂"
    )
    kind.set(title="The best ERM", xlabel="Larger share, q₁")
    legend_below(figure)
    return figure
