"""This paper's figures."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from capflp.limits.served import limit_cost, served_sets
from capflp.papers.bayesian.printed import RATIO_BOUND
from capflp.papers.bayesian.results import capacity_label, population_label
from capflp.plots.style import GREY, MARKERS, legend_below, panels
from capflp.populations import Triangular
from capflp.simulation.monte_carlo import Z95

# What a colour means, in every figure. A quantity has a range of hues, and is darker where larger.
# Grey is for the lines that the paper compares with.
_SHARE_HUES = "YlGnBu"
_PAIR_HUES = "YlOrRd"
_FACILITY_COUNT_HUES = "Purples"
_MECHANISM_COLOURS = {"Median": "#999933", "Decile": "#EE3377"}
# The part of a range of hues that is too pale for a line.
_TOO_PALE = 0.35

_COLUMNS = 3
# In inches: all the panels of a row together, and the height of a lone row and of one among many.
_ROW_WIDTH = 6.5
_LONE_ROW_HEIGHT = 2.4
_ROW_HEIGHT = 1.6
# On a logarithmic axis, a labelled n is at least so many times the one before it.
_LABEL_FACTOR = 1.35
_AXIS_LABELS = {
    "ratio": "Bayesian ratio",
    "gap": "Absolute error",
    "limit_gap": "Error against own limit",
}
_STANDARD_ERRORS = {"ratio": "se", "gap": "gap_se", "limit_gap": "limit_gap_se"}


def motivation(share: float) -> tuple[Figure, pd.DataFrame]:
    """Figure 1 and its numbers: whom the median and the decile serve, for the density 2(1 − x)."""
    population = Triangular()
    figure, grid = panels(size=(5.0, 2.4))
    axes = grid[0, 0]
    axes.plot([0, 1], population.pdf([0, 1]), color="black", label="Density")
    rows = []
    for name, percentile in (("Median", 0.5), ("Decile", 0.1)):
        site = float(population.quantile(percentile))
        [intervals] = served_sets(population, [share], [site])
        [ends] = intervals
        welfare = share - limit_cost(population, [share], [site])
        colour = _MECHANISM_COLOURS[name]
        label = f"{name}: welfare {welfare:.4f}"
        axes.fill_between(ends, population.pdf(ends), color=colour, alpha=0.4, lw=0, label=label)
        axes.vlines(site, 0, population.pdf(site), color=colour)
        rows.append((name, site, *ends, welfare))
    axes.set(xlabel="Position", ylabel="Density", xlim=(0, 1), ylim=(0, 2.1))
    legend_below(figure)
    return figure, pd.DataFrame(rows, columns=["mechanism", "site", "start", "stop", "welfare"])


def curves(
    table: pd.DataFrame,
    populations: list[str],
    measures: list[str],
    hidden_shares: Sequence[float] = (),
) -> Figure:
    """Figures 2 to 8: a panel for each population and measure, and a line for each capacity.

    No line is drawn for a capacity whose first share is among `hidden_shares`.
    """
    contents = list(product(_without_mirror_images(populations), measures))
    columns = min(len(contents), _COLUMNS)
    rows = math.ceil(len(contents) / columns)
    height = _LONE_ROW_HEIGHT if rows == 1 else _ROW_HEIGHT
    has_one_measure = len(measures) == 1
    figure, grid = panels(
        rows, columns, size=(_ROW_WIDTH / columns, height), sharey=has_one_measure
    )
    for axes, (name, measure) in zip(grid.flat, contents, strict=False):
        cells = table[table["population"] == name].sort_values("n")
        _draw_curves(axes, cells, measure, hidden_shares)
        if measure == "ratio":
            axes.axhline(RATIO_BOUND, color=GREY, ls=":", label=f"Stated bound {RATIO_BOUND}")
        else:
            _compare_with_stated_rate(axes, cells["n"].unique())
        axes.set(title=population_label(name), xlabel="Agents, n", ylabel=_AXIS_LABELS[measure])
        if has_one_measure:
            axes.label_outer()
    for unused in grid.flat[len(contents) :]:
        unused.set_visible(False)
    has_one_facility = table["q2"].isna().all()
    legend_below(figure, columns=5 if has_one_facility else 4)
    return figure


def _without_mirror_images(populations: list[str]) -> list[str]:
    """Beta(α, β) stands for Beta(β, α) too, if α > β, so that a figure fits a page."""
    shown = []
    for name in populations:
        beta = re.fullmatch(r"beta\((?P<alpha>\d+),(?P<beta>\d+)\)", name)
        if beta is None or int(beta["alpha"]) >= int(beta["beta"]):
            shown.append(name)
    return shown


def _draw_curves(
    axes: Axes, cells: pd.DataFrame, measure: str, hidden_shares: Sequence[float]
) -> None:
    lines = cells.groupby(["q1", "q2"], dropna=False)
    for index, ((q1, q2), line) in enumerate(lines):
        if q1 in hidden_shares:
            continue
        hues = _SHARE_HUES if pd.isna(q2) else _PAIR_HUES
        style = _line_style(hues, index, lines.ngroups)
        n = line["n"].to_numpy()
        estimate = line[measure].abs().to_numpy()
        half_width = Z95 * line[_STANDARD_ERRORS[measure]].to_numpy()
        axes.plot(n, estimate, label=capacity_label(q1, q2), **style)
        # A band's outline runs right along its foot and back along its top. fill_between would
        # rescale every shared axis, which is slow with many panels.
        outline_n = np.append(n, n[::-1])
        outline = np.append(estimate - half_width, (estimate + half_width)[::-1])
        axes.fill(outline_n, outline, color=style["color"], alpha=0.2, lw=0)


def _compare_with_stated_rate(axes: Axes, sizes: np.ndarray) -> None:
    """Draw 1/√n, on logarithmic axes whose labels need no small exponents."""
    axes.plot(sizes, 1 / np.sqrt(sizes), color=GREY, ls="--", label="1/√n")
    axes.set(xscale="log", yscale="log")
    labelled = _far_enough_apart(sizes)
    axes.set_xticks(labelled, [str(n) for n in labelled])
    axes.xaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_major_formatter(_as_decimal)


def _far_enough_apart(sizes: np.ndarray) -> list[int]:
    """Those of the ascending sizes whose labels have room on a logarithmic axis."""
    kept = [sizes[0]]
    for n in sizes[1:]:
        if n >= _LABEL_FACTOR * kept[-1]:
            kept.append(n)
    return kept


def _as_decimal(tick: float, index: float) -> str:
    return np.format_float_positional(tick, precision=12, trim="-")


def _line_style(hues: str, index: int, count: int) -> dict[str, Any]:
    """The colour and the marker of one of `count` lines, which are in ascending order."""
    depth = np.linspace(_TOO_PALE, 1, count)[index]
    return {"color": colormaps[hues](depth), "marker": MARKERS[index % len(MARKERS)]}


def more_facilities(table: pd.DataFrame) -> Figure:
    """The limit ratio against the total share, with a line for each number of facilities."""
    populations = table.groupby("population", sort=False)
    size = (_ROW_WIDTH / len(populations), _LONE_ROW_HEIGHT)
    figure, grid = panels(1, len(populations), size=size, sharey=True)
    for axes, (name, rows) in zip(grid.flat, populations, strict=True):
        lines = rows.groupby("facilities")
        for index, (m, line) in enumerate(lines):
            style = _line_style(_FACILITY_COUNT_HUES, index, lines.ngroups)
            axes.plot(line["total"], line["limit_ratio"], label=f"m = {m}", **style)
        axes.set(title=population_label(name), xlabel="Total share", ylabel="Limit ratio")
        axes.label_outer()
    legend_below(figure)
    return figure
